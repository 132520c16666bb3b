//! Lettering in any script, shaped and put in order as for a picture, and drawn as outlines.

use pdf_writer::Content;

use resvg::tiny_skia::{PathSegment, Point};
use resvg::usvg::{Group, Node};

use crate::drawing::sheet::font::CAPITAL_HEIGHT;
use crate::drawing::sheet::page::Text;
use crate::formats::png;

/// `None` if the words give no outlines.
pub(super) fn paint(content: &mut Content, text: &Text) -> Option<()> {
    let tree = png::lettering(&text.words)?;
    let (along, at) = ((text.direction * text.height / CAPITAL_HEIGHT / png::FONT_SIZE).as_vec2(), text.at.as_vec2());
    // SVG counts downward.
    content.save_state().transform([along.x, along.y, along.y, -along.x, at.x, at.y]);
    fill(content, tree.root());
    content.restore_state();
    Some(())
}

fn fill(content: &mut Content, group: &Group) {
    for node in group.children() {
        match node {
            Node::Group(inner) => fill(content, inner),
            Node::Text(text) => fill(content, text.flattened()),
            Node::Path(path) => {
                path.data().segments().fold(Point::zero(), |from, segment| trace(content, from, segment));
                content.fill_nonzero();
            }
            Node::Image(_) => {}
        }
    }
}

/// Gives the point at which the segment ends.
fn trace(content: &mut Content, from: Point, segment: PathSegment) -> Point {
    let handle = |end: Point, pull: Point| Point::from_xy((end.x + 2.0 * pull.x) / 3.0, (end.y + 2.0 * pull.y) / 3.0);
    match segment {
        PathSegment::MoveTo(to) => (content.move_to(to.x, to.y), to).1,
        PathSegment::LineTo(to) => (content.line_to(to.x, to.y), to).1,
        PathSegment::QuadTo(pull, to) => {
            trace(content, from, PathSegment::CubicTo(handle(from, pull), handle(to, pull), to))
        }
        PathSegment::CubicTo(a, b, to) => (content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y), to).1,
        PathSegment::Close => (content.close_path(), from).1,
    }
}
