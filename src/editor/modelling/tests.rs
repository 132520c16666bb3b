use glam::DMat3;

use super::*;
use crate::editor::Notice;
use crate::editor::testing::{Rig, block, example};
use crate::geometry::{DAffine3, DVec3};

fn with_tool(tool: Tool) -> Rig {
    let mut rig = Rig::editor();
    rig.load(block()).set(tool);
    rig
}

fn placement(rig: &Rig) -> DAffine3 {
    rig.document().objects[0].placement
}

fn volume(rig: &Rig) -> f64 {
    rig.document().objects[0].solid.volume().unwrap()
}

/// Drags a handle by what a step in the document comes to on the screen.
fn hold(rig: &mut Rig, handle: &str, step: DVec3) {
    let from = rig.place(handle);
    rig.hold(from, from + rig.screen(step) - rig.screen(DVec3::ZERO));
}

#[test]
fn an_arrow_moves_the_object_as_one_step_and_escape_puts_it_back() {
    let mut rig = with_tool(Tool::Move);
    hold(&mut rig, "Move z", DVec3::Z * 7.0);
    assert_eq!(placement(rig.release()).translation, DVec3::Z * 7.0);
    hold(&mut rig, "Move x", DVec3::X * 5.0);
    assert_eq!(placement(&rig).translation, DVec3::new(5.0, 0.0, 7.0));
    assert_eq!(placement(rig.key(KeyCode::Escape, true).release()).translation, DVec3::Z * 7.0);
    assert_eq!(placement(rig.send(DocumentCommand::Undo)), DAffine3::IDENTITY);
}

#[test]
fn a_ring_turns_about_the_middle_and_a_knob_scales_about_it() {
    let (mut rig, middle) = (with_tool(Tool::Turn), DVec3::new(20.0, 15.0, 10.0));
    let from = rig.place("Turn z");
    let taken = rig.get::<Lens>().ray(from).meet(crate::geometry::Plane::new(middle, DVec3::Z).unwrap()).unwrap();
    let to = rig.screen(middle + DVec3::Z.cross(taken - middle));
    rig.key(KeyCode::ControlLeft, true).drag(from, to);
    assert_eq!(placement(&rig).matrix3, DMat3::from_cols(DVec3::Y, DVec3::NEG_X, DVec3::Z));

    let from = rig.set(Tool::Scale).place("Scale along z");
    rig.drag(from, 2.0 * from - rig.screen(middle));
    assert_eq!(placement(&rig).matrix3, DMat3::from_cols(DVec3::Y, DVec3::NEG_X, DVec3::Z * 2.0));
    assert!(placement(&rig).transform_point3(middle).distance(middle) < 1e-9);
}

#[test]
fn typed_numbers_place_the_object_and_a_scale_of_zero_is_not_taken() {
    let mut rig = with_tool(Tool::Select);
    rig.type_in("Position y", "2,5").type_in("Angles y", "90").type_in("Scale x", "-2").type_in("Scale z", "0");
    assert_eq!(placement(&rig).transform_point3(DVec3::X), DVec3::new(0.0, 2.5, 2.0));
    assert!(rig.shows("48000 mm³"));
}

#[test]
fn a_face_is_pulled_by_its_arrow_and_refused_where_it_would_break_the_solid() {
    let mut rig = with_tool(Tool::Push);
    rig.click_at(rig.screen([20.0, 15.0, 20.0]));
    hold(&mut rig, "Push arrow", DVec3::Z * 5.0);
    assert_eq!(volume(&rig), 30_000.0);
    assert_eq!(rig.release().get::<Session>().undo_label(), Some("pull face"));
    hold(&mut rig, "Push arrow", DVec3::Z * -26.0);
    assert_eq!(volume(rig.release()), 30_000.0);
    assert!(
        matches!(rig.notices(), [Notice::Error(reason)] if reason.contains("cannot go there")),
        "{:?}",
        rig.notices()
    );
    assert_eq!(volume(rig.type_in("Distance to push", "15").click("Push in")), 12_000.0);
}

#[test]
fn a_round_face_is_not_pushed() {
    let mut rig = with_tool(Tool::Push);
    let boss = rig.load(example("solids/18-flange.ron")).screen([12.0, -16.0, 20.0]);
    assert!(rig.click_at(boss).click("Pull out").shows("flat face"));
    assert_eq!(rig.get::<Session>().undo_label(), None);
}

#[test]
fn simple_solids_are_added_beside_the_others_and_can_be_copied_and_deleted() {
    let mut rig = with_tool(Tool::Select);
    assert!(rig.click("Add a prism…").type_in("Sides", "2").click("Add").shows("from 3"));
    rig.type_in("Sides", "5").click("Add").press(Modifiers::COMMAND, Key::D);
    let names: Vec<_> = rig.document().objects.iter().map(|it| (it.name.as_str(), it.solid.faces().len())).collect();
    assert_eq!(names, [("Block", 6), ("Prism", 7), ("Prism 2", 7)]);
    let boxes = rig.all::<Framed, With<Figure>>();
    assert!(itertools::Itertools::tuple_combinations(boxes.iter()).all(|(a, b)| !a.0.meets(b.0, 1.0)));
    assert_eq!(rig.press(Modifiers::NONE, Key::Delete).document().objects.len(), 2);
}

#[test]
fn several_objects_are_moved_together_and_copied_into_another_document() {
    let mut rig = with_tool(Tool::Move);
    let command = |rig: &mut Rig, keys: &[Key]| keys.iter().for_each(|&key| _ = rig.press(Modifiers::COMMAND, key));
    let heights = |rig: &Rig| rig.document().objects.iter().map(|it| it.placement.translation.z).collect_vec();
    command(&mut rig, &[Key::A, Key::D, Key::A]);
    assert!(rig.shows("2 objects selected") && rig.shows("48000 mm³"));
    hold(&mut rig, "Move z", DVec3::Z * 7.0);
    assert_eq!(heights(rig.release()), [7.0, 7.0]);

    command(&mut rig, &[Key::X]);
    assert!(rig.document().objects.is_empty());
    command(rig.load(block()), &[Key::V]);
    assert_eq!(heights(&rig), [0.0, 7.0, 7.0]);
    assert_eq!(heights(rig.press(Modifiers::NONE, Key::Delete)), [0.0], "what is pasted is selected");
}

#[test]
fn a_right_click_offers_what_can_be_done_with_the_object_under_it() {
    let mut rig = with_tool(Tool::Select);
    let right_click = |rig: &mut Rig, place| {
        rig.point_at(place).button(MouseButton::Right, true).button(MouseButton::Right, false).settle();
    };
    let (beside, on) = (rig.place("3D view") + Vec2::new(0.0, -260.0), rig.screen([20.0, 15.0, 20.0]));
    right_click(&mut rig, beside);
    assert!(rig.shows("Select all") && !rig.shows("Duplicate"));
    right_click(rig.press(Modifiers::NONE, Key::Escape), on);
    assert_eq!(rig.click("Duplicate").document().objects.len(), 2);

    let row = rig.place("Object Block");
    right_click(&mut rig, row);
    assert_eq!(rig.click("Hide").document().objects.iter().map(|it| it.visible).collect_vec(), [false, true]);
}
