//! Engineering drawings: views with exact hidden lines, sections, and the sheet that holds them.

pub(crate) mod curve;
#[cfg(feature = "editor")]
mod drawn;
mod frame;
mod hatch;
mod hidden;
mod merge;
mod mesh_page;
mod project;
mod round;
mod section;
pub mod sheet;
mod view;

#[cfg(feature = "editor")]
pub(crate) use drawn::Drawn;
pub use frame::{Frame, ViewName};
pub(crate) use hatch::hatch;
pub(crate) use hidden::Tangents;
pub(crate) use merge::{Difference, merge_arcs, merge_lines};
pub(crate) use project::project_faceted;
pub use project::{draw, project};
pub use section::draw_section;
#[cfg(feature = "editor")]
pub(crate) use section::loops as section_loops;
pub use view::{Arc, Drawing, Line, LineKind, View};
