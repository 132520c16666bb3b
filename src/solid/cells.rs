//! The skin of some cells of a grid.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Polygons;
use crate::geometry::DVec3;

/// The squares between these cells and empty ones, wound outward, with each grid point put where `place` says.
pub(crate) fn grid_polygons(cells: &[[i32; 3]], place: impl Fn([i32; 3]) -> DVec3) -> Polygons {
    let filled: FxHashSet<[i32; 3]> = cells.iter().copied().collect();
    let (mut polygons, mut numbers) = (Polygons::new(), FxHashMap::default());
    for (&cell, axis, step) in itertools::iproduct!(cells, 0..3, [-1, 1]) {
        let mut beyond = cell;
        beyond[axis] += step;
        if filled.contains(&beyond) {
            continue;
        }
        let corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[right, up]| {
            let mut corner = cell;
            corner[axis] += step.max(0);
            corner[(axis + 1) % 3] += if step > 0 { right } else { up };
            corner[(axis + 2) % 3] += if step > 0 { up } else { right };
            *numbers.entry(corner).or_insert_with(|| polygons.add_point(place(corner)))
        });
        polygons.add_face(&corners);
    }
    polygons
}
