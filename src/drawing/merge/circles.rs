//! Finds the arcs that lie on one circle, and lays them out along it.

use std::f64::consts::TAU;

use super::spans::{Mark, Span, Spans};
use crate::drawing::Arc;
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec2, Progress};

/// A circle cut open at page right. Places on it are lengths anticlockwise from there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Circle {
    centre: DVec2,
    radius: f64,
}

impl Circle {
    /// One span, or two for an arc that crosses the cut.
    pub(super) fn spans(self, arc: &Arc) -> impl Iterator<Item = Span> + use<> {
        let start = arc.start_angle.rem_euclid(TAU);
        let (end, kind) = (start + arc.sweep.min(TAU), arc.kind);
        let mark = move |angle: f64| Mark { at: angle * self.radius, point: DVec2::ZERO };
        let parts = [(start, end.min(TAU)), (0.0, end - TAU)].into_iter().filter(|(from, to)| from < to);
        parts.map(move |(from, to)| Span { from: mark(from), to: mark(to), kind })
    }

    /// An arc for each span, except that the two sides of the cut are joined again as the last arc.
    pub(super) fn arcs(self, spans: &Spans, tolerance: f64) -> Vec<Arc> {
        let arc = |span: &Span| {
            let sweep = (span.to.at - span.from.at) / self.radius;
            Arc::new(self.centre, self.radius, span.from.at / self.radius, sweep, span.kind)
        };
        let mut arcs: Vec<Arc> = spans.iter().map(arc).collect();
        if let (Some(first), Some(last)) = (spans.first(), spans.last())
            && first.kind == last.kind
            && first.from.at + TAU * self.radius - last.to.at <= 2.0 * tolerance
        {
            arcs.remove(0);
            match arcs.last_mut() {
                Some(last) => last.sweep = TAU - last.start_angle + first.to.at / self.radius,
                None => arcs.push(Arc::new(self.centre, self.radius, 0.0, TAU, first.kind)),
            }
        }
        arcs
    }
}

/// Each circle, with the positions of its arcs in ascending order.
pub(super) fn circles_of(
    arcs: &[&Arc],
    tolerance: f64,
    progress: &Progress,
) -> Result<Vec<(Circle, Vec<usize>)>, Cancelled> {
    let places: Vec<Bounds> = arcs.iter().map(|arc| Bounds::of([arc.centre.extend(arc.radius)])).collect();
    let tree = BoxTree::try_new(&places, progress)?;
    let mut taken = vec![false; arcs.len()];
    let mut circles = Vec::new();
    for (first, arc) in arcs.iter().enumerate() {
        if taken[first] {
            continue;
        }
        progress.check()?;
        let mut members = Vec::new();
        tree.for_each_meeting(places[first], tolerance, |other| {
            if places[first].meets(places[other], tolerance) && !std::mem::replace(&mut taken[other], true) {
                members.push(other);
            }
        });
        members.sort_unstable();
        circles.push((Circle { centre: arc.centre, radius: arc.radius }, members));
    }
    Ok(circles)
}
