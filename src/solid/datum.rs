//! What is measured to, of a vertex, an edge or a face, and the distance and the angle between two such things.

use super::{EdgeId, FaceId, Solid};
use crate::geometry::{Curve, DVec3, Plane, Profile, Surface};

/// Directions are parallel if the sine between them is below this.
const PARALLEL: f64 = 1e-6;

/// A point, an endless line or an endless plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Datum {
    Point(DVec3),
    /// A point of it, and its unit direction.
    Line(DVec3, DVec3),
    Plane(Plane),
}

impl Solid {
    /// The line of a straight edge, or the centre of a circle or an ellipse.
    pub(crate) fn edge_datum(&self, chords: &[EdgeId]) -> Option<Datum> {
        let [from, to] = self.edge_points(*chords.first()?);
        match self.true_edges().span(chords[0], self.edge_ends(chords[0])[0]).map(|(edge, _)| &edge.curve) {
            None | Some(Curve::Line { .. }) => Some(Datum::Line(from, (to - from).try_normalize()?)),
            Some(Curve::Conic(conic)) => Some(Datum::Point(conic.centre)),
            Some(Curve::Spline(_)) => None,
        }
    }

    /// The plane of a flat face, the centre of a sphere, or the axis of another round face.
    pub(crate) fn face_datum(&self, facet: FaceId) -> Option<Datum> {
        match self.true_surface(facet) {
            Surface::Plane(plane) => Some(Datum::Plane(plane)),
            Surface::Turned(axes, Profile::Sphere { .. }) => Some(Datum::Point(axes.origin)),
            surface => surface.axes().map(|axes| Datum::Line(axes.origin, axes.axis)),
        }
    }
}

impl Datum {
    /// The shortest way to another; `None` if a line or a plane meets a plane at an angle.
    pub(crate) fn way_to(self, other: Self) -> Option<DVec3> {
        let is_parallel = || self.angle_to(other).is_none_or(|angle| angle.sin() <= PARALLEL);
        match (self, other) {
            (Self::Point(from), Self::Point(to)) => Some(to - from),
            (Self::Point(from), Self::Line(to, along)) => Some((to - from).reject_from_normalized(along)),
            (Self::Line(from, _), Self::Line(..)) if is_parallel() => Self::Point(from).way_to(other),
            (Self::Line(from, first), Self::Line(to, second)) => Some((to - from).project_onto(first.cross(second))),
            (Self::Point(from) | Self::Line(from, _), Self::Plane(plane)) => {
                is_parallel().then(|| -plane.normal() * plane.height_of(from))
            }
            (Self::Plane(own), Self::Plane(_)) => {
                Self::Point(own.normal() * own.offset()).way_to(other).filter(|_| is_parallel())
            }
            _ => other.way_to(self).map(|way| -way),
        }
    }

    /// In radians, up to a right angle; between two planes, the angle between their outer sides or inner ones.
    pub(crate) fn angle_to(self, other: Self) -> Option<f64> {
        let acute = |a: DVec3, b: DVec3| a.cross(b).length().atan2(a.dot(b).abs());
        match (self, other) {
            (Self::Point(_), _) | (_, Self::Point(_)) => None,
            (Self::Line(_, a), Self::Line(_, b)) => Some(acute(a, b)),
            (Self::Line(_, along), Self::Plane(plane)) | (Self::Plane(plane), Self::Line(_, along)) => {
                Some(std::f64::consts::FRAC_PI_2 - acute(along, plane.normal()))
            }
            (Self::Plane(a), Self::Plane(b)) => {
                Some(a.normal().cross(b.normal()).length().atan2(-a.normal().dot(b.normal())))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_are_the_shortest_and_only_parallel_things_have_one_to_a_plane() {
        let (upright, floor) = (
            Datum::Line(DVec3::new(3.0, 4.0, 9.0), DVec3::Z),
            Datum::Plane(Plane::new(DVec3::NEG_Z, DVec3::Z).unwrap()),
        );
        let (origin, level) = (Datum::Point(DVec3::ZERO), Datum::Line(DVec3::Z, DVec3::X));
        assert_eq!(upright.way_to(origin), Some(DVec3::new(-3.0, -4.0, 0.0)));
        assert_eq!(level.way_to(upright), Some(DVec3::Y * 4.0));
        assert_eq!((floor.way_to(level), floor.way_to(upright)), (Some(DVec3::Z * 2.0), None));
        assert_eq!((upright.angle_to(floor), origin.angle_to(floor)), (Some(std::f64::consts::FRAC_PI_2), None));
    }
}
