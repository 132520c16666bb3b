//! Putting corners where a plane crosses the true surfaces, so that a cut through the facets is a cut through those.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{ROUNDNESS, TrueEdge};
use crate::geometry::lists::sides;
use crate::geometry::numeric::root;
use crate::geometry::{Curve, DVec2, DVec3, Plane, Progress, Surface, distance_to_segment, flattener, onto_planes};
use crate::solid::faces::area_vector;
use crate::solid::fit::{polygon_plane, warp};
use crate::solid::{EdgeId, FaceId, Polygons, Solid, SolidError, VertexId};

/// A ruling is handed on to no more neighbours than this. Cylinders that meet in ellipses could do so for ever.
const MOST_HANDED_ON: usize = 256;

/// The new points on each edge, each with its share of the way from the edge's first end.
type Splits = FxHashMap<EdgeId, Vec<(f64, DVec3)>>;

impl Solid {
    /// The solid with a corner wherever a plane crosses a true edge, or an edge between facets of a stated surface;
    /// `None` if it needs none.
    pub(in crate::solid) fn with_corners_on(
        &self,
        plane: Plane,
        progress: &Progress,
    ) -> Result<Option<Self>, SolidError> {
        if !self.exact.surfaces.iter().any(|curved| curved.is_stated) {
            return Ok(None);
        }
        progress.check()?;
        let first = self.subdivided(self.chord_splits(plane), plane, progress)?;
        let solid = first.as_ref().unwrap_or(self);
        Ok(solid.subdivided(solid.inner_splits(plane), plane, progress)?.or(first))
    }

    /// Which side of a plane a point is on, or zero within the tolerance of it.
    fn side_of(&self, plane: Plane, point: DVec3) -> f64 {
        Some(plane.height_of(point)).filter(|height| height.abs() > self.tolerance.distance()).map_or(0.0, f64::signum)
    }

    fn chord_splits(&self, plane: Plane) -> Splits {
        let mut splits = Splits::default();
        let edges = self.true_edges().all.iter();
        let mut found = Vec::new();
        for edge in edges.filter(|edge| edge.is_stated && !matches!(edge.curve, Curve::Line { .. })) {
            for (position, &chord) in edge.chords.iter().enumerate() {
                for (at, is_crossing) in self.crossings(edge, position, plane) {
                    let point = self.add_split(chord, at, is_crossing.then_some(plane), &mut splits);
                    found.push((chord, point));
                }
            }
        }
        found.into_iter().for_each(|(chord, point)| self.add_ruling(chord, point, &mut splits));
        splits
    }

    /// The parameters at which a plane crosses the curve of a chord, and that at which the curve turns back if no end
    /// of the chord is on that side. Each comes with whether it is a crossing.
    fn crossings(&self, edge: &TrueEdge, position: usize, plane: Plane) -> Vec<(f64, bool)> {
        let ends = [position, position + 1].map(|at| (edge.stops[at], self.point(edge.vertices[at])));
        if plane.height_of(ends[0].1).abs() > 2.0 * ends[0].1.distance(ends[1].1) {
            return Vec::new();
        }
        let (span, slope) = (ends.map(|end| end.0), |at| plane.normal().dot(edge.curve.at(at)[1]));
        let peak =
            Some(span.map(slope)).filter(|[start, end]| start * end < 0.0).map(|slopes| root(span, slopes, slope));
        let peak = peak.map(|at| (at, edge.curve.point(at))).filter(|&(_, point)| {
            let side = self.side_of(plane, point);
            side != 0.0 && ends.iter().all(|end| self.side_of(plane, end.1) != side)
        });
        let stops = [ends[0]].into_iter().chain(peak).chain([ends[1]]);
        let crossed =
            stops.tuple_windows().filter(|(from, to)| self.side_of(plane, from.1) * self.side_of(plane, to.1) < 0.0);
        let crossings = crossed.map(|(from, to)| {
            root([from.0, to.0], [from.1, to.1].map(|end| plane.height_of(end)), |at| {
                plane.height_of(edge.curve.point(at))
            })
        });
        crossings.map(|at| (at, true)).chain(peak.map(|peak| (peak.0, false))).collect()
    }

