//! What the user can ask of this mode, and the keys and menu entries that ask it.

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};

use super::inspect::Inspection;
use super::problem::{is_wireframe, standard_frame};
use super::{Playback, Solver};
use crate::drawing::{Drawing, draw};
use crate::editor::base::{Mode, Notice, Task, Tasks};
use crate::editor::document::{DocumentCommand, Edit, Session, unused_name};
use crate::editor::ui::{Action, AppUi, Menu, icons};
use crate::formats::{Document, FileError, Object};
use crate::geometry::Progress;
use crate::reconstruct::Element;

/// Steers Reconstruct mode. Any move of the [`Playback`] but `Play` also pauses it.
#[derive(Message, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ReconstructCommand {
    /// Plays on; from the result, plays from the start.
    Play,
    /// Stops playing.
    Pause,
    /// Sets the speed of play, as a multiple of the normal one.
    Speed(f32),
    /// Takes one step. Going back from an assumption is one step, however much it undoes.
    Forward,
    /// Takes one step back.
    Back,
    /// Goes to the end of the next run of steps that have one rule.
    NextGroup,
    /// Goes back to before this run.
    PreviousGroup,
    /// Goes to the end of this stage or, from there, of the next.
    NextStage,
    /// Goes to the end of the stage before.
    PreviousStage,
    /// Goes to where this many steps have been taken; beyond the last step, to the result.
    Seek(usize),
    /// Goes to the result, and shows the solution at this position in the list.
    ShowSolution(usize),
    /// Shows or hides the ghosts of pseudo elements.
    ToggleGhosts,
    /// Tells why an element lived or died; `None` stops doing so.
    Inspect(Option<Element>),
    /// Adds the chosen solution to the document's objects, hides the others, and goes to Model mode.
    TakeIntoModel,
    /// Makes the views of the visible objects the document's drawing, and plays its reconstruction.
    DrawAndReconstruct,
    /// Applies the repair at this position in the [`Solver::diagnosis`].
    Repair(usize),
    /// Solves again, as after a cancel.
    Solve,
}

pub(super) fn add_actions(app: &mut App) {
    use ReconstructCommand::*;
    let own = |action: Action| action.in_mode(Mode::Reconstruct);
    let play = Action::new("Play or pause", |world| {
        world.write_message(if world.resource::<Playback>().is_playing() { Pause } else { Play });
    });
    let moves = [
        ("Step forward", Forward, Modifiers::NONE, Key::ArrowRight),
        ("Step back", Back, Modifiers::NONE, Key::ArrowLeft),
        ("Next rule", NextGroup, Modifiers::SHIFT, Key::ArrowRight),
        ("Previous rule", PreviousGroup, Modifiers::SHIFT, Key::ArrowLeft),
        ("Next stage", NextStage, Modifiers::NONE, Key::PageDown),
        ("Previous stage", PreviousStage, Modifiers::NONE, Key::PageUp),
        ("Go to the start", Seek(0), Modifiers::NONE, Key::Home),
        ("Go to the result", Seek(usize::MAX), Modifiers::NONE, Key::End),
    ];
    let moves = moves.map(|(label, command, modifiers, key)| Action::sending(label, command).keys(modifiers, key));
    let browse = [("Next solution", false, Key::ArrowDown), ("Previous solution", true, Key::ArrowUp)];
    let browse = browse.map(|(label, is_back, key)| {
        let run = move |world: &mut World| {
            world.write_message(neighbour(world.resource(), world.resource(), is_back));
        };
        Action::new(label, run).keys(Modifiers::NONE, key)
    });
    app.add_actions(
        Menu::None,
        [play.keys(Modifiers::NONE, Key::Space)].into_iter().chain(moves).chain(browse).map(own),
    );

    let ghosts = Action::sending("Ghosts of pseudo elements", ToggleGhosts)
        .keys(Modifiers::NONE, Key::O)
        .checked(|world| world.resource::<Playback>().shows_ghosts(world.resource()))
        .in_view_bar(icons::GHOST);
    app.add_actions(Menu::View, [own(ghosts)]);
    let reconstruct = Action::sending("Draw and reconstruct", DrawAndReconstruct)
        .keys(Modifiers::COMMAND, Key::R)
        .enabled(|world| has_something_to_draw(world.resource::<Session>().document()));
    let take = Action::sending("Take the solution into Model", TakeIntoModel)
        .enabled(|world| !world.resource::<Solver>().solutions().is_empty());
    app.add_actions(Menu::Edit, [reconstruct, own(take)]);
}

