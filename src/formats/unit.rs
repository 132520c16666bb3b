//! Units of length, for files that state none or the wrong one.

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `mm`, which everything is in once it has been read.
    Millimetre,
    /// `cm`
    Centimetre,
    /// `m`
    Metre,
    /// `in`
    Inch,
    /// `ft`
    Foot,
}

impl Unit {
    pub(crate) const ALL: [Self; 5] = [Self::Millimetre, Self::Centimetre, Self::Metre, Self::Inch, Self::Foot];

    pub(crate) fn symbol(self) -> &'static str {
        ["mm", "cm", "m", "in", "ft"][self as usize]
    }

    pub(crate) fn millimetres(self) -> f64 {
        [1.0, 10.0, 1000.0, 25.4, 304.8][self as usize]
    }
}
