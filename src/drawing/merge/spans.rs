//! Stretches along one line or one circle, and how they cover each other.

use smallvec::SmallVec;

use crate::drawing::LineKind;
use crate::geometry::DVec2;

/// A place on the carrier. It keeps the point that it came from, so that merging invents no coordinates.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub(super) at: f64,
    pub(super) point: DVec2,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) from: Mark,
    pub(super) to: Mark,
    pub(super) kind: LineKind,
}

impl Span {
    /// The part of this span that another also takes up.
    pub(super) fn within(self, other: &Self) -> Option<Self> {
        let from = if other.from.at > self.from.at { other.from } else { self.from };
        let to = if other.to.at < self.to.at { other.to } else { self.to };
        (from.at < to.at).then_some(Self { from, to, ..self })
    }
}

pub(super) type Spans = SmallVec<[Span; 8]>;

/// What shows when spans are drawn over each other, in order along the carrier: visible covers hidden.
pub(super) fn overlay(spans: Spans, tolerance: f64) -> Spans {
    let spans = sorted(spans);
    let mut shown = unite(&spans, LineKind::Visible, tolerance);
    let hidden = subtract(&unite(&spans, LineKind::Hidden, tolerance), &shown, tolerance);
    shown.extend(hidden);
    sorted(shown)
}

#[inline]
pub(super) fn sorted(mut spans: Spans) -> Spans {
    spans.sort_unstable_by(|a, b| a.from.at.total_cmp(&b.from.at));
    spans
}

/// The stretches of one overlay that another lacks, or, if kinds matter, has in the other kind.
pub(super) fn lacking(spans: &[Span], others: &[Span], kinds_matter: bool, tolerance: f64) -> Spans {
    if !kinds_matter {
        return subtract(spans, others, tolerance);
    }
    [LineKind::Visible, LineKind::Hidden]
        .into_iter()
        .flat_map(|kind| subtract(&unite(spans, kind, tolerance), &unite(others, kind, tolerance), tolerance))
        .collect()
}

/// The stretches of one overlay, longer than the tolerance, that another has too.
pub(super) fn common(spans: &[Span], others: &[Span], tolerance: f64) -> Spans {
    let shared =
        spans.iter().flat_map(|span| overlaps(others, span, 0.0).filter_map(|other| span.within(&others[other])));
    shared.filter(|span| span.to.at - span.from.at > tolerance).collect()
}

/// The positions of the spans of an overlay that share more than the tolerance with `span`.
#[inline]
pub(super) fn overlaps(shown: &[Span], span: &Span, tolerance: f64) -> impl Iterator<Item = usize> {
    let first = shown.partition_point(|other| other.to.at <= span.from.at + tolerance);
    (first..shown.len()).take_while(move |&next| shown[next].from.at < span.to.at - tolerance)
}

/// Joins the sorted spans of one kind that overlap or touch.
fn unite(spans: &[Span], kind: LineKind, tolerance: f64) -> Spans {
    let mut united = Spans::new();
    for span in spans.iter().filter(|span| span.kind == kind) {
        match united.last_mut() {
            Some(last) if span.to.at <= last.to.at => {}
            Some(last) if span.from.at <= last.to.at + tolerance => last.to = span.to,
            _ => united.push(*span),
        }
    }
    united
}

/// Both lists are in order, and free of overlaps.
fn subtract(spans: &[Span], covers: &[Span], tolerance: f64) -> Spans {
    let mut rest = Spans::new();
    for span in spans {
        let mut from = span.from;
        let first = covers.partition_point(|cover| cover.to.at <= from.at);
        for cover in covers[first..].iter().take_while(|cover| cover.from.at < span.to.at) {
            if cover.from.at - from.at > tolerance {
                rest.push(Span { from, to: cover.from, kind: span.kind });
            }
            from = cover.to;
        }
        if span.to.at - from.at > tolerance {
            rest.push(Span { from, ..*span });
        }
    }
    rest
}
