//! Joining up the lines that a CAD program exploded into their separate dashes.
//!
//! No edge ends in the open, so loose ends that face each other across a gap are dashes or a mistake. A mark that floats
//! between two equal gaps is surely a dash. Those show the size of the sheet's dashes, and only marks of about that
//! size are joined.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::edges::Edges;
use super::{Mark, Role, Skip};
use crate::drawing::sheet::page::Shape;
use crate::geometry::lists::Lists;
use crate::geometry::{Cancelled, DVec2, Partition, Progress};

/// Places that are closer than this share of a dash's length are the same.
const TOUCHING: f64 = 0.02;
/// The least and the greatest gap beside a dash, by its length. ISO 128 has 1/8 for a long dash, and 2 for a dot.
const GAPS: (f64, f64) = (0.05, 2.5);
/// An end is loose if nothing crosses within this share of the gap.
const CLEARANCE: f64 = 0.25;
/// The gaps of one line differ by less than this share.
const UNEVENNESS: f64 = 0.1;
/// Programs stretch a pattern, or its outer dashes, by less than this factor to fit a line.
const STRETCH: f64 = 2.0;

/// The way from a loose end to the next mark on the same line or circle.
#[derive(Clone, Copy)]
struct Link {
    to: usize,
    gap: f64,
}

/// Replaces each run of dashes by one hidden line or centre line, and tells how many runs there were.
pub(super) fn join(marks: &mut Vec<Mark>, progress: &Progress) -> Result<usize, Cancelled> {
    let (edges, mut links) = (Edges::new(marks, progress)?, Vec::with_capacity(marks.len()));
    for mark in 0..marks.len() {
        progress.check()?;
        if edges.is_spent() {
            return Ok(0);
        }
        links.push([0, 1].map(|end| edges.link(mark, end)));
    }
    let Some(runs) = runs(marks, &links) else { return Ok(0) };
    let (mut is_kept, mut gaps) = (vec![true; marks.len()], vec![0.0; marks.len()]);
    for run in runs.iter().filter(|run| run.len() > 1) {
        progress.check()?;
        let first = run[0] as usize;
        gaps[first] =
            run.iter().flat_map(|&dash| links[dash as usize]).flatten().map(|link| link.gap).fold(0.0, f64::max);
        let dashes = run.iter().map(|&dash| &marks[dash as usize].shape).collect_vec();
        (marks[first].shape, marks[first].role) = joined(&dashes, gaps[first] * (1.0 + UNEVENNESS));
        run[1..].iter().for_each(|&dash| is_kept[dash as usize] = false);
    }
    let kept = std::mem::take(marks).into_iter().zip(gaps).zip(is_kept).filter(|&(_, is_kept)| is_kept);
    (*marks, gaps) = kept.map(|(kept, _)| kept).unzip();
    lengthen(marks, &gaps, progress)?;
    Ok(gaps.iter().filter(|&&gap| gap > 0.0).count())
}

/// The marks sorted into runs of dashes, most of them alone. `None` if no mark is surely a dash.
fn runs(marks: &[Mark], links: &[[Option<Link>; 2]]) -> Option<Lists<u32>> {
    let are_even = |a: Link, b: Link| (a.gap - b.gap).abs() <= UNEVENNESS * a.gap;
    let floats = |mark: usize| matches!(links[mark], [Some(a), Some(b)] if are_even(a, b));
    let size = |mark: usize, link: Link| DVec2::new(marks[mark].shape.length(), link.gap);
    let sure = (0..marks.len()).filter(|&mark| floats(mark)).filter_map(|mark| Some(size(mark, links[mark][0]?)));
    let greatest = sure.reduce(DVec2::max)? * STRETCH;

    let mut partition = Partition::new(marks.len());
    for (mark, &link) in
        links.iter().enumerate().flat_map(|(mark, own)| own.iter().flatten().map(move |link| (mark, link)))
    {
        // The end across the gap is loose too, unless a line happens to cross just there.
        let is_answered = links[link.to].iter().flatten().any(|&back| are_even(link, back));
        if (is_answered || floats(mark)) && size(mark, link).max(size(link.to, link)).cmple(greatest).all() {
            partition.join(mark, link.to);
        }
    }
    let (numbers, count) = partition.numbered();
    Some(Lists::grouped(count, numbers.iter().map(|&number| number as usize)))
}

