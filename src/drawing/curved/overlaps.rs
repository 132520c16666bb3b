//! Drawing no stretch of an ellipse or a spline twice.

use itertools::Itertools;

use crate::drawing::curve::Curve;
use crate::drawing::page_curve::PageCurve;
use crate::drawing::{Arc, Line, LineKind};
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec2, Progress, distance_to_segment};
use crate::solid::EdgeId;

/// An ellipse or a spline of one kind, and the edges along it.
pub(super) struct Stroke {
    pub(super) curve: PageCurve,
    pub(super) kind: LineKind,
    pub(super) edges: Vec<EdgeId>,
}

/// Something that may cover a stretch.
enum Ink<'a> {
    Plain(Curve<'a>, LineKind),
    /// The number of a stroke, and the position of one of its chords.
    Chord(usize, usize),
}

/// What is left of each stroke beyond `gap` from all lines, arcs and longer strokes that are visible or of its kind.
/// Chords stray by `sag` from their curves.
pub(super) fn trimmed(
    mut strokes: Vec<Stroke>,
    lines: &[Line],
    arcs: &[Arc],
    [gap, sag]: [f64; 2],
    progress: &Progress,
) -> Result<Vec<Stroke>, Cancelled> {
    if strokes.is_empty() {
        return Ok(strokes);
    }
    let length = |curve: &PageCurve| curve.chords().map(|[from, to]| from.distance(to)).sum::<f64>();
    strokes.sort_by_cached_key(|stroke| (stroke.kind, !length(&stroke.curve).to_bits()));
    let flat = |ends: [DVec2; 2]| Bounds::of(ends.map(|end| end.extend(0.0)));
    let plain = lines
        .iter()
        .map(|line| (Curve::Line(line), line.kind))
        .chain(arcs.iter().map(|arc| (Curve::Arc(arc), arc.kind)));
    let chords = strokes.iter().enumerate().flat_map(|(number, stroke)| {
        stroke.curve.chords().enumerate().map(move |(position, ends)| (Ink::Chord(number, position), flat(ends)))
    });
    let (inks, boxes): (Vec<_>, Vec<_>) =
        plain.map(|(curve, kind)| (Ink::Plain(curve, kind), curve.bounds())).chain(chords).unzip();
    let tree = BoxTree::try_new(&boxes, progress)?;

    let (mut kept, mut near) = (Vec::new(), Vec::new());
    for (number, Stroke { curve, kind, edges }) in strokes.iter().enumerate() {
        progress.check()?;
        let mut spans: Vec<[f64; 2]> = Vec::new();
        for (position, chord) in curve.chords().enumerate() {
            near.clear();
            tree.for_each_meeting(flat(chord), gap + 2.0 * sag, |ink| match inks[ink] {
                Ink::Plain(_, other) if other > *kind => {}
                Ink::Chord(other, _) if other >= number => {}
                _ => near.push(&inks[ink]),
            });
            let is_covered = |at: f64| {
                let point = curve.curve().point(at).truncate();
                near.iter().any(|ink| ink.passes(&strokes, point, [gap, sag]))
            };
            let span = [position, position + 1].map(|at| curve.stops()[at]);
            let ends = near
                .iter()
                .flat_map(|ink| ink.ends(&strokes))
                .filter(|&end| distance_to_segment(end, chord) <= gap + sag);
            let cuts = ends
                .map(|end| curve.nearest(end, position))
                .filter(|&(at, distance)| distance <= gap && span[0] < at && at < span[1]);
            let stops = cuts.map(|cut| cut.0).chain(span).sorted_by(f64::total_cmp);
            for (from, to) in
                stops.tuple_windows().filter(|&(from, to)| ![from.midpoint(to), from, to].into_iter().all(is_covered))
            {
                match spans.last_mut().filter(|last| last[1] == from) {
                    Some(last) => last[1] = to,
                    None => spans.push([from, to]),
                }
            }
        }
        let (first, last) = (curve.stops()[0], curve.stops()[curve.stops().len() - 1]);
        let piece =
            |span| if span == [first, last] { curve.clone() } else { PageCurve::new(curve.curve().clone(), span, sag) };
        let pieces = spans.into_iter().map(piece).filter(|piece| length(piece) > gap);
        kept.extend(pieces.map(|curve| Stroke { curve, kind: *kind, edges: edges.clone() }));
    }
    Ok(kept)
}

impl Ink<'_> {
    fn passes(&self, strokes: &[Stroke], point: DVec2, [gap, sag]: [f64; 2]) -> bool {
        match *self {
            Self::Plain(curve, _) => curve.distance(point) <= gap,
            Self::Chord(number, position) => {
                let curve = &strokes[number].curve;
                let chord = [position, position + 1].map(|at| curve.corners()[at]);
                distance_to_segment(point, chord) <= gap + sag && curve.nearest(point, position).1 <= gap
            }
        }
    }

    /// The ends of the whole line, arc or stroke.
    fn ends(&self, strokes: &[Stroke]) -> [DVec2; 2] {
        match *self {
            Self::Plain(Curve::Line(line), _) => [line.start, line.end],
            Self::Plain(Curve::Arc(arc), _) => [0.0, 1.0].map(|share| arc.point_at(share)),
            Self::Chord(number, _) => {
                let corners = strokes[number].curve.corners();
                [corners[0], corners[corners.len() - 1]]
            }
        }
    }
}
