use bevy_egui::egui::{Key, Modifiers};

use super::*;
use crate::editor::reconstruct::inspect::Inspection;
use crate::editor::reconstruct::solids::Differences;
use crate::editor::reconstruct::spotlight::anchor;
use crate::editor::reconstruct::topic::Topic;
use crate::editor::testing::block;
use crate::editor::{Selected, Tasks};

fn with_panels(name: &str) -> Rig {
    opened(Rig::new((ReconstructPlugin, PanelsPlugin)), name)
}

#[test]
fn a_click_on_a_ghost_tells_why_it_died() {
    let mut rig = with_panels("03-two-ribs");
    let position = rig.first(|step| step.action == Action::Prune);
    let vertex = rig.story().step(position).unwrap().element.unwrap();
    let (place, reason) = (anchor(&rig.story().trace, vertex).unwrap(), rig.story().sentence(position).unwrap());
    rig.send(Seek(position + 5));
    assert!(!rig.shows(&reason));
    rig.click_at(rig.screen(place));
    assert_eq!(rig.all::<Candidate, With<Selected>>().iter().map(|it| it.element()).collect_vec(), [vertex]);
    assert!(rig.shows("was pruned") && rig.shows(&reason));
    assert_eq!(rig.click(&reason).position(), Some(position));
    assert_eq!(rig.click("Close the story").get::<Inspection>().selected, None);
}

#[test]
fn the_bar_steps_scrubs_and_jumps_and_tells_each_step() {
    let mut rig = with_panels("06-winding-steps");
    assert!(rig.shows("Exactly one solid fits this drawing") && rig.shows("A wrong assumption leads to a dead end"));
    assert_eq!(rig.click("Go to the start").click("Step forward").click("Step forward").position(), Some(2));
    assert!(rig.shows(&rig.story().sentence(2).unwrap()));
    assert_eq!(rig.press(Modifiers::NONE, Key::ArrowLeft).position(), Some(1));

    let vertices = rig.story().chapters[1].steps.clone();
    assert_eq!(
        rig.press(Modifiers::NONE, Key::PageDown).press(Modifiers::NONE, Key::PageDown).position(),
        Some(vertices.end)
    );
    assert_eq!(rig.cast().len(), vertices.len());
    assert_eq!(rig.press(Modifiers::NONE, Key::PageUp).position(), Some(vertices.start));

    let position = rig.drag(rig.place("Lines stage"), rig.place("Decide stage")).position().unwrap();
    assert_eq!(rig.story().chapter(position).stage, Stage::Decide);
    let position = rig.click("Dead end").position().unwrap();
    assert_eq!(rig.story().step(position).map(Topic::of), Some(Topic::DeadEnd));
    assert_eq!(rig.click("Result stage").position(), None);
}

#[test]
fn solutions_are_browsed_with_their_differences_and_one_is_taken_into_model() {
    let mut rig = with_panels("13-cube-in-a-cube");
    assert_eq!(rig.counts(|layers| layers.differences), [0; 3]);
    assert!(rig.press(Modifiers::NONE, Key::ArrowDown).shows("Solution 2 of 3"));
    assert!(rig.click("Previous solution").click("Solution 3").shows("3 solids fit this wireframe"));
    let third = rig.solid_on_show().unwrap();
    assert!(std::sync::Arc::ptr_eq(&third, &rig.get::<Solver>().solutions()[2]));
    // The tunnel turns: two of the six cells round the inner cube fill and two empty, and their walls change sides.
    let differences = rig.get::<Differences>();
    assert_eq!((differences.other, differences.only_here.len(), differences.only_there.len()), (Some(0), 8, 8));
    assert!(rig.counts(|layers| layers.differences)[1] > 0);
    assert_eq!(rig.click("Mark the differences from solution 1").counts(|layers| layers.differences), [0; 3]);

    rig.click("Take into Model");
    assert_eq!(*rig.get::<Mode>(), Mode::Model);
    assert_eq!(rig.document().objects.iter().map(|object| object.visible).collect_vec(), [false, true]);
    assert!(std::sync::Arc::ptr_eq(&third, &rig.document().objects[1].solid));
    assert_eq!(rig.send(DocumentCommand::Undo).document().objects.len(), 1);
}

