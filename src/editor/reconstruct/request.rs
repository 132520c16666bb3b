//! What this mode does to the document when asked: draws its solid, repairs its drawing, or adds a solution to it.

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};

use super::problem::{is_wireframe, standard_frame};
use super::{Playback, Solver};
use crate::drawing::{Drawing, draw};
use crate::editor::document::{DocumentCommand, Edit, Session, unused_name};
use crate::editor::foundation::{Mode, Notice, Task, Tasks};
use crate::editor::toolkit::{Action, AppUi, Menu};
use crate::formats::{Document, FileError, Object};
use crate::geometry::Progress;

#[derive(Message, Clone, Copy, Debug, PartialEq)]
pub(super) enum Request {
    /// Adds the chosen solution to the document's objects, hides the others, and goes to a mode that shows them.
    TakeIntoModel,
    /// Makes the views of the visible objects the document's drawing, and plays its reconstruction.
    DrawAndReconstruct,
    /// Applies the repair at this position in the diagnosis.
    Repair(usize),
    /// Solves again, as after a cancel.
    Solve,
}

/// The drawing of the document's solid while it is being made, and the work that it shows.
#[derive(Resource, Default)]
pub(super) struct Drafting {
    task: Task<Result<Option<Drawing>, FileError>>,
    work: u64,
}

pub(super) fn add_actions(app: &mut App) {
    let reconstruct = Action::sending("Draw and reconstruct", Request::DrawAndReconstruct)
        .keys(Modifiers::COMMAND, Key::R)
        .enabled(|world| has_something_to_draw(world.resource::<Session>().document()));
    let take = Action::sending("Take the solution into Model", Request::TakeIntoModel)
        .enabled(|world| !world.resource::<Solver>().solutions().is_empty());
    app.add_actions(Menu::Edit, [reconstruct, take.in_mode(Mode::Reconstruct)]);
}

pub(super) fn has_something_to_draw(document: &Document) -> bool {
    document.objects.iter().any(|object| object.visible)
}

/// `None` for wireframes, which are reconstructed as they are.
fn drawing_of(document: &Document, progress: &Progress) -> Result<Option<Drawing>, FileError> {
    if document.objects.iter().filter(|object| object.visible).all(is_wireframe) {
        return Ok(None);
    }
    let drawn = document.solid(progress)?.map(|solid| draw(&solid, &[0, 1, 2].map(standard_frame), progress));
    Ok(drawn.transpose()?)
}

pub(super) fn obey(
    mut requests: MessageReader<Request>,
    mut edits: MessageWriter<DocumentCommand>,
    mut notices: MessageWriter<Notice>,
    mut drafting: ResMut<Drafting>,
    mut solver: ResMut<Solver>,
    mut mode: ResMut<Mode>,
    playback: Res<Playback>,
    session: Res<Session>,
    tasks: Res<Tasks>,
) {
    for &request in requests.read() {
        match request {
            Request::Solve => solver.must_solve = true,
            Request::DrawAndReconstruct if has_something_to_draw(session.document()) => {
                let document = session.document().clone();
                drafting.task.start(&tasks, "Drawing", move |progress| drawing_of(&document, progress));
                drafting.work = session.work();
            }
            // A repair holds a whole drawing, so one from an earlier answer would take back the newest lines.
            Request::Repair(repair) if !solver.is_busy() => {
                let repaired = solver.diagnosis().repairs.get(repair).map(|repair| repair.drawing.clone());
                edits.write_batch(repaired.map(|drawing| DocumentCommand::Apply(set_drawing("repair", Some(drawing)))));
            }
            Request::TakeIntoModel => {
                let Some(solid) = solver.solid(playback.solution()) else { continue };
                let objects = &session.document().objects;
                let name = match solver.solutions() {
                    [] => "Nearest solid".to_owned(),
                    _ => format!("Solution {}", playback.solution() + 1),
                };
                let object = Object::new(unused_name(&name, objects), solid.clone());
                edits.write(DocumentCommand::Apply(Edit::new("take solution", move |document| {
                    document.objects.iter_mut().for_each(|other| other.visible = false);
                    document.objects.push(object.clone());
                })));
                if has_something_to_draw(session.document()) {
                    notices
                        .write(Notice::Done("The other objects are hidden, as they stand in the same place.".into()));
                }
                if !mode.shows_objects() {
                    *mode = Mode::Model;
                }
            }
            Request::DrawAndReconstruct | Request::Repair(_) => {}
        }
    }
}

pub(super) fn take_drawing(
    mut edits: MessageWriter<DocumentCommand>,
    mut notices: MessageWriter<Notice>,
    mut solver: ResMut<Solver>,
    mut mode: ResMut<Mode>,
    drafting: Res<Drafting>,
    session: Res<Session>,
) {
    match drafting.task.finished().filter(|_| drafting.work == session.work()) {
        Some(Ok(drawing)) => {
            if drawing != session.document().drawing {
                let edit = set_drawing("draw the solid", drawing);
                let replaces_one = session.document().drawing.is_some();
                edits.write(DocumentCommand::Apply(if replaces_one { edit } else { edit.derived() }));
            }
            (solver.must_solve, solver.will_play) = (true, true);
            mode.set_if_neq(Mode::Reconstruct);
        }
        Some(Err(error)) => drop(notices.write(Notice::Warning(format!("The solid was not drawn: {error}")))),
        None => {}
    }
}

fn set_drawing(label: &'static str, drawing: Option<Drawing>) -> Edit {
    Edit::new(label, move |document| document.drawing.clone_from(&drawing))
}
