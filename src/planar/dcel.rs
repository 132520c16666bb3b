//! The doubly connected edge list: which half-edge follows which. It holds no coordinates.

use crate::geometry::handle;

handle!(
    /// A vertex of a [`Dcel`].
    pub VertexId
);
handle!(
    /// One direction of an edge of a [`Dcel`].
    pub HalfEdgeId
);
handle!(
    /// A closed walk of half-edges of a [`Dcel`], with its face on the left.
    pub FaceId
);

impl HalfEdgeId {
    /// The same edge, walked the other way. Twins differ in their lowest bit.
    #[inline]
    #[must_use]
    pub fn twin(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct HalfEdge {
    pub(super) origin: VertexId,
    pub(super) face: FaceId,
    pub(super) next: HalfEdgeId,
    pub(super) previous: HalfEdgeId,
}

/// A doubly connected edge list, as [checking](super::PlanarMesh::check) a valid mesh gives it. A method that is given
/// a handle of another list may panic.
///
/// ```
/// use threeview::geometry::Progress;
/// use threeview::planar::{PlanarMesh, Verdict};
///
/// let mesh = PlanarMesh::new(vec![[0, 0], [9, 0], [0, 9]], [[0, 1, 2], [2, 1, 0]])?;
/// let Verdict::Valid(triangle) = mesh.check(&Progress::new())? else { panic!("a triangle divides the plane") };
/// let (dcel, outside) = (triangle.dcel, triangle.outer_face);
/// let corners: Vec<usize> = dcel.round_face(outside).map(|half_edge| dcel.origin(half_edge).index()).collect();
/// assert_eq!(corners, [2, 1, 0]);
/// assert!(dcel.round_face(outside).all(|half_edge| dcel.face(half_edge.twin()) != outside));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dcel {
    pub(super) half_edges: Vec<HalfEdge>,
    /// The lowest half-edge that leaves each vertex.
    pub(super) leaving: Vec<HalfEdgeId>,
    /// The first half-edge of each face.
    pub(super) firsts: Vec<HalfEdgeId>,
}

impl Dcel {
    /// The vertex that a half-edge leaves.
    #[inline]
    pub fn origin(&self, half_edge: HalfEdgeId) -> VertexId {
        self.half_edges[half_edge.index()].origin
    }

    /// The vertex that a half-edge leads to.
    #[inline]
    pub fn destination(&self, half_edge: HalfEdgeId) -> VertexId {
        self.origin(half_edge.twin())
    }

    /// The face on the left of a half-edge.
    #[inline]
    pub fn face(&self, half_edge: HalfEdgeId) -> FaceId {
        self.half_edges[half_edge.index()].face
    }

    /// The half-edge that follows round the same face.
    #[inline]
    pub fn next(&self, half_edge: HalfEdgeId) -> HalfEdgeId {
        self.half_edges[half_edge.index()].next
    }

    /// The half-edge that comes before round the same face.
    #[inline]
    pub fn previous(&self, half_edge: HalfEdgeId) -> HalfEdgeId {
        self.half_edges[half_edge.index()].previous
    }

    /// Every vertex, in order.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = VertexId> + Clone + use<> {
        (0..self.leaving.len()).map(VertexId::new)
    }

    /// Every half-edge, in order. Twins are neighbours.
    pub fn half_edges(&self) -> impl ExactSizeIterator<Item = HalfEdgeId> + Clone + use<> {
        (0..self.half_edges.len()).map(HalfEdgeId::new)
    }

    /// Every face, in order.
    pub fn faces(&self) -> impl ExactSizeIterator<Item = FaceId> + Clone + use<> {
        (0..self.firsts.len()).map(FaceId::new)
    }

    /// The half-edges round a face, from its first.
    pub fn round_face(&self, face: FaceId) -> impl Iterator<Item = HalfEdgeId> + Clone + '_ {
        let first = self.firsts[face.index()];
        std::iter::successors(Some(first), move |&half_edge| Some(self.next(half_edge)).filter(|&next| next != first))
    }

    /// The half-edges that leave a vertex, anticlockwise from the lowest-numbered.
    pub fn round_vertex(&self, vertex: VertexId) -> impl Iterator<Item = HalfEdgeId> + Clone + '_ {
        let first = self.leaving[vertex.index()];
        let following = move |&half_edge: &_| Some(self.previous(half_edge).twin()).filter(|&next| next != first);
        std::iter::successors(Some(first), following)
    }
}
