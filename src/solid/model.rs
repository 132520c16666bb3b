//! The half-edge boundary model, and the questions about its structure that it answers at once.

use super::Body;
use super::curved::{CurveId, Derived, Exact};
use super::faces::Faces;
use super::links::Links;
use super::radial::Wheel;
use crate::geometry::{Bounds, DVec3, Plane, Tolerance, handle};

handle!(
    /// A vertex of a [`Solid`].
    pub VertexId
);
handle!(
    /// An edge of a [`Solid`].
    pub EdgeId
);
handle!(
    /// A face of a [`Solid`].
    pub FaceId
);

/// How much of a solid there is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolidKind {
    /// The faces enclose material.
    Closed,
    /// There are faces, but they do not close.
    Surface,
    /// There are only vertices and edges.
    Wireframe,
}

/// What meets at an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeKind {
    /// Between two faces that are not coplanar.
    Crease,
    /// Between two facets of a curved surface, or where one is tangent to its neighbour.
    Smooth,
    /// With four or more faces.
    Contact,
    /// With an odd number of faces, or with faces that cannot be wound alike: the surface is open here.
    Border,
    /// With no face.
    Wire,
}

/// A closed solid, an open surface or a wireframe.
///
/// Its faces are flat, and may be concave and have holes; a curved surface is a run of facets joined by
/// [smooth](EdgeKind::Smooth) edges. It may have several pieces and cavities, which may touch at a point or along an
/// edge. [`Solid::defects`] states the invariants.
///
/// Vertices, edges and faces are named by handles, which mean nothing in another solid: a method that is given one may
/// panic. Two solids are equal if they have the same elements in the same order.
///
/// ```
/// use threeview::geometry::DVec3;
/// use threeview::solid::Solid;
///
/// let pyramid = Solid::pyramid(5, 10.0, 8.0)?;
/// assert_eq!(pyramid.vertices().len() + pyramid.faces().len(), pyramid.edges().len() + 2);
///
/// let base = pyramid.faces().find(|&face| pyramid.face_plane(face).normal() == DVec3::NEG_Z).unwrap();
/// assert!(pyramid.face_loops(base).flatten().all(|&corner| pyramid.point(corner).z == 0.0));
/// let beside = pyramid.face_edges(base).flatten().flat_map(|&edge| pyramid.edge_faces(edge));
/// assert_eq!(beside.filter(|&face| face != base).count(), 5);
/// # Ok::<(), threeview::solid::SolidError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Solid {
    pub(super) points: Vec<DVec3>,
    pub(super) faces: Faces,
    pub(super) planes: Vec<Plane>,
    pub(super) links: Links,
    pub(super) edge_kinds: Vec<EdgeKind>,
    /// The stated curve of each edge; empty if none has one.
    pub(super) edge_curves: Vec<Option<CurveId>>,
    pub(super) exact: Exact,
    pub(super) derived: Derived,
    /// What it was put together from, if it has several bodies.
    pub(super) bodies: Vec<Body>,
    pub(super) tolerance: Tolerance,
    pub(super) bounds: Bounds,
    pub(super) kind: SolidKind,
}

impl Solid {
    /// Puts finished faces together, with no edge marked yet.
    pub(super) fn assembled(
        (points, faces, links): (Vec<DVec3>, Faces, Links),
        planes: Vec<Plane>,
        exact: Exact,
        tolerance: Tolerance,
    ) -> Self {
        let edge_kinds: Vec<EdgeKind> = links.uses.iter().map(|uses| edge_kind(&faces, &links, uses)).collect();
        let kind = match faces.len() {
            0 => SolidKind::Wireframe,
            _ if edge_kinds.contains(&EdgeKind::Border) => SolidKind::Surface,
            _ => SolidKind::Closed,
        };
        let bounds = Bounds::of(points.iter().copied());
        let (edge_curves, derived, bodies) = Default::default();
        let mut solid = Self {
            points,
            faces,
            planes,
            links,
            edge_kinds,
            edge_curves,
            exact,
            derived,
            bodies,
            tolerance,
            bounds,
            kind,
        };
        for edge in solid.edges() {
            if solid.edge_kind(edge) == EdgeKind::Contact {
                let blades = solid.wheel(edge).paired();
                solid.links.uses[edge.index()].iter_mut().zip(blades).for_each(|(slot, blade)| *slot = blade.half_edge);
            }
        }
        solid
    }

