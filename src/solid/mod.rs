//! The boundary model of a solid: building it from polygons, checking, measuring, changing and slicing it.
#![allow(unused_variables)]

use crate::geometry::{Bounds, Cancelled, Cylinder, DAffine3, DVec3, Plane, Precision, Progress, Tolerance, handle};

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

/// Points, polygons and loose edges as a file gives them: not welded, and wound either way.
#[derive(Clone, Debug, Default)]
pub struct Polygons {}

impl Polygons {
    pub fn new() -> Self {
        todo!()
    }
    pub fn set_precision(&mut self, precision: Precision) {
        todo!()
    }
    pub fn add_point(&mut self, point: DVec3) -> u32 {
        todo!()
    }
    pub fn add_face(&mut self, corners: &[u32]) {
        todo!()
    }
    /// Adds a hole to the face added last.
    pub fn add_hole(&mut self, corners: &[u32]) {
        todo!()
    }
    /// Says that the face added last is a facet of this cylinder; its corners lie on the cylinder.
    pub(crate) fn set_cylinder(&mut self, cylinder: Cylinder) {
        todo!()
    }
    /// An edge that is kept, as a wire, if no face has it.
    pub fn add_edge(&mut self, ends: [u32; 2]) {
        todo!()
    }
    /// Promises that the points are welded, the faces closed, wound outward and free of T-junctions, and that
    /// cylinders are already marked; building then only merges coplanar neighbours and drops needless vertices.
    pub(crate) fn set_trusted(&mut self) {
        todo!()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolidKind {
    Closed,
    Surface,
    Wireframe,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EdgeKind {
    /// Between two faces that are not coplanar.
    Crease,
    /// Between two facets of a curved surface, or where one is tangent to its neighbour.
    Smooth,
    /// With four or more faces.
    Contact,
    /// With an odd number of faces: the surface is open here.
    Border,
    /// With no face.
    Wire,
}

#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolidError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Defect {}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Halves {
    pub above: Option<Solid>,
    pub below: Option<Solid>,
    pub section_area: f64,
    /// The faces of each half that the cut made.
    pub above_caps: Vec<FaceId>,
    pub below_caps: Vec<FaceId>,
}

/// A closed solid, an open surface or a wireframe.
#[derive(Clone, Debug)]
pub struct Solid {}

impl Solid {
    pub fn from_polygons(polygons: Polygons, progress: &Progress) -> Result<Self, SolidError> {
        todo!()
    }
    pub fn kind(&self) -> SolidKind {
        todo!()
    }
    pub fn tolerance(&self) -> Tolerance {
        todo!()
    }
    pub fn bounds(&self) -> Bounds {
        todo!()
    }
    /// Indexed by `VertexId::index`.
    pub fn points(&self) -> &[DVec3] {
        todo!()
    }
    pub fn edges(&self) -> impl ExactSizeIterator<Item = EdgeId> + use<> {
        (0..0).map(EdgeId::new)
    }
    pub fn faces(&self) -> impl ExactSizeIterator<Item = FaceId> + use<> {
        (0..0).map(FaceId::new)
    }
    pub fn edge_ends(&self, edge: EdgeId) -> [VertexId; 2] {
        todo!()
    }
    pub fn edge_kind(&self, edge: EdgeId) -> EdgeKind {
        todo!()
    }
    pub fn edge_faces(&self, edge: EdgeId) -> impl Iterator<Item = FaceId> + '_ {
        std::iter::empty()
    }
    /// The normal points out of the material.
    pub fn face_plane(&self, face: FaceId) -> Plane {
        todo!()
    }
    /// The outer loop, anticlockwise from outside, then the holes, clockwise.
    pub fn face_loops(&self, face: FaceId) -> impl Iterator<Item = &[VertexId]> + '_ {
        std::iter::empty()
    }
    /// The edges of each loop; edge `i` leaves vertex `i` of `face_loops`.
    pub fn face_edges(&self, face: FaceId) -> impl Iterator<Item = &[EdgeId]> + '_ {
        std::iter::empty()
    }
    pub fn face_area(&self, face: FaceId) -> f64 {
        todo!()
    }
    pub fn face_cylinder(&self, face: FaceId) -> Option<Cylinder> {
        todo!()
    }
    /// For each face, the lowest face of its patch: neighbouring facets of one cylinder are one patch, which users
    /// see as one face. A flat face is its own patch.
    pub(crate) fn patches(&self) -> Vec<FaceId> {
        todo!()
    }
    /// Outward, watertight with the neighbours', none of zero area.
    pub fn face_triangles(&self, face: FaceId) -> Vec<[VertexId; 3]> {
        todo!()
    }
    pub fn volume(&self) -> Option<f64> {
        todo!()
    }
    pub fn area(&self) -> f64 {
        todo!()
    }
    pub fn centroid(&self) -> Option<DVec3> {
        todo!()
    }
    pub fn pieces(&self) -> usize {
        todo!()
    }
    pub fn defects(&self) -> Vec<Defect> {
        todo!()
    }
    pub fn transformed(&self, transform: DAffine3) -> Result<Self, SolidError> {
        todo!()
    }
    pub fn slice(&self, plane: Plane, progress: &Progress) -> Result<Halves, SolidError> {
        todo!()
    }
    /// Every edge with a crease up to this angle is smooth and no other; with zero, cylinders are forgotten too.
    pub fn with_smooth_angle(self, degrees: f64) -> Self {
        todo!()
    }
    /// Facets the cylinders anew, so that no chord is further than this from its arc.
    pub fn with_chord_tolerance(&self, distance: f64) -> Result<Self, SolidError> {
        todo!()
    }
    /// Moves a flat face along its normal.
    pub fn with_face_pushed(&self, face: FaceId, distance: f64) -> Result<Self, SolidError> {
        todo!()
    }
    pub fn cuboid(size: DVec3) -> Result<Self, SolidError> {
        todo!()
    }
    pub fn wedge(size: DVec3) -> Result<Self, SolidError> {
        todo!()
    }
    pub fn prism(sides: usize, radius: f64, height: f64) -> Result<Self, SolidError> {
        todo!()
    }
    pub fn pyramid(sides: usize, radius: f64, height: f64) -> Result<Self, SolidError> {
        todo!()
    }
}
