//! What exercises ask of the solver.

use std::f64::consts::TAU;
use std::time::Duration;

use itertools::Itertools;

use super::ExerciseError;
use crate::drawing::sheet::Extent;
use crate::drawing::{Drawing, Line, View};
use crate::geometry::{Progress, distance_to_segment};
use crate::reconstruct::{Note, Options, Order, ReconstructError, Reconstruction, reconstruct};
use crate::solid::Solid;

/// How long the solver may take over one drawing.
const PATIENCE: Duration = Duration::from_secs(5);

/// The options that list up to so many solids, likeliest first.
pub(super) fn listing(most: usize) -> Options {
    let (time_limit, order) = (Some(PATIENCE), Order::Likeliest);
    Options { max_solutions: most, keep: most, time_limit, order, diagnose: false, ..Options::default() }
}

pub(super) fn solve(
    drawing: &Drawing,
    options: &Options,
    progress: &Progress,
) -> Result<Reconstruction, ExerciseError> {
    match reconstruct(drawing, options, &progress.silent()) {
        Ok(found) => Ok(found),
        Err(ReconstructError::Cancelled(cancelled)) => Err(cancelled.into()),
        Err(error) => Err(ExerciseError::Solver(error)),
    }
}

/// The solutions that could be made as a part: they hang together by more than an edge, in no more than so many pieces.
pub(super) fn parts_among(found: Reconstruction, pieces: usize) -> impl Iterator<Item = Solid> {
    let needs_contact = found.notes.contains(&Note::EdgeContactAllowed);
    found.solutions.into_iter().filter(move |solid| !needs_contact && solid.pieces() <= pieces)
}

/// A drawing with its one circle made a square; `None` unless that can only add to the solids that fit.
///
/// A search among flat faces is quick and leaves nothing out, and one among curved faces is neither. If a drawing's only
/// curve is a circle that is clear of all else, and no slant runs to its axis as a cone's would, then in any solid the
/// circle is a cylinder. The square prism round that has the same lines in the other views.
pub(super) fn squared(drawing: &Drawing) -> Option<Drawing> {
    let (at, view) = drawing.views.iter().enumerate().filter(|(_, view)| view.has_curves()).exactly_one().ok()?;
    let circle = view.arcs.iter().exactly_one().ok().filter(|arc| arc.sweep >= TAU)?;
    let is_clear = |line: &Line| {
        line.curve.is_none() && distance_to_segment(circle.centre, [line.start, line.end]) > 1.5 * circle.radius
    };
    let has_cone = |other: &View| {
        let across = other.frame.image(view.frame.toward).perp();
        let (axis, near) =
            (across.dot(other.frame.image(view.frame.point_at(circle.centre, 0.0))), circle.radius / 20.0);
        let mut slants = other.lines.iter().filter(|line| (line.end - line.start).abs().min_element() > near);
        other.name != view.name
            && slants.any(|line| [line.start, line.end].iter().any(|&end| (across.dot(end) - axis).abs() < near))
    };
    if !view.lines.iter().all(is_clear) || drawing.views.iter().any(has_cone) {
        return None;
    }
    let (mut flat, square) = (drawing.clone(), Extent::of([circle.centre]).grown(circle.radius));
    flat.views[at].arcs.clear();
    flat.views[at].lines.extend(square.sides().map(|[start, end]| Line::new(start, end, circle.kind)));
    Some(flat)
}

/// Counts up to so many solids, and no fewer than fit the drawing. The solids themselves need not fit it.
pub(super) fn bound(drawing: &Drawing, most: usize, progress: &Progress) -> Result<Reconstruction, ExerciseError> {
    solve(squared(drawing).as_ref().unwrap_or(drawing), &listing(most), progress)
}
