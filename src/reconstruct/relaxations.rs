//! The one list of ways to take a drawing, in the order in which they are tried under one time limit.
//!
//! Each reading of the file comes with each tolerance that its rounding allows, and each of those first without edge
//! contact and then with it. The first that has a solution is the answer. If none has, the one that comes nearest is
//! diagnosed.

use itertools::Itertools;

use super::attempt::Attempt;
use super::candidates::Candidates;
use super::given::Given;
use super::limits::Limits;
use super::{Note, Options, ReconstructError, Reconstruction, diagnosis, labelled, repair, surfaces};
use crate::drawing::Drawing;
use crate::geometry::{Cancelled, Precision};

/// The way from surfaces takes too long to try every reading. A later one is tried only if its views agree this nearly as
/// well as the best, and while less than this share of the lines is explained. It wins if it loses less than this share of
/// what the best so far does.
const AGREEMENT: f64 = 0.9;
const EXPLAINED: f64 = 0.96;
const MOST_READINGS: usize = 4;
const LEAD: f64 = 0.45;
/// The share of the time that the way from junctions may take, if the nearest solid may be wanted after it.
const JUNCTIONS_SHARE: f64 = 0.6;

struct Relaxation<'a> {
    reading: usize,
    given: Given<'a>,
    /// Whether its tolerance is not the reading's own.
    is_retry: bool,
}

/// What came of one relaxation.
struct Tried<'a> {
    relaxation: &'a Relaxation<'a>,
    found: Reconstruction,
    /// How far its nearest solid is from the drawing, in a measure that serves to compare readings.
    loss: f64,
    /// Those of the way from junctions, if that has proven that there is no solution.
    candidates: Option<Candidates>,
}

/// The position of the reading that is answered for, and the answer. The likeliest reading comes first.
pub(super) fn solve(
    readings: &[&Drawing],
    options: &Options,
    limits: &Limits,
) -> Result<(usize, Reconstruction), ReconstructError> {
    let has_curves = readings.first().ok_or(ReconstructError::TooFewViews)?.has_curves();
    let givens = readings.iter().map(|drawing| Given::new(drawing, options, limits.progress)).collect_vec();
    let list = if has_curves { by_agreement(readings, &givens) } else { with_tolerances(&givens) };
    let best = match has_curves {
        true => least_loss(&list, readings, options, limits)?,
        false => first_fit(&list, usual(readings, options), options, limits)?,
    };
    let Some(best) = best else {
        let error = givens.into_iter().nth(usual(readings, options)).and_then(Result::err);
        return Err(error.unwrap_or(ReconstructError::TooFewViews));
    };
    let reading = best.relaxation.reading;
    Ok((reading, if best.found.count > 0 { best.found } else { diagnosed(best, readings[reading], options, limits)? }))
}

/// The reading that is diagnosed. The way from surfaces closes gaps by itself, and does better with lines that have not been
/// moved.
fn usual(readings: &[&Drawing], options: &Options) -> usize {
    let errors = readings.iter().map(|it| if let Precision::Within(distance) = it.precision { distance } else { 0.0 });
    errors.position_min_by(f64::total_cmp).filter(|_| options.nearest).unwrap_or(0)
}

/// The first that has a solution, or else the usual reading as it stands.
fn first_fit<'a>(
    list: &'a [Relaxation],
    usual: usize,
    options: &Options,
    limits: &Limits,
) -> Result<Option<Tried<'a>>, ReconstructError> {
    let (limits, mut kept) = (limits.share(if options.nearest { JUNCTIONS_SHARE } else { 1.0 }), None);
    for own in list.chunk_by(|a, b| a.reading == b.reading) {
        let mut first = match tried(&own[0], options, f64::MAX, &limits) {
            Ok(first) if first.found.count > 0 => return Ok(Some(first)),
            Ok(first) => first,
            Err(error) if own[0].reading == usual || limits.progress.check().is_err() => return Err(error),
            Err(_) => continue,
        };
        for relaxation in own[1..].iter().filter(|_| first.candidates.is_some()) {
            let retry = tried(relaxation, options, f64::MAX, &limits)?;
            if retry.found.count > 0 {
                return Ok(Some(retry));
            }
            // One that was cut short may have had a solution.
            if first.found.complete && !retry.found.complete {
                (first.found.complete, first.found.notes) = (false, retry.found.notes);
            }
        }
        kept = kept.or((own[0].reading == usual).then_some(first));
    }
    Ok(kept)
}

