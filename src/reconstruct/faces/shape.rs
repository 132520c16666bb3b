//! Candidate faces as the trace shows them.

use itertools::Itertools;

use super::Faces;
use crate::geometry::{DVec3, Progress};
use crate::planar::triangulate;
use crate::reconstruct::Stage;
use crate::reconstruct::recorder::Recorder;
use crate::reconstruct::skeleton::Skeleton;
use crate::reconstruct::trace::FaceShape;

impl Faces {
    /// Records the candidates.
    pub(in crate::reconstruct) fn show(&mut self, skeleton: &Skeleton, recorder: &mut Recorder) {
        if !recorder.is_on() {
            return;
        }
        recorder.begin(Stage::Faces);
        let mut borders: Vec<Vec<u32>> = vec![Vec::new(); self.list.len()];
        for (number, sides) in (0..).zip(&self.sides) {
            sides.iter().for_each(|&face| borders[face as usize].push(number));
        }
        for (face, border) in borders.iter().enumerate() {
            let outline = border.iter().map(|&segment| self.segments.ends(segment));
            let shape = || FaceShape { triangles: self.triangles(face as u32), outline: outline.collect(), kind: None };
            let edges = border.iter().map(|&segment| self.segments.list[segment as usize].edge as usize);
            self.list[face].shown = recorder.spawn_face(shape, edges.filter_map(|edge| skeleton.edges[edge].shown));
        }
    }

    fn triangles(&self, face: u32) -> Vec<[DVec3; 3]> {
        let loops = &self.list[face as usize].loops;
        let points = loops.iter().flatten().map(|&corner| self.segments.points[corner as usize]).collect_vec();
        let places = points.iter().map(|&point| self.flattened(face, point)).collect_vec();
        let lengths = loops.iter().map(Vec::len).collect_vec();
        let triangles = Progress::to_the_end(|progress| triangulate(&places, &lengths, self.tolerance, progress));
        triangles.into_iter().map(|corners| corners.map(|corner| points[corner])).collect()
    }
}
