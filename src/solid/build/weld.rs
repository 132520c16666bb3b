//! Welding: points within the tolerance of an earlier point become that point.

use std::hash::BuildHasher;

use itertools::iproduct;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::geometry::{Bounds, Cancelled, DVec3, Progress, Tolerance};
use crate::solid::VertexId;

/// The side of a grid cell, in tolerances. Wider cells spare looking into the neighbours, but hold more points.
const CELL: f64 = 32.0;
/// Where the model's lowest corner lies in its cell. Round coordinates then keep clear of the cell walls.
const GRID_OFFSET: f64 = 0.381_966;
/// Neighbouring triangles of a file repeat their points exactly. Remembering this many spares most visits to the grid,
/// which is too large for the processor's cache.
const RECENT: usize = 1 << 14;

/// The distinct points in order of first appearance, and the number among them of each point given.
pub(super) fn weld(
    points: &[DVec3],
    bounds: Bounds,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<(Vec<DVec3>, Vec<VertexId>), Cancelled> {
    let mut grid = Grid {
        origin: bounds.min,
        reach: tolerance.distance(),
        // A triangle soup names each vertex about six times.
        latest: FxHashMap::with_capacity_and_hasher(points.len() / 5, FxBuildHasher),
        earlier: Vec::new(),
        points: Vec::new(),
    };
    let mut numbers = Vec::with_capacity(points.len());
    let mut recent = vec![usize::MAX; points.len().min(RECENT).next_power_of_two()];
    let mask = recent.len() - 1;
    for (step, &point) in points.iter().enumerate() {
        progress.pace(step)?;
        let slot = FxBuildHasher.hash_one(point.to_array().map(f64::to_bits)) as usize & mask;
        let last = std::mem::replace(&mut recent[slot], step);
        let number = match points.get(last) == Some(&point) {
            true => numbers[last],
            false => grid.find(point).unwrap_or_else(|| grid.insert(point)),
        };
        numbers.push(number);
    }
    Ok((grid.points, numbers))
}

struct Grid {
    origin: DVec3,
    reach: f64,
    /// The point put last into each cell.
    latest: FxHashMap<[i32; 3], VertexId>,
    /// The point put into the same cell before each point.
    earlier: Vec<Option<VertexId>>,
    points: Vec<DVec3>,
}

impl Grid {
    #[inline]
    fn cell(&self, point: DVec3) -> [i32; 3] {
        ((point - self.origin) / (CELL * self.reach) + GRID_OFFSET).as_ivec3().to_array()
    }

    /// A point in reach, from the same cell if there is one.
    #[inline]
    fn find(&self, point: DVec3) -> Option<VertexId> {
        self.find_in(self.cell(point), point).or_else(|| {
            let (low, high) = (self.cell(point - self.reach), self.cell(point + self.reach));
            let mut cells = iproduct!(low[0]..=high[0], low[1]..=high[1], low[2]..=high[2]);
            if low == high { None } else { cells.find_map(|cell| self.find_in(cell.into(), point)) }
        })
    }

    /// The earliest point of a cell that is in reach, so that equal points get equal answers.
    #[inline]
    fn find_in(&self, cell: [i32; 3], point: DVec3) -> Option<VertexId> {
        std::iter::successors(self.latest.get(&cell).copied(), |vertex| self.earlier[vertex.index()])
            .filter(|vertex| self.points[vertex.index()].distance_squared(point) <= self.reach * self.reach)
            .last()
    }

    fn insert(&mut self, point: DVec3) -> VertexId {
        let vertex = VertexId::new(self.points.len());
        let earlier = self.latest.insert(self.cell(point), vertex);
        self.earlier.push(earlier);
        self.points.push(point);
        vertex
    }
}
