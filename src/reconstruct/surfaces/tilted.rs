//! Holes and bosses on an axis that is tilted within the page of one view.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::outline::{Outline, turn_of_facets};
use super::patch::Patch;
use super::profile::Profile;
use super::tidy::Tidy;
use super::traced::{TRACING, Traced};
use crate::drawing::Frame;
use crate::drawing::sheet::Extent;
use crate::geometry::numeric::steps;
use crate::geometry::{Axes, DVec2, DVec3, Profile as Turning, Surface};
use crate::reconstruct::limits::{Limits, Stop};

/// A curve must go round so much of a cylinder, in radians.
const LEAST_SWEEP: f64 = 0.6;

/// An axis as a view shows it.
#[derive(Clone, Copy)]
struct Axis {
    start: DVec2,
    along: DVec2,
    depth: f64,
}

impl Axis {
    /// How far a point of the page is to the left of the axis, and along it.
    fn place(self, point: DVec2) -> DVec2 {
        DVec2::new(self.along.perp_dot(point - self.start), self.along.dot(point - self.start))
    }

    fn axes(self, frame: Frame) -> Axes {
        let [axis, aside] = [self.along, self.along.perp()].map(|way| frame.point_at(way, 0.0));
        Axes { origin: frame.point_at(self.start, self.depth), axis, arms: [aside, axis.cross(aside)] }
    }
}

/// The cylinders whose outlines are two parallel slanted lines and on which a curve lies, and all else that the view shows
/// on both sides of their axes.
pub(super) fn turned(
    view: usize,
    outline: &Outline,
    curves: &[Traced],
    tidy: &Tidy,
    limits: &Limits,
) -> Result<Vec<Patch>, Stop> {
    let (frame, reach) = (outline.ink.frame, (TRACING * tidy.size).max(tidy.slack));
    // Each axis with the places of its cylinders' outlines.
    let mut found: Vec<(Axis, Vec<Extent>)> = Vec::new();
    for (turn, (one, other)) in outline.slanted().tuple_combinations().enumerate() {
        limits.check_turn(turn, 5000 * found.len())?;
        let edge = Axis { start: one[0], along: (one[1] - one[0]).normalize(), depth: 0.0 };
        let [own, its] = [one, other].map(|ends| Extent::of(ends.map(|end| edge.place(end))));
        let radius = its.centre().x.abs() / 2.0;
        if its.size().x > reach
            || radius < 4.0 * reach
            || its.min.y > own.max.y + radius
            || own.min.y > its.max.y + radius
        {
            continue;
        }
        let middle = Axis { start: one[0] + edge.along.perp() * its.centre().x / 2.0, ..edge };
        let area = Extent::of(one.into_iter().chain(other).map(|end| middle.place(end)));
        let depths = curves.iter().filter_map(|curve| depth_of(&curve.points, middle, area, frame, reach));
        let depths =
            depths.sorted_by(|a, b| a.0.total_cmp(&b.0)).fold(Vec::new(), |mut depths: Vec<f64>, (_, depth)| {
                depths.extend(depths.iter().all(|known| (known - depth).abs() > 4.0 * reach).then_some(depth));
                depths
            });
        for depth in depths {
            let is_same = |known: &Axis| {
                (known.depth - depth).abs() <= 4.0 * reach
                    && [area.min.y, area.max.y]
                        .iter()
                        .all(|&at| known.place(middle.start + middle.along * at).x.abs() <= reach)
            };
            let at = found.iter().position(|known| is_same(&known.0)).unwrap_or(found.len());
            found.extend((at == found.len()).then(|| (Axis { depth, ..middle }, Vec::new())));
            let (axis, areas) = &mut found[at];
            areas.push(Extent::of(one.into_iter().chain(other).map(|end| axis.place(end))));
        }
    }
    let profiles = Profile::all_of(view, outline, outline.lines.iter().copied(), tidy);
    Ok(found.iter().flat_map(|(axis, areas)| round(*axis, areas, &profiles, outline, tidy)).collect())
}

