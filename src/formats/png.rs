//! A page as a picture, drawn without a display.

use std::io;

use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{Font, FontData, FontKey, FontResolver, Options, Resolvers, Tree};

use crate::drawing::sheet::font;
use crate::geometry::DVec2;

/// About 200 dots to the inch, at which a thin line is two pixels wide.
const PIXELS_PER_MILLIMETRE: f64 = 8.0;
/// Larger paper is drawn coarser, so that the picture stays under 100 MB in memory.
const LONGEST_SIDE: f64 = 5000.0;

/// Paints the SVG of a page whose paper has this size.
pub(crate) fn write(svg: &str, paper: DVec2) -> io::Result<Vec<u8>> {
    let resolvers = Resolvers { font: &BundledFont, ..Resolvers::default() };
    let tree = Tree::from_str(svg, &Options::default(), &resolvers).map_err(io::Error::other)?;
    let size = (paper * PIXELS_PER_MILLIMETRE.min(LONGEST_SIDE / paper.max_element())).round();
    let mut picture =
        Pixmap::new(size.x as u32, size.y as u32).ok_or_else(|| io::Error::other("the page has no size"))?;
    picture.fill(Color::WHITE);
    let zoom = size.x as f32 / tree.size().width();
    resvg::render(&tree, Transform::from_scale(zoom, zoom), &mut picture.as_mut());
    picture.encode_png().map_err(io::Error::other)
}

/// Letters everything in the bundled font, so that the picture is the same on every machine.
struct BundledFont;

impl FontResolver for BundledFont {
    fn select_font(&self, _: &Font) -> Option<FontKey> {
        Some(FontKey(0))
    }

    fn select_fallback(&self, _: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, _: FontKey) -> Option<FontData> {
        Some(FontData::new(font::bytes(), 0))
    }
}
