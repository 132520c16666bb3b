//! Solids made of the cells of a grid, where ties are the rule.

use super::built;
use crate::geometry::DVec3;
use crate::solid::{Solid, grid_polygons};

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
