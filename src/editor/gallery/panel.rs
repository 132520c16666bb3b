//! The gallery's cards.

use bevy::prelude::*;
use bevy_egui::egui::{self, Rect, Sense, StrokeKind, TextureHandle, Ui, WidgetInfo, WidgetType, vec2};
use rustc_hash::FxHashMap;

use super::{Example, Gallery, Source};
use crate::editor::document::Session;
use crate::editor::files::FileCommand;
use crate::editor::foundation::Mode;
use crate::editor::toolkit::widgets::{Chip, heading, note, palette, share_of_row, small_font, strong_font};

const LEAST_CARD_WIDTH: f32 = 88.0;
const GAP: f32 = 6.0;
const CAPTION_HEIGHT: f32 = 20.0;

#[derive(Default)]
pub(super) struct Shelf {
    /// The kind of example that is listed. It follows the mode, until the user chooses another.
    listed: Mode,
    mode: Mode,
    textures: FxHashMap<Source, TextureHandle>,
}

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut shelf: Local<Shelf>,
    mut commands: MessageWriter<FileCommand>,
    gallery: Res<Gallery>,
    session: Res<Session>,
    mode: Res<Mode>,
) {
    if std::mem::replace(&mut shelf.mode, *mode) != *mode {
        shelf.listed = if mode.shows_objects() { Mode::Model } else { *mode };
    }
    heading(ui, "Examples");
    let kinds = [(Mode::Model, "Solids"), (Mode::Reconstruct, "Drawings"), (Mode::PlanarMesh, "Meshes")];
    ui.horizontal(|ui| {
        let width = share_of_row(ui, kinds.len());
        for (kind, label) in kinds {
            if ui.add(Chip { is_flat: true, ..Chip::new(label).on(shelf.listed == kind).width(width) }).clicked() {
                shelf.listed = kind;
            }
        }
    });
    ui.add_space(2.0);

    let listed: Vec<_> = gallery.examples.iter().filter(|example| example.mode == shelf.listed).collect();
    ui.spacing_mut().item_spacing = vec2(GAP, GAP);
    let columns = (((ui.available_width() + GAP) / (LEAST_CARD_WIDTH + GAP)) as usize).max(1);
    let width = share_of_row(ui, columns);
    // The scroll bar floats in the panel's margin, clear of the cards.
    let room = ui.available_rect_before_wrap().with_max_x(ui.max_rect().max.x + 9.0);
    let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(room));
    ui.set_clip_rect(room);
    egui::ScrollArea::vertical().id_salt(shelf.listed).auto_shrink(false).show(ui, |ui| {
        for line in listed.chunks(columns) {
            ui.horizontal(|ui| {
                for example in line {
                    if card(ui, example, width, example.is_open_in(&session), &mut shelf.textures) {
                        commands.write(FileCommand::Start(Box::new(example.document.clone())));
                    }
                }
            });
        }
    });
}

/// Tells whether it was clicked.
fn card(
    ui: &mut Ui,
    example: &Example,
    width: f32,
    is_open: bool,
    textures: &mut FxHashMap<Source, TextureHandle>,
) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(width, (width * 0.72).round() + CAPTION_HEIGHT), Sense::click());
    response
        .widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_open, format!("Open {}", example.title())));
    if ui.is_rect_visible(rect) {
        let (palette, painter) = (palette(ui), ui.painter_at(rect));
        let fill = if response.hovered() { palette.control_hovered } else { palette.backdrop };
        let rim = egui::Stroke::new(if is_open { 1.5 } else { 0.0 }, palette.accent);
        painter.rect(rect, 6.0, fill, rim, StrokeKind::Inside);
        let texture = example.picture.shading.as_ref().map(|image| {
            let load = || ui.ctx().load_texture(example.title(), image.clone(), egui::TextureOptions::LINEAR);
            textures.entry(example.source.clone()).or_insert_with(load).id()
        });
        let picture = Rect::from_min_max(rect.min + vec2(0.0, 2.0), rect.max - vec2(0.0, CAPTION_HEIGHT - 3.0));
        example.picture.paint(&painter, picture, texture, palette);
        let mut title = egui::text::LayoutJob::simple_singleline(example.title().into(), small_font(), palette.text);
        title.wrap = egui::text::TextWrapping::truncate_at_width(width - 6.0);
        let title = painter.layout_job(title);
        let at = rect.center_bottom() - vec2(title.size().x / 2.0, CAPTION_HEIGHT - 1.0);
        painter.galley(at.round(), title, palette.text);
    }
    let tip = |ui: &mut Ui| {
        ui.label(egui::RichText::new(example.title()).font(strong_font(12.5)));
        note(ui, example.document.description.clone().unwrap_or_else(|| example.source.0.display().to_string()));
    };
    response.on_hover_ui(tip).clicked()
}
