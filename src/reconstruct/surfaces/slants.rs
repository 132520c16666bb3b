//! Oblique planes that follow no outline.

use itertools::Itertools;

use super::ink::Ink;
use super::outline::Outline;
use super::patch::Patch;
use super::tidy::Tidy;
use crate::drawing::sheet::Extent;
use crate::geometry::{Bounds, BoxTree, DVec2, DVec3, Plane};
use crate::reconstruct::limits::{Limits, Stop};

/// The segments of space that one view shows as a slanted line, and all others show too, each with that view.
fn candidate_edges(outlines: &[Outline], tidy: &Tidy, limits: &Limits) -> Result<Vec<([DVec3; 2], usize)>, Stop> {
    let (mut edges, reach) = (Vec::new(), tidy.reach());
    let is_shown = |point: DVec3| tidy.shows(point, reach);
    for (view, outline) in outlines.iter().enumerate() {
        let frame = outline.ink.frame;
        let places = |end: DVec2| {
            let foot = frame.point_at(end, 0.0);
            let depths = tidy
                .inks
                .iter()
                .flat_map(|other| depths_of_ends(other, foot, frame.toward, reach))
                .sorted_by(f64::total_cmp);
            let points = depths.dedup_by(|a, b| b - a <= reach).map(|depth| frame.point_at(end, depth));
            points.filter(|&point| is_shown(point)).collect_vec()
        };
        for ends in outline.slanted() {
            limits.check_turn(0, 100 * edges.len())?;
            let [starts, ends] = ends.map(places);
            let drawn = starts
                .into_iter()
                .cartesian_product(ends)
                .filter(|(from, to)| [0.5, 0.2, 0.8].into_iter().all(|share| is_shown(from.lerp(*to, share))));
            edges.extend(drawn.map(|ends| (ends.into(), view)));
        }
    }
    Ok(edges)
}

/// The depths at which strokes of a view end on a line of sight of another.
fn depths_of_ends(ink: &Ink, foot: DVec3, toward: DVec3, reach: f64) -> Vec<f64> {
    let (Some(deep), mut strip, mut depths) =
        (ink.coordinate_along(toward), Extent::of([ink.frame.image(foot)]), Vec::new())
    else {
        return Vec::new();
    };
    (strip.min[deep], strip.max[deep]) = (f64::MIN, f64::MAX);
    ink.for_each_in(strip, reach, |_, stroke| {
        let ends = ink.strokes[stroke].shape.ends().into_iter().flatten();
        let in_line = ends.filter(|end| (end[1 - deep] - strip.min[1 - deep]).abs() <= reach);
        depths.extend(in_line.map(|end| ink.frame.point_at(end, 0.0).dot(toward)));
    });
    depths
}

/// The planes in which two candidate edges meet and a third lies, and those between parallel ones, as of a chamfer.
pub(super) fn planes(outlines: &[Outline], tidy: &Tidy, limits: &Limits) -> Result<Vec<Patch>, Stop> {
    let (edges, reach) = (candidate_edges(outlines, tidy, limits)?, tidy.reach());
    let tree = BoxTree::new(&edges.iter().map(|edge| Bounds::of(edge.0)).collect_vec());
    let near = |edge: usize, reach: f64| {
        let mut near = Vec::new();
        tree.for_each_meeting(Bounds::of(edges[edge].0), reach, |other| {
            let mut ends = edges[other].0.into_iter().cartesian_product(edges[edge].0);
            near.extend(ends.any(|(one, other)| one.distance(other) <= reach).then_some(other));
        });
        near
    };
    let (mut patches, mut planes_of) = (Vec::new(), vec![Vec::<Plane>::new(); edges.len()]);
    for (first, &([from, to], _)) in edges.iter().enumerate() {
        limits.check_turn(first, 100 * patches.len())?;
        let along = (to - from).normalize();
        for second in near(first, reach) {
            let holds =
                |plane: Plane, edge: usize| edges[edge].0.iter().all(|&end| plane.height_of(end).abs() <= reach);
            let normal = along.cross((edges[second].0[1] - edges[second].0[0]).normalize());
            let is_new = |plane: &Plane| {
                plane.normal().abs().min_element() > 2e-3 && !planes_of[first].iter().any(|&known| holds(known, second))
            };
            let Some(plane) = Plane::new(from, normal).filter(|plane| normal.length() > 0.03 && is_new(plane)) else {
                continue;
            };
            let (mut members, mut at) = (vec![first], 0);
            while let Some(&edge) = members.get(at) {
                // A rounded corner may part two edges of one face.
                let more = near(edge, 0.04 * tidy.size)
                    .into_iter()
                    .filter(|next| holds(plane, *next) && !members.contains(next));
                members.extend(more.collect_vec());
                at += 1;
            }
            members.iter().for_each(|&edge| planes_of[edge].push(plane));
            let middles = members
                .iter()
                .map(|&edge| ((edges[edge].0[0] + edges[edge].0[1]) / (8.0 * reach)).round().as_i64vec3());
            let ends = members.iter().flat_map(|&edge| edges[edge].0);
            patches.extend((middles.unique().count() >= 3).then(|| round(ends, plane, edges[first], tidy)).flatten());
        }
    }
    for (first, &(ends, view)) in edges.iter().enumerate() {
        limits.check_turn(first, 100 * patches.len())?;
        let ((along, length), mut strips) = ((ends[1] - ends[0]).normalize_and_length(), Vec::new());
        tree.for_each_meeting(Bounds::of(ends), 0.15 * tidy.size, |second| {
            let [from, to] = edges[second].0.map(|end| (end - ends[0]).reject_from_normalized(along));
            let middle = (edges[second].0[0].midpoint(edges[second].0[1]) - ends[0]).dot(along);
            let plane =
                Plane::new(ends[0], along.cross(from)).filter(|plane| plane.normal().abs().min_element() > 0.02);
            let is_beside = from.distance(to) <= reach
                && (0.0..length).contains(&middle)
                && (4.0 * reach..length).contains(&from.length());
            strips.extend(plane.filter(|_| is_beside).map(|plane| (from.length(), plane, second)));
        });
        for (_, plane, second) in strips.into_iter().k_smallest_by(2, |a, b| a.0.total_cmp(&b.0)) {
            let is_known = |known: &Plane| edges[second].0.iter().all(|&end| known.height_of(end).abs() <= reach);
            if !planes_of[first].iter().any(is_known) {
                [first, second].into_iter().for_each(|edge| planes_of[edge].push(plane));
                patches.extend(round(ends.into_iter().chain(edges[second].0), plane, (ends, view), tidy));
            }
        }
    }
    Ok(patches)
}

/// A rectangle of a plane with room round some points, along a candidate edge.
fn round(
    points: impl Iterator<Item = DVec3>,
    plane: Plane,
    ([from, to], view): ([DVec3; 2], usize),
    tidy: &Tidy,
) -> Option<Patch> {
    let along = (to - from).normalize();
    let across = plane.normal().cross(along);
    let area = Extent::of(points.map(|point| DVec2::new((point - from).dot(along), (point - from).dot(across))));
    let corners = area.grown(0.3 * area.size().min_element() + 0.01 * tidy.size).corners();
    Patch::flat(corners.map(|at| from + along * at.x + across * at.y).to_vec(), (view, from.midpoint(to)))
}
