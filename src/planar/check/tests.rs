use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use super::exact::{Point, area};
use super::*;
use crate::geometry::DVec2;
use crate::geometry::lists::sides;
use crate::planar::{MeshError, VertexId};

fn mesh(points: &[Point], faces: &[&[u32]]) -> PlanarMesh {
    PlanarMesh::new(points.to_vec(), faces).unwrap()
}

fn verdict(mesh: &PlanarMesh) -> Verdict {
    mesh.check(&Progress::new()).unwrap()
}

fn message(points: &[Point], faces: &[&[u32]]) -> String {
    verdict(&mesh(points, faces)).fault().unwrap().to_string()
}

fn lies_on(point: Point, [a, b]: [Point; 2]) -> bool {
    area(a, b, point) == 0 && a.min(b) <= point && point <= a.max(b)
}

/// Tries all pairs of edges, and each corner against each edge at its vertex.
fn plain_verdict(mesh: &PlanarMesh) -> &'static str {
    let walks = mesh.faces().flat_map(sides).counts();
    if walks.keys().any(|&[a, b]| !walks.contains_key(&[b, a])) {
        return "open";
    }
    if walks.values().any(|&count| count > 1) {
        return "not a subdivision";
    }
    let point = |vertex: u32| mesh.points[vertex as usize];
    let edges = walks.keys().filter(|[a, b]| a < b).map(|edge| edge.map(point)).collect_vec();
    let straddles = |[a, b]: [Point; 2], [c, d]: [Point; 2]| area(a, b, c).signum() * area(a, b, d).signum() < 0;
    let edges_meet = !mesh.points.iter().all_unique()
        || iproduct!(&mesh.points, &edges).any(|(point, &edge)| !edge.contains(point) && lies_on(*point, edge))
        || edges.iter().tuple_combinations().any(|(&a, &b)| straddles(a, b) && straddles(b, a));
    let corners: BTreeSet<(u32, u32, u32)> =
        mesh.faces().flat_map(|face| face.iter().copied().circular_tuple_windows()).collect();
    // A corner fills the angle anticlockwise from its way out to its way in, and no edge may lie within that.
    let turn = |centre: u32, from: u32, to: u32| {
        let arm = |end: u32| mesh.place(VertexId(end)) - mesh.place(VertexId(centre));
        (arm(to).to_angle() - arm(from).to_angle()).rem_euclid(std::f64::consts::TAU)
    };
    let is_clear = |centre: u32, from: u32, to: u32| {
        let mut others = walks.keys().filter(|&&[a, b]| a == centre && b != from && b != to);
        let degree = walks.keys().filter(|&&[a, _]| a == centre).count();
        if from == to { degree == 1 } else { others.all(|&[_, b]| turn(centre, from, b) > turn(centre, from, to)) }
    };
    let tiles =
        corners.iter().all(|&(a, b, c)| is_clear(b, c, a)) || corners.iter().all(|&(a, b, c)| is_clear(b, a, c));
    let mut parts = Partition::new(mesh.points.len());
    walks.keys().for_each(|&[a, b]| _ = parts.join(a as usize, b as usize));
    if !edges_meet && tiles && parts.numbered().1 == 1 { "valid" } else { "overlapping" }
}

