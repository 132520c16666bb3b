//! Views that say which points belong together: by label in `labelled-views`, and by order in `matched-views`.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::labels::{Labels, label};
use super::views::{empty_view, finish, line_kind, point, spelt_line, write_spelt_line};
use super::{Lists, lone_number};
use crate::drawing::{Drawing, Line, LineKind, View, ViewName};
use crate::formats::error::{FileError, Result, quoted};
use crate::formats::number::Writer;
use crate::geometry::{Bounds, DVec2, Progress, Tolerance, UntilCancelled};
use crate::solid::Solid;

pub(in crate::formats) fn read(text: &str, warnings: &mut Vec<String>, progress: &Progress) -> Result<Drawing> {
    const WHICH: &str = "0 for the top view, 1 for the front or 2 for the side";
    let mut lists = Lists::new(text, warnings, progress);
    lists.marker(2)?;
    let (mut views, mut rows): (Vec<View>, _) = (Vec::new(), Vec::new());
    while views.is_empty() || (views.len() < 3 && lists.has_count_next()) {
        let heading = lists.rows.expect(WHICH)?;
        let name =
            *lone_number(&heading).and_then(|at| ViewName::THREE.get(at)).ok_or_else(|| heading.unexpected(WHICH))?;
        if views.iter().any(|view| view.name == name) {
            return Err(heading.error(format!("the {name} view is given twice")).with_cure(format!("write {WHICH}")));
        }
        let vertices = lists.list("vertices", |row| {
            let [_, place @ ..] = row.exactly::<3>("a vertex \"label u v\"")?;
            Ok((*row, DVec2::from(row.coordinates(place)?)))
        })?;
        let labels = Labels::new("vertex", vertices.iter().map(|(row, _)| *row), progress)?;
        let mut view = empty_view(name);
        view.labelled_edges = lists.list("edges", |row| {
            let [_, from, to, hidden] = row.exactly("an edge \"label a b hidden\"")?;
            Ok(([labels.find(row, from)? as usize, labels.find(row, to)? as usize], line_kind(row, hidden)?))
        })?;
        let lines =
            view.labelled_edges.iter().map(|&([from, to], kind)| Line::new(vertices[from].1, vertices[to].1, kind));
        view.lines = lines.filter(|line| line.start != line.end).collect();
        view.labels = vertices.iter().map(|(row, place)| (row.keyword().to_owned(), *place)).collect();
        rows.extend(vertices.iter().map(|(row, _)| row.line));
        views.push(view);
    }
    spell_alike(&mut views);
    cross_check(lists.into_drawing(views), &rows)
}

/// Gives a label the same letter case in all views, unless case tells labels apart.
fn spell_alike(views: &mut [View]) {
    if views.iter().all(|view| view.labels.iter().map(|(label, _)| label.to_lowercase()).all_unique()) {
        let mut spellings = FxHashMap::default();
        for (label, _) in views.iter_mut().flat_map(|view| &mut view.labels) {
            *label = spellings.entry(label.to_lowercase()).or_insert_with(|| label.clone()).clone();
        }
    }
}

pub(in crate::formats) fn read_matched(text: &str, warnings: &mut Vec<String>, progress: &Progress) -> Result<Drawing> {
    let mut lists = Lists::new(text, warnings, progress);
    let points = lists.grouped_list("vertices", 3, |row| Ok((row.line, point(row)?)))?;
    let (mut views, mut rows) = (Vec::new(), Vec::new());
    for (position, name) in ViewName::THREE.into_iter().enumerate() {
        let own = || points.iter().skip(position).step_by(3);
        let mut view = empty_view(name);
        view.labels = own().enumerate().map(|(vertex, &(_, place))| (label('v', vertex), place)).collect();
        view.lines = lists.list("edges", |row| spelt_line(row, LineKind::Visible))?;
        view.lines.retain(|line| line.start != line.end);
        rows.extend(own().map(|&(line, _)| line));
        views.push(view);
    }
    cross_check(Drawing { has_line_types: false, ..lists.into_drawing(views) }, &rows)
}

