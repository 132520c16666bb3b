//! Geometry in the plane: the doubly connected edge list, and the check of a planar mesh.

mod dcel;
mod triangulation;

pub use dcel::{Dcel, FaceId, HalfEdgeId, VertexId};
pub(crate) use triangulation::{bounds_a_region, triangulate};
