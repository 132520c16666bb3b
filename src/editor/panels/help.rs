//! The shortcut sheet, and the few words about the program.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers, Ui};
use itertools::Itertools;

use super::menus::shortcut_text;
use crate::editor::foundation::Mode;
use crate::editor::toolkit::widgets::{dialog, heading, note};
use crate::editor::toolkit::{Action, Actions, AppUi, Menu, Slot};

const COLUMNS: usize = 4;
/// The bar floats over what scrolls.
const SCROLL_BAR_ROOM: f32 = 10.0;
const POINTER: [(&str, &str); 6] = [
    ("Orbit", "Drag"),
    ("Pan", "Right-drag"),
    ("Zoom", "Wheel"),
    ("Select", "Click"),
    ("Drag in round steps", "Hold Ctrl"),
    ("Cancel a drag", "Escape"),
];

/// A title, and what can be done under it with which keys.
type Group<'a> = (&'a str, Vec<(&'a str, String)>);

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
        ui.set_width(ui.available_width() - SCROLL_BAR_ROOM);
        ui.spacing_mut().item_spacing = egui::vec2(28.0, 3.0);
        ui.columns_const(|columns: &mut [Ui; COLUMNS]| {
            for (ui, own) in columns.iter_mut().zip(balanced(&groups)) {
                own.into_iter().for_each(|at| show_group(ui, &groups[at]));
            }
        });
    });
}

/// The positions of the groups in each column. Placing the longest first makes the columns about equally long.
fn balanced(groups: &[Group]) -> [Vec<usize>; COLUMNS] {
    let lines = |at: &usize| groups[*at].1.len() + 2;
    let mut columns: [Vec<usize>; COLUMNS] = default();
    for at in (0..groups.len()).sorted_by_key(lines).rev() {
        if let Some(shortest) = columns.iter_mut().min_by_key(|column| column.iter().map(lines).sum::<usize>()) {
            shortest.push(at);
        }
    }
    columns.iter_mut().for_each(|column| column.sort());
    columns.sort();
    columns
}

fn show_group(ui: &mut Ui, (title, rows): &Group) {
    heading(ui, title);
    for (what, how) in rows {
        let line = egui::Sides::new().height(17.0).spacing(4.0).shrink_left().truncate();
        line.show(ui, |ui| ui.label(what.trim_end_matches('…')), |ui| ui.weak(how));
    }
}