#[test]
fn one_click_in_model_draws_the_solid_and_plays_its_reconstruction() {
    let mut rig = Rig::editor();
    rig.load(block()).click("Draw and reconstruct");
    assert!(*rig.get::<Mode>() == Mode::Reconstruct && rig.get::<Playback>().is_playing());
    assert_eq!(rig.get::<Solver>().solutions()[0].volume(), Some(24_000.0));
    assert!(!rig.get::<crate::editor::Session>().has_unsaved_work(), "watching is no work to be asked about");
}

#[test]
fn slice_offers_the_solution_when_it_has_nothing_to_cut() {
    let mut rig = opened(Rig::editor(), "02-l-block");
    rig.set(Mode::Slice).click("Use that solid");
    assert_eq!((rig.document().objects.len(), *rig.get::<Mode>()), (1, Mode::Slice));
    assert!(!rig.shows("Use that solid"));
}

#[test]
fn the_options_solve_again() {
    let mut rig = with_panels("05-dashes-decide");
    assert!(rig.click("Options").click("Ignore line types").shows("2 solids fit this drawing"));
    assert!(rig.send(DocumentCommand::Undo).shows("Exactly one solid"));
    rig.load(Document { ignore_line_types: true, ..example("drawings/07-cut-cube.ron") });
    assert!(rig.shows("4 solids fit"));
}

#[test]
fn a_mistake_is_marked_and_one_click_repairs_it() {
    let mut rig = with_panels("14-find-the-mistake");
    assert!(rig.shows("No solid fits this drawing"));
    assert_eq!(rig.counts(|layers| layers.glass), [0, 0, 1]);
    assert!(rig.click("Make it hidden").shows("Exactly one solid"));
    assert_eq!(rig.counts(|layers| layers.glass), [0; 3]);
    assert!(rig.send(DocumentCommand::Undo).shows("No solid fits this drawing"));
}

#[test]
fn a_countersink_comes_back_as_a_cone() {
    let mut rig = with_panels("16-countersink");
    assert!(rig.shows("Exactly one solid") && rig.shows("8 faces"));
    let solid = rig.solid_on_show().unwrap();
    assert!(solid.faces().any(|face| solid.true_surface(face).kind() == "cone"));
}

#[test]
fn with_a_line_missing_the_nearest_solid_is_shown_and_one_click_draws_the_line() {
    let mut rig = with_panels("19-missing-line");
    assert!(rig.shows("The drawing lacks the line marked red") && rig.shows("the nearest solid, not exact"));
    assert_eq!(rig.solid_on_show().unwrap().volume(), Some(64_000.0));
    assert_eq!(rig.get::<Solver>().answer.nearest.as_ref().unwrap().undrawn.len(), 2);
    assert!(rig.get::<Playback>().shows_solid(rig.get()) && !rig.get::<Playback>().shows_ghosts(rig.get()));
    assert!(rig.click("Draw it").shows("Exactly one solid"));
}

#[test]
fn a_long_search_can_be_cancelled_and_begun_again() {
    let mut rig = Rig::new((ReconstructPlugin, PanelsPlugin));
    rig.world().resource_mut::<Solver>().limits = solver::Limits { solutions: 100_000, seconds: 600 };
    let hard = Document { ignore_line_types: true, ..example("drawings/10-three-xs.ron") };
    rig.world().write_message(DocumentCommand::Load(Box::new(hard)));
    rig.frame();
    assert!(rig.get::<Solver>().is_busy());
    rig.get::<Tasks>().oldest().unwrap().progress.cancel();
    rig.settle();
    assert!(rig.shows("The search was stopped"));

    rig.world().resource_mut::<Solver>().limits.solutions = 10;
    assert!(rig.click("Solve again").shows("At least 10 solids fit"));
}
