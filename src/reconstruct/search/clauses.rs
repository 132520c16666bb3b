//! Rules of the form "one of these must hold", each woken only by the two claims that it watches.

use smallvec::SmallVec;

use super::state::{Contradiction, Ground, Literal, State};
use crate::reconstruct::Rule;

pub(in crate::reconstruct) type Literals = SmallVec<[Literal; 4]>;

struct Clause {
    /// The first two are watched.
    literals: Literals,
    ground: Ground,
}

pub(super) struct Clauses {
    list: Vec<Clause>,
    /// For each claim, the clauses to look at when it fails, each with another of its claims that may well hold.
    watches: Vec<Vec<(u32, Literal)>>,
    /// How many claims the clauses hold in all.
    pub(super) size: usize,
    lessons: usize,
    most_lessons: usize,
}

impl Clauses {
    pub(super) fn new(variables: usize) -> Self {
        Self { list: Vec::new(), watches: vec![Vec::new(); 2 * variables], size: 0, lessons: 0, most_lessons: 4000 }
    }

    /// Keeps a clause of two or more claims. The first two must be those that are open, or else failed last.
    pub(super) fn add(&mut self, literals: Literals, ground: Ground) {
        let number = self.list.len() as u32;
        self.watches[literals[0].index()].push((number, literals[1]));
        self.watches[literals[1].index()].push((number, literals[0]));
        self.size += literals.len();
        self.lessons += usize::from(ground.rule == Some(Rule::Lesson));
        self.list.push(Clause { literals, ground });
    }

    /// Draws the conclusions from a claim that has just failed.
    pub(super) fn wake(&mut self, failed: Literal, state: &mut State) -> Result<(), Contradiction> {
        let mut watches = std::mem::take(&mut self.watches[failed.index()]);
        let mut result = Ok(());
        watches.retain_mut(|(number, other)| {
            if result.is_err() || state.holds(*other) == Some(true) {
                return true;
            }
            let Clause { literals, ground } = &mut self.list[*number as usize];
            if literals[0] == failed {
                literals.swap(0, 1);
            }
            *other = literals[0];
            if state.holds(*other) == Some(true) {
                return true;
            }
            let open = (2..literals.len()).find(|&at| state.holds(literals[at]) != Some(false));
            match open {
                Some(at) => {
                    literals.swap(1, at);
                    self.watches[literals[1].index()].push((*number, *other));
                }
                None => result = state.imply(*other, *ground, literals[1..].iter().map(|&literal| !literal)),
            }
            open.is_none()
        });
        self.watches[failed.index()] = watches;
        result
    }

    /// Forgets the longer half of the lessons if there are too many, as they slow every step and fill memory.
    pub(super) fn thin_lessons(&mut self) {
        if self.lessons < self.most_lessons {
            return;
        }
        let (mut lessons, rules): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.list).into_iter().partition(|clause| clause.ground.rule == Some(Rule::Lesson));
        lessons.reverse();
        lessons.sort_by_key(|clause| clause.literals.len());
        lessons.truncate(lessons.len() / 2);
        self.watches.iter_mut().for_each(Vec::clear);
        (self.size, self.lessons, self.most_lessons) = (0, 0, (self.most_lessons + 500).min(40_000));
        for Clause { literals, ground } in rules.into_iter().chain(lessons) {
            self.add(literals, ground);
        }
    }
}
