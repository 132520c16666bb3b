//! What a sheet says of itself in words.

use super::Sheet;
use crate::drawing::sheet::Projection;
use crate::drawing::sheet::page::Shape;

impl Sheet {
    /// Whether any text has one of these words, whatever its case, spaces and hyphens.
    pub(super) fn says(&self, words: &[&str]) -> bool {
        self.marks.iter().any(|mark| {
            let Shape::Text(text) = &mark.shape else { return false };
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

    /// The text that gives a scale other than full size, if there is one.
    pub(crate) fn stated_scale(&self) -> Option<&str> {
        self.marks.iter().find_map(|mark| {
            let Shape::Text(text) = &mark.shape else { return None };
            let ratio = text.words.to_lowercase().replace("scale", "");
            let (paper, model) = ratio.trim_start_matches([' ', ':']).split_once(':')?;
            let [paper, model] = [paper, model].map(|part| part.trim().parse::<u16>().ok());
            (paper?.min(model?) == 1 && paper != model).then_some(&text.words[..])
        })
    }
}
