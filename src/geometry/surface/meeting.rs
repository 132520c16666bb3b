//! Where surfaces meet: in a point, or along a curve.

use glam::{DVec2, DVec3};
use itertools::Itertools;
use smallvec::SmallVec;

use super::Surface;
use crate::geometry::{Axes, Bounds, Conic, Curve, Cylinder, Plane, distance_in_space};

/// Surfaces that cross at a smaller sine than this do not say where.
const LEAST_SINE: f64 = 1e-4;
/// A spline follows the meeting of two surfaces within this share of its size, or within the tolerance.
const FIT: f64 = 2e-8;
/// A point that is near two surfaces is at most this many times as far from their meeting, unless they nearly touch.
pub(crate) const ASIDE: f64 = 8.0;
/// How often the pieces of that spline may be halved.
const HALVINGS: usize = 6;

/// The nearest point that lies in all these planes. One that is within `least_sine` of following from those before it
/// is passed over.
pub(crate) fn onto_planes(mut point: DVec3, planes: impl IntoIterator<Item = Plane>, least_sine: f64) -> DVec3 {
    let mut held: SmallVec<[DVec3; 3]> = SmallVec::new();
    for plane in planes {
        let (free, sine) =
            held.iter().fold(plane.normal(), |free, &held| free.reject_from_normalized(held)).normalize_and_length();
        if sine > least_sine {
            point -= free * (plane.height_of(point) / sine);
            held.push(free);
        }
    }
    point
}

/// The point near `start` that lies on all the surfaces within `reach`, if there is one. Each surface comes with a hint
/// of its parameters there, and leaves with those found.
pub(crate) fn meet(surfaces: &mut [(&Surface, Option<DVec2>)], start: DVec3, reach: f64) -> Option<DVec3> {
    let mut point = start;
    for round in 0..24 {
        let mut gap = 0.0_f64;
        let tangent = |(surface, hint): &mut (&Surface, Option<DVec2>)| {
            let parameters = *hint.insert(surface.parameters(point, *hint));
            let plane = match surface {
                Surface::Plane(plane) => *plane,
                _ => Plane::with_unit_normal(surface.point(parameters), surface.normal(parameters)),
            };
            gap = gap.max(plane.height_of(point).abs());
            plane
        };
        let planes: SmallVec<[Plane; 4]> = surfaces.iter_mut().map(tangent).collect();
        if gap <= 1e-4 * reach || gap <= reach && round > 3 {
            return Some(point);
        }
        point = Some(onto_planes(point, planes, LEAST_SINE)).filter(|point| point.is_finite())?;
    }
    None
}

/// The curve along which two surfaces meet, through points that lie on both.
pub(crate) fn meeting(surfaces: [&Surface; 2], points: &[DVec3], reach: f64) -> Option<Curve> {
    let is_followed = |curve: &Curve| {
        let mut stops = curve.parameters_along(points).into_iter().zip(points);
        stops.all(|(at, &point)| curve.point(at).distance(point) <= ASIDE * reach)
    };
    if let Some(curve) = conic_section(surfaces, points, reach).filter(is_followed) {
        return Some(curve);
    }
    // Tangent surfaces do not say where they meet, but the points may.
    let is_on_both = |curve: &Curve| {
        let middles = curve
            .parameters_along(points)
            .array_windows()
            .map(|&[from, to]| curve.point(from.midpoint(to)))
            .collect_vec();
        middles.iter().all(|&middle| surfaces.iter().all(|surface| surface.distance(middle) <= reach))
    };
    if let Some(curve) = Curve::plain_through(points, reach).filter(|curve| points.len() > 3 && is_on_both(curve)) {
        return Some(curve);
    }
    let fit = reach.max(FIT * Bounds::of(points.iter().copied()).size().length());
    let mut hinted = surfaces.map(|surface| (surface, None));
    let mut stop = |point: DVec3, most: f64| {
        let met = meet(&mut hinted, point, reach).filter(|met| met.distance(point) <= most);
        let is_near = hinted
            .iter()
            .all(|&(surface, hint)| surface.point(surface.parameters(point, hint)).distance(point) <= reach);
        let point = met.filter(|met| !is_near || met.distance(point) <= ASIDE * reach).unwrap_or(point);
        let [a, b] = hinted.map(|(surface, hint)| surface.normal(hint.unwrap_or_default()));
        (point, Some(a.cross(b)).filter(|along| along.length() > 100.0 * LEAST_SINE).map(DVec3::normalize))
    };
    let mut stops = spaced(points, fit).into_iter().map(|at| stop(points[at], 0.0)).collect_vec();
    for round in 0..=HALVINGS {
        let places = stops.iter().map(|stop| stop.0).collect_vec();
        let (curve, parameters) = Curve::smooth_through(&places, |at| stops[at].1)?;
        let mut finer = vec![stops[0]];
        for (&[from, to], &end) in parameters.array_windows().zip(&stops[1..]) {
            let guess = curve.point(from.midpoint(to));
            let middle = stop(guess, (to - from) / 3.0);
            let is_needed = middle.0.distance(guess) > fit || stops.len() < 8;
            finer.extend((is_needed && to - from > 16.0 * fit).then_some(middle).into_iter().chain([end]));
        }
        if finer.len() == stops.len() || round == HALVINGS {
            return Some(Curve::plain_through(&places, reach).unwrap_or(curve));
        }
        stops = finer;
    }
    None
}

