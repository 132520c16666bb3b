//! Solids are drawn, and come back from their drawings.

use std::f64::consts::FRAC_PI_2;

use itertools::Itertools;

use super::{is_among, options, solve, three_views, views_of};
use crate::drawing::{Difference, Drawing, ViewName};
use crate::geometry::{DAffine3, DVec3, Precision};
use crate::reconstruct::{Note, Options};
use crate::solid::{EdgeKind, Solid};
use crate::testing::{
    assert_close, assert_sound, count_edges, for_each_seed, grid_solid, machined_part, small_grid_solids,
};

fn are_alike(a: &Drawing, b: &Drawing, kinds_matter: bool) -> bool {
    a.views.iter().zip(&b.views).all(|(a, b)| Difference::between(a, b, kinds_matter, 1e-9).is_empty())
}

/// Three views with no slanted line allow only solids made of the grid's cells, so the 255 of them are all there are.
#[test]
fn each_solid_of_a_small_grid_comes_back_with_exactly_those_that_look_like_it() {
    let solids = small_grid_solids().map(|(_, solid)| (three_views(&solid), solid)).collect_vec();
    for (drawing, solid) in &solids {
        for (edge_contact, ignore_line_types) in [(false, false), (true, false), (true, true)] {
            let found = solve(drawing, &options(edge_contact, ignore_line_types));
            let edge_contact = edge_contact || found.notes.contains(&Note::EdgeContactAllowed);
            let is_allowed = |solid: &Solid| edge_contact || count_edges(solid, EdgeKind::Contact) == 0;
            let alike =
                solids.iter().filter(|(other, twin)| is_allowed(twin) && are_alike(drawing, other, !ignore_line_types));
            assert_eq!(found.count, alike.count());
            assert!(found.complete && (is_among(solid, &found) || !is_allowed(solid)));
            found.solutions.iter().for_each(assert_sound);
        }
    }
}

#[test]
fn random_parts_with_slanted_cuts_come_back() {
    for_each_seed(60, |rng| {
        let part = machined_part(rng);
        let found = solve(&three_views(&part), &options(false, false));
        assert!(found.complete && found.notes.is_empty() && is_among(&part, &found));
        found.solutions.iter().take(4).for_each(assert_sound);
    });
}

#[test]
fn moving_scaling_and_quarter_turns_change_no_answer() {
    let changes = [
        (DAffine3::from_translation(DVec3::new(1e6, -1e6, 1e6)), 1.0),
        (DAffine3::from_scale(DVec3::splat(1e-4)), 1e-12),
        (DAffine3::from_scale(DVec3::splat(1e6)), 1e18),
        (DAffine3::from_rotation_x(FRAC_PI_2), 1.0),
        (DAffine3::from_rotation_z(FRAC_PI_2), 1.0),
    ];
    for_each_seed(12, |rng| {
        // A turn shows another side of the part, so only the places of lines can stay the same.
        let volumes = |part: &Solid| {
            let found = solve(&three_views(part), &options(false, true));
            found.solutions.iter().map(|solid| solid.volume().unwrap()).sorted_by(f64::total_cmp).collect_vec()
        };
        let part = machined_part(rng);
        let expected = volumes(&part);
        for (change, factor) in changes {
            let changed = part.transformed(change).unwrap();
            volumes(&changed)
                .iter()
                .zip_eq(&expected)
                .for_each(|(got, volume)| assert_close(*got, volume * factor, 1e-6));
            assert!(is_among(&changed, &solve(&three_views(&changed), &options(false, false))));
        }
    });
}

#[test]
fn drawings_rounded_to_six_digits_come_back() {
    for_each_seed(30, |rng| {
        let part = machined_part(rng)
            .transformed(DAffine3::from_scale(DVec3::new(1.234_567_8, 0.987_654_3, 1.111_111_1)))
            .unwrap();
        let mut drawing = Drawing { precision: Precision::Digits(6), ..three_views(&part) };
        for line in drawing.views.iter_mut().flat_map(|view| &mut view.lines) {
            [line.start, line.end] =
                [line.start, line.end].map(|end| end.map(|value| format!("{value:.5e}").parse().unwrap()));
        }
        let found = solve(&drawing, &options(false, false));
        assert!(
            found.solutions.iter().any(|solid| (solid.volume().unwrap() / part.volume().unwrap() - 1.0).abs() < 1e-4)
        );
    });
}

#[test]
fn any_two_axes_will_do_and_a_third_view_narrows_the_choice() {
    use ViewName::{Back, Bottom, Front, Iso, Left, Side, Top};
    let step = grid_solid(&[[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 1, 1]]);
    let count = |names: &[ViewName]| {
        let found = solve(&views_of(&step, names), &options(false, false));
        assert!(found.complete && is_among(&step, &found), "{names:?}");
        found.count
    };
    for pair in [[Top, Front], [Front, Side], [Side, Top], [Left, Bottom], [Back, Left]] {
        assert!(count(&pair) > 1, "{pair:?}");
    }
    assert_eq!([count(&[Top, Front, Side]), count(&[Bottom, Back, Left]), count(&[Top, Front, Iso])], [1, 1, 1]);
}

#[test]
fn a_cavity_and_a_loose_piece_in_it_come_back() {
    let cells = itertools::iproduct!(0..5, 0..5, 0..5).map(<[i32; 3]>::from);
    let nest = grid_solid(&cells.filter(|cell| cell.iter().any(|at| at % 4 == 0) || *cell == [2; 3]).collect_vec());
    let found = solve(&three_views(&nest), &options(false, false));
    assert!(is_among(&nest, &found));
    assert_eq!((nest.volume(), nest.pieces()), (Some(99.0), 2));
}

#[test]
fn solutions_come_best_first_whatever_the_number_of_threads() {
    let drawing = super::puzzles::octahedron();
    let with = |threads, keep| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solve(&drawing, &Options { keep, ..options(true, false) }).solutions)
    };
    let all = with(1, 100);
    assert!(all.iter().map(|solid| (solid.pieces(), solid.faces().len(), -solid.volume().unwrap())).is_sorted());
    assert_eq!((all.len(), &all), (35, &with(3, 100)));
    assert_eq!(with(2, 3), all[..3]);
}
