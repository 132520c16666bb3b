//! Distances to straight segments.

use glam::{DVec2, DVec3};

/// How far along a segment its nearest point to `point` lies, from 0 to 1, and how near that is.
#[inline]
pub(crate) fn foot_on_segment(point: DVec3, [from, to]: [DVec3; 2]) -> (f64, f64) {
    let (along, arm) = (to - from, point - from);
    let share = (arm.dot(along) / along.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (share, arm.distance(along * share))
}

/// How far a point is from the nearest point of a segment.
#[inline]
pub(crate) fn distance_in_space(point: DVec3, ends: [DVec3; 2]) -> f64 {
    foot_on_segment(point, ends).1
}

/// The same in the plane.
#[inline]
pub(crate) fn distance_to_segment(point: DVec2, ends: [DVec2; 2]) -> f64 {
    distance_in_space(point.extend(0.0), ends.map(|end| end.extend(0.0)))
}
