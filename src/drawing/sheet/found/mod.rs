//! Someone's sheet as it was read: everything on it, which parts are taken as views, and what is skipped.

mod arrangement;
#[cfg(feature = "editor")]
mod correction;
mod dashes;
mod gaps;
mod lettering;
mod line_up;
mod mark;
mod pieces;
mod view_files;
mod views;

use std::collections::BTreeMap;

pub(crate) use arrangement::{Arrangement, Taken};
#[cfg(feature = "editor")]
pub(crate) use correction::Correction;
use itertools::Itertools;
pub(crate) use mark::{Mark, Role, Skip};

use super::Extent;
use super::page::Rounded;
use crate::drawing::{Drawing, ViewName};
use crate::geometry::{Cancelled, DVec2, Precision, Progress};

/// All that a DXF or SVG file shows, and the views that were found in it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sheet {
    pub(crate) marks: Vec<Mark>,
    /// How many things the file has of each kind that cannot be pictured, by the file's name for the kind.
    pub(crate) unread: BTreeMap<String, usize>,
    pub(crate) precision: Precision,
    /// How many marks were joined up from separate dashes.
    joined: usize,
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
    /// A view has a curve that is neither straight nor circular.
    #[error("the {view} view has {curve} near ({}, {}), and only lines, circles and arcs can be solved", Rounded(.near.x, 2), Rounded(.near.y, 2))]
    Curve {
        /// What it is, such as "a spline".
        curve: &'static str,
        /// The view that it is in.
        view: ViewName,
        /// A point on it, in millimetres on the sheet.
        near: DVec2,
    },
}

impl Taken {
    /// Whether a mark is an edge in this view. It may stick out, so that the solver can point at the mistake.
    pub(crate) fn holds(&self, mark: &Mark) -> bool {
        let area = self.area.grown(self.area.diagonal() / 200.0);
        matches!(mark.role, Role::Edge(_)) && area.holds_point(mark.shape.extent().centre())
    }
}

impl Sheet {
    /// A sheet whose views are yet to be found.
    pub(crate) fn new(marks: Vec<Mark>, unread: BTreeMap<String, usize>, precision: Precision) -> Self {
        Self { marks, unread, precision, joined: 0, arrangements: Vec::new() }
    }

    /// Looks for views that line up, and takes the frame round them for what it is.
    pub(crate) fn find_views(&mut self, progress: &Progress) -> Result<(), SheetError> {
        progress.report("Finding the views", 0.0);
        self.joined += dashes::join(&mut self.marks, progress)?;
        let pieces = pieces::pieces(&self.marks, progress)?;
        self.arrangements.clear();
        if let Some((found, frames)) = line_up::find(&self.marks, &pieces) {
            self.arrangements = arrangement::arrangements(&found, self.stated_projection());
            frames.into_iter().for_each(|frame| self.skip_frame(&pieces[frame]));
        }
        Ok(())
    }

    fn skip_frame(&mut self, frame: &pieces::Piece) {
        frame.marks.iter().for_each(|&mark| self.marks[mark].role = Role::Skipped(Skip::Frame));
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
