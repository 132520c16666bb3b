//! One cylindrical face as a whole, and laying new facets over it.
//!
//! A mantle is known by its boundary alone: rulings, and chords of the arcs in which flat faces, its *lids*, end it.
//! Between two neighbouring rulings, the arcs that pass pair off into facets.

use std::f64::consts::TAU;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::circle::ROUNDNESS;
use super::{RoundId, angle_of, point_on_circle};
use crate::geometry::lists::Lists;
use crate::geometry::{Cylinder, DVec3, Plane, Progress};
use crate::solid::faces::Faces;
use crate::solid::{EdgeId, EdgeKind, FaceId, Solid, SolidError, VertexId};

/// A side of a facet that stands for an arc, with its ends in order of rising angle.
#[derive(Clone, Copy)]
pub(super) struct Chord {
    edge: EdgeId,
    pub ends: [VertexId; 2],
    /// Whether the facet walks it towards greater angles.
    is_rising: bool,
    pub lid: FaceId,
}

/// Neighbouring facets of one cylinder that only flat faces end.
pub(super) struct Mantle<'a> {
    solid: &'a Solid,
    pub facets: Vec<FaceId>,
    pub cylinder: Cylinder,
    pub chords: Vec<Chord>,
    /// The vertices of the boundary that are more than a point along an arc.
    pub corners: Vec<VertexId>,
}

/// The facets of each cylindrical face.
pub(super) fn patches_of(solid: &Solid) -> Vec<Vec<FaceId>> {
    let patches = Lists::grouped(solid.faces.len(), solid.patches().iter().map(|patch| patch.index()));
    let round =
        patches.iter().filter(|patch| patch.first().is_some_and(|&face| solid.round_of(FaceId(face)).is_some()));
    round.map(|patch| patch.iter().copied().map(FaceId).collect()).collect()
}

/// The mantles of those of these patches that only flat faces end.
pub(super) fn mantles<'a>(
    solid: &'a Solid,
    patches: impl IntoIterator<Item = Vec<FaceId>>,
    is_corner: Vec<bool>,
) -> impl Iterator<Item = Mantle<'a>> {
    let mut is_curved = vec![false; solid.faces.len()];
    for edge in solid.edges().filter(|&edge| solid.edge_kind(edge) == EdgeKind::Smooth) {
        if solid.edge_faces(edge).all(|face| solid.round_of(face).is_none()) {
            solid.edge_faces(edge).for_each(|face| is_curved[face.index()] = true);
        }
    }
    let mantles = patches.into_iter().filter_map(move |facets| Mantle::new(solid, facets, &is_corner));
    mantles.filter(move |mantle| !mantle.chords.iter().any(|chord| is_curved[chord.lid.index()]))
}

impl<'a> Mantle<'a> {
    /// `None` unless the patch has chords, each with a lid.
    fn new(solid: &'a Solid, facets: Vec<FaceId>, is_corner: &[bool]) -> Option<Self> {
        let round = solid.round_of(facets[0])?;
        let (mut chords, mut corners) = (Vec::new(), Vec::new());
        for (half_edge, [from, to]) in
            facets.iter().flat_map(|&face| solid.faces.half_edges(face).zip(solid.faces.sides_of(face)))
        {
            let edge = solid.links.edge_of[half_edge];
            if solid.facets_of_one_cylinder(edge).is_some() {
                continue;
            }
            let [start, end] = [from, to].map(|vertex| round.arm_to(solid.point(vertex)));
            let is_ruling = start.distance(end) <= ROUNDNESS * solid.tolerance.distance();
            corners.extend([from, to].into_iter().filter(|vertex| is_ruling || is_corner[vertex.index()]));
            if !is_ruling {
                let is_rising = start.cross(end).dot(round.cylinder.axis) > 0.0;
                let lid = solid.lid(half_edge, round.cylinder.axis)?;
                chords.push(Chord { edge, ends: if is_rising { [from, to] } else { [to, from] }, is_rising, lid });
            }
        }
        let corners = corners.into_iter().sorted().dedup().collect();
        (!chords.is_empty()).then_some(Self { solid, facets, cylinder: round.cylinder, chords, corners })
    }

    /// The angle of a vertex round the axis, from -π to π.
    pub(super) fn angle_of(&self, vertex: VertexId) -> f64 {
        angle_of(self.cylinder, self.solid.point(vertex))
    }

