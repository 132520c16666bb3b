//! Round edges and faces as the trace shows them. The search works with a few facets to a turn, which would look like
//! a nut and not like a hole.

use crate::geometry::{Cylinder, DVec3};

/// How many pieces stand for one chord or one facet.
const PIECES: u32 = 6;

/// The points of the cylinder over a chord, from its first end to its second, which stay where they are.
fn arc_over([from, to]: [DVec3; 2], cylinder: Cylinder) -> impl Iterator<Item = DVec3> + Clone {
    (0..=PIECES).map(move |piece| match piece {
        0 => from,
        PIECES => to,
        _ => {
            let point = from.lerp(to, f64::from(piece) / f64::from(PIECES));
            let arm = (point - cylinder.origin).reject_from_normalized(cylinder.axis);
            point - arm + arm.normalize_or_zero() * cylinder.radius
        }
    })
}

/// A straight edge as it is, and a chord as the pieces of its arc.
pub(super) fn pieces_of(ends: [DVec3; 2], cylinder: Option<Cylinder>) -> Vec<[DVec3; 2]> {
    let Some(points) = cylinder.map(|cylinder| arc_over(ends, cylinder)) else { return vec![ends] };
    points.clone().zip(points.skip(1)).map(<[_; 2]>::from).collect()
}

/// A triangle of a facet as strips that follow the cylinder. One of its sides runs along the axis.
pub(super) fn strips_over(mut corners: [DVec3; 3], cylinder: Cylinder) -> Vec<[DVec3; 3]> {
    let across = |apex: &usize| (corners[(apex + 1) % 3] - corners[(apex + 2) % 3]).cross(cylinder.axis).length();
    let apex = (0..3).min_by(|a, b| across(a).total_cmp(&across(b))).unwrap_or(0);
    corners.rotate_left(apex);
    let [one, other] = [1, 2].map(|corner| pieces_of([corners[0], corners[corner]], Some(cylinder)));
    // At the apex the first strip has no width, and so only one triangle.
    one.into_iter().zip(other).flat_map(|([a, b], [c, d])| [[a, d, c], [a, b, d]]).skip(1).collect()
}
