use std::f64::consts::{FRAC_PI_2, PI};

use super::Operation::{self, Intersect, Subtract, Union};
use crate::geometry::{DAffine3, DVec3, Progress};
use crate::solid::{Solid, SolidError};
use crate::testing::{assert_close, assert_sound, for_each_seed, machined_part, random_turn, round_part};

fn moved(solid: Result<Solid, SolidError>, x: f64, y: f64, z: f64) -> Solid {
    solid.unwrap().transformed(DAffine3::from_translation(DVec3::new(x, y, z))).unwrap()
}

#[track_caller]
fn combined(first: &Solid, second: &Solid, operation: Operation) -> Option<Solid> {
    first.combined(second, operation, &Progress::new()).unwrap().inspect(assert_sound)
}

#[track_caller]
fn assert_is(solid: Option<Solid>, volume: f64, faces: usize) {
    assert_close(solid.as_ref().unwrap().volume().unwrap(), volume, 1e-7);
    assert_eq!(solid.unwrap().counts()[2], faces);
}

fn block() -> Solid {
    Solid::cuboid(DVec3::new(20.0, 10.0, 4.0)).unwrap()
}

#[test]
fn a_drilled_block_has_a_true_cylinder() {
    let drilled = combined(&block(), &moved(Solid::cylinder(2.0, 4.0), 5.0, 5.0, 0.0), Subtract);
    assert_eq!(drilled.as_ref().unwrap().surface_counts()["cylinder"], 1);
    assert_is(drilled, 800.0 - 16.0 * PI, 7);
}

#[test]
fn faces_that_lie_in_one_plane_merge_or_vanish() {
    assert_is(combined(&block(), &moved(Ok(block()), 20.0, 0.0, 0.0), Union), 1600.0, 6);
    assert_is(combined(&block(), &moved(Ok(block()), 5.0, 0.0, 0.0), Subtract), 200.0, 6);
    assert_eq!(combined(&block(), &moved(Ok(block()), 20.0, 0.0, 0.0), Intersect), None);
    assert_eq!(combined(&block(), &block(), Subtract), None);
}

#[test]
fn a_rounded_end_runs_into_the_sides_that_it_touches() {
    assert_is(combined(&block(), &moved(Solid::cylinder(5.0, 4.0), 20.0, 5.0, 0.0), Union), 800.0 + 50.0 * PI, 6);
}

#[test]
fn rods_of_one_size_on_one_axis_become_one() {
    let rod = Solid::cylinder(3.0, 10.0).unwrap();
    let turned = rod.transformed(DAffine3::from_translation(DVec3::Z * 6.0) * DAffine3::from_rotation_z(0.1)).unwrap();
    assert_is(combined(&rod, &turned, Union), 144.0 * PI, 3);
    assert_is(combined(&rod, &turned, Subtract), 54.0 * PI, 3);
}

#[test]
fn a_bead_has_the_volume_that_its_height_gives() {
    let bead = combined(&Solid::sphere(5.0).unwrap(), &Solid::cylinder(3.0, 10.0).unwrap(), Subtract);
    assert_is(bead, PI * 512.0 / 6.0, 2);
}

#[test]
fn rods_that_cross_meet_in_a_true_curve() {
    let across = DAffine3::from_translation(DVec3::new(-5.0, 0.0, 5.0)) * DAffine3::from_rotation_y(FRAC_PI_2);
    let [rod, drill] = [3.0, 2.0].map(|radius| Solid::cylinder(radius, 10.0).unwrap());
    let slices = crate::geometry::numeric::steps([-FRAC_PI_2, FRAC_PI_2], 64);
    let common: f64 =
        slices.map(|angle| 16.0 * angle.cos().powi(2) * (9.0 - 4.0 * angle.sin().powi(2)).sqrt() * PI / 64.0).sum();
    assert_is(combined(&rod, &drill.transformed(across).unwrap(), Subtract), 90.0 * PI - common, 4);
}

#[test]
fn an_open_surface_is_refused() {
    let mut polygons = crate::solid::Polygons::new();
    let corners = DVec3::AXES.map(|point| polygons.add_point(point));
    polygons.add_face(&corners);
    assert_eq!(block().combined(&crate::testing::built(polygons), Union, &Progress::new()), Err(SolidError::NotClosed));
}

/// `SEEDS=0..10000` runs as many.
#[test]
fn a_union_and_an_intersection_hold_as_much_as_their_operands() {
    for_each_seed(12, |rng| {
        let first = round_part(rng, 3).solid;
        let second = if rng.bool() { round_part(rng, 3).solid } else { machined_part(rng) };
        let shift = DAffine3::from_translation(DVec3::from_array(
            [12, 12, 2].map(|most| f64::from(rng.i8(-most..=most)) * 2.0),
        ));
        let second = second.transformed(if rng.u8(..4) == 0 { shift * random_turn(rng) } else { shift }).unwrap();
        let volume = |operation| combined(&first, &second, operation).map_or(0.0, |solid| solid.volume().unwrap());
        assert_close(volume(Union) + volume(Intersect), first.volume().unwrap() + second.volume().unwrap(), 1e-6);
    });
}

#[test]
fn triangles_with_no_area_give_a_sound_solid() {
    // A tetrahedron whose base has a needle along one side, and an edge of no length.
    let points = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z, DVec3::X / 2.0, DVec3::X / 2.0];
    let triangles = [[0, 1, 3], [1, 2, 3], [2, 0, 3], [0, 2, 4], [4, 2, 5], [5, 2, 1], [0, 4, 1], [4, 5, 1]];
    let triangles: Vec<_> = triangles.into_iter().zip([0, 1, 2, 3, 3, 3, 3, 3]).collect();
    let solid = Solid::from_triangles(&points, &triangles, 1e-4, &Progress::new()).unwrap();
    assert_sound(&solid);
    assert_close(solid.volume().unwrap(), 1.0 / 6.0, 1e-4);
}
