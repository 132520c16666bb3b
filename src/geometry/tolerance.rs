//! The one distance below which two things are the same place.

use super::Bounds;

/// How exactly a source states its coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Precision {
    /// Computed in `f64`, or typed as round numbers.
    #[default]
    Exact,
    /// Stored as `f32`, as in a binary STL.
    Single,
    /// Printed with this many significant digits.
    Digits(u8),
    /// Each coordinate is off by at most this distance: fixed decimals, or hand drafting.
    Within(f64),
}

/// The distance below which two things are the same place. It follows a model's size and its source's [`Precision`].
///
/// ```
/// use threeview::geometry::DVec3;
/// use threeview::solid::Solid;
///
/// let [small, large] = [1.0, 1024.0].map(|side| Solid::cuboid(DVec3::splat(side)).unwrap().tolerance());
/// assert_eq!(large.distance(), 1024.0 * small.distance());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Tolerance(f64);

impl Tolerance {
    /// The least tolerance, as a share of the model's size. It covers the error of a chain of intersections,
    /// and files printed with nine decimals.
    const FLOOR: f64 = 1e-9;
    /// The greatest, as a share of the model's size. Beyond it, real features would be lost.
    const CEILING: f64 = 2e-3;
    /// A distance compares two points, each rounded in three coordinates.
    const ROUNDINGS: f64 = 4.0;
    /// How many roundings of `f64` a coordinate is taken to have been through.
    const OPERATIONS: f64 = 16.0;

    /// The tolerance of a model that fills `bounds` and comes from a source of this precision.
    pub(crate) fn new(bounds: Bounds, precision: Precision) -> Self {
        if bounds.is_empty() {
            return Self(f64::MIN_POSITIVE);
        }
        let size = bounds.size().length();
        let reach = bounds.min.abs().max(bounds.max.abs()).max_element();
        let rounding = match precision {
            Precision::Exact => 0.0,
            Precision::Single => reach * f64::from(f32::EPSILON) / 2.0,
            Precision::Digits(digits) => 10_f64.powf(reach.log10().floor() + 1.0 - f64::from(digits)) / 2.0,
            Precision::Within(distance) => distance,
        };
        let stated = (Self::ROUNDINGS * rounding).min(Self::CEILING * size);
        let arithmetic = Self::ROUNDINGS * Self::OPERATIONS * f64::EPSILON * reach;
        Self(stated.max(Self::FLOOR * size).max(arithmetic).max(f64::MIN_POSITIVE))
    }

    /// The distance itself.
    #[inline]
    pub fn distance(self) -> f64 {
        self.0
    }

    /// The tolerance of the model once it is stretched by `factor` and fills `bounds`.
    pub(crate) fn stretched(self, factor: f64, bounds: Bounds) -> Self {
        Self::new(bounds, Self(self.0 * factor).as_precision())
    }

    /// The precision that gives this tolerance again, for handing it on to something derived from the model.
    pub(crate) fn as_precision(self) -> Precision {
        Precision::Within(self.0 / Self::ROUNDINGS)
    }
}
