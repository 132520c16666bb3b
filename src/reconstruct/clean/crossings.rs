//! Junctions where lines and arcs cross.

use super::draft::Draft;
use crate::drawing::curve::{Curve, Points, meetings};
use crate::geometry::DVec2;
use crate::reconstruct::limits::{Limits, Stop};
use crate::reconstruct::stations::Stations;

struct Crossing {
    view: usize,
    curves: [usize; 2],
    point: DVec2,
}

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
    stations.add(
        crossings.iter().map(|crossing| (drafts[crossing.view].frame, crossing.point)),
        gap,
        limits.progress,
    )?;
    for (turn, Crossing { view, curves, point }) in crossings.into_iter().enumerate() {
        limits.check_turn(turn, 0)?;
        let point = stations.snap(drafts[view].frame, point);
        for curve in curves {
            drafts[view].attach(curve, point);
        }
    }
    Ok(())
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
