//! Solids made of the cells of a grid, where ties are the rule.

use rustc_hash::{FxHashMap, FxHashSet};

use super::built;
use crate::geometry::DVec3;
use crate::solid::{Polygons, Solid};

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

/// The solid of some unit cells. They may touch along edges and at points.
pub(crate) fn grid_solid(cells: &[[i32; 3]]) -> Solid {
    let mut polygons = grid_polygons(cells, |corner| DVec3::from_array(corner.map(f64::from)));
    polygons.set_trusted();
    built(polygons)
}

/// Each of the 255 solids of a 2×2×2 grid, with its cells.
pub(crate) fn small_grid_solids() -> impl Iterator<Item = (Vec<[i32; 3]>, Solid)> {
    (1..256).map(|mask| {
        let cells: Vec<_> =
            (0..8).filter(|bit| mask >> bit & 1 == 1).map(|bit| [bit & 1, bit >> 1 & 1, bit >> 2]).collect();
        let solid = grid_solid(&cells);
        (cells, solid)
    })
}
