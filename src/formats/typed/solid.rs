//! The `solid` format: vertices, edges and faces by number. Without the faces it is `wireframe`.

use super::Lists;
use crate::formats::error::Result;
use crate::formats::mesh::{Mesh, off};
use crate::formats::number::Writer;
use crate::formats::{Format, precision};
use crate::geometry::{DVec3, Progress, UntilCancelled};
use crate::solid::Solid;

/// Reads either format, and tells which it was.
pub(in crate::formats) fn read(text: &str, warnings: &mut Vec<String>, progress: &Progress) -> Result<(Mesh, Format)> {
    let mut lists = Lists::new(text, warnings, progress);
    let points = lists.list("vertices", |row| Ok(DVec3::from(row.coordinates(row.exactly("a vertex \"x y z\"")?)?)))?;
    let edges = lists.list("edges", |row| {
        let [from, to] = row.exactly("an edge \"i j\"")?;
        Ok([row.index(from, points.len())?, row.index(to, points.len())?])
    })?;
    let mut faces = Vec::new();
    if lists.has_count_next() {
        faces = lists.list("faces", |row| {
            let mut corners = Vec::new();
            off::read_face(row, points.len(), &mut corners)?;
            let is_whole = corners.len() >= 3 && row.fields().count() == corners.len() + 1;
            if is_whole {
                Ok(corners)
            } else {
                Err(row.unexpected("a face \"n i1 ... in\" with n vertices, 3 or more"))
            }
        })?;
    }
    let mut mesh = Mesh { points, edges, ..Mesh::default() }.printed_in(text);
    faces.iter().for_each(|corners| mesh.polygons.add_face(corners));
    lists.finish();
    Ok((mesh, if faces.is_empty() { Format::Wireframe } else { Format::Solid }))
}

pub(in crate::formats) fn write(solid: &Solid, with_faces: bool, progress: &Progress) -> Vec<u8> {
    let mut out = Writer::default();
    out.whole(solid.points().len()).end_row();
    solid.points().iter().until_cancelled(progress).for_each(|point| out.numbers(point.to_array()).end_row());
    out.whole(solid.edges().len()).end_row();
    solid
        .edges()
        .until_cancelled(progress)
        .for_each(|edge| out.wholes(solid.edge_ends(edge).map(|end| end.0)).end_row());
    if with_faces {
        let mut faces = Vec::new();
        for face in solid.faces().until_cancelled(progress) {
            // The format has no holes, so a face with any is written as triangles, which reading merges again.
            match solid.face_loops(face).nth(1) {
                None => faces.extend(solid.face_loops(face).map(<[_]>::to_vec)),
                Some(_) => faces
                    .extend(solid.try_face_triangles(face, progress).unwrap_or_default().into_iter().map(Vec::from)),
            }
        }
        out.whole(faces.len()).end_row();
        faces
            .iter()
            .until_cancelled(progress)
            .for_each(|corners| out.whole(corners.len()).wholes(corners.iter().map(|corner| corner.0)).end_row());
    }
    out.rows(precision::comment(solid.points(), solid.tolerance().as_precision()));
    out.finish()
}
