use std::f64::consts::FRAC_PI_2;

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use crate::geometry::{DAffine3, DVec3, Precision, Progress};
use crate::solid::{Defect, EdgeKind, Polygons, Solid, SolidError, SolidKind};
use crate::testing::*;

/// Adds a polygon with points of its own.
fn add(polygons: &mut Polygons, corners: impl IntoIterator<Item = DVec3>) {
    let corners = corners.into_iter().map(|corner| polygons.add_point(corner)).collect_vec();
    polygons.add_face(&corners);
}

/// The six sides of a box: left, right, front, back, bottom and top. Half of them are wound inward.
fn box_sides(min: [f64; 3], max: [f64; 3]) -> Vec<Vec<DVec3>> {
    let side = |(axis, level): (usize, usize)| {
        let corner = |[right, up]: [usize; 2]| {
            DVec3::from_array([0, 1, 2].map(|own| [min, max][[level, right, up][(own + 3 - axis) % 3]][own]))
        };
        [[0, 0], [1, 0], [1, 1], [0, 1]].map(corner).to_vec()
    };
    iproduct!(0..3, 0..2).map(side).collect()
}

fn polygons_of(sides: impl IntoIterator<Item = Vec<DVec3>>) -> Polygons {
    let mut polygons = Polygons::new();
    sides.into_iter().for_each(|side| add(&mut polygons, side));
    polygons
}

fn boxes(corners: &[([f64; 3], [f64; 3])]) -> Solid {
    built(polygons_of(corners.iter().flat_map(|&(min, max)| box_sides(min, max))))
}

#[track_caller]
fn assert_same_shape(got: &Solid, expected: &Solid, scale: f64, share: f64) {
    assert_sound(got);
    assert_eq!((got.counts(), got.pieces()), (expected.counts(), expected.pieces()));
    assert_close(got.volume().unwrap(), expected.volume().unwrap() * scale.powi(3), share);
    assert_close(got.area(), expected.area() * scale.powi(2), share);
}

#[test]
fn every_small_grid_solid_builds_from_loose_triangles_wound_at_random() {
    let mut rng = Rng::with_seed(1);
    for (cells, solid) in small_grid_solids() {
        assert_sound(&solid);
        assert_eq!(solid.volume(), Some(cells.len() as f64));
        assert_same_shape(&built(triangle_soup(&solid, &mut rng, None)), &solid, 1.0, 1e-12);
    }
}

#[test]
fn parts_build_from_loose_triangles_printed_with_six_digits() {
    for_each_seed(100, |rng| {
        let part = wild_part(rng);
        assert_sound(&part);
        assert_same_shape(&built(triangle_soup(&part, rng, None)), &part, 1.0, 1e-12);
        assert_same_shape(&built(triangle_soup(&part, rng, Some(6))), &part, 1.0, 1e-3);
    });
}

#[test]
fn a_part_turned_askew_and_printed_with_six_digits_keeps_its_faces() {
    for_each_seed(60, |rng| {
        let turn = random_turn(rng);
        let part = machined_part(rng).transformed(turn).unwrap();
        assert_same_shape(&built(triangle_soup(&part, rng, Some(6))), &part, 1.0, 1e-4);
    });
}

#[test]
fn moving_scaling_and_quarter_turns_change_no_answer() {
    let transforms = [
        (DAffine3::from_translation(DVec3::splat(1e6)), 1.0),
        (DAffine3::from_scale(DVec3::splat(1e-4)), 1e-4),
        (DAffine3::from_scale(DVec3::splat(1e6)), 1e6),
        (DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0)), 1.0),
        (DAffine3::from_rotation_x(FRAC_PI_2), 1.0),
        (DAffine3::from_rotation_z(FRAC_PI_2), 1.0),
    ];
    for_each_seed(25, |rng| {
        let part = wild_part(rng);
        for (transform, scale) in transforms {
            let moved = part.transformed(transform).unwrap();
            assert_same_shape(&moved, &part, scale, 1e-8);
            assert_same_shape(&built(triangle_soup(&moved, rng, None)), &part, scale, 1e-8);
            let centroid = transform.transform_point3(part.centroid().unwrap());
            assert!(moved.centroid().unwrap().distance(centroid) < 1e-6 * scale);
        }
    });
}

