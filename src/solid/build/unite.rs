//! Uniting pieces that lie face to face: where two faces in one plane look at each other, both are inside the material.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::nest::RAY;
use super::weld::weld;
use crate::geometry::{
    Bounds, BoxTree, Cancelled, DVec3, Partition, Plane, Progress, Tolerance, distance_in_space, flattener,
};
use crate::planar::encloses;
use crate::solid::faces::Faces;
use crate::solid::fit::warp;
use crate::solid::junctions::VertexIndex;
use crate::solid::links::{Links, ordered};
use crate::solid::sides::{Side, faces_within};
use crate::solid::{EdgeId, FaceId, VertexId};

/// Closed faces, wound outward and merged, with their planes.
pub(super) struct Uniter<'a> {
    pub points: &'a mut Vec<DVec3>,
    pub faces: &'a Faces,
    pub links: &'a Links,
    pub planes: &'a [Plane],
    pub tolerance: Tolerance,
}

impl Uniter<'_> {
    /// The faces without what they cover of each other; `None` if that is nothing, or everything.
    pub(super) fn united(mut self, progress: &Progress) -> Result<Option<Faces>, Cancelled> {
        let walls = self.walls(progress)?;
        if walls.is_empty() {
            return Ok(None);
        }
        let vertices = self.add_crossings(&walls, progress)?;
        let index = VertexIndex::new(self.points, vertices.into_iter(), self.tolerance, progress)?;
        let (mut remains, mut is_replaced) = (Faces::default(), FxHashSet::default());
        for wall in walls {
            if self.add_remains(&wall, &index, &mut remains, progress)? {
                is_replaced.extend(wall);
            }
        }
        if is_replaced.is_empty() {
            return Ok(None);
        }
        self.faces
            .ids()
            .filter(|face| !is_replaced.contains(face))
            .for_each(|face| remains.push_copy(self.faces, face));
        let (corners, successors) = (remains.corners(), remains.successors());
        let faces = remains.rewritten(|half_edge, ring| {
            ring.push(corners[half_edge]);
            if progress.check().is_ok() {
                ring.extend(index.between([corners[half_edge], corners[successors[half_edge] as usize]]));
            }
        });
        progress.check()?;
        let is_closed = Links::new(&faces, self.points.len(), progress)?.open_edges().next().is_none();
        Ok((faces.len() > 0 && is_closed).then_some(faces))
    }

    /// Which of the two ways a face in a wall looks.
    fn looks_up(&self, face: FaceId) -> bool {
        self.planes[face.index()].normal().dot(RAY) > 0.0
    }

    fn look_opposite_ways(&self, a: FaceId, b: FaceId) -> bool {
        self.planes[a.index()].normal().dot(self.planes[b.index()].normal()) < f64::from(f32::EPSILON).sqrt() - 1.0
    }

    fn bounds_of(&self, face: FaceId) -> Bounds {
        Bounds::of(self.faces.points_of(face, self.points))
    }

    /// The faces that could lie on another: those at a contact edge or a fold, and those within the box of another shell.
    fn suspects(&self, progress: &Progress) -> Result<Vec<FaceId>, Cancelled> {
        let (mut shells, mut suspects) = (Partition::new(self.faces.len()), Vec::new());
        for edge in self.links.ids() {
            progress.pace(edge.index())?;
            match self.links.two_faces(edge) {
                Some([a, b]) => {
                    shells.join(a.index(), b.index());
                    suspects.extend(self.look_opposite_ways(a, b).then_some([a, b]).into_iter().flatten());
                }
                None => {
                    suspects.extend(self.links.uses[edge.index()].iter().map(|&side| self.links.face_of[side as usize]))
                }
            }
        }
        let (shell_of, count) = shells.numbered();
        if count > 1 {
            let mut boxes = vec![Bounds::EMPTY; count];
            for (face, &shell) in self.faces.ids().zip(&shell_of) {
                boxes[shell as usize] =
                    self.faces.points_of(face, self.points).fold(boxes[shell as usize], Bounds::with);
            }
            let tree = BoxTree::try_new(&boxes, progress)?;
            for face in self.faces.ids() {
                progress.pace(face.index())?;
                let mut met = 0;
                tree.for_each_meeting(self.bounds_of(face), self.tolerance.distance(), |_| met += 1);
                suspects.extend((met > 1).then_some(face));
            }
        }
        Ok(suspects.into_iter().sorted_unstable().dedup().collect())
    }

    /// Sets of faces in one plane, some looking each way, whose boxes meet.
    fn walls(&self, progress: &Progress) -> Result<Vec<Vec<FaceId>>, Cancelled> {
        let (up, down): (Vec<_>, Vec<_>) = self.suspects(progress)?.into_iter().partition(|&face| self.looks_up(face));
        let tree = BoxTree::try_new(&down.iter().map(|&face| self.bounds_of(face)).collect_vec(), progress)?;
        let lies_in = |face, host: FaceId| {
            warp(self.faces.points_of(face, self.points), self.planes[host.index()]) <= self.tolerance.distance()
        };
        let mut pairs = Vec::new();
        for face in up {
            progress.check()?;
            tree.for_each_meeting(self.bounds_of(face), self.tolerance.distance(), |item| {
                let other = down[item];
                if self.look_opposite_ways(face, other) && (lies_in(face, other) || lies_in(other, face)) {
                    pairs.push([face, other]);
                }
            });
        }
        let mut walls = Partition::new(if pairs.is_empty() { 0 } else { self.faces.len() });
        pairs.iter().for_each(|[a, b]| _ = walls.join(a.index(), b.index()));
        let members =
            pairs.into_iter().flatten().map(|face| (walls.find(face.index()), face)).sorted().dedup().collect_vec();
        Ok(members.chunk_by(|a, b| a.0 == b.0).map(|wall| wall.iter().map(|&(_, face)| face).collect()).collect())
    }

    /// Adds a point wherever two edges of a wall cross, and gives those with all the corners of the walls.
    fn add_crossings(&mut self, walls: &[Vec<FaceId>], progress: &Progress) -> Result<Vec<VertexId>, Cancelled> {
        let corners = walls.iter().flatten().flat_map(|&face| self.faces.corners_of(face));
        let mut vertices = corners.copied().unique().collect_vec();
        let mut places = vertices.iter().map(|vertex| self.points[vertex.index()]).collect_vec();
        for wall in walls {
            let sides = wall.iter().flat_map(|&face| self.faces.sides_of(face));
            let segments = sides.map(|ends| ends.map(|end| self.points[end.index()])).collect_vec();
            let tree = BoxTree::try_new(&segments.iter().map(|&segment| Bounds::of(segment)).collect_vec(), progress)?;
            let (normal, reach) = (self.planes[wall[0].index()].normal(), self.tolerance.distance());
            for &segment in &segments {
                progress.check()?;
                tree.for_each_on_segment(segment, reach, |other| {
                    places.extend(crossing(segment, segments[other], normal, reach))
                });
            }
        }
        let (distinct, numbers) = weld(&places, Bounds::of(places.iter().copied()), self.tolerance, progress)?;
        let known = numbers[..vertices.len()].iter().max().map_or(0, |last| last.index() + 1);
        vertices.extend((self.points.len()..).take(distinct.len() - known).map(VertexId::new));
        self.points.extend(&distinct[known..]);
        Ok(vertices)
    }

    /// Adds the faces that are left of a wall, and tells whether anything was covered.
    ///
    /// A stretch of outline that both kinds of face have, with their areas on one side of it, bounds nothing any more.
    /// One that runs inside a face of the other kind now bounds what is left of that face, unless it has faces on
    /// both sides.
    fn add_remains(
        &self,
        wall: &[FaceId],
        index: &VertexIndex,
        remains: &mut Faces,
        progress: &Progress,
    ) -> Result<bool, Cancelled> {
        let mut stretches: Vec<([VertexId; 2], bool)> = Vec::new();
        for &face in wall {
            for [from, to] in self.faces.sides_of(face) {
                progress.check()?;
                let path = [from].into_iter().chain(index.between([from, to])).chain([to]);
                stretches.extend(path.tuple_windows().map(|(from, to)| ([from, to], self.looks_up(face))));
            }
        }
        let known: FxHashSet<_> = stretches.iter().copied().collect();
        let normal = self.planes[wall[0].index()].normal() * if self.looks_up(wall[0]) { 1.0 } else { -1.0 };
        let flatten = flattener(normal);
        let flat = |ends: [VertexId; 2]| ends.map(|end| flatten(self.points[end.index()]));
        let tree = BoxTree::new(&wall.iter().map(|&face| self.bounds_of(face)).collect_vec());
        let is_covered = |ends: [VertexId; 2], by_up: bool| {
            let (middle, mut is_covered) = (self.points[ends[0].index()].midpoint(self.points[ends[1].index()]), false);
            tree.for_each_meeting(Bounds::of([middle]), self.tolerance.distance(), |item| {
                is_covered |= self.looks_up(wall[item]) == by_up
                    && encloses(self.faces.sides_of(wall[item]).map(flat), flatten(middle));
            });
            is_covered
        };
        let (mut sides, mut numbers, mut has_changed) = ([Vec::new(), Vec::new()], FxHashMap::default(), false);
        for (ends @ [from, to], is_up) in stretches {
            progress.check()?;
            let is_shared = known.contains(&([to, from], !is_up));
            let is_moved = !is_shared && !known.contains(&(ends, !is_up)) && is_covered(ends, !is_up);
            let is_cancelled = is_shared || is_moved && known.contains(&([to, from], is_up));
            has_changed |= is_shared || is_moved;
            let next = EdgeId::new(numbers.len());
            let edge = *numbers.entry(ordered(ends)).or_insert(next);
            sides[usize::from(is_up != is_moved)].extend((!is_cancelled).then_some(Side { ends, edge }));
        }
        for (sides, normal) in sides.into_iter().zip([-normal, normal]).filter(|_| has_changed) {
            for loops in faces_within(sides, self.points, normal, progress)? {
                loops.iter().for_each(|ring| remains.loops.push(ring.iter().map(|side| side.ends[0])));
                remains.close(None);
            }
        }
        Ok(has_changed)
    }
}

/// Where two segments in a plane cross, if that is clear of their ends.
fn crossing(one: [DVec3; 2], other: [DVec3; 2], normal: DVec3, reach: f64) -> Option<DVec3> {
    let offsets = |ends: [DVec3; 2], [from, to]: [DVec3; 2]| ends.map(|end| (to - from).cross(end - from).dot(normal));
    let ([start, end], [other_start, other_end]) = (offsets(one, other), offsets(other, one));
    let is_clear = |ends: [DVec3; 2], segment| ends.iter().all(|&end| distance_in_space(end, segment) > reach);
    (start * end < 0.0 && other_start * other_end < 0.0 && is_clear(one, other) && is_clear(other, one))
        .then(|| one[0] + (one[1] - one[0]) * start / (start - end))
}
