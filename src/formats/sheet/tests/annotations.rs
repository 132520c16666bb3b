//! What is on a sheet beside the edges, and what it says of the scale.

use super::*;

fn lines(groups: &str, ends: impl IntoIterator<Item = [(f64, f64); 2]>) -> String {
    ends.into_iter().map(|[a, b]| format!("0 LINE {groups} 10 {} 20 {} 11 {} 21 {} ", a.0, a.1, b.0, b.1)).collect()
}

/// A level dimension under the views, as bare lines with open arrowheads.
fn exploded_dimension(left: f64, right: f64, number: &str) -> String {
    let at_end = |(x, way): (f64, f64)| {
        [[(x, 99.0), (x, 88.0)], [(x, 90.0), (x + way * 3.0, 90.5)], [(x, 90.0), (x + way * 3.0, 89.5)]]
    };
    let strokes = [(left, 1.0), (right, -1.0)].into_iter().flat_map(at_end).chain([[(left, 90.0), (right, 90.0)]]);
    lines("", strokes) + &format!("0 TEXT 10 {} 20 91 40 3 1 {number} ", (left + right) / 2.0 - 2.0)
}

fn shows_part_times(loaded: &Loaded, factor: f64) -> bool {
    let solid = part().transformed(DAffine3::from_scale(DVec3::splat(factor))).unwrap();
    shows(loaded.content.drawing().unwrap(), &solid, 1e-6)
}

fn dimensioned(width: &str, depth: &str, more: &str) -> String {
    plain(&third_angle(), &(exploded_dimension(100.0, 130.0, width) + &exploded_dimension(150.0, 170.0, depth) + more))
}

#[test]
fn exploded_dimensions_are_skipped_and_give_the_scale() {
    assert_shows_part(&read(dimensioned("30", "20", "")));
    let halved = read(dimensioned("60", "40", ""));
    assert!(shows_part_times(&halved, 2.0));
    assert_eq!(halved.warnings[0], "the scale is 1:2, by 2 dimensions");
}

#[test]
fn dimensions_overrule_a_stated_scale_and_the_user_overrules_both() {
    let text = dimensioned("60", "40", "0 TEXT 10 200 20 60 40 3 1 SCALE:1:5");
    let loaded = read(&text);
    assert!(shows_part_times(&loaded, 2.0) && loaded.warnings[0].starts_with("the sheet says 1:5, but"));
    let options = ReadOptions { drawing_scale: Some(0.1), ..ReadOptions::default() };
    assert!(shows_part_times(&read_bytes(text.as_bytes(), &options, &Progress::new()).unwrap(), 10.0));
}

#[test]
fn an_arc_with_its_own_angle_beside_it_is_a_dimension() {
    let arms = lines("", [[(100.0, 100.0), (68.0, 100.0)], [(100.0, 100.0), (100.0, 68.0)]]);
    let angle = "0 ARC 10 100 20 100 40 30 50 180 51 270 0 TEXT 10 74 20 75 40 3 1 90%%d";
    let loaded = read(plain(&third_angle(), &(arms + angle)));
    assert_shows_part(&loaded);
    assert_eq!(loaded.warnings, ["skipped 3 dimension marks, 1 text"]);
}

#[test]
fn a_cross_on_the_centre_of_a_circle_is_no_edge() {
    let cross = lines("", [[(103.0, 165.0), (107.0, 165.0)], [(105.0, 163.0), (105.0, 167.0)]]);
    let top = |more: &str| {
        let loaded = read(plain(&third_angle(), &format!("0 CIRCLE 10 105 20 165 40 3 {more}")));
        loaded.content.drawing().unwrap().view(ViewName::Top).unwrap().clone()
    };
    assert_eq!(top(&cross), top(""));
}

#[test]
fn a_circle_of_many_chords_is_a_circle() {
    let corner =
        |step: i32| (DVec2::new(105.0, 165.0) + 3.0 * DVec2::from_angle(f64::from(step).to_radians() * 5.0)).into();
    let loaded = read(plain(&third_angle(), &lines("", (0..72).map(|step| [corner(step), corner((step + 1) % 72)]))));
    let top = loaded.content.drawing().unwrap().view(ViewName::Top).unwrap();
    assert!(matches!(&top.arcs[..], [circle] if (circle.radius - 3.0).abs() < 1e-6), "{top:?}");
}

#[test]
fn hatching_and_symbols_change_nothing_however_many() {
    let stroke = |step: i32| f64::from(step) * 0.01;
    let hatching = lines("", (0..10_000).map(|step| [(200.0 + stroke(step), 0.0), (220.0 + stroke(step), 20.0)]));
    let symbols = (0..1000).flat_map(|step| {
        let (x, y) = (200.0 + f64::from(step % 40) * 4.0, 100.0 + f64::from(step / 40) * 4.0);
        [[(x, y), (x + 2.0, y)], [(x + 2.0, y), (x + 1.0, y + 2.0)], [(x + 1.0, y + 2.0), (x, y)]]
    });
    assert_shows_part(&read(plain(&third_angle(), &hatching)));
    assert_shows_part(&read(plain(&third_angle(), &lines("", symbols))));
}

#[test]
fn thin_lines_that_leave_the_views_are_no_edges_on_a_sheet_with_two_weights() {
    let bold = entities(&third_angle(), "6 HIDDEN").replace("0 LINE", "0 LINE 370 50");
    let projectors = lines("370 18", [105.0, 115.0, 125.0].map(|x| [(x, 90.0), (x, 190.0)]));
    assert_shows_part(&read(file(&[("ENTITIES", &(bold + &projectors))])));
}

#[test]
fn the_name_of_a_layer_is_only_a_hint() {
    for layer in ["Guide_rail", "Frame_1"] {
        let named = entities(&third_angle(), "6 HIDDEN").replace("0 LINE", &format!("0 LINE 8 {layer}"));
        assert_shows_part(&read(file(&[("ENTITIES", &named)])));
    }
}

#[test]
fn a_copy_of_a_view_and_a_smaller_part_are_set_aside() {
    let small = lines(
        "",
        [(220.0, 100.0), (220.0, 115.0)].into_iter().flat_map(|(x, y)| {
            [(x, y), (x + 8.0, y), (x + 8.0, y + 5.0), (x, y + 5.0)]
                .into_iter()
                .circular_tuple_windows()
                .map(|(a, b)| [a, b])
        }),
    );
    assert_shows_part(&read(plain(&[third_angle(), placed(ViewName::Front, (300.0, 20.0), 0)].concat(), &small)));
}
