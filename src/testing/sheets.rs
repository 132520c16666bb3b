//! What a drafting teacher checks first on a sheet.

use itertools::Itertools;

use crate::drawing::sheet::page::{Layer, Shape, Text};
use crate::drawing::sheet::{Extent, Page};
use crate::geometry::DVec2;

/// Whether a point is on the letters of a text.
fn is_on(text: &Text, point: DVec2) -> bool {
    let offset = point - text.start();
    (0.0..text.width()).contains(&offset.dot(text.direction))
        && (0.0..text.height).contains(&text.direction.perp_dot(offset))
}

/// Points of a shape, so close together that no letter fits between them.
fn points_of(shape: &Shape) -> Vec<DVec2> {
    let lines = match shape {
        Shape::Text(text) => {
            let start = |share: f64| text.start() + text.direction.perp() * text.height * share;
            [0.05, 0.5, 0.95].map(|share| [start(share), start(share) + text.direction * text.width()]).to_vec()
        }
        _ => shape.chords(),
    };
    let along = |[from, to]: [DVec2; 2]| {
        let count = (from.distance(to) * 2.0).ceil().max(1.0);
        (0..=count as u32).map(move |step| from.lerp(to, f64::from(step) / count))
    };
    lines.into_iter().flat_map(along).collect()
}

/// No text lies on another or on any line, and all that belongs to a view is in the frame and off the title block.
#[track_caller]
pub(crate) fn assert_legible(page: &Page) {
    let layers = page.layers().collect_vec();
    let shapes =
        layers.iter().flat_map(|(layer, shapes)| shapes.iter().map(move |&shape| (*layer, shape, shape.extent())));
    let shapes = shapes.collect_vec();
    let extent = |wanted: Layer| Extent::round(shapes.iter().filter(|it| it.0 == wanted).map(|it| it.2));
    let (frame, block) = (extent(Layer::Frame).grown(-5.0), extent(Layer::TitleBlock));
    for &(layer, shape, own) in &shapes {
        let is_placed = matches!(layer, Layer::Frame | Layer::TitleBlock) || layer == Layer::Centre && block.holds(own);
        assert!(is_placed || frame.holds(own) && !block.meets(own), "{shape:?} is out of place");
        let Shape::Text(text) = shape else { continue };
        for &(under, other, _) in shapes.iter().filter(|it| !std::ptr::eq(it.1, shape) && it.2.meets(own)) {
            assert!(
                !points_of(other).into_iter().any(|point| is_on(text, point)),
                "{} lies on {under:?} {other:?}",
                text.words
            );
        }
    }
}
