//! Changing the facets of cylinders.
//!
//! New rulings split facets. A ruling that is no longer wanted is moved onto the chord between its neighbours, where
//! building the solid again merges it away.

use std::f64::consts::{PI, TAU};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{angle_of, arc_angles, point_on_circle};
use crate::geometry::{Cylinder, DVec3, Plane, Progress};
use crate::solid::faces::Faces;
use crate::solid::lists::Lists;
use crate::solid::{EdgeId, FaceId, Solid, SolidError, VertexId};

/// However coarse the tolerance, a cylinder keeps enough facets to be recognised again.
const FEWEST_FACETS: usize = 12;
/// However fine the tolerance, a cylinder gets no more facets than this.
const MOST_FACETS: usize = 4096;
/// A facet must stand this many tolerances proud of its neighbours' plane, or building would merge them.
const LEAST_SAGITTA: f64 = 4.0;

/// A facet that spans two rulings of its cylinder, with a flat face across each end.
struct Strip {
    face: FaceId,
    cylinder: Cylinder,
    /// The half-edge across each end, the one that runs towards greater angles first, and the face beyond it.
    chords: [(usize, Plane); 2],
    start: f64,
    sweep: f64,
}

impl Strip {
    /// The points where the ruling through `on_ruling` meets the faces at the ends.
    fn ends_of_ruling(&self, on_ruling: DVec3) -> [DVec3; 2] {
        let axis = self.cylinder.axis;
        self.chords.map(|(_, lid)| on_ruling - axis * (lid.height_of(on_ruling) / lid.normal().dot(axis)))
    }

    /// An angle, turned by whole turns to lie as near to the strip as it can.
    fn unwrapped(&self, angle: f64) -> f64 {
        angle - TAU * ((angle - self.start) / TAU).round()
    }

    fn spans(&self, angle: f64) -> bool {
        self.start < angle && angle < self.start + self.sweep
    }

    /// The angles, in order, at which a plane crosses the arcs at the ends, and one between two crossings of an arc.
    fn crossings(&self, plane: Plane, reach: f64) -> Vec<f64> {
        let heights = [0.0, PI / 2.0, PI]
            .map(|angle| self.ends_of_ruling(point_on_circle(self.cylinder, angle)).map(|end| plane.height_of(end)));
        let mut angles = Vec::new();
        for end in 0..2 {
            // The height along the arc is mean + amplitude · cos(angle − peak).
            let mean = heights[0][end].midpoint(heights[2][end]);
            let (x, y) = (heights[0][end] - mean, heights[1][end] - mean);
            let amplitude = x.hypot(y);
            if amplitude - mean.abs() <= reach {
                continue;
            }
            let (peak, spread) = (y.atan2(x), (-mean / amplitude).acos());
            // A ruling that is in the plane already counts as a crossing, but needs no new one beside it.
            let crossing = |angle: f64| {
                let angle = self.unwrapped(angle);
                let nearest = if angle < self.start + self.sweep / 2.0 { self.start } else { self.start + self.sweep };
                let is_in_plane = (mean + amplitude * (nearest - peak).cos()).abs() <= reach
                    && (nearest - peak).sin() * (angle - peak).sin() > 0.0;
                if is_in_plane { Some(nearest) } else { self.spans(angle).then_some(angle) }
            };
            let found = [peak - spread, peak + spread].map(crossing);
            angles.extend(found[0].zip(found[1]).map(|(first, second)| first.midpoint(second)));
            angles.extend(found.into_iter().flatten().filter(|&angle| self.spans(angle)));
        }
        angles.sort_by(f64::total_cmp);
        angles
    }
}

impl Solid {
    /// Facets the cylinders anew, so that no chord is further than `distance` from its arc. Vertices stay at the ends
    /// of arcs and are put at their quadrant points. A cylinder has from 12 to 4,096 facets to a turn, and none finer
    /// than the solid's tolerance can tell apart; one that another cylinder cuts keeps the facets that it has.
    ///
    /// # Errors
    ///
    /// If the distance is not positive, or so great that the facets would run into other faces.
    pub fn with_chord_tolerance(&self, distance: f64) -> Result<Self, SolidError> {
        if distance.is_nan() || distance <= 0.0 {
            return Err(SolidError::OutOfRange("the chord tolerance must be greater than zero"));
        }
        let patches = Lists::grouped(self.faces.len(), self.patches().iter().map(|patch| patch.index()));
        let is_corner = self.corners_of_curves();
        let (mut points, mut splits) = (self.points.clone(), Vec::new());
        for patch in patches.iter().filter(|patch| !patch.is_empty()) {
            let Some(cylinder) = self.face_cylinder(FaceId(patch[0])) else { continue };
            let Some(strips) = patch.iter().map(|&face| self.strip(FaceId(face), cylinder)).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let rulings = self.rulings(&strips, &is_corner, distance);
            for strip in strips {
                self.move_onto_chords(&strip, &rulings, &is_corner, &mut points);
                let within = |angle: f64| rulings.partition_point(|&ruling| ruling < angle);
                let angles = rulings[within(strip.start)..within(strip.start + strip.sweep)].to_vec();
                splits.push((strip, angles));
            }
        }
        if splits.is_empty() {
            return Ok(self.clone());
        }
        let solid = self.with_splits(points, splits)?;
        let faults = |solid: &Self| solid.faces().filter(|&face| solid.face_defect(face).is_some()).count();
        match faults(&solid) > faults(self) {
            true => Err(SolidError::OutOfRange(
                "facets so coarse would run into other faces; use a smaller chord tolerance",
            )),
            false => Ok(solid),
        }
    }

