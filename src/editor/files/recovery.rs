//! A copy of unsaved work, offered back after a crash.
//!
//! Each editor has a folder of its own, and holds a lock in it while it runs. The system lets go of the lock however
//! the editor ends, so a copy in an unlocked folder was left by a crash.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::{Departure, Files, Storage};
use crate::editor::document::Session;
use crate::editor::foundation::{EditorSet, Notice, Task, Tasks};
use crate::editor::toolkit::widgets::{Chip, dialog, dialog_buttons};
use crate::editor::toolkit::{AppUi, Slot};
use crate::formats::{self, Content, Document, FileError, ReadOptions, WriteOptions};

const COPY: &str = "unsaved.ron";
const LOCK: &str = "lock";

pub(super) fn build(app: &mut App) {
    if let Some(root) = app.world().resource::<Storage>().folder().map(|folder| folder.join("recovery")) {
        app.insert_resource(Recovery { root, ..default() })
            .add_systems(Startup, look_for_crash)
            .add_systems(Update, keep_copy.in_set(EditorSet::Derive))
            .add_systems(Last, clean_up.run_if(on_message::<AppExit>))
            .add_panel(Slot::Dialog, None, offer);
    }
}

/// A folder that no other editor is using.
struct Claim {
    folder: PathBuf,
    lock: File,
}

impl Claim {
    fn take(folder: PathBuf) -> io::Result<Self> {
        let lock = File::create(folder.join(LOCK))?;
        lock.try_lock()?;
        Ok(Self { folder, lock })
    }

    fn new_in(root: &Path) -> io::Result<Self> {
        fs::create_dir_all(root)?;
        Self::take(tempfile::Builder::new().prefix("editor-").tempdir_in(root)?.keep())
    }

    fn remove(self) {
        drop(self.lock);
        fs::remove_dir_all(self.folder).ok();
    }
}

#[derive(Resource, Default)]
struct Recovery {
    root: PathBuf,
    own: Option<Claim>,
    /// The work that the copy holds, or is about to.
    copied: Option<u64>,
    copying: Task<Result<Vec<String>, FileError>>,
    has_warned: bool,
    searching: Task<Option<(Claim, Document)>>,
    found: Option<(Claim, Document)>,
    /// A crash's folder is kept until the recovered work has a new copy.
    recovered: Option<Claim>,
}

fn look_for_crash(mut recovery: ResMut<Recovery>, tasks: Res<Tasks>) {
    let root = recovery.root.clone();
    recovery.searching.start(&tasks, "Looking for unsaved work", move |progress| {
        let mut abandoned = fs::read_dir(root).ok()?.filter_map(|entry| Claim::take(entry.ok()?.path()).ok());
        abandoned.find_map(|claim| {
            let copy = claim.folder.join(COPY);
            if !copy.exists() {
                claim.remove();
                return None;
            }
            Some((claim, formats::read(copy, &ReadOptions::default(), progress).ok()?.content.into()))
        })
    });
}

fn keep_copy(
    mut recovery: ResMut<Recovery>,
    mut notices: MessageWriter<Notice>,
    session: Res<Session>,
    tasks: Res<Tasks>,
) {
    let mut failure = None;
    match recovery.copying.finished() {
        Some(Ok(_)) => recovery.recovered.take().into_iter().for_each(Claim::remove),
        Some(Err(error)) => failure = Some(error.to_string()),
        None => {}
    }
    let wanted = session.has_unsaved_work().then(|| session.work());
    if wanted != recovery.copied && !session.is_previewing() && !recovery.copying.is_pending() {
        recovery.copied = wanted;
        match recovery.own.take().map_or_else(|| Claim::new_in(&recovery.root), Ok) {
            Ok(own) if wanted.is_none() => own.remove(),
            Ok(own) => {
                let copy = recovery.own.insert(own).folder.join(COPY);
                let content = Content::from(Document { title: Some(session.name()), ..session.document().clone() });
                let write = move |_: &_| formats::write(copy, &content, &WriteOptions::default(), &default());
                recovery.copying.start(&tasks, "Keeping a copy", write);
            }
            Err(cause) => failure = Some(format!("{}: {cause}", recovery.root.display())),
        }
    }
    if let Some(cause) = failure.filter(|_| !recovery.has_warned) {
        recovery.has_warned = true;
        notices.write(Notice::Warning(format!("No copy can be kept against a crash, so save often. {cause}")));
    }
}

/// A failed exit, as when the graphics device is lost, keeps the copy.
fn clean_up(mut exits: MessageReader<AppExit>, mut recovery: ResMut<Recovery>) {
    if exits.read().all(AppExit::is_success) {
        recovery.copying = Task::default();
        let _no_file_is_half_written = formats::hold_writing();
        recovery.own.take().into_iter().for_each(Claim::remove);
    }
}

/// Dismissed, the copy stays, and is offered again at the next start.
fn offer(InMut(ui): InMut<Ui>, mut recovery: ResMut<Recovery>, mut files: ResMut<Files>) {
    let Some((claim, document)) = recovery.found.take().or_else(|| recovery.searching.finished().flatten()) else {
        return;
    };
    let (mut recovers, mut discards) = (false, false);
    let is_dismissed = dialog(ui, "Recover unsaved work?", 400.0, |ui| {
        let name = document.title.as_deref().unwrap_or("Untitled");
        ui.label(format!("The editor did not close properly last time. It kept a copy of \"{name}\"."));
        dialog_buttons(ui, |ui| {
            recovers = ui.add(Chip::new("Recover").primary()).clicked();
            discards = ui.add(Chip::new("Delete the copy")).clicked();
        });
    });
    if recovers {
        files.depart(Departure::Recover(Box::new(document)));
        recovery.recovered = Some(claim);
    } else if discards {
        claim.remove();
    } else if !is_dismissed {
        recovery.found = Some((claim, document));
    }
}
