use bevy_egui::egui::{Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};
use itertools::Itertools;

use super::*;
use crate::editor::testing::{Rig, block, example};
use crate::editor::toolkit::AppUi;
use crate::editor::toolkit::widgets::fact;
use crate::editor::{Lens, Notice, Shading};
use crate::geometry::DVec3;

#[test]
fn a_menu_a_button_and_a_key_do_the_same() {
    let mut rig = Rig::editor();
    assert_eq!(*rig.click("View").click("Wireframe").get::<Shading>(), Shading::Wireframe);
    assert_eq!(*rig.click("Hidden lines dashed").get::<Shading>(), Shading::HiddenDashed);
    assert_eq!(*rig.press(Modifiers::NONE, Key::Num6).get::<Shading>(), Shading::Shaded);
    assert_eq!(*rig.click("Change to the light theme").get::<Theme>(), Theme::Light);
    assert!(rig.press(Modifiers::NONE, Key::F1).shows("Ctrl+Shift+Z"));
}

#[test]
fn no_key_has_two_meanings_in_one_mode() {
    let rig = Rig::editor();
    for mode in Mode::ALL {
        let actions = rig.get::<Actions>().0.iter().flat_map(|(_, group)| group.iter());
        let keys = actions.filter(|action| action.mode.is_none_or(|own| own == mode)).flat_map(|action| &action.keys);
        assert_eq!(keys.duplicates().next(), None, "in {mode:?}");
    }
}

#[test]
fn the_list_hides_renames_and_deletes_objects_and_typing_is_no_shortcut() {
    let mut rig = Rig::editor();
    assert!(!rig.load(block()).click("Hide Block").document().objects[0].visible);
    let row = rig.click("Undo hide object").place("Object Block");
    rig.point_at(row);
    [true, false, true, false].into_iter().for_each(|pressed| _ = rig.button(MouseButton::Left, pressed));
    rig.settle();
    rig.0.event(egui::Event::Text(" 7".into()));
    rig.press(Modifiers::NONE, Key::Num7).press(Modifiers::NONE, Key::Enter);
    assert_eq!((rig.document().objects[0].name.as_str(), *rig.get::<Shading>()), ("Block 7", Shading::Shaded));
    assert!(rig.click("Delete Block 7").document().objects.is_empty());
}

#[test]
fn a_drag_that_begins_on_a_panel_or_a_bar_does_not_orbit() {
    let mut rig = Rig::editor();
    let lens = *rig.load(block()).get::<Lens>();
    for start in ["top view", "Fit"] {
        let (from, to) = (rig.place(start), rig.place("3D view"));
        assert_eq!(*rig.drag(from, to).get::<Lens>(), lens, "from {start}");
    }
}

#[test]
fn an_error_stays_until_it_is_dismissed_and_good_news_goes_by_itself() {
    let mut rig = Rig::editor();
    assert!(rig.send(Notice::Error("It broke".into())).send(Notice::Done("It worked".into())).shows("It worked"));
    (0..40).for_each(|_| rig.frame());
    assert!(rig.shows("It broke") && !rig.shows("It worked"));
    assert!(!rig.click("Dismiss").shows("It broke"));
}

#[test]
fn the_controls_of_model_and_slice_fit_a_window_of_1280_by_720() {
    let mut rig = Rig::editor();
    rig.load(example("solids/01-bearing-block.ron"));
    for mode in [Mode::Model, Mode::Slice] {
        let left = rig.set(mode).rect("3D view").right();
        let nodes = rig.0.query_all_by(|node| node.label().is_some() && node.bounding_box().is_some());
        let controls: Vec<_> = nodes.filter(|node| node.rect().left() > left).collect();
        assert!(controls.len() > 10);
        for node in controls {
            let corner = node.rect().max;
            assert!(corner.x <= 1280.0 && corner.y <= 692.0, "{:?} reaches {corner}", node.accesskit_node().label());
        }
    }
}

#[test]
fn the_part_stays_in_view_when_the_sheet_is_enlarged() {
    let mut rig = Rig::editor();
    let view = rig.load(block()).click("Enlarge the sheet").get::<Lens>().rect();
    assert!(
        view.width() < 400.0 && view.contains(rig.screen([0.0; 3])) && view.contains(rig.screen([40.0, 30.0, 0.0]))
    );
}

#[test]
fn a_value_too_long_for_its_row_takes_another_line() {
    const COUNTS: &str = "1,000,000 faces, 1,500,000 edges, 500,002 vertices";
    let rig = Rig::with(|app| {
        app.add_plugins(PanelsPlugin).add_panel(Slot::Controls, None, |InMut(ui): InMut<Ui>| {
            fact(ui, "Counts", COUNTS);
            fact(ui, "Pieces", "Twelve");
        });
    });
    let (long, short) = (rig.rect(COUNTS), rig.rect("Twelve"));
    assert!(long.right() <= 1280.0 && long.height() > 1.5 * short.height() && long.bottom() <= short.top());
}

#[test]
fn a_warning_starts_with_a_capital_or_with_the_name_of_its_file() {
    let mut rig = Rig::new(PanelsPlugin);
    rig.send(Notice::Warning("skipped 3 texts".into())).send(Notice::Warning("part.dxf has no unit".into()));
    assert!(rig.shows("Skipped 3 texts") && rig.shows("part.dxf has no unit"));
}

#[test]
fn a_face_and_a_corner_of_the_view_cube_turn_the_camera() {
    let mut rig = Rig::editor();
    let toward = |rig: &Rig| rig.get::<Lens>().frame().toward;
    assert!(toward(rig.load(block()).click("Look from the front")).distance(DVec3::NEG_Y) < 1e-3);
    let corner = rig.place("Look from the front") + Vec2::new(-20.0, -20.0);
    assert!(toward(rig.click_at(corner)).distance(DVec3::new(-1.0, -1.0, 1.0).normalize()) < 1e-3);
}
