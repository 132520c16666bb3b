//! What drafters leave unsaid is read from the sheet, and reported.

use std::f64::consts::PI;

use super::*;
use crate::drawing::draw_section;
use crate::drawing::sheet::{Convention, Sheet};
use crate::formats::tests::saved_with;
use crate::formats::{Content, Format, WriteOptions};
use crate::geometry::Plane;
use crate::reconstruct::{Note, Options, Order, Reading, Reconstruction};
use crate::solid::Operation;
use crate::testing::{assert_close, for_each_seed};

const BLOCK: f64 = 60.0 * 40.0 * 10.0;

/// Lines through some corners, which are given as x and y in turn.
fn path(groups: &str, corners: &[f64]) -> String {
    let corners = corners.as_chunks::<2>().0.iter().tuple_windows();
    corners.map(|([a, b], [c, d])| format!("0 LINE {groups} 10 {a} 20 {b} 11 {c} 21 {d} ")).collect()
}

fn rectangle([left, bottom, right, top]: [f64; 4]) -> String {
    path("", &[left, bottom, right, bottom, right, top, left, top, left, bottom])
}

fn uprights(groups: &str, places: &[f64], [from, to]: [f64; 2]) -> String {
    places.iter().map(|&x| path(groups, &[x, from, x, to])).collect()
}

fn circle(x: f64, y: f64, radius: f64) -> String {
    format!("0 CIRCLE 10 {x} 20 {y} 40 {radius} ")
}

fn hatch([left, bottom, right, top]: [f64; 4]) -> String {
    let corners = [(left, bottom), (right, bottom), (right, top), (left, top)].map(|(x, y)| format!("10 {x} 20 {y}"));
    format!("0 HATCH 2 ANSI31 70 0 91 1 92 2 72 0 73 1 93 4 {} 97 0 75 0 ", corners.join(" "))
}

/// A note under the views. Its spaces are written as underscores.
fn note(words: &str) -> String {
    format!("0 TEXT 10 0 20 -20 40 3 1 {words} ")
}

/// A block of 60 by 40 by 10. Its front view has its corner at the origin, and its top view at (0, 30).
fn block(more: &[String]) -> Vec<String> {
    [&[rectangle([0.0, 0.0, 60.0, 10.0]), rectangle([0.0, 30.0, 60.0, 70.0])], more].concat()
}

fn sheet(entities: &[String]) -> String {
    plain(&[], &entities.concat()).replace('_', " ")
}

fn solved(loaded: &Loaded) -> (Vec<String>, Reconstruction) {
    let options = Options { order: Order::Likeliest, time_limit: None, ..Options::default() };
    let (reading, found) = Reading::reconstruct_first(&loaded.readings, &options, &Progress::new()).unwrap();
    (reading.drawing.assumptions.clone(), found)
}

/// Asserts the volume of the first solution, and that something is said to be assumed.
#[track_caller]
fn assert_gives(entities: &[String], volume: f64, assumed: &str) -> Reconstruction {
    let (assumptions, found) = solved(&read(sheet(entities)));
    assert!(assumptions.iter().any(|clause| clause.contains(assumed)), "{assumptions:?}");
    assert_close(
        found.solutions.first().unwrap_or_else(|| panic!("{:?}", found.diagnosis)).volume().unwrap(),
        volume,
        1e-6,
    );
    found
}

#[test]
fn without_hidden_lines_a_hole_goes_through_and_that_is_called_a_guess() {
    let found = assert_gives(&block(&[circle(20.0, 45.0, 5.0)]), BLOCK - 250.0 * PI, "hidden lines are left out");
    assert!(!found.complete && found.notes.contains(&Note::DepthsOpen));
    assert!(
        found.solutions[1..].iter().any(|blind| blind.volume() > found.solutions[0].volume()),
        "no choice is offered"
    );
}

#[test]
fn hidden_lines_may_be_drawn_for_one_hole_and_left_out_for_another() {
    let blind = path("6 HIDDEN", &[40.0, 10.0, 40.0, 4.0, 46.0, 4.0, 46.0, 10.0]);
    let views = block(&[circle(20.0, 45.0, 5.0), circle(43.0, 55.0, 3.0), blind]);
    assert_gives(&views, BLOCK - (250.0 + 54.0) * PI, "hidden lines are left out");
}

