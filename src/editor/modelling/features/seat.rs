//! The plane on which a hole is placed or a sketch is drawn, and the places on it that the pointer snaps to.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::Settings;
use crate::editor::batch::{Batch, Look, Pen, Shown};
use crate::editor::document::DocumentLoaded;
use crate::editor::figure::Element;
use crate::editor::foundation::{Lens, Mode, Pointer, Theme};
use crate::editor::gizmo::{round_step, rounded};
use crate::editor::modelling::{Subject, Tool};
use crate::editor::toolkit::number;
use crate::editor::toolkit::widgets::{field, row, share_of_row};
use crate::geometry::{DAffine3, DVec2, DVec3, Plane, axis_frame};
use crate::solid::Datum;

/// How many pixels away a corner, a middle or a centre draws the pointer to it.
const SNAP_REACH: f64 = 9.0;

/// A flat face's plane or a main plane, with its normal out of the material.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Seat(pub Plane);

impl Seat {
    /// From coordinates on the plane to the document's. On a main plane they are the document's own.
    pub(super) fn placement(self) -> DAffine3 {
        let up = self.0.normal() * self.sense();
        let [x, y] = axis_frame(up);
        DAffine3::from_cols(x, y, up, self.0.normal() * self.0.offset())
    }

    /// One if the normal is the z of the placement, and minus one if it is the reverse.
    pub(super) fn sense(self) -> f64 {
        self.0.normal()[self.0.normal().abs().max_position()].signum()
    }

    pub(super) fn point(self, place: DVec2) -> DVec3 {
        self.placement().transform_point3(place.extend(0.0))
    }

    fn place(self, point: DVec3) -> DVec2 {
        self.placement().inverse().transform_point3(point).truncate()
    }

    /// The names of its two directions.
    pub(super) fn names(self) -> [&'static str; 2] {
        let arms = [self.placement().x_axis, self.placement().y_axis];
        [0, 1].map(|at| {
            DVec3::AXES.iter().position(|&axis| axis == arms[at]).map_or(["u", "v"][at], |axis| ["x", "y", "z"][axis])
        })
    }

    pub(super) fn show_place(self, ui: &mut Ui, label: &str, place: &mut DVec2) {
        let names = self.names();
        row(ui, &format!("{label} {}, {}", names[0], names[1]), |ui| {
            let width = share_of_row(ui, 2);
            (0..2).for_each(|axis| _ = field(ui, &format!("{label} {}", names[axis]), &mut place[axis], 0.1, width));
        });
    }
}

/// The plane of the flat face under the pointer.
fn hovered_seat(subject: &Subject) -> Option<Seat> {
    let pick = subject.selection.hovered?;
    let (Element::Face(face), (_, prepared, ..)) = (pick.element, subject.figures.get(pick.figure).ok()?) else {
        return None;
    };
    let Datum::Plane(plane) =
        prepared.placed.as_ref()?.solid.face_datum(prepared.shape.as_ref()?.faces.get(face)?[0])?
    else {
        return None;
    };
    Some(Seat(plane))
}

/// Where the pointer is on a plane: at a corner, a middle or a centre that lies there, or else at round numbers.
fn snapped(seat: Seat, own: &[DVec2], subject: &Subject, pointer: &Pointer, lens: &Lens) -> Option<DVec2> {
    let point = lens.ray(pointer.position).meet(seat.0).filter(|_| pointer.is_over_view)?;
    let pixel = lens.pixel_at(point);
    let places = subject.snaps();
    let near = places
        .chain(own.iter().map(|&place| seat.point(place)))
        .filter(|place| place.distance(point) <= SNAP_REACH * pixel);
    let nearest = near
        .filter(|&place| seat.0.height_of(place).abs() <= pixel / 8.0)
        .min_by_key(|place| place.distance(point).to_bits());
    Some(nearest.map_or_else(
        || seat.place(point).map(|value| rounded(value, round_step(4.0 * pixel))),
        |place| seat.place(place),
    ))
}

/// The plane that a click would work on, and the place there.
fn aim(tool: Tool, settings: &Settings, subject: &Subject, pointer: &Pointer, lens: &Lens) -> Option<(Seat, DVec2)> {
    let seat = match tool {
        _ if *subject.mode != Mode::Model => None,
        Tool::Hole => hovered_seat(subject),
        Tool::Sketch => settings.seat.or_else(|| hovered_seat(subject)),
        _ => None,
    }?;
    let own = if tool == Tool::Sketch { &settings.sketch.points[..] } else { &[] };
    Some((seat, snapped(seat, own, subject, pointer, lens)?))
}

pub(super) fn follow_pointer(
    mut settings: ResMut<Settings>,
    mut pointer: ResMut<Pointer>,
    mut loaded: MessageReader<DocumentLoaded>,
    subject: Subject,
    tool: Res<Tool>,
    lens: Res<Lens>,
) {
    if tool.is_changed() || pointer.escaped || loaded.read().count() > 0 {
        (settings.seat, settings.sketch.points) = (None, Vec::new());
    }
    let Some((seat, place)) = aim(*tool, &settings, &subject, &pointer, &lens) else { return };
    let [first, second] = seat.names();
    pointer.caption = Some(format!("{first} {},  {second} {}", number(place.x), number(place.y)));
    if pointer.clicked() {
        settings.seat = Some(seat);
        if *tool == Tool::Hole { settings.hole.place = place } else { settings.sketch.add(place) }
    }
}

#[derive(Component)]
pub(super) struct Marks;

/// The place that a click would take, and the sketch as it would then be.
pub(super) fn show_marks(
    mut shown: Single<&mut Shown, With<Marks>>,
    mut drawn: Local<(Vec<DVec3>, Vec<DVec3>)>,
    settings: Res<Settings>,
    subject: Subject,
    tool: Res<Tool>,
    pointer: Res<Pointer>,
    lens: Res<Lens>,
    theme: Res<Theme>,
) {
    let aim = aim(*tool, &settings, &subject, &pointer, &lens);
    let seat = settings.seat.filter(|_| *tool == Tool::Sketch && *subject.mode == Mode::Model);
    let trace = seat
        .iter()
        .flat_map(|seat| settings.sketch.trace(aim.map(|aim| aim.1)).into_iter().map(|place| seat.point(place)));
    let marks = (aim.iter().map(|&(seat, place)| seat.point(place)).collect(), trace.collect());
    if *drawn != marks {
        let (mut batch, colour) = (Batch::default(), theme.palette().warning);
        *drawn = marks;
        drawn.0.iter().chain(drawn.1.first()).for_each(|&point| batch.point(point, Pen::new(colour, 9.0)));
        drawn.1.array_windows().for_each(|&ends| batch.line(ends, Pen::new(colour, 2.0)));
        **shown = Shown::new(batch, Look { on_top: true, layer: 4, ..default() });
    }
}
