use bevy_egui::egui::{Key, Modifiers};

use super::*;
use crate::editor::Notice;
use crate::editor::files::FileCommand;
use crate::editor::selection::Highlights;
use crate::editor::testing::{Rig, block, example};
use crate::editor::toolkit::to_bevy;

fn sheet_of_the_block() -> Rig {
    let mut rig = Rig::editor();
    rig.load(block()).set(Mode::Sheet);
    rig
}

/// A point of the front view, by its shares of the way to the right and down.
fn in_front(rig: &Rig, share: [f32; 2]) -> Vec2 {
    to_bevy(rig.rect("front view on the page").lerp_inside(share))
}

#[test]
fn a_deleted_dimension_shows_what_is_open_until_one_is_added_in_its_place() {
    let mut rig = sheet_of_the_block();
    assert!(rig.shows("Complete"));
    rig.click("Dimension 40").press(Modifiers::NONE, Key::Delete);
    assert!(rig.shows("The place of the flat face at (40, 15, 10)") && !rig.shows("Dimension 40"));
    assert_eq!(rig.document().objects.len(), 1);

    let [left, right, top] = [[0.0, 0.5], [1.0, 0.5], [0.5, 0.0]].map(|share| in_front(&rig, share));
    rig.click("Add").click_at(left).click_at(top);
    assert!(matches!(rig.notices(), [.., Notice::Warning(why)] if why.contains("parallel")));
    rig.click("Add").click_at(left).click_at(right);
    assert!(rig.shows("Dimension 40") && rig.shows("Complete"));
    assert!(rig.click("Undo add dimension").shows("1 thing is open"));
}

#[test]
fn a_dimension_and_a_view_are_dragged_in_one_step_each() {
    let mut rig = sheet_of_the_block();
    let before = rig.place("Dimension 40");
    rig.drag(before, before + Vec2::Y * 25.0);
    assert!(rig.place("Dimension 40").distance(before + Vec2::Y * 25.0) < 1.0);
    assert!(rig.click("Undo move dimension").place("Dimension 40").distance(before) < 0.1);

    let (top, front) = (rig.place("top view on the page"), rig.place("front view on the page"));
    rig.drag(top, top + Vec2::new(30.0, -12.0));
    assert!(rig.place("top view on the page").distance(top - Vec2::Y * 12.0) < 1.0, "it stays in line");
    assert_eq!(rig.place("front view on the page"), front);
}

#[test]
fn pointing_at_a_dimension_lights_its_faces() {
    let mut rig = sheet_of_the_block();
    let place = rig.place("Dimension 40");
    rig.point_at(place).settle();
    let [lit] = &rig.get::<Highlights>().0[..] else { panic!("one highlight") };
    assert!(lit.triangles.len() == 4 && lit.triangles.as_flattened().iter().all(|corner| corner.x % 40.0 == 0.0));
}

#[test]
fn the_sheet_follows_the_model_and_is_exported_as_it_is_shown() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), sheet_of_the_block());
    rig.click("Dimension 40").type_in("Tolerance", "+-0.1").click("First angle").type_in("Title", "Spacer");
    let longer = Arc::new(Solid::cuboid(DVec3::new(45.0, 30.0, 20.0)).unwrap());
    rig.send(DocumentCommand::Apply(Edit::object("lengthen", 0, move |object| object.solid = longer.clone())));
    assert!(rig.shows("Dimension 45 ±0.1"));
    let path = folder.path().join("sheet.svg");
    rig.set(Mode::Model).send(FileCommand::Export(path.clone(), default()));
    let text = std::fs::read_to_string(path).unwrap();
    assert!([">45 ±0.1<", ">FIRST ANGLE PROJECTION<", ">Spacer<"].iter().all(|words| text.contains(words)));
}

#[test]
fn a_sheet_that_cannot_be_drafted_says_why() {
    let mut rig = Rig::editor();
    assert!(rig.set(Mode::Sheet).shows("appears here"));
    rig.load(example("solids/18-flange.ron"))
        .send(DocumentCommand::Apply(Edit::sheet("scale", |it| it.scale = Some(1e3))));
    assert!(rig.shows("do not fit"));
}
