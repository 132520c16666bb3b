//! Comparing two views: the stretches of line and arc that one has and the other lacks.

use std::cell::OnceCell;
use std::ops::ControlFlow;

use super::carriers::for_each_shared;
use super::circles::circles_of;
use super::spans::{Spans, common, lacking, overlaps, overlay, sorted};
use super::straight::{Carrier, are_in_line, flat_bounds};
use super::{has_length, line_of};
use crate::drawing::{Arc, Line, View};
use crate::geometry::{BoxTree, Progress};

/// Stretches that one view has and another lacks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stretches {
    pub(crate) lines: Vec<Line>,
    pub(crate) arcs: Vec<Arc>,
}

/// How two views differ. Where kinds matter, a stretch of the wrong kind is on both sides.
#[derive(Clone, Debug, Default)]
pub(crate) struct Difference {
    pub(crate) only_first: Stretches,
    pub(crate) only_second: Stretches,
}

impl Difference {
    /// Compares lines and arcs, which need not be merged. Stretches no longer than the tolerance do not count.
    pub(crate) fn between(first: &View, second: &View, kinds_matter: bool, tolerance: f64) -> Self {
        let mut difference = Self::default();
        difference.add_lines([&first.lines, &second.lines], kinds_matter, tolerance);
        if !(first.arcs.is_empty() && second.arcs.is_empty()) {
            difference.add_arcs([&first.arcs, &second.arcs], kinds_matter, tolerance);
        }
        difference
    }

    pub(crate) fn is_empty(&self) -> bool {
        [&self.only_first, &self.only_second].iter().all(|side| side.lines.is_empty() && side.arcs.is_empty())
    }

    fn add_lines(&mut self, sides: [&[Line]; 2], kinds_matter: bool, tolerance: f64) {
        let comparison = Comparison::new(sides, kinds_matter, tolerance);
        let lines = &comparison.lines[..comparison.ends[1]];
        let mut compare = |carrier: Carrier, members: &[u32]| {
            let [first, second] = comparison.along(carrier, members);
            self.only_first.lines.extend(first.iter().map(line_of));
            self.only_second.lines.extend(second.iter().map(line_of));
        };
        let mut alone = vec![true; lines.len()];
        Progress::to_the_end(|progress| {
            for_each_shared(lines, tolerance, progress, |carrier, members| {
                members.iter().for_each(|&line| alone[line as usize] = false);
                compare(carrier, members);
            })
        });
        for (number, line) in lines.iter().enumerate().filter(|&(number, _)| alone[number]) {
            compare(Carrier::through(line.start, line.end), &[number as u32]);
        }
    }

    fn add_arcs(&mut self, sides: [&[Arc]; 2], kinds_matter: bool, tolerance: f64) {
        let arcs: Vec<&Arc> = sides.into_iter().flatten().collect();
        for (circle, members) in Progress::to_the_end(|progress| circles_of(&arcs, tolerance, progress)) {
            let (first, second) = members.split_at(members.partition_point(|&arc| arc < sides[0].len()));
            let spans = [first, second].map(|side| side.iter().flat_map(|&arc| circle.spans(arcs[arc])).collect());
            let [first, second] = differences(spans, kinds_matter, tolerance);
            self.only_first.arcs.extend(circle.arcs(&first, tolerance));
            self.only_second.arcs.extend(circle.arcs(&second, tolerance));
        }
    }
}

fn differences(spans: [Spans; 2], kinds_matter: bool, tolerance: f64) -> [Spans; 2] {
    let [first, second] = spans.map(|side| overlay(side, tolerance));
    [lacking(&first, &second, kinds_matter, tolerance), lacking(&second, &first, kinds_matter, tolerance)]
}

/// The lines of two views.
struct Comparison {
    /// The lines of the first view and of the second, then the crumbs of each. A crumb is no longer than the tolerance:
    /// it has no carrier and is never missed, but several in a row may fill a gap.
    lines: Vec<Line>,
    /// Where each of those four lists ends.
    ends: [usize; 4],
    kinds_matter: bool,
    tolerance: f64,
    /// Built only if the views seem to differ.
    tree: OnceCell<BoxTree>,
}

impl Comparison {
    fn new(sides: [&[Line]; 2], kinds_matter: bool, tolerance: f64) -> Self {
        let mut lines = Vec::with_capacity(sides[0].len() + sides[1].len());
        let ends = [(0, true), (1, true), (0, false), (1, false)].map(|(view, is_long)| {
            let kept = sides[view].iter().filter(|line| has_length(line, tolerance) == is_long);
            lines.extend(kept.map(|line| Line::new(line.start, line.end, line.kind)));
            lines.len()
        });
        Self { lines, ends, kinds_matter, tolerance, tree: OnceCell::new() }
    }

    /// What each view has along a carrier and the other lacks. `members` are the carrier's lines, in ascending order.
    ///
    /// Each line is given to one carrier, but a short line, or one at a shallow angle, may lie on several. So a
    /// difference counts only if it is still there once the lines of other carriers are laid on this one too.
    fn along(&self, carrier: Carrier, members: &[u32]) -> [Spans; 2] {
        let span = |line: u32| carrier.span(&self.lines[line as usize]);
        let mut spans = [Spans::new(), Spans::new()];
        members.iter().for_each(|&member| spans[self.view_of(member)].push(span(member)));
        let seeming = differences(spans.clone(), self.kinds_matter, self.tolerance).map(sorted);
        for &member in members {
            let whole = span(member);
            if seeming.iter().any(|lacked| overlaps(lacked, &whole, 0.0).next().is_some()) {
                self.for_each_stranger_on(member, members, |stranger| {
                    spans[self.view_of(stranger)].extend(span(stranger).within(&whole));
                });
            }
        }
        if spans[0].len() + spans[1].len() == members.len() {
            return seeming;
        }
        let remaining = differences(spans, self.kinds_matter, self.tolerance).map(sorted);
        [0, 1].map(|view| common(&seeming[view], &remaining[view], self.tolerance))
    }

    /// Visits the lines that are in line with a member of a carrier, but were not given to it.
    fn for_each_stranger_on(&self, member: u32, members: &[u32], mut visit: impl FnMut(u32)) {
        let line = &self.lines[member as usize];
        let tree = self.tree.get_or_init(|| BoxTree::new(&self.lines.iter().map(flat_bounds).collect::<Vec<_>>()));
        tree.for_each_over([line.start, line.end].map(|end| end.extend(0.0)), 2.0 * self.tolerance, |near| {
            if are_in_line(line, &self.lines[near], self.tolerance) && members.binary_search(&(near as u32)).is_err() {
                visit(near as u32);
            }
            ControlFlow::Continue(())
        });
    }

    fn view_of(&self, line: u32) -> usize {
        self.ends.partition_point(|&end| end <= line as usize) % 2
    }
}
