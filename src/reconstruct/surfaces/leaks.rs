//! Which cells are one block: those that no patch parts, unless they meet only through a leak.
//!
//! Facets of two surfaces that share an edge need not share their corners, and a small face may not have been proposed.
//! Either would make one block of a part and all round it.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::complex::Complex;
use super::patch::area_vector;
use crate::geometry::Partition;

/// An opening is a leak if it is smaller than this share of the wall that has the same cells on its two sides.
const LEAK: f64 = 0.02;

/// A face on a patch, as the cells on one side have it.
#[derive(Clone, Copy)]
struct Wall {
    beyond: usize,
    area: f64,
    patch: u32,
}

/// The blocks, and the faces that close leaks, each with a patch of the wall that it is in.
pub(super) fn joined(complex: &Complex, covers: &[Option<u32>]) -> (Partition, Vec<(usize, u32)>) {
    let cells = |face: usize| complex.faces[face].cells.map(|cell| cell as usize);
    let area = |face: usize| area_vector(&complex.polygon(face as u32)).length();
    let (mut leaky, mut partition) = (Partition::new(complex.cell_count()), Partition::new(complex.cell_count()));
    let open = || covers.iter().positions(Option::is_none);
    open().for_each(|face| _ = leaky.join(cells(face)[0], cells(face)[1]));
    // The walls of each group of cells that would have one block on both sides.
    let mut walls = vec![Vec::new(); complex.cell_count()];
    for (face, patch) in covers.iter().enumerate().filter_map(|(face, patch)| Some((face, (*patch)?))) {
        let [one, other] = cells(face);
        if leaky.find(one) == leaky.find(other) {
            walls[one].push(Wall { beyond: other, area: area(face), patch });
            walls[other].push(Wall { beyond: one, area: area(face), patch });
        }
    }
    let (sides, inner): (Vec<_>, Vec<_>) = open().partition(|&face| complex.plane(face as u32).is_none());
    let largest_first = inner.into_iter().map(|face| (area(face), face)).sorted_unstable_by(|a, b| b.0.total_cmp(&a.0));
    // For two groups that are kept apart: how much more may open between them, and a patch of their wall.
    let (mut apart, mut closed) = (FxHashMap::<[usize; 2], (f64, u32)>::default(), Vec::new());
    for (area, face) in sides.into_iter().map(|face| (f64::INFINITY, face)).chain(largest_first) {
        let mut groups = cells(face).map(|cell| partition.find(cell));
        if groups[0] == groups[1] {
            continue;
        }
        groups.sort_unstable();
        let [fewer, more] =
            if walls[groups[0]].len() < walls[groups[1]].len() { groups } else { [groups[1], groups[0]] };
        let (room, patch) = apart.remove(&groups).unwrap_or_else(|| {
            let between = walls[fewer].iter().filter(|wall| partition.find(wall.beyond) == more);
            between.fold((0.0, 0), |(room, _), wall| (room + LEAK * wall.area, wall.patch))
        });
        if area < room {
            apart.insert(groups, (room - area, patch));
            closed.push((face, patch));
        } else {
            partition.join(groups[0], groups[1]);
            let [fewer, mut more] = [fewer, more].map(|group| std::mem::take(&mut walls[group]));
            more.extend(fewer);
            walls[groups[0]] = more;
        }
    }
    closed.retain(|&(face, _)| partition.find(cells(face)[0]) != partition.find(cells(face)[1]));
    (partition, closed)
}
