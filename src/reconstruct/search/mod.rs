//! Stage 6: applies the rules until nothing changes, then assumes, and goes back at a dead end or a solution.
//!
//! This is a clause-learning solver. It is our own for two reasons: each step must name its rule for the trace, and
//! solutions are listed without a clause for each, so that the millionth costs no more than the first. After a
//! solution, the last assumption is turned round and held at the level below, and that level becomes a *floor* which
//! no lesson may jump under.

mod clauses;
mod hinge;
mod queue;
mod state;

use smallvec::{SmallVec, smallvec};

use super::limits::{Limits, Stop};
use super::recorder::Recorder;
use super::{Element, Rule};
use clauses::Clauses;
pub(super) use clauses::Literals;
pub(super) use hinge::Hinge;
use queue::Queue;
use state::{Contradiction, State};
pub(super) use state::{Ground, Literal};

/// How many dead ends are met before the search first goes back to its floor.
const FIRST_PATIENCE: usize = 60;

pub(super) struct Search<'a> {
    state: State<'a>,
    clauses: Clauses,
    hinges: Vec<Hinge>,
    /// The hinges that each variable has a part in.
    hinges_of: Vec<SmallVec<[u32; 4]>>,
    edge_contact: bool,
    /// How much of the trail has had its conclusions drawn.
    followed: usize,
    floor: u32,
    queue: Queue,
    /// The value that each variable had last, which it is given first when it is assumed.
    habits: Vec<bool>,
    /// What to assume before all else, and how much of that is known to be settled.
    wishes: (Vec<Literal>, usize),
    seen: Vec<bool>,
    phase: Phase,
}

