//! A page as PDF: true scale on paper, and lettering that can be searched and copied.

use std::collections::BTreeSet;
use std::f64::consts::FRAC_PI_4;
use std::io;

use pdf_writer::types::{CidFontType, FontFlags, LineCapStyle, SystemInfo, TextRenderingMode, UnicodeCmap};
use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str, TextStr};
use subsetter::GlyphRemapper;

use super::{POINTS_PER_MILLIMETRE, outlines};
use crate::drawing::sheet::font::{self, CAPITAL_HEIGHT};
use crate::drawing::sheet::page::{Page, Pen, Shape, Text};
use crate::geometry::{DVec2, Progress, UntilCancelled};

/// PDF measures glyphs in thousandths of the font size.
const GLYPH_UNITS: f64 = 1000.0;
const FONT: Name = Name(b"Lettering");
/// Six capitals and a plus sign mark a font as a subset.
const FONT_NAME: Name = Name(b"SHEETS+DejaVuSansCondensed");
const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub(crate) fn write(pages: &[Page], progress: &Progress) -> io::Result<Vec<u8>> {
    let [catalog, tree, info] = [1, 2, 3].map(Ref::new);
    // Each page is two objects: itself and its content.
    let objects_of = |page: usize| [4, 5].map(|first| Ref::new(first + 2 * page as i32));
    let (font, alphabet) = (objects_of(pages.len())[0], Alphabet::of(pages));
    let mut pdf = Pdf::new();
    // Print dialogues shrink a page to fit unless told not to, and the scale would then be false.
    pdf.catalog(catalog).pages(tree).viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
    pdf.pages(tree).kids((0..pages.len()).map(|at| objects_of(at)[0])).count(pages.len() as i32);
    pdf.document_info(info).title(TextStr(pages.first().map_or("", |page| &page.title))).producer(TextStr("threeview"));
    for (at, page) in pages.iter().enumerate() {
        let ([sheet, content], size) = (objects_of(at), (page.size * POINTS_PER_MILLIMETRE).as_vec2());
        pdf.page(sheet)
            .parent(tree)
            .media_box(Rect::new(0.0, 0.0, size.x, size.y))
            .contents(content)
            .resources()
            .fonts()
            .pair(FONT, font);
        pdf.stream(content, &ink(page, &alphabet, progress).finish());
    }
    alphabet.embed(&mut pdf, font)?;
    Ok(pdf.finish())
}

fn ink(page: &Page, alphabet: &Alphabet, progress: &Progress) -> Content {
    let mut content = Content::new();
    let (unit, size) = (POINTS_PER_MILLIMETRE as f32, page.size.as_vec2());
    content.transform([unit, 0.0, 0.0, unit, 0.0, 0.0]);
    content.set_fill_gray(1.0).rect(0.0, 0.0, size.x, size.y).fill_nonzero();
    for (layer, shapes) in page.layers() {
        let pen = layer.pen();
        let [red, green, blue] = pen.colour.map(|channel| f32::from(channel) / 255.0);
        content.save_state().set_stroke_rgb(red, green, blue).set_fill_rgb(red, green, blue);
        content.set_line_width(pen.width as f32);
        content.set_line_cap(if pen.dashes.is_empty() { LineCapStyle::RoundCap } else { LineCapStyle::ButtCap });
        for shape in shapes.into_iter().until_cancelled(progress) {
            paint(&mut content, shape, &pen, alphabet);
        }
        content.restore_state();
    }
    content
}

fn paint(content: &mut Content, shape: &Shape, pen: &Pen, alphabet: &Alphabet) {
    let dashes = pen.dashes_along(shape);
    if dashes.iter().any(|&length| length as f32 > 0.0) {
        content.set_dash_pattern(dashes.iter().map(|&length| length as f32), 0.0);
    }
    match shape {
        Shape::Line(ends) => trace_polyline(content, ends).stroke(),
        &Shape::Arc { centre, radius, start_angle, sweep } => {
            trace_arc(content, centre, radius, start_angle, sweep).stroke()
        }
        Shape::Curve(curve) => trace_cubics(content, &curve.cubics()).stroke(),
        Shape::Fill(corners) => trace_polyline(content, corners).fill_nonzero(),
        Shape::Text(text) => letter(content, text, alphabet),
    };
}

fn trace_polyline<'a>(content: &'a mut Content, points: &[DVec2]) -> &'a mut Content {
    for (index, point) in points.iter().map(|point| point.as_vec2()).enumerate() {
        match index {
            0 => content.move_to(point.x, point.y),
            _ => content.line_to(point.x, point.y),
        };
    }
    content
}

