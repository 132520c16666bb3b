//! The lines and arcs of a view whatever their types, with the corners that their facets have.
//!
//! Arcs round one centre have their corners at the same angles, and one wherever another stroke meets any of them. So
//! surfaces that truly share an edge or a corner share it in facets too.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use itertools::Itertools;

use super::ink::Ink;
use super::tidy::Tidy;
use crate::drawing::curve::{Curve, meetings};
use crate::drawing::sheet::page::Shape;
use crate::drawing::{Arc, Line, LineKind, PageCurve, try_merge_arcs, try_merge_lines};
use crate::geometry::numeric::steps;
use crate::geometry::{Cancelled, DVec2, Progress};

/// Facets stray from their surface by at most this share of the part's size, and turn by at most this angle.
pub(super) const SAG: f64 = 5e-4;
const WIDEST: f64 = PI / 6.0;

pub(super) struct Outline<'a> {
    pub ink: &'a Ink,
    pub lines: Vec<[DVec2; 2]>,
    pub arcs: Vec<Arc>,
    pub hubs: Vec<Hub>,
    tidy: &'a Tidy,
}

/// The centre of some arcs.
pub(super) struct Hub {
    pub centre: DVec2,
    pub radii: Vec<f64>,
    /// Where facets have their corners, ascending from zero.
    angles: Vec<f64>,
}

impl<'a> Outline<'a> {
    pub(super) fn new(ink: &'a Ink, tidy: &'a Tidy, progress: &Progress) -> Result<Self, Cancelled> {
        let (mut lines, mut arcs) = (Vec::new(), Vec::new());
        for stroke in &ink.strokes {
            match stroke.shape {
                Shape::Line([from, to]) => lines.push(Line::new(from, to, LineKind::Visible)),
                Shape::Arc { centre, radius, start_angle, sweep } => {
                    arcs.push(Arc::new(centre, radius, start_angle, sweep, LineKind::Visible));
                }
                _ => {}
            }
        }
        let lines = try_merge_lines(lines, tidy.grain, progress)?.iter().map(|line| [line.start, line.end]).collect();
        let mut outline =
            Self { ink, lines, arcs: try_merge_arcs(&arcs, tidy.grain / 2.0, progress)?, hubs: Vec::new(), tidy };
        let by_centre =
            outline.arcs.iter().sorted_by_key(|arc| arc.centre.to_array().map(f64::to_bits)).chunk_by(|arc| arc.centre);
        let hubs =
            by_centre.into_iter().map(|(_, arcs)| progress.check().map(|()| outline.hub_of(&arcs.collect_vec())));
        outline.hubs = hubs.try_collect()?;
        Ok(outline)
    }

    fn hub_of(&self, arcs: &[&Arc]) -> Hub {
        let (centre, grain) = (arcs[0].centre, self.tidy.grain);
        let radii = arcs.iter().map(|arc| arc.radius).sorted_by(f64::total_cmp).dedup().collect_vec();
        let mut junctions = Vec::new();
        for arc in arcs {
            junctions.extend([0.0, 1.0].map(|share| arc.point_at(share)).into_iter().filter(|_| arc.sweep < TAU));
            self.ink.for_each_in(shape_of(arc).extent(), grain, |shape, stroke| match *shape {
                Shape::Line([from, to]) if matches!(self.ink.strokes[stroke].shape, Shape::Line(_)) => {
                    let met = meetings([Curve::Arc(arc), Curve::Line(&Line::new(from, to, LineKind::Visible))], grain);
                    junctions.extend(met);
                }
                Shape::Arc { centre, radius, start_angle, sweep } => {
                    let other = Arc::new(centre, radius, start_angle, sweep, LineKind::Visible);
                    junctions.extend(meetings([Curve::Arc(arc), Curve::Arc(&other)], grain));
                }
                _ => {}
            });
        }
        let widest = radii[radii.len() - 1];
        let step = turn_of_facets(widest, self.tidy);
        let mut angles = steps([0.0, TAU], 4).collect_vec();
        let mut add = |angle: f64, room: f64| {
            let after = angles.partition_point(|&known| known <= angle).clamp(1, angles.len() - 1);
            if angle - angles[after - 1] > room && angles[after] - angle > room {
                angles.insert(after, angle);
            }
        };
        junctions.iter().for_each(|junction| add((junction - centre).to_angle().rem_euclid(TAU), 3.0 * grain / widest));
        let count = 4 * (FRAC_PI_2 / step - 1e-9).ceil().min(2000.0) as usize;
        steps([0.0, TAU], count).for_each(|angle| add(angle, 0.3 * TAU / count as f64));
        angles.pop();
        Hub { centre, radii, angles }
    }

