//! Copies of an object: mirrored, in a row, or round an axis.

use bevy_egui::egui::Ui;

use super::{Lack, Plan, number_row};
use crate::editor::modelling::Target;
use crate::editor::toolkit::widgets::{choice, row, vector_row};
use crate::formats::Object;
use crate::geometry::{DAffine3, DVec3, rotation};

/// The most objects of one pattern.
const MOST: f64 = 200.0;

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Mirror,
    Row,
    Ring,
}

#[derive(Clone, PartialEq)]
pub(super) struct Copies {
    layout: Layout,
    /// The original counts too.
    count: f64,
    step: DVec3,
    /// The axis of a ring or the normal of a mirror, and a point of either.
    axis: DVec3,
    through: DVec3,
}

impl Default for Copies {
    fn default() -> Self {
        Self { layout: Layout::Row, count: 3.0, step: DVec3::X * 50.0, axis: DVec3::Z, through: DVec3::ZERO }
    }
}

impl Copies {
    pub(super) fn plan(&self, target: Option<&Target>) -> Result<Plan, Lack> {
        let object = target.ok_or(Lack::Step("Click the object to copy."))?.object;
        let about = |turn: DAffine3| {
            DAffine3::from_translation(self.through) * turn * DAffine3::from_translation(-self.through)
        };
        let place = |number: u32| match self.layout {
            Layout::Mirror => about(DAffine3::from_scale(1.0 - 2.0 * self.axis)),
            Layout::Row => DAffine3::from_translation(self.step * f64::from(number)),
            Layout::Ring => about(DAffine3::from_mat3(rotation(self.axis, 360.0 * f64::from(number) / self.count))),
        };
        let (label, count) = if self.layout == Layout::Mirror { ("mirror", 2) } else { ("pattern", self.count as u32) };
        let tools =
            (1..count).map(|number| Object { placement: place(number) * object.placement, ..object.clone() }).collect();
        Ok(Plan { label, tools, combined: None, spent: Vec::new() })
    }

    pub(super) fn show(&mut self, ui: &mut Ui) {
        row(ui, "Layout", |ui| {
            choice(ui, &mut self.layout, &[(Layout::Row, "Row"), (Layout::Ring, "Ring"), (Layout::Mirror, "Mirror")])
        });
        if self.layout != Layout::Mirror {
            number_row(ui, "In all", &mut self.count);
            self.count = self.count.round().clamp(2.0, MOST);
        }
        if self.layout == Layout::Row {
            vector_row(ui, "Step", &mut self.step, 0.5);
        } else {
            let label = if self.layout == Layout::Ring { "About" } else { "Along" };
            row(ui, label, |ui| choice(ui, &mut self.axis, &[(DVec3::X, "x"), (DVec3::Y, "y"), (DVec3::Z, "z")]));
            vector_row(ui, "Through", &mut self.through, 0.5);
        }
    }
}
