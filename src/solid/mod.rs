//! The boundary model of a solid: building it from polygons, checking, measuring, transforming, slicing and
//! combining it.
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

mod bodies;
mod boolean;
mod boundary;
mod build;
mod cells;
mod check;
mod curved;
#[cfg(feature = "editor")]
mod datum;
mod error;
mod faces;
#[cfg(any(test, feature = "editor"))]
mod features;
mod fit;
mod junctions;
mod links;
mod measure;
mod model;
mod overlap;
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
mod sweep;
mod tessellate;
mod transform;
mod triangles;

pub(crate) use bodies::Body;
pub use boolean::Operation;
pub(crate) use boundary::{Boundary, BoundaryEdge, BoundaryFace, EdgeUse, Traced};
pub(crate) use cells::grid_polygons;
pub use check::Defect;
pub(crate) use curved::{ChartSide, CurveId, Exact, ROUNDNESS, SurfaceId, TANGENT_SINE, TrueEdge, TrueSurface};
#[cfg(feature = "editor")]
pub(crate) use datum::Datum;
pub(crate) use error::Place;
pub use error::SolidError;
#[cfg(feature = "editor")]
pub(crate) use features::{Blend, Head};
pub use model::{EdgeId, EdgeKind, FaceId, Solid, SolidKind, VertexId};
pub use polygons::Polygons;
pub(crate) use polygons::is_in_range;
#[cfg(feature = "editor")]
pub(crate) use push::PushError;
#[cfg(feature = "editor")]
pub(crate) use showing::CurveShape;
pub use slice::Halves;
#[cfg(test)]
pub(crate) use slice::NEARLY_FLUSH;
pub(crate) use sweep::Corner;
pub(crate) use tessellate::Flaw;
