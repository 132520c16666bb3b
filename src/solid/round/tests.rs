use std::f64::consts::{FRAC_PI_2, PI, TAU};

use itertools::Itertools;

use crate::geometry::{Cylinder, DAffine3, DVec2, DVec3, Plane, Progress};
use crate::solid::push::PushError;
use crate::solid::{EdgeKind, Polygons, Solid};
use crate::testing::*;

/// An outline swept up by `height`, with every side marked as a facet of `cylinder` if there is one.
fn extruded(outline: &[DVec2], height: f64, cylinder: Option<Cylinder>) -> Solid {
    let mut polygons = Polygons::new();
    let [low, high] = [0.0, height].map(|z| outline.iter().map(|at| polygons.add_point(at.extend(z))).collect_vec());
    polygons.add_face(&low);
    polygons.add_face(&high);
    for (from, to) in (0..outline.len()).circular_tuple_windows() {
        polygons.add_face(&[low[from], low[to], high[to], high[from]]);
        cylinder.into_iter().for_each(|cylinder| polygons.state_surface(&cylinder.into()));
    }
    built(polygons)
}

fn oval(facets: u32, radii: DVec2) -> Vec<DVec2> {
    (0..facets).map(|at| DVec2::from_angle(TAU * f64::from(at) / f64::from(facets)) * radii).collect()
}

/// A stated cylinder of radius 2 and height 10, with few facets.
fn rod() -> Solid {
    extruded(&oval(12, DVec2::splat(2.0)), 10.0, Some(Cylinder { origin: DVec3::ZERO, axis: DVec3::Z, radius: 2.0 }))
}

fn cylinder_count(solid: &Solid) -> usize {
    let patches = solid.patches();
    solid.faces().filter(|&face| patches[face.index()] == face && solid.face_cylinder(face).is_some()).count()
}

#[track_caller]
fn assert_corners_on_cylinders(solid: &Solid) {
    for (face, round) in solid.faces().filter_map(|face| Some((face, solid.round_of(face)?))) {
        for corner in solid.faces.points_of(face, &solid.points) {
            assert_close(round.arm_to(corner).length(), round.cylinder.radius, 1e-6);
        }
    }
}

#[test]
fn a_stated_cylinder_has_exact_measures_and_counts_as_one_face() {
    let rod = rod();
    assert_close(rod.volume().unwrap(), 40.0 * PI, 1e-12);
    assert_close(rod.area(), 48.0 * PI, 1e-12);
    assert!(rod.centroid().unwrap().distance(DVec3::Z * 5.0) < 1e-12);
    assert_eq!(rod.counts(), [0, 2, 3]);
}

#[test]
fn a_hoof_cut_from_a_cylinder_has_the_measures_that_archimedes_found() {
    let hoof = checked_slice(&rod(), Plane::new(DVec3::ZERO, DVec3::new(-2.0, 0.0, 1.0)).unwrap()).below.unwrap();
    assert_close(hoof.volume().unwrap(), 2.0 / 3.0 * 4.0 * 4.0, 1e-12);
    assert_close(hoof.area(), 2.0 * 2.0 * 4.0 + 2.0 * PI * (1.0 + 5_f64.sqrt()), 1e-12);
    assert!(hoof.centroid().unwrap().distance(DVec3::new(2.0 * 3.0 * PI / 16.0, 0.0, 4.0 * 3.0 * PI / 32.0)) < 1e-12);
}

#[test]
fn a_cut_along_a_cylinder_is_exact_even_between_a_facet_and_its_arc() {
    for (distance, angle) in [(1.2, 0.0), (1.99, TAU / 24.0)] {
        let normal = DVec2::from_angle(angle).extend(0.0);
        let halves = checked_slice(&rod(), Plane::new(normal * distance, normal).unwrap());
        let half_chord = f64::sqrt(4.0 - distance * distance);
        let segment = 4.0 * (distance / 2.0).acos() - distance * half_chord;
        assert_close(halves.above.unwrap().volume().unwrap(), 10.0 * segment, 1e-9);
        assert_close(halves.section_area, 20.0 * half_chord, 1e-9);
    }
}

#[test]
fn round_parts_have_exact_volumes_at_any_chord_tolerance() {
    for_each_seed(12, |rng| {
        let RoundPart { solid, volume, cylinders } = round_part(rng, 6);
        for distance in [None, Some(0.01), Some(0.3)] {
            let part = distance
                .map_or(solid.clone(), |distance| solid.with_chord_tolerance(distance, &Progress::new()).unwrap());
            assert_sound(&part);
            assert_corners_on_cylinders(&part);
            assert_close(part.volume().unwrap(), volume, 1e-12);
            assert_close(part.area(), solid.area(), 1e-12);
            assert_eq!((cylinder_count(&part), part.counts()), (cylinders, solid.counts()));
        }
    });
}

