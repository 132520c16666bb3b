//! Joining a page's glyphs, which come one by one, into lines of text.

use crate::geometry::DVec2;

/// Glyphs are of one line if the gap between them is less than this share of their size, and of one word below that.
const LINE_GAP: f64 = 0.7;
const WORD_GAP: f64 = 0.22;

/// A line of text on the page.
pub(super) struct Phrase {
    pub words: String,
    /// The ends of its baseline.
    pub ends: [DVec2; 2],
    /// Along the baseline, and as long as the font's size.
    pub em: DVec2,
}

impl Phrase {
    /// Takes in what follows, if that is on the same line.
    pub(super) fn absorb(&mut self, next: &Self) -> bool {
        let step = next.ends[0] - self.ends[1];
        let [ahead, aside] = [step.dot(self.em), step.perp_dot(self.em)].map(|part| part / self.em.length_squared());
        let follows = (-LINE_GAP..LINE_GAP).contains(&ahead)
            && aside.abs() < 0.1
            && next.em.distance(self.em) < 0.1 * self.em.length();
        if follows {
            self.words.extend((ahead > WORD_GAP && !self.words.ends_with(' ')).then_some(' '));
            self.words += &next.words;
            self.ends[1] = next.ends[1];
        }
        follows
    }
}
