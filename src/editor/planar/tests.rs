use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};
use itertools::Itertools;

use super::elements::{AtFault, MeshFace, MeshVertex};
use super::*;
use crate::editor::testing::{Rig, block, example};
use crate::editor::toolkit::to_bevy;
use crate::editor::{DocumentCommand, PanelsPlugin};
use crate::planar::FaultKind;

const VALID: &str = "meshes/01-valid-mesh.ron";

fn fault(rig: &Rig) -> Option<FaultKind> {
    rig.get::<MeshCheck>().verdict().unwrap().fault().map(|fault| fault.kind)
}

fn selected(rig: &mut Rig) -> Vec<[usize; 2]> {
    rig.all::<MeshHalfEdge, With<Selected>>().iter().map(|half_edge| half_edge.ends).collect()
}

/// Where a point is on the screen, in a mesh of 16 by 12.
fn screen(rig: &Rig, x: f32, y: f32) -> Vec2 {
    to_bevy(rig.rect("Mesh").lerp_inside([x / 16.0, 1.0 - y / 12.0]))
}

fn four_triangles_in_the_window() -> Rig {
    let mut rig = Rig::new((PlanarMeshPlugin, PanelsPlugin));
    rig.set(Mode::PlanarMesh).click("Start with four triangles");
    rig
}

#[test]
fn each_example_has_the_verdict_that_it_teaches() {
    let mut rig = Rig::new(PlanarMeshPlugin);
    for (name, kind, blamed) in [
        ("01-valid-mesh", None, [0, 0, 0]),
        ("02-open-mesh", Some(FaultKind::OneWayEdge), [0, 1, 1]),
        ("03-face-listed-twice", Some(FaultKind::OverusedEdge), [0, 3, 3]),
        ("04-crossing-edges", Some(FaultKind::CrossingEdges), [0, 4, 0]),
        ("05-island", Some(FaultKind::SeparateParts), [1, 0, 2]),
    ] {
        rig.load(example(&format!("meshes/{name}.ron")));
        let counts = [
            rig.all::<MeshVertex, With<AtFault>>().len(),
            rig.all::<MeshHalfEdge, With<AtFault>>().len(),
            rig.all::<MeshFace, With<AtFault>>().len(),
        ];
        assert_eq!((fault(&rig), counts, *rig.get::<Mode>()), (kind, blamed, Mode::PlanarMesh), "{name}");
    }
    assert!(rig.load(block()).all::<MeshVertex, ()>().is_empty() && rig.get::<MeshCheck>().verdict().is_none());
}

#[test]
fn the_entities_are_linked_as_the_edge_list_is_even_for_a_reversed_mesh() {
    let mut reversed = example(VALID);
    reversed.planar_mesh = reversed.planar_mesh.map(|mesh| mesh.reversed());
    for document in [example(VALID), reversed] {
        let mut rig = Rig::new(PlanarMeshPlugin);
        let Some(Verdict::Valid(found)) = rig.load(document).get::<MeshCheck>().verdict().cloned() else { panic!() };
        let half_edges = rig.all::<MeshHalfEdge, ()>().into_iter().sorted_by_key(|half_edge| half_edge.index);
        for (entity, id) in half_edges.zip_eq(found.dcel.half_edges()) {
            let links = [entity.next, entity.previous, entity.twin.unwrap()];
            let links = links.map(|link| rig.world().get::<MeshHalfEdge>(link).unwrap().index.unwrap());
            assert_eq!(links, [found.dcel.next(id), found.dcel.previous(id), id.twin()].map(|id| id.index()));
            assert_eq!(entity.ends[0], found.dcel.origin(id).index());
        }
    }
}

#[test]
fn a_clicked_half_edge_is_walked_by_buttons_and_keys() {
    let mut rig = four_triangles_in_the_window();
    let inside_the_bottom = screen(&rig, 8.0, 0.0) - Vec2::Y * 6.0;
    assert_eq!(selected(rig.click_at(inside_the_bottom)), [[0, 1]]);
    assert!(rig.shows("Half-edge 1, from vertex 1 to 2"));
    assert_eq!(selected(rig.click("Next")), [[1, 4]]);
    assert_eq!(selected(rig.press(Modifiers::NONE, Key::T)), [[4, 1]]);
    assert_eq!(selected(rig.click("Previous")), [[2, 4]]);
    let empty_place = screen(&rig, 2.5, 6.0);
    assert!(selected(rig.click_at(empty_place)).is_empty());
}

#[test]
fn the_verdict_follows_a_drag_which_is_one_undo_step() {
    let mut rig = four_triangles_in_the_window();
    let [middle, on_the_rim, outside] = [8.0, 16.0, 17.0].map(|x| screen(&rig, x, 6.0));
    rig.hold(middle, on_the_rim).settle();
    assert_eq!(fault(&rig), Some(FaultKind::OverlappingEdges));
    rig.point_at(outside).release();
    assert!(fault(&rig) == Some(FaultKind::CrossingEdges) && rig.shows("Overlapping"));
    assert_eq!(rig.document().planar_mesh.as_ref().unwrap().points()[4], [17, 6]);
    assert_eq!(fault(rig.send(DocumentCommand::Undo)), None);

    rig.hold(middle, outside).press(Modifiers::NONE, Key::Escape).release();
    assert_eq!((fault(&rig), rig.get::<Session>().undo_label()), (None, Some("add planar mesh")));
    assert_eq!(fault(rig.type_in("Position y", "20")), Some(FaultKind::CrossingEdges));
}

#[test]
fn a_large_mesh_is_checked_in_the_background() {
    let count = 2 * QUICK_VERTICES as u32;
    let points = (0..i64::from(count)).map(|x| [x, x * x]).collect();
    let mesh = PlanarMesh::new(points, [(0..count).collect_vec(), (0..count).rev().collect()]).ok();
    let mut rig = Rig::new(PlanarMeshPlugin);
    let ended = rig.get::<Tasks>().ended();
    rig.load(crate::formats::Document { planar_mesh: mesh, ..default() });
    assert_eq!((fault(&rig), rig.get::<Tasks>().ended() - ended), (None, 1));
}
