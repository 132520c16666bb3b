//! Each drawing of the gallery shows what its description claims.

use std::f64::consts::PI;

use threeview::formats::{Document, ReadOptions, read};
use threeview::geometry::Progress;
use threeview::reconstruct::{
    Action, Element, Options, Reconstruction, RepairAction, Rule, Step, reconstruct, reconstruct_wireframe,
};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/drawings");

fn document(name: &str) -> Document {
    read(format!("{FOLDER}/{name}.ron"), &ReadOptions::default(), &Progress::new()).unwrap().content.into()
}

fn solve_with(document: &Document, change: impl FnOnce(&mut Options)) -> Reconstruction {
    let mut options = Options::default();
    (options.trace, options.edge_contact) = (true, document.edge_contact);
    change(&mut options);
    match &document.drawing {
        Some(drawing) => reconstruct(drawing, &options, &Progress::new()).unwrap(),
        None => reconstruct_wireframe(&document.objects[0].solid, &options, &Progress::new()).unwrap(),
    }
}

fn solve(name: &str) -> Reconstruction {
    solve_with(&document(name), |_| {})
}

/// The steps that lead to the first solid.
fn steps(found: &Reconstruction) -> impl Iterator<Item = &Step> {
    found.trace.as_ref().unwrap().steps().iter().take_while(|step| !matches!(step.action, Action::Solution(_)))
}

/// How many vertices, edges and faces are pseudo when the first solid is reached.
fn pseudo(found: &Reconstruction) -> [usize; 3] {
    let latest: std::collections::HashMap<_, _> = steps(found)
        .filter(|step| step.action != Action::Contradict)
        .filter_map(|step| Some((step.element?, step.action)))
        .collect();
    let mut counts = [0; 3];
    for (element, action) in latest {
        let kind =
            usize::from(matches!(element, Element::Edge(_))) + 2 * usize::from(matches!(element, Element::Face(_)));
        counts[kind] += usize::from(matches!(action, Action::Prune | Action::Decide(false) | Action::Assume(false)));
    }
    counts
}

fn count_of(found: &Reconstruction, is_wanted: fn(Action) -> bool) -> usize {
    steps(found).filter(|step| is_wanted(step.action)).count()
}

#[test]
fn every_drawing_has_a_name_a_lesson_and_the_number_of_solids_that_it_claims() {
    let mut names: Vec<_> = std::fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().path()).collect();
    names.sort();
    let counts = names.iter().map(|path| {
        let document = document(path.file_stem().unwrap().to_str().unwrap());
        assert!(document.title.is_some() && document.description.is_some(), "{path:?}");
        let found = solve_with(&document, |_| {});
        assert!(found.complete && found.notes.is_empty(), "{path:?}");
        found.count
    });
    assert_eq!(counts.collect::<Vec<_>>(), [1, 1, 1, 1, 1, 1, 3, 5, 7, 10, 35, 6, 3, 0, 1, 1, 1, 1, 0]);
}

#[test]
fn the_wedge_has_no_pseudo_elements() {
    assert_eq!(pseudo(&solve("01-wedge")), [0, 0, 0]);
}

#[test]
fn the_l_block_follows_from_one_assumption() {
    let found = solve("02-l-block");
    assert_eq!(count_of(&found, |action| matches!(action, Action::Assume(_))), 1);
    assert_eq!(count_of(&found, |action| action == Action::Contradict), 0);
}

#[test]
fn the_two_ribs_have_false_corners_to_prune() {
    let found = solve("03-two-ribs");
    assert!(pseudo(&found)[0] >= 4 && count_of(&found, |action| action == Action::Prune) >= 10);
}

#[test]
fn the_crossed_slots_are_rich_in_pseudo_edges_and_faces() {
    let [_, edges, faces] = pseudo(&solve("04-crossed-slots"));
    assert!(edges >= 8 && faces >= 5, "{edges} edges and {faces} faces");
}

#[test]
fn only_its_dashes_settle_the_drawing_that_says_so() {
    assert_eq!(solve_with(&document("05-dashes-decide"), |options| options.ignore_line_types = true).count, 2);
}

#[test]
fn the_winding_steps_meet_a_dead_end_before_their_solid() {
    let found = solve("06-winding-steps");
    assert!(count_of(&found, |action| action == Action::Contradict) > 0);
    assert!(count_of(&found, |action| action == Action::Undo) > 0);
}

#[test]
fn the_missing_view_is_missing_and_the_wireframe_has_a_tunnel_along_each_axis() {
    assert_eq!(document("12-missing-view").drawing.unwrap().views.len(), 2);
    let volumes: Vec<_> =
        solve("13-cube-in-a-cube").solutions.iter().map(|solid| solid.volume().unwrap().round()).collect();
    assert_eq!(volumes, [4.0 / 6.0 * (216_000.0 - 13_824.0); 3].map(f64::round));
}

#[test]
fn the_mistake_is_one_line_of_the_wrong_type() {
    let diagnosis = solve("14-find-the-mistake").diagnosis;
    assert_eq!((diagnosis.unexplained.len(), diagnosis.repairs.len()), (1, 1));
    assert_eq!(diagnosis.repairs[0].action, RepairAction::ChangeType);
}

#[test]
fn the_pivot_bracket_has_true_cylinders() {
    let base = (50.0 * 40.0 + PI * (200.0 - 36.0)) * 10.0;
    let upright = (25.0 * 40.0 + PI * (200.0 - 64.0)) * 12.0;
    assert!((solve("15-pivot-bracket").solutions[0].volume().unwrap() - base - upright).abs() < 1e-6);
}

#[test]
fn the_turned_shaft_loses_pseudo_edges_and_faces_by_named_rules() {
    let trace = solve("17-turned-shaft").trace.unwrap();
    let has = |action, rule| trace.steps().iter().any(|step| (step.action, step.rule) == (action, Some(rule)));
    assert!(has(Action::Prune, Rule::NoLine) && has(Action::Decide(false), Rule::OpenRim));
    assert!(has(Action::Decide(true), Rule::BestFit));
    assert!(trace.steps().iter().any(|step| trace.sentence(step).contains("part of a cone that line")));
}
