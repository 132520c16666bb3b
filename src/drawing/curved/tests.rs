use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use crate::drawing::LineKind::{Hidden, Visible};
use crate::drawing::sheet::page::Shape;
use crate::drawing::{Arc, Difference, Line, Tangents, View, ViewName, draw_with, project};
use crate::geometry::{DAffine3, DVec2, DVec3, Plane, Progress};
use crate::solid::{Polygons, Solid};
use crate::testing::{built, ogee, round_part, specimen, triangle_soup};

fn view_of(solid: &Solid, name: ViewName) -> View {
    project(solid, name.frame().unwrap(), &Progress::new()).unwrap()
}

#[track_caller]
fn assert_same(got: &View, expected: &View, tolerance: f64) {
    let difference = Difference::between(got, expected, true, tolerance);
    assert!(difference.is_empty(), "{} view: {difference:#?}", got.name);
    assert_eq!((got.lines.len(), got.arcs.len()), (expected.lines.len(), expected.arcs.len()));
}

#[track_caller]
fn assert_shows(solid: &Solid, name: ViewName, lines: Vec<Line>, arcs: Vec<Arc>) {
    let got = view_of(solid, name);
    assert_same(&got, &View { lines, arcs, ..View::new(got.frame) }, 10.0 * solid.tolerance().distance());
}

fn outline(corners: &[(f64, f64)]) -> Vec<Line> {
    corners.iter().circular_tuple_windows().map(|(&a, &b)| Line::new(a.into(), b.into(), Visible)).collect()
}

/// The mesh of some upright rods of radius 5 and height 4, none with a vertex at a quadrant point.
fn rods(feet: &[DVec3]) -> Solid {
    let mut polygons = Polygons::new();
    for &foot in feet {
        let place = DAffine3::from_translation(foot) * DAffine3::from_rotation_z(0.1);
        let rod = Solid::prism(18, 5.0, 4.0).unwrap();
        for corners in rod.faces().flat_map(|face| rod.face_triangles(face)) {
            let corners = corners.map(|corner| polygons.add_point(place.transform_point3(rod.point(corner))));
            polygons.add_face(&corners);
        }
    }
    built(polygons)
}

fn below(solid: &Solid, point: DVec3, normal: DVec3) -> Solid {
    solid.slice(Plane::new(point, normal).unwrap(), &Progress::new()).unwrap().below.unwrap()
}

#[test]
fn a_coarse_rod_is_a_circle_from_the_end_and_its_full_width_from_the_side() {
    let rod = rods(&[DVec3::ZERO]);
    assert_shows(&rod, ViewName::Top, vec![], vec![Arc::new(DVec2::ZERO, 5.0, 0.0, TAU, Visible)]);
    assert_shows(&rod, ViewName::Front, outline(&[(-5.0, 0.0), (5.0, 0.0), (5.0, 4.0), (-5.0, 4.0)]), vec![]);
    let centre_lines = [ViewName::Top, ViewName::Front, ViewName::Iso].map(|name| view_of(&rod, name).centre_lines);
    assert_eq!(centre_lines.each_ref().map(Vec::len), [2, 1, 0]);
    let [start, end] = centre_lines[1][0];
    assert!(
        start.y.min(end.y) < 0.0
            && start.y.max(end.y) > 4.0
            && (start.x as f32 + 1.0, end.x as f32 + 1.0) == (1.0, 1.0)
    );
}

#[test]
fn a_flat_cut_through_facets_ends_on_the_true_circle() {
    let rod = below(&rods(&[DVec3::ZERO]), DVec3::X * 3.0, DVec3::X);
    let angle = 4_f64.atan2(3.0);
    let arc = Arc::new(DVec2::ZERO, 5.0, angle, TAU - 2.0 * angle, Visible);
    assert_shows(&rod, ViewName::Top, vec![Line::new((3.0, -4.0).into(), (3.0, 4.0).into(), Visible)], vec![arc]);
    assert!(
        view_of(&rod, ViewName::Side).lines.iter().any(|line| (line.start.x as f32, line.end.x as f32) == (4.0, 4.0))
    );
}

