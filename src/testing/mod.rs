//! Seeded parts for property tests, and the checks that those tests share.

mod grid;
mod machined;
mod round;

pub(crate) use grid::{grid_polygons, grid_solid, small_grid_solids};
pub(crate) use machined::{machined_part, triangle_soup, wild_part};
pub(crate) use round::{RoundPart, round_part};

use crate::geometry::Progress;
use crate::solid::{EdgeKind, Polygons, Solid};

/// Builds polygons that are known to be good.
pub(crate) fn built(polygons: Polygons) -> Solid {
    Solid::from_polygons(polygons, &Progress::new()).expect("the polygons should build")
}

/// How many edges of a solid are of one kind.
pub(crate) fn count_edges(solid: &Solid, kind: EdgeKind) -> usize {
    solid.edges().filter(|&edge| solid.edge_kind(edge) == kind).count()
}

/// Asserts that two measures differ by no more than a share of the greater.
#[track_caller]
pub(crate) fn assert_close(got: f64, expected: f64, share: f64) {
    assert!((got - expected).abs() <= share * got.abs().max(expected.abs()), "{got} is not {expected}");
}

/// Asserts that a solid passes the checker, and that its triangles have area and close up.
#[track_caller]
pub(crate) fn assert_sound(solid: &Solid) {
    assert_eq!(solid.defects(), []);
    let mut unmatched = rustc_hash::FxHashMap::default();
    for face in solid.faces() {
        for [a, b, c] in solid.face_triangles(face) {
            let normal = (solid.point(b) - solid.point(a)).cross(solid.point(c) - solid.point(a));
            assert!(normal.dot(solid.face_plane(face).normal()) > 0.0, "a triangle of {face:?} is flat or reversed");
            for (from, to) in [(a, b), (b, c), (c, a)] {
                *unmatched.entry((from.min(to), from.max(to))).or_insert(0) += if from < to { 1 } else { -1 };
            }
        }
    }
    assert!(unmatched.values().all(|&surplus| surplus == 0), "the triangles are not watertight");
}
