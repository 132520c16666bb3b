//! Lines and arcs that lie on each other: merging them, and comparing two views.

mod carriers;
mod circles;
mod difference;
mod spans;
mod straight;
#[cfg(test)]
mod tests;

use carriers::for_each_shared;
use circles::circles_of;
pub(crate) use difference::Difference;
use spans::{Span, overlaps, overlay};

use super::{Arc, Line};
use crate::geometry::{Cancelled, Progress};

/// Draws no stretch twice: visible covers hidden, and collinear stretches of one kind that touch become one line.
///
/// Every end in the result is an end of a given line, and each line has the edges of those that lay on it. Lines no
/// longer than the tolerance are dropped.
pub(crate) fn merge_lines(lines: Vec<Line>, tolerance: f64) -> Vec<Line> {
    Progress::to_the_end(|progress| try_merge_lines(lines, tolerance, progress))
}

/// As [`merge_lines`], but can be cancelled.
pub(crate) fn try_merge_lines(
    mut lines: Vec<Line>,
    tolerance: f64,
    progress: &Progress,
) -> Result<Vec<Line>, Cancelled> {
    progress.check()?;
    lines.retain(|line| has_length(line, tolerance));
    let mut replaced = vec![false; lines.len()];
    let mut merged: Vec<Line> = Vec::new();
    for_each_shared(&lines, tolerance, progress, |carrier, members| {
        let members = members.iter().map(|&member| member as usize);
        let shown = overlay(members.clone().map(|member| carrier.span(&lines[member])).collect(), tolerance);
        let first = merged.len();
        merged.extend(shown.iter().map(line_of));
        for member in members {
            replaced[member] = true;
            for place in overlaps(&shown, &carrier.span(&lines[member]), tolerance) {
                merged[first + place].edges.extend_from_slice(&lines[member].edges);
            }
        }
        for line in &mut merged[first..] {
            line.edges.sort_unstable();
            line.edges.dedup();
        }
    })?;
    let mut replaced = replaced.into_iter();
    lines.retain(|_| replaced.next() == Some(false));
    lines.append(&mut merged);
    Ok(lines)
}

/// As [`try_merge_lines`], for arcs of one circle. An arc that closes becomes a whole circle.
pub(crate) fn try_merge_arcs(arcs: &[Arc], tolerance: f64, progress: &Progress) -> Result<Vec<Arc>, Cancelled> {
    let arcs: Vec<&Arc> = arcs.iter().filter(|arc| arc.radius * arc.sweep > tolerance).collect();
    let mut merged = Vec::new();
    for (circle, members) in circles_of(&arcs, tolerance, progress)? {
        progress.check()?;
        let shown = overlay(members.iter().flat_map(|&member| circle.spans(arcs[member])).collect(), tolerance);
        let mut joined = circle.arcs(&shown, tolerance);
        // If the first span was joined to the last, the arcs are one fewer and start at the second span.
        let (count, shift) = (joined.len(), shown.len() - joined.len());
        for arc in members.into_iter().map(|member| arcs[member]) {
            for span in circle.spans(arc) {
                for place in overlaps(&shown, &span, tolerance) {
                    joined[(place + count - shift) % count].edges.extend(&arc.edges);
                }
            }
        }
        for arc in &mut joined {
            arc.edges.sort_unstable();
            arc.edges.dedup();
        }
        merged.extend(joined.into_iter().filter(|arc| arc.radius * arc.sweep > tolerance));
    }
    Ok(merged)
}

fn has_length(line: &Line, tolerance: f64) -> bool {
    line.start.distance_squared(line.end) > tolerance * tolerance
}

fn line_of(span: &Span) -> Line {
    Line::new(span.from.point, span.to.point, span.kind)
}
