//! Area, volume, centroid and the number of pieces.
//!
//! Sums are taken about the middle of the solid, so a part far from the origin loses no digits.

use super::{FaceId, Solid, SolidKind};
use crate::geometry::{DVec3, Partition};

impl Solid {
    /// The area of a flat face or of one facet, holes left out.
    pub fn face_area(&self, face: FaceId) -> f64 {
        self.faces.area_vector(face, &self.points).dot(self.face_plane(face).normal())
    }

    /// The centre of a face's area.
    pub(crate) fn face_centroid(&self, face: FaceId) -> DVec3 {
        let (normal, origin) = (self.face_plane(face).normal(), self.point(self.faces.corners_of(face)[0]));
        let mut sum = glam::DVec4::ZERO;
        for ends in self.faces.sides_of(face) {
            let [from, to] = ends.map(|end| self.point(end) - origin);
            sum += (from + to).extend(3.0) * from.cross(to).dot(normal);
        }
        origin + sum.truncate() / sum.w
    }

    /// The area of the whole surface. Like the other measures, it is that of the true surfaces where a STEP file or a
    /// drawing stated them, and that of the facets in a mesh.
    pub fn area(&self) -> f64 {
        self.measures().area
    }

    /// The volume of the material; `None` for a surface or a wireframe.
    ///
    /// ```
    /// use threeview::geometry::DVec3;
    /// use threeview::solid::Solid;
    ///
    /// let wedge = Solid::wedge(DVec3::new(3.0, 6.0, 4.0))?;
    /// assert_eq!(wedge.volume(), Some(36.0));
    /// assert!((wedge.area() - 84.0).abs() < 1e-12);
    /// # Ok::<(), threeview::solid::SolidError>(())
    /// ```
    pub fn volume(&self) -> Option<f64> {
        self.volume_and_moment().map(|(volume, _)| volume)
    }

    /// The centre of mass; `None` for a surface or a wireframe.
    pub fn centroid(&self) -> Option<DVec3> {
        let (volume, moment) = self.volume_and_moment().filter(|&(volume, _)| volume > 0.0)?;
        Some(self.bounds.centre() + moment / volume)
    }

    fn volume_and_moment(&self) -> Option<(f64, DVec3)> {
        (self.kind == SolidKind::Closed).then(|| self.measures()).map(|sums| (sums.volume / 6.0, sums.moment / 24.0))
    }

    /// How many separate pieces there are. Pieces that touch only along an edge or at a point are separate, and a
    /// cavity is no piece.
    pub fn pieces(&self) -> usize {
        if self.kind == SolidKind::Closed {
            return self.shells().iter().filter(|shell| shell.volume > 0.0).count();
        }
        let mut partition = Partition::new(self.points.len());
        let joined = self.links.ends.iter().copied().chain(self.faces().flat_map(|face| {
            let first = self.faces.corners_of(face)[0];
            self.face_loops(face).map(move |ring| [first, ring[0]])
        }));
        self.points.len() - joined.filter(|[a, b]| partition.join(a.index(), b.index())).count()
    }

    /// The closed surfaces that bound the material.
    pub(super) fn shells(&self) -> Vec<Shell> {
        let mut partition = Partition::new(self.faces.len());
        for pair in self.links.uses.iter().flat_map(|uses| uses.chunks_exact(2)) {
            partition.join(self.links.face_of[pair[0] as usize].index(), self.links.face_of[pair[1] as usize].index());
        }
        let (shell_of, count) = partition.numbered();
        let mut shells = vec![Shell { faces: Vec::new(), volume: 0.0 }; count];
        for face in self.faces() {
            let shell = &mut shells[shell_of[face.index()] as usize];
            shell.faces.push(face);
            let origin = self.point(self.faces.corners_of(shell.faces[0])[0]);
            shell.volume += self.faces.cone_volume(face, &self.points, origin);
        }
        shells
    }
}

/// One closed surface of a solid.
#[derive(Clone, Debug)]
pub(super) struct Shell {
    pub faces: Vec<FaceId>,
    /// The volume within its facets; negative for a cavity.
    pub volume: f64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_centroid_of_a_triangular_face_is_the_mean_of_its_corners() {
        let pyramid = Solid::pyramid(3, 10.0, 12.0).unwrap();
        for face in pyramid.faces() {
            let sum: DVec3 = pyramid.face_loops(face).flatten().map(|&corner| pyramid.point(corner)).sum();
            assert!(pyramid.face_centroid(face).distance(sum / 3.0) < 1e-12);
        }
    }
}