/// The line or arc that some dashes make up, and what their pattern means. No gap between them is over `widest`.
fn joined(dashes: &[&Shape], widest: f64) -> (Shape, Role) {
    let (shape, stretches) = match *dashes[0] {
        Shape::Arc { centre, radius, .. } => {
            let ends = dashes.iter().filter_map(|dash| Some((dash.ends()?[0], dash.length() / radius)));
            let turns = ends.map(|(start, sweep)| ((start - centre).to_angle(), sweep));
            let mut turns =
                turns.map(|(from, sweep)| [from, from + sweep]).sorted_by(|a, b| a[0].total_cmp(&b[0])).collect_vec();
            let gap_before =
                |at: usize| turns[at][0] - if at == 0 { turns[turns.len() - 1][1] - TAU } else { turns[at - 1][1] };
            let first = (0..turns.len()).max_by(|&a, &b| gap_before(a).total_cmp(&gap_before(b))).unwrap_or(0);
            let sweep = if gap_before(first) * radius <= widest { TAU } else { TAU - gap_before(first) };
            turns.rotate_left(first);
            (Shape::Arc { centre, radius, start_angle: turns[0][0].rem_euclid(TAU), sweep }, turns)
        }
        _ => {
            let mut ends = dashes.iter().filter_map(|dash| dash.ends()).collect_vec();
            let along = ends[0][1] - ends[0][0];
            ends.iter_mut().for_each(|ends| ends.sort_by(|a, b| along.dot(*a).total_cmp(&along.dot(*b))));
            ends.sort_by(|a, b| along.dot(a[0]).total_cmp(&along.dot(b[0])));
            let stretches = ends.iter().map(|ends| ends.map(|end| along.dot(end))).collect_vec();
            (Shape::Line([ends[0][0], ends[ends.len() - 1][1]]), stretches)
        }
    };
    let mut lengths = stretches.iter().map(|[from, to]| to - from).tuple_windows();
    let is_chain = lengths.any(|(before, dot, after): (f64, f64, f64)| STRETCH * dot < before.min(after));
    (shape, if is_chain { Role::Skipped(Skip::CentreLine) } else { Role::HIDDEN })
}

/// Takes each joined line on to the line that it stops short of, since a pattern may end in a gap. `gaps` has the gap
/// of each joined line, and zero for other marks.
fn lengthen(marks: &mut [Mark], gaps: &[f64], progress: &Progress) -> Result<(), Cancelled> {
    let (edges, mut lengthened) = (Edges::new(marks, progress)?, Vec::new());
    for (mark, &gap) in gaps.iter().enumerate().filter(|&(_, &gap)| gap > 0.0) {
        progress.check()?;
        let Shape::Line([a, b]) = marks[mark].shape else { continue };
        let ends = [(a, b), (b, a)].map(|(end, far_end)| {
            let (outward, mut nearest) = ((end - far_end).normalize(), f64::INFINITY);
            edges.for_each_near(end, STRETCH * gap, |other| {
                let shape @ Shape::Line([from, to]) = &marks[other].shape else { return };
                let ahead = (*from - end).perp_dot(*to - *from) / outward.perp_dot(*to - *from);
                let reach = TOUCHING * gap + gaps[other] * (1.0 + UNEVENNESS);
                let is_across = outward.perp_dot(*to - *from).abs() > TOUCHING * shape.length();
                if is_across && ahead >= -TOUCHING * gap && shape.distance(end + outward * ahead) <= reach {
                    nearest = nearest.min(ahead);
                }
            });
            if nearest <= gap * (1.0 + UNEVENNESS) { end + outward * nearest } else { end }
        });
        lengthened.push((mark, ends));
    }
    lengthened.into_iter().for_each(|(mark, ends)| marks[mark].shape = Shape::Line(ends));
    Ok(())
}

impl Edges<'_> {
    /// The link from end 0 or 1 of a mark, if that end is loose and faces another mark.
    fn link(&self, mark: usize, end: usize) -> Option<Link> {
        let Mark { shape: shape @ (Shape::Line(_) | Shape::Arc { .. }), role: Role::Edge(_), .. } = &self.marks[mark]
        else {
            return None;
        };
        let (ends, length) = (shape.ends()?, shape.length());
        // Nearly every end is held, and a short look tells.
        if self.look(mark, ends, end, TOUCHING * length).1 <= TOUCHING * length {
            return None;
        }
        let (link, clearance) = self.look(mark, ends, end, GAPS.1 * length);
        link.filter(|link| (GAPS.0..=GAPS.1).contains(&(link.gap / length)) && clearance >= CLEARANCE * link.gap)
    }

    /// The nearest mark that goes on from an end, and how far from that end the nearest mark out of line is.
    fn look(&self, mark: usize, ends: [DVec2; 2], end: usize, reach: f64) -> (Option<Link>, f64) {
        let (own, point) = (&self.marks[mark], ends[end]);
        let touching = TOUCHING * own.shape.length();
        let forward = match own.shape {
            Shape::Arc { centre, .. } => (point - centre).perp().normalize(),
            _ => (ends[1] - ends[0]).normalize(),
        };
        let outward = if end == 1 { forward } else { -forward };
        let is_in_line = |other: &Shape, point_of_other: DVec2| match (&own.shape, other) {
            (Shape::Line(_), Shape::Line(_)) => forward.perp_dot(point_of_other - point).abs() <= touching,
            (&Shape::Arc { centre, radius, .. }, Shape::Arc { .. }) => {
                (point_of_other.distance(centre) - radius).abs() <= touching
            }
            _ => false,
        };
        let (mut link, mut clearance) = (None::<Link>, f64::INFINITY);
        self.for_each_near(point, reach, |to| {
            let other = &self.marks[to];
            let gap = other.shape.distance(point);
            let ends = other.shape.ends().filter(|ends| ends.iter().all(|&end| is_in_line(&other.shape, end)));
            match ends.filter(|_| other.role == own.role && other.ink.weight == own.ink.weight) {
                Some(ends) if ends.iter().all(|&end| outward.dot(end - point) <= touching) => {}
                Some(_) => link = link.filter(|link| link.gap <= gap).or(Some(Link { to, gap })),
                None => clearance = clearance.min(gap),
            }
        });
        (link, clearance)
    }
}
