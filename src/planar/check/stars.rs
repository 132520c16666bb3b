//! The edges at each vertex, in the order in which they lie round it.

use std::cmp::Ordering;

use super::exact::{Point, precedes, side};
use super::{Fault, FaultKind, Stop};
use crate::geometry::Progress;
use crate::geometry::lists::{Lists, sides};
use crate::planar::{Dcel, HalfEdgeId, PlanarMesh, VertexId};

/// For each vertex, the half-edges that leave it, anticlockwise from just past straight down. So those that lead
/// to later points come first, from the lowest up, and then those to earlier points, from the highest down.
pub(super) struct Stars(Lists<Ray>);

#[derive(Clone, Copy)]
pub(super) struct Ray {
    pub(super) half_edge: HalfEdgeId,
    pub(super) to: VertexId,
}

impl Stars {
    /// No two vertices may be at one point. Fails if two edges leave a vertex in one direction.
    pub(super) fn new(mesh: &PlanarMesh, dcel: &Dcel, progress: &Progress) -> Result<Self, Stop> {
        let origins = dcel.half_edges().map(|half_edge| dcel.origin(half_edge).index());
        let leaving = Lists::grouped(mesh.points.len(), origins);
        let mut stars = Lists::with_capacity(leaving.len(), leaving.items.len());
        let mut star: Vec<(Point, bool, Ray)> = Vec::new();
        for (vertex, (half_edges, &centre)) in leaving.iter().zip(&mesh.points).enumerate() {
            progress.pace(vertex)?;
            star.clear();
            star.extend(half_edges.iter().map(|&number| {
                let ray = Ray { half_edge: HalfEdgeId(number), to: dcel.destination(HalfEdgeId(number)) };
                let end = mesh.points[ray.to.index()];
                (end, precedes(end, centre), ray)
            }));
            let by_angle =
                |a: &(Point, bool, Ray), b: &(Point, bool, Ray)| a.1.cmp(&b.1).then_with(|| side(centre, b.0, a.0));
            star.sort_unstable_by(by_angle);
            if let Some(pair) = star.windows(2).find(|pair| by_angle(&pair[0], &pair[1]) == Ordering::Equal) {
                let nearer = pair[usize::from(precedes(pair[0].0, pair[1].0) == pair[0].1)].2.to;
                let edges = [0, 1].map(|which| [VertexId::new(vertex), pair[which].2.to]);
                return Err(Fault::along(FaultKind::OverlappingEdges, &edges, mesh.place(nearer)).into());
            }
            stars.push(star.iter().map(|&(_, _, ray)| ray));
        }
        Ok(Self(stars))
    }

    #[inline]
    pub(super) fn at(&self, vertex: VertexId) -> &[Ray] {
        &self.0[vertex.index()]
    }

    /// Whether the faces lie to the right of their half-edges. Fails unless they all lie to the same side, so that
    /// each angle between neighbouring edges is a corner of one face.
    pub(super) fn is_reversed(&self, mesh: &PlanarMesh, dcel: &Dcel, progress: &Progress) -> Result<bool, Stop> {
        // Each angle gives the two half-edges that would follow each other round the face that fills it.
        let misfits = |is_reversed: bool| {
            let angles = self.0.iter().flat_map(sides).map(|[right, left]| [right.half_edge, left.half_edge]);
            let corners = angles.map(move |[a, b]| if is_reversed { [a.twin(), b] } else { [b.twin(), a] });
            corners.filter(|&[arriving, leaving]| dcel.next(arriving) != leaving)
        };
        let Some(forward) = misfits(false).next() else { return Ok(false) };
        progress.check()?;
        let Some(backward) = misfits(true).next() else { return Ok(true) };
        let count = |is_reversed| progress.check().map(|()| misfits(is_reversed).count());
        let corner = if count(true)? < count(false)? { backward } else { forward };
        let faces = corner.map(|half_edge| dcel.face(half_edge)).to_vec();
        Err(Fault { faces, ..Fault::at(FaultKind::FoldedFaces, mesh, dcel.origin(corner[1])) }.into())
    }
}
