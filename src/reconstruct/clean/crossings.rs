//! Junctions where lines cross.

use super::draft::Draft;
use crate::drawing::Line;
use crate::drawing::curve::{Curve, meetings};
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
        for first in 0..draft.lines.len() {
            limits.check_turn(first, crossings.len())?;
            draft.curves.for_each_meeting(Curve::Line(&draft.lines[first]).bounds(), gap, |second| {
                if second > first {
                    let curves = [first, second];
                    crossings.extend(new_crossing(draft, curves, stations, gap).map(|point| Crossing {
                        view,
                        curves,
                        point,
                    }));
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

/// Where two lines meet, unless they share a junction already.
fn new_crossing(draft: &Draft, pair: [usize; 2], stations: &Stations, gap: f64) -> Option<DVec2> {
    let lines = pair.map(|line| &draft.lines[line]);
    let point = *meetings(lines.map(Curve::Line), gap).first()?;
    let is_on_both = |point: DVec2| lines.iter().all(|line| Curve::Line(line).distance(point) <= gap);
    let [fewer, more] = pair.map(|line| &draft.on_lines[line]);
    let [fewer, more] = if fewer.len() <= more.len() { [fewer, more] } else { [more, fewer] };
    let is_new = fewer.iter().all(|stop| more.binary_search(stop).is_err());
    is_new.then(|| settled(point, stations.snap(draft.frame, point), lines, is_on_both))
}

/// Rounding moves a shallow crossing far along its lines. If a known station lies on both, that is what was meant.
fn settled(point: DVec2, stations: DVec2, lines: [&Line; 2], is_on_both: impl Fn(DVec2) -> bool) -> DVec2 {
    let directions = lines.into_iter().map(|line| line.end - line.start);
    let slid =
        directions.flat_map(|along| [0, 1].map(|axis| point + along * ((stations[axis] - point[axis]) / along[axis])));
    let tries = [stations].into_iter().chain(slid).filter(|moved| moved.is_finite() && *moved != point);
    let mut tries = tries.filter(|&moved| is_on_both(moved) && is_on_both(moved.midpoint(point)));
    tries.next().unwrap_or(point)
}
