//! Why a solid cannot be built or changed.

use std::fmt;

use crate::geometry::{Cancelled, DVec3};

/// Why a solid cannot be built or changed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SolidError {
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// A face or an edge names a point that was never added.
    #[error("a face or an edge uses point {index}, but there are only {count} points, counted from 0")]
    #[non_exhaustive]
    NoSuchPoint {
        /// The number that was used.
        index: u32,
        /// How many points there are.
        count: usize,
    },
    /// A coordinate is infinite, not a number, or too large to compute with.
    #[error("point {index} has a coordinate that is not a number between -1e30 and 1e30")]
    #[non_exhaustive]
    BadCoordinate {
        /// The number of the point, from 0.
        index: usize,
    },
    /// A hole was added before any face.
    #[error("a hole was given before any face that it could be in")]
    HoleWithoutFace,
    /// No face has any area and no edge any length.
    #[error("there is no face with an area and no edge with a length")]
    Empty,
    /// A size, a count or a distance is out of range.
    #[error("{0}")]
    OutOfRange(&'static str),
    /// A transform flattens the solid, or is not finite.
    #[error("the transform would flatten the solid or take it out of range; use finite numbers and no scale of zero")]
    BadTransform,
    /// The work needs an inside, and a surface or a wireframe has none.
    #[error("this is an open surface or a wireframe, which has no inside; it must be a closed solid")]
    NotClosed,
    /// The result of a union, subtraction or intersection did not pass its check.
    #[error("the solids cannot be combined, since their faces only just touch somewhere; move one a little")]
    NotCombined,
}

/// A point as a message shows it: to six digits, without the noise of arithmetic.
pub(crate) struct Place(pub DVec3);

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, z] = self.0.to_array().map(|value| format!("{value:.5e}").parse().unwrap_or(value) + 0.0);
        write!(formatter, "({x}, {y}, {z})")
    }
}
