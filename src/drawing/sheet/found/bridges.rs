//! Joining the dashes that follow a curve, or are too few to be known by their gaps. They are known by their pen, and a file
//! has them in a row.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::{Mark, Role};
use crate::drawing::sheet::page::Shape;
use crate::geometry::numeric::steps;
use crate::geometry::{Circle, DVec2, distance_to_segment};

/// A line of dashes turns by less than this from one chord or gap to the next.
const SHARPEST_TURN: f64 = 0.75;
/// No gap is more than so many times the usual one.
const WIDEST_GAP: f64 = 1.8;

/// Makes one line or arc of each row of hidden strokes that follows one, and bridges the gaps of other rows. Points may be so
/// far off.
pub(super) fn join(marks: &mut Vec<Mark>, rounding: f64) {
    let is_dash = |mark: &Mark| mark.role == Role::HIDDEN && mark.ink.dashes == Role::VISIBLE;
    let gap = |a: &Mark, b: &Mark| {
        let ends = a.shape.ends().zip(b.shape.ends()).filter(|_| is_dash(a) && is_dash(b) && a.ink == b.ink)?;
        ends.0.into_iter().cartesian_product(ends.1).map(|(one, other)| one.distance(other)).reduce(f64::min)
    };
    let gaps = marks
        .array_windows()
        .filter_map(|[a, b]| gap(a, b).filter(|&gap| gap > 2.0 * rounding && gap < 2.0 * b.shape.length()));
    let gaps = gaps.sorted_by(f64::total_cmp).collect_vec();
    let Some(widest) = gaps.get(gaps.len() / 2).map(|usual| WIDEST_GAP * usual) else { return };
    let old = std::mem::take(marks);
    for row in old.chunk_by(|a, b| gap(a, b).is_some_and(|gap| gap <= widest)) {
        let mut rest = row;
        while !rest.is_empty() {
            let (count, points) = followed(rest, widest, rounding);
            let run = rest.split_off(..count).unwrap_or_default();
            match run {
                [only] => marks.push(only.clone()),
                _ => marks.extend(
                    shapes(&points, widest, rounding).into_iter().map(|shape| Mark { shape, ..run[0].clone() }),
                ),
            }
        }
    }
}

/// How many marks go on smoothly from the first, and their points.
fn followed(marks: &[Mark], widest: f64, rounding: f64) -> (usize, Vec<DVec2>) {
    let mut points = points_of(&marks[0].shape);
    for (count, mark) in marks.iter().enumerate().skip(1) {
        let mut next = points_of(&mark.shape);
        let to = |points: &[DVec2], end: DVec2| points[0].distance(end).min(points[points.len() - 1].distance(end));
        if count == 1 && to(&next, points[0]) < to(&next, points[points.len() - 1]) {
            points.reverse();
        }
        let last = points[points.len() - 1];
        if next[next.len() - 1].distance(last) < next[0].distance(last) {
            next.reverse();
        }
        let corners = points[points.len() - 2..].iter().chain(&next[..2]).tuple_windows().map(|(from, to)| to - from);
        // A chord as short as the rounding has no direction to speak of.
        let turns =
            corners.filter(|way| way.length() > 3.0 * rounding).tuple_windows().map(|(a, b)| a.angle_to(b).abs());
        if next[0].distance(last) > widest || turns.fold(0.0, f64::max) > SHARPEST_TURN {
            return (count, points);
        }
        points.extend(next);
    }
    (marks.len(), points)
}

fn points_of(shape: &Shape) -> Vec<DVec2> {
    match *shape {
        Shape::Arc { centre, radius, start_angle, sweep } => {
            steps([start_angle, start_angle + sweep], 2 + (8.0 * sweep) as usize)
                .map(|angle| centre + DVec2::from_angle(angle) * radius)
                .collect()
        }
        Shape::Curve(ref curve) => curve.corners().to_vec(),
        _ => shape.ends().unwrap_or_default().to_vec(),
    }
}

/// The line or the arc through some points, or else their chords.
fn shapes(points: &[DVec2], widest: f64, rounding: f64) -> Vec<Shape> {
    let ends = [points[0], points[points.len() - 1]];
    let reach = 2.0 * rounding.max(widest / 100.0);
    if points.iter().all(|&point| distance_to_segment(point, ends) <= reach) {
        return vec![Shape::Line(ends)];
    }
    // A dash may end anywhere on a chord, and so within the circle.
    let length: f64 = points.array_windows().map(|[from, to]| from.distance(*to)).sum();
    match Circle::fitted(points, reach + length / 400.0)
        .filter(|_| points.len() > 5)
        .map(|circle| Shape::arc_along(circle, points))
    {
        Some(Shape::Arc { centre, radius, sweep, .. }) if (TAU - sweep) * radius <= widest => {
            vec![Shape::circle(centre, radius)]
        }
        Some(arc) => vec![arc],
        None => points.iter().copied().dedup().tuple_windows().map(|(from, to)| Shape::Line([from, to])).collect(),
    }
}
