//! The shortcut sheet, and the few words about the program.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers, Ui};

use super::menus::shortcut_text;
use crate::editor::base::Mode;
use crate::editor::ui::widgets::{dialog, heading, note};
use crate::editor::ui::{Action, Actions, AppUi, Menu, Slot};

const POINTER: [(&str, &str); 6] = [
    ("Orbit", "Drag"),
    ("Pan", "Right-drag"),
    ("Zoom", "Wheel"),
    ("Select", "Click"),
    ("Drag in round steps", "Hold Ctrl"),
    ("Cancel a drag", "Escape"),
];

#[derive(Resource, Clone, Copy, Default, PartialEq)]
enum Help {
    #[default]
    Closed,
    Shortcuts,
    About,
}

pub(super) fn build(app: &mut App) {
    let shortcuts = Action::choosing("Shortcuts", Help::Shortcuts).keys(Modifiers::NONE, Key::F1);
    app.init_resource::<Help>()
        .add_actions(Menu::Help, [shortcuts, Action::choosing("About threeview", Help::About)])
        .add_panel(Slot::Dialog, None, show);
}

fn show(InMut(ui): InMut<Ui>, mut help: ResMut<Help>, actions: Res<Actions>) {
    let is_dismissed = match *help {
        Help::Closed => false,
        Help::Shortcuts => dialog(ui, "Shortcuts", 900.0, |ui| shortcut_sheet(ui, &actions)),
        Help::About => dialog(ui, concat!("threeview ", env!("CARGO_PKG_VERSION")), 380.0, |ui| {
            ui.label(concat!(env!("CARGO_PKG_DESCRIPTION"), "."));
            ui.add_space(6.0);
            note(ui, concat!("Licence: ", env!("CARGO_PKG_LICENSE"), ". Text is set in Inter; icons are by Phosphor."));
        }),
    };
    if is_dismissed {
        *help = Help::Closed;
    }
}

fn shortcut_sheet(ui: &mut Ui, actions: &Actions) {
    let listed = |belongs: &dyn Fn(Menu, Option<Mode>) -> bool| -> Vec<(&str, String)> {
        let all = actions.0.iter().flat_map(|(menu, group)| group.iter().filter(|action| belongs(*menu, action.mode)));
        all.filter_map(|action| Some((action.label, shortcut_text(ui, action.keys.first()?)))).collect()
    };
    let mut groups = vec![("Pointer", POINTER.map(|(what, how)| (what, how.to_owned())).to_vec())];
    for (title, own) in [("Modes", Menu::None), ("File", Menu::File), ("Edit", Menu::Edit), ("View", Menu::View)] {
        groups.push((title, listed(&|menu, mode| menu == own && mode.is_none())));
    }
    groups.extend(Mode::ALL.map(|own| (own.name(), listed(&|_, mode| mode == Some(own)))));
    groups.retain(|(_, rows)| !rows.is_empty());

    let height = ui.ctx().content_rect().height() - 140.0;
    egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(28.0, 3.0);
        ui.columns_const(|columns: &mut [Ui; 4]| {
            for (title, rows) in groups {
                let shortest = columns.iter_mut().min_by(|a, b| a.cursor().top().total_cmp(&b.cursor().top()));
                let Some(ui) = shortest else { continue };
                heading(ui, title);
                for (what, how) in rows {
                    let line = egui::Sides::new().height(17.0).spacing(4.0).shrink_left().truncate();
                    line.show(ui, |ui| ui.label(what.trim_end_matches('…')), |ui| ui.weak(how));
                }
            }
        });
    });
}