#[derive(PartialEq)]
enum Phase {
    Looking,
    AtSolution,
    Finished,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        variables: usize,
        shown: Vec<SmallVec<[Element; 1]>>,
        edge_contact: bool,
        recorder: &'a mut Recorder,
    ) -> Self {
        Self {
            state: State::new(variables, shown, recorder),
            clauses: Clauses::new(variables),
            hinges: Vec::new(),
            hinges_of: vec![SmallVec::new(); variables],
            edge_contact,
            followed: 0,
            floor: 0,
            queue: Queue::new(variables),
            habits: vec![true; variables],
            wishes: (Vec::new(), 0),
            seen: vec![false; variables],
            phase: Phase::Looking,
        }
    }

    pub(super) fn holds(&self, literal: Literal) -> Option<bool> {
        self.state.holds(literal)
    }

    pub(super) fn is_finished(&self) -> bool {
        self.phase == Phase::Finished
    }

    /// How many claims the clauses hold in all.
    pub(super) fn size(&self) -> usize {
        self.clauses.size
    }

    pub(super) fn recorder(&mut self) -> &mut Recorder {
        self.state.recorder
    }

    /// Adds a hinge, before the search begins.
    pub(super) fn add_hinge(&mut self, hinge: Hinge) {
        let number = self.hinges.len() as u32;
        for literal in hinge.faces.iter().map(|&(face, _)| face).chain([hinge.edge]) {
            let hinges = &mut self.hinges_of[literal.variable()];
            if hinges.last() != Some(&number) {
                hinges.push(number);
            }
        }
        if !self.is_finished() && hinge.apply(&mut self.state, self.edge_contact).is_err() {
            self.phase = Phase::Finished;
        }
        self.hinges.push(hinge);
    }

    /// Requires one of the claims to hold, before the search begins.
    pub(super) fn require(&mut self, mut literals: Literals, ground: Ground) {
        if self.is_finished() || literals.iter().any(|&literal| self.holds(literal) == Some(true)) {
            return;
        }
        literals.sort_unstable_by_key(|&literal| (self.holds(literal).is_some(), literal));
        literals.dedup();
        let (open, failed) = literals.split_at(literals.partition_point(|&literal| self.holds(literal).is_none()));
        let causes = failed.iter().map(|&literal| !literal);
        let result = match *open {
            [] => Err(self.state.contradict(ground, causes)),
            [only] => self.state.imply(only, ground, causes),
            _ if open.windows(2).any(|pair| pair[0] == !pair[1]) => Ok(()),
            _ => return self.clauses.add(literals, ground),
        };
        if result.is_err() {
            self.phase = Phase::Finished;
        }
    }

    /// Applies the rules so far, before the search begins.
    pub(super) fn settle(&mut self) {
        if !self.is_finished() && self.follow().is_err() {
            self.phase = Phase::Finished;
        }
    }

    /// Makes a claim hold if its opposite leads straight to a dead end, before the search begins.
    pub(super) fn probe(&mut self, claim: Literal) {
        self.settle();
        if self.is_finished() || self.holds(claim).is_some() {
            return;
        }
        self.state.assume(!claim);
        let is_dead_end = self.follow().is_err();
        self.state.undo(0, |_| {});
        self.followed = self.state.trail.len();
        if is_dead_end {
            self.require(smallvec![claim], Ground::new(Rule::Lesson, None));
            self.settle();
        }
    }

    /// Has the first solution grant each of these claims that it can, the earlier before the later.
    pub(super) fn wish(&mut self, wishes: Vec<Literal>) {
        self.wishes = (wishes, 0);
    }

    /// Takes back every assumption, so that more can be required. Only after a first choice, since no case is done then.
    pub(super) fn start_again(&mut self) {
        self.undo(0);
        if self.phase == Phase::AtSolution {
            self.phase = Phase::Looking;
        }
    }

    /// Goes on to the next choice of values that keeps every rule, and tells whether there was one.
    pub(super) fn advance(&mut self, limits: &Limits) -> Result<bool, Stop> {
        if self.phase == Phase::AtSolution {
            self.phase = Phase::Looking;
            self.turn_round();
        }
        let (mut turn, mut dead_ends, mut patience) = (0, 0, FIRST_PATIENCE);
        while self.phase == Phase::Looking {
            limits.check_turn(turn, 0)?;
            turn += 1;
            if self.follow().is_err() {
                self.recover();
                dead_ends += 1;
                // Early assumptions were made knowing least, so now and then they are made afresh.
                if dead_ends == patience && self.phase == Phase::Looking {
                    patience += patience / 4 + FIRST_PATIENCE;
                    self.undo(self.floor);
                }
            } else if let Some(literal) = self.next_assumption() {
                self.state.assume(literal);
            } else {
                self.phase = Phase::AtSolution;
            }
        }
        Ok(self.phase == Phase::AtSolution)
    }

    fn follow(&mut self) -> Result<(), Contradiction> {
        while let Some(&literal) = self.state.trail.get(self.followed) {
            self.followed += 1;
            self.clauses.wake(!literal, &mut self.state)?;
            for &hinge in &self.hinges_of[literal.variable()] {
                self.hinges[hinge as usize].apply(&mut self.state, self.edge_contact)?;
            }
        }
        Ok(())
    }

    fn next_assumption(&mut self) -> Option<Literal> {
        let (wishes, settled) = &mut self.wishes;
        *settled += wishes[*settled..].iter().take_while(|&&wish| self.state.holds(wish).is_some()).count();
        wishes.get(*settled).copied().or_else(|| {
            let variable = self.queue.first(|variable| self.state.holds(Literal::new(variable, true)).is_none())?;
            Some(Literal::new(variable, self.habits[variable]))
        })
    }

    fn undo(&mut self, level: u32) {
        self.state.undo(level, |literal| {
            self.habits[literal.variable()] = literal.value();
            self.queue.reopen(literal.variable());
        });
        self.followed = self.followed.min(self.state.trail.len());
        self.wishes.1 = 0;
    }

    /// All that follows from the last assumption has been gone through, so takes up its opposite.
    fn turn_round(&mut self) {
        match self.state.last_assumption() {
            Some(assumption) => {
                self.floor = self.state.level() - 1;
                self.undo(self.floor);
                self.state.turn_to(!assumption);
            }
            None => self.phase = Phase::Finished,
        }
    }

    /// Gets out of a dead end, and learns from it.
    fn recover(&mut self) {
        let level_of = |state: &State, literal: &Literal| state.levels[literal.variable()];
        let level = self.state.clash.iter().map(|literal| level_of(&self.state, literal)).max().unwrap_or(0);
        self.undo(level);
        if level <= self.floor {
            return self.turn_round();
        }
        let mut lesson = self.lesson();
        let deepest = (1..lesson.len()).max_by_key(|&at| level_of(&self.state, &lesson[at]));
        self.undo(deepest.map_or(0, |at| level_of(&self.state, &lesson[at])).max(self.floor));
        let ground = Ground::new(Rule::Lesson, None);
        // The first claim was given its value at a level that has just been undone, so this cannot clash.
        let _ = self.state.imply(lesson[0], ground, lesson[1..].iter().map(|&literal| !literal));
        if let Some(at) = deepest {
            lesson.swap(1, at);
            self.clauses.thin_lessons();
            self.clauses.add(lesson, ground);
        }
    }

    /// A clause that the clash breaks and that has just one claim of the present level, which comes first.
    fn lesson(&mut self) -> Literals {
        let Self { state, seen, .. } = self;
        let (mut lesson, mut involved, mut open): (Literals, _, _) = (smallvec![state.clash[0]], Vec::new(), 0);
        let mut causes = &state.clash[..];
        for &literal in state.trail.iter().rev() {
            for &cause in causes {
                let variable = cause.variable();
                if state.levels[variable] > 0 && !std::mem::replace(&mut seen[variable], true) {
                    involved.push(variable);
                    if state.levels[variable] == state.level() { open += 1 } else { lesson.push(!cause) }
                }
            }
            causes = &[];
            if seen[literal.variable()] {
                (lesson[0], causes, open) = (!literal, state.reason(literal.variable()), open - 1);
                if open == 0 {
                    break;
                }
            }
        }
        // A claim adds nothing if it follows from the others.
        let first = lesson[0];
        lesson.retain(|literal| {
            let reason = state.reason(literal.variable());
            let is_new = |cause: &Literal| !seen[cause.variable()] && state.levels[cause.variable()] > 0;
            *literal == first || reason.is_empty() || reason.iter().any(is_new)
        });
        involved.iter().for_each(|&variable| seen[variable] = false);
        self.queue.promote(&mut involved);
        lesson
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Progress;

    #[test]
    fn lists_exactly_the_choices_that_trying_all_of_them_finds() {
        const COUNT: usize = 12;
        crate::testing::for_each_seed(120, |rng| {
            let (mut recorder, edge_contact) = (Recorder::new(false), rng.bool());
            let mut search = Search::new(COUNT, Vec::new(), edge_contact, &mut recorder);
            let mut allowed: Vec<usize> = (0..1 << COUNT).collect();
            let holds = |choice: usize, claim: Literal| (choice >> claim.variable() & 1 == 1) == claim.value();
            for _ in 0..rng.usize(..4) {
                let (faces, shift) = (rng.u32(..7), rng.u32(..2));
                let mut claim = || Literal::new(rng.usize(..COUNT), true);
                let hinge = Hinge {
                    edge: claim(),
                    faces: (0..faces).map(|at| (claim(), (at + shift) / 2)).collect(),
                    shown: None,
                };
                allowed.retain(|&choice| {
                    let planes: Vec<u32> =
                        hinge.faces.iter().filter(|face| holds(choice, face.0)).map(|face| face.1).collect();
                    let is_crease = planes.first() != planes.last();
                    planes.len().is_multiple_of(2)
                        && (edge_contact || planes.len() <= 2)
                        && is_crease == holds(choice, hinge.edge)
                });
                search.add_hinge(hinge);
            }
            for _ in 0..rng.usize(..36) {
                let clause: Literals =
                    (0..rng.usize(3..5)).map(|_| Literal::new(rng.usize(..COUNT), rng.bool())).collect();
                allowed.retain(|&choice| clause.iter().any(|&claim| holds(choice, claim)));
                search.require(clause, Ground::new(Rule::Crossing, None));
            }
            search.probe(Literal::new(rng.usize(..COUNT), rng.bool()));
            let mut found = Vec::new();
            while search.advance(&Limits::new(&Progress::new(), None)).unwrap() {
                found.push(
                    (0..COUNT)
                        .map(|at| usize::from(search.holds(Literal::new(at, true)).unwrap()) << at)
                        .sum::<usize>(),
                );
            }
            found.sort_unstable();
            assert_eq!(found, allowed);
        });
    }
}
