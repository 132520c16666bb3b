//! The simplest curve through some points.

use glam::{DMat2, DMat4, DVec2, DVec3, DVec4};
use itertools::Itertools;

use super::spline::SAME_POINT;
use super::{Conic, Curve, Spline};
use crate::geometry::numeric::steps;

/// A circle or an ellipse is believed only if it leaves its chord by this many times the distance allowed, since any
/// short piece of a curve fits one.
const LEAST_BULGE: f64 = 200.0;

impl Curve {
    /// The line, circle or ellipse that passes within `reach` of every point, running their way, if there is one.
    pub(crate) fn plain_through(points: &[DVec3], reach: f64) -> Option<Self> {
        let first = *points.first()?;
        let furthest = |distance: &dyn Fn(DVec3) -> f64| {
            points.iter().map(|&point| (point, distance(point))).max_by(|a, b| a.1.total_cmp(&b.1))
        };
        let (far, _) = furthest(&|point| point.distance_squared(first))?;
        let along = (far - first).try_normalize()?;
        let (aside, bulge) = furthest(&|point| (point - first).cross(along).length())?;
        if bulge <= reach {
            return Some(Self::line([first, far]));
        }
        let sweep: DVec3 = points.array_windows().map(|&[a, b]| (a - first).cross(b - first)).sum();
        let normal = along.cross(aside - first).try_normalize().filter(|_| bulge > LEAST_BULGE * reach)?;
        let normal = normal * normal.dot(sweep).signum();
        let fits = |conic: &Self| points.iter().all(|&at| conic.point(conic.parameter(at, None)).distance(at) <= reach);
        let circle = Some(Self::Conic(circle_through([first, aside, far], normal)));
        circle.filter(fits).or_else(|| ellipse_through(points, normal).map(Self::Conic).filter(fits))
    }

    /// The line, circle or ellipse that a spline really is, running from one parameter to another.
    pub(crate) fn plain(&self, span: [f64; 2]) -> Option<Self> {
        let Self::Spline(spline) = self else { return None };
        let breaks = self.breaks_over(span);
        let count = (16 / (breaks.len() - 1)).max(2);
        let points = breaks.array_windows().flat_map(|&span| steps(span, count)).dedup().map(|at| self.point(at));
        Self::plain_through(&points.collect_vec(), SAME_POINT * spline.size())
    }

    /// A smooth curve through points, none the same as the last, and its parameter at each. Where `direction` knows
    /// the line along which the curve runs at a point, it does so.
    pub(crate) fn smooth_through(
        points: &[DVec3],
        direction: impl Fn(usize) -> Option<DVec3>,
    ) -> Option<(Self, Vec<f64>)> {
        let chords = points.array_windows().map(|&[from, to]| (to - from).normalize_and_length()).collect_vec();
        let guess = |at: usize| {
            let Some(last) = chords.len().checked_sub(2) else { return chords[0].0 };
            let first = at.saturating_sub(1).min(last);
            let [(before, near), (after, far)] = [chords[first], chords[first + 1]];
            // The slope of the parabola through three points.
            let place = [0.0, near, near + far][at - first];
            before + (after - before) * (2.0 * place - near) / (near + far)
        };
        let tangent = |at: usize| {
            let guess = guess(at).normalize_or_zero();
            let known = direction(at).filter(|known| known.dot(guess).abs() > 0.9);
            known.map_or(guess, |known| known * known.dot(guess).signum())
        };
        let tangents = (0..points.len()).take_while(|_| !chords.is_empty()).map(tangent).collect_vec();
        // With this much parameter to a chord, a cubic of unit speed at its ends follows a circle most closely.
        let lengths = chords
            .iter()
            .zip(tangents.array_windows())
            .map(|((_, length), &[start, end])| length * 2.0 / (1.0 + start.midpoint(end).length()));
        let sums = lengths.scan(0.0, |sum, length| Some(*sum + length).inspect(|&next| *sum = next));
        let parameters = [0.0].into_iter().chain(sums).collect_vec();
        let stops =
            itertools::izip!(&parameters, points, tangents).map(|(&at, &point, tangent)| (at, [point, tangent]));
        Some((Spline::hermite(&stops.collect_vec())?.into(), parameters))
    }
}

fn circle_through([a, b, c]: [DVec3; 3], normal: DVec3) -> Conic {
    let (b, c) = (b - a, c - a);
    let arm = (c * b.length_squared() - b * c.length_squared()).cross(normal) / (2.0 * b.cross(c).dot(normal));
    Conic::circle(a + arm, normal, arm.length())
}

/// The ellipse through five of the points.
fn ellipse_through(points: &[DVec3], normal: DVec3) -> Option<Conic> {
    let (origin, (right, up)) = (points[0], normal.any_orthonormal_pair());
    let count = Some(points.len()).filter(|&count| count > 6)?;
    let flat =
        [1, 2, 3, 4].map(|fifth| points[fifth * count / 5] - origin).map(|at| DVec2::new(at.dot(right), at.dot(up)));
    // a x² + 2b xy + (1 − a) y² + 2d x + 2e y = 0
    let rows = flat.map(|DVec2 { x, y }| [x * x - y * y, 2.0 * x * y, 2.0 * x, 2.0 * y]);
    let inverse = DMat4::from_cols_array_2d(&rows).transpose().try_inverse()?;
    let [a, b, d, e] = (inverse * DVec4::from_array(flat.map(|at| -at.y * at.y))).to_array();
    let form = DMat2::from_cols_array(&[a, b, b, 1.0 - a]);
    let centre = form.try_inverse()? * -DVec2::new(d, e);
    let first = DVec2::from_angle((2.0 * b).atan2(2.0 * a - 1.0) / 2.0);
    let lifted = |flat: DVec2| right * flat.x + up * flat.y;
    let arms = [first, first.perp()].map(|arm| lifted(arm) * (centre.dot(form * centre) / arm.dot(form * arm)).sqrt());
    (arms[0] + arms[1]).is_finite().then_some(Conic { centre: origin + lifted(centre), arms })
}
