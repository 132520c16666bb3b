//! Round numbers for what is dragged.

use crate::editor::foundation::{Lens, Pointer};
use crate::geometry::DVec3;

/// The greatest of 1, 2 or 5 times a power of ten that is no more than `length`.
pub(crate) fn round_step(length: f64) -> f64 {
    let power = 10_f64.powi(length.max(f64::MIN_POSITIVE).log10().floor() as i32);
    power * [5.0, 2.0].into_iter().find(|factor| factor * power <= length).unwrap_or(1.0)
}

/// A dragged length, rounded: to less than a pixel so that it reads well, or with Ctrl to a coarse step.
pub(crate) fn rounded_length(length: f64, at: DVec3, pointer: &Pointer, lens: &Lens) -> f64 {
    rounded(length, round_step(lens.pixel_at(at) * if pointer.control { 30.0 } else { 1.0 }))
}

/// A dragged angle in degrees, rounded likewise.
pub(crate) fn rounded_degrees(radians: f64, pointer: &Pointer) -> f64 {
    rounded(radians.to_degrees(), if pointer.control { 15.0 } else { 0.5 })
}

/// Dividing by a whole number gives the nearest `f64` to a decimal, which multiplying by a fraction may miss.
pub(crate) fn rounded(value: f64, step: f64) -> f64 {
    if step < 1.0 { (value / step).round() / step.recip().round() } else { (value / step).round() * step }
}
