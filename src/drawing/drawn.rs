//! Single lines and arcs of a view, as a sketch adds, finds and takes them away.

use std::f64::consts::TAU;

use super::curve::{Curve, ends_and_quadrants, meetings, turn_to};
use super::{Arc, Difference, Line, LineKind, View, merge_lines, try_merge_arcs};
use crate::geometry::{DVec2, Progress};

/// A line or an arc.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Drawn {
    Line(Line),
    Arc(Arc),
}

impl Drawn {
    pub(crate) fn all(view: &View) -> impl Iterator<Item = Self> + '_ {
        let lines = view.lines.iter().map(|line| Self::Line(Line::new(line.start, line.end, line.kind)));
        lines.chain(view.arcs.iter().cloned().map(Self::Arc))
    }

    /// Those within `reach` of a point, nearest first.
    pub(crate) fn near(view: &View, point: DVec2, reach: f64) -> Vec<Self> {
        let mut near: Vec<Self> = Self::all(view).filter(|drawn| drawn.distance(point) <= reach).collect();
        near.sort_by(|a, b| a.distance(point).total_cmp(&b.distance(point)));
        near
    }

    fn curve(&self) -> Curve<'_> {
        match self {
            Self::Line(line) => Curve::Line(line),
            Self::Arc(arc) => Curve::Arc(arc),
        }
    }

    pub(crate) fn distance(&self, point: DVec2) -> f64 {
        self.curve().distance(point)
    }

    pub(crate) fn kind(&self) -> LineKind {
        match self {
            Self::Line(Line { kind, .. }) | Self::Arc(Arc { kind, .. }) => *kind,
        }
    }

    pub(crate) fn with_kind(self, kind: LineKind) -> Self {
        match self {
            Self::Line(line) => Self::Line(Line { kind, ..line }),
            Self::Arc(arc) => Self::Arc(Arc { kind, ..arc }),
        }
    }

    /// Its ends, and for an arc its centre and the points at which it is level or upright.
    pub(crate) fn landmarks(&self) -> Vec<DVec2> {
        match self {
            Self::Line(line) => vec![line.start, line.end],
            Self::Arc(arc) => ends_and_quadrants(arc).chain([arc.centre]).collect(),
        }
    }

    /// Where it crosses or touches another.
    pub(crate) fn meetings(&self, other: &Self, gap: f64) -> impl Iterator<Item = DVec2> + use<> {
        meetings([self.curve(), other.curve()], gap).into_iter()
    }

    /// The stretch of it that lies at a point, between the nearest places where it meets others of the view.
    pub(crate) fn stretch_at(&self, view: &View, point: DVec2, gap: f64) -> Self {
        let cuts = Self::all(view).flat_map(|other| self.meetings(&other, gap));
        match self {
            Self::Line(line) => {
                let along = |point: DVec2| (point - line.start).dot((line.end - line.start).normalize());
                let here = along(point).max(2.0 * gap).min(along(line.end) - 2.0 * gap);
                let (start, end) = cuts.fold((line.start, line.end), |(start, end), cut| match along(cut) {
                    at if at <= here && at > along(start) + gap => (cut, end),
                    at if at > here && at < along(end) - gap => (start, cut),
                    _ => (start, end),
                });
                Self::Line(Line::new(start, end, line.kind))
            }
            Self::Arc(arc) => {
                let here = turn_to(arc, point).min(arc.sweep);
                let is_circle = arc.sweep >= TAU;
                let turns = cuts.map(|cut| turn_to(arc, cut));
                let turns: Vec<f64> = match is_circle {
                    true => turns.flat_map(|turn| [turn - TAU, turn, turn + TAU]).collect(),
                    false => turns.filter(|&turn| turn < arc.sweep).chain([0.0, arc.sweep]).collect(),
                };
                let from = turns.iter().copied().filter(|&turn| turn < here).reduce(f64::max).unwrap_or(0.0);
                let to = turns.iter().copied().filter(|&turn| turn >= here).reduce(f64::min).unwrap_or(arc.sweep);
                Self::Arc(Arc::new(arc.centre, arc.radius, arc.start_angle + from, (to - from).min(TAU), arc.kind))
            }
        }
    }

    /// Adds it to a view as it is.
    pub(crate) fn add_to(self, view: &mut View) {
        match self {
            Self::Line(line) => view.lines.push(line),
            Self::Arc(arc) => view.arcs.push(arc),
        }
    }

    /// Takes away whatever a view has along it.
    pub(crate) fn erase_from(&self, view: &mut View, gap: f64) {
        let mut only = View::new(view.frame);
        self.clone().add_to(&mut only);
        let left = Difference::between(view, &only, false, gap).only_first;
        match self {
            Self::Line(_) => view.lines = left.lines,
            Self::Arc(_) => view.arcs = left.arcs,
        }
    }

    /// Draws it in place of whatever a view has along it, and joins it to what it continues.
    pub(crate) fn draw_in(self, view: &mut View, gap: f64) {
        self.erase_from(view, gap);
        let is_line = matches!(self, Self::Line(_));
        self.add_to(view);
        match is_line {
            true => view.lines = merge_lines(std::mem::take(&mut view.lines), gap),
            false => view.arcs = Progress::to_the_end(|progress| try_merge_arcs(&view.arcs, gap, progress)),
        }
    }
}
