//! Deciding which edges are smooth.

use rustc_hash::FxHashSet;

use crate::geometry::DVec3;
use crate::solid::links::ordered;
use crate::solid::{EdgeId, EdgeKind, FaceId, Solid, VertexId};

/// Surfaces are tangent where the sine of the angle between them is below this: about one degree, which covers a
/// fillet drafted by hand or fitted to a mesh.
pub(super) const TANGENT_SINE: f64 = 0.0175;

impl Solid {
    /// Makes every edge with a crease of up to this angle smooth, and no other, in place of what building recognised.
    /// A cylinder is forgotten if any of its facets then meet in a crease, so with zero all of them are. An angle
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
        let degrees = degrees.max(0.0);
        let mut is_creased = vec![degrees <= 0.0; self.rounds.len()];
        for edge in self.edges() {
            if matches!(self.edge_kind(edge), EdgeKind::Crease | EdgeKind::Smooth) {
                // A hair more, so that the facets of a regular prism all fall on one side of their own angle.
                let is_smooth = degrees > 0.0
                    && self.crease_angle(edge).to_degrees() <= degrees * (1.0 + f64::from(f32::EPSILON).sqrt());
                self.edge_kinds[edge.index()] = if is_smooth { EdgeKind::Smooth } else { EdgeKind::Crease };
                if !is_smooth && degrees > 0.0 {
                    let rounds = self
                        .facets_of_one_cylinder(edge)
                        .into_iter()
                        .flatten()
                        .filter_map(|face| self.faces.rounds[face.index()]);
                    rounds.for_each(|round| is_creased[round.index()] = true);
                }
            }
        }
        self.faces.rounds.iter_mut().for_each(|round| *round = round.filter(|round| !is_creased[round.index()]));
        if !is_creased.contains(&false) {
            self.rounds.clear();
        }
        self
    }

    /// The angle between the normals of the two faces of an edge.
    pub(super) fn crease_angle(&self, edge: EdgeId) -> f64 {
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

    /// Makes the creases within each cylinder smooth, and those where it is tangent to its neighbour.
    pub(in crate::solid) fn smooth_cylinders(&mut self) {
        if !self.rounds.is_empty() {
            self.edges().for_each(|edge| self.smooth_if_round(edge));
        }
    }

    /// Makes one crease smooth if [`Solid::smooth_cylinders`] would.
    pub(in crate::solid) fn smooth_if_round(&mut self, edge: EdgeId) {
        if self.edge_kind(edge) == EdgeKind::Crease
            && (self.facets_of_one_cylinder(edge).is_some() || self.is_tangent(edge))
        {
            self.edge_kinds[edge.index()] = EdgeKind::Smooth;
        }
    }

    pub(super) fn smooth_where(&mut self, is_smooth: impl Fn(&Self, EdgeId) -> bool) {
        for edge in self.edges() {
            if self.edge_kind(edge) == EdgeKind::Crease && is_smooth(self, edge) {
                self.edge_kinds[edge.index()] = EdgeKind::Smooth;
            }
        }
    }

    /// Whether a cylinder is tangent to its neighbour all along an edge.
    fn is_tangent(&self, edge: EdgeId) -> bool {
        let faces = self.links.two_faces(edge).filter(|faces| faces.iter().any(|&face| self.round_of(face).is_some()));
        faces.is_some_and(|faces| {
            self.edge_points(edge).into_iter().all(|point| {
                let [a, b] = faces.map(|face| self.true_normal(face, point));
                a.dot(b) > 0.0 && a.cross(b).length() <= TANGENT_SINE + self.doubt(faces, edge)
            })
        })
    }

    /// How far from tangent, as a sine, a mesh may have left a ruling: it need have no vertex at the true point of
    /// contact, so by half a facet.
    fn doubt(&self, faces: [FaceId; 2], edge: EdgeId) -> f64 {
        let [from, to] = self.edge_points(edge);
        let half_facet = |face: FaceId| {
            let round = self.round_of(face).filter(|round| !round.is_stated)?;
            let is_ruling = (to - from).normalize().cross(round.cylinder.axis).length() <= TANGENT_SINE;
            is_ruling.then(|| self.true_normal(face, from).cross(self.face_plane(face).normal()).length())
        };
        faces.into_iter().filter_map(half_facet).fold(0.0, f64::max)
    }

    /// The outward normal, at a point, of the surface that a face stands for.
    fn true_normal(&self, face: FaceId, point: DVec3) -> DVec3 {
        let normal = self.face_plane(face).normal();
        let radial = self.round_of(face).and_then(|round| round.arm_to(point).try_normalize());
        radial.map_or(normal, |radial| radial * radial.dot(normal).signum())
    }
}
