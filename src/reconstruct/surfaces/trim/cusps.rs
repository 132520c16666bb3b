//! Corners at which two edges of a face leave in one direction.
//!
//! Surfaces that are tangent as far as the drawing can tell may cross a little way from there. The face would then have
//! a twisted tip. So the tip is cut off as far as it has no width.

use itertools::Itertools;

use crate::geometry::DVec3;
use crate::reconstruct::surfaces::seat::{Fit, tangent_plane};
use crate::solid::{Boundary, BoundaryEdge, EdgeUse};

/// Edges may cross soon after a corner if the cosine between them is above this.
const ALIKE: f64 = 0.3;
/// Edges that meet within this share of the tolerance are as exact as numbers can be, and stay as they are.
const EXACT: f64 = 1e-10;

pub(super) fn untwist(boundary: &mut Boundary, fit: Fit) {
    let mut moves = Vec::new();
    for face in &boundary.faces {
        let Some(surface) = &face.surface else { continue };
        let rings = face.loops.iter().filter(|uses| uses.len() > 1);
        for (&(before, is_forward), &after) in rings.flat_map(|uses| uses.iter().circular_tuple_windows()) {
            let corner = boundary.edges[before].ends[usize::from(is_forward)];
            let normal =
                tangent_plane(surface, boundary.points[corner]).normal() * if face.is_reversed { -1.0 } else { 1.0 };
            moves.extend(
                beyond_twist(boundary, [(before, !is_forward), after], normal, fit).map(|point| (corner, point)),
            );
        }
    }
    // Where two tips touch, they stay together.
    let tips = moves.iter().map(|(corner, _)| *corner).counts();
    let ends = boundary.edges.iter().flat_map(|edge| edge.ends).unique().collect_vec();
    let is_near = |one: usize, other: usize| {
        one != other && boundary.points[one].distance(boundary.points[other]) <= fit.tolerance
    };
    moves.retain(|&(corner, _)| tips[&corner] == 1 && !ends.iter().any(|&other| is_near(corner, other)));
    for &(corner, point) in &moves {
        boundary.points[corner] = point;
    }
    for edge in boundary.edges.iter_mut().filter(|edge| moves.iter().any(|(corner, _)| edge.ends.contains(corner))) {
        edge.span = [0, 1].map(|end| edge.curve.parameter(boundary.points[edge.ends[end]], Some(edge.span[end])));
    }
}

/// The point from which two edges that leave a corner have the face between them, unless that is the corner. The face is
/// to the left of the second.
fn beyond_twist(boundary: &Boundary, uses: [EdgeUse; 2], normal: DVec3, fit: Fit) -> Option<DVec3> {
    let [left, right] = uses.map(|(edge, is_forward)| {
        let BoundaryEdge { curve, span, .. } = &boundary.edges[edge];
        let [from, to] = if is_forward { *span } else { [span[1], span[0]] };
        let velocity = curve.at(from)[1] * (to - from);
        (curve, from, to, velocity)
    });
    let along = right.3.try_normalize().filter(|along| along.dot(left.3.normalize_or_zero()) > ALIKE)?;
    if left.0.point(left.1).distance(right.0.point(right.1)) <= EXACT * fit.tolerance {
        return None;
    }
    let longest = fit.furthest.min(left.3.length().min(right.3.length())) / 3.0;
    let distances = std::iter::successors(Some(longest), |distance| Some(distance / 1.3));
    let abreast = distances.take_while(|&distance| distance > fit.tolerance / 50.0).map(|distance| {
        let point = right.0.point(right.1 + (right.2 - right.1) * distance / right.3.length());
        [point, left.0.point(left.0.parameter(point, Some(left.1)))]
    });
    let abreast = abreast.collect_vec();
    let twist =
        abreast.iter().position(|[right, left]| (left - right).dot(normal.cross(along)) < 1e-4 * fit.tolerance)?;
    Some(abreast[twist.checked_sub(1)?]).map(|[right, left]| right.midpoint(left))
}
