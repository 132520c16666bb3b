use super::*;
use crate::drawing::{LineKind, ViewName};
use crate::geometry::DVec3;
use crate::solid::SolidKind;

const VERSION_1: &str = include_str!("../../../tests/fixtures/document-v1.ron");

fn assert_whole(document: &Document) {
    assert_eq!(document.title.as_deref(), Some("Frame"));
    assert_eq!(document.description.as_deref(), Some("Every field of version 1."));
    let [frame, quadrant, wire] = &document.objects[..] else { panic!("three objects") };
    assert!((frame.solid.volume().unwrap() - 8000.0).abs() < 1e-9);
    assert_eq!(frame.placement.transform_point3(DVec3::X), DVec3::new(5.0, 2.0, 0.0));
    assert!((quadrant.solid.volume().unwrap() - std::f64::consts::PI * 250.0).abs() < 1e-3);
    assert!(quadrant.solid.tolerance().distance() > 1e-5);
    assert_eq!((wire.solid.kind(), wire.visible, wire.name.as_str()), (SolidKind::Wireframe, false, "Wire"));
    assert_eq!(wire.placement.transform_point3(DVec3::Y), DVec3::new(1.0, 1.0, 0.0));

    let drawing = document.drawing.as_ref().unwrap();
    let top = drawing.view(ViewName::Top).unwrap();
    assert_eq!(top.lines.iter().map(|line| line.kind).collect::<Vec<_>>(), [LineKind::Visible, LineKind::Hidden]);
    assert_eq!(top.arcs.iter().map(|arc| arc.sweep.to_degrees()).collect::<Vec<_>>(), [360.0, 90.0]);
    assert_eq!((top.labels.len(), top.labelled_edges.len(), top.centre_lines.len()), (2, 1, 1));
    assert_eq!(drawing.view(ViewName::Custom).unwrap().cut_loops[0].len(), 3);
    assert!(document.edge_contact && document.ignore_line_types && !drawing.has_line_types);
    assert_eq!(document.planar_mesh.as_ref().unwrap().faces().collect::<Vec<_>>(), [[0, 1, 2], [2, 1, 0]]);
    assert_eq!(document.slicing_plane, Plane::new(DVec3::Z * 5.0, DVec3::Z));
}

#[test]
fn a_version_1_document_opens_whole_and_saves_whole() {
    let document = read(VERSION_1, &Progress::new()).unwrap();
    assert_whole(&document);
    let saved = String::from_utf8(write(&document).unwrap()).unwrap();
    assert!(saved.contains("[0, 1, 2],"), "{saved}");
    assert_whole(&read(&saved, &Progress::new()).unwrap());
}

#[test]
fn a_newer_document_is_refused_by_its_version() {
    let error = read("(\n    version: 2,\n    holograms: [],\n)", &Progress::new()).unwrap_err();
    assert!(error.to_string().contains("version 2") && error.to_string().contains("newer"), "{error}");
}

#[test]
fn a_misspelt_field_is_named_with_its_line() {
    let error = read("(\n    version: 1,\n    titel: \"A\",\n)", &Progress::new()).unwrap_err();
    assert!(error.line == Some(3) && error.cause.contains("titel"), "{error}");
}
