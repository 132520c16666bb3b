//! A solid as STEP wants it: a cylinder is one face with a seam, an arc is one edge, and shells share nothing.
//!
//! Where pieces touch, each wedge of material gets an edge and vertices of its own, since STEP allows no edge more
//! than two faces.

use std::collections::VecDeque;
use std::f64::consts::PI;

use itertools::Itertools;

use crate::formats::error::Result;
use crate::geometry::{Bounds, Cylinder, DVec3, Partition, Progress, UntilCancelled};
use crate::solid::{EdgeId, FaceId, Solid};

/// The corners of a cylinder that was recognised in a mesh may be this many tolerances off it.
const ROUNDNESS: f64 = 4.0;

/// One face's use of an edge.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) face: FaceId,
    edge: EdgeId,
    pub(super) from: DVec3,
    pub(super) to: DVec3,
    next: usize,
    pub(super) twin: Option<usize>,
    /// Between two facets of one face, and so no part of its boundary.
    is_inner: bool,
}

/// A face, with its loops as lists of edges, and each edge as the sides that it is made of.
pub(super) struct Patch {
    pub(super) facets: Vec<FaceId>,
    /// With the direction from the axis to where the face begins.
    pub(super) cylinder: Option<(Cylinder, DVec3)>,
    pub(super) loops: Vec<Vec<Vec<usize>>>,
}

pub(super) struct Topology<'a> {
    solid: &'a Solid,
    pub(super) sides: Vec<Side>,
    /// The sides of face `i` start at `starts[i]`.
    starts: Vec<usize>,
    /// The vertex at which each side starts.
    pub(super) vertex_of: Vec<u32>,
    pub(super) patches: Vec<Patch>,
    /// How many cylinders cannot be written as such, and stay facets.
    pub(super) faceted: usize,
}

impl<'a> Topology<'a> {
    pub(super) fn of(solid: &'a Solid, progress: &Progress) -> Result<Self> {
        let (sides, starts) = sides(solid, progress)?;
        let mut vertices = Partition::new(sides.len());
        for (side, twin) in sides.iter().enumerate().filter_map(|(number, side)| Some((number, side.twin?))) {
            progress.check()?;
            vertices.join(side, sides[twin].next);
        }
        let (vertex_of, vertex_count) = vertices.numbered();
        let mut topology = Self { solid, sides, starts, vertex_of, patches: Vec::new(), faceted: 0 };
        let patch_of = solid.patches();
        let by_patch = solid.faces().sorted_by_key(|face| patch_of[face.index()]).collect_vec();
        for facets in by_patch.chunk_by(|a, b| patch_of[a.index()] == patch_of[b.index()]) {
            progress.check()?;
            topology.add_patch(facets, &patch_of);
        }
        topology.trace_loops(vertex_count, progress);
        Ok(topology)
    }

    fn sides_of(&self, face: FaceId) -> std::ops::Range<usize> {
        self.starts[face.index()]..self.starts[face.index() + 1]
    }

    pub(super) fn beyond(&self, side: usize) -> Option<FaceId> {
        self.sides[side].twin.map(|twin| self.sides[twin].face)
    }

    /// The vertex at which a side ends.
    pub(super) fn end_of(&self, side: usize) -> u32 {
        self.vertex_of[self.sides[side].next]
    }

    /// Whether a side of a facet goes round the cylinder, and not along it.
    pub(super) fn is_chord(&self, side: usize, cylinder: Cylinder) -> bool {
        let Side { from, to, .. } = self.sides[side];
        (to - from).cross(cylinder.axis).length() > ROUNDNESS * self.solid.tolerance().distance()
    }

    fn add_patch(&mut self, facets: &[FaceId], patch_of: &[FaceId]) {
        let cylinder = self.solid.face_cylinder(facets[0]);
        let is_sound = |cylinder: &Cylinder| {
            facets.iter().flat_map(|&facet| self.sides_of(facet)).all(|side| self.suits(side, *cylinder))
        };
        if let Some(cylinder) = cylinder.filter(is_sound) {
            let start = self.unroll(facets, cylinder, patch_of);
            self.patches.push(Patch { facets: facets.to_vec(), cylinder: Some((cylinder, start)), loops: Vec::new() });
        } else {
            self.faceted += usize::from(cylinder.is_some());
            self.patches.extend(facets.iter().map(|&face| Patch {
                facets: vec![face],
                cylinder: None,
                loops: Vec::new(),
            }));
        }
    }