    /// Splits a chord at a parameter of its curve, exactly in the flat faces beside it and in the plane if one is given.
    fn add_split(&self, chord: EdgeId, at: f64, plane: Option<Plane>, splits: &mut Splits) -> DVec3 {
        let (edge, [from, to]) = self.true_edges().span(chord, self.edge_ends(chord)[0]).expect("it is a chord");
        let flat = self.edge_faces(chord).filter(|&face| self.face_surface(face).is_none());
        let point = onto_planes(edge.curve.point(at), flat.map(|face| self.face_plane(face)).chain(plane), 1e-3);
        splits.entry(chord).or_default().push(((at - from) / (to - from), point));
        point
    }

    /// Splits the chords across each cylinder from a new point too, so that its facets stay parallel to its axis.
    fn add_ruling(&self, chord: EdgeId, point: DVec3, splits: &mut Splits) {
        let (mut pending, slack) = (vec![(chord, point)], ROUNDNESS * self.tolerance.distance());
        for _ in 0..MOST_HANDED_ON {
            let Some((chord, point)) = pending.pop() else { return };
            for (facet, round) in self.edge_faces(chord).filter_map(|facet| Some((facet, self.round_of(facet)?))) {
                let sideways = round.cylinder.axis.cross(round.arm_to(point)).normalize();
                let aside = |other: DVec3| sideways.dot(other - point);
                for &other in self.face_edges(facet).flatten() {
                    let Some((edge, span)) = self.true_edges().span(other, self.edge_ends(other)[0]) else { continue };
                    let ends = self.edge_points(other).map(aside);
                    let inner = splits.get(&other).into_iter().flatten().map(|split| aside(split.1));
                    let is_free = inner.chain(ends).all(|distance| distance.abs() > slack);
                    if is_free && ends[0] * ends[1] < 0.0 && edge.is_stated && matches!(edge.curve, Curve::Conic(_)) {
                        let at = root(span, ends, |at| aside(edge.curve.point(at)));
                        pending.push((other, self.add_split(other, at, None, splits)));
                    }
                }
            }
        }
    }

    /// Where a plane crosses the surface along each side of a facet; nothing if all those sides lie in their surfaces.
    fn inner_splits(&self, plane: Plane) -> Splits {
        let (mut splits, mut is_needed) = (Splits::default(), false);
        for edge in self.edges() {
            let points = self.edge_points(edge);
            let is_crossed = self.side_of(plane, points[0]) * self.side_of(plane, points[1]) < 0.0;
            let Some(facet) = self.edge_faces(edge).find(|&face| is_crossed && self.is_stated(face)) else { continue };
            let heights = points.map(|end| plane.height_of(end));
            let share = heights[0] / (heights[0] - heights[1]);
            let mut split = (share, points[0].lerp(points[1], share));
            if let Some(surface) = self.charted_surface(facet).filter(|_| self.is_within_true_face(edge))
                && let Some(side) = self.chart_sides(facet).iter().find(|side| side.edge == Some(edge))
            {
                let [from, to] =
                    [0, 1].map(|end| side.parameters[end ^ usize::from(side.ends != self.edge_ends(edge))]);
                let share = root([0.0, 1.0], heights, |share| plane.height_of(surface.point(from.lerp(to, share))));
                let point = onto_planes(surface.point(from.lerp(to, share)), [plane], 0.0);
                is_needed |= point.distance(split.1) > self.tolerance.distance();
                split = (share, point);
            }
            splits.insert(edge, vec![split]);
        }
        if is_needed { splits } else { Splits::default() }
    }

