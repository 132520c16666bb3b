//! Curved surfaces: smooth edges, and the cylinders that facets stand for.
//!
//! A facet of a cylinder is a flat face along the axis whose corners lie on the cylinder. A cylinder is
//! *stated* if the source said that the surface is one; the facets then only stand for it, and measures are those of
//! the true surface. It is *recognised* if it was found in a mesh; the mesh then stays the truth.

mod arcs;
mod bulges;
mod circle;
mod curves;
mod cylinders;
mod mantle;
mod patches;
mod refacet;
mod smooth;
#[cfg(test)]
mod tests;
mod twisted;

pub(super) use arcs::direction_at;
pub(crate) use arcs::{FACETS_PER_TURN, angle_of, arc_angles, axis_frame, point_on_circle};

use super::{FaceId, Solid};
use crate::geometry::{Cylinder, DAffine3, DVec3, Tolerance, handle};

handle!(
    /// A cylinder of a [`Solid`].
    pub(in crate::solid) RoundId
);

/// A cylinder, and how it came to be known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Round {
    pub cylinder: Cylinder,
    pub is_stated: bool,
}

impl Round {
    pub(super) fn is_sound(&self) -> bool {
        let Cylinder { origin, axis, radius } = self.cylinder;
        origin.is_finite() && axis.is_normalized() && radius > 0.0 && radius.is_finite()
    }

    /// Moves the cylinder with its solid, and tells whether it is still circular.
    pub(super) fn transform(&mut self, transform: DAffine3, tolerance: Tolerance) -> bool {
        let Cylinder { origin, axis, radius } = self.cylinder;
        let new_axis = super::fit::unit(transform.transform_vector3(axis));
        let [right, up] =
            axis_frame(axis).map(|arm| transform.transform_vector3(arm * radius).reject_from_normalized(new_axis));
        self.cylinder = Cylinder { origin: transform.transform_point3(origin), axis: new_axis, radius: right.length() };
        (right.length() - up.length()).abs().max(right.dot(up).abs() / right.length()) <= tolerance.distance()
    }

    /// The shortest way from the axis to a point.
    #[inline]
    pub(super) fn arm_to(&self, point: DVec3) -> DVec3 {
        (point - self.cylinder.origin).reject_from_normalized(self.cylinder.axis)
    }
}

impl Solid {
    /// The cylinder of which a face is a facet. A facet of a stated cylinder is parallel to the axis, and its corners
    /// lie on the cylinder. In a mesh it may lean a little, and the corners that a cut has made lie on its chords.
    #[inline]
    pub fn face_cylinder(&self, face: FaceId) -> Option<Cylinder> {
        self.round_of(face).map(|round| round.cylinder)
    }

    /// Whether a face is a facet of a cylinder that its source stated, as STEP files and drawings do. Measures are
    /// then those of the true cylinder; for one that was recognised in a mesh, they stay those of the mesh.
    pub(crate) fn is_cylinder_stated(&self, face: FaceId) -> bool {
        self.round_of(face).is_some_and(|round| round.is_stated)
    }

    #[inline]
    pub(super) fn round_of(&self, face: FaceId) -> Option<&Round> {
        self.faces.rounds[face.index()].map(|round| &self.rounds[round.index()])
    }
}
