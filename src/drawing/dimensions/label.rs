//! The words of a dimension, and the digits of its number.

use std::fmt;

use crate::drawing::MetricThread;

/// The unit of the numbers on a sheet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SheetUnits {
    /// As the model is kept.
    #[default]
    Millimetres,
    /// Decimal inches.
    Inches,
}

impl SheetUnits {
    pub(crate) const ALL: [Self; 2] = [Self::Millimetres, Self::Inches];

    pub(crate) fn symbol(self) -> &'static str {
        if self == Self::Inches { "in" } else { "mm" }
    }

    pub(crate) fn millimetres(self) -> f64 {
        if self == Self::Inches { 25.4 } else { 1.0 }
    }

    /// The decimals of a size that is neither small nor exact.
    pub(crate) fn decimals(self) -> usize {
        if self == Self::Inches { 3 } else { 2 }
    }

    /// A length in millimetres, as it is printed.
    pub(crate) fn figure(self, length: f64) -> String {
        digits(length / self.millimetres(), self.decimals())
    }

    pub(super) fn label(self, before: impl Into<String>, length: f64) -> Label {
        Label { before: before.into(), value: length, figure: self.figure(length), ..Label::default() }
    }
}

/// So many decimals, or three digits of a small number, and one more if that makes it exact.
fn digits(number: f64, decimals: usize) -> String {
    let decimals = (2.0 - number.abs().log10().floor()).clamp(decimals as f64, 12.0) as usize;
    let finer = number * 10_f64.powi(decimals as i32 + 1);
    Rounded(number, decimals + usize::from((finer - finer.round()).abs() < 0.02)).to_string()
}

/// An angle in radians, as it is printed.
pub(super) fn degrees(angle: f64) -> String {
    format!("{}°", Rounded(angle.to_degrees(), 2))
}

/// What stands before a size that occurs so many times.
pub(super) fn times(count: usize) -> String {
    if count > 1 { format!("{count}× ") } else { String::new() }
}

/// Whether a designer might have typed this length, in millimetres or in inches.
pub(super) fn is_round(length: f64) -> bool {
    [length * 20.0, length / 25.4 * 32.0].iter().any(|steps| (steps - steps.round()).abs() < 2e-3)
}

/// What a dimension says.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Label {
    pub(crate) before: String,
    /// In millimetres or degrees; of a note, the first number that it gives.
    pub(crate) value: f64,
    /// The value as it is printed.
    pub(crate) figure: String,
    pub(crate) after: String,
    /// Further lines.
    pub(crate) below: Vec<String>,
}

impl Label {
    pub(super) fn thread(thread: MetricThread) -> Self {
        Self { value: thread.major, before: "M".into(), figure: thread.size(), ..Self::default() }
    }

    pub(super) fn angle(angle: f64) -> Self {
        Self { value: angle.to_degrees(), figure: degrees(angle), ..Self::default() }
    }

    pub(crate) fn number(number: usize) -> Self {
        Self { value: number as f64, figure: number.to_string(), ..Self::default() }
    }

    pub(super) fn followed_by(self, after: impl Into<String>) -> Self {
        Self { after: after.into(), ..self }
    }

    /// In brackets, as a size that follows from the others is given.
    pub(super) fn auxiliary(self) -> Self {
        Self { before: format!("({}", self.before), after: format!("{})", self.after), ..self }
    }

    pub(crate) fn lines(&self) -> Vec<String> {
        [format!("{}{}{}", self.before, self.figure, self.after)].into_iter().chain(self.below.clone()).collect()
    }
}

impl fmt::Display for Label {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.lines().join(", "))
    }
}

/// Prints a number to so many decimals, without trailing zeros.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounded(pub(crate) f64, pub(crate) usize);

impl fmt::Display for Rounded {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = format!("{:.*}", self.1, self.0);
        let digits = if self.1 > 0 { digits.trim_end_matches('0').trim_end_matches('.') } else { &digits };
        formatter.write_str(if digits == "-0" { "0" } else { digits })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_suit_the_value() {
        let millimetres = [1.375, 200_f64.sqrt(), 40.000_001, 0.012_345_6].map(|it| SheetUnits::Millimetres.figure(it));
        assert_eq!(millimetres, ["1.375", "14.14", "40", "0.0123"]);
        assert_eq!([34.925, 26.9875, 11.0].map(|it| SheetUnits::Inches.figure(it)), ["1.375", "1.0625", "0.433"]);
    }
}
