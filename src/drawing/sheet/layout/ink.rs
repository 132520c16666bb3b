//! What is on the paper so far, and what it would cost to draw a dimension over it.

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashMap;

use super::sketch::{Block, Sketch, Stroke, Words};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::geometry::lists::sides;
use crate::geometry::{Cancelled, DVec2, Progress};

const CELL: f64 = 8.0;
/// Costs are in millimetres of leader. This is that of a fault which no drafter would leave.
const CLASH: f64 = 10_000.0;
/// Parallel lines that are closer than this are hard to tell apart.
const TOO_CLOSE: f64 = 1.5;

#[derive(Debug, Default)]
pub(super) struct Ink {
    strokes: Vec<([DVec2; 2], Stroke)>,
    cells: FxHashMap<(i32, i32), Vec<u32>>,
}

/// The cells that come within `TOO_CLOSE` of a box.
fn cells(extent: Extent) -> impl Iterator<Item = (i32, i32)> {
    let extent = extent.grown(TOO_CLOSE);
    let [low, high] = [extent.min, extent.max].map(|corner| (corner / CELL).floor().as_ivec2());
    iproduct!(low.x..=high.x, low.y..=high.y)
}

fn cells_along([from, to]: [DVec2; 2]) -> impl Iterator<Item = (i32, i32)> {
    let pieces = ((to - from).abs().min_element() / CELL).ceil().max(1.0);
    let point = move |step: u32| from.lerp(to, f64::from(step) / pieces);
    (0..pieces as u32).flat_map(move |step| cells(Extent::of([point(step), point(step + 1)])))
}

impl Ink {
    fn add_line(&mut self, ends: [DVec2; 2], stroke: Stroke) {
        let number = self.strokes.len() as u32;
        self.strokes.push((ends, stroke));
        for cell in cells_along(ends) {
            let members = self.cells.entry(cell).or_default();
            members.extend((members.last() != Some(&number)).then_some(number));
        }
    }

    pub(super) fn add(&mut self, shape: &Shape, stroke: Stroke) {
        match shape {
            Shape::Text(text) => {
                let [a, b, c, d] = Block::round(text, 0.2).corners();
                let lines = sides(&[a, b, c, d]).chain([[a.midpoint(d), b.midpoint(c)]]).collect_vec();
                lines.into_iter().for_each(|ends| self.add_line(ends, Stroke::Lettering));
            }
            &Shape::Line(ends) => self.add_line(ends, stroke),
            _ => shape.chords().into_iter().for_each(|ends| self.add_line(ends, stroke)),
        }
    }

    pub(super) fn add_sketch(&mut self, sketch: &Sketch, words: &Words) {
        sketch.lines.iter().for_each(|&(ends, stroke)| self.add_line(ends, stroke));
        for shape in &sketch.shapes(words)[sketch.lines.len()..] {
            self.add(shape, Stroke::Leader);
        }
    }

    fn near(&self, cells: impl Iterator<Item = (i32, i32)>) -> impl Iterator<Item = ([DVec2; 2], Stroke)> {
        let mut numbers = cells.filter_map(|cell| self.cells.get(&cell)).flatten().copied().collect_vec();
        numbers.sort_unstable();
        numbers.into_iter().dedup().map(|number| self.strokes[number as usize])
    }

    /// The cheapest of some sketches. Each option comes with what it would cost on blank paper.
    pub(super) fn best<T>(
        &self,
        mut options: Vec<(f64, T)>,
        sketch: impl Fn(T) -> Sketch,
        words: &Words,
        progress: &Progress,
    ) -> Result<Option<Sketch>, Cancelled> {
        options.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut least, mut best) = (f64::INFINITY, None);
        for (own, option) in options {
            if own >= least {
                break;
            }
            progress.check()?;
            let sketch = sketch(option);
            let cost = own + self.cost(&sketch, words, least - own);
            if cost < least {
                (least, best) = (cost, Some(sketch));
            }
        }
        Ok(best)
    }

    /// Any cost of `enough` or more is as good as another.
    fn cost(&self, sketch: &Sketch, words: &Words, enough: f64) -> f64 {
        let block = words.block(sketch.baseline);
        let covered = self.near(cells(Extent::of(block.corners()))).filter(|&(ends, _)| block.passage(ends).is_some());
        let under = |stroke| if matches!(stroke, Stroke::Guide | Stroke::Extension) { 60.0 } else { CLASH };
        let mut cost: f64 = covered.map(|(_, stroke)| under(stroke)).sum();
        let curves = sketch.curves.iter().flat_map(Shape::chords).map(|ends| (ends, Stroke::Leader));
        for (ends, own) in sketch.lines.iter().copied().chain(curves) {
            if cost >= enough {
                break;
            }
            cost += self.near(cells_along(ends)).map(|other| meeting((ends, own), other)).sum::<f64>();
        }
        cost
    }
}

/// What it costs that a new line crosses an old one, or runs along it.
fn meeting(([a, b], new): ([DVec2; 2], Stroke), ([c, d], old): ([DVec2; 2], Stroke)) -> f64 {
    use Stroke::*;
    let (along, length) = (b - a).normalize_and_length();
    let [p, q] = [c, d].map(|end| DVec2::new(along.dot(end - a), along.perp_dot(end - a)));
    if p.y.abs().max(q.y.abs()) < TOO_CLOSE && (p.y - q.y).abs() < 0.2 * (p.x - q.x).abs() {
        let shared = p.x.max(q.x).min(length) - p.x.min(q.x).max(0.0);
        return match (new, old) {
            _ if shared < 0.1 => 0.0,
            (Extension, Lettering) => 60.0,
            (Extension, Dimension | Leader) => 100.0,
            (Extension, _) => 0.0,
            (_, Dimension | Lettering) => CLASH,
            _ => 20.0 * shared,
        };
    }
    let crossing = p.x + (q.x - p.x) * p.y / (p.y - q.y);
    if p.y * q.y > 0.0 || !(0.1..length - 0.1).contains(&crossing) {
        return 0.0;
    }
    match (new, old) {
        (Extension, Lettering) => 30.0,
        (_, Lettering) => CLASH,
        (_, Guide) => 0.0,
        (Extension, Edge | Extension) => 0.5,
        (Leader, Edge) => 2.5,
        (Leader, Extension) => 6.0,
        (Dimension, Extension) | (Extension, Dimension) => 12.0,
        (Dimension, Edge) => 25.0,
        _ => 50.0,
    }
}
