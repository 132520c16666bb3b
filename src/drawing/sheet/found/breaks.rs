//! Broken views: a long part is drawn with its middle left out, between two wavy or zigzag lines, and a dimension across
//! them gives its true length.

use itertools::Itertools;

use super::{Mark, Measure, Role, Sheet, Skip};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::{Rounded, Shape};
use crate::geometry::DVec2;

/// A break line is at least so many times as long as it is wide.
const SLIMNESS: f64 = 2.5;
/// Two are a pair if they differ by less than this share of their length.
const ALIKE: f64 = 0.05;
/// A sheet with more lines that might be breaks is not searched.
const MOST_BREAKS: usize = 400;

/// All that lies beyond a place of the sheet belongs so much further on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mend {
    axis: usize,
    at: f64,
    more: f64,
    /// The length that the dimension across it measures on the sheet.
    drawn: f64,
}

impl Mend {
    pub(super) fn applied(self, shape: &Shape) -> Shape {
        let shift = |point: DVec2| DVec2::AXES[self.axis] * if point[self.axis] > self.at { self.more } else { 0.0 };
        match *shape {
            Shape::Line(ends) => Shape::Line(ends.map(|end| end + shift(end))),
            _ => shape.placed(DVec2::X, shift(shape.extent().centre())),
        }
    }

    pub(super) fn undone(self) -> Self {
        Self { at: self.at + self.more, more: -self.more, ..self }
    }

    pub(super) fn in_words(self, factor: f64) -> String {
        format!("a broken view is lengthened to its dimension, {}", Rounded((self.drawn + self.more) * factor, 3))
    }
}

/// Marks that follow each other, and may be a break line.
struct Path {
    marks: Vec<usize>,
    extent: Extent,
}

impl Sheet {
    /// Joins the lines across each break, and notes how much is left out there.
    pub(super) fn mend_breaks(&mut self) {
        let paths = paths(&self.marks);
        for (one, other) in paths.iter().take(MOST_BREAKS).tuple_combinations() {
            let (size, step) = (one.extent.size(), other.extent.centre() - one.extent.centre());
            let (axis, length) = (size.min_position(), size.max_element());
            let gap = one.extent.union(other.extent);
            let is_across = |measure: &Measure| {
                let span = Extent::of(measure.ends);
                span.min[axis] < gap.min[axis]
                    && span.max[axis] > gap.max[axis]
                    && span.size()[1 - axis] <= ALIKE * length
            };
            let is_pair = other.extent.size().distance(size).max(step[1 - axis].abs()) <= ALIKE * length
                && step[axis].abs() < length;
            let Some(&across) = self.measures.iter().filter(|_| is_pair).find(|it| is_across(it)) else { continue };
            let others = self.measures.iter().copied().filter(|measure| !is_across(measure)).collect_vec();
            let more = across.number / self.number_per_length(&others) - across.length();
            let bridges = bridges(&self.marks, gap.grown(ALIKE * length), axis, [one, other]);
            if more > ALIKE * across.length() && bridges.len() > 1 {
                one.marks.iter().chain(&other.marks).for_each(|&at| self.marks[at].role = Role::Skipped(Skip::Break));
                bridges.into_iter().for_each(|(at, shape)| self.marks[at].shape = shape);
                self.measures = others;
                let mend = Mend { axis, at: gap.centre()[axis], more, drawn: across.length() };
                self.mends.push(mend);
            }
        }
        // Each then finds the places as they were drawn.
        self.mends.sort_by(|a, b| b.at.total_cmp(&a.at));
    }
}

/// The slim curves, and the slim runs of lines that zigzag.
fn paths(marks: &[Mark]) -> Vec<Path> {
    let goes_on = |&a: &usize, &b: &usize| {
        let ends = marks[a].shape.ends().zip(marks[b].shape.ends());
        marks[a].ink == marks[b].ink && ends.is_some_and(|(one, next)| one[1] == next[0])
    };
    let is_bent = |&at: &usize| {
        Some(marks[at].shape.extent().size()).is_some_and(|size| size.min_element() > ALIKE * size.max_element())
    };
    let strokes = (0..marks.len()).filter(|&at| matches!(marks[at].role, Role::VISIBLE | Role::CENTRE)).collect_vec();
    let runs = strokes.chunk_by(goes_on).filter(|run| match run {
        [only] => matches!(marks[*only].shape, Shape::Curve(_)),
        _ => run.iter().filter(|at| is_bent(at)).count() > 1,
    });
    let paths = runs
        .map(|run| Path { marks: run.to_vec(), extent: Extent::round(run.iter().map(|&at| marks[at].shape.extent())) });
    paths.filter(|path| path.extent.size().max_element() >= SLIMNESS * path.extent.size().min_element()).collect()
}

/// The lines that come into a gap and go on beyond it, each made whole.
fn bridges(marks: &[Mark], gap: Extent, axis: usize, breaks: [&Path; 2]) -> Vec<(usize, Shape)> {
    let reach = gap.diagonal() / 500.0;
    let stubs = marks.iter().enumerate().filter(|(at, _)| breaks.iter().all(|path| !path.marks.contains(at)));
    let stubs = stubs.filter_map(|(at, mark)| {
        let (Shape::Line([a, b]), Role::Edge(_)) = (&mark.shape, mark.role) else { return None };
        let [inner, outer] = [[*a, *b], [*b, *a]]
            .into_iter()
            .find(|[inner, outer]| gap.holds_point(*inner) && !gap.holds_point(*outer))?;
        ((inner - outer)[1 - axis].abs() <= reach).then_some((at, inner, outer))
    });
    let stubs = stubs.collect_vec();
    let bridge = |&(at, inner, outer): &(usize, DVec2, DVec2)| {
        let is_beyond = |far: DVec2| (far[axis] < gap.min[axis]) != (outer[axis] < gap.min[axis]);
        let (_, _, far) =
            stubs.iter().find(|other| is_beyond(other.2) && (other.1 - inner)[1 - axis].abs() <= reach)?;
        Some((at, Shape::Line([outer, *far])))
    };
    stubs.iter().filter_map(bridge).collect()
}
