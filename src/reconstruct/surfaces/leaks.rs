//! Which cells are one block: those that no patch parts, unless they meet only through a leak.
//!
//! Facets of two surfaces that share an edge need not share their corners, and a small face may not have been proposed.
//! Either would make one block of a part and all round it.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::complex::Complex;
use super::patch::{Patch, area_vector};
use super::tidy::Tidy;
use crate::geometry::{Partition, Surface};

/// An opening is a leak if it is smaller than this share of the wall that has the same cells on its two sides.
const LEAK: f64 = 0.02;
/// A wall as large as the box's side may have a larger one, up to this share, or one lost face would lose the whole part.
const WIDEST_LEAK: f64 = 0.25;
/// One that is all within this share of the part's size of a surface is a crack in its facets.
const CRACK: f64 = 1.5e-3;

/// A face on a patch, as the cells on one side have it.
#[derive(Clone, Copy)]
struct Wall {
    beyond: usize,
    area: f64,
}

/// Covers each leak with the patch that it is a crack in, or else with a new one.
pub(super) fn plug(
    complex: &Complex,
    leaks: &[u32],
    covers: &mut [Option<u32>],
    patches: &mut Vec<Arc<Patch>>,
    tidy: &Tidy,
) {
    let nearest = |&face: &u32| {
        let (polygon, edges) = (complex.polygon(face), complex.edges_of(face));
        let beside =
            edges.flat_map(|edge| &complex.edges[edge as usize].faces).filter_map(|&other| covers[other as usize]);
        let gap = |patch: u32| {
            polygon.iter().map(|&corner| patches[patch as usize].surface.distance(corner)).fold(0.0, f64::max)
        };
        beside.unique().map(|patch| (gap(patch), patch)).min_by(|a, b| a.0.total_cmp(&b.0))
    };
    for (&face, nearest) in leaks.iter().zip(leaks.iter().map(nearest).collect_vec()) {
        let cracked = nearest.filter(|&(gap, _)| gap <= (CRACK * tidy.size).max(tidy.slack)).map(|(_, patch)| patch);
        if let (None, Some(plane)) = (cracked, complex.plane(face)) {
            let corners = complex.polygon(face).to_vec();
            let source = nearest.map_or((0, corners[0]), |(_, patch)| patches[patch as usize].source);
            patches.push(Arc::new(Patch { surface: Surface::Plane(plane), facets: vec![corners], source }));
        }
        covers[face as usize] = cracked.or(Some(patches.len() as u32 - 1));
    }
}

/// The blocks, and the faces that close leaks.
pub(super) fn joined(complex: &Complex, covers: &[Option<u32>]) -> (Partition, Vec<u32>) {
    let cells = |face: usize| complex.faces[face].cells.map(|cell| cell as usize);
    let area = |face: usize| area_vector(&complex.polygon(face as u32)).length();
    let (mut leaky, mut partition) = (Partition::new(complex.cell_count()), Partition::new(complex.cell_count()));
    let open = || covers.iter().positions(Option::is_none);
    open().for_each(|face| _ = leaky.join(cells(face)[0], cells(face)[1]));
    // The walls of each group of cells that would have one block on both sides.
    let mut walls = vec![Vec::new(); complex.cell_count()];
    for face in covers.iter().positions(Option::is_some) {
        let [one, other] = cells(face);
        if leaky.find(one) == leaky.find(other) {
            walls[one].push(Wall { beyond: other, area: area(face) });
            walls[other].push(Wall { beyond: one, area: area(face) });
        }
    }
    let is_side = |face: &usize| complex.plane(*face as u32).is_none();
    let (sides, inner): (Vec<_>, Vec<_>) = open().partition(is_side);
    let side = (0..covers.len()).filter(is_side).map(area).sum::<f64>() / 6.0;
    let largest_first = inner.into_iter().map(|face| (area(face), face)).sorted_unstable_by(|a, b| b.0.total_cmp(&a.0));
    // For two groups that are kept apart: how much more may open between them.
    let (mut apart, mut closed) = (FxHashMap::<[usize; 2], f64>::default(), Vec::new());
    for (area, face) in sides.into_iter().map(|face| (f64::INFINITY, face)).chain(largest_first) {
        let mut groups = cells(face).map(|cell| partition.find(cell));
        if groups[0] == groups[1] {
            continue;
        }
        groups.sort_unstable();
        let [fewer, more] =
            if walls[groups[0]].len() < walls[groups[1]].len() { groups } else { [groups[1], groups[0]] };
        let room = apart.remove(&groups).unwrap_or_else(|| {
            let between = walls[fewer].iter().filter(|wall| partition.find(wall.beyond) == more);
            let wall: f64 = between.map(|wall| wall.area).sum();
            wall * (WIDEST_LEAK * wall / side).clamp(LEAK, WIDEST_LEAK)
        });
        if area < room {
            apart.insert(groups, room - area);
            closed.push(face as u32);
        } else {
            partition.join(groups[0], groups[1]);
            let [fewer, mut more] = [fewer, more].map(|group| std::mem::take(&mut walls[group]));
            more.extend(fewer);
            walls[groups[0]] = more;
        }
    }
    closed.retain(|&face| cells(face as usize).map(|cell| partition.find(cell)).iter().all_unique());
    (partition, closed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Bounds, DVec3};

    /// How many blocks a box has with a wall across it, in which a slit of this width is left open.
    fn blocks_with_slit(width: f64) -> usize {
        let mut complex = Complex::new(Bounds::of([DVec3::ZERO, DVec3::ONE]), 1e-9);
        let rectangle =
            |corner: DVec3, [one, other]: [DVec3; 2]| [corner, corner + one, corner + one + other, corner + other];
        complex.insert(&rectangle(DVec3::X * width, [DVec3::Y, DVec3::Z]), None);
        complex.insert(&rectangle(DVec3::Z / 2.0, [DVec3::X * width, DVec3::Y]), None);
        complex.insert(&rectangle(DVec3::new(width, 0.0, 0.5), [DVec3::X * (1.0 - width), DVec3::Y]), Some(0));
        // The sides of the box are walls too.
        let cover = |face: u32| complex.plane(face).map_or(Some(1), |_| complex.patch_at(face));
        joined(&complex, &(0..complex.faces.len() as u32).map(cover).collect_vec()).0.numbered().1 - 1
    }

    #[test]
    fn a_slit_in_a_wall_is_closed_and_a_doorway_is_not() {
        assert_eq!([0.01, 0.3].map(blocks_with_slit), [2, 1]);
    }
}
