//! Curves in space: lines, circles and ellipses, and NURBS.

mod fit;
pub(super) mod spline;

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use itertools::Itertools;

pub(crate) use self::spline::{Spline, unweighted, weighted};
use super::numeric::{halved, steps};
use super::{Knots, axis_frame, direction_at, distance_in_space, unwrapped};

/// A point that is further than this share of a spline's size from the place found near a hint is looked for afresh.
const ASTRAY: f64 = 1e-3;

/// A curve with a parameter along it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Curve {
    /// The direction has unit length.
    Line {
        origin: DVec3,
        direction: DVec3,
    },
    Conic(Conic),
    /// Also holds parabolas and hyperbolas, and the meeting of two surfaces where that is no line or conic.
    Spline(Arc<Spline>),
}

/// A circle or an ellipse: the centre, plus the first arm times a cosine and the second times a sine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Conic {
    pub centre: DVec3,
    pub arms: [DVec3; 2],
}

impl Conic {
    /// The circle that runs anticlockwise about a unit normal, from where [`axis_frame`] begins.
    pub(crate) fn circle(centre: DVec3, normal: DVec3, radius: f64) -> Self {
        Self { centre, arms: axis_frame(normal).map(|arm| arm * radius) }
    }

    pub(crate) fn normal(self) -> DVec3 {
        self.arms[0].cross(self.arms[1]).normalize_or_zero()
    }

    /// The same curve by its major and minor arms, and the parameter at which the major one lay.
    pub(crate) fn principal(self) -> (Self, f64) {
        let [a, b] = self.arms;
        let phase = (2.0 * a.dot(b)).atan2(a.length_squared() - b.length_squared()) / 2.0;
        let DVec2 { x: cosine, y: sine } = direction_at(phase);
        (Self { arms: [a * cosine + b * sine, b * cosine - a * sine], ..self }, phase)
    }

    /// The radius, if the curve is within `reach` of a circle.
    pub(crate) fn radius(self, reach: f64) -> Option<f64> {
        let [major, minor] = self.principal().0.arms.map(DVec3::length);
        (major - minor <= reach).then(|| self.arms[0].length().clamp(minor.min(major), major))
    }

    /// The same curve between two parameters, as a spline.
    pub(crate) fn to_spline(self, span: [f64; 2]) -> Option<Spline> {
        let breaks = steps(span, ((span[1] - span[0]) / FRAC_PI_2).ceil().max(1.0) as usize).collect_vec();
        let point = |angle: f64, weight: f64| {
            let arm = direction_at(angle) / weight;
            weighted(self.centre + self.arms[0] * arm.x + self.arms[1] * arm.y, weight)
        };
        let piece = |&[from, to]: &[f64; 2]| [point(from.midpoint(to), ((to - from) / 2.0).cos()), point(to, 1.0)];
        let points = [point(span[0], 1.0)].into_iter().chain(breaks.array_windows().flat_map(piece)).collect();
        Spline::new(Knots::joining(2, &breaks, 2)?, points)
    }
}

impl From<Spline> for Curve {
    fn from(spline: Spline) -> Self {
        Self::Spline(Arc::new(spline))
    }
}

impl Curve {
    /// The line from one point toward another, with the distance along it for a parameter.
    pub(crate) fn line([from, to]: [DVec3; 2]) -> Self {
        Self::Line { origin: from, direction: (to - from).normalize_or(DVec3::X) }
    }

    /// The point and the velocity at a parameter.
    #[inline]
    pub(crate) fn at(&self, parameter: f64) -> [DVec3; 2] {
        match self {
            &Self::Line { origin, direction } => [origin + direction * parameter, direction],
            &Self::Conic(Conic { centre, arms: [a, b] }) => {
                let DVec2 { x: cosine, y: sine } = direction_at(parameter);
                [centre + a * cosine + b * sine, b * cosine - a * sine]
            }
            Self::Spline(spline) => spline.at(parameter),
        }
    }

    #[inline]
    pub(crate) fn point(&self, parameter: f64) -> DVec3 {
        self.at(parameter)[0]
    }

    /// How far the parameter goes once round, if the curve closes.
    pub(crate) fn period(&self) -> Option<f64> {
        match self {
            Self::Line { .. } => None,
            Self::Conic(_) => Some(TAU),
            Self::Spline(spline) => spline.period(),
        }
    }

