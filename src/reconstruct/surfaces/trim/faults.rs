//! The places where true edges and faces do not fit, though their facets might.

use itertools::Itertools;

use crate::geometry::lists::sides;
use crate::geometry::numeric::steps;
use crate::geometry::{DVec3, Surface, flattener};
use crate::planar::crossing_sides;
use crate::reconstruct::surfaces::seat::Fit;
use crate::solid::{Boundary, BoundaryEdge, BoundaryFace};

/// An edge is looked at in so many parts.
const PARTS: usize = 16;
/// The chords of edges that leave a corner more nearly together than this cosine may cross where the edges do not.
const CUSP: f64 = 0.97;

/// Some points of each such place.
pub(super) fn faults(boundary: &Boundary, fit: Fit) -> Vec<Vec<DVec3>> {
    let points = |edge: &BoundaryEdge| {
        steps(edge.span, if edge.is_straight() { 1 } else { PARTS }).map(|at| edge.curve.point(at)).collect_vec()
    };
    let (points, mut faults) = (boundary.edges.iter().map(points).collect_vec(), Vec::new());
    for (face, surface) in boundary.faces.iter().filter_map(|face| Some((face, face.surface.as_ref()?))) {
        let is_astray = |points: &&Vec<DVec3>| {
            let length: f64 = points.array_windows().map(|[from, to]| from.distance(*to)).sum();
            points
                .iter()
                .step_by(points.len().div_ceil(9))
                .any(|&point| surface.distance(point) > fit.stray.min(length / 10.0))
        };
        faults.extend(face.edges().map(|edge| &points[edge]).filter(is_astray).cloned());
        faults.extend(crossings(face, surface, &points).into_iter().map(|point| vec![point]));
    }
    faults
}

/// Where the edges of a face cross, if it is flat enough to be seen whole from one side.
fn crossings(face: &BoundaryFace, surface: &Surface, points: &[Vec<DVec3>]) -> Vec<DVec3> {
    let normal = |point: DVec3| surface.normal(surface.parameters(point, None));
    let mut normals = face.edges().flat_map(|edge| points[edge].iter().step_by(PARTS / 4)).map(|&point| normal(point));
    let Some(facing) = normals.next().filter(|first| normals.all(|other| other.dot(*first) > 0.7)) else {
        return Vec::new();
    };
    // Each chord, with its edge and the edges that have a cusp with that.
    let mut chords = Vec::new();
    for uses in &face.loops {
        let walk = |&(edge, is_forward): &(usize, bool)| match is_forward {
            true => points[edge].clone(),
            false => points[edge].iter().rev().copied().collect(),
        };
        let walks = uses.iter().map(walk).collect_vec();
        let is_cusp = |at: usize| {
            let (before, after) = (&walks[(at + walks.len() - 1) % walks.len()], &walks[at % walks.len()]);
            let back = before[before.len() - 2] - before[before.len() - 1];
            back.normalize_or_zero().dot((after[1] - after[0]).normalize_or_zero()) > CUSP
        };
        let ring = walks.iter().enumerate().flat_map(|(at, walk)| {
            let is_by_cusp = [is_cusp(at), is_cusp(at + 1)];
            let last = walk.len() - 1;
            (0..last).map(move |step| (walk[step], is_by_cusp[0] && step < 4 || is_by_cusp[1] && step + 4 >= last))
        });
        chords.extend(sides(&ring.collect_vec()).map(|[from, to]| ([from.0, to.0], from.1)));
    }
    let flat = chords.iter().map(|(ends, _)| ends.map(flattener(facing))).collect_vec();
    let is_through = |[a, b]: [usize; 2]| {
        let [from, to] = flat[b].map(|end| (flat[a][1] - flat[a][0]).perp_dot(end - flat[a][0]));
        from * to < -1e-12 * flat[a][0].distance_squared(flat[a][1]) * flat[b][0].distance_squared(flat[b][1])
    };
    let pairs = crossing_sides(&flat).into_iter().filter(|&[a, b]| !(chords[a].1 && chords[b].1));
    pairs.filter(|&[a, b]| is_through([a, b]) && is_through([b, a])).map(|[at, _]| chords[at].0[0]).collect()
}
