use std::f64::consts::{FRAC_PI_2, PI};

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};

use super::*;
use crate::editor::testing::{Rig, example};
use crate::editor::toolkit::to_bevy;
use crate::editor::{PanelsPlugin, Solver};

const TOP: usize = 0;
const FRONT: usize = 1;
const SIDE: usize = 2;

fn outline(corners: &[[f64; 2]]) -> Vec<Line> {
    crate::geometry::lists::sides(corners)
        .map(|[from, to]| Line::new(from.into(), to.into(), LineKind::Visible))
        .collect()
}

fn blank_sheet() -> Rig {
    let mut rig = Rig::new((SketchPlugin, PanelsPlugin));
    rig.set(Mode::Reconstruct).click("Sketch a drawing");
    rig
}

/// A box of 60 by 40 by 30.
fn boxed() -> Rig {
    let mut rig = blank_sheet();
    rig.click("Rectangle");
    for (pane, corner) in [(TOP, [60.0, 40.0]), (FRONT, [60.0, 30.0]), (SIDE, [40.0, 30.0])] {
        rig.stroke(pane, [0.0, 0.0], corner);
    }
    rig
}

impl Rig {
    /// Where a point of a view is on the screen, and two pixels off, as a hand would be.
    fn near(&self, pane: usize, point: [f64; 2]) -> Vec2 {
        let pane = self.get::<Board>().laid.as_ref().unwrap().sheet.panes[pane];
        to_bevy(pane.to_screen(point.into())) + Vec2::new(2.0, -2.0)
    }

    fn stroke(&mut self, pane: usize, from: [f64; 2], to: [f64; 2]) -> &mut Self {
        self.drag(self.near(pane, from), self.near(pane, to))
    }

    fn tap(&mut self, pane: usize, point: [f64; 2]) -> &mut Self {
        self.click_at(self.near(pane, point))
    }

    /// Types a size with the pointer toward a point, and presses Enter.
    fn size(&mut self, pane: usize, toward: [f64; 2], text: &str) -> &mut Self {
        self.point_at(self.near(pane, toward));
        self.0.event(bevy_egui::egui::Event::Text(text.into()));
        self.press(Modifiers::NONE, Key::Enter)
    }

    fn view(&self, pane: usize) -> &View {
        self.document().drawing.as_ref().unwrap().view(ViewName::THREE[pane]).unwrap()
    }

    fn has_line(&self, pane: usize, from: [f64; 2], to: [f64; 2], kind: LineKind) -> bool {
        let is_it =
            |line: &Line| [[from, to], [to, from]].contains(&[line.start.into(), line.end.into()]) && line.kind == kind;
        self.view(pane).lines.iter().any(is_it)
    }

    fn volumes(&self) -> Vec<f64> {
        self.get::<Solver>().solutions().iter().map(|solid| solid.volume().unwrap().round()).collect()
    }
}

#[test]
fn the_solids_follow_each_line_without_any_panels() {
    let mut rig = Rig::new(SketchPlugin);
    let square = outline(&[[0.0, 0.0], [20.0, 0.0], [20.0, 20.0], [0.0, 20.0]]);
    rig.send(SketchCommand::BeginAfresh).send(SketchCommand::Lines(ViewName::Front, square.clone()));
    assert!(rig.volumes().is_empty());
    assert_eq!(
        rig.send(SketchCommand::Lines(ViewName::Top, square.clone())).volumes(),
        [8000.0, 4000.0, 4000.0, 4000.0, 4000.0]
    );
    let triangle = outline(&[[0.0, 0.0], [20.0, 0.0], [20.0, 20.0]]);
    assert_eq!(rig.send(SketchCommand::Lines(ViewName::Side, triangle)).volumes(), [4000.0]);

    rig.send(SketchCommand::Erase(ViewName::Top, [DVec2::ZERO, DVec2::new(10.0, 0.0)]));
    assert!(rig.has_line(TOP, [10.0, 0.0], [20.0, 0.0], LineKind::Visible));
    let missing = rig.get::<Solver>().diagnosis().missing.clone();
    assert!(rig.volumes().is_empty() && matches!(&missing[..], [gap] if gap.start + gap.end == DVec2::new(10.0, 0.0)));
    assert_eq!(rig.send(DocumentCommand::Undo).volumes(), [4000.0]);
}

#[test]
fn an_l_block_is_sketched_by_clicks_and_drags_and_each_is_one_undo_step() {
    let mut rig = blank_sheet();
    for corner in [[0.0, 0.0], [60.0, 0.0], [60.0, 20.0], [20.0, 20.0], [20.0, 40.0], [0.0, 40.0], [0.0, 0.0]] {
        rig.tap(FRONT, corner);
    }
    assert!(rig.view(FRONT).lines.len() == 6 && rig.get::<Sketch>().gesture.is_none());
    rig.press(Modifiers::NONE, Key::R).stroke(TOP, [0.0, 0.0], [60.0, 30.0]).stroke(SIDE, [0.0, 0.0], [30.0, 40.0]);
    rig.click("Line").stroke(TOP, [20.0, 0.0], [20.0, 30.0]).stroke(SIDE, [0.0, 20.0], [30.0, 20.0]);
    assert_eq!(rig.volumes(), [48_000.0]);
    assert!(rig.shows("Exactly one solid fits"));

    for lines_left in [15, 14, 10, 6, 5] {
        rig.send(DocumentCommand::Undo);
        assert_eq!((0..3).map(|pane| rig.view(pane).lines.len()).sum::<usize>(), lines_left);
    }
}

