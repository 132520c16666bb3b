//! Making faces, with their holes, from loose half-edges in a plane.

use std::f64::consts::TAU;

use crate::geometry::lists::Lists;
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec2, DVec3, Progress, flattener};
use crate::planar::{encloses, split_walk};
use crate::solid::{EdgeId, VertexId};

/// A half-edge with its face on the left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub ends: [VertexId; 2],
    pub edge: EdgeId,
}

/// The loops of each face that some half-edges bound, outline first. As many must leave each vertex as reach it.
pub(super) fn faces_within(
    sides: Vec<Side>,
    points: &[DVec3],
    normal: DVec3,
    progress: &Progress,
) -> Result<Vec<Lists<Side>>, Cancelled> {
    let flatten = flattener(normal);
    let flat = |side: &Side| side.ends.map(|end| flatten(points[end.index()]));
    let area = |ring: &[Side]| {
        let apex = flat(&ring[0])[0];
        ring.iter().map(flat).map(|[from, to]| (from - apex).perp_dot(to - apex)).sum::<f64>()
    };
    let walks = walks(sides, flat, progress)?;
    let (mut faces, mut face_of, mut holes) = (Vec::new(), Vec::new(), Vec::new());
    let mut loops = Lists::default();
    for walk in walks.iter() {
        progress.check()?;
        loops.clear();
        split_walk(walk, |side| side.ends[0], |ring| loops.push(ring.iter().copied()));
        // Sides walked there and back enclose nothing, but may be rounded to a little.
        let mut areas: Vec<(f64, &[Side])> =
            loops.iter().map(|ring| (if ring.len() > 2 { area(ring) } else { 0.0 }, ring)).collect();
        areas.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut face = Lists::default();
        areas.iter().for_each(|(_, ring)| face.push(ring.iter().copied()));
        match areas.iter().map(|(area, _)| area).sum::<f64>() {
            area if area > 0.0 => {
                face_of.push((area, walk));
                faces.push(face);
            }
            _ => holes.push(face),
        }
    }
    if holes.is_empty() {
        return Ok(faces);
    }

    let boxes = face_of.iter().map(|(_, walk)| Bounds::of(walk.iter().map(|side| flat(side)[0].extend(0.0))));
    let tree = BoxTree::new(&boxes.collect::<Vec<_>>());
    for hole in holes {
        progress.check()?;
        let first = hole.items[0];
        let [from, to] = flat(&first);
        let (probe, mut around) = (from.midpoint(to), Vec::new());
        tree.for_each_meeting(Bounds::of([probe.extend(0.0)]), 0.0, |face| around.push(face));
        // An island may fill the hole and share its edges, and a hole has only one face round it.
        around.retain(|&face| {
            let walk = face_of[face].1;
            walk.iter().all(|side| side.edge != first.edge) && encloses(walk.iter().map(flat), probe)
        });
        match around.into_iter().min_by(|&a, &b| face_of[a].0.total_cmp(&face_of[b].0)) {
            Some(face) => hole.iter().for_each(|ring| faces[face].push(ring.iter().copied())),
            // A sliver that rounding has turned over is still needed to close the surface.
            None => faces.push(hole),
        }
    }
    Ok(faces)
}

/// Closed walks that use each side once, and turn as far left as they can where there is a choice.
fn walks(
    mut sides: Vec<Side>,
    flat: impl Fn(&Side) -> [DVec2; 2],
    progress: &Progress,
) -> Result<Lists<Side>, Cancelled> {
    sides.sort_unstable_by_key(|side| side.ends);
    let mut is_walked = vec![false; sides.len()];
    let mut walks = Lists::with_capacity(1, sides.len());
    for start in 0..sides.len() {
        let mut current = Some(start).filter(|&start| !is_walked[start]);
        while let Some(position) = current {
            progress.pace(walks.items.len())?;
            let side = sides[position];
            is_walked[position] = true;
            walks.items.push(side);
            let first = sides.partition_point(|other| other.ends[0] < side.ends[1]);
            let leaving = (first..sides.len()).take_while(|&next| sides[next].ends[0] == side.ends[1]);
            let clockwise_from_back = |next: usize| {
                let ([from, corner], [_, to]) = (flat(&side), flat(&sides[next]));
                let (back, onward) = (from - corner, to - corner);
                if sides[next].edge == side.edge {
                    TAU
                } else {
                    onward.perp_dot(back).atan2(onward.dot(back)).rem_euclid(TAU)
                }
            };
            let open = leaving.filter(|&next| next == start || !is_walked[next]);
            current = open
                .min_by(|&a, &b| clockwise_from_back(a).total_cmp(&clockwise_from_back(b)))
                .filter(|&next| next != start);
            if current.is_none() {
                walks.close();
            }
        }
    }
    Ok(walks)
}
