//! Moving about in the story and among the solutions, and the keys that do it.

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};

use super::inspect::Inspection;
use super::story::Story;
use super::{Playback, Solver};
use crate::editor::foundation::Mode;
use crate::editor::toolkit::{Action, AppUi, Menu, icons};

/// Moves the [`Playback`]. A step or a jump also pauses it.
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
    /// Goes to where this many steps have been taken; beyond the last step, to the result.
    Seek(usize),
    /// Goes to the result, and shows the solution at this position in the list.
    ShowSolution(usize),
}

pub(super) fn add_actions(app: &mut App) {
    use ReconstructCommand::*;
    let own = |action: Action| action.in_mode(Mode::Reconstruct);
    let play = Action::new("Play or pause", |world| {
        world.write_message(if world.resource::<Playback>().is_playing() { Pause } else { Play });
    });
    let moves: [(_, _, _, fn(&Story, usize) -> usize); 6] = [
        ("Step forward", Modifiers::NONE, Key::ArrowRight, Story::next),
        ("Step back", Modifiers::NONE, Key::ArrowLeft, Story::previous),
        ("Next stage", Modifiers::NONE, Key::PageDown, Story::next_stage),
        ("Previous stage", Modifiers::NONE, Key::PageUp, Story::previous_stage),
        ("Go to the start", Modifiers::NONE, Key::Home, |_, _| 0),
        ("Go to the result", Modifiers::NONE, Key::End, |story, _| story.end()),
    ];
    let moves = moves.map(|(label, modifiers, key, target)| {
        let jump = move |playback: &mut Playback, solver: &Solver| {
            playback.seek(solver.story(), target(solver.story(), playback.place(solver.story())));
        };
        on_playback(label, jump).keys(modifiers, key)
    });
    let beats = [("Next beat", false, Key::ArrowRight), ("Previous beat", true, Key::ArrowLeft)];
    let beats = beats.map(|(label, is_back, key)| {
        let turn = move |playback: &mut Playback, solver: &Solver| playback.turn_beat(solver.story(), is_back);
        on_playback(label, turn).keys(Modifiers::SHIFT, key)
    });
    let browse = [("Next solution", false, Key::ArrowDown), ("Previous solution", true, Key::ArrowUp)];
    let browse = browse.map(|(label, is_back, key)| {
        let run = move |world: &mut World| {
            world.write_message(neighbour(world.resource(), world.resource(), is_back));
        };
        Action::new(label, run).keys(Modifiers::NONE, key)
    });
    app.add_actions(
        Menu::None,
        [play.keys(Modifiers::NONE, Key::Space)].into_iter().chain(beats).chain(moves).chain(browse).map(own),
    );

    let ghosts = on_playback("Ghosts of pseudo elements", Playback::toggle_ghosts)
        .keys(Modifiers::NONE, Key::O)
        .checked(|world| world.resource::<Playback>().shows_ghosts(world.resource()))
        .in_view_bar(icons::GHOST);
    app.add_actions(Menu::View, [own(ghosts)]);
}

/// It acts at once, so that two presses within one slow frame go twice as far.
fn on_playback(label: &'static str, act: impl Fn(&mut Playback, &Solver) + Send + Sync + 'static) -> Action {
    Action::new(label, move |world| {
        world.resource_scope(|world, mut playback: Mut<Playback>| act(&mut playback, world.resource()));
    })
}

/// Shows the solution after the chosen one, or before it, going round at the ends.
pub(super) fn neighbour(playback: &Playback, solver: &Solver, is_back: bool) -> ReconstructCommand {
    let count = solver.solutions().len().max(1);
    ReconstructCommand::ShowSolution((playback.solution() + if is_back { count - 1 } else { 1 }) % count)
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
            Pause => playback.pause(),
            Speed(speed) if speed > 0.0 && speed.is_finite() => playback.speed = speed,
            Forward => playback.seek(story, story.next(here)),
            Back => playback.seek(story, story.previous(here)),
            Seek(position) => playback.seek(story, position),
            ShowSolution(solution) if solution < solver.solutions().len().max(1) => playback.choose(solution),
            Speed(_) | ShowSolution(_) => {}
        }
    }
}
