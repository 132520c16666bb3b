//! The places where true edges and faces do not fit, though their facets might.

use itertools::Itertools;

use super::net::length_of;
use crate::geometry::lists::sides;
use crate::geometry::numeric::steps;
use crate::geometry::{Bounds, DVec3, Partition, Surface, area_of, flattener};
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
    let faces = || boundary.faces.iter().filter_map(|face| Some((face, face.surface.as_ref()?)));
    // How far each edge is from its surfaces.
    let mut gaps = vec![0.0_f64; points.len()];
    for (surface, edge) in faces().flat_map(|(face, surface)| face.edges().map(move |edge| (surface, edge))) {
        gaps[edge] = points[edge]
            .iter()
            .step_by(points[edge].len().div_ceil(9))
            .map(|&at| surface.distance(at))
            .fold(gaps[edge], f64::max);
    }
    let astray =
        points.iter().zip(&gaps).filter(|(points, gap)| **gap > (fit.stray / 3.0).min(length_of(points) / 3.0));
    faults.extend(astray.map(|(points, _)| points.clone()));
    for (face, facing) in faces().filter_map(|(face, surface)| Some((face, facing(face, surface, &points)?))) {
        let walk = |&(edge, is_forward): &(usize, bool)| match is_forward {
            true => points[edge].clone(),
            false => points[edge].iter().rev().copied().collect(),
        };
        let loops = face.loops.iter().map(|uses| uses.iter().map(walk).collect_vec()).collect_vec();
        let area: DVec3 = loops.iter().map(|walks| area_of(walks.iter().flatten().copied())).sum();
        let width = 2.0 * area.length() / loops.iter().flatten().map(|walk| length_of(walk)).sum::<f64>();
        // A face that is narrower than its edges are sure has no inside that other programs could find.
        if face.edges().any(|edge| gaps[edge] > width / 2.0) {
            faults.push(loops.iter().flatten().flatten().copied().collect());
        }
        faults.extend(crossings(&loops, facing).into_iter().map(|point| vec![point]));
    }
    faults
}

/// Some points of each small shell, and of each small face if building the facets has made more faces than were given.
pub(super) fn splinters(built: &Boundary, given: usize, fit: Fit) -> Vec<Vec<DVec3>> {
    let mut shells = Partition::new(built.faces.len() + built.edges.len());
    for (number, face) in built.faces.iter().enumerate().filter(|_| built.faces.len() <= given) {
        face.edges().for_each(|edge| _ = shells.join(number, built.faces.len() + edge));
    }
    let groups = (0..built.faces.len()).into_group_map_by(|&face| shells.find(face)).into_values().sorted();
    let points = groups.map(|faces| faces.into_iter().flat_map(|face| points_of(built, face)).collect_vec());
    let is_small = |points: &Vec<DVec3>| Bounds::of(points.iter().copied()).size().length() <= 4.0 * fit.stray;
    points.filter(|points| !points.is_empty() && is_small(points)).collect()
}

/// The ends and the middles of a face's edges.
pub(super) fn points_of(boundary: &Boundary, face: usize) -> Vec<DVec3> {
    let edges = boundary.faces[face].edges().map(|edge| &boundary.edges[edge]);
    edges.flat_map(|edge| steps(edge.span, 2).map(|at| edge.curve.point(at))).collect()
}

/// A direction from which all of a face is seen, if it is flat enough.
fn facing(face: &BoundaryFace, surface: &Surface, points: &[Vec<DVec3>]) -> Option<DVec3> {
    let normal = |point: DVec3| surface.normal(surface.parameters(point, None));
    let mut normals = face.edges().flat_map(|edge| points[edge].iter().step_by(PARTS / 4)).map(|&point| normal(point));
    normals.next().filter(|first| normals.all(|other| other.dot(*first) > 0.7))
}

/// Where some loops of edges cross, as they are seen from a direction.
fn crossings(loops: &[Vec<Vec<DVec3>>], facing: DVec3) -> Vec<DVec3> {
    // Each chord, and whether it is by a cusp.
    let mut chords = Vec::new();
    for walks in loops {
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
