use super::*;
use crate::editor::figure::{Edge, Face, Vertex};
use crate::editor::testing::{Rig, block, example};
use crate::geometry::DVec3;

fn hover(rig: &mut Rig, point: [f64; 3]) -> &mut Rig {
    rig.point_at(rig.screen(point))
}

#[test]
fn the_pointer_finds_a_vertex_before_an_edge_and_an_edge_before_a_face() {
    let mut rig = Rig::new(SelectionPlugin);
    rig.load(block());
    let vertices = hover(&mut rig, [40.0, 0.0, 20.0]).all::<Vertex, With<Hovered>>();
    assert_eq!(vertices.iter().map(Vertex::point).collect::<Vec<_>>(), [DVec3::new(40.0, 0.0, 20.0)]);
    let edges = hover(&mut rig, [20.0, 0.0, 20.0]).all::<Edge, With<Hovered>>();
    assert!(edges[0].segments()[0].iter().all(|end| (end.y, end.z) == (0.0, 20.0)));
    let faces = hover(&mut rig, [20.0, 15.0, 20.0]).all::<Face, With<Hovered>>();
    assert!(faces[0].triangles().as_flattened().iter().all(|corner| corner.z == 20.0));
    assert_eq!(rig.all::<Hovered, ()>().len(), 1);
    assert_eq!(rig.get::<Highlights>().0[0].segments.len(), 4);
    assert!(rig.point_at(Vec2::ONE).all::<Hovered, ()>().is_empty());
}

#[test]
fn a_hidden_edge_is_picked_only_where_it_is_drawn() {
    let mut rig = Rig::new(SelectionPlugin);
    rig.load(block());
    assert!(hover(&mut rig, [20.0, 30.0, 0.0]).all::<Edge, With<Hovered>>().is_empty());
    assert_eq!(rig.set(Shading::HiddenDashed).all::<Edge, With<Hovered>>().len(), 1);
}

#[test]
fn a_click_selects_and_a_drag_or_escape_does_not() {
    let mut rig = Rig::new(SelectionPlugin);
    let top = rig.load(block()).screen([20.0, 15.0, 20.0]);
    assert!(rig.drag(top, top + 20.0).all::<Selected, ()>().is_empty());
    assert_eq!(rig.click_at(top).all::<Face, With<Selected>>().len(), 1);
    assert!(rig.key(KeyCode::Escape, true).all::<Selected, ()>().is_empty());
}

#[test]
fn round_elements_are_measured_exactly() {
    let mut rig = Rig::new(SelectionPlugin);
    rig.load(example("solids/18-flange.ron"));
    let mut read = |point| {
        let pick = hover(&mut rig, point).get::<Selection>().hovered.unwrap();
        let found = describe(rig.world().get(pick.figure).unwrap(), pick.element).unwrap();
        found.measures.into_iter().map(|(_, value)| value).collect::<Vec<_>>()
    };
    assert_eq!(read([12.0, -16.0, 20.0]), ["40 mm", "2638.94 mm²"]);
    assert_eq!(read([12.0, -16.0, 30.0]), ["40 mm", "125.664 mm", "0,  0,  30"]);
    assert_eq!(read([10.2, -13.6, 30.0]), ["640.885 mm²", "0,  0,  1"]);
}