    fn subdivided(&self, mut splits: Splits, plane: Plane, progress: &Progress) -> Result<Option<Self>, SolidError> {
        if splits.is_empty() {
            return Ok(None);
        }
        let mut polygons = self.to_polygons();
        polygons.faces = self.faces.emptied();
        // Where each point would lie on the facets as they were.
        let (mut resting, mut added) = (self.points.clone(), FxHashMap::default());
        for (&edge, points) in splits.iter_mut().sorted_by_key(|split| *split.0) {
            let ([from, to], [start, end]) = (self.edge_ends(edge), self.edge_points(edge));
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            resting.extend(points.iter().map(|&(share, _)| start.lerp(end, share)));
            let inner = points.iter().map(|&(_, point)| VertexId(polygons.add_point(point))).collect_vec();
            let pieces =
                [from].into_iter().chain(inner.iter().copied()).chain([to]).tuple_windows().map(|(a, b)| [a, b]);
            pieces.for_each(|ends| polygons.mark_edge(ends, self.edge_mark(edge)));
            polygons.chords.remove(&crate::solid::links::ordered([from, to]));
            added.insert(edge, inner);
        }
        let widened = self.faces.rewritten(|half_edge, ring| {
            ring.push(self.faces.corners()[half_edge]);
            match added.get(&self.links.edge_of[half_edge]) {
                Some(inner) if self.links.is_forward(&self.faces, half_edge) => ring.extend(inner),
                Some(inner) => ring.extend(inner.iter().rev()),
                None => {}
            }
        });
        for face in self.faces() {
            progress.pace(face.index())?;
            let is_changed = widened.corners_of(face).len() > self.faces.corners_of(face).len();
            match self.face_surface(face).filter(|_| is_changed && widened.loop_range(face).len() == 1) {
                Some(curved) => {
                    let divider = Divider { solid: self, face, surface: &curved.surface, resting: &resting, plane };
                    divider.add(widened.corners_of(face).to_vec(), &mut polygons);
                }
                None => polygons.faces.push_copy(&widened, face),
            }
        }
        polygons.set_trusted();
        Self::from_polygons(polygons, progress).map(Some)
    }
}

/// Divides one facet, which has gained corners off its plane, into flat ones.
struct Divider<'a> {
    solid: &'a Solid,
    face: FaceId,
    surface: &'a Surface,
    resting: &'a [DVec3],
    plane: Plane,
}

impl Divider<'_> {
    fn add(&self, ring: Vec<VertexId>, polygons: &mut Polygons) {
        let mut pending = vec![ring];
        while let Some(ring) = pending.pop() {
            let points = ring.iter().map(|corner| polygons.points[corner.index()]);
            let warp = warp(points.clone(), polygon_plane(points, area_vector(&ring, &polygons.points)));
            let is_flat = ring.len() == 3 || warp <= self.solid.tolerance.distance() / 2.0;
            match (!is_flat).then(|| self.best_diagonal(&ring, &polygons.points)).flatten() {
                Some((first, last)) => {
                    pending.extend([ring[first..=last].to_vec(), [&ring[last..], &ring[..=first]].concat()]);
                }
                None => {
                    polygons.faces.loops.push(ring);
                    polygons.faces.close(self.solid.surface_id(self.face));
                }
            }
        }
    }

    /// Of the diagonals that lie within the facet, one that does not cross the plane, and keeps closest to the surface.
    fn best_diagonal(&self, ring: &[VertexId], points: &[DVec3]) -> Option<(usize, usize)> {
        let flatten = flattener(self.solid.face_plane(self.face).normal());
        let flat = ring.iter().map(|corner| flatten(self.resting[corner.index()])).collect_vec();
        let area = |ring: &[DVec2]| sides(ring).map(|[from, to]| (from - ring[0]).perp_dot(to - ring[0])).sum::<f64>();
        let is_within = |&(first, last): &(usize, usize)| {
            let (diagonal, part) = ([flat[first], flat[last]], area(&flat[first..=last]));
            let margin = 1e-3 * self.solid.tolerance.distance();
            let mut others = (0..flat.len()).filter(|&at| at != first && at != last);
            (2..flat.len() - 1).contains(&(last - first))
                && part > 0.0
                && part < area(&flat)
                && others.all(|at| distance_to_segment(flat[at], diagonal) > margin)
        };
        let hint = self.solid.chart_sides(self.face).first().map(|side| side.parameters[0]);
        let cost = |&(first, last): &(usize, usize)| {
            let [from, to] = [first, last].map(|at| points[ring[at].index()]);
            let is_across = self.solid.side_of(self.plane, from) * self.solid.side_of(self.plane, to) < 0.0;
            let middle = from.midpoint(to);
            (is_across, self.surface.point(self.surface.parameters(middle, hint)).distance(middle).to_bits())
        };
        (0..ring.len()).tuple_combinations().filter(is_within).min_by_key(cost)
    }
}
