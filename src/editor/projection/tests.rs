use super::glass::GlassPane;
use super::*;
use crate::drawing::LineKind;
use crate::editor::batch::Shown;
use crate::editor::testing::{Rig, block, example};
use crate::editor::{DocumentCommand, Edge, Edit, Hovered, Selected};
use crate::geometry::{DAffine3, DVec3};

fn lines(rig: &Rig, view: usize, kind: LineKind) -> usize {
    rig.get::<LiveDrawing>().drawing().unwrap().views[view].lines.iter().filter(|line| line.kind == kind).count()
}

#[test]
fn the_views_follow_an_edit_in_the_same_frame() {
    let mut rig = Rig::new(ProjectionPlugin);
    assert_eq!(lines(rig.load(block()), 1, LineKind::Hidden), 0);
    let turn = Edit::object("turn", 0, |object| object.placement = DAffine3::from_rotation_z(0.3));
    rig.world().write_message(DocumentCommand::Preview(turn));
    rig.frame();
    assert_eq!((lines(&rig, 1, LineKind::Visible), lines(&rig, 1, LineKind::Hidden)), (5, 1));
}

#[test]
fn objects_hide_each_other() {
    let (mut rig, mut document) = (Rig::new(ProjectionPlugin), block());
    let mut behind = document.objects[0].clone();
    behind.placement = DAffine3::from_translation(DVec3::new(5.0, 50.0, 5.0)) * DAffine3::from_scale(DVec3::splat(0.5));
    document.objects.push(behind);
    assert_eq!(lines(rig.load(document), 1, LineKind::Hidden), 4);
}

#[test]
fn a_large_part_is_drawn_in_the_background_and_a_late_result_is_dropped() {
    let mut rig = Rig::new(ProjectionPlugin);
    let knot = example("solids/22-trefoil-knot.ron");
    assert!(lines(rig.load(knot.clone()), 0, LineKind::Visible) > 100 && !rig.get::<LiveDrawing>().is_stale());
    rig.world().write_message(DocumentCommand::Apply(Edit::object("lift", 0, |it| it.placement.translation.z = 1.0)));
    rig.frame();
    assert_eq!(lines(rig.load(block()), 0, LineKind::Visible), 4);
}

#[test]
fn the_glass_box_unfolds_into_a_sheet_in_third_angle() {
    let mut rig = Rig::new(ProjectionPlugin);
    assert!(rig.load(block()).all::<Shown, With<GlassPane>>().iter().all(|pane| pane.batch.is_none()));
    rig.world().resource_mut::<GlassBox>().is_shown = true;
    rig.settle();
    let panes = rig.all::<Shown, With<GlassPane>>();
    assert!(panes.iter().all(|pane| pane.counts() == [0, 2, 8]));
    let corner = DVec3::new(40.0, 0.0, 20.0);
    let images = |rig: &Rig| {
        let on = |name: ViewName| name.frame().unwrap().image(corner).extend(0.0);
        ViewName::THREE.map(|name| rig.get::<GlassBox>().placement(name).unwrap().transform_point3(on(name)))
    };
    let [top, front, side] = images(&rig).map(|image| (image - corner).normalize());
    assert_eq!([top, front, side].map(DVec3::round), [DVec3::Z, DVec3::NEG_Y, DVec3::X]);

    rig.world().resource_mut::<GlassBox>().is_unfolded = true;
    (0..15).for_each(|_| rig.frame());
    let [top, front, side] = images(&rig);
    assert!((top - front).normalize().distance(DVec3::Z) + (side - front).normalize().distance(DVec3::X) < 1e-9);
}

#[test]
fn a_line_in_the_sheet_lights_its_edge_and_a_face_gives_its_true_shape() {
    let mut rig = Rig::editor();
    let front = rig.load(block()).rect("front view");
    let on_top_line = (0..60).map(|down| Vec2::new(front.center().x, front.top() + down as f32)).find(|&position| {
        rig.point_at(position).frame();
        !rig.all::<Edge, With<Hovered>>().is_empty()
    });
    let edge = rig.click_at(on_top_line.unwrap()).all::<Edge, With<Selected>>().remove(0);
    assert!(edge.segments()[0].iter().all(|end| (end.y, end.z) == (0.0, 20.0)), "the nearer of the two: {edge:?}");
    assert!(rig.shows("40 mm"));

    let slope = rig.load(example("solids/03-pyramid.ron")).screen([20.0, 8.0, 18.0]);
    let toward = rig.click_at(slope).type_in("Seen from x", "0").click("Face").get::<FreeView>().0.unwrap().toward;
    assert!(toward.distance(DVec3::new(0.0, -45.0, 20.0).normalize()) < 1e-9);
}