    fn wheel(&self, edge: EdgeId) -> Wheel {
        Wheel::new(edge, (&self.points, &self.faces, &self.links), self.tolerance, |face| {
            self.face_plane(face).normal()
        })
    }

    /// Whether this is a closed solid, an open surface or a wireframe.
    pub fn kind(&self) -> SolidKind {
        self.kind
    }

    /// The distance below which two things in this solid are the same place.
    pub fn tolerance(&self) -> Tolerance {
        self.tolerance
    }

    /// The box round the vertices.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The places of the vertices, indexed by [`VertexId::index`].
    #[inline]
    pub fn points(&self) -> &[DVec3] {
        &self.points
    }

    /// The place of a vertex.
    #[inline]
    pub fn point(&self, vertex: VertexId) -> DVec3 {
        self.points[vertex.index()]
    }

    /// Every vertex, in order.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = VertexId> + Clone + use<> {
        (0..self.points.len()).map(VertexId::new)
    }

    /// Every edge, in order.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeId> + Clone + use<> {
        self.links.ids()
    }

    /// Every face, in order. Each facet of a curved surface is a face.
    pub fn faces(&self) -> impl ExactSizeIterator<Item = FaceId> + Clone + use<> {
        self.faces.ids()
    }

    /// The two vertices of an edge.
    #[inline]
    pub fn edge_ends(&self, edge: EdgeId) -> [VertexId; 2] {
        self.links.ends[edge.index()]
    }

    /// The places of the two vertices of an edge.
    #[inline]
    pub fn edge_points(&self, edge: EdgeId) -> [DVec3; 2] {
        let [from, to] = self.edge_ends(edge);
        [self.point(from), self.point(to)]
    }

    /// What meets at an edge.
    #[inline]
    pub fn edge_kind(&self, edge: EdgeId) -> EdgeKind {
        self.edge_kinds[edge.index()]
    }

    /// The faces at an edge. Round a contact edge they come in pairs, each with a wedge of material between; a face
    /// that is touched along the middle comes twice.
    #[inline]
    pub fn edge_faces(&self, edge: EdgeId) -> impl ExactSizeIterator<Item = FaceId> + Clone + '_ {
        self.links.uses[edge.index()].iter().map(|&half_edge| self.links.face_of[half_edge as usize])
    }

    /// The plane of a face. Its normal points out of the material.
    #[inline]
    pub fn face_plane(&self, face: FaceId) -> Plane {
        self.planes[face.index()]
    }

    /// The outer loop, anticlockwise from outside, then the holes, clockwise.
    ///
    /// No loop passes a vertex twice, but two loops may share one. A contact edge that lies inside the face is a hole
    /// of two corners.
    #[inline]
    pub fn face_loops(&self, face: FaceId) -> impl Iterator<Item = &[VertexId]> + Clone + '_ {
        self.faces.loops_of(face)
    }

    /// The edges of each loop; edge `i` leaves vertex `i` of [`Solid::face_loops`].
    #[inline]
    pub fn face_edges(&self, face: FaceId) -> impl Iterator<Item = &[EdgeId]> + Clone + '_ {
        self.faces.loop_range(face).map(|ring| &self.links.edge_of[self.faces.loops.range(ring)])
    }
}

#[inline]
fn edge_kind(faces: &Faces, links: &Links, uses: &[u32]) -> EdgeKind {
    let forward = || uses.iter().filter(|&&half_edge| links.is_forward(faces, half_edge as usize)).count();
    match *uses {
        [] => EdgeKind::Wire,
        [a, b] if faces.corners()[a as usize] != faces.corners()[b as usize] => EdgeKind::Crease,
        _ if 2 * forward() == uses.len() => EdgeKind::Contact,
        _ => EdgeKind::Border,
    }
}
