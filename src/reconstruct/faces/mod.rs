//! Stage 5: in each plane, the least regions that edges enclose are candidate faces.

mod crossing;
mod planes;
mod segments;
mod shape;

use itertools::Itertools;
use smallvec::SmallVec;

use super::Element;
use super::limits::{Limits, Stop};
use super::skeleton::Skeleton;
use crate::geometry::{Bounds, DVec2, DVec3, Plane, Tolerance, flattener};
use crate::planar::{HalfEdgeId, Outline, regions, split_walk};
use planes::Layer;
pub(super) use segments::Segments;

/// The candidate faces, and how they meet.
pub(super) struct Faces {
    pub(super) segments: Segments,
    /// The greatest coordinate of each normal is positive.
    pub(super) planes: Vec<Plane>,
    pub(super) list: Vec<Face>,
    /// The faces at each segment. One that lies on both sides of it comes twice.
    pub(super) sides: Vec<SmallVec<[u32; 4]>>,
    pub(super) tolerance: Tolerance,
}

pub(super) struct Face {
    pub(super) plane: u32,
    /// The outer loop, anticlockwise about the normal, then the holes. No loop passes a point twice.
    pub(super) loops: Vec<Vec<u32>>,
    /// The segments that have this face on both sides.
    pub(super) slits: Vec<u32>,
    pub(super) bounds: Bounds,
    pub(super) shown: Option<Element>,
    outline: Outline,
}

impl Faces {
    pub(super) fn find(
        skeleton: &Skeleton,
        is_wireframe: bool,
        tolerance: Tolerance,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let segments = Segments::new(skeleton, is_wireframe, tolerance.distance(), limits)?;
        let layers = planes::layers(&segments, tolerance.distance(), limits)?;
        let sides = vec![SmallVec::new(); segments.list.len()];
        let mut faces = Self { segments, planes: Vec::new(), list: Vec::new(), sides, tolerance };
        let (mut numbers, mut held) = (vec![u32::MAX; faces.segments.points.len()], 0);
        for layer in layers {
            held += layer.segments.len();
            limits.check_turn(0, held.max(4 * faces.list.len()))?;
            faces.add_layer(&layer, &mut numbers);
        }
        Ok(faces)
    }

    /// `numbers` is room for numbering the points within the layer; it is left as it was found.
    fn add_layer(&mut self, layer: &Layer, numbers: &mut [u32]) {
        let (mut points, mut places) = (Vec::new(), Vec::new());
        let flatten = flattener(layer.plane.normal());
        let mut number = |point: u32| {
            if numbers[point as usize] == u32::MAX {
                numbers[point as usize] = points.len() as u32;
                points.push(point);
                places.push(flatten(self.segments.points[point as usize]));
            }
            numbers[point as usize]
        };
        let ends = layer.segments.iter().map(|&segment| self.segments.list[segment as usize].ends.map(&mut number));
        let ends = ends.collect_vec();
        points.iter().for_each(|&point| numbers[point as usize] = u32::MAX);

        let origin = |half: HalfEdgeId| ends.as_flattened()[half.index()] as usize;
        let segment = |half: HalfEdgeId| layer.segments[half.index() / 2];
        let plane = self.planes.len() as u32;
        self.planes.push(layer.plane);
        for region in regions(&places, &ends) {
            let face = self.list.len() as u32;
            let (mut loops, mut slits) = (Vec::new(), Vec::new());
            for walk in &region.walks {
                for &half in walk {
                    self.sides[segment(half) as usize].push(face);
                }
                split_walk(walk, origin, |ring| match ring {
                    [half, _] => slits.push(segment(*half)),
                    _ => loops.push(ring.iter().map(|&half| origin(half)).collect_vec()),
                });
            }
            let area = |ring: &Vec<usize>| -> f64 {
                let arms = ring.iter().map(|&corner| places[corner] - places[ring[0]]);
                arms.tuple_windows().map(|(a, b)| a.perp_dot(b)).sum()
            };
            if let Some(outer) = loops.iter().position_max_by(|a, b| area(a).total_cmp(&area(b))) {
                loops.swap(0, outer);
            }
            let halves = region.walks.iter().flatten();
            self.list.push(Face {
                plane,
                loops: loops.iter().map(|ring| ring.iter().map(|&corner| points[corner]).collect()).collect(),
                slits,
                bounds: Bounds::of(halves.clone().map(|&half| self.segments.points[points[origin(half)] as usize])),
                shown: None,
                outline: Outline::new(
                    halves.map(|&half| [half, half.twin()].map(|half| places[origin(half)])).collect(),
                ),
            });
        }
    }

    pub(super) fn plane(&self, face: u32) -> Plane {
        self.planes[self.list[face as usize].plane as usize]
    }

    fn flattened(&self, face: u32, point: DVec3) -> DVec2 {
        flattener(self.plane(face).normal())(point)
    }

    /// Whether a point of a face's plane is within the face or on its boundary.
    pub(super) fn covers(&self, face: u32, point: DVec3) -> bool {
        let (outline, place) = (&self.list[face as usize].outline, self.flattened(face, point));
        outline.encloses(place) || outline.touches(place, self.tolerance.distance())
    }

    fn sides_of(&self, face: u32) -> impl Iterator<Item = [DVec3; 2]> + Clone + '_ {
        self.list[face as usize].loops.iter().flat_map(|ring| {
            (0..ring.len()).map(|at| [at, (at + 1) % ring.len()].map(|at| self.segments.points[ring[at] as usize]))
        })
    }
}
