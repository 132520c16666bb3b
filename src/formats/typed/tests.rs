use itertools::Itertools;

use crate::drawing::{Drawing, Frame, LineKind, ViewName, draw};
use crate::formats::tests::{assert_refused, drawing_in, load, saved, saved_text, solid_in, three_views};
use crate::formats::{Axes, Format, ReadOptions, read_bytes};
use crate::geometry::{DVec2, DVec3, Precision, Progress};
use crate::solid::{Solid, SolidKind};
use crate::testing::{for_each_seed, machined_part, round_part};

const WIREFRAME: &str = "4\n0 0 0\n6 0 0\n0 6 0\n0 0 6\n6\n0 1\n1 2\n2 0\n0 3\n1 3\n2 3\n";
const FACES: &str = "4\n3 0 1 2\n3 0 1 3\n3 1 2 3\n3 2 0 3\n";
const VIEW: &str = "3\n0 0\n6 0\n0 6\n3\n0 1 solid\n1 2 solid\n2 0 dashed\n";

fn strokes(drawing: &Drawing) -> Vec<(ViewName, DVec2, DVec2, LineKind)> {
    drawing
        .views
        .iter()
        .flat_map(|view| view.lines.iter().map(|line| (view.name, line.start, line.end, line.kind)))
        .collect()
}

#[test]
fn a_solid_without_faces_is_a_wireframe() {
    assert_eq!(solid_in(format!("{WIREFRAME}{FACES}")).volume(), Some(36.0));
    assert_eq!(
        (load(WIREFRAME).unwrap().format, solid_in(WIREFRAME).kind()),
        (Format::Wireframe, SolidKind::Wireframe)
    );
    assert_eq!(solid_in(saved(solid_in(WIREFRAME), Format::Wireframe)), solid_in(WIREFRAME));
}

#[test]
fn a_wrong_count_is_overruled_by_the_rows_with_a_warning() {
    for text in [
        format!("5{}{FACES}", &WIREFRAME[1..]),
        format!("{WIREFRAME}3{}", &FACES[1..]),
        format!("{WIREFRAME}9{}Checked by me", &FACES[1..]),
    ] {
        assert_eq!(solid_in(&text).volume(), Some(36.0));
        assert!(matches!(&load(&text).unwrap().warnings[..], [only] if only.contains("but 4 follow")));
    }
}

#[test]
fn a_slip_in_a_row_is_an_error_and_not_the_end_of_the_data() {
    assert_refused(format!("top\n{}", VIEW.replace("dashed", "dahsed")), Some(9), "\"dahsed\"");
    assert_refused(format!("top\n{}", VIEW.replace("1 2", "1 3")), Some(8), "no vertex 3");
    assert_refused(format!("top\n{VIEW}Frnot_View\n{VIEW}"), Some(10), "Frnot");
    assert_refused(format!("Tpo_View\n{VIEW}"), Some(2), "all before line 2 was taken as a title");
    assert_refused(format!("top\n{VIEW}top\n{VIEW}"), Some(10), "twice");
    assert_refused(format!("{WIREFRAME}{}", FACES.replace("3 2 0 3", "3 2 0 3 1")), Some(17), "a face");
}

#[test]
fn views_are_named_in_any_of_their_spellings() {
    let drawing = drawing_in(format!("Top View\n{VIEW}FRONT.VIEW\n{VIEW}side\n{VIEW}"));
    assert_eq!(drawing.views.iter().map(|view| view.name).collect_vec(), ViewName::THREE);
    assert_eq!(drawing.views[2].lines[2].kind, LineKind::Hidden);
}

#[test]
fn views_read_back_line_for_line_with_their_precision() {
    for_each_seed(5, |rng| {
        let drawing = Drawing { precision: Precision::Within(2.5e-3), ..three_views(&machined_part(rng)) };
        let again = drawing_in(saved(drawing.clone(), Format::Views));
        assert_eq!((strokes(&again), again.precision), (strokes(&drawing), drawing.precision));
        assert_eq!(strokes(&drawing_in(saved(drawing.clone(), Format::EdgeList))).len(), strokes(&drawing).len());
    });
}

#[test]
fn arcs_and_custom_directions_come_back_from_comments() {
    let part = round_part(&mut fastrand::Rng::with_seed(1), 3).solid;
    let frames = [Frame::toward(DVec3::Z).unwrap(), Frame::toward(DVec3::new(0.0, 3.0, 4.0)).unwrap()];
    let drawing = draw(&part, &frames, &Progress::new()).unwrap();
    let again = drawing_in(saved(drawing.clone(), Format::Views));
    assert!(!drawing.views[0].arcs.is_empty());
    assert_eq!((again.views[0].arcs.len(), strokes(&again)), (drawing.views[0].arcs.len(), strokes(&drawing)));
    assert!(again.views[1].frame.toward.abs_diff_eq(frames[1].toward, 1e-12));
}