    /// The angle below which two rulings are one.
    pub(super) fn slack(&self) -> f64 {
        ROUNDNESS * self.solid.tolerance.distance() / self.cylinder.radius
    }

    /// Where the ruling through a point meets a plane.
    pub(super) fn on_lid(&self, point: DVec3, lid: Plane) -> DVec3 {
        point - self.cylinder.axis * (lid.height_of(point) / lid.normal().dot(self.cylinder.axis))
    }

    /// The rulings through the corners, and at those of these angles that are clear of them, in order of angle.
    fn rulings(&self, angles: &[f64]) -> Vec<Ruling> {
        let through = |&corner: &VertexId| Ruling {
            angle: self.angle_of(corner),
            point: self.solid.point(corner),
            vertices: vec![corner],
        };
        let at = |&angle: &f64| Ruling {
            angle: wrapped(angle),
            point: point_on_circle(self.cylinder, angle),
            vertices: Vec::new(),
        };
        let mut rulings = self.corners.iter().map(through).chain(angles.iter().map(at)).collect_vec();
        rulings.sort_by(|a, b| a.angle.total_cmp(&b.angle));
        rulings.dedup_by(|later, earlier| earlier.absorbs(later, self.slack()));
        if let [first, .., last] = &mut rulings[..]
            && first.absorbs(last, self.slack())
        {
            rulings.pop();
        }
        rulings
    }
}

/// The same angle, from -π to π.
pub(super) fn wrapped(angle: f64) -> f64 {
    angle - TAU * (angle / TAU).round()
}

/// A line along the cylinder, and the vertices on it.
struct Ruling {
    angle: f64,
    point: DVec3,
    vertices: Vec<VertexId>,
}

impl Ruling {
    fn absorbs(&mut self, other: &mut Self, slack: f64) -> bool {
        let is_same = wrapped(self.angle - other.angle).abs() <= slack;
        if is_same {
            self.point = if self.vertices.is_empty() { other.point } else { self.point };
            self.vertices.append(&mut other.vertices);
        }
        is_same
    }
}

/// A solid whose mantles are being faceted anew.
pub(super) struct Refaceting<'a> {
    solid: &'a Solid,
    points: Vec<DVec3>,
    is_replaced: Vec<bool>,
    is_dropped: Vec<bool>,
    /// The new vertices along each chord, in order from the vertex given.
    added: FxHashMap<EdgeId, (VertexId, Vec<VertexId>)>,
    facets: Faces,
}

impl<'a> Refaceting<'a> {
    pub(super) fn new(solid: &'a Solid) -> Self {
        Self {
            solid,
            points: solid.points.clone(),
            is_replaced: vec![false; solid.faces.len()],
            is_dropped: vec![false; solid.points.len()],
            added: FxHashMap::default(),
            facets: Faces::default(),
        }
    }

    /// Gives a mantle rulings at its corners and at these angles, and no others.
    pub(super) fn lay(&mut self, mantle: &Mantle, angles: &[f64]) {
        let mut rulings = mantle.rulings(angles);
        let count = rulings.len();
        // Round the axis, ruling k is at place 2k, and all between it and the next is at place 2k + 1.
        let corner_places: FxHashMap<VertexId, usize> = (rulings.iter().enumerate())
            .flat_map(|(at, ruling)| ruling.vertices.iter().map(move |&corner| (corner, 2 * at)))
            .collect();
        let (mut meetings, mut spans) = (FxHashMap::default(), Vec::new());
        for chord in &mantle.chords {
            let [first, last] = chord.ends.map(|end| match corner_places.get(&end) {
                Some(&place) => {
                    meetings.insert((place / 2, chord.lid), end);
                    place
                }
                None => {
                    self.is_dropped[end.index()] = true;
                    let angle = mantle.angle_of(end);
                    2 * (rulings.partition_point(|ruling| ruling.angle < angle) + count) - 1
                }
            });
            let steps = (last + 4 * count - first) % (2 * count);
            // A vertex within the slack of a corner may seem to lie on the wrong side of it.
            let steps = if steps + 1 == 2 * count { 0 } else { steps };
            let mut between = Vec::new();
            for place in (first..first + steps).filter(|place| place % 2 == 0) {
                let at = place / 2 % count;
                spans.push((at, chord));
                if place != first {
                    let vertex = VertexId::new(self.points.len());
                    self.points.push(mantle.on_lid(rulings[at].point, self.solid.face_plane(chord.lid)));
                    rulings[at].vertices.push(vertex);
                    meetings.insert((at, chord.lid), vertex);
                    between.push(vertex);
                }
            }
            self.added.insert(chord.edge, (chord.ends[0], between));
        }
        let ends_of = |(at, chord): (usize, &Chord)| {
            let [start, end] = [at, (at + 1) % count].map(|at| meetings.get(&(at, chord.lid)).copied());
            Some((at, [start?, end?], chord.is_rising))
        };
        let round = self.solid.faces.rounds[mantle.facets[0].index()];
        self.add_facets(spans.into_iter().filter_map(ends_of).collect(), rulings, mantle.cylinder.axis, round);
        mantle.facets.iter().for_each(|facet| self.is_replaced[facet.index()] = true);
    }

