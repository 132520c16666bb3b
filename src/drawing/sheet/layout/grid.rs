//! Putting figures in columns and rows, so that the views of one object line up.

use std::collections::BTreeMap;

use super::figure::Figure;
use crate::drawing::sheet::Extent;
use crate::geometry::DVec2;

/// The least and the greatest space between the ink of neighbours.
const GAPS: (f64, f64) = (10.0, 40.0);

/// A figure with its place. The front view is in column 0 and row 0; rows count upward.
pub(super) struct Cell {
    pub(super) place: [i32; 2],
    pub(super) figure: Figure,
    /// Whether it shares the model's origin with its column and row. If not, it stands in their middle.
    pub(super) aligned: bool,
}

/// How far to shift each figure to spread them all over the area. `None` if they do not fit.
pub(super) fn arrange(cells: &[Cell], area: Extent) -> Option<Vec<DVec2>> {
    let (across, up) = (arrange_along(cells, area, 0)?, arrange_along(cells, area, 1)?);
    Some(across.into_iter().zip(up).map(DVec2::from).collect())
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