#[test]
fn notes_give_holes_their_depths() {
    let holes = |words| block(&[circle(20.0, 45.0, 3.0), circle(20.0, 45.0, 5.0), note(words)]);
    assert_gives(&holes("%%c6_THRU_CBORE_%%c10_x_3_DEEP"), BLOCK - (90.0 + 48.0) * PI, "Ø10 circle is a hole 3 deep");
    assert_gives(&holes("%%c6_THRU_CSK_%%c10_x_90%%d"), BLOCK - (90.0 + 2.0 * (49.0 / 3.0 - 9.0)) * PI, "countersink");
}

/// The lines of a counterbore in a section, from the middle of the block to one side.
fn counterbore(side: f64) -> [String; 3] {
    let [middle, bore, seat, end] = [0.0, 3.0, 6.0, 30.0].map(|aside| 30.0 + side * aside);
    let lines = path("", &[bore, 0.0, bore, 7.0]) + &path("", &[middle, 7.0, seat, 7.0, seat, 10.0]);
    [lines, hatch([bore, 0.0, end, 7.0]), hatch([seat, 7.0, end, 10.0])]
}

#[test]
fn a_hatched_view_is_a_section_and_half_of_one_a_half_section() {
    let (top, volume) = ([circle(30.0, 44.0, 3.0), circle(30.0, 44.0, 6.0)], BLOCK - (63.0 + 108.0) * PI);
    assert_gives(&block(&[&top[..], &counterbore(1.0), &counterbore(-1.0)].concat()), volume, "a section at y = 14");
    let axis = [path("6 CENTER", &[30.0, -3.0, 30.0, 13.0])];
    assert_gives(&block(&[&top[..], &counterbore(1.0), &axis].concat()), volume, "a half section at y = 14");
}

#[test]
fn a_section_may_step_from_hole_to_hole() {
    let plane = path("6 CENTER", &[-5.0, 40.0, 30.0, 40.0, 30.0, 60.0, 65.0, 60.0]);
    let lines = uprights("", &[10.0, 20.0], [0.0, 10.0]) + &path("", &[40.0, 10.0, 40.0, 4.0, 46.0, 4.0, 46.0, 10.0]);
    let hatching = [[0.0, 0.0, 10.0, 10.0], [20.0, 0.0, 40.0, 10.0], [40.0, 0.0, 46.0, 4.0], [46.0, 0.0, 60.0, 10.0]];
    let views = block(&[circle(15.0, 40.0, 5.0), circle(43.0, 60.0, 3.0), plane, lines, hatching.map(hatch).concat()]);
    assert_gives(&views, BLOCK - (250.0 + 54.0) * PI, "an offset section at y = 10 and 30");
}

#[test]
fn a_section_may_be_broken_out_round_one_hole() {
    let hole = path("", &[8.0, 10.0, 8.0, 6.0, 12.0, 6.0, 12.0, 10.0]);
    let hatching = [[6.0, 4.0, 8.0, 10.0], [8.0, 4.0, 12.0, 6.0], [12.0, 4.0, 14.0, 10.0]].map(hatch).concat();
    assert_gives(
        &block(&[circle(10.0, 60.0, 2.0), hole, hatching]),
        BLOCK - 16.0 * PI,
        "a broken-out section at y = 30",
    );
}

#[test]
fn a_rib_that_is_left_unhatched_is_material() {
    let front = path("", &[0.0, 0.0, 60.0, 0.0, 60.0, 10.0, 10.0, 10.0, 10.0, 40.0, 0.0, 40.0, 0.0, 0.0])
        + &path("", &[10.0, 40.0, 60.0, 10.0]);
    let top = rectangle([0.0, 60.0, 60.0, 100.0])
        + &uprights("", &[10.0], [60.0, 100.0])
        + &rectangle([10.0, 77.0, 60.0, 83.0]);
    let views = [front, top, hatch([0.0, 0.0, 60.0, 10.0]), hatch([0.0, 10.0, 10.0, 40.0])];
    assert_gives(&views, BLOCK + 10.0 * 30.0 * 40.0 + 750.0 * 6.0, "is a rib");
}

