//! A page as a picture, drawn without a display.

use std::io;

use quick_xml::escape::escape;
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{Options, Resolvers, Tree};

use crate::drawing::sheet::font::Fonts;
use crate::geometry::DVec2;

/// About 200 dots to the inch, at which a thin line is two pixels wide.
const PIXELS_PER_MILLIMETRE: f64 = 8.0;
/// Larger paper is drawn coarser, so that the picture stays under 100 MB in memory.
const LONGEST_SIDE: f64 = 5000.0;

/// The font size at which words alone are shaped.
pub(super) const FONT_SIZE: f64 = 32.0;

/// Paints the SVG of a page whose paper has this size.
pub(crate) fn write(svg: &str, paper: DVec2) -> io::Result<Vec<u8>> {
    let tree = tree(svg)?;
    let size = (paper * PIXELS_PER_MILLIMETRE.min(LONGEST_SIDE / paper.max_element())).round();
    let mut picture =
        Pixmap::new(size.x as u32, size.y as u32).ok_or_else(|| io::Error::other("the page has no size"))?;
    picture.fill(Color::WHITE);
    let zoom = size.x as f32 / tree.size().width();
    resvg::render(&tree, Transform::from_scale(zoom, zoom), &mut picture.as_mut());
    picture.encode_png().map_err(io::Error::other)
}

/// An SVG with its lettering shaped.
fn tree(svg: &str) -> io::Result<Tree> {
    let resolvers = Resolvers { font: &Fonts, ..Resolvers::default() };
    Tree::from_str(svg, &Options::default(), &resolvers).map_err(io::Error::other)
}

/// Words alone, with the middle of their baseline at the origin. `None` if they give no outlines.
pub(super) fn lettering(words: &str) -> Option<Tree> {
    let text = format!(r#"<text font-size="{FONT_SIZE}" text-anchor="middle">{}</text>"#, escape(words));
    tree(&format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{text}</svg>"#)).ok().filter(|it| it.root().has_children())
}

/// The size of a picture of some words, and how much of each pixel is ink. It is two font sizes high, with the middle
/// of the baseline at its centre.
#[cfg(feature = "editor")]
pub(crate) fn lettering_picture(words: &str) -> Option<([usize; 2], Vec<u8>)> {
    const WIDEST: f32 = 2048.0;
    let (tree, height) = (lettering(words)?, 2.0 * FONT_SIZE as f32);
    let width = (tree.root().abs_bounding_box()?.width() + height).min(WIDEST);
    let mut picture = Pixmap::new(width as u32, height as u32)?;
    resvg::render(&tree, Transform::from_translate(width / 2.0, height / 2.0), &mut picture.as_mut());
    Some(([width as usize, height as usize], picture.pixels().iter().map(|pixel| pixel.alpha()).collect()))
}
