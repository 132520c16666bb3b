use itertools::{Itertools, iproduct};

use crate::geometry::{DAffine3, DVec3, Plane, Progress};
use crate::solid::{Halves, Polygons, Solid, SolidError};
use crate::testing::*;

fn cut(solid: &Solid, point: [f64; 3], normal: [f64; 3]) -> Halves {
    checked_slice(solid, Plane::new(point.into(), normal.into()).unwrap())
}

fn volumes(halves: &Halves) -> [Option<f64>; 2] {
    [&halves.above, &halves.below].map(|half| half.as_ref().and_then(Solid::volume))
}

#[test]
fn a_plane_that_misses_or_only_touches_gives_the_whole_and_nothing() {
    let cube = Solid::cuboid(DVec3::ONE).unwrap();
    for normal in [[0.0, 0.0, 1.0], [0.0, 1.0, 1.0], [1.0; 3]] {
        for (point, expected) in [(-1.0, [Some(1.0), None]), (0.0, [Some(1.0), None]), (1.0, [None, Some(1.0)])] {
            let halves = cut(&cube, [point; 3], normal);
            assert_eq!((volumes(&halves), halves.section_area), (expected, 0.0));
        }
    }
}

#[test]
fn a_cube_cut_square_to_its_diagonal_shows_a_hexagon() {
    let halves = cut(&Solid::cuboid(DVec3::splat(2.0)).unwrap(), [1.0; 3], [1.0; 3]);
    assert_close(halves.section_area, 3.0 * 3_f64.sqrt(), 1e-12);
    assert_eq!(halves.section_outline.len(), 6);
    assert_eq!(halves.below.unwrap().counts(), [10, 15, 7]);
}

#[test]
fn a_face_in_the_plane_is_no_part_of_the_section() {
    let halves = cut(&grid_solid(&[[0, 0, 0], [1, 0, 0], [2, 0, 0], [0, 0, 1]]), [0.0, 0.0, 1.0], [0.0, 0.0, 1.0]);
    assert_eq!((volumes(&halves), halves.section_area), ([Some(1.0), Some(3.0)], 1.0));
    assert!(halves.section_outline.as_flattened().iter().all(|end| end.x <= 1.0));
    assert_eq!(halves.below.unwrap().counts(), [8, 12, 6]);
}

#[test]
fn holes_and_islands_of_the_section_are_nested() {
    let is_material = |cell: &[i32; 3]| cell.iter().map(|at| (at - 2).abs()).max() != Some(1);
    let cells = iproduct!(0..5, 0..5, 0..5).map(<[i32; 3]>::from).filter(is_material).collect_vec();
    let halves = cut(&grid_solid(&cells), [2.5; 3], [0.0, 0.0, 1.0]);
    let below = halves.below.unwrap();
    let loop_counts = halves.below_caps.iter().map(|&cap| below.face_loops(cap).count()).sorted().collect_vec();
    assert_eq!((loop_counts, halves.section_area, below.pieces()), (vec![1, 2], 17.0, 2));
}

#[test]
fn a_hole_that_touches_the_side_of_a_cap_shares_a_vertex_with_it() {
    let cells = iproduct!(0..5, 0..5, 0..5).map(<[i32; 3]>::from).filter(|&cell| cell != [2; 3]).collect_vec();
    let grazed = cut(&grid_solid(&cells), [3.0; 3], [1.0; 3]).below.unwrap();
    let halves = cut(&grazed, [3.0; 3], [1.0, -1.0, 0.0]);
    let below = halves.below.unwrap();
    let loops = below.face_loops(halves.below_caps[0]).collect_vec();
    assert_eq!(loops[1].iter().filter(|corner| loops[0].contains(corner)).count(), 1);
}

#[test]
fn a_face_that_only_rounding_lifts_off_the_plane_is_not_shaved() {
    let block = Solid::cuboid(DVec3::ONE).unwrap();
    let tilt = 3.0 * block.tolerance().distance();
    assert!(cut(&block, [0.0, 0.0, 1.0], [tilt, 0.0, 1.0]).above.is_none());
    assert!(cut(&block, [0.0, 0.0, 1.0], [10.0 * tilt, 0.0, 1.0]).above.is_some());
}