#[test]
fn a_transform_that_flattens_is_refused() {
    for factor in [0.0, f64::NAN, 1e300, 1e-14] {
        let outcome =
            Solid::cuboid(DVec3::ONE).unwrap().transformed(DAffine3::from_scale(DVec3::new(1.0, 1.0, factor)));
        assert_eq!(outcome.err(), Some(SolidError::BadTransform), "{factor}");
    }
}

#[test]
fn a_solid_is_built_again_from_its_own_polygons() {
    for_each_seed(40, |rng| {
        let part = if rng.bool() { wild_part(rng) } else { round_part(rng, 3).solid };
        let again = built(part.to_polygons());
        assert_same_shape(&again, &part, 1.0, 1e-12);
        assert_eq!(count_edges(&again, EdgeKind::Smooth), count_edges(&part, EdgeKind::Smooth));
    });
}

#[test]
fn t_junctions_are_mended() {
    let mut sides = box_sides([0.0; 3], [6.0; 3]);
    sides.pop();
    for (from, to) in [(0.0, 1.0), (1.0, 4.0), (4.0, 6.0)] {
        sides.extend(box_sides([from, 0.0, 0.0], [to, from + 1.0, 6.0]).pop());
        sides.extend(box_sides([from, from + 1.0, 0.0], [to, 6.0, 6.0]).pop());
    }
    assert_same_shape(&built(polygons_of(sides)), &Solid::cuboid(DVec3::ONE).unwrap(), 6.0, 1e-12);
}

#[test]
fn t_junctions_all_over_a_part_are_mended_even_askew_and_rounded() {
    for_each_seed(30, |rng| {
        let part = machined_part(rng);
        assert_same_shape(&built(divided_soup(&part, rng, None, 100)), &part, 1.0, 1e-12);
        let askew = part.transformed(random_turn(rng)).unwrap();
        assert_same_shape(&built(divided_soup(&askew, rng, Some(6), 100)), &part, 1.0, 1e-4);
    });
}

#[test]
fn points_are_welded_within_the_precision_of_their_source() {
    let mut rng = Rng::with_seed(2);
    let mut noise = || DVec3::new(rng.f64(), rng.f64(), rng.f64()) * 1e-3;
    let shaken = |side: Vec<DVec3>| side.iter().map(|corner| corner + noise()).collect();
    let mut polygons = polygons_of(box_sides([0.0; 3], [10.0; 3]).into_iter().map(shaken));
    assert_eq!(built(polygons.clone()).kind(), SolidKind::Surface);
    polygons.set_precision(Precision::Within(1e-3));
    assert_same_shape(&built(polygons), &Solid::cuboid(DVec3::ONE).unwrap(), 10.0, 1e-3);
}

#[test]
fn shells_within_shells_take_turns_as_cavities_and_pieces() {
    let solid = boxes(&[([2.0; 3], [4.0; 3]), ([0.0; 3], [6.0; 3]), ([1.0; 3], [5.0; 3])]);
    assert_sound(&solid);
    assert_eq!((solid.volume(), solid.pieces()), (Some(216.0 - 64.0 + 8.0), 2));
}

#[test]
fn a_face_with_a_hole_is_one_face() {
    let frame = iproduct!(0..3, 0..3).filter(|&cell| cell != (1, 1)).map(|(x, y)| [x, y, 0]).collect_vec();
    let solid = grid_solid(&frame);
    assert_eq!(solid.counts(), [16, 24, 10]);
    assert_eq!(solid.faces().filter(|&face| solid.face_loops(face).count() == 2).count(), 2);
}

#[test]
fn pieces_may_touch_along_an_edge() {
    let solid = boxes(&[([0.0; 3], [1.0; 3]), ([1.0, 1.0, 0.0], [2.0, 2.0, 1.0])]);
    assert_sound(&solid);
    assert_eq!((solid.volume(), solid.pieces(), count_edges(&solid, EdgeKind::Contact)), (Some(2.0), 2, 1));
}

