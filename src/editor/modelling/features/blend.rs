//! Chamfering or rounding the selected edges.

use bevy_egui::egui::Ui;

use super::{Lack, Plan, number_row};
use crate::editor::modelling::Target;
use crate::editor::toolkit::widgets::{choice, row};
use crate::formats::Object;
use crate::solid::Blend;

#[derive(Clone, PartialEq)]
pub(super) struct Blending {
    blend: Blend,
    size: f64,
}

impl Default for Blending {
    fn default() -> Self {
        Self { blend: Blend::Round, size: 2.0 }
    }
}

impl Blending {
    pub(super) fn plan(&self, target: Option<&Target>, edges: &[usize]) -> Result<Plan, Lack> {
        const ADVICE: Lack = Lack::Step("Click an edge, or a face for all of its edges. With Shift, click more.");
        let target = target.ok_or(ADVICE)?;
        let (shape, placed) = target.prepared.shape.as_ref().zip(target.prepared.placed.as_ref()).ok_or(ADVICE)?;
        let edges = edges.iter().filter_map(|&edge| shape.edges.get(edge));
        let blends =
            edges.map(|chords| placed.solid.blend(chords, self.blend, self.size)).collect::<Result<Vec<_>, _>>()?;
        let operation = blends.first().ok_or(ADVICE)?.1;
        if blends.iter().any(|blend| blend.1 != operation) {
            return Err(Lack::Fault("inner and outer edges must be done apart".into()));
        }
        let tools = blends.into_iter().map(|(tool, _)| Object::new("Blend", tool)).collect();
        let label = if self.blend == Blend::Round { "round edge" } else { "chamfer edge" };
        Ok(Plan { label, tools, combined: Some((target.index, operation)), spent: Vec::new() })
    }

    pub(super) fn show(&mut self, ui: &mut Ui) {
        row(ui, "Kind", |ui| choice(ui, &mut self.blend, &[(Blend::Round, "Round"), (Blend::Chamfer, "Chamfer")]));
        number_row(ui, if self.blend == Blend::Round { "Radius" } else { "Width" }, &mut self.size);
    }
}
