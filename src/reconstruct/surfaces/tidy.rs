//! Making views agree: coordinates that differ only by the drafter's or the file's error become equal.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::DMat3;
use itertools::Itertools;

use super::chains::with_chains_as_curves;
use super::ink::{Ink, Stroke, place_on};
use crate::drawing::Manner;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::{Shape, turning_points};
use crate::geometry::numeric::steps;
use crate::geometry::{Bounds, Circle, Cylinder, DVec2, DVec3};
use crate::reconstruct::clean::axis_of;
use crate::reconstruct::given::{Given, is_square};
use crate::reconstruct::stations;

/// The least and the greatest error that is reckoned with, as shares of the part's size.
const LEAST_SLACK: f64 = 3e-5;
const MOST_SLACK: f64 = 2e-2;
/// A view that was placed by its outline may be so far from its true place.
const MOST_SHIFT: f64 = 4e-3;

/// Levels of two views that are further apart than this share are not meant to be one.
const MOST_MISFIT: f64 = 1.5e-3;

/// A line that misses being level or upright by more than this share is meant to.
const MOST_LEAN: f64 = 8e-4;

/// Programs draw a line or an arc as a spline that strays by up to this share.
const PLAIN_SLACK: f64 = 1.5e-4;

/// An arc ends level or upright if it is within this angle of that.
const SQUARE: f64 = 3e-3;

/// An edge has a bit for each view that proposes surfaces.
const MOST_VIEWS: usize = 7;

/// Views whose coordinates agree.
pub(super) struct Tidy {
    pub inks: Vec<Ink>,
    /// The views that propose nothing, and that an exact solid must match all the same.
    pub checks: Vec<Ink>,
    pub bounds: Bounds,
    /// The diagonal of the bounds.
    pub size: f64,
    /// How far apart two places may have been drawn that are meant to be one.
    pub slack: f64,
    /// How far apart they may be now.
    pub grain: f64,
    /// Whether hidden lines are told from visible ones.
    pub line_types: bool,
    /// The values that x, y and z take at corners, ascending.
    stations: [Vec<f64>; 3],
    /// Those of them at which a view has a level or upright line.
    levels: [Vec<f64>; 3],
}

/// A value of a coordinate, and how much it is trusted.
type Vote = (f64, f64);

impl Tidy {
    pub(super) fn new(given: &Given) -> Self {
        let Given { bounds, tolerance, line_types, .. } = *given;
        let views = given
            .views
            .iter()
            .filter(|view| is_square(view))
            .unique_by(|view| {
                (view.frame.toward.as_ivec3(), view.conventions.cuts.first().map(|cut| cut.depth.to_bits()))
            })
            .take(MOST_VIEWS)
            .collect_vec();
        let checks = given
            .views
            .iter()
            .filter(|view| !views.iter().any(|square| std::ptr::eq(**square, **view)))
            .map(|view| Ink::of(view));
        let (mut inks, size) = (views.iter().map(|view| Ink::of(view)).collect_vec(), bounds.size().length());
        let error = (3.2 * usual_gap(&inks, MOST_SLACK * size)).max(1.5 * usual_lean(&inks, size));
        let error = tolerance.distance().max(error).max(3.0 * usual_misfit(&inks, size)).min(MOST_SLACK * size);
        let slack = error.max(LEAST_SLACK * size);
        let levels = [0, 1, 2].map(|axis| clustered(votes(&inks, axis, slack, true), slack));
        let is_level = |ink: &Ink, point: DVec2| {
            let place = ink.frame.point_at(point, 0.0);
            ink.arms().map(axis_of).iter().any(|&axis| nearest(&levels[axis], place[axis], slack).is_some())
        };
        inks = inks
            .iter()
            .map(|ink| with_chains_as_curves(ink, size, slack.min(1e-4 * size), |point| is_level(ink, point)))
            .collect();
        inks = inks.iter().map(|ink| with_plain_curves(ink, slack.max(PLAIN_SLACK * size))).collect();
        for at in 1..inks.len() {
            let shift = registration(&inks[at], &inks[..at], slack, MOST_SHIFT * size);
            let moved = |stroke: &Stroke| Stroke { shape: stroke.shape.placed(DVec2::X, shift), ..*stroke };
            inks[at] = inks[at].with_strokes(inks[at].strokes.iter().map(moved).collect());
        }
        let levels = [0, 1, 2].map(|axis| clustered(votes(&inks, axis, slack, true), 0.6 * slack));
        let stations = [0, 1, 2].map(|axis| {
            let (levels, ends) = (levels[axis].clone(), votes(&inks, axis, slack, false));
            let others = ends.into_iter().filter(|vote| nearest(&levels, vote.0, slack).is_none()).collect();
            clustered(others, slack).into_iter().chain(levels).sorted_by(f64::total_cmp).collect()
        });
        let mut tidy = Self {
            inks: Vec::new(),
            checks: checks.collect(),
            bounds,
            size,
            slack,
            grain: slack.min(2e-4 * size),
            line_types,
            stations,
            levels,
        };
        tidy.inks = inks.iter().map(|ink| tidy.snapped_ink(ink)).collect();
        tidy
    }

