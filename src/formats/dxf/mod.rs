//! DXF sheets.

mod write;

pub(crate) use write::write;
