//! How large the part is: from the dimensions, or else from a stated scale, or else as it is drawn.

use itertools::Itertools;

use super::Sheet;
use crate::drawing::sheet::page::{Rounded, Shape};
use crate::drawing::sheet::{Extent, Paper};
use crate::geometry::DVec2;

/// The reductions and enlargements that drafters use, apart from powers of ten.
const USUAL: [f64; 9] = [1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0];
/// Dimensions agree if their scales differ by less than this share.
const AGREEMENT: f64 = 0.012;
const INCH: f64 = 25.4;

/// A length on the sheet, by its ends, and the number that is written beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Measure {
    pub(crate) ends: [DVec2; 2],
    pub(crate) number: f64,
    /// Whether the file says that the two belong together.
    pub(crate) is_stated: bool,
}

impl Measure {
    pub(super) fn length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }
}

/// What a millimetre of the sheet is taken for.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scale {
    /// How many millimetres of the part it stands for; `None` where nothing says so, and it is taken for one.
    pub(crate) factor: Option<f64>,
    pub(crate) source: Source,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Source {
    #[default]
    Units,
    Dimensions {
        count: usize,
        are_inches: bool,
    },
    Note,
    User,
}

/// What a reader knows of the size of its file's numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Medium {
    /// They are the part's own. This is the size of their unit, in millimetres.
    Model(f64),
    /// They are sizes on paper.
    Paper,
    #[default]
    Unknown,
}

impl Scale {
    pub(crate) fn factor(&self) -> f64 {
        self.factor.unwrap_or(1.0)
    }
}

/// The scale as a drafter writes it.
fn ratio(factor: f64) -> String {
    if factor >= 1.0 { format!("1:{}", Rounded(factor, 3)) } else { format!("{}:1", Rounded(factor.recip(), 3)) }
}

/// The usual scale that a factor is, but for rounding.
fn usual(factor: f64) -> Option<f64> {
    let greater = factor.max(factor.recip());
    let decade = 10_f64.powf((greater * (1.0 + AGREEMENT)).log10().floor());
    let near = USUAL.into_iter().map(|own| own * decade).find(|own| (own / greater - 1.0).abs() <= AGREEMENT)?;
    Some(if factor >= 1.0 { near } else { near.recip() })
}

/// The size that a dimension's text gives, such as 12.5 for "2× Ø12,5 H7". An angle or a word gives none.
pub(crate) fn number_in(words: &str) -> Option<f64> {
    let size = match words.split_once(['×', 'x', 'X']) {
        Some((count, rest)) if count.trim().parse::<u8>().is_ok() => rest,
        _ => words,
    };
    let size = size.trim_start_matches(|letter: char| letter.is_whitespace() || "([ØøΦφ⌀∅R□\u{fffd}".contains(letter));
    let (digits, rest) = size
        .split_at(size.find(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter)).unwrap_or(size.len()));
    let number: f64 = digits.replace(',', ".").parse().ok()?;
    (number > 0.0 && number.is_finite() && !rest.trim_start().starts_with(['°', ':', '/', '%'])).then_some(number)
}

impl Sheet {
    pub(super) fn settle_scale(&mut self) {
        if self.scale.source == Source::User {
            return;
        }
        self.scale = self
            .scale_of(&self.measures, 1)
            .or_else(|| self.scale_of(&self.overall_sizes(), 2).filter(|_| self.is_on_paper()))
            .unwrap_or_else(|| self.noted_scale());
    }

    /// The millimetres that one of the sheet's numbers stands for.
    pub(super) fn unit(&self) -> f64 {
        match (self.scale.source, self.medium) {
            (Source::Dimensions { are_inches: true, .. }, _) => INCH,
            (Source::Dimensions { .. }, _) | (_, Medium::Paper | Medium::Unknown) => 1.0,
            (_, Medium::Model(unit)) => unit,
        }
    }

    /// The number that a dimension has for each millimetre of the sheet, if only some measures are trusted.
    pub(super) fn number_per_length(&self, measures: &[Measure]) -> f64 {
        let scale = self.scale_of(measures, 1).unwrap_or_else(|| self.noted_scale());
        scale.factor() / Self { scale, medium: self.medium, ..Self::default() }.unit()
    }

    fn noted_scale(&self) -> Scale {
        let factor = self.stated_scale().filter(|_| self.is_on_paper());
        factor.map(|factor| Scale { factor: Some(factor), source: Source::Note }).unwrap_or_default()
    }

