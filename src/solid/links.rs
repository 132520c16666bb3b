//! Which half-edges make up which edge.

use super::faces::Faces;
use super::{EdgeId, FaceId, VertexId};
use crate::geometry::lists::{Lists, sides};
use crate::geometry::{Cancelled, Progress};

/// The edges of some [`Faces`].
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Links {
    pub ends: Vec<[VertexId; 2]>,
    /// The half-edges of each edge. In a finished solid they come in pairs, each with a wedge of material between.
    pub uses: Lists<u32>,
    /// The edge of each half-edge.
    pub edge_of: Vec<EdgeId>,
    /// The face of each half-edge.
    pub face_of: Vec<FaceId>,
}

impl Links {
    /// Finds the edges. Each runs from its lower vertex, and they are in order of their ends.
    pub(super) fn new(faces: &Faces, vertex_count: usize, progress: &Progress) -> Result<Self, Cancelled> {
        progress.check()?;
        let count = faces.corners().len();
        let mut pairs = Vec::with_capacity(count);
        faces.loops.iter().for_each(|ring| pairs.extend(sides(ring).map(ordered)));
        let mut by_lower = Lists::grouped(vertex_count, pairs.iter().map(|pair| pair[0].index()));
        progress.check()?;
        let mut links = Self {
            ends: Vec::with_capacity(count / 2),
            uses: Lists::with_capacity(count / 2, count),
            edge_of: vec![EdgeId(0); count],
            face_of: faces.owners(),
        };
        let upper = |half_edge: u32| pairs[half_edge as usize][1];
        for lower in 0..vertex_count {
            progress.pace(lower)?;
            by_lower[lower].sort_unstable_by_key(|&half_edge| (upper(half_edge), half_edge));
            for uses in by_lower[lower].chunk_by(|&a, &b| upper(a) == upper(b)) {
                uses.iter().for_each(|&half_edge| links.edge_of[half_edge as usize] = EdgeId::new(links.ends.len()));
                links.ends.push(pairs[uses[0] as usize]);
                links.uses.push(uses.iter().copied());
            }
        }
        Ok(links)
    }

    /// Links faces whose edges are known already.
    pub(super) fn with_edges(faces: &Faces, ends: Vec<[VertexId; 2]>, edge_of: Vec<EdgeId>) -> Self {
        let uses = Lists::grouped(ends.len(), edge_of.iter().map(|edge| edge.index()));
        Self { ends, uses, edge_of, face_of: faces.owners() }
    }

    pub(super) fn ids(&self) -> impl ExactSizeIterator<Item = EdgeId> + Clone + use<> {
        (0..self.ends.len()).map(EdgeId::new)
    }

    /// Whether an edge joins these vertices. Only for links straight from [`Links::new`].
    pub(super) fn joins(&self, ends: [VertexId; 2]) -> bool {
        self.ends.binary_search(&ordered(ends)).is_ok()
    }

    /// The edges with an odd number of faces.
    pub(super) fn open_edges(&self) -> impl Iterator<Item = EdgeId> {
        self.ids().filter(|edge| self.uses[edge.index()].len() % 2 == 1)
    }

    /// The other half-edge of an edge that has just two.
    #[inline]
    pub(super) fn twin(&self, half_edge: usize) -> Option<usize> {
        match self.uses[self.edge_of[half_edge].index()] {
            [a, b] => Some((a ^ b) as usize ^ half_edge),
            _ => None,
        }
    }

    /// The faces of an edge that has just two.
    #[inline]
    pub(super) fn two_faces(&self, edge: EdgeId) -> Option<[FaceId; 2]> {
        match self.uses[edge.index()] {
            [a, b] => Some([self.face_of[a as usize], self.face_of[b as usize]]),
            _ => None,
        }
    }

    /// Whether a half-edge runs from the first end of its edge to the second.
    #[inline]
    pub(super) fn is_forward(&self, faces: &Faces, half_edge: usize) -> bool {
        faces.corners()[half_edge] == self.ends[self.edge_of[half_edge].index()][0]
    }

    /// The edges at each vertex.
    pub(super) fn stars(&self, vertex_count: usize) -> Stars {
        Stars(Lists::grouped(vertex_count, self.ends.as_flattened().iter().map(|end| end.index())))
    }

    /// The end of an edge that is not `vertex`.
    #[inline]
    pub(super) fn far_end(&self, edge: EdgeId, vertex: VertexId) -> VertexId {
        let [from, to] = self.ends[edge.index()];
        if from == vertex { to } else { from }
    }
}

/// The edges at each vertex.
pub(super) struct Stars(Lists<u32>);

impl Stars {
    pub(super) fn edges_at(&self, vertex: VertexId) -> impl ExactSizeIterator<Item = EdgeId> + Clone {
        self.0[vertex.index()].iter().map(|end| EdgeId(end / 2))
    }
}

/// The ends of an edge, lower first.
#[inline]
pub(super) fn ordered([a, b]: [VertexId; 2]) -> [VertexId; 2] {
    [a.min(b), a.max(b)]
}
