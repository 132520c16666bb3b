//! A search that is cut short says so.

use std::time::Duration;

use super::{options, puzzles, solve};
use crate::geometry::{Cancelled, Progress};
use crate::reconstruct::{Note, Options, reconstruct};

#[test]
fn a_limit_on_solutions_is_only_reported_if_there_are_more() {
    let with = |max_solutions| solve(&puzzles::octahedron(), &Options { max_solutions, ..options(true, false) });
    let (cut, whole) = (with(34), with(35));
    assert_eq!((cut.count, cut.complete, cut.notes), (34, false, vec![Note::SolutionLimit]));
    assert_eq!((whole.count, whole.complete, whole.notes), (35, true, vec![]));
}

#[test]
fn a_search_that_runs_out_of_time_is_incomplete_and_blames_no_line() {
    let found = solve(&puzzles::three_xs(), &Options { time_limit: Some(Duration::ZERO), ..Options::default() });
    assert_eq!((found.complete, found.notes, found.diagnosis.unexplained), (false, vec![Note::TimeLimit], vec![]));
}

#[test]
fn a_cancel_is_an_error() {
    let progress = Progress::new();
    progress.cancel();
    assert_eq!(reconstruct(&puzzles::three_xs(), &Options::default(), &progress).unwrap_err(), Cancelled.into());
}
