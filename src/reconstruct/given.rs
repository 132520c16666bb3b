//! A drawing as the solver takes it.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Options, ReconstructError};
use crate::drawing::{Drawing, View, ViewName};
use crate::geometry::{Bounds, DVec2, DVec3, Precision, Progress, Tolerance, UntilCancelled};
use crate::solid::is_in_range;

/// A sliver about as wide as the tolerance of rounded coordinates is merged away in one view and kept in another. Then
/// the tolerance is multiplied by each of these in turn, until the sliver is kept or merged in all.
const OTHER_TOLERANCES: [f64; 3] = [0.25, 4.0, 16.0];

#[derive(Clone)]
pub(super) struct Given<'a> {
    /// The views that a solution must match.
    pub(super) views: Vec<&'a View>,
    /// The two or three of them that candidates are made from.
    pub(super) main: Vec<&'a View>,
    pub(super) line_types: bool,
    pub(super) bounds: Bounds,
    pub(super) tolerance: Tolerance,
    /// The vertices, if the views label their points.
    pub(super) places: Option<Places<'a>>,
}

impl<'a> Given<'a> {
    pub(super) fn new(drawing: &'a Drawing, options: &Options, progress: &Progress) -> Result<Self, ReconstructError> {
        let is_empty = |view: &View| view.lines.is_empty() && view.arcs.is_empty() && view.labels.is_empty();
        let views: Vec<&View> =
            drawing.views.iter().filter(|view| view.cut_loops.is_empty() && !is_empty(view)).collect();
        let is_sound = |view| extremes(view).until_cancelled(progress).all(|point| is_in_range(point.extend(0.0)));
        if let Some(view) = views.iter().find(|view| !is_sound(view)) {
            return Err(ReconstructError::BadCoordinate { view: view.name });
        }
        // The first view along each axis.
        let main = views
            .iter()
            .copied()
            .filter(|view| is_square(view))
            .unique_by(|view| view.frame.toward.abs().max_position())
            .collect_vec();
        if main.len() < 2 {
            return Err(ReconstructError::TooFewViews);
        }
        // A view says nothing of depth, so each takes that from the other.
        let depth = |view: &View, other: &View| {
            extremes(other).next().map_or(0.0, |point| other.frame.point_at(point, 0.0).dot(view.frame.toward))
        };
        let corners = main.iter().enumerate().flat_map(|(number, view)| {
            let depth = depth(view, main[usize::from(number == 0)]);
            extremes(view).map(move |point| view.frame.point_at(point, depth))
        });
        let bounds = Bounds::of(corners.until_cancelled(progress));
        progress.check()?;
        let tolerance = Tolerance::new(bounds, drawing.precision);
        let is_labelled = main.iter().all(|view| !view.labels.is_empty());
        let places = is_labelled.then(|| places(&main, tolerance)).transpose()?;
        Ok(Self {
            views,
            main,
            line_types: drawing.has_line_types && !options.ignore_line_types,
            bounds,
            tolerance,
            places,
        })
    }

    /// The same with other tolerances, if its coordinates are rounded.
    pub(super) fn with_other_tolerances(&self) -> Vec<Self> {
        let is_rounded = self.tolerance > Tolerance::new(self.bounds, Precision::Exact).stretched(2.0, self.bounds);
        let tolerances =
            OTHER_TOLERANCES.map(|factor| self.tolerance.stretched(factor, self.bounds)).into_iter().dedup();
        let others = tolerances.filter(|&tolerance| is_rounded && tolerance != self.tolerance);
        others.map(|tolerance| Self { tolerance, ..self.clone() }).collect()
    }
}

/// Whether a view looks along an axis, with another axis level.
pub(super) fn is_square(view: &View) -> bool {
    [view.frame.toward, view.frame.right].iter().all(|direction| DVec3::AXES.contains(&direction.abs()))
}

/// Points that reach as far as anything in a view does, and are not numbers if anything in it is not.
fn extremes(view: &View) -> impl Iterator<Item = DVec2> + '_ {
    let of_arcs = view.arcs.iter().flat_map(|arc| [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| arc.point_at(share)));
    let of_labels = view.labels.iter().map(|&(_, point)| point);
    view.lines.iter().flat_map(|line| [line.start, line.end]).chain(of_arcs).chain(of_labels)
}

/// The vertex that each label stands for.
pub(super) type Places<'a> = FxHashMap<&'a str, DVec3>;

/// Pairs the points by their labels. Each coordinate that two views give is checked.
fn places<'a>(views: &[&'a View], tolerance: Tolerance) -> Result<Places<'a>, ReconstructError> {
    let mut known: FxHashMap<&str, [Option<(ViewName, f64)>; 3]> = FxHashMap::default();
    let labels = views.iter().flat_map(|&view| view.labels.iter().map(move |(label, point)| (view, label, *point)));
    for (view, label, point) in labels.clone() {
        let (place, coordinates) = (view.frame.point_at(point, 0.0), known.entry(label).or_default());
        for axis in (0..3).filter(|&axis| view.frame.toward[axis] == 0.0) {
            let first = *coordinates[axis].get_or_insert((view.name, place[axis]));
            if (first.1 - place[axis]).abs() > tolerance.distance() {
                let (label, axis, second) = (label.clone(), ['x', 'y', 'z'][axis], (view.name, place[axis]));
                return Err(ReconstructError::LabelMismatch { label, axis, first, second });
            }
        }
    }
    let place = |(view, label, _): (&View, &'a String, _)| match known[label.as_str()] {
        [Some((_, x)), Some((_, y)), Some((_, z))] => Ok((label.as_str(), DVec3::new(x, y, z))),
        _ => Err(ReconstructError::LoneLabel { label: label.clone(), view: view.name }),
    };
    labels.map(place).collect()
}