/// The positions of the points, without the inner ones that crowd a neighbour. Noise in those would bend a curve through
/// them.
pub(crate) fn spaced(points: &[DVec3], reach: f64) -> Vec<usize> {
    let mut kept = vec![0];
    for (at, &point) in points.iter().enumerate().skip(1) {
        let is_crowded = |&next: &DVec3| {
            let [before, after] = [points[kept[kept.len() - 1]], next].map(|other| other.distance(point));
            before <= reach.max(0.1 * after) || at + 2 == points.len() && after <= reach.max(0.1 * before)
        };
        if !points.get(at + 1).is_some_and(is_crowded) {
            kept.push(at);
        }
    }
    kept
}

/// The line, circle or ellipse of the commonest meetings, from the surfaces' own numbers.
fn conic_section(surfaces: [&Surface; 2], points: &[DVec3], reach: f64) -> Option<Curve> {
    let ends = [points[0], points[points.len() - 1]];
    let is_on_both = |point: DVec3| surfaces.iter().all(|surface| surface.distance(point) <= reach);
    let is_straight = points.iter().all(|&point| distance_in_space(point, ends) <= reach);
    if is_straight && is_on_both(ends[0].midpoint(ends[1])) {
        return Some(Curve::line(ends));
    }
    let circle = |axes: Axes, centre: &dyn Fn(f64) -> DVec3| {
        let places =
            points.iter().map(|&point| axes.polar(point).1).sorted_by(|a, b| a.x.total_cmp(&b.x)).collect_vec();
        let DVec2 { x: radius, y: height } = places[places.len() / 2];
        Some(Curve::Conic(Conic::circle(centre(height), axes.axis, radius)))
    };
    if let Some(axes) = surfaces[0].axes().filter(|_| surfaces[0].shares_axis(surfaces[1], reach)) {
        return circle(axes, &|height| axes.origin + axes.axis * height);
    }
    let ([&Surface::Plane(plane), other] | [other, &Surface::Plane(plane)]) = surfaces else { return None };
    let axes = other.axes()?;
    let rise = plane.normal().dot(axes.axis);
    let on_plane = |point: DVec3| point - axes.axis * (plane.height_of(point) / rise);
    let size = Bounds::of(points.iter().copied()).size().length();
    match other.cylinder() {
        Some(Cylinder { radius, .. }) => {
            let is_along = |&point: &DVec3| (point - ends[0]).cross(axes.axis).length() <= reach;
            if points.iter().all(is_along) || rise.abs() * size <= reach {
                return Some(Curve::line(ends));
            }
            let arms = axes.arms.map(|arm| (arm - axes.axis * (plane.normal().dot(arm) / rise)) * radius);
            Some(Curve::Conic(Conic { centre: on_plane(axes.origin), arms }))
        }
        None if plane.normal().cross(axes.axis).length() * size <= reach => circle(axes, &|_| on_plane(axes.origin)),
        None => None,
    }
}
