//! Straight carriers, and fitting them to a chain of lines that may curve gently.

use std::ops::ControlFlow;

use itertools::Itertools;

use super::spans::{Mark, Span};
use crate::drawing::Line;
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec2, Progress};

/// A chain of more lines than this that is not straight gets an index; below it, trying them all is quicker.
const FEW_LINES: usize = 32;

/// An endless straight line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Carrier {
    origin: DVec2,
    direction: DVec2,
}

impl Carrier {
    pub(super) fn through(start: DVec2, end: DVec2) -> Self {
        Self { origin: start, direction: (end - start).normalize_or(DVec2::X) }
    }

    #[inline]
    pub(super) fn span(self, line: &Line) -> Span {
        let [a, b] = [line.start, line.end].map(|point| Mark { at: self.direction.dot(point - self.origin), point });
        let (from, to) = if a.at <= b.at { (a, b) } else { (b, a) };
        Span { from, to, kind: line.kind }
    }

    #[inline]
    pub(super) fn offsets(self, line: &Line) -> [f64; 2] {
        [line.start, line.end].map(|point| self.direction.perp_dot(point - self.origin))
    }

    fn holds(self, line: &Line, tolerance: f64) -> bool {
        self.offsets(line).iter().all(|offset| offset.abs() <= tolerance)
    }

    /// The two outermost ends of some lines that run roughly along this carrier.
    fn outermost<'a>(self, lines: impl IntoIterator<Item = &'a Line>) -> Option<[DVec2; 2]> {
        let whole = lines.into_iter().map(|line| self.span(line)).reduce(|mut whole, span| {
            whole.from = if span.from.at < whole.from.at { span.from } else { whole.from };
            whole.to = if span.to.at > whole.to.at { span.to } else { whole.to };
            whole
        });
        whole.map(|whole| [whole.from.point, whole.to.point])
    }

    fn refitted<'a>(self, lines: impl IntoIterator<Item = &'a Line>) -> Self {
        self.outermost(lines).map_or(self, |[start, end]| Self::through(start, end))
    }
}

/// Whether one carrier holds both lines.
pub(super) fn are_in_line(a: &Line, b: &Line, tolerance: f64) -> bool {
    let runs = [a, b].map(|line| line.end - line.start);
    let squares = runs.map(DVec2::length_squared);
    // Each line may turn from the carrier by twice the tolerance over its length. Most pairs turn further.
    if runs[0].perp_dot(runs[1]).powi(2) > (4.0 * tolerance).powi(2) * squares[0].max(squares[1]) {
        return false;
    }
    let rough = Carrier { origin: a.start, direction: runs[usize::from(squares[1] > squares[0])] };
    let carrier = rough.refitted([a, b]);
    carrier.holds(a, tolerance) && carrier.holds(b, tolerance)
}

/// Empties a chain, which is in ascending order, into sets of lines that share a carrier. `held` is room to work in.
pub(super) fn for_each_straight(
    lines: &[Line],
    (chain, held): (&mut Vec<u32>, &mut Vec<u32>),
    tolerance: f64,
    progress: &Progress,
    mut visit: impl FnMut(Carrier, &[u32]),
) -> Result<(), Cancelled> {
    while !chain.is_empty() {
        let carrier = take_straight(lines, chain, held, tolerance);
        visit(carrier, held);
        if chain.len() > FEW_LINES {
            return along_a_curve(lines, &std::mem::take(chain), tolerance, progress, visit);
        }
    }
    Ok(())
}

/// Grows each carrier from the longest line that is left, looking only at the lines along it.
fn along_a_curve(
    lines: &[Line],
    chain: &[u32],
    tolerance: f64,
    progress: &Progress,
    mut visit: impl FnMut(Carrier, &[u32]),
) -> Result<(), Cancelled> {
    let ends = |line: u32| [lines[line as usize].start, lines[line as usize].end];
    let boxes = chain.iter().map(|&line| flat_bounds(&lines[line as usize])).collect_vec();
    let tree = BoxTree::try_new(&boxes, progress)?;
    let length = |place: usize| boxes[place].size().length_squared();
    let mut is_taken = vec![false; chain.len()];
    let (mut near, mut held) = (Vec::new(), Vec::new());
    for seed in (0..chain.len()).sorted_by(|&a, &b| length(b).total_cmp(&length(a))) {
        while !is_taken[seed] {
            let (mut stretch, mut count) = (ends(chain[seed]), 0);
            let carrier = loop {
                progress.check()?;
                let window = [-1.0, 2.0].map(|share| stretch[0].lerp(stretch[1], share).extend(0.0));
                near.clear();
                near.push(chain[seed]);
                tree.for_each_over(window, 2.0 * tolerance, |place| {
                    near.extend((!is_taken[place] && place != seed).then_some(chain[place]));
                    ControlFlow::Continue(())
                });
                near.sort_unstable();
                let carrier = take_straight(lines, &mut near, &mut held, tolerance);
                match carrier.outermost(held.iter().map(|&line| &lines[line as usize])) {
                    Some(longer) if held.len() > count => (stretch, count) = (longer, held.len()),
                    _ => break carrier,
                }
            };
            held.iter().filter_map(|line| chain.binary_search(line).ok()).for_each(|place| is_taken[place] = true);
            visit(carrier, &held);
        }
    }
    Ok(())
}

/// Moves the longest line of `rest` to `held`, with as many as share a carrier with it.
fn take_straight(lines: &[Line], rest: &mut Vec<u32>, held: &mut Vec<u32>, tolerance: f64) -> Carrier {
    let seed = longest(lines, rest);
    let holds = |carrier: Carrier, line: u32| {
        let line = &lines[line as usize];
        std::ptr::eq(line, seed) || carrier.holds(line, tolerance)
    };
    // A short line points only roughly the right way, so aim again for as long as that takes more lines in.
    let mut carrier = Carrier::through(seed.start, seed.end);
    let mut count = rest.iter().filter(|&&line| holds(carrier, line)).count();
    while count < rest.len() {
        let taken = rest.iter().filter(|&&line| holds(carrier, line));
        let aims = [
            carrier.refitted(rest.iter().map(|&line| &lines[line as usize])),
            carrier.refitted(taken.map(|&line| &lines[line as usize])),
        ];
        let counted = aims.into_iter().filter(|aim| aim.holds(seed, tolerance));
        let counted = counted.map(|aim| (aim, rest.iter().filter(|&&line| holds(aim, line)).count()));
        match counted.max_by_key(|&(_, count)| count) {
            Some(better) if better.1 > count => (carrier, count) = better,
            _ => break,
        }
    }
    held.clear();
    held.extend(rest.extract_if(.., |line| holds(carrier, *line)));
    carrier
}

pub(super) fn flat_bounds(line: &Line) -> Bounds {
    Bounds::of([line.start, line.end].map(|end| end.extend(0.0)))
}

pub(super) fn longest<'a>(lines: &'a [Line], among: &[u32]) -> &'a Line {
    let mut longest = (&lines[among[0] as usize], 0.0);
    for line in among.iter().map(|&line| &lines[line as usize]) {
        let length = line.start.distance_squared(line.end);
        if length > longest.1 {
            longest = (line, length);
        }
    }
    longest.0
}
