//! Surfaces that a view sees edge-on: each stroke, swept along the line of sight as far as the other views allow.

use itertools::Itertools;

use super::ink::{Ink, Stroke, place_on};
use super::outline::{Outline, corners_of_curve, shape_of};
use super::patch::Patch;
use super::tidy::Tidy;
use crate::drawing::PageCurve;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::{Shape, turning_points};
use crate::geometry::{Cylinder, DAffine3, DVec2, Form, Surface};

/// Which lines and arcs are swept.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Support {
    /// Those for which the other views have the straight lines that such a face would leave, as far as those reach.
    Agreed,
    /// Those that lack some, as if a view had lost a line.
    Lone,
}

/// A point of a stroke at which its face would have a straight edge or outline, and the direction of the stroke there.
type Post = [DVec2; 2];

/// The planes and cylinders of one view.
pub(super) fn of_lines_and_arcs(view: usize, outlines: &[Outline], tidy: &Tidy, support: Support) -> Vec<Patch> {
    let (outline, mut patches) = (&outlines[view], Vec::new());
    let frame = outline.ink.frame;
    let spans = |shape: &Shape| {
        let whole = depths(outline.ink, shape.extent(), tidy);
        let agreed = agreed_depths(shape, outline, outlines, tidy).into_iter().map(|span| common(span, whole));
        let agreed = agreed.filter(|span| span[0] < span[1]).collect_vec();
        let goes_on = matches!(shape, Shape::Line(_)) && !outline.ink.conventions.has_every_edge();
        if support == Support::Agreed {
            agreed
        } else {
            Vec::from_iter(((goes_on || agreed != [whole]) && whole[0] < whole[1]).then_some(whole))
        }
    };
    for ends in lines_of(outline, tidy, support) {
        patches.extend(spans(&Shape::Line(ends)).into_iter().filter_map(|span| plane(ends, span, view, tidy)));
    }
    for arc in &outline.arcs {
        let cylinder =
            Cylinder { origin: frame.point_at(arc.centre, 0.0), axis: frame.toward.abs(), radius: arc.radius };
        patches.extend(
            spans(&shape_of(arc))
                .into_iter()
                .map(|span| swept(cylinder.into(), &outline.corners(arc), span, view, tidy)),
        );
    }
    patches
}

/// The lines of a view. Where that leaves edges out, a level or upright face may go on unseen: from one line to the next
/// that is in line with it, or as a last resort across the whole view.
fn lines_of(outline: &Outline, tidy: &Tidy, support: Support) -> Vec<[DVec2; 2]> {
    if outline.ink.conventions.has_every_edge() {
        return outline.lines.clone();
    }
    let (area, mut lines) = (outline.ink.extent(), outline.slanted().collect_vec());
    for axis in 0..2 {
        let square = outline.lines.iter().map(|&ends| Extent::of(ends));
        let square = square.filter(|line| line.size().min_position() == axis && line.size()[axis] <= tidy.slack);
        let square = square.sorted_by(|a, b| a.min[axis].total_cmp(&b.min[axis])).collect_vec();
        for row in square.chunk_by(|a, b| b.min[axis] - a.min[axis] <= tidy.grain) {
            let drawn = Extent::round(row.iter().copied());
            let mut line = if support == Support::Lone { area } else { beyond_cut(drawn, outline.ink, tidy) };
            (line.min[axis], line.max[axis]) = (row[0].min[axis], row[0].min[axis]);
            lines.push([line.min, line.max]);
        }
    }
    lines
}

/// A line that ends where a half section does goes on as far again in the other half.
fn beyond_cut(line: Extent, ink: &Ink, tidy: &Tidy) -> Extent {
    let (axis, middle) = (line.size().max_position(), ink.extent().centre());
    let is_at_middle = |ends: [DVec2; 2]| ends.iter().any(|end| (end - middle)[axis].abs() <= tidy.reach());
    let is_halved = is_at_middle([line.min, line.max]) && ink.conventions.cuts.iter().any(|cut| is_at_middle(cut.area));
    let mirrored = [line.min, line.max].map(|end| end + DVec2::AXES[axis] * 2.0 * (middle - end));
    if is_halved { line.union(Extent::of(mirrored)) } else { line }
}

