//! Turns given in degrees.

use glam::{DMat3, DVec3};

/// A turn about a unit axis, anticlockwise seen from its tip. Quarter turns are exact.
pub(crate) fn rotation(axis: DVec3, degrees: f64) -> DMat3 {
    let (sine, cosine) = (degrees % 360.0).to_radians().sin_cos();
    let (sine, cosine) = if degrees % 90.0 == 0.0 { (sine.round(), cosine.round()) } else { (sine, cosine) };
    let turned = |vector: DVec3| {
        let along = axis * axis.dot(vector);
        along + (vector - along) * cosine + axis.cross(vector) * sine
    };
    DMat3::from_cols(turned(DVec3::X), turned(DVec3::Y), turned(DVec3::Z))
}
