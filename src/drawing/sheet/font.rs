//! The typeface of every sheet, its measures, and the system's fonts for the scripts that it lacks.

use std::sync::LazyLock;

use itertools::Itertools;
use resvg::usvg::fontdb::{Database, ID};
use resvg::usvg::{Font, FontData, FontKey, FontResolver};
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

/// The fonts of this system, loaded when a letter is first lacking.
static SYSTEM: LazyLock<(Database, Vec<ID>)> = LazyLock::new(|| {
    let mut system = Database::new();
    system.load_system_fonts();
    let plain = system.faces().filter(|face| face.weight == Default::default() && face.style == Default::default());
    let faces = plain.sorted_by_key(|face| &face.post_script_name).map(|face| face.id).collect();
    (system, faces)
});

/// The numbers of the system's fonts that have a character.
fn system_fonts_with(character: char) -> impl Iterator<Item = usize> {
    let has = move |bytes: &[u8], index| {
        FontRef::from_index(bytes, index).is_ok_and(|font| font.charmap().map(character).is_some())
    };
    SYSTEM.1.iter().positions(move |&face| SYSTEM.0.with_face_data(face, has) == Some(true))
}

fn system_font(number: usize) -> Option<(Vec<u8>, u32)> {
    SYSTEM.0.with_face_data(*SYSTEM.1.get(number)?, |bytes, index| (bytes.to_vec(), index))
}

/// The file of a font on this system that has a character, and the font's place in it.
#[cfg(feature = "editor")]
pub(crate) fn system_font_with(character: char) -> Option<(Vec<u8>, u32)> {
    system_font(system_fonts_with(character).next()?)
}

/// Whether the bundled font or one of the system's has a character.
pub(crate) fn is_available(character: char) -> bool {
    glyph(character).0 != 0 || system_fonts_with(character).next().is_some()
}

/// Whether the bundled font shows some words rightly with one glyph after another, from left to right.
pub(crate) fn is_plain(words: &str) -> bool {
    let is_unshaped = |letter| matches!(letter, ..'\u{300}' | '\u{370}'..'\u{483}' | '\u{1e00}'..'\u{200b}' | '\u{2010}'..'\u{2028}' | '\u{2100}'..'\u{2c00}');
    words.chars().all(|letter| is_unshaped(letter) && glyph(letter).0 != 0)
}

/// The width of words whose capitals are `height` high. A letter from another font is taken to be square.
pub(crate) fn width(words: &str, height: f64) -> f64 {
    let own = |character| Some(glyph(character)).filter(|glyph| glyph.0 != 0).map_or(1.0, |glyph| glyph.1);
    words.chars().map(own).sum::<f64>() * height / CAPITAL_HEIGHT
}

/// Letters in the bundled font, so that a picture is the same on every machine, and in the system's where that lacks a
/// letter.
pub(crate) struct Fonts;

impl FontResolver for Fonts {
    fn select_font(&self, _: &Font) -> Option<FontKey> {
        Some(FontKey(0))
    }

    fn select_fallback(&self, character: char, _: &Font, used: &[FontKey]) -> Option<FontKey> {
        system_fonts_with(character).map(|number| FontKey(number as u64 + 1)).find(|key| !used.contains(key))
    }

    fn load(&self, FontKey(key): FontKey) -> Option<FontData> {
        match key.checked_sub(1) {
            Some(number) => system_font(number as usize).map(|(bytes, index)| FontData::new(bytes, index)),
            None => Some(FontData::new(bytes(), 0)),
        }
    }
}
