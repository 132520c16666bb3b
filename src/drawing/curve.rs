//! A line or an arc as a set of points: how far it is from a point, and where two meet.

use std::f64::consts::{FRAC_PI_2, TAU};

use smallvec::{SmallVec, smallvec};

use super::{Arc, Line};
use crate::geometry::{Bounds, DVec2, distance_to_segment};

/// Two curves meet in at most two.
pub(crate) type Points = SmallVec<[DVec2; 2]>;

/// A line or an arc.
#[derive(Clone, Copy)]
pub(crate) enum Curve<'a> {
    Line(&'a Line),
    Arc(&'a Arc),
}

impl Curve<'_> {
    pub(crate) fn distance(self, point: DVec2) -> f64 {
        match self {
            Self::Line(line) => distance_to_segment(point, [line.start, line.end]),
            Self::Arc(arc) if turn_to(arc, point) <= arc.sweep => (point.distance(arc.centre) - arc.radius).abs(),
            Self::Arc(arc) => point.distance(arc.point_at(0.0)).min(point.distance(arc.point_at(1.0))),
        }
    }

    pub(crate) fn bounds(self) -> Bounds {
        match self {
            Self::Line(line) => Bounds::of([line.start.extend(0.0), line.end.extend(0.0)]),
            Self::Arc(arc) => Bounds::of(ends_and_quadrants(arc).map(|point| point.extend(0.0))),
        }
    }
}

/// The angle, anticlockwise, from the start of an arc to a point.
pub(crate) fn turn_to(arc: &Arc, point: DVec2) -> f64 {
    ((point - arc.centre).to_angle() - arc.start_angle).rem_euclid(TAU)
}

/// The directions from an arc's centre in which it is furthest right, up, left or down.
pub(super) fn quadrants(start_angle: f64, sweep: f64) -> impl Iterator<Item = DVec2> {
    let is_passed = move |turns: u8| (f64::from(turns) * FRAC_PI_2 - start_angle).rem_euclid(TAU) <= sweep;
    let directions = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].into_iter().zip(0..);
    directions.filter_map(move |(direction, turns)| is_passed(turns).then_some(direction))
}

/// The points at which an arc is level or upright, and then its ends if it is no circle.
pub(crate) fn ends_and_quadrants(arc: &Arc) -> impl Iterator<Item = DVec2> + '_ {
    let ends = (arc.sweep < TAU).then(|| [arc.point_at(0.0), arc.point_at(1.0)]);
    quadrants(arc.start_angle, arc.sweep).map(|arm| arc.centre + arm * arc.radius).chain(ends.into_iter().flatten())
}

/// Where two curves cross or touch.
pub(crate) fn meetings(curves: [Curve; 2], gap: f64) -> Points {
    let mut points = match curves {
        [Curve::Line(a), Curve::Line(b)] => of_lines(a, b),
        [Curve::Line(line), Curve::Arc(arc)] | [Curve::Arc(arc), Curve::Line(line)] => {
            of_line_and_circle(line, arc, gap)
        }
        [Curve::Arc(a), Curve::Arc(b)] => of_circles(a, b, gap),
    };
    points.retain(|point| curves.iter().all(|curve| curve.distance(*point) <= gap));
    points
}

fn of_lines(a: &Line, b: &Line) -> Points {
    let (along, other) = (a.end - a.start, b.end - b.start);
    let point = a.start + along * ((b.start - a.start).perp_dot(other) / along.perp_dot(other));
    if point.is_finite() { smallvec![point] } else { Points::new() }
}

fn of_line_and_circle(line: &Line, circle: &Arc, gap: f64) -> Points {
    let along = (line.end - line.start).normalize();
    let foot = line.start + along * (circle.centre - line.start).dot(along);
    on_circle(foot, along, circle, (foot.distance(circle.centre) - circle.radius).abs() <= gap)
}

fn of_circles(a: &Arc, b: &Arc, gap: f64) -> Points {
    let distance = a.centre.distance(b.centre);
    if distance <= gap {
        return Points::new();
    }
    let toward = (b.centre - a.centre) / distance;
    let reach = (distance * distance + a.radius * a.radius - b.radius * b.radius) / (2.0 * distance);
    let touch = [a.radius + b.radius, (a.radius - b.radius).abs()].iter().any(|span| (distance - span).abs() <= gap);
    let reach = if touch { a.radius.copysign(reach) } else { reach };
    on_circle(a.centre + toward * reach, toward.perp(), a, touch)
}

/// The points of a circle on the line along `along` whose nearest point to the centre is `foot`.
fn on_circle(foot: DVec2, along: DVec2, circle: &Arc, is_tangent: bool) -> Points {
    let half_chord = (circle.radius * circle.radius - foot.distance_squared(circle.centre)).sqrt();
    match is_tangent {
        true => smallvec![foot],
        false if half_chord > 0.0 => smallvec![foot - along * half_chord, foot + along * half_chord],
        false => Points::new(),
    }
}
