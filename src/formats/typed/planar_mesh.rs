//! Planar meshes as text, and the verdict on one: its doubly connected edge list, or the name of its fault.

use super::Lists;
use crate::formats::error::{FileError, Result, quoted};
use crate::formats::number::{self, Writer};
use crate::formats::text::{Row, Rows};
use crate::geometry::{Progress, UntilCancelled, lists};
use crate::planar::{Dcel, HalfEdgeId, MeshError, PlanarMesh, Verdict};

/// Both counts are binding: a mesh that lost a face would get a verdict that its author never meant.
pub(in crate::formats) fn read(mut file: Lists<'_>) -> Result<PlanarMesh> {
    const COUNTS: &str = "the counts of a planar mesh, \"vertices faces\",";
    if file.rows.peek().is_none() {
        file.rows = Rows::new(file.text);
    }
    let header = file.rows.expect(COUNTS)?;
    let [vertices, faces] = header.exactly(COUNTS.trim_end_matches(','))?;
    let (vertex_count, face_count) = (header.count(vertices, "vertices")?, header.count(faces, "faces")?);
    let body = file.rows.clone();

    let (mut points, mut faces) = (Vec::new(), lists::Lists::default());
    for number in 0..vertex_count + face_count {
        file.pace(number)?;
        let Some(row) = file.rows.next() else {
            let what = match number.checked_sub(vertex_count) {
                Some(face) => format!("face {} of {face_count}", face + 1),
                None => format!("vertex {} of {vertex_count}", number + 1),
            };
            return Err(file.rows.expect(&what).expect_err("no row is left"));
        };
        if number < vertex_count {
            let [x, y] = row.exactly("a vertex \"x y\"")?;
            points.push([coordinate(&row, x)?, coordinate(&row, y)?]);
        } else {
            for field in row.fields() {
                faces.items.push(corner(&row, field, vertex_count)?);
            }
            faces.close();
        }
    }
    file.finish();
    PlanarMesh::from_lists(points, faces).map_err(|error| explain(error, header, body, vertex_count))
}

#[inline]
fn coordinate(row: &Row<'_>, field: &str) -> Result<i64> {
    // Other spellings, such as the 3.0 of a spreadsheet, are taken where no digit is lost.
    let is_exact = |value: &f64| value.fract() == 0.0 && value.abs() < 10_f64.powi(f64::DIGITS as i32);
    let respelt = || number::parse(field).filter(is_exact).map(|value| value as i64);
    field.parse().ok().or_else(respelt).ok_or_else(|| {
        row.error(format!("{} is not a whole number of up to 18 digits", quoted(field)))
            .with_cure("scale the mesh until its coordinates are")
    })
}

#[inline]
fn corner(row: &Row<'_>, field: &str, vertex_count: usize) -> Result<u32> {
    match number::parse_whole(field) {
        Some(vertex) if (1..=vertex_count).contains(&vertex) => Ok(vertex as u32 - 1),
        _ => Err(row
            .error(format!("there is no vertex {}", quoted(field)))
            .with_cure(format!("number the vertices from 1 to {vertex_count}"))),
    }
}

/// Finds the line of the vertex or face that an error names. `body` starts at the first vertex.
fn explain(error: MeshError, header: Row<'_>, mut body: Rows<'_>, vertex_count: usize) -> FileError {
    let (position, cure) = match error {
        MeshError::TooFar(vertex) => (Some(vertex.index()), "move or scale the mesh"),
        MeshError::UnusedVertex(vertex) => (Some(vertex.index()), "put it in a face, or remove it"),
        MeshError::TooFewCorners(face) | MeshError::NoSuchVertex(face, _) => {
            (Some(vertex_count + face.index()), "correct this line, or the count of vertices")
        }
        MeshError::RepeatedCorner(face, _) => {
            (Some(vertex_count + face.index()), "list the vertex once; a face closes by itself")
        }
        MeshError::Empty => (None, "list the inner faces and the outer one"),
        MeshError::TooLarge => (None, "simplify it"),
    };
    position.and_then(|position| body.nth(position)).unwrap_or(header).error(error.to_string()).with_cure(cure)
}

pub(in crate::formats) fn write(mesh: &PlanarMesh, progress: &Progress) -> Vec<u8> {
    let mut text = Writer::default();
    text.wholes([mesh.points().len(), mesh.faces().len()]).end_row();
    mesh.points().iter().until_cancelled(progress).for_each(|&point| text.wholes(point).end_row());
    mesh.faces()
        .until_cancelled(progress)
        .for_each(|corners| text.wholes(corners.iter().map(|corner| corner + 1)).end_row());
    text.finish()
}

