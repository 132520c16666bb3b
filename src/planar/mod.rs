//! Geometry in the plane: the doubly connected edge list, and the check of a planar mesh.

mod dcel;

pub use dcel::{Dcel, FaceId, HalfEdgeId, VertexId};
