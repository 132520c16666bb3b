//! The trace tells what the solver really did.

use std::collections::{BTreeMap, BTreeSet};

use super::{is_among, options, puzzles, solve, three_views};
use crate::drawing::Drawing;
use crate::reconstruct::{Action, Element, Options, Reconstruction, Rule, Stage, Trace};
use crate::testing::{assert_close, for_each_seed, grid_solid, machined_part};

fn traced(drawing: &Drawing, edge_contact: bool) -> Reconstruction {
    solve(drawing, &Options { trace: true, ..options(edge_contact, false) })
}

/// Asserts that a rule makes some element true or false, and says so in these words.
fn decides(rule: Rule, drawing: &Drawing, words: &str) {
    let trace = traced(drawing, false).trace.unwrap();
    let steps = trace.steps().iter().filter(|step| step.rule == Some(rule) && matches!(step.action, Action::Decide(_)));
    let sentences: Vec<String> = steps.map(|step| trace.sentence(step)).collect();
    assert!(sentences.iter().any(|sentence| sentence.contains(words)), "{sentences:#?}");
}

/// Five cubes, with hidden lines and pseudo edges.
fn five_cubes() -> Drawing {
    three_views(&grid_solid(&[[1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 0, 1], [1, 0, 1]]))
}

#[test]
fn an_edge_with_two_faces_rules_out_its_others() {
    decides(Rule::TwoFaces, &puzzles::octahedron(), "already meet at edge");
}

#[test]
fn a_true_face_rules_out_one_that_crosses_it() {
    decides(Rule::Crossing, &puzzles::three_xs(), "is false: it passes through face");
}

#[test]
fn a_dashed_line_needs_a_face_in_front() {
    decides(Rule::NoOccluder, &five_cubes(), "is dashed");
}

#[test]
fn an_edge_with_a_lone_face_is_false() {
    decides(Rule::LoneFace, &five_cubes(), "is false");
}

#[test]
fn an_edge_between_coplanar_faces_is_false() {
    decides(Rule::FlatEdge, &five_cubes(), "is false: the faces that it has left lie in one plane");
}

#[test]
fn a_true_edge_with_two_candidates_takes_both() {
    decides(Rule::ForcedPair, &five_cubes(), "needs two faces, and no other choice");
}

#[test]
fn a_drawn_edge_parts_coplanar_faces() {
    decides(Rule::VisibleSeam, &puzzles::two_ys(), "is false: it would carry on flat from face");
}

#[test]
fn the_last_edge_on_a_line_is_true() {
    decides(Rule::LastWitness, &five_cubes(), "is true: nothing else is left that could draw line");
}

#[test]
fn no_face_may_hide_a_visible_line() {
    decides(Rule::ClearSight, &five_cubes(), "is visible");
}

/// Replays a trace, and holds the true edges and faces against the solid each time that it reaches one.
fn replay(found: &Reconstruction) {
    let trace: &Trace = found.trace.as_ref().unwrap();
    let (mut states, mut reached) = (BTreeMap::<Element, Option<bool>>::new(), BTreeSet::new());
    for step in trace.steps() {
        assert!(step.causes.iter().all(|cause| states.contains_key(cause)) && trace.sentence(step).ends_with('.'));
        let mut set = |value| states.insert(step.element.unwrap(), value);
        match step.action {
            Action::Spawn => assert_eq!(set(None), None),
            Action::Prune => assert_eq!(set(Some(false)), Some(None)),
            Action::Decide(value) | Action::Assume(value) => assert_eq!(set(Some(value)), Some(None)),
            Action::Undo => assert!(set(None).flatten().is_some()),
            Action::Solution(place) => {
                let (mut length, mut area) = (0.0, 0.0);
                for (&element, &state) in &states {
                    match (element, state) {
                        (Element::Edge(_) | Element::Face(_), None) => panic!("{element} is undecided"),
                        (Element::Edge(edge), Some(true)) => {
                            length += trace.edges[edge as usize].iter().map(|[a, b]| a.distance(*b)).sum::<f64>();
                        }
                        (Element::Face(face), Some(true)) => {
                            let triangles = trace.faces[face as usize].triangles.iter();
                            area += triangles.map(|&[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum::<f64>();
                        }
                        _ => {}
                    }
                }
                let solid = &found.solutions[place];
                assert_close(area, solid.area(), 1e-9);
                assert_close(
                    length,
                    solid.edges().map(|edge| solid.edge_points(edge)).map(|[a, b]| a.distance(b)).sum(),
                    1e-9,
                );
                assert!(reached.insert(place));
            }
            _ => assert_eq!(step.action, Action::Contradict),
        }
    }
    assert_eq!(reached.len(), found.count);
}

#[test]
fn replaying_a_trace_gives_each_solution_once() {
    for drawing in [puzzles::octahedron(), puzzles::three_xs(), puzzles::two_ys()] {
        [false, true].into_iter().for_each(|edge_contact| replay(&traced(&drawing, edge_contact)));
    }
    for_each_seed(20, |rng| replay(&traced(&three_views(&machined_part(rng)), false)));
}

#[test]
fn a_trace_goes_through_the_stages_in_order_and_changes_no_answer() {
    let drawing = five_cubes();
    let (with, without) = (traced(&drawing, false), solve(&drawing, &options(false, false)));
    assert_eq!((&with.solutions, &without.trace), (&without.solutions, &None));
    assert!(with.trace.unwrap().steps().iter().map(|step| step.stage.min(Stage::Decide)).is_sorted());
}

#[test]
fn a_wall_before_many_pockets_is_proved_before_their_hidden_lines_are_gone_through() {
    let is_pocket = |&[x, y, z]: &[i32; 3]| x == 1 && y % 2 == 1 && z > y / 2;
    let cells: Vec<_> =
        itertools::iproduct!(0..3, 0..15, 0..8).map(<[_; 3]>::from).filter(|cell| !is_pocket(cell)).collect();
    let found = traced(&three_views(&grid_solid(&cells)), false);
    replay(&found);
    assert!(is_among(&grid_solid(&cells), &found));
    let steps = found.trace.as_ref().unwrap().steps();
    assert!(
        steps.iter().any(|step| (step.action, step.rule, step.depth) == (Action::Decide(true), Some(Rule::Lesson), 0))
    );
}
