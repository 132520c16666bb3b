//! Ear clipping, for loops that cross or graze each other. It always ends, and always keeps every side.

use std::collections::VecDeque;

use crate::geometry::{Cancelled, DVec2, Progress};

/// Looking inside every ear takes time in the square of the corners. With more than this many, ears are taken on
/// their shape alone.
const MOST_CHECKED_CORNERS: usize = 2000;

pub(super) fn triangulate(
    points: &[DVec2],
    successors: &[usize],
    loop_lengths: &[usize],
    progress: &Progress,
) -> Result<Vec<[usize; 3]>, Cancelled> {
    let mut ring = bridged(points, successors, loop_lengths, progress)?;
    let mut triangles = Vec::with_capacity(ring.len());
    // The ring is a queue whose front is the ear on trial. Each full turn without an ear lowers the demands.
    let mut refusals = 0;
    while ring.len() >= 3 {
        progress.check()?;
        let corners = [ring[ring.len() - 1], ring[0], ring[1]];
        let [a, b, c] = corners.map(|corner| points[corner]);
        let is_convex = (b - a).perp_dot(c - b) > 0.0;
        let is_covered = |point: DVec2| {
            ![a, b, c].contains(&point)
                && [[a, b], [b, c], [c, a]].iter().all(|&[from, to]| (to - from).perp_dot(point - from) >= 0.0)
        };
        let is_ear = match refusals / ring.len() {
            0 if ring.len() <= MOST_CHECKED_CORNERS => {
                is_convex && !ring.iter().any(|&corner| is_covered(points[corner]))
            }
            0 | 1 => is_convex,
            _ => true,
        };
        if is_ear {
            triangles.push(corners);
            ring.pop_front();
            refusals = if ring.len() > MOST_CHECKED_CORNERS { refusals } else { 0 };
        } else {
            ring.rotate_left(1);
            refusals += 1;
        }
    }
    Ok(triangles)
}

/// One ring that goes round the outline and, over a bridge and back, round each hole.
fn bridged(
    points: &[DVec2],
    successors: &[usize],
    loop_lengths: &[usize],
    progress: &Progress,
) -> Result<VecDeque<usize>, Cancelled> {
    let outline = loop_lengths.first().copied().unwrap_or(0);
    let mut ring: Vec<usize> = (0..outline).collect();
    let by_x = |a: &usize, b: &usize| points[*a].x.total_cmp(&points[*b].x);
    let mut start = outline;
    let mut holes: Vec<(usize, usize)> = Vec::new();
    for &length in loop_lengths.iter().skip(1) {
        holes.extend((start..start + length).max_by(by_x).map(|rightmost| (rightmost, length)));
        start += length;
    }
    // From right to left, each hole's rightmost corner can see the ring past the holes that are still loose.
    holes.sort_by(|a, b| by_x(&b.0, &a.0));
    for (corner, length) in holes {
        progress.check()?;
        let Some(landing) = landing(points, &ring, points[corner]) else { continue };
        let round_hole = std::iter::successors(Some(corner), |&corner| Some(successors[corner])).take(length + 1);
        ring.splice(landing..landing, [ring[landing]].into_iter().chain(round_hole));
    }
    Ok(ring.into())
}

/// The position in the ring of the nearest corner that a bridge from `from` reaches from inside, crossing no side.
fn landing(points: &[DVec2], ring: &[usize], from: DVec2) -> Option<usize> {
    let at = |position: usize| points[ring[position % ring.len()]];
    let turn = |a: DVec2, b: DVec2, c: DVec2| (b - a).perp_dot(c - a);
    let is_clear = |&position: &usize| {
        let [before, to, after] = [position + ring.len() - 1, position, position + 1].map(at);
        let (left_of_last, left_of_next) = (turn(before, to, from) > 0.0, turn(to, after, from) > 0.0);
        let is_inside =
            if turn(before, to, after) > 0.0 { left_of_last && left_of_next } else { left_of_last || left_of_next };
        let crosses =
            |[a, b]: [DVec2; 2]| turn(from, to, a) * turn(from, to, b) < 0.0 && turn(a, b, from) * turn(a, b, to) < 0.0;
        to == from || to.x >= from.x && is_inside && !(0..ring.len()).any(|side| crosses([at(side), at(side + 1)]))
    };
    let by_distance = |a: &usize, b: &usize| at(*a).distance_squared(from).total_cmp(&at(*b).distance_squared(from));
    if ring.len() > MOST_CHECKED_CORNERS {
        return (0..ring.len()).min_by(by_distance);
    }
    let mut positions: Vec<usize> = (0..ring.len()).collect();
    positions.sort_by(by_distance);
    positions.iter().copied().find(is_clear).or(positions.first().copied())
}
