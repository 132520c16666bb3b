//! Faces cut into triangles.

use super::faces::Faces;
use super::{FaceId, Solid, VertexId};
use crate::geometry::{DVec2, DVec3, Tolerance, flattener};
use crate::planar::triangulate;

impl Solid {
    /// Triangles that cover a face: wound outward, none of zero area, and with every corner of the face, so that they
    /// are watertight with those of its neighbours.
    pub fn face_triangles(&self, face: FaceId) -> Vec<[VertexId; 3]> {
        triangles(&self.points, &self.faces, face, self.face_plane(face).normal(), self.tolerance)
    }

    /// A point well inside a face: the middle of its largest triangle.
    pub(super) fn point_inside(&self, face: FaceId) -> Option<DVec3> {
        let size = |[a, b, c]: &[DVec3; 3]| (b - a).cross(c - a).length_squared();
        let triangles = self.face_triangles(face).into_iter().map(|corners| corners.map(|corner| self.point(corner)));
        triangles.max_by(|a, b| size(a).total_cmp(&size(b))).map(|[a, b, c]| (a + b + c) / 3.0)
    }
}

pub(super) fn triangles(
    points: &[DVec3],
    faces: &Faces,
    face: FaceId,
    normal: DVec3,
    tolerance: Tolerance,
) -> Vec<[VertexId; 3]> {
    let corners = faces.corners_of(face);
    if let [a, b, c] = *corners {
        return vec![[a, b, c]];
    }
    let flat: Vec<DVec2> = faces.points_of(face, points).map(flattener(normal)).collect();
    let loop_lengths: Vec<usize> = faces.loops_of(face).map(<[_]>::len).collect();
    let cut = triangulate(&flat, &loop_lengths, tolerance).into_iter().map(|triangle| triangle.map(|at| corners[at]));
    // Loops that touch name a vertex twice, and a triangle between the two namings is no triangle.
    cut.filter(|&[a, b, c]| a != b && b != c && c != a).collect()
}