/// Some of the sides and diagonals of a small grid with their true faces, which are then perhaps spoiled.
fn random_mesh(rng: &mut Rng) -> Option<PlanarMesh> {
    let size = rng.i64(2..5);
    let mut segments = Vec::new();
    for (x, y) in iproduct!(0..size, 0..size) {
        let diagonal = if rng.bool() { [[x, y], [x + 1, y + 1]] } else { [[x + 1, y], [x, y + 1]] };
        segments.extend([[[x, y], [x + 1, y]], [[x, y], [x, y + 1]], diagonal]);
    }
    let kept = rng.u8(4..10);
    segments.retain(|_| rng.u8(..10) < kept);
    let mut points = segments.iter().flatten().copied().unique().collect_vec();
    rng.shuffle(&mut points);
    let number = |point| points.iter().position(|&other| other == point).unwrap() as u32;
    let walks = segments.iter().map(|ends| ends.map(number)).flat_map(|[a, b]| [[a, b], [b, a]]).collect_vec();
    let angle = |[a, b]: [u32; 2]| {
        let [from, to] = [a, b].map(|end| DVec2::from_array(points[end as usize].map(|value| value as f64)));
        (to - from).to_angle()
    };
    let mut nexts = BTreeMap::new();
    for (_, mut star) in walks.into_iter().into_group_map_by(|walk| walk[0]).into_iter().sorted() {
        star.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
        if rng.u8(..60) == 0 {
            rng.shuffle(&mut star);
        }
        nexts.extend(sides(&star).map(|[right, [centre, left]]| ([left, centre], right)));
    }
    let mut faces = Vec::new();
    while let Some((&first, _)) = nexts.first_key_value() {
        let walk = std::iter::successors(Some(first), |walk| nexts.remove(walk));
        faces.push(walk.skip(1).map(|[from, _]| from).collect_vec());
    }

    let (vertex, face) = (rng.choice(0..points.len())?, rng.choice(0..faces.len())?);
    points.iter_mut().for_each(|point| *point = point.map(|value| 2 * value));
    match rng.u8(..12) {
        0 => _ = faces.remove(face),
        1 => faces.push(faces[face].clone()),
        2 => faces[face].reverse(),
        3..8 => points[vertex] = points[vertex].map(|value| value + rng.i64(-4..=4)),
        8 => points[vertex] = [(); 2].map(|()| rng.i64(0..=2 * size)),
        _ => {}
    }
    if rng.bool() {
        faces.iter_mut().for_each(|face| face.reverse());
    }
    PlanarMesh::new(points, faces).ok()
}

#[test]
fn the_sweep_agrees_with_trying_all_pairs() {
    let mut rng = Rng::with_seed(1);
    let mut seen = Vec::new();
    for mesh in (0..4000).filter_map(|_| random_mesh(&mut rng)) {
        let verdict = verdict(&mesh);
        let name = match &verdict {
            Verdict::Valid(subdivision) => {
                assert_is_subdivision(&mesh, subdivision);
                "valid"
            }
            Verdict::Open(_) => "open",
            Verdict::NotASubdivision(_) => "not a subdivision",
            Verdict::Overlapping(_) => "overlapping",
        };
        assert_eq!(name, plain_verdict(&mesh), "{mesh:?}: {verdict:?}");
        seen.push(format!("{:?}", verdict.fault().map(|fault| fault.kind)));
    }
    let counts = seen.iter().counts();
    assert!(counts.len() == 9 && counts.values().all(|&count| count >= 10), "{counts:?}");
}

fn assert_is_subdivision(mesh: &PlanarMesh, Subdivision { dcel, outer_face, is_reversed }: &Subdivision) {
    let listed = if *is_reversed { mesh.reversed() } else { mesh.clone() };
    for (face, corners) in dcel.faces().zip(listed.faces()) {
        assert!(dcel.round_face(face).map(|half_edge| dcel.origin(half_edge).0).eq(corners.iter().copied()));
        let areas = sides(corners).map(|[a, b]| area([0, 0], mesh.points[a as usize], mesh.points[b as usize]));
        assert_eq!(areas.sum::<i128>() <= 0, face == *outer_face);
    }
    for vertex in dcel.vertices() {
        let leaving = dcel.half_edges().filter(|&half_edge| dcel.origin(half_edge) == vertex).collect_vec();
        assert_eq!(dcel.round_vertex(vertex).next(), Some(leaving[0]));
        assert_eq!(dcel.round_vertex(vertex).sorted().collect_vec(), leaving);
    }
}

