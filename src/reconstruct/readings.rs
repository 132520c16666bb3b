//! Choosing among the ways to read a drawing: the one that has a solution wins.

use itertools::Itertools;

use super::given::Given;
use super::limits::Limits;
use super::views::solve;
use super::{Options, ReconstructError, Reconstruction, surfaces};
use crate::drawing::Drawing;
use crate::geometry::{Precision, Progress};

/// A later reading is tried only if its views agree this nearly as well as the best, and while less than this share of
/// the lines is explained. It wins if it loses less than this share of what the best so far does.
const AGREEMENT: f64 = 0.9;
const EXPLAINED: f64 = 0.96;
const MOST_READINGS: usize = 4;
const LEAD: f64 = 0.45;

/// One way to take the lines of a file as views.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// Completes "read as ...", such as "third angle" or "y-up axes". Empty for a format's ordinary reading.
    pub name: String,
    /// The views, so read.
    pub drawing: Drawing,
}

impl Reading {
    /// Reconstructs each reading in turn, and answers for the first that has a solution, or else for the likeliest.
    /// The readings share the time limit.
    pub fn reconstruct_first<'a>(
        readings: &'a [Self],
        options: &Options,
        progress: &Progress,
    ) -> Result<(&'a Self, Reconstruction), ReconstructError> {
        let likeliest = readings.first().ok_or(ReconstructError::TooFewViews)?;
        let limits = Limits::new(progress, options.time_limit);
        if readings.len() > 1 && likeliest.drawing.has_curves() {
            return Self::nearest_of(readings, options, &limits);
        }
        let (hasty, early) = (
            Options { diagnose: false, nearest: false, ..options.clone() },
            limits.share(if options.nearest { 0.5 } else { 1.0 }),
        );
        for reading in readings.iter().filter(|_| readings.len() > 1) {
            match solve(&reading.drawing, &hasty, f64::MAX, &early) {
                Ok((found, _)) if found.count > 0 => return Ok((reading, found)),
                Err(ReconstructError::Cancelled(cancelled)) => return Err(cancelled.into()),
                _ => {}
            }
        }
        // The way from surfaces closes gaps by itself, and does better with lines that have not been moved.
        let error = |reading: &&Self| {
            if let Precision::Within(distance) = reading.drawing.precision { distance.to_bits() } else { 0 }
        };
        let likeliest = readings.iter().min_by_key(error).filter(|_| options.nearest).unwrap_or(likeliest);
        Ok((likeliest, solve(&likeliest.drawing, options, f64::MAX, &limits)?.0))
    }

    /// The way from surfaces takes too long to try every reading, so only those whose views agree are.
    fn nearest_of<'a>(
        readings: &'a [Self],
        options: &Options,
        limits: &Limits,
    ) -> Result<(&'a Self, Reconstruction), ReconstructError> {
        let agreement =
            |reading: &Self| Ok(surfaces::agreement(&Given::new(&reading.drawing, options, limits.progress)?));
        let agreements: Vec<f64> = readings.iter().map(agreement).collect::<Result<_, ReconstructError>>()?;
        let least = AGREEMENT * agreements.iter().copied().fold(0.0, f64::max);
        // The same views with their line types in doubt come straight after those that trust them.
        let first_like =
            |at: usize| readings.iter().position(|other| other.drawing.views == readings[at].drawing.views);
        let order = agreements.iter().positions(|&agreement| agreement >= least).sorted_by_key(|&at| first_like(at));
        let mut best: Option<(&Self, Reconstruction, f64)> = None;
        for at in order.take(MOST_READINGS) {
            let is_done = |found: &Reconstruction| {
                let is_near = found.nearest.as_ref().is_some_and(|nearest| nearest.explained >= EXPLAINED);
                found.count > 0 || is_near && first_like(at) == Some(at) || limits.check().is_err()
            };
            if best.as_ref().is_some_and(|best| is_done(&best.1)) {
                break;
            }
            let rival = best.as_ref().map_or(f64::MAX, |best| LEAD * best.2);
            let (found, loss) =
                solve(&readings[at].drawing, &Options { nearest: true, ..options.clone() }, rival, limits)?;
            if best.is_none() || found.count > 0 || loss < rival && found.nearest.is_some() {
                best = Some((&readings[at], found, loss));
            }
        }
        let (reading, found, _) = best.ok_or(ReconstructError::TooFewViews)?;
        Ok((reading, Reconstruction { nearest: found.nearest.filter(|_| options.nearest), ..found }))
    }
}