    /// The solid with a ruling wherever a plane crosses the arc of a stated cylinder, so that a cut leaves every
    /// corner on the cylinder; `None` if it needs none.
    pub(in crate::solid) fn with_rulings_on(&self, plane: Plane) -> Result<Option<Self>, SolidError> {
        if !self.rounds.iter().any(|round| round.is_stated) {
            return Ok(None);
        }
        let stated = self.faces().filter(|&face| self.is_cylinder_stated(face));
        let strips = stated.filter_map(|face| self.strip(face, self.face_cylinder(face)?));
        let splits = strips
            .map(|strip| (strip.crossings(plane, self.tolerance.distance()), strip))
            .filter(|(angles, _)| !angles.is_empty());
        let splits = splits.map(|(angles, strip)| (strip, angles)).collect_vec();
        (!splits.is_empty()).then(|| self.with_splits(self.points.clone(), splits)).transpose()
    }

    fn strip(&self, face: FaceId, cylinder: Cylinder) -> Option<Strip> {
        let reach = super::cylinders::ROUNDNESS * self.tolerance.distance();
        let across = |vector: DVec3| vector.reject_from_normalized(cylinder.axis);
        let is_on_cylinder = |point: DVec3| (across(point - cylinder.origin).length() - cylinder.radius).abs() <= reach;
        if self.faces.loop_range(face).len() > 1 || !self.faces.points_of(face, &self.points).all(is_on_cylinder) {
            return None;
        }
        let sides = self.faces.sides_of(face).map(|side| side.map(|end| self.point(end)));
        let chords =
            self.faces.half_edges(face).zip(sides).filter(|(_, [from, to])| across(to - from).length() > reach);
        let mut chords: [_; 2] = chords.collect_array()?;
        chords.sort_by_key(|(_, [from, to])| across(from - cylinder.origin).cross(to - from).dot(cylinder.axis) < 0.0);
        let [start, end] = chords[0].1.map(|point| angle_of(cylinder, point));
        let [rising, falling] = chords.map(|(half_edge, _)| Some((half_edge, self.lid(half_edge, cylinder.axis)?)));
        Some(Strip { face, cylinder, chords: [rising?, falling?], start, sweep: (end - start).rem_euclid(TAU) })
    }

    /// The angles of the rulings that a patch is to have, in order, over three turns so that none need be wrapped.
    fn rulings(&self, strips: &[Strip], is_corner: &[bool], distance: f64) -> Vec<f64> {
        let cylinder = strips[0].cylinder;
        let half_step = |sagitta: f64| (1.0 - sagitta / cylinder.radius).max(0.0).acos();
        let most =
            ((PI / half_step(LEAST_SAGITTA * self.tolerance.distance())) as usize).clamp(FEWEST_FACETS, MOST_FACETS);
        let count = ((PI / half_step(distance)).ceil() as usize).clamp(FEWEST_FACETS, most);
        let slack = self.angle_slack(cylinder);

        let corners = strips
            .iter()
            .flat_map(|strip| self.faces.corners_of(strip.face))
            .filter(|corner| is_corner[corner.index()]);
        let mut kept =
            corners.map(|&corner| angle_of(cylinder, self.point(corner))).sorted_by(f64::total_cmp).collect_vec();
        let is_full_turn = kept.is_empty();
        kept.push(if is_full_turn { 0.0 } else { kept[0] + TAU });
        kept.extend(is_full_turn.then_some(TAU));
        let mut turn = Vec::new();
        for (&start, &end) in kept.iter().tuple_windows() {
            let inner = arc_angles(start, end - start, count, slack);
            // Leaving out a vertex near the end of an arc makes a wide facet, which may need halving.
            for (from, to) in [start].into_iter().chain(inner).chain([end]).tuple_windows() {
                turn.push(from);
                turn.extend((to - from > TAU / count as f64 + slack).then(|| from.midpoint(to)));
            }
        }
        (-2..=1).flat_map(|turns| turn.iter().map(move |angle| angle + TAU * f64::from(turns))).collect()
    }

