//! What a sheet says of itself in words.

use itertools::Itertools;

use super::Sheet;
use super::pieces::Piece;
use super::scale::number_in;
use crate::drawing::sheet::Projection;
use crate::drawing::sheet::page::{Shape, Text};
use crate::geometry::{Bounds, BoxTree};

/// A table, or a frame with its title block, holds at least so many texts that are words.
const FEWEST_WORDS: usize = 5;

impl Sheet {
    pub(super) fn texts(&self) -> impl Iterator<Item = &Text> + Clone {
        self.marks.iter().filter_map(|mark| if let Shape::Text(text) = &mark.shape { Some(text) } else { None })
    }

    /// Whether any text has one of these words, whatever its case, spaces and hyphens.
    pub(super) fn says(&self, words: &[&str]) -> bool {
        self.texts().any(|text| {
            let letters = text.words.to_lowercase().replace(['-', ' '], "");
            words.iter().any(|word| letters.contains(word))
        })
    }

    pub(super) fn stated_projection(&self) -> Option<Projection> {
        match (self.says(&["firstangle", "1stangle"]), self.says(&["thirdangle", "3rdangle"])) {
            (true, false) => Some(Projection::FirstAngle),
            (false, true) => Some(Projection::ThirdAngle),
            _ => None,
        }
    }

    /// The millimetres of the part to one on paper, if a text gives a scale and nothing else. That of a section or a detail
    /// comes with its name.
    pub(super) fn stated_scale(&self) -> Option<f64> {
        let stated = |text: &Text| {
            let words = text.words.to_lowercase();
            let words = ["scale", "maßstab", "massstab", "escala", "échelle", "scala", "比例"]
                .iter()
                .fold(words, |words, name| words.replace(name, ""));
            let (paper, model) = words.trim_start_matches([' ', ':', '=']).split_once(':')?;
            let [paper, model] = [paper, model]
                .map(|part| part.trim().replace(',', ".").parse::<f64>().ok().filter(|part| part.is_normal()));
            (paper?.min(model?) == 1.0).then_some(model? / paper?)
        };
        self.texts().filter_map(stated).next()
    }

    /// For each piece, whether it is ruled level and upright round several words.
    pub(super) fn tables(&self, pieces: &[Piece]) -> Vec<bool> {
        let is_word = |text: &&Text| {
            number_in(&text.words).is_none() && text.words.chars().filter(|letter| letter.is_alphabetic()).count() > 2
        };
        let words = self.texts().filter(is_word).map(|text| Bounds::of([text.at.extend(0.0)])).collect_vec();
        let tree = BoxTree::new(&words);
        let is_table = |piece: &Piece| {
            let mut count = 0;
            tree.for_each_meeting(piece.extent.bounds(), 0.0, |_| count += 1);
            let sizes = piece.marks.iter().map(|&mark| self.marks[mark].shape.extent().size());
            let ruled = |size: crate::geometry::DVec2| {
                size.length() * if size.min_element() <= 0.01 * size.length() { 1.0 } else { -4.0 }
            };
            count >= FEWEST_WORDS && sizes.map(ruled).sum::<f64>() > 0.0
        };
        pieces.iter().map(is_table).collect()
    }
}