    /// Whether a view tells hidden lines from visible ones at a point. A section draws as visible what is not.
    pub(super) fn is_typed(&self, ink: &Ink, point: DVec2) -> bool {
        self.line_types
            && matches!(ink.conventions.manner, Manner::Whole | Manner::WithoutHidden)
            && ink.conventions.depth_at(point).is_none()
    }

    /// How far toward the viewer of a view the part begins and ends.
    pub(super) fn depths(&self, ink: &Ink) -> [f64; 2] {
        let [a, b] = [self.bounds.min, self.bounds.max].map(|corner| corner.dot(ink.frame.toward));
        [a.min(b), a.max(b)]
    }

    /// Whether there may be edges that the views do not place, since they are hidden and not drawn.
    pub(super) fn leaves_depths_open(&self) -> bool {
        let views = || self.inks.iter().map(|ink| &ink.conventions);
        views().filter(|view| view.has_every_edge()).count() < 2 && views().all(|view| view.manner != Manner::Outline)
    }

    /// Whether a point of space may be on an edge: two views show it, and so does each that draws all edges.
    pub(super) fn shows(&self, point: DVec3, reach: f64) -> bool {
        let count = self.inks.iter().try_fold(0, |count, ink| match ink.shows(point, reach) {
            true => Some(count + 1),
            false => Some(count).filter(|_| !ink.conventions.has_every_edge()),
        });
        count.is_some_and(|count| count > 1)
    }

    /// The thread that a cylinder stands for.
    pub(super) fn thread_of(&self, Cylinder { origin, axis, radius }: Cylinder) -> Option<Arc<str>> {
        let mut threads =
            self.inks.iter().flat_map(|ink| ink.conventions.threads.iter().map(|thread| (ink.frame, thread)));
        let thread = threads.find(|(frame, thread)| {
            let (along, aside) = (frame.image(axis).try_normalize(), thread.at - frame.image(origin));
            let distance = along
                .filter(|_| axis.dot(frame.toward).abs() < 0.999)
                .map_or(aside.length(), |along| along.perp_dot(aside).abs());
            distance.max((thread.radius - radius).abs()) <= 0.03 * radius
        });
        thread.map(|(_, thread)| thread.name.clone())
    }

    /// How near to a stroke a point of a proposed surface must fall.
    pub(super) fn reach(&self) -> f64 {
        (2.0 * self.grain).max(self.slack)
    }

    /// How far lines may have been moved, if that is more than a program's rounding.
    pub(super) fn error(&self) -> Option<f64> {
        (self.slack > 10.0 * LEAST_SLACK * self.size).then_some(self.slack)
    }

    /// How far along an axis, which may point either way, the views have level or upright lines.
    pub(super) fn levels_along(&self, direction: DVec3) -> impl Iterator<Item = f64> {
        self.levels[axis_of(direction)].iter().map(move |level| level * direction.element_sum())
    }

