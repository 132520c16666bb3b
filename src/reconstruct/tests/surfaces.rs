//! Each kind of surface comes back from its views, as that surface.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use glam::{DAffine3, DVec2, DVec3};

use super::{is_among, options, solve, three_views, views_of};
use crate::drawing::LineKind::{Hidden, Visible};
use crate::drawing::{Arc, Drawing, Line, PageCurve, View, ViewName};
use crate::geometry::{Axes, Curve, Plane, Profile, Progress, Surface};
use crate::reconstruct::{Note, Options, Order};
use crate::solid::{Corner, Operation, Solid};
use crate::testing::{assert_close, assert_sound};

fn outline(corners: &[[f64; 3]]) -> Vec<Corner> {
    corners.iter().map(|&[x, y, sweep]| Corner { point: [x, y].into(), sweep }).collect()
}

fn turned(corners: &[[f64; 3]], origin: [f64; 3], axis: DVec3) -> Solid {
    Solid::revolved(&outline(corners), Axes::new(origin.into(), axis)).unwrap()
}

fn rod(radius: f64, origin: [f64; 3], axis: DVec3) -> Solid {
    turned(&[[0.0, -30.0, 0.0], [radius, -30.0, 0.0], [radius, 30.0, 0.0], [0.0, 30.0, 0.0]], origin, axis)
}

fn without(solid: Solid, tool: &Solid) -> Solid {
    solid.combined(tool, Operation::Subtract, &Progress::new()).unwrap().unwrap()
}

fn plate() -> Solid {
    Solid::cuboid(DVec3::new(60.0, 40.0, 10.0)).unwrap()
}

#[track_caller]
fn assert_comes_first(solid: &Solid, drawing: &Drawing) {
    let mut found = solve(drawing, &Options { order: Order::Likeliest, ..options(false, false) });
    found.solutions.truncate(1);
    assert!(is_among(solid, &found), "{} solutions, {:?}", found.count, found.diagnosis);
    assert_sound(&found.solutions[0]);
}

#[test]
fn a_shaft_with_a_chamfer_a_fillet_and_a_ball_comes_back_from_two_views() {
    let profile = [
        [0.0, 0.0, 0.0],
        [9.0, 0.0, 0.0],
        [10.0, 1.0, 0.0],
        [10.0, 8.0, 0.0],
        [7.0, 8.0, -FRAC_PI_2],
        [4.0, 11.0, 0.0],
        [4.0, 30.0, FRAC_PI_2],
        [0.0, 34.0, 0.0],
    ];
    let shaft = turned(&profile, [0.0; 3], DVec3::Z);
    assert_comes_first(&shaft, &views_of(&shaft, &[ViewName::Top, ViewName::Front]));
}

#[test]
fn countersinks_that_hide_each_other_are_all_made() {
    let sink = [[0.0, -1.0, 0.0], [3.0, -1.0, 0.0], [3.0, 7.0, 0.0], [7.0, 11.0, 0.0], [0.0, 11.0, 0.0]];
    let places = [[12.0, 10.0, 0.0], [48.0, 10.0, 0.0], [12.0, 30.0, 0.0], [48.0, 30.0, 0.0]];
    let part = places.into_iter().fold(plate(), |part, place| without(part, &turned(&sink, place, DVec3::Z)));
    assert_comes_first(&part, &three_views(&part));
}

#[test]
fn cylinders_may_cut_each_other_and_their_curves_may_be_chords() {
    let pin = without(rod(10.0, [0.0; 3], DVec3::Z), &rod(4.0, [0.0, 0.0, 5.0], DVec3::X));
    let mut drawing = three_views(&pin);
    assert_comes_first(&pin, &drawing);
    let lines = drawing.views.iter_mut().flat_map(|view| &mut view.lines);
    lines.for_each(|line| *line = Line::new(line.start, line.end, line.kind));
    assert_comes_first(&pin, &drawing);
}

#[test]
fn a_hole_may_be_tilted_and_a_plane_oblique() {
    let drilled = without(plate(), &rod(4.0, [30.0, 14.0, 5.0], DVec3::new(0.6, 0.0, 0.8)));
    let corner = Plane::new(DVec3::new(60.0, 40.0, 3.0), DVec3::new(1.0, 2.0, 3.0)).unwrap();
    let part = drilled.slice(corner, &Progress::new()).unwrap().below.unwrap();
    assert_comes_first(&part, &three_views(&part));
}

