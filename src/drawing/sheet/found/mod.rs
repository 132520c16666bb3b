//! Someone's sheet as it was read: everything on it, which parts are taken as views, and what is skipped.

mod arrangement;
#[cfg(feature = "editor")]
mod correction;
mod gaps;
mod line_up;
mod mark;
mod pieces;
mod views;

use std::collections::BTreeMap;

pub(crate) use arrangement::{Arrangement, Taken};
#[cfg(feature = "editor")]
pub(crate) use correction::Correction;
use itertools::Itertools;
pub(crate) use mark::{Mark, Role, Skip};

use super::page::{Rounded, Shape};
use super::{Extent, Projection};
use crate::drawing::{Drawing, ViewName};
use crate::geometry::{Cancelled, DVec2, Precision, Progress};

/// All that a DXF or SVG file shows, and the views that were found in it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    pub(crate) marks: Vec<Mark>,
    /// How many things the file has of each kind that cannot be pictured, by the file's name for the kind.
    pub(crate) unread: BTreeMap<String, usize>,
    pub(crate) precision: Precision,
    /// The ways to take parts of the sheet as views, likeliest first. All use the same parts.
    pub(crate) arrangements: Vec<Arrangement>,
}

/// Why a sheet gives no drawing.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SheetError {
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
        Self { marks, unread, precision, arrangements: Vec::new() }
    }

    /// Looks for views that line up, and takes the frame round them for what it is.
    pub(crate) fn find_views(&mut self, progress: &Progress) -> Result<(), SheetError> {
        progress.report("Finding the views", 0.0);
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

    fn lettering(&self) -> impl Iterator<Item = String> {
        self.marks.iter().filter_map(|mark| match &mark.shape {
            Shape::Text(text) => Some(text.words.to_lowercase().replace(['-', ' '], "")),
            _ => None,
        })
    }

    fn stated_projection(&self) -> Option<Projection> {
        let says = |words: [&str; 2]| self.lettering().any(|text| words.iter().any(|word| text.contains(word)));
        match (says(["firstangle", "1stangle"]), says(["thirdangle", "3rdangle"])) {
            (true, false) => Some(Projection::FirstAngle),
            (false, true) => Some(Projection::ThirdAngle),
            _ => None,
        }
    }

    /// The text that gives a scale other than full size, if there is one.
    pub(crate) fn stated_scale(&self) -> Option<&str> {
        self.marks.iter().find_map(|mark| {
            let Shape::Text(text) = &mark.shape else { return None };
            let ratio = text.words.to_lowercase().replace("scale", "");
            let (paper, model) = ratio.trim_start_matches([' ', ':']).split_once(':')?;
            let [paper, model] = [paper, model].map(|part| part.trim().parse::<u16>().ok());
            (paper?.min(model?) == 1 && paper != model).then_some(&text.words[..])
        })
    }

    /// Adds a sheet that holds one view. It is set beside the others, since each has its own origin.
    pub(crate) fn add_view(&mut self, name: ViewName, mut sheet: Self, progress: &Progress) -> Result<(), SheetError> {
        let (area, extent) = (sheet.only_view(progress)?, sheet.extent());
        let left = if self.marks.is_empty() { 0.0 } else { self.extent().max.x + extent.diagonal() / 4.0 };
        let shift = DVec2::X * left - extent.min;
        let first_entity = self.marks.last().map_or(0, |mark| mark.entity + 1);
        for mut mark in sheet.marks {
            mark.shape.shift(shift);
            self.marks.push(Mark { entity: first_entity + mark.entity, ..mark });
        }
        sheet.unread.into_iter().for_each(|(kind, count)| *self.unread.entry(kind).or_default() += count);
        self.precision = match (self.precision, sheet.precision) {
            (Precision::Within(own), Precision::Within(other)) => Precision::Within(own.max(other)),
            (Precision::Exact, precision) | (precision, _) => precision,
        };
        let taken = Taken { area: Extent::of([area.min + shift, area.max + shift]), name, turns: 0 };
        self.arrangements = arrangement::of_files([self.taken(), &[taken]].concat());
        Ok(())
    }

    /// The area of the one view on this sheet: everything, or the largest thing in a frame with a title block.
    fn only_view(&mut self, progress: &Progress) -> Result<Extent, SheetError> {
        let mut pieces = pieces::pieces(&self.marks, progress)?;
        pieces.sort_by(|a, b| b.extent.diagonal().total_cmp(&a.extent.diagonal()));
        let is_titled = self.lettering().any(|text| ["scale", "title", "drawn"].iter().any(|word| text.contains(word)));
        let has_title_layer = self.marks.iter().any(|mark| mark.role == Role::Skipped(Skip::Frame));
        let is_framed =
            is_titled && !has_title_layer && pieces.len() > 1 && line_up::is_frame(&pieces[0], &self.marks, &pieces);
        let area = if is_framed {
            self.skip_frame(&pieces[0]);
            pieces::groups(pieces[1..].iter().map(|piece| piece.extent)).first().copied()
        } else {
            Some(Extent::round(pieces.iter().map(|piece| piece.extent)))
        };
        area.filter(|area| !area.is_empty()).ok_or(SheetError::NoViews)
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
    pub fn drawings(&self) -> Result<Vec<(String, Drawing)>, SheetError> {
        let mut ranked = Vec::new();
        for arrangement in &self.arrangements {
            ranked.extend(self.variants(arrangement)?.into_iter().enumerate());
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        if ranked.is_empty() {
            Err(SheetError::NoViews)
        } else {
            Ok(ranked.into_iter().map(|(_, named)| named).collect())
        }
    }

    /// What is no part of any view, by kind, such as "3 centre lines".
    pub fn skipped(&self) -> Vec<String> {
        let skips = self.marks.iter().filter_map(|mark| match self.fate(mark) {
            Role::Skipped(skip) => Some((skip, mark.entity)),
            Role::Edge(_) => None,
        });
        let pictured = skips.sorted_unstable().dedup().map(|(skip, _)| skip).dedup_with_count();
        let unread = self.unread.iter().map(|(kind, count)| format!("{count} {kind}"));
        pictured.map(|(count, skip)| skip.counted(count)).chain(unread).collect()
    }
}