    /// A point of a view, with each coordinate at its station if that is within reach.
    pub(super) fn snapped(&self, ink: &Ink, point: DVec2, reach: f64) -> DVec2 {
        let arms = ink.arms();
        DVec2::from_array([0, 1].map(|at| {
            let sense = arms[at].element_sum();
            nearest(&self.stations[axis_of(arms[at])], point[at] * sense, reach).map_or(point[at], |it| it * sense)
        }))
    }

    /// The arc that touches exactly the levels which it nearly does, and ends at their stations.
    ///
    /// Programs draw the outline of a fillet as a spline, and the arc that fits that is a little off and a little short.
    fn squared(&self, ink: &Ink, Circle { centre, radius }: Circle, [from, to]: [f64; 2]) -> (Circle, [DVec2; 2]) {
        let (reach, room) =
            (self.slack.max(PLAIN_SLACK * self.size).min(radius / 8.0), 0.15_f64.min((to - from) / 4.0));
        let mut ends = [from, to]
            .map(|angle| self.snapped(ink, centre + DVec2::from_angle(angle) * radius, self.slack.min(reach)));
        // Each says how far the circle must move its rim along a direction, and how much that counts.
        let mut wishes = ends
            .map(|end| ((end - centre).normalize_or_zero().extend(1.0), end.distance(centre) - radius, 1e-5))
            .to_vec();
        let mut short = Vec::new();
        for arm in turning_points(from - room, to - from + 2.0 * room).skip(2) {
            let (way, extreme) = (ink.frame.point_at(arm, 0.0), centre + arm * radius);
            let Some(level) = nearest(&self.levels[axis_of(way)], extreme.dot(arm) * way.element_sum(), reach) else {
                continue;
            };
            wishes.push((arm.extend(1.0), level * way.element_sum() - extreme.dot(arm), 1.0));
            let end = usize::from(ends[1].distance(extreme) < ends[0].distance(extreme));
            let aside = (ends[end] - centre).dot(arm.perp());
            wishes.extend((aside.abs() <= SQUARE * radius).then_some((arm.perp().extend(0.0), aside, 1e-2)));
            short.extend(
                (aside * [1.0, -1.0][end] > -SQUARE * radius && aside.abs() <= room * radius).then_some((end, arm)),
            );
        }
        let (mut form, mut pull) = (DMat3::IDENTITY * 1e-10, DVec3::ZERO);
        for (way, step, weight) in wishes {
            (form, pull) =
                (form + DMat3::from_cols(way * way.x, way * way.y, way * way.z) * weight, pull + way * step * weight);
        }
        let step = Some(form.inverse() * pull).filter(|step| step.length() <= 4.0 * reach).unwrap_or_default();
        let circle = Circle { centre: centre + step.truncate(), radius: radius + step.z };
        for (end, arm) in short.into_iter().filter(|_| step.length() > 1e-3 * self.slack) {
            let extreme = circle.centre + arm * circle.radius;
            ends[end] = if (ends[end] - extreme).dot(arm).abs() <= reach { extreme } else { ends[end] };
        }
        (circle, ends)
    }