/// The planes from each end of a line that meets nothing to the nearest others, as if a line between them were lost.
pub(super) fn of_gaps(view: usize, tidy: &Tidy) -> Vec<Patch> {
    const MOST_ENDS: usize = 40;
    let ink = &tidy.inks[view];
    let ends =
        ink.strokes.iter().flat_map(|stroke| stroke.shape.ends().into_iter().flatten().map(move |end| (stroke, end)));
    let loose = ends
        .filter(|&(stroke, end)| !ink.has(end, 3.0 * tidy.slack, |other| !std::ptr::eq(other, stroke)))
        .take(MOST_ENDS)
        .collect_vec();
    let nearest = |&(stroke, end): &(&Stroke, DVec2)| {
        let others = loose.iter().filter(|other| !std::ptr::eq(other.0, stroke)).map(|other| other.1);
        let near = others.k_smallest_by(2, |a, b| a.distance(end).total_cmp(&b.distance(end)));
        near.map(|other| if end.to_array() < other.to_array() { [end, other] } else { [other, end] }).collect_vec()
    };
    let bridges = loose.iter().flat_map(nearest).unique_by(|ends| ends.map(|end| end.to_array().map(f64::to_bits)));
    bridges.filter_map(|ends| plane(ends, depths(ink, Extent::of(ends), tidy), view, tidy)).collect()
}

fn plane([from, to]: [DVec2; 2], [far, near]: [f64; 2], view: usize, tidy: &Tidy) -> Option<Patch> {
    let (frame, beyond) = (tidy.inks[view].frame, (to - from).normalize() * tidy.slack);
    let corners = [(from - beyond, far), (to + beyond, far), (to + beyond, near), (from - beyond, near)];
    let corners = corners.map(|(end, depth)| frame.point_at(end, depth)).to_vec();
    Patch::flat(corners, (view, frame.point_at(from.midpoint(to), 0.0))).filter(|_| far < near)
}

fn common(one: [f64; 2], other: [f64; 2]) -> [f64; 2] {
    [one[0].max(other[0]), one[1].min(other[1])]
}