    /// The angle below which two rulings of a cylinder are one.
    fn angle_slack(&self, cylinder: Cylinder) -> f64 {
        2.0 * super::cylinders::ROUNDNESS * self.tolerance.distance() / cylinder.radius
    }

    /// Moves the ends of a strip's arcs onto the polygon that has its corners at `rulings`.
    fn move_onto_chords(&self, strip: &Strip, rulings: &[f64], is_corner: &[bool], points: &mut [DVec3]) {
        let slack = self.angle_slack(strip.cylinder);
        for (angle, is_far) in [(strip.start, false), (strip.start + strip.sweep, true)] {
            let next = rulings.partition_point(|&ruling| ruling < angle).clamp(1, rulings.len() - 1);
            let (before, after) = (rulings[next - 1], rulings[next]);
            let share = (angle - before) / (after - before);
            if (angle - before).min(after - angle) > slack {
                let on_chord =
                    point_on_circle(strip.cylinder, before).lerp(point_on_circle(strip.cylinder, after), share);
                for (end, moved) in strip.ends_of_ruling(on_chord).into_iter().enumerate() {
                    let half_edge = strip.chords[end].0;
                    let start = self.faces.corners()[half_edge];
                    let vertex = if is_far == (end == 0) {
                        self.links.far_end(self.links.edge_of[half_edge], start)
                    } else {
                        start
                    };
                    if !is_corner[vertex.index()] {
                        points[vertex.index()] = moved;
                    }
                }
            }
        }
    }

    /// The solid on moved `points`, with each strip split at the rising angles given.
    fn with_splits(&self, mut points: Vec<DVec3>, splits: Vec<(Strip, Vec<f64>)>) -> Result<Self, SolidError> {
        let mut added: FxHashMap<EdgeId, (usize, Vec<VertexId>)> = FxHashMap::default();
        let mut rungs: FxHashMap<FaceId, Vec<[VertexId; 2]>> = FxHashMap::default();
        for (strip, angles) in splits {
            let slack = self.angle_slack(strip.cylinder);
            let inner = angles
                .into_iter()
                .filter(|angle| (strip.start + slack..strip.start + strip.sweep - slack).contains(angle));
            let mut add = |point| {
                points.push(point);
                VertexId::new(points.len() - 1)
            };
            let distinct = inner.dedup_by(|a, b| (a - b).abs() <= slack);
            let new = distinct
                .map(|angle| strip.ends_of_ruling(point_on_circle(strip.cylinder, angle)).map(&mut add))
                .collect_vec();
            let [(rising, _), (falling, _)] = strip.chords;
            added.insert(self.links.edge_of[rising], (rising, new.iter().map(|rung| rung[0]).collect()));
            added.insert(self.links.edge_of[falling], (falling, new.iter().rev().map(|rung| rung[1]).collect()));
            rungs.insert(strip.face, new);
        }
        let widened = self.faces.rewritten(|half_edge, ring| {
            ring.push(self.faces.corners()[half_edge]);
            match added.get(&self.links.edge_of[half_edge]) {
                Some((own, vertices)) if *own == half_edge => ring.extend(vertices),
                Some((_, vertices)) => ring.extend(vertices.iter().rev()),
                None => {}
            }
        });
        let mut polygons = self.to_polygons();
        (polygons.points, polygons.faces) = (points, widened.emptied());
        for face in self.faces() {
            match rungs.get(&face).filter(|rungs| !rungs.is_empty()) {
                Some(rungs) => push_between_rungs(&widened, face, rungs, &mut polygons.faces),
                None => polygons.faces.push_copy(&widened, face),
            }
        }
        polygons.set_trusted();
        let mut solid = Self::from_polygons(polygons, &Progress::new())?;
        solid.smooth_cylinders();
        Ok(solid)
    }
}

/// Cuts a face like a ladder. Its loop climbs the first ends of the rungs and comes down the second.
fn push_between_rungs(source: &Faces, face: FaceId, rungs: &[[VertexId; 2]], faces: &mut Faces) {
    let ring = source.corners_of(face);
    let run = |from: VertexId, to: VertexId| {
        ring.iter()
            .copied()
            .cycle()
            .skip_while(move |&corner| corner != from)
            .take_while_inclusive(move |&corner| corner != to)
            .collect_vec()
    };
    let (first, last) = (rungs[0], rungs[rungs.len() - 1]);
    let inner = rungs.windows(2).map(|pair| vec![pair[0][0], pair[1][0], pair[1][1], pair[0][1]]);
    for corners in [run(first[1], first[0])].into_iter().chain(inner).chain([run(last[0], last[1])]) {
        faces.loops.push(corners);
        faces.close(source.rounds[face.index()]);
    }
}
