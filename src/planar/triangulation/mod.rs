//! Cutting a polygon with holes into triangles that use every one of its corners.

mod delaunay;
mod ears;

use crate::geometry::{DVec2, Tolerance};

/// Anticlockwise triangles, as positions in `points`, that cover a polygon.
///
/// `points` holds the loops end to end: the outline, anticlockwise, then the holes, clockwise. Loops may touch at
/// corners. Each side of a loop is a side of a triangle, even if the loops cross and no true cover exists.
pub(crate) fn triangulate(points: &[DVec2], loop_lengths: &[usize], tolerance: Tolerance) -> Vec<[usize; 3]> {
    if loop_lengths.len() == 1 && is_convex(points, tolerance) {
        return (2..points.len()).map(|last| [0, last - 1, last]).collect();
    }
    let successors = successors(loop_lengths);
    delaunay::triangulate(points, &successors).unwrap_or_else(|| ears::triangulate(points, successors, loop_lengths))
}

/// Whether the loops, given as for [`triangulate`], bound a region: they do not cross, and holes lie in the outline.
pub(crate) fn bounds_a_region(points: &[DVec2], loop_lengths: &[usize], tolerance: Tolerance) -> bool {
    loop_lengths.len() == 1 && is_convex(points, tolerance)
        || delaunay::triangulate(points, &successors(loop_lengths)).is_some()
}

/// Whether every corner turns left by more than the tolerance, once round.
fn is_convex(ring: &[DVec2], tolerance: Tolerance) -> bool {
    (0..ring.len()).all(|at| {
        let [a, b, c] = [at, at + 1, at + 2].map(|at| ring[at % ring.len()]);
        let is_in_fan = at == 0 || at + 1 == ring.len() || (a - ring[0]).perp_dot(b - ring[0]) > 0.0;
        is_in_fan && (b - a).perp_dot(c - b) > tolerance.distance() * a.distance(c)
    })
}

/// The position of the corner after each corner.
fn successors(loop_lengths: &[usize]) -> Vec<usize> {
    let mut successors = Vec::new();
    for &length in loop_lengths.iter().filter(|&&length| length > 0) {
        let start = successors.len();
        successors.extend((start + 1..start + length).chain([start]));
    }
    successors
}
