//! Knowing a plane, a cylinder or another plain surface when a file gives it as something more general.

use glam::{DVec2, DVec3};
use itertools::Itertools;

use super::{Axes, Form, Profile, Surface};
use crate::geometry::curve::spline::SAME_POINT;
use crate::geometry::numeric::steps;
use crate::geometry::{Curve, Cylinder, Plane};

impl Surface {
    /// The plane, cylinder, cone, sphere or torus that a free-form surface really is, and whether its normal
    /// points the other way; `None` if it is none of them.
    pub(crate) fn plain(&self) -> Option<(Self, bool)> {
        let Self::Free(free) = self else { return None };
        let reach = SAME_POINT * free.size();
        let ranges = self.extents().map(|extent| if extent.is_straight { [0.0, free.size()] } else { extent.range });
        let middle = DVec2::from_array(ranges.map(|[low, high]| low + 0.45 * (high - low)));
        let (point, normal) = (self.point(middle), self.normal(middle));
        let lines = [0, 1].map(|axis| {
            let breaks = self.breaks(axis, ranges[axis]);
            let count = (8 / (breaks.len() - 1)).max(2);
            breaks.array_windows().flat_map(|&span| steps(span, count)).dedup().collect_vec()
        });
        let section = |axis: usize| {
            let place = |&at: &f64| self.point(if axis == 0 { middle.with_x(at) } else { middle.with_y(at) });
            Curve::plain_through(&lines[axis].iter().map(place).collect_vec(), reach)
        };
        let fits = |plain: &Self| {
            let mut places = lines[0].iter().cartesian_product(&lines[1]);
            places.all(|(&u, &v)| plain.distance(self.point(DVec2::new(u, v))) <= reach)
        };
        let curved = || match free.form() {
            Form::Revolved { axes, .. } => turned(*axes, &section(1)?, point, reach),
            _ => [0, 1].into_iter().find_map(|axis| {
                let Curve::Conic(conic) = section(axis)? else { return None };
                let Curve::Line { direction, .. } = section(1 - axis)? else { return None };
                let radius = conic.arms[0].reject_from_normalized(direction).length();
                Some(Cylinder { origin: conic.centre, axis: direction, radius }.into())
            }),
        };
        let plain = Plane::new(point, normal).map(Self::Plane).filter(fits).or_else(|| curved().filter(fits))?;
        let is_reversed = plain.normal(plain.parameters(point, None)).dot(normal) < 0.0;
        Some((plain, is_reversed))
    }

    /// The surface moved along its normal; `None` if nothing is left of it.
    pub(crate) fn offset(&self, distance: f64) -> Option<Self> {
        let (axes, profile) = match *self {
            Self::Plane(plane) => {
                return Plane::new(plane.normal() * (plane.offset() + distance), plane.normal()).map(Self::Plane);
            }
            Self::Free(ref free) => {
                return Some(
                    match free.form() {
                        Form::Offset { base, distance: first } => {
                            Form::Offset { base: base.clone(), distance: first + distance }
                        }
                        _ => Form::Offset { base: free.clone(), distance },
                    }
                    .into(),
                );
            }
            Self::Turned(axes, profile) => (axes, profile),
        };
        let profile = match profile {
            Profile::Cylinder { radius } => Profile::Cylinder { radius: radius + distance },
            Profile::Cone { radius, half_angle } => {
                Profile::Cone { radius: radius + distance / half_angle.cos(), half_angle }
            }
            Profile::Sphere { radius } => Profile::Sphere { radius: radius + distance },
            Profile::Torus { major, minor } => Profile::Torus { major, minor: minor + distance },
        };
        profile.is_sound().then_some(Self::Turned(axes, profile))
    }
}

/// What a line or a circle through a point makes when it is turned, if it lies in a plane with the axis.
fn turned(axes: Axes, section: &Curve, point: DVec3, reach: f64) -> Option<Surface> {
    let (angle, place) = axes.polar(point);
    let (origin, axis, profile) = match *section {
        Curve::Line { direction, .. } => {
            let (outward, rise) = (direction.dot(axes.arm(angle)), direction.dot(axes.axis));
            let profile = match outward.abs().atan2(rise.abs()) {
                half_angle if half_angle * place.x <= 1e-3 * reach => Profile::Cylinder { radius: place.x },
                half_angle => Profile::Cone { radius: place.x, half_angle },
            };
            (axes.foot(point), axes.axis * (outward * rise).signum(), profile)
        }
        Curve::Conic(conic) => {
            let (major, minor) = (axes.arm(angle).dot(conic.centre - axes.origin), conic.radius(reach)?);
            let profile =
                if major.abs() <= reach { Profile::Sphere { radius: minor } } else { Profile::Torus { major, minor } };
            (axes.foot(conic.centre), axes.axis, profile)
        }
        Curve::Spline(_) => return None,
    };
    profile.is_sound().then(|| Surface::Turned(Axes::new(origin, axis), profile))
}
