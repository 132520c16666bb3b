//! What lies over the 3D view: the bars, the view cube, and the caption beside the pointer.

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::egui::{self, Align2, CursorIcon, Ui, vec2};

use super::cube;
use super::menus::shortcut_text;
use crate::editor::foundation::{Pointer, Viewport};
use crate::editor::toolkit::widgets::{Chip, floating, landmark, palette};
use crate::editor::toolkit::{Action, Actions, Bar, Panels, Slot, to_bevy_rect, to_egui};

const INSET: f32 = 10.0;

pub(super) fn show(world: &mut World, ui: &mut Ui) {
    let rect = ui.max_rect();
    ui.set_clip_rect(rect);
    landmark(ui, "3D view", rect);
    Panels::show(world, Slot::Overlay, ui);
    if world.resource::<Panels>().is_filming {
        return;
    }
    let tools = show_bar(world, ui, Bar::Tools, Align2::LEFT_TOP);
    show_bar(world, ui, Bar::View, Align2::RIGHT_TOP);
    let left = if tools.bottom() + cube::SIDE + INSET > rect.bottom() { tools.right() } else { rect.left() };
    let area = egui::Area::new("cube".into()).pivot(Align2::LEFT_BOTTOM).fixed_pos([left + 6.0, rect.bottom() - 6.0]);
    area.show(ui.ctx(), |ui| cube::show(world, ui));

    let pointer = world.resource::<Pointer>();
    if pointer.is_captured || pointer.is_over_handle {
        ui.ctx().set_cursor_icon(if pointer.is_captured { CursorIcon::Grabbing } else { CursorIcon::Grab });
    }
    if let Some(caption) = &pointer.caption {
        let area = egui::Area::new("caption".into()).order(egui::Order::Tooltip).interactable(false).fade_in(false);
        area.fixed_pos(to_egui(pointer.position) + vec2(18.0, 16.0)).show(ui.ctx(), |ui| {
            ui.set_max_width(280.0);
            floating(ui).inner_margin(egui::Margin::symmetric(8, 4)).show(ui, |ui| ui.label(caption));
        });
    }
}

/// A small 3D view with no bars. Gives its place.
pub(super) fn show_inset(world: &mut World, ui: &mut Ui) -> egui::Rect {
    let rect = ui.max_rect();
    ui.set_min_size(rect.size());
    landmark(ui, "3D view", rect);
    Panels::show(world, Slot::Inset, ui);
    rect
}

/// The tools stand in a column, and the view's switches in a row.
fn show_bar(world: &mut World, ui: &Ui, bar: Bar, corner: Align2) -> egui::Rect {
    let belongs = |action: &&Action| action.button.is_some_and(|button| button.0 == bar) && action.fits_mode(world);
    let groups = world.resource::<Actions>().0.iter().map(|(_, group)| group.iter().filter(belongs).cloned().collect());
    let groups: Vec<Vec<Action>> = groups.filter(|group: &Vec<_>| !group.is_empty()).collect();
    if groups.is_empty() {
        return egui::Rect::NOTHING;
    }
    // A row that is wider than the view would reach over the panel beside it.
    let row_width = 30.0 * groups.iter().flatten().count() as f32 + 7.0 * groups.len() as f32;
    let is_column = bar == Bar::Tools || row_width > ui.max_rect().width() - 2.0 * INSET;
    let buttons = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
        for (position, group) in groups.iter().enumerate() {
            if position > 0 {
                let (size, line) = match is_column {
                    true => (vec2(28.0, 5.0), vec2(18.0, 1.0)),
                    false => (vec2(5.0, 28.0), vec2(1.0, 18.0)),
                };
                let line = egui::Rect::from_center_size(ui.allocate_space(size).1.center(), line);
                ui.painter().rect_filled(line, 0.0, palette(ui).border);
            }
            group.iter().for_each(|action| bar_button(world, ui, action));
        }
    };
    let area = egui::Area::new(egui::Id::new(("bar", bar as u8))).pivot(corner);
    let shown = area.fixed_pos(corner.pos_in_rect(&ui.max_rect().shrink(INSET))).show(ui.ctx(), |ui| {
        floating(ui).show(ui, |ui| if is_column { ui.vertical(buttons) } else { ui.horizontal_top(buttons) })
    });
    shown.response.rect
}

fn bar_button(world: &mut World, ui: &mut Ui, action: &Action) {
    let icon = action.button.map_or("", |button| button.1);
    let chip = Chip { min_size: vec2(28.0, 28.0), ..Chip::icon(icon, action.label).on(action.is_checked(world)) };
    let keys = action.keys.first().map(|keys| format!("  ({})", shortcut_text(ui, keys))).unwrap_or_default();
    if ui.add_enabled(action.is_enabled(world), chip).on_hover_text(format!("{}{keys}", action.label)).clicked() {
        (action.run)(world);
    }
}

/// Tells the camera and the pointer where the 3D view is, and what covers it.
pub(super) fn publish(world: &mut World, ui: &Ui, centre: egui::Rect, is_3d: bool) {
    let context = ui.ctx();
    let is_blocked = !is_3d || egui::Popup::is_any_open(context) || context.memory(|it| it.top_modal_layer().is_some());
    let layers = context.memory(|memory| memory.areas().visible_layer_ids());
    let floating =
        layers.into_iter().filter(|layer| matches!(layer.order, egui::Order::Middle | egui::Order::Foreground));
    let covers = floating.filter_map(|layer| context.memory(|memory| memory.area_rect(layer.id)));
    let covers = covers.chain(is_blocked.then_some(centre)).map(to_bevy_rect).collect();
    let rect = Some(to_bevy_rect(centre));
    if std::mem::replace(&mut *world.resource_mut::<Viewport>(), Viewport { rect, covers }).rect != rect {
        world.write_message(RequestRedraw);
    }
}
