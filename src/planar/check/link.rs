//! Pairs the sides of the faces into edges, and links their halves.

use super::{Fault, FaultKind, Stop};
use crate::geometry::Progress;
use crate::geometry::lists::{Lists, sides};
use crate::planar::dcel::HalfEdge;
use crate::planar::{Dcel, FaceId, HalfEdgeId, PlanarMesh, VertexId};

impl PlanarMesh {
    /// The half-edges of the faces as they are listed, wherever the points lie.
    pub(crate) fn linked(&self, progress: &Progress) -> Result<Dcel, Stop> {
        // Sides are numbered by the corner that they leave. Each entry is first the side's mate, then its half-edge.
        let mut halves = self.mates(progress)?;
        let mut count = 0;
        for side in 0..halves.len() {
            let mate = halves[side] as usize;
            halves[side] = if mate > side { count } else { halves[mate] ^ 1 };
            count += 2 * u32::from(mate > side);
        }

        let unset = HalfEdgeId(u32::MAX);
        let unlinked = HalfEdge { origin: VertexId(0), face: FaceId(0), next: unset, previous: unset };
        let mut half_edges = vec![unlinked; halves.len()];
        let mut leaving = vec![unset; self.points.len()];
        let mut firsts = Vec::with_capacity(self.faces.len());
        for (number, corners) in self.faces.iter().enumerate() {
            progress.pace(number)?;
            let (face, ring) = (FaceId::new(number), &halves[self.faces.range(number)]);
            firsts.push(HalfEdgeId(ring[0]));
            let mut previous = HalfEdgeId(ring[ring.len() - 1]);
            for (&corner, pair) in corners.iter().zip(sides(ring)) {
                let ([half_edge, next], origin) = (pair.map(HalfEdgeId), VertexId(corner));
                half_edges[half_edge.index()] = HalfEdge { origin, face, next, previous };
                leaving[origin.index()] = leaving[origin.index()].min(half_edge);
                previous = half_edge;
            }
        }
        Ok(Dcel { half_edges, leaving, firsts })
    }

    /// For each side, the one that walks its edge the other way.
    fn mates(&self, progress: &Progress) -> Result<Vec<u32>, Stop> {
        let origins = &self.faces.items;
        let mut ends = Vec::with_capacity(origins.len());
        self.faces.iter().for_each(|corners| ends.extend(sides(corners).map(|[_, to]| to)));
        let lower_ends = origins.iter().zip(&ends).map(|(&from, &to)| from.min(to) as usize);
        let mut by_lower = Lists::grouped(self.points.len(), lower_ends);
        let upper = |side: u32| origins[side as usize].max(ends[side as usize]);

        let mut mates = vec![0; origins.len()];
        let mut worst: Option<(bool, Vec<u32>)> = None;
        for lower in 0..self.points.len() {
            progress.pace(lower)?;
            by_lower[lower].sort_unstable_by_key(|&side| u64::from(upper(side)) << 32 | u64::from(side));
            for uses in by_lower[lower].chunk_by(|&a, &b| upper(a) == upper(b)) {
                let goes_both_ways = uses.iter().any(|&side| origins[side as usize] != origins[uses[0] as usize]);
                if let (&[a, b], true) = (uses, goes_both_ways) {
                    (mates[a as usize], mates[b as usize]) = (b, a);
                } else if worst.as_ref().is_none_or(|worst| (goes_both_ways, uses[0]) < (worst.0, worst.1[0])) {
                    worst = Some((goes_both_ways, uses.to_vec()));
                }
            }
        }
        let Some((goes_both_ways, uses)) = worst else { return Ok(mates) };
        let kind = if goes_both_ways { FaultKind::OverusedEdge } else { FaultKind::OneWayEdge };
        let edge = [origins, &ends].map(|vertices| VertexId(vertices[uses[0] as usize]));
        let middle = self.place(edge[0]).midpoint(self.place(edge[1]));
        Err(Fault { faces: self.faces_of(&uses), ..Fault::along(kind, &[edge], middle) }.into())
    }

    /// The face of each of some sides, which are in rising order.
    fn faces_of(&self, sides: &[u32]) -> Vec<FaceId> {
        let mut face = 0;
        let face_of = |&side: &u32| {
            while self.faces.range(face).end <= side as usize {
                face += 1;
            }
            FaceId::new(face)
        };
        sides.iter().map(face_of).collect()
    }
}
