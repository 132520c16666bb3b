//! Slicing.
use super::{FaceId, Solid, SolidError};
use crate::geometry::{DVec3, Plane, Progress};

/// What a plane cuts a solid into.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Halves {
    /// The material on the side that the plane's normal points to.
    pub above: Option<Solid>,
    /// The material on the other side.
    pub below: Option<Solid>,
    /// The area of the material that was cut through.
    pub section_area: f64,
    /// The faces of the upper half that the cut made.
    pub above_caps: Vec<FaceId>,
    /// The faces of the lower half that the cut made.
    pub below_caps: Vec<FaceId>,
    /// The sides of the region that was cut through, with the material on their left as seen from above.
    pub section_outline: Vec<[DVec3; 2]>,
}

impl Solid {
    /// Cuts the solid in two.
    pub fn slice(&self, _plane: Plane, _progress: &Progress) -> Result<Halves, SolidError> {
        todo!()
    }
}
