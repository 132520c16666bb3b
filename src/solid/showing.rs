//! The measures of single edges and faces, for pointing at them.

use std::f64::consts::TAU;

use glam::{DVec3, DVec4};

use super::{EdgeId, FaceId, Solid};

/// The true shape of a run of edges.
pub(crate) enum CurveShape {
    /// Or any run that follows no circle.
    Straight,
    Arc {
        radius: f64,
    },
    Circle {
        radius: f64,
    },
}

impl Solid {
    /// The shape and the true length of the curve that these edges, at least one, are the chords of.
    pub(crate) fn measure_curve(&self, chords: &[EdgeId]) -> (CurveShape, f64) {
        let runs = || chords.iter().map(|&chord| self.edge_points(chord)).map(|[from, to]| to - from);
        let cylinder = self.edge_faces(chords[0]).find_map(|face| self.face_cylinder(face)).filter(|cylinder| {
            chords.len() > 1 && runs().all(|run| run.dot(cylinder.axis).abs() <= self.tolerance().distance())
        });
        let Some(radius) = cylinder.map(|cylinder| cylinder.radius) else {
            return (CurveShape::Straight, runs().map(DVec3::length).sum());
        };
        let sweep: f64 = runs().map(|run| 2.0 * (run.length() / 2.0 / radius).min(1.0).asin()).sum();
        let shortest = runs().map(DVec3::length).fold(f64::MAX, f64::min);
        let is_closed = (TAU - sweep) * radius < shortest / 2.0;
        (if is_closed { CurveShape::Circle { radius } } else { CurveShape::Arc { radius } }, sweep * radius)
    }

    /// The centre of a face's area.
    pub(crate) fn face_centroid(&self, face: FaceId) -> DVec3 {
        let (normal, origin) = (self.face_plane(face).normal(), self.point(self.faces.corners_of(face)[0]));
        let mut sum = DVec4::ZERO;
        for ends in self.faces.sides_of(face) {
            let [from, to] = ends.map(|end| self.point(end) - origin);
            sum += (from + to).extend(3.0) * from.cross(to).dot(normal);
        }
        origin + sum.truncate() / sum.w
    }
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
