//! The story as it is played: in beats, each one cause and all that follows from it.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::topic::{Topic, dimension};
use crate::editor::toolkit::count;
use crate::reconstruct::{Action, Stage, Step, Trace};

/// As many as anyone watches, up to the result and after it.
const MOST_BEATS: usize = 30;
const MOST_OF_PROOF: usize = 12;
/// Nearly all follows from the first step in the end, but the eye follows no more steps than this.
const LONGEST_CHAIN: usize = 5;
const WORDS_PER_SECOND: f32 = 3.6;
/// The seconds that the eye needs to find what a beat is about.
const GLANCE: f32 = 1.0;
/// The shares of a beat's time at which its first step is taken, and between which the others are.
const CAUSE_AT: f32 = 0.25;
const SEQUEL: Range<f32> = 0.55..0.8;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Beat {
    pub steps: Range<usize>,
    /// The sentence of its first step, or of them all if they only bring candidates.
    pub cause: String,
    /// What the other steps do; empty if there is nothing to add.
    pub sequel: String,
    pub brings_candidates: bool,
}

impl Beat {
    /// The position that tells of its first step.
    pub(super) fn opener(&self) -> usize {
        self.steps.end.min(self.steps.start + 1)
    }

    /// How long it takes to read.
    pub(super) fn seconds(&self) -> f32 {
        GLANCE + (self.cause.split_whitespace().chain(self.sequel.split_whitespace()).count() as f32) / WORDS_PER_SECOND
    }

    /// The position when so many of its seconds have passed.
    pub(super) fn position_after(&self, seconds: f32) -> usize {
        let sweep = |from: usize, during: Range<f32>| {
            let share = ((seconds / self.seconds() - during.start) / (during.end - during.start)).clamp(0.0, 1.0);
            from + ((self.steps.end - from) as f32 * share).ceil() as usize
        };
        match self.brings_candidates {
            true => sweep(self.opener(), 0.0..SEQUEL.end),
            false if self.run_in(seconds) < 1.0 => self.steps.start,
            false => sweep(self.opener(), SEQUEL),
        }
    }

    /// How far the projectors have run from the views to its subject by then, from 0 to 1.
    pub(super) fn run_in(&self, seconds: f32) -> f32 {
        (seconds / self.seconds() / CAUSE_AT).min(1.0)
    }
}

/// Steps that are told together.
#[derive(Clone)]
struct Chain {
    steps: Range<usize>,
    /// Whether they all follow from the first.
    is_one: bool,
}

/// The beats of the chapters that lead to the result, and then those of the proof.
pub(super) fn beats(trace: &Trace, chapters: impl Iterator<Item = Range<usize>>, proof: Range<usize>) -> Vec<Beat> {
    let given = Beat {
        steps: 0..0,
        cause: "This is all that the solver is given.".into(),
        sequel: String::new(),
        brings_candidates: true,
    };
    let steps = trace.steps();
    let main = fewer(steps, chapters.map(|chapter| chains(steps, chapter)).collect(), MOST_BEATS);
    let proof = fewer(steps, vec![chains(steps, proof)], MOST_OF_PROOF);
    [given].into_iter().chain(main.into_iter().chain(proof).map(|chain| beat(trace, chain))).collect()
}

fn chains(steps: &[Step], chapter: Range<usize>) -> Vec<Chain> {
    let (mut chains, mut settled) = (Vec::<Chain>::new(), FxHashSet::default());
    for at in chapter {
        let follows = match steps[at].action {
            Action::Spawn => true,
            Action::Prune | Action::Decide(_) => {
                settled.len() < LONGEST_CHAIN && steps[at].causes.iter().any(|cause| settled.contains(cause))
            }
            Action::Undo => Topic::of(&steps[at - 1]) != Topic::Solid,
            _ => false,
        };
        match chains.last_mut().filter(|_| follows) {
            Some(chain) => chain.steps.end = at + 1,
            None => {
                chains.push(Chain { steps: at..at + 1, is_one: true });
                settled.clear();
            }
        }
        settled.extend(steps[at].element.filter(|_| !matches!(steps[at].action, Action::Undo | Action::Contradict)));
    }
    chains
}

