//! The bounded regions into which segments that do not cross divide the plane.

use super::dcel::HalfEdge;
use super::{Dcel, FaceId, HalfEdgeId, Outline, VertexId};
use crate::geometry::{DVec2, Partition};

impl Dcel {
    /// Links segments into walks that turn by the least internal angle at each vertex. Segment `k` gives the
    /// half-edges `2k`, from its first end, and `2k + 1`. Every point must be the end of some segment.
    fn from_segments(points: &[DVec2], segments: &[[u32; 2]]) -> Self {
        let origins = segments.as_flattened();
        let mut fans: Vec<(u32, f64, u32)> = (0..origins.len())
            .map(|half| {
                let direction = points[origins[half ^ 1] as usize] - points[origins[half] as usize];
                (origins[half], pseudo_angle(direction), half as u32)
            })
            .collect();
        fans.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));

        let (no_face, unset) = (FaceId(u32::MAX), HalfEdgeId(0));
        let unlinked = |&origin| HalfEdge { origin: VertexId(origin), face: no_face, next: unset, previous: unset };
        let mut half_edges: Vec<HalfEdge> = origins.iter().map(unlinked).collect();
        let mut leaving = vec![unset; points.len()];
        for fan in fans.chunk_by(|a, b| a.0 == b.0) {
            let mut clockwise = HalfEdgeId(fan[fan.len() - 1].2);
            leaving[fan[0].0 as usize] = clockwise;
            for &(origin, _, half) in fan {
                let half = HalfEdgeId(half);
                half_edges[half.twin().index()].next = clockwise;
                half_edges[clockwise.index()].previous = half.twin();
                leaving[origin as usize] = leaving[origin as usize].min(half);
                clockwise = half;
            }
        }

        let mut firsts = Vec::new();
        for first in 0..half_edges.len() {
            let (mut half, face) = (first, FaceId::new(firsts.len()));
            if half_edges[first].face == no_face {
                firsts.push(HalfEdgeId::new(first));
            }
            while half_edges[half].face == no_face {
                half_edges[half].face = face;
                half = half_edges[half].next.index();
            }
        }
        Self { half_edges, leaving, firsts }
    }
}

/// Grows with the angle from +x, from 0 to 4, without trigonometry.
fn pseudo_angle(direction: DVec2) -> f64 {
    let across = direction.x / direction.abs().element_sum();
    if direction.y >= 0.0 { 1.0 - across } else { 3.0 + across }
}

/// A connected area that no segment divides.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    /// The outer walk, anticlockwise, then the walks round what lies inside. A segment that has the region on both
    /// sides is walked twice.
    pub(crate) walks: Vec<Vec<HalfEdgeId>>,
}

/// The bounded regions between segments that meet only at their ends; half-edges as in [`Dcel::from_segments`].
pub(crate) fn regions(points: &[DVec2], segments: &[[u32; 2]]) -> Vec<Region> {
    let dcel = Dcel::from_segments(points, segments);
    let point = |half: HalfEdgeId| points[dcel.origin(half).index()];
    let sides = |face| dcel.round_face(face).map(|half| [point(half), point(half.twin())]);
    let areas: Vec<f64> = dcel
        .faces()
        .map(|face| {
            let start = point(dcel.firsts[face.index()]);
            sides(face).map(|[a, b]| (a - start).perp_dot(b - start)).sum()
        })
        .collect();

    // Each connected part has one walk round its outside: the one of least signed area.
    let mut parts = Partition::new(points.len());
    for &[a, b] in segments {
        parts.join(a as usize, b as usize);
    }
    let (parts, part_count) = parts.numbered();
    let part_of = |face: FaceId| parts[dcel.origin(dcel.firsts[face.index()]).index()] as usize;
    let mut outsides: Vec<Option<FaceId>> = vec![None; part_count];
    for face in dcel.faces() {
        let outside = &mut outsides[part_of(face)];
        if outside.is_none_or(|other| areas[face.index()] < areas[other.index()]) {
            *outside = Some(face);
        }
    }

    let insides: Vec<FaceId> = dcel.faces().filter(|&face| outsides[part_of(face)] != Some(face)).collect();
    let walk = |face| dcel.round_face(face).collect();
    let mut regions: Vec<Region> = insides.iter().map(|&face| Region { walks: vec![walk(face)] }).collect();
    if part_count > 1 {
        let mut containers: Vec<(usize, Outline)> =
            insides.iter().map(|&face| Outline::new(sides(face).collect())).enumerate().collect();
        containers.sort_by(|a, b| areas[insides[a.0].index()].total_cmp(&areas[insides[b.0].index()]));
        for outside in outsides.into_iter().flatten() {
            let sample = point(dcel.firsts[outside.index()]);
            let larger =
                containers.partition_point(|(region, _)| areas[insides[*region].index()] <= -areas[outside.index()]);
            let container = containers[larger..]
                .iter()
                .find(|(region, outline)| part_of(insides[*region]) != part_of(outside) && outline.encloses(sample));
            if let Some(&(region, _)) = container {
                regions[region].walks.push(walk(outside));
            }
        }
    }
    regions
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add_square(points: &mut Vec<DVec2>, segments: &mut Vec<[u32; 2]>, half_side: f64) {
        let first = points.len() as u32;
        points.extend([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|p| DVec2::from(p) * half_side));
        segments.extend((0..4).map(|k| [first + k, first + (k + 1) % 4]));
    }

    fn walk_lengths(points: &[DVec2], segments: &[[u32; 2]]) -> Vec<Vec<usize>> {
        regions(points, segments).iter().map(|region| region.walks.iter().map(Vec::len).collect()).collect()
    }

    #[test]
    fn each_nested_loop_is_a_hole_in_the_next_larger() {
        let (mut points, mut segments) = (Vec::new(), Vec::new());
        for half_side in [3.0, 1.0, 2.0] {
            add_square(&mut points, &mut segments, half_side);
        }
        assert_eq!(walk_lengths(&points, &segments), [vec![4, 4], vec![4], vec![4, 4]]);
    }

    #[test]
    fn a_diagonal_divides_and_a_loose_end_is_walked_twice() {
        let (mut points, mut segments) = (Vec::new(), Vec::new());
        add_square(&mut points, &mut segments, 4.0);
        points.push(DVec2::new(2.0, -2.0));
        segments.extend([[0, 2], [1, 4]]);
        assert_eq!(walk_lengths(&points, &segments), [vec![5], vec![3]]);
    }
}
