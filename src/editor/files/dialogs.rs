//! The File menu, and the question before work is lost.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers, Ui};

use super::chooser::{Chooser, Purpose, choose_path};
use super::export::{self, ExportSettings};
use super::film::Film;
use super::{Answer, FileCommand, Files, Storage, file_name};
use crate::editor::document::Session;
use crate::editor::toolkit::widgets::{Chip, dialog, dialog_buttons};
use crate::editor::toolkit::{Action, AppUi, Menu, Slot};

pub(super) fn build(app: &mut App) {
    let choose =
        |label, purpose| Action::new(label, move |world| world.resource_mut::<Chooser>().wanted = Some(purpose));
    let opening = [
        Action::sending("New", FileCommand::Start(default())).keys(Modifiers::COMMAND, Key::N),
        choose("Open…", Purpose::Open).keys(Modifiers::COMMAND, Key::O),
        Action::submenu("Open recent", list_recent).enabled(|world| !world.resource::<Storage>().recent().is_empty()),
        choose("Add from a file…", Purpose::Import).keys(Modifiers::COMMAND, Key::I),
    ];
    let saving = [
        Action::sending("Save", FileCommand::Save).keys(Modifiers::COMMAND, Key::S),
        choose("Save as…", Purpose::Save).keys(Modifiers::COMMAND | Modifiers::SHIFT, Key::S),
        Action::new("Export…", |world| world.resource_mut::<ExportSettings>().is_open = true)
            .keys(Modifiers::COMMAND, Key::E),
    ];
    let films = [
        ("Export the 3D view as PNG…", Film::Still),
        ("Export the story as GIF…", Film::Story),
        ("Export the unfolding as GIF…", Film::Unfolding),
        ("Export a moving cut as GIF…", Film::Cut),
    ];
    let films = films.map(|(label, film)| {
        choose(label, Purpose::Film(film)).enabled(move |world| film.is_possible(world)).in_context()
    });
    app.init_resource::<Chooser>()
        .init_resource::<ExportSettings>()
        .add_actions(Menu::File, opening)
        .add_actions(Menu::File, saving)
        .add_actions(Menu::File, films)
        .add_actions(Menu::File, [Action::sending("Quit", FileCommand::Quit).keys(Modifiers::COMMAND, Key::Q)])
        .add_panel(Slot::Dialog, None, ask_before_losing_work)
        .add_panel(Slot::Dialog, None, export::show_dialog)
        .add_panel(Slot::Dialog, None, choose_path);
}

fn list_recent(world: &mut World, ui: &mut Ui) {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    for path in world.resource::<Storage>().recent().to_owned() {
        if ui.button(file_name(&path)).on_hover_text(path.display().to_string()).clicked() {
            world.write_message(FileCommand::Open(path));
        }
    }
}

fn ask_before_losing_work(InMut(ui): InMut<Ui>, mut files: ResMut<Files>, session: Res<Session>) {
    let Some((_, answer @ Answer::NoneYet)) = &mut files.departure else { return };
    if !session.has_unsaved_work() {
        return;
    }
    let mut stays = false;
    let is_dismissed = dialog(ui, "Save your changes?", 400.0, |ui| {
        ui.label(format!("\"{}\" has changes that would be lost.", session.name()));
        dialog_buttons(ui, |ui| {
            if ui.add(Chip::new("Save").primary().width(72.0)).clicked() {
                *answer = Answer::Save;
            }
            if ui.add(Chip::new("Don't save")).clicked() {
                *answer = Answer::Discard;
            }
            stays = ui.add(Chip::new("Keep editing")).clicked();
        });
    });
    if *answer == Answer::Save {
        files.waiting.push_back(FileCommand::Save);
    } else if stays || is_dismissed {
        files.departure = None;
    }
}
