//! Giving a solid other facets: to meet a chord tolerance, or to undo a twist.

use itertools::Itertools;

use super::ROUNDNESS;
use crate::geometry::{Bounds, BoxTree, Cancelled, Progress, distance_in_space};
use crate::solid::{EdgeId, FaceId, Solid, SolidError};

/// The coarsest chord is within this share of the radius from its arc.
const GREATEST_SAGITTA: f64 = 0.04;

impl Solid {
    /// Facets the curved faces anew, so that no chord is further than `distance` from its curve. Vertices stay at the
    /// ends of arcs and are put at their quadrant points. A circle has from 12 to 4,096 chords, and none finer than the
    /// solid's tolerance can tell apart; a mesh's cylinder that a curved surface ends keeps the facets that it has.
    ///
    /// # Errors
    ///
    /// If the distance is not positive, or a face cannot be covered at it; or if the work is cancelled.
    pub(crate) fn with_chord_tolerance(&self, distance: f64, progress: &Progress) -> Result<Self, SolidError> {
        if distance.is_nan() || distance <= 0.0 {
            return Err(SolidError::OutOfRange("the chord tolerance must be greater than zero"));
        }
        if self.exact.surfaces.is_empty() { Ok(self.clone()) } else { self.refaceted(Some(distance), progress) }
    }

    /// The solid with straight facets on each cylinder that was recognised in twisted ones, as far as flat faces end
    /// them; `None` if there is nothing to change.
    pub(crate) fn untwisted(&self, progress: &Progress) -> Result<Option<Self>, Cancelled> {
        let twisted = |solid: &Self| solid.faces().filter(|&face| solid.is_twisted(face)).count();
        if twisted(self) == 0 {
            return Ok(None);
        }
        match self.refaceted(None, progress) {
            Err(SolidError::Cancelled(cancelled)) => Err(cancelled),
            outcome => Ok(outcome.ok().filter(|solid| twisted(solid) < twisted(self))),
        }
    }

    fn refaceted(&self, sag: Option<f64>, progress: &Progress) -> Result<Self, SolidError> {
        if !self.bodies.is_empty() {
            return self.with_each_body(|body| body.refaceted(sag, progress), progress);
        }
        let precision = Some(self.tolerance.as_precision());
        match self.traced(progress)?.boundary.tessellated(sag, precision, progress)? {
            (solid, flaws)
                if flaws.is_empty()
                    && solid.kind == self.kind
                    && self.is_like(&solid, sag.unwrap_or(0.0) + self.looseness()) =>
            {
                Ok(solid)
            }
            _ => Err(SolidError::OutOfRange(
                "facets so coarse would run into other faces; use a smaller chord tolerance",
            )),
        }
    }

    /// For each edge of this solid with other facets, the nearest of its own edges that is of the same kind.
    pub(crate) fn counterparts(&self, refaceted: &Self, progress: &Progress) -> Result<Vec<EdgeId>, Cancelled> {
        let tree =
            BoxTree::try_new(&self.edges().map(|edge| Bounds::of(self.edge_points(edge))).collect_vec(), progress)?;
        let widest =
            self.exact.surfaces.iter().filter_map(|curved| Some(curved.surface.cylinder()?.radius)).fold(0.0, f64::max);
        let counterpart = |edge: EdgeId| {
            let [from, to] = refaceted.edge_points(edge);
            let middle = from.midpoint(to);
            [self.tolerance.distance(), GREATEST_SAGITTA * widest].into_iter().find_map(|gap| {
                let mut near = Vec::new();
                tree.for_each_meeting(Bounds::of([middle]), gap, |own| near.push(EdgeId::new(own)));
                let alike = near.into_iter().filter(|&own| self.edge_kind(own) == refaceted.edge_kind(edge));
                let distances = alike.map(|own| (distance_in_space(middle, self.edge_points(own)), own));
                distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, own)| own)
            })
        };
        refaceted.edges().map(|edge| progress.check().map(|()| counterpart(edge).unwrap_or(EdgeId(0)))).collect()
    }

    /// Whether a face is a facet of a cylinder, but leans along its axis.
    fn is_twisted(&self, face: FaceId) -> bool {
        let is_triangle = self.faces.corners_of(face).len() == 3;
        self.round_of(face).filter(|_| is_triangle && !self.is_stated(face)).is_some_and(|round| {
            let mut sides = self.faces.sides_of(face).map(|side| side.map(|end| round.arm_to(self.point(end))));
            sides.all(|[from, to]| from.distance(to) > ROUNDNESS * self.tolerance.distance())
        })
    }
}
