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
fn loops(sides: &[[DVec3; 2]], frame: Frame) -> Vec<Vec<DVec2>> {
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
