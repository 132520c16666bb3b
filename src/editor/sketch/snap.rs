//! Where a point that the user aims at really goes.

use itertools::Itertools;

use crate::drawing::{Drawn, Frame, Line, LineKind, View};
use crate::geometry::DVec2;

/// How many pixels away a point, and a line or a guide, pull.
const POINT_REACH: f64 = 8.0;
pub(super) const LINE_REACH: f64 = 5.0;
/// Of a crowd of lines under the pointer, only the nearest few are crossed with each other.
const MOST_CROSSED: usize = 8;

/// What a point was put on, besides any guides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    /// An end, a centre or a quadrant point.
    Point,
    Crossing,
    Middle,
    Line,
    /// The grid, or guides, or nothing.
    Paper,
}

/// A coordinate that a point has in common with another, which may be in another view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Guide {
    pub pane: usize,
    pub source: DVec2,
    /// Which coordinate of the source it is.
    pub coordinate: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Snap {
    pub point: DVec2,
    pub target: Target,
    /// For the point's two coordinates.
    pub guides: [Option<Guide>; 2],
}

/// All that can pull a point in one pane.
pub(super) struct Magnets<'a> {
    pub views: [Option<&'a View>; 3],
    pub frames: [Frame; 3],
    pub pane: usize,
    /// The point that is being drawn from.
    pub anchor: Option<DVec2>,
    /// The length of a pixel.
    pub pixel: f64,
    /// What coordinates are rounded to when nothing pulls.
    pub step: f64,
    pub gap: f64,
}

impl Magnets<'_> {
    pub(super) fn snap(&self, aim: DVec2) -> Snap {
        let reach = POINT_REACH * self.pixel;
        let near = self.views[self.pane].map(|view| Drawn::near(view, aim, reach)).unwrap_or_default();
        let near = &near[..near.len().min(MOST_CROSSED)];
        let marks = self.landmarks(self.pane).map(|point| (point, Target::Point));
        let crossings = near.iter().tuple_combinations().flat_map(|(a, b)| a.meetings(b, self.gap));
        let crossings = crossings.map(|point| (point, Target::Crossing));
        let nearest = |points: &mut dyn Iterator<Item = (DVec2, Target)>, reach: f64| {
            let in_reach = points.filter(|(point, _)| point.distance(aim) <= reach);
            // Of an end and a crossing in one place the end wins, as it comes first and is exact.
            in_reach.min_by_key(|(point, _)| (point.distance(aim) / self.pixel).round() as u32)
        };
        let (point, target) = nearest(&mut marks.chain(crossings), reach).unwrap_or_else(|| {
            let middles = near.iter().filter_map(|drawn| match drawn {
                Drawn::Line(line) => Some((line.start.midpoint(line.end), Target::Middle)),
                Drawn::Arc(_) => None,
            });
            let free = self.on_guides(aim, near.first());
            // A middle must not steal the pointer from a guide or a grid point that is nearer.
            nearest(&mut middles.into_iter(), (LINE_REACH * self.pixel).min(free.0.distance(aim) + self.gap))
                .unwrap_or(free)
        });
        Snap { point, target, guides: [0, 1].map(|axis| self.guide(point, axis, self.gap).map(|(_, guide)| guide)) }
    }

    /// Each coordinate goes to a guide or else to the grid; near a line, only one of them is free to.
    fn on_guides(&self, aim: DVec2, line: Option<&Drawn>) -> (DVec2, Target) {
        let reach = LINE_REACH * self.pixel;
        let guided = [0, 1].map(|axis| self.guide(aim, axis, reach).map(|(value, _)| value));
        let rounded = |axis: usize| guided[axis].unwrap_or_else(|| round_to(aim[axis], self.step));
        let point = DVec2::new(rounded(0), rounded(1));
        let Some(line) = line.filter(|line| line.distance(aim) <= reach) else { return (point, Target::Paper) };
        if line.distance(point) <= self.gap {
            return (point, Target::Line);
        }
        let crossings = [0, 1].into_iter().flat_map(|axis| {
            let arm = DVec2::AXES[1 - axis] * (self.step + 2.0 * reach);
            let ruler = Drawn::Line(Line::new(point - arm, point + arm, LineKind::Visible));
            ruler.meetings(line, self.gap).map(move |crossing| (guided[axis].is_none(), crossing))
        });
        let best = crossings.min_by(|a, b| a.0.cmp(&b.0).then(a.1.distance(aim).total_cmp(&b.1.distance(aim))));
        best.map_or((point, Target::Paper), |(_, crossing)| (crossing, Target::Line))
    }

    /// The value within reach that one coordinate could share with a point drawn before. Other views come first.
    fn guide(&self, aim: DVec2, axis: usize, reach: f64) -> Option<(f64, Guide)> {
        let direction = self.frames[self.pane].point_at(DVec2::AXES[axis], 0.0);
        let panes = (1..=3).map(|later| (self.pane + later) % 3);
        let guides = panes.flat_map(|pane| {
            let along = self.frames[pane].image(direction);
            let sources = self.landmarks(pane).filter(move |_| along != DVec2::ZERO);
            sources
                .map(move |source| (source.dot(along), Guide { pane, source, coordinate: usize::from(along.x == 0.0) }))
        });
        let away = |value: f64| (value - aim[axis]).abs();
        guides.filter(|(value, _)| away(*value) <= reach).min_by(|a, b| away(a.0).total_cmp(&away(b.0)))
    }

    fn landmarks(&self, pane: usize) -> impl Iterator<Item = DVec2> + '_ {
        let drawn = self.views[pane].into_iter().flat_map(Drawn::all).flat_map(|drawn| drawn.landmarks());
        drawn.chain(self.anchor.filter(|_| pane == self.pane))
    }
}

/// Dividing by a whole number gives 0.3 where multiplying by a tenth gives 0.30000000000000004.
pub(super) fn round_to(value: f64, step: f64) -> f64 {
    let steps = (value / step).round();
    (if step < 1.0 { steps / step.recip().round() } else { steps * step }) + 0.0
}
