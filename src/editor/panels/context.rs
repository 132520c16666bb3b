//! The menu that a right click opens, in the 3D view or on the list of objects.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, Popup, PopupAnchor, PopupKind, Ui};
use itertools::Itertools;

use super::menus::show_groups;
use crate::editor::foundation::Pointer;
use crate::editor::toolkit::{Action, Actions, Menu};

/// Set to open it where the pointer is.
#[derive(Resource, Default)]
pub(super) struct ContextMenu(pub bool);

pub(super) fn show(world: &mut World, ui: &Ui) {
    // egui would take the click that opens it for one beside it, so it waits for the frame after.
    let is_clicked = world.resource::<Pointer>().right_clicked();
    let is_wanted = is_clicked | std::mem::take(&mut world.resource_mut::<ContextMenu>().0);
    let opens = is_wanted && !ui.input(|input| input.pointer.any_click());
    world.resource_mut::<ContextMenu>().0 = is_wanted && !opens;

    let popup = Popup::new(egui::Id::new("context menu"), ui.ctx().clone(), PopupAnchor::PointerFixed, ui.layer_id());
    let popup = popup.kind(PopupKind::Menu).layout(Layout::top_down_justified(Align::Min));
    popup.style(egui::containers::menu::menu_style).open_memory(opens.then_some(true.into())).show(|ui| {
        let is_offered = |action: &&Action| action.is_in_context && action.is_enabled(world);
        let groups = world.resource::<Actions>().0.iter().sorted_by_key(|(menu, _)| (*menu == Menu::File, *menu as u8));
        let groups = groups.map(|(_, group)| group.iter().filter(is_offered).cloned().collect()).collect();
        show_groups(world, ui, groups);
    });
}
