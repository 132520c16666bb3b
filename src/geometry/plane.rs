//! Oriented planes.

use glam::{DVec2, DVec3};
use itertools::Itertools;

/// A plane with a side called *above*, to which its normal points.
///
/// ```
/// use threeview::geometry::{DVec3, Plane};
///
/// let plane = Plane::from_equation([0.0, 2.0, 0.0, -6.0]).unwrap();
/// assert_eq!((plane.normal(), plane.offset()), (DVec3::Y, 3.0));
/// assert_eq!(plane.flipped().height_of(DVec3::ZERO), 3.0);
/// assert_eq!(Plane::new(DVec3::ONE, DVec3::ZERO), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    normal: DVec3,
    offset: f64,
}

impl Plane {
    /// The plane through `point`. The normal may have any length; `None` if it is zero or a number is not finite.
    pub fn new(point: DVec3, normal: DVec3) -> Option<Self> {
        let normal = (normal / normal.abs().max_element()).try_normalize()?;
        Some(Self::with_unit_normal(point, normal)).filter(|plane| plane.offset.is_finite())
    }

    /// The plane `ax + by + cz + d = 0`; `None` if the normal is zero or a number is not finite.
    pub fn from_equation([a, b, c, d]: [f64; 4]) -> Option<Self> {
        let normal = DVec3::new(a, b, c);
        let scale = normal.abs().max_element();
        Self::new(normal / scale * (-d / scale / (normal / scale).length_squared()), normal)
    }

    #[inline]
    pub(crate) fn with_unit_normal(point: DVec3, normal: DVec3) -> Self {
        Self { normal, offset: normal.dot(point) }
    }

    /// The unit normal.
    #[inline]
    pub fn normal(self) -> DVec3 {
        self.normal
    }

    /// How far the plane lies from the origin, along its normal.
    #[inline]
    pub fn offset(self) -> f64 {
        self.offset
    }

    /// How far `point` is above the plane; negative below it.
    #[inline]
    pub fn height_of(self, point: DVec3) -> f64 {
        self.normal.dot(point) - self.offset
    }

    /// The same plane with above and below exchanged.
    #[must_use]
    pub fn flipped(self) -> Self {
        Self { normal: -self.normal, offset: -self.offset }
    }
}

/// Lays a plane flat by leaving out one coordinate, which rounds nothing. Anticlockwise about `normal` stays so.
#[inline]
pub(crate) fn flattener(normal: DVec3) -> impl Fn(DVec3) -> DVec2 + Copy {
    let axis = normal.abs().max_position();
    let (right, up) = ((axis + 1) % 3, (axis + 2) % 3);
    let (right, up) = if normal[axis] > 0.0 { (right, up) } else { (up, right) };
    move |point| DVec2::new(point[right], point[up])
}

/// The normal of a polygon by the right-hand rule, as long as the area that it encloses.
#[inline]
pub(crate) fn area_of(corners: impl IntoIterator<Item = DVec3>) -> DVec3 {
    let mut corners = corners.into_iter();
    let apex = corners.next().unwrap_or_default();
    corners.map(|corner| corner - apex).tuple_windows().map(|(from, to)| from.cross(to)).sum::<DVec3>() / 2.0
}
