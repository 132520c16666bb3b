//! Lines and arcs that lie on each other: merging them, and comparing two views.

mod carriers;
mod circles;
mod spans;
mod straight;
#[cfg(test)]
mod tests;

use std::convert::Infallible;

use carriers::for_each_shared;
use circles::circles_of;
use spans::{Span, Spans, for_each_overlap, lacking, overlay};
use straight::Carrier;

use super::{Arc, Line, View};

/// Draws no stretch twice: visible covers hidden, and collinear stretches of one kind that touch become one line.
///
/// Every end in the result is an end of a given line, and each line has the edges of those that lay on it. Lines no
/// longer than the tolerance are dropped.
pub(crate) fn merge_lines(lines: Vec<Line>, tolerance: f64) -> Vec<Line> {
    let Ok(merged) = merge_lines_while(lines, tolerance, never_stop);
    merged
}

/// As [`merge_lines`], but stops at the first error of `go_on`, which is asked often.
pub(super) fn merge_lines_while<E>(
    mut lines: Vec<Line>,
    tolerance: f64,
    go_on: impl Fn() -> Result<(), E>,
) -> Result<Vec<Line>, E> {
    lines.retain(|line| has_length(line, tolerance));
    let mut replaced = vec![false; lines.len()];
    let mut merged: Vec<Line> = Vec::new();
    for_each_shared(&lines, tolerance, go_on, |carrier, members| {
        let members = members.iter().map(|&member| member as usize);
        let shown = overlay(members.clone().map(|member| carrier.span(&lines[member])).collect(), tolerance);
        let first = merged.len();
        merged.extend(shown.iter().map(line_of));
        for member in members {
            replaced[member] = true;
            for_each_overlap(&shown, &carrier.span(&lines[member]), tolerance, |place| {
                merged[first + place].edges.extend_from_slice(&lines[member].edges);
            });
        }
        for line in &mut merged[first..] {
            line.edges.sort_unstable();
            line.edges.dedup();
        }
    })?;
    let mut replaced = replaced.into_iter();
    lines.retain(|_| replaced.next() == Some(false));
    lines.append(&mut merged);
    Ok(lines)
}

/// As [`merge_lines`], for arcs of one circle. An arc that closes becomes a whole circle.
pub(crate) fn merge_arcs(arcs: &[Arc], tolerance: f64) -> Vec<Arc> {
    let arcs: Vec<&Arc> = arcs.iter().filter(|arc| arc.radius * arc.sweep > tolerance).collect();
    let mut merged = Vec::new();
    for (circle, members) in circles_of(&arcs, tolerance) {
        let shown = overlay(members.iter().flat_map(|&member| circle.spans(arcs[member])).collect(), tolerance);
        let mut joined = circle.arcs(&shown, tolerance);
        // If the first span was joined to the last, the arcs are one fewer and start at the second span.
        let (count, shift) = (joined.len(), shown.len() - joined.len());
        for arc in members.into_iter().map(|member| arcs[member]) {
            for span in circle.spans(arc) {
                for_each_overlap(&shown, &span, tolerance, |place| {
                    joined[(place + count - shift) % count].edges.extend(&arc.edges);
                });
            }
        }
        for arc in &mut joined {
            arc.edges.sort_unstable();
            arc.edges.dedup();
        }
        merged.extend(joined.into_iter().filter(|arc| arc.radius * arc.sweep > tolerance));
    }
    merged
}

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
        let mut lines = Vec::with_capacity(sides[0].len() + sides[1].len());
        let [first_count, _] = sides.map(|side| {
            let kept = side.iter().filter(|line| has_length(line, tolerance));
            lines.extend(kept.map(|line| Line::new(line.start, line.end, line.kind)));
            lines.len()
        });
        let mut alone = vec![true; lines.len()];
        let mut compare = |carrier: Carrier, members: &[u32]| {
            let (first, second) = members.split_at(members.partition_point(|&line| (line as usize) < first_count));
            let spans =
                [first, second].map(|side| side.iter().map(|&line| carrier.span(&lines[line as usize])).collect());
            let [first, second] = differences(spans, kinds_matter, tolerance);
            self.only_first.lines.extend(first.iter().map(line_of));
            self.only_second.lines.extend(second.iter().map(line_of));
        };
        let Ok(()) = for_each_shared(&lines, tolerance, never_stop, |carrier, members| {
            members.iter().for_each(|&line| alone[line as usize] = false);
            compare(carrier, members);
        });
        for (number, line) in lines.iter().enumerate().filter(|&(number, _)| alone[number]) {
            compare(Carrier::through(line.start, line.end), &[number as u32]);
        }
    }

    fn add_arcs(&mut self, sides: [&[Arc]; 2], kinds_matter: bool, tolerance: f64) {
        let arcs: Vec<&Arc> = sides.into_iter().flatten().collect();
        for (circle, members) in circles_of(&arcs, tolerance) {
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

fn never_stop() -> Result<(), Infallible> {
    Ok(())
}

fn has_length(line: &Line, tolerance: f64) -> bool {
    line.start.distance_squared(line.end) > tolerance * tolerance
}

fn line_of(span: &Span) -> Line {
    Line::new(span.from.point, span.to.point, span.kind)
}
