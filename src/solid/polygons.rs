//! The raw material of a solid, as a file gives it.

use super::faces::Faces;
use super::round::{Round, RoundId};
use super::{EdgeKind, Solid, SolidError, VertexId};
use crate::geometry::{Cylinder, DVec3, Precision};

/// Points, polygons and loose edges as a file gives them: not welded, and wound either way.
///
/// Nothing is checked until [`Solid::from_polygons`] builds from them.
///
/// ```
/// use threeview::geometry::{DVec3, Progress};
/// use threeview::solid::{Polygons, Solid, SolidKind};
///
/// let mut washer = Polygons::new();
/// let [outline, hole] = [3.0, 1.0].map(|reach| {
///     [DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y].map(|corner| washer.add_point(corner * reach))
/// });
/// washer.add_face(&outline);
/// washer.add_hole(&hole);
/// let washer = Solid::from_polygons(washer, &Progress::new())?;
/// assert_eq!((washer.kind(), washer.area()), (SolidKind::Surface, 16.0));
/// # Ok::<(), threeview::solid::SolidError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Polygons {
    pub(super) points: Vec<DVec3>,
    pub(super) faces: Faces,
    pub(super) wires: Vec<[VertexId; 2]>,
    pub(super) rounds: Vec<Round>,
    pub(super) smooth_edges: Option<Vec<[VertexId; 2]>>,
    pub(super) precision: Precision,
    pub(super) trust: Trust,
    has_stray_hole: bool,
}

/// What building may take for granted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Trust {
    #[default]
    None,
    Closed,
    Outward,
}

/// Products of several coordinates must stay finite.
const GREATEST_COORDINATE: f64 = 1e30;

impl Polygons {
    /// No points and no faces.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says how exactly the coordinates are stated, which decides the solid's tolerance.
    pub fn set_precision(&mut self, precision: Precision) {
        self.precision = precision;
    }

    /// Adds a point and gives its number; the first is 0.
    #[inline]
    pub fn add_point(&mut self, point: DVec3) -> u32 {
        self.points.push(point);
        (self.points.len() - 1) as u32
    }

    /// Adds a face, by the numbers of its corners.
    #[inline]
    pub fn add_face(&mut self, corners: &[u32]) {
        self.faces.loops.push(corners.iter().copied().map(VertexId));
        self.faces.close(None);
    }

    /// Adds a hole to the face added last.
    pub fn add_hole(&mut self, corners: &[u32]) {
        self.has_stray_hole |= self.faces.len() == 0;
        self.faces.push_hole(corners.iter().copied().map(VertexId));
    }

    /// Adds an edge that is kept, as a wire, if no face has it.
    pub fn add_edge(&mut self, ends: [u32; 2]) {
        self.wires.push(ends.map(VertexId));
    }

    /// Says that the face added last is a facet of this cylinder; its corners lie on the cylinder. The solid's
    /// measures are then those of the true cylinder.
    pub(crate) fn set_cylinder(&mut self, cylinder: Cylinder) {
        self.set_round(Round { cylinder, is_stated: true });
    }

    /// Says that the face added last was once recognised as a facet of this cylinder. The solid's measures stay those
    /// of its facets.
    pub(crate) fn set_recognised_cylinder(&mut self, cylinder: Cylinder) {
        self.set_round(Round { cylinder, is_stated: false });
    }

    fn set_round(&mut self, round: Round) {
        if let Some(slot) = self.faces.rounds.last_mut() {
            if self.rounds.last() != Some(&round) {
                self.rounds.push(round);
            }
            *slot = Some(RoundId::new(self.rounds.len() - 1));
        }
    }

    /// Names all the smooth edges, by their ends, so that building recognises no facets and no cylinders itself.
    pub(crate) fn set_smooth_edges(&mut self, edges: impl IntoIterator<Item = [u32; 2]>) {
        self.smooth_edges = Some(edges.into_iter().map(|ends| ends.map(VertexId)).collect());
    }

    /// Promises that the points are welded, the faces closed, wound outward and free of T-junctions, and that
    /// cylinders are already marked; building then only merges coplanar neighbours and drops needless vertices.
    pub(crate) fn set_trusted(&mut self) {
        self.trust = Trust::Outward;
    }

    /// As [`Polygons::set_trusted`], but the faces may be wound either way.
    pub(crate) fn set_closed(&mut self) {
        self.trust = Trust::Closed;
    }

    /// Everything that names a point.
    pub(super) fn references(&self) -> impl Iterator<Item = &VertexId> {
        let smooth_ends = self.smooth_edges.iter().flatten().flatten();
        self.faces.corners().iter().chain(self.wires.as_flattened()).chain(smooth_ends)
    }

    pub(super) fn renumber(&mut self, numbers: &[VertexId]) {
        let smooth_ends = self.smooth_edges.iter_mut().flatten().flatten();
        let references = self.faces.loops.items.iter_mut().chain(self.wires.as_flattened_mut()).chain(smooth_ends);
        references.for_each(|vertex| *vertex = numbers[vertex.index()]);
    }

    pub(super) fn validate(&self) -> Result<(), SolidError> {
        let count = self.points.len();
        if let Some(index) = self.points.iter().position(|&point| !is_in_range(point)) {
            return Err(SolidError::BadCoordinate { index });
        }
        if let Some(highest) = self.references().max().filter(|vertex| vertex.index() >= count) {
            return Err(SolidError::NoSuchPoint { index: highest.0, count });
        }
        if self.has_stray_hole {
            return Err(SolidError::HoleWithoutFace);
        }
        if matches!(self.precision, Precision::Within(distance) if !(0.0..).contains(&distance)) {
            return Err(SolidError::OutOfRange("a precision must be a distance of zero or more"));
        }
        if !self.rounds.iter().all(Round::is_sound) {
            return Err(SolidError::OutOfRange("a cylinder needs a positive radius and an axis of unit length"));
        }
        Ok(())
    }
}

#[inline]
pub(crate) fn is_in_range(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(GREATEST_COORDINATE)).all()
}

impl Solid {
    /// The ends of the edges that belong to no face.
    pub(crate) fn wires(&self) -> impl Iterator<Item = [u32; 2]> {
        let wires = self.edges().filter(|&edge| self.edge_kind(edge) == EdgeKind::Wire);
        wires.map(|edge| self.edge_ends(edge).map(|end| end.0))
    }

    /// The polygons that build this solid again, with its tolerance, smooth edges and cylinders.
    pub(super) fn to_polygons(&self) -> Polygons {
        let of_kind =
            |kind| self.edges().filter(move |&edge| self.edge_kind(edge) == kind).map(|edge| self.edge_ends(edge));
        Polygons {
            points: self.points.clone(),
            faces: self.faces.clone(),
            wires: of_kind(EdgeKind::Wire).collect(),
            rounds: self.rounds.clone(),
            smooth_edges: Some(of_kind(EdgeKind::Smooth).collect()),
            precision: self.tolerance.as_precision(),
            ..Polygons::default()
        }
    }
}
