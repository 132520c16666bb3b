//! Stage 4: a vertex with fewer than three edges, or only coplanar ones, is no corner, and no edge ends there.

use itertools::Itertools;
use smallvec::SmallVec;

use super::limits::{Limits, Stop};
use super::recorder::Recorder;
use super::skeleton::{Edge, Skeleton, Vertex};
use super::{Action, Rule};
use crate::geometry::DVec3;

/// Edges count as coplanar within this share of the tolerance. A false corner that stays costs only time, while a true
/// one that goes costs the solution.
const SURELY: f64 = 0.125;

/// Prunes, round by round, until nothing changes.
pub(super) fn prune(skeleton: &mut Skeleton, gap: f64, limits: &Limits, recorder: &mut Recorder) -> Result<(), Stop> {
    let mut stars = skeleton.stars();
    let mut pending = (0..skeleton.vertices.len()).collect_vec();
    for round in 1.. {
        let mut next = Vec::new();
        for (turn, vertex) in pending.into_iter().enumerate() {
            limits.check_turn(turn, 0)?;
            stars[vertex].retain(|edge| skeleton.edges[*edge as usize].lost.is_none());
            let star: SmallVec<[&Edge; 8]> = stars[vertex].iter().map(|&edge| &skeleton.edges[edge as usize]).collect();
            let Vertex { is_corner: was_corner, shown, .. } = skeleton.vertices[vertex];
            if was_corner && is_corner(skeleton, vertex, &star, gap) {
                continue;
            }
            if was_corner && shown.is_some() {
                recorder.record(Action::Prune, shown, Some(Rule::NoCorner), star.iter().filter_map(|edge| edge.shown));
            }
            let ends_here = |edge: &Edge| star.iter().filter(|other| other.line == edge.line).count() == 1;
            let ending: SmallVec<[u32; 8]> = stars[vertex]
                .iter()
                .zip(&star)
                .filter(|(_, edge)| ends_here(edge))
                .map(|(&number, _)| number)
                .collect();
            drop(star);
            skeleton.vertices[vertex].is_corner = false;
            for edge in ending {
                let edge = &mut skeleton.edges[edge as usize];
                edge.lost = Some(round);
                next.push(edge.far_end(vertex));
                recorder.record(Action::Prune, edge.shown, Some(Rule::NoCorner), shown);
            }
        }
        if next.is_empty() {
            break;
        }
        next.sort_unstable();
        next.dedup();
        pending = next;
    }
    Ok(())
}

pub(super) fn is_corner(skeleton: &Skeleton, vertex: usize, star: &[&Edge], gap: f64) -> bool {
    let is_new_line = |position: usize| star[..position].iter().all(|earlier| earlier.line != star[position].line);
    if (0..star.len()).filter(|&position| is_new_line(position)).nth(2).is_none() {
        return false;
    }
    let here = skeleton.vertices[vertex].point;
    let arms = star.iter().map(|edge| skeleton.vertices[edge.far_end(vertex)].point - here);
    let longest = |best: DVec3, arm: DVec3| if arm.length_squared() > best.length_squared() { arm } else { best };
    let first = arms.clone().fold(DVec3::ZERO, longest);
    let normal = arms.clone().map(|arm| first.cross(arm)).fold(DVec3::ZERO, longest).normalize_or_zero();
    arms.into_iter().any(|arm| arm.dot(normal).abs() > SURELY * gap)
}
