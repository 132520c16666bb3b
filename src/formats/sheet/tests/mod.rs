//! Sheets as drafters save them, and ours read back.

mod annotations;
mod conventions;
mod dxf;
mod finding;
mod pdf;
mod round_trip;
mod svg;
mod writing;

use itertools::Itertools;

use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::drawing::{Difference, Drawing, LineKind, View, ViewName, project};
use crate::formats::tests::load;
use crate::formats::{Loaded, ReadOptions, read_bytes};
use crate::geometry::{DAffine3, DVec2, DVec3, Progress};
use crate::solid::Solid;
use crate::testing::grid_solid;

/// A part of 30 by 20 by 40 with no symmetry, so that every wrong reading shows.
fn part() -> Solid {
    let cells =
        [[0, 0, 0], [1, 0, 0], [2, 0, 0], [0, 1, 0], [1, 1, 0], [0, 1, 1], [0, 1, 2], [1, 1, 2], [0, 0, 2], [0, 1, 3]];
    grid_solid(&cells).transformed(DAffine3::from_scale(DVec3::splat(10.0))).unwrap()
}

fn view_of(solid: &Solid, name: ViewName) -> View {
    project(solid, name.frame().unwrap(), &Progress::new()).unwrap()
}

type Stroke = ([DVec2; 2], LineKind);

/// A view of the part, turned by quarters, with its bottom left corner at `corner`.
fn placed(name: ViewName, corner: (f64, f64), turns: usize) -> Vec<Stroke> {
    let (view, turn) = (view_of(&part(), name), [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y][turns]);
    let least = Extent::of(view.lines.iter().flat_map(|line| [line.start, line.end]).map(|end| turn.rotate(end))).min;
    let place = |end| turn.rotate(end) - least + DVec2::from(corner);
    view.lines.iter().map(|line| ([line.start, line.end].map(place), line.kind)).collect()
}

fn third_angle() -> Vec<Stroke> {
    [
        placed(ViewName::Top, (100.0, 160.0), 0),
        placed(ViewName::Front, (100.0, 100.0), 0),
        placed(ViewName::Side, (150.0, 100.0), 0),
    ]
    .concat()
}

/// Group codes and values, given with spaces between them.
fn groups(words: &str) -> String {
    words.split_whitespace().map(|word| format!("{word}\n")).collect()
}

/// Lines as DXF entities. `hidden` is what marks a hidden one.
fn entities(strokes: &[Stroke], hidden: &str) -> String {
    let entity = |&([a, b], kind): &Stroke| {
        format!(
            "0 LINE {} 10 {} 20 {} 11 {} 21 {} ",
            if kind == LineKind::Hidden { hidden } else { "" },
            a.x,
            a.y,
            b.x,
            b.y
        )
    };
    strokes.iter().map(entity).collect()
}

/// A DXF file from sections, each a name and its groups.
fn file(sections: &[(&str, &str)]) -> String {
    groups(&(sections.iter().map(|(name, body)| format!("0 SECTION 2 {name} {body} 0 ENDSEC ")).join("") + "0 EOF"))
}

fn plain(strokes: &[Stroke], more: &str) -> String {
    file(&[("ENTITIES", &(entities(strokes, "6 HIDDEN") + more))])
}

fn read(bytes: impl AsRef<[u8]>) -> Loaded {
    read_bytes(bytes.as_ref(), &ReadOptions::default().taking_any_sheet(), &Progress::new()).unwrap()
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    load(bytes).unwrap_err().to_string()
}

/// Whether each view of the drawing is that of the solid, moved to the origin, within a distance.
fn shows(drawing: &Drawing, solid: &Solid, within: f64) -> bool {
    let solid = solid.transformed(DAffine3::from_translation(-solid.bounds().min)).unwrap();
    drawing.views.iter().all(|view| Difference::between(view, &view_of(&solid, view.name), true, within).is_empty())
}

#[track_caller]
fn assert_shows_part(loaded: &Loaded) {
    let drawing = loaded.content.drawing().expect("the views are found");
    assert_eq!(drawing.views.len(), 3);
    assert!(shows(drawing, &part(), 1e-6), "{drawing:?}");
}

fn views_with_curves(bytes: impl AsRef<[u8]>) -> Vec<ViewName> {
    let views = read(bytes).readings.remove(0).drawing.views.into_iter();
    views.filter(|view| view.lines.iter().any(|line| line.curve.is_some())).map(|view| view.name).collect()
}

fn shapes(bytes: impl AsRef<[u8]>) -> Vec<Shape> {
    read(bytes).sheet.unwrap().marks.iter().map(|mark| mark.shape.clone()).collect()
}

/// Asserts that a shape is the arc that runs anticlockwise through these three points, evenly.
#[track_caller]
fn assert_arc(shape: &Shape, expected: [(f64, f64); 3]) {
    let &Shape::Arc { centre, radius, start_angle, sweep } = shape else { panic!("{shape:?} is no arc") };
    let points = [0.0, 0.5, 1.0].map(|share| centre + DVec2::from_angle(start_angle + share * sweep) * radius);
    assert!(points.iter().zip(expected).all(|(point, expected)| point.distance(expected.into()) < 1e-3), "{points:?}");
}