#[test]
fn a_wall_between_two_pieces_is_removed_and_a_repeated_face_is_kept_once() {
    let joined = boxes(&[([0.0; 3], [1.0; 3]), ([1.0, 0.0, 0.0], [2.0, 1.0, 1.0])]);
    assert_same_shape(&joined, &Solid::cuboid(DVec3::new(2.0, 1.0, 1.0)).unwrap(), 1.0, 0.0);
    for repeated in [1, 6] {
        let sides = box_sides([0.0; 3], [1.0; 3]).into_iter().cycle().take(6 + repeated);
        assert_same_shape(&built(polygons_of(sides)), &Solid::cuboid(DVec3::ONE).unwrap(), 1.0, 0.0);
    }
}

#[test]
fn boxes_that_lie_face_to_face_in_any_way_are_united() {
    for_each_seed(300, |rng| {
        let (mut cells, mut sides) = (Vec::new(), Vec::new());
        for _ in 0..5 {
            let min = [(); 3].map(|()| rng.i32(0..3));
            let max = min.map(|least| least + rng.i32(1..=3));
            let own = iproduct!(min[0]..max[0], min[1]..max[1], min[2]..max[2]).map(<[i32; 3]>::from).collect_vec();
            if !own.iter().any(|cell| cells.contains(cell)) {
                cells.extend(own);
                sides.extend(box_sides(min.map(f64::from), max.map(f64::from)));
            }
        }
        if rng.bool() {
            let halved = |mut side: Vec<DVec3>| {
                side.rotate_left(rng.usize(..2));
                [vec![side[0], side[1], side[2]], vec![side[0], side[3], side[2]]]
            };
            sides = sides.into_iter().flat_map(halved).collect();
        }
        let (united, expected) = (built(polygons_of(sides)), grid_solid(&cells));
        assert_sound(&united);
        assert_close(united.volume().unwrap(), cells.len() as f64, 1e-12);
        assert_close(united.area(), expected.area(), 1e-12);
        assert_eq!((united.faces().len(), united.pieces()), (expected.faces().len(), expected.pieces()));
    });
}

#[test]
fn a_warped_polygon_becomes_flat_faces() {
    let lift = |corner: DVec3| if corner == DVec3::ONE { corner + DVec3::Z * 0.5 } else { corner };
    let solid =
        built(polygons_of(box_sides([0.0; 3], [1.0; 3]).iter().map(|side| side.iter().copied().map(lift).collect())));
    assert_sound(&solid);
    assert_eq!(solid.faces().len(), 7);
}

#[test]
fn an_open_surface_names_its_open_edges_and_has_no_volume() {
    let surface = built(polygons_of(box_sides([0.0; 3], [1.0; 3]).into_iter().take(5)));
    assert_eq!((surface.kind(), surface.volume(), surface.area()), (SolidKind::Surface, None, 5.0));
    let defects = surface.defects(&Progress::new()).unwrap();
    assert_eq!(defects.len(), 4);
    assert!(defects.iter().all(|defect| matches!(defect, Defect::OpenEdge { .. }) && defect.place().z == 1.0));
}

#[test]
fn edges_without_faces_are_a_wireframe() {
    let mut polygons = Polygons::new();
    for side in box_sides([0.0; 3], [1.0; 3]) {
        for (&from, &to) in side.iter().circular_tuple_windows() {
            let ends = [from, to].map(|end| polygons.add_point(end));
            polygons.add_edge(ends);
        }
    }
    let frame = built(polygons);
    assert_eq!((frame.kind(), frame.counts(), frame.pieces()), (SolidKind::Wireframe, [8, 12, 0], 1));
}

#[test]
fn the_checker_finds_pieces_that_pass_through_each_other() {
    let defects = boxes(&[([0.0; 3], [2.0; 3]), ([1.0; 3], [3.0; 3])]).defects(&Progress::new()).unwrap();
    assert_eq!(defects.iter().filter(|defect| matches!(defect, Defect::PiercedFace { .. })).count(), 6);
}

