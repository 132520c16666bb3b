//! Engineering drawings: views with exact hidden lines, sections, and the sheet that holds them.

mod frame;
mod hatch;
mod hidden;
mod merge;
mod project;
pub mod sheet;
mod view;

pub use frame::{Frame, ViewName};
pub(crate) use hatch::hatch;
pub(crate) use merge::{Difference, Stretches, merge_arcs, merge_lines};
pub(crate) use project::draw_half;
pub use project::{draw, draw_section, project};
pub use view::{Arc, Drawing, Line, LineKind, View};
