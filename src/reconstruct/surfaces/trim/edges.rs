//! The true edges and faces of a net.

use itertools::Itertools;

use super::net::{Chain, Net};
use crate::geometry::numeric::{halved, steps};
use crate::geometry::{Cancelled, Curve, DVec3, Progress, Surface, distance_in_space, meeting};
use crate::reconstruct::surfaces::seat::{Fit, sine};
use crate::reconstruct::surfaces::skin::Skin;
use crate::solid::{Boundary, BoundaryEdge, BoundaryFace, EdgeUse};

/// Surfaces that cross at a smaller sine may be about to touch.
const GRAZING: f64 = 0.3;

/// `None` if some edge has no curve.
pub(super) fn boundary(skin: &Skin, net: &Net, fit: Fit, progress: &Progress) -> Result<Option<Boundary>, Cancelled> {
    let (mut boundary, mut runs) = (Boundary { points: net.corners.clone(), ..Boundary::default() }, Vec::new());
    for chain in &net.chains {
        progress.check()?;
        let first = boundary.edges.len();
        if !chain.course.is_empty() && add_edges(&mut boundary, chain, fit).is_none() {
            return Ok(None);
        }
        runs.push(first..boundary.edges.len());
    }
    let walk = |&(chain, is_forward): &(usize, bool)| {
        let mut uses = runs[chain].clone().map(|edge| (edge, is_forward)).collect_vec();
        if !is_forward {
            uses.reverse();
        }
        uses
    };
    for (label, rings) in &net.regions {
        let loops = rings.iter().map(|ring| ring.iter().flat_map(walk).collect::<Vec<EdgeUse>>());
        let loops = loops.filter(|uses| !uses.is_empty()).collect_vec();
        let (surface, is_flat) = (skin.surface(*label), matches!(skin.surface(*label), Surface::Plane(_)));
        if !loops.is_empty() || rings.is_empty() && !is_flat {
            boundary.faces.push(BoundaryFace::new(Some(surface.clone()), label.is_reversed, loops));
        }
    }
    close_slits(&mut boundary, fit);
    Ok(Some(boundary))
}

/// Makes one edge of each two that are a loop with nothing between them.
fn close_slits(boundary: &mut Boundary, fit: Fit) {
    let Boundary { edges, faces, .. } = boundary;
    let is_slit = |uses: &Vec<EdgeUse>| {
        let &[(one, _), (other, _)] = &uses[..] else { return false };
        let [own, its] = [one, other].map(|edge| &edges[edge]);
        let middle = |edge: &BoundaryEdge| edge.curve.point(edge.span[0].midpoint(edge.span[1]));
        let foot = its.curve.point(its.curve.parameter(middle(own), Some(its.span[0].midpoint(its.span[1]))));
        let length = own.curve.point(own.span[0]).distance(middle(own));
        one != other
            && foot.distance(middle(own)) <= 2.0 * fit.tolerance
            && foot.distance(middle(its)) <= length / 2.0 + fit.tolerance
    };
    for face in (0..faces.len()).rev() {
        while let Some(at) = faces[face].loops.iter().position(is_slit) {
            let slit = faces[face].loops.remove(at);
            let uses = faces.iter_mut().flat_map(|face| face.loops.iter_mut().flatten());
            uses.filter(|other| other.0 == slit[1].0).for_each(|other| *other = slit[0]);
            if faces[face].loops.is_empty() {
                faces.remove(face);
                break;
            }
        }
    }
    let (mut used, mut numbers) = (Vec::new(), vec![None; edges.len()]);
    for (edge, _) in faces.iter_mut().flat_map(|face| face.loops.iter_mut().flatten()) {
        let old = *edge;
        *edge = *numbers[old].get_or_insert(used.len());
        used.extend((*edge == used.len()).then(|| edges[old].clone()));
    }
    *edges = used;
}