    pub(crate) fn range(&self) -> [f64; 2] {
        match self {
            Self::Line { .. } => [f64::NEG_INFINITY, f64::INFINITY],
            Self::Conic(_) => [0.0, TAU],
            Self::Spline(spline) => spline.knots().range(),
        }
    }

    /// Rising parameters over the range, between which the curve is simple. A line has none.
    pub(in crate::geometry) fn breaks(&self) -> Vec<f64> {
        match self {
            Self::Line { .. } => Vec::new(),
            Self::Conic(_) => steps([0.0, TAU], 4).collect(),
            Self::Spline(spline) => spline.knots().breaks(),
        }
    }

    /// The parameter of a point that lies on the curve or close by; of several, the one nearest to the hint.
    pub(crate) fn parameter(&self, point: DVec3, hint: Option<f64>) -> f64 {
        let found = match self {
            &Self::Line { origin, direction } => direction.dot(point - origin),
            &Self::Conic(Conic { centre, arms: [a, b] }) => {
                let (arm, normal) = (point - centre, a.cross(b));
                a.cross(arm).dot(normal).atan2(arm.cross(b).dot(normal))
            }
            Self::Spline(spline) => {
                let near = hint.map(|hint| self.descend(point, hint));
                let afresh = || {
                    let count = 2 * spline.knots().degree();
                    let seeds =
                        self.breaks().array_windows().flat_map(|&span| steps(span, count)).dedup().collect_vec();
                    let gaps = seeds.into_iter().map(|seed| (seed, self.point(seed).distance_squared(point)));
                    let nearest = gaps.k_smallest_by(3, |a, b| a.1.total_cmp(&b.1));
                    nearest.map(|(seed, _)| self.descend(point, seed)).chain(near).min_by(|a, b| a.1.total_cmp(&b.1))
                };
                near.filter(|&(_, gap)| gap <= ASTRAY * spline.size()).or_else(afresh).map_or(0.0, |found| found.0)
            }
        };
        hint.map_or(found, |hint| unwrapped(found, hint, self.period()))
    }

    /// The parameters of points that follow each other along the curve. They are found from the middle outward, since an
    /// end may lie at both ends of the curve.
    pub(crate) fn parameters_along(&self, points: &[DVec3]) -> Vec<f64> {
        let middle = points.len() / 2;
        let mut stops = vec![self.parameter(points[middle], None); points.len()];
        for at in middle + 1..points.len() {
            stops[at] = self.parameter(points[at], Some(stops[at - 1]));
        }
        for at in (0..middle).rev() {
            stops[at] = self.parameter(points[at], Some(stops[at + 1]));
        }
        stops
    }

    /// The ends of a span, and the parameters between them at which the curve changes its formula.
    pub(crate) fn breaks_over(&self, span: [f64; 2]) -> Vec<f64> {
        breaks_within(&self.breaks(), span, self.period())
    }

    /// The control points of the cubic that has the curve's points and velocities at the ends of a span.
    pub(crate) fn cubic(&self, [from, to]: [f64; 2]) -> [DVec3; 4] {
        // An end may be a corner, so the velocities are taken from just within.
        let [leaving, arriving] =
            [1e-9, 1.0 - 1e-9].map(|share| self.at(from + (to - from) * share)[1] * (to - from) / 3.0);
        let [start, end] = [from, to].map(|end| self.point(end));
        [start, start + leaving, end - arriving, end]
    }

    /// The parameter nearest to a point that damped Newton steps reach from a start, and the distance that is left.
    fn descend(&self, point: DVec3, start: f64) -> (f64, f64) {
        let [low, high] = if self.period().is_some() { [f64::MIN, f64::MAX] } else { self.range() };
        let (mut best, mut damping) = (start.clamp(low, high), 1.0);
        let [mut place, mut velocity] = self.at(best);
        for _ in 0..32 {
            let step = damping * velocity.dot(point - place) / velocity.length_squared();
            let trial = (best + step).clamp(low, high);
            let (stride, gap) = (((trial - best) * velocity).length(), place.distance(point));
            if stride.is_nan() || stride <= 1e-5 * gap + 4.0 * f64::EPSILON * place.abs().max_element() {
                break;
            }
            match self.at(trial) {
                [next, speed] if next.distance(point) < gap => {
                    (best, place, velocity, damping) = (trial, next, speed, 1.0)
                }
                _ => damping /= 4.0,
            }
        }
        (best, place.distance(point))
    }