#[test]
fn chamfers_may_run_along_sides_that_are_not_square() {
    let run = |radius: f64| {
        let slot = outline(&[
            [0.0, -radius, 0.0],
            [30.0, -radius, 4.0 * FRAC_PI_4],
            [30.0, radius, 0.0],
            [0.0, radius, 4.0 * FRAC_PI_4],
        ]);
        Solid::extruded(&slot, [0.0, 10.0], DAffine3::from_rotation_z(0.5)).unwrap()
    };
    let wedge = |sense: f64| {
        Plane::new(DVec3::Z * 8.0 + DVec3::Y.rotate_z(0.5) * 8.0 * sense, DVec3::Z + DVec3::Y.rotate_z(0.5) * sense)
            .unwrap()
    };
    let drawn = [1.0, -1.0]
        .into_iter()
        .fold(run(8.0), |part, sense| part.slice(wedge(sense), &Progress::new()).unwrap().below.unwrap());
    assert_comes_first(&drawn, &three_views(&drawn));
}

/// A plate with five sides, of which one is slanted.
fn slanted_plate() -> Solid {
    let corners = [[0.0, 0.0, 0.0], [60.0, 0.0, 0.0], [60.0, 16.0, 0.0], [28.0, 40.0, 0.0], [0.0, 40.0, 0.0]];
    Solid::extruded(&outline(&corners), [0.0, 10.0], DAffine3::IDENTITY).unwrap()
}

#[track_caller]
fn assert_is_nearly_found(part: &Solid, drawing: &Drawing) {
    let found = solve(drawing, &Options { order: Order::Likeliest, nearest: true, ..options(false, false) });
    let solid = found.solutions.first().or(found.nearest.as_ref().map(|nearest| &nearest.solid)).unwrap();
    assert_eq!(solid.surface_counts(), part.surface_counts());
    assert_close(solid.volume().unwrap(), part.volume().unwrap(), 1e-4);
    assert_sound(solid);
}

#[test]
fn a_fillet_that_no_view_sees_edge_on_is_fitted_to_the_curves_that_end_it() {
    let section = [[-4.0, 0.0, 0.0], [-4.0, 2.0, 0.0], [2.0, 2.0, 0.0], [2.0, -4.0, 0.0], [0.0, -4.0, FRAC_PI_2]];
    let (out, along) = (DVec3::new(0.6, 0.8, 0.0), DVec3::new(0.8, -0.6, 0.0));
    let placing = DAffine3::from_cols(out, DVec3::Z, along, DVec3::new(44.0, 28.0, 10.0));
    let part = without(slanted_plate(), &Solid::extruded(&outline(&section), [-40.0, 40.0], placing).unwrap());
    assert_is_nearly_found(&part, &three_views(&part));
}

