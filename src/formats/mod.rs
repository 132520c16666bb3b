//! Reading and writing files.

mod pdf;
mod png;
mod svg;
