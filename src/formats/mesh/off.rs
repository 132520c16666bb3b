//! Geomview's OFF: the counts, then a row for each vertex and for each face. Colours and normals are skipped.

use super::{Mesh, Triangles};
use crate::formats::error::{FileError, Result};
use crate::formats::limits;
use crate::formats::number::Writer;
use crate::formats::pace::pace;
use crate::formats::text::{Row, Rows};
use crate::geometry::{DVec3, Progress};

const COUNTS: &str = "the counts \"vertices faces edges\"";
const FACE: &str = "a face \"n i1 ... in\"";

/// What follows the keyword, which may have the letters of its variants in front and a count glued behind.
pub(in crate::formats) fn after_keyword(row: &str) -> Option<&str> {
    let keyword = row.trim_start_matches(['S', 'T', 'C', 'N', 's', 't', 'c', 'n']);
    let (word, rest) = keyword.split_at_checked(3)?;
    let is_alone = Row::new(0, rest).is_all_numbers() || rest.trim().eq_ignore_ascii_case("binary");
    (word.eq_ignore_ascii_case("OFF") && is_alone).then_some(rest)
}

pub(in crate::formats) fn read(text: &str, warnings: &mut Vec<String>, progress: &Progress) -> Result<Mesh> {
    let mut rows = Rows::new(text);
    let header = counts_row(&mut rows)?;
    let [vertices, faces] = header.fields().take_array().ok_or_else(|| header.unexpected(COUNTS))?;
    let (vertices, faces) = (header.count(vertices, "vertices")?, header.count(faces, "faces")?);

    let mut mesh = Mesh { points: read_vertices(&mut rows, vertices, progress)?, ..Mesh::default() };
    warnings.extend(header.miscount(vertices, mesh.points.len(), "vertices"));

    let (mut corners, mut found) = (Vec::new(), 0);
    loop {
        if found < faces {
            read_face(&rows.expect("a face")?, mesh.points.len(), &mut corners)?;
        } else if rows.next().is_none_or(|row| read_face(&row, mesh.points.len(), &mut corners).is_err()) {
            break;
        }
        match corners[..] {
            [from, to] => mesh.edges.push([from, to]),
            _ => mesh.polygons.add_face(&corners),
        }
        found = limits::check_count(found + 1, "faces")?;
        pace(found, || (vertices + found) as f32 / (vertices + faces) as f32, progress)?;
    }
    warnings.extend(header.miscount(faces, found, "faces"));
    Ok(mesh.printed_in(text))
}

/// Where vertices have no colours, their rows are shorter than any face's, and overrule the stated count.
fn read_vertices(rows: &mut Rows<'_>, stated: usize, progress: &Progress) -> Result<Vec<DVec3>> {
    let is_plain = rows.peek().is_some_and(|row| row.fields().count() == 3);
    let mut points = Vec::new();
    loop {
        let mut after = rows.clone();
        let row = if points.len() < stated { Some(after.expect("a vertex")?) } else { after.next() };
        let Some(row) = row else { return Ok(points) };
        let mut fields = row.fields();
        let (three, has_more) = (fields.take_array(), fields.next().is_some());
        let is_over = match points.len() < stated {
            true => is_plain && has_more && read_face(&row, points.len(), &mut Vec::new()).is_ok(),
            false => !is_plain || has_more || three.is_none() || !row.is_all_numbers(),
        };
        if is_over {
            return Ok(points);
        }
        points.push(DVec3::from(row.coordinates(three.ok_or_else(|| row.unexpected("a vertex \"x y z\""))?)?));
        pace(points.len(), || 0.0, progress)?;
        *rows = after;
    }
}

/// Skips any title and the keyword.
fn counts_row<'a>(rows: &mut Rows<'a>) -> Result<Row<'a>> {
    loop {
        let row = rows.expect(COUNTS)?;
        let row = after_keyword(row.text).map_or(row, |rest| Row::new(row.line, rest));
        if row.text.eq_ignore_ascii_case("binary") {
            return Err(FileError::new("binary OFF is not read").at_line(row.line).with_cure("save it as text"));
        }
        if !row.text.is_empty() && row.is_all_numbers() {
            return Ok(row);
        }
    }
}

/// Reads "n i1 ... in", and leaves whatever follows.
pub(in crate::formats) fn read_face(row: &Row<'_>, vertices: usize, corners: &mut Vec<u32>) -> Result<()> {
    let mut fields = row.fields();
    let count = row.whole(fields.next().unwrap_or_default())?;
    corners.clear();
    for field in fields.take(count) {
        corners.push(row.index(field, vertices)?);
    }
    if corners.len() < count.max(2) { Err(row.unexpected(FACE)) } else { Ok(()) }
}

pub(in crate::formats) fn write(mesh: &Triangles<'_>) -> Vec<u8> {
    let mut out = Writer::default();
    out.word("OFF").end_row();
    out.wholes([mesh.points.len(), mesh.corners.len(), 0]).end_row();
    mesh.each_point().for_each(|point| out.numbers(point.to_array()).end_row());
    mesh.each_triangle().for_each(|&corners| out.whole(3).wholes(corners).end_row());
    // At the end, the comment troubles no reader that stops when it has its faces.
    out.rows(&mesh.precision);
    out.finish()
}
