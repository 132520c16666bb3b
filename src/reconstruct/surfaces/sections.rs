//! What a section asks of the blocks on its cutting plane: hatched ones are filled, and the others empty.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::blocks::Blocks;
use super::ink::{Ink, Stroke, place_on, samples};
use super::outline::SAG;
use super::seams::{STEP, Seam, UNDRAWN};
use super::tidy::Tidy;
use crate::drawing::LineKind;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::geometry::DVec2;
use crate::geometry::numeric::steps;

/// What a length of hatching over no material costs, beside a line that is not explained.
const HATCHED: f64 = 0.3;
/// What it costs to fill a square as wide as the part that is not hatched. That is little, since ribs are left so.
const UNHATCHED: f64 = 4.0;
/// Blank places are looked for at so many steps across a view.
const GRID: usize = 60;

/// Seams with no edges for the blocks that a cutting plane passes through.
pub(super) fn fillings(blocks: &Blocks, tidy: &Tidy) -> Vec<Seam> {
    let mut costs: FxHashMap<u32, [f64; 2]> = FxHashMap::default();
    for ink in tidy.inks.iter().filter(|ink| !ink.conventions.hatching.is_empty()) {
        let stroke = |&ends| Stroke { shape: Shape::Line(ends), kind: LineKind::Visible };
        let hatching = ink.with_strokes(ink.conventions.hatching.iter().map(stroke).collect());
        let mut charge = |point: DVec2, is_filled: bool, cost: f64| {
            let is_clear = !ink.has(point, (3.0 * SAG * tidy.size).max(tidy.slack), |_| true);
            if let Some(block) = cut_at(blocks, ink, point, tidy).filter(|&block| block != 0 && is_clear) {
                costs.entry(block).or_default()[usize::from(is_filled)] += cost;
            }
        };
        for sample in hatching.pieces().flat_map(|(shape, _)| samples(shape, 4.0 * STEP * tidy.size)) {
            charge(sample.point, false, HATCHED * sample.length / tidy.size);
        }
        let (area, spacing) = (ink.extent(), spacing_of(&hatching, tidy));
        let [across, up] = [0, 1].map(|axis| steps([area.min[axis], area.max[axis]], GRID));
        let cost = UNHATCHED * (area.size() / tidy.size / GRID as f64).element_product();
        for point in across.cartesian_product(up).map(DVec2::from).filter(|&at| !hatching.has(at, spacing, |_| true)) {
            charge(point, true, cost);
        }
    }
    let seam = |(block, costs): (u32, [f64; 2])| Seam {
        undrawn: vec![costs[0] as f32, 0.0],
        ..Seam::without_edges(&[block], &costs)
    };
    costs.into_iter().sorted_by_key(|(block, _)| *block).map(seam).chain(outlines(blocks, tidy)).collect()
}

/// A seam for each two blocks that meet on a cutting plane where no line is drawn.
fn outlines(blocks: &Blocks, tidy: &Tidy) -> impl Iterator<Item = Seam> {
    let mut lengths: FxHashMap<[u32; 2], f64> = FxHashMap::default();
    for (ink, axis) in tidy.inks.iter().cartesian_product(0..2) {
        for cut in &ink.conventions.cuts {
            let (area, reach) = (Extent::of(cut.area), (3.0 * SAG * tidy.size).max(tidy.slack));
            let step = area.size()[1 - axis] / GRID as f64;
            for row in 0..GRID {
                let from = area.min + DVec2::AXES[1 - axis] * step * (row as f64 + 0.47);
                let ends = [from, from + DVec2::AXES[axis] * area.size()[axis]];
                let mut last = None;
                blocks.complex.for_each_along(
                    ends.map(|end| ink.frame.point_at(end, cut.depth - SAG * tidy.size)),
                    |share, cell| {
                        let block = blocks.of_cells[cell as usize];
                        let is_blank = || !ink.has(ends[0].lerp(ends[1], share), reach, |_| true);
                        if let Some(last) = last.replace(block).filter(|&last| last != block && is_blank()) {
                            *lengths.entry([last.min(block), last.max(block)]).or_default() += step;
                        }
                    },
                );
            }
        }
    }
    lengths.into_iter().sorted_by_key(|(beside, _)| *beside).map(|(beside, length)| {
        let (seam, cost) = (Seam::between(beside, 0), (UNDRAWN * length / tidy.size) as f32);
        let costs = seam.shown.iter().map(|&shown| f32::from(shown) * cost).collect_vec();
        Seam { shown: costs.iter().map(|_| 0).collect(), undrawn: costs.clone(), costs, ..seam }
    })
}

/// The block that is cut at a point of a view, if that is a section there.
pub(super) fn cut_at(blocks: &Blocks, ink: &Ink, point: DVec2, tidy: &Tidy) -> Option<u32> {
    Some(blocks.at(ink.frame.point_at(point, ink.conventions.depth_at(point)? - SAG * tidy.size)))
}

/// A little more than the usual distance between strokes.
fn spacing_of(hatching: &Ink, tidy: &Tidy) -> f64 {
    let gap = |own: &Stroke| {
        let reaches = std::iter::successors(Some(SAG * tidy.size), |reach| Some(1.3 * reach));
        let is_met =
            |&reach: &f64| hatching.has(place_on(&own.shape, 0.5)[0], reach, |other| !std::ptr::eq(other, own));
        reaches.take_while(|&reach| reach < tidy.size).find(is_met).unwrap_or(tidy.size)
    };
    let gaps = hatching.strokes.iter().step_by(1 + hatching.strokes.len() / 40).map(gap).sorted_by(f64::total_cmp);
    gaps.as_slice()[gaps.len() * 7 / 8]
}
