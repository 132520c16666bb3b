//! Geometry in the plane: the doubly connected edge list, and the check of a planar mesh.

mod check;
mod dcel;
mod mesh;
mod outline;
mod regions;
mod showing;
mod triangulation;
mod walk;

pub use check::{Fault, FaultKind, Subdivision, Verdict};
pub use dcel::{Dcel, FaceId, HalfEdgeId, VertexId};
pub use mesh::{MeshError, PlanarMesh};
pub(crate) use outline::{Outline, encloses};
pub(crate) use regions::regions;
#[cfg(feature = "editor")]
pub(crate) use showing::FaceShape;
pub(crate) use triangulation::{bounds_a_region, triangulate};
pub(crate) use walk::split_walk;
