//! Candidate faces as the trace shows them.

use itertools::Itertools;

use super::{Faces, flattened};
use crate::geometry::{DVec3, Partition};
use crate::planar::triangulate;
use crate::reconstruct::recorder::Recorder;
use crate::reconstruct::skeleton::Skeleton;
use crate::reconstruct::trace::FaceShape;
use crate::reconstruct::{Element, Stage};

impl Faces {
    /// Records the candidates. The facets between two real edges of a cylinder are one face.
    pub(in crate::reconstruct) fn show(&mut self, skeleton: &Skeleton, recorder: &mut Recorder) {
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
        let members = (0..self.list.len()).map(|face| (patches.find(face), face)).sorted_unstable().collect_vec();
        for patch in members.chunk_by(|a, b| a.0 == b.0) {
            let border = patch.iter().flat_map(|&(_, face)| &borders[face]);
            let shape = || FaceShape {
                triangles: patch.iter().flat_map(|&(_, face)| self.triangles(face as u32)).collect(),
                outline: border.clone().map(|&(segment, _)| self.segments.ends(segment)).collect(),
            };
            let shown = recorder.spawn_face(shape, border.clone().filter_map(|&(_, edge)| edge));
            patch.iter().for_each(|&(_, face)| self.list[face].shown = shown);
        }
    }

    fn triangles(&self, face: u32) -> Vec<[DVec3; 3]> {
        let loops = &self.list[face as usize].loops;
        let points = loops.iter().flatten().map(|&point| self.segments.points[point as usize]).collect_vec();
        let places = points.iter().map(|&point| flattened(self.plane(face), point)).collect_vec();
        let triangles = triangulate(&places, &loops.iter().map(Vec::len).collect_vec(), self.tolerance);
        triangles.into_iter().map(|corners| corners.map(|corner| points[corner])).collect()
    }
}
