//! Choosing new rulings for cylinders: to meet a chord tolerance, to undo a twist, or to lie in a cutting plane.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use itertools::Itertools;

use super::circle::ROUNDNESS;
use super::mantle::{Chord, Mantle, Refaceting, TOO_COARSE, mantles, patches_of, wrapped};
use super::{FACETS_PER_TURN, arc_angles, point_on_circle};
use crate::geometry::{Bounds, BoxTree, Cancelled, Plane, Progress, distance_in_space};
use crate::solid::{Defect, EdgeId, FaceId, Solid, SolidError};

/// However coarse the tolerance, a cylinder keeps enough facets to be recognised again.
const FEWEST_FACETS: usize = 12;
/// However fine the tolerance, a cylinder gets no more facets than this.
const MOST_FACETS: usize = 4096;
/// A facet must stand this many tolerances proud of its neighbours' plane, or building would merge them.
const LEAST_SAGITTA: f64 = 4.0;
/// The coarsest chord is within this share of the radius from its arc.
const GREATEST_SAGITTA: f64 = 0.04;

impl Solid {
    /// Facets the cylinders anew, so that no chord is further than `distance` from its arc. Vertices stay at the ends
    /// of arcs and are put at their quadrant points. A cylinder has from 12 to 4,096 facets to a turn, and none finer
    /// than the solid's tolerance can tell apart; one that a curved surface ends keeps the facets that it has.
    ///
    /// # Errors
    ///
    /// If the distance is not positive, or so great that the facets would run into other faces; or if the work
    /// is cancelled.
    pub(crate) fn with_chord_tolerance(&self, distance: f64, progress: &Progress) -> Result<Self, SolidError> {
        if distance.is_nan() || distance <= 0.0 {
            return Err(SolidError::OutOfRange("the chord tolerance must be greater than zero"));
        }
        let count = |mantle: &Mantle| facets_for(distance, mantle).ceil() as usize;
        Ok(self.evenly_faceted(patches_of(self), count, progress)?.unwrap_or_else(|| self.clone()))
    }

    /// The solid with straight facets on each cylinder that was recognised in twisted ones, as far as flat faces end
    /// them; `None` if there is nothing to change.
    pub(crate) fn untwisted(&self, progress: &Progress) -> Result<Option<Self>, Cancelled> {
        if !self.faces().any(|face| self.is_twisted(face)) {
            return Ok(None);
        }
        let twisted = patches_of(self).into_iter().filter(|patch| patch.iter().any(|&face| self.is_twisted(face)));
        match self.evenly_faceted(twisted.collect(), |mantle| FACETS_PER_TURN.max(mantle.chords.len() / 2), progress) {
            Err(SolidError::Cancelled(cancelled)) => Err(cancelled),
            outcome => Ok(outcome.ok().flatten()),
        }
    }

    /// For each edge of this solid with other facets, the nearest of its own edges that is of the same kind.
    pub(crate) fn counterparts(&self, refaceted: &Self, progress: &Progress) -> Result<Vec<EdgeId>, Cancelled> {
        let tree =
            BoxTree::try_new(&self.edges().map(|edge| Bounds::of(self.edge_points(edge))).collect_vec(), progress)?;
        let widest = self.rounds.iter().map(|round| round.cylinder.radius).fold(0.0, f64::max);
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
        self.round_of(face).filter(|round| is_triangle && !round.is_stated).is_some_and(|round| {
            let mut sides = self.faces.sides_of(face).map(|side| side.map(|end| round.arm_to(self.point(end))));
            sides.all(|[from, to]| from.distance(to) > ROUNDNESS * self.tolerance.distance())
        })
    }

    /// The solid with about so many facets to a turn on each of these patches.
    fn evenly_faceted(
        &self,
        patches: Vec<Vec<FaceId>>,
        count: impl Fn(&Mantle) -> usize,
        progress: &Progress,
    ) -> Result<Option<Self>, SolidError> {
        progress.check()?;
        let mut refaceting = Refaceting::new(self);
        for mantle in mantles(self, patches, self.corners_of_curves()) {
            progress.check()?;
            let most = facets_for(LEAST_SAGITTA * self.tolerance.distance(), &mantle) as usize;
            refaceting.lay(&mantle, &even_angles(&mantle, count(&mantle).min(most).clamp(FEWEST_FACETS, MOST_FACETS)));
        }
        match refaceting.finish(progress)? {
            Some(solid) if solid.count_tangled_faces(progress)? > self.count_tangled_faces(progress)? => {
                Err(TOO_COARSE)
            }
            solid => Ok(solid),
        }
    }

