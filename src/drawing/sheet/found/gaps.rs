//! Closing the gaps of hand drafting.
//!
//! Views share their coordinates, so near-equal values along each axis of the model are made equal in all views at
//! once. That closes corners, squares up lines, lays doubled lines on each other and lines the views up.

use std::f64::consts::TAU;

use itertools::Itertools;

use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::{Shape, turning_points};
use crate::drawing::{Arc, Line, View};
use crate::geometry::{BoxTree, Cancelled, DVec2, Progress};

/// The widest space, above `exact` and up to `widest`, between an end and whatever it comes nearest to.
pub(super) fn widest_gap(view: &View, exact: f64, widest: f64, progress: &Progress) -> Result<Option<f64>, Cancelled> {
    let shapes: Vec<Shape> = Shape::all_of(view, 1.0).map(|(_, shape)| shape).collect();
    let tree = BoxTree::try_new(&shapes.iter().map(|shape| shape.extent().bounds()).collect::<Vec<_>>(), progress)?;
    let gap_at = |own: usize, end: DVec2| {
        let mut gap = f64::INFINITY;
        tree.for_each_meeting(Extent::of([end]).bounds(), widest, |other| {
            if other != own {
                gap = gap.min(shapes[other].distance(end));
            }
        });
        gap
    };
    let ends = shapes
        .iter()
        .enumerate()
        .flat_map(|(own, shape)| shape.ends().into_iter().flatten().map(move |end| (own, end)));
    let gaps = ends.map(|(own, end)| progress.check().map(|()| gap_at(own, end)));
    gaps.process_results(|gaps| gaps.filter(|&gap| gap > exact && gap <= widest).reduce(f64::max))
}

/// Makes coordinates that lie within `reach` of each other equal. Returns the furthest that one moved.
pub(super) fn snap(views: &mut [View], reach: f64, progress: &Progress) -> Result<f64, Cancelled> {
    let mut values: [Vec<f64>; 3] = Default::default();
    for view in &*views {
        progress.check()?;
        let shapes =
            Shape::all_of(view, 1.0).map(|(_, shape)| shape).filter(|shape| !matches!(shape, Shape::Arc { .. }));
        // The centre of a shallow arc may lie far out, and must not become the origin.
        let extent = Extent::of_view(view);
        let ends = shapes.flat_map(|shape| [shape.extent().min, shape.extent().max]);
        for point in ends.chain(
            view.arcs
                .iter()
                .flat_map(|arc| landmarks(arc).chain(Some(arc.centre).filter(|&at| extent.holds_point(at)))),
        ) {
            for ((axis, sign), value) in model_axes(view).into_iter().zip(point.to_array()) {
                values[axis].push(sign * value);
            }
        }
    }
    let levels = values.into_iter().map(|values| progress.check().map(|()| Levels::new(values, reach)));
    let levels: Vec<Levels> = levels.try_collect()?;
    for view in views {
        progress.check()?;
        let axes = model_axes(view);
        let snapped = |point: DVec2| {
            DVec2::from([0, 1].map(|at| axes[at].1 * levels[axes[at].0].snapped(axes[at].1 * point[at]) + 0.0))
        };
        // A curve keeps its shape, and only follows the origin.
        let shift = DVec2::from(axes.map(|(axis, sign)| -sign * levels[axis].zero));
        let placed = |run: &[Line]| match &run[0].curve {
            Some(curve) => curve.placed(DVec2::X, shift).into_lines(run[0].kind),
            None => vec![Line::new(snapped(run[0].start), snapped(run[0].end), run[0].kind)],
        };
        view.lines = view.strokes().flat_map(placed).collect();
        view.arcs.iter_mut().for_each(|arc| snap_arc(arc, snapped, reach));
    }
    Ok(levels.iter().map(|levels| levels.furthest).fold(0.0, f64::max))
}

fn landmarks(arc: &Arc) -> impl Iterator<Item = DVec2> + use<> {
    let (centre, radius) = (arc.centre, arc.radius);
    turning_points(arc.start_angle, arc.sweep).map(move |direction| centre + direction * radius)
}

fn snap_arc(arc: &mut Arc, snapped: impl Fn(DVec2) -> DVec2, reach: f64) {
    let centre = snapped(arc.centre);
    let spokes: Vec<DVec2> = landmarks(arc).map(|point| snapped(point) - centre).collect();
    // The ends come first. A quadrant point, which the other views show, gives the radius better than they do.
    let radius = spokes.iter().find(|spoke| spoke.x == 0.0 || spoke.y == 0.0).unwrap_or(&spokes[0]).length();
    if (TAU - arc.sweep) * arc.radius <= reach {
        (arc.start_angle, arc.sweep) = (0.0, TAU);
    } else if spokes[0] != spokes[1] {
        (arc.start_angle, arc.sweep) = (spokes[0].to_angle(), spokes[0].angle_to(spokes[1]).rem_euclid(TAU));
    }
    (arc.centre, arc.radius) = (centre, radius);
}

/// The model's axes that run right and up on the page, each with its sense.
fn model_axes(view: &View) -> [(usize, f64); 2] {
    [view.frame.right, view.frame.up].map(|direction| (direction.abs().max_position(), direction.element_sum()))
}

/// The distinct values along one axis: the least of each run of near-equal ones, and what the run becomes.
struct Levels {
    runs: Vec<(f64, f64)>,
    reach: f64,
    furthest: f64,
    /// The value that becomes zero.
    zero: f64,
}

impl Levels {
    fn new(mut values: Vec<f64>, reach: f64) -> Self {
        values.sort_unstable_by(f64::total_cmp);
        // A drafter means a round size, where one lies within the scatter and round sizes are far enough apart.
        let per_unit = 10_f64.powf(-(4.0 * reach).log10().ceil());
        let (mut levels, mut rest, mut origin) =
            (Self { runs: Vec::new(), reach, furthest: 0.0, zero: 0.0 }, &values[..], None);
        while let Some(&least) = rest.first() {
            let run;
            (run, rest) = rest.split_at(rest.partition_point(|&value| value <= least + reach).max(1));
            let (median, scatter) = (run[run.len() / 2], run[run.len() - 1] - least);
            let (zero, zero_scatter) = *origin.get_or_insert((median, scatter));
            let round = ((median - zero) * per_unit).round() / per_unit;
            let is_round = (round - (median - zero)).abs() <= scatter.max(zero_scatter).max(reach / 1000.0);
            levels.runs.push((least, if is_round { round } else { median - zero }));
            (levels.furthest, levels.zero) = (levels.furthest.max(scatter), zero);
        }
        levels
    }

    fn snapped(&self, value: f64) -> f64 {
        let (least, level) = self.runs[self.runs.partition_point(|&(least, _)| least <= value).saturating_sub(1)];
        if (least..=least + self.reach).contains(&value) { level } else { value - self.zero }
    }
}
