//! Pushing and pulling a face.
use super::{FaceId, Solid, SolidError};
impl Solid {
    /// Moves a flat face along its normal.
    pub fn with_face_pushed(&self, _face: FaceId, _distance: f64) -> Result<Self, SolidError> {
        todo!()
    }
    /// Facets the cylinders anew, so that no chord is further than this from its arc.
    pub fn with_chord_tolerance(&self, _distance: f64) -> Result<Self, SolidError> {
        todo!()
    }
}