#[test]
fn a_surface_lists_its_edges_in_any_order_and_direction() {
    let text = "3\n4\nO 0 0 0\nA 6 0 0\nB 0 6 0\nC 0 0 6\n6\noa O A\nob O B\noc O C\nab A B\nbc B C\nac A C\n\
        4\ns1 3 oa ob ab\ns2 3 ac oc oa\ns3 3 ob bc oc\ns4 3 AB bc ac\n";
    assert_eq!(solid_in(text).volume(), Some(36.0));
    assert_refused(text.replace("ob bc oc", "ob bc oa"), Some(17), "\"s3\" do not close");
    assert_refused(text.replace("bc B C", "bc B D"), Some(12), "label \"D\"");
}

#[test]
fn labelled_views_that_disagree_name_the_label_and_both_values() {
    let text = "2\n0\n2\nA 0 0\nB 5 1\n1\ne A B 0\n1\n2\nB 6 2\nA 0 0\n1\ne A B 1\n";
    assert_refused(text, Some(10), "\"B\" has x = 6 in the front view, but 5 in the top view");
    assert_eq!(drawing_in(text.replace("B 6", "b 5")).views[1].labelled_edges, [([1, 0], LineKind::Hidden)]);
}

#[test]
fn labelled_and_matched_views_are_written_again_as_they_were_read() {
    for format in [Format::LabelledViews, Format::MatchedViews] {
        let text = saved_text(machined_part(&mut fastrand::Rng::with_seed(2)), format);
        assert_eq!(saved_text(drawing_in(&text), format), text);
        assert_eq!(drawing_in(&text).has_line_types, format == Format::LabelledViews);
    }
}

#[test]
fn each_habit_of_axes_gives_views_of_the_same_model() {
    let size = DVec3::new(2.0, 3.0, 5.0);
    let rectangle = |name, [u, v]: [f64; 2]| {
        format!("{name}\n4\n0 0\n{u} 0\n{u} {v}\n0 {v}\n4\n0 1 solid\n1 2 solid\n2 3 solid\n3 0 solid\n")
    };
    let DVec3 { x, y, z } = size;
    let habits = [
        (Axes::ZUp, [[x, y], [x, z], [y, z]], Some("")),
        (Axes::YUp, [[x, z], [x, y], [y, z]], Some("y-up axes")),
        // The outlines of this habit line up in the default one as well.
        (Axes::YUpUpright, [[x, z], [x, y], [z, y]], None),
        (Axes::Folded, [[x, y], [-z, y], [x, -z]], Some("folded axes")),
    ];
    let block = Solid::cuboid(size).unwrap();
    for (axes, corners, found) in habits {
        let text: String =
            ["top", "front", "side"].into_iter().zip(corners).map(|(name, corner)| rectangle(name, corner)).collect();
        assert_eq!(load(&text).unwrap().readings[0].name, found.unwrap_or(""));
        let options = ReadOptions { axes: Some(axes), ..ReadOptions::default() };
        for view in &read_bytes(text.as_bytes(), &options, &Progress::new()).unwrap().readings[0].drawing.views {
            assert_eq!(view.lines[1].end, view.frame.image(block.bounds().size()), "{axes}");
        }
    }
}

#[test]
fn an_extra_edge_of_a_closed_solid_is_left_out_with_a_warning() {
    let text = format!("{WIREFRAME}{FACES}").replacen("4\n", "5\n", 1).replace("6\n6\n", "6\n3 3 0\n7\n0 4\n");
    assert_eq!(solid_in(&text), solid_in(format!("{WIREFRAME}{FACES}")));
    assert!(load(&text).unwrap().warnings[0].contains("bound no face"));
}

#[test]
fn notes_below_the_views_may_name_them() {
    let text = format!("top\n{VIEW}front\n{VIEW}\nThe format:\nTop_View\nnumber of points\n");
    assert_eq!(drawing_in(text).views.len(), 2);
}

#[test]
fn a_count_may_say_what_it_counts() {
    let text = format!("4 Vertices{}4 faces{}", &WIREFRAME[1..], &FACES[1..]);
    assert_eq!(solid_in(text), solid_in(format!("{WIREFRAME}{FACES}")));
}
