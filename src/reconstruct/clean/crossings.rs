//! Junctions where lines and arcs cross.

use smallvec::{SmallVec, smallvec};

use super::draft::{Curve, Draft};
use crate::drawing::{Arc, Line};
use crate::geometry::DVec2;
use crate::reconstruct::limits::{Limits, Stop};
use crate::reconstruct::stations::Stations;

struct Crossing {
    view: usize,
    curves: [usize; 2],
    point: DVec2,
}

type Points = SmallVec<[DVec2; 2]>;

pub(super) fn add(drafts: &mut [Draft], stations: &mut Stations, gap: f64, limits: &Limits) -> Result<(), Stop> {
    let mut crossings = Vec::new();
    for (view, draft) in drafts.iter().enumerate() {
        for first in 0..draft.lines.len() + draft.arcs.len() {
            limits.check_turn(first, crossings.len())?;
            draft.curves.for_each_meeting(draft.curve(first).bounds(), gap, |second| {
                if second > first {
                    let curves = [first, second];
                    let points = new_crossings(draft, curves, stations, gap);
                    crossings.extend(points.into_iter().map(|point| Crossing { view, curves, point }));
                }
            });
        }
    }
    stations.add(crossings.iter().map(|crossing| (drafts[crossing.view].frame, crossing.point)), gap);
    for (turn, Crossing { view, curves, point }) in crossings.into_iter().enumerate() {
        limits.check_turn(turn, 0)?;
        let point = stations.snap(drafts[view].frame, point);
        for curve in curves {
            drafts[view].attach(curve, point);
        }
    }
    Ok(())
}

/// Where two curves cross or touch.
pub(super) fn meetings(curves: [Curve; 2], gap: f64) -> Points {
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

/// Where two curves meet, but for where they share a junction already.
fn new_crossings(draft: &Draft, pair: [usize; 2], stations: &Stations, gap: f64) -> Points {
    let curves = pair.map(|curve| draft.curve(curve));
    let mut points = meetings(curves, gap);
    let is_on_both = |point: DVec2| curves.iter().all(|curve| curve.distance(point) <= gap);
    if points.is_empty() {
        return points;
    }
    // Curves that meet at a small angle run together for a while; one junction in that run is enough.
    let [fewer, more] = pair.map(|curve| draft.stops(curve));
    let [fewer, more] = if fewer.len() <= more.len() { [fewer, more] } else { [more, fewer] };
    for shared in fewer.iter().filter(|stop| more.binary_search(stop).is_ok()) {
        let are_lines = matches!(curves, [Curve::Line(_), Curve::Line(_)]);
        points.retain(|point| !are_lines && !is_on_both(point.midpoint(draft.points[*shared as usize])));
    }
    for point in &mut points {
        *point = settled(*point, stations.snap(draft.frame, *point), curves, is_on_both);
    }
    points
}

/// Rounding moves a shallow crossing far along its lines. If a known station lies on both, that is what was meant.
fn settled(point: DVec2, stations: DVec2, curves: [Curve; 2], is_on_both: impl Fn(DVec2) -> bool) -> DVec2 {
    let directions = curves.into_iter().filter_map(|curve| match curve {
        Curve::Line(line) => Some(line.end - line.start),
        Curve::Arc(_) => None,
    });
    let slid =
        directions.flat_map(|along| [0, 1].map(|axis| point + along * ((stations[axis] - point[axis]) / along[axis])));
    let tries = [stations].into_iter().chain(slid).filter(|moved| moved.is_finite() && *moved != point);
    let mut tries = tries.filter(|&moved| is_on_both(moved) && is_on_both(moved.midpoint(point)));
    tries.next().unwrap_or(point)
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
