//! Distances after ISO 129: in tiers beside the view, short ones inside long ones, or as ordinates.

use itertools::{Itertools, iproduct};

use super::callout::Distance;
use super::sketch::{ARROW, GAP, LETTERING, OVERSHOOT, Sketch, Stroke, Words};
use crate::drawing::dimensions::Span;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Measure;
use crate::geometry::DVec2;

/// From the object to its first dimension line, and from each to the next.
const OFFSET: f64 = 10.0;
const TIER: f64 = 7.0;
const MOST_TIERS: u8 = 40;
/// What a millimetre of extension line costs.
const EXTENSION: f64 = 0.25;
/// What it costs to stand within the view.
const WITHIN: f64 = 36.0;
/// A diameter goes across its own cylinder only if that is longer than this.
const TOO_NARROW: f64 = 4.0;
/// Between the figures of ordinates.
const PITCH: f64 = LETTERING + 1.5;

/// The same direction or its reverse, so that a figure along it is read from below or from the right.
fn readable(along: DVec2) -> DVec2 {
    if along.x < -1e-6 || along.x < 1e-6 && along.y < 0.0 { -along } else { along }
}

impl Distance {
    /// The directions along it and across it, and the places of its ends on the first.
    fn axes(&self) -> (DVec2, DVec2, [f64; 2]) {
        let along = readable(self.along);
        (along, along.perp(), self.ends.map(|end| end[0].dot(along)))
    }

    /// The point of an end's features that is nearest to a level.
    fn foot(&self, end: usize, level: f64) -> DVec2 {
        let (along, across, places) = self.axes();
        let [a, b] = self.ends[end].map(|point| point.dot(across));
        along * places[end] + across * level.clamp(a.min(b), a.max(b))
    }

    /// Where its handle might go, each with its cost. The handle is on the dimension line, under the figure.
    pub(super) fn handles(&self, words: &Words, outline: Extent, taken: Option<DVec2>) -> Vec<(f64, DVec2)> {
        let ((along, across, [from, to]), length) = (self.axes(), self.length());
        let span =
            |points: &[DVec2]| points.iter().map(|point| point.dot(across)).minmax().into_option().unwrap_or_default();
        let (outer, own) = (span(&outline.corners()), span(self.ends.as_flattened()));
        let tiers = |(low, high): (f64, f64), count: u8| {
            (0..count)
                .map(|tier| OFFSET + TIER * f64::from(tier))
                .flat_map(move |offset| [low - offset, high + offset - 2.0])
        };
        let is_slanted = along.abs().min_element() > 1e-6;
        let mut levels = tiers(outer, MOST_TIERS).map(|level| (0.0, level)).collect_vec();
        let near = tiers(own, if is_slanted { 8 } else { 2 }).filter(|level| (outer.0..outer.1).contains(level));
        levels.extend(near.map(|level| (if is_slanted { 0.0 } else { WITHIN }, level)));
        if matches!(self.kind, Span::Diameter(_)) && own.1 - own.0 > TOO_NARROW {
            let shares = [0.5, 0.35, 0.65, 0.2, 0.8].into_iter().zip(0..);
            levels.extend(shares.map(|(share, rank)| (7.0 + f64::from(rank), own.0 + share * (own.1 - own.0))));
        }

        let (middle, half) = (from.midpoint(to), words.width / 2.0);
        let (room, beyond) = (length / 2.0 - half - GAP, length / 2.0 + ARROW + 2.0 * GAP + half);
        let inside = [(0.0, 0.0), (1.5, half + 2.0), (2.0, half + 7.0), (3.0, room - ARROW)];
        let offsets = inside.into_iter().filter(|&(_, offset)| (0.0..=room).contains(&offset));
        let offsets = offsets.chain([(8.0, beyond), (14.0, beyond + 5.0), (25.0, beyond + 12.0)]);
        let offsets =
            offsets.flat_map(|(cost, offset)| [(cost, offset), (cost + 0.1, -offset)]).dedup_by(|a, b| a.1 == b.1);
        let handle = |((own, level), (aside, offset)): ((f64, f64), (f64, f64))| {
            let lines: f64 = (0..2).map(|end| (self.foot(end, level).dot(across) - level).abs()).sum();
            let side = across * (level - outer.0.midpoint(outer.1));
            let is_taken = taken.is_some_and(|taken| taken.dot(side) > 0.0);
            // Below and on the left is the custom, and leaves the other sides to the leaders.
            let custom = if side.element_sum() > 0.0 { 1.5 } else { 0.0 };
            (
                own + aside + custom + EXTENSION * lines + f64::from(is_taken) * 80.0,
                along * (middle + offset) + across * level,
            )
        };
        iproduct!(levels, offsets.collect_vec()).map(handle).collect()
    }

