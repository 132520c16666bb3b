//! Putting figures in columns and rows, so that the views of one object line up.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use super::figure::Figure;
use crate::drawing::sheet::Extent;
use crate::geometry::DVec2;

/// The least and the greatest space between the ink of neighbours.
const GAPS: (f64, f64) = (10.0, 40.0);

/// A figure with its place. The front view is in column 0 and row 0; rows count upward.
#[derive(Clone)]
pub(super) struct Cell {
    pub(super) place: [i32; 2],
    pub(super) figure: Figure,
    /// Whether it shares the model's origin with its column and row. If not, it stands in their middle.
    pub(super) aligned: bool,
}

impl Cell {
    /// How far the user has moved it. A view goes with the front view, and on its own only where it stays in line.
    pub(super) fn moved(&self, moves: &BTreeMap<String, DVec2>) -> DVec2 {
        let by = |name: &str| moves.get(name).copied().unwrap_or_default();
        match (self.aligned, self.place) {
            (false, _) | (_, [0, 0]) => by(&self.figure.name),
            (_, [0, _]) => by("front") + by(&self.figure.name).with_x(0.0),
            (_, [_, 0]) => by("front") + by(&self.figure.name).with_y(0.0),
            _ => by("front") + by(&self.figure.name),
        }
    }
}

/// Adds a figure in a corner between two views, or else in a new column or row, and tells whether it fits.
pub(super) fn add(cells: &mut Vec<Cell>, figure: Figure, room: [Extent; 2]) -> bool {
    let span = |axis: usize| cells.iter().map(|cell| cell.place[axis]).minmax().into_option().unwrap_or_default();
    let ((left, right), (bottom, top)) = (span(0), span(1));
    let places = iproduct!((left..=right).rev(), (bottom..=top).rev()).map(<[i32; 2]>::from);
    let places = places.filter(|place| cells.iter().all(|cell| cell.place != *place));
    // At the end of a lone row or column of views, it would be taken for one more of them.
    let is_in_line =
        |[column, row]: [i32; 2]| cells.len() > 1 && (bottom == top && row == top || left == right && column == left);
    let beyond =
        [[right + 1, top], [right, top + 1], [left, bottom - 1]].into_iter().filter(|&place| !is_in_line(place));
    let places = places.chain(beyond).collect_vec();
    let last = cells.len();
    cells.push(Cell { place: [0, 0], figure, aligned: false });
    let fits = places.into_iter().any(|place| {
        cells[last].place = place;
        arrange(cells, room).is_some()
    });
    cells.truncate(last + usize::from(fits));
    fits
}

/// How far to shift each figure to spread them all over an area, clear of its taken corner. `None` if they do not fit.
pub(super) fn arrange(cells: &[Cell], [area, corner]: [Extent; 2]) -> Option<Vec<DVec2>> {
    let above = Extent { min: area.min.with_y(corner.max.y), ..area };
    let beside = Extent { max: area.max.with_x(corner.min.x), ..area };
    [above, area, beside].into_iter().find_map(|area| {
        let (across, up) = (arrange_along(cells, area, 0)?, arrange_along(cells, area, 1)?);
        let shifts = across.into_iter().zip(up).map(DVec2::from).collect_vec();
        let is_clear = |(cell, &shift): (&Cell, &DVec2)| {
            let Extent { min, max } = cell.figure.extent;
            !Extent { min: min + shift, max: max + shift }.meets(corner.grown(-1e-6))
        };
        cells.iter().zip(&shifts).all(is_clear).then_some(shifts)
    })
}

fn arrange_along(cells: &[Cell], area: Extent, axis: usize) -> Option<Vec<f64>> {
    // For each column or row, the ink of the aligned figures and the room that it needs.
    let mut tracks: BTreeMap<i32, (Extent, f64)> = BTreeMap::new();
    for cell in cells {
        let (ink, room) = tracks.entry(cell.place[axis]).or_insert((Extent::EMPTY, 0.0));
        if cell.aligned {
            *ink = ink.union(cell.figure.extent);
        }
        *room = room.max(ink.size()[axis]).max(cell.figure.extent.size()[axis]);
    }
    let spare = area.size()[axis] - tracks.values().map(|(_, room)| room).sum::<f64>();
    let gaps = tracks.len().saturating_sub(1) as f64;
    let gap = (spare / (gaps + 2.0)).clamp(GAPS.0, GAPS.1);
    let margin = Some((spare - gaps * gap) / 2.0).filter(|&margin| margin >= 0.0)?;
    let shift = |cell: &Cell| {
        let before: f64 = tracks.range(..cell.place[axis]).map(|(_, (_, room))| room + gap).sum();
        let (ink, room) = tracks[&cell.place[axis]];
        let ink = if cell.aligned { ink } else { cell.figure.extent };
        area.min[axis] + margin + before + room / 2.0 - ink.centre()[axis]
    };
    Some(cells.iter().map(shift).collect())
}
