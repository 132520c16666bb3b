//! Section views: the half that is kept, and the outline of what was cut.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Frame, View, project};
use crate::geometry::{Cancelled, DVec2, DVec3, Plane, Progress};
use crate::solid::{Solid, SolidError};

/// A section view: the half below the plane, seen from above it, with what was cut in [`View::cut_loops`].
///
/// A face that lay in the plane already was not cut. The view is empty if nothing lies below the plane.
///
/// # Errors
///
/// If the solid is not closed, or the work is cancelled.
pub fn draw_section(solid: &Solid, plane: Plane, progress: &Progress) -> Result<View, SolidError> {
    let halves = solid.slice(plane, progress)?;
    match &halves.below {
        Some(half) => Ok(draw_half(half, &halves.section_outline, plane, progress)?),
        None => Ok(View::new(Frame::facing(plane))),
    }
}

/// The section view of a half that lies below the plane, given the outline of the cut.
pub(crate) fn draw_half(
    half: &Solid,
    outline: &[[DVec3; 2]],
    plane: Plane,
    progress: &Progress,
) -> Result<View, Cancelled> {
    let frame = Frame::facing(plane);
    Ok(View { cut_loops: loops(outline, frame), ..project(half, frame, progress)? })
}

/// Joins sides end to start. Where loops touch any way on will do, since they are filled by the even-odd rule.
pub(crate) fn loops(sides: &[[DVec3; 2]], frame: Frame) -> Vec<Vec<DVec2>> {
    let key = |point: DVec3| point.to_array().map(f64::to_bits);
    let mut onward: FxHashMap<[u64; 3], SmallVec<[DVec3; 1]>> = FxHashMap::default();
    sides.iter().for_each(|&[from, to]| onward.entry(key(from)).or_default().push(to));
    let mut loops = Vec::new();
    for &[mut corner, _] in sides {
        let mut corners = Vec::new();
        while let Some(next) = onward.get_mut(&key(corner)).and_then(SmallVec::pop) {
            corners.push(frame.image(corner));
            corner = next;
        }
        if !corners.is_empty() {
            loops.push(corners);
        }
    }
    loops
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::drawing::{ViewName, hatch};
    use crate::geometry::lists::sides;
    use crate::testing::{assert_close, grid_solid, wild_part};

    fn section(solid: &Solid, point: DVec3, normal: DVec3) -> View {
        draw_section(solid, Plane::new(point, normal).unwrap(), &Progress::new()).unwrap()
    }

    #[test]
    fn the_loops_enclose_the_area_of_the_section() {
        for mut rng in (0..30).map(Rng::with_seed) {
            let solid = wild_part(&mut rng);
            let normal = DVec3::new(rng.i8(-1..2).into(), -1.0, rng.i8(-1..2).into());
            let plane = Plane::new(*rng.choice(solid.points()).unwrap(), normal).unwrap();
            let loops = draw_section(&solid, plane, &Progress::new()).unwrap().cut_loops;
            let area: f64 = loops.iter().flat_map(|corners| sides(corners)).map(|[a, b]| a.perp_dot(b) / 2.0).sum();
            assert_close(area, solid.slice(plane, &Progress::new()).unwrap().section_area, 1e-9);
        }
    }

    #[test]
    fn a_face_that_lies_in_the_plane_is_not_hatched() {
        let view = section(&grid_solid(&[[0, 0, 0], [1, 0, 0], [0, 0, 1]]), DVec3::Z, DVec3::Z);
        let hatching = hatch(&view.cut_loops, 0.1);
        assert_eq!(view.name, ViewName::Top);
        assert!(!hatching.is_empty() && hatching.as_flattened().iter().all(|end| end.x <= 1.0));
    }

    #[test]
    fn a_plane_that_misses_shows_the_whole_or_nothing() {
        let cube = grid_solid(&[[0, 0, 0]]);
        let [whole, nothing] = [2.0, -2.0].map(|height| section(&cube, DVec3::Z * height, DVec3::Z));
        assert_eq!((whole.lines.len(), whole.cut_loops.len(), nothing.lines.len()), (4, 0, 0));
    }
}
