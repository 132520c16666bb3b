//! Gives vertices that fall on one place of the page the very same coordinates, so that their lines meet.

use crate::geometry::{Cancelled, DVec2, Progress};

/// A direction, just short of unit length, that is square to no likely row of vertices: sorting spreads them out.
const SKEW: DVec2 = DVec2::new(0.857_492_9, 0.514_142_1);

/// The places that vertices fall on, each more than the tolerance from the others.
pub(super) struct Places {
    /// In order along [`SKEW`].
    places: Vec<DVec2>,
    tolerance: f64,
}

impl Places {
    /// Moves each image that is `used` to its place.
    pub(super) fn weld(
        images: &mut [DVec2],
        used: &[bool],
        tolerance: f64,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let mut order = Vec::with_capacity(used.iter().filter(|&&used| used).count());
        order.extend((0..images.len()).filter(|&vertex| used[vertex]).map(|vertex| (SKEW.dot(images[vertex]), vertex)));
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut places: Vec<DVec2> = Vec::with_capacity(order.len());
        for (step, (key, vertex)) in order.into_iter().enumerate() {
            progress.pace(step)?;
            let image = &mut images[vertex];
            let mut near = places.iter().rev().take_while(|&&place| key - SKEW.dot(place) <= tolerance);
            match near.find(|place| place.distance_squared(*image) <= tolerance * tolerance) {
                Some(&place) => *image = place,
                None => places.push(*image),
            }
        }
        Ok(Self { places, tolerance })
    }

    /// The place of a vertex within the tolerance of this point, or else the point itself.
    pub(super) fn snap(&self, point: DVec2) -> DVec2 {
        let key = SKEW.dot(point);
        let first = self.places.partition_point(|&place| SKEW.dot(place) < key - self.tolerance);
        let mut near = self.places[first..].iter().take_while(|&&place| SKEW.dot(place) <= key + self.tolerance);
        near.find(|place| place.distance(point) <= self.tolerance).copied().unwrap_or(point)
    }
}
