use crate::formats::tests::{assert_refused, load, saved, saved_with, solid_in};
use crate::formats::{Format, WriteOptions, to_bytes};
use crate::geometry::{DVec3, Progress};
use crate::solid::{Solid, SolidKind};
use crate::testing::assert_close;

const CORNERS: &str = "0 0 0\n6 0 0\n0 6 0\n0 0 6\n";
const FACES: &str = "3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n";

fn binary_stl() -> Vec<u8> {
    let options = WriteOptions { binary: true, ..WriteOptions::default() };
    saved_with(Solid::cuboid(DVec3::splat(2.0)).unwrap(), Format::Stl, &options)
}

#[test]
fn a_binary_stl_may_begin_with_solid_and_have_bytes_to_spare() {
    let mut bytes = binary_stl();
    bytes[..10].copy_from_slice(b"solid cube");
    assert_eq!(solid_in(&bytes).volume(), Some(8.0));
    bytes.extend(b"\r\n");
    assert_eq!(solid_in(&bytes).volume(), Some(8.0));
}

#[test]
fn a_binary_stl_with_a_count_of_zero_is_read_with_a_warning() {
    let mut bytes = binary_stl();
    bytes[80..84].fill(0);
    assert_eq!(solid_in(&bytes).volume(), Some(8.0));
    assert!(load(&bytes).unwrap().warnings[0].contains("holds 12"));
}

#[test]
fn a_header_that_claims_two_billion_is_refused_at_once() {
    let mut bytes = binary_stl();
    bytes[80..84].copy_from_slice(&2_000_000_000_u32.to_le_bytes());
    assert_refused(bytes, None, "claims 2000000000 triangles");
    assert_refused(format!("OFF\n2000000000 4 0\n{CORNERS}"), Some(2), "limit");
    assert_refused("ply\nformat ascii 1.0\nelement vertex 2000000000\nend_header\n", Some(3), "limit");
    assert_refused(format!("2000000000\n{CORNERS}"), Some(1), "limit");
}

#[test]
fn obj_takes_negative_indices_slashes_and_continued_lines() {
    let text = "# C:\\parts\\\nv 0 0 0\nv 6 0 \\\n 0\nv 0 6 0\nf -3 -1 -2\nv 0 0 6\nvn 0 0 1\n\
        f 1/1 2/1 \\\n4/1\nf 2//1 3//1 -1//1\nf 3 1 4";
    assert_eq!(solid_in(text).volume(), Some(36.0));
    assert_refused("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 0 1 2\n", Some(4), "\"0\" names no vertex");
    assert_refused("v 0 0 0\nv 1 0 0\nf 1 2 9\nv 0 1 0\n", Some(3), "no vertex 9");
}

#[test]
fn obj_holds_a_wireframe_and_the_others_say_that_they_cannot() {
    let wireframe = solid_in("v 0 0 0\nv 1 0 0\nv 1 1 0\nl 1 2 3\n");
    let again = solid_in(saved(wireframe.clone(), Format::Obj));
    assert_eq!((again.kind(), again.edges().len()), (SolidKind::Wireframe, 2));
    assert!(to_bytes(&wireframe.into(), Format::Stl, &WriteOptions::default(), &Progress::new()).is_err());
}

#[test]
fn a_concave_face_is_not_filled_as_a_fan() {
    // An L of three unit squares, listed from a corner that does not see all the others.
    let outline = "OFF 6 1 0\n2 0 0\n2 1 0\n1 1 0\n1 2 0\n0 2 0\n0 0 0\n6 0 1 2 3 4 5\n";
    let written = String::from_utf8(saved(solid_in(outline), Format::Obj)).unwrap();
    let (points, triangles): (Vec<&str>, Vec<&str>) = written.lines().partition(|line| line.starts_with('v'));
    let area = |triangle: &&str| solid_in(format!("{}\n{triangle}", points.join("\n"))).area();
    assert_eq!(triangles.iter().map(area).sum::<f64>(), 3.0);
}

