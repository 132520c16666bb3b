//! Guesses at what no view shows, when hidden lines are left out: a circle is a hole that goes through, a pocket has a floor
//! as thick as the walls, and what is alike on both sides of an axis may be round.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::blocks::Blocks;
use super::ink::Ink;
use super::outline::Outline;
use super::patch::Patch;
use super::seams::Seam;
use super::shadow::Shadow;
use super::tidy::Tidy;
use crate::drawing::LineKind;
use crate::drawing::sheet::page::Shape;
use crate::geometry::{Cylinder, DVec2};

/// What it costs to fill all that is behind a circle, beside leaving the circle unexplained.
const BLIND: f64 = 0.4;
/// Parallel lines are the sides of a wall if they are so many times as long as they are apart.
const SLIMNESS: f64 = 4.0;

/// A seam with no edges for each block behind a visible circle that has no other within, and material round it.
pub(super) fn holes(blocks: &Blocks, shadows: &[Shadow], tidy: &Tidy) -> Vec<Seam> {
    let mut seams = Vec::new();
    let views = tidy.inks.iter().zip(shadows);
    for (ink, shadow) in views.filter(|(ink, _)| tidy.leaves_depths_open() && ink.conventions.cuts.is_empty()) {
        let circles = ink.strokes.iter().filter_map(|stroke| match (&stroke.shape, stroke.kind) {
            (&Shape::Arc { centre, radius, sweep: 3.0.., .. }, LineKind::Visible) => Some((centre, radius)),
            _ => None,
        });
        let is_bare = |&(centre, radius): &(DVec2, f64)| {
            let beside = [1.0, 3.0, 5.0].map(|angle| centre + DVec2::from_angle(angle) * (radius + 0.01 * tidy.size));
            !ink.has(centre, 0.95 * radius, |it| it.kind == LineKind::Visible)
                && beside.iter().any(|&point| shadow.holds(ink.frame.point_at(point, 0.0)))
        };
        for (centre, radius) in circles.filter(is_bare).unique_by(|it| it.0.to_array().map(f64::to_bits)) {
            let ends =
                tidy.depths(ink).map(|depth| ink.frame.point_at(centre + DVec2::new(0.13, 0.21) * radius, depth));
            let mut entries = Vec::new();
            blocks.complex.for_each_along(ends, |share, cell| entries.push((share, blocks.of_cells[cell as usize])));
            entries.push((1.0, 0));
            let parts = entries.array_windows().map(|[own, next]| (own.1, next.0 - own.0)).filter(|part| part.0 != 0);
            let price = BLIND * TAU * radius / tidy.size / parts.clone().map(|part| part.1).sum::<f64>().max(1e-9);
            seams.extend(parts.map(|(block, length)| Seam::without_edges(&[block], &[0.0, price * length])));
        }
    }
    seams
}

/// The cylinders whose circles a view has left out: within its circles, between two lines that another view has at equal
/// distances from their centre.
pub(super) fn shafts(outlines: &[Outline], tidy: &Tidy) -> Vec<Patch> {
    let mut patches: Vec<Patch> = Vec::new();
    let bare = outlines.iter().filter(|outline| !outline.ink.conventions.has_every_edge());
    for (outline, (view, other)) in bare.cartesian_product(outlines.iter().enumerate()) {
        let frame = outline.ink.frame;
        let Some(deep) = other.ink.coordinate_along(frame.toward) else { continue };
        let lines = other.lines.iter().filter(|[from, to]| (to - from)[1 - deep].abs() <= tidy.grain);
        for (hub, &ends) in outline.hubs.iter().cartesian_product(lines) {
            let (origin, middle) = (frame.point_at(hub.centre, 0.0), ends[0].midpoint(ends[1]));
            let aside = (middle - other.ink.frame.image(origin))[1 - deep];
            let (radius, mirrored) = (aside.abs(), middle - DVec2::AXES[1 - deep] * 2.0 * aside);
            let is_within = (4.0 * tidy.slack..hub.radii[hub.radii.len() - 1]).contains(&radius);
            let is_new = hub.radii.iter().all(|known| (known - radius).abs() > tidy.reach());
            if is_within && is_new && other.ink.has(mirrored, tidy.reach(), |_| true) {
                let [a, b] = ends.map(|end| other.ink.frame.point_at(end, 0.0).dot(frame.toward));
                let row = |depth: f64| {
                    let angles = hub.angles_over([0.0, TAU], 0).into_iter();
                    angles.map(|angle| frame.point_at(hub.centre + DVec2::from_angle(angle) * radius, depth)).collect()
                };
                let (rows, source) =
                    ([a.min(b) - tidy.slack, a.max(b) + tidy.slack].map(row), other.ink.frame.point_at(middle, 0.0));
                let patch =
                    Patch::between(Cylinder { origin, axis: frame.toward.abs(), radius }.into(), &rows, (view, source));
                patches.extend(patches.iter().all(|known| !known.holds(&patch, tidy.reach())).then_some(patch));
            }
        }
    }
    patches
}

/// For each view, the plane at which its pockets may end: a wall's thickness from the far side, or else halfway.
pub(super) fn floors(tidy: &Tidy) -> Vec<Patch> {
    let floor = |(view, ink): (usize, &Ink)| {
        let [far, near] = tidy.depths(ink);
        let depth = far + wall(ink, tidy).unwrap_or(f64::MAX).min((near - far) / 2.0);
        let is_new = tidy.levels_along(ink.frame.toward).all(|level| (level - depth).abs() > 0.1 * (depth - far));
        let corners = ink.extent().grown(tidy.slack).corners().map(|corner| ink.frame.point_at(corner, depth));
        Patch::flat(corners.to_vec(), (view, corners[0])).filter(|_| is_new)
    };
    tidy.inks.iter().enumerate().filter(|(_, ink)| ink.conventions.cuts.is_empty()).filter_map(floor).collect()
}

/// The usual distance from the outline of a view to a line that runs along it.
fn wall(ink: &Ink, tidy: &Tidy) -> Option<f64> {
    let area = ink.extent();
    let inside = |(axis, side): (usize, DVec2)| {
        let lines = ink.pieces().map(|(shape, _)| shape.extent()).filter(|line| line.size()[axis] <= tidy.slack);
        let gaps = lines.map(|line| ((line.min - side)[axis].abs(), line.diagonal()));
        let walls = gaps.filter(|&(gap, length)| gap > 4.0 * tidy.slack && length >= SLIMNESS * gap);
        walls.map(|wall| wall.0).reduce(f64::min)
    };
    let gaps =
        (0..2).cartesian_product([area.min, area.max]).filter_map(inside).sorted_by(f64::total_cmp).collect_vec();
    gaps.get(gaps.len() / 2).copied().filter(|_| gaps.len() > 1)
}
