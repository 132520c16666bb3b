//! Drawing a solid: one view, or several.

use rayon::prelude::*;

use super::curved::view_of;
use super::hidden::{BATCH, Tangents};
use super::{Drawing, Frame, View};
use crate::geometry::{Cancelled, Progress};
use crate::solid::Solid;

/// One view of a solid, with exact hidden lines.
///
/// Curved faces are drawn by their true edges and silhouettes, and round ones have centre lines. What is no line or arc
/// on the page is given as chords. A mesh's surface whose shape is not known is drawn by its creases and the silhouettes
/// of its facets.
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
    project_with(solid, frame, Tangents::LeftOut, progress)
}

fn project_with(solid: &Solid, frame: Frame, tangents: Tangents, progress: &Progress) -> Result<View, Cancelled> {
    let Some(untwisted) = solid.untwisted(progress)? else { return view_of(solid, frame, tangents, progress) };
    let (mut view, own) = (view_of(&untwisted, frame, tangents, progress)?, solid.counterparts(&untwisted, progress)?);
    let of_lines = view.lines.iter_mut().flat_map(|line| &mut line.edges);
    of_lines.chain(view.arcs.iter_mut().flat_map(|arc| &mut arc.edges)).for_each(|edge| *edge = own[edge.index()]);
    Ok(view)
}

/// A view of a solid for each frame, as [`project`] draws it. The drawing is as precise as the solid.
pub fn draw(solid: &Solid, frames: &[Frame], progress: &Progress) -> Result<Drawing, Cancelled> {
    draw_with(solid, frames, Tangents::LeftOut, progress)
}

/// As [`draw`], with or without the edges along which faces are tangent.
pub(crate) fn draw_with(
    solid: &Solid,
    frames: &[Frame],
    tangents: Tangents,
    progress: &Progress,
) -> Result<Drawing, Cancelled> {
    let view = |&frame: &Frame| project_with(solid, frame, tangents, progress);
    let views: Result<_, _> = if solid.edges().len() > BATCH {
        progress.report("Finding hidden lines", 0.0);
        frames.par_iter().map(view).collect()
    } else {
        frames.iter().map(view).collect()
    };
    Ok(Drawing { precision: solid.tolerance().as_precision(), ..Drawing::new(views?) })
}
