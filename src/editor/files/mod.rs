//! Opening, saving and exporting, with a question before work is lost.

mod animation;
mod chooser;
mod dialogs;
mod export;
mod film;
mod recovery;
mod storage;
mod studio;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowEvent};

pub(crate) use self::chooser::SystemDialog;
pub(crate) use self::storage::Storage;
use super::document::{DocumentCommand, DocumentLoaded, Edit, Session};
use super::figure::FigurePlugin;
use super::foundation::{EditorSet, Notice, Task, Tasks};
use crate::formats::{self, Content, Document, FileError, Format, Loaded, ReadOptions, WriteOptions};

plugin!(
    /// Obeys each [`FileCommand`], opens files that are dropped on the window, and keeps a copy of unsaved work.
    pub(crate) FilesPlugin,
    build
);

fn build(app: &mut App) {
    dialogs::build(app);
    app.add_plugins(FigurePlugin)
        .init_resource::<Files>()
        .add_message::<FileCommand>()
        .add_message::<FileOpened>()
        .add_systems(Update, (take_results, obey_commands, carry_on).chain().in_set(EditorSet::Tools))
        .add_systems(Update, title_window.in_set(EditorSet::Gather));
    storage::build(app);
    recovery::build(app);
    studio::build(app);
}

/// Something to do with files. Those that would lose unsaved work ask the user first.
#[derive(Message, Clone, Debug)]
pub(crate) enum FileCommand {
    /// Starts on a document that is in no file: an empty one, or an example.
    Start(Box<Document>),
    /// Opens a file of any format.
    Open(PathBuf),
    /// Opens one drawing from a file for each of its views.
    OpenViews(Vec<PathBuf>),
    /// Adds the solids in a file to the document.
    Import(PathBuf),
    /// Writes the document to its file, or asks for one.
    Save,
    /// Writes the document to a file, which is its file from then on.
    SaveAs(PathBuf),
    /// Writes what is on show in the format that the options or the extension name.
    Export(PathBuf, Box<WriteOptions>),
    /// Closes the editor.
    Quit,
}

/// A file has become the document. `loaded` has what the document does not keep, such as other readings of a sheet.
#[derive(Message, Clone, Debug)]
pub(crate) struct FileOpened {
    pub path: PathBuf,
    /// False if `path` is only the first of a file for each view.
    is_whole: bool,
    pub loaded: Arc<Loaded>,
}

/// What ends the work on the open document.
enum Departure {
    Start(Box<Document>),
    Open(FileOpened),
    Recover(Box<Document>),
    Quit,
}

/// What the user has said about the unsaved work that a departure would lose.
#[derive(Clone, Copy, PartialEq)]
enum Answer {
    NoneYet,
    Save,
    Discard,
}

enum Written {
    Saved(PathBuf, u64),
    Exported(PathBuf, Vec<String>),
}

#[derive(Resource, Default)]
struct Files {
    /// Commands wait while a file is read or written, so none overtakes a save.
    waiting: VecDeque<FileCommand>,
    /// The flag is true for an import.
    reading: Task<Result<(FileOpened, bool), FileError>>,
    writing: Task<Result<Written, FileError>>,
    departure: Option<(Departure, Answer)>,
    needs_path_to_save: bool,
}

impl Files {
    fn depart(&mut self, departure: Departure) {
        self.departure = Some((departure, Answer::NoneYet));
    }

    fn read(&mut self, tasks: &Tasks, paths: Vec<PathBuf>, is_import: bool) {
        let Some(path) = paths.first().cloned() else { return };
        self.reading.start(tasks, &format!("Opening {}", file_name(&path)), move |progress| {
            let loaded = Arc::new(formats::read_views(&paths, &ReadOptions::default().taking_any_sheet(), progress)?);
            progress.check()?;
            let path = std::path::absolute(&path).unwrap_or(path);
            Ok((FileOpened { path, is_whole: paths.len() == 1, loaded }, is_import))
        });
    }

