use bevy_egui::egui::{Key, Modifiers};

use super::halves::Half;
use super::*;
use crate::editor::batch::Shown;
use crate::editor::testing::{Rig, block, example};
use crate::editor::{CameraCommand, DocumentCommand, Edit, Figure, Hovered, Lens, Mode, Notice, Session, Vertex};
use crate::geometry::rotation;

/// The block, with the plane across x at 20, and no panels.
fn alone() -> Rig {
    let mut rig = Rig::new(SlicingPlugin);
    rig.load(block()).set(Mode::Slice);
    rig
}

fn with_panels() -> Rig {
    let mut rig = Rig::editor();
    rig.load(block()).click("Slice");
    rig
}

fn plane(rig: &Rig) -> Plane {
    rig.document().slicing_plane.unwrap()
}

/// A point of the plane that is clear of the handles.
fn on_plane(rig: &Rig, x: f64) -> Vec2 {
    rig.screen([x, -2.0, 22.0])
}

#[test]
fn the_cut_follows_a_drag_in_the_same_frame_while_the_camera_holds_still() {
    for is_perspective in [false, true] {
        let mut rig = alone();
        if is_perspective {
            rig.send(CameraCommand::Perspective(true));
        }
        let lens = *rig.get::<Lens>();
        rig.hold(on_plane(&rig, 20.0), on_plane(&rig, 30.0));
        let cut = rig.get::<Cut>();
        assert_eq!([cut.volume(Side::Above), cut.volume(Side::Below), cut.section_area()], [6000.0, 18_000.0, 600.0]);
        assert_eq!(cut.section().map(|view| (view.lines.len(), view.cut_loops.len())), Some((4, 1)));
        assert_eq!(*rig.get::<Lens>(), lens);
        let halves = rig.all::<Shown, With<Half>>();
        assert_eq!(halves.iter().filter(|shown| shown.counts()[0] == 2).count(), 2, "two caps");
        assert!(halves.iter().filter_map(|shown| shown.look.clip).any(|clip| (clip.offset() - 30.0).abs() < 0.01));
    }
}

#[test]
fn a_drag_is_one_undo_step_and_escape_cancels_it() {
    let mut rig = alone();
    let [start, middle, end] = [20.0, 30.0, 35.0].map(|x| on_plane(&rig, x));
    assert_eq!(plane(rig.drag(start, middle).hold(middle, end)).offset(), 35.0);
    assert_eq!(plane(rig.key(KeyCode::Escape, true).point_at(start).release()).offset(), 30.0);
    assert_eq!(plane(rig.send(DocumentCommand::Undo)).offset(), 20.0);
    assert_eq!(rig.get::<Session>().undo_label(), None);
}

#[test]
fn a_ring_lights_under_the_pointer_and_tilts_the_plane_about_its_pivot() {
    let (mut rig, pivot) = (with_panels(), DVec3::new(20.0, 15.0, 10.0));
    let from = rig.place("Yaw ring");
    assert_eq!(rig.point_at(from).get::<Knife>().gizmo.active(), Some(2));
    let hub = rig.get::<Knife>().gizmo.handles[2].origin;
    assert!(hub.z > 20.0, "it is clear of the cut face");
    let taken = rig.get::<Lens>().ray(from).meet(Plane::new(hub, DVec3::Z).unwrap()).unwrap();
    rig.drag(from, rig.screen(hub + rotation(DVec3::Z, 30.0) * (taken - hub)));
    assert!(
        plane(&rig).normal().distance(rotation(DVec3::Z, 30.0).x_axis) < 1e-9
            && plane(&rig).height_of(pivot).abs() < 1e-9
    );
}

#[test]
fn the_plane_is_nudged_by_keys_typed_and_snapped_to_an_axis() {
    let mut rig = with_panels();
    assert_eq!(plane(rig.press(Modifiers::NONE, Key::ArrowUp)).offset(), 20.5);
    assert!(rig.click("Z").type_in("Offset", "5").shows("6000 mm³   (25.0%)"));
    rig.type_in("Normal x", "2").type_in("Normal y", "2");
    assert!(plane(&rig).normal().distance(DVec3::new(2.0, 2.0, 1.0) / 3.0) < 1e-12);
}

