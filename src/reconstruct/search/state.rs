//! Which edges and faces are true so far, and why.

use std::ops::{Not, Range};

use smallvec::SmallVec;

use crate::reconstruct::recorder::Recorder;
use crate::reconstruct::{Action, Element, Rule};

/// The claim that a variable is true, or that it is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::reconstruct) struct Literal(u32);

impl Literal {
    pub(in crate::reconstruct) fn new(variable: usize, value: bool) -> Self {
        Self((variable as u32) << 1 | u32::from(value))
    }

    pub(super) fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(super) fn value(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A rule could not be kept. The claims that cannot all hold are in [`State::clash`].
pub(super) struct Contradiction;

/// A rule, and the edge or stretch that it is applied to.
#[derive(Clone, Copy)]
pub(in crate::reconstruct) struct Ground {
    pub(in crate::reconstruct) rule: Option<Rule>,
    pub(in crate::reconstruct) subject: Option<Element>,
}

impl Ground {
    pub(in crate::reconstruct) fn new(rule: Rule, subject: Option<Element>) -> Self {
        Self { rule: Some(rule), subject }
    }
}

pub(super) struct State<'a> {
    values: Vec<Option<bool>>,
    /// How many assumptions were in force when each variable got its value.
    pub(super) levels: Vec<u32>,
    /// The part of `causes` from which each value followed.
    reasons: Vec<Range<u32>>,
    causes: Vec<Literal>,
    /// What holds, in the order in which it came to.
    pub(super) trail: Vec<Literal>,
    /// The lengths of `trail` and `causes` before each assumption.
    marks: Vec<(usize, usize)>,
    pub(super) clash: Vec<Literal>,
    /// What the trace calls each variable; empty if there is no trace.
    shown: Vec<SmallVec<[Element; 1]>>,
    pub(super) recorder: &'a mut Recorder,
}

impl<'a> State<'a> {
    pub(super) fn new(variables: usize, shown: Vec<SmallVec<[Element; 1]>>, recorder: &'a mut Recorder) -> Self {
        Self {
            values: vec![None; variables],
            levels: vec![0; variables],
            reasons: vec![0..0; variables],
            causes: Vec::new(),
            trail: Vec::new(),
            marks: Vec::new(),
            clash: Vec::new(),
            shown,
            recorder,
        }
    }

    #[inline]
    pub(super) fn holds(&self, literal: Literal) -> Option<bool> {
        self.values[literal.variable()].map(|value| value == literal.value())
    }

    pub(super) fn level(&self) -> u32 {
        self.marks.len() as u32
    }

    pub(super) fn reason(&self, variable: usize) -> &[Literal] {
        &self.causes[self.reasons[variable].start as usize..self.reasons[variable].end as usize]
    }

    pub(super) fn last_assumption(&self) -> Option<Literal> {
        self.marks.last().map(|&(length, _)| self.trail[length])
    }

    pub(super) fn assume(&mut self, literal: Literal) {
        self.marks.push((self.trail.len(), self.causes.len()));
        self.recorder.depth = self.level();
        self.set(literal, self.causes.len());
        self.tell(literal, Action::Assume(literal.value()), Ground { rule: None, subject: None });
    }

    /// Takes up the other case of an assumption whose first case has been gone through.
    pub(super) fn turn_to(&mut self, literal: Literal) {
        self.set(literal, self.causes.len());
        self.tell(literal, Action::Assume(literal.value()), Ground::new(Rule::Lesson, None));
    }

    /// Makes a claim hold because of others that do.
    #[inline]
    pub(super) fn imply(
        &mut self,
        literal: Literal,
        ground: Ground,
        causes: impl IntoIterator<Item = Literal>,
    ) -> Result<(), Contradiction> {
        match self.holds(literal) {
            Some(true) => Ok(()),
            Some(false) => Err(self.contradict(ground, [!literal].into_iter().chain(causes))),
            None => {
                let start = self.causes.len();
                self.causes.extend(causes);
                self.set(literal, start);
                self.tell(literal, Action::Decide(literal.value()), ground);
                Ok(())
            }
        }
    }

    pub(super) fn contradict(&mut self, ground: Ground, clash: impl IntoIterator<Item = Literal>) -> Contradiction {
        self.clash.clear();
        self.clash.extend(clash);
        if self.recorder.is_on() {
            let causes: Vec<Element> = self.clash.iter().filter_map(|&cause| self.element(cause, ground)).collect();
            self.recorder.record(Action::Contradict, ground.subject.or(causes.first().copied()), ground.rule, causes);
        }
        Contradiction
    }

    /// Goes back to when `level` assumptions were in force.
    pub(super) fn undo(&mut self, level: u32, mut undone: impl FnMut(Literal)) {
        let Some(&(trail, causes)) = self.marks.get(level as usize) else { return };
        self.marks.truncate(level as usize);
        self.causes.truncate(causes);
        self.recorder.depth = level;
        for literal in self.trail.drain(trail..).rev() {
            self.values[literal.variable()] = None;
            undone(literal);
            for &element in self.shown.get(literal.variable()).into_iter().flatten() {
                self.recorder.record(Action::Undo, Some(element), None, []);
            }
        }
    }

    fn set(&mut self, literal: Literal, first_cause: usize) {
        self.values[literal.variable()] = Some(literal.value());
        self.levels[literal.variable()] = self.level();
        self.reasons[literal.variable()] = first_cause as u32..self.causes.len() as u32;
        self.trail.push(literal);
    }

    #[inline]
    fn tell(&mut self, literal: Literal, action: Action, ground: Ground) {
        if !self.recorder.is_on() {
            return;
        }
        let Some(lead) = self.element(literal, ground) else { return };
        let causes = self.reason(literal.variable()).iter().filter_map(|&cause| self.element(cause, ground));
        let causes: Vec<Element> = ground.subject.into_iter().chain(causes).collect();
        self.recorder.record(action, Some(lead), ground.rule, causes);
        for &other in self.shown[literal.variable()].iter().filter(|&&other| other != lead) {
            self.recorder.record(Action::Decide(literal.value()), Some(other), Some(Rule::RunsOn), [lead]);
        }
    }

    /// What the trace calls the variable of a claim, where this rule is applied.
    fn element(&self, literal: Literal, ground: Ground) -> Option<Element> {
        self.recorder.meant(self.shown.get(literal.variable())?, ground.subject)
    }
}
