//! Engineering drawings: views with exact hidden lines, sections, and the sheet that holds them.
//!
//! [`draw`] gives a [`Drawing`] of a solid, [`project`] one [`View`], and [`draw_section`] a section. A drawing to be
//! reconstructed can also be put together from [`Line`]s and [`Arc`]s. [`sheet`] has the choices for writing one.

mod conventions;
pub(crate) mod curve;
mod curved;
mod dimensions;
#[cfg(feature = "editor")]
mod drawn;
mod frame;
mod hatch;
mod hidden;
mod merge;
mod metric_thread;
mod page_curve;
mod project;
mod section;
pub mod sheet;
mod view;

pub(crate) use conventions::{Conventions, Cut, Manner, Thread};
#[cfg(feature = "editor")]
pub(crate) use drawn::Drawn;
pub use frame::{Frame, ViewName};
pub(crate) use hatch::{hatch_body, hatch_view};
pub(crate) use hidden::Tangents;
pub(crate) use merge::{Difference, merge_lines, try_merge_arcs, try_merge_lines};
pub(crate) use metric_thread::MetricThread;
pub(crate) use page_curve::PageCurve;
pub(crate) use project::draw_with;
pub use project::{draw, project};
pub use section::draw_section;
#[cfg(feature = "editor")]
pub(crate) use section::{cut_view, loops as section_loops};
pub use view::{Arc, Drawing, Line, LineKind, View};
