//! The panels of Reconstruct mode.

mod bar;
mod biography;
mod board;
mod diagnosis;
mod options;
mod outline;
mod overlay;
mod result;
mod timeline;
mod words;

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Response, Ui, vec2};

pub(crate) use self::board::{Board, Laid};
use super::request::{Request, has_something_to_draw};
use super::{Problem, ReconstructCommand, Solver};
use crate::editor::document::Session;
use crate::editor::foundation::Mode;
use crate::editor::toolkit::widgets::{Chip, heading, hint, note};
use crate::editor::toolkit::{AppUi, Slot, icons};

type Sender<'w> = MessageWriter<'w, ReconstructCommand>;
type Asker<'w> = MessageWriter<'w, Request>;

pub(super) fn build(app: &mut App) {
    app.init_resource::<Board>()
        .add_panel(Slot::Sheet, Mode::Reconstruct, board::show)
        .add_panel(Slot::Sheet, Mode::Exercise, board::show)
        .add_panel(Slot::Controls, Mode::Reconstruct, invite)
        .add_panel(Slot::Controls, Mode::Reconstruct, biography::show)
        .add_panel(Slot::Controls, Mode::Reconstruct, outline::show)
        .add_panel(Slot::Controls, Mode::Reconstruct, result::show)
        .add_panel(Slot::Controls, Mode::Reconstruct, options::show)
        .add_panel(Slot::Bar, Mode::Reconstruct, bar::show)
        .add_panel(Slot::Overlay, Mode::Reconstruct, overlay::show)
        .add_panel(Slot::Hint, Mode::Reconstruct, show_hint)
        .add_panel(Slot::Sheet, Mode::Model, offer)
        .add_panel(Slot::Controls, Mode::Model, offer_solution)
        .add_panel(Slot::Controls, Mode::Slice, offer_solution);
}

fn invite(InMut(ui): InMut<Ui>, mut requests: Asker, problem: Res<Problem>, session: Res<Session>) {
    if !problem.is_missing() {
        return;
    }
    heading(ui, "There is no drawing yet");
    note(ui, "Open one of the examples, drop a drawing on the window, or make one.");
    if has_something_to_draw(session.document()) {
        ui.add_space(4.0);
        let draw = Chip::new("Draw the solid and reconstruct it").with_icon(icons::PLAY).primary();
        if ui.add(draw.width(ui.available_width())).clicked() {
            requests.write(Request::DrawAndReconstruct);
        }
    }
}

/// In the corner of Model's sheet, since it is those views that are reconstructed.
fn offer(InMut(ui): InMut<Ui>, mut requests: Asker, session: Res<Session>) {
    let button = Chip::new("Reconstruct").with_icon(icons::PLAY);
    if has_something_to_draw(session.document()) {
        let response = corner_button(ui, button, 100.0);
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Draw and reconstruct"));
        let is_clicked = response.on_hover_text("Watch these views turn back into a solid  (Ctrl+R)").clicked();
        requests.write_batch(is_clicked.then_some(Request::DrawAndReconstruct));
    }
}

/// A solution is no object until it is taken, so whoever comes from a solved drawing finds these modes empty.
fn offer_solution(
    InMut(ui): InMut<Ui>,
    mut requests: Asker,
    solver: Res<Solver>,
    problem: Res<Problem>,
    session: Res<Session>,
) {
    let document = session.document();
    if !document.objects.is_empty()
        || solver.solutions().is_empty()
        || problem.drawing.as_deref() != document.drawing.as_ref()
    {
        return;
    }
    heading(ui, "The drawing has a solid");
    note(ui, "Add it to the objects, and it can be changed and cut.");
    ui.add_space(4.0);
    let take = Chip::new("Use that solid").with_icon(icons::CUBE).primary().width(ui.available_width());
    requests.write_batch(ui.add(take).clicked().then_some(Request::TakeIntoModel));
}

/// A button in the margin at the bottom right of the sheet.
pub(crate) fn corner_button(ui: &mut Ui, button: Chip, width: f32) -> Response {
    let rect = Align2::RIGHT_BOTTOM.anchor_size(ui.max_rect().right_bottom() - vec2(2.0, 0.0), vec2(width, 24.0));
    ui.place(rect, Chip { is_flat: true, ..button.width(width) })
}

fn show_hint(InMut(ui): InMut<Ui>, problem: Res<Problem>, board: Res<Board>) {
    if problem.bounds.is_some() && board.area.is_none() {
        hint(ui, "Click a vertex, an edge, a face or a line to learn its story; click again for what lies behind it.");
    }
}
