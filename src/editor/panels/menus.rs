//! The menus, the mode tabs and the keys, all made from the registered actions.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Align2, Key, KeyboardShortcut, Layout, Modifiers, Ui, UiBuilder, vec2};

use crate::editor::document::{DocumentCommand, Session};
use crate::editor::foundation::{Mode, Pointer, Theme};
use crate::editor::toolkit::widgets::{Chip, icon_font, palette};
use crate::editor::toolkit::{Action, Actions, AppUi, Menu, Panels, SheetCamera, icons};

const TAB_WIDTH: f32 = 120.0;
/// What the menus and the buttons for undo take of the bar.
const MENUS_WIDTH: f32 = 280.0;

pub(super) fn build(app: &mut App) {
    let large = Action::new("Large sheet", |world| world.resource_mut::<SheetCamera>().is_large ^= true)
        .keys(Modifiers::NONE, Key::F2)
        .checked(|world| world.resource::<SheetCamera>().is_large);
    let themes = [Action::choosing("Light theme", Theme::Light), Action::choosing("Dark theme", Theme::Dark)];
    let modes = Mode::ALL.into_iter().zip([Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6]).map(
        |(mode, key)| {
            Action::choosing(mode.name(), mode)
                .keys(Modifiers::COMMAND, key)
                .enabled(move |world| world.resource::<Panels>().has_mode(mode))
        },
    );
    app.add_actions(Menu::View, [large]).add_actions(Menu::View, themes).add_actions(Menu::None, modes);
}

pub(super) fn obey_keys(world: &mut World, ui: &Ui) {
    let is_modal = std::mem::take(&mut world.resource_mut::<Panels>().keys_are_taken)
        || ui.memory(|memory| memory.top_modal_layer().is_some());
    let digits_are_taken = std::mem::take(&mut world.resource_mut::<Panels>().digits_are_taken);
    if is_modal || ui.ctx().text_edit_focused() || world.resource::<Pointer>().is_captured {
        return;
    }
    let pressed: Vec<(Key, Modifiers)> = ui.input(|input| {
        let as_press = |event: &egui::Event| match *event {
            egui::Event::Key { key, modifiers, pressed: true, .. } => Some((key, modifiers)),
            _ => None,
        };
        input.events.iter().filter_map(as_press).collect()
    });
    for (key, modifiers) in pressed {
        if digits_are_taken && !modifiers.command && key.name().parse::<u8>().is_ok() {
            continue;
        }
        let matches = |keys: &KeyboardShortcut| keys.logical_key == key && modifiers.matches_exact(keys.modifiers);
        let mut actions = world.resource::<Actions>().0.iter().flat_map(|(_, group)| group.iter());
        if let Some(action) = actions.find(|action| action.keys.iter().any(matches) && action.is_enabled(world)) {
            action.run.clone()(world);
            // An arrow key that did something must not also move the focus.
            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        }
    }
}

pub(super) fn show(world: &mut World, ui: &mut Ui) {
    let bar = ui.max_rect();
    let mut left = strip(ui, bar.shrink2(vec2(0.0, 8.0)), Layout::left_to_right(Align::Center));
    egui::MenuBar::new().ui(&mut left, |ui| {
        ui.spacing_mut().button_padding.x = 9.0;
        for (menu, name) in [(Menu::File, "File"), (Menu::Edit, "Edit"), (Menu::View, "View"), (Menu::Help, "Help")] {
            ui.menu_button(name, |ui| show_menu(world, ui, menu));
        }
        ui.add_space(8.0);
        history_buttons(world, ui);
    });
    let tabs = mode_tabs(world, ui, bar);
    name_and_theme(world, &mut strip(ui, bar.with_min_x(tabs.max.x + 12.0), Layout::right_to_left(Align::Center)));
}

fn strip(ui: &mut Ui, rect: egui::Rect, layout: Layout) -> Ui {
    ui.new_child(UiBuilder::new().max_rect(rect).layout(layout))
}

