//! Drawing a solid: one view, several views, or a section.

use rayon::prelude::*;

use super::hidden::{BATCH, Scene};
use super::{Drawing, Frame, View, merge_lines};
use crate::geometry::{Cancelled, Plane, Progress};
use crate::solid::{FaceId, Solid, SolidError};

/// One view of a solid, with exact hidden lines.
///
/// ```
/// use threeview::drawing::{LineKind, ViewName, project};
/// use threeview::geometry::{DVec3, Progress};
/// use threeview::solid::Solid;
///
/// let block = Solid::cuboid(DVec3::new(40.0, 30.0, 20.0))?;
/// let view = project(&block, ViewName::Iso.frame().unwrap(), &Progress::new())?;
/// assert_eq!(view.lines.iter().filter(|line| line.kind == LineKind::Hidden).count(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn project(solid: &Solid, frame: Frame, progress: &Progress) -> Result<View, Cancelled> {
    progress.check()?;
    let scene = Scene::new(solid, frame);
    let pieces = scene.pieces(progress)?;
    progress.check()?;
    Ok(View { lines: merge_lines(pieces.lines, scene.tolerance), ..View::new(frame) })
}

/// A view of a solid for each frame. The drawing is as precise as the solid.
pub fn draw(solid: &Solid, frames: &[Frame], progress: &Progress) -> Result<Drawing, Cancelled> {
    let view = |&frame: &Frame| project(solid, frame, progress);
    let views: Result<_, _> = if solid.edges().len() > BATCH {
        progress.report("Finding hidden lines", 0.0);
        frames.par_iter().map(view).collect()
    } else {
        frames.iter().map(view).collect()
    };
    Ok(Drawing { precision: solid.tolerance().as_precision(), ..Drawing::new(views?) })
}

/// A section view: the half below the plane, seen from above it, with the cut faces in [`View::cut_loops`].
///
/// The view is empty if nothing lies below the plane.
pub fn draw_section(solid: &Solid, plane: Plane, progress: &Progress) -> Result<View, SolidError> {
    let halves = solid.slice(plane, progress)?;
    match &halves.below {
        Some(half) => Ok(draw_half(half, &halves.below_caps, plane, progress)?),
        None => Ok(View::new(Frame::facing(plane))),
    }
}

/// The section view of a half that lies below the plane, and whose `caps` lie in it.
pub(crate) fn draw_half(half: &Solid, caps: &[FaceId], plane: Plane, progress: &Progress) -> Result<View, Cancelled> {
    let frame = Frame::facing(plane);
    let loops = caps.iter().flat_map(|&cap| half.face_loops(cap));
    let cut_loops = loops.map(|corners| corners.iter().map(|end| frame.image(half.points()[end.index()])).collect());
    Ok(View { cut_loops: cut_loops.collect(), ..project(half, frame, progress)? })
}
