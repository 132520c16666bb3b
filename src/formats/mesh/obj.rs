//! Wavefront OBJ: vertices, faces and lines. Textures, normals, groups and materials are skipped.

use std::borrow::Cow;

use super::{Mesh, Triangles};
use crate::formats::error::{Result, quoted};
use crate::formats::limits;
use crate::formats::number::Writer;
use crate::formats::pace::pace;
use crate::formats::text::{Row, lines};
use crate::geometry::{DVec3, Progress, UntilCancelled};

pub(in crate::formats) fn read(text: &str, warnings: &mut Vec<String>, progress: &Progress) -> Result<Mesh> {
    let (mut mesh, mut corners) = (Mesh::default(), Vec::new());
    // A face may name a vertex that comes later, so the highest is checked at the end.
    let mut highest = None;
    let (mut bytes_read, mut faces, mut has_curves) = (0, 0, false);
    for (step, (line, statement)) in statements(text).enumerate() {
        bytes_read += statement.len() + 1;
        pace(step, || bytes_read as f32 / text.len() as f32, progress)?;
        let row = Row::new(line, &statement);
        let mut fields = row.fields();
        match fields.next().unwrap_or_default() {
            "v" | "V" => {
                let three = fields.take_array().ok_or_else(|| row.unexpected("a vertex \"v x y z\""))?;
                mesh.points.push(DVec3::from(row.coordinates(three)?));
            }
            keyword @ ("f" | "F" | "fo" | "l" | "L") => {
                faces = limits::check_count(faces + 1, "faces")?;
                corners.clear();
                for field in fields {
                    corners.push(corner(&row, field, mesh.points.len())?);
                }
                highest = highest.max(corners.iter().max().map(|&corner| (corner, std::cmp::Reverse(line))));
                match keyword {
                    "l" | "L" => corners.windows(2).for_each(|ends| mesh.edges.push([ends[0], ends[1]])),
                    _ if corners.len() < 3 => return Err(row.unexpected("a face of three or more vertices")),
                    _ => mesh.polygons.add_face(&corners),
                }
            }
            "curv" | "surf" => has_curves = true,
            _ => {}
        }
    }
    if let Some((corner, line)) = highest.filter(|&(corner, _)| corner as usize >= mesh.points.len()) {
        let cause = format!("there is no vertex {}, as only {} are listed", corner + 1, mesh.points.len());
        return Err(Row::new(line.0, "").error(cause).with_cure("number the vertices from 1"));
    }
    warnings.extend(has_curves.then(|| "free-form curves and surfaces were skipped".to_owned()));
    Ok(mesh.printed_in(text))
}

/// The lines, with those that end in a backslash joined to the next.
fn statements(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    // A comment may end in the backslash of a Windows path.
    let continued = |line: &'_ str| line.trim_ascii_end().ends_with('\\') && !line.contains('#');
    let mut lines = lines(text);
    std::iter::from_fn(move || {
        let (number, mut line) = lines.next()?;
        if !continued(line) {
            return Some((number, Cow::Borrowed(line)));
        }
        let mut joined = String::new();
        while continued(line) {
            joined.extend([line.trim_ascii_end().trim_end_matches('\\'), " "]);
            line = lines.find(|(_, line)| !line.trim_ascii().is_empty()).map_or("", |(_, line)| line);
        }
        Some((number, Cow::Owned(joined + line)))
    })
}

/// The vertex of "v", "v/vt" or "v/vt/vn", counted from one, or back from the latest if negative.
#[inline]
fn corner(row: &Row<'_>, field: &str, vertices: usize) -> Result<u32> {
    let vertex = field.bytes().position(|byte| byte == b'/').map_or(field, |end| &field[..end]);
    let index = match vertex.parse::<i32>() {
        Ok(number @ 1..) => Some(number as usize - 1),
        Ok(number @ ..=-1) => vertices.checked_sub(number.unsigned_abs() as usize),
        _ => None,
    };
    index.map(|index| index as u32).ok_or_else(|| {
        row.error(format!("{} names no vertex", quoted(field)))
            .with_cure("number the vertices from 1, or from -1 for the latest")
    })
}

pub(in crate::formats) fn write(mesh: &Triangles<'_>) -> Vec<u8> {
    let mut out = Writer::default();
    out.rows(&mesh.precision);
    mesh.each_point().for_each(|point| out.word("v").numbers(point.to_array()).end_row());
    mesh.each_triangle().for_each(|corners| out.word("f").wholes(corners.map(|corner| corner + 1)).end_row());
    mesh.wires
        .iter()
        .until_cancelled(mesh.progress)
        .for_each(|ends| out.word("l").wholes(ends.map(|end| end + 1)).end_row());
    out.finish()
}