#[test]
fn our_sheets_with_a_section_and_no_hidden_lines_come_back() {
    for_each_seed(4, |rng| {
        let (progress, row, height) = (Progress::new(), f64::from(rng.u8(12..28)), f64::from(rng.u8(14..24)));
        let mut part = Solid::cuboid(DVec3::new(70.0, 40.0, height)).unwrap();
        for place in [14.0, 35.0, 56.0] {
            let (radius, floor) = (f64::from(rng.u8(2..5)), f64::from(rng.i8(-4..8) * 2 - 1).min(height - 7.0));
            let bores = [(radius, floor), (radius + 3.0, height - f64::from(rng.u8(2..6)))];
            for (radius, floor) in bores.into_iter().take(rng.usize(1..=2)) {
                let drill = Solid::cylinder(radius, 40.0).unwrap();
                let shift = DVec3::new(place, row, floor) - drill.bounds().centre().with_z(drill.bounds().min.z);
                let drill = drill.transformed(DAffine3::from_translation(shift)).unwrap();
                part = part.combined(&drill, Operation::Subtract, &progress).unwrap().unwrap();
            }
        }
        let mut section = draw_section(&part, Plane::new(DVec3::Y * row, DVec3::NEG_Y).unwrap(), &progress).unwrap();
        section.name = ViewName::Custom;
        let mut views = ViewName::THREE.map(|name| view_of(&part, name)).into_iter().chain([section]).collect_vec();
        views.iter_mut().for_each(View::remove_hidden);
        let format = if rng.bool() { Format::Dxf } else { Format::Svg };
        let (assumptions, found) = solved(&read(saved_with(Drawing::new(views), format, &WriteOptions::default())));
        assert!(found.count > 0, "{assumptions:?}: {:?}", found.diagnosis);
        assert_close(found.solutions[0].volume().unwrap(), part.volume().unwrap(), 1e-5);
    });
}

fn threads_of(solid: &Solid) -> Vec<String> {
    solid.exact().surfaces.iter().filter_map(|curved| Some(curved.thread.as_ref()?.to_string())).collect()
}

fn tapped() -> Vec<String> {
    let thin = "0 ARC 10 20 20 45 40 4 50 100 51 10 ".to_owned();
    block(&[circle(20.0, 45.0, 3.4), thin, uprights("6 HIDDEN", &[16.0, 16.6, 23.4, 24.0], [0.0, 10.0])])
}

#[test]
fn a_tapped_hole_is_a_plain_one_that_keeps_the_name_of_its_thread() {
    let found = assert_gives(&tapped(), BLOCK - 115.6 * PI, "an M8 thread is made as a plain hole");
    assert_eq!((found.solutions[0].pieces(), threads_of(&found.solutions[0])), (1, vec!["M8".to_owned()]));
    for format in [Format::Step, Format::Ron] {
        let saved = saved_with(found.solutions[0].clone(), format, &WriteOptions::default());
        let object = crate::formats::Document::from(load(saved).unwrap().content).objects.remove(0);
        assert_eq!(threads_of(&object.solid), ["M8"], "{format}");
    }
}

#[test]
fn a_convention_that_is_switched_off_is_not_used() {
    let mut sheet = Sheet::clone(&read(sheet(&tapped())).sheet.unwrap());
    let arcs = |sheet: &Sheet| sheet.drawings(&Progress::new()).unwrap()[0].drawing.views[0].arcs.len();
    assert_eq!(arcs(&sheet), 1);
    sheet.choices.insert(Convention::Threads, false);
    assert_eq!(arcs(&sheet), 2);
}

/// One view of a pin: a head of Ø20 by 5, and a shank of Ø10 by 35.
fn pin(more: &str) -> [String; 4] {
    let shank = path("", &[5.0, 5.0, 40.0, 5.0, 40.0, -5.0, 5.0, -5.0]);
    [rectangle([0.0, -10.0, 5.0, 10.0]), shank, path("6 CENTER", &[-3.0, 0.0, 43.0, 0.0]), note("%%c20") + more]
}

