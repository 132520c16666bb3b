//! STEP (ISO 10303-21): boundary models with their true surfaces.
//!
//! Reading goes from `syntax` through `assembly`, which finds and places the bodies, to `body`, which takes their faces
//! and edges, and `geometry`, which takes their surfaces and curves. Writing goes from the solid's traced boundary
//! through `write` to `entities`.

mod assembly;
mod body;
mod entities;
mod geometry;
mod points;
mod shells;
mod splines;
mod strings;
#[cfg(test)]
mod surface_tests;
mod syntax;
#[cfg(test)]
mod tests;
mod touching;
mod triangles;
mod units;
mod write;

pub(super) use assembly::read;
pub(super) use write::write;
