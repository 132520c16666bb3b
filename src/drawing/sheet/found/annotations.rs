//! Knowing dimensions, leaders and centre marks that are drawn as bare lines.
//!
//! An arrowhead gives away the line that carries it. No edge ends in the open, so a line that does, at an arrow's tip or
//! across the centre of a circle, is no edge either.

use itertools::Itertools;

use super::edges::Edges;
use super::scale::{Measure, number_in};
use super::{Mark, Role, Skip};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::{Shape, Text};
use crate::geometry::{Cancelled, DVec2, Progress};

/// The angle at the tip of an arrowhead is within these.
const TIP_ANGLES: std::ops::Range<f64> = 0.12..0.9;
/// Lines are in line, or square, within this sine.
const TRUE: f64 = 0.04;
/// Only so many arrows are paired into dimensions.
const MOST_ARROWS: usize = 1500;

#[derive(Clone, Copy)]
struct Arrow {
    tip: DVec2,
    /// The way that it points.
    along: DVec2,
    length: f64,
}

/// Skips what belongs to dimensions, and gives their lengths with the numbers beside them.
pub(super) fn skip_dimensions(marks: &mut [Mark], progress: &Progress) -> Result<Vec<Measure>, Cancelled> {
    let texts = marks.iter().filter_map(|mark| if let Shape::Text(text) = &mark.shape { Some(text) } else { None });
    let numbers =
        texts.filter_map(|text| Some((text.clone(), number_in(&text.words)?))).take(MOST_ARROWS).collect_vec();
    let lettering = numbers.iter().map(|(text, _)| text.height).fold(0.0, f64::max);
    let (edges, mut arrows, mut skipped) = (Edges::of_strokes(marks, progress)?, Vec::new(), Vec::new());
    for first in 0..marks.len() {
        progress.pace(first)?;
        let Some((arrow, last)) =
            (first + 1..marks.len().min(first + 4)).find_map(|last| Some((head(&marks[first], &marks[last])?, last)))
        else {
            continue;
        };
        // An edge may fork like an open arrowhead, but is seldom so small.
        let is_head = marks[first].ink.stated == Some(Skip::Filled)
            || marks[first].role != Role::VISIBLE
            || arrow.length <= 2.0 * lettering;
        let lines = if is_head && !edges.is_spent() { lines_at(arrow, &edges) } else { Vec::new() };
        if !lines.is_empty() {
            let is_side = |&at: &usize| {
                marks[at]
                    .shape
                    .ends()
                    .is_some_and(|ends| ends.iter().all(|end| end.distance(arrow.tip) <= 1.2 * arrow.length))
            };
            skipped
                .extend(lines.into_iter().chain((first.saturating_sub(1)..marks.len().min(last + 2)).filter(is_side)));
            arrows.extend((arrows.len() < MOST_ARROWS).then_some(arrow));
        }
    }
    let marked = marks.iter().filter(|mark| mark.ink.stated == Some(Skip::Dimension) && mark.ink.has_arrows);
    let spans = marked.filter_map(|mark| mark.shape.ends()).take(MOST_ARROWS).chain(spans(&arrows)).collect_vec();
    // An arrow may lie along an edge, but that is then bolder than the usual line of a dimension.
    let weights =
        skipped.iter().map(|&at| &marks[at]).filter(|mark| mark.role == Role::VISIBLE).map(|mark| mark.ink.weight);
    let weights = weights.sorted_by(f32::total_cmp).collect_vec();
    for at in skipped {
        if marks[at].role == Role::VISIBLE && marks[at].ink.weight <= weights[weights.len() / 2]
            || marks[at].role == Role::Skipped(Skip::Filled)
        {
            marks[at].role = Role::Skipped(Skip::Dimension);
        }
    }
    let measures = numbers.iter().filter_map(|(text, number)| {
        let offsets = spans.iter().enumerate().filter_map(|(at, &span)| Some((offset(text, span)?, at, *number)));
        offsets.min_by(|a, b| a.0.total_cmp(&b.0))
    });
    let nearest = measures
        .sorted_by(|a, b| a.0.total_cmp(&b.0))
        .unique_by(|&(_, at, _)| spans[at][0].midpoint(spans[at][1]).to_array().map(f64::to_bits));
    Ok(nearest.map(|(_, at, number)| Measure { ends: spans[at], number, is_stated: false }).collect())
}

