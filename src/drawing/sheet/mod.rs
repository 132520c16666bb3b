//! The sheet that holds a drawing: laying views out on one, and finding the views on someone else's.

mod extent;
pub(crate) mod font;
mod found;
mod layout;
pub(crate) mod page;
mod shape;

pub(crate) use extent::Extent;
#[cfg(feature = "editor")]
pub(crate) use found::{Correction, Taken};
pub(crate) use found::{Mark, Role, Skip};
pub use found::{Sheet, SheetError};
pub use layout::{DoesNotFit, Paper, Projection, SheetOptions};
pub use page::Page;
