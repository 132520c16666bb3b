//! Faces, edges and vertices as users see them: a cylinder is one face, and a circle one edge.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::geometry::{Curve, Partition};
use crate::solid::{EdgeId, EdgeKind, FaceId, Solid};

impl Solid {
    /// For each face, the lowest face of its patch: neighbouring facets of one surface are one patch, which users
    /// see as one face. A flat face is its own patch.
    pub(crate) fn patches(&self) -> Vec<FaceId> {
        self.joined_facets(|_| true)
    }

    /// For each face, the lowest facet of the same surface that can be reached across edges of which this holds.
    pub(super) fn joined_facets(&self, is_crossed: impl Fn(EdgeId) -> bool) -> Vec<FaceId> {
        let mut partition = Partition::new(self.faces.len());
        if !self.exact.surfaces.is_empty() {
            for [a, b] in
                self.edges().filter(|&edge| is_crossed(edge)).filter_map(|edge| self.facets_of_one_surface(edge))
            {
                partition.join(a.index(), b.index());
            }
        }
        self.faces().map(|face| FaceId::new(partition.find(face.index()))).collect()
    }

    /// How many faces, as users see them, there are of each kind of surface.
    pub(crate) fn surface_counts(&self) -> BTreeMap<&'static str, usize> {
        let firsts = self.faces().zip(self.patches()).filter(|(face, first)| face == first);
        firsts.map(|(face, _)| self.true_surface(face).kind()).counts().into_iter().collect()
    }

    /// The numbers of vertices, edges and faces as a drafter counts them: a cylinder is one face, an arc or a circle
    /// is one edge, and the vertices along it are none.
    pub(crate) fn counts(&self) -> [usize; 3] {
        if self.exact.surfaces.is_empty() {
            return [self.points.len(), self.edge_kinds.len(), self.faces.len()];
        }
        let (patches, curves) = (self.patches(), self.curves());
        [
            self.corners_of_curves().into_iter().filter(|&is_corner| is_corner).count(),
            self.edges().filter(|&edge| curves[edge.index()] == Some(edge)).count(),
            self.faces().filter(|&face| patches[face.index()] == face).count(),
        ]
    }

    /// For each edge, one edge that stands for its curve: the chords of an arc are one curve, and a straight edge is
    /// its own. `None` for an edge between facets of one surface.
    pub(crate) fn curves(&self) -> Vec<Option<EdgeId>> {
        let is_corner = self.corners_of_curves();
        let stars = self.links.stars(self.points.len());
        let is_seen = |&edge: &EdgeId| self.facets_of_one_surface(edge).is_none();
        let mut curves = Partition::new(self.edge_kinds.len());
        let passed = self.vertices().filter(|vertex| !is_corner[vertex.index()]);
        for [a, b] in passed.filter_map(|vertex| stars.edges_at(vertex).filter(is_seen).collect_array()) {
            curves.join(a.index(), b.index());
        }
        self.edges().map(|edge| is_seen(&edge).then(|| EdgeId::new(curves.find(edge.index())))).collect()
    }

    /// Whether each vertex is more than a point along an arc.
    pub(crate) fn corners_of_curves(&self) -> Vec<bool> {
        let mut seen_edges = vec![0_u32; self.points.len()];
        for edge in self.edges().filter(|&edge| self.facets_of_one_surface(edge).is_none()) {
            self.edge_ends(edge).iter().for_each(|end| seen_edges[end.index()] += 1);
        }
        let mut is_corner = vec![true; self.points.len()];
        for corner in
            self.faces().filter(|&face| self.face_surface(face).is_some()).flat_map(|face| self.faces.corners_of(face))
        {
            is_corner[corner.index()] = !matches!(seen_edges[corner.index()], 0 | 2);
        }
        // Two stated curves meet in a corner, unless they are arcs of one circle.
        let mut curves: Vec<Option<&Curve>> = vec![None; self.points.len()];
        for (edge, id) in self.edges().filter_map(|edge| Some((edge, self.curve_id(edge)?))) {
            let curve = &self.exact.curves[id.index()];
            for end in self.edge_ends(edge).into_iter().filter(|_| self.facets_of_one_surface(edge).is_none()) {
                is_corner[end.index()] |=
                    curves[end.index()].replace(curve).is_some_and(|other| match (curve, other) {
                        (Curve::Conic(a), Curve::Conic(b)) => a.centre.distance(b.centre) > self.tolerance.distance(),
                        _ => std::mem::discriminant(curve) != std::mem::discriminant(other),
                    });
            }
        }
        is_corner
    }

    /// The faces of an edge, if they are facets of one surface.
    pub(crate) fn facets_of_one_surface(&self, edge: EdgeId) -> Option<[FaceId; 2]> {
        let faces = self.links.two_faces(edge).filter(|_| self.edge_kind(edge) != EdgeKind::Border)?;
        let (one, other) = (self.face_surface(faces[0])?, self.face_surface(faces[1])?);
        let is_same = std::ptr::eq(one, other)
            || one.surface.is_same(&other.surface, self.edge_points(edge), self.tolerance.distance());
        is_same.then_some(faces)
    }
}