/// The arrowhead of which two marks are the long sides.
fn head(one: &Mark, other: &Mark) -> Option<Arrow> {
    let (&Shape::Line([a, b]), &Shape::Line([c, d])) = (&one.shape, &other.shape) else { return None };
    let sides = [[a, b], [b, a]].into_iter().cartesian_product([[c, d], [d, c]]);
    let ([tip, left], [_, right]) =
        sides.into_iter().find(|([tip, end], [same, _])| tip.distance(*same) <= 0.02 * tip.distance(*end))?;
    let (along, length) = (tip - left.midpoint(right)).normalize_and_length();
    let is_even = (tip.distance(left) - tip.distance(right)).abs() <= 0.1 * length;
    let is_plain = one.ink == other.ink && one.role != Role::Skipped(Skip::Invisible) && one.role != Role::HIDDEN;
    (is_plain && is_even && TIP_ANGLES.contains(&(left - tip).angle_to(right - tip).abs())).then_some(Arrow {
        tip,
        along,
        length,
    })
}

/// The line that carries an arrow, its shoulder, and the extension line at its tip. None, if nothing carries it.
fn lines_at(Arrow { tip, along, length }: Arrow, edges: &Edges) -> Vec<usize> {
    let (mut shafts, mut others, base) = (Vec::new(), Vec::new(), tip - along * length);
    edges.for_each_near(tip, 1.3 * length, |at| {
        let shape = &edges.marks[at].shape;
        let Some(ends) = shape.ends() else { return };
        let (direction, is_arc) = match *shape {
            Shape::Arc { centre, .. } => ((tip - centre).perp().normalize_or_zero(), true),
            _ => ((ends[1] - ends[0]).normalize_or_zero(), false),
        };
        let is_in_line = direction.perp_dot(along).abs() <= if is_arc { 6.0 * TRUE } else { 2.0 * TRUE };
        let is_loose = |end: DVec2| edges.is_loose(at, end, 0.05 * length);
        let is_at_tip = ends.iter().any(|end| end.distance(tip) <= 0.02 * length);
        if is_in_line && is_at_tip && is_middle_of_three(edges.marks, at) {
            shafts.extend(at - 1..=at + 1);
        } else if is_in_line && shape.distance(base) <= 0.12 * length && shape.length() > 0.5 * length {
            shafts.push(at);
            for end in ends.into_iter().filter(|end| end.distance(tip) > 2.0 * length) {
                edges.for_each_near(end, 0.02 * length, |next| {
                    let far = edges.marks[next].shape.ends().and_then(|[a, b]| {
                        [[a, b], [b, a]].into_iter().find(|it| it[0].distance(end) <= 0.02 * length)
                    });
                    others.extend(far.filter(|it| edges.is_loose(next, it[1], 0.05 * length)).map(|_| next));
                });
            }
        } else if shape.distance(tip) <= 0.12 * length && !is_arc {
            let ends_near = ends.iter().any(|&end| end.distance(tip) <= 2.0 * length && is_loose(end));
            let is_between = is_in_line
                && ends.iter().any(|end| end.distance(tip) <= 0.12 * length)
                && edges.marks[at].ink == edges.marks[*shafts.first().unwrap_or(&at)].ink
                && ends.into_iter().all(is_loose);
            others.extend((ends_near && direction.dot(along).abs() <= 2.0 * TRUE || is_between).then_some(at));
        }
    });
    if shafts.is_empty() { shafts } else { [shafts, others].concat() }
}

/// Whether a mark is the second of a path of three, as a dimension line between its extension lines may be.
fn is_middle_of_three(marks: &[Mark], at: usize) -> bool {
    let ends = |step: isize| marks.get(at.wrapping_add_signed(step))?.shape.ends();
    let goes_on = |step: isize| ends(step).zip(ends(step + 1)).is_some_and(|(one, next)| one[1] == next[0]);
    [-2, -1, 0, 1].map(goes_on) == [false, true, true, false]
}

/// The tips of each two arrows that stand nearest on one line and point opposite ways.
fn spans(arrows: &[Arrow]) -> impl Iterator<Item = [DVec2; 2]> {
    arrows.iter().cartesian_product([-1.0, 1.0]).filter_map(|(arrow, side)| {
        let ahead = |other: &&Arrow| (other.tip - arrow.tip).dot(arrow.along) * side;
        let is_in_line = |other: &&Arrow| {
            (other.tip - arrow.tip).perp_dot(arrow.along).abs() <= 0.1 * arrow.length + TRUE / 2.0 * ahead(other)
        };
        let facing = arrows.iter().filter(|other| other.along.dot(arrow.along) < TRUE * TRUE - 1.0).filter(is_in_line);
        let partner =
            facing.filter(|other| ahead(other) > 0.05 * arrow.length).min_by(|a, b| ahead(a).total_cmp(&ahead(b)))?;
        Some([arrow.tip, partner.tip])
    })
}

