//! Distances to straight segments.

use glam::{DVec2, DVec3};

/// How far a point is from the nearest point of a segment.
#[inline]
pub(crate) fn distance_in_space(point: DVec3, [a, b]: [DVec3; 2]) -> f64 {
    let share = (point - a).dot(b - a) / (b - a).length_squared();
    (point - a).distance(if share > 0.0 { (b - a) * share.min(1.0) } else { DVec3::ZERO })
}

/// The same in the plane.
#[inline]
pub(crate) fn distance_to_segment(point: DVec2, ends: [DVec2; 2]) -> f64 {
    distance_in_space(point.extend(0.0), ends.map(|end| end.extend(0.0)))
}