/// Joins chains within each chapter until few enough are left: short ones first, and those that begin alike.
fn fewer(steps: &[Step], mut chapters: Vec<Vec<Chain>>, most: usize) -> Vec<Chain> {
    let cost = |one: &Chain, next: &Chain| {
        let [first, second] = [one, next].map(|chain| &steps[chain.steps.start]);
        let worth = match [first, second].map(Topic::of) {
            [_, Topic::Solid] | [Topic::Solid, _] => 24.0,
            [_, Topic::Assumption | Topic::DeadEnd] => 12.0,
            _ if (first.rule, first.action) == (second.rule, second.action) => 1.0,
            _ => 3.0,
        };
        worth * (next.steps.end - one.steps.start) as f32
    };
    let mut limit = 2.0;
    while chapters.iter().map(Vec::len).sum::<usize>() > most.max(chapters.len()) {
        let join = |one: Chain, next: Chain| match cost(&one, &next) <= limit {
            true => Ok(Chain { steps: one.steps.start..next.steps.end, is_one: false }),
            false => Err((one, next)),
        };
        chapters = chapters.into_iter().map(|chains| chains.into_iter().coalesce(join).collect()).collect();
        limit *= 1.15;
    }
    chapters.concat()
}

fn beat(trace: &Trace, Chain { steps, is_one }: Chain) -> Beat {
    let own = &trace.steps()[steps.clone()];
    let (cause, sequel) = match own[0].action {
        Action::Spawn => (introduction(trace, own[0].stage, own.len()), String::new()),
        Action::Undo => ("Going back, to try the other cases.".into(), sequel(own, None, false)),
        _ => (trace.sentence(&own[0]), sequel(&own[1..], Some(&own[0]), is_one)),
    };
    Beat { steps, cause, sequel, brings_candidates: own[0].action == Action::Spawn }
}

fn introduction(trace: &Trace, stage: Stage, number: usize) -> String {
    let [lines, places, pairs, pieces] = [
        ("piece of line", "pieces of line"),
        ("place", "places"),
        ("pair of vertices", "pairs of vertices"),
        ("piece of surface", "pieces of surface"),
    ]
    .map(|(one, many)| count(number, one, many));
    match stage {
        Stage::Clean => format!("The views have {lines}, and a solid must account for every one."),
        Stage::Vertices if trace.stretches.is_empty() => format!("The wireframe has a vertex in {places}."),
        Stage::Vertices => format!("The junctions of the views line up in {places}, and each may be a corner."),
        Stage::Edges if trace.stretches.is_empty() => format!("Its edges join {pairs}."),
        Stage::Edges if trace.vertices.is_empty() => {
            format!("The lines suggest surfaces. Those meet in {places}, and each may be an edge.")
        }
        Stage::Edges => format!("Every view has a line, or one point, for {pairs}. Each may be an edge."),
        _ => format!("The edges enclose {pieces}, and each may be a face."),
    }
}

/// What some steps come to. They may all `follow` from one that has been told.
fn sequel(steps: &[Step], told: Option<&Step>, follow: bool) -> String {
    let topics = steps.iter().map(Topic::of).counts();
    let turns = [
        (Topic::Assumption, "assumption", "assumptions"),
        (Topic::DeadEnd, "dead end", "dead ends"),
        (Topic::Solid, "solid", "solids"),
    ];
    let turns = listed(turns.map(|(topic, one, many)| (topics.get(&topic).copied().unwrap_or(0), one, many)));
    if let Some((_, turns)) = turns {
        return format!("The search goes on through {turns}.");
    }
    let fates = [
        (Action::Undo, "undecided again"),
        (Action::Prune, "dropped"),
        (Action::Decide(true), "true"),
        (Action::Decide(false), "false"),
    ];
    let clauses = fates.into_iter().filter_map(|(action, fate)| {
        let kinds =
            steps.iter().filter(|step| step.action == action).filter_map(|step| step.element).counts_by(dimension);
        let mut names = [(0, "vertex", "vertices"), (1, "edge", "edges"), (2, "face", "faces")];
        if let Some(kind) = told.filter(|told| told.action == action).and_then(|told| told.element).map(dimension) {
            let more = [("more vertex", "more vertices"), ("more edge", "more edges"), ("more face", "more faces")];
            (names[kind].1, names[kind].2) = more[kind];
        }
        let (all, list) = listed(names.map(|(kind, one, many)| (kinds.get(&kind).copied().unwrap_or(0), one, many)))?;
        Some(format!("{list} {} {fate}", if all == 1 { "is" } else { "are" }))
    });
    let clauses = clauses.collect_vec().join(", and ");
    if clauses.is_empty() { clauses } else { format!("{} {clauses}.", if follow { "So" } else { "Then" }) }
}

/// The sum of some numbers of things, and a list of them such as "1 edge and 2 faces". `None` if all are zero.
fn listed(things: [(usize, &str, &str); 3]) -> Option<(usize, String)> {
    let words = things.iter().filter(|it| it.0 > 0).map(|&(number, one, many)| count(number, one, many)).collect_vec();
    let (last, others) = words.split_last()?;
    let list = if others.is_empty() { last.clone() } else { format!("{} and {last}", others.join(", ")) };
    Some((things.iter().map(|it| it.0).sum(), list))
}
