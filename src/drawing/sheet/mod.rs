//! The sheet that holds a drawing: laying views out on one, and finding the views on someone else's.

mod extent;
pub(crate) mod font;
pub(crate) mod page;

pub(crate) use extent::Extent;
pub use page::Page;
