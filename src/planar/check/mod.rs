//! Decides whether a mesh divides the plane into its faces.
//!
//! It does if each edge is walked once in each direction, edges meet only at shared vertices, the faces follow each
//! other round each vertex as the edges do in the plane, and all is connected. Every sign is computed exactly.

mod exact;
mod fault;
mod link;
mod stars;
mod status;
mod sweep;
#[cfg(test)]
mod tests;

use std::fmt;

pub use fault::{Fault, FaultKind};
use stars::Stars;
use sweep::Start;

use super::{Dcel, FaceId, HalfEdgeId, PlanarMesh};
use crate::geometry::{Cancelled, Partition, Progress};

/// What a planar mesh is. Of the faults, the first that applies is given. It displays as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// The faces cover the plane exactly once.
    Valid(Subdivision),
    /// Some edge is walked in one direction only.
    Open(Fault),
    /// Some edge is walked more than twice.
    NotASubdivision(Fault),
    /// Edges cross, overlap or touch away from a shared vertex, or faces cover each other.
    Overlapping(Fault),
}

impl Verdict {
    fn of(fault: Fault) -> Self {
        match fault.kind {
            FaultKind::OneWayEdge => Self::Open(fault),
            FaultKind::OverusedEdge => Self::NotASubdivision(fault),
            _ => Self::Overlapping(fault),
        }
    }

    /// What is wrong, unless the mesh is valid.
    pub fn fault(&self) -> Option<&Fault> {
        match self {
            Self::Valid(_) => None,
            Self::Open(fault) | Self::NotASubdivision(fault) | Self::Overlapping(fault) => Some(fault),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Valid(Subdivision { outer_face, is_reversed, .. }) => {
                let how = if *is_reversed { " once its faces are read backwards" } else { "" };
                write!(formatter, "the mesh is valid{how}: face {} is the outer face", outer_face.index() + 1)
            }
            Self::Open(fault) => write!(formatter, "the mesh is open: {fault}"),
            Self::NotASubdivision(fault) => write!(formatter, "the mesh is not a planar subdivision: {fault}"),
            Self::Overlapping(fault) => write!(formatter, "the mesh overlaps itself: {fault}"),
        }
    }
}

/// The structure of a valid mesh. Its vertices and faces are numbered as the mesh's are.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subdivision {
    /// The half-edges. Walking the faces in order, the `k`th new edge is half-edge `2k`, and its twin `2k + 1`.
    pub dcel: Dcel,
    /// The face that has no bounds.
    pub outer_face: FaceId,
    /// Whether every face ran the other way round, and was read backwards.
    pub is_reversed: bool,
}

/// Why a check ends early.
pub(crate) enum Stop {
    Fault(Fault),
    Cancelled,
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<Cancelled> for Stop {
    fn from(Cancelled: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl PlanarMesh {
    /// Checks the mesh, exactly and in O(n log n) time.
    ///
    /// # Errors
    ///
    /// If the work is cancelled.
    pub fn check(&self, progress: &Progress) -> Result<Verdict, Cancelled> {
        match self.subdivision(progress) {
            Ok(subdivision) => Ok(Verdict::Valid(subdivision)),
            Err(Stop::Fault(fault)) => Ok(Verdict::of(fault)),
            Err(Stop::Cancelled) => Err(Cancelled),
        }
    }

    fn subdivision(&self, progress: &Progress) -> Result<Subdivision, Stop> {
        progress.report("Checking the mesh", 0.0);
        let dcel = self.linked(progress)?;
        let order = sweep::order(self, progress)?;
        let stars = Stars::new(self, &dcel, progress)?;
        let starts = sweep::sweep(self, &stars, &order, progress)?;
        let is_reversed = stars.is_reversed(self, &dcel, progress)?;
        progress.check()?;
        drop(stars);

        let left_face = |half_edge: HalfEdgeId| dcel.face(if is_reversed { half_edge.twin() } else { half_edge });
        let outer_face = left_face(starts[0].highest);
        if let Some(start) = first_apart(&dcel, &starts) {
            let faces = vec![left_face(start.highest), start.below.map_or(outer_face, left_face)];
            return Err(Fault { faces, ..Fault::at(FaultKind::SeparateParts, self, start.vertex) }.into());
        }
        let dcel = if is_reversed { self.reversed().linked(progress)? } else { dcel };
        Ok(Subdivision { dcel, outer_face, is_reversed })
    }
}

/// Where the second connected part begins, in a mesh with no other fault.
fn first_apart<'a>(dcel: &Dcel, starts: &'a [Start]) -> Option<&'a Start> {
    // By Euler's formula, each part adds two to the vertices and faces less the edges.
    if dcel.vertices().len() + dcel.faces().len() == dcel.half_edges().len() / 2 + 2 {
        return None;
    }
    let mut parts = Partition::new(dcel.vertices().len());
    for half_edge in dcel.half_edges() {
        parts.join(dcel.origin(half_edge).index(), dcel.destination(half_edge).index());
    }
    let first = parts.find(starts[0].vertex.index());
    starts.iter().find(|start| parts.find(start.vertex.index()) != first)
}
