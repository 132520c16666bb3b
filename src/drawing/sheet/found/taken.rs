//! The place of one view on a sheet.

use super::mark::{Mark, Role};
use crate::drawing::ViewName;
use crate::drawing::sheet::Extent;

/// A part of a sheet that is taken as a view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Taken {
    pub(crate) area: Extent,
    pub(crate) name: ViewName,
    /// How many quarter turns anticlockwise it is drawn from upright.
    pub(crate) turns: u8,
}

impl Taken {
    /// Whether a mark is an edge in this view. It may stick out, so that the solver can point at the mistake.
    pub(crate) fn holds(&self, mark: &Mark) -> bool {
        let area = self.area.grown(self.area.diagonal() / 200.0);
        matches!(mark.role, Role::Edge(_)) && area.holds_point(mark.shape.extent().centre())
    }
}
