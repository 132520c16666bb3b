//! Solids to engineering drawings, and drawings back to solids.
//!
//! Each module uses only those listed before it: [`geometry`], [`planar`], [`solid`], [`drawing`],
//! [`reconstruct`], [`formats`], the command line, and `editor` (the default feature of that name).

pub mod geometry;

pub mod planar;

pub mod solid;

#[cfg(test)]
mod testing;

pub mod drawing;

pub mod reconstruct;

pub mod formats;

#[doc(hidden)]
pub mod cli;

#[cfg(feature = "editor")]
pub mod editor;