    /// Whether a side stands for a ruling, or for an arc where a flat face cuts across the cylinder.
    fn suits(&self, side: usize, cylinder: Cylinder) -> bool {
        let reach = ROUNDNESS * self.solid.tolerance().distance();
        let stray = (self.sides[side].from - cylinder.origin).cross(cylinder.axis).length() - cylinder.radius;
        let is_lid = |face: FaceId| {
            let rise = self.solid.face_plane(face).normal().dot(cylinder.axis).abs();
            self.solid.face_cylinder(face).is_none() && rise * cylinder.radius > reach
        };
        stray.abs() <= reach && (!self.is_chord(side, cylinder) || self.beyond(side).is_some_and(is_lid))
    }

    /// Lays the facets flat, one beside the other, and marks the rulings where they meet as inner. What is left of the
    /// rulings is the seam. Gives the direction in which the flattened face begins.
    fn unroll(&mut self, facets: &[FaceId], cylinder: Cylinder, patch_of: &[FaceId]) -> DVec3 {
        let solid = self.solid;
        let turn = |from: DVec3, to: DVec3| from.cross(to).dot(cylinder.axis).atan2(from.dot(to));
        let normal = |face: FaceId| solid.face_plane(face).normal();
        let arm = |point: DVec3| (point - cylinder.origin).reject_from_normalized(cylinder.axis);
        let mut angles = rustc_hash::FxHashMap::from_iter([(facets[0], 0.0)]);
        let (mut waiting, mut lowest) = (VecDeque::from([facets[0]]), (0.0, facets[0]));
        while let Some(face) = waiting.pop_front() {
            let angle = angles[&face];
            lowest = if angle < lowest.0 { (angle, face) } else { lowest };
            for side in self.sides_of(face) {
                let Some(other) = self.beyond(side).filter(|other| patch_of[other.index()] == facets[0]) else {
                    continue;
                };
                let reached = angle + turn(normal(face), normal(other));
                let laid = *angles.entry(other).or_insert_with(|| {
                    waiting.push_back(other);
                    reached
                });
                for half in [Some(side), self.sides[side].twin].into_iter().flatten() {
                    self.sides[half].is_inner = (laid - reached).abs() < PI;
                }
            }
        }
        let arms = self.sides_of(lowest.1).map(|side| arm(self.sides[side].from));
        arms.reduce(|one, other| if turn(one, other) < 0.0 { other } else { one })
            .unwrap_or_default()
            .normalize_or_zero()
    }

    fn trace_loops(&mut self, vertex_count: usize, progress: &Progress) {
        // A vertex along an arc has the two sides that leave it along the arc, and a ruling.
        let mut tallies = vec![[0; 2]; vertex_count];
        for (side, &vertex) in self.sides.iter().zip(&self.vertex_of) {
            tallies[vertex as usize][usize::from(side.is_inner)] += 1;
        }
        let is_passed = |side: usize| matches!(tallies[self.vertex_of[side] as usize], [2, rulings] if rulings > 0);
        let mut is_traced = self.sides.iter().map(|side| side.is_inner).collect_vec();
        let mut patches = std::mem::take(&mut self.patches);
        for patch in patches.iter_mut().until_cancelled(progress) {
            for first in patch.facets.iter().flat_map(|&facet| self.sides_of(facet)) {
                if is_traced[first] {
                    continue;
                }
                let onward = std::iter::successors(Some(first), |&side| Some(self.next_on_boundary(side)));
                let mut ring = onward.take_while(|&side| !std::mem::replace(&mut is_traced[side], true)).collect_vec();
                let Some(start) = ring.iter().position_min_by_key(|&&side| (is_passed(side), self.vertex_of[side]))
                else {
                    continue;
                };
                ring.rotate_left(start);
                patch.loops.push(ring.chunk_by(|_, &side| is_passed(side)).map(<[_]>::to_vec).collect());
            }
        }
        self.patches = patches;
    }

