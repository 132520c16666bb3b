//! Uniting, subtracting and intersecting objects.

use bevy_egui::egui::Ui;
use itertools::Itertools;

use super::{Lack, Plan};
use crate::editor::modelling::Subject;
use crate::editor::toolkit::widgets::choice;
use crate::solid::Operation;

#[derive(Clone, PartialEq)]
pub(super) struct Combining(Operation);

impl Default for Combining {
    fn default() -> Self {
        Self(Operation::Union)
    }
}

impl Combining {
    /// The object that was selected first stays, and the others are used up.
    pub(super) fn plan(&self, subject: &Subject) -> Result<Plan, Lack> {
        let picked = subject.indices();
        let [first, ref spent @ ..] = picked[..] else { return Err(Lack::Step("Click the object that is to stay.")) };
        let tools =
            spent.iter().filter_map(|&index| subject.session.document().objects.get(index)).cloned().collect_vec();
        let label = match self.0 {
            _ if tools.is_empty() => return Err(Lack::Step("With Shift, click each object to combine it with.")),
            Operation::Union => "unite",
            Operation::Subtract => "subtract",
            Operation::Intersect => "intersect",
        };
        Ok(Plan { label, tools, combined: Some((first, self.0)), spent: spent.to_vec() })
    }

    pub(super) fn show(&mut self, ui: &mut Ui) {
        let operations =
            [(Operation::Union, "Unite"), (Operation::Subtract, "Subtract"), (Operation::Intersect, "Intersect")];
        ui.horizontal(|ui| choice(ui, &mut self.0, &operations));
    }
}
