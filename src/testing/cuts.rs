//! Cutting planes that make ties, and what must hold of every cut.

use fastrand::Rng;

use super::assert_sound;
use crate::geometry::{DVec3, Plane, Progress};
use crate::solid::{Halves, NEARLY_FLUSH, Solid};

/// A plane in a face, or through one, two or three vertices, or anywhere in the solid.
pub(crate) fn plane_through_corners(solid: &Solid, rng: &mut Rng) -> Plane {
    let [a, b, c] = [(); 3].map(|()| solid.points()[rng.usize(..solid.points().len())]);
    let direction = DVec3::from_array([(); 3].map(|()| f64::from(rng.i8(-2..=2))));
    let plane = match rng.u8(..6) {
        0 => rng.choice(solid.faces()).map(|face| solid.face_plane(face)),
        1 => rng
            .choice(solid.edges())
            .map(|edge| solid.edge_points(edge))
            .and_then(|[from, to]| Plane::new(from, (to - from).cross(direction))),
        2 => Plane::new(a, (b - a).cross(c - a)),
        3 => Plane::new(a, DVec3::AXES[rng.usize(..3)]),
        4 => Plane::new(a, direction),
        _ => Plane::new(a.lerp(b, rng.f64()), direction + rng.f64()),
    };
    plane.unwrap_or(Plane::with_unit_normal(a, DVec3::Z))
}

/// Slices a solid, and asserts that the halves are sound, lie on their own sides, and add up to the whole.
#[track_caller]
pub(crate) fn checked_slice(solid: &Solid, plane: Plane) -> Halves {
    let halves = solid.slice(plane, &Progress::new()).expect("a closed solid can be cut");
    let reach = halves.above.as_ref().unwrap_or(solid).tolerance().distance();
    // A whole solid is given back with its own tolerance, even if a face was taken into the plane from further off.
    let slack = if halves.above.is_some() && halves.below.is_some() { reach } else { NEARLY_FLUSH * reach };
    let (mut volume, mut area) = (0.0, 0.0);
    for (half, plane) in [(&halves.above, plane), (&halves.below, plane.flipped())] {
        if let Some(half) = half {
            assert_sound(half);
            assert!(half.points().iter().all(|&point| plane.height_of(point) >= -slack), "a half crosses the plane");
            volume += half.volume().expect("a half is closed");
            area += half.area();
        }
    }
    let whole = solid.volume().expect("the whole is closed");
    assert!((volume - whole).abs() <= reach * solid.area(), "the halves hold {volume} of {whole}");
    let length: f64 = solid.edges().map(|edge| solid.edge_points(edge)).map(|[from, to]| from.distance(to)).sum();
    let gained = (area - solid.area()) / 2.0;
    let section = halves.section_area;
    assert!((gained - section).abs() <= 10.0 * reach * length, "the halves gain {gained}, not {section}");
    halves
}

/// Cuts a solid, then one of its halves, and so on, checking each cut.
pub(crate) fn cut_repeatedly(mut solid: Solid, rng: &mut Rng, cuts: usize) {
    for _ in 0..cuts {
        let Halves { above, below, .. } = checked_slice(&solid, plane_through_corners(&solid, rng));
        solid = above.into_iter().chain(below).max_by_key(|half| half.faces().len()).expect("a cut leaves something");
    }
}
