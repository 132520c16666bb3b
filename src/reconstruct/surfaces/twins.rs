//! Blocks that are likely to be alike: mirror images in a symmetric drawing, and those behind equal circles.
//!
//! One hole explains the lines of all that stand in a row with it. Without this the others would be left out.

use itertools::Itertools;

use super::blocks::Blocks;
use super::ink::{Ink, samples};
use super::seams::{Seam, Stitch};
use super::tidy::Tidy;
use crate::drawing::sheet::page::Shape;
use crate::geometry::{DVec2, DVec3};

/// What it costs if twins differ, beside an undrawn line as long as their edges.
const PRICE: f64 = 0.012;
/// Or if they face each other across open space, and nothing else tells of the one that no view shows.
const APART: f64 = 0.15;
/// A drawing is symmetric if this share of it is.
const SYMMETRIC: f64 = 0.85;

/// A seam with no edges for each pair of twins. `within` tells which blocks lie within the outlines.
pub(super) fn twins(blocks: &Blocks, seams: &[Seam], stitches: &[Stitch], within: &[bool], tidy: &Tidy) -> Vec<Seam> {
    let (mut girths, mut pairs) = (vec![0.0_f64; blocks.measures.len()], Vec::new());
    for stitch in stitches {
        let (seam, length) = (&seams[stitch.seam as usize], stitch.ends[0].distance(stitch.ends[1]));
        let with_edge = seam.blocks.iter().enumerate().filter(|(at, _)| seam.costs[1 << at] > 0.0);
        with_edge.for_each(|(_, &block)| girths[block as usize] += length / tidy.size);
    }
    let mut pair = |block: usize, image: DVec3| {
        let twin = blocks.at(image);
        let [own, its] = [block, twin as usize].map(|block| blocks.measures[block].0);
        pairs.extend(
            (twin > 0 && twin as usize != block && (own - its).abs() <= 0.2 * own)
                .then(|| [twin.min(block as u32), twin.max(block as u32)]),
        );
    };
    let inner = || blocks.measures.iter().map(|measure| measure.1).enumerate().skip(1);
    for axis in DVec3::AXES {
        let mirrored = |point: DVec3| point - axis * 2.0 * (point - tidy.bounds.centre()).dot(axis);
        if tidy.inks.iter().all(|ink| ink.coordinate_along(axis).is_none() || is_kept(ink, mirrored, tidy)) {
            inner().for_each(|(block, point)| pair(block, mirrored(point)));
        }
    }
    for ink in &tidy.inks {
        let circle = |shape: &Shape| {
            if let Shape::Arc { centre, radius, sweep: 3.0.., .. } = *shape { Some((radius, centre)) } else { None }
        };
        let circles = ink
            .strokes
            .iter()
            .filter_map(|stroke| circle(&stroke.shape))
            .sorted_by(|a, b| a.0.total_cmp(&b.0))
            .collect_vec();
        for equals in circles.chunk_by(|a, b| b.0 - a.0 <= tidy.slack).filter(|equals| equals.len() <= 64) {
            let centres = equals
                .iter()
                .map(|circle| circle.1)
                .unique_by(|centre| centre.to_array().map(f64::to_bits))
                .collect_vec();
            for (&centre, &next) in centres.iter().circular_tuple_windows::<(&DVec2, _)>() {
                let within = inner().filter(|(_, point)| ink.frame.image(*point).distance(centre) < equals[0].0);
                within.for_each(|(block, point)| pair(block, point + ink.frame.point_at(next - centre, 0.0)));
            }
        }
    }
    let seam = |[one, other]: [u32; 2]| {
        let between = blocks.measures[one as usize].1.midpoint(blocks.measures[other as usize].1);
        let are_apart = tidy.leaves_depths_open() && !within[blocks.at(between) as usize];
        let cost = if are_apart { APART } else { PRICE } * girths[one as usize].min(girths[other as usize]);
        Seam::without_edges(&[one, other], &[0.0, cost, cost, 0.0])
    };
    pairs.into_iter().sorted_unstable().dedup().map(seam).collect()
}

/// Whether most of a view falls on itself when space is mapped.
fn is_kept(ink: &Ink, map: impl Fn(DVec3) -> DVec3, tidy: &Tidy) -> bool {
    let parts = ink.pieces().flat_map(|(shape, _)| samples(shape, 0.02 * tidy.size));
    let score = |sample: super::ink::Sample| {
        sample.length * (f64::from(ink.shows(map(ink.frame.point_at(sample.point, 0.0)), 2.0 * tidy.slack)) - SYMMETRIC)
    };
    parts.map(score).sum::<f64>() > 0.0
}
