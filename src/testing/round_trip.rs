//! Random parts through all that the product does with them: reading, drawing, reconstructing and slicing.

use fastrand::Rng;

use super::*;
use crate::drawing::{Difference, Drawing, Frame, ViewName, draw};
use crate::formats::{Content, ReadOptions, read_bytes};
use crate::geometry::{DAffine3, DVec3};
use crate::reconstruct::{Options, reconstruct};

/// Some drawings have too many solutions to list. Then those that are found are checked, but the part need not be one.
const MOST_SOLUTIONS: usize = 200;
/// How many solutions of each drawing are drawn again by the plain method.
const SOLUTIONS_CHECKED: usize = 3;

#[test]
fn a_sample_of_random_parts_survives() {
    for_each_seed(30, survives);
}

#[test]
#[ignore = "takes minutes: cargo test --release --no-default-features --lib ten_thousand -- --ignored"]
fn ten_thousand_random_parts_survive() {
    for_each_seed(10_000, survives);
}

fn survives(rng: &mut Rng) {
    let mut exact = if rng.bool() { wild_part(rng) } else { machined_part(rng) };
    let mut part = exact.clone();
    if rng.bool() {
        let placing = DAffine3::from_translation(DVec3::new(rng.f64(), -rng.f64(), rng.f64()) * 20.0);
        exact = exact.transformed(placing * DAffine3::from_scale(DVec3::splat(0.5 + rng.f64()))).unwrap();
        part = read_from_six_digits(&exact);
        assert!(is_same_part(&part, &exact), "reading has changed the part");
    }
    assert_sound(&part);
    let frames = ViewName::THREE.map(|name| name.frame().unwrap());
    let drawing = draw(&part, &frames, &Progress::new()).unwrap();
    assert_shows(&drawing, &exact, &part);
    let askew = Frame::toward(DVec3::new(1.0, -rng.f64(), rng.f64())).unwrap();
    assert_shows(&draw(&exact, &[askew], &Progress::new()).unwrap(), &exact, &exact);

    let options = Options {
        edge_contact: count_edges(&part, EdgeKind::Contact) > 0,
        max_solutions: MOST_SOLUTIONS,
        diagnose: false,
        ..Options::default()
    };
    let found = reconstruct(&drawing, &options, &Progress::new()).unwrap();
    assert!(found.complete || found.count == MOST_SOLUTIONS, "the search ran out of time");
    let is_found = found.solutions.iter().any(|solution| is_same_part(solution, &part));
    assert!(is_found || !found.complete, "the part is not among the {} solutions", found.count);
    for solution in found.solutions.iter().take(SOLUTIONS_CHECKED) {
        assert_sound(solution);
        assert_shows(&draw(solution, &frames, &Progress::new()).unwrap(), &exact, &part);
    }
    cut_repeatedly(part, rng, 3);
}

/// The solid as it is read from an STL file that was printed with six digits.
fn read_from_six_digits(solid: &Solid) -> Solid {
    let vertex = |DVec3 { x, y, z }| format!("vertex {x:.5e} {y:.5e} {z:.5e}\n");
    let facet = |corners: [VertexId; 3]| {
        let vertices = corners.map(|corner| vertex(solid.point(corner))).concat();
        format!("facet normal 0 0 0\nouter loop\n{vertices}endloop\nendfacet\n")
    };
    let facets: String = solid.faces().flat_map(|face| solid.face_triangles(face)).map(facet).collect();
    let text = format!("solid part\n{facets}endsolid part\n");
    match read_bytes(text.as_bytes(), &ReadOptions::default(), &Progress::new()).unwrap().content {
        Content::Solid(read) => Solid::clone(&read),
        _ => panic!("an STL file holds a solid"),
    }
}

fn is_same_part(got: &Solid, expected: &Solid) -> bool {
    let reach = got.tolerance().distance().max(expected.tolerance().distance());
    let volumes = got.volume().zip(expected.volume());
    volumes.is_some_and(|(got_volume, volume)| (got_volume - volume).abs() <= reach * expected.area())
        && (got.area() - expected.area()).abs() <= 1e-3 * expected.area()
        && got.faces().len() == expected.faces().len()
}

/// Asserts that a drawing shows `exact` as the plain method draws it, as closely as `source` knew its coordinates.
#[track_caller]
fn assert_shows(drawing: &Drawing, exact: &Solid, source: &Solid) {
    for view in &drawing.views {
        let plain = plain_view(exact, view.frame);
        let difference = Difference::between(view, &plain, true, 10.0 * source.tolerance().distance());
        assert!(difference.is_empty(), "the {} view is wrong: {difference:?}", view.name);
    }
}