    /// The scale on which most measures agree. One that is not usual needs more of them.
    fn scale_of(&self, measures: &[Measure], fewest: usize) -> Option<Scale> {
        let votes = measures
            .iter()
            .map(|measure| (measure.number / measure.length(), measure))
            .filter(|vote| vote.0.is_normal());
        let votes = votes.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
        let party = |first: usize| {
            &votes[first..votes.partition_point(|vote| vote.0 <= votes[first].0 * (1.0 + 2.0 * AGREEMENT))]
        };
        let strength =
            |party: &[(f64, &Measure)]| (party.len(), party.iter().map(|vote| vote.1.length()).sum::<f64>().to_bits());
        let party = (0..votes.len()).map(party).step_by(votes.len() / 2000 + 1).max_by_key(|party| strength(party))?;
        let found = party.iter().max_by(|a, b| a.1.length().total_cmp(&b.1.length()))?.0;
        let (factor, are_inches) = match self.medium {
            Medium::Model(unit) if usual(found * unit) == Some(1.0) => (Some(1.0), unit == INCH),
            Medium::Model(INCH) => (usual(found * INCH), true),
            // A twenty-fifth of a usual scale is nearly a usual one too, but a rarer one.
            _ => match (usual(found), usual(found * INCH)) {
                (metric, Some(imperial)) if metric.is_none_or(|metric| metric < 0.1) => (Some(imperial), true),
                (metric, _) => (metric, false),
            },
        };
        let is_stated = party.iter().any(|vote| vote.1.is_stated);
        let is_backed = factor.is_some() && (is_stated || factor == self.stated_scale() || votes.len() == 1);
        let needed = match (is_backed, factor) {
            (true, _) => fewest,
            (_, Some(_)) => fewest + 1,
            _ => 3 * fewest,
        };
        let source = Source::Dimensions { count: party.len(), are_inches };
        let unit = if are_inches { INCH } else { 1.0 };
        (party.len() >= needed).then_some(Scale { factor: Some(factor.unwrap_or(found * unit)), source })
    }

    /// Each size of a view, with each number on the sheet that would give it a usual scale.
    fn overall_sizes(&self) -> Vec<Measure> {
        let sizes = self.taken().iter().flat_map(|view| view.area.size().to_array()).sorted_by(f64::total_cmp);
        let sizes = sizes.dedup_by(|a, b| b - a <= AGREEMENT * b).collect_vec();
        let numbers = self.texts().filter_map(|text| number_in(&text.words)).unique_by(|number| number.to_bits());
        let measures = numbers.cartesian_product(sizes).map(|(number, length)| Measure {
            ends: [DVec2::ZERO, DVec2::X * length],
            number,
            is_stated: false,
        });
        measures.filter(|measure| usual(measure.number / measure.length()).is_some()).collect()
    }

    /// A model's own numbers are full size whatever its title block says, unless its frame is as large as real paper.
    fn is_on_paper(&self) -> bool {
        let lines = self.marks.iter().filter(|mark| !matches!(mark.shape, Shape::Text(_)));
        let size = Extent::round(lines.map(|mark| mark.shape.extent())).size();
        let is_paper = |paper: &Paper| {
            [(size.max_element(), paper.size().x), (size.min_element(), paper.size().y)]
                .iter()
                .all(|(own, side)| (own - side).abs() <= 0.5)
        };
        self.medium == Medium::Paper || self.is_unscaled && Paper::ALL.iter().any(is_paper)
    }

    /// Where the scale comes from, in words.
    pub(crate) fn scale_in_words(&self) -> String {
        let scale = ratio(self.scale.factor());
        match self.scale.source {
            Source::Units if self.medium == Medium::Paper => {
                "nothing gives the scale, so sizes are taken as they are on paper".to_owned()
            }
            Source::Units => "sizes are taken as they are drawn".to_owned(),
            Source::Dimensions { count, are_inches } => {
                let (unit, plural) = (if are_inches { " in inches" } else { "" }, if count == 1 { "" } else { "s" });
                format!("the scale is {scale}, by {count} dimension{plural}{unit}")
            }
            Source::Note => format!("the scale is {scale}, as the sheet says"),
            Source::User => format!("the scale is {scale}, as you gave it"),
        }
    }

    /// What the user should know of the scale: that it is not full size, is a guess, or is not what the sheet says.
    pub(crate) fn scale_warning(&self) -> Option<String> {
        let (words, factor) = (self.scale_in_words(), self.scale.factor());
        let is_full_size_model = matches!(self.medium, Medium::Model(_))
            && factor == 1.0
            && (self.scale.factor.is_some() || !self.is_unscaled);
        match self.stated_scale().filter(|&stated| stated != factor && !is_full_size_model) {
            _ if self.scale.source == Source::User => None,
            Some(stated) => {
                Some(format!("the sheet says {}, but {words}; --drawing-scale overrules that", ratio(stated)))
            }
            None => (factor != 1.0 || self.scale_is_a_guess()).then_some(words),
        }
    }

    pub(super) fn scale_is_a_guess(&self) -> bool {
        self.scale.factor.is_none() && self.medium == Medium::Paper
    }
}
