//! Threads. The thin circle and the thin lines are no edges, and the other diameter keeps the thread's name.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::stations::{Stations, levels, reach_of, shared, span};
use crate::drawing::sheet::found::views::{Marked, Penned};
use crate::drawing::sheet::page::{Rounded, Shape};
use crate::drawing::{Arc, LineKind, MetricThread, Thread, View};
use crate::geometry::{DVec2, DVec3};

/// The minor diameter, as a share of the major one.
const MINOR: RangeInclusive<f64> = 0.68..=0.93;
/// How much of a turn the thin circle is drawn over.
const THREE_QUARTERS: RangeInclusive<f64> = 0.62..=0.9;
/// Sizes are one if they differ by less than this share.
const ALIKE: f64 = 0.025;
/// No more threads than this are taken from notes.
const MOST_NOTED: usize = 24;
/// A view with more arcs or levels than this is not searched.
const MOST_STROKES: usize = 3000;

/// A thread in a view: a point of its axis, the radius that is drawn as an edge, and the one that is drawn thin.
#[derive(Clone, Copy)]
struct Found {
    at: DVec2,
    edge: f64,
    thin: f64,
}

/// All arcs of one circle and one pen.
struct Ring {
    centre: DVec2,
    radius: f64,
    /// Their share of a turn.
    share: f64,
    is_loose: bool,
    pen: (f32, LineKind),
}

/// Takes the thin strokes of threads out of the views, and says which threads there are.
pub(super) fn take_out(views: &mut [View], marked: &[Marked], notes: &[&str]) -> Vec<String> {
    let noted = notes.iter().flat_map(|note| MetricThread::in_note(note)).unique_by(MetricThread::to_string);
    let noted = noted.take(MOST_NOTED).collect_vec();
    let (reach, mut all) = (reach_of(views), Vec::new());
    for (at, own) in marked.iter().enumerate() {
        for found in end_on(own, &noted) {
            let miss = |arc: &Arc| (arc.centre.distance(found.at) / 4.0).max((arc.radius - found.thin).abs());
            let reach_of_thin = found.nearest(views[at].arcs.iter().map(miss));
            views[at].arcs.retain(|arc| miss(arc) >= reach_of_thin);
            for other in 0..views.len() {
                let Some(across) = shared(&views[at], &views[other]) else { continue };
                let middle = views[at].frame.image(across).dot(found.at);
                let kept = edges_across(&views[at], across, reach);
                erase(&mut views[other], across, middle, found, &kept);
            }
            all.push((at, found));
        }
    }
    for note in noted.iter().filter(|note| !all.iter().any(|(_, found)| found.is(note))).collect_vec() {
        for (at, own) in marked.iter().enumerate() {
            for (across, found) in from_the_side(&views[at], own, note, reach) {
                let middle = views[at].frame.image(across).dot(found.at);
                erase(&mut views[at], across, middle, found, &Stations::among([]));
                all.push((at, found));
            }
        }
    }
    let clause = |(at, found): (usize, Found)| {
        let name = noted.iter().find(|note| found.is(note)).map_or_else(|| found.name(), MetricThread::to_string);
        let (kind, diameter) = if found.is_outside() { ("shaft", "major") } else { ("hole", "minor") };
        views[at].conventions.threads.push(Thread { at: found.at, radius: found.edge, name: name.as_str().into() });
        format!(
            "an {name} thread is made as a plain {kind} of its {diameter} diameter, {}",
            Rounded(2.0 * found.edge, 2)
        )
    };
    all.into_iter().map(clause).collect()
}

impl Found {
    fn is_outside(self) -> bool {
        self.thin < self.edge
    }

    /// How far from the thin diameter a stroke may be and still be its own, given how far some are. An undercut is often only
    /// a little smaller.
    fn nearest(self, misses: impl Iterator<Item = f64>) -> f64 {
        let depth = (self.thin - self.edge).abs();
        (misses.fold(depth, f64::min) + depth / 10.0).min(depth / 4.0)
    }

    fn major(self) -> f64 {
        2.0 * self.edge.max(self.thin)
    }

