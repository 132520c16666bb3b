//! Surfaces under affine transforms. One that cannot keep its kind becomes a more general one.

use std::f64::consts::TAU;

use glam::DAffine3;
use itertools::Itertools;

use super::{Axes, Form, Profile, SplineSurface, Surface};
use crate::geometry::{Bounds, Conic, Curve, Plane, unweighted};

impl Surface {
    /// As much of the surface as lies within `bounds`, under a transform; `None` if no surface can hold that. A circle
    /// that is stretched by no more than `reach` stays one. The normal may change sides.
    pub(crate) fn transformed(&self, transform: DAffine3, bounds: Bounds, reach: f64) -> Option<Self> {
        let moved = |vector| transform.transform_vector3(vector);
        let size = bounds.size().length();
        match self {
            Self::Plane(plane) => {
                let [point, right, up] = self.at(self.parameters(plane.normal(), None));
                Plane::new(transform.transform_point3(point), moved(right).cross(moved(up))).map(Self::Plane)
            }
            &Self::Turned(axes, Profile::Cylinder { radius }) => {
                let (centre, direction) = (transform.transform_point3(axes.origin), moved(axes.axis).try_normalize()?);
                let section =
                    Conic { centre, arms: axes.arms.map(|arm| moved(arm * radius).reject_from_normalized(direction)) };
                Some(match section.radius(reach) {
                    Some(radius) => Self::Turned(Axes::new(centre, direction), Profile::Cylinder { radius }),
                    None => Form::Extruded { curve: Curve::Conic(section), direction }.into(),
                })
            }
            &Self::Turned(axes, profile) => {
                let kept = scales(axes, transform, reach / size).and_then(|(axes, [across, along])| {
                    let is_even = (across - along).abs() * size <= reach;
                    let profile = match profile {
                        Profile::Cone { radius, half_angle } => Profile::Cone {
                            radius: radius * across,
                            half_angle: (half_angle.tan() * across).atan2(along),
                        },
                        Profile::Sphere { radius } if is_even => Profile::Sphere { radius: radius * across },
                        Profile::Torus { major, minor } if is_even => {
                            Profile::Torus { major: major * across, minor: minor * across }
                        }
                        _ => return None,
                    };
                    Some(Self::Turned(axes, profile))
                });
                kept.or_else(|| {
                    let ([low, high], middle) = (self.extents()[1].range, self.parameters(bounds.centre(), None).y);
                    let span = if high.is_finite() { [low, high] } else { [low.max(middle - size), middle + size] };
                    revolved(axes, &profile.curve(&axes).to_spline(span)?.into(), transform, reach / size)
                })
            }
            Self::Free(free) => match free.form() {
                Form::Revolved { axes, curve } => revolved(*axes, curve, transform, reach / size),
                Form::Extruded { curve, direction } => {
                    let direction = moved(*direction).try_normalize()?;
                    Some(Form::Extruded { curve: curve.transformed(transform)?, direction }.into())
                }
                Form::Spline(spline) => Some(Form::Spline(spline.transformed(transform)?).into()),
                Form::Offset { base, distance } => {
                    let (_, [across, along]) = scales(Axes::new(bounds.min, glam::DVec3::Z), transform, reach / size)?;
                    let moved = Self::Free(base.clone()).transformed(transform, bounds, reach)?;
                    let hand = transform.matrix3.determinant().signum();
                    // A mirrored surface of revolution turns the other way, which keeps the side of its normal.
                    let side = if moved.axes().is_some() { 1.0 } else { hand };
                    moved.offset(distance * across * side).filter(|_| (across - along).abs() * size <= reach)
                }
            },
        }
    }
}

/// The new axes, and the scales across and along them, if circles round them stay so within this error of scale.
fn scales(axes: Axes, transform: DAffine3, error: f64) -> Option<(Axes, [f64; 2])> {
    let (axis, along) = transform.transform_vector3(axes.axis).normalize_and_length();
    let circle = Conic { centre: axes.origin, arms: axes.arms.map(|arm| transform.transform_vector3(arm)) };
    let across = circle.radius(error).filter(|_| circle.arms.iter().all(|arm| arm.dot(axis).abs() <= error))?;
    Some((Axes::new(transform.transform_point3(axes.origin), axis), [across, along]))
}

/// A curve turned about an axis, and then transformed.
fn revolved(axes: Axes, curve: &Curve, transform: DAffine3, error: f64) -> Option<Surface> {
    if let Some((axes, _)) = scales(axes, transform, error) {
        return Some(Form::Revolved { axes, curve: curve.transformed(transform)? }.into());
    }
    let profile = curve.to_spline(curve.range())?;
    let circle = |&point| {
        let (centre, arm) = (axes.foot(unweighted(point)), unweighted(point) - axes.foot(unweighted(point)));
        Conic { centre, arms: [arm, axes.axis.cross(arm)] }.to_spline([0.0, TAU])
    };
    let circles: Vec<_> = profile.points().iter().map(circle).collect::<Option<_>>()?;
    let columns = circles.iter().zip(profile.points());
    let points = (0..circles[0].points().len())
        .cartesian_product(columns)
        .map(|(row, (circle, point))| circle.points()[row] * point.w);
    let surface = SplineSurface::new([circles[0].knots().clone(), profile.knots().clone()], points.collect())?;
    Some(Form::Spline(surface.transformed(transform)?).into())
}
