//! PDF sheets.

mod lettering;
mod outlines;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

const POINTS_PER_MILLIMETRE: f64 = 72.0 / 25.4;