/// Refuses views that put one vertex in two places. `rows` holds the line of each label, view after view.
fn cross_check(drawing: Drawing, rows: &[usize]) -> Result<Drawing> {
    let labelled = || drawing.views.iter().flat_map(|view| view.labels.iter().map(move |label| (view, label)));
    let bounds = Bounds::of(labelled().map(|(view, (_, place))| view.frame.point_at(*place, 0.0)));
    let tolerance = Tolerance::new(bounds, drawing.precision);
    let mut known = FxHashMap::default();
    for ((view, (label, place)), &line) in labelled().zip(rows) {
        for (direction, value) in [(view.frame.right, place.x), (view.frame.up, place.y)] {
            let axis = ['x', 'y', 'z'][direction.max_position()];
            let (other, other_value) = *known.entry((label, axis)).or_insert((view.name, value));
            if (value - other_value).abs() > tolerance.distance() {
                let (label, name) = (quoted(label), view.name);
                return Err(FileError::new(format!(
                    "the vertex {label} has {axis} = {value} in the {name} view, but {other_value} in the {other} view"
                ))
                .at_line(line)
                .with_cure("make them agree"));
            }
        }
    }
    Ok(drawing)
}

/// Labels the vertices and edges of a solid in each of its views. An edge is hidden if no visible line shows it.
pub(crate) fn add_labels(drawing: &mut Drawing, solid: &Solid) {
    for view in &mut drawing.views {
        let mut kinds = vec![None; solid.edges().len()];
        let straight = view.lines.iter().map(|line| (line.edges(), line.kind));
        for (edges, kind) in straight.chain(view.arcs.iter().map(|arc| (arc.edges(), arc.kind))) {
            for edge in edges {
                kinds[edge.index()] = Some(kinds[edge.index()].map_or(kind, |other| kind.min(other)));
            }
        }
        let places = solid.points().iter().map(|&point| view.frame.image(point));
        view.labels = places.enumerate().map(|(vertex, place)| (label('v', vertex), place)).collect();
        let flagged =
            |edge| (solid.edge_ends(edge).map(|end| end.index()), kinds[edge.index()].unwrap_or(LineKind::Visible));
        view.labelled_edges = solid.edges().map(flagged).collect();
    }
}

fn no_labels() -> FileError {
    FileError::new("this format must say which points of the views belong together, and the drawing does not")
        .with_cure("reconstruct the solid first, and project that")
}

fn only_three() -> FileError {
    FileError::new("this format holds the top, front and side views").with_cure("choose those, or the `views` format")
}

pub(in crate::formats) fn write(drawing: &Drawing, progress: &Progress) -> Result<Vec<u8>> {
    let mut out = Writer::default();
    out.whole(2).end_row();
    for view in &drawing.views {
        if view.labelled_edges.is_empty() {
            return Err(no_labels());
        }
        out.whole(ViewName::THREE.iter().position(|&name| name == view.name).ok_or_else(only_three)?).end_row();
        out.whole(view.labels.len()).end_row();
        view.labels
            .iter()
            .until_cancelled(progress)
            .for_each(|(label, place)| out.word(label).numbers(place.to_array()).end_row());
        out.whole(view.labelled_edges.len()).end_row();
        for (edge, &([from, to], kind)) in view.labelled_edges.iter().enumerate().until_cancelled(progress) {
            out.word(&label('e', edge)).word(&view.labels[from].0).word(&view.labels[to].0);
            out.whole(u8::from(kind == LineKind::Hidden)).end_row();
        }
    }
    Ok(finish(out, drawing))
}

pub(in crate::formats) fn write_matched(drawing: &Drawing, progress: &Progress) -> Result<Vec<u8>> {
    let [Some(top), Some(front), Some(side)] = ViewName::THREE.map(|name| drawing.view(name)) else {
        return Err(only_three());
    };
    if top.labels.is_empty() {
        return Err(no_labels());
    }
    let views = [top, front, side];
    let places = views.map(|view| view.labels.iter().map(|(label, place)| (label, place)).collect::<FxHashMap<_, _>>());
    let mut out = Writer::default();
    out.whole(top.labels.len()).end_row();
    for ((label, _), places) in top.labels.iter().cartesian_product(&places).until_cancelled(progress) {
        out.numbers(places.get(label).ok_or_else(no_labels)?.to_array()).end_row();
    }
    for view in views {
        let lines = view.flattened();
        out.whole(lines.len()).end_row();
        lines.iter().until_cancelled(progress).for_each(|line| write_spelt_line(&mut out, line));
    }
    Ok(finish(out, drawing))
}