    fn is(self, note: &MetricThread) -> bool {
        is_alike(self.major(), note.major) || self.thin == self.edge && is_alike(self.major(), note.major - note.pitch)
    }

    /// What it is called where no note says.
    fn name(self) -> String {
        let size = MetricThread::coarse().find(|thread| is_alike(thread.major, self.major()));
        size.map_or_else(|| format!("Ø{}", Rounded(self.major(), 2)), |thread| thread.to_string())
    }
}

fn is_alike(one: f64, other: f64) -> bool {
    (one - other).abs() <= ALIKE * one.max(other)
}

/// Whether one pen draws no edge beside another.
fn is_fainter(one: (f32, LineKind), other: (f32, LineKind)) -> bool {
    one.0 * 1.15 < other.0 || (one.1, other.1) == (LineKind::Hidden, LineKind::Visible)
}

/// The threads that a view looks along.
fn end_on(own: &Marked, noted: &[MetricThread]) -> Vec<Found> {
    let rings = rings(own);
    let is_noted = |radius: f64| noted.iter().any(|note| is_alike(2.0 * radius, note.major));
    let found = rings.iter().filter(|ring| ring.share > *THREE_QUARTERS.end()).filter_map(|edge| {
        let mut beside = rings.iter().filter(|thin| {
            thin.centre.distance(edge.centre) <= 2.0 * ALIKE * edge.radius
                && MINOR.contains(&(thin.radius / edge.radius).min(edge.radius / thin.radius))
        });
        let is_thin = |thin: &&Ring| match THREE_QUARTERS.contains(&thin.share) {
            true => thin.is_loose,
            false => {
                thin.share > *THREE_QUARTERS.end()
                    && is_fainter(thin.pen, edge.pen)
                    && is_noted(thin.radius.max(edge.radius))
            }
        };
        let is_tapped = || noted.iter().any(|note| is_alike(2.0 * edge.radius, note.major - note.pitch));
        let thin = beside
            .clone()
            .find(is_thin)
            .map(|thin| thin.radius)
            .or_else(|| (beside.next().is_none() && is_tapped()).then_some(edge.radius));
        Some(Found { at: edge.centre, edge: edge.radius, thin: thin? })
    });
    found.collect()
}

fn rings(own: &Marked) -> Vec<Ring> {
    let (mut rings, mut ends): (Vec<Ring>, Vec<Vec<DVec2>>) = Default::default();
    let arcs = own.strokes.iter().filter(|stroke| matches!(stroke.shape, Shape::Arc { .. }));
    for Penned { shape, pen } in arcs.take(MOST_STROKES) {
        let Shape::Arc { centre, radius, sweep, .. } = *shape else { continue };
        let is_own = |ring: &Ring| {
            ring.pen == *pen && ring.centre.distance(centre) + (ring.radius - radius).abs() <= ALIKE * radius
        };
        let at = rings.iter().position(is_own).unwrap_or_else(|| {
            rings.push(Ring { centre, radius, share: 0.0, is_loose: false, pen: *pen });
            ends.push(Vec::new());
            rings.len() - 1
        });
        rings[at].share += sweep / TAU;
        ends[at].extend(shape.ends().into_iter().flatten());
    }
    // An edge does not end in the open.
    for (ring, ends) in rings.iter_mut().zip(ends).filter(|(ring, _)| THREE_QUARTERS.contains(&ring.share)) {
        let holders =
            |end: &&DVec2| own.strokes.iter().filter(|it| it.shape.distance(**end) <= ALIKE * ring.radius).count();
        ring.is_loose = ends.iter().filter(|end| holders(end) == 1).count() > 1;
    }
    rings
}

