//! Drawings that no solid fits.

use super::{is_among, options, solve, squares, three_views};
use crate::drawing::{Drawing, Line, LineKind, ViewName};
use crate::geometry::{DVec2, Progress};
use crate::reconstruct::{Note, Options, ReconstructError, RepairAction, reconstruct};
use crate::solid::Solid;
use crate::testing::grid_solid;

fn notched() -> Solid {
    grid_solid(&[[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 1, 1], [1, 1, 1], [0, 0, 1]])
}

#[test]
fn a_stray_line_is_named_and_deleted() {
    let mut drawing = three_views(&notched());
    let stray = Line::new(DVec2::new(0.25, 0.0), DVec2::new(0.5, 2.0), LineKind::Hidden);
    drawing.views[1].lines.push(stray.clone());
    let found = solve(&drawing, &Options::default());
    let ([stretch], [repair]) = (&found.diagnosis.unexplained[..], &found.diagnosis.repairs[..]) else {
        panic!("{found:?}")
    };
    assert_eq!((found.count, stretch.view, stretch.start, stretch.end), (0, ViewName::Front, stray.start, stray.end));
    assert_eq!(repair.to_string(), "delete the hidden line from (0.25, 0) to (0.5, 2) in the front view");
    assert_eq!(repair.drawing, three_views(&notched()));
}

#[test]
fn each_line_of_the_wrong_type_is_repaired() {
    let right = three_views(&notched());
    for (view, line) in (0..3).flat_map(|view| (0..right.views[view].lines.len()).map(move |line| (view, line))) {
        let mut drawing = right.clone();
        drawing.views[view].lines[line].kind = LineKind::Hidden;
        let repairs = solve(&drawing, &Options::default()).diagnosis.repairs;
        let mut changes = repairs.iter().filter(|repair| repair.action == RepairAction::ChangeType);
        assert!(changes.any(|repair| is_among(&notched(), &solve(&repair.drawing, &Options::default()))));
        assert!(is_among(&notched(), &solve(&drawing, &options(false, true))));
    }
}

#[test]
fn edge_contact_is_tried_when_nothing_else_fits_and_that_is_said() {
    let found = solve(&three_views(&grid_solid(&[[0, 0, 0], [1, 1, 0]])), &Options::default());
    assert_eq!((found.count, found.notes), (1, vec![Note::EdgeContactAllowed]));
}

#[test]
fn drawings_that_cannot_be_tried_are_errors() {
    let error = |drawing: &Drawing| reconstruct(drawing, &Options::default(), &Progress::new()).unwrap_err();
    assert_eq!(
        error(&squares(&[ViewName::Top, ViewName::Bottom, ViewName::Iso], 1, &[])),
        ReconstructError::TooFewViews
    );
    assert_eq!(error(&Drawing::new(Vec::new())), ReconstructError::TooFewViews);
    for value in [f64::NAN, f64::INFINITY, 1e200] {
        let mut drawing = squares(&ViewName::THREE, 1, &[]);
        drawing.views[2].lines[0].end.y = value;
        assert_eq!(error(&drawing), ReconstructError::BadCoordinate { view: ViewName::Side });
    }
}

#[test]
fn scribbles_get_sound_solutions_or_a_diagnosis() {
    crate::testing::for_each_seed(150, |rng| {
        let mut drawing = squares(&ViewName::THREE[..rng.usize(2..=3)], 2, &[]);
        for _ in 0..rng.usize(1..7) {
            let [start, end] = [(); 2].map(|()| DVec2::new(rng.u8(..3).into(), rng.u8(..3).into()));
            let kind = if rng.bool() { LineKind::Visible } else { LineKind::Hidden };
            let view = rng.usize(..drawing.views.len());
            match rng.u8(..8) {
                0 => drawing.views[view].arcs.push(crate::drawing::Arc::new(
                    start,
                    end.x / 2.0,
                    end.y,
                    rng.f64() * 9.0,
                    kind,
                )),
                _ => drawing.views[view].lines.push(Line::new(start, end, kind)),
            }
        }
        let found = solve(&drawing, &Options { max_solutions: 20, ..Options::default() });
        assert_eq!(found.count == 0, found.diagnosis.unexplained.len() + found.diagnosis.missing.len() > 0);
        found.solutions.iter().for_each(crate::testing::assert_sound);
    });
}

#[test]
fn a_gap_a_little_wider_than_the_rounding_is_closed_and_that_is_said() {
    let mut drawing = squares(&ViewName::THREE, 100, &[]);
    drawing.views[0].lines[0].end.x -= 0.01;
    assert_eq!(solve(&drawing, &Options::default()).count, 0);
    drawing.precision = crate::geometry::Precision::Within(0.001);
    let found = solve(&drawing, &Options::default());
    assert!(found.count == 1 && matches!(found.notes[..], [Note::OtherTolerance { distance }] if distance < 0.02));
}