#[test]
fn the_plane_snaps_to_a_face_and_through_three_vertices() {
    let mut rig = with_panels();
    let top = rig.click("A face").screen([10.0, 15.0, 20.0]);
    assert_eq!(Some(plane(rig.click_at(top))), Plane::new(DVec3::Z * 20.0, DVec3::Z));
    rig.click("Three vertices");
    for corner in [[0.0, 0.0, 20.0], [40.0, 0.0, 0.0], [40.0, 30.0, 20.0]] {
        rig.click_at(rig.screen(corner));
    }
    assert!((rig.get::<Cut>().volume(Side::Above) - 4000.0).abs() < 1e-6);
}

#[test]
fn halves_are_kept_and_cut_again_and_undo_gives_the_whole_back() {
    let mut rig = alone();
    rig.send(SliceCommand::KeepBoth).send(PlaneMove::Centre(DVec3::Z)).send(SliceCommand::Keep(Side::Above));
    let kept: Vec<_> = rig.document().objects.iter().map(|it| (it.name.as_str(), it.solid.volume().unwrap())).collect();
    assert_eq!(kept, [("Block, right", 6000.0), ("Block, left", 6000.0)]);
    assert!(matches!(rig.send(SliceCommand::KeepBoth).notices(), [Notice::Warning(_)]));
    (0..3).for_each(|_| _ = rig.send(DocumentCommand::Undo));
    assert_eq!(rig.get::<Cut>().halves(Side::Above).filter_map(|half| half.volume()).collect::<Vec<_>>(), [12_000.0]);
}

#[test]
fn the_object_is_whole_again_in_another_mode() {
    let mut rig = alone();
    assert!(rig.all::<Shown, With<Figure>>()[0].batch.is_none());
    assert!(rig.set(Mode::Model).all::<Half, ()>().is_empty() && rig.get::<Cut>().plane().is_none());
    assert!(rig.all::<Shown, With<Figure>>()[0].batch.is_some());
}

#[test]
fn a_large_part_has_its_hatching_at_once_and_the_lines_beyond_at_rest() {
    let mut rig = alone();
    rig.load(example("solids/22-trefoil-knot.ron")).world().write_message(PlaneMove::Nudge(3.0));
    rig.frame();
    let section = |rig: &Rig| rig.get::<Cut>().section().map(|it| (it.cut_loops.len() > 2, it.lines.is_empty()));
    assert_eq!((section(&rig), rig.get::<Cut>().plane()), (Some((true, true)), Some(plane(&rig))));
    rig.settle();
    assert_eq!(section(&rig), Some((true, false)));
}

#[test]
fn a_half_is_not_kept_from_the_cut_of_an_earlier_plane() {
    let mut rig = alone();
    rig.world().write_message(SliceCommand::Place(Plane::new(DVec3::Z * 5.0, DVec3::Z).unwrap()));
    assert!(matches!(rig.send(SliceCommand::Keep(Side::Below)).notices(), [Notice::Warning(_)]));
    assert_eq!(rig.document().objects[0].solid.volume(), Some(24_000.0));
    assert_eq!(rig.send(SliceCommand::Keep(Side::Below)).document().objects[0].solid.volume(), Some(6000.0));
}

#[test]
fn a_half_does_not_take_the_place_of_an_object_that_was_changed_in_the_same_frame() {
    let mut rig = alone();
    let lift = Edit::object("lift", 0, |object| object.placement.translation.z = 5.0);
    rig.world().write_message(DocumentCommand::Apply(lift));
    let object = &rig.send(SliceCommand::Keep(Side::Below)).document().objects[0];
    assert_eq!((object.solid.volume(), object.placement.translation.z), (Some(24_000.0), 5.0));
}

#[test]
fn vertices_are_picked_again_in_another_mode() {
    let mut rig = alone();
    let corner = rig.set(Mode::Model).screen([40.0, 0.0, 20.0]);
    assert_eq!(rig.point_at(corner).all::<Vertex, With<Hovered>>().len(), 1);
}

#[test]
fn a_plane_reads_as_its_coordinate_and_names_its_halves_by_where_they_lie() {
    let mut rig = Rig::editor();
    rig.load(block()).set(Mode::Slice).click("Y").type_in("Offset", "20");
    assert_eq!(rig.document().slicing_plane.unwrap().height_of(DVec3::Y * 20.0), 0.0);
    assert_eq!(rig.click("Keep front").document().objects[0].solid.bounds().max.y, 20.0);
    assert!(rig.click("X").shows("Keep left") && rig.click("Z").shows("Keep upper"));
}
