//! Leaders: to an arc, pointing at its centre, or to a spot on a face. The handle of each is its knee.

use std::f64::consts::TAU;

use itertools::{Itertools, iproduct};

use super::sketch::{GAP, LETTERING, Sketch, Stroke, Words};
use crate::drawing::Arc;
use crate::drawing::curve::turn_to;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::{Measure, Shape};
use crate::geometry::DVec2;

/// Of the arcs or spots that a leader may point at, so many are tried.
const MOST_TRIED: usize = 6;
/// Slopes in degrees that no one mistakes for an edge or an extension line.
const SLOPES: [f64; 5] = [45.0, 60.0, 30.0, 75.0, 15.0];
/// How far outside the view a leader may turn into its shoulder.
const CLEARANCES: [f64; 12] = [5.0, 11.0, 17.0, 23.0, 30.0, 37.0, 45.0, 55.0, 70.0, 90.0, 120.0, 170.0];
/// Leaves a shaft behind the arrowhead.
const SHORTEST: f64 = 8.0;
/// What it costs to end within the view.
const WITHIN: f64 = 45.0;
const BALLOON: f64 = 4.5;

fn slopes() -> impl Iterator<Item = (f64, DVec2)> + Clone {
    let turns =
        |(slope, rank): (f64, u8)| [slope, 180.0 - slope, -slope, 180.0 + slope].map(|it| (f64::from(rank), it));
    SLOPES.into_iter().zip(0..).flat_map(turns).map(|(rank, slope)| (rank, DVec2::from_angle(slope.to_radians())))
}

/// The knees of leaders that leave a tip in one direction, each with its cost.
fn knees(tip: DVec2, outward: DVec2, outline: Extent) -> impl Iterator<Item = (f64, DVec2)> {
    let exit = move |clearance: f64| {
        let room = outline.union(Extent::of([tip])).grown(clearance);
        let wall = DVec2::select(outward.cmpge(DVec2::ZERO), room.max, room.min);
        ((wall - tip) / outward).abs().min_element().max(SHORTEST)
    };
    let lengths =
        CLEARANCES.map(|clearance| (0.0, exit(clearance))).into_iter().chain([(WITHIN, SHORTEST), (WITHIN, 16.0)]);
    lengths.map(move |(cost, length)| (cost + 0.6 * length, tip + outward * length))
}

/// The numbers of those among some points that are nearest to the corners and sides of a view.
fn outermost(points: impl Iterator<Item = DVec2> + Clone) -> impl Iterator<Item = usize> {
    let ways = [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0), (-1.0, -1.0), (0.1, 1.0), (1.0, 0.1)].map(DVec2::from);
    let furthest = move |way: DVec2| points.clone().position_max_by(|a, b| a.dot(way).total_cmp(&b.dot(way)));
    ways.into_iter().filter_map(furthest).unique().take(MOST_TRIED)
}

fn is_on(arc: &Arc, spoke: DVec2) -> bool {
    arc.sweep >= TAU || turn_to(arc, arc.centre + spoke) <= arc.sweep + 1e-9
}

/// Which arc, and where the knee is.
pub(super) fn arc_options(arcs: &[Arc], is_diameter: bool, outline: Extent) -> Vec<(f64, (usize, DVec2))> {
    // The leader of a fillet may come from the side of its centre, where there is no material.
    let senses: &[f64] = if is_diameter { &[1.0] } else { &[1.0, -1.0] };
    let mut options = Vec::new();
    for number in outermost(arcs.iter().map(|arc| arc.point_at(0.5))) {
        let arc = &arcs[number];
        let middle = (5.0, (arc.point_at(0.5) - arc.centre).normalize_or(DVec2::X));
        for ((rank, spoke), sense) in iproduct!(slopes().filter(|it| is_on(arc, it.1)).chain([middle]), senses) {
            let knees = knees(arc.centre + spoke * arc.radius, spoke * sense, outline);
            options.extend(knees.map(|(cost, knee)| (cost + rank, (number, knee))));
        }
    }
    options
}

pub(super) fn spot_options(spots: &[[DVec2; 2]], outline: Extent) -> Vec<(f64, (usize, DVec2))> {
    let mut options = Vec::new();
    for number in outermost(spots.iter().map(|spot| spot[0])) {
        let [tip, outward] = spots[number];
        for (rank, slope) in slopes().filter(|it| outward == DVec2::ZERO || it.1.dot(outward) > 0.45) {
            options.extend(knees(tip, slope, outline).map(|(cost, knee)| (cost + rank, (number, knee))));
        }
    }
    options
}

pub(super) fn to_arc(arc: &Arc, is_diameter: bool, words: &Words, knee: DVec2) -> Sketch {
    let spoke = (knee - arc.centre).normalize_or(DVec2::X);
    let tip = [spoke, -spoke].into_iter().find(|&spoke| is_on(arc, spoke)).map(|spoke| arc.centre + spoke * arc.radius);
    let points = [arc.centre, tip.unwrap_or(arc.point_at(0.5))];
    to_spot(points[1], words, knee, if is_diameter { Measure::Diameter(points) } else { Measure::Radius(points) })
}

pub(super) fn to_spot(tip: DVec2, words: &Words, knee: DVec2, measure: Measure) -> Sketch {
    let shoulder = DVec2::X * (words.width + 2.0 * GAP).copysign(knee.x - tip.x);
    let mut sketch = Sketch::new(knee, [knee + shoulder / 2.0 + DVec2::Y * GAP, DVec2::X], measure);
    sketch.lines.extend([[tip, knee], [knee, knee + shoulder]].map(|ends| (ends, Stroke::Leader)));
    sketch.arrows.push([tip, (tip - knee).normalize_or(DVec2::X)]);
    sketch
}

pub(super) fn balloon(tip: DVec2, knee: DVec2) -> Sketch {
    let outward = (knee - tip).normalize_or(DVec2::X);
    let centre = knee + outward * BALLOON;
    let mut sketch = Sketch::new(knee, [centre - DVec2::Y * LETTERING / 2.0, DVec2::X], Measure::Note);
    sketch.lines.push(([tip, knee], Stroke::Leader));
    sketch.arrows.push([tip, -outward]);
    sketch.curves.push(Shape::circle(centre, BALLOON));
    sketch
}
