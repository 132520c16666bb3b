//! Faces that pass through each other.
//!
//! The line along which two faces cross is in no drawing, so it can never be a crease, and the halves on either side
//! of it stand or fall together. So the faces need not be cut: it is enough that they are not both true.

use itertools::Itertools;

use super::Faces;
use crate::geometry::{Bounds, DVec3, Plane};

impl Faces {
    /// Whether the insides of two faces share a stretch of line.
    pub(in crate::reconstruct) fn cross(&self, a: u32, b: u32) -> bool {
        let gap = self.tolerance.distance();
        let pairs = [(a, self.plane(b)), (b, self.plane(a))];
        if self.list[a as usize].plane == self.list[b as usize].plane
            || !pairs.iter().all(|&(face, plane)| reaches_across(self.list[face as usize].bounds, plane, gap))
        {
            return false;
        }
        let straddles = |&(face, plane): &(u32, Plane)| {
            let heights = self.sides_of(face).map(|[from, _]| plane.height_of(from));
            heights.clone().any(|height| height > 2.0 * gap) && heights.into_iter().any(|height| height < -2.0 * gap)
        };
        if !pairs.iter().all(straddles) {
            return false;
        }

        // Between two neighbouring points at which a boundary meets the line, each face is all there or not at all.
        let along = self.plane(a).normal().cross(self.plane(b).normal());
        let stops = pairs.into_iter().flat_map(|(face, plane)| {
            let slits = self.list[face as usize].slits.iter().map(|&slit| self.segments.ends(slit));
            let sides = self.sides_of(face).chain(slits.flat_map(|[from, to]| [[from, to], [to, from]]));
            sides.filter_map(move |ends| meeting(ends, plane, gap))
        });
        let is_inside = |face: u32, point: DVec3| {
            let (outline, place) = (&self.list[face as usize].outline, self.flattened(face, point));
            outline.encloses(place) && !outline.touches(place, 2.0 * gap)
        };
        let stops = stops.sorted_by(|p, q| p.dot(along).total_cmp(&q.dot(along)));
        stops.tuple_windows().any(|(p, q)| is_inside(a, p.midpoint(q)) && is_inside(b, p.midpoint(q)))
    }
}

fn reaches_across(bounds: Bounds, plane: Plane, gap: f64) -> bool {
    plane.height_of(bounds.centre()).abs() + gap < bounds.size().dot(plane.normal().abs()) / 2.0
}

/// Where a side starts on a plane or passes through it.
fn meeting([from, to]: [DVec3; 2], plane: Plane, gap: f64) -> Option<DVec3> {
    let [start, end] = [from, to].map(|point| plane.height_of(point));
    if start.abs() <= gap { Some(from) } else { (start * end < 0.0).then(|| from.lerp(to, start / (start - end))) }
}