/// How far a text is from the usual place of a dimension's number; `None` if it is too far to be that.
fn offset(text: &Text, [from, to]: [DVec2; 2]) -> Option<f64> {
    let ((along, length), way) = ((to - from).normalize_and_length(), text.extent().centre() - from.midpoint(to));
    let (aside, beyond) = (way.perp_dot(along).abs(), way.dot(along).abs());
    (aside <= 2.0 * text.height && beyond <= length / 2.0 + text.width() + 5.0 * text.height)
        .then_some(aside + beyond / 4.0)
}

/// Skips each arc that has its own angle written beside it, the dots at its ends, and the lines that end there.
pub(super) fn skip_angles(marks: &mut [Mark], progress: &Progress) -> Result<(), Cancelled> {
    let angle = |mark: &Mark| {
        let Shape::Text(text) = &mark.shape else { return None };
        Some((text.extent().centre(), text.height, number_in(text.words.trim_end().strip_suffix('°')?)?.to_radians()))
    };
    let (edges, mut skipped) = (Edges::of_strokes(marks, progress)?, Vec::new());
    for (place, height, angle) in marks.iter().filter_map(angle) {
        edges.for_each_near(place, 2.0 * height, |at| {
            let (shape, reach) = (&marks[at].shape, 0.05 * height);
            let Shape::Arc { centre, sweep, .. } = *shape else { return };
            if (sweep - angle).abs() > TRUE / 4.0 || shape.distance(place) > 2.0 * height {
                return;
            }
            skipped.push(at);
            for end in shape.ends().into_iter().flatten() {
                edges.for_each_near(end, reach, |other| {
                    let is_part = match marks[other].shape {
                        Shape::Arc { centre, radius, .. } => centre.distance(end) <= reach && radius < height / 2.0,
                        Shape::Line([from, to]) => {
                            (to - from).normalize().perp_dot((end - centre).normalize()).abs() <= TRUE
                                && [from, to].into_iter().any(|own| {
                                    own.distance(end) <= reach
                                        || own.distance(end) <= 2.0 * height && edges.is_loose(other, own, reach)
                                })
                        }
                        _ => false,
                    };
                    skipped.extend(is_part.then_some(other));
                });
            }
        });
    }
    skipped.into_iter().for_each(|at| marks[at].role = Role::Skipped(Skip::Dimension));
    Ok(())
}

/// Skips the crosses at the centres of circles and arcs, and the arms that go on from them.
pub(super) fn skip_centre_marks(marks: &mut [Mark], progress: &Progress) -> Result<(), Cancelled> {
    let (edges, mut skipped) = (Edges::new(marks, progress)?, Vec::new());
    let arcs = marks.iter().filter(|mark| matches!(mark.role, Role::Edge(_)));
    for (centre, radius) in
        arcs.filter_map(
            |mark| if let Shape::Arc { centre, radius, .. } = mark.shape { Some((centre, radius)) } else { None },
        )
    {
        progress.check()?;
        let (reach, mut arms) = (0.01 * radius, Vec::new());
        let arm = |at: usize| {
            let (Shape::Line([from, to]), Role::VISIBLE) = (&marks[at].shape, marks[at].role) else { return None };
            let along = (to - from).normalize();
            let is_loose = || [*from, *to].into_iter().any(|end| edges.is_loose(at, end, reach));
            ((centre - from).perp_dot(along).abs() <= reach && is_loose()).then_some(along)
        };
        edges.for_each_near(centre, reach, |at| {
            arms.extend((marks[at].shape.distance(centre) <= reach).then(|| arm(at)).flatten())
        });
        let Some(cross) =
            arms.iter().tuple_combinations().find(|(a, b)| a.dot(**b).abs() <= TRUE).filter(|_| !edges.is_spent())
        else {
            continue;
        };
        let room = Extent::of([centre]).grown(3.0 * radius);
        edges.for_each_near(centre, radius, |at| {
            let is_arm = |along: DVec2| [cross.0, cross.1].iter().any(|own| own.perp_dot(along).abs() <= TRUE);
            let is_near = room.holds(marks[at].shape.extent()) || marks[at].shape.distance(centre) <= reach;
            skipped.extend((is_near && arm(at).is_some_and(is_arm)).then_some(at));
        });
    }
    skipped.into_iter().for_each(|at| marks[at].role = Role::Skipped(Skip::CentreLine));
    Ok(())
}