#[test]
fn a_fan_of_a_hundred_thousand_edges_is_checked() {
    let count = 100_000;
    let mut points = vec![[0, 0]];
    points.extend((0..count).map(|step| [7, i64::from(step)]));
    let mut faces = (1..count).map(|step| vec![0, step, step + 1]).collect_vec();
    faces.push((0..=count).rev().collect());
    let mut fan = PlanarMesh::new(points, faces).unwrap();
    assert!(matches!(verdict(&fan), Verdict::Valid(_)));
    fan.move_point(50_000, [14, 100_001]);
    assert_eq!(verdict(&fan).fault().unwrap().kind, FaultKind::CrossingEdges);
}

#[test]
fn one_unit_decides_at_the_greatest_coordinates() {
    let far = PlanarMesh::GREATEST_COORDINATE;
    let sliver = |tip| verdict(&mesh(&[[-far, -far], tip, [far, far]], &[&[0, 1, 2], &[2, 1, 0]]));
    assert!(matches!(sliver([far - 1, far - 2]), Verdict::Valid(Subdivision { outer_face: FaceId(1), .. })));
    assert!(matches!(sliver([far - 1, far]), Verdict::Valid(Subdivision { outer_face: FaceId(0), .. })));
    assert!(matches!(sliver([far - 1, far - 1]), Verdict::Overlapping(_)));
}

#[test]
fn each_fault_is_named_with_its_place() {
    let (square, both_ways): (_, &[&[u32]]) = ([[0, 0], [4, 0], [4, 4], [0, 4]], &[&[0, 1, 2, 3], &[3, 2, 1, 0]]);
    assert_eq!(message(&square, &[&[0, 1, 2, 3]]), "edge 1-2 is walked by face 1, and no face walks it back");
    assert_eq!(
        message(&square, &[&[0, 1, 2, 3], &[3, 2, 1, 0], &[0, 1, 2, 3]]),
        "edge 1-2 is walked 3 times, by faces 1, 2 and 3"
    );
    assert_eq!(message(&[[0, 0], [4, 0], [0, 0], [0, 4]], both_ways), "vertices 1 and 3 are both at (0, 0)");
    assert_eq!(message(&[[0, 0], [5, 5], [5, 0], [0, 5]], both_ways), "edges 1-2 and 4-3 cross at (2.5, 2.5)");
    assert_eq!(message(&[[0, 0], [0, 4], [3, 3], [0, 2]], both_ways), "edges 1-2 and 1-4 overlap at (0, 2)");
    assert_eq!(
        message(&[[0, 0], [8, 0], [8, 8], [4, 0], [0, 8]], &[&[0, 1, 2, 3, 4], &[4, 3, 2, 1, 0]]),
        "vertex 4 lies on edge 1-2, at (4, 0)"
    );
    let nested = [[0, 0], [9, 0], [0, 9], [1, 1], [3, 1], [1, 3]];
    assert_eq!(
        message(&nested, &[&[0, 1, 2], &[0, 2, 1], &[3, 4, 5], &[3, 5, 4]]),
        "faces 1 and 4 cover each other, since vertex 4, at (1, 1), is in a part that no edge joins to the rest"
    );
    assert_eq!(
        message(&[[0, 0], [9, 0], [0, 9], [3, 1], [1, 3]], &[&[0, 1, 2], &[0, 3, 4], &[0, 2, 1, 0, 4, 3]]),
        "faces 1 and 3 cover each other beside vertex 1, at (0, 0)"
    );
}

#[test]
fn malformed_faces_are_refused() {
    let error = |faces: &[&[u32]]| PlanarMesh::new(vec![[0, 0], [1, 0], [1, 1], [0, 1]], faces).unwrap_err();
    assert_eq!(error(&[]), MeshError::Empty);
    assert_eq!(error(&[&[0, 1]]), MeshError::TooFewCorners(FaceId(0)));
    assert_eq!(error(&[&[0, 1, 4]]), MeshError::NoSuchVertex(FaceId(0), VertexId(4)));
    assert_eq!(error(&[&[0, 1, 2, 0]]), MeshError::RepeatedCorner(FaceId(0), VertexId(0)));
    assert_eq!(error(&[&[0, 1, 2]]), MeshError::UnusedVertex(VertexId(3)));
}