/// PDF has no arcs. A cubic for each eighth of a turn stays within five millionths of the radius.
fn trace_arc(content: &mut Content, centre: DVec2, radius: f64, start_angle: f64, sweep: f64) -> &mut Content {
    let pieces = (sweep / FRAC_PI_4).ceil().max(1.0);
    let step = sweep / pieces;
    let handle = (step / 4.0).tan() * 4.0 / 3.0;
    let spoke = |piece: u32| DVec2::from_angle(start_angle + f64::from(piece) * step) * radius;
    trace_polyline(content, &[centre + spoke(0)]);
    for piece in 0..pieces as u32 {
        let (from, to) = (spoke(piece), spoke(piece + 1));
        let [a, b, c] = [from + from.perp() * handle, to - to.perp() * handle, to].map(|at| (centre + at).as_vec2());
        content.cubic_to(a.x, a.y, b.x, b.y, c.x, c.y);
    }
    content
}

fn trace_cubics<'a>(content: &'a mut Content, points: &[DVec2]) -> &'a mut Content {
    trace_polyline(content, &points[..1]);
    for [a, b, c] in points[1..].as_chunks().0.iter().map(|cubic| cubic.map(|point| point.as_vec2())) {
        content.cubic_to(a.x, a.y, b.x, b.y, c.x, c.y);
    }
    content
}

fn letter<'a>(content: &'a mut Content, text: &Text, alphabet: &Alphabet) -> &'a mut Content {
    let (start, along) = (text.start().as_vec2(), text.direction.as_vec2());
    let codes: Vec<u8> = text.words.chars().flat_map(|character| alphabet.code(character).to_be_bytes()).collect();
    // Words that need shaping or another font are drawn as outlines, over the same words as unseen text.
    let is_outlined = !font::is_plain(&text.words) && outlines::paint(content, text).is_some();
    content
        .begin_text()
        .set_text_rendering_mode(if is_outlined { TextRenderingMode::Invisible } else { TextRenderingMode::Fill })
        .set_font(FONT, (text.height / CAPITAL_HEIGHT) as f32)
        .set_text_matrix([along.x, along.y, -along.y, along.x, start.x, start.y])
        .show(Str(&codes))
        .end_text()
}

/// The characters of some pages, in order. Each has a code of its own, so that it stays text even if it has no glyph.
struct Alphabet(Vec<char>);

impl Alphabet {
    fn of(pages: &[Page]) -> Self {
        let characters: BTreeSet<char> =
            pages.iter().flat_map(Page::texts).flat_map(|text| text.words.chars()).collect();
        Self(characters.into_iter().collect())
    }

    /// Code zero is kept for the missing glyph.
    fn code(&self, character: char) -> u16 {
        self.0.binary_search(&character).map_or(0, |index| (index + 1) as u16)
    }

    /// Writes the font as object `font` and the five after it.
    fn embed(&self, pdf: &mut Pdf, font: Ref) -> io::Result<()> {
        let [descendant, descriptor, file, unicode, glyph_map] =
            [1, 2, 3, 4, 5].map(|step| Ref::new(font.get() + step));
        let mut subset = GlyphRemapper::new();
        let mut meanings = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        let (mut glyphs, mut widths) = (vec![0, 0], Vec::new());
        for &character in &self.0 {
            let (glyph, width) = font::glyph(character);
            glyphs.extend(subset.remap(glyph).to_be_bytes());
            widths.push((width * GLYPH_UNITS) as f32);
            meanings.pair(self.code(character), character);
        }
        pdf.type0_font(font)
            .base_font(FONT_NAME)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(unicode);
        pdf.cid_font(descendant)
            .subtype(CidFontType::Type2)
            .base_font(FONT_NAME)
            .system_info(IDENTITY)
            .font_descriptor(descriptor)
            .cid_to_gid_map_stream(glyph_map)
            .widths()
            .consecutive(1, widths);
        pdf.font_descriptor(descriptor)
            .name(FONT_NAME)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(-918.0, -463.0, 1614.0, 1232.0))
            .italic_angle(0.0)
            .ascent(928.0)
            .descent(-236.0)
            .cap_height((CAPITAL_HEIGHT * GLYPH_UNITS) as f32)
            .stem_v(80.0)
            .font_file2(file);
        let outlines = subsetter::subset(font::bytes(), 0, &subset).map_err(io::Error::other)?;
        pdf.stream(file, &outlines).pair(Name(b"Length1"), outlines.len() as i32);
        pdf.stream(unicode, &meanings.finish());
        pdf.stream(glyph_map, &glyphs);
        Ok(())
    }
}
