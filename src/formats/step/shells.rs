//! The connected surfaces of a solid, and which lies within which.

use std::f64::consts::PI;

use itertools::Itertools;

use crate::geometry::{Bounds, DVec3, Partition, Progress, UntilCancelled};
use crate::solid::{FaceId, Solid, Traced};

/// A connected surface.
pub(super) struct Shell {
    pub(super) faces: Vec<usize>,
    /// One of its facets.
    pub(super) facet: FaceId,
    /// Negative for a cavity.
    pub(super) volume: f64,
    triangles: Vec<[DVec3; 3]>,
    bounds: Bounds,
}

impl Shell {
    pub(super) fn all_of(solid: &Solid, traced: &Traced, progress: &Progress) -> Vec<Self> {
        let faces = &traced.boundary.faces;
        let (mut joined, mut users) = (Partition::new(faces.len()), vec![None; traced.boundary.edges.len()]);
        for (number, face) in faces.iter().enumerate() {
            face.edges().for_each(|edge| _ = joined.join(*users[edge].get_or_insert(number), number));
        }
        let keyed = (0..faces.len()).map(|face| (joined.find(face), face)).sorted().collect_vec();
        let shell = |members: &[(usize, usize)]| {
            let faces = members.iter().map(|&(_, face)| face).collect_vec();
            let facets = faces.iter().flat_map(|&face| &traced.facets[face]);
            let triangles = facets.until_cancelled(progress).flat_map(|&facet| solid.face_triangles(facet));
            Self::new(
                triangles.map(|corners| corners.map(|corner| solid.point(corner))).collect(),
                traced.facets[faces[0]][0],
                faces,
            )
        };
        keyed.chunk_by(|a, b| a.0 == b.0).map(shell).collect()
    }

    fn new(triangles: Vec<[DVec3; 3]>, facet: FaceId, faces: Vec<usize>) -> Self {
        let bounds = Bounds::of(triangles.as_flattened().iter().copied());
        let cones = triangles.iter().map(|corners| corners.map(|corner| corner - bounds.centre()));
        Self { volume: cones.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum(), faces, facet, triangles, bounds }
    }

    /// Whether this closed shell goes round another, by the solid angle that it fills as seen from there.
    pub(super) fn encloses(&self, other: &Self) -> bool {
        let Some([a, b, c]) = other.triangles.first().filter(|_| self.bounds.meets(other.bounds, 0.0)) else {
            return false;
        };
        let eye = (a + b + c) / 3.0;
        let half_angles = self.triangles.iter().map(|corners| {
            let [a, b, c] = corners.map(|corner| (corner - eye).normalize_or_zero());
            a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
        });
        half_angles.sum::<f64>() > PI
    }
}
