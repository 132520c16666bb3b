//! Drilling a hole in a flat face.

use bevy_egui::egui::Ui;

use super::{Lack, Plan, Seat, number_row};
use crate::editor::modelling::Target;
use crate::editor::toolkit::widgets::{choice, row};
use crate::geometry::{Axes, DVec2};
use crate::solid::{Head, Operation, Solid};

#[derive(Clone, Copy, PartialEq)]
enum Mouth {
    Plain,
    Counterbore,
    Countersink,
}

#[derive(Clone, PartialEq)]
pub(super) struct Hole {
    pub place: DVec2,
    diameter: f64,
    is_through: bool,
    depth: f64,
    mouth: Mouth,
    head_diameter: f64,
    head_depth: f64,
}

impl Default for Hole {
    fn default() -> Self {
        Self {
            place: DVec2::ZERO,
            diameter: 6.0,
            is_through: true,
            depth: 10.0,
            mouth: Mouth::Plain,
            head_diameter: 11.0,
            head_depth: 3.0,
        }
    }
}

impl Hole {
    pub(super) fn plan(&self, seat: Option<Seat>, target: Option<&Target>) -> Result<Plan, Lack> {
        let (seat, target) = seat.zip(target).ok_or(Lack::Step("Click a flat face where the hole goes."))?;
        let beyond = target.bounds.corners().map(|corner| -seat.0.height_of(corner)).into_iter().fold(0.0, f64::max);
        let head = match self.mouth {
            Mouth::Plain => Head::None,
            Mouth::Counterbore => Head::Counterbore { diameter: self.head_diameter, depth: self.head_depth },
            Mouth::Countersink => Head::Countersink { diameter: self.head_diameter },
        };
        // The box round a round part's corners may fall a little short of the part.
        let depth = if self.is_through { 1.02 * beyond } else { self.depth };
        let tool = Solid::hole(Axes::new(seat.point(self.place), seat.0.normal()), self.diameter, depth, head)?;
        Ok(Plan::combining("drill hole", tool, target.index, Operation::Subtract))
    }

    pub(super) fn show(&mut self, ui: &mut Ui, seat: Option<Seat>) {
        seat.into_iter().for_each(|seat| seat.show_place(ui, "At", &mut self.place));
        number_row(ui, "Diameter", &mut self.diameter);
        row(ui, "End", |ui| choice(ui, &mut self.is_through, &[(true, "Through"), (false, "Blind")]));
        if !self.is_through {
            number_row(ui, "Depth", &mut self.depth);
        }
        let mouths = [(Mouth::Plain, "Plain"), (Mouth::Counterbore, "C'bore"), (Mouth::Countersink, "C'sink")];
        row(ui, "Head", |ui| choice(ui, &mut self.mouth, &mouths));
        if self.mouth != Mouth::Plain {
            number_row(ui, "Head Ø", &mut self.head_diameter);
        }
        if self.mouth == Mouth::Counterbore {
            number_row(ui, "Head depth", &mut self.head_depth);
        }
    }
}
