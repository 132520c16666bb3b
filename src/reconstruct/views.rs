//! Reconstruction from the views of a drawing.

use itertools::Itertools;

use super::assemble::Proof;
use super::attempt::Attempt;
use super::candidates::Candidates;
use super::clean::main_views;
use super::ellipses::RoughView;
use super::labelled::Places;
use super::limits::{Limits, Stop};
use super::recorder::Recorder;
use super::rules::Demands;
use super::{Note, Options, ReconstructError, Reconstruction, diagnosis, labelled, refusal};
use crate::drawing::{Drawing, View};
use crate::geometry::{Bounds, DVec2, Precision, Progress, Tolerance, UntilCancelled};
use crate::solid::is_in_range;

/// A solution's lines may be this many tolerances from the drawn ones: snapping moves each corner by up to one, and
/// that moves further the places where lines cross and change their kind.
pub(super) const REDRAWN_WITHIN: f64 = 4.0;
/// A sliver about as wide as the tolerance of rounded coordinates is merged away in one view and kept in another. Then
/// the tolerance is multiplied by each of these in turn, until the sliver is kept or merged in all.
const OTHER_TOLERANCES: [f64; 3] = [0.25, 4.0, 16.0];

/// Every solid whose views are those of the drawing.
///
/// Two views along different axes are enough. Further views, from any direction, check the solutions; section views
/// and empty ones are passed over. A drawing that no solid fits is no error: the result has no solutions, and a
/// [diagnosis](Reconstruction::diagnosis).
///
/// # Errors
///
/// If there are too few views, a coordinate is out of range, labels disagree, the drawing shows a surface that is
/// neither flat nor a cylinder along an axis, or the work is cancelled.
pub fn reconstruct(
    drawing: &Drawing,
    options: &Options,
    progress: &Progress,
) -> Result<Reconstruction, ReconstructError> {
    let limits = Limits::new(progress, options.time_limit);
    let given = Given::new(drawing, options, progress)?;
    if given.places.is_some() && given.main.iter().any(|view| !view.labelled_edges.is_empty()) {
        return labelled::reconstruct(&given, options, &limits);
    }
    let (mut attempt, candidates) = given.attempt(options, &limits);
    let is_hopeless = attempt.solutions.is_hopeless();
    for (lenient, note) in is_hopeless.then(|| given.lenient_readings()).into_iter().flatten() {
        let (mut retry, _) = lenient.attempt(options, &limits);
        if retry.solutions.count > 0 {
            retry.notes.push(note);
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
        reconstruction.diagnosis = diagnosis::diagnose(drawing, &given, &candidates, options, &limits)?;
        if reconstruction.diagnosis.repairs.is_empty() {
            refusal::check_curves(&given, &reconstruction.diagnosis.unexplained)?;
        }
    }
    Ok(reconstruction)
}

/// A drawing as the solver takes it.
pub(super) struct Given<'a> {
    /// The views that a solution must match.
    pub(super) views: Vec<&'a View>,
    /// The two or three of them that candidates are made from.
    pub(super) main: Vec<&'a View>,
    /// A view with ellipses, which is then in neither list.
    pub(super) rough_view: Option<RoughView<'a>>,
    pub(super) line_types: bool,
    bounds: Bounds,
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
        let main = main_views(&views);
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
        let places = is_labelled.then(|| labelled::places(&main, tolerance)).transpose()?;
        Ok(Self {
            views,
            main,
            rough_view: None,
            line_types: drawing.has_line_types && !options.ignore_line_types,
            bounds,
            tolerance,
            places,
        })
    }

    /// Other ways to take a drawing that has no solution as it stands, each with what the user must then be told.
    fn lenient_readings(&self) -> Vec<(Self, Note)> {
        let same = || Self {
            views: self.views.clone(),
            main: self.main.clone(),
            rough_view: None,
            places: self.places.clone(),
            ..*self
        };
        let mut readings = Vec::new();
        if let Some(rough) = RoughView::among(&self.main, self.proof().gap) {
            let (mut given, view) = (same(), rough.view.name);
            for views in [&mut given.views, &mut given.main] {
                views.retain(|&view| !std::ptr::eq(view, rough.view));
            }
            readings.push((Self { rough_view: Some(rough), ..given }, Note::Ellipses { view }));
        }
        if self.tolerance > Tolerance::new(self.bounds, Precision::Exact).stretched(2.0, self.bounds) {
            let tolerances = OTHER_TOLERANCES.map(|factor| self.tolerance.stretched(factor, self.bounds));
            for tolerance in tolerances.into_iter().dedup().filter(|&tolerance| tolerance != self.tolerance) {
                readings.push((Self { tolerance, ..same() }, Note::OtherTolerance { distance: tolerance.distance() }));
            }
        }
        readings
    }

    pub(super) fn proof(&self) -> Proof<'_> {
        let gap = REDRAWN_WITHIN * self.tolerance.distance();
        Proof {
            views: &self.views,
            rough_view: self.rough_view.as_ref(),
            line_types: self.line_types,
            spare_lines: false,
            gap,
        }
    }

    pub(super) fn candidates(&self, limits: &Limits, recorder: &mut Recorder) -> Result<Candidates, Stop> {
        Candidates::of_views(self, limits, recorder)
    }

    fn attempt(&self, options: &Options, limits: &Limits) -> (Attempt, Option<Candidates>) {
        let mut recorder = Recorder::new(options.trace);
        match self.candidates(limits, &mut recorder) {
            Ok(candidates) => {
                (Attempt::make(&candidates, (Demands::All, self.proof()), options, limits, &recorder), Some(candidates))
            }
            Err(stop) => (Attempt::stopped(stop, recorder), None),
        }
    }
}

/// Points that reach as far as anything in a view does, and are not numbers if anything in it is not.
fn extremes(view: &View) -> impl Iterator<Item = DVec2> + '_ {
    let of_arcs = view.arcs.iter().flat_map(|arc| [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| arc.point_at(share)));
    let of_labels = view.labels.iter().map(|&(_, point)| point);
    view.lines.iter().flat_map(|line| [line.start, line.end]).chain(of_arcs).chain(of_labels)
}
