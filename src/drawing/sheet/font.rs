//! The one typeface of every sheet, and its measures.

use std::sync::LazyLock;

use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

/// The height of a capital, by which drafters size lettering, as a share of the font size.
pub(crate) const CAPITAL_HEIGHT: f64 = 0.729;

static FONT: LazyLock<FontRef<'static>> = LazyLock::new(|| FontRef::new(bytes()).expect("the bundled font is sound"));

/// The TrueType file.
pub(crate) fn bytes() -> &'static [u8] {
    dejavu::sans_condensed::regular()
}

/// The glyph that shows a character, and its width as a share of the font size.
pub(crate) fn glyph(character: char) -> (u16, f64) {
    let glyph = FONT.charmap().map(character).unwrap_or_default();
    let width = FONT.glyph_metrics(Size::new(1.0), LocationRef::default()).advance_width(glyph);
    (glyph.to_u32() as u16, width.map_or(0.0, f64::from))
}

/// The width of words whose capitals are `height` high.
pub(crate) fn width(words: &str, height: f64) -> f64 {
    words.chars().map(|character| glyph(character).1).sum::<f64>() * height / CAPITAL_HEIGHT
}
