//! Choosing among the ways to read a drawing: the one that has a solution wins.

use std::time::Instant;

use super::{Options, ReconstructError, Reconstruction, reconstruct};
use crate::drawing::Drawing;
use crate::geometry::Progress;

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
    /// Reconstructs each reading in turn, and answers for the first that has a solution, or else for the first of
    /// all. The readings share the time limit.
    pub fn reconstruct_first<'a>(
        readings: &'a [Self],
        options: &Options,
        progress: &Progress,
    ) -> Result<(&'a Self, Reconstruction), ReconstructError> {
        let likeliest = readings.first().ok_or(ReconstructError::TooFewViews)?;
        let started = Instant::now();
        let solve = |reading: &Self, diagnose: bool| {
            let time_limit = options.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
            reconstruct(&reading.drawing, &Options { diagnose, time_limit, ..options.clone() }, progress)
        };
        for reading in readings.iter().filter(|_| readings.len() > 1) {
            match solve(reading, false) {
                Ok(found) if found.count > 0 => return Ok((reading, found)),
                Err(ReconstructError::Cancelled(cancelled)) => return Err(cancelled.into()),
                _ => {}
            }
        }
        Ok((likeliest, solve(likeliest, options.diagnose)?))
    }
}
