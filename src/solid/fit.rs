//! The plane that best fits some points, and how far points stray from a plane.

use crate::geometry::{DVec3, Plane};

/// The least-squares plane of points that lie nearly square to the unit vector `normal`.
///
/// Points at exactly equal heights give `normal` back unchanged, so faces along the axes stay exact.
pub(super) fn fitted_plane(points: impl Iterator<Item = DVec3> + Clone, normal: DVec3) -> Plane {
    let first = points.clone().next().unwrap_or_default();
    let (right, up) = normal.any_orthonormal_pair();
    let local = points.map(|point| point - first).map(|arm| DVec3::new(arm.dot(right), arm.dot(up), arm.dot(normal)));
    let (sum, count) = local.clone().fold((DVec3::ZERO, 0.0), |(sum, count), point| (sum + point, count + 1.0));
    let mean = sum / count;
    let (mut with_x, mut with_y) = (DVec3::ZERO, DVec3::ZERO);
    for point in local.map(|point| point - mean) {
        with_x += point * point.x;
        with_y += point * point.y;
    }
    let determinant = with_x.x * with_y.y - with_x.y * with_x.y;
    let slope_x = (with_x.z * with_y.y - with_y.z * with_x.y) / determinant;
    let slope_y = (with_y.z * with_x.x - with_x.z * with_x.y) / determinant;
    let is_spread = determinant > f64::EPSILON.sqrt() * with_x.x * with_y.y;
    let tilted = (normal - right * slope_x - up * slope_y).try_normalize().filter(|_| is_spread);
    Plane::with_unit_normal(first + right * mean.x + up * mean.y + normal * mean.z, tilted.unwrap_or(normal))
}

/// The distance from a plane of the furthest of some points.
#[inline]
pub(super) fn warp(points: impl Iterator<Item = DVec3>, plane: Plane) -> f64 {
    points.fold(0.0, |furthest, point| furthest.max(plane.height_of(point).abs()))
}

/// The plane of a polygon with these corners and this area vector.
pub(super) fn polygon_plane(corners: impl Iterator<Item = DVec3> + Clone, area_vector: DVec3) -> Plane {
    let normal = unit(area_vector);
    match corners.clone().nth(3) {
        Some(_) => fitted_plane(corners, normal),
        None => Plane::with_unit_normal(corners.last().unwrap_or_default(), normal),
    }
}

/// The direction of a vector, exact along the axes; up if it has none.
#[inline]
pub(super) fn unit(vector: DVec3) -> DVec3 {
    let length = vector.length();
    if length > 0.0 { vector / length } else { DVec3::Z }
}
