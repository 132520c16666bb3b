use std::f64::consts::TAU;

use super::*;
use crate::geometry::Partition;
use crate::testing::workpieces::{block, drill, less, turned};
use crate::testing::{built, for_each_seed, for_each_specimen, grid_polygons, machined_part, random_turn, round_part};

fn dimensioned(solid: &Solid) -> Dimensioning {
    Dimensioning::of(solid, SheetUnits::Millimetres, &[], false, &Progress::new()).unwrap().unwrap()
}

fn open(dimensioning: &Dimensioning) -> Vec<String> {
    dimensioning.open(&dimensioning.dimensions, DAffine3::IDENTITY).into_iter().map(|open| open.sentence).collect()
}

#[track_caller]
fn assert_says(solid: &Solid, words: &[&str]) {
    let dimensioning = dimensioned(solid);
    let labels = dimensioning.dimensions.iter().map(|dimension| dimension.label.to_string());
    assert_eq!(labels.sorted().collect_vec(), words.iter().copied().sorted().collect_vec());
    assert_eq!(open(&dimensioning), [""; 0]);
}

#[test]
fn the_dimensions_fix_a_part_and_none_can_be_dropped() {
    for_each_seed(40, |rng| {
        let solid = if rng.bool() { machined_part(rng) } else { round_part(rng, 8).solid };
        let dimensioning = dimensioned(&solid);
        assert_eq!(open(&dimensioning), [""; 0]);
        for (number, dropped) in dimensioning.dimensions.iter().enumerate() {
            let others = dimensioning.dimensions.iter().enumerate().filter(|it| it.0 != number).map(|it| it.1);
            let is_auxiliary = dropped.label.before.starts_with('(');
            assert_eq!(dimensioning.open(others, DAffine3::IDENTITY).is_empty(), is_auxiliary, "{}", dropped.label);
        }
    });
}

/// This does without the proof: the places of the corners along an axis must be joined by the printed numbers as a
/// tree.
#[test]
fn the_distances_of_a_square_part_reach_each_face_in_just_one_way() {
    for_each_seed(30, |rng| {
        let places = [(); 3].map(|()| (0..5).map(|step| f64::from(20 * step + rng.u8(..16))).collect_vec());
        let cells =
            itertools::iproduct!(0..4, 0..4, 0..4).map(<[i32; 3]>::from).filter(|_| rng.u8(..8) > 0).collect_vec();
        let solid =
            built(grid_polygons(&cells, |corner| DVec3::from([0, 1, 2].map(|it| places[it][corner[it] as usize]))));
        let dimensions = dimensioned(&solid).dimensions;
        for (axis, places) in places.iter().enumerate() {
            let (mut chains, mut count) = (Partition::new(places.len()), 0);
            for dimension in dimensions.iter().filter(|it| it.name()[0][axis] != it.name()[1][axis]) {
                let [from, to] =
                    dimension.name().map(|end| places.iter().position(|it| (it - end[axis]).abs() < 1e-9).unwrap());
                assert_eq!(dimension.label.to_string(), (places[to] - places[from]).abs().to_string());
                assert!(chains.join(from, to), "{} closes a chain", dimension.label);
                count += 1;
            }
            assert_eq!(count + 1, solid.points().iter().map(|corner| corner[axis].to_bits()).unique().count());
        }
    });
}

#[test]
fn a_part_at_any_slant_is_fixed_by_its_corners() {
    for_each_seed(8, |rng| {
        assert_eq!(open(&dimensioned(&machined_part(rng).transformed(random_turn(rng)).unwrap())), [""; 0])
    });
}

#[test]
fn only_free_forms_are_left_open() {
    for_each_specimen(|specimen| {
        let open = open(&dimensioned(&specimen.solid));
        let is_free = !["plane", "cylinder", "cone", "sphere", "torus"].contains(&specimen.kind);
        assert_eq!(open.first().map(|first| first.contains("free-form")), is_free.then_some(true), "{open:?}");
    });
}