    /// The lines that are neither level nor upright.
    pub(super) fn slanted(&self) -> impl Iterator<Item = [DVec2; 2]> + Clone {
        self.lines.iter().copied().filter(|[from, to]| (to - from).abs().min_element() > self.tidy.slack)
    }

    pub(super) fn hub(&self, centre: DVec2) -> &Hub {
        let key = centre.to_array().map(f64::to_bits);
        &self.hubs
            [self.hubs.partition_point(|hub| hub.centre.to_array().map(f64::to_bits) < key).min(self.hubs.len() - 1)]
    }

    /// The corners of the facets of an arc, from end to end.
    pub(super) fn corners(&self, arc: &Arc) -> Vec<DVec2> {
        let angles = self.hub(arc.centre).angles_over([arc.start_angle, arc.start_angle + arc.sweep], 0);
        let corner = |(at, &angle): (usize, &f64)| {
            let (arm, is_end) = (DVec2::from_angle(angle), arc.sweep < TAU && (at == 0 || at + 1 == angles.len()));
            let point = arc.centre + arm * arc.radius;
            let snapped = self.tidy.snapped(self.ink, point, self.tidy.slack.min(arc.radius / 16.0));
            // An extreme keeps its place along the level line that it touches.
            DVec2::select(arm.abs().cmpgt(DVec2::splat(if is_end { -1.0 } else { 1.0 - 1e-12 })), snapped, point)
        };
        angles.iter().enumerate().map(corner).collect()
    }
}

impl Hub {
    /// The angles of corners from the one nearest to each end of a span, and so many more beyond each.
    pub(super) fn angles_over(&self, [from, to]: [f64; 2], more: i64) -> Vec<f64> {
        let count = self.angles.len() as i64;
        let angle = |at: i64| self.angles[at.rem_euclid(count) as usize] + TAU * at.div_euclid(count) as f64;
        let nearest = |end: f64| {
            let after = (end / TAU).floor() as i64 * count
                + self.angles.partition_point(|&own| own < end.rem_euclid(TAU)) as i64;
            after - i64::from(end - angle(after - 1) < angle(after) - end)
        };
        let first = nearest(from) - more;
        (first..=(nearest(to) + more).min(first + count)).map(angle).collect()
    }
}

pub(super) fn shape_of(arc: &Arc) -> Shape {
    Shape::Arc { centre: arc.centre, radius: arc.radius, start_angle: arc.start_angle, sweep: arc.sweep }
}

/// The corners of the facets of an ellipse or a spline, from end to end.
pub(super) fn corners_of_curve(curve: &PageCurve, ink: &Ink, tidy: &Tidy) -> Vec<DVec2> {
    let (fine, mut corners) = (curve.corners(), vec![0]);
    for next in 2..fine.len() {
        let (last, turn) = (corners[corners.len() - 1], |at: usize| fine[at + 1] - fine[at]);
        let strays = |&point: &DVec2| Shape::Line([fine[last], fine[next]]).distance(point) > SAG * tidy.size;
        let turns_back = (turn(next - 2) * turn(next - 1)).min_element() < 0.0;
        let bends = turn(last).angle_to(turn(next - 1)).abs() > 0.45;
        corners.extend((turns_back || bends || fine[last..next].iter().any(strays)).then_some(next - 1));
    }
    let mut corners = corners.into_iter().chain([fine.len() - 1]).map(|at| fine[at]).collect_vec();
    for end in [0, corners.len() - 1] {
        corners[end] = tidy.snapped(ink, corners[end], tidy.slack);
    }
    corners
}

/// The angle that a facet of a circle may span.
pub(super) fn turn_of_facets(radius: f64, tidy: &Tidy) -> f64 {
    (2.0 * (1.0 - SAG * tidy.size / radius).max(-1.0).acos()).clamp(1e-3, WIDEST)
}