/// The first that has a solution, or else the one that comes clearly nearest.
fn least_loss<'a>(
    list: &'a [Relaxation],
    readings: &[&Drawing],
    options: &Options,
    limits: &Limits,
) -> Result<Option<Tried<'a>>, ReconstructError> {
    let Some((first, others)) = list.split_first() else { return Ok(None) };
    let mut best = tried(first, options, f64::MAX, limits)?;
    for other in others {
        let is_twin = readings[best.relaxation.reading].views == readings[other.reading].views;
        if best.found.count > 0 || is_near(&best.found) && !is_twin || limits.check().is_err() {
            break;
        }
        let rival = LEAD * best.loss;
        match tried(other, options, rival, limits) {
            Ok(tried) if tried.found.count > 0 || tried.loss < rival && tried.found.nearest.is_some() => best = tried,
            Err(error) if !options.nearest => return Err(error),
            _ => {}
        }
    }
    Ok(Some(best))
}

fn is_near(found: &Reconstruction) -> bool {
    found.nearest.as_ref().is_some_and(|nearest| nearest.explained >= EXPLAINED)
}

fn with_tolerances<'a>(givens: &[Result<Given<'a>, ReconstructError>]) -> Vec<Relaxation<'a>> {
    let all = givens.iter().enumerate().flat_map(|(reading, given)| {
        let tolerances =
            given.iter().flat_map(|given| [given.clone()].into_iter().chain(given.with_other_tolerances()));
        tolerances.enumerate().map(move |(at, given)| Relaxation { reading, given, is_retry: at > 0 })
    });
    all.collect()
}

/// The readings whose views agree.
fn by_agreement<'a>(readings: &[&Drawing], givens: &[Result<Given<'a>, ReconstructError>]) -> Vec<Relaxation<'a>> {
    let agreement = |given| if readings.len() > 1 { surfaces::agreement(given) } else { 0.0 };
    let sound = givens.iter().enumerate().filter_map(|(reading, given)| Some((reading, given.as_ref().ok()?)));
    let sound = sound.map(|(reading, given)| (reading, given, agreement(given))).collect_vec();
    let least = AGREEMENT * sound.iter().map(|it| it.2).fold(0.0, f64::max);
    // The same views with their line types in doubt come straight after those that trust them.
    let first_like = |at: usize| readings.iter().position(|other| other.views == readings[at].views);
    let order = sound.into_iter().filter(|it| it.2 >= least).sorted_by_key(|it| first_like(it.0)).take(MOST_READINGS);
    order.map(|(reading, given, _)| Relaxation { reading, given: given.clone(), is_retry: false }).collect()
}

/// A nearest solid that is no nearer than a rival's is not built.
fn tried<'a>(
    relaxation: &'a Relaxation<'a>,
    options: &Options,
    rival: f64,
    limits: &Limits,
) -> Result<Tried<'a>, ReconstructError> {
    let (given, mut loss, mut candidates) = (&relaxation.given, f64::MAX, None);
    let found = if has_labelled_edges(given) {
        labelled::reconstruct(given, options, limits)?
    } else if has_curves(given) {
        let found;
        (found, loss) = surfaces::solve(given, options, rival, limits)?;
        found
    } else {
        let (mut attempt, made) = Attempt::of_views(given, options, limits);
        candidates = made.filter(|_| attempt.solutions.is_hopeless());
        let is_noted = relaxation.is_retry && attempt.solutions.count > 0;
        attempt.notes.extend(is_noted.then_some(Note::OtherTolerance { distance: given.tolerance.distance() }));
        attempt.finish(limits.progress)?
    };
    Ok(Tried { relaxation, found, loss, candidates })
}

fn has_labelled_edges(given: &Given) -> bool {
    given.places.is_some() && given.main.iter().any(|view| !view.labelled_edges.is_empty())
}

fn has_curves(given: &Given) -> bool {
    given.main.iter().any(|view| view.has_curves())
}

/// The answer for a drawing with no solution: the lines at fault, the repairs and the nearest solid, as they are asked for.
fn diagnosed(tried: Tried, drawing: &Drawing, options: &Options, limits: &Limits) -> Result<Reconstruction, Cancelled> {
    let Tried { relaxation: Relaxation { given, .. }, mut found, candidates, .. } = tried;
    if has_labelled_edges(given) {
        return Ok(found);
    }
    if let Some(candidates) = candidates.filter(|_| options.diagnose) {
        if given.places.is_some() {
            let edges = candidates.skeleton.edges.iter().map(|edge| candidates.skeleton.ends(edge));
            found.wireframe = labelled::wireframe_of(edges, given.tolerance, limits.progress)?;
        }
        let early = limits.share(if options.nearest { JUNCTIONS_SHARE } else { 1.0 });
        found.diagnosis = diagnosis::diagnose(drawing, given, &candidates, options, &early)?;
    }
    if has_curves(given) {
        found.diagnosis.repairs.extend(repair::of_difference(drawing, given, &found.diagnosis));
    } else if options.nearest {
        diagnosis::add_nearest(&mut found, given, options, limits)?;
    }
    found.nearest = found.nearest.filter(|_| options.nearest);
    if !options.diagnose {
        found.diagnosis = Default::default();
    }
    Ok(found)
}
