//! The `labelled-solid` format: edges name their vertices, and surfaces name their edges, by label.

use rustc_hash::FxHashMap;

use super::Lists;
use super::labels::{Labels, label};
use crate::formats::error::{Result, quoted};
use crate::formats::mesh::Mesh;
use crate::formats::number::Writer;
use crate::formats::precision;
use crate::formats::text::Row;
use crate::geometry::{DVec3, Progress, UntilCancelled};
use crate::solid::Solid;

pub(in crate::formats) fn read(text: &str, warnings: &mut Vec<String>, progress: &Progress) -> Result<Mesh> {
    let mut lists = Lists::new(text, warnings, progress);
    lists.marker(3)?;
    let vertices = lists.list("vertices", |row| {
        let [_, point @ ..] = row.exactly::<4>("a vertex \"label x y z\"")?;
        Ok((*row, DVec3::from(row.coordinates(point)?)))
    })?;
    let vertex_labels = Labels::new("vertex", vertices.iter().map(|(row, _)| *row), progress)?;
    let edges = lists.list("edges", |row| {
        let [_, from, to] = row.exactly("an edge \"label a b\"")?;
        Ok((*row, [vertex_labels.find(row, from)?, vertex_labels.find(row, to)?]))
    })?;
    let edge_labels = Labels::new("edge", edges.iter().map(|(row, _)| *row), progress)?;
    let read_surface = |row: &Row<'_>| {
        let count = row.fields().nth(1).map(|count| row.whole(count)).transpose()?;
        if count.is_none() || count != Some(row.fields().skip(2).count()) {
            return Err(row.unexpected("a surface \"label n e1 ... en\" with n edges"));
        }
        let sides = row.fields().skip(2).map(|label| Ok(edges[edge_labels.find(row, label)? as usize].1));
        chain(&sides.collect::<Result<Vec<_>>>()?).ok_or_else(|| {
            row.error(format!("the edges of the surface {} do not close into a loop", quoted(row.keyword())))
                .with_cure("list every edge round it")
        })
    };
    let surfaces = if lists.has_count_next() { lists.list("surfaces", read_surface)? } else { Vec::new() };

    let points = vertices.iter().map(|&(_, point)| point).collect();
    let mut mesh = Mesh { points, ..Mesh::default() }.printed_in(text);
    mesh.edges.extend(edges.iter().map(|&(_, ends)| ends));
    mesh.polygons.set_precision(mesh.precision);
    surfaces.into_iter().for_each(|loops| mesh.polygons.add_loops(loops, &mesh.points));
    lists.finish();
    Ok(mesh)
}

/// Joins sides, given in any order and direction, into loops. `None` if they leave a loose end.
fn chain(sides: &[[u32; 2]]) -> Option<Vec<Vec<u32>>> {
    let mut sides_at: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
    for (side, ends) in sides.iter().enumerate().rev() {
        ends.iter().for_each(|&end| sides_at.entry(end).or_default().push(side));
    }
    let (mut is_used, mut loops) = (vec![false; sides.len()], Vec::new());
    for (first, &[from, to]) in sides.iter().enumerate() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        // Where loops touch, following the order of the list keeps them apart.
        let is_forward = sides.get(first + 1).is_none_or(|next| next.contains(&to));
        let (start, mut at) = if is_forward { (from, to) } else { (to, from) };
        let mut corners = vec![start];
        while at != start {
            corners.push(at);
            let waiting = sides_at.get_mut(&at)?;
            let side = std::iter::from_fn(|| waiting.pop()).find(|&side| !is_used[side])?;
            is_used[side] = true;
            at = if sides[side][0] == at { sides[side][1] } else { sides[side][0] };
        }
        loops.push(corners);
    }
    Some(loops)
}

pub(in crate::formats) fn write(solid: &Solid, progress: &Progress) -> Vec<u8> {
    let mut out = Writer::default();
    out.whole(3).end_row();
    out.whole(solid.points().len()).end_row();
    for (vertex, point) in solid.points().iter().enumerate().until_cancelled(progress) {
        out.word(&label('v', vertex)).numbers(point.to_array()).end_row();
    }
    out.whole(solid.edges().len()).end_row();
    for edge in solid.edges().until_cancelled(progress) {
        let [from, to] = solid.edge_ends(edge).map(|end| label('v', end.index()));
        out.word(&label('e', edge.index())).word(&from).word(&to).end_row();
    }
    out.whole(solid.faces().len()).end_row();
    for face in solid.faces().until_cancelled(progress) {
        let edges = solid.face_edges(face).flatten();
        out.word(&label('s', face.index())).whole(edges.clone().count());
        edges.for_each(|edge| _ = out.word(&label('e', edge.index())));
        out.end_row();
    }
    out.rows(precision::comment(solid.points(), solid.tolerance().as_precision()));
    out.finish()
}
