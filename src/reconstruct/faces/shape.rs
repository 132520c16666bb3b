//! Candidate faces as the trace shows them.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Face, Faces};
use crate::geometry::lists::sides;
use crate::geometry::{Cylinder, DVec3, Partition, Progress};
use crate::planar::triangulate;
use crate::reconstruct::bending::{pieces_of, strips_over};
use crate::reconstruct::clean::Net;
use crate::reconstruct::recorder::Recorder;
use crate::reconstruct::skeleton::Skeleton;
use crate::reconstruct::trace::FaceShape;
use crate::reconstruct::{Element, Stage};

/// The cylinder that a segment is a chord of, by its ends in either order.
type Rims = FxHashMap<[u32; 2], Cylinder>;

impl Faces {
    /// Records the candidates. The facets between two real edges of a cylinder are one face.
    pub(in crate::reconstruct) fn show(&mut self, skeleton: &Skeleton, net: Option<&Net>, recorder: &mut Recorder) {
        if !recorder.is_on() {
            return;
        }
        recorder.begin(Stage::Faces);
        let mut patches = Partition::new(self.list.len());
        let mut borders: Vec<Vec<(u32, Option<Element>)>> = vec![Vec::new(); self.list.len()];
        for ((number, segment), sides) in (0..).zip(&self.segments.list).zip(&self.sides) {
            let edge = &skeleton.edges[segment.edge as usize];
            for side in sides {
                match edge.is_seam() {
                    true => drop(patches.join(sides[0].face as usize, side.face as usize)),
                    false => borders[side.face as usize].push((number, edge.shown)),
                }
            }
        }
        let mut rims = Rims::default();
        for segment in &self.segments.list {
            let (cylinder, [a, b]) = (skeleton.edges[segment.edge as usize].rim_of(net), segment.ends);
            rims.extend(cylinder.into_iter().flat_map(|cylinder| [([a, b], cylinder), ([b, a], cylinder)]));
        }
        let members = (0..self.list.len()).map(|face| (patches.find(face), face)).sorted_unstable().collect_vec();
        for patch in members.chunk_by(|a, b| a.0 == b.0) {
            let border = patch.iter().flat_map(|&(_, face)| &borders[face]);
            let shape = || FaceShape {
                triangles: patch.iter().flat_map(|&(_, face)| self.triangles(face as u32, &rims)).collect(),
                outline: border.clone().flat_map(|&(segment, _)| self.course(segment, &rims)).collect(),
            };
            let shown = recorder.spawn_face(shape, border.clone().filter_map(|&(_, edge)| edge));
            patch.iter().for_each(|&(_, face)| self.list[face].shown = shown);
        }
    }

    fn course(&self, segment: u32, rims: &Rims) -> Vec<[DVec3; 2]> {
        pieces_of(self.segments.ends(segment), rims.get(&self.segments.list[segment as usize].ends).copied())
    }

    /// A flat face reaches to its arcs, and a facet is bent onto its cylinder.
    fn triangles(&self, face: u32, rims: &Rims) -> Vec<[DVec3; 3]> {
        let Face { loops, cylinder, .. } = &self.list[face as usize];
        let along = |ends: [u32; 2]| {
            let rim = rims.get(&ends).copied().filter(|_| cylinder.is_none());
            pieces_of(ends.map(|end| self.segments.points[end as usize]), rim).into_iter().map(|[from, _]| from)
        };
        let loops = loops.iter().map(|corners| sides(corners).flat_map(along).collect_vec()).collect_vec();
        let points = loops.concat();
        let places = points.iter().map(|&point| self.flattened(face, point)).collect_vec();
        let lengths = loops.iter().map(Vec::len).collect_vec();
        let triangles = Progress::to_the_end(|progress| triangulate(&places, &lengths, self.tolerance, progress));
        let triangles = triangles.into_iter().map(|corners| corners.map(|corner| points[corner]));
        match *cylinder {
            Some(cylinder) => triangles.flat_map(|corners| strips_over(corners, cylinder)).collect(),
            None => triangles.collect(),
        }
    }
}
