//! Exact signs for points with whole coordinates. Points are ordered by x, then by y.

use std::cmp::Ordering;

pub(super) type Point = [i64; 2];

/// Twice the area of the triangle, positive if it runs anticlockwise.
#[inline]
pub(super) fn area(a: Point, b: Point, c: Point) -> i128 {
    i128::from(b[0] - a[0]) * i128::from(c[1] - a[1]) - i128::from(b[1] - a[1]) * i128::from(c[0] - a[0])
}

/// `Greater` if `point` is to the left of the way from `a` to `b`.
#[inline]
pub(super) fn side(a: Point, b: Point, point: Point) -> Ordering {
    area(a, b, point).cmp(&0)
}

/// The order of the sweep.
#[inline]
pub(super) fn precedes(a: Point, b: Point) -> bool {
    (a[0] < b[0]) | (a[0] == b[0]) & (a[1] < b[1])
}
