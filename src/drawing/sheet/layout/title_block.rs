//! The frame of ISO 5457, the title block with its projection symbol, and the lists that stand on it.

use super::callout::Contents;
use crate::drawing::sheet::page::{Layer, Page, Rounded, Shape, Text};
use crate::drawing::sheet::paper::{Paper, ratio};
use crate::drawing::sheet::{Extent, Projection, SheetOptions, SheetUnits, font};
use crate::geometry::DVec2;
use crate::geometry::lists::sides;

const MARGIN: f64 = 10.0;
/// The left margin leaves room for filing.
const FILING_MARGIN: f64 = 20.0;
const CENTRING_MARK: f64 = 5.0;
/// Between a view and the frame or the title block.
const AIR: f64 = 4.0;
const WIDTH: f64 = 180.0;
const ROW: f64 = 10.0;
const ROWS: f64 = 3.0;
/// A row of the parts list, or of the list of what is open.
const LIST_ROW: f64 = 5.0;
const MOST_PARTS: usize = 80;
const MOST_OPEN: usize = 4;
const SYMBOL_FIELD: f64 = 40.0;
const PADDING: f64 = 1.5;
const LABEL_HEIGHT: f64 = 1.8;
const LIST_HEIGHT: f64 = 2.5;
const VALUE_HEIGHT: f64 = 3.5;

fn frame(paper: Paper) -> Extent {
    Extent { min: DVec2::new(FILING_MARGIN, MARGIN), max: paper.size() - MARGIN }
}

/// The space for views inside the frame, and the corner of it that the title block and the lists take.
pub(super) fn room(paper: Paper, contents: &Contents) -> [Extent; 2] {
    let (frame, rows) = (frame(paper), parts_list(contents).len() + open_list(contents).len());
    let corner = [
        DVec2::new(frame.max.x - WIDTH, frame.min.y),
        frame.max.with_y(frame.min.y + ROWS * ROW + rows as f64 * LIST_ROW),
    ];
    [frame.grown(-AIR), Extent::of(corner).grown(AIR)]
}

/// From the bottom up, as is the custom.
fn parts_list(contents: &Contents) -> Vec<[String; 3]> {
    let parts = contents
        .parts
        .iter()
        .zip(1..)
        .map(|((name, count), item)| [format!("{item}"), name.clone(), count.to_string()]);
    let more = contents.parts.len().saturating_sub(MOST_PARTS);
    let rest = (more > 0).then(|| [String::new(), format!("and {more} more"), String::new()]);
    let heads = (!contents.parts.is_empty()).then(|| ["ITEM", "PART", "QTY"].map(String::from));
    heads.into_iter().chain(parts.take(MOST_PARTS)).chain(rest).collect()
}

fn open_list(contents: &Contents) -> Vec<String> {
    let more = contents.open.len().saturating_sub(MOST_OPEN);
    let head = (!contents.open.is_empty()).then(|| "NOT DIMENSIONED:".to_owned());
    let sentences = contents.open.iter().take(MOST_OPEN).cloned();
    head.into_iter().chain(sentences).chain((more > 0).then(|| format!("and {more} more"))).collect()
}

fn mass(grams: f64, units: SheetUnits) -> String {
    let (amount, unit) = match units {
        SheetUnits::Inches => (grams / 453.592_37, "lb"),
        SheetUnits::Millimetres if grams < 1000.0 => (grams, "g"),
        SheetUnits::Millimetres => (grams / 1000.0, "kg"),
    };
    format!("{} {unit}", Rounded(amount, (2.0 - amount.log10().floor()).clamp(0.0, 9.0) as usize))
}

pub(super) fn add(page: &mut Page, paper: Paper, contents: &Contents, options: &SheetOptions) {
    let frame = frame(paper);
    for side in frame.sides() {
        page.add(Layer::Frame, Shape::Line(side));
    }
    for outward in [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y] {
        let start = (paper.size() * (outward + 1.0) / 2.0).clamp(frame.min, frame.max);
        page.add(Layer::Frame, Shape::Line([start, start + outward * CENTRING_MARK]));
    }

    let given = |text: &Option<String>| text.clone().unwrap_or_default();
    let rows = [
        vec![
            (50.0, "DRAWN BY", given(&options.author)),
            (36.0, "DATE", given(&options.date)),
            (24.0, "SCALE", ratio(page.scale)),
            (15.0, "UNITS", options.units.symbol().into()),
            (15.0, "SIZE", paper.to_string()),
        ],
        vec![
            (50.0, "MATERIAL", given(&options.material)),
            (60.0, "GENERAL TOLERANCE", options.tolerance.clone().unwrap_or("ISO 2768-m".into())),
            (30.0, "MASS", contents.mass.map(|grams| mass(grams, options.units)).unwrap_or_default()),
        ],
        vec![
            (110.0, "TITLE", page.title.clone()),
            (50.0, "DRAWING NUMBER", given(&options.number)),
            (20.0, "REVISION", given(&options.revision)),
        ],
    ];
    let mut corner = DVec2::new(frame.max.x - WIDTH, frame.min.y);
    let symbol = corner + DVec2::X * (WIDTH - SYMBOL_FIELD);
    let method = format!("{} PROJECTION", options.projection).to_uppercase();
    for fields in rows {
        let mut start = corner;
        for (width, label, value) in fields {
            cell(page, start, DVec2::new(width, ROW), label, &value);
            start.x += width;
        }
        corner.y += ROW;
    }
    cell(page, symbol, DVec2::new(SYMBOL_FIELD, 2.0 * ROW), &method, "");
    projection_symbol(page, symbol + DVec2::new(SYMBOL_FIELD / 2.0, 0.8 * ROW), options.projection);

    for row in parts_list(contents) {
        for ((start, width), value) in [(0.0, 15.0), (15.0, WIDTH - 30.0), (WIDTH - 15.0, 15.0)].into_iter().zip(row) {
            cell(page, corner + DVec2::X * start, DVec2::new(width, LIST_ROW), "", &value);
        }
        corner.y += LIST_ROW;
    }
    for sentence in open_list(contents).iter().rev() {
        letter(page, Layer::Notes, sentence, corner + DVec2::Y * 2.0, WIDTH, LIST_HEIGHT);
        corner.y += LIST_ROW;
    }
}

/// A small label with its value below, ruled on the left and above.
fn cell(page: &mut Page, corner: DVec2, size: DVec2, label: &str, value: &str) {
    let top = corner + DVec2::Y * size.y;
    for ends in [[corner, top], [top, corner + size]] {
        page.add(Layer::TitleBlock, Shape::Line(ends));
    }
    let (baseline, height) = if size.y < ROW { (1.3, LIST_HEIGHT) } else { (1.8, VALUE_HEIGHT) };
    letter(page, Layer::TitleBlock, label, top - DVec2::Y * (1.0 + LABEL_HEIGHT), size.x, LABEL_HEIGHT);
    letter(page, Layer::TitleBlock, value, corner + DVec2::Y * baseline, size.x, height);
}

/// Words that are too long are lettered smaller, never cut short.
fn letter(page: &mut Page, layer: Layer, words: &str, start: DVec2, width: f64, height: f64) {
    if !words.trim().is_empty() {
        let height = height * ((width - 2.0 * PADDING) / font::width(words, height)).min(1.0);
        page.add(layer, Shape::Text(Text::starting_at(words, start + DVec2::X * PADDING, height)));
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
