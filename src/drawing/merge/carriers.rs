//! Finds the lines that lie on one straight carrier.
//!
//! The direction of a short line is uncertain, so no sorting by angle and offset can be trusted. Instead, lines are
//! binned by every direction that they might have, only lines that touch are compared, and each chain of touching
//! lines is then fitted as a whole, which keeps a gentle curve from passing for one line.

use std::f64::consts::FRAC_1_SQRT_2;

use super::straight::{Carrier, are_in_line, for_each_straight, longest};
use crate::drawing::Line;
use crate::geometry::{Cancelled, Partition, Progress};

/// Fewer bins mean longer sorts; more mean more empty bins to pass.
const LINES_PER_BIN: usize = 8;

/// Calls `visit` for each set of two or more lines that share a carrier, with their positions in ascending order.
/// Lines that overlap or touch on a carrier are in one set. Every line must be longer than the tolerance.
pub(super) fn for_each_shared(
    lines: &[Line],
    tolerance: f64,
    progress: &Progress,
    mut visit: impl FnMut(Carrier, &[u32]),
) -> Result<(), Cancelled> {
    let mut chains = Chains { lines, tolerance, progress, partition: Partition::new(lines.len()), linked: Vec::new() };
    let (mut band, mut open) = (Vec::new(), Vec::new());
    let (members, starts) = bin_by_direction(lines, tolerance, progress)?;
    for bin in starts.windows(2).map(|ends| &members[ends[0] as usize..ends[1] as usize]).filter(|bin| bin.len() > 1) {
        progress.check()?;
        chains.link_bin(bin, &mut band, &mut open)?;
    }

    let Chains { mut partition, linked, .. } = chains;
    let mut linked: Vec<u64> =
        linked.into_iter().map(|line| (partition.find(line as usize) as u64) << 32 | u64::from(line)).collect();
    progress.check()?;
    linked.sort_unstable();
    linked.dedup();
    let (mut rest, mut held) = (Vec::new(), Vec::new());
    for chain in linked.chunk_by(|a, b| a >> 32 == b >> 32) {
        progress.check()?;
        rest.clear();
        rest.extend(chain.iter().map(|&key| key as u32));
        for_each_straight(lines, (&mut rest, &mut held), tolerance, progress, |carrier, members| {
            if members.len() > 1 {
                visit(carrier, members);
            }
        })?;
    }
    Ok(())
}

/// The lines of every bin, one bin after another, and where each bin starts.
fn bin_by_direction(lines: &[Line], tolerance: f64, progress: &Progress) -> Result<(Vec<u32>, Vec<u32>), Cancelled> {
    // A measure of direction that runs from 0 to 1 in half a turn, and changes by at most half as much as the angle.
    // A line may be turned until its ends have moved by the tolerance.
    let heading = |line: &Line| {
        let run = line.end - line.start;
        let share = (run.x.abs() + run.y.abs()).recip();
        (0.5 - 0.5 * run.x * share * run.y.signum(), tolerance * share / FRAC_1_SQRT_2)
    };
    // Keep the bins wide enough that the average line falls into no more than three.
    let headings: Vec<(f64, f64)> = lines.iter().map(heading).collect();
    let doubt: f64 = headings.iter().map(|&(_, doubt)| doubt).sum();
    let bins =
        (lines.len() / LINES_PER_BIN).min((lines.len() as f64 / doubt / 2.0) as usize).max(2).next_power_of_two();
    let bins_of = |&(heading, doubt): &(f64, f64)| {
        // The shift puts the axes in the middle of a bin, and keeps the numbers above zero.
        let [low, high] = [-doubt, doubt].map(|doubt| ((heading + doubt + 2.0) * bins as f64 + 0.5) as u32 as usize);
        (low..(high + 1).min(low + bins)).map(|bin| bin & (bins - 1))
    };

    progress.check()?;
    let mut starts = vec![0_u32; bins + 1];
    headings.iter().for_each(|heading| bins_of(heading).for_each(|bin| starts[bin] += 1));
    for bin in 0..bins {
        starts[bin + 1] += starts[bin];
    }
    let mut members = vec![0; starts[bins] as usize];
    for (number, heading) in headings.iter().enumerate().rev() {
        progress.pace(number)?;
        for bin in bins_of(heading) {
            starts[bin] -= 1;
            members[starts[bin] as usize] = number as u32;
        }
    }
    Ok((members, starts))
}

/// The range that a line takes up along some axis.
#[derive(Clone, Copy)]
struct Extent {
    low: f64,
    high: f64,
    line: u32,
}

/// Groups lines that touch and run straight on from each other.
struct Chains<'a> {
    lines: &'a [Line],
    tolerance: f64,
    progress: &'a Progress,
    partition: Partition,
    linked: Vec<u32>,
}

impl Chains<'_> {
    /// Splits a bin of nearly parallel lines into bands with clear space between them.
    fn link_bin(&mut self, bin: &[u32], extents: &mut Vec<Extent>, open: &mut Vec<Extent>) -> Result<(), Cancelled> {
        let longest = longest(self.lines, bin);
        let axis = Carrier::through(longest.start, longest.end);
        extents.clear();
        extents.extend(bin.iter().map(|&line| {
            let [a, b] = axis.offsets(&self.lines[line as usize]);
            Extent { low: a.min(b), high: a.max(b), line }
        }));
        extents.sort_unstable_by(|a, b| a.low.total_cmp(&b.low));

        let mut rest = extents.as_mut_slice();
        while let Some(first) = rest.first() {
            let (mut high, mut count) = (first.high, 1);
            while let Some(next) = rest.get(count).filter(|next| next.low <= high + self.tolerance) {
                (high, count) = (high.max(next.high), count + 1);
            }
            let (band, later) = rest.split_at_mut(count);
            if count > 1 {
                self.link_band(axis, band, open)?;
            }
            rest = later;
        }
        Ok(())
    }

    /// Sweeps along a band. Of each chain, only the line that reaches furthest stays open to be linked to.
    fn link_band(&mut self, axis: Carrier, band: &mut [Extent], open: &mut Vec<Extent>) -> Result<(), Cancelled> {
        self.progress.check()?;
        for extent in band.iter_mut() {
            let span = axis.span(&self.lines[extent.line as usize]);
            (extent.low, extent.high) = (span.from.at, span.to.at);
        }
        band.sort_unstable_by(|a, b| a.low.total_cmp(&b.low));
        open.clear();
        let tolerance = self.tolerance;
        for &extent in band.iter() {
            self.progress.check()?;
            open.retain(|earlier| earlier.high + tolerance >= extent.low);
            let mut furthest = extent;
            open.retain(|earlier| {
                let linked = self.link(earlier.line, extent.line);
                if linked && earlier.high > furthest.high {
                    furthest = *earlier;
                }
                !linked
            });
            open.push(furthest);
        }
        Ok(())
    }

    fn link(&mut self, a: u32, b: u32) -> bool {
        let straight = are_in_line(&self.lines[a as usize], &self.lines[b as usize], self.tolerance);
        if straight && self.partition.join(a as usize, b as usize) {
            self.linked.extend([a, b]);
        }
        straight
    }
}
