//! The place in the story, and moving it with time.

use bevy::prelude::*;
use bevy::window::RequestRedraw;

use super::Solver;
use super::story::Story;
use crate::editor::foundation::Mode;
use crate::reconstruct::Action;

/// However fast the steps go by, a sentence and its lights stay for this many seconds.
const LEAST_TELLING: f32 = 0.4;

/// Which moment of the reconstruction is on show.
#[derive(Resource, Debug)]
pub struct Playback {
    position: Option<usize>,
    /// The position whose sentence is told: the present one, or in fast play a little earlier.
    told: usize,
    solution: usize,
    /// The solution that was on show before, which this one is compared with.
    pub(super) rival: Option<usize>,
    is_playing: bool,
    pub(super) speed: f32,
    /// Whether ghosts are shown during the story, and round a finished solid.
    ghosts: [bool; 2],
    pub(super) marks_differences: bool,
    seconds_here: f32,
    seconds_told: f32,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            position: None,
            told: 0,
            solution: 0,
            rival: None,
            is_playing: false,
            speed: 1.0,
            ghosts: [true, false],
            marks_differences: true,
            seconds_here: 0.0,
            seconds_told: 0.0,
        }
    }
}

impl Playback {
    /// How many steps of the trace have been taken; `None` while the result is on show.
    pub fn position(&self) -> Option<usize> {
        self.position
    }

    /// Which of the [`Solver::solutions`] the result shows.
    pub fn solution(&self) -> usize {
        self.solution
    }

    /// Whether the position moves on by itself.
    pub fn is_playing(&self) -> bool {
        self.is_playing
    }

    /// The position, with the result counted as the last.
    pub(super) fn place(&self, story: &Story) -> usize {
        self.position.unwrap_or(story.end())
    }

    /// The position that the words and the lights are about; `None` at the result.
    pub(super) fn told(&self) -> Option<usize> {
        self.position.map(|_| self.told)
    }

    /// The position whose fates the candidates have. At the result it is where the chosen solution was reached or,
    /// with none, where all the candidates are there and nothing is decided.
    pub(super) fn moment(&self, solver: &Solver) -> usize {
        let story = solver.story();
        let of_result =
            || if solver.solutions().is_empty() { Some(story.before_deciding()) } else { story.arrival(self.solution) };
        self.position.or_else(of_result).unwrap_or(0).min(story.end() - 1)
    }

    /// The solution that stands finished at this moment.
    pub(super) fn finished(&self, solver: &Solver) -> Option<usize> {
        match self.position.map(|position| solver.story().step(position).map(|step| step.action)) {
            None => Some(self.solution).filter(|&solution| solution < solver.solutions().len()),
            Some(Some(Action::Solution(solution))) => Some(solution),
            Some(_) => None,
        }
    }

    /// Whether a solution or the nearest solid stands in for the candidates at this moment.
    pub(super) fn shows_solid(&self, solver: &Solver) -> bool {
        self.finished(solver).is_some() || self.is_at_solid(solver)
    }

    pub(super) fn shows_ghosts(&self, solver: &Solver) -> bool {
        self.ghosts[usize::from(self.is_at_solid(solver))]
    }

    pub(super) fn toggle_ghosts(&mut self, solver: &Solver) {
        self.ghosts[usize::from(self.is_at_solid(solver))] ^= true;
    }

    fn is_at_solid(&self, solver: &Solver) -> bool {
        self.position.is_none() && (!solver.solutions().is_empty() || solver.answer.nearest.is_some())
    }

    pub(super) fn choose(&mut self, solution: usize) {
        if solution != self.solution {
            self.rival = Some(std::mem::replace(&mut self.solution, solution));
        }
        (self.position, self.is_playing) = (None, false);
    }

    /// Goes to the best solution of a new answer.
    pub(super) fn begin(&mut self) {
        self.choose(0);
        self.rival = None;
    }

    pub(super) fn seek(&mut self, story: &Story, position: usize) {
        self.position = (position < story.end()).then_some(position);
        (self.told, self.is_playing, self.seconds_here) = (position, false, 0.0);
    }

    /// From the result, it starts again.
    pub(super) fn play(&mut self, story: &Story) {
        if story.end() > 1 {
            self.seek(story, self.position.unwrap_or(0));
            self.is_playing = true;
        }
    }

    pub(super) fn pause(&mut self, story: &Story) {
        self.seek(story, self.place(story));
    }

    fn run(&mut self, story: &Story, seconds: f32) {
        let mut position = self.place(story);
        self.seconds_here += seconds * self.speed;
        self.seconds_told += seconds;
        while position < story.end() && self.seconds_here >= story.seconds_at(position) {
            self.seconds_here -= story.seconds_at(position);
            position = story.next(position);
        }
        self.position = (position < story.end()).then_some(position);
        self.is_playing = self.position.is_some();
        let stays = story.seconds_at(position) / self.speed >= LEAST_TELLING;
        if self.told != position && (stays || self.seconds_told >= LEAST_TELLING) {
            (self.told, self.seconds_told) = (position, 0.0);
        }
    }
}

pub(super) fn advance(
    mut playback: ResMut<Playback>,
    mut redraw: MessageWriter<RequestRedraw>,
    solver: Res<Solver>,
    mode: Res<Mode>,
    time: Res<Time>,
) {
    if playback.is_playing && *mode == Mode::Reconstruct {
        playback.run(solver.story(), time.delta_secs());
        redraw.write(RequestRedraw);
    } else if playback.is_playing {
        playback.pause(solver.story());
    }
}