#[test]
fn a_hole_has_one_note_for_all_its_faces() {
    let counterbored =
        |x| turned([x, 10.0], &[[0.0, -1.0], [3.3, -1.0], [3.3, 8.0], [5.5, 8.0], [5.5, 13.0], [0.0, 13.0]]);
    let countersunk = turned([50.0, 10.0], &[[0.0, -1.0], [2.5, -1.0], [2.5, 10.0], [5.5, 13.0], [0.0, 13.0]]);
    let blind = turned([70.0, 10.0], &[[0.0, 2.0], [2.0, 4.0], [2.0, 13.0], [0.0, 13.0]]);
    let plate = less(block([0.0; 3], [85.0, 20.0, 12.0]), [counterbored(10.0), counterbored(28.0), countersunk, blind]);
    let notes = ["2× Ø6.6 THRU, CBORE Ø11, 4 DEEP", "Ø5 THRU, CSK Ø9 × 90°", "Ø4, 8 DEEP, POINT 90°"];
    assert_says(&plate, &[&notes[..], &["85", "20", "12", "10", "18", "50", "70"]].concat());
}

#[test]
fn a_thread_is_noted_only_when_it_is_named() {
    let plate = less(block([0.0; 3], [20.0; 3]), [drill([10.0; 2], 5.0)]);
    let first = |name| {
        let threads = [MetricThread::named(name).unwrap()];
        let found = Dimensioning::of(&plate, SheetUnits::Millimetres, &threads, false, &Progress::new());
        found.unwrap().unwrap().dimensions[0].label.to_string()
    };
    assert_eq!([first("M6"), first("m5")], ["M6 THRU", "Ø5 THRU"]);
}

#[test]
fn the_threads_that_a_solid_knows_of_are_noted_inside_and_outside() {
    let mut stud =
        less(turned([0.0; 2], &[[0.0, 0.0], [10.0, 0.0], [10.0, 30.0], [0.0, 30.0]]), [drill([0.0; 2], 5.0)]);
    stud.set_threads(|cylinder| Some(if cylinder.radius < 5.0 { "M6" } else { "M20×1.5" }.into()));
    assert_says(&stud, &["M6 THRU", "M20×1.5", "30"]);
}

#[test]
fn a_row_of_holes_is_given_by_its_pitch() {
    let strip = less(block([0.0; 3], [100.0, 20.0, 5.0]), [8.0, 23.0, 38.0, 53.0].map(|x| drill([x, 7.0], 4.0)));
    assert_says(&strip, &["4× Ø4 THRU", "100", "20", "5", "8", "3× 15", "7"]);
}

#[test]
fn a_ring_of_holes_is_given_by_its_circle_and_its_first_angle() {
    let holes = (0..5).map(|step| glam::DVec2::from_angle(f64::from(step) * TAU / 5.0 + 10_f64.to_radians()) * 30.0);
    let disc = turned([0.0; 2], &[[0.0, 0.0], [40.0, 0.0], [40.0, 6.0], [0.0, 6.0]]);
    let flange = less(disc, holes.map(|centre| drill(centre.into(), 7.0)));
    assert_says(&flange, &["5× Ø7 THRU", "Ø60 PCD, 5× EQUALLY SPACED", "10°", "Ø80", "6"]);
}

#[test]
fn a_shaft_has_diameters_lengths_chamfers_and_a_taper() {
    let taper = 20.0 * 10_f64.to_radians().tan();
    let outline = [
        [0.0, 0.0],
        [8.0, 0.0],
        [10.0, 2.0],
        [10.0, 25.0],
        [15.0, 25.0],
        [15.0, 60.0],
        [15.0 - taper, 80.0],
        [0.0, 80.0],
    ];
    assert_says(&turned([0.0; 2], &outline), &["2 × 45°", "Ø20", "Ø30", "80", "25", "20", "10°"]);
}

#[test]
fn engraved_lettering_gets_a_note() {
    let stroke = |[x, y]: [f64; 2], [width, height]: [f64; 2]| block([x, y, 4.5], [x + width, y + height, 6.0]);
    let arms = |x: f64, heights: &[f64]| heights.iter().map(|&y| stroke([x, y], [4.0, 1.0])).collect_vec();
    let stems = [10.0, 16.0, 22.0].map(|x| stroke([x, 10.0], [1.0, 7.0]));
    let letters = [arms(10.0, &[13.0, 16.0]), arms(16.0, &[10.0, 13.0, 16.0]), arms(22.0, &[10.0]), stems.to_vec()];
    let plate = less(block([0.0; 3], [60.0, 30.0, 5.0]), letters.concat());
    assert_says(&plate, &["60", "30", "5", "LETTERING AS MODELLED, 0.5 DEEP"]);
}
