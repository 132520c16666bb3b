//! The sheet that holds a drawing: laying views out on one, and finding the views on someone else's.
//!
//! Both happen as [`formats`](crate::formats) writes and reads DXF, SVG, PDF and PNG. [`SheetOptions`] steers the first.

mod extent;
pub(crate) mod font;
mod found;
mod layout;
pub(crate) mod page;
mod pen;
mod planar_mesh;
mod shape;

pub(crate) use extent::Extent;
#[cfg(any(test, feature = "editor"))]
pub(crate) use found::Convention;
#[cfg(feature = "editor")]
pub(crate) use found::{Correction, Taken};
pub(crate) use found::{Ink, Mark, Measure, Medium, Role, Sheet, SheetError, Skip, number_in};
pub(crate) use layout::LayoutError;
pub use layout::{Paper, Projection, SheetOptions};
pub(crate) use page::Page;