#[test]
fn faces_that_run_to_and_fro_inside_another_shell_are_read_and_found_faulty() {
    let points = "v 0 0 2.5\nv 0 4 0\nv 8 4 8\nv 0 4 6\nv 0 0 6.5\nv 0 0 7797777\nv 0 0 61\n";
    let solid = solid_in(format!("{points}f 1 2 3\nf 6 5 1 3 2 3 2\nf 1 6 4\nf 4 5 1 7 2 3 2\n"));
    assert_eq!(solid.pieces(), 0);
    assert!(!solid.defects(&Progress::new()).unwrap().is_empty());
}

#[test]
fn off_takes_its_variants_and_warns_of_wrong_counts() {
    let coloured =
        format!("COFF\n4 4 6\n{}{}", CORNERS.replace('\n', " 255 0 0 255\n"), FACES.replace('\n', " 0.5 0.5 0.5\n"));
    for text in [coloured, format!("OFF4 4 0\n{CORNERS}{FACES}"), format!("4 4 0\n{CORNERS}{FACES}")] {
        assert_eq!((solid_in(&text).volume(), load(&text).unwrap().warnings), (Some(36.0), Vec::new()));
    }
    for counts in ["3 4", "5 4", "4 3"] {
        let text = format!("OFF\n{counts} 0\n{CORNERS}{FACES}");
        assert_eq!(solid_in(&text).volume(), Some(36.0));
        assert!(load(&text).unwrap().warnings[0].contains("but 4 follow"));
    }
}

#[test]
fn a_fault_in_a_mesh_is_named_with_its_line() {
    assert_refused(format!("OFF\n4 4 0\n{}{FACES}", CORNERS.replace("0 6 0", "0 six 0")), Some(5), "\"six\"");
    assert_refused(format!("OFF\n4 4 0\n{CORNERS}{}", FACES.replace("1 2 3", "1 2 4")), Some(9), "no vertex 4");
    assert_refused(format!("OFF\n4 5 0\n{CORNERS}{FACES}"), Some(10), "ends where a face");
    assert_refused("solid\nfacet\nvertex 0 0 0\nvertex 1 0 1e99\n", Some(4), "cannot be a coordinate");
    assert_refused("solid\nfacet\nvertex 0 0 0\nvertex 1 0 0\nendloop\n", Some(5), "2 vertices");
}

#[test]
fn an_open_surface_is_read_with_an_open_edge_named() {
    let loaded = load(format!("OFF\n4 3 0\n{CORNERS}{}", &FACES[8..])).unwrap();
    assert!(loaded.warnings[0].contains("3 edges are open"), "{:?}", loaded.warnings);
}

#[test]
fn ply_takes_big_endian_values_and_skips_what_it_does_not_need() {
    let header = "ply\r\nformat binary_big_endian 1.0\r\nelement vertex 4\r\nproperty uchar red\r\n\
        property short z\r\nproperty short y\r\nproperty short x\r\nelement face 4\r\n\
        property list uchar uchar vertex_index\r\nend_header\r\n";
    let mut bytes = header.as_bytes().to_vec();
    for point in [[0_i16, 0, 0], [0, 0, -6], [0, 6, 0], [6, 0, 0]] {
        bytes.extend([b'\n'].into_iter().chain(point.into_iter().flat_map(i16::to_be_bytes)));
    }
    bytes.extend(FACES.split_whitespace().map(|index| index.parse::<u8>().unwrap()));
    assert_eq!((solid_in(&bytes).volume(), solid_in(&bytes).bounds().min.x), (Some(36.0), -6.0));
    assert_refused(&bytes[..bytes.len() - 1], None, "less than its header claims");
}

const TETRAHEDRON: &str = r#"<object id="1"><mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="6" y="0" z="0"/>
    <vertex x="0" y="6" z="0"/><vertex z="6" y="0" x="0"/></vertices><triangles><triangle v1="0" v2="2" v3="1"/>
    <triangle v1="0" v2="1" v3="3"/><triangle v1="1" v2="2" v3="3"/><triangle v1="2" v2="0" v3="3"/>
    </triangles></mesh></object>"#;

