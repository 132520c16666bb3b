//! Which views a part needs, where to cut it, and where to break it.

use itertools::Itertools;

use super::sight::{HIDDEN, Sight};
use crate::drawing::dimensions::{Dimension, Dimensioning, Way};
use crate::drawing::sheet::layout::Gap;
use crate::drawing::{View, ViewName};
use crate::geometry::{Bounds, DVec3, Plane};
use crate::solid::Solid;

/// A further view is drawn if it brings so many dimensions off hidden lines.
const FEWEST_RESCUED: usize = 2;
/// A part is long if it is this many times as long as it is thick.
const LONG: f64 = 4.0;

/// What each dimension costs in one view.
pub(super) struct Costs(Vec<f64>);

impl Costs {
    pub(super) fn of(sight: &Sight, dimensions: &[Dimension]) -> Self {
        Self(dimensions.iter().map(|it| sight.show(it).map_or(f64::INFINITY, |showing| showing.cost)).collect())
    }

    /// For each dimension, whether it is on a hidden line in all of some views.
    pub(super) fn hidden<'a>(views: impl Iterator<Item = &'a Self> + Clone, count: usize) -> Vec<bool> {
        (0..count).map(|number| views.clone().all(|costs| costs.0[number] >= 0.9 * HIDDEN)).collect()
    }
}

/// The views that a part needs, of those whose costs are known. A section is among those as a custom view.
pub(super) fn needed(costs: &[(ViewName, Costs)], views: &[View], dimensioning: &Dimensioning) -> Vec<ViewName> {
    use ViewName::*;
    let hidden = |names: &[ViewName]| {
        let shown = costs.iter().filter(|it| it.0 == Custom || names.contains(&it.0)).map(|it| &it.1);
        Costs::hidden(shown, costs[0].1.0.len()).into_iter().filter(|&is_hidden| is_hidden).count()
    };
    let mut names = [[Top, Front, Side], [Top, Front, Left]]
        .into_iter()
        .min_by_key(|names| hidden(names))
        .map(Vec::from)
        .unwrap_or_default();
    for other in [Bottom, Left, Side, Back] {
        let more = [&names[..], &[other]].concat();
        if hidden(&more) + FEWEST_RESCUED <= hidden(&names) {
            names = more;
        }
    }
    // An extrusion is told by its profile and its depth, and a turned part looks the same from above as from the front.
    let lines = |name| views.iter().find(|view| view.name == name).map(|view| (view.lines.len(), view.arcs.len()));
    let spare = match dimensioning.extrusion() {
        Some(0) => Some(Top),
        Some(_) => Some(names[2]),
        None => (dimensioning.is_turned() && lines(Top) == lines(Front)).then_some(Top),
    };
    let fewer = names.iter().copied().filter(|&name| Some(name) != spare).collect_vec();
    if hidden(&fewer) == hidden(&names) { fewer } else { names }
}

/// The plane that passes through the most holes and `hidden` features; `None` if there are none.
pub(super) fn cutting_plane(
    dimensioning: &Dimensioning,
    hidden: &[&Dimension],
    is_halved: bool,
    bounds: Bounds,
    reach: f64,
) -> Option<Plane> {
    let ends = hidden
        .iter()
        .filter_map(|it| if let Way::Distance { along, ends, .. } = &it.ways[0] { Some((along, ends)) } else { None });
    let features =
        ends.flat_map(|(along, ends)| ends.iter().map(move |end| (*along, Bounds::of(end[0].ends)))).collect_vec();
    let bores = dimensioning.bores();
    let worth = |normal: DVec3, point: DVec3| {
        let is_open = |&&(centre, axis, _): &&(DVec3, DVec3, f64)| {
            axis.dot(normal).abs() < 1e-6 && (centre - point).dot(normal).abs() <= reach
        };
        let is_cut = |(along, feature): &&(DVec3, Bounds)| {
            let [low, high] = [feature.min, feature.max].map(|corner| (corner - point).dot(normal.abs()));
            along.dot(normal) == 0.0 && low < -reach && high > reach
        };
        let girths: f64 = bores.iter().filter(is_open).map(|bore| 1.0 + bore.2 / bounds.size().length()).sum();
        girths + features.iter().filter(is_cut).count() as f64
    };
    let points =
        [bounds.centre()].into_iter().chain(bores.iter().map(|it| it.0)).chain(features.iter().map(|it| it.1.centre()));
    let can_be_halved = |normal: &DVec3| dimensioning.mirrors().any(|mirror| mirror != normal.abs());
    let normals =
        [DVec3::NEG_Y, DVec3::X, DVec3::Z].into_iter().sorted_by_key(|normal| is_halved && !can_be_halved(normal));
    let planes = points.take(400).cartesian_product(normals);
    let planes = planes.map(|(point, normal)| (worth(normal, point), point, normal)).filter(|plane| plane.0 > 0.0);
    let (_, point, normal) = planes.reduce(|best, plane| if plane.0 > best.0 + 1e-9 { plane } else { best })?;
    Plane::new(point, normal)
}

/// Most of the longest stretch of a long part over which its profile does not change.
pub(super) fn gap(solid: &Solid, reach: f64) -> Option<Gap> {
    let (size, axis) = (solid.bounds().size(), solid.bounds().size().max_position());
    let along = DVec3::AXES[axis];
    let thickness = (size * (1.0 - along)).max_element();
    let places = solid.points().iter().map(|point| point[axis]).sorted_by(f64::total_cmp);
    let (from, to) = places.tuple_windows().max_by(|a: &(f64, f64), b| (a.1 - a.0).total_cmp(&(b.1 - b.0)))?;
    let is_plain = |face| {
        let places = solid.face_loops(face).flatten().map(|&corner| solid.point(corner)[axis]);
        let is_across = places.minmax().into_option().is_some_and(|(low, high)| low <= from && high >= to);
        !is_across || solid.face_plane(face).normal()[axis].abs() * (to - from) <= reach
    };
    let is_long = size[axis] >= LONG * thickness && to - from >= 0.75 * LONG * thickness;
    (is_long && solid.faces().all(is_plain)).then_some(Gap { along, span: [from + thickness, to - thickness] })
}
