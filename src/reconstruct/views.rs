//! Reconstruction from the views of a drawing.

use super::attempt::Attempt;
use super::given::Given;
use super::limits::Limits;
use super::{Note, Options, ReconstructError, Reconstruction, diagnosis, labelled, repair, surfaces};
use crate::drawing::Drawing;
use crate::geometry::Progress;

/// Every solid whose views are those of the drawing.
///
/// Two views along different axes are enough. Further views, from any direction, check the solutions; section views
/// and empty ones are passed over. A drawing that no solid fits is no error: the result has no solutions, a
/// [diagnosis](Reconstruction::diagnosis), and if that is asked for the [nearest](Reconstruction::nearest) solid.
///
/// # Errors
///
/// If there are too few views, a coordinate is out of range, labels disagree, or the work is cancelled.
pub fn reconstruct(
    drawing: &Drawing,
    options: &Options,
    progress: &Progress,
) -> Result<Reconstruction, ReconstructError> {
    Ok(solve(drawing, options, f64::MAX, &Limits::new(progress, options.time_limit))?.0)
}

/// The answer, and how far its nearest solid is from the drawing, in a measure that serves to compare readings.
/// A nearest solid that is no nearer than a rival's is not built.
pub(super) fn solve(
    drawing: &Drawing,
    options: &Options,
    rival: f64,
    limits: &Limits,
) -> Result<(Reconstruction, f64), ReconstructError> {
    let given = Given::new(drawing, options, limits.progress)?;
    if given.places.is_some() && given.main.iter().any(|view| !view.labelled_edges.is_empty()) {
        return Ok((labelled::reconstruct(&given, options, limits)?, 0.0));
    }
    let (mut found, loss) = if given.main.iter().any(|view| view.has_curves()) {
        let (mut found, loss) = surfaces::solve(&given, options, rival, limits)?;
        found.diagnosis.repairs.extend(repair::of_difference(drawing, &given, &found.diagnosis));
        (found, loss)
    } else if options.nearest {
        let mut found = from_junctions(drawing, &given, options, &limits.share(0.6))?;
        let loss = if found.count == 0 {
            diagnosis::add_nearest(&mut found, &given, options, rival, limits)?
        } else {
            f64::MAX
        };
        (found, loss)
    } else {
        (from_junctions(drawing, &given, options, limits)?, f64::MAX)
    };
    found.nearest = found.nearest.filter(|_| options.nearest);
    if !options.diagnose {
        found.diagnosis = Default::default();
    }
    Ok((found, loss))
}

fn from_junctions(
    drawing: &Drawing,
    given: &Given,
    options: &Options,
    limits: &Limits,
) -> Result<Reconstruction, ReconstructError> {
    let (progress, (mut attempt, candidates)) = (limits.progress, Attempt::of_views(given, options, limits));
    let is_hopeless = attempt.solutions.is_hopeless();
    for other in is_hopeless.then(|| given.with_other_tolerances()).into_iter().flatten() {
        let (mut retry, _) = Attempt::of_views(&other, options, limits);
        if retry.solutions.count > 0 {
            retry.notes.push(Note::OtherTolerance { distance: other.tolerance.distance() });
            return Ok(retry.finish(progress)?);
        }
        // A reading that was cut short may have had a solution.
        attempt.solutions.stop = attempt.solutions.stop.or(retry.solutions.stop);
    }
    let mut reconstruction = attempt.finish(progress)?;
    if let Some(candidates) = candidates.filter(|_| is_hopeless && options.diagnose) {
        if given.places.is_some() {
            let edges = candidates.skeleton.edges.iter().map(|edge| candidates.skeleton.ends(edge));
            reconstruction.wireframe = labelled::wireframe_of(edges, given.tolerance, progress)?;
        }
        reconstruction.diagnosis = diagnosis::diagnose(drawing, given, &candidates, options, limits)?;
    }
    Ok(reconstruction)
}
