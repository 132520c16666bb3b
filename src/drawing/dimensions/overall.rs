//! Dimensions that need no faces: overall sizes, and the sizes of the circles in a drawing that has no solid.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::dimension::{Circle, Dimension, Feature, Round, Span, Way};
use super::label::{SheetUnits, times};
use super::part::MOST_OF_A_TURN;
use crate::drawing::curve::ends_and_quadrants;
use crate::drawing::{Drawing, View, ViewName};
use crate::geometry::{Bounds, DVec3};

/// More sizes of arcs than this would bury a view.
const MOST_SIZES: usize = 12;
/// So many of the outermost points are enough to find one near the dimension line.
const MOST_POINTS: usize = 16;

/// The size of some points along an axis.
pub(super) fn overall(points: &[DVec3], axis: usize, reach: f64, units: SheetUnits) -> Option<Dimension> {
    let (low, high) = points.iter().map(|point| point[axis]).minmax().into_option()?;
    let ends = [low, high].map(|end| {
        let outermost = points.iter().filter(|point| (point[axis] - end).abs() <= reach).collect_vec();
        outermost.iter().step_by(outermost.len() / MOST_POINTS + 1).map(|&&point| Feature::edge([point; 2])).collect()
    });
    let way = Way::Distance { along: DVec3::AXES[axis], ends, kind: Span::Plain };
    (high - low > reach).then(|| Dimension::new(units.label("", high - low), vec![way], Vec::new(), Vec::new()))
}

/// Whether a dimension gives the same size as an overall one.
pub(super) fn spans(dimension: &Dimension, overall: &Dimension, reach: f64) -> bool {
    let [low, high] = overall.name();
    let (along, size) = (high - low).normalize_and_length();
    let is_across = |way: &Way| match way {
        Way::Distance { along: own, .. } => own.dot(along).abs() > 0.999,
        Way::Round { circles, kind: Round::Diameter, .. } => circles.iter().any(|it| it.axis.dot(along).abs() < 1e-3),
        _ => false,
    };
    (dimension.label.value - size).abs() <= reach && dimension.ways.iter().any(is_across)
}

/// Each overall size once, and each size of circle and arc with the number of times that it occurs.
pub(crate) fn of_drawing(drawing: &Drawing, has_rounds: bool, units: SheetUnits) -> Vec<Dimension> {
    let is_square = |view: &&View| view.cut_loops.is_empty() && !matches!(view.name, ViewName::Iso | ViewName::Custom);
    let views = drawing.views.iter().filter(is_square).sorted_by_key(|view| view.name != ViewName::Front).collect_vec();
    let points = views.iter().map(|view| {
        let ends = view.lines.iter().flat_map(|line| [line.start, line.end]);
        ends.chain(view.arcs.iter().flat_map(ends_and_quadrants)).map(|at| view.frame.point_at(at, 0.0)).collect_vec()
    });
    let points = points.collect_vec();
    let reach = 5e-5 * points.iter().map(|own| Bounds::of(own.iter().copied()).size().length()).fold(0.0, f64::max);
    let rounds = views.iter().filter(|_| has_rounds).flat_map(|view| rounds(view, reach, units));
    // A rounded edge shows its radius in two views.
    let is_radius = |round: &Dimension| round.label.before.ends_with('R');
    let rounds =
        rounds.enumerate().unique_by(|(number, it)| (it.label.figure.clone(), (!is_radius(it)).then_some(*number)));
    let rounds = rounds.map(|(_, round)| round).collect_vec();
    let sizes = (0..3).filter_map(|axis| points.iter().find_map(|points| overall(points, axis, reach, units)));
    let sizes = sizes.filter(|size| !rounds.iter().any(|round| spans(round, size, reach))).collect_vec();
    [sizes, rounds].concat()
}

fn rounds(view: &View, reach: f64, units: SheetUnits) -> Vec<Dimension> {
    let mut circles: BTreeMap<[i64; 3], (Circle, f64)> = BTreeMap::new();
    for arc in &view.arcs {
        // The odd offset keeps round sizes away from the steps of the rounding.
        let key = [arc.radius, arc.centre.x, arc.centre.y].map(|value| (value / reach + 0.37).floor() as i64);
        let circle =
            Circle { centre: view.frame.point_at(arc.centre, 0.0), axis: view.frame.toward, radius: arc.radius };
        circles.entry(key).or_insert((circle, 0.0)).1 += arc.sweep;
    }
    let mut sizes: BTreeMap<_, Vec<Circle>> = BTreeMap::new();
    for ([radius, ..], (circle, sweep)) in circles {
        sizes.entry((radius, sweep > MOST_OF_A_TURN)).or_default().push(circle);
    }
    let dimension = |((_, is_diameter), circles): (_, Vec<Circle>)| {
        let (symbol, kind, factor) = if is_diameter { ("Ø", Round::Diameter, 2.0) } else { ("R", Round::Radius, 1.0) };
        let label = units.label(times(circles.len()) + symbol, factor * circles[0].radius);
        Dimension::new(label, vec![Way::Round { circles, kind, facing: None }], Vec::new(), Vec::new())
    };
    sizes.into_iter().rev().take(MOST_SIZES).map(dimension).collect()
}
