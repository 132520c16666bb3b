//! Random flat-faced parts, and the same as a careless program would save them.

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use super::{built, count_edges, grid_polygons};
use crate::geometry::{DVec3, Plane, Precision, Progress};
use crate::solid::{EdgeKind, Polygons, Solid};

/// A block in one piece with steps, slots, pockets, through holes, perhaps a cavity, and up to two slanted cuts. Each
/// edge has two faces.
pub(crate) fn machined_part(rng: &mut Rng) -> Solid {
    let is_plain = |part: &Solid| part.pieces() == 1 && count_edges(part, EdgeKind::Contact) == 0;
    std::iter::repeat_with(|| part(rng, false)).find(is_plain).expect("the tries never end")
}

/// Like [`machined_part`], but also with thin walls and with pieces that are apart or touch along edges.
pub(crate) fn wild_part(rng: &mut Rng) -> Solid {
    part(rng, true)
}

fn part(rng: &mut Rng, is_wild: bool) -> Solid {
    let size = [(); 3].map(|()| rng.i32(3..=5));
    let stations = size.map(|count| {
        let gaps = (0..count).map(|_| if is_wild && rng.u8(..6) == 0 { 0.25 } else { 5.0 * f64::from(rng.u8(1..=4)) });
        [0.0].into_iter().chain(gaps.scan(0.0, |sum, gap| Some(std::mem::replace(sum, *sum + gap) + gap))).collect_vec()
    });
    let place = |corner: [i32; 3]| DVec3::from_array([0, 1, 2].map(|axis| stations[axis][corner[axis] as usize]));
    let mut polygons = grid_polygons(&carved_cells(rng, size, is_wild), place);
    polygons.set_trusted();
    let mut solid = built(polygons);
    for _ in 0..rng.u8(0..=2) {
        let through = place(size.map(|count| rng.i32(0..=count)));
        let normal = DVec3::from_array([(); 3].map(|()| f64::from(rng.i8(-2..=2))));
        if let Some(plane) = Plane::new(through, normal) {
            let halves = solid.slice(plane, &Progress::new()).expect("a closed part can be cut");
            let by_volume = |a: &Solid, b: &Solid| a.volume().partial_cmp(&b.volume()).expect("volumes are numbers");
            solid = halves.above.into_iter().chain(halves.below).max_by(by_volume).expect("a cut leaves something");
        }
    }
    solid
}

fn carved_cells(rng: &mut Rng, size: [i32; 3], is_wild: bool) -> Vec<[i32; 3]> {
    let mut cells = iproduct!(0..size[0], 0..size[1], 0..size[2]).map(<[i32; 3]>::from).collect_vec();
    for _ in 0..rng.u8(1..=4) {
        let through_axis = rng.usize(0..5);
        let spans = [0, 1, 2].map(|axis| {
            let start = rng.i32(0..size[axis]);
            if axis == through_axis { 0..size[axis] } else { start..start + rng.i32(1..=2) }
        });
        cells.retain(|cell| !(0..3).all(|axis| spans[axis].contains(&cell[axis])));
    }
    if is_wild {
        let share = 0.6 * rng.f64();
        cells.retain(|_| rng.f64() >= share);
    }
    if cells.is_empty() { vec![[0; 3]] } else { cells }
}

/// The triangles of a solid with no shared points, in random order, wound at random, and printed with so many digits.
pub(crate) fn triangle_soup(solid: &Solid, rng: &mut Rng, digits: Option<u8>) -> Polygons {
    divided_soup(solid, rng, digits, 0)
}

/// As [`triangle_soup`], with so many of the triangles cut in two, which leaves T-junctions.
pub(crate) fn divided_soup(solid: &Solid, rng: &mut Rng, digits: Option<u8>, cuts: usize) -> Polygons {
    let triangles = solid.faces().flat_map(|face| solid.face_triangles(face));
    let mut triangles = triangles.map(|corners| corners.map(|corner| solid.point(corner))).collect_vec();
    for _ in 0..cuts {
        let mut corners = triangles.swap_remove(rng.usize(..triangles.len()));
        corners.rotate_left(rng.usize(..3));
        let [a, b, c] = corners;
        let between = b.lerp(c, f64::from(rng.u8(1..=3)) / 4.0);
        triangles.extend([[a, b, between], [a, between, c]]);
    }
    rng.shuffle(&mut triangles);
    let mut polygons = Polygons::new();
    polygons.set_precision(digits.map_or(Precision::Exact, Precision::Digits));
    let printed = |value: f64| {
        digits.map_or(value, |digits| {
            format!("{value:.*e}", usize::from(digits) - 1).parse().expect("a printed number parses")
        })
    };
    for mut corners in triangles {
        rng.shuffle(&mut corners);
        let corners = corners.map(|corner| polygons.add_point(corner.map(printed)));
        polygons.add_face(&corners);
    }
    polygons
}
