//! The list of the document's objects.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, FontId, Frame, Margin, Panel, Sense, Ui, WidgetInfo, WidgetType, vec2};

use super::context::ContextMenu;
use crate::editor::document::{DocumentCommand, Edit, Session};
use crate::editor::figure::ObjectIndex;
use crate::editor::foundation::Mode;
use crate::editor::selection::Selection;
use crate::editor::toolkit::icons;
use crate::editor::toolkit::widgets::{Chip, ROW_HEIGHT, heading, note, palette};
use crate::formats::Object;

const MOST_ROWS_WITHOUT_SCROLLING: usize = 6;

pub(super) fn show(world: &mut World, ui: &mut Ui) {
    if world.resource::<Mode>().shows_objects() {
        let rows = world.resource::<Session>().document().objects.len().clamp(1, MOST_ROWS_WITHOUT_SCROLLING);
        let frame = Frame::new().inner_margin(Margin { top: 10, ..Margin::ZERO });
        let panel = Panel::bottom("objects").resizable(false).exact_size(32.0 + rows as f32 * (ROW_HEIGHT + 2.0));
        panel.frame(frame).show_inside(ui, |ui| world.run_system_cached_with(list, ui).ok());
    }
}

fn list(
    InMut(ui): InMut<Ui>,
    mut renaming: Local<Option<(usize, String)>>,
    mut commands: MessageWriter<DocumentCommand>,
    mut selection: ResMut<Selection>,
    mut menu: ResMut<ContextMenu>,
    figures: Query<(Entity, &ObjectIndex)>,
    session: Res<Session>,
) {
    let objects = &session.document().objects;
    heading(ui, "Objects");
    if objects.is_empty() {
        note(ui, "None yet.");
    }
    ui.spacing_mut().item_spacing = vec2(0.0, 2.0);
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (index, object) in objects.iter().enumerate() {
            let figure = figures.iter().find(|(_, own)| own.0 == index).map(|(figure, _)| figure);
            ui.horizontal(|ui| {
                let size = vec2(ui.available_width() - 2.0 * ROW_HEIGHT, ROW_HEIGHT);
                let mut edit = None;
                if let Some((_, name)) = renaming.as_mut().filter(|(own, _)| *own == index) {
                    let field = ui.add_sized(size, egui::TextEdit::singleline(name));
                    if field.lost_focus() {
                        edit = renaming.take().and_then(|(_, name)| renamed(ui, index, object, name.trim()));
                    } else {
                        field.request_focus();
                    }
                } else {
                    let is_selected = figure.is_some_and(|figure| selection.has_figure(figure));
                    let row = name_row(ui, size, object, index, is_selected);
                    if row.clicked() && ui.input(|input| input.modifiers.shift || input.modifiers.command) {
                        figure.into_iter().for_each(|figure| selection.toggle_figure(figure));
                    } else if row.double_clicked() {
                        *renaming = Some((index, object.name.clone()));
                    } else if row.clicked() || row.secondary_clicked() && !is_selected {
                        selection.select_figures(figure);
                    }
                    menu.0 |= row.secondary_clicked();
                }
                commands.write_batch(buttons(ui, index, object).or(edit).map(DocumentCommand::Apply));
            });
        }
    });
}

fn renamed(ui: &Ui, index: usize, object: &Object, name: &str) -> Option<Edit> {
    let name = name.to_owned();
    let is_kept = name.is_empty() || name == object.name || ui.input(|input| input.key_pressed(egui::Key::Escape));
    (!is_kept).then(|| Edit::object("rename object", index, move |object| object.name.clone_from(&name)))
}

fn name_row(ui: &mut Ui, size: egui::Vec2, object: &Object, index: usize, is_selected: bool) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    let label = format!("Object {}", object.name);
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_selected, &label));
    let (palette, painter) = (palette(ui), ui.painter_at(rect));
    if is_selected || response.hovered() {
        painter.rect_filled(rect, 5.0, if is_selected { palette.accent.gamma_multiply(0.2) } else { palette.control });
    }
    let swatch = egui::Rect::from_center_size(rect.left_center() + vec2(12.0, 0.0), vec2(11.0, 11.0));
    painter.rect(swatch, 3.0, palette.solid(index), (1.0, palette.weak_text), egui::StrokeKind::Inside);
    let (at, ink) =
        (rect.left_center() + vec2(25.0, 0.0), if object.visible { palette.text } else { palette.weak_text });
    painter.text(at, Align2::LEFT_CENTER, &object.name, FontId::proportional(12.5), ink);
    response.on_hover_text(format!("{}\nShift-click to select several, and double-click to rename", object.name))
}

fn buttons(ui: &mut Ui, index: usize, object: &Object) -> Option<Edit> {
    let mut button = |icon, verb| {
        let label = format!("{verb} {}", object.name);
        ui.add(Chip::icon(icon, &label)).on_hover_text(&label).clicked()
    };
    let (icon, verb, step) =
        if object.visible { (icons::EYE, "Hide", "hide object") } else { (icons::EYE_SLASH, "Show", "show object") };
    let toggled = button(icon, verb).then(|| Edit::object(step, index, |object| object.visible ^= true));
    button(icons::TRASH, "Delete").then(|| Edit::remove(vec![index])).or(toggled)
}