    /// Parameters from one to another, such that no chord between them is further than `sag` from the curve or turns
    /// from it by more than `turn` radians in all.
    pub(crate) fn divided(&self, span: [f64; 2], sag: f64, turn: f64) -> Vec<f64> {
        let is_fine = |span: [f64; 2]| {
            let [start, end] = span.map(|end| self.at(end));
            let is_near = |at| distance_in_space(self.point(at), [start[0], end[0]]) <= sag;
            let is_short = start[0].distance(end[0]) <= sag;
            let [before, after] = [start[1], end[1]];
            (is_short || before.dot(after) >= turn.cos() * before.length() * after.length())
                && steps(span, 4).skip(1).take(3).all(is_near)
        };
        match self {
            Self::Line { .. } => span.to_vec(),
            _ => coarsest(&self.breaks_over(span), is_fine),
        }
    }

    /// The curve under an affine transform; `None` if that leaves nothing of it. Only a line changes its parameter.
    pub(crate) fn transformed(&self, transform: DAffine3) -> Option<Self> {
        Some(match self {
            &Self::Line { origin, direction } => Self::Line {
                origin: transform.transform_point3(origin),
                direction: transform.transform_vector3(direction).try_normalize()?,
            },
            &Self::Conic(Conic { centre, arms }) => Self::Conic(Conic {
                centre: transform.transform_point3(centre),
                arms: arms.map(|arm| transform.transform_vector3(arm)),
            }),
            Self::Spline(spline) => spline.transformed(transform)?.into(),
        })
    }

    /// The same curve between two rising parameters, as a spline. A spline is given whole.
    pub(crate) fn to_spline(&self, span: [f64; 2]) -> Option<Spline> {
        match self {
            Self::Line { .. } => {
                Spline::new(Knots::joining(1, &span, 1)?, span.map(|end| self.point(end).extend(1.0)).to_vec())
            }
            Self::Conic(conic) => conic.to_spline(span),
            Self::Spline(spline) => Some((**spline).clone()),
        }
    }
}

/// The ends of a span and the breaks between them, in its direction. With a period, the breaks repeat.
pub(crate) fn breaks_within(breaks: &[f64], [from, to]: [f64; 2], period: Option<f64>) -> Vec<f64> {
    /// Not even a thread goes round more often.
    const MOST_TURNS: f64 = 1e4;
    let (low, high) = (from.min(to), from.max(to));
    let (margin, first) = (1e-6 * (high - low), breaks.first().copied().unwrap_or(low));
    let turn_of =
        |at: f64| period.map_or(0, |period| ((at - first) / period).floor().clamp(-MOST_TURNS, MOST_TURNS) as i32);
    let repeated = (turn_of(low)..=turn_of(high))
        .flat_map(|turn| breaks.iter().map(move |at| at + f64::from(turn) * period.unwrap_or(0.0)));
    let inner = repeated.filter(|&at| low + margin < at && at < high - margin).dedup_by(|a, b| b - a <= margin);
    let mut all = [low].into_iter().chain(inner).chain([high]).collect_vec();
    if from > to {
        all.reverse();
    }
    all
}

/// Few numbers from the first break to the last with `is_fine` true of each gap. A gap passes over breaks only if that
/// holds of each of its halves too.
pub(in crate::geometry) fn coarsest(breaks: &[f64], mut is_fine: impl FnMut([f64; 2]) -> bool) -> Vec<f64> {
    /// The most breaks that one gap passes over: a few samples could miss a wave among more.
    const MOST_PASSED: usize = 8;
    const HALVINGS: u32 = 8;
    let (mut done, mut pending) = (vec![breaks[0]], vec![breaks]);
    while let Some(run) = pending.pop() {
        let (from, middle, to) = (run[0], run.len() / 2, run[run.len() - 1]);
        if run.len() == 2 {
            done.extend(&halved(run, HALVINGS, &mut is_fine)[1..]);
        } else if run.len() <= MOST_PASSED + 2
            && [[from, to], [from, run[middle]], [run[middle], to]].into_iter().all(&mut is_fine)
        {
            done.push(to);
        } else {
            pending.extend([&run[middle..], &run[..=middle]]);
        }
    }
    done
}