/// What `threeview dcel` prints for a mesh and its verdict: the doubly connected edge list, or the fault's fixed name.
///
/// The verdict must be that of this mesh.
///
/// ```
/// use threeview::formats::{Document, ReadOptions, read_bytes, verdict_text};
/// use threeview::geometry::Progress;
///
/// // A triangle whose outer face is missing.
/// let loaded = read_bytes(b"3 1\n0 0\n4 0\n0 3\n1 2 3\n", &ReadOptions::default(), &Progress::new())?;
/// let mesh = Document::from(loaded.content).planar_mesh.expect("this is a planar mesh");
/// assert_eq!(verdict_text(&mesh, &mesh.check(&Progress::new())?), "aberta\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verdict_text(mesh: &PlanarMesh, verdict: &Verdict) -> String {
    match verdict {
        Verdict::Valid(subdivision) => dcel_text(mesh, &subdivision.dcel),
        Verdict::Open(_) => "aberta\n".into(),
        Verdict::NotASubdivision(_) => "não subdivisão planar\n".into(),
        Verdict::Overlapping(_) => "superposta\n".into(),
    }
}

fn dcel_text(mesh: &PlanarMesh, dcel: &Dcel) -> String {
    let number = |half_edge: HalfEdgeId| half_edge.0 + 1;
    let mut text = Writer::default();
    text.wholes([dcel.vertices().len(), dcel.half_edges().len() / 2, dcel.faces().len()]).end_row();
    for (vertex, &point) in dcel.vertices().zip(mesh.points()) {
        text.wholes(point).wholes(dcel.round_vertex(vertex).next().map(number)).end_row();
    }
    dcel.faces().for_each(|face| text.wholes(dcel.round_face(face).next().map(number)).end_row());
    for half_edge in dcel.half_edges() {
        let [twin, next, previous] = [half_edge.twin(), dcel.next(half_edge), dcel.previous(half_edge)].map(number);
        text.wholes([dcel.origin(half_edge).0 + 1, twin, dcel.face(half_edge).0 + 1, next, previous]).end_row();
    }
    String::from_utf8(text.finish()).expect("numbers are text")
}

#[cfg(test)]
mod tests {
    use super::*;

    const TRIANGLE: &str = "3 2\n0 0\n90 0\n0 -90\n1 3 2\n1 2 3\n";

    fn parse(text: &str) -> (Result<PlanarMesh>, Vec<String>) {
        let mut warnings = Vec::new();
        (read(Lists::new(text, &mut warnings, &Progress::new())), warnings)
    }

    #[test]
    fn a_mesh_reads_the_same_however_it_is_typed() {
        let typed = "My mesh\r\n3\t2\r\n\r\n-0 0.0 # origin\r\n9e1 0\r\n0;-90,00\r\n1,3,2\r\n1 2 3\r\nThe end";
        let (mesh, warnings) = parse(typed);
        assert_eq!((write(&mesh.unwrap(), &Progress::new()), warnings), (TRIANGLE.into(), vec![]));
    }

    #[test]
    fn each_malformed_file_is_refused_at_its_line() {
        for (from, to, line, cause) in [
            ("1 3 2", "1 4 2", 5, "there is no vertex \"4\""),
            ("1 3 2", "0 3 2", 5, "there is no vertex \"0\""),
            ("1 2 3\n", "\n1 2\n", 7, "face 2 has fewer than three vertices"),
            ("1 3 2", "1 3 2 1", 5, "face 1 goes from vertex 1 to itself"),
            ("1 2 3\n", "", 5, "the file ends where face 2 of 2 should be"),
            ("3 2\n0 0\n90 0\n0 -90", "4 2\n0 0\n90 0\n0 -90\n5 5", 5, "vertex 4 is in no face"),
            ("90 0", "90.5 0", 3, "\"90.5\" is not a whole number of up to 18 digits"),
            ("90 0", "-9223372036854775808 0", 3, "vertex 2 has a coordinate beyond 10^18"),
            (TRIANGLE, "0 0", 1, "the mesh has no faces"),
        ] {
            let error = parse(&TRIANGLE.replace(from, to)).0.unwrap_err();
            assert_eq!((error.line, error.cause.as_str()), (Some(line), cause));
        }
    }

    #[test]
    fn a_face_beyond_the_count_is_not_passed_over_in_silence() {
        let (mesh, warnings) = parse(&format!("{TRIANGLE}3 2 1\n"));
        assert_eq!(mesh.unwrap().faces().len(), 2);
        assert!(warnings[0].starts_with("line 7 "));
    }
}
