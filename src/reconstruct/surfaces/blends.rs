//! Fillets and chamfers whose profile no view shows.
//!
//! Where such a face ends it leaves a curve. Seen along the edge that was blended, the points of that curve lie on a circle
//! which touches both faces, or on a line.

use std::f64::consts::PI;

use itertools::Itertools;

use super::ink::place_on;
use super::outline::{Outline, turn_of_facets};
use super::patch::Patch;
use super::profile::Profile;
use super::rails::Rails;
use super::round::Round;
use super::tidy::Tidy;
use super::traced::{self, TRACING, Traced};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::geometry::numeric::steps;
use crate::geometry::{Bounds, Circle, Cylinder, DVec2, DVec3, Plane, Surface, onto_planes};
use crate::reconstruct::limits::{Limits, Stop};

/// A curve must go round so much of a fillet, in radians.
const LEAST_SWEEP: f64 = 0.3;
/// Chamfers tend to lean by a multiple of this.
const USUAL_ANGLE: f64 = PI / 12.0;

/// A line of a cross-section: its unit normal, and its distance from the origin along that.
type Flank = (DVec2, f64);

struct Fitter<'a> {
    tidy: &'a Tidy,
    /// The radii of the drawing's arcs, which a fillet is likely to share.
    radii: Vec<f64>,
    reach: f64,
}

/// The blends that would explain the curves which a round leaves unexplained.
pub(super) fn blends(outlines: &[Outline], best: &Round, tidy: &Tidy, limits: &Limits) -> Result<Vec<Patch>, Stop> {
    let is_wanted =
        |view: usize, stroke: usize| best.is_open(view, stroke) || tidy.inks[view].strokes[stroke].is_curve();
    let curves = traced::curves(outlines, is_wanted, tidy, limits)?;
    let is_open = |curve: &Traced| best.is_open(curve.view, curve.stroke);
    let radii = outlines.iter().flat_map(|outline| &outline.arcs).map(|arc| arc.radius);
    let radii = radii.sorted_by(f64::total_cmp).dedup_by(|a, b| b - a <= tidy.grain).collect();
    let (fitter, mut patches) = (Fitter { tidy, radii, reach: (TRACING * tidy.size).max(tidy.slack) }, Vec::new());
    for (view, outline) in outlines.iter().enumerate() {
        let (rails, mut seeds) = (Rails::new(outline, tidy), Vec::new());
        for curve in &curves {
            limits.check()?;
            // A curve that is explained may be so by a wrong face, if the edge beside it is not.
            let is_rail = |shape: &Shape| is_open(curve) || best.is_open_at(view, place_on(shape, 0.5)[0], tidy);
            seeds.extend(fitter.on_rails(&curve.points, &rails, is_rail, view));
        }
        seeds.sort_by(|a, b| a.0.total_cmp(&b.0));
        patches.extend(rails.carried_from(seeds.into_iter().map(|(_, piece, profile)| (piece, profile)), limits)?);
    }
    let planes = best.proposals_used().filter_map(|patch| {
        let Surface::Plane(plane) = patch.surface else { return None };
        Some((plane, patch))
    });
    let planes = planes.collect_vec();
    for Traced { points: curve, .. } in curves.iter().filter(|curve| is_open(curve)) {
        limits.check()?;
        let bounds = Bounds::of(curve.iter().copied());
        let near = planes.iter().filter(|(plane, patch)| {
            let width = bounds.size().length();
            patch.bounds().meets(bounds, width)
                && curve.iter().any(|&point| plane.height_of(point).abs() <= width / 2.0)
        });
        for (one, other) in near.tuple_combinations() {
            let patch = fitter.between_planes(curve, [(one.0, &one.1), (other.0, &other.1)]);
            let is_new = |new: &Patch| !patches.iter().any(|known: &Patch| known.holds(new, 2.0 * fitter.reach));
            patches.extend(patch.filter(is_new).into_iter().collect_vec());
        }
    }
    Ok(patches)
}

