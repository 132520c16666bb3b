//! The frame of ISO 5457, and the title block with its projection symbol.

use super::paper::{Paper, ratio};
use super::{Projection, SheetOptions};
use crate::drawing::sheet::page::{Layer, Page, Shape, Text};
use crate::drawing::sheet::{Extent, font};
use crate::geometry::DVec2;
use crate::geometry::lists::sides;

const MARGIN: f64 = 10.0;
/// The left margin leaves room for filing.
const FILING_MARGIN: f64 = 20.0;
const CENTRING_MARK: f64 = 5.0;
const ROW: f64 = 10.0;
/// The width of each of the three fields under the title.
const FIELD: f64 = 30.0;
const SYMBOL_FIELD: f64 = 40.0;
const PADDING: f64 = 1.5;
const LABEL_HEIGHT: f64 = 1.8;
const VALUE_HEIGHT: f64 = 3.5;

fn frame(paper: Paper) -> Extent {
    Extent { min: DVec2::new(FILING_MARGIN, MARGIN), max: paper.size() - MARGIN }
}

/// The space for views: inside the frame and above the title block.
pub(super) fn drawing_area(paper: Paper) -> Extent {
    let frame = frame(paper);
    Extent { min: frame.min + DVec2::Y * 2.0 * ROW, ..frame }.grown(-4.0)
}

pub(super) fn add(page: &mut Page, paper: Paper, options: &SheetOptions) {
    let frame = frame(paper);
    for side in frame.sides() {
        page.add(Layer::Frame, Shape::Line(side));
    }
    for outward in [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y] {
        let start = (paper.size() * (outward + 1.0) / 2.0).clamp(frame.min, frame.max);
        page.add(Layer::Frame, Shape::Line([start, start + outward * CENTRING_MARK]));
    }

    let (fields, width) = (3.0 * FIELD, 3.0 * FIELD + SYMBOL_FIELD);
    let corner = DVec2::new(frame.max.x - width, frame.min.y);
    let at = |x: f64, rows: f64| corner + DVec2::new(x, rows * ROW);
    let uprights = [(0.0, 2.0), (FIELD, 1.0), (2.0 * FIELD, 1.0), (fields, 2.0)];
    let rules = [[at(0.0, 2.0), at(width, 2.0)], [at(0.0, 1.0), at(fields, 1.0)]];
    for ends in rules.into_iter().chain(uprights.map(|(x, rows)| [at(x, 0.0), at(x, rows)])) {
        page.add(Layer::TitleBlock, Shape::Line(ends));
    }
    let title = page.title.clone();
    field(page, at(0.0, 1.0), fields, "TITLE", &title);
    field(page, at(0.0, 0.0), FIELD, "SCALE", &ratio(page.scale));
    field(page, at(FIELD, 0.0), FIELD, "UNITS", "mm");
    field(page, at(2.0 * FIELD, 0.0), FIELD, "SIZE", &paper.to_string());
    let method = format!("{} PROJECTION", options.projection).to_uppercase();
    field(page, at(fields, 1.0), SYMBOL_FIELD, &method, "");
    projection_symbol(page, at(fields + SYMBOL_FIELD / 2.0, 0.8), options.projection);
}

/// A small label with its value below. A long value is lettered smaller, never cut short.
fn field(page: &mut Page, corner: DVec2, width: f64, label: &str, value: &str) {
    let height = VALUE_HEIGHT * ((width - 2.0 * PADDING) / font::width(value, VALUE_HEIGHT)).min(1.0);
    for (words, baseline, height) in [(label, ROW - 1.0 - LABEL_HEIGHT, LABEL_HEIGHT), (value, 2.0, height)] {
        if !words.is_empty() {
            let start = corner + DVec2::new(PADDING, baseline);
            page.add(Layer::TitleBlock, Shape::Text(Text::starting_at(words, start, height)));
        }
    }
}

/// The cone of ISO 5456-2, with its small end to the left. The end view shows that small end, so it stands on the
/// left in third angle and on the right in first.
fn projection_symbol(page: &mut Page, middle: DVec2, projection: Projection) {
    const RADIUS: f64 = 4.0;
    const APART: f64 = 6.5;
    const OVERSHOOT: f64 = 1.5;
    let to_cone = DVec2::X * if projection == Projection::ThirdAngle { APART } else { -APART };
    let (cone, end_view) = (middle + to_cone, middle - to_cone);
    let corners = [(-1.0, -0.5), (1.0, -1.0), (1.0, 1.0), (-1.0, 0.5)].map(|at| cone + DVec2::from(at) * RADIUS);
    for side in sides(&corners) {
        page.add(Layer::TitleBlock, Shape::Line(side));
    }
    for radius in [RADIUS, RADIUS / 2.0] {
        page.add(Layer::TitleBlock, Shape::circle(end_view, radius));
    }
    for (centre, arm) in
        [(middle, DVec2::X * (APART + RADIUS + OVERSHOOT)), (end_view, DVec2::Y * (RADIUS + OVERSHOOT))]
    {
        page.add(Layer::Centre, Shape::Line([centre - arm, centre + arm]));
    }
}
