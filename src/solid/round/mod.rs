//! Recognising curved surfaces in the facets of a mesh: smooth edges, cylinders, cones, spheres and tori.

mod contact;
mod curves;
mod cylinders;
mod fit;
mod region;
#[cfg(test)]
mod tests;
mod turned;

use super::{FaceId, Solid};
use crate::geometry::{Cylinder, DVec3};

/// How many tolerances a corner may be from its surface, which itself rests on rounded corners.
const ROUNDNESS: f64 = 2.0;
/// The sharpest crease between facets: that of twelve to a turn, and a degree for rounding.
const SHARPEST_BEND: f64 = 31_f64.to_radians();

/// The cylinder of a facet.
pub(super) struct Round {
    pub cylinder: Cylinder,
}

impl Round {
    /// The shortest way from the axis to a point.
    #[inline]
    pub(super) fn arm_to(&self, point: DVec3) -> DVec3 {
        (point - self.cylinder.origin).reject_from_normalized(self.cylinder.axis)
    }
}

impl Solid {
    #[inline]
    pub(super) fn round_of(&self, face: FaceId) -> Option<Round> {
        self.face_cylinder(face).map(|cylinder| Round { cylinder })
    }
}
