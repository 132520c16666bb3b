//! Making one arc of the chords, or of the shorter arcs, with which a program has drawn it.

use itertools::Itertools;

use super::{Mark, Role};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::geometry::{Cancelled, Circle, DVec2, Progress};

/// An arc has at least so many chords, which turn by no more than this from one to the next.
const FEWEST_CHORDS: usize = 4;
const SHARPEST_TURN: f64 = 0.55;
/// One that other such chords go on from must turn by this much in all.
const AMONG_CHORDS: f64 = 1.4;
/// Corners stray from their circle by no more than this share of its radius, or by their rounding.
const STRAY: f64 = 1e-3;
/// Short arcs are of one circle if their centres and radii agree within this share of the radius.
const ALIKE: f64 = 0.03;

pub(super) fn gather(
    marks: &mut Vec<Mark>,
    rounding: f64,
    takes_chords: bool,
    progress: &Progress,
) -> Result<(), Cancelled> {
    let (old, witnesses) = (std::mem::take(marks), &mut None);
    for run in old.chunk_by(|a, b| a.role == b.role && a.ink == b.ink && goes_on(&a.shape, &b.shape)) {
        progress.check()?;
        match run[0].shape {
            Shape::Arc { .. } => {
                marks.extend(of_arcs(run).map_or_else(|| run.to_vec(), |shape| vec![Mark { shape, ..run[0].clone() }]))
            }
            Shape::Line(_) if takes_chords && run.len() >= FEWEST_CHORDS && matches!(run[0].role, Role::Edge(_)) => {
                add_chords(marks, run, rounding, witnesses.get_or_insert_with(|| Witnesses::of(&old)));
            }
            _ => marks.extend_from_slice(run),
        }
    }
    Ok(())
}

fn goes_on(one: &Shape, next: &Shape) -> bool {
    match (one, next) {
        (&Shape::Line([a, b]), &Shape::Line([c, d])) => b == c && (b - a).angle_to(d - c).abs() <= SHARPEST_TURN,
        (&Shape::Arc { centre, radius, .. }, &Shape::Arc { centre: other, radius: its, .. }) => {
            let mut pairs = one.ends().into_iter().flatten().cartesian_product(next.ends().into_iter().flatten());
            centre.distance(other) + (radius - its).abs() <= ALIKE * radius
                && pairs.any(|(a, b)| a.distance(b) <= 1e-6 * radius)
        }
        _ => false,
    }
}

/// The ends of the pieces are on the circle, while each piece's own centre is only as good as its handles.
fn of_arcs(run: &[Mark]) -> Option<Shape> {
    let &Shape::Arc { radius, .. } = &run.get(1)?.shape else { return None };
    let ends = run.iter().filter_map(|mark| mark.shape.ends()).collect_vec();
    let is_anticlockwise = ends[0][1].distance(ends[1][0]) <= 1e-6 * radius;
    let ends = if is_anticlockwise { ends } else { ends.into_iter().rev().collect() };
    let corners = [ends[0][0]].into_iter().chain(ends.iter().map(|ends| ends[1])).collect_vec();
    let circle = Circle::fitted(&corners, 4.0 * STRAY * radius)
        .filter(|circle| (circle.radius - radius).abs() <= ALIKE * radius)?;
    let sweep = run.iter().map(|mark| mark.shape.length()).sum::<f64>() / radius;
    Some(Shape::arc_along(circle, &corners)).filter(|arc| (arc.length() / radius - sweep).abs() <= 4.0 * ALIKE * sweep)
}

/// Adds a run of chords, with each longest stretch that follows a circle as an arc.
fn add_chords(marks: &mut Vec<Mark>, run: &[Mark], rounding: f64, witnesses: &Witnesses) {
    let ends = run.iter().filter_map(|mark| mark.shape.ends()).collect_vec();
    let corners = [ends[0][0]].into_iter().chain(ends.iter().map(|ends| ends[1])).collect_vec();
    let fitted = |corners: &[DVec2]| {
        let size = Extent::of(corners.iter().copied()).diagonal();
        let circle = Circle::fitted(corners, rounding.max(STRAY * size / 2.0))?;
        let lengths =
            corners.array_windows().map(|[from, to]| from.distance(*to)).sorted_by(f64::total_cmp).collect_vec();
        let (usual, longest) = (lengths[lengths.len() / 2], lengths[lengths.len() - 1]);
        (longest <= 1.7 * usual + 2.0 * rounding && longest <= SHARPEST_TURN * circle.radius).then_some(circle)
    };
    let mut first = 0;
    while first < run.len() {
        // The stretch doubles while it fits, and then grows by smaller and smaller steps.
        let (rest, mut count, mut step, mut is_rising) = (&corners[first..], 0, FEWEST_CHORDS, true);
        while step > 0 && (count > 0 || is_rising) {
            let fits = rest.get(..=count + step).and_then(fitted).is_some();
            is_rising &= fits;
            (count, step) = (count + if fits { step } else { 0 }, if is_rising { step * 2 } else { step / 2 });
        }
        let own = &rest[..=count];
        let shape =
            (count > 0).then(|| fitted(own)).flatten().map(|circle| (Shape::arc_along(circle, own), circle.radius));
        // A short stretch of any curve follows some circle.
        let length = |at: usize| run.get(at).map_or(f64::MAX, |mark| mark.shape.length());
        let is_alone = length(first.wrapping_sub(1)).min(length(first + count)) > 2.0 * length(first + count / 2);
        let least = if is_alone { SHARPEST_TURN } else { AMONG_CHORDS };
        match shape.filter(|(arc, radius)| arc.length() >= least * radius && !witnesses.show_corners(own)) {
            Some((shape, _)) => marks.push(Mark { shape, ..run[first].clone() }),
            None => marks.extend_from_slice(&run[first..first + count.max(1)]),
        }
        first += count.max(1);
    }
}

/// Where the sheet has upright lines, and level ones. The corners of a prism have such lines in the other views.
struct Witnesses([Vec<f64>; 2]);

impl Witnesses {
    fn of(marks: &[Mark]) -> Self {
        Self([0, 1].map(|axis| {
            let lines = marks.iter().filter(|mark| matches!((&mark.shape, mark.role), (Shape::Line(_), Role::Edge(_))));
            let square =
                lines.map(|mark| mark.shape.extent()).filter(|line| line.size()[axis] <= 1e-3 * line.size()[1 - axis]);
            square.map(|line| line.min[axis]).sorted_by(f64::total_cmp).collect()
        }))
    }

    fn show_corners(&self, corners: &[DVec2]) -> bool {
        let (inner, reach) = (&corners[1..corners.len() - 1], corners[0].distance(corners[1]) / 200.0);
        (0..2).any(|axis| {
            let next = |level: f64| self.0[axis].get(self.0[axis].partition_point(|&own| own < level - reach));
            3 * inner.iter().filter(|at| next(at[axis]).is_some_and(|own| *own <= at[axis] + reach)).count()
                > 2 * inner.len()
        })
    }
}
