//! STEP (ISO 10303-21): boundary models whose faces are planes and cylinders.
//!
//! Reading goes from `syntax` through `assembly`, which finds and places the bodies, and `body`, which takes their
//! faces, to `facets`. Writing goes from `topology`, which joins facets into faces again, to `write`.

mod assembly;
mod body;
mod facets;
mod syntax;
#[cfg(test)]
mod tests;
mod topology;
mod write;

pub(super) use assembly::read;
pub(super) use write::write;