#[test]
fn a_slanted_end_stays_straight_up_to_the_true_silhouette() {
    let rod = below(&rods(&[DVec3::ZERO]), DVec3::Z * 2.0, DVec3::new(1.0, 0.0, 5.0));
    assert_shows(&rod, ViewName::Front, outline(&[(-5.0, 0.0), (5.0, 0.0), (5.0, 1.0), (-5.0, 3.0)]), vec![]);
}

#[test]
fn a_circle_turns_hidden_where_it_truly_passes_under_another() {
    let angle = 4_f64.atan2(3.0);
    let arcs = vec![
        Arc::new(DVec2::X * 6.0, 5.0, 0.0, TAU, Visible),
        Arc::new(DVec2::ZERO, 5.0, -angle, 2.0 * angle, Hidden),
        Arc::new(DVec2::ZERO, 5.0, angle, TAU - 2.0 * angle, Visible),
    ];
    assert_shows(&rods(&[DVec3::ZERO, DVec3::new(6.0, 0.0, 5.0)]), ViewName::Top, vec![], arcs);
}

#[test]
fn the_views_of_a_round_part_do_not_depend_on_its_facets() {
    for mut rng in (0..20).map(Rng::with_seed) {
        let solid = round_part(&mut rng, 8).solid;
        let (fine, mesh) = (
            solid.with_chord_tolerance(0.007, &Progress::new()).unwrap(),
            built(triangle_soup(&solid, &mut rng, Some(7))),
        );
        for (other, name) in
            iproduct!([&fine, &mesh], [ViewName::Top, ViewName::Front, ViewName::Side, ViewName::Bottom])
        {
            let (got, expected) = (view_of(other, name), view_of(&solid, name));
            assert_same(&got, &expected, 10.0 * other.tolerance().distance());
            assert_eq!(got.centre_lines.len(), expected.centre_lines.len());
        }
    }
}

#[test]
fn a_fillet_has_no_centre_line_and_its_tangent_edges_are_drawn_only_on_request() {
    let arc = (0..=6).map(|step| DVec2::from_angle(f64::from(step) * PI / 12.0) * 5.0);
    let profile = arc.chain([(-9.0, 5.0), (-9.0, -9.0), (5.0, -9.0)].map(DVec2::from)).collect_vec();
    let mut polygons = Polygons::new();
    let [low, high] = [0.0, 4.0].map(|z| profile.iter().map(|point| polygons.add_point(point.extend(z))).collect_vec());
    polygons.add_face(&low);
    polygons.add_face(&high);
    low.iter().zip(&high).circular_tuple_windows().for_each(|((&a, &b), (&c, &d))| polygons.add_face(&[a, b, d, c]));
    let block = built(polygons);

    let top = view_of(&block, ViewName::Top);
    assert_eq!((top.lines.len(), top.arcs.len(), top.centre_lines.len()), (4, 1, 0));
    assert_shows(&block, ViewName::Side, outline(&[(-9.0, 0.0), (5.0, 0.0), (5.0, 4.0), (-9.0, 4.0)]), vec![]);
    let side = |tangents| draw_with(&block, &[ViewName::Side.frame().unwrap()], tangents, &Progress::new()).unwrap();
    assert_eq!([Tangents::LeftOut, Tangents::Drawn].map(|tangents| side(tangents).views[0].lines.len()), [4, 5]);
}

#[test]
fn the_rims_of_a_cone_are_circles_unless_every_crease_is_drawn() {
    let mesh = built(triangle_soup(&Solid::pyramid(24, 6.0, 6.0).unwrap(), &mut Rng::with_seed(1), None));
    let cone = below(&mesh, DVec3::Z * 2.0, DVec3::Z);
    let circles = [6.0, 4.0].map(|radius| Arc::new(DVec2::ZERO, radius, 0.0, TAU, Visible));
    assert_shows(&cone, ViewName::Top, vec![], circles.to_vec());
    assert_eq!(view_of(&cone, ViewName::Top).centre_lines.len(), 2);
    assert_eq!(view_of(&cone.with_smooth_angle(0.0), ViewName::Top).lines.len(), 3 * 24);
}

