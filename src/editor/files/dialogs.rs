//! The File menu, the choosing of a path, and the question before work is lost.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Key, Modifiers, Ui};
use egui_file_dialog::{DialogState, FileDialog};

use super::export::{self, ExportSettings};
use super::{Answer, FileCommand, Files, Storage, file_name};
use crate::editor::document::Session;
use crate::editor::toolkit::widgets::{Chip, dialog, dialog_buttons};
use crate::editor::toolkit::{Action, AppUi, Menu, Panels, Slot};
use crate::formats::Format;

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
    app.init_resource::<Chooser>()
        .init_resource::<ExportSettings>()
        .add_actions(Menu::File, opening)
        .add_actions(Menu::File, saving)
        .add_actions(Menu::File, [Action::sending("Quit", FileCommand::Quit).keys(Modifiers::COMMAND, Key::Q)])
        .add_panel(Slot::Dialog, None, ask_before_losing_work)
        .add_panel(Slot::Dialog, None, export::show_dialog)
        .add_panel(Slot::Dialog, None, choose_path);
}

/// What a path is being chosen for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Open,
    Import,
    Save,
    Export(Format),
}

#[derive(Resource, Default)]
pub(super) struct Chooser {
    pub wanted: Option<Purpose>,
    open: Option<(Purpose, FileDialog)>,
    last_folder: Option<PathBuf>,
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

/// The dialog is drawn in the window, since a desktop may have none of its own to offer.
fn choose_path(
    InMut(ui): InMut<Ui>,
    mut chooser: ResMut<Chooser>,
    mut files: ResMut<Files>,
    mut commands: MessageWriter<FileCommand>,
    mut panels: ResMut<Panels>,
    export: Res<ExportSettings>,
    session: Res<Session>,
    storage: Res<Storage>,
) {
    if let Some(purpose) =
        chooser.wanted.take().or(std::mem::take(&mut files.needs_path_to_save).then_some(Purpose::Save))
    {
        let latest = session.path().or(storage.recent().first().map(PathBuf::as_path)).and_then(Path::parent);
        let folder = chooser.last_folder.as_deref().or(latest).filter(|folder| folder.is_dir());
        chooser.open = Some((purpose, file_dialog(purpose, folder, &session.name())));
    }
    let Some((purpose, mut dialog)) = chooser.open.take() else { return };
    panels.keys_are_taken = true;
    let is_escaped = ui.input(|input| input.key_pressed(Key::Escape));
    match dialog.update(ui.ctx()).state().clone() {
        DialogState::Open if !is_escaped => chooser.open = Some((purpose, dialog)),
        DialogState::Picked(path) => {
            chooser.last_folder = path.parent().map(Path::to_owned);
            commands.write(match purpose {
                Purpose::Open => FileCommand::Open(path),
                Purpose::Import => FileCommand::Import(path),
                Purpose::Save => FileCommand::SaveAs(path),
                Purpose::Export(format) => FileCommand::Export(path, export.options(format)),
            });
        }
        _ => files.departure = None,
    }
}

fn file_dialog(purpose: Purpose, folder: Option<&Path>, name: &str) -> FileDialog {
    let mut dialog = FileDialog::new()
        .anchor(Align2::CENTER_CENTER, [0.0, 0.0])
        .default_size([760.0, 440.0])
        .load_via_thread(false)
        .show_devices(cfg!(windows))
        .show_pinned_folders(false);
    let labels = dialog.labels_mut();
    (labels.open_button, labels.save_button, labels.cancel_button) = ("Open".into(), "Save".into(), "Cancel".into());
    if let Some(folder) = folder {
        dialog = dialog.initial_directory(folder.to_owned());
    }
    let (title, format) = match purpose {
        Purpose::Open => ("Open a solid, a drawing or a document", None),
        Purpose::Import => ("Add the solids of a file", None),
        Purpose::Save => ("Save the document", Some(Format::Ron)),
        Purpose::Export(format) => ("Export", Some(format)),
    };
    dialog = dialog.title(title);
    match format.map(Format::extension) {
        None => dialog.pick_file(),
        Some(extension) => {
            let (kind, name) = (extension.to_uppercase(), name.replace(['/', '\\', ':'], "-"));
            dialog = dialog.add_save_extension(&kind, extension).default_save_extension(&kind);
            dialog = dialog.default_file_name(&format!("{name}.{extension}"));
            dialog.save_file();
        }
    }
    dialog
}
