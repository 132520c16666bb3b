//! Metric screw threads: their sizes, and their names on a sheet.

use std::fmt;

/// The sizes of ISO 262, each with its coarse pitch.
#[rustfmt::skip]
const COARSE: [(f64, f64); 22] = [
    (1.6, 0.35), (2.0, 0.4), (2.5, 0.45), (3.0, 0.5), (3.5, 0.6), (4.0, 0.7), (5.0, 0.8), (6.0, 1.0), (7.0, 1.0), (8.0, 1.25),
    (10.0, 1.5), (12.0, 1.75), (14.0, 2.0), (16.0, 2.0), (18.0, 2.5), (20.0, 2.5), (22.0, 2.5), (24.0, 3.0), (27.0, 3.0),
    (30.0, 3.5), (36.0, 4.0), (42.0, 4.5),
];

/// It is written as `M6`, or as `M6×0.75` if its pitch is not the coarse one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MetricThread {
    pub(crate) major: f64,
    pub(crate) pitch: f64,
}

impl MetricThread {
    pub(crate) fn coarse() -> impl Iterator<Item = Self> {
        COARSE.into_iter().map(|(major, pitch)| Self { major, pitch })
    }

    /// The coarse one of a name such as M6.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::coarse().find(|thread| thread.to_string().eq_ignore_ascii_case(name))
    }

    /// The coarse one that is cut in a hole of this diameter: from its minor diameter to a little over its tapping drill.
    pub(crate) fn for_hole(diameter: f64) -> Option<Self> {
        Self::coarse().find(|thread| (0.92..1.1).contains(&((thread.major - diameter) / thread.pitch)))
    }

    /// Those in a note such as "2× M8x1 - 6H".
    pub(crate) fn in_note(note: &str) -> impl Iterator<Item = Self> {
        note.match_indices('M').filter_map(move |(at, _)| {
            let is_word = !note[..at].ends_with(|letter: char| letter.is_alphabetic() && !"xX".contains(letter));
            let (major, rest) =
                leading_number(&note[at + 1..]).filter(|it| is_word && (1.0..=120.0).contains(&it.0))?;
            let pitch = rest.trim_start().strip_prefix(['x', 'X', '×']).and_then(|it| leading_number(it.trim_start()));
            let pitch = pitch.map(|it| it.0).filter(|&pitch| pitch > 0.0 && pitch < major / 3.0);
            pitch.map(|pitch| Self { major, pitch }).or_else(|| Self::coarse().find(|thread| thread.major == major))
        })
    }

    /// Its name without the M.
    pub(crate) fn size(self) -> String {
        match Self::coarse().any(|coarse| coarse == self) {
            true => self.major.to_string(),
            false => format!("{}×{}", self.major, self.pitch),
        }
    }
}

impl fmt::Display for MetricThread {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "M{}", self.size())
    }
}

/// The number with which a text begins, and the rest.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    let end = text.find(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter)).unwrap_or(text.len());
    let digits = text[..end].trim_end_matches(['.', ',']);
    Some((digits.replace(',', ".").parse().ok()?, &text[digits.len()..]))
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn notes_name_threads_with_a_pitch_only_if_that_is_fine() {
        let names = |note| MetricThread::in_note(note).map(|thread| thread.to_string()).collect_vec();
        assert_eq!(names("2x M10"), ["M10"]);
        assert_eq!(names("3xM4x0.7 - 6H, M6×0,75."), ["M4", "M6×0.75"]);
        assert!(names("POM6 M605 MM 8").is_empty());
    }
}
