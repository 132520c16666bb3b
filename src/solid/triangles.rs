//! Faces cut into triangles.

use super::faces::Faces;
use super::{FaceId, Solid, VertexId};
use crate::geometry::{Cancelled, DVec2, DVec3, Progress, Tolerance, flattener};
use crate::planar::triangulate;

impl Solid {
    /// Triangles that cover a face: wound outward, none of zero area, and with every corner of the face, so that they
    /// are watertight with those of its neighbours.
    ///
    /// ```
    /// use threeview::solid::Solid;
    ///
    /// let nut = Solid::prism(6, 10.0, 8.0)?;
    /// assert_eq!(nut.faces().flat_map(|face| nut.face_triangles(face)).count(), 20);
    /// # Ok::<(), threeview::solid::SolidError>(())
    /// ```
    pub fn face_triangles(&self, face: FaceId) -> Vec<[VertexId; 3]> {
        Progress::to_the_end(|progress| self.try_face_triangles(face, progress))
    }

    /// As [`Solid::face_triangles`], but a cancel need not wait for a face of very many corners.
    pub(crate) fn try_face_triangles(
        &self,
        face: FaceId,
        progress: &Progress,
    ) -> Result<Vec<[VertexId; 3]>, Cancelled> {
        triangles(&self.points, &self.faces, face, self.face_plane(face).normal(), self.tolerance, progress)
    }

    /// A point well inside a face: the middle of its largest triangle.
    pub(super) fn point_inside(&self, face: FaceId, progress: &Progress) -> Result<Option<DVec3>, Cancelled> {
        let size = |[a, b, c]: &[DVec3; 3]| (b - a).cross(c - a).length_squared();
        let triangles = self
            .try_face_triangles(face, progress)?
            .into_iter()
            .map(|corners| corners.map(|corner| self.point(corner)));
        Ok(triangles.max_by(|a, b| size(a).total_cmp(&size(b))).map(|[a, b, c]| (a + b + c) / 3.0))
    }
}

pub(super) fn triangles(
    points: &[DVec3],
    faces: &Faces,
    face: FaceId,
    normal: DVec3,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Vec<[VertexId; 3]>, Cancelled> {
    progress.check()?;
    let corners = faces.corners_of(face);
    if let [a, b, c] = *corners {
        return Ok(vec![[a, b, c]]);
    }
    let flat: Vec<DVec2> = faces.points_of(face, points).map(flattener(normal)).collect();
    let loop_lengths: Vec<usize> = faces.loops_of(face).map(<[_]>::len).collect();
    let cut = triangulate(&flat, &loop_lengths, tolerance, progress)?
        .into_iter()
        .map(|triangle| triangle.map(|at| corners[at]));
    // Loops that touch name a vertex twice, and a triangle between the two namings is no triangle.
    Ok(cut.filter(|&[a, b, c]| a != b && b != c && c != a).collect())
}
