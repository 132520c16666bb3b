//! Engineering drawings: views with exact hidden lines, sections, and the sheet that holds them.

mod frame;
mod project;
pub mod sheet;
mod view;

pub use frame::{Frame, ViewName};
pub use project::{draw, draw_section, project};
pub use view::{Arc, Drawing, Line, LineKind, View};