    fn next_on_boundary(&self, side: usize) -> usize {
        let mut next = self.sides[side].next;
        while let Side { is_inner: true, twin: Some(twin), .. } = self.sides[next] {
            next = self.sides[twin].next;
        }
        next
    }

    /// The patches of each connected surface.
    pub(super) fn shells(&self, progress: &Progress) -> Vec<Shell> {
        let mut joined = Partition::new(self.starts.len());
        for (side, other) in (0..self.sides.len()).filter_map(|side| Some((side, self.beyond(side)?))) {
            joined.join(self.sides[side].face.index(), other.index());
        }
        let keyed =
            self.patches.iter().enumerate().map(|(number, patch)| (joined.find(patch.facets[0].index()), number));
        let keyed = keyed.sorted().collect_vec();
        let shell = |members: &[(usize, usize)]| {
            let patches = members.iter().map(|&(_, patch)| patch).collect_vec();
            let facets = patches.iter().flat_map(|&patch| &self.patches[patch].facets);
            let triangles = facets.until_cancelled(progress).flat_map(|&facet| self.solid.face_triangles(facet));
            Shell::new(triangles.map(|corners| corners.map(|corner| self.solid.point(corner))).collect(), patches)
        };
        keyed.chunk_by(|a, b| a.0 == b.0).map(shell).collect()
    }
}

/// The sides of all faces, paired across their edges, and where each face's sides start.
fn sides(solid: &Solid, progress: &Progress) -> Result<(Vec<Side>, Vec<usize>)> {
    let (mut sides, mut starts) = (Vec::new(), vec![0]);
    for face in solid.faces() {
        progress.check()?;
        // A loop of two corners is only where another piece touches the face.
        for (corners, edges) in
            solid.face_loops(face).zip(solid.face_edges(face)).filter(|(corners, _)| corners.len() > 2)
        {
            let first = sides.len();
            sides.extend(edges.iter().enumerate().map(|(at, &edge)| {
                let after = (at + 1) % corners.len();
                let (from, to) = (solid.point(corners[at]), solid.point(corners[after]));
                Side { face, edge, from, to, next: first + after, twin: None, is_inner: false }
            }));
        }
        starts.push(sides.len());
    }
    let place_round_edge = |side: &Side| solid.edge_faces(side.edge).position(|face| face == side.face);
    let order =
        (0..sides.len()).sorted_by_cached_key(|&side| (sides[side].edge, place_round_edge(&sides[side]))).collect_vec();
    let uses = order.chunk_by(|&a, &b| sides[a].edge == sides[b].edge);
    let pairs =
        uses.flat_map(|uses| uses.as_chunks().0).filter(|&&[a, b]| sides[a].from == sides[b].to).copied().collect_vec();
    for [a, b] in pairs {
        (sides[a].twin, sides[b].twin) = (Some(b), Some(a));
    }
    Ok((sides, starts))
}

/// A connected surface.
pub(super) struct Shell {
    pub(super) patches: Vec<usize>,
    /// Negative for a cavity.
    pub(super) volume: f64,
    triangles: Vec<[DVec3; 3]>,
    bounds: Bounds,
}

impl Shell {
    fn new(triangles: Vec<[DVec3; 3]>, patches: Vec<usize>) -> Self {
        let bounds = Bounds::of(triangles.as_flattened().iter().copied());
        let cones = triangles.iter().map(|corners| corners.map(|corner| corner - bounds.centre()));
        Self { volume: cones.map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum(), patches, triangles, bounds }
    }

    /// Whether this closed shell goes round another, by the solid angle that it fills as seen from there.
    pub(super) fn encloses(&self, other: &Self) -> bool {
        let Some([a, b, c]) = other.triangles.first().filter(|_| self.bounds.meets(other.bounds, 0.0)) else {
            return false;
        };
        let eye = (a + b + c) / 3.0;
        let half_angles = self.triangles.iter().map(|corners| {
            let [a, b, c] = corners.map(|corner| (corner - eye).normalize_or_zero());
            a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
        });
        half_angles.sum::<f64>() > PI
    }
}
