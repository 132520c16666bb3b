//! Where a view has lines and corners along an axis of the model.

use itertools::Itertools;

use crate::drawing::curve::{Curve, meetings};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::turning_points;
use crate::drawing::{Line, LineKind, View};
use crate::geometry::DVec3;

/// Places are in line if they are within this share of the size of the views.
const IN_LINE: f64 = 2.5e-3;

pub(super) fn reach_of(views: &[View]) -> f64 {
    IN_LINE * views.iter().map(|view| Extent::of_view(view).diagonal()).fold(0.0, f64::max)
}

/// The direction along which two views line up, unless they look along one axis.
pub(super) fn shared(one: &View, other: &View) -> Option<DVec3> {
    Some(one.frame.toward.cross(other.frame.toward).abs()).filter(|axis| axis.length() > 0.5)
}

/// How far along an axis the ends of a line are.
pub(super) fn span(view: &View, line: &Line, axis: DVec3) -> [f64; 2] {
    [line.start, line.end].map(|end| view.frame.image(axis).dot(end))
}

/// The straight lines that run across an axis, each after how far along it.
pub(super) fn levels(view: &View, axis: DVec3, reach: f64) -> impl Iterator<Item = (f64, &Line)> {
    let long =
        view.lines.iter().filter(move |line| line.curve.is_none() && line.start.distance(line.end) > 4.0 * reach);
    long.filter_map(move |line| {
        let [from, to] = span(view, line, axis);
        ((from - to).abs() <= reach.min(line.start.distance(line.end) / 50.0)).then_some((from, line))
    })
}

/// The values at which the lines and arcs of a view end or turn back, ascending.
pub(super) struct Stations(Vec<f64>);

impl Stations {
    pub(super) fn of(view: &View, axis: DVec3) -> Self {
        let of_arcs = view
            .arcs
            .iter()
            .flat_map(|arc| turning_points(arc.start_angle, arc.sweep).map(|arm| arc.centre + arm * arc.radius));
        let points = view.lines.iter().flat_map(|line| [line.start, line.end]).chain(of_arcs);
        Self::among(points.map(|point| view.frame.image(axis).dot(point)))
    }

    pub(super) fn among(values: impl IntoIterator<Item = f64>) -> Self {
        Self(values.into_iter().sorted_by(f64::total_cmp).collect())
    }

    pub(super) fn has(&self, value: f64, reach: f64) -> bool {
        self.0.get(self.0.partition_point(|&own| own < value - reach)).is_some_and(|&own| own <= value + reach)
    }
}

/// How far along one axis the strokes of a view are met by the line that stands at a value of the other.
pub(super) fn crossings(view: &View, (fixed, value): (DVec3, f64), along: DVec3, reach: f64) -> Vec<f64> {
    let (along, start) = (view.frame.image(along), view.frame.image(fixed) * value);
    let extent = Extent::of_view(view).grown(reach);
    let probe =
        Line::new(start + along * along.dot(extent.min), start + along * along.dot(extent.max), LineKind::Visible);
    let curves = view.lines.iter().map(Curve::Line).chain(view.arcs.iter().map(Curve::Arc));
    curves.flat_map(|curve| meetings([curve, Curve::Line(&probe)], reach / 8.0)).map(|point| along.dot(point)).collect()
}
