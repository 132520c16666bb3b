//! What every other module measures with: tolerance, planes, boxes, and the handle that stops long work.
//!
//! The vectors and transforms are those of [`glam`], in `f64`, with z up.
//!
//! ```
//! use threeview::geometry::{DVec3, Plane};
//!
//! let table = Plane::new(DVec3::new(0.0, 0.0, 5.0), DVec3::Z).unwrap();
//! assert_eq!(table.height_of(DVec3::new(1.0, 2.0, 8.0)), 3.0);
//! ```

mod bounds;
mod box_tree;
mod cylinder;
mod handle;
pub(crate) mod lists;
mod partition;
mod plane;
mod progress;
#[cfg(feature = "editor")]
mod ray;
mod rotation;
mod segment;
mod tolerance;

pub use bounds::Bounds;
pub(crate) use box_tree::BoxTree;
pub use cylinder::Cylinder;
pub use glam::{DAffine3, DVec2, DVec3};
pub(crate) use handle::handle;
pub(crate) use partition::Partition;
pub use plane::Plane;
pub(crate) use plane::flattener;
pub(crate) use progress::UntilCancelled;
pub use progress::{Cancelled, Progress};
#[cfg(feature = "editor")]
pub(crate) use ray::Ray;
pub(crate) use rotation::rotation;
pub(crate) use segment::{distance_in_space, distance_to_segment, foot_on_segment};
pub use tolerance::{Precision, Tolerance};
