//! The open document with its preview, its undo steps, and what of it is saved.

use std::path::{Path, PathBuf};

use bevy::prelude::Resource;

use super::Edit;
use crate::formats::Document;
use crate::geometry::Plane;

/// Steps share their solids, so each costs only what it changed.
const MOST_UNDO_STEPS: usize = 500;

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

/// The open document, and its history. A [`DocumentCommand`](super::DocumentCommand) changes it.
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

    pub(super) fn preview(&mut self, edit: &Edit) {
        self.cancel();
        self.before_preview = Some(Step { label: edit.label, state: self.now.clone() });
        (edit.change)(&mut self.now.document);
        if edit.is_work {
            self.last_work += 1;
            self.now.work = self.last_work;
        }
    }

    pub(super) fn commit(&mut self) {
        if let Some(step) = self.before_preview.take() {
            self.redo.clear();
            self.undo.push(step);
            self.undo.drain(..self.undo.len().saturating_sub(MOST_UNDO_STEPS));
        }
    }

    pub(super) fn cancel(&mut self) {
        if let Some(step) = self.before_preview.take() {
            self.now = step.state;
        }
    }

    pub(super) fn undo(&mut self) {
        self.cancel();
        travel(&mut self.now, &mut self.undo, &mut self.redo);
    }

    pub(super) fn redo(&mut self) {
        self.cancel();
        travel(&mut self.now, &mut self.redo, &mut self.undo);
    }

    /// The caller sends [`DocumentLoaded`](super::DocumentLoaded).
    pub(crate) fn load(&mut self, document: Document) {
        let work = self.last_work + 1;
        *self = Self { now: State { document, work }, last_work: work, saved_work: Some(work), ..Self::default() };
    }
}

/// Goes to the last state of one list, and leaves the present one on the other.
fn travel(now: &mut State, from: &mut Vec<Step>, to: &mut Vec<Step>) {
    if let Some(Step { label, state }) = from.pop() {
        to.push(Step { label, state: std::mem::replace(now, state) });
    }
}
