//! The marks of a sheet that may be edges, found by place.

use std::cell::Cell;

use itertools::Itertools;

use super::pieces::MOST_PAIRS;
use super::{Mark, Role, Skip};
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec2, Progress};

pub(super) struct Edges<'a> {
    pub(super) marks: &'a [Mark],
    tree: BoxTree,
    /// How many marks have been looked at.
    visits: Cell<usize>,
}

impl<'a> Edges<'a> {
    pub(super) fn new(marks: &'a [Mark], progress: &Progress) -> Result<Self, Cancelled> {
        Self::of(marks, |mark| matches!(mark.role, Role::Edge(_)), progress)
    }

    /// With the lines that are known to belong to dimensions.
    pub(super) fn of_strokes(marks: &'a [Mark], progress: &Progress) -> Result<Self, Cancelled> {
        let is_stroke = |mark: &Mark| mark.is_line() && mark.ink.stated != Some(Skip::Filled);
        Self::of(
            marks,
            |mark| is_stroke(mark) && matches!(mark.role, Role::Edge(_) | Role::Skipped(Skip::Dimension)),
            progress,
        )
    }

    fn of(marks: &'a [Mark], counts: impl Fn(&Mark) -> bool, progress: &Progress) -> Result<Self, Cancelled> {
        let bounds = |mark: &Mark| if counts(mark) { mark.shape.extent().bounds() } else { Bounds::EMPTY };
        let tree = BoxTree::try_new(&marks.iter().map(bounds).collect_vec(), progress)?;
        Ok(Self { marks, tree, visits: Cell::new(0) })
    }

    /// Whether the sheet needs so many looks that it is better left as it is. Nothing is then found any more.
    pub(super) fn is_spent(&self) -> bool {
        self.visits.get() > MOST_PAIRS
    }

    pub(super) fn for_each_near(&self, point: DVec2, reach: f64, mut visit: impl FnMut(usize)) {
        if !self.is_spent() {
            self.tree.for_each_meeting(Bounds::of([point.extend(0.0)]), reach, |mark| {
                self.visits.update(|visits| visits + 1);
                visit(mark);
            });
        }
    }

    /// Whether no other mark comes within reach of a mark's end.
    pub(super) fn is_loose(&self, mark: usize, end: DVec2, reach: f64) -> bool {
        let mut is_held = self.is_spent();
        self.for_each_near(end, reach, |other| {
            is_held = is_held || other != mark && self.marks[other].shape.distance(end) <= reach
        });
        !is_held
    }
}