fn archive(entries: &[(&str, &str)]) -> Vec<u8> {
    super::three_mf::archive(entries, &Progress::new()).unwrap()
}

fn model(unit: &str, objects: &str, built: usize) -> String {
    format!(r#"<model unit="{unit}"><resources>{objects}</resources><build><item objectid="{built}"/></build></model>"#)
}

#[test]
fn three_mf_applies_its_unit_once_and_places_mirrored_components_of_other_models() {
    let pair = r#"<object id="2"><components><component p:path="/3D/Objects/a.model" objectid="1"/>
        <component p:path="/3D/Objects/a.model" objectid="1" transform="-1 0 0 0 1 0 0 0 1 -2 0 0"/>
        </components></object>"#;
    let entries =
        [("3D/3dmodel.model", &*model("inch", pair, 2)), ("3D/Objects/a.model", &*model("inch", TETRAHEDRON, 1))];
    let solid = solid_in(archive(&entries));
    assert_close(solid.volume().unwrap(), 72.0 * 25.4_f64.powi(3), 1e-12);
    assert_close(solid.bounds().min.x, -8.0 * 25.4, 1e-12);
}

#[test]
fn a_three_mf_object_that_contains_itself_or_doubles_without_end_is_refused() {
    let holder = |id: usize, of: usize| {
        format!(r#"<object id="{id}"><component objectid="{of}"/><component objectid="{of}"/></object>"#)
    };
    let packed = |objects: String, built| archive(&[("3D/3dmodel.model", &model("meter", &objects, built))]);
    assert_refused(packed(holder(1, 1), 1), None, "contains itself");
    assert_refused(
        packed((2..=50).fold(TETRAHEDRON.to_owned(), |all, id| all + &holder(id, id - 1)), 50),
        None,
        "limit",
    );
}

#[test]
fn an_archive_that_claims_to_unpack_too_far_is_refused_unopened() {
    let mut bytes = archive(&[("3D/3dmodel.model", &model("meter", TETRAHEDRON, 1))]);
    let directory = memchr::memmem::find(&bytes, b"PK\x01\x02").unwrap();
    bytes[directory + 24..directory + 28].copy_from_slice(&4_000_000_000_u32.to_le_bytes());
    assert_refused(bytes, None, "limit");
}

#[test]
fn a_cancel_is_heeded_whatever_lines_are_blank() {
    let progress = Progress::new();
    progress.cancel();
    let read = super::stl::read(b"\nvertex 0 0 0\n\nvertex O 0 0\n", &mut Vec::new(), &progress);
    assert!(read.unwrap_err().is_cancelled());
}

#[test]
fn points_alone_and_faces_without_corners_are_refused() {
    assert_refused("v 0 0 0\nv 1 1 1\n", None, "no face with an area");
    let ply = String::from_utf8(saved(Solid::cuboid(DVec3::ONE).unwrap(), Format::Ply)).unwrap();
    assert_refused(ply.replace("vertex_indices", "corners"), None, "no vertex_indices");
}

#[test]
fn ply_takes_strips_and_is_not_misled_by_a_comment() {
    let header = "ply\ncomment was binary_big_endian\nformat ascii 1.0\nelement vertex 4\nproperty float x\n\
        property float y\nproperty float z\nelement tristrips 1\nproperty list int int vertex_indices\nend_header\n";
    assert_eq!(solid_in(format!("{header}{CORNERS}9 0 2 1 3 -1 1 3 0 2\n")).volume(), Some(36.0));
}

#[test]
fn faces_that_are_listed_from_both_sides_are_a_surface() {
    let surface = solid_in(format!("OFF\n4 4 0\n{CORNERS}3 0 2 1\n3 0 1 2\n3 0 1 3\n3 0 3 1\n"));
    assert_eq!((surface.kind(), surface.area()), (SolidKind::Surface, 36.0));
}

#[test]
fn shells_that_pass_through_each_other_are_united() {
    let moved = "1 1 1\n7 1 1\n1 7 1\n1 1 7\n";
    let solid = solid_in(format!("OFF\n8 8 0\n{CORNERS}{moved}{FACES}3 4 6 5\n3 4 5 7\n3 5 6 7\n3 6 4 7\n"));
    assert_close(solid.volume().unwrap(), 72.0 - 4.5, 1e-9);
}

/// A half-size tetrahedron within the whole one.
const INNER: &str = r#"objectid="1" transform="0.5 0 0 0 0.5 0 0 0 0.5 0.5 0.5 0.5""#;

#[test]
fn an_object_within_another_is_a_body_and_no_cavity() {
    let named = TETRAHEDRON.replace(r#"id="1""#, r#"id="1" name="Nut &amp; bolt""#);
    let xml = model("millimeter", &named, 1).replace("</build>", &format!("<item {INNER}/></build>"));
    let bytes = archive(&[("3D/3dmodel.model", &xml)]);
    let solid = solid_in(&bytes);
    let bodies: Vec<_> = solid.bodies().iter().map(|body| (&*body.name, body.volume().unwrap())).collect();
    assert_eq!((solid.volume(), bodies), (Some(40.5), vec![("Nut & bolt", 36.0), ("Nut & bolt", 4.5)]));
    assert!(load(&bytes).unwrap().warnings[0].contains("overlap"));
}

#[test]
fn bodies_whose_faces_lie_flush_are_found_to_overlap() {
    let cube = crate::solid::Body::new("Cube", Solid::cuboid(DVec3::splat(2.0)).unwrap());
    let defects = |x: f64| {
        let moved = crate::solid::Body { placement: glam::DAffine3::from_translation(DVec3::X * x), ..cube.clone() };
        Solid::of_bodies(vec![cube.clone(), moved], &Progress::new()).unwrap().defects(&Progress::new()).unwrap()
    };
    assert!(matches!(defects(1.0)[..], [crate::solid::Defect::Overlap { .. }, ..]));
    assert_eq!(defects(2.0), []);
}

#[test]
fn a_slicers_negative_parts_are_taken_away_and_its_modifiers_left_out() {
    let inner = TETRAHEDRON.replace(r#"id="1""#, r#"id="3""#);
    let parts = format!(r#"<component objectid="1"/><component {}/>"#, INNER.replace("\"1\"", "\"3\""));
    let xml = model(
        "millimeter",
        &format!(r#"{TETRAHEDRON}{inner}<object id="2"><components>{parts}</components></object>"#),
        2,
    );
    for (role, volume) in [("negative_part", 31.5), ("modifier_part", 36.0), ("support_blocker", 36.0)] {
        let notes = format!(r#"<config><object id="2"><part id="3" subtype="{role}"/></object></config>"#);
        let solid = solid_in(archive(&[("3D/3dmodel.model", &xml), ("Metadata/model_settings.config", &notes)]));
        assert_close(solid.volume().unwrap(), volume, 1e-9);
    }
    let run =
        r#"<config><object id="1"><volume firstid="3" lastid="3"><metadata key="volume_type" value="SupportBlocker"/>"#;
    let xml = model("millimeter", TETRAHEDRON, 1);
    assert_eq!(
        solid_in(archive(&[("3D/3dmodel.model", &xml), ("Metadata/Slic3r_PE_model.config", run)])).faces().len(),
        3
    );
}

#[test]
fn a_required_extension_that_is_not_read_is_named() {
    let needs = r#"<model requiredextensions="b" xmlns:b="urn:x/beamlattice/2017/02""#;
    let xml = model("millimeter", TETRAHEDRON, 1).replace("<model", needs);
    assert!(load(archive(&[("3D/3dmodel.model", &xml)])).unwrap().warnings[0].contains("beamlattice"));
}
