//! Gathering one sheet from files that hold a view each.

use super::{Mark, Role, Sheet, SheetError, Skip, Taken, arrangement, line_up, pieces};
use crate::drawing::ViewName;
use crate::drawing::sheet::Extent;
use crate::geometry::{DVec2, Precision, Progress};

impl Sheet {
    /// Adds a sheet that holds one view. It is set beside the others, since each has its own origin.
    pub(crate) fn add_view(&mut self, name: ViewName, mut sheet: Self, progress: &Progress) -> Result<(), SheetError> {
        sheet.sort_marks(true, false, progress)?;
        self.joined += sheet.joined;
        self.measures.append(&mut sheet.measures);
        self.medium = sheet.medium;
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
        self.settle_scale();
        Ok(())
    }

    /// The area of the one view on this sheet: everything, or the largest thing in a frame with a title block.
    fn only_view(&mut self, progress: &Progress) -> Result<Extent, SheetError> {
        let mut pieces = pieces::pieces(&self.marks, |_| true, progress)?;
        pieces.sort_by(|a, b| b.extent.diagonal().total_cmp(&a.extent.diagonal()));
        let is_titled = self.says(&["scale", "title", "drawn"]);
        let has_title_layer = self.marks.iter().any(|mark| mark.role == Role::Skipped(Skip::Frame));
        let is_framed =
            is_titled && !has_title_layer && pieces.len() > 1 && line_up::is_frame(&pieces[0], &self.marks, &pieces);
        let area = if is_framed {
            pieces[0].marks.iter().for_each(|&mark| self.marks[mark].role = Role::Skipped(Skip::Frame));
            pieces::groups(pieces[1..].iter().map(|piece| piece.extent)).first().copied()
        } else {
            Some(Extent::round(pieces.iter().map(|piece| piece.extent)))
        };
        area.filter(|area| !area.is_empty()).ok_or(SheetError::NoViews)
    }
}
