//! Drawing a solid.
#![allow(unused_variables)]

use super::{Drawing, Frame, View};
use crate::geometry::{Cancelled, Plane, Progress};
use crate::solid::{Solid, SolidError};

/// One view, with exact hidden lines.
pub fn project(solid: &Solid, frame: Frame, progress: &Progress) -> Result<View, Cancelled> {
    todo!()
}

/// Several views; the drawing inherits the solid's tolerance as its precision.
pub fn draw(solid: &Solid, frames: &[Frame], progress: &Progress) -> Result<Drawing, Cancelled> {
    todo!()
}

/// The half below the plane, seen from above it, with the caps in `cut_loops`.
pub fn draw_section(solid: &Solid, plane: Plane, progress: &Progress) -> Result<View, SolidError> {
    todo!()
}