#[test]
fn a_tilted_hole_may_end_in_a_drill_point() {
    let drill = [[0.0, -5.0, 0.0], [3.0, -3.0, 0.0], [3.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
    let part = without(plate(), &turned(&drill, [30.0, 14.0, 6.5], DVec3::new(0.6, 0.0, 0.8)));
    assert_is_nearly_found(&part, &three_views(&part));
}

#[test]
fn a_chamfer_that_only_cuts_corners_is_a_cone() {
    let cone = [[20.0, 10.0, 0.0], [40.0, -10.0, 0.0], [50.0, -10.0, 0.0], [50.0, 11.0, 0.0], [20.0, 11.0, 0.0]];
    let head = Solid::cuboid(DVec3::new(44.0, 44.0, 30.0)).unwrap();
    let part = without(head, &turned(&cone, [22.0, 22.0, 20.0], DVec3::Z));
    assert_is_nearly_found(&part, &three_views(&part));
}

#[test]
fn a_curve_may_be_turned() {
    let waist = [[8.0, 0.0], [10.0, 6.0], [9.0, 14.0], [5.0, 24.0], [4.0, 32.0], [6.0, 40.0]];
    let (curve, stops) = Curve::smooth_through(&waist.map(|[x, y]| DVec3::new(x, y, 0.0)), |_| None).unwrap();
    let side = PageCurve::new(curve.clone(), [0.0, stops[5]], 1e-3);
    let mirrored = PageCurve::new(curve.transformed(DAffine3::from_rotation_y(PI)).unwrap(), [0.0, stops[5]], 1e-3);
    let [mut top, mut front] = [ViewName::Top, ViewName::Front].map(|name| View::new(name.frame().unwrap()));
    let widest = side.corners().iter().map(|corner| corner.x).fold(0.0, f64::max);
    let narrowest = side.corners().iter().map(|corner| corner.x).fold(f64::MAX, f64::min);
    let circles = [(widest, Visible), (6.0, Visible), (8.0, Hidden), (narrowest, Hidden)];
    top.arcs.extend(circles.map(|(radius, kind)| Arc::new(DVec2::ZERO, radius, 0.0, 2.0 * PI, kind)));
    let slices = side.chords().map(|[a, b]| PI * (b.y - a.y) * (a.x * a.x + a.x * b.x + b.x * b.x) / 3.0).sum();
    front.lines.extend([side, mirrored].into_iter().flat_map(|side| side.into_lines(Visible)));
    front.lines.extend([waist[0], waist[5]].map(|[x, y]| Line::new(DVec2::new(-x, y), DVec2::new(x, y), Visible)));
    let found = solve(&Drawing::new(vec![top, front]), &Options { nearest: true, ..options(false, false) });
    let solid = found.solutions.first().or(found.nearest.as_ref().map(|nearest| &nearest.solid)).unwrap();
    assert_eq!((solid.counts()[2], solid.exact().surfaces[0].surface.kind()), (3, "revolved"));
    assert_close(solid.volume().unwrap(), slices, 2e-3);
}

#[test]
fn views_that_a_printer_has_rounded_each_for_itself_still_agree() {
    let drilled =
        [12.0, 31.0, 47.0].into_iter().fold(plate(), |part, x| without(part, &rod(x / 9.0, [x, 15.0, 5.0], DVec3::Z)));
    let mut drawing = three_views(&drilled);
    let lines = drawing.views[1..].iter_mut().flat_map(|view| &mut view.lines);
    lines.flat_map(|line| [&mut line.start, &mut line.end]).for_each(|end| *end = (*end / 0.04).round() * 0.04);
    let found = solve(&drawing, &Options { order: Order::Likeliest, ..options(false, false) });
    assert_eq!(found.solutions[0].surface_counts(), drilled.surface_counts());
    assert_close(found.solutions[0].volume().unwrap(), drilled.volume().unwrap(), 1e-3);
}

#[test]
fn a_part_that_is_turned_by_a_hair_is_taken_as_square() {
    let part = without(plate(), &rod(3.0, [20.0, 0.0, 5.0], DVec3::Y));
    let askew = part.transformed(DAffine3::from_rotation_z(4e-4)).unwrap();
    let found = solve(&three_views(&askew), &Options { nearest: true, ..options(false, false) });
    let solid = found.solutions.first().or(found.nearest.as_ref().map(|nearest| &nearest.solid)).unwrap();
    assert!(found.notes.iter().any(|note| matches!(note, Note::LinesMoved { .. })));
    assert_eq!(solid.surface_counts(), part.surface_counts());
    assert_close(solid.volume().unwrap(), part.volume().unwrap(), 2e-3);
}

#[test]
fn fillets_along_an_outline_that_bends_twice_are_two_faces() {
    let tube = |centre: [f64; 3]| {
        let torus = Profile::Torus { major: 10.0, minor: 2.0 };
        Surface::Turned(Axes::new(centre.into(), DVec3::Z), torus)
    };
    let shared = [DVec3::new(10.0, 0.0, 2.0), DVec3::new(12.0, 0.0, 0.0)];
    assert!(tube([0.0; 3]).is_same(&tube([0.0; 3]), shared, 1e-6));
    assert!(!tube([0.0; 3]).is_same(&tube([20.0, 0.0, 0.0]), shared, 1e-6));
}
