//! The curves along which true surfaces turn away from the viewer.
//!
//! The true normal is known at each corner of a facet. Between a corner that faces the viewer and one that does not,
//! the place where the surface is edge-on is found on the surface itself, and these places are joined facet by facet.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::track::{LEAST_LIFT, Track};
use super::{GRAZING, is_end_on};
use crate::drawing::hidden::Scene;
use crate::geometry::numeric::root;
use crate::geometry::{Cancelled, Curve, DVec3, Progress, Surface, spaced};
use crate::solid::{ChartSide, EdgeId, FaceId, SolidKind};

/// A silhouette that turns by more than this at one point has a corner there, as where two of them cross.
const CORNER_COSINE: f64 = 0.6;

/// How the silhouettes stand to the faces and edges.
#[derive(Default)]
pub(super) struct Silhouettes {
    /// The tracks on each true face.
    pub(super) of_faces: FxHashMap<FaceId, Vec<usize>>,
    /// For each chord on which a silhouette ends, the parameter of the chord's curve there.
    pub(super) ends: FxHashMap<EdgeId, f64>,
}

/// What the end of one step and the start of the next have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Link {
    Across(EdgeId),
    Within(FaceId, usize),
}

/// Where a silhouette crosses a side of a facet.
#[derive(Clone, Copy)]
struct Crossing {
    point: DVec3,
    normal: DVec3,
    /// `None` where the silhouette leaves its face.
    link: Option<Link>,
    /// How far the side is from the surface here.
    gap: f64,
}

/// A silhouette's way across one facet, with the front of the surface on its left.
struct Step {
    ends: [Crossing; 2],
    edge: EdgeId,
    face: FaceId,
}

impl Silhouettes {
    /// Adds the silhouettes to the tracks.
    pub(super) fn find(scene: &Scene, tracks: &mut Vec<Track>, progress: &Progress) -> Result<Self, Cancelled> {
        let (solid, mut found, mut steps) = (scene.solid, Self::default(), Vec::new());
        for facet in solid.faces() {
            progress.pace(facet.index())?;
            let Some(surface) = solid.charted_surface(facet) else { continue };
            let normals = solid.facet_normals(facet);
            if !is_end_on(scene, facet)
                && (normals.contains(&DVec3::ZERO)
                    || !normals.iter().map(|&normal| is_front(scene, normal)).all_equal())
            {
                found.cross_facet(scene, facet, surface, &mut steps);
            }
        }
        let starts: FxHashMap<Link, usize> =
            steps.iter().enumerate().filter_map(|(number, step)| Some((step.ends[0].link?, number))).collect();
        let next = |step: usize| starts.get(&steps[step].ends[1].link?).copied();
        let (mut is_later, mut is_taken) = (vec![false; steps.len()], vec![false; steps.len()]);
        (0..steps.len()).filter_map(next).for_each(|step| is_later[step] = true);
        // Open silhouettes go first, from their starts. What then remains are rings.
        for first in (0..steps.len()).sorted_by_key(|&step| is_later[step]) {
            progress.check()?;
            let onward = std::iter::successors(Some(first), |&step| next(step));
            let chain =
                onward.take_while(|&step| !std::mem::replace(&mut is_taken[step], true)).map(|step| &steps[step]);
            let chain =
                chain.filter(|step| step.ends[0].point.distance(step.ends[1].point) > scene.tolerance).collect_vec();
            let direction = |step: &Step| (step.ends[1].point - step.ends[0].point).normalize();
            for track in chain
                .chunk_by(|a, b| direction(a).dot(direction(b)) > CORNER_COSINE)
                .filter_map(|run| track(scene, run))
            {
                found.of_faces.entry(steps[first].face).or_default().push(tracks.len());
                tracks.push(track);
            }
        }
        Ok(found)
    }

    fn cross_facet(&mut self, scene: &Scene, facet: FaceId, surface: &Surface, steps: &mut Vec<Step>) {
        let (solid, sides) = (scene.solid, scene.solid.chart_sides(facet));
        let is_crossed = |side: &ChartSide| is_front(scene, side.normals[0]) != is_front(scene, side.normals[1]);
        let crossed: SmallVec<[usize; 2]> = sides.iter().positions(is_crossed).collect();
        for (&entered, &left) in
            crossed.iter().circular_tuple_windows().filter(|&(_, &left)| is_front(scene, sides[left].normals[0]))
        {
            let [exit, entry] = [left, entered].map(|side| self.crossing(scene, facet, surface, &sides[side]));
            let face = solid.chart().true_face(facet);
            let between = (1..(left + sides.len() - entered) % sides.len())
                .map(|back| &sides[(left + sides.len() - back) % sides.len()]);
            let is_edge_on =
                |side: &ChartSide| side.normals.iter().all(|normal| normal.dot(scene.frame.toward) <= GRAZING);
            if between.len() == 0 || !between.clone().all(is_edge_on) {
                steps.extend(sides[left].edge.or(sides[entered].edge).map(|edge| Step {
                    ends: [exit, entry],
                    edge,
                    face,
                }));
                continue;
            }
            // The silhouette runs along sides of the facet. One that is an edge of the face is that edge's to draw.
            let (mut from, count) = (exit, between.len());
            for (position, side) in between.enumerate() {
                let (point, link) =
                    (solid.true_edges().point(solid, side.ends[0]), Some(Link::Within(facet, position)));
                let to = if position + 1 == count {
                    entry
                } else {
                    Crossing { point, normal: side.normals[0], link, ..exit }
                };
                steps.extend(side.edge.filter(|&edge| solid.is_within_true_face(edge)).map(|edge| Step {
                    ends: [from, to],
                    edge,
                    face,
                }));
                from = to;
            }
        }
    }