    fn snapped_ink(&self, ink: &Ink) -> Ink {
        let mut circles: Vec<(DVec2, f64)> = Vec::new();
        let widest_first = ink.strokes.iter().sorted_by(|a, b| sweep_of(&b.shape).total_cmp(&sweep_of(&a.shape)));
        let strokes = widest_first.map(|stroke| {
            let shape = match stroke.shape {
                Shape::Line(ends) => {
                    Shape::Line(straightened(ends, self.slack).map(|end| self.snapped(ink, end, self.slack)))
                }
                Shape::Arc { centre, radius, start_angle, sweep } => {
                    let (reach, ends) = (self.slack.min(radius / 8.0), stroke.shape.ends());
                    let squared =
                        ends.map(|_| self.squared(ink, Circle { centre, radius }, [start_angle, start_angle + sweep]));
                    let (Circle { centre, radius }, ends) =
                        (squared.map_or(Circle { centre, radius }, |it| it.0), squared.map(|it| it.1));
                    let known =
                        circles.iter().find(|circle| circle.0.distance(centre) <= reach).map(|it| (it.0, radius));
                    let recentred = || {
                        let reach = (PLAIN_SLACK * self.size).min(radius / 200.0);
                        circles
                            .iter()
                            .find_map(|circle| Some((circle.0, radius_round(circle.0, &stroke.shape, reach)?)))
                    };
                    let (reach, (centre, radius)) = match (known, recentred()) {
                        (None, Some(circle)) => (reach.max(PLAIN_SLACK * self.size).min(radius / 200.0), circle),
                        _ => (reach, known.unwrap_or((centre, radius))),
                    };
                    let known = circles.iter().find(|circle| circle.0 == centre && (circle.1 - radius).abs() <= reach);
                    let radius = known.map_or(radius, |circle| circle.1);
                    circles.push((centre, radius));
                    let turns = ends.map_or([0.0; 2], |ends| {
                        let turn = |end: DVec2, angle: f64| DVec2::from_angle(angle).angle_to(end - centre);
                        [turn(ends[0], start_angle), turn(ends[1], start_angle + sweep)]
                    });
                    let [before, after] = if turns[0].abs() + turns[1].abs() < sweep / 4.0 { turns } else { [0.0; 2] };
                    Shape::Arc {
                        centre,
                        radius,
                        start_angle: start_angle + before,
                        sweep: (sweep + after - before).min(TAU),
                    }
                }
                ref shape => shape.clone(),
            };
            Stroke { shape, ..*stroke }
        });
        ink.with_strokes(strokes.filter(|stroke| stroke.shape.length() > 0.0).collect())
    }
}

/// How many levels of each view another view has too.
pub(in crate::reconstruct) fn agreement(given: &Given) -> f64 {
    let (inks, reach) =
        (given.main.iter().map(|view| Ink::of(view)).collect_vec(), 2e-3 * given.bounds.size().length());
    let levels = |ink: &Ink, axis: usize| clustered(votes(std::slice::from_ref(ink), axis, reach / 8.0, true), reach);
    let pairs = inks
        .iter()
        .tuple_combinations()
        .cartesian_product(0..3)
        .map(|((one, other), axis)| [levels(one, axis), levels(other, axis)]);
    pairs.map(|[own, its]| own.iter().filter(|&&level| nearest(&its, level, reach).is_some()).count()).sum::<usize>()
        as f64
}

/// The view with each curve that follows one of its circles, a line or a new circle as that.
fn with_plain_curves(ink: &Ink, reach: f64) -> Ink {
    let circle = |stroke: &Stroke| {
        if let Shape::Arc { centre, radius, .. } = stroke.shape { Some(Circle { centre, radius }) } else { None }
    };
    let mut circles = ink.strokes.iter().filter_map(circle).collect_vec();
    let longest_first = ink.strokes.iter().sorted_by_cached_key(|stroke| !stroke.shape.length().to_bits());
    let strokes = longest_first.map(|stroke| {
        let Shape::Curve(curve) = &stroke.shape else { return stroke.clone() };
        let (points, chord) = (curve.points(16), Shape::Line(stroke.shape.ends().unwrap_or_default()));
        let stray =
            |distance: &dyn Fn(DVec2) -> f64| points.iter().map(|&point| distance(point).abs()).fold(0.0, f64::max);
        let (bulge, extent) = (stray(&|point| chord.distance(point)), stroke.shape.extent());
        let known = circles
            .iter()
            .map(|circle| (stray(&|point| circle.distance(point)), *circle))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let shape = match known.filter(|known| known.0 <= reach.min(bulge).max((4.0 * reach).min(bulge / 12.0))) {
            Some((_, circle)) => Shape::arc_along(circle, &points),
            None if bulge <= reach / 3.0 => chord,
            // A circle that is seen almost edge-on.
            None if extent.size().min_element() <= reach / 3.0 => Shape::Line([extent.min, extent.max]),
            None => match Circle::fitted(&points, (reach / 2.0).min(bulge / 60.0)) {
                Some(circle) => {
                    circles.push(circle);
                    Shape::arc_along(circle, &points)
                }
                None => stroke.shape.clone(),
            },
        };
        Stroke { shape, ..*stroke }
    });
    ink.with_strokes(strokes.collect())
}

