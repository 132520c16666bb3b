//! Drawing an outline on a plane, and extruding or revolving it.

use std::f64::consts::PI;

use bevy_egui::egui::Ui;

use super::{Lack, Plan, Seat, number_row};
use crate::editor::modelling::Target;
use crate::editor::toolkit::widgets::{choice, row};
use crate::geometry::lists::sides;
use crate::geometry::numeric::steps;
use crate::geometry::{Axes, DVec2, DVec3, Plane};
use crate::solid::{Corner, Operation, Solid};

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Lines,
    Box,
    Circle,
    Slot,
}

#[derive(Clone, PartialEq)]
pub(super) struct Sketch {
    /// Where the user has clicked. Lines are closed by their first point again.
    pub points: Vec<DVec2>,
    shape: Shape,
    slot_width: f64,
    /// The direction of the plane that the outline turns about; `None` to extrude it.
    axis: Option<usize>,
    /// Where that axis crosses the other direction.
    axis_at: f64,
    distance: f64,
    /// `None` makes an object of its own.
    operation: Option<Operation>,
}

impl Default for Sketch {
    fn default() -> Self {
        Self {
            points: Vec::new(),
            shape: Shape::Box,
            slot_width: 6.0,
            axis: None,
            axis_at: 0.0,
            distance: 10.0,
            operation: Some(Operation::Union),
        }
    }
}

impl Sketch {
    /// A click on a finished outline starts another.
    pub(super) fn add(&mut self, place: DVec2) {
        if self.outline(&self.points).is_some() {
            self.points.clear();
        }
        if self.points.last() != Some(&place) {
            self.points.push(place);
        }
    }

    /// `None` unless the points finish one.
    fn outline(&self, points: &[DVec2]) -> Option<Vec<Corner>> {
        let corners =
            |corners: &[(DVec2, f64)]| Some(corners.iter().map(|&(point, sweep)| Corner { point, sweep }).collect());
        match (self.shape, points) {
            (Shape::Lines, [first, _, _, .., last]) if first.distance(*last) <= 1e-9 * first.distance(points[1]) => {
                Some(points[..points.len() - 1].iter().map(|point| point.to_array().into()).collect())
            }
            (Shape::Box, &[a, b]) => corners(&[a, a.with_x(b.x), b, a.with_y(b.y)].map(|point| (point, 0.0))),
            (Shape::Circle, &[centre, rim]) => corners(&[(rim, PI), (2.0 * centre - rim, PI)]),
            (Shape::Slot, &[a, b]) => {
                let aside = (b - a).normalize_or_zero().perp() * self.slot_width.abs() / 2.0;
                corners(&[(a - aside, 0.0), (b - aside, PI), (b + aside, 0.0), (a + aside, PI)])
            }
            _ => None,
        }
    }

    /// Points along the outline as it is, or as it would be after a click at a place.
    pub(super) fn trace(&self, next: Option<DVec2>) -> Vec<DVec2> {
        let points: Vec<_> = self.points.iter().copied().chain(next.filter(|_| !self.points.is_empty())).collect();
        let Some(outline) = self.outline(&self.points).or_else(|| self.outline(&points)) else { return points };
        let side = |[from, to]: [Corner; 2]| {
            let middle = from.point.midpoint(to.point);
            steps([0.0, PI], if from.sweep == 0.0 { 1 } else { 32 })
                .map(move |angle| middle + DVec2::from_angle(angle).rotate(from.point - middle))
        };
        sides(&outline).flat_map(side).collect()
    }

    pub(super) fn plan(&self, seat: Option<Seat>, target: Option<&Target>) -> Result<Plan, Lack> {
        let seat = seat.ok_or(Lack::Step("Click a flat face to start on, or choose a main plane."))?;
        let outline = self.outline(&self.points).ok_or(Lack::Step(match self.shape {
            Shape::Lines => "Click each corner, and the first again to close.",
            Shape::Box => "Click two opposite corners.",
            Shape::Circle => "Click the centre, then a point of the circle.",
            Shape::Slot => "Click the centres of the two ends.",
        }))?;
        let combined = target.zip(self.operation).map(|(target, operation)| (target.index, operation));
        let (label, solid) = match self.axis {
            None => {
                let is_cut = matches!(combined, Some((_, Operation::Subtract)));
                let height = self.distance * seat.sense() * if is_cut { -1.0 } else { 1.0 };
                ("extrude", Solid::extruded(&outline, [height.min(0.0), height.max(0.0)], seat.placement())?)
            }
            Some(axis) => {
                let away = |corner: &Corner| corner.point[1 - axis] - self.axis_at;
                let side = outline.iter().map(away).sum::<f64>().signum();
                let hand = if axis == 0 { -side } else { side };
                let turned = |corner: &Corner| Corner {
                    point: DVec2::new(away(corner) * side, corner.point[axis]),
                    sweep: corner.sweep * hand,
                };
                let origin = seat.point(DVec2::AXES[1 - axis] * self.axis_at);
                (
                    "revolve",
                    Solid::revolved(
                        &outline.iter().map(turned).collect::<Vec<_>>(),
                        Axes::new(origin, seat.placement().matrix3.col(axis)),
                    )?,
                )
            }
        };
        Ok(Plan { combined, ..Plan::combining(label, solid, 0, Operation::Union) })
    }

    pub(super) fn show(&mut self, ui: &mut Ui, seat: &mut Option<Seat>) {
        let main = |normal| Some(Seat(Plane::with_unit_normal(DVec3::ZERO, normal)));
        let planes = [(main(DVec3::Z), "Top"), (main(DVec3::NEG_Y), "Front"), (main(DVec3::X), "Side")];
        let shapes = [(Shape::Lines, "Lines"), (Shape::Box, "Box"), (Shape::Circle, "Circle"), (Shape::Slot, "Slot")];
        if row(ui, "Plane", |ui| choice(ui, seat, &planes))
            | row(ui, "Outline", |ui| choice(ui, &mut self.shape, &shapes))
        {
            self.points.clear();
        }
        let Some(seat) = *seat else { return };
        if self.shape != Shape::Lines {
            ["From", "To"]
                .into_iter()
                .zip(&mut self.points)
                .for_each(|(label, place)| seat.show_place(ui, label, place));
        }
        if self.shape == Shape::Slot {
            number_row(ui, "Width", &mut self.slot_width);
        }
        let names = seat.names().map(|name| format!("Turn {name}"));
        row(ui, "Sweep", |ui| {
            choice(ui, &mut self.axis, &[(None, "Extrude"), (Some(0), &*names[0]), (Some(1), &*names[1])])
        });
        match self.axis {
            None => number_row(ui, "Distance", &mut self.distance),
            Some(axis) => number_row(ui, &format!("Axis at {}", seat.names()[1 - axis]), &mut self.axis_at),
        }
        let effects = [(Some(Operation::Union), "Add"), (Some(Operation::Subtract), "Cut"), (None, "New")];
        row(ui, "Effect", |ui| choice(ui, &mut self.operation, &effects));
    }
}
