//! Winding faces outward, whatever way the file had them.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::nest;
use crate::geometry::lists::Lists;
use crate::geometry::{Bounds, Cancelled, DVec3, Partition, Progress, Tolerance};
use crate::solid::faces::Faces;
use crate::solid::links::Links;
use crate::solid::radial::Wheel;
use crate::solid::{EdgeId, FaceId};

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
        progress.check()?;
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
    progress.check()?;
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
    let mut choices = Choices { faces, links, sets: Partition::new(2 * faces.len()) };
    let mut crowded = Vec::new();
    for (edge, uses) in links.ids().zip(links.uses.iter()) {
        progress.pace(edge.index())?;
        match *uses {
            [a, b] => choices.oppose(a, b),
            _ if uses.len() % 2 == 0 => crowded.push(edge),
            _ => {}
        }
    }
    // Material and void take turns round a contact edge, so there too each face opposes the next.
    let mut tied = Vec::new();
    for &edge in &crowded {
        progress.check()?;
        let wheel = Wheel::new(edge, (points, faces, links), tolerance, |face| faces.area_vector(face, points));
        match wheel.without_ties() {
            (lone, pairs) if pairs.is_empty() => lone.windows(2).for_each(|pair| choices.oppose(pair[0], pair[1])),
            (lone, pairs) => tied.extend(lone.into_iter().tuple_windows().map(|(a, b)| [a, b]).chain(pairs)),
        }
    }
    // Faces that lie on each other are the two sides of a wall. But a shell that is closed by itself may as well
    // overlap the other, and needs no help from it.
    if !tied.is_empty() {
        let open = choices.open_sets(&crowded);
        tied.retain(|pair| pair.iter().any(|&half_edge| open.contains(&choices.set_of(half_edge))));
        tied.into_iter().for_each(|[a, b]| choices.oppose(a, b));
    }

    let (mut shell_of, mut is_reversed, mut count) =
        (Vec::with_capacity(faces.len()), Vec::with_capacity(faces.len()), 0);
    for face in 0..faces.len() {
        let least = choices.sets.find(2 * face);
        shell_of.push(if least / 2 == face { count } else { shell_of[least / 2] });
        is_reversed.push(least % 2 == 1);
        count += usize::from(least / 2 == face);
    }
    Ok((Lists::grouped(count, shell_of.iter().copied()), is_reversed))
}

/// Which windings go together. Member 2f stands for face f as it is, and 2f + 1 for it reversed.
struct Choices<'a> {
    faces: &'a Faces,
    links: &'a Links,
    sets: Partition,
}

impl Choices<'_> {
    /// Makes two half-edges of an edge run opposite ways, unless that is decided already.
    #[inline]
    fn oppose(&mut self, a: u32, b: u32) {
        let is_opposed = self.faces.corners()[a as usize] != self.faces.corners()[b as usize];
        let [a, b] = [a, b].map(|half_edge| 2 * self.links.face_of[half_edge as usize].index());
        let (a, b) = (self.sets.find(a), self.sets.find(b + usize::from(!is_opposed)));
        // The least members of two opposite sets are the two choices for one face.
        if a / 2 != b / 2 {
            self.sets.join(a, b);
            self.sets.join(a ^ 1, b ^ 1);
        }
    }

    /// The least face whose winding is bound to that of a half-edge.
    fn set_of(&mut self, half_edge: u32) -> usize {
        self.sets.find(2 * self.links.face_of[half_edge as usize].index()) / 2
    }

    /// The sets that have an odd number of faces at one of these edges.
    fn open_sets(&mut self, edges: &[EdgeId]) -> FxHashSet<usize> {
        let mut open = FxHashSet::default();
        for edge in edges {
            let sets = self.links.uses[edge.index()].iter().map(|&half_edge| self.set_of(half_edge)).sorted();
            open.extend(sets.dedup_with_count().filter(|(count, _)| count % 2 == 1).map(|(_, set)| set));
        }
        open
    }
}
