//! Faces that lie on each other: a face listed twice, or the wall between two pieces that share a whole face.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::geometry::lists::Lists;
use crate::geometry::{Cancelled, DVec3, Partition, Progress, Tolerance};
use crate::solid::faces::Faces;
use crate::solid::fit::{polygon_plane, warp};
use crate::solid::links::Links;
use crate::solid::{EdgeId, FaceId};

/// Keeps one copy of each doubled sheet if that closes the surface; otherwise lets the copies cancel in pairs, which
/// unites the pieces on either side of a wall.
pub(super) fn without_doubles(
    points: &[DVec3],
    faces: Faces,
    links: Links,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<(Faces, Links), Cancelled> {
    if links.uses.iter().all(|uses| uses.len() <= 2) {
        return Ok((faces, links));
    }
    if let Some(faces) = one_sided(&faces, progress)? {
        let links = Links::new(&faces, points.len(), progress)?;
        return Ok((faces, links));
    }
    let mut partition = Partition::new(faces.len());
    for [a, b] in links.ids().filter_map(|edge| links.two_faces(edge)) {
        partition.join(a.index(), b.index());
    }
    let (sheet_of, sheet_count) = partition.numbered();
    let sheets = Lists::grouped(sheet_count, sheet_of.iter().map(|&sheet| sheet as usize));

    // Flat sheets with the same rim cover the same place, however each is divided.
    let mut by_rim: FxHashMap<Vec<EdgeId>, Vec<usize>> = FxHashMap::default();
    for (sheet, members) in sheets.iter().enumerate() {
        progress.check()?;
        if !is_flat(points, &faces, members, tolerance) {
            continue;
        }
        let edges = members.iter().flat_map(|&face| &links.edge_of[faces.half_edges(FaceId(face))]).copied();
        let rim = edges.filter(|&edge| links.two_faces(edge).is_none()).sorted().collect_vec();
        by_rim.entry(rim).or_default().push(sheet);
    }
    by_rim.retain(|rim, copies| !rim.is_empty() && copies.len() > 1);
    if by_rim.is_empty() {
        return Ok((faces, links));
    }

    let keeping = |kept_of: fn(usize) -> usize| {
        let mut is_kept = vec![true; sheet_count];
        by_rim.values().flat_map(|copies| &copies[kept_of(copies.len())..]).for_each(|&sheet| is_kept[sheet] = false);
        let mut kept = faces.emptied();
        faces
            .ids()
            .filter(|face| is_kept[sheet_of[face.index()] as usize])
            .for_each(|face| kept.push_copy(&faces, face));
        let links = Links::new(&kept, points.len(), progress)?;
        Ok((kept, links))
    };
    let (single, cancelled) = (keeping(|_| 1)?, keeping(|copies| copies % 2)?);
    let is_better = cancelled.0.len() > 0 && cancelled.1.open_edges().count() < single.1.open_edges().count();
    Ok(if is_better { cancelled } else { single })
}

/// One copy of each face, if every face is listed an even number of times, as the two sides of a surface are.
fn one_sided(faces: &Faces, progress: &Progress) -> Result<Option<Faces>, Cancelled> {
    let (mut counts, mut kept) = (FxHashMap::<Vec<_>, usize>::default(), faces.emptied());
    for face in faces.ids() {
        progress.pace(face.index())?;
        let count = counts.entry(faces.corners_of(face).iter().copied().sorted().collect()).or_default();
        if *count == 0 {
            kept.push_copy(faces, face);
        }
        *count += 1;
    }
    Ok(counts.values().all(|count| count % 2 == 0).then_some(kept))
}

fn is_flat(points: &[DVec3], faces: &Faces, members: &[u32], tolerance: Tolerance) -> bool {
    let members = members.iter().map(|&face| FaceId(face));
    let normals = members.clone().map(|face| faces.area_vector(face, points));
    let largest = normals.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or_default();
    let corners = members.flat_map(|face| faces.points_of(face, points));
    warp(corners.clone(), polygon_plane(corners, largest)) <= tolerance.distance()
}