    fn crossing(&mut self, scene: &Scene, facet: FaceId, surface: &Surface, side: &ChartSide) -> Crossing {
        let solid = scene.solid;
        let ([from, to], sense) = (side.parameters, solid.chart().sense(facet));
        let chord = side.edge.and_then(|edge| solid.true_edges().span(edge, side.ends[0]));
        let along = |share: f64| chord.map(|(edge, [start, end])| (&edge.curve, start + (end - start) * share));
        let parameters = |share: f64| match along(share) {
            Some((curve, at)) => surface.parameters(curve.point(at), Some(from.lerp(to, share))),
            None => from.lerp(to, share),
        };
        let normal = |share: f64| surface.normal(parameters(share)) * sense;
        let sines = side.normals.map(|normal| normal.dot(scene.frame.toward));
        let end = sines.iter().position(|sine| sine.abs() <= GRAZING);
        let share = end
            .map_or_else(|| root([0.0, 1.0], sines, |share| normal(share).dot(scene.frame.toward)), |end| end as f64);
        self.ends.extend(side.edge.zip(along(share).map(|(_, at)| at)));
        let corner = end.or(side.edge.is_none().then_some(0)).map(|end| side.ends[end]);
        let ends = side.ends.map(|end| solid.point(end));
        Crossing {
            point: corner
                .map_or_else(|| surface.point(parameters(share)), |corner| solid.true_edges().point(solid, corner)),
            normal: end.map_or_else(|| normal(share), |end| side.normals[end]),
            link: side.edge.filter(|&edge| solid.is_within_true_face(edge)).map(Link::Across),
            gap: surface
                .point(parameters(0.5))
                .distance(ends[0].midpoint(ends[1]))
                .min(ends[0].distance(ends[1]) / 16.0),
        }
    }
}

/// Where the surface is edge-on it counts as facing the viewer, so that a silhouette through corners is found once.
#[inline]
fn is_front(scene: &Scene, normal: DVec3) -> bool {
    normal.dot(scene.frame.toward) >= -GRAZING
}

/// The track along some steps that follow each other without a corner.
fn track(scene: &Scene, run: &[&Step]) -> Option<Track> {
    let all = [&run[0].ends[0]].into_iter().chain(run.iter().map(|step| &step.ends[1])).collect_vec();
    let points = all.iter().map(|crossing| crossing.point).collect_vec();
    let plain = Curve::plain_through(&points, scene.tolerance)
        .filter(|curve| matches!(curve, Curve::Line { .. }) || points.len() > 4);
    let kept = match plain {
        Some(Curve::Line { .. }) => vec![0, points.len() - 1],
        _ => spaced(&points, scene.tolerance),
    };
    let points = kept.iter().map(|&at| points[at]).collect_vec();
    let (curve, stops) = match plain {
        Some(curve) => {
            let stops = curve.parameters_along(&points);
            (curve, stops)
        }
        None => Curve::smooth_through(&points, |_| None)?,
    };
    let is_in_front = kept.array_windows().map(|&[from, to]| {
        let leftward = (all[from].normal + all[to].normal).cross(all[to].point - all[from].point);
        leftward.dot(scene.frame.toward) >= 0.0 || scene.solid.kind() != SolidKind::Closed
    });
    // Where a surface bends one way only, its facets lie within any silhouette that can be seen.
    let is_ruled = scene.solid.charted_surface(run[0].face)?.extents()[1].is_straight;
    let lift = if is_ruled { 0.0 } else { 2.0 * all.iter().map(|crossing| crossing.gap).fold(0.0, f64::max) };
    let lifts =
        kept.iter().map(|&at| scene.frame.viewed(all[at].normal) * (lift + LEAST_LIFT * scene.tolerance)).collect();
    Some(Track {
        curve,
        frame: scene.frame,
        stops,
        points: points.iter().map(|&point| scene.frame.viewed(point)).collect(),
        edges: kept[..kept.len() - 1].iter().map(|&at| run[at].edge).collect(),
        circle: None,
        is_in_front: Some(is_in_front.collect()),
        lifts,
    })
}
