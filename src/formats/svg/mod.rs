//! SVG sheets.

mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// The attribute of the root element that holds the sheet's scale, so that it reads back at true size.
const SCALE_ATTRIBUTE: &str = "data-scale";
