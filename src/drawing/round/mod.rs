//! Drawing cylinders as they are, and not as their facets are.
//!
//! Hidden lines are found on the facets. Before that, rulings are moved to where the true surface has them; after it,
//! chords become arcs, and the places where they cross other lines move to the true crossings.

mod arcs;
mod centre_lines;
mod crossings;
mod rims;
mod rulings;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use rims::{Rim, rims};
use rustc_hash::FxHashMap;

use super::hidden::Scene;
use crate::geometry::{Cancelled, Cylinder, DVec3, Progress};
use crate::solid::FaceId;

/// How many tolerances two fitted circles may differ by and be one: each may be two from its corners.
const FIT: f64 = 4.0;

/// The cylinders that a view shows from the end or from the side, and the round rims that it faces. All else stays
/// facets.
pub(super) struct Cylinders {
    seen: Vec<Seen>,
    rims: Vec<Rim>,
    /// The distance within which things on a cylinder are the same place.
    reach: f64,
}

/// A cylinder in the viewer's coordinates: x and y on the page, z toward the viewer.
struct Seen {
    /// The point on the axis halfway along the facets.
    middle: DVec3,
    axis: DVec3,
    radius: f64,
    length: f64,
    is_end_on: bool,
    facets: Vec<FaceId>,
}

impl Cylinders {
    pub(super) fn new(scene: &Scene, progress: &Progress) -> Result<Self, Cancelled> {
        let mut numbers = FxHashMap::default();
        let mut groups: Vec<(Cylinder, Vec<FaceId>)> = Vec::new();
        for face in scene.solid.faces() {
            progress.pace(face.index())?;
            let Some(cylinder) = scene.solid.face_cylinder(face) else { continue };
            let [origin, axis] = [cylinder.origin, cylinder.axis].map(|vector| vector.to_array().map(f64::to_bits));
            let number = *numbers.entry((origin, axis, cylinder.radius.to_bits())).or_insert_with(|| {
                groups.push((cylinder, Vec::new()));
                groups.len() - 1
            });
            groups[number].1.push(face);
        }
        let reach = FIT * scene.tolerance;
        let seen = groups.into_iter().filter_map(|(cylinder, facets)| Seen::new(scene, cylinder, facets, reach));
        Ok(Self { seen: seen.collect(), rims: rims(scene, reach, progress)?, reach })
    }
}

impl Seen {
    fn new(scene: &Scene, cylinder: Cylinder, facets: Vec<FaceId>, reach: f64) -> Option<Self> {
        let (origin, axis) = (scene.frame.viewed(cylinder.origin), scene.frame.viewed(cylinder.axis));
        let heights = corners(scene, &facets).map(|corner| axis.dot(corner - origin));
        let (low, high) = heights.minmax().into_option()?;
        let (radius, length) = (cylinder.radius, high - low);
        // An axis is known only as well as the rulings show it, so it may lean by what their length hides.
        let (across, along) = (axis.truncate().length(), axis.z.abs());
        let middle = origin + axis * low.midpoint(high);
        let seen = Self { middle, axis, radius, length, is_end_on: across < along, facets };
        (across.min(along) * length <= reach).then_some(seen)
    }

    /// The shortest way from the axis to a point.
    fn arm_to(&self, point: DVec3) -> DVec3 {
        (point - self.middle).reject_from_normalized(self.axis)
    }
}

fn corners<'a>(scene: &'a Scene, faces: &'a [FaceId]) -> impl Iterator<Item = DVec3> + 'a {
    faces.iter().flat_map(|&face| scene.solid.face_loops(face).flatten()).map(|corner| scene.points[corner.index()])
}
