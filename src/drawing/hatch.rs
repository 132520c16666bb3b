//! The lines that hatch a section.

use std::f64::consts::FRAC_1_SQRT_2;

use itertools::Itertools;

use super::View;
use crate::geometry::DVec2;

/// More lines than this across a section would print as solid black; the spacing is widened to keep to it.
const MOST_LINES: f64 = 2000.0;

/// The hatching of all that a section cuts, about `spacing` apart. Bodies in a row differ in slant or in spacing.
pub(crate) fn hatch_view(view: &View, spacing: f64) -> Vec<[DVec2; 2]> {
    let own = view.cut_bodies().enumerate().flat_map(|(body, loops)| hatch_body(loops, spacing, body));
    own.chain(view.conventions.hatching.iter().copied()).collect()
}

/// The hatching of the body with this number among those that are cut.
pub(crate) fn hatch_body(loops: &[Vec<DVec2>], spacing: f64, body: usize) -> Vec<[DVec2; 2]> {
    let mirror = DVec2::new(if body.is_multiple_of(2) { 1.0 } else { -1.0 }, 1.0);
    let loops = loops.iter().map(|corners| corners.iter().map(|&corner| corner * mirror).collect()).collect_vec();
    let lines = hatch(&loops, spacing * [1.0, 0.6, 1.5][body / 2 % 3]);
    lines.into_iter().map(|ends| ends.map(|end| end * mirror)).collect()
}

/// Lines at 45 degrees, `spacing` apart, inside the loops by the even-odd rule.
///
/// The pattern is fixed to the page's origin, so that it holds still while a section changes.
pub(super) fn hatch(loops: &[Vec<DVec2>], spacing: f64) -> Vec<[DVec2; 2]> {
    let along = DVec2::splat(FRAC_1_SQRT_2);
    let offsets = loops.iter().flatten().map(|&point| along.perp_dot(point));
    let Some((least, greatest)) = offsets.minmax().into_option() else { return Vec::new() };
    let spacing = spacing.max((greatest - least) / MOST_LINES);
    // Lines lie halfway between the multiples of the spacing, which keeps them off the diagonals of round sizes.
    let level = |point: DVec2| along.perp_dot(point) / spacing - 0.5;

    let mut crossings = Vec::new();
    for (&a, &b) in loops.iter().flat_map(|corners| corners.iter().circular_tuple_windows()) {
        let (from, to) = (level(a), level(b));
        for line in from.min(to).ceil() as i64..from.max(to).ceil() as i64 {
            crossings.push((line, a.lerp(b, (line as f64 - from) / (to - from))));
        }
    }
    crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(along.dot(a.1).total_cmp(&along.dot(b.1))));
    crossings
        .into_iter()
        .tuples()
        .map(|((_, start), (_, end))| [start, end])
        .filter(|[start, end]| start != end)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hatching_fills_a_ring_and_its_island_but_not_its_hole() {
        let square =
            |half: f64| [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|p| DVec2::from(p) * half).to_vec();
        let lines = hatch(&[square(10.0), square(6.0), square(2.0)], 0.1);
        let area: f64 = lines.iter().map(|[start, end]| 0.1 * start.distance(*end)).sum();
        assert!((area - (400.0 - 144.0 + 16.0)).abs() < 0.1, "{area}");
        for [start, end] in lines {
            assert!(!(2.0..6.0).contains(&start.midpoint(end).abs().max_element()));
            assert!(((end - start).to_angle().to_degrees() - 45.0).abs() < 1e-6);
        }
    }
}
