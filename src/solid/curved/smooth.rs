//! Deciding which edges are smooth.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Derived, TrueSurface};
use crate::geometry::DVec3;
use crate::solid::links::ordered;
use crate::solid::{EdgeId, EdgeKind, FaceId, Solid, VertexId};

/// Surfaces are tangent where the sine of the angle between them is below this: about one degree, which covers a
/// fillet drafted by hand, fitted to a mesh or given as a spline.
pub(crate) const TANGENT_SINE: f64 = 0.0175;

impl Solid {
    /// Makes every edge with a crease of up to this angle smooth, and no other, in place of what building recognised.
    /// A curved surface is forgotten if any of its facets then meet in a crease, so with zero all of them are. An angle
    /// that is negative or not a number counts as zero.
    ///
    /// ```
    /// use threeview::solid::{EdgeKind, Solid};
    ///
    /// let rod = Solid::prism(24, 5.0, 40.0)?.with_smooth_angle(20.0);
    /// assert_eq!(rod.edges().filter(|&edge| rod.edge_kind(edge) == EdgeKind::Smooth).count(), 24);
    /// # Ok::<(), threeview::solid::SolidError>(())
    /// ```
    #[must_use]
    pub fn with_smooth_angle(mut self, degrees: f64) -> Self {
        for body in &mut self.bodies {
            body.solid = Self::clone(&body.solid).with_smooth_angle(degrees).into();
        }
        let degrees = degrees.max(0.0);
        let mut is_creased = vec![degrees <= 0.0; self.exact.surfaces.len()];
        for edge in self.edges() {
            if matches!(self.edge_kind(edge), EdgeKind::Crease | EdgeKind::Smooth) {
                // A hair more, so that the facets of a regular prism all fall on one side of their own angle.
                let is_smooth = degrees > 0.0
                    && self.crease_angle(edge).to_degrees() <= degrees * (1.0 + f64::from(f32::EPSILON).sqrt());
                self.edge_kinds[edge.index()] = if is_smooth { EdgeKind::Smooth } else { EdgeKind::Crease };
                if !is_smooth && degrees > 0.0 {
                    let surfaces = self
                        .facets_of_one_surface(edge)
                        .into_iter()
                        .flatten()
                        .filter_map(|face| self.faces.surfaces[face.index()]);
                    surfaces.for_each(|surface| is_creased[surface.index()] = true);
                }
            }
        }
        self.forget_surfaces(&is_creased);
        self.derived = Derived::default();
        self
    }

    /// The angle between the normals of the two faces of an edge.
    pub(in crate::solid) fn crease_angle(&self, edge: EdgeId) -> f64 {
        let [a, b] = self
            .links
            .two_faces(edge)
            .map_or([DVec3::Z, DVec3::NEG_Z], |faces| faces.map(|face| self.face_plane(face).normal()));
        a.cross(b).length().atan2(a.dot(b))
    }

    /// Makes the creases with these ends, lower first, smooth.
    pub(in crate::solid) fn smooth_only(&mut self, edges: &FxHashSet<[VertexId; 2]>) {
        self.smooth_where(|solid, edge| edges.contains(&ordered(solid.edge_ends(edge))));
    }

    /// Makes the creases within each curved surface smooth, and those where it is tangent to its neighbour. The chords
    /// of one stated curve are all alike.
    pub(in crate::solid) fn smooth_surfaces(&mut self) {
        /// How many chords of a curve are asked.
        const ASKED: usize = 4;
        if self.exact.surfaces.is_empty() {
            return;
        }
        let stated = self.edges().filter_map(|edge| Some((self.curve_id(edge)?, edge))).sorted().collect_vec();
        let mut is_tangent = vec![false; self.exact.curves.len()];
        for chords in stated.chunk_by(|a, b| a.0 == b.0) {
            // The later end of a chord is no end of the curve, where a normal may be ill-defined.
            let asked = chords.iter().step_by(chords.len().div_ceil(ASKED));
            is_tangent[chords[0].0.index()] = match *chords {
                [(_, only)] => self.is_tangent(only, &self.edge_points(only)),
                _ => asked.into_iter().all(|&(_, chord)| self.is_tangent(chord, &self.edge_points(chord)[1..])),
            };
        }
        self.smooth_where(|solid, edge| solid.curve_id(edge).is_some_and(|curve| is_tangent[curve.index()]));
        for edge in self.edges() {
            if self.curve_id(edge).is_none() || self.facets_of_one_surface(edge).is_some() {
                self.smooth_if_tangent(edge);
            }
        }
    }

    /// Makes one crease smooth if it lies within a surface, or between two that are tangent.
    pub(in crate::solid) fn smooth_if_tangent(&mut self, edge: EdgeId) {
        if self.edge_kind(edge) == EdgeKind::Crease
            && (self.facets_of_one_surface(edge).is_some() || self.is_tangent(edge, &self.edge_points(edge)))
        {
            self.edge_kinds[edge.index()] = EdgeKind::Smooth;
        }
    }

    pub(in crate::solid) fn smooth_where(&mut self, is_smooth: impl Fn(&Self, EdgeId) -> bool) {
        for edge in self.edges() {
            if self.edge_kind(edge) == EdgeKind::Crease && is_smooth(self, edge) {
                self.edge_kinds[edge.index()] = EdgeKind::Smooth;
            }
        }
    }

    /// Whether a curved surface is tangent to its neighbour at these points of an edge.
    fn is_tangent(&self, edge: EdgeId, points: &[DVec3]) -> bool {
        let faces =
            self.links.two_faces(edge).filter(|faces| faces.iter().any(|&face| self.face_surface(face).is_some()));
        faces.is_some_and(|faces| {
            let normals = points
                .iter()
                .filter_map(|&point| self.true_normal(faces[0], point).zip(self.true_normal(faces[1], point)));
            let mut verdicts =
                normals.map(|(a, b)| a.dot(b) > 0.0 && a.cross(b).length() <= self.tangent_sine(faces, edge));
            verdicts.next() == Some(true) && verdicts.all(|is_tangent| is_tangent)
        })
    }

    /// The sine up to which two faces are tangent along an edge. A mesh need have no vertex at the true point of contact,
    /// so it may have left a ruling further from tangent by half a facet.
    fn tangent_sine(&self, faces: [FaceId; 2], edge: EdgeId) -> f64 {
        let [from, to] = self.edge_points(edge);
        let half_facet = |face: FaceId| {
            let cylinder = self.face_cylinder(face).filter(|_| !self.is_stated(face))?;
            let is_ruling = (to - from).normalize().cross(cylinder.axis).length() <= TANGENT_SINE;
            Some(self.true_normal(face, from).filter(|_| is_ruling)?.cross(self.face_plane(face).normal()).length())
        };
        TANGENT_SINE + faces.into_iter().filter_map(half_facet).fold(0.0, f64::max)
    }

    /// The outward normal, at a point, of the surface that a face stands for; `None` at a pole.
    fn true_normal(&self, face: FaceId, point: DVec3) -> Option<DVec3> {
        let facing = self.face_plane(face).normal();
        let Some(TrueSurface { surface, .. }) = self.face_surface(face) else { return Some(facing) };
        let reach = Self::pole_reach(self.tolerance.distance(), self.bounds.size().length());
        let normal = surface.normal(surface.parameters(point, None));
        surface.poles().all(|pole| pole.point.distance(point) > reach).then(|| normal * normal.dot(facing).signum())
    }
}
