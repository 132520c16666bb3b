use std::f64::consts::{PI, TAU};

use super::*;
use crate::drawing::LineKind::{self, Hidden, Visible};
use crate::drawing::{View, ViewName};
use crate::geometry::DVec2;
use crate::solid::EdgeId;

const TOLERANCE: f64 = 1e-4;

fn merge_arcs(arcs: &[Arc], tolerance: f64) -> Vec<Arc> {
    try_merge_arcs(arcs, tolerance, &Progress::new()).unwrap()
}

fn along_x(from: f64, to: f64, kind: LineKind) -> Line {
    Line::new(DVec2::X * from, DVec2::X * to, kind)
}

fn stretches(lines: &[Line]) -> Vec<(f64, f64, LineKind)> {
    let mut found: Vec<_> =
        lines.iter().map(|line| (line.start.x.min(line.end.x), line.start.x.max(line.end.x), line.kind)).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found
}

fn view_of(lines: Vec<Line>, arcs: Vec<Arc>) -> View {
    View { lines, arcs, ..View::new(ViewName::Top.frame().unwrap()) }
}

#[test]
fn a_visible_line_covers_a_hidden_one_and_both_edges_are_remembered() {
    let mut lines = vec![along_x(0.0, 9.0, Hidden), along_x(5.0, 3.0, Visible), along_x(5.0, 6.0, Visible)];
    lines.iter_mut().enumerate().for_each(|(number, line)| line.edges.push(EdgeId::new(number)));
    let merged = merge_lines(lines, TOLERANCE);
    assert_eq!(stretches(&merged), [(0.0, 3.0, Hidden), (3.0, 6.0, Visible), (6.0, 9.0, Hidden)]);
    assert_eq!(merged.iter().map(|line| line.edges().len()).collect::<Vec<_>>(), [1, 3, 1]);
}

#[test]
fn short_noisy_pieces_in_any_direction_become_one_line() {
    let mut random = fastrand::Rng::with_seed(2);
    for step in 0..200 {
        let direction = DVec2::from_angle(f64::from(step) * TAU / 200.0);
        let mut at = 0.0;
        let points: Vec<DVec2> = (0..60)
            .map(|_| {
                at += [0.001, 0.02, 1.0][random.usize(..3)];
                direction * at + DVec2::new(random.f64(), random.f64()) * TOLERANCE / 2.0
            })
            .collect();
        let lines = points.windows(2).map(|ends| Line::new(ends[0], ends[1], Visible)).collect();
        assert_eq!(merge_lines(lines, TOLERANCE).len(), 1, "along {direction}");
    }
}

#[test]
fn a_gentle_curve_does_not_become_its_chord() {
    let point = |step: i32| DVec2::from_angle(f64::from(step) * TAU / 2000.0);
    let merged =
        merge_lines((0..2000).map(|step| Line::new(point(step), point(step + 1), Visible)).collect(), TOLERANCE);
    assert!(merged.iter().all(|line| 1.0 - line.start.midpoint(line.end).length() <= 2.0 * TOLERANCE));
    assert!((merged.iter().map(|line| line.start.distance(line.end)).sum::<f64>() - TAU).abs() < 0.01);
}

#[test]
fn a_gentle_curve_that_is_drawn_twice_is_kept_once() {
    let point = |step: i32| DVec2::from_angle(f64::from(step) * TAU / 20_000.0);
    let lines =
        (0..20_000).flat_map(|step| [Visible, Hidden].map(|kind| Line::new(point(step), point(step + 1), kind)));
    let merged = merge_lines(lines.collect(), TOLERANCE);
    assert!(merged.iter().all(|line| line.kind == Visible));
    assert!((merged.iter().map(|line| line.start.distance(line.end)).sum::<f64>() - TAU).abs() < 0.01);
}

#[test]
fn merging_keeps_each_unit_step_of_a_grid_once_and_in_its_strongest_kind() {
    let mut random = fastrand::Rng::with_seed(3);
    let steps = |lines: &[Line]| {
        let mut steps = Vec::new();
        for line in lines {
            let count = (line.end - line.start).abs().max_element() as i32;
            let point = |step: i32| line.start.lerp(line.end, f64::from(step) / f64::from(count)).round().as_ivec2();
            for (a, b) in (0..count).map(|step| (point(step).to_array(), point(step + 1).to_array())) {
                steps.push((a.min(b), a.max(b), line.kind));
            }
        }
        steps.sort_unstable();
        steps
    };
    for count in 0..150 {
        let lines: Vec<Line> = (0..count)
            .map(|_| {
                let mut point = |range: std::ops::Range<i32>| {
                    DVec2::new(random.i32(range.clone()).into(), random.i32(range).into())
                };
                let (start, run) = (point(0..6), point(-1..2) * point(1..5).x);
                Line::new(start, start + run, if random.bool() { Visible } else { Hidden })
            })
            .collect();
        let mut expected = steps(&lines);
        expected.dedup_by_key(|step| (step.0, step.1));
        let merged = merge_lines(lines, TOLERANCE);
        assert_eq!(steps(&merged), expected);
        assert_eq!(merge_lines(merged.clone(), TOLERANCE).len(), merged.len());
    }
}

#[test]
fn arcs_join_across_page_right_and_close_into_circles() {
    let arc = |start: f64, sweep: f64, kind| Arc::new(DVec2::ONE, 2.0, start, sweep, kind);
    let merged = merge_arcs(&[arc(-1.0, 1.0, Visible), arc(0.0, 1.0, Visible), arc(2.0, TAU, Hidden)], TOLERANCE);
    assert_eq!(merged.iter().map(|arc| arc.kind).collect::<Vec<_>>(), [Hidden, Visible]);
    assert!((merged[1].start_angle - (TAU - 1.0)).abs() < TOLERANCE && (merged[1].sweep - 2.0).abs() < TOLERANCE);
    assert_eq!(merge_arcs(&[arc(1.0, PI, Hidden), arc(1.0 + PI, PI, Hidden)], TOLERANCE), [arc(0.0, TAU, Hidden)]);
}