/// The threads of a note that a view sees from the side, each after the direction across it.
fn from_the_side(view: &View, own: &Marked, note: &MetricThread, reach: f64) -> Vec<(DVec3, Found)> {
    let mut all = Vec::new();
    for across in [view.frame.right, view.frame.up].map(DVec3::abs) {
        let (way, radius) = (view.frame.image(across), note.major / 2.0);
        let lines = own.strokes.iter().filter_map(|Penned { shape, pen }| {
            let Shape::Line([from, to]) = *shape else { return None };
            let [a, b] = [from, to].map(|end| way.perp_dot(end));
            (way.dot(to - from).abs() <= reach / 4.0).then(|| (way.dot(from), [a.min(b), a.max(b)], *pen))
        });
        let lines = lines.filter(|line| line.1[1] - line.1[0] > note.pitch).take(MOST_STROKES / 10).collect_vec();
        for (one, other) in
            lines.iter().tuple_combinations().filter(|(one, other)| is_alike((one.0 - other.0).abs(), note.major))
        {
            let middle = one.0.midpoint(other.0);
            let beside = lines.iter().filter(|line| {
                line.1[1].min(one.1[1]).min(other.1[1]) - line.1[0].max(one.1[0]).max(other.1[0]) > note.pitch
            });
            let is_mirrored =
                |place: f64| beside.clone().any(|line| (line.0 + place - 2.0 * middle).abs() <= ALIKE * radius);
            let depth = |place: f64| (radius - (place - middle).abs()) / note.pitch;
            let Some(inner) = beside.clone().find(|line| (0.4..=0.75).contains(&depth(line.0)) && is_mirrored(line.0))
            else {
                continue;
            };
            let is_outside = is_fainter(inner.2, one.2) || !is_fainter(one.2, inner.2) && one.2.1 == LineKind::Visible;
            let radii = [radius, (inner.0 - middle).abs()];
            let found =
                Found { at: way * middle, edge: radii[usize::from(!is_outside)], thin: radii[usize::from(is_outside)] };
            all.extend(
                all.iter()
                    .all(|(_, known): &(_, Found)| known.at.distance(found.at) > reach)
                    .then_some((across, found)),
            );
        }
    }
    all
}

/// The places along a direction at which a view has visible lines or circles, for which another must keep its lines.
fn edges_across(view: &View, across: DVec3, reach: f64) -> Stations {
    let circles = view.arcs.iter().filter(|arc| arc.sweep >= TAU * THREE_QUARTERS.end());
    let sides =
        circles.flat_map(|arc| [-arc.radius, arc.radius].map(|aside| view.frame.image(across).dot(arc.centre) + aside));
    Stations::among(
        levels(view, across, reach).filter(|level| level.1.kind == LineKind::Visible).map(|level| level.0).chain(sides),
    )
}

/// Takes out the thin lines beside an axis, and the line across at which the thread ends.
fn erase(view: &mut View, across: DVec3, middle: f64, found: Found, kept: &Stations) {
    let Found { edge, thin, .. } = found;
    let (reach, along, way) = ((thin - edge).abs() / 4.0, view.frame.toward.cross(across), view.frame.image(across));
    let lines = std::mem::take(&mut view.lines);
    let miss = |line: &_, radius: f64| {
        let [from, to] = span(view, line, across);
        (from - to).abs().max(((from - middle).abs() - radius).abs())
    };
    let reach_of_thin = found.nearest(lines.iter().map(|line| miss(line, thin)));
    let is_thin = |line: &_| miss(line, thin) < reach_of_thin && !kept.has(span(view, line, across)[0], reach / 4.0);
    let (erased, mut lines): (Vec<_>, Vec<_>) = lines.into_iter().partition(is_thin);
    let thin_ends = Stations::among(erased.iter().flat_map(|line| span(view, line, along)));
    let edge_ends =
        Stations::among(lines.iter().filter(|line| miss(line, edge) < reach).flat_map(|line| span(view, line, along)));
    lines.retain_mut(|line| {
        let ([from, to], offsets) = (span(view, line, along), span(view, line, across).map(|place| place - middle));
        let is_end = (from - to).abs() < reach
            && thin_ends.has(from, reach)
            && (offsets[0].abs().max(offsets[1].abs()) - edge.max(thin)).abs() < reach;
        if is_end && edge_ends.has(from, reach) {
            [line.start, line.end] = [(line.start, offsets[0]), (line.end, offsets[1])]
                .map(|(end, offset)| end + way * (offset.clamp(-edge, edge) - offset));
        }
        !is_end || edge_ends.has(from, reach) && line.start.distance(line.end) > reach
    });
    view.lines = lines;
}
