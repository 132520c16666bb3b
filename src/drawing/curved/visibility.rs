//! Which stretches of a track are hidden.

use itertools::Itertools;

use super::Outlines;
use super::crossings::{WINDOW, crossing};
use super::track::Track;
use crate::drawing::LineKind;
use crate::drawing::hidden::Room;
use crate::solid::EdgeId;

/// A stretch shorter than this share of the solid's size comes of the facets, unless true crossings end it.
const CRUMB: f64 = 2e-3;

/// The start of a stretch.
#[derive(Clone, Copy)]
struct Change {
    /// Along the chords.
    place: f64,
    /// `None` where the track is not drawn.
    kind: Option<LineKind>,
    /// The edge under which it passes here.
    under: Option<EdgeId>,
    is_true: bool,
}

impl Outlines<'_> {
    /// The drawn stretches of a track, by their places along the chords. `guess` gives the kind of each chord as far as
    /// its own faces tell.
    pub(super) fn stretches(
        &self,
        track: &Track,
        guess: impl Fn(usize) -> Option<LineKind>,
    ) -> Vec<([f64; 2], LineKind)> {
        let mut changes = self.changes_on_chords(track, guess);
        let mut reached = 0.0_f64;
        for at in 1..changes.len() {
            let moved = changes[at - 1].kind.and(changes[at].kind).and_then(|_| self.true_place(track, changes[at]));
            reached = reached.max(moved.unwrap_or(changes[at].place));
            changes[at] = Change { place: reached, is_true: moved.is_some(), ..changes[at] };
        }
        changes.push(Change { place: track.edges.len() as f64, kind: None, under: None, is_true: true });
        let is_real = |&[from, to]: &[Change; 2]| {
            let [start, middle, end] =
                [from.place, from.place.midpoint(to.place), to.place].map(|place| track.image(place));
            let least = if from.is_true && to.is_true || from.kind.is_none() { self.reach } else { CRUMB * self.size };
            to.place - from.place > 2.0 || start.distance(middle) + middle.distance(end) > least
        };
        let mut real = changes.array_windows().filter(|pair| is_real(pair)).map(|pair| pair[0]).collect_vec();
        // The neighbours of a crumb take its place.
        real.extend(changes.first().filter(|_| real.is_empty()));
        real.dedup_by_key(|change| change.kind);
        real[0].place = 0.0;
        real.extend(changes.last());
        real.array_windows().filter_map(|[from, to]| Some(([from.place, to.place], from.kind?))).collect()
    }

    fn changes_on_chords(&self, track: &Track, guess: impl Fn(usize) -> Option<LineKind>) -> Vec<Change> {
        let (mut changes, mut room) = (Vec::<Change>::new(), Room::default());
        let mut add = |place: f64, kind, under| {
            changes.pop_if(|last| last.place == place);
            if changes.last().is_none_or(|last| last.kind != kind) {
                changes.push(Change {
                    place: if changes.is_empty() { 0.0 } else { place },
                    kind,
                    under,
                    is_true: changes.is_empty(),
                });
            }
        };
        for position in 0..track.edges.len() {
            let (start, kind) = (position as f64, guess(position));
            let lift = |at: usize| track.lifts.get(at).copied().unwrap_or_default();
            let ends = [position, position + 1].map(|at| track.points[at] + lift(at));
            // A chord that is seen end-on goes with the one before it.
            if ends[0].truncate().distance(ends[1].truncate()) <= self.scene.tolerance && kind.is_some() {
                continue;
            }
            add(start, kind, None);
            if kind == Some(LineKind::Visible) {
                for [from, to] in self.scene.covered(&self.occluders, ends, &mut room) {
                    add(start + from.map_or(0.0, |from| from.0), Some(LineKind::Hidden), from.and_then(|from| from.1));
                    to.into_iter().for_each(|(share, under)| add(start + share, kind, under));
                }
            }
        }
        changes
    }

    /// Where the true curves make a change: at the end of a silhouette on this edge, or where it passes under a curve.
    fn true_place(&self, track: &Track, change: Change) -> Option<f64> {
        let near =
            (change.place - WINDOW).max(0.0) as usize..((change.place + WINDOW).ceil() as usize).min(track.edges.len());
        let ends =
            track.edges[near].iter().filter_map(|edge| self.silhouettes.ends.get(edge)).map(|&at| track.place(at));
        let is_own = track.is_in_front.is_none() && change.under.is_none_or(|under| !self.is_outline[under.index()]);
        let turning = ends.filter(|_| is_own).min_by_key(|end| (end - change.place).abs().to_bits());
        turning.map(|place| place.clamp(0.0, track.edges.len() as f64)).or_else(|| {
            let under = change.under?;
            match self.curve_over(under, track.image(change.place)) {
                Some((other, _)) if std::ptr::eq(other, track) => None,
                Some((other, position)) => crossing(track, change.place, other, position, self.reach),
                None => crossing(track, change.place, &Track::of_chord(self.scene, under, None), 0, self.reach),
            }
        })
    }
}
