//! Curves that a format without them has written as many short lines.

use itertools::Itertools;

use super::ink::{Ink, Stroke};
use crate::drawing::PageCurve;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::geometry::{Curve, DVec2};

/// A curve has at least so many chords, and turns by less than this from each to the next.
const FEWEST_CHORDS: usize = 4;
const SHARPEST: f64 = 0.42;

/// The view with each smooth run of lines as a curve. The corners of a true polygon have edges in the other views, and
/// `is_level` tells whether a point is in line with one.
pub(super) fn with_chains_as_curves(ink: &Ink, size: f64, slack: f64, is_level: impl Fn(DVec2) -> bool) -> Ink {
    let ends_of = |at: usize| if let Shape::Line(ends) = ink.strokes[at].shape { Some(ends) } else { None };
    // The line that goes on most smoothly from a chord, and its far end.
    let onward = |at: usize, [from, to]: [DVec2; 2]| {
        let mut nexts = Vec::new();
        ink.for_each_in(Extent::of([to]), slack, |_, next| {
            let ways = ends_of(next).into_iter().flat_map(|[a, b]| [[a, b], [b, a]]);
            let joined = ways.filter(|ends| {
                next != at && ink.strokes[next].kind == ink.strokes[at].kind && ends[0].distance(to) <= slack
            });
            let even = joined.filter(|[_, end]| (to.distance(from) / end.distance(to)).ln().abs() < 2.0);
            nexts.extend(even.map(|[_, end]| ((to - from).angle_to(end - to).abs(), next, end)));
        });
        nexts.into_iter().filter(|next| next.0 < SHARPEST).min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let (mut is_taken, mut strokes) = (vec![false; ink.strokes.len()], Vec::new());
    for first in 0..ink.strokes.len() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let (mut run, mut points) = (vec![first], ends_of(first).map_or(Vec::new(), Vec::from));
        for _ in 0..2 {
            while let [.., from, to] = points[..]
                && let Some((_, next, end)) = onward(run[run.len() - 1], [from, to]).filter(|next| !is_taken[next.1])
            {
                is_taken[next] = true;
                run.push(next);
                points.push(end);
            }
            run.reverse();
            points.reverse();
        }
        let is_curve = run.len() >= FEWEST_CHORDS
            && 2 * points[1..run.len()].iter().filter(|&&point| is_level(point)).count() < run.len();
        match is_curve
            .then(|| Curve::smooth_through(&points.iter().map(|point| point.extend(0.0)).collect_vec(), |_| None))
            .flatten()
        {
            Some((curve, stops)) => {
                let shape = Shape::Curve(Box::new(PageCurve::new(curve, [0.0, stops[run.len()]], 5e-5 * size)));
                strokes.push(Stroke { shape, ..ink.strokes[first] });
            }
            None => strokes.extend(run.iter().map(|&at| ink.strokes[at].clone())),
        }
    }
    ink.with_strokes(strokes)
}