    fn save(&mut self, tasks: &Tasks, session: &Session, path: PathBuf) {
        let (content, work) = (Content::from(session.document().clone()), session.work());
        self.writing.start(tasks, &format!("Saving {}", file_name(&path)), move |_| {
            formats::write(&path, &content, &WriteOptions { format: Some(Format::Ron), ..default() }, &default())?;
            Ok(Written::Saved(path, work))
        });
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn obey_commands(
    mut commands: MessageReader<FileCommand>,
    mut events: MessageReader<WindowEvent>,
    mut files: ResMut<Files>,
    on_show: export::OnShow,
    export: Res<export::ExportSettings>,
    session: Res<Session>,
    tasks: Res<Tasks>,
) {
    files.waiting.extend(commands.read().cloned());
    let mut dropped = Vec::new();
    for event in events.read() {
        match event {
            WindowEvent::WindowCloseRequested(_) => files.waiting.push_back(FileCommand::Quit),
            WindowEvent::FileDragAndDrop(FileDragAndDrop::DroppedFile { path_buf, .. }) => {
                dropped.push(path_buf.clone())
            }
            _ => {}
        }
    }
    files.waiting.extend((!dropped.is_empty()).then_some(FileCommand::OpenViews(dropped)));
    while !files.writing.is_pending()
        && let Some(command) = files.waiting.pop_front()
    {
        // Whatever is asked for last is what the user wants to see.
        if matches!(
            command,
            FileCommand::Start(_) | FileCommand::Open(_) | FileCommand::OpenViews(_) | FileCommand::Quit
        ) {
            files.reading = Task::default();
        } else if files.reading.is_pending() {
            return files.waiting.push_front(command);
        }
        match command {
            FileCommand::Start(document) => files.depart(Departure::Start(document)),
            FileCommand::Quit => files.depart(Departure::Quit),
            FileCommand::Open(path) => files.read(&tasks, vec![path], false),
            FileCommand::OpenViews(paths) => files.read(&tasks, paths, false),
            FileCommand::Import(path) => files.read(&tasks, vec![path], true),
            FileCommand::SaveAs(path) => files.save(&tasks, &session, path),
            FileCommand::Save => match session.path() {
                Some(path) => files.save(&tasks, &session, path.to_owned()),
                None => files.needs_path_to_save = true,
            },
            FileCommand::Export(path, options) => {
                let (shown, export) = (on_show.document(), export.clone());
                files.writing.start(&tasks, &format!("Exporting {}", file_name(&path)), move |progress| {
                    let warnings = export.write(&path, shown, *options, progress)?;
                    Ok(Written::Exported(path, warnings))
                });
            }
        }
    }
}

fn take_results(
    mut files: ResMut<Files>,
    mut session: ResMut<Session>,
    mut storage: ResMut<Storage>,
    mut edits: MessageWriter<DocumentCommand>,
    mut notices: MessageWriter<Notice>,
) {
    let failure = |error: FileError| (!error.is_cancelled()).then(|| Notice::Error(error.to_string()));
    match files.reading.finished() {
        Some(Ok((opened, false))) => files.depart(Departure::Open(opened)),
        Some(Ok((opened, true))) => {
            let objects = document_of(&opened).objects;
            if objects.is_empty() {
                let name = file_name(&opened.path);
                notices.write(Notice::Error(format!("{name} holds no solid to add; use Open to see what it holds")));
            } else {
                edits.write(DocumentCommand::Apply(Edit::add(objects)));
                notices.write_batch(opened.loaded.warnings.iter().cloned().map(Notice::Warning));
            }
        }
        Some(Err(error)) => _ = notices.write_batch(failure(error)),
        None => {}
    }
    match files.writing.finished() {
        Some(Ok(Written::Saved(path, work))) => {
            notices.write(Notice::Done(format!("Saved {}", file_name(&path))));
            storage.remember(&path);
            session.mark_saved(work, Some(path));
        }
        Some(Ok(Written::Exported(path, warnings))) => {
            notices.write(Notice::Done(format!("Exported {}", file_name(&path))));
            notices.write_batch(warnings.into_iter().map(Notice::Warning));
        }
        Some(Err(error)) => {
            files.departure = None;
            notices.write_batch(failure(error));
        }
        None => {}
    }
}

/// A file that is not a document gives its name to what it holds.
fn document_of(opened: &FileOpened) -> Document {
    let mut document = Document::from(opened.loaded.content.clone());
    if let Some(stem) = opened.path.file_stem().filter(|_| opened.loaded.format != Format::Ron) {
        let stem = stem.to_string_lossy().into_owned();
        if let [only] = &mut document.objects[..] {
            only.name.clone_from(&stem);
        }
        document.title = Some(stem);
    }
    document
}

/// Leaves the document once nothing would be lost, or the user has said that it may be.
fn carry_on(
    mut files: ResMut<Files>,
    mut session: ResMut<Session>,
    mut storage: ResMut<Storage>,
    mut loaded: MessageWriter<DocumentLoaded>,
    mut file_opened: MessageWriter<FileOpened>,
    mut notices: MessageWriter<Notice>,
    mut exit: MessageWriter<AppExit>,
) {
    let is_writing = files.writing.is_pending();
    let may_go =
        |(_, answer): &mut (_, Answer)| !is_writing && (*answer == Answer::Discard || !session.has_unsaved_work());
    match files.departure.take_if(may_go).map(|(departure, _)| departure) {
        None => return,
        Some(Departure::Quit) => {
            exit.write(AppExit::Success);
            return;
        }
        Some(Departure::Start(document)) => session.load(*document),
        Some(Departure::Recover(document)) => {
            session.load(*document);
            session.mark_unsaved();
        }
        Some(Departure::Open(opened)) => {
            session.load(document_of(&opened));
            // Save must never write a document over a file of another format.
            let (work, path) =
                (session.work(), (opened.is_whole && opened.loaded.format == Format::Ron).then(|| opened.path.clone()));
            session.mark_saved(work, path);
            if opened.is_whole {
                storage.remember(&opened.path);
            }
            // What was skipped of a sheet is listed beside its picture.
            let is_news = |warning: &&String| opened.loaded.sheet.is_none() || !warning.starts_with("skipped ");
            notices.write_batch(opened.loaded.warnings.iter().filter(is_news).cloned().map(Notice::Warning));
            file_opened.write(opened);
        }
    }
    loaded.write(DocumentLoaded);
}

fn title_window(session: Res<Session>, mut window: Single<&mut Window, With<PrimaryWindow>>) {
    let title = format!("{}{} - threeview", session.name(), if session.has_unsaved_work() { "*" } else { "" });
    if window.title != title {
        window.title = title;
    }
}