/// The radius of an arc round a centre close to its own, if it then strays by no more than a reach. An arc that was fitted
/// to a spline has a centre that is a little off.
fn radius_round(centre: DVec2, arc: &Shape, reach: f64) -> Option<f64> {
    let Shape::Arc { centre: own, radius, .. } = *arc else { return None };
    let radii = || steps([0.0, 1.0], 8).map(|share| place_on(arc, share)[0].distance(centre));
    let (least, most) = (own.distance(centre) <= radius / 200.0).then(radii)?.minmax().into_option()?;
    (most - least <= reach).then_some(least.midpoint(most))
}

fn sweep_of(shape: &Shape) -> f64 {
    if let Shape::Arc { sweep, .. } = shape { *sweep } else { 0.0 }
}

/// A line that is level or upright within the slack, made so.
fn straightened([mut from, mut to]: [DVec2; 2], slack: f64) -> [DVec2; 2] {
    let across = (to - from).abs().min_position();
    if (to - from).abs()[across] <= slack.min(from.distance(to) / 3.0) * 1.1 {
        from[across] = from[across].midpoint(to[across]);
        to[across] = from[across];
    }
    [from, to]
}

/// The distance within which three of four ends of lines meet another stroke.
fn usual_gap(inks: &[Ink], widest: f64) -> f64 {
    let gap = |ink: &Ink, own: usize, end: DVec2| {
        let mut gap = f64::INFINITY;
        ink.for_each_in(Extent::of([end]), widest, |shape, at| {
            gap = gap.min(if at == own { gap } else { shape.distance(end) })
        });
        Some(gap).filter(|&gap| gap <= widest)
    };
    let gaps = inks.iter().flat_map(|ink| {
        let lines = ink.strokes.iter().enumerate().filter(|(_, stroke)| matches!(stroke.shape, Shape::Line(_)));
        let ends = lines.flat_map(|(at, stroke)| stroke.shape.ends().into_iter().flatten().map(move |end| (at, end)));
        ends.step_by(1 + ink.strokes.len() / 1000).filter_map(move |(at, end)| gap(ink, at, end))
    });
    let gaps = gaps.sorted_by(f64::total_cmp).collect_vec();
    // Without a gap at most corners, the rest are ends of lines that are meant to stop.
    if gaps.get(gaps.len() / 2).is_some_and(|&median| median > 0.2 * gaps[gaps.len() * 3 / 4]) {
        gaps[gaps.len() * 3 / 4]
    } else {
        0.0
    }
}

/// How far three of four levels of a view miss those of another, if most do. A printer's grid rounds each view for itself.
fn usual_misfit(inks: &[Ink], size: f64) -> f64 {
    let levels = |ink: &Ink, axis: usize| {
        clustered(votes(std::slice::from_ref(ink), axis, LEAST_SLACK * size, true), LEAST_SLACK * size)
    };
    let mut misfits = Vec::new();
    for ((one, other), axis) in inks.iter().tuple_combinations().cartesian_product(0..3) {
        let its = levels(other, axis);
        let steps =
            levels(one, axis).into_iter().filter_map(|level| Some(nearest(&its, level, MOST_MISFIT * size)? - level));
        let steps = steps.sorted_by(f64::total_cmp).collect_vec();
        misfits.extend(steps.iter().map(|step| (step - steps[steps.len() / 2]).abs()));
    }
    misfits.sort_by(f64::total_cmp);
    let are_many = misfits.len() > 3 && misfits[misfits.len() * 3 / 5] > LEAST_SLACK * size / 3.0;
    if are_many { misfits[misfits.len() * 3 / 4] } else { 0.0 }
}