#[test]
fn typed_sizes_are_exact_and_the_pointer_gives_their_direction() {
    let mut rig = blank_sheet();
    rig.tap(FRONT, [70.0, 0.0]).size(FRONT, [20.0, 0.0], "12,5").size(FRONT, [57.5, 30.0], "149");
    assert!(rig.has_line(FRONT, [70.0, 0.0], [57.5, 0.0], LineKind::Visible));
    assert!(rig.has_line(FRONT, [57.5, 0.0], [57.5, 149.0], LineKind::Visible));
    rig.size(FRONT, [0.0, 100.0], "0").size(FRONT, [0.0, 100.0], "7x9");
    assert!(rig.has_line(FRONT, [57.5, 149.0], [50.5, 140.0], LineKind::Visible), "the panes make room for a chain");

    rig.click("Clear the views").click("Rectangle").tap(TOP, [0.0, 0.0]).size(TOP, [20.0, 20.0], "61x43");
    assert!(rig.has_line(TOP, [61.0, 0.0], [61.0, 43.0], LineKind::Visible));
    rig.click("Circle").tap(TOP, [20.0, 20.0]).size(TOP, [40.0, 30.0], "13");
    assert_eq!(rig.view(TOP).arcs[0].radius, 6.5);
    rig.click("Arc").tap(SIDE, [20.0, 20.0]).size(SIDE, [60.0, 20.0], "11").size(SIDE, [60.0, 40.0], "270");
    let arc = &rig.view(SIDE).arcs[0];
    assert!(arc.radius == 11.0 && arc.start_angle.abs() < 1e-12 && (arc.sweep - 1.5 * PI).abs() < 1e-12, "{arc:?}");
}

#[test]
fn a_digit_turns_the_camera_only_while_no_size_can_be_typed() {
    let mut rig = boxed();
    let toward = |rig: &Rig| rig.get::<crate::editor::Lens>().frame().toward;
    let before = toward(rig.tap(TOP, [20.0, 20.0]));
    assert_eq!(toward(rig.press(Modifiers::NONE, Key::Num1)), before);
    assert_ne!(toward(rig.press(Modifiers::NONE, Key::Escape).press(Modifiers::NONE, Key::Num1)), before);
}

#[test]
fn a_guide_from_another_view_beats_the_grid() {
    let mut rig = blank_sheet();
    rig.send(SketchCommand::Lines(ViewName::Top, outline(&[[13.3, 7.7], [46.1, 7.7], [46.1, 33.9]])));
    rig.stroke(FRONT, [13.3, 0.0], [46.1, 20.0]).stroke(SIDE, [7.7, 0.0], [33.9, 20.0]);
    assert!(rig.has_line(FRONT, [13.3, 0.0], [46.1, 20.0], LineKind::Visible));
    assert!(rig.has_line(SIDE, [7.7, 0.0], [33.9, 20.0], LineKind::Visible));
}

#[test]
fn a_point_snaps_to_a_crossing_and_onto_a_slanted_line() {
    let mut rig = blank_sheet();
    rig.stroke(FRONT, [0.0, 0.0], [70.0, 30.0]).stroke(FRONT, [0.0, 30.0], [70.0, 0.0]);
    rig.stroke(FRONT, [35.0, 15.0], [60.0, 25.7]).stroke(FRONT, [35.0, 15.0], [40.0, 70.0]).stroke(
        FRONT,
        [10.0, 70.0],
        [10.0, 25.7],
    );
    let ends: Vec<_> = rig.view(FRONT).lines.iter().flat_map(|line| [line.start, line.end]).collect();
    for wanted in [DVec2::new(35.0, 15.0), DVec2::new(10.0, 180.0 / 7.0)] {
        assert!(ends.iter().any(|end| end.distance(wanted) < 1e-9), "{wanted} is not among {ends:?}");
    }
    assert_eq!(ends.len(), 8, "a line drawn along another adds nothing");
}

#[test]
fn a_circle_and_hidden_lines_make_a_hole() {
    let mut rig = boxed();
    rig.click("Circle").stroke(TOP, [30.0, 20.0], [40.0, 20.0]);
    assert!(rig.volumes().is_empty() && rig.shows("marked red"));
    rig.click("Line").click("Hidden");
    for (pane, x) in [(FRONT, 20.0), (FRONT, 40.0), (SIDE, 10.0), (SIDE, 30.0)] {
        rig.stroke(pane, [x, 0.0], [x, 30.0]);
    }
    assert_eq!(rig.volumes(), [(72_000.0 - PI * 3000.0).round()]);
}