#[test]
fn the_chord_tolerance_bounds_the_gap_and_wastes_no_facets() {
    for distance in [0.05, 1e-3, 1e-5] {
        let fine = rod().with_chord_tolerance(distance, &Progress::new()).unwrap();
        let facets = fine.faces().filter(|&face| fine.is_cylinder_stated(face));
        let gap = facets.map(|face| 2.0 - fine.face_plane(face).offset()).fold(0.0, f64::max);
        assert!(distance / 2.0 < gap && gap <= distance, "{gap} for {distance}");
    }
    assert!(rod().with_chord_tolerance(0.0, &Progress::new()).is_err());
}

#[test]
fn round_parts_are_cut_again_and_again_and_keep_their_cylinders() {
    for_each_seed(40, |rng| {
        let mut part = round_part(rng, 4).solid;
        for _ in 0..3 {
            let halves = checked_slice(&part, plane_through_corners(&part, rng));
            part = halves.above.into_iter().chain(halves.below).max_by_key(|half| half.faces().len()).unwrap();
            assert_corners_on_cylinders(&part);
        }
        let finer = part.with_chord_tolerance(0.01, &Progress::new()).unwrap();
        assert_sound(&finer);
        assert_close(finer.volume().unwrap(), part.volume().unwrap(), 1e-9);
    });
}

#[test]
fn meshes_of_round_parts_are_cut_again_and_again() {
    for_each_seed(10, |rng| {
        let mesh = built(triangle_soup(&round_part(rng, 4).solid, rng, Some(7)));
        cut_repeatedly(mesh, rng, 3);
        cut_repeatedly(twisted_rod(), rng, 3);
    });
}

#[test]
fn a_transform_keeps_a_cylinder_while_it_stays_circular() {
    let scaled = |x, y, z| rod().transformed(DAffine3::from_scale(DVec3::new(x, y, z))).unwrap();
    assert_close(scaled(-2.0, 2.0, 3.0).volume().unwrap(), 480.0 * PI, 1e-12);
    let turned = rod().transformed(DAffine3::from_rotation_x(0.3)).unwrap();
    assert_close(turned.volume().unwrap(), 40.0 * PI, 1e-12);
    let flattened = scaled(2.0, 1.0, 1.0);
    assert_eq!((cylinder_count(&flattened), count_edges(&flattened, EdgeKind::Smooth)), (0, 12));
}

#[test]
fn cylinders_are_recognised_in_a_mesh_wherever_it_lies() {
    let transforms = [
        (DAffine3::IDENTITY, Some(6)),
        (DAffine3::from_rotation_x(FRAC_PI_2), Some(7)),
        (DAffine3::from_axis_angle(DVec3::ONE.normalize(), 1.0), Some(7)),
        (DAffine3::from_translation(DVec3::splat(1e6)), None),
        (DAffine3::from_scale(DVec3::splat(1e-4)), Some(6)),
    ];
    for_each_seed(8, |rng| {
        let RoundPart { solid, cylinders, .. } = round_part(rng, 5);
        for (transform, digits) in transforms {
            let mesh = built(triangle_soup(&solid.transformed(transform).unwrap(), rng, digits));
            assert_sound(&mesh);
            assert_eq!((cylinder_count(&mesh), mesh.counts()), (cylinders, solid.counts()));
            assert_eq!(count_edges(&mesh, EdgeKind::Smooth), count_edges(&solid, EdgeKind::Smooth));
        }
    });
}

#[test]
fn a_recognised_cylinder_keeps_the_measures_of_its_mesh() {
    let mesh = extruded(&oval(12, DVec2::ONE), 1.0, None);
    assert_eq!(cylinder_count(&mesh), 1);
    assert_close(mesh.volume().unwrap(), 3.0, 1e-12);
}

/// A mesh of radius 10 as a CAD program makes it: the slanted top is divided apart from the base.
fn twisted_rod() -> Solid {
    let mut polygons = Polygons::new();
    let low = oval(40, DVec2::splat(10.0)).iter().map(|at| polygons.add_point(at.extend(0.0))).collect_vec();
    let high = oval(47, DVec2::splat(10.0)).iter().map(|at| polygons.add_point(at.extend(20.0 + at.x))).collect_vec();
    polygons.add_face(&low);
    polygons.add_face(&high);
    let (mut below, mut above) = (0, 0);
    while below < 40 || above < 47 {
        let side = [low[below % 40], high[above % 47]];
        let is_low_next = (below + 1) * 47 < (above + 1) * 40;
        *(if is_low_next { &mut below } else { &mut above }) += 1;
        polygons.add_face(&[side[0], side[1], if is_low_next { low[below % 40] } else { high[above % 47] }]);
    }
    built(polygons)
}

#[test]
fn a_cylinder_is_recognised_in_twisted_facets_and_can_be_given_straight_ones() {
    let rod = twisted_rod();
    assert_eq!(rod.counts(), [0, 2, 3]);
    let straight = rod.untwisted(&Progress::new()).unwrap().unwrap();
    assert_sound(&straight);
    assert_corners_on_cylinders(&straight);
    assert_eq!((straight.counts(), straight.untwisted(&Progress::new()).unwrap()), ([0, 2, 3], None));
    assert_close(straight.volume().unwrap(), 2000.0 * PI, 1e-3);
    for (edge, own) in straight.edges().zip(rod.counterparts(&straight, &Progress::new()).unwrap()) {
        assert_eq!(rod.edge_kind(own), straight.edge_kind(edge));
        assert!(
            straight.edge_points(edge).iter().all(|end| rod.edge_points(own).iter().any(|at| at.distance(*end) < 3.0))
        );
    }
}

