//! The typeface of every sheet, its measures, and the system's fonts for the scripts that it lacks.

use std::sync::LazyLock;

#[cfg(feature = "editor")]
use resvg::usvg::fontdb::Database;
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

/// The file of a font on this system that has a character, and the font's place in it.
#[cfg(feature = "editor")]
pub(crate) fn system_font_with(character: char) -> Option<(Vec<u8>, u32)> {
    let mut system = Database::new();
    system.load_system_fonts();
    system.faces().filter(|face| face.weight == Default::default() && face.style == Default::default()).find_map(
        |face| {
            system.with_face_data(face.id, |bytes, index| {
                FontRef::from_index(bytes, index).ok()?.charmap().map(character).map(|_| (bytes.to_vec(), index))
            })?
        },
    )
}

/// The width of words whose capitals are `height` high.
pub(crate) fn width(words: &str, height: f64) -> f64 {
    words.chars().map(|character| glyph(character).1).sum::<f64>() * height / CAPITAL_HEIGHT
}
