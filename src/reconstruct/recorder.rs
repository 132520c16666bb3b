//! Writing the trace while the solver works.

use rustc_hash::FxHashSet;

use super::trace::FaceShape;
use super::{Action, Element, Rule, Stage, Step, Stretch, Trace};
use crate::geometry::{DVec3, distance_to_segment};

/// The most steps that a trace holds: some tens of megabytes, and hours of watching.
const MOST_STEPS: usize = 400_000;
/// The most causes that a step names. More could not be taken in.
const MOST_CAUSES: usize = 12;

/// Holds the trace if one was asked for. Callers pass closures and iterators, which do not run otherwise.
#[derive(Clone, Debug)]
pub(super) struct Recorder {
    trace: Option<Trace>,
    stage: Stage,
    pub(super) depth: u32,
    /// The edges and faces that are true at present.
    trues: FxHashSet<Element>,
}

impl Recorder {
    pub(super) fn new(on: bool) -> Self {
        Self { trace: on.then(Trace::default), stage: Stage::Clean, depth: 0, trues: FxHashSet::default() }
    }

    #[inline]
    pub(super) fn is_on(&self) -> bool {
        self.trace.as_ref().is_some_and(|trace| !trace.truncated)
    }

    pub(super) fn begin(&mut self, stage: Stage) {
        self.stage = stage;
    }

    #[inline]
    pub(super) fn record(
        &mut self,
        action: Action,
        element: Option<Element>,
        rule: Option<Rule>,
        causes: impl IntoIterator<Item = Element>,
    ) {
        let Some(trace) = self.trace.as_mut().filter(|trace| !trace.truncated) else { return };
        let mut distinct = Vec::new();
        for cause in causes {
            if distinct.len() < MOST_CAUSES && Some(cause) != element && !distinct.contains(&cause) {
                distinct.push(cause);
            }
        }
        let truths = distinct.iter().rev().fold(0, |bits, cause| bits << 1 | u16::from(self.trues.contains(cause)));
        trace.steps.push(Step {
            stage: self.stage,
            action,
            element,
            rule,
            causes: distinct,
            depth: self.depth,
            truths,
        });
        trace.truncated = trace.steps.len() >= MOST_STEPS;
        match (action, element) {
            (Action::Decide(true) | Action::Assume(true), Some(element)) => _ = self.trues.insert(element),
            (Action::Undo, Some(element)) => _ = self.trues.remove(&element),
            _ => {}
        }
    }

    /// Of some edges that stand or fall as one, that to which a rule about an edge or a stretch applies.
    pub(super) fn meant(&self, together: &[Element], subject: Option<Element>) -> Option<Element> {
        let miss = |element: &Element| {
            let (Some(trace), Some(Element::Stretch(line)), Element::Edge(edge)) = (&self.trace, subject, *element)
            else {
                return u64::from(Some(*element) != subject);
            };
            let (line, ends) = (&trace.stretches[line as usize], trace.edges[edge as usize][0]);
            let image = line.view.frame().map(|frame| ends.map(|end| frame.image(end)));
            image.map_or(0.0, |image| distance_to_segment(line.start.midpoint(line.end), image)).to_bits()
        };
        together.iter().copied().min_by_key(miss)
    }

    fn spawn(
        &mut self,
        add: impl FnOnce(&mut Trace) -> Element,
        causes: impl IntoIterator<Item = Element>,
    ) -> Option<Element> {
        let element = add(self.trace.as_mut().filter(|trace| !trace.truncated)?);
        self.record(Action::Spawn, Some(element), None, causes);
        Some(element)
    }

    pub(super) fn spawn_stretch(&mut self, stretch: impl FnOnce() -> Stretch) -> Option<Element> {
        self.spawn(|trace| Element::Stretch(push(&mut trace.stretches, stretch())), [])
    }

    pub(super) fn spawn_vertex(&mut self, point: DVec3, causes: impl IntoIterator<Item = Element>) -> Option<Element> {
        self.spawn(|trace| Element::Vertex(push(&mut trace.vertices, point)), causes)
    }

    pub(super) fn spawn_edge(
        &mut self,
        pieces: impl FnOnce() -> Vec<[DVec3; 2]>,
        causes: impl IntoIterator<Item = Element>,
    ) -> Option<Element> {
        self.spawn(|trace| Element::Edge(push(&mut trace.edges, pieces())), causes)
    }

    pub(super) fn spawn_face(
        &mut self,
        shape: impl FnOnce() -> FaceShape,
        causes: impl IntoIterator<Item = Element>,
    ) -> Option<Element> {
        self.spawn(|trace| Element::Face(push(&mut trace.faces, shape())), causes)
    }

    /// Ends the trace. The search numbered what it reached in the order of finding; `place` gives the position of
    /// each among the returned solutions.
    pub(super) fn finish(self, place: impl Fn(usize) -> Action) -> Option<Trace> {
        let mut trace = self.trace?;
        for step in &mut trace.steps {
            if let Action::Solution(found) = step.action {
                step.action = place(found);
            }
        }
        Some(trace)
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> u32 {
    list.push(item);
    list.len() as u32 - 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_trace_is_cut_off_and_says_so() {
        let mut recorder = Recorder::new(true);
        (0..MOST_STEPS + 5).for_each(|_| recorder.record(Action::Count, None, None, []));
        assert!(!recorder.is_on() && recorder.spawn_vertex(DVec3::ZERO, []).is_none());
        let trace = recorder.finish(Action::Solution).unwrap();
        assert_eq!((trace.steps().len(), trace.is_truncated()), (MOST_STEPS, true));
    }
}
