//! Winding faces outward, whatever way the file had them.

use super::{nest, pace};
use crate::geometry::{Bounds, Cancelled, DVec3, Partition, Progress, Tolerance};
use crate::solid::FaceId;
use crate::solid::faces::Faces;
use crate::solid::links::Links;
use crate::solid::lists::Lists;
use crate::solid::radial::Wheel;

/// Reverses the faces that look into the material, and tells whether there were any.
pub(super) fn wind_outward(
    points: &[DVec3],
    faces: &mut Faces,
    links: &Links,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<bool, Cancelled> {
    let (shells, mut is_reversed) = wind_alike(points, faces, links, tolerance, progress)?;
    let is_cavity = match shells.len() > 1 {
        true => nest::cavities(points, faces, links, &shells, tolerance, progress)?,
        false => vec![false; shells.len()],
    };
    for (shell, is_cavity) in shells.iter().zip(is_cavity) {
        let members = shell.iter().map(|&face| FaceId(face));
        let bounds = Bounds::of(members.clone().flat_map(|face| faces.points_of(face, points)));
        let signed = |face: FaceId| {
            faces.cone_volume(face, points, bounds.centre()) * if is_reversed[face.index()] { -1.0 } else { 1.0 }
        };
        let volume: f64 = members.clone().map(signed).sum();
        // A flat sheet has no inside, and keeps the side that its first face was given.
        let has_inside = volume.abs() > tolerance.distance() * bounds.size().length_squared();
        let is_closed = || {
            members
                .clone()
                .flat_map(|face| faces.half_edges(face))
                .all(|half_edge| links.uses[links.edge_of[half_edge].index()].len() > 1)
        };
        if (volume < 0.0) != is_cavity && (has_inside || is_closed()) {
            members.for_each(|face| is_reversed[face.index()] ^= true);
        }
    }
    faces.ids().filter(|face| is_reversed[face.index()]).for_each(|face| faces.reverse(face));
    Ok(is_reversed.contains(&true))
}

/// The sets of faces whose windings depend on each other, and the faces to reverse so that each set is wound alike.
fn wind_alike(
    points: &[DVec3],
    faces: &Faces,
    links: &Links,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<(Lists<u32>, Vec<bool>), Cancelled> {
    // Member 2f stands for face f as it is, and 2f + 1 for it reversed. A set holds choices that go together.
    let mut choices = Partition::new(2 * faces.len());
    let mut oppose = |a: u32, b: u32| {
        let is_opposed = faces.corners()[a as usize] != faces.corners()[b as usize];
        let [a, b] = [a, b].map(|half_edge| 2 * links.face_of[half_edge as usize].index());
        let (a, b) = (choices.find(a), choices.find(b + usize::from(!is_opposed)));
        // The least members of two opposite sets are the two choices for one face.
        if a / 2 != b / 2 {
            choices.join(a, b);
            choices.join(a ^ 1, b ^ 1);
        }
    };
    for (step, uses) in links.uses.iter().enumerate() {
        pace(step, progress)?;
        if let [a, b] = *uses {
            oppose(a, b);
        }
    }
    // Material and void take turns round a contact edge, so there too each face opposes the next.
    let normal_of = |face| faces.area_vector(face, points);
    for edge in
        links.ids().filter(|edge| matches!(links.uses[edge.index()].len(), count if count > 2 && count % 2 == 0))
    {
        progress.check()?;
        let wheel = Wheel::new(edge, (points, faces, links), tolerance, normal_of);
        if !wheel.has_tie() {
            wheel.blades.windows(2).for_each(|pair| oppose(pair[0].half_edge, pair[1].half_edge));
        }
    }

    let (mut shell_of, mut is_reversed, mut count) =
        (Vec::with_capacity(faces.len()), Vec::with_capacity(faces.len()), 0);
    for face in 0..faces.len() {
        let least = choices.find(2 * face);
        shell_of.push(if least / 2 == face { count } else { shell_of[least / 2] });
        is_reversed.push(least % 2 == 1);
        count += usize::from(least / 2 == face);
    }
    Ok((Lists::grouped(count, shell_of.iter().copied()), is_reversed))
}
