use std::f64::consts::PI;

use bevy::prelude::*;

use crate::editor::document::{DocumentCommand, Edit, Session};
use crate::editor::modelling::Tool;
use crate::editor::testing::{Rig, block};
use crate::formats::Object;
use crate::geometry::{DAffine3, DVec3};
use crate::solid::Solid;
use crate::testing::assert_close;

/// The editor with a block of 40 by 30 by 20.
fn with_tool(tool: Tool) -> Rig {
    let mut rig = Rig::editor();
    rig.load(block()).set(tool);
    rig
}

fn click_on(rig: &mut Rig, point: [f64; 3]) -> &mut Rig {
    rig.click_at(rig.screen(point))
}

/// Carries the plan out, and asserts that this was one step and left the first object so large.
#[track_caller]
fn assert_applies(rig: &mut Rig, label: &str, volume: f64) {
    assert_eq!(rig.click("Apply").get::<Session>().undo_label(), Some(label), "{:?}", rig.notices());
    assert_close(rig.document().objects[0].solid.volume().unwrap(), volume, 1e-9);
}

#[test]
fn holes_are_placed_by_pointer_and_by_number_and_measured_between() {
    let mut rig = with_tool(Tool::Hole);
    assert_applies(click_on(&mut rig, [10.0, 15.0, 20.0]), "drill hole", 24_000.0 - 180.0 * PI);
    click_on(&mut rig, [25.0, 15.0, 20.0]).type_in("At x", "31.5").click("Blind");
    assert_applies(&mut rig, "drill hole", 24_000.0 - 270.0 * PI);
    click_on(rig.set(Tool::Select), [13.0, 15.0, 20.0]).key(KeyCode::ShiftLeft, true);
    assert!(click_on(&mut rig, [34.5, 15.0, 20.0]).shows("21.5 mm"));
    assert_close(
        rig.send(DocumentCommand::Undo).document().objects[0].solid.volume().unwrap(),
        24_000.0 - 180.0 * PI,
        1e-9,
    );
}

#[test]
fn a_sketch_on_a_face_is_cut_into_it_or_added_to_it() {
    let mut rig = with_tool(Tool::Sketch);
    click_on(click_on(rig.click("Slot"), [10.0, 8.0, 20.0]), [30.0, 8.0, 20.0]).click("Cut");
    let slotted = 24_000.0 - 10.0 * (120.0 + 9.0 * PI);
    assert_applies(&mut rig, "extrude", slotted);
    rig.click("Lines");
    [[10.0, 20.0], [30.0, 20.0], [10.0, 26.0], [10.0, 20.0]]
        .into_iter()
        .for_each(|[x, y]| _ = click_on(&mut rig, [x, y, 20.0]));
    assert_applies(rig.click("Add"), "extrude", slotted + 600.0);
}

#[test]
fn a_sketch_is_revolved_into_an_object_of_its_own() {
    let mut rig = with_tool(Tool::Sketch);
    click_on(click_on(&mut rig, [10.0, 8.0, 20.0]), [30.0, 12.0, 20.0]).click("Turn x").click("New");
    assert_applies(&mut rig, "revolve", 24_000.0);
    assert_close(rig.document().objects[1].solid.volume().unwrap(), 20.0 * 80.0 * PI, 1e-9);
}

#[test]
fn an_edge_is_chamfered() {
    let mut rig = with_tool(Tool::Blend);
    assert_applies(click_on(&mut rig, [15.0, 0.0, 20.0]).click("Chamfer"), "chamfer edge", 24_000.0 - 80.0);
}

#[test]
fn objects_are_combined_and_a_failure_changes_nothing() {
    let mut rig = with_tool(Tool::Combine);
    let post = Object::new("Post", Solid::cuboid(DVec3::new(10.0, 10.0, 10.0)).unwrap());
    let pick_both = |rig: &mut Rig, height: f64| {
        let placement = DAffine3::from_translation(DVec3::new(20.0, 10.0, height - 10.0));
        rig.send(DocumentCommand::Apply(Edit::add([Object { placement, ..post.clone() }])));
        click_on(rig, [8.0, 8.0, 20.0]).key(KeyCode::ShiftLeft, true);
        click_on(rig, [25.0, 15.0, height]).key(KeyCode::ShiftLeft, false);
    };
    pick_both(&mut rig, 32.0);
    assert!(rig.click("Intersect").click("Apply").shows("Nothing was changed"));
    pick_both(rig.send(DocumentCommand::Undo), 26.0);
    assert_applies(rig.click("Subtract"), "subtract", 23_600.0);
    assert_eq!(rig.document().objects.len(), 1);
}

#[test]
fn copies_stand_in_a_ring_or_mirrored() {
    let mut rig = with_tool(Tool::Copies);
    let corners = |rig: &Rig| {
        rig.document().objects.iter().map(|it| it.placement.transform_point3(DVec3::ONE)).collect::<Vec<_>>()
    };
    assert_applies(rig.click("Ring").type_in("In all", "4"), "pattern", 24_000.0);
    assert_eq!(corners(&rig)[1..3], [DVec3::new(-1.0, 1.0, 1.0), DVec3::new(-1.0, -1.0, 1.0)]);
    assert_applies(rig.send(DocumentCommand::Undo).click("Mirror"), "mirror", 24_000.0);
    assert_eq!(corners(&rig), [DVec3::ONE, DVec3::new(1.0, 1.0, -1.0)]);
}
