//! One way to draw a dimension, cheap enough to be tried by the hundred.

use smallvec::SmallVec;

use crate::drawing::dimensions::Label;
use crate::drawing::sheet::font;
use crate::drawing::sheet::page::{Measure, Shape, Text};
use crate::geometry::DVec2;

/// The height of figures and captions.
pub(super) const LETTERING: f64 = 3.5;
pub(super) const ARROW: f64 = 3.0;
/// Between the object and an extension line, and between a dimension line and its figure.
pub(super) const GAP: f64 = 1.0;
/// How far an extension line passes the dimension line.
pub(super) const OVERSHOOT: f64 = 2.0;
/// Places on paper that are closer than this print as one.
pub(super) const FINEST: f64 = 0.01;
/// From one line of a note to the next, with room for a shoulder between them.
const LEADING: f64 = LETTERING + 2.0 * GAP;

/// What a line is, to whatever would cross it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stroke {
    Edge,
    /// A centre line, which may be broken for a figure.
    Guide,
    Extension,
    /// The line that carries the arrows.
    Dimension,
    Leader,
    Lettering,
}

/// The lines of a label, with their widths.
#[derive(Clone, Debug)]
pub(super) struct Words {
    lines: Vec<(String, f64)>,
    pub(super) width: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Sketch {
    /// The point by which it is moved.
    pub(super) handle: DVec2,
    pub(super) lines: SmallVec<[([DVec2; 2], Stroke); 4]>,
    /// The tip of each, and the way that it points.
    pub(super) arrows: SmallVec<[[DVec2; 2]; 2]>,
    /// An arc, a balloon or a dot.
    pub(super) curves: Vec<Shape>,
    /// The middle of the first baseline, and its direction.
    pub(super) baseline: [DVec2; 2],
    pub(super) measure: Measure,
}

impl Words {
    pub(super) fn of(label: &Label) -> Self {
        let measured = |line: String| (font::width(&line, LETTERING), line);
        let lines: Vec<_> = label.lines().into_iter().map(measured).map(|(width, line)| (line, width)).collect();
        Self { width: lines.iter().map(|line| line.1).fold(0.0, f64::max), lines }
    }

    /// The box round them all, with a little air.
    pub(super) fn block(&self, [at, along]: [DVec2; 2]) -> Block {
        let drop = LEADING * (self.lines.len() - 1) as f64;
        let half = DVec2::new(self.width / 2.0 + 0.8, (LETTERING + drop) / 2.0 + 0.7);
        Block { centre: at + along.perp() * (LETTERING - drop) / 2.0, along, half }
    }

    fn texts(&self, [at, along]: [DVec2; 2]) -> impl Iterator<Item = Text> {
        self.lines.iter().zip(0..).map(move |((words, width), row)| {
            let at = at + along * (width - self.width) / 2.0 - along.perp() * LEADING * f64::from(row);
            Text { direction: along, ..Text::centred(words, at, LETTERING) }
        })
    }
}

impl Sketch {
    pub(super) fn new(handle: DVec2, baseline: [DVec2; 2], measure: Measure) -> Self {
        Self { handle, lines: SmallVec::new(), arrows: SmallVec::new(), curves: Vec::new(), baseline, measure }
    }

    pub(super) fn shapes(&self, words: &Words) -> Vec<Shape> {
        let lines = self.lines.iter().map(|&(ends, _)| Shape::Line(ends)).chain(self.curves.iter().cloned());
        let arrows = self.arrows.iter().map(|&[tip, pointing]| arrowhead(tip, pointing));
        lines.chain(arrows).chain(words.texts(self.baseline).map(Shape::Text)).collect()
    }
}

/// A filled head, of the usual size if `pointing` is a unit vector.
pub(super) fn arrowhead(tip: DVec2, pointing: DVec2) -> Shape {
    let (base, half_width) = (tip - pointing * ARROW, pointing.perp() * ARROW / 6.0);
    Shape::Fill(vec![base - half_width, tip, base + half_width])
}

/// A rectangle at any slant.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    centre: DVec2,
    along: DVec2,
    half: DVec2,
}

impl Block {
    pub(super) fn round(text: &Text, margin: f64) -> Self {
        let centre = text.at + text.direction.perp() * text.height / 2.0;
        Self { centre, along: text.direction, half: DVec2::new(text.width(), text.height) / 2.0 + margin }
    }

    pub(super) fn corners(&self) -> [DVec2; 4] {
        let signs = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        signs.map(|sign| self.centre + self.along.rotate(self.half * DVec2::from(sign)))
    }

    /// The shares of the way along a segment at which it enters and leaves.
    pub(super) fn passage(&self, ends: [DVec2; 2]) -> Option<[f64; 2]> {
        let [from, to] =
            ends.map(|end| end - self.centre).map(|end| DVec2::new(self.along.dot(end), self.along.perp_dot(end)));
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for axis in 0..2 {
            let [a, b] = [-self.half[axis], self.half[axis]].map(|wall| (wall - from[axis]) / (to[axis] - from[axis]));
            (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
        }
        (enter < leave).then_some([enter, leave])
    }
}