    /// Pairs off the new chords, each given by the ruling that it starts on, its ends, and whether it is rising.
    fn add_facets(
        &mut self,
        mut chords: Vec<(usize, [VertexId; 2], bool)>,
        mut rulings: Vec<Ruling>,
        axis: DVec3,
        round: Option<RoundId>,
    ) {
        let level = |vertex: &VertexId| self.points[vertex.index()].dot(axis);
        rulings.iter_mut().for_each(|ruling| ruling.vertices.sort_by(|a, b| level(a).total_cmp(&level(b))));
        chords.sort_by(|a, b| {
            a.0.cmp(&b.0).then(a.1.iter().map(level).sum::<f64>().total_cmp(&b.1.iter().map(level).sum()))
        });
        let run = |at: usize, low: VertexId, high: VertexId| {
            let vertices = rulings[at % rulings.len()].vertices.iter().copied();
            vertices.skip_while(move |&vertex| vertex != low).take_while_inclusive(move |&vertex| vertex != high)
        };
        for ((at, low, is_rising), (_, high, _)) in chords.into_iter().tuples() {
            let mut ring = run(at, low[0], high[0]).collect_vec();
            ring.reverse();
            ring.extend(run(at + 1, low[1], high[1]));
            if !is_rising {
                ring.reverse();
            }
            if ring.len() >= 3 {
                self.facets.loops.push(ring);
                self.facets.close(round);
            }
        }
    }

    /// The solid with its new facets; `None` if no mantle was laid.
    pub(super) fn finish(self, progress: &Progress) -> Result<Option<Solid>, SolidError> {
        let Self { solid, points, is_replaced, is_dropped, added, facets } = self;
        if added.is_empty() {
            return Ok(None);
        }
        let mut polygons = solid.to_polygons();
        polygons
            .smooth_edges
            .iter_mut()
            .for_each(|edges| edges.retain(|ends| !ends.iter().any(|end| is_dropped[end.index()])));
        (polygons.points, polygons.faces) = (points, facets);
        for face in solid.faces().filter(|face| !is_replaced[face.index()]) {
            for (ring, edges) in solid.face_loops(face).zip(solid.face_edges(face)) {
                let corners = &mut polygons.faces.loops.items;
                let start = corners.len();
                for (&corner, edge) in ring.iter().zip(edges) {
                    corners.extend((!is_dropped[corner.index()]).then_some(corner));
                    match added.get(edge) {
                        Some((first, between)) if *first == corner => corners.extend(between),
                        Some((_, between)) => corners.extend(between.iter().rev()),
                        None => {}
                    }
                }
                if corners.len() < start + ring.len().min(3) {
                    return Err(TOO_COARSE);
                }
                polygons.faces.loops.close();
            }
            polygons.faces.close(solid.faces.rounds[face.index()]);
        }
        polygons.set_trusted();
        let mut refaceted = Solid::from_polygons(polygons, progress)?;
        refaceted.smooth_cylinders();
        if refaceted.kind == solid.kind { Ok(Some(refaceted)) } else { Err(TOO_COARSE) }
    }
}

pub(super) const TOO_COARSE: SolidError =
    SolidError::OutOfRange("facets so coarse would run into other faces; use a smaller chord tolerance");
