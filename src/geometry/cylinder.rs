//! The true surface behind a run of facets.

use glam::DVec3;

/// An endless circular cylinder.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cylinder {
    /// A point on the axis.
    pub origin: DVec3,
    /// The unit direction of the axis.
    pub axis: DVec3,
    /// The distance of the surface from the axis.
    pub radius: f64,
}
