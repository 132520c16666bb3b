//! The sheet of a document, to and from its saved form.

use itertools::Itertools;

use super::schema::{ChangeFile, SheetFile};
use crate::drawing::MetricThread;
use crate::drawing::sheet::{
    Amendment, Dimensions, Paper, Projection, Section, SheetOptions, SheetUnits, ViewSet, Views,
};
use crate::formats::error::{FileError, Result};
use crate::geometry::{DVec2, DVec3};

pub(super) fn save(sheet: &SheetOptions) -> SheetFile {
    let SheetOptions { title, material, density, number, revision, author, date, tolerance, views, .. } = sheet.clone();
    let change = |Amendment { name, rank, is_added, is_deleted, tolerance, view, handle }| ChangeFile {
        ends: name.map(Into::into),
        rank,
        added: is_added,
        deleted: is_deleted,
        tolerance,
        view,
        at: handle.map(Into::into),
    };
    SheetFile {
        title,
        material,
        density,
        number,
        revision,
        author,
        date,
        tolerance,
        first_angle: sheet.projection == Projection::FirstAngle,
        inches: sheet.units == SheetUnits::Inches,
        paper: sheet.paper.map(|paper| paper.to_string()),
        scale: sheet.scale,
        usual_views: views.set != ViewSet::Needed,
        section: views.section.is_some(),
        half_section: views.is_half_section,
        broken: views.is_broken,
        tangent_edges: views.has_tangent_edges,
        no_hidden_lines: views.lacks_hidden_lines,
        no_isometric: views.lacks_pictorial,
        threads: sheet.threads.iter().map(MetricThread::to_string).collect(),
        changes: sheet.amendments.iter().cloned().map(change).collect(),
        moved: sheet.moves.iter().map(|(view, by)| (view.clone(), by.to_array())).collect(),
    }
}

pub(super) fn load(file: SheetFile) -> Result<SheetOptions> {
    let SheetFile {
        title, material, density, number, revision, author, date, tolerance, scale, changes, moved, ..
    } = file;
    let places = changes.iter().flat_map(|it| it.at.into_iter().flatten().chain(it.ends.concat()));
    let are_places_sound = places.chain(moved.values().flatten().copied()).all(|number| number.abs() < 1e15);
    if !are_places_sound || density.into_iter().chain(scale).any(|number| !number.is_normal() || number < 0.0) {
        return Err(FileError::new("a number of the sheet is out of range").with_cure("correct it, or take it out"));
    }
    let unknown = |what: &str, name: &str| {
        FileError::new(format!("there is no {what} {name}")).with_cure("take it out of the sheet")
    };
    let paper =
        |name: String| Paper::ALL.iter().copied().find(|it| it.name() == name).ok_or_else(|| unknown("paper", &name));
    let amendment = |change: ChangeFile| Amendment {
        name: change.ends.map(DVec3::from),
        rank: change.rank,
        is_added: change.added,
        is_deleted: change.deleted,
        tolerance: change.tolerance,
        view: change.view,
        handle: change.at.map(DVec2::from),
    };
    Ok(SheetOptions {
        title,
        material,
        density,
        number,
        revision,
        author,
        date,
        tolerance,
        scale,
        projection: if file.first_angle { Projection::FirstAngle } else { Projection::ThirdAngle },
        units: if file.inches { SheetUnits::Inches } else { SheetUnits::Millimetres },
        paper: file.paper.map(paper).transpose()?,
        cutting_plane: None,
        dimensions: Dimensions::Full,
        views: Views {
            set: if file.usual_views { ViewSet::Usual } else { ViewSet::Needed },
            custom: None,
            section: file.section.then_some(Section::Auto),
            is_half_section: file.half_section,
            is_broken: file.broken,
            has_tangent_edges: file.tangent_edges,
            lacks_hidden_lines: file.no_hidden_lines,
            lacks_pictorial: file.no_isometric,
        },
        threads: file
            .threads
            .iter()
            .map(|name| MetricThread::named(name).ok_or_else(|| unknown("thread", name)))
            .try_collect()?,
        amendments: changes.into_iter().map(amendment).collect(),
        moves: moved.into_iter().map(|(view, by)| (view, by.into())).collect(),
    })
}