#[test]
fn the_end_of_a_twisted_cylinder_can_be_pushed_but_its_side_cannot() {
    let rod = twisted_rod();
    let base = rod.faces().find(|&face| rod.face_plane(face).normal() == DVec3::NEG_Z).unwrap();
    let longer = rod.with_face_pushed(base, 5.0, &Progress::new()).unwrap();
    assert_sound(&longer);
    assert_close(longer.volume().unwrap(), 1.25 * rod.volume().unwrap(), 1e-3);
    assert!(matches!(rod.with_face_pushed(base, -11.0, &Progress::new()), Err(PushError::EdgeVanishes { .. })));
    let facet = rod.faces().find(|&face| rod.face_cylinder(face).is_some()).unwrap();
    assert_eq!(rod.with_face_pushed(facet, 1.0, &Progress::new()), Err(PushError::RoundFace));
}

#[test]
fn an_oval_is_smooth_but_no_cylinder() {
    let solid = extruded(&oval(64, DVec2::new(3.0, 2.0)), 1.0, None);
    assert_eq!((cylinder_count(&solid), count_edges(&solid, EdgeKind::Smooth)), (0, 64));
}

#[test]
fn a_lone_shallow_crease_and_the_edges_of_an_octagon_are_real() {
    let roof = [[0.0, 0.0], [20.0, 0.0], [20.0, 5.0], [10.0, 5.2], [0.0, 5.0]].map(DVec2::from_array);
    for outline in [roof.to_vec(), oval(8, DVec2::ONE)] {
        assert_eq!(count_edges(&extruded(&outline, 10.0, None), EdgeKind::Smooth), 0);
    }
}

#[test]
fn flat_faced_parts_have_no_smooth_edges() {
    for_each_seed(100, |rng| {
        let part = built(triangle_soup(&machined_part(rng), rng, Some(6)));
        assert_eq!(count_edges(&part, EdgeKind::Smooth), 0);
    });
}

#[test]
fn a_smooth_angle_overrides_what_was_recognised() {
    for degrees in [0.0, -1.0, f64::NAN] {
        assert_eq!(rod().with_smooth_angle(degrees).counts(), [24, 36, 14]);
    }
    let octagon = extruded(&oval(8, DVec2::ONE), 1.0, None);
    assert_eq!(count_edges(&octagon.with_smooth_angle(45.0), EdgeKind::Smooth), 8);
}

fn counts_in_a_mesh(solid: &Solid) -> std::collections::BTreeMap<&'static str, usize> {
    built(triangle_soup(solid, &mut fastrand::Rng::with_seed(1), Some(7))).surface_counts()
}

#[test]
fn cones_spheres_tori_and_crossing_cylinders_are_recognised_however_they_lean() {
    for name in ["cone", "ball", "ring", "crossed rods"] {
        for angle in [0.0, 2e-5, 1.0] {
            let solid = specimen(name).transformed(DAffine3::from_axis_angle(DVec3::ONE.normalize(), angle)).unwrap();
            assert_eq!(counts_in_a_mesh(&solid), solid.surface_counts(), "{name} at {angle}");
        }
    }
}

#[test]
fn a_shallow_chamfer_keeps_its_edge() {
    let outline = [[0.0, 0.0], [10.0, 0.0], [10.0, 17.0], [9.0, 20.0], [0.0, 20.0]].map(Into::into);
    let pin = Solid::revolved(&outline, crate::geometry::Axes::new(DVec3::ZERO, DVec3::Z)).unwrap();
    let mesh = built(triangle_soup(&pin, &mut fastrand::Rng::with_seed(1), Some(7)));
    assert_eq!(
        (mesh.surface_counts(), count_edges(&mesh, EdgeKind::Crease)),
        (pin.surface_counts(), count_edges(&pin, EdgeKind::Crease))
    );
}

#[test]
fn a_cylinder_is_recognised_though_one_rim_strays_as_a_cad_programs_edges_do() {
    let (rod, mut polygons) = (twisted_rod(), Polygons::new());
    let shaken = |(at, point): (usize, &DVec3)| point + DVec3::Y * 1e-4 * (at as f64).sin() * point.z.min(1.0);
    rod.points().iter().enumerate().map(shaken).for_each(|point| _ = polygons.add_point(point));
    rod.faces()
        .flat_map(|face| rod.face_triangles(face))
        .for_each(|corners| polygons.add_face(&corners.map(|corner| corner.0)));
    let mesh = built(polygons);
    assert_eq!((mesh.counts(), mesh.traced_with_care(&Progress::new()).unwrap().facets.len()), ([0, 2, 3], 3));
}

#[test]
fn a_flat_whose_corners_lie_on_a_shaft_stays_flat() {
    let outline = oval(96, DVec2::ONE).into_iter().skip(5).collect_vec();
    assert_eq!(counts_in_a_mesh(&extruded(&outline, 3.0, None)), [("cylinder", 1), ("plane", 3)].into());
}
