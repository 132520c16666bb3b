use super::*;
use crate::editor::shading::ShadingPlugin;
use crate::editor::testing::{Rig, block};
use crate::geometry::DAffine3;

fn rig() -> Rig {
    let mut rig = Rig::new(ShadingPlugin);
    rig.load(block());
    rig
}

#[test]
fn a_part_of_any_size_and_place_fills_the_view_alike() {
    let mut rig = rig();
    let expected = rig.screen([40.0, 0.0, 20.0]);
    assert!(rig.get::<Lens>().rect().contains(expected) && expected.distance(rig.screen([0.0; 3])) > 250.0);
    for (scale, shift) in [(1e-4, 0.0), (1e6, 0.0), (1.0, 1e6)] {
        let mut document = block();
        let placement = DAffine3::from_translation(DVec3::splat(shift)) * DAffine3::from_scale(DVec3::splat(scale));
        document.objects[0].placement = placement;
        let corner = rig.load(document).screen(placement.transform_point3(DVec3::new(40.0, 0.0, 20.0)));
        assert!(corner.distance(expected) < 1.0, "{corner} at scale {scale}, {shift} away");
    }
}

#[test]
fn each_standard_view_lies_as_it_does_on_the_page() {
    let mut rig = rig();
    for frame in ViewName::STANDARD.into_iter().filter_map(ViewName::frame) {
        let seen = rig.send(CameraCommand::LookFrom(frame.toward)).get::<Lens>().frame();
        assert!(seen.right.distance(frame.right) + seen.up.distance(frame.up) < 1e-5, "{seen:?} for {frame:?}");
    }
}

#[test]
fn what_is_under_the_pointer_stays_there_in_a_zoom_and_a_pan() {
    let (mut rig, corner) = (rig(), [40.0, 0.0, 20.0]);
    let (start, size) = (rig.screen(corner), rig.screen(corner).distance(rig.screen([0.0; 3])));
    rig.point_at(start).scroll(3.0);
    assert!(rig.screen(corner).distance(start) < 0.5 && start.distance(rig.screen([0.0; 3])) > 1.5 * size);
    let end = start + Vec2::new(-90.0, 40.0);
    rig.button(MouseButton::Right, true).point_at(end).button(MouseButton::Right, false);
    assert!(rig.screen(corner).distance(end) < 0.5);
}

#[test]
fn a_drag_orbits_and_perspective_makes_the_near_edge_longer() {
    let mut rig = rig();
    let before = rig.get::<Lens>().frame().toward;
    rig.drag(Vec2::new(100.0, 100.0), Vec2::new(150.0, 100.0));
    let after = rig.get::<Lens>().frame().toward;
    assert!(after.x < before.x - 0.1 && (after.z - before.z).abs() < 1e-5);
    let upright = |rig: &Rig, y| rig.screen([0.0, y, 0.0]).distance(rig.screen([0.0, y, 20.0]));
    assert!((upright(&rig, 0.0) - upright(&rig, 30.0)).abs() < 0.01);
    rig.send(CameraCommand::Perspective(true));
    assert!(upright(&rig, 0.0) > 1.1 * upright(&rig, 30.0));
}