/// How far lines miss being level or upright, if so many do by a hair that the part must have been turned a little.
fn usual_lean(inks: &[Ink], size: f64) -> f64 {
    let strokes = inks.iter().flat_map(|ink| &ink.strokes);
    let runs =
        strokes.filter_map(|it| if let Shape::Line([from, to]) = it.shape { Some((to - from).abs()) } else { None });
    let is_leaning = |run: &DVec2| (1e-5..SQUARE).contains(&(run.min_element() / run.max_element()));
    let (leaning, others): (Vec<DVec2>, Vec<DVec2>) = runs.partition(is_leaning);
    let [own, rest] = [&leaning, &others].map(|runs| runs.iter().map(|run| run.length()).sum::<f64>());
    let most = leaning.iter().map(|run| run.min_element()).fold(0.0, f64::max);
    if own > 0.1 * rest { most.min(MOST_LEAN * size) } else { 0.0 }
}

/// The values along an axis of level lines and the extremes of arcs, or else of all ends.
fn votes(inks: &[Ink], axis: usize, slack: f64, are_levels: bool) -> Vec<Vote> {
    let mut votes = Vec::new();
    for (ink, at) in inks.iter().filter_map(|ink| Some((ink, ink.coordinate_along(DVec3::AXES[axis])?))) {
        let mut vote = |point: DVec2, weight: f64| votes.push((point[at] * ink.arms()[at].element_sum(), weight));
        for stroke in &ink.strokes {
            match stroke.shape {
                Shape::Line(ends) if are_levels => {
                    let [from, to] = straightened(ends, slack);
                    (from[at] == to[at]).then(|| vote(from, 1.0));
                }
                // A short arc may have been fitted to a spline.
                Shape::Arc { centre, radius, start_angle, sweep: sweep @ 3.0.. } if are_levels => {
                    let extremes = turning_points(start_angle, sweep).filter(|arm| arm[1 - at].abs() < SQUARE);
                    extremes.for_each(|arm| vote(centre + arm * radius, 2.0));
                }
                ref shape if !are_levels => {
                    shape
                        .ends()
                        .into_iter()
                        .flatten()
                        .for_each(|end| vote(end, if sweep_of(shape) > 0.0 { 1e-9 } else { 1.0 }));
                }
                _ => {}
            }
        }
    }
    votes
}

/// The means of groups of votes, where groups are united from the nearest on while they are within reach.
fn clustered(mut votes: Vec<Vote>, reach: f64) -> Vec<f64> {
    votes.sort_by(|a, b| a.0.total_cmp(&b.0));
    for share in [1e-3, 0.1, 0.25, 0.5, 0.75, 1.0] {
        let united = |a: Vote, b: Vote| match b.0 - a.0 <= share * reach {
            true => Ok((a.0 + (b.0 - a.0) * b.1 / (a.1 + b.1), a.1 + b.1)),
            false => Err((a, b)),
        };
        votes = votes.into_iter().coalesce(united).collect();
    }
    votes.into_iter().map(|vote| vote.0).collect()
}

fn nearest(sorted: &[f64], value: f64, reach: f64) -> Option<f64> {
    Some(stations::nearest(sorted, value)).filter(|station| !sorted.is_empty() && (station - value).abs() <= reach)
}

/// The shift on its page that brings most levels of a view onto those of the others.
fn registration(ink: &Ink, others: &[Ink], slack: f64, most: f64) -> DVec2 {
    DVec2::from_array(ink.arms().map(|arm| {
        let [own, known] =
            [std::slice::from_ref(ink), others].map(|inks| clustered(votes(inks, axis_of(arm), slack, true), slack));
        let matches =
            |shift: f64| own.iter().filter(|&&level| nearest(&known, level + shift, slack / 2.0).is_some()).count();
        let shifts = own.iter().filter_map(|&level| Some(nearest(&known, level, most)? - level)).take(200);
        let best = shifts.max_by_key(|&shift| matches(shift));
        best.filter(|&shift| matches(shift) > 3 * matches(0.0) / 2 + 1).unwrap_or(0.0) * arm.element_sum()
    }))
}