#[test]
fn an_arc_goes_the_way_of_the_pointer_and_the_eraser_trims_to_it() {
    let mut rig = boxed();
    rig.click("Arc").tap(TOP, [40.0, 20.0]).tap(TOP, [40.0, 40.0]);
    rig.point_at(rig.near(TOP, [54.0, 34.0])).tap(TOP, [60.0, 20.0]);
    let arc = &rig.view(TOP).arcs[0];
    assert!(arc.radius == 20.0 && arc.start_angle.abs() < 1e-12 && (arc.sweep - FRAC_PI_2).abs() < 1e-12, "{arc:?}");

    rig.click("Erase").tap(TOP, [55.0, 40.0]).tap(TOP, [60.0, 36.0]);
    assert!(rig.has_line(TOP, [0.0, 40.0], [40.0, 40.0], LineKind::Visible));
    assert_eq!(rig.volumes(), [(72_000.0 - 30.0 * (400.0 - 100.0 * PI)).round()]);
}

#[test]
fn dragging_a_line_takes_its_neighbours_along_as_one_step_and_escape_takes_it_back() {
    let mut rig = boxed();
    rig.click("Drag points and lines").stroke(FRONT, [25.0, 30.0], [32.0, 50.0]);
    assert!(rig.has_line(FRONT, [0.0, 0.0], [0.0, 50.0], LineKind::Visible) && rig.volumes().is_empty());
    rig.hold(rig.near(SIDE, [15.0, 30.0]), rig.near(SIDE, [15.0, 50.0])).settle();
    assert_eq!(rig.volumes(), [120_000.0], "the solid follows before the drag ends");
    rig.press(Modifiers::NONE, Key::Escape).release();
    assert!(rig.has_line(SIDE, [0.0, 30.0], [40.0, 30.0], LineKind::Visible));
    assert_eq!(rig.send(DocumentCommand::Undo).volumes(), [72_000.0]);

    rig.stroke(FRONT, [60.0, 30.0], [40.0, 30.0]);
    assert!(rig.has_line(FRONT, [60.0, 0.0], [40.0, 30.0], LineKind::Visible));
}

#[test]
fn a_stray_line_is_erased_by_its_repair_and_a_wrong_type_by_the_tool() {
    let mut rig = boxed();
    rig.click("Line").stroke(FRONT, [20.0, 10.0], [40.0, 20.0]);
    assert_eq!(rig.get::<Solver>().diagnosis().unexplained.len(), 1);
    assert_eq!(rig.click("Erase it").volumes(), [72_000.0]);

    rig.load(example("drawings/14-find-the-mistake.ron"))
        .click("Sketch")
        .click("Change line type")
        .tap(FRONT, [10.0, 25.0]);
    assert!(rig.has_line(FRONT, [10.0, 10.0], [10.0, 40.0], LineKind::Hidden) && rig.volumes().len() == 1);
    assert!(!rig.click("Done").get::<SheetCamera>().is_large);
}

#[test]
fn a_new_sketch_is_not_named_after_the_example_that_was_open() {
    let mut rig = Rig::new(SketchPlugin);
    assert_eq!(rig.load(example("drawings/02-l-block.ron")).send(SketchCommand::BeginAfresh).document().title, None);
    assert_eq!(rig.send(DocumentCommand::Undo).document().title.as_deref(), Some("L-block"));
}

#[test]
fn a_click_that_makes_nothing_leaves_no_undo_step() {
    let mut rig = blank_sheet();
    for tool in ["Line", "Rectangle", "Circle", "Arc", "Erase", "Change line type", "Drag points and lines"] {
        rig.click(tool).tap(FRONT, [30.0, 30.0]).tap(FRONT, [30.0, 30.0]);
        assert_eq!(rig.get::<Session>().undo_label(), Some("new drawing"), "{tool}");
    }
}

#[test]
fn a_clicked_line_or_circle_takes_the_size_that_is_typed() {
    let mut rig = boxed();
    rig.click("Circle").stroke(TOP, [20.0, 20.0], [30.0, 20.0]).click("Drag points and lines");
    rig.tap(TOP, [45.0, 0.0]).size(TOP, [45.0, 0.0], "72.5");
    for (from, to) in [([0.0, 0.0], [72.5, 0.0]), ([72.5, 0.0], [72.5, 40.0]), ([0.0, 40.0], [72.5, 40.0])] {
        assert!(rig.has_line(TOP, from, to, LineKind::Visible), "{:?}", rig.view(TOP).lines);
    }
    rig.tap(TOP, [30.0, 20.0]).size(TOP, [30.0, 20.0], "7");
    assert_eq!((rig.view(TOP).arcs[0].centre.x, rig.view(TOP).arcs[0].radius), (20.0, 3.5));
    assert_eq!(rig.send(DocumentCommand::Undo).view(TOP).arcs[0].radius, 10.0);
}
