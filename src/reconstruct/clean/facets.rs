//! Arcs become chords, and the other views get junctions level with the chords' ends.
//!
//! The chords are as few as can be: they only have to meet other lines as the arcs do. A solution's faces know their
//! cylinders, and are faceted finely afterwards.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::draft::{Draft, Stops};
use super::shared_coordinate;
use crate::drawing::Arc;
use crate::drawing::curve::turn_to;
use crate::geometry::{Bounds, BoxTree, DVec2};
use crate::reconstruct::limits::{Limits, Stop};
use crate::reconstruct::stations::Stations;

/// Each round halves the chords that cut off a junction, and so quarters their distance from the arc.
const MOST_ROUNDS: usize = 10;

pub(super) fn add(drafts: &mut [Draft], stations: &mut Stations, gap: f64, limits: &Limits) -> Result<(), Stop> {
    for draft in drafts.iter_mut().filter(|draft| !draft.arcs.is_empty()) {
        let corners = corners(draft, gap, limits)?;
        stations.add(corners.iter().flatten().map(|&point| (draft.frame, point)), gap, limits.progress)?;
        for (arc, corners) in corners.into_iter().enumerate() {
            let snapped = corners.into_iter().map(|point| stations.snap(draft.frame, point)).dedup().collect_vec();
            draft.on_arcs[arc] = snapped.into_iter().map(|point| draft.junction(point)).collect();
        }
    }
    let is_alone = drafts.len() == 2;
    for (round, other) in (0..drafts.len()).cartesian_product(0..drafts.len()).filter(|(a, b)| a != b) {
        let source = &drafts[round];
        let points =
            source.on_arcs.iter().flatten().map(|&stop| source.frame.point_at(source.points[stop as usize], 0.0));
        let frame = drafts[other].frame;
        let shared = shared_coordinate(frame, source.frame);
        let values =
            points.map(|point| frame.image(point)[shared] + 0.0).sorted_by(f64::total_cmp).dedup().collect_vec();
        add_levels(&mut drafts[other], shared, &values, is_alone, stations, gap, limits)?;
    }
    Ok(())
}

/// The ends of the chords of each arc, in order.
fn corners(draft: &Draft, gap: f64, limits: &Limits) -> Result<Vec<Vec<DVec2>>, Stop> {
    // Two chords at least lie between junctions, so that none falls on a straight line that joins the same two.
    let first_chords = |(arc, stops): (&Arc, &Stops)| halved(arc, &in_order(draft, arc, stops), gap, |_| true);
    let mut corners = draft.arcs.iter().zip(&draft.on_arcs).map(first_chords).collect_vec();
    for _ in 0..MOST_ROUNDS {
        let points = draft.points.iter().chain(corners.iter().flatten()).copied().collect_vec();
        limits.check_turn(0, points.len())?;
        let tree = BoxTree::new(&points.iter().map(|point| Bounds::of([point.extend(0.0)])).collect_vec());
        let finer = draft.arcs.iter().zip(&corners).map(|(arc, corners)| {
            halved(arc, corners, gap, |[from, to]| {
                let (outward, mut cuts_off) = (-(to - from).normalize_or_zero().perp(), false);
                tree.for_each_meeting(Bounds::of([from.extend(0.0), to.extend(0.0)]), gap, |point| {
                    let is_in_circle = points[point].distance(arc.centre) < arc.radius - gap;
                    cuts_off |= is_in_circle && (points[point] - from).dot(outward) > -gap;
                });
                cuts_off
            })
        });
        let finer = finer.collect_vec();
        if finer == corners {
            break;
        }
        corners = finer;
    }
    Ok(corners)
}

/// The junctions of an arc from its start to its end; those of a circle end where they began.
fn in_order(draft: &Draft, arc: &Arc, stops: &[u32]) -> Vec<DVec2> {
    // What lies a little before the start has almost a full turn, and must come first.
    let turn = |point: DVec2| (turn_to(arc, point) + (TAU - arc.sweep) / 2.0).rem_euclid(TAU);
    let points = stops.iter().unique().map(|&stop| draft.points[stop as usize]);
    let mut points = points.sorted_by(|&a, &b| turn(a).total_cmp(&turn(b))).collect_vec();
    if arc.sweep >= TAU {
        points.extend(points.first().copied());
    }
    points
}

/// The corners, with one more in the middle of each chord that is wanted and long enough.
fn halved(arc: &Arc, corners: &[DVec2], gap: f64, is_wanted: impl Fn([DVec2; 2]) -> bool) -> Vec<DVec2> {
    let mut finer = corners.iter().copied().take(1).collect_vec();
    for (&from, &to) in corners.iter().tuple_windows() {
        let middle = arc.centre + (from.midpoint(to) - arc.centre).normalize_or_zero() * arc.radius;
        if middle.distance(from.midpoint(to)) > 2.0 * gap && is_wanted([from, to]) {
            finer.push(middle);
        }
        finer.push(to);
    }
    finer
}

/// Makes a junction wherever a line passes one of the values along a page axis. A slanted line could be the rim of a
/// cylinder only if there is no third view, in which that rim would be an ellipse.
fn add_levels(
    draft: &mut Draft,
    axis: usize,
    values: &[f64],
    slanted_too: bool,
    stations: &Stations,
    gap: f64,
    limits: &Limits,
) -> Result<(), Stop> {
    for number in 0..draft.lines.len() {
        limits.check_turn(number, draft.points.len())?;
        let (start, end) = (draft.lines[number].start, draft.lines[number].end);
        if start[axis] == end[axis] || !slanted_too && start[1 - axis] != end[1 - axis] {
            continue;
        }
        // The ends count too: where a face runs out into a cylinder, its line ends and meets no other.
        let (low, high) = (start[axis].min(end[axis]), start[axis].max(end[axis]));
        for &value in values[values.partition_point(|&level| level < low)..].iter().take_while(|&&level| level <= high)
        {
            let mut point = start + (end - start) * ((value - start[axis]) / (end - start)[axis]);
            let station = stations.snap(draft.frame, point)[1 - axis];
            point[axis] = value;
            if (station - point[1 - axis]).abs() <= gap {
                point[1 - axis] = station;
            }
            let junction = draft.attach(number, point);
            draft.levels.push(junction);
        }
    }
    Ok(())
}
