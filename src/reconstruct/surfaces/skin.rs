//! The solid of a choice of blocks.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::blocks::Blocks;
use super::outline::SAG;
use super::tidy::Tidy;
use crate::geometry::lists::sides;
use crate::geometry::{Cancelled, Precision, Progress, Surface};
use crate::solid::{Polygons, Solid, SolidError, SolidKind};

/// The solid with its true surfaces, if their edges can be worked out.
pub(super) fn true_solid(
    blocks: &Blocks,
    filled: &[bool],
    tidy: &Tidy,
    progress: &Progress,
) -> Result<Option<Solid>, Cancelled> {
    for precision in [0.25, 1.0] {
        let faceted = Solid::from_polygons(skin(blocks, filled, true, precision * tidy.grain), progress);
        let solid = faceted.and_then(|solid| {
            if solid.exact().surfaces.is_empty() { Ok(solid) } else { solid.with_true_corners(progress) }
        });
        if let Some(solid) = sound(solid, blocks.volume(filled), tidy, progress)? {
            return Ok(Some(solid));
        }
    }
    Ok(None)
}

/// The solid of the facets.
pub(super) fn faceted_solid(
    blocks: &Blocks,
    filled: &[bool],
    tidy: &Tidy,
    progress: &Progress,
) -> Result<Option<Solid>, Cancelled> {
    for precision in [0.25, 0.03] {
        let solid = Solid::from_polygons(skin(blocks, filled, false, precision * tidy.grain), progress);
        if let Some(solid) = sound(solid, blocks.volume(filled), tidy, progress)? {
            return Ok(Some(solid));
        }
    }
    let mut polygons = skin(blocks, filled, false, tidy.grain / 32.0);
    // They close as they are, however thin some may be.
    polygons.set_trusted();
    let solid = Solid::from_polygons(polygons, progress).ok().filter(|solid| solid.kind() == SolidKind::Closed);
    progress.check().map(|()| solid)
}

/// The solid, if it has no defect and holds what its blocks do. Mending may have dropped or turned a shell.
fn sound(
    solid: Result<Solid, SolidError>,
    volume: f64,
    tidy: &Tidy,
    progress: &Progress,
) -> Result<Option<Solid>, Cancelled> {
    let Ok(solid) = solid else { return progress.check().map(|()| None) };
    let is_whole = solid
        .volume()
        .is_some_and(|own| (own - volume).abs() <= solid.area() * (3.0 * SAG * tidy.size).max(tidy.slack));
    Ok((is_whole && solid.defects(progress)?.is_empty()).then_some(solid))
}

fn skin(blocks: &Blocks, filled: &[bool], is_true: bool, precision: f64) -> Polygons {
    let (mut polygons, mut points) = (Polygons::new(), FxHashMap::default());
    polygons.set_precision(Precision::Within(precision));
    let (mut smooth, mut patches) = (Vec::new(), FxHashMap::default());
    for (face, is_below) in blocks.skin(filled) {
        let number = |corner: u32| {
            *points.entry(corner).or_insert_with(|| polygons.add_point(blocks.complex.points[corner as usize]))
        };
        let mut corners = blocks.complex.corners(face).map(number).collect_vec();
        if !is_below {
            corners.reverse();
        }
        polygons.add_face(&corners);
        for [from, to] in sides(&corners).filter(|_| !is_true) {
            let patch = blocks.covers[face as usize];
            smooth.extend((patches.insert([from.min(to), from.max(to)], patch) == Some(patch)).then_some([from, to]));
        }
        if let Some(surface) = blocks.surface(face).filter(|surface| is_true && !matches!(surface, Surface::Plane(_))) {
            polygons.state_surface(surface);
        }
    }
    polygons.set_smooth_edges(smooth);
    polygons
}