/// Adds a chain as one edge, or as more where its surfaces touch on the way: there it may have a corner.
fn add_edges(boundary: &mut Boundary, chain: &Chain, fit: Fit) -> Option<()> {
    let (mut course, last) = (chain.course.clone(), chain.course.len() - 1);
    let mut stops = vec![(0, chain.ends[0])];
    let sines = course.iter().map(|&point| if chain.is_tangent { 1.0 } else { sine(chain.pair, point) }).collect_vec();
    let touch = |at: usize, course: &[DVec3]| fit.touch(chain.pair, course[at]).filter(|touch| !touch.is_curve);
    for at in (1..last).filter(|&at| sines[at] < GRAZING && sines[at] <= sines[at - 1] && sines[at] < sines[at + 1]) {
        let is_between =
            |point: DVec3| [at - 1, at + 1].iter().all(|&other| course[other].distance(point) > 4.0 * fit.tolerance);
        if let Some(touch) = touch(at, &course).filter(|touch| is_between(touch.point)) {
            course[at] = touch.point;
            stops.push((at, boundary.points.len()));
            boundary.points.push(touch.point);
        }
    }
    stops.push((last, chain.ends[1]));
    for &[(from, start), (to, end)] in stops.array_windows() {
        let ends = [start, end];
        if chain.pair.iter().all(|surface| matches!(surface, Surface::Plane(_))) {
            boundary.edges.push(BoundaryEdge::straight(ends, &boundary.points));
            continue;
        }
        let points = filled_in(&course[from..=to], chain, fit);
        let curve = curve_through(&points, chain, fit)?;
        let stops = curve.parameters_along(&points);
        let mut span = [stops[0], stops[stops.len() - 1]];
        if let (Curve::Conic(_), true) = (&curve, start == end) {
            let first = if chain.is_free { 0.0 } else { span[0] };
            span = [first, first + std::f64::consts::TAU.copysign(span[1] - span[0])];
            if chain.is_free {
                boundary.points[start] = curve.point(0.0);
            }
        }
        boundary.edges.push(BoundaryEdge { ends, curve, span, is_smooth: chain.is_tangent });
    }
    Some(())
}

/// Points all along the true edge, enough to tell its shape.
fn filled_in(course: &[DVec3], chain: &Chain, fit: Fit) -> Vec<DVec3> {
    let mut points = course.to_vec();
    let closes = points[0] == points[points.len() - 1];
    let is_sure = |end: &usize| !closes && (chain.is_tangent || sine(chain.pair, course[*end]) > GRAZING / 4.0);
    for end in [0, points.len() - 1].into_iter().filter(is_sure) {
        points[end] = Some(chain.seat(points[end], fit))
            .filter(|seat| seat.distance(points[end]) <= 2.0 * fit.tolerance)
            .unwrap_or(points[end]);
    }
    while points.len() < 9 {
        let middles = points.array_windows().map(|[from, to]| {
            let middle = from.midpoint(*to);
            Some(chain.seat(middle, fit))
                .filter(|seat| seat.distance(middle) <= from.distance(*to) / 3.0)
                .unwrap_or(middle)
        });
        points = points.iter().copied().interleave(middles).collect();
    }
    points
}

fn curve_through(points: &[DVec3], chain: &Chain, fit: Fit) -> Option<Curve> {
    let (reach, ends) = (fit.tolerance / 4.0, [points[0], points[points.len() - 1]]);
    if points.iter().all(|&point| distance_in_space(point, ends) <= reach / 8.0) {
        return Some(Curve::line(ends));
    }
    let is_clear = |point: &DVec3| sine(chain.pair, *point) > GRAZING / 4.0;
    if points.iter().all(is_clear) || chain.pair[0].shares_axis(chain.pair[1], reach) {
        return meeting(chain.pair, points, reach / 8.0);
    }
    // Surfaces that touch do not say so well where they meet as the points do.
    let plain = [reach / 64.0, reach].into_iter().find_map(|reach| Curve::plain_through(points, reach));
    plain.or_else(|| Some(Curve::smooth_through(points, |_| None)?.0))
}

/// Bends each edge to end at its corners. A circle or an ellipse is kept if it misses them by less than it bulges, and a
/// spline that is straight becomes a line.
pub(super) fn pin(boundary: &mut Boundary, fit: Fit) {
    for edge in &mut boundary.edges {
        let chord = edge.ends.map(|end| boundary.points[end]);
        let gaps = [0, 1].map(|end| chord[end] - edge.curve.point(edge.span[end]));
        let gap = gaps[0].length().max(gaps[1].length());
        let bent =
            |at: f64| edge.curve.point(at) + gaps[0].lerp(gaps[1], (at - edge.span[0]) / (edge.span[1] - edge.span[0]));
        let bulge = steps(edge.span, 8).map(|at| distance_in_space(bent(at), chord)).fold(0.0, f64::max);
        if matches!(edge.curve, Curve::Conic(_)) && gap <= (fit.stray / 10.0).min(bulge / 8.0) {
            continue;
        }
        if bulge <= fit.stray / 100.0 {
            *edge = BoundaryEdge { is_smooth: edge.is_smooth, ..BoundaryEdge::straight(edge.ends, &boundary.points) };
        } else if gap > 1e-3 * fit.tolerance {
            let stops = halved(&edge.curve.divided(edge.span, fit.tolerance, 0.3), 2, |_| false);
            if let Some((curve, stops)) = Curve::smooth_through(&stops.into_iter().map(bent).collect_vec(), |_| None) {
                (edge.curve, edge.span) = (curve, [0.0, stops[stops.len() - 1]]);
            }
        }
    }
}