#[test]
fn bad_polygons_are_refused_with_the_cause() {
    let build = |polygons| Solid::from_polygons(polygons, &Progress::new());
    assert_eq!(build(Polygons::new()), Err(SolidError::Empty));
    assert_eq!(build(polygons_of([vec![DVec3::ZERO, DVec3::X, DVec3::X * 2.0]])), Err(SolidError::Empty));
    let mut polygons = polygons_of([vec![DVec3::ZERO, DVec3::X, DVec3::Y]]);
    polygons.add_face(&[0, 1, 7]);
    assert_eq!(build(polygons), Err(SolidError::NoSuchPoint { index: 7, count: 3 }));
    let polygons = polygons_of([vec![DVec3::ZERO, DVec3::NAN, DVec3::Y]]);
    assert_eq!(build(polygons), Err(SolidError::BadCoordinate { index: 1 }));
}

#[test]
fn building_stops_when_cancelled() {
    let progress = Progress::new();
    progress.cancel();
    let outcome = Solid::from_polygons(polygons_of(box_sides([0.0; 3], [1.0; 3])), &progress);
    assert!(matches!(outcome, Err(SolidError::Cancelled(_))));
}

#[test]
fn senseless_polygons_give_a_solid_that_can_be_used_or_an_error() {
    for_each_seed(1800, |rng| {
        let (mut polygons, count) = (Polygons::new(), rng.u32(1..12));
        let mut starts_with_hole = None;
        for _ in 0..count {
            polygons.add_point(DVec3::from_array([(); 3].map(|()| f64::from(rng.u8(..3)))));
        }
        for _ in 0..rng.u8(1..14) {
            let corners = (0..rng.u8(..7)).map(|_| rng.u32(..count)).collect_vec();
            let kind = rng.u8(..8);
            match kind {
                0 => polygons.add_hole(&corners),
                1 => polygons.add_edge([rng.u32(..count), rng.u32(..count)]),
                _ => polygons.add_face(&corners),
            }
            starts_with_hole = starts_with_hole.or((kind != 1).then_some(kind == 0));
        }
        match Solid::from_polygons(polygons, &Progress::new()) {
            built if starts_with_hole == Some(true) => assert_eq!(built.err(), Some(SolidError::HoleWithoutFace)),
            Ok(solid) => {
                assert!(solid.area().is_finite() && solid.pieces() <= solid.points().len());
                assert!(
                    !solid
                        .defects(&Progress::new())
                        .unwrap()
                        .iter()
                        .any(|defect| matches!(defect, Defect::BrokenLoop { .. }))
                );
                assert!(solid.faces().all(|face| solid.face_triangles(face).len() < 100));
                let halves = solid.slice(plane_through_corners(&solid, rng), &Progress::new());
                assert_eq!(halves.is_ok(), solid.kind() == SolidKind::Closed);
            }
            Err(error) => assert_eq!(error, SolidError::Empty),
        }
    });
}

#[test]
fn pieces_that_share_one_triangle_of_their_wall_are_united_whole() {
    let mut polygons = Polygons::new();
    let slab = [[0, 0, 0], [1, 0, 0], [1, 2, 0], [0, 2, 0], [0, 0, 1], [1, 0, 1], [1, 2, 1], [0, 2, 1]];
    let cube = [[1, 1, 1], [0, 1, 1], [0, 1, 2], [1, 1, 2], [1, 2, 2], [0, 2, 2]];
    for point in slab.into_iter().chain(cube) {
        polygons.add_point(DVec3::from_array(point.map(f64::from)));
    }
    let sides: [&[u32]; 5] = [&[0, 1, 2, 3], &[0, 1, 5, 4], &[1, 2, 6, 8, 5], &[2, 3, 7, 6], &[3, 0, 4, 7]];
    let cube: [&[u32]; 5] = [&[9, 8, 11, 10], &[8, 6, 12, 11], &[6, 7, 13, 12], &[7, 9, 10, 13], &[10, 11, 12, 13]];
    let wall: [&[u32]; 5] = [&[7, 8, 6], &[4, 8, 7], &[4, 5, 8], &[6, 8, 7], &[7, 8, 9]];
    [sides, cube, wall].concat().into_iter().for_each(|face| polygons.add_face(face));
    let step = built(polygons);
    assert_sound(&step);
    assert_eq!((step.faces().len(), step.area().round()), (8, 14.0));
}