/// The spans of depth over which the other views allow the face of a line or an arc.
fn agreed_depths(shape: &Shape, outline: &Outline, outlines: &[Outline], tidy: &Tidy) -> Vec<[f64; 2]> {
    const ANY: [f64; 2] = [f64::MIN, f64::MAX];
    let (frame, reach) = (outline.ink.frame, tidy.slack.max(3.0 * tidy.grain));
    // The lines along the line of sight through a point, in a view that looks along a direction.
    let lines = |point: DVec2, along: DVec2| {
        let mut whole = outlines.iter().filter(|other| other.ink.conventions.has_every_edge());
        let other = whole.find(|other| other.ink.frame.toward.dot(frame.point_at(along, 0.0)).abs() > 1.0 - 1e-9)?;
        let (normal, start) = (frame.point_at(along.perp(), 0.0), frame.point_at(point, 0.0));
        let lines = other.lines.iter().map(|ends| ends.map(|end| other.ink.frame.point_at(end, 0.0)));
        let spans = lines.filter(|ends| ends.iter().all(|&end| (end - start).dot(normal).abs() <= reach));
        let spans = spans.map(|ends| ends.map(|end| end.dot(frame.toward)));
        Some(spans.map(|[a, b]| [a.min(b) - tidy.slack, a.max(b) + tidy.slack]).collect_vec())
    };
    let hull = |spans: Vec<[f64; 2]>| {
        spans.into_iter().fold([f64::MAX, f64::MIN], |all, own| [all[0].min(own[0]), all[1].max(own[1])])
    };
    let outlined = |[point, along]: Post| lines(point, along).map_or(ANY, hull);
    let squares: Vec<Post> = match *shape {
        Shape::Arc { centre, radius, start_angle, sweep } => {
            let extremes = turning_points(start_angle, sweep).filter(|arm| arm.abs().min_element() < 1e-5);
            extremes.map(|arm| [centre + arm * radius, arm.perp().round()]).collect()
        }
        _ => match place_on(shape, 0.5) {
            [point, along] if along.abs().min_element() < 1e-9 => return lines(point, along).unwrap_or(vec![ANY]),
            _ => Vec::new(),
        },
    };
    let is_corner = |&(share, sense): &(f64, f64)| {
        let ([end, along], step) = (place_on(shape, share), 20.0 * tidy.grain);
        !outline.ink.has(end + along * sense * step, step / 8.0, |_| true)
    };
    let corners = [(0.0, -1.0), (1.0, 1.0)].into_iter().filter(is_corner).map(|(share, _)| place_on(shape, share)[0]);
    let edges = corners.map(|end| common(outlined([end, DVec2::X]), outlined([end, DVec2::Y]))).collect_vec();
    let margin = shape.extent().diagonal();
    // A slot may have cut away some of the outlines.
    let (spans, lacking): (Vec<_>, Vec<_>) = squares.into_iter().map(outlined).partition(|span| span[0] <= span[1]);
    match spans {
        spans if lacking.len() > spans.len() => Vec::new(),
        spans if spans.len() > 1 => {
            vec![spans.into_iter().fold(ANY, |all, own| common(all, [own[0] - margin, own[1] + margin]))]
        }
        spans if spans.is_empty() && edges.len() == 2 && edges.iter().all(|span| span[0] >= span[1]) => Vec::new(),
        _ => vec![ANY],
    }
}

/// The extrusion of an ellipse or a spline.
pub(super) fn of_curve(view: usize, curve: &PageCurve, tidy: &Tidy) -> Option<Patch> {
    let ink = &tidy.inks[view];
    let (corners, frame) = (corners_of_curve(curve, ink, tidy), ink.frame);
    let placed =
        curve.alone()?.transformed(DAffine3::from_cols(frame.right, frame.up, frame.toward, Default::default()))?;
    let span = depths(ink, Extent::of(corners.iter().copied()), tidy);
    (span[0] < span[1])
        .then(|| swept(Form::Extruded { curve: placed, direction: frame.toward }.into(), &corners, span, view, tidy))
}

fn swept(surface: Surface, corners: &[DVec2], span: [f64; 2], view: usize, tidy: &Tidy) -> Patch {
    let ink = &tidy.inks[view];
    let rows = span.map(|depth| corners.iter().map(|&corner| ink.frame.point_at(corner, depth)).collect_vec());
    Patch::between(
        surface,
        &rows,
        (view, ink.frame.point_at(corners[(corners.len() - 1) / 2].midpoint(corners[corners.len() / 2]), 0.0)),
    )
}

/// The least and the greatest depth at which the other views have anything behind a part of a view.
fn depths(ink: &Ink, area: Extent, tidy: &Tidy) -> [f64; 2] {
    let of_view = |other: &Ink| {
        let deep = other.coordinate_along(ink.frame.toward)?;
        let mut strip =
            Extent::of([area.min, area.max].map(|corner| other.frame.image(ink.frame.point_at(corner, 0.0))));
        (strip.min[deep], strip.max[deep]) = (f64::MIN, f64::MAX);
        let mut found = Extent::EMPTY;
        other.for_each_in(strip, tidy.slack, |shape, _| found = found.union(shape.extent()));
        let [a, b] = [found.min, found.max].map(|corner| corner[deep] * other.arms()[deep].dot(ink.frame.toward));
        Some(if found.is_empty() { [0.0; 2] } else { [a.min(b) - tidy.slack, a.max(b) + tidy.slack] })
    };
    tidy.inks.iter().filter_map(of_view).fold([f64::MIN, f64::MAX], common)
}
