//! Wireframes and labelled views, whose vertices are given.

use itertools::Itertools;

use super::{is_among, options, puzzles, solve, squares, three_views};
use crate::drawing::{Drawing, LineKind, ViewName};
use crate::geometry::{DVec3, Progress};
use crate::reconstruct::{Note, Options, ReconstructError, Reconstruction, reconstruct, reconstruct_wireframe};
use crate::solid::{Polygons, Solid};
use crate::testing::{built, for_each_seed, grid_solid, wild_part};

fn solids_of(edges: impl IntoIterator<Item = [DVec3; 2]>, edge_contact: bool) -> Reconstruction {
    let mut wires = Polygons::new();
    for ends in edges {
        let ends = ends.map(|end| wires.add_point(end));
        wires.add_edge(ends);
    }
    reconstruct_wireframe(&built(wires), &options(edge_contact, false), &Progress::new()).unwrap()
}

fn edges_of(solid: &Solid) -> Vec<[DVec3; 2]> {
    solid.edges().map(|edge| solid.edge_points(edge)).collect()
}

/// The views of a solid with its vertices labelled, and its edges listed by label.
fn labelled(solid: &Solid) -> Drawing {
    let mut drawing = three_views(solid);
    for view in &mut drawing.views {
        view.labels =
            solid.points().iter().enumerate().map(|(at, &point)| (format!("P{at}"), view.frame.image(point))).collect();
        view.labelled_edges =
            solid.edges().map(|edge| (solid.edge_ends(edge).map(|end| end.index()), LineKind::Visible)).collect();
    }
    drawing
}

#[test]
fn random_parts_come_back_from_their_edges() {
    for_each_seed(40, |rng| {
        let part = wild_part(rng);
        let found = solids_of(edges_of(&part), true);
        assert!(found.notes.is_empty() && is_among(&part, &found));
    });
}

#[test]
fn a_box_in_a_box_with_joined_corners_has_a_hole_along_any_axis() {
    let cube = edges_of(&Solid::cuboid(DVec3::ONE).unwrap());
    let middle = cube.iter().flatten().sum::<DVec3>() / 24.0;
    let larger = |point: DVec3| middle + (point - middle) * 3.0;
    let struts = cube.iter().flatten().map(|&corner| [corner, larger(corner)]);
    let found = solids_of(cube.iter().copied().chain(cube.iter().map(|ends| ends.map(larger))).chain(struts), false);
    assert_eq!(found.solutions.iter().map(|solid| solid.faces().len()).collect_vec(), [16; 3]);
}

#[test]
fn the_diagonal_of_a_flat_face_is_left_out_and_a_missing_edge_is_not_made_up() {
    let cube = Solid::cuboid(DVec3::ONE).unwrap();
    let low = cube.bounds().min;
    let found = solids_of([edges_of(&cube), vec![[low, low + DVec3::new(1.0, 1.0, 0.0)]]].concat(), false);
    assert!(is_among(&cube, &found) && found.notes == [Note::EdgesLeftOut { count: 1 }]);
    assert_eq!(solids_of(edges_of(&cube).into_iter().skip(1), false).count, 0);
}

#[test]
fn labels_settle_an_ambiguous_drawing() {
    let solids = solve(&puzzles::three_xs(), &options(false, false)).solutions;
    let is_only = |solid: &Solid, drawing: &Drawing| {
        solve(drawing, &options(false, false)).solutions.iter().map(Solid::volume).eq([solid.volume()])
    };
    assert!(solids.len() == 2 && solids.iter().all(|solid| is_only(solid, &labelled(solid))));

    // Two squares fit a cube and four wedges. Each wedge lacks corners that the others have, so its points are enough.
    let solids = solve(&squares(&[ViewName::Top, ViewName::Front], 1, &[]), &options(false, false)).solutions;
    let mut matched = labelled(&solids[0]);
    matched.views.truncate(2);
    matched.views.iter_mut().for_each(|view| view.labelled_edges.clear());
    assert!(solids.len() == 5 && solids[0].points().len() == 6 && is_only(&solids[0], &matched));
}

#[test]
fn wrong_hidden_flags_are_ignored_and_open_edges_come_back_as_a_wireframe() {
    let step = grid_solid(&[[0, 0, 0], [1, 0, 0], [0, 0, 1]]);
    let mut drawing = labelled(&step);
    drawing.views.truncate(2);
    drawing.views[0].lines[0].kind = LineKind::Hidden;
    let found = solve(&drawing, &Options::default());
    assert!(is_among(&step, &found) && found.notes == [Note::LineTypesIgnored]);

    drawing.views.iter_mut().for_each(|view| view.labelled_edges.truncate(17));
    let found = solve(&drawing, &Options::default());
    assert_eq!((found.count, found.wireframe.unwrap().edges().len()), (0, 17));
}

#[test]
fn a_label_that_disagrees_is_named_with_both_values() {
    let mut drawing = labelled(&grid_solid(&[[0, 0, 0]]));
    let x = drawing.views[0].labels[2].1.x;
    drawing.views[1].labels[2].1.x = 7.0;
    let (label, first, second) = ("P2".into(), (ViewName::Top, x), (ViewName::Front, 7.0));
    let error = reconstruct(&drawing, &Options::default(), &Progress::new()).unwrap_err();
    assert_eq!(error, ReconstructError::LabelMismatch { label, axis: 'x', first, second });
}
