//! Recognising curved surfaces in the facets of a mesh: smooth edges, cylinders, cones, spheres and tori.

mod circle;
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
