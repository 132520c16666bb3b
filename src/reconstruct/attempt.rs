//! Tries terms one after another on the same candidates, and turns the first success into the answer.

use super::assemble::Proof;
use super::candidates::Candidates;
use super::limits::{Limits, Stop};
use super::recorder::Recorder;
use super::rules::{Demands, Terms};
use super::solutions::{Quota, Solutions};
use super::{Action, Diagnosis, Note, Options, Reconstruction};
use crate::geometry::FACETS_PER_TURN;
use crate::geometry::{Cancelled, Progress};
use crate::solid::Solid;

/// A search that has been made.
pub(super) struct Attempt {
    pub(super) solutions: Solutions,
    pub(super) notes: Vec<Note>,
    recorder: Recorder,
}

impl Attempt {
    /// Searches without edge contact unless the options allow it, and with it if that finds nothing. `recorder` holds
    /// the making of the candidates.
    pub(super) fn make(
        candidates: &Candidates,
        (demands, proof): (Demands, Proof),
        options: &Options,
        limits: &Limits,
        recorder: &Recorder,
    ) -> Self {
        let quota = Quota { count: options.max_solutions, keep: options.keep };
        let search = |edge_contact, notes| {
            let (terms, mut recorder) = (Terms { edge_contact, line_types: proof.line_types }, recorder.clone());
            let solutions = Solutions::find(candidates, (terms, demands, proof), quota, limits, &mut recorder);
            Self { solutions, notes, recorder }
        };
        let first = search(options.edge_contact, Vec::new());
        if options.edge_contact || !first.solutions.is_hopeless() {
            return first;
        }
        Some(search(true, vec![Note::EdgeContactAllowed]))
            .filter(|second| !second.solutions.is_hopeless())
            .unwrap_or(first)
    }

    /// An attempt that ended before there were candidates.
    pub(super) fn stopped(stop: Stop, recorder: Recorder) -> Self {
        Self { solutions: Solutions::stopped(stop), notes: Vec::new(), recorder }
    }

    pub(super) fn finish(self, progress: &Progress) -> Result<Reconstruction, Cancelled> {
        let Self { solutions, mut notes, recorder } = self;
        let limit = match solutions.stop {
            Some(Stop::Cancelled) => return Err(Cancelled),
            Some(Stop::OutOfTime) => Some(Note::TimeLimit),
            Some(Stop::TooLarge) => Some(Note::SizeLimit),
            None => solutions.has_more.then_some(Note::SolutionLimit),
        };
        let (complete, count, fates) = (limit.is_none(), solutions.count, solutions.fates());
        notes.extend(limit);
        let solutions = solutions.into_solids().map(|solid| finely_faceted(solid, progress)).collect();
        progress.check()?;
        Ok(Reconstruction {
            solutions,
            count,
            complete,
            notes,
            trace: recorder.finish(|found| fates.get(found).copied().unwrap_or(Action::Reject)),
            diagnosis: Diagnosis::default(),
            wireframe: None,
        })
    }
}

/// The search works with the fewest facets that will do. Measures are exact either way, so if finer ones cannot be
/// made, the coarse ones stay.
fn finely_faceted(solid: Solid, progress: &Progress) -> Solid {
    let radii = solid.faces().filter_map(|face| Some(solid.face_cylinder(face)?.radius));
    let sagitta = |radius: f64| radius * (1.0 - (std::f64::consts::PI / FACETS_PER_TURN as f64).cos());
    radii
        .reduce(f64::min)
        .and_then(|radius| solid.with_chord_tolerance(sagitta(radius), progress).ok())
        .unwrap_or(solid)
}