#[test]
fn a_comparison_names_what_each_view_lacks() {
    let first = view_of(vec![along_x(0.0, 4.0, Visible), along_x(4.0, 6.0, Visible)], vec![]);
    let second =
        view_of(vec![along_x(1.0, 5.0, Visible), along_x(5.0, 6.0, Hidden), along_x(8.0, 9.0, Hidden)], vec![]);
    let typed = Difference::between(&first, &second, true, TOLERANCE);
    assert_eq!(stretches(&typed.only_first.lines), [(0.0, 1.0, Visible), (5.0, 6.0, Visible)]);
    assert_eq!(stretches(&typed.only_second.lines), [(5.0, 6.0, Hidden), (8.0, 9.0, Hidden)]);
    let untyped = Difference::between(&first, &second, false, TOLERANCE);
    assert_eq!(stretches(&untyped.only_first.lines), [(0.0, 1.0, Visible)]);
    assert_eq!(stretches(&untyped.only_second.lines), [(8.0, 9.0, Hidden)]);
    assert!(Difference::between(&second, &second, true, TOLERANCE).is_empty());
}

#[test]
fn a_short_piece_that_also_lies_on_a_crossing_line_counts_for_its_own() {
    let slanted = Line::new(DVec2::new(-20.0, -10.0), DVec2::new(20.0, 10.0), Visible);
    let view = |stretches: &[[f64; 2]]| {
        let lines = stretches.iter().map(|&[from, to]| along_x(from, to, Visible));
        view_of(lines.chain([slanted.clone()]).collect(), vec![])
    };
    let (whole, short) = (view(&[[-1.0, 1.0]]), 2.0 * TOLERANCE);
    assert!(Difference::between(&whole, &view(&[[-1.0, 0.0], [0.0, short], [short, 1.0]]), true, TOLERANCE).is_empty());
    let with_gap = Difference::between(&whole, &view(&[[-1.0, 0.0], [short, 1.0]]), true, TOLERANCE);
    assert_eq!(stretches(&with_gap.only_first.lines), [(0.0, short, Visible)]);
}

#[test]
fn crumbs_in_a_row_leave_no_gap() {
    let stops = [-1.0, 0.0, 0.7 * TOLERANCE, 1.4 * TOLERANCE, 2.1 * TOLERANCE, 1.0];
    let crumbled = view_of(stops.windows(2).map(|ends| along_x(ends[0], ends[1], Hidden)).collect(), vec![]);
    let whole = view_of(vec![along_x(-1.0, 1.0, Hidden)], vec![]);
    assert!(Difference::between(&whole, &crumbled, true, TOLERANCE).is_empty());
}

#[test]
fn a_piece_beside_a_shallow_bend_counts_for_its_own_line_and_in_its_own_kind() {
    let bent = Line::new(DVec2::new(-20.0, 100.0 * TOLERANCE), DVec2::ZERO, Visible);
    let whole = view_of(vec![bent.clone(), along_x(0.0, 9.0, Visible)], vec![]);
    let split = |kind| view_of(vec![bent.clone(), along_x(0.0, 0.1, kind), along_x(0.1, 9.0, Visible)], vec![]);
    assert!(Difference::between(&whole, &split(Visible), true, TOLERANCE).is_empty());
    let retyped = Difference::between(&whole, &split(Hidden), true, TOLERANCE);
    assert_eq!(stretches(&retyped.only_first.lines), [(0.0, 0.1, Visible)]);
    assert_eq!(stretches(&retyped.only_second.lines), [(0.0, 0.1, Hidden)]);
}

#[test]
fn a_hidden_line_that_parts_slowly_from_a_visible_one_is_matched_however_that_is_split() {
    let hidden = along_x(0.0, 20.0, Hidden);
    let rising =
        |from: f64, to: f64| Line::new(DVec2::new(1.0, TOLERANCE) * from, DVec2::new(1.0, TOLERANCE) * to, Visible);
    let whole = view_of(vec![hidden.clone(), rising(0.0, 9.0)], vec![]);
    let split = view_of(vec![hidden.clone(), rising(0.0, 0.5), rising(0.5, 9.0)], vec![]);
    assert!(Difference::between(&whole, &split, true, TOLERANCE).is_empty());
    let covered = view_of(vec![hidden.clone(), along_x(3.0, 4.0, Visible)], vec![]);
    let difference = Difference::between(&view_of(vec![hidden], vec![]), &covered, true, TOLERANCE);
    assert_eq!(stretches(&difference.only_first.lines), [(3.0, 4.0, Hidden)]);
    assert_eq!(stretches(&difference.only_second.lines), [(3.0, 4.0, Visible)]);
}

#[test]
fn a_comparison_sees_arcs_whatever_their_pieces() {
    let view = |arcs: &[(f64, f64)]| {
        view_of(vec![], arcs.iter().map(|&(start, sweep)| Arc::new(DVec2::ONE, 2.0, start, sweep, Visible)).collect())
    };
    assert!(Difference::between(&view(&[(0.0, TAU)]), &view(&[(1.0, PI), (1.0 - PI, PI)]), true, TOLERANCE).is_empty());
    let lacking = Difference::between(&view(&[(0.0, TAU)]), &view(&[(1.0, PI)]), true, TOLERANCE).only_first.arcs;
    assert!(matches!(lacking.as_slice(), [arc] if (arc.sweep - PI).abs() < TOLERANCE));
}
