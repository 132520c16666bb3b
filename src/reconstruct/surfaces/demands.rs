//! What the views ask of a choice of blocks: each part of a stroke wants an edge behind it, seen or hidden as it is drawn.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::blocks::Blocks;
use super::ink::{CURVE_SLACK, Sample, Stroke, samples};
use super::seams::{STEP, SURELY, Stitch};
use super::tidy::Tidy;
use crate::drawing::LineKind;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::geometry::{BoxTree, DVec2};
use crate::reconstruct::limits::{Limits, Stop};

/// A stroke of the wrong type costs this share of one with no edge.
const WRONG_TYPE: f32 = 0.6;

/// What some parts of strokes have in common.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Demand {
    pub view: u8,
    /// `None` if either will do.
    pub kind: Option<LineKind>,
    /// The blocks along the line of sight just to its left and to its right, from the viewer on.
    pub rays: [Vec<u32>; 2],
    /// The seams that could draw it, each with how many blocks of each ray are in front of it.
    pub witnesses: Vec<(u32, [u16; 2])>,
}

impl Demand {
    /// The share of its weight that a choice costs. `shown` gives the views in which a seam has an edge.
    #[inline]
    pub(super) fn loss(&self, filled: &[bool], shown: impl Fn(u32) -> u16) -> f32 {
        let mut present = self.witnesses.iter().filter(|(seam, _)| shown(*seam) >> self.view & 1 == 1).peekable();
        let Some(kind) = self.kind.filter(|_| present.peek().is_some()) else {
            return f32::from(present.peek().is_none());
        };
        let clear =
            self.rays.each_ref().map(|ray| ray.iter().take_while(|&&block| !filled[block as usize]).count() as u16);
        let is_seen = |before: &[u16; 2]| before[0] <= clear[0] || before[1] <= clear[1];
        let is_right = match kind {
            LineKind::Visible => present.any(|(_, before)| is_seen(before)),
            LineKind::Hidden => {
                let is_ruled_out =
                    |(seam, before): &(u32, _)| is_seen(before) && shown(*seam) >> (self.view + SURELY) & 1 == 1;
                present.clone().any(|(_, before)| !is_seen(before)) && !present.any(is_ruled_out)
            }
        };
        if is_right { 0.0 } else { WRONG_TYPE }
    }
}

/// The demands, each with its length as a share of the part's size, and the position of one of its strokes.
pub(super) fn demands(
    blocks: &Blocks,
    stitches: &[Stitch],
    tidy: &Tidy,
    limits: &Limits,
) -> Result<Vec<(Demand, f32, usize)>, Stop> {
    let (mut all, mut known) = (Vec::<(Demand, f32, usize)>::new(), FxHashMap::default());
    for (ink, view) in tidy.inks.iter().zip(0..) {
        let images = stitches.iter().map(|stitch| stitch.true_ends.map(|end| ink.frame.image(end))).collect_vec();
        let boxes = images.iter().zip(stitches).map(|(&ends, stitch)| Extent::of(ends).grown(stitch.reach).bounds());
        let tree = BoxTree::try_new(&boxes.collect_vec(), limits.progress)?;
        let (centre, radius) = (
            tidy.bounds.centre().dot(ink.frame.toward),
            tidy.bounds.size().dot(ink.frame.toward).abs() / 2.0 + 0.02 * tidy.size,
        );
        let demand = |Sample { point, along, .. }: Sample, stroke: &Stroke| {
            let (mut found, mut offsets, more) =
                (Vec::new(), Vec::new(), if stroke.is_curve() { CURVE_SLACK * tidy.size } else { 0.0 });
            tree.for_each_meeting(Extent::of([point]).bounds(), more, |at| {
                let ([from, to], stitch) = (images[at], &stitches[at]);
                let share = (point - from).dot(to - from) / from.distance_squared(to);
                let distance = Shape::Line([from, to]).distance(point);
                if distance <= stitch.reach + more
                    && (to - from).normalize_or_zero().dot(along).abs() > 0.85
                    && (-0.2..=1.2).contains(&share)
                {
                    let place = stitch.ends[0].lerp(stitch.ends[1], share.clamp(0.0, 1.0));
                    found.push((stitch.seam, place.dot(ink.frame.toward)));
                    offsets.push((distance, (ink.frame.image(place) - point).dot(along.perp())));
                }
            });
            // The rays pass the facets of the edges that fit best.
            let least = offsets.iter().map(|offset| offset.0).fold(f64::MAX, f64::min);
            let fitting =
                offsets.iter().filter(|offset| offset.0 <= 2.0 * least + 1e-4 * tidy.size).map(|offset| offset.1);
            let (right, left) = fitting.minmax().into_option().unwrap_or_default();
            let kind = ink
                .kind_at(stroke, point, [3.0 * tidy.grain, CURVE_SLACK * tidy.size / 2.0])
                .filter(|_| tidy.line_types);
            let (point, aside) = (point + along.perp() * left.midpoint(right), (left - right) / 2.0 + tidy.grain);
            let ray = |side: DVec2| {
                let (mut ray, ends) = (Vec::<(f64, u32)>::new(), [centre + radius, centre - radius]);
                blocks.complex.for_each_along(
                    ends.map(|depth| ink.frame.point_at(point + side, depth)),
                    |share, cell| {
                        let block = blocks.of_cells[cell as usize];
                        ray.extend(
                            (block != 0 && ray.last().is_none_or(|last| last.1 != block))
                                .then_some((ends[0] - 2.0 * radius * share, block)),
                        );
                    },
                );
                ray
            };
            let rays = [1.0, -1.0].map(|sense| {
                if kind.is_some() && !found.is_empty() { ray(along.perp() * aside * sense) } else { Vec::new() }
            });
            let before = |depth: f64| {
                rays.each_ref().map(|ray| {
                    ray.partition_point(|entry| entry.0 > depth + 4.0 * aside + 5e-4 * tidy.size).min(u16::MAX.into())
                        as u16
                })
            };
            let witnesses = found
                .into_iter()
                .map(|(seam, depth)| (seam, before(depth)))
                .sorted_unstable_by_key(|&(seam, before)| (before, seam))
                .dedup()
                .collect_vec();
            let needed = |side: usize| witnesses.iter().map(|witness| usize::from(witness.1[side])).max().unwrap_or(0);
            let rays = [0, 1].map(|side| rays[side][..needed(side)].iter().map(|entry| entry.1).collect());
            Demand { view, kind, rays, witnesses }
        };
        for (turn, (shape, stroke)) in ink.pieces().enumerate() {
            limits.check_turn(turn, all.len())?;
            for sample in samples(shape, STEP * tidy.size) {
                let own = demand(sample, &ink.strokes[stroke]);
                let number = *known.entry((own.clone(), stroke)).or_insert(all.len());
                all.extend((number == all.len()).then_some((own, 0.0, stroke)));
                all[number].1 += (sample.length / tidy.size) as f32;
            }
        }
    }
    Ok(all)
}
