//! Numbers and clauses as the panels show them.

use itertools::Itertools;

use crate::geometry::DVec3;

const DIGITS: i32 = 6;

/// To six significant digits, with no trailing zeros.
pub(crate) fn number(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        size if !(1e-4..1e12).contains(&size) => {
            let rounded: f64 = format!("{value:.*e}", DIGITS as usize - 1).parse().unwrap_or(value);
            format!("{rounded:e}")
        }
        size => {
            let decimals = (DIGITS - 1 - size.log10().floor() as i32).max(0) as usize;
            format!("{value:.decimals$}").parse().unwrap_or(value).to_string()
        }
    }
}

/// Coordinates, to about a ten-thousandth of the `size` of what they belong to.
pub(crate) fn triple(point: DVec3, size: f64) -> String {
    let step = 10_f64.powi(size.max(f64::MIN_POSITIVE).log10().floor() as i32 - 3);
    point.to_array().map(|value| number((value / step).round() * step)).iter().join(",  ")
}

/// As in "1 face" and "12,000 faces".
pub(crate) fn count(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", numeral(count), if count == 1 { one } else { many })
}

/// As in "12,000".
pub(crate) fn numeral(count: usize) -> String {
    count.to_string().as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// The library's clauses start in lower case.
pub(crate) fn capitalised(text: impl ToString) -> String {
    let text = text.to_string();
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_free_of_noise() {
        let shown = [-0.0, 8000.0, 0.1 + 0.2, -12.345_678, 1_234_567.8, 2.5e-7].map(number);
        assert_eq!(shown, ["0", "8000", "0.3", "-12.3457", "1234568", "2.5e-7"]);
        assert_eq!(triple(DVec3::new(-1e-15, 20.0, 6.666_666), 50.0), "0,  20,  6.67");
        assert_eq!([count(1, "face", "faces"), count(12_000, "face", "faces")], ["1 face", "12,000 faces"]);
    }
}
