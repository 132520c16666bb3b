//! Whether a point lies within closed loops, and where their sides cross.

use std::sync::OnceLock;

use crate::geometry::{Bounds, BoxTree, DVec2, distance_to_segment};

/// Whether closed loops with these sides go round a point an odd number of times. On a side, either answer may come.
pub(crate) fn encloses(sides: impl Iterator<Item = [DVec2; 2]>, point: DVec2) -> bool {
    sides.filter(|&side| passes_right_of(side, point)).count() % 2 == 1
}

/// The answer does not depend on the side's direction, so a point is never in both faces of a side, or in neither.
#[inline]
fn passes_right_of([a, b]: [DVec2; 2], point: DVec2) -> bool {
    let (low, high) = if a.y < b.y { (a, b) } else { (b, a) };
    low.y <= point.y && point.y < high.y && (high - low).perp_dot(point - low) > 0.0
}

/// The sides of some closed loops, in any order, kept for asking about many points.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    sides: Vec<[DVec2; 2]>,
    low: DVec2,
    high: DVec2,
    /// The sides that reach into each horizontal strip; made when a long outline is first asked.
    strips: OnceLock<Vec<Vec<u32>>>,
}

/// Up to this many sides, looking at all of them is as quick as an index.
const SHORT: usize = 48;

impl Outline {
    pub(crate) fn new(sides: Vec<[DVec2; 2]>) -> Self {
        let ends = sides.as_flattened().iter();
        let (low, high) =
            ends.fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(low, high), &p| (low.min(p), high.max(p)));
        Self { sides, low, high, strips: OnceLock::new() }
    }

    /// As [`encloses`].
    pub(crate) fn encloses(&self, point: DVec2) -> bool {
        if point.cmplt(self.low).any() || point.cmpgt(self.high).any() {
            return false;
        }
        let mut inside = false;
        self.for_each_side_level_with(point.y, 0.0, |side| inside ^= passes_right_of(side, point));
        inside
    }

    /// Whether some side comes within `gap` of the point.
    pub(crate) fn touches(&self, point: DVec2, gap: f64) -> bool {
        let mut touches = false;
        self.for_each_side_level_with(point.y, gap, |[a, b]| {
            let in_box = point.cmpge(a.min(b) - gap).all() && point.cmple(a.max(b) + gap).all();
            touches |= in_box && distance_to_segment(point, [a, b]) <= gap;
        });
        touches
    }

    /// Visits at least the sides that come within `gap` of this height; each once if `gap` is zero.
    fn for_each_side_level_with(&self, height: f64, gap: f64, mut visit: impl FnMut([DVec2; 2])) {
        if self.sides.len() <= SHORT {
            return self.sides.iter().copied().for_each(visit);
        }
        let count = 2 * self.sides.len().isqrt();
        let strip = |y: f64| (((y - self.low.y) / (self.high.y - self.low.y) * count as f64) as usize).min(count - 1);
        let strips = self.strips.get_or_init(|| {
            let mut strips = vec![Vec::new(); count];
            for (side, [a, b]) in self.sides.iter().enumerate() {
                strips[strip(a.y.min(b.y))..=strip(a.y.max(b.y))].iter_mut().for_each(|sides| sides.push(side as u32));
            }
            strips
        });
        for &side in strips[strip(height - gap)..=strip(height + gap)].iter().flatten() {
            visit(self.sides[side as usize]);
        }
    }
}

/// The pairs of sides that cross or touch, other than at an end of both.
pub(crate) fn crossing_sides(sides: &[[DVec2; 2]]) -> Vec<[usize; 2]> {
    let boxes: Vec<Bounds> = sides.iter().map(|ends| Bounds::of(ends.map(|end| end.extend(0.0)))).collect();
    let straddles = |[from, to]: [DVec2; 2], other: [DVec2; 2]| {
        let [first, second] = other.map(|end| (to - from).perp_dot(end - from));
        first * second <= 0.0
    };
    let (tree, mut pairs) = (BoxTree::new(&boxes), Vec::new());
    for (number, &ends) in sides.iter().enumerate() {
        tree.for_each_meeting(boxes[number], 0.0, |other| {
            let is_apart = other > number && !ends.iter().any(|end| sides[other].contains(end));
            let is_near = is_apart && boxes[number].meets(boxes[other], 0.0);
            pairs.extend(
                (is_near && straddles(ends, sides[other]) && straddles(sides[other], ends)).then_some([number, other]),
            );
        });
    }
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_encloses_only_what_lies_between_its_circles() {
        for count in [12, 200] {
            let on =
                |radius: f64, k: usize| DVec2::from_angle(k as f64 * std::f64::consts::TAU / count as f64) * radius;
            let circle = |radius| (0..count).map(move |k| [on(radius, k), on(radius, (k + 1) % count)]);
            let ring = Outline::new(circle(2.0).chain(circle(4.0)).collect());
            for k in 0..count {
                assert_eq!([1.0, 3.0, 5.0].map(|radius| ring.encloses(on(radius, k))), [false, true, false]);
                assert_eq!([3.0, 4.05].map(|radius| ring.touches(on(radius, k), 0.1)), [false, true]);
            }
        }
    }
}
