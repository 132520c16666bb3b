//! The open document, the commands that change it, and undo.

mod edit;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};

pub use self::edit::Edit;
pub(crate) use self::edit::unused_name;
use super::base::{BasePlugin, EditorSet, Mode};
use super::ui::{Action, AppUi, Menu};
use crate::formats::Document;
use crate::geometry::Plane;

/// Steps share their solids, so each costs only what it changed.
const MOST_UNDO_STEPS: usize = 500;

plugin!(
    /// Keeps the [`Session`], and applies each [`DocumentCommand`] to it.
    ///
    /// ```
    /// use bevy::prelude::*;
    /// use threeview::editor::{DocumentCommand, DocumentPlugin, Edit, Session};
    ///
    /// let mut app = App::new();
    /// app.add_plugins((MinimalPlugins, DocumentPlugin));
    /// let mut title_after = |command| {
    ///     app.world_mut().write_message(command);
    ///     app.update();
    ///     app.world().resource::<Session>().document().title.clone()
    /// };
    /// let name = Edit::new("set title", |document| document.title = Some("Bracket".into()));
    /// assert_eq!(title_after(DocumentCommand::Apply(name)).as_deref(), Some("Bracket"));
    /// assert_eq!(title_after(DocumentCommand::Undo), None);
    /// ```
    pub DocumentPlugin,
    build
);

fn build(app: &mut App) {
    app.add_plugins(BasePlugin)
        .init_resource::<Session>()
        .add_message::<DocumentCommand>()
        .add_message::<DocumentLoaded>()
        .add_systems(Update, (apply_commands, choose_mode).chain().in_set(EditorSet::Apply));
    let undo = Action::sending("Undo", DocumentCommand::Undo)
        .keys(Modifiers::COMMAND, Key::Z)
        .enabled(|world| world.resource::<Session>().undo_label().is_some());
    let redo = Action::sending("Redo", DocumentCommand::Redo)
        .keys(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
        .keys(Modifiers::COMMAND, Key::Y)
        .enabled(|world| world.resource::<Session>().redo_label().is_some());
    app.add_actions(Menu::Edit, [undo, redo]);
}

/// The only way to change the document.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub enum DocumentCommand {
    /// Makes an edit, as one undo step. It takes the place of a preview.
    Apply(Edit),
    /// Shows an edit in place of the previous preview, as a drag does in each frame.
    Preview(Edit),
    /// Keeps the last preview, as one undo step.
    Commit,
    /// Drops the preview.
    Cancel,
    /// Takes back the last step.
    Undo,
    /// Makes again the step that was last taken back.
    Redo,
    /// Puts another document in place of this one, without asking, and forgets the steps.
    Load(Box<Document>),
}

/// Another document has taken the place of the last.
#[derive(Message, Clone, Copy, Debug)]
pub(crate) struct DocumentLoaded;

/// The document as it was or will be again, and the edit that lies between.
#[derive(Debug)]
struct Step {
    label: &'static str,
    state: State,
}

#[derive(Clone, Debug, Default)]
struct State {
    document: Document,
    /// Equal for states that hold the same work.
    work: u64,
}

/// The open document, and its history. A [`DocumentCommand`] changes it.
#[derive(Resource, Debug, Default)]
pub struct Session {
    now: State,
    before_preview: Option<Step>,
    undo: Vec<Step>,
    redo: Vec<Step>,
    last_work: u64,
    /// `None` if no state of this document is on disk.
    saved_work: Option<u64>,
    path: Option<PathBuf>,
}

impl Session {
    /// The document, with the preview if there is one.
    pub fn document(&self) -> &Document {
        &self.now.document
    }

    /// The file that Save writes to.
    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Whether closing now would lose something.
    pub(crate) fn has_unsaved_work(&self) -> bool {
        self.now.work != self.saved_work.unwrap_or(0)
    }

