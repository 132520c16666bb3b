//! The place in the story, and moving it with time.

use bevy::prelude::*;
use bevy::window::RequestRedraw;

use super::Solver;
use super::beats::Beat;
use super::story::Story;
use crate::editor::foundation::Mode;
use crate::reconstruct::Action;

/// Which moment of the reconstruction is on show.
#[derive(Resource, Debug)]
pub struct Playback {
    position: Option<usize>,
    /// The beat that is being told, and how many of its seconds have passed. `None` among the single steps.
    beat: Option<(usize, f32)>,
    solution: usize,
    /// The solution that was on show before, which this one is compared with.
    pub(super) rival: Option<usize>,
    is_playing: bool,
    pub(super) speed: f32,
    /// Whether ghosts are shown during the story, and round a finished solid.
    ghosts: [bool; 2],
    pub(super) marks_differences: bool,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            position: None,
            beat: None,
            solution: 0,
            rival: None,
            is_playing: false,
            speed: 1.0,
            ghosts: [true, false],
            marks_differences: true,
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
    pub(super) fn told(&self, story: &Story) -> Option<usize> {
        self.beat(story).map(Beat::opener).or(self.position)
    }

    pub(super) fn beat<'a>(&self, story: &'a Story) -> Option<&'a Beat> {
        story.beats.get(self.beat?.0)
    }

    /// How far the projectors have run from the views to what is being told of, from 0 to 1.
    pub(super) fn run_in(&self, story: &Story) -> f32 {
        self.beat.zip(self.beat(story)).map_or(1.0, |((_, seconds), beat)| beat.run_in(seconds))
    }

    /// How much of the story up to its result has been played, from 0 to 1.
    pub(crate) fn share_played(&self, solver: &Solver) -> f32 {
        self.beat.map_or(1.0, |(beat, _)| beat as f32 / solver.story().beats.len() as f32)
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
        (self.position, self.beat, self.is_playing) = (None, None, false);
    }

    /// Goes to the best solution of a new answer.
    pub(super) fn begin(&mut self) {
        self.choose(0);
        self.rival = None;
    }

    pub(super) fn seek(&mut self, story: &Story, position: usize) {
        self.position = (position < story.end()).then_some(position);
        (self.beat, self.is_playing) = (None, false);
    }

    /// Goes on with the beat, or begins that of the next step. From the result, it starts again.
    pub(super) fn play(&mut self, story: &Story) {
        if story.end() > 1 {
            let here = self.position.unwrap_or(0);
            let next = if here == 0 { 0 } else { story.beats.partition_point(|beat| beat.steps.end <= here) };
            let (beat, seconds) = self.beat.unwrap_or((next, 0.0));
            self.is_playing = true;
            self.tell(story, beat, seconds);
        }
    }

    pub(super) fn pause(&mut self) {
        self.is_playing = false;
    }

    /// Shows the whole of the next beat, or of the one before, and rests there.
    pub(super) fn turn_beat(&mut self, story: &Story, is_back: bool) {
        let here = self.position.or(story.proof().map(|last| last + 1)).unwrap_or(story.end());
        let beat = match (self.beat, is_back) {
            (Some((beat, _)), true) => beat.saturating_sub(1),
            (Some((beat, _)), false) => after(story, beat),
            (None, true) => story.beats.partition_point(|beat| beat.steps.end < here).saturating_sub(1),
            (None, false) if self.position.is_none() => return,
            (None, false) => story.beats.partition_point(|beat| beat.steps.end <= here),
        };
        self.is_playing = false;
        self.tell(story, beat, story.beats.get(beat).map_or(0.0, Beat::seconds));
    }

    /// Beyond the last beat is the result.
    fn tell(&mut self, story: &Story, beat: usize, seconds: f32) {
        self.position = story.beats.get(beat).map(|beat| beat.position_after(seconds));
        self.beat = self.position.map(|_| (beat, seconds));
        self.is_playing &= self.position.is_some();
    }

    fn run(&mut self, story: &Story, seconds: f32) {
        let Some(((number, passed), beat)) = self.beat.zip(self.beat(story)) else { return self.pause() };
        match passed + seconds * self.speed {
            passed if passed < beat.seconds() => self.tell(story, number, passed),
            _ => self.tell(story, after(story, number), 0.0),
        }
    }
}

/// The beat after one. The proof is not gone into unasked.
fn after(story: &Story, beat: usize) -> usize {
    if story.proof() == Some(story.beats[beat].steps.end) { story.beats.len() } else { beat + 1 }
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
        playback.pause();
    }
}