/// Shows the solution after the chosen one, or before it, going round at the ends.
pub(super) fn neighbour(playback: &Playback, solver: &Solver, is_back: bool) -> ReconstructCommand {
    let count = solver.solutions().len().max(1);
    ReconstructCommand::ShowSolution((playback.solution() + if is_back { count - 1 } else { 1 }) % count)
}

pub(super) fn has_something_to_draw(document: &Document) -> bool {
    document.objects.iter().any(|object| object.visible)
}

pub(super) fn steer_playback(
    mut commands: MessageReader<ReconstructCommand>,
    mut playback: ResMut<Playback>,
    mut inspection: ResMut<Inspection>,
    solver: Res<Solver>,
) {
    use ReconstructCommand::*;
    let story = solver.story();
    for &command in commands.read() {
        let here = playback.place(story);
        match command {
            Play => {
                inspection.selected = None;
                playback.play(story);
            }
            Pause => playback.pause(story),
            Speed(speed) if speed > 0.0 && speed.is_finite() => playback.speed = speed,
            Forward => playback.seek(story, story.next(here)),
            Back => playback.seek(story, story.previous(here)),
            NextGroup => playback.seek(story, story.group(here + 1).end),
            PreviousGroup => playback.seek(story, story.group(here).start),
            NextStage => playback.seek(story, story.chapter(here + 1).steps.end),
            PreviousStage => playback.seek(story, story.chapter(here).steps.start),
            Seek(position) => playback.seek(story, position),
            ShowSolution(solution) if solution < solver.solutions().len().max(1) => playback.choose(solution),
            ToggleGhosts => playback.toggle_ghosts(&solver),
            Inspect(element) => inspection.selected = element.filter(|&element| story.has(element)),
            _ => {}
        }
    }
}

/// `None` for wireframes, which are reconstructed as they are.
fn drawing_of(document: &Document, progress: &Progress) -> Result<Option<Drawing>, FileError> {
    if document.objects.iter().filter(|object| object.visible).all(is_wireframe) {
        return Ok(None);
    }
    let drawn = document.solid(progress)?.map(|solid| draw(&solid, &[0, 1, 2].map(standard_frame), progress));
    Ok(drawn.transpose()?)
}

pub(super) fn change_document(
    mut commands: MessageReader<ReconstructCommand>,
    mut edits: MessageWriter<DocumentCommand>,
    mut notices: MessageWriter<Notice>,
    mut drafting: Local<(Task<Result<Option<Drawing>, FileError>>, u64)>,
    mut solver: ResMut<Solver>,
    mut mode: ResMut<Mode>,
    playback: Res<Playback>,
    session: Res<Session>,
    tasks: Res<Tasks>,
) {
    for &command in commands.read() {
        match command {
            ReconstructCommand::Solve => solver.must_solve = true,
            ReconstructCommand::DrawAndReconstruct if has_something_to_draw(session.document()) => {
                let document = session.document().clone();
                drafting.0.start(&tasks, "Drawing", move |progress| drawing_of(&document, progress));
                drafting.1 = session.work();
            }
            // A repair holds a whole drawing, so one from an earlier answer would take back the newest lines.
            ReconstructCommand::Repair(repair) if !solver.is_busy() => {
                let repaired = solver.diagnosis().repairs.get(repair).map(|repair| repair.drawing.clone());
                edits.write_batch(repaired.map(|drawing| DocumentCommand::Apply(set_drawing("repair", Some(drawing)))));
            }
            ReconstructCommand::TakeIntoModel => {
                let Some(solid) = solver.solutions().get(playback.solution()) else { continue };
                let objects = &session.document().objects;
                let object =
                    Object::new(unused_name(&format!("Solution {}", playback.solution() + 1), objects), solid.clone());
                edits.write(DocumentCommand::Apply(Edit::new("take solution", move |document| {
                    document.objects.iter_mut().for_each(|other| other.visible = false);
                    document.objects.push(object.clone());
                })));
                if has_something_to_draw(session.document()) {
                    notices
                        .write(Notice::Done("The other objects are hidden, as they stand in the same place.".into()));
                }
                *mode = Mode::Model;
            }
            _ => {}
        }
    }
    match drafting.0.finished().filter(|_| drafting.1 == session.work()) {
        Some(Ok(drawing)) => {
            if drawing != session.document().drawing {
                let edit = set_drawing("draw the solid", drawing);
                edits.write(DocumentCommand::Apply(if session.document().drawing.is_none() {
                    edit.derived()
                } else {
                    edit
                }));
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
