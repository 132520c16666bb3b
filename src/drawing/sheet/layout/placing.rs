//! Finding each dimension of a view its place, one after another, where it disturbs the least.

use itertools::Itertools;

use super::angle::Wedge;
use super::callout::{Callout, Distance, Target};
use super::distance::ordinate_handles;
use super::ink::Ink;
use super::leader;
use super::sketch::{Sketch, Words};
use crate::drawing::dimensions::{Label, Span};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Measure;
use crate::geometry::{Cancelled, DVec2, Progress};

/// More distances than this from one datum are given as ordinates.
const MOST_TIERS: usize = 5;

/// A callout on paper, and how it is drawn.
#[derive(Clone, Debug)]
pub(super) struct Placed {
    pub(super) callout: Callout,
    pub(super) words: Words,
    pub(super) sketch: Sketch,
}

impl Placed {
    /// Draws it anew with its handle at a point.
    pub(super) fn move_to(&mut self, handle: DVec2) {
        let words = &self.words;
        let nearest = |gaps: &mut dyn Iterator<Item = f64>| gaps.position_min_by(f64::total_cmp).unwrap_or_default();
        self.sketch = match &self.callout.target {
            Target::Distance(it) if matches!(self.sketch.measure, Measure::Ordinate { .. }) => {
                it.ordinate(words, handle)
            }
            Target::Distance(distance) => distance.sketch(words, handle),
            &Target::Angle { edge, reference } => {
                let wedges = Wedge::all(edge, reference).collect_vec();
                wedges[nearest(&mut wedges.iter().map(|wedge| wedge.miss(handle)))].sketch(words, handle)
            }
            target @ Target::Arcs { arcs, .. } => {
                lead(target, words, (nearest(&mut arcs.iter().map(|arc| arc.point_at(0.5).distance(handle))), handle))
            }
            target @ Target::Spots { spots, .. } => {
                lead(target, words, (nearest(&mut spots.iter().map(|spot| spot[0].distance(handle))), handle))
            }
        };
    }
}

/// The leader to one of a target's arcs or spots.
fn lead(target: &Target, words: &Words, (number, knee): (usize, DVec2)) -> Sketch {
    match target {
        Target::Arcs { arcs, is_diameter } => leader::to_arc(&arcs[number], *is_diameter, words, knee),
        Target::Spots { spots, is_balloon: true } => leader::balloon(spots[number][0], knee),
        Target::Spots { spots, .. } => leader::to_spot(spots[number][0], words, knee, Measure::Note),
        Target::Distance(_) | Target::Angle { .. } => leader::to_spot(knee, words, knee, Measure::Note),
    }
}

/// Places callouts that are on paper round a view with this `outline`, of which `ink` holds all that is `drawn`.
pub(super) fn place(
    mut callouts: Vec<Callout>,
    mut ink: Ink,
    [outline, drawn]: [Extent; 2],
    progress: &Progress,
) -> Result<Vec<Placed>, Cancelled> {
    let mut placed = Vec::new();
    let taken = [0, 1].map(|axis| {
        let figures = placed.iter().flat_map(|it: &Placed| it.words.block(it.sketch.baseline).corners());
        place_ordinates(&mut callouts, axis, drawn.union(Extent::of(figures)), &mut placed)
    });
    placed.iter().for_each(|ordinate| ink.add_sketch(&ordinate.sketch, &ordinate.words));
    let turn = |callout: &Callout| match &callout.target {
        Target::Distance(distance) if distance.along.abs().min_element() < 1e-6 => (0, distance.length().to_bits()),
        Target::Distance(_) | Target::Angle { .. } => (1, 0),
        Target::Arcs { .. } | Target::Spots { .. } => (2, !(callout.label.below.len() as u64)),
    };
    for callout in callouts.into_iter().sorted_by_key(turn) {
        let (words, target) = (Words::of(&callout.label), &callout.target);
        let sketch = match target {
            Target::Distance(distance) => {
                let handles = distance.handles(&words, outline, taken[distance.along.abs().max_position()]);
                ink.best(handles, |handle| distance.sketch(&words, handle), &words, progress)
            }
            &Target::Angle { edge, reference } => {
                let options = Wedge::all(edge, reference).flat_map(Wedge::options).collect();
                ink.best(options, |(wedge, handle)| wedge.sketch(&words, handle), &words, progress)
            }
            Target::Arcs { arcs, is_diameter } => ink.best(
                leader::arc_options(arcs, *is_diameter, outline),
                |it| lead(target, &words, it),
                &words,
                progress,
            ),
            Target::Spots { spots, .. } => {
                ink.best(leader::spot_options(spots, outline), |it| lead(target, &words, it), &words, progress)
            }
        };
        if let Some(sketch) = sketch? {
            ink.add_sketch(&sketch, &words);
            placed.push(Placed { callout, words, sketch });
        }
    }
    Ok(placed)
}

/// Takes the distances from the datum along a page axis if they are too many for tiers, and tells which side they fill.
fn place_ordinates(callouts: &mut Vec<Callout>, axis: usize, drawn: Extent, placed: &mut Vec<Placed>) -> Option<DVec2> {
    let from_datum = |callout: &Callout| match callout.target {
        Target::Distance(distance) if distance.kind == Span::FromDatum && distance.along[axis].abs() > 0.5 => {
            Some(distance)
        }
        _ => None,
    };
    let mut distances = callouts.iter().filter_map(from_datum).collect_vec();
    if distances.len() <= MOST_TIERS {
        return None;
    }
    let datum = Distance { ends: [distances[0].ends[0]; 2], ..distances[0] };
    let zero = Callout { label: Label::number(0), target: Target::Distance(datum), source: None, place: None };
    distances.push(datum);
    let (handles, side) = ordinate_handles(&distances, drawn);
    let ordinates = callouts.extract_if(.., |callout| from_datum(callout).is_some()).chain([zero]);
    for (callout, distance, handle) in itertools::izip!(ordinates, distances, handles) {
        let words = Words::of(&callout.label);
        placed.push(Placed { sketch: distance.ordinate(&words, handle), callout, words });
    }
    Some(side)
}