impl Fitter<'_> {
    /// The profiles that a curve would have beside the rails of a view, each after its misfit and its rail.
    fn on_rails(
        &self,
        curve: &[DVec3],
        rails: &Rails,
        is_rail: impl Fn(&Shape) -> bool,
        view: usize,
    ) -> Vec<(f64, usize, Profile)> {
        let (frame, width) = (self.tidy.inks[view].frame, Bounds::of(curve.iter().copied()).size().length());
        let (images, mut seeds) = (curve.iter().map(|&point| frame.image(point)).collect_vec(), Vec::new());
        let levels = self.tidy.levels_along(frame.toward).collect_vec();
        for (piece, shape) in rails.near(&images, width).into_iter().filter(|near| is_rail(near.1)) {
            let offset = |image: DVec2| match *shape {
                Shape::Arc { centre, radius, .. } => radius - image.distance(centre),
                _ => shape.ends().map_or(0.0, |[from, to]| (to - from).normalize().perp_dot(image - from)),
            };
            let section =
                images.iter().zip(curve).map(|(&image, point)| DVec2::new(offset(image), point.dot(frame.toward)));
            let section = section.collect_vec();
            let area = Extent::of(section.iter().copied());
            if area.size().min_element() <= 2.0 * self.reach {
                continue;
            }
            let source = (view, frame.point_at(shape.nearest(images[images.len() / 2]), 0.0));
            let near = levels.iter().filter(|&&level| (level - area.centre().y).abs() <= 3.0 * area.diagonal());
            let fillets =
                near.clone().filter_map(|&level| self.fillet(&section, [(DVec2::X, 0.0), (DVec2::Y, level)], source));
            let is_arc = matches!(shape, Shape::Arc { .. });
            let chamfers =
                near.filter(|_| is_arc).filter_map(|&level| self.chamfer(&section, DVec2::Y * level, source));
            let best = fillets.chain(chamfers).min_by(|a, b| a.0.total_cmp(&b.0));
            seeds.extend(best.map(|(misfit, profile)| (misfit, piece, profile)));
        }
        seeds
    }

    /// The fillet between two planes that are not both square to the axes, or to each other.
    fn between_planes(&self, curve: &[DVec3], pair: [(Plane, &Patch); 2]) -> Option<Patch> {
        let [one, other] = pair.map(|(plane, _)| plane.normal());
        let is_square = |normal: DVec3| normal.abs().max_element() > 1.0 - 1e-9;
        if one.cross(other).length() < 0.1 || one.dot(other).abs() < 1e-6 && (is_square(one) || is_square(other)) {
            return None;
        }
        let (axis, origin) = (one.cross(other).normalize(), onto_planes(curve[0], pair.map(|it| it.0), 0.01));
        let flat = |way: DVec3| DVec2::new(way.dot(one), way.dot(axis.cross(one)));
        let section = curve.iter().map(|&point| flat(point - origin)).collect_vec();
        let (_, profile) = self.fillet(&section, [(flat(one), 0.0), (flat(other), 0.0)], pair[0].1.source)?;
        let (centre, radius) = profile.circle?;
        let [own, its] = pair.map(|(_, patch)| {
            let lengths = patch.facets.iter().flatten().map(|&corner| (corner - origin).dot(axis));
            lengths.minmax().into_option().unwrap_or_default()
        });
        let placed = |point: DVec2, length: f64| origin + one * point.x + axis.cross(one) * point.y + axis * length;
        let span = [own.0.max(its.0) - radius, own.1.min(its.1) + radius];
        let rows = span.map(|length| profile.corners.iter().map(|&corner| placed(corner, length)).collect());
        let surface = Cylinder { origin: placed(centre, 0.0), axis, radius }.into();
        (span[0] < span[1] && !is_square(axis)).then(|| Patch::between(surface, &rows, profile.source))
    }

    /// The arc from one flank to the other that passes through some points, after its misfit.
    fn fillet(&self, points: &[DVec2], flanks: [Flank; 2], source: (usize, DVec3)) -> Option<(f64, Profile)> {
        let middle = points[points.len() / 2];
        let [(one, own), (other, its)] = flanks.map(|(normal, offset)| {
            let sense = (middle.dot(normal) - offset).signum();
            (normal * sense, offset * sense)
        });
        let is_within = |point: &DVec2| (point.dot(one) - own).min(point.dot(other) - its) >= -self.reach;
        let corner = (one.perp() * its - other.perp() * own) / one.perp_dot(other);
        // The centre is so far from the corner for each unit of radius.
        let away = Some((one + other) / (1.0 + one.dot(other))).filter(|_| points.iter().all(is_within))?;
        let through = |point: &DVec2| {
            let (arm, square) = (point - corner, away.length_squared() - 1.0);
            (arm.dot(away) + (arm.dot(away).powi(2) - square * arm.length_squared()).max(0.0).sqrt()) / square
        };
        let misfit = |radius: f64| {
            let circle = Circle { centre: corner + away * radius, radius };
            points.iter().map(|&point| circle.distance(point)).fold(0.0, f64::max)
        };
        let (least, guess) =
            points.iter().map(through).map(|it| (misfit(it), it)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let known = self.radii.iter().filter(|&&known| (known - guess).abs() < 0.1 * guess).map(|&it| (misfit(it), it));
        let known = known.filter(|known| known.0 <= (2.0 * least).max(self.reach / 2.0));
        let (misfit, radius) = known.min_by(|a, b| a.0.total_cmp(&b.0)).map_or((least, guess), |it| (it.0 / 4.0, it.1));
        let (centre, turn) = (corner + away * radius, one.angle_to(other));
        let shares = points.iter().map(|point| (-one).angle_to(point - centre) / turn);
        let (first, last) = shares.minmax().into_option()?;
        let is_round = (last - first) * turn.abs() >= LEAST_SWEEP && first > -0.1 && last < 1.1;
        if !is_round || misfit > self.reach.min(radius / 40.0) {
            return None;
        }
        let at = |angle: f64| centre - DVec2::from_angle(angle).rotate(one) * radius;
        let count = (turn.abs() / turn_of_facets(radius, self.tidy) - 1e-9).ceil() as usize;
        let corners = steps([0.0, turn], count).map(at).collect();
        let (middle, circle) = (at(0.43 * turn), Some((centre, radius)));
        Some((misfit, Profile { corners, middle, circle, is_blended: [false; 2], source }))
    }

    /// The line from a point that passes through some others and a little beyond, after its misfit.
    fn chamfer(&self, points: &[DVec2], from: DVec2, source: (usize, DVec3)) -> Option<(f64, Profile)> {
        let far = points.iter().map(|point| point - from).max_by(|a, b| a.length().total_cmp(&b.length()))?;
        let misfit = |along: DVec2| points.iter().map(|point| along.perp_dot(point - from).abs()).fold(0.0, f64::max);
        let usual = DVec2::from_angle((far.to_angle() / USUAL_ANGLE).round() * USUAL_ANGLE);
        let along = if misfit(usual) <= self.reach { usual } else { far.normalize() };
        let length = Extent::of(points.iter().copied()).diagonal();
        let is_line = misfit(along) <= self.reach.min(length / 80.0)
            && far.length() <= 3.0 * length
            && along.abs().min_element() > 0.01
            && points.iter().all(|point| (point - from).dot(along) >= -self.reach);
        let to = from + along * 1.3 * far.length();
        let profile = Profile {
            corners: vec![from, to],
            middle: from.midpoint(to),
            circle: None,
            is_blended: [false; 2],
            source,
        };
        is_line.then_some((misfit(along), profile))
    }
}
