//! From a drawing, or a wireframe, to every solid that fits it.
#![allow(unused_variables)]

mod outcome;
mod readings;
mod trace;

pub use outcome::{Diagnosis, Note, Options, ReconstructError, Reconstruction, Repair, RepairAction, Stretch};
pub use readings::Reading;
pub use trace::{Action, Element, Rule, Stage, Step, Trace};

use crate::drawing::Drawing;
use crate::geometry::Progress;
use crate::solid::Solid;

pub fn reconstruct(
    drawing: &Drawing,
    options: &Options,
    progress: &Progress,
) -> Result<Reconstruction, ReconstructError> {
    todo!()
}

pub fn reconstruct_wireframe(
    wireframe: &Solid,
    options: &Options,
    progress: &Progress,
) -> Result<Reconstruction, ReconstructError> {
    todo!()
}
