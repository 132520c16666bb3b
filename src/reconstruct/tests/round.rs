//! Circles and arcs become cylinders.

use std::f64::consts::{PI, TAU};

use super::{is_among, options, solve, three_views, view};
use crate::drawing::{Arc, Drawing, Line, LineKind, View, ViewName};
use crate::geometry::{DVec2, DVec3, Plane, Progress};
use crate::reconstruct::{Action, Element, Options};
use crate::testing::{assert_close, assert_sound, for_each_seed, round_part};

fn circles(name: ViewName, radii: &[(f64, LineKind)]) -> View {
    let arcs = radii.iter().map(|&(radius, kind)| Arc::new(DVec2::ZERO, radius, 0.0, TAU, kind));
    View { arcs: arcs.collect(), ..view(name, &[]) }
}

fn hidden(mut view: View, from: usize) -> View {
    view.lines[from..].iter_mut().for_each(|line| line.kind = LineKind::Hidden);
    view
}

fn tube() -> Drawing {
    let front = view(
        ViewName::Front,
        &[[-5, 0, 5, 0], [-5, 8, 5, 8], [-5, 0, -5, 8], [5, 0, 5, 8], [-3, 0, -3, 8], [3, 0, 3, 8]],
    );
    Drawing::new(vec![circles(ViewName::Top, &[(5.0, LineKind::Visible), (3.0, LineKind::Visible)]), hidden(front, 4)])
}

#[test]
fn random_plates_and_brackets_come_back_with_exact_measures() {
    for_each_seed(12, |rng| {
        let features = rng.usize(0..=12);
        let part = round_part(rng, features);
        let found = solve(&three_views(&part.solid), &options(false, false));
        assert!(
            found.complete && is_among(&part.solid, &found),
            "{} solutions, {:?}",
            found.count,
            found.diagnosis.unexplained
        );
        assert_sound(&found.solutions[0]);
    });
}

#[test]
fn two_views_are_enough_for_a_turned_part() {
    let found = solve(&tube(), &options(false, false));
    assert_eq!(found.solutions[0].counts()[2], 4);
    assert!(found.solutions[0].faces().len() > 100, "the result is finely faceted");
    assert_close(found.solutions[0].volume().unwrap(), PI * 16.0 * 8.0, 1e-12);
}

#[test]
fn the_trace_shows_a_cylinder_as_one_face_and_a_circle_as_one_edge() {
    let trace = solve(&tube(), &Options { trace: true, ..options(false, false) }).trace.unwrap();
    // Both walls, and at each end the ring and the disc within it.
    assert_eq!((trace.faces.len(), trace.edges.len()), (6, 4));
    let is_true_face = |step: &&crate::reconstruct::Step| {
        step.action == Action::Decide(true) && matches!(step.element, Some(Element::Face(_)))
    };
    assert_eq!(trace.steps().iter().filter(is_true_face).count(), 4);
}

#[test]
fn tangent_edges_may_be_drawn_or_left_out() {
    let mut top = view(ViewName::Top, &[[0, -2, 6, -2], [0, 2, 6, 2], [6, -2, 6, 2]]);
    top.arcs.push(Arc::new(DVec2::ZERO, 2.0, PI / 2.0, PI, LineKind::Visible));
    let front = view(ViewName::Front, &[[-2, 0, 6, 0], [-2, 3, 6, 3], [-2, 0, -2, 3], [6, 0, 6, 3]]);
    let side = view(ViewName::Side, &[[-2, 0, 2, 0], [-2, 3, 2, 3], [-2, 0, -2, 3], [2, 0, 2, 3]]);
    let mut drawing = Drawing::new(vec![top, front, side]);
    for _ in 0..2 {
        let found = solve(&drawing, &options(false, false));
        assert_eq!(found.count, 1);
        assert_close(found.solutions[0].volume().unwrap(), 3.0 * (24.0 + 2.0 * PI), 1e-12);
        drawing.views[1].lines.push(Line::new(DVec2::ZERO, DVec2::new(0.0, 3.0), LineKind::Visible));
    }
}

#[test]
fn a_circle_of_the_wrong_type_is_repaired() {
    let mut drawing = tube();
    drawing.views[0].arcs[1].kind = LineKind::Hidden;
    let repairs = solve(&drawing, &options(false, false)).diagnosis.repairs;
    assert!(repairs.iter().any(|repair| repair.drawing == tube()), "{repairs:?}");
}

#[test]
fn cones_and_spheres_come_back() {
    let visible = |name, radii: &[f64]| {
        circles(name, &radii.iter().map(|&radius| (radius, LineKind::Visible)).collect::<Vec<_>>())
    };
    let flanks = view(ViewName::Front, &[[-5, 0, 5, 0], [-3, 8, 3, 8], [-5, 0, -3, 8], [5, 0, 3, 8]]);
    let cone = vec![visible(ViewName::Top, &[5.0, 3.0]), flanks];
    let ball = ViewName::THREE.map(|name| visible(name, &[4.0])).into();
    for (views, volume) in [(cone, PI * 8.0 * 49.0 / 3.0), (ball, PI * 256.0 / 3.0)] {
        assert_close(solve(&Drawing::new(views), &Options::default()).solutions[0].volume().unwrap(), volume, 1e-9);
    }
}

#[test]
fn a_face_may_run_out_into_a_cylinder() {
    let mut top = view(ViewName::Top, &[[0, -2, 6, -2], [0, 2, 6, 2], [6, -2, 6, 2]]);
    top.arcs = circles(ViewName::Top, &[(2.0, LineKind::Visible)]).arcs;
    for sign in [1, -1] {
        let front = [[-2, 0, 6, 0], [0, 1, 6, 1], [-2, 3, 2, 3], [-2, 0, -2, 3], [2, 1, 2, 3], [6, 0, 6, 1]];
        let front = view(ViewName::Front, &front.map(|[a, b, c, d]| [sign * a, b, sign * c, d]));
        let found = solve(&Drawing::new(vec![top.clone(), front]), &options(false, false));
        assert_close(found.solutions[0].volume().unwrap(), 24.0 + 10.0 * PI, 1e-12);
        top.lines.iter_mut().for_each(|line| [line.start.x, line.end.x] = [-line.start.x, -line.end.x]);
    }
}

#[test]
fn a_slanted_face_may_cut_a_cylinder_and_the_view_with_the_ellipse_is_still_checked() {
    let tube = solve(&tube(), &options(false, false)).solutions.remove(0);
    let plane = Plane::new(DVec3::Z * 4.0, DVec3::new(1.0, 0.0, 2.0)).unwrap();
    let cut = tube.slice(plane, &Progress::new()).unwrap().below.unwrap();
    let mut drawing = three_views(&cut);
    let found = solve(&drawing, &options(false, false));
    assert!(is_among(&cut, &found), "{:?}", found.diagnosis);
    drawing.views[2].lines.push(Line::new(DVec2::new(-5.0, 0.5), DVec2::new(5.0, 0.5), LineKind::Visible));
    assert_eq!(solve(&drawing, &Options::default()).count, 0, "and the ellipse is not taken for a cone");
}