#[test]
fn a_ball_is_drawn_by_its_silhouette_alone() {
    let mut polygons = Polygons::new();
    let point = |ring: u8, step: u8| {
        let latitude = DVec2::from_angle(f64::from(ring) * PI / 16.0);
        (DVec2::from_angle(f64::from(step) * PI / 16.0) * latitude.y).extend(latitude.x)
    };
    for (ring, step) in iproduct!(0..16, 0..32) {
        let corners = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(a, b)| polygons.add_point(point(ring + a, step + b)));
        polygons.add_face(&corners);
    }
    let ball = built(polygons);
    let egg = ball.transformed(DAffine3::from_scale(DVec3::new(1.0, 1.0, 1.001))).unwrap();
    for name in [ViewName::Top, ViewName::Front, ViewName::Iso] {
        assert_shows(&ball, name, vec![], vec![Arc::new(DVec2::ZERO, 1.0, 0.0, TAU, Visible)]);
        // Stretched, it is a mesh of no known surface.
        let lines = view_of(&egg, name).lines;
        assert!(lines.iter().all(|line| line.start.length() > 0.98 && line.end.length() > 0.98));
        let visible = lines.iter().filter(|line| line.kind == Visible);
        assert!((visible.map(|line| line.start.distance(line.end)).sum::<f64>() - TAU).abs() < 0.05);
    }
}

#[test]
fn no_line_is_drawn_where_two_arcs_meet_tangentially() {
    // From behind, the wall is edge-on where its two arcs meet, and faces the viewer on both sides of that.
    let side = view_of(&ogee(), ViewName::Back);
    assert_eq!((side.lines.len(), side.arcs.len()), (4, 0));
    let drawn = draw_with(&ogee(), &[side.frame], Tangents::Drawn, &Progress::new()).unwrap();
    assert_eq!(drawn.views[0].lines.len(), 5);
}

#[test]
fn an_isometric_has_its_tangent_edges_apart_to_be_drawn_thin() {
    let [iso, top] = [ViewName::Iso, ViewName::Top]
        .map(|name| view_of(&ogee().transformed(DAffine3::from_rotation_z(-0.6)).unwrap(), name));
    assert_eq!((iso.tangent_edges.unwrap().lines.len(), top.tangent_edges), (1, None));
}

#[test]
fn a_tilted_circle_is_one_ellipse_and_its_chords_stand_in_for_it() {
    let mut view = view_of(&specimen("rod"), ViewName::Iso);
    let ellipses = |view: &View| {
        let curves = Shape::all_of(view, 1.0)
            .filter_map(|(kind, shape)| if let Shape::Curve(curve) = shape { Some((kind, curve)) } else { None });
        curves.map(|(kind, curve)| (kind, curve.ellipse().unwrap())).collect_vec()
    };
    let mut sweeps = [0.0; 2];
    for (kind, (conic, [from, to])) in ellipses(&view) {
        assert!((conic.arms[0].length() - 2.0).abs() + (conic.arms[1].length() - 2.0 / 3_f64.sqrt()).abs() < 1e-12);
        sweeps[kind as usize] += to - from;
    }
    assert!((sweeps[0] - 3.0 * PI).abs() + (sweeps[1] - PI).abs() < 1e-9, "{sweeps:?}");
    view.lines.iter_mut().for_each(|line| line.start.x += 1.0);
    assert_eq!(ellipses(&view), []);
}

#[test]
fn a_ring_from_the_side_is_two_lines_and_two_circles() {
    let lines = [-2.0, 2.0].map(|height| Line::new((-5.0, height).into(), (5.0, height).into(), Visible));
    let halves = |x: f64| {
        let outward = -(PI / 2.0).copysign(x);
        [(outward, Visible), (-outward, Hidden)].map(|(start, kind)| Arc::new(DVec2::X * x, 2.0, start, PI, kind))
    };
    assert_shows(&specimen("ring"), ViewName::Front, lines.to_vec(), [-5.0, 5.0].map(halves).concat());
}

#[test]
fn a_spline_behind_itself_is_drawn_once() {
    let top = view_of(&specimen("arch"), ViewName::Top);
    let length: f64 = top.lines.iter().map(|line| line.start.distance(line.end)).sum();
    assert!(top.lines.iter().all(|line| line.kind == Visible));
    assert!((length - 4.0 - 2.0 * 17_f64.sqrt() - 4_f64.asinh() / 2.0).abs() < 1e-2);
}
