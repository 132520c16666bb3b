//! Someone's sheet as it was read: everything on it, which parts are taken as views, and what is skipped.

mod annotations;
mod arcs;
mod arrangement;
#[cfg(feature = "editor")]
mod correction;
mod dashes;
mod edges;
mod gaps;
mod hatching;
mod lettering;
mod line_up;
mod mark;
mod overlay;
mod pieces;
mod roles;
mod scale;
mod view_files;
mod views;

use std::collections::BTreeMap;

pub(crate) use arrangement::{Arrangement, Taken};
#[cfg(feature = "editor")]
pub(crate) use correction::Correction;
use itertools::Itertools;
pub(crate) use mark::{Ink, Mark, Role, Skip};
pub(crate) use scale::{Measure, Medium, number_in};
use scale::{Scale, Source};

use super::Extent;
use super::page::Rounded;
use crate::drawing::Drawing;
use crate::geometry::{Cancelled, Precision, Progress};

/// Ends the name of a reading in which any line may be hidden.
const UNTYPED: &str = ", with hidden lines drawn continuous";

/// All that a page of a file shows, and the views that were found in it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sheet {
    pub(crate) marks: Vec<Mark>,
    /// How many things the file has of each kind that cannot be pictured, by the file's name for the kind.
    pub(crate) unread: BTreeMap<String, usize>,
    pub(crate) precision: Precision,
    pub(crate) medium: Medium,
    /// Whether nothing has been done yet about a scale that it states.
    pub(crate) is_unscaled: bool,
    /// Whether it has a picture, and no lines.
    pub(crate) is_scan: bool,
    pub(crate) measures: Vec<Measure>,
    pub(crate) scale: Scale,
    /// How many marks were joined up from separate dashes.
    pub(crate) joined: usize,
    /// The ways to take parts of the sheet as views, likeliest first. All use the same parts.
    pub(crate) arrangements: Vec<Arrangement>,
}

/// Why a sheet gives no drawing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum SheetError {
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Nothing on the sheet looks like two or three views of one object.
    #[error("found no views that line up")]
    NoViews,
    /// Too many lines cross each other.
    #[error("more than {} pairs of lines meet, which is the limit", pieces::MOST_PAIRS)]
    TooDense,
}

impl Taken {
    /// Whether a mark is an edge in this view. It may stick out, so that the solver can point at the mistake.
    pub(crate) fn holds(&self, mark: &Mark) -> bool {
        let area = self.area.grown(self.area.diagonal() / 200.0);
        matches!(mark.role, Role::Edge(_)) && area.holds_point(mark.shape.extent().centre())
    }
}

impl Sheet {
    /// Says how many millimetres of the part one of the sheet stands for.
    pub(crate) fn set_scale(&mut self, factor: f64) {
        self.scale = Scale { factor: Some(factor), source: Source::User };
    }

    /// Puts first the arrangement that gave the drawing of this name.
    pub(crate) fn prefer(&mut self, drawing: &str) {
        let givers =
            self.arrangements.iter().enumerate().filter(|(_, arrangement)| drawing.starts_with(&arrangement.name));
        if let Some((index, _)) = givers.max_by_key(|(_, arrangement)| arrangement.name.len()) {
            self.arrangements[..=index].rotate_right(1);
        }
    }

    pub(crate) fn extent(&self) -> Extent {
        Extent::round(self.marks.iter().map(|mark| mark.shape.extent()))
    }

    /// The parts of the sheet that are taken as views, in the likeliest arrangement.
    pub(crate) fn taken(&self) -> &[Taken] {
        self.arrangements.first().map_or(&[], |arrangement| &arrangement.views)
    }

    /// What a mark counts as in the end: an edge that lies in no view is skipped too.
    pub(crate) fn fate(&self, mark: &Mark) -> Role {
        match mark.role {
            Role::Edge(_) if !self.taken().iter().any(|view| view.holds(mark)) => Role::Skipped(Skip::Outside),
            role => role,
        }
    }

    /// The drawings that the sheet can be read as, likeliest first, each with words that complete "read as ...".
    pub(crate) fn drawings(&self, progress: &Progress) -> Result<Vec<(String, Drawing)>, SheetError> {
        let mut ranked = Vec::new();
        for arrangement in &self.arrangements {
            ranked.extend(self.variants(arrangement, progress)?.into_iter().enumerate());
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        // Some programs export hidden lines as continuous ones.
        if !self.marks.iter().any(|mark| mark.role == Role::HIDDEN) {
            let untyped = |(rank, (name, drawing)): &(usize, (String, Drawing))| {
                (*rank, (format!("{name}{UNTYPED}"), Drawing { has_line_types: false, ..drawing.clone() }))
            };
            ranked.extend(ranked.iter().map(untyped).collect_vec());
        }
        if ranked.is_empty() {
            Err(SheetError::NoViews)
        } else {
            Ok(ranked.into_iter().map(|(_, named)| named).collect())
        }
    }

    /// What is no part of any view, by kind, such as "3 centre lines".
    pub(crate) fn skipped(&self) -> Vec<String> {
        let skips = self.marks.iter().filter_map(|mark| match self.fate(mark) {
            Role::Skipped(skip) => Some((skip, mark.entity)),
            Role::Edge(_) => None,
        });
        let pictured = skips.sorted_unstable().dedup().map(|(skip, _)| skip).dedup_with_count();
        let unread = self.unread.iter().map(|(kind, count)| format!("{count} {kind}"));
        pictured.map(|(count, skip)| skip.counted(count)).chain(unread).collect()
    }
}