    fn count_tangled_faces(&self, progress: &Progress) -> Result<usize, Cancelled> {
        let is_tangled = |face| Ok(matches!(self.face_defect(face, progress)?, Some(Defect::TangledFace { .. })));
        self.faces().map(|face| is_tangled(face).map(usize::from)).sum()
    }

    /// The solid with a ruling wherever a plane crosses the arc of a stated cylinder, so that a cut leaves every
    /// corner on the cylinder; `None` if it needs none.
    pub(in crate::solid) fn with_rulings_on(
        &self,
        plane: Plane,
        progress: &Progress,
    ) -> Result<Option<Self>, SolidError> {
        if !self.rounds.iter().any(|round| round.is_stated) {
            return Ok(None);
        }
        let mut refaceting = Refaceting::new(self);
        let stated = patches_of(self).into_iter().filter(|patch| self.is_cylinder_stated(patch[0]));
        for mantle in mantles(self, stated, vec![true; self.points.len()]) {
            progress.check()?;
            let angles = mantle.chords.iter().flat_map(|chord| self.crossings(&mantle, chord, plane)).collect_vec();
            if !angles.is_empty() {
                refaceting.lay(&mantle, &angles);
            }
        }
        refaceting.finish(progress)
    }

    /// The angles at which a plane crosses the arc of a chord, and one between them if it does so twice.
    fn crossings(&self, mantle: &Mantle, chord: &Chord, plane: Plane) -> Vec<f64> {
        let height =
            |angle| plane.height_of(mantle.on_lid(point_on_circle(mantle.cylinder, angle), self.face_plane(chord.lid)));
        // The height along the arc is mean + amplitude · cos(angle − peak).
        let (mean, reach) = (height(0.0).midpoint(height(PI)), self.tolerance.distance());
        let (x, y) = (height(0.0) - mean, height(FRAC_PI_2) - mean);
        let amplitude = x.hypot(y);
        if amplitude - mean.abs() <= reach {
            return Vec::new();
        }
        let (peak, spread) = (y.atan2(x), (-mean / amplitude).acos());
        let start = mantle.angle_of(chord.ends[0]);
        let end = start + wrapped(mantle.angle_of(chord.ends[1]) - start);
        let is_within = |angle: &f64| start < *angle && *angle < end;
        // An end that is in the plane already counts as a crossing, but needs no new ruling beside it.
        let crossing = |angle: f64| {
            let angle = start + wrapped(angle - start);
            let nearest = if angle < start.midpoint(end) { start } else { end };
            let is_in_plane = (mean + amplitude * (nearest - peak).cos()).abs() <= reach
                && (nearest - peak).sin() * (angle - peak).sin() > 0.0;
            if is_in_plane { Some(nearest) } else { Some(angle).filter(is_within) }
        };
        let [first, second] = [peak - spread, peak + spread].map(crossing);
        let between = first.zip(second).map(|(first, second)| first.midpoint(second));
        [first, between, second].into_iter().flatten().filter(is_within).collect()
    }
}

/// How many facets to a turn put each chord this far from its arc.
fn facets_for(sagitta: f64, mantle: &Mantle) -> f64 {
    PI / (1.0 - sagitta / mantle.cylinder.radius).max(0.0).acos()
}

/// The angles of the rulings between the corners of a mantle, for so many facets to a turn.
fn even_angles(mantle: &Mantle, count: usize) -> Vec<f64> {
    let mut fixed =
        mantle.corners.iter().map(|&corner| mantle.angle_of(corner)).sorted_by(f64::total_cmp).collect_vec();
    fixed.extend(fixed.is_empty().then_some(0.0));
    fixed.push(fixed[0] + TAU);
    let mut angles = Vec::new();
    for (&start, &end) in fixed.iter().tuple_windows() {
        let inner = arc_angles(start, end - start, count, mantle.slack());
        // Leaving out a vertex near the end of an arc makes a wide facet, which may need halving.
        for (from, to) in [start].into_iter().chain(inner).chain([end]).tuple_windows() {
            angles.push(from);
            angles.extend((to - from > TAU / count as f64 + mantle.slack()).then(|| from.midpoint(to)));
        }
    }
    angles
}
