//! The boundary model of a solid: building it from polygons, checking, measuring, transforming and slicing it.
//!
//! ```
//! use threeview::geometry::DVec3;
//! use threeview::solid::Solid;
//!
//! let block = Solid::cuboid(DVec3::new(40.0, 20.0, 10.0))?;
//! assert_eq!(block.faces().len(), 6);
//! assert_eq!(block.volume(), Some(8000.0));
//! # Ok::<(), threeview::solid::SolidError>(())
//! ```

mod build;
mod check;
mod combined;
mod error;
mod faces;
mod fit;
mod junctions;
mod links;
mod measure;
mod model;
mod polygons;
mod primitives;
#[cfg(any(test, feature = "editor"))]
mod push;
mod radial;
mod round;
#[cfg(feature = "editor")]
mod showing;
mod sides;
mod slice;
mod transform;
mod triangles;

pub use check::Defect;
pub(crate) use combined::combined;
pub use error::SolidError;
pub use model::{EdgeId, EdgeKind, FaceId, Solid, SolidKind, VertexId};
pub use polygons::Polygons;
pub(crate) use polygons::is_in_range;
#[cfg(feature = "editor")]
pub(crate) use push::PushError;
pub(crate) use round::{FACETS_PER_TURN, angle_of, arc_angles, axis_frame, point_on_circle};
#[cfg(feature = "editor")]
pub(crate) use showing::CurveShape;
pub use slice::Halves;
#[cfg(test)]
pub(crate) use slice::NEARLY_FLUSH;
