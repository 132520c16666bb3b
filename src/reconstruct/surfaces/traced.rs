//! Curves of space that the views show: an arc or a curve of one view, with the depths that another gives it.

use itertools::Itertools;

use super::ink::{CURVE_SLACK, place_on};
use super::outline::{Outline, shape_of};
use super::tidy::Tidy;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::geometry::numeric::steps;
use crate::geometry::{DVec2, DVec3};
use crate::reconstruct::limits::{Limits, Stop};

/// A stroke is traced at so many points, and half of them must be in every view.
const POINTS: usize = 11;
/// A stroke gives no depth where it runs more nearly along the line of sight than this sine.
const STEEPEST: f64 = 0.15;
/// Traced points are within this share of the part's size of their surfaces.
pub(super) const TRACING: f64 = 2.5e-4;

/// What a stroke may be in space.
pub(super) struct Traced {
    pub view: usize,
    pub stroke: usize,
    pub points: Vec<DVec3>,
}

/// Each curve that the strokes which are wanted may be.
pub(super) fn curves(
    outlines: &[Outline],
    is_wanted: impl Fn(usize, usize) -> bool,
    tidy: &Tidy,
    limits: &Limits,
) -> Result<Vec<Traced>, Stop> {
    let shapes = outlines.iter().map(shapes_of).collect_vec();
    let (mut curves, reach) = (Vec::new(), (CURVE_SLACK * tidy.size).max(tidy.slack));
    for (view, ink) in tidy.inks.iter().enumerate() {
        for (at, stroke) in ink.strokes.iter().enumerate().filter(|(at, _)| is_wanted(view, *at)) {
            limits.check_turn(0, 100 * curves.len())?;
            let feet = match &stroke.shape {
                Shape::Curve(curve) => curve.points(POINTS - 1),
                arc @ Shape::Arc { .. } => steps([0.0, 1.0], POINTS - 1).map(|share| place_on(arc, share)[0]).collect(),
                _ => continue,
            };
            let feet = feet.into_iter().map(|point| ink.frame.point_at(point, 0.0)).collect_vec();
            for (other, shapes) in tidy.inks.iter().zip(&shapes) {
                let Some(deep) = other.coordinate_along(ink.frame.toward) else { continue };
                let images = feet.iter().map(|&foot| other.frame.image(foot)[1 - deep]).collect_vec();
                let (least, most) = images.iter().copied().minmax().into_option().unwrap_or_default();
                let in_line = shapes.iter().filter(|(_, area)| area.min[1 - deep] < most && area.max[1 - deep] > least);
                for ((shape, _), is_rising) in in_line.cartesian_product([false, true]) {
                    let points = feet.iter().zip(&images).filter_map(|(&foot, &image)| {
                        Some(foot + other.arms()[deep] * crossing(shape, deep, image, is_rising)?)
                    });
                    let points = points.filter(|&point| tidy.shows(point, reach)).collect_vec();
                    curves.extend((2 * points.len() > POINTS).then_some(Traced { view, stroke: at, points }));
                }
            }
        }
    }
    Ok(curves)
}

fn shapes_of(outline: &Outline) -> Vec<(Shape, Extent)> {
    let curves = outline.ink.strokes.iter().filter(|stroke| stroke.is_curve()).map(|stroke| stroke.shape.clone());
    let all =
        outline.lines.iter().map(|&ends| Shape::Line(ends)).chain(outline.arcs.iter().map(shape_of)).chain(curves);
    all.map(|shape| (shape.extent(), shape)).map(|(area, shape)| (shape, area)).collect()
}

/// One coordinate of a shape where the other has a value, and rises along it or falls.
fn crossing(shape: &Shape, deep: usize, value: f64, is_rising: bool) -> Option<f64> {
    let of_line = |[from, to]: [DVec2; 2]| {
        let run = (to - from)[1 - deep];
        let share = (value - from[1 - deep]) / run;
        (run.abs() > STEEPEST * from.distance(to) && (run > 0.0) == is_rising && (-1e-3..=1.001).contains(&share))
            .then(|| from.lerp(to, share)[deep])
    };
    match shape {
        &Shape::Line(ends) => of_line(ends),
        Shape::Curve(curve) => curve.chords().find_map(of_line),
        &Shape::Arc { centre, radius, .. } => {
            let (mut point, height) = (centre, (radius.powi(2) - (value - centre[1 - deep]).powi(2)).sqrt());
            (point[1 - deep], point[deep]) = (value, centre[deep] + if is_rising { height } else { -height });
            (height > STEEPEST * radius && shape.distance(point) <= 1e-3 * radius).then_some(point[deep])
        }
        _ => None,
    }
}