#[test]
fn the_part_of_a_face_that_grazes_the_plane_is_no_part_of_the_section() {
    let place = |[x, y, z]: [i32; 3]| DVec3::new(x.into(), [0.0, 0.01, 1.0][y as usize], z.into());
    let tee = built(grid_polygons(&[[0, 0, 0], [1, 0, 0], [2, 0, 0], [1, 1, 0]], place));
    let halves = cut(&tee, [0.0, 0.0, 1.0], [0.0, 20.0 * tee.tolerance().distance(), 1.0]);
    assert_close(halves.section_area, 0.99, 1e-6);
}

#[test]
fn what_a_cut_leaves_of_nearly_coplanar_faces_is_one_face() {
    for facets in [2, 7] {
        let mut polygons = Polygons::new();
        let ys = (0..=facets).map(|step| 2.0 * step as f64 / facets as f64 - 1.0);
        let eaves = ys.map(|y| polygons.add_point(DVec3::new(1.0, y, 1.0 - 5e-5 * y * y))).collect_vec();
        let [tip, foot, left, right] =
            [[0.0, 0.0, 1.0], [0.0; 3], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0]].map(|at| polygons.add_point(at.into()));
        eaves.windows(2).for_each(|side| polygons.add_face(&[tip, side[0], side[1]]));
        polygons.add_face(&[foot, left, right]);
        polygons.add_face(&[foot, left, eaves[0], tip]);
        polygons.add_face(&[foot, right, eaves[facets], tip]);
        polygons.add_face(&[&eaves[..], &[right, left]].concat());
        let halves = cut(&built(polygons), [1e-7, 0.0, 0.0], [1.0, 0.0, 0.0]);
        let (body, tip) = (halves.above.unwrap(), halves.below.unwrap());
        assert_eq!([body.faces().len(), tip.faces().len()], [facets + 5, 5]);
        assert_eq!(halves.below_caps.iter().map(|&cap| tip.face_plane(cap).normal()).collect_vec(), [DVec3::X]);
    }
}

#[test]
fn an_open_surface_is_refused() {
    let mut polygons = Polygons::new();
    let corners = DVec3::AXES.map(|corner| polygons.add_point(corner));
    polygons.add_face(&corners);
    let outcome = built(polygons).slice(Plane::new(DVec3::ZERO, DVec3::X).unwrap(), &Progress::new());
    assert_eq!(outcome.err(), Some(SolidError::NotClosed));
}

#[test]
fn every_small_grid_solid_is_cut_through_its_middle_in_every_lattice_direction() {
    let normals = iproduct!(-1..=1, -1..=1, 0..=1).map(|(x, y, z)| [x, y, z].map(f64::from)).collect_vec();
    for (_, solid) in small_grid_solids() {
        for &normal in normals.iter().filter(|&&normal| normal > [0.0; 3]) {
            cut(&solid, [1.0; 3], normal);
        }
    }
}

#[test]
fn parts_are_cut_again_and_again_through_vertices_edges_and_faces() {
    for_each_seed(150, |rng| {
        let part = wild_part(rng);
        cut_repeatedly(part, rng, 6);
    });
}

#[test]
fn parts_far_from_the_origin_and_askew_are_cut_again_and_again() {
    for_each_seed(60, |rng| {
        let turn = random_turn(rng);
        let part = wild_part(rng).transformed(DAffine3::from_translation(DVec3::splat(1e6)) * turn).unwrap();
        cut_repeatedly(part, rng, 4);
    });
}

#[test]
fn parts_printed_with_six_digits_are_cut_again_and_again() {
    for_each_seed(60, |rng| {
        let part = built(triangle_soup(&wild_part(rng), rng, Some(6)));
        cut_repeatedly(part, rng, 4);
    });
}
