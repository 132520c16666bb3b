//! Drawings with flaws, and which solution comes first.

use std::time::Duration;

use super::{is_among, options, solve, squares, three_views};
use crate::drawing::{Line, LineKind, ViewName};
use crate::geometry::{Cancelled, DVec2, Progress};
use crate::reconstruct::{Note, Options, Order, RepairAction, reconstruct};
use crate::solid::Solid;
use crate::testing::{assert_close, for_each_seed, grid_solid, round_part};

fn nearest() -> Options {
    Options { nearest: true, ..options(false, false) }
}

fn step() -> Solid {
    grid_solid(&[[0, 0, 0], [1, 0, 0], [2, 0, 0], [0, 1, 0], [1, 1, 0], [2, 1, 0], [0, 1, 1], [1, 1, 1], [0, 1, 2]])
}

#[test]
fn any_missing_line_is_offered_as_a_repair() {
    let whole = three_views(&step());
    for (view, line) in (0..3).flat_map(|view| (0..whole.views[view].lines.len()).map(move |line| (view, line))) {
        let mut drawing = whole.clone();
        drawing.views[view].lines.remove(line);
        let found = solve(&drawing, &options(false, false));
        let mut added = found.diagnosis.repairs.iter().filter(|repair| repair.action == RepairAction::Add);
        let gives_it = added.any(|repair| is_among(&step(), &solve(&repair.drawing, &options(false, false))));
        assert!(gives_it && found.nearest.is_none(), "{view} {line}: {:?}", found.diagnosis.missing);
    }
}

#[test]
fn the_nearest_solid_comes_with_what_it_lacks_and_adds_and_is_no_solution() {
    for_each_seed(4, |rng| {
        let part = round_part(rng, 3).solid;
        let mut drawing = three_views(&part);
        let lost = drawing.views[1].lines.swap_remove(0);
        let middle = drawing.views[0].frame.image(part.bounds().centre());
        drawing.views[0].lines.push(Line::new(middle, middle + DVec2::new(1.3, 0.7), LineKind::Visible));
        let found = solve(&drawing, &nearest());
        let nearest = found.nearest.unwrap();
        assert_close(nearest.solid.volume().unwrap(), part.volume().unwrap(), 1e-9);
        assert!(found.count == 0 && (0.95..1.0).contains(&nearest.explained));
        assert_eq!(found.diagnosis.unexplained.len(), 1);
        let missing: f64 = found.diagnosis.missing.iter().map(|line| line.length()).sum();
        assert_close(missing, lost.start.distance(lost.end), 0.05);
    });
}

#[test]
fn lines_drawn_by_eye_give_the_part_but_not_as_exact() {
    for_each_seed(6, |rng| {
        let mut drawing = three_views(&step());
        let ends =
            drawing.views.iter_mut().flat_map(|view| &mut view.lines).flat_map(|line| [&mut line.start, &mut line.end]);
        ends.for_each(|end| *end += 0.06 * (DVec2::new(rng.f64(), rng.f64()) - 0.5));
        let found = solve(&drawing, &nearest());
        assert!(found.count == 0 && matches!(found.notes[..], [Note::LinesMoved { .. }]), "{:?}", found.notes);
        let solid = found.nearest.unwrap().solid;
        assert_eq!(solid.counts(), step().counts());
        assert_close(solid.volume().unwrap(), 9.0, 0.03);
    });
}

#[test]
fn two_rectangles_give_a_box_first_if_the_likeliest_is_asked_for() {
    let drawing = squares(&[ViewName::Top, ViewName::Front], 2, &[]);
    let first = |order| solve(&drawing, &Options { order, ..Options::default() }).solutions[0].volume().unwrap();
    assert_eq!([Order::Likeliest, Order::FewestFaces].map(first), [8.0, 4.0]);
}

#[test]
fn with_no_time_the_answer_says_that_it_is_incomplete() {
    let drawing = three_views(&Solid::cylinder(2.0, 3.0).unwrap());
    let found = solve(&drawing, &Options { time_limit: Some(Duration::ZERO), ..nearest() });
    assert_eq!((found.count, found.complete, found.notes), (0, false, vec![Note::TimeLimit]));
}

#[test]
fn a_cancel_gives_the_best_solid_so_far_only_if_the_nearest_is_wanted() {
    let part = round_part(&mut fastrand::Rng::with_seed(1), 3).solid;
    let mut drawing = three_views(&part);
    drawing.views[1].lines.swap_remove(0);
    let cancelled = |options: Options| {
        let progress = Progress::cancelled_at("Building the solid");
        reconstruct(&drawing, &options, &progress)
    };
    let found = cancelled(nearest()).unwrap();
    assert!(!found.complete && found.notes.contains(&Note::Stopped));
    assert_close(found.nearest.unwrap().solid.volume().unwrap(), part.volume().unwrap(), 0.02);
    assert_eq!(cancelled(options(false, false)).unwrap_err(), Cancelled.into());
}