    /// The name of the step that Undo takes back.
    pub(crate) fn undo_label(&self) -> Option<&'static str> {
        self.undo.last().map(|step| step.label)
    }

    /// The name of the step that Redo makes again.
    pub(crate) fn redo_label(&self) -> Option<&'static str> {
        self.redo.last().map(|step| step.label)
    }

    /// What the user calls the document.
    pub(crate) fn name(&self) -> String {
        let stem = self.path().and_then(Path::file_stem).map(|stem| stem.to_string_lossy().into_owned());
        stem.or_else(|| self.document().title.clone()).unwrap_or_else(|| "Untitled".into())
    }

    pub(crate) fn is_previewing(&self) -> bool {
        self.before_preview.is_some()
    }

    /// Tells this state's work from that of every other, in this document or an earlier one.
    pub(crate) fn work(&self) -> u64 {
        self.now.work
    }

    /// Notes that a state is in a file. It may no longer be the current one, if saving took a while.
    pub(crate) fn mark_saved(&mut self, work: u64, path: Option<PathBuf>) {
        (self.saved_work, self.path) = (Some(work), path);
    }

    /// Notes that the document, although just loaded, is in no file.
    pub(crate) fn mark_unsaved(&mut self) {
        self.saved_work = None;
    }

    /// Gives the document its first slicing plane. Nobody asked for that, so it is no step to undo.
    pub(crate) fn offer_plane(&mut self, plane: Option<Plane>) -> Option<Plane> {
        self.now.document.slicing_plane = plane;
        plane
    }

    fn preview(&mut self, edit: &Edit) {
        self.cancel();
        self.before_preview = Some(Step { label: edit.label, state: self.now.clone() });
        (edit.change)(&mut self.now.document);
        if edit.is_work {
            self.last_work += 1;
            self.now.work = self.last_work;
        }
    }

    fn commit(&mut self) {
        if let Some(step) = self.before_preview.take() {
            self.redo.clear();
            self.undo.push(step);
            self.undo.drain(..self.undo.len().saturating_sub(MOST_UNDO_STEPS));
        }
    }

    fn cancel(&mut self) {
        if let Some(step) = self.before_preview.take() {
            self.now = step.state;
        }
    }

    fn travel(&mut self, is_back: bool) {
        self.cancel();
        let (from, to) = if is_back { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) };
        if let Some(Step { label, state }) = from.pop() {
            to.push(Step { label, state: std::mem::replace(&mut self.now, state) });
        }
    }

    /// The caller sends [`DocumentLoaded`].
    pub(crate) fn load(&mut self, document: Document) {
        let work = self.last_work + 1;
        *self = Self { now: State { document, work }, last_work: work, saved_work: Some(work), ..Self::default() };
    }
}

fn apply_commands(
    mut commands: MessageReader<DocumentCommand>,
    mut session: ResMut<Session>,
    mut loaded: MessageWriter<DocumentLoaded>,
) {
    for command in commands.read() {
        match command {
            DocumentCommand::Apply(edit) => {
                session.preview(edit);
                session.commit();
            }
            DocumentCommand::Preview(edit) => session.preview(edit),
            DocumentCommand::Commit => session.commit(),
            DocumentCommand::Cancel => session.cancel(),
            DocumentCommand::Undo => session.travel(true),
            DocumentCommand::Redo => session.travel(false),
            DocumentCommand::Load(document) => {
                session.load(Document::clone(document));
                loaded.write(DocumentLoaded);
            }
        }
    }
}

/// The mode stays if the new document has something for it, and otherwise follows the document.
fn choose_mode(mut loaded: MessageReader<DocumentLoaded>, session: Res<Session>, mut mode: ResMut<Mode>) {
    let suits = |mode: &Mode| mode.suits(session.document());
    if loaded.read().count() > 0 && !suits(&mode) {
        mode.set_if_neq(Mode::ALL.into_iter().find(suits).unwrap_or_default());
    }
}
