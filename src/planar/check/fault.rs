//! What is wrong with a planar mesh, and where.

use std::fmt;

use itertools::Itertools;

use crate::geometry::DVec2;
use crate::planar::{FaceId, PlanarMesh, VertexId};

/// The first thing found wrong with a mesh. It displays as a sentence that counts from one, as files do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fault {
    /// What is wrong.
    pub kind: FaultKind,
    /// The vertices at fault.
    pub vertices: Vec<VertexId>,
    /// The edges at fault, by their ends.
    pub edges: Vec<[VertexId; 2]>,
    /// The faces at fault.
    pub faces: Vec<FaceId>,
    /// Where to look: a vertex, a crossing or the middle of an edge. It is rounded, though the verdict is exact.
    pub point: DVec2,
}

/// The ways in which a mesh can be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// The faces walk the edge, and none walks it back.
    OneWayEdge,
    /// The faces walk the edge more than twice in all.
    OverusedEdge,
    /// The two vertices are at one point.
    RepeatedPoint,
    /// The two edges cross.
    CrossingEdges,
    /// The two edges share a stretch.
    OverlappingEdges,
    /// The vertex lies within the edge.
    VertexOnEdge,
    /// The two faces, which may be one, both fill an angle at the vertex.
    FoldedFaces,
    /// The vertex is in a part that no edge joins to the rest. The first face lies round that part, and covers the
    /// second.
    SeparateParts,
}

impl Fault {
    pub(super) fn at(kind: FaultKind, mesh: &PlanarMesh, vertex: VertexId) -> Self {
        Self { kind, vertices: vec![vertex], edges: Vec::new(), faces: Vec::new(), point: mesh.place(vertex) }
    }

    pub(super) fn along(kind: FaultKind, edges: &[[VertexId; 2]], point: DVec2) -> Self {
        Self { kind, vertices: Vec::new(), edges: edges.to_vec(), faces: Vec::new(), point }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let vertices = listed("vertex", "vertices", self.vertices.iter().map(|vertex| vertex.index() + 1));
        let edge = |[from, to]: &[VertexId; 2]| format!("{}-{}", from.index() + 1, to.index() + 1);
        let edges = listed("edge", "edges", self.edges.iter().map(edge));
        let faces = listed("face", "faces", self.faces.iter().map(|face| face.index() + 1).sorted().dedup());
        let [x, y] = self.point.to_array().map(|value| format!("{value:.3}").parse().unwrap_or(value) + 0.0);
        let point = format!("({x}, {y})");
        let cover = if self.faces.iter().all_equal() { "covers itself" } else { "cover each other" };
        formatter.write_str(&match self.kind {
            FaultKind::OneWayEdge => format!("{edges} is walked by {faces}, and no face walks it back"),
            FaultKind::OverusedEdge => format!("{edges} is walked {} times, by {faces}", self.faces.len()),
            FaultKind::RepeatedPoint => format!("{vertices} are both at {point}"),
            FaultKind::CrossingEdges => format!("{edges} cross at {point}"),
            FaultKind::OverlappingEdges => format!("{edges} overlap at {point}"),
            FaultKind::VertexOnEdge => format!("{vertices} lies on {edges}, at {point}"),
            FaultKind::FoldedFaces => format!("{faces} {cover} beside {vertices}, at {point}"),
            FaultKind::SeparateParts => {
                format!("{faces} {cover}, since {vertices}, at {point}, is in a part that no edge joins to the rest")
            }
        })
    }
}

/// Such as "face 1" or "faces 1, 2 and 5".
fn listed(one: &str, several: &str, items: impl Iterator<Item: ToString>) -> String {
    const MOST: usize = 6;
    let items = items.map(|item| item.to_string()).collect_vec();
    match items.as_slice() {
        [] => String::new(),
        [only] => format!("{one} {only}"),
        [first @ .., last] if first.len() <= MOST => format!("{several} {} and {last}", first.join(", ")),
        _ => format!("{several} {} and {} more", items[..MOST].join(", "), items.len() - MOST),
    }
}