/// In the middle of the bar. Gives the place that they take.
fn mode_tabs(world: &mut World, ui: &mut Ui, bar: egui::Rect) -> egui::Rect {
    let modes: Vec<_> = Mode::ALL.into_iter().filter(|&mode| world.resource::<Panels>().has_mode(mode)).collect();
    // In a narrow window they do without their icons.
    let width = ((bar.width() - 2.0 * MENUS_WIDTH) / modes.len() as f32 - 4.0).clamp(84.0, TAB_WIDTH).floor();
    let tabs = egui::Rect::from_center_size(bar.center(), vec2((width + 4.0) * modes.len() as f32 - 4.0, 28.0));
    let tabs = tabs.translate(vec2((bar.left() + MENUS_WIDTH - tabs.left()).max(0.0), 0.0));
    let mut middle = strip(ui, tabs, Layout::left_to_right(Align::Center));
    for mode in modes {
        let (icon, tip) = match mode {
            Mode::Model => (icons::CUBE, "Shape solids, and see their views"),
            Mode::Slice => (icons::KNIFE, "Drag a plane through the solids"),
            Mode::Reconstruct => (icons::SHAPES, "Watch a drawing turn into a solid"),
            Mode::PlanarMesh => (icons::POLYGON, "Check a planar mesh, and walk its half-edges"),
            Mode::Sheet => (icons::RULER, "Dimension the drawing that a shop works from"),
            Mode::Exercise => (icons::GRADUATION_CAP, "Draw what is missing, and have it marked"),
        };
        let tab = Chip { is_flat: true, min_size: vec2(width, 28.0), ..Chip::new(mode.name()) };
        let tab = if width == TAB_WIDTH { tab.with_icon(icon) } else { tab };
        if middle.add(tab.on(*world.resource::<Mode>() == mode)).on_hover_text(tip).clicked() {
            world.resource_mut::<Mode>().set_if_neq(mode);
        }
    }
    tabs
}

fn name_and_theme(world: &mut World, ui: &mut Ui) {
    let (other, icon, label) = match *world.resource::<Theme>() {
        Theme::Dark => (Theme::Light, icons::SUN, "Change to the light theme"),
        Theme::Light => (Theme::Dark, icons::MOON, "Change to the dark theme"),
    };
    if ui.add(Chip::icon(icon, label)).on_hover_text(label).clicked() {
        *world.resource_mut::<Theme>() = other;
    }
    let session = world.resource::<Session>();
    ui.add_space(8.0);
    if session.has_unsaved_work() {
        ui.weak("· unsaved");
    }
    ui.add(egui::Label::new(session.name()).truncate());
}

fn history_buttons(world: &mut World, ui: &mut Ui) {
    let session = world.resource::<Session>();
    for (icon, verb, step, command) in [
        (icons::ARROW_U_UP_LEFT, "Undo", session.undo_label(), DocumentCommand::Undo),
        (icons::ARROW_U_UP_RIGHT, "Redo", session.redo_label(), DocumentCommand::Redo),
    ] {
        let label = format!("{verb} {}", step.unwrap_or("nothing"));
        if ui.add_enabled(step.is_some(), Chip::icon(icon, &label)).on_hover_text(&label).clicked() {
            world.write_message(command);
        }
    }
}

fn show_menu(world: &mut World, ui: &mut Ui, menu: Menu) {
    let groups = world.resource::<Actions>().0.iter().filter(|group| group.0 == menu);
    let groups =
        groups.map(|(_, group)| group.iter().filter(|action| action.fits_mode(world)).cloned().collect()).collect();
    show_groups(world, ui, groups);
}

pub(super) fn show_groups(world: &mut World, ui: &mut Ui, groups: Vec<Vec<Action>>) {
    const GUTTER: f32 = 26.0;
    ui.set_min_width(232.0);
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().button_padding.x) = (0.0, GUTTER);
    for (position, group) in groups.into_iter().filter(|group| !group.is_empty()).enumerate() {
        if position > 0 {
            ui.add(egui::Separator::default().spacing(9.0));
        }
        for action in group.iter() {
            if let Some(show) = action.submenu {
                ui.add_enabled_ui(action.is_enabled(world), |ui| ui.menu_button(action.label, |ui| show(world, ui)));
                continue;
            }
            let keys = action.keys.first().map(|keys| shortcut_text(ui, keys)).unwrap_or_default();
            let entry = ui.add_enabled(action.is_enabled(world), egui::Button::new(action.label).shortcut_text(keys));
            ui.ctx().accesskit_node_builder(entry.id, |node| node.set_label(action.label));
            if action.is_checked(world) {
                let at = entry.rect.left_center() + vec2(GUTTER / 2.0, 0.0);
                ui.painter().text(at, Align2::CENTER_CENTER, icons::CHECK, icon_font(13.0), palette(ui).accent);
            }
            if entry.clicked() {
                (action.run)(world);
            }
        }
    }
}

pub(super) fn shortcut_text(ui: &Ui, keys: &KeyboardShortcut) -> String {
    keys.format(&egui::ModifierNames::NAMES, ui.ctx().os().is_mac())
}
