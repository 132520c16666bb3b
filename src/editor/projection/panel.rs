//! The live sheet, and the controls of the free view and the glass box.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use super::{FreeView, GlassBox, LiveDrawing};
use crate::drawing::sheet::Projection;
use crate::drawing::{Frame, LineKind, ViewName};
use crate::editor::document::{DocumentCommand, DocumentLoaded, Edit, Session};
use crate::editor::figure::{Element, Prepared};
use crate::editor::foundation::{EditorSet, Lens, Mode, Tasks};
use crate::editor::selection::{Highlights, Picker, Selection, Wanted};
use crate::editor::toolkit::widgets::{Chip, direction_row, heading, palette, row, share_of_row};
use crate::editor::toolkit::{Action, AppUi, Menu, Sheet, SheetCamera, Slot, to_bevy};

pub(super) fn build(app: &mut App) {
    let is_first = |world: &World| world.resource::<SheetCamera>().projection == Projection::FirstAngle;
    let first_angle = Action::new("First-angle projection", move |world| {
        let other = if is_first(world) { Projection::ThirdAngle } else { Projection::FirstAngle };
        world.write_message(DocumentCommand::Apply(Edit::projection(other)));
    });
    app.init_resource::<SheetCamera>()
        .add_actions(Menu::View, [first_angle.checked(is_first)])
        .add_systems(Update, reset_sheet.in_set(EditorSet::Spawn))
        .add_panel(Slot::Sheet, Mode::Model, show_sheet)
        .add_panel(Slot::Sheet, Mode::Model, offer_to_draw);
}

fn reset_sheet(
    mut loaded: MessageReader<DocumentLoaded>,
    mut camera: ResMut<SheetCamera>,
    session: Res<Session>,
    mode: Res<Mode>,
) {
    camera.projection = session.document().sheet.as_ref().map(|sheet| sheet.projection).unwrap_or_default();
    if loaded.read().count() > 0 || mode.is_changed() {
        camera.reset();
    }
}

fn show_sheet(
    InMut(ui): InMut<Ui>,
    mut camera: ResMut<SheetCamera>,
    mut selection: ResMut<Selection>,
    live: Res<LiveDrawing>,
    highlights: Res<Highlights>,
    picker: Picker,
) {
    let Some((drawing, bounds, fourth)) =
        live.shown.as_ref().and_then(|(it, bounds)| Some((it, *bounds, it.views.get(3)?)))
    else {
        let waiting = if live.is_stale { "Drawing the views…" } else { "The views of your objects appear here." };
        ui.centered_and_justified(|ui| ui.weak(waiting));
        return;
    };
    let is_pictorial = fourth.name == ViewName::Iso;
    let mut sheet =
        Sheet::show(ui, &mut camera, bounds, (fourth.frame, if is_pictorial { "Isometric" } else { "Free" }));
    sheet.painter.multiply_opacity(if live.is_stale { 0.35 } else { 1.0 });
    for (pane, view) in sheet.panes.into_iter().zip(&drawing.views) {
        if view.name == ViewName::Iso {
            let painter = sheet.painter.with_clip_rect(pane.rect);
            pane.paint_kind(&painter, view, LineKind::Visible, egui::Stroke::new(1.2, palette(ui).ink));
        } else {
            pane.paint(&sheet.painter, view, palette(ui));
        }
        highlights.0.iter().for_each(|highlight| pane.paint_highlight(&sheet.painter, highlight));
    }

    let pointer = sheet.response.hover_pos().filter(|_| !sheet.response.dragged());
    if let Some((position, (at, pane))) = pointer.and_then(|position| Some((position, sheet.pane_at(position)?))) {
        let pick = picker.pick(&pane.lens(bounds), to_bevy(position), Wanted::Anything, at < 3 || !is_pictorial);
        selection.hovered_in_sheet = pick;
        if sheet.response.clicked() {
            selection.select(pick);
        }
    }
    if sheet.response.double_clicked() {
        camera.reset();
    }
}

/// Stale views with nothing under way were cancelled.
fn offer_to_draw(
    InMut(ui): InMut<Ui>,
    mut free_view: ResMut<FreeView>,
    live: Res<LiveDrawing>,
    tasks: Res<Tasks>,
    mut frames: Local<u32>,
) {
    // A result is taken in the frame after its task has ended.
    *frames = if live.is_stale && tasks.is_idle() { frames.saturating_add(1) } else { 0 };
    let rect = egui::Rect::from_center_size(ui.max_rect().center(), egui::vec2(150.0, 24.0));
    if *frames > 2 && ui.place(rect, Chip::new("Draw the views").primary().width(rect.width())).clicked() {
        free_view.set_changed();
    }
}

/// Model lists these after its own controls.
pub(crate) fn show_view_controls(
    InMut(ui): InMut<Ui>,
    mut free_view: ResMut<FreeView>,
    mut glass: ResMut<GlassBox>,
    figures: Query<&Prepared>,
    selection: Res<Selection>,
    lens: Res<Lens>,
) {
    let facing_face = selection.selected.and_then(|pick| {
        let (prepared, Element::Face(face)) = (figures.get(pick.figure).ok()?, pick.element) else { return None };
        let [face] = prepared.shape.as_ref()?.faces.get(face)?[..] else { return None };
        Some(Frame::facing(prepared.placed.as_ref()?.solid.face_plane(face)))
    });
    heading(ui, "Views");
    row(ui, "Glass box", |ui| {
        let width = share_of_row(ui, 3);
        for (label, is_shown, is_unfolded) in [("Off", false, false), ("Folded", true, false), ("Unfolded", true, true)]
        {
            let is_on = glass.is_shown == is_shown && (!is_shown || glass.is_unfolded == is_unfolded);
            if ui.add(Chip::new(label).on(is_on).width(width)).clicked() {
                (glass.is_shown, glass.is_unfolded) = (is_shown, is_unfolded);
            }
        }
    });
    row(ui, "Free view", |ui| {
        let width = share_of_row(ui, 3);
        for (label, tip, wanted) in [
            ("Isometric", "Show the isometric in the free corner", Some(None)),
            ("Camera", "Draw the view that the camera has now", Frame::toward(lens.frame().toward).map(Some)),
            ("Face", "Look straight at the selected flat face, to see its true shape", facing_face.map(Some)),
        ] {
            let chip = ui.add_enabled(wanted.is_some(), Chip::new(label).on(wanted == Some(free_view.0)).width(width));
            if chip.on_hover_text(tip).on_disabled_hover_text(tip).clicked() {
                free_view.0 = wanted.flatten();
            }
        }
    });
    let (response, direction) = direction_row(ui, "Seen from", free_view.frames()[3].toward);
    if response.changed() {
        free_view.0 = Frame::toward(direction).or(free_view.0);
    }
}
