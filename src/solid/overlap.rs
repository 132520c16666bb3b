//! Where pieces or bodies take up the same space, also if no edge passes through a face there.
//!
//! Points just inside each piece are tried against the others, by counting the faces that a ray from them passes.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::build::RAY;
use super::{FaceId, Solid, SolidKind};
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec3, Progress, flattener};
use crate::planar::encloses;

/// How deep within a piece a point is tried, as a share of its size. Facets of two faces that fit closely cross by less.
const DEPTH: f64 = 1e-3;
/// The most faces of one piece that are tried.
const MOST_FACES: usize = 256;

/// A place that lies within two pieces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Overlap {
    /// A face of each.
    pub faces: [FaceId; 2],
    pub at: DVec3,
}

impl Solid {
    /// One place for each two pieces that overlap.
    pub(crate) fn overlaps(&self, progress: &Progress) -> Result<Vec<Overlap>, Cancelled> {
        let shells = if self.kind == SolidKind::Closed { self.shells() } else { Vec::new() };
        if shells.iter().filter(|shell| shell.volume > 0.0).count() < 2 {
            return Ok(Vec::new());
        }
        let boxes = shells.iter().map(|shell| self.bounds_of(&shell.faces)).collect_vec();
        let pieces = BoxTree::try_new(&boxes, progress)?;
        let mut shell_of = vec![0; self.faces.len()];
        shells
            .iter()
            .enumerate()
            .for_each(|(number, shell)| shell.faces.iter().for_each(|face| shell_of[face.index()] = number));
        let tree =
            std::cell::LazyCell::new(|| BoxTree::new(&self.faces().map(|face| self.bounds_of(&[face])).collect_vec()));

        let mut found = FxHashMap::default();
        for (own, shell) in shells.iter().enumerate().filter(|(_, shell)| shell.volume > 0.0) {
            let depth = (DEPTH * boxes[own].size().length()).max(8.0 * self.tolerance.distance());
            let is_in_other = |bounds: Bounds| {
                let mut is_met = false;
                pieces.for_each_meeting(bounds, 0.0, |other| {
                    is_met |= other != own && shells[other].volume > 0.0 && boxes[other].meets(bounds, 0.0)
                });
                is_met
            };
            let near = shell.faces.iter().filter(|&&face| is_in_other(self.bounds_of(&[face]))).collect_vec();
            for &face in near.iter().copied().step_by(near.len().div_ceil(MOST_FACES).max(1)) {
                let triangles = self
                    .try_face_triangles(face, progress)?
                    .into_iter()
                    .map(|corners| corners.map(|corner| self.point(corner)));
                let places = triangles
                    .flat_map(|corners| corners.map(|corner| corner.lerp(corners.iter().sum::<DVec3>() / 3.0, 0.3)));
                let probes = places.map(|place| place - self.face_plane(face).normal() * depth);
                for at in probes.filter(|&at| is_in_other(Bounds::of([at]))).take(12) {
                    let windings = self.windings(at, &tree, &shell_of);
                    let is_within = |shell: &usize| windings.get(shell).is_some_and(|&winding| winding > 0);
                    let other = windings.keys().copied().filter(|other| *other != own && is_within(other)).min();
                    if let Some(other) = other.filter(|_| is_within(&own) && windings.values().sum::<i32>() > 1) {
                        let faces = [own.min(other), own.max(other)].map(|shell| shells[shell].faces[0]);
                        found.entry(faces).or_insert(at);
                    }
                }
            }
        }
        Ok(found.into_iter().sorted_by_key(|overlap| overlap.0).map(|(faces, at)| Overlap { faces, at }).collect())
    }

    /// How often each shell goes round a point, where `tree` holds the faces.
    fn windings(&self, point: DVec3, tree: &BoxTree, shell_of: &[usize]) -> FxHashMap<usize, i32> {
        let mut windings = FxHashMap::default();
        tree.for_each_on_segment([point, point + RAY * 2.0 * self.bounds.size().length()], 0.0, |face| {
            let (plane, sides) = (self.face_plane(FaceId::new(face)), self.faces.sides_of(FaceId::new(face)));
            let (way, flatten) = (-plane.height_of(point) / plane.normal().dot(RAY), flattener(plane.normal()));
            if way > 0.0
                && encloses(sides.map(|side| side.map(|end| flatten(self.point(end)))), flatten(point + RAY * way))
            {
                *windings.entry(shell_of[face]).or_default() += plane.normal().dot(RAY).signum() as i32;
            }
        });
        windings
    }
}
