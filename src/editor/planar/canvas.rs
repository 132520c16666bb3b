//! The mesh in the middle of the window, and what the pointer does there.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, CursorIcon, Key, PointerButton, Pos2, Response, Sense, Ui, vec2};

use super::paint::{Elements, arrow, paint};
use super::{MeshCheck, MeshCommand};
use crate::drawing::Frame;
use crate::editor::camera::CameraCommand;
use crate::editor::document::{DocumentCommand, DocumentLoaded, Edit, Session};
use crate::editor::foundation::Tasks;
use crate::editor::selection::{Hovered, distance_to_segment, shift};
use crate::editor::toolkit::widgets::{landmark, palette};
use crate::editor::toolkit::{Pane, SheetCamera, to_bevy};
use crate::geometry::{Bounds, DVec3, Plane};

/// In pixels: the room round the mesh, and how near the pointer must come to an element.
const MARGIN: f32 = 64.0;
const REACH: f32 = 10.0;

#[derive(Resource, Default)]
pub(super) struct Canvas {
    /// The mesh's box when it was last fitted. It does not follow a drag, so a vertex stays under the pointer.
    fitted: Option<Bounds>,
    camera: SheetCamera,
    /// The vertex that is being dragged, and the point that it was last sent to.
    held: Option<(usize, [i64; 2])>,
}

pub(super) fn fit_again(
    mut loaded: MessageReader<DocumentLoaded>,
    mut camera: MessageReader<CameraCommand>,
    mut canvas: ResMut<Canvas>,
) {
    if loaded.read().count() + camera.read().filter(|&&command| command == CameraCommand::Fit).count() > 0 {
        *canvas = Canvas::default();
    }
}

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut hovered: Local<Option<Entity>>,
    mut commands: Commands,
    mut canvas: ResMut<Canvas>,
    elements: Elements,
    check: Res<MeshCheck>,
    session: Res<Session>,
    tasks: Res<Tasks>,
) {
    let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
    let (rect, palette) = (response.rect, palette(ui));
    let say = |at: Pos2, words: &str| {
        let place = painter.text(at, Align2::CENTER_CENTER, words, egui::FontId::proportional(14.0), palette.weak_text);
        landmark(ui, words, place);
    };
    let Some((mesh, verdict)) = &check.0 else {
        let words = match session.document().planar_mesh {
            None => "Open a planar mesh, or pick one from the examples.",
            Some(_) if tasks.is_idle() => "The check was cancelled. Open the mesh again to check it.",
            Some(_) => "Checking the mesh…",
        };
        return say(rect.center(), words);
    };
    let bounds = *canvas.fitted.get_or_insert_with(|| Bounds::of(mesh.places().map(|place| place.extend(0.0))));
    let frame = Frame::facing(Plane::with_unit_normal(DVec3::ZERO, DVec3::Z));
    let pane = canvas.camera.aim(Pane::fitting(rect, frame, [bounds.min, bounds.max].map(DVec3::truncate), MARGIN));
    canvas.camera.steer(ui, &response, pane);
    let corners = [bounds.min, bounds.max].map(|corner| pane.image(corner));
    landmark(ui, "Mesh", egui::Rect::from_two_pos(corners[0], corners[1]));

    let is_crowded = elements.is_crowded(pane);
    if !paint(pane, &painter, &elements, (mesh, verdict.fault()), is_crowded, palette) {
        say(rect.center_bottom() - vec2(0.0, MARGIN / 2.0), "Zoom in to see the edges.");
    }

    let pick = |at: Pos2| pick(&elements, pane, at, !is_crowded);
    let pointed = response.hover_pos().filter(|_| !response.dragged()).and_then(pick);
    if pointed != *hovered || response.clicked() || response.dragged() || response.drag_stopped() {
        ui.ctx().request_repaint();
    }
    shift::<Hovered>(&mut commands, &mut hovered, pointed);
    if response.clicked() {
        commands.write_message(MeshCommand::Select(pointed));
    }
    if response.drag_started_by(PointerButton::Primary) {
        let pressed = ui.input(|input| input.pointer.press_origin()).and_then(pick);
        if let Some((vertex, marks)) = pressed.and_then(|entity| elements.vertices.get(entity).ok()) {
            canvas.held = mesh.points().get(vertex.index).map(|&point| (vertex.index, point));
            commands.write_message(MeshCommand::Select(Some(marks.entity)));
        }
    }
    if canvas.held.is_some() || pointed.is_some_and(|entity| elements.vertices.contains(entity)) {
        ui.ctx().set_cursor_icon(if canvas.held.is_some() { CursorIcon::Grabbing } else { CursorIcon::Grab });
    }
    if let Some(command) = canvas.drag(&response, pane) {
        commands.write_message(command);
    }
}

impl Canvas {
    /// A whole drag is one undo step, and Escape cancels it.
    fn drag(&mut self, response: &Response, pane: Pane) -> Option<DocumentCommand> {
        let (vertex, last) = self.held?;
        let is_escaped = response.ctx.input(|input| input.key_pressed(Key::Escape));
        if is_escaped || !response.dragged() {
            self.held = None;
            return Some(if is_escaped { DocumentCommand::Cancel } else { DocumentCommand::Commit });
        }
        let point = pane.to_page(pane.rect.clamp(response.interact_pointer_pos()?)).round().as_i64vec2().to_array();
        self.held = Some((vertex, point));
        (point != last).then(|| DocumentCommand::Preview(Edit::mesh_vertex(vertex, point)))
    }
}

/// The nearest vertex within reach, or else the nearest arrow.
fn pick(elements: &Elements, pane: Pane, at: Pos2, with_vertices: bool) -> Option<Entity> {
    let vertices = elements.vertices.iter().filter(|_| with_vertices);
    let vertices = vertices.map(|(vertex, marks)| (pane.to_screen(vertex.point).distance(at), marks.entity));
    let arrows = elements.half_edges.iter().filter_map(|(half_edge, marks)| {
        Some((distance_to_segment(to_bevy(at), arrow(pane, half_edge)?.map(to_bevy)).0, marks.entity))
    });
    nearest(vertices).or_else(|| nearest(arrows))
}

fn nearest(distances: impl Iterator<Item = (f32, Entity)>) -> Option<Entity> {
    distances.filter(|&(distance, _)| distance <= REACH).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, entity)| entity)
}