/// The depth of the axis if a curve lies on the cylinder whose outline is an area, after the misfit.
fn depth_of(curve: &[DVec3], axis: Axis, area: Extent, frame: Frame, reach: f64) -> Option<(f64, f64)> {
    let (radius, place) = (area.size().x / 2.0, |point: &DVec3| axis.place(frame.image(*point)));
    let is_beside = |place: DVec2| place.x.abs() <= radius + reach && area.grown(2.0 * radius).holds_point(place);
    let section = curve
        .iter()
        .map(|point| Some(DVec2::new(Some(place(point)).filter(|&it| is_beside(it))?.x, point.dot(frame.toward))));
    let section: Vec<DVec2> = section.collect::<Option<_>>()?;
    let inner = section.iter().min_by(|a, b| a.x.abs().total_cmp(&b.x.abs()))?;
    let fits = [1.0, -1.0].map(|sense| {
        let depth = inner.y + sense * (radius * radius - inner.x * inner.x).max(0.0).sqrt();
        (section.iter().map(|point| (point.distance(DVec2::Y * depth) - radius).abs()).fold(0.0, f64::max), depth)
    });
    let is_round = Extent::of(section.iter().copied()).diagonal() >= LEAST_SWEEP * radius;
    fits.into_iter().find(|fit| is_round && fit.0 <= reach.min(radius / 60.0))
}

/// The surfaces round an axis.
fn round(axis: Axis, areas: &[Extent], profiles: &[Profile], outline: &Outline, tidy: &Tidy) -> Vec<Patch> {
    let (axes, reach) = (axis.axes(outline.ink.frame), (TRACING * tidy.size).max(tidy.slack));
    let whole = Extent::round(areas.iter().map(|area| area.grown(0.75 * area.size().x)));
    let count = 4 * (TAU / 4.0 / turn_of_facets(whole.size().x / 5.0, tidy)).ceil() as usize;
    let (angles, mut patches) = (steps([0.0, TAU], count).collect_vec(), Vec::<Patch>::new());
    let source = (profiles.first().map_or(0, |it| it.source.0), outline.ink.frame.point_at(axis.start, 0.0));
    let by_radius = areas.iter().sorted_by(|a, b| a.size().x.total_cmp(&b.size().x)).copied().collect_vec();
    for areas in by_radius.chunk_by(|a, b| b.size().x - a.size().x <= 2.0 * reach) {
        let (area, radius) = (Extent::round(areas.iter().copied()), areas[0].size().x / 2.0);
        let row = |length: f64| {
            angles.iter().map(|&angle| axes.origin + axes.axis * length + axes.arm(angle) * radius).collect()
        };
        let rows = [area.min.y - radius, area.max.y + radius].map(row);
        patches.push(Patch::between(Surface::Turned(axes, Turning::Cylinder { radius }), &rows, source));
    }
    for (profile, side) in profiles.iter().cartesian_product([1.0, -1.0]) {
        let own = profile.mapped(|point| axis.place(point) * DVec2::new(side, 1.0));
        let area = own.extent();
        let mirrored = |point: DVec2| axis.start + axis.along * point.y - axis.along.perp() * point.x * side;
        if !whole.holds(area) || area.max.x <= reach || !outline.ink.has(mirrored(own.middle), reach, |_| true) {
            continue;
        }
        let patch = if area.size().y <= reach {
            // A flat bottom has no straight edge, and would not be swept for that.
            let corner =
                |turns: f64| axes.origin + axes.axis * area.centre().y + axes.arm(turns * TAU) * 1.5 * area.max.x;
            Patch::flat([0.125, 0.375, 0.625, 0.875].map(corner).to_vec(), own.source)
        } else {
            own.turned(axes, &angles, reach).filter(|_| area.min.x >= -reach && area.size().x > reach)
        };
        patches.extend(
            patch.filter(|new| !patches.iter().any(|known| known.holds(new, 2.0 * reach))).into_iter().collect_vec(),
        );
    }
    patches
}
