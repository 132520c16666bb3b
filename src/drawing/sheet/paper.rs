//! Standard paper sizes and scales.

use super::page::Rounded;
use crate::geometry::DVec2;

/// An ISO 216 sheet, lying on its long side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Paper {
    /// 297 by 210 mm.
    A4,
    /// 420 by 297 mm.
    A3,
    /// 594 by 420 mm.
    A2,
    /// 841 by 594 mm.
    A1,
    /// 1189 by 841 mm.
    A0,
}

impl Paper {
    /// Every size, smallest first.
    pub const ALL: &[Self] = &[Self::A4, Self::A3, Self::A2, Self::A1, Self::A0];

    /// Such as "A4".
    pub fn name(self) -> &'static str {
        ["A4", "A3", "A2", "A1", "A0"][self as usize]
    }

    /// The width and height in millimetres.
    pub fn size(self) -> DVec2 {
        DVec2::from(match self {
            Self::A4 => (297.0, 210.0),
            Self::A3 => (420.0, 297.0),
            Self::A2 => (594.0, 420.0),
            Self::A1 => (841.0, 594.0),
            Self::A0 => (1189.0, 841.0),
        })
    }
}

impl std::fmt::Display for Paper {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.name())
    }
}

/// The scales of ISO 5455 that are no greater than `limit`, greatest first, over three powers of ten.
pub(super) fn standard_scales(limit: f64) -> impl Iterator<Item = f64> {
    let greatest = limit.log10().floor().clamp(-99.0, 99.0) as i32;
    let decade = |power: i32| {
        let ten = 10_f64.powi(power.abs());
        [5.0, 2.0, 1.0].map(|digit| if power < 0 { digit / ten } else { digit * ten })
    };
    (greatest - 2..=greatest).rev().flat_map(decade).filter(move |&scale| scale <= limit)
}

/// A scale as a drafter writes it, such as `1:2`.
pub(super) fn ratio(scale: f64) -> String {
    if scale < 1.0 { format!("1:{}", Rounded(scale.recip(), 3)) } else { format!("{}:1", Rounded(scale, 3)) }
}