#[test]
fn one_view_with_a_centre_line_and_a_diameter_is_turned() {
    assert_gives(&pin(""), (500.0 + 875.0) * PI, "turned");
    let without_diameter = &pin("")[..3];
    assert!(refusal(sheet(without_diameter)).contains("no views"));
}

#[test]
fn a_diameter_makes_round_what_the_end_view_hides() {
    let views = [&pin("")[..], &[circle(-30.0, 0.0, 10.0), note("%%c10")]].concat();
    assert_gives(&views, (500.0 + 875.0) * PI, "round where it is Ø10");
}

#[test]
fn thin_lines_and_a_note_make_a_thread_on_a_shaft() {
    let thin = [-4.2, 4.2].map(|y| path("370 13", &[20.0, y, 40.0, y])).concat() + &path("", &[20.0, -5.0, 20.0, 5.0]);
    let found =
        assert_gives(&pin(&(thin + &note("M10"))), (500.0 + 875.0) * PI, "an M10 thread is made as a plain shaft");
    assert_eq!(threads_of(&found.solutions[0]), ["M10"]);
}

#[test]
fn one_view_with_a_thickness_is_a_plate() {
    let plate = [rectangle([0.0, 0.0, 60.0, 40.0]), circle(20.0, 15.0, 5.0), rectangle([40.0, 10.0, 50.0, 30.0])];
    let area = 2200.0 - 25.0 * PI;
    assert!(assert_gives(&[&plate[..], &[note("2_mm_THK")]].concat(), 2.0 * area, "a plate 2 thick").complete);
    assert!(refusal(sheet(&plate)).contains("--thickness"));
    let options = ReadOptions { thickness: Some(3.0), ..ReadOptions::default() };
    let found = solved(&read_bytes(sheet(&plate).as_bytes(), &options, &Progress::new()).unwrap()).1;
    assert_close(found.solutions[0].volume().unwrap(), 3.0 * area, 1e-9);
}

#[test]
fn a_broken_view_is_lengthened_to_its_dimension() {
    let zigzag = |x: f64| path("", &[x, -2.0, x, 3.0, x - 1.0, 4.0, x + 1.0, 6.0, x, 7.0, x, 12.0]);
    let ends = [(0.0, 28.0), (60.0, 32.0)].map(|(end, gap)| path("", &[gap, 0.0, end, 0.0, end, 10.0, gap, 10.0]));
    let dimension = |number| format!("0 DIMENSION 70 0 1 {number} 13 0 23 0 14 60 24 0 ");
    let views = [ends.concat(), circle(80.0, 5.0, 5.0), zigzag(28.0), zigzag(32.0), dimension(200)];
    assert_gives(&views, 5000.0 * PI, "lengthened to its dimension, 200");
}

#[test]
fn every_square_view_is_evidence() {
    let more = [placed(ViewName::Left, (60.0, 100.0), 0), placed(ViewName::Bottom, (100.0, 60.0), 0)];
    let back = placed(ViewName::Back, (190.0, 100.0), 0);
    let loaded = read(plain(&[third_angle(), more.concat(), back].concat(), ""));
    let options = Options::default();
    let (reading, found) = Reading::reconstruct_first(&loaded.readings, &options, &Progress::new()).unwrap();
    assert_eq!((reading.drawing.views.iter().map(|view| view.name).unique().count(), found.count), (6, 1));
    assert_close(found.solutions[0].volume().unwrap(), part().volume().unwrap(), 1e-9);
}

#[test]
fn a_document_keeps_the_conventions_of_its_drawing() {
    let top = [circle(30.0, 44.0, 3.0), circle(30.0, 44.0, 6.0)];
    let views = block(&[&top[..], &counterbore(1.0), &counterbore(-1.0)].concat());
    for entities in [views, tapped()] {
        let drawing = read(sheet(&entities)).readings.remove(0).drawing;
        let saved = saved_with(Content::from(drawing.clone()), Format::Ron, &WriteOptions::default());
        let again = load(saved).unwrap().content.drawing().unwrap().clone();
        assert_eq!(again.assumptions, drawing.assumptions);
        assert!(
            again.views.iter().map(|view| &view.conventions).eq(drawing.views.iter().map(|view| &view.conventions))
        );
    }
}
