//! Pieces of drawn line.

use itertools::Itertools;

use crate::drawing::curve::Curve;
use crate::drawing::{Arc, Line, LineKind, View, ViewName, merge_lines};
use crate::geometry::{DVec2, distance_to_segment};

/// A piece of drawn line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// The view that it is in.
    pub view: ViewName,
    /// One end, on the page.
    pub start: DVec2,
    /// The other end.
    pub end: DVec2,
    /// How it is drawn.
    pub kind: LineKind,
    /// Its course, if it is not straight.
    pub arc: Option<Arc>,
}

impl Stretch {
    /// A view that has nothing else.
    pub(crate) fn alone(&self) -> Option<View> {
        let mut view = View::new(self.view.frame()?);
        view.arcs.extend(self.arc.clone());
        view.lines.extend(self.arc.is_none().then(|| Line::new(self.start, self.end, self.kind)));
        Some(view)
    }

    /// Whether a point of space is seen on it.
    #[cfg(any(test, feature = "editor"))]
    pub(crate) fn shows(&self, point: crate::geometry::DVec3, reach: f64) -> bool {
        let line = Line::new(self.start, self.end, self.kind);
        let curve = self.arc.as_ref().map_or(Curve::Line(&line), Curve::Arc);
        self.view.frame().is_some_and(|frame| curve.distance(frame.image(point)) <= reach)
    }

    pub(super) fn length(&self) -> f64 {
        self.arc.as_ref().map_or(self.start.distance(self.end), |arc| arc.radius * arc.sweep)
    }

    pub(crate) fn of_arc(view: ViewName, arc: &Arc) -> Self {
        Self { view, start: arc.point_at(0.0), end: arc.point_at(1.0), kind: arc.kind, arc: Some(arc.clone()) }
    }

    pub(crate) fn of_line(view: ViewName, line: &Line) -> Self {
        Self { view, start: line.start, end: line.end, kind: line.kind, arc: None }
    }
}

/// The stretches, with those that continue each other as one.
pub(super) fn joined(stretches: Vec<Stretch>, gap: f64) -> Vec<Stretch> {
    let (arcs, straight): (Vec<_>, Vec<_>) = stretches.into_iter().partition(|stretch| stretch.arc.is_some());
    let of_view = |view| {
        let parts = straight.iter().filter(|part| part.view == view);
        let lines = merge_lines(parts.map(|part| Line::new(part.start, part.end, part.kind)).collect(), gap);
        lines.into_iter().map(move |line| Stretch::of_line(view, &line))
    };
    straight.iter().map(|stretch| stretch.view).unique().flat_map(of_view).chain(arcs).collect()
}

/// Whether a stretch is part of a line or an arc.
pub(super) fn lies_on(part: &Stretch, whole: &Stretch, gap: f64) -> bool {
    let gap = 2.0 * gap;
    part.view == whole.view
        && match (&part.arc, &whole.arc) {
            (None, None) => {
                [part.start, part.end].iter().all(|&end| distance_to_segment(end, [whole.start, whole.end]) <= gap)
            }
            (Some(part), Some(whole)) => {
                [0.0, 0.3, 0.7, 1.0].iter().all(|&share| Curve::Arc(whole).distance(part.point_at(share)) <= gap)
            }
            _ => false,
        }
}
