//! Drawing a solid: one view, or several.

use rayon::prelude::*;

use super::hidden::{BATCH, Scene, Tangents};
use super::round::Cylinders;
use super::{Drawing, Frame, View, try_merge_lines};
use crate::geometry::{Cancelled, Progress};
use crate::solid::Solid;

/// One view of a solid, with exact hidden lines.
///
/// Cylinders are drawn by their true circles, arcs and silhouettes, with centre lines, where they are seen from the end
/// or from the side. Any other curved surface is drawn by its creases and the silhouettes of its facets.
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
    let Some(untwisted) = solid.untwisted(progress)? else { return project_ruled(solid, frame, progress) };
    let (mut view, own) = (project_ruled(&untwisted, frame, progress)?, solid.counterparts(&untwisted, progress)?);
    let of_lines = view.lines.iter_mut().flat_map(|line| &mut line.edges);
    of_lines.chain(view.arcs.iter_mut().flat_map(|arc| &mut arc.edges)).for_each(|edge| *edge = own[edge.index()]);
    Ok(view)
}

/// As [`project`], for cylinders whose facets meet in rulings.
fn project_ruled(solid: &Solid, frame: Frame, progress: &Progress) -> Result<View, Cancelled> {
    progress.check()?;
    let mut scene = Scene::new(solid, frame);
    let cylinders = Cylinders::new(&scene, progress)?;
    cylinders.true_rulings(&mut scene, progress)?;
    let pieces = scene.pieces(Tangents::LeftOut, progress)?;
    let (lines, arcs) = cylinders.merged(&scene, pieces, progress)?;
    Ok(View { lines, arcs, centre_lines: cylinders.centre_lines(&scene, progress)?, ..View::new(frame) })
}

/// As [`project`], but of the facets just as they are: straight lines only.
pub(crate) fn project_faceted(
    solid: &Solid,
    frame: Frame,
    tangents: Tangents,
    progress: &Progress,
) -> Result<View, Cancelled> {
    let scene = Scene::new(solid, frame);
    let pieces = scene.pieces(tangents, progress)?;
    Ok(View { lines: try_merge_lines(pieces.lines, scene.tolerance, progress)?, ..View::new(frame) })
}

/// A view of a solid for each frame, as [`project`] draws it. The drawing is as precise as the solid.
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
