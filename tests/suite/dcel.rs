//! The `dcel` command, and pictures of planar meshes.

use serde_json::json;

use crate::scratch::{Scratch, texts};

const TRIANGLE: &str = "3 2\n0 0\n90 0\n0 90\n1 2 3\n1 3 2\n";
const BOW_TIE: &str = "4 2\n0 0\n10 10\n10 0\n0 10\n1 2 3 4\n4 3 2 1\n";

fn filtered(mesh: &str) -> (String, String) {
    let scratch = Scratch::new();
    scratch.write("mesh.txt", mesh);
    let input = std::fs::File::open(scratch.path("mesh.txt")).unwrap();
    texts(&scratch.command("dcel").stdin(input).output().unwrap(), 0)
}

#[test]
fn a_valid_mesh_gives_its_edge_list_and_nothing_else() {
    let half_edges = "1 2 1 3 5\n2 1 2 6 4\n2 4 1 5 1\n3 3 2 2 6\n3 6 1 1 3\n1 5 2 4 2\n";
    assert_eq!(filtered(TRIANGLE), (format!("3 3 2\n0 0 1\n90 0 2\n0 90 4\n1\n6\n{half_edges}"), String::new()));
}

#[test]
fn a_mesh_with_every_face_reversed_gives_the_same_list() {
    let mesh = |faces| format!("4 3\n0 0\n4 0\n4 3\n0 3\n{faces}");
    let (list, remark) = filtered(&mesh("3 2 1\n4 3 1\n1 2 3 4\n"));
    assert_eq!(list, filtered(&mesh("1 2 3\n1 3 4\n4 3 2 1\n")).0);
    assert!(remark.contains("read backwards"));
}

#[test]
fn a_verdict_stands_alone_and_is_explained_on_standard_error() {
    for (mesh, verdict, explanation) in [
        (TRIANGLE.replace("1 3 2", "1 2 3"), "aberta\n", "edge 1-2 is walked by faces 1 and 2"),
        (TRIANGLE.replacen("3 2", "3 3", 1) + "1 2 3", "não subdivisão planar\n", "edge 1-2 is walked 3 times"),
        (BOW_TIE.into(), "superposta\n", "cross at (5, 5)"),
    ] {
        let (out, error) = filtered(&mesh);
        assert!(out == verdict && error.contains(explanation), "{out}{error}");
    }
}

#[test]
fn json_and_the_picture_name_the_fault() {
    let scratch = Scratch::new();
    scratch.write("mesh.txt", BOW_TIE);
    scratch.run("convert mesh.txt -o mesh.ron");
    let report = scratch.json("dcel mesh.ron -o verdict.txt");
    assert_eq!((&report["verdict"], scratch.read("verdict.txt").as_str()), (&json!("overlapping"), "superposta\n"));
    assert_eq!([&report["fault"]["edges"], &report["fault"]["point"]], [&json!([[1, 2], [4, 3]]), &json!([5.0, 5.0])]);
    scratch.run("convert mesh.txt -o mesh.svg");
    assert!(["Fault", "cross at (5, 5)"].iter().all(|words| scratch.read("mesh.svg").contains(words)));
}

#[test]
fn a_malformed_mesh_is_refused_with_its_line() {
    let scratch = Scratch::new();
    scratch.write("mesh.txt", TRIANGLE.replace("1 3 2", "1 3 9"));
    scratch.assert_refuses("dcel mesh.txt -o list.txt", "mesh.txt:6: there is no vertex \"9\"");
}