    pub(super) fn sketch(&self, words: &Words, handle: DVec2) -> Sketch {
        let (along, across, places) = self.axes();
        let (level, figure) = (handle.dot(across), handle.dot(along));
        let (feet, point) = ([0, 1].map(|end| self.foot(end, level)), |place: f64| along * place + across * level);
        let measure = Measure::Distance { feet, along, through: point(places[1]) };
        let mut sketch = Sketch::new(handle, [handle + across * GAP, along], measure);
        let (arrows_fit, mut stops) =
            (self.length() > 2.0 * ARROW + GAP, vec![figure - words.width / 2.0, figure + words.width / 2.0]);
        for end in 0..2 {
            let outward = (places[end] - places[1 - end]).signum();
            if self.unseen == Some(end) {
                stops.push(places[0].midpoint(places[1]) + outward * ARROW);
                continue;
            }
            let (tip, pointing) = (point(places[end]), if arrows_fit { outward } else { -outward });
            sketch.arrows.push([tip, along * pointing]);
            stops.push(places[end] + if arrows_fit { 0.0 } else { outward * (ARROW + 2.0 * GAP) });
            let (way, length) = (tip - feet[end]).normalize_and_length();
            if length > GAP {
                sketch.lines.push(([feet[end] + way * GAP, tip + way * OVERSHOOT], Stroke::Extension));
            }
        }
        let (first, last) = stops.into_iter().minmax().into_option().unwrap_or_default();
        sketch.lines.push(([point(first), point(last)], Stroke::Dimension));
        sketch
    }

    /// As an ordinate of its second end. The handle is the end of the line, which jogs aside to reach it.
    pub(super) fn ordinate(&self, words: &Words, handle: DVec2) -> Sketch {
        let (_, across, _) = self.axes();
        let [origin, foot] = [0, 1].map(|end| self.foot(end, handle.dot(across)));
        let outward = across * (handle - foot).dot(across).signum();
        let (reading, middle) = (readable(across), handle + outward * (GAP + words.width / 2.0));
        let measure = Measure::Ordinate { origin, foot, end: handle, is_x: across.x.abs() < 0.5 };
        let mut sketch = Sketch::new(handle, [middle - reading.perp() * LETTERING / 2.0, reading], measure);
        let bend = foot + outward * ((handle - foot).dot(outward) - OFFSET + 3.0).max(GAP);
        let corners = [foot + outward * GAP, bend, handle - outward * OVERSHOOT, handle];
        sketch.lines.extend(corners.array_windows().map(|&ends| (ends, Stroke::Extension)));
        sketch
    }
}

/// The handles of ordinates with one direction, beside all that is drawn, and the side that they take.
pub(super) fn ordinate_handles(distances: &[Distance], drawn: Extent) -> (Vec<DVec2>, DVec2) {
    let (along, across, _) = distances[0].axes();
    let lean: f64 =
        distances.iter().map(|it| (it.ends[1][0].midpoint(it.ends[1][1]) - drawn.centre()).dot(across)).sum();
    let side = if lean.abs() < 1.0 { -across * across.element_sum() } else { across * lean.signum() };
    let level = drawn.corners().map(|corner| corner.dot(side)).into_iter().fold(f64::MIN, f64::max) + OFFSET;
    let places = distances.iter().map(|it| it.ends[1][0].dot(along)).enumerate().sorted_by(|a, b| a.1.total_cmp(&b.1));
    // Figures that would touch form a run, which is centred on their places.
    let mut runs: Vec<(f64, Vec<usize>)> = Vec::new();
    for (number, place) in places {
        let mut run = (place, vec![number]);
        while let Some(last) = runs.pop_if(|last| run.0 - last.0 < PITCH * (last.1.len() + run.1.len()) as f64 / 2.0) {
            let share = run.1.len() as f64 / (last.1.len() + run.1.len()) as f64;
            run = (last.0 + share * (run.0 - last.0), [last.1, run.1].concat());
        }
        runs.push(run);
    }
    let mut handles = vec![DVec2::ZERO; distances.len()];
    for (middle, members) in runs {
        for (rank, &number) in members.iter().enumerate() {
            handles[number] =
                along * (middle + PITCH * (rank as f64 - (members.len() - 1) as f64 / 2.0)) + side * level;
        }
    }
    (handles, side)
}
