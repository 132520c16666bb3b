//! Runs a search to its end or its limit, and keeps the best of what it finds.

use rayon::prelude::*;

use super::assemble::{Proof, true_faces};
use super::candidates::{Candidates, Demands, Terms};
use super::limits::{Limits, Stop};
use super::order::Rank;
use super::recorder::Recorder;
use super::{Action, Order, Stage};
use crate::solid::{Polygons, Solid};

/// How many faces are gathered before they are assembled: enough to keep threads busy, and soon done.
const BATCH_FACES: usize = 40_000;
/// Fewer solids than this are assembled without waking other threads.
const FEW: usize = 8;

struct Ranked {
    rank: Rank,
    /// Its place among all that the search reached.
    found: usize,
    solid: Solid,
}

/// What a search found.
#[derive(Default)]
pub(super) struct Solutions {
    best: Vec<Ranked>,
    pub(super) count: usize,
    /// Whether there is a solution beyond those that were asked for.
    pub(super) has_more: bool,
    /// What ended the search early.
    pub(super) stop: Option<Stop>,
    /// Whether each solid that the search reached was a solution, as far as a trace could tell of them.
    verdicts: Vec<bool>,
}

/// How many solutions are wanted.
#[derive(Clone, Copy)]
pub(super) struct Quota {
    pub(super) count: usize,
    pub(super) keep: usize,
    pub(super) order: Order,
}

impl Quota {
    /// Only whether there is a solution, which [`Solutions::has_more`] tells.
    pub(super) const ANY: Self = Self { count: 0, keep: 0, order: Order::FewestFaces };
}

impl Solutions {
    pub(super) fn find(
        candidates: &Candidates,
        (terms, demands, proof): (Terms, Demands, Proof),
        quota: Quota,
        limits: &Limits,
        recorder: &mut Recorder,
    ) -> Self {
        let mut solutions = Self::default();
        let mut run = || -> Result<(), Stop> {
            let mut search = candidates.search(terms, demands, limits, recorder)?;
            let (mut reached, mut result) = (0, Ok(true));
            while result == Ok(true) && !solutions.has_more {
                limits.progress.report("Searching", 0.5 + 0.5 * solutions.count as f32 / quota.count.max(1) as f32);
                let wanted = (quota.count - solutions.count).saturating_add(1);
                let mut batch = Vec::new();
                while result == Ok(true)
                    && batch.len() < wanted.min(BATCH_FACES / (candidates.faces.list.len() + 1) + 1)
                {
                    result = search.advance(limits);
                    if result == Ok(true) {
                        batch.push((reached, true_faces(candidates, &search)));
                        search.recorder().begin(Stage::Assemble);
                        search.recorder().record(Action::Solution(reached), None, None, []);
                        search.recorder().begin(Stage::Decide);
                        reached += 1;
                    }
                }
                solutions.add(batch, proof, quota, limits)?;
            }
            result.map(drop)
        };
        solutions.stop = run().err();
        solutions.trim(quota.keep);
        solutions
    }

    pub(super) fn stopped(stop: Stop) -> Self {
        Self { stop: Some(stop), ..Self::default() }
    }

    /// Whether the search ran to its end and found nothing.
    pub(super) fn is_hopeless(&self) -> bool {
        self.count == 0 && !self.has_more && self.stop.is_none()
    }

    fn add(&mut self, batch: Vec<(usize, Polygons)>, proof: Proof, quota: Quota, limits: &Limits) -> Result<(), Stop> {
        let quiet = limits.progress.silent();
        let assemble = |(found, polygons)| {
            proof
                .solid(polygons, &quiet)
                .map(|solid| solid.map(|solid| Ranked { rank: Rank::of(&solid, quota.order), found, solid }))
        };
        let solids: Result<Vec<_>, _> = match batch.len() < FEW {
            true => batch.into_iter().map(assemble).collect(),
            false => batch.into_par_iter().map(assemble).collect(),
        };
        for solid in solids? {
            self.verdicts.push(solid.is_some());
            self.has_more |= solid.is_some() && self.count == quota.count;
            if let Some(solid) = solid.filter(|_| !self.has_more) {
                self.count += 1;
                self.best.push(solid);
            }
        }
        if self.best.len() / 2 > quota.keep {
            self.trim(quota.keep);
        }
        limits.check_turn(1, self.best.iter().map(|ranked| ranked.rank.faces()).sum())
    }

    fn trim(&mut self, keep: usize) {
        self.best.sort_by(|a, b| a.rank.compare(&b.rank).then(a.found.cmp(&b.found)));
        self.best.truncate(keep);
    }

    /// What became of each solid that the search reached.
    pub(super) fn fates(&self) -> Vec<Action> {
        let fate = |&is_solution: &bool| if is_solution { Action::Count } else { Action::Reject };
        let mut fates: Vec<Action> = self.verdicts.iter().map(fate).collect();
        self.best.iter().enumerate().for_each(|(place, ranked)| fates[ranked.found] = Action::Solution(place));
        fates
    }

    pub(super) fn into_solids(self) -> impl Iterator<Item = Solid> {
        self.best.into_iter().map(|ranked| ranked.solid)
    }
}
