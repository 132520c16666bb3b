//! Turning each region of coplanar faces into one face.

use super::regions::Regions;
use crate::geometry::lists::Lists;
use crate::geometry::{Cancelled, DVec3, Progress};
use crate::planar::split_walk;
use crate::solid::faces::{Faces, area_vector};
use crate::solid::links::Links;
use crate::solid::{FaceId, VertexId};

/// One face for each region, with loops that pass no vertex twice; `None` if the faces are so already.
pub(super) fn merged(
    points: &[DVec3],
    faces: &Faces,
    links: &Links,
    regions: &Regions,
    progress: &Progress,
) -> Result<Option<Faces>, Cancelled> {
    if regions.members.len() == faces.len() && faces.corners().len() == 3 * faces.len() {
        return Ok(None);
    }
    let region_of = |half_edge: usize| regions.region_of[links.face_of[half_edge].index()];
    let inner_twin = |half_edge: usize| {
        links.twin(half_edge).filter(|&twin| {
            region_of(twin) == region_of(half_edge) && faces.corners()[twin] != faces.corners()[half_edge]
        })
    };
    let successors = faces.successors();
    let mut is_walked = vec![false; successors.len()];
    let mut result = Faces::with_capacity(regions.members.len(), faces.corners().len());
    let (mut walk, mut loops) = (Vec::new(), Lists::default());
    for (members, plane) in regions.members.iter().zip(&regions.planes) {
        loops.clear();
        for start in members.iter().flat_map(|&face| faces.half_edges(FaceId(face))) {
            progress.pace(start)?;
            if is_walked[start] || inner_twin(start).is_some() {
                continue;
            }
            walk.clear();
            let mut half_edge = start;
            while !std::mem::replace(&mut is_walked[half_edge], true) {
                walk.push(faces.corners()[half_edge]);
                half_edge = successors[half_edge] as usize;
                while let Some(twin) = inner_twin(half_edge) {
                    half_edge = successors[twin] as usize;
                }
            }
            split_walk(&walk, |corner| corner, |ring| loops.push(ring.iter().copied()));
        }
        // Faces that overlap can close up within their plane, and leave no outline.
        if loops.len() == 0 {
            loops.push(faces.loops_of(FaceId(members[0])).next().unwrap_or_default().iter().copied());
        }
        push_outline_first(&loops, points, plane.normal(), &mut result);
        result.close(faces.surfaces[members[0] as usize]);
    }
    Ok((result != *faces).then_some(result))
}

fn push_outline_first(loops: &Lists<VertexId>, points: &[DVec3], normal: DVec3, faces: &mut Faces) {
    let area = |ring: usize| area_vector(&loops[ring], points).dot(normal);
    let outline = match loops.len() {
        1 => Some(0),
        count => (0..count).map(|ring| (area(ring), ring)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, ring)| ring),
    };
    for ring in outline.into_iter().chain((0..loops.len()).filter(|&ring| Some(ring) != outline)) {
        faces.loops.push(loops[ring].iter().copied());
    }
}
