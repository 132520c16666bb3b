//! Knowing hatching that is drawn as bare lines: slanted, parallel, evenly spaced, and ending at no corner.

use std::f64::consts::PI;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Mark, Role, Skip};
use crate::drawing::sheet::page::Shape;
use crate::geometry::DVec2;

/// Hatching has at least so many evenly spaced rows.
const FEWEST_ROWS: usize = 8;
/// Its strokes differ in direction by less than this, and are further than this from level or upright.
const PARALLEL: f64 = 0.01;
const LEAST_SLANT: f64 = 0.2;
/// The spaces between rows differ by less than this share.
const UNEVENNESS: f64 = 0.12;

pub(super) fn skip(marks: &mut [Mark]) {
    let key = |end: DVec2| end.as_vec2().to_array().map(f32::to_bits);
    let edges = marks.iter().filter(|mark| matches!(mark.role, Role::Edge(_)));
    let mut ends: FxHashMap<_, u32> = FxHashMap::default();
    edges.filter_map(|mark| mark.shape.ends()).flatten().for_each(|end| *ends.entry(key(end)).or_default() += 1);
    let stroke = |(at, mark): (usize, &Mark)| {
        let (Shape::Line([from, to]), Role::VISIBLE) = (&mark.shape, mark.role) else { return None };
        let angle = (to - from).to_angle().rem_euclid(PI);
        let is_free = ends[&key(*from)] == 1 && ends[&key(*to)] == 1;
        (is_free && (2.0 * angle).sin().abs() > 2.0 * LEAST_SLANT)
            .then(|| (angle, from.midpoint(*to), from.distance(*to), at))
    };
    let strokes = marks.iter().enumerate().filter_map(stroke).sorted_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
    for family in strokes.chunk_by(|a, b| b.0 - a.0 <= PARALLEL).filter(|family| family.len() >= FEWEST_ROWS) {
        let across = DVec2::from_angle(family[family.len() / 2].0).perp();
        let levels = family.iter().map(|&(_, middle, _, at)| (across.dot(middle), at));
        let levels = levels.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
        // Strokes on either side of a hole share a row, so the usual space is among the wider ones.
        let spaces = levels.array_windows().map(|[a, b]| b.0 - a.0).sorted_by(f64::total_cmp).collect_vec();
        let usual = spaces[spaces.len() * 3 / 4];
        let rows = levels.chunk_by(|a, b| b.0 - a.0 <= UNEVENNESS * usual).collect_vec();
        let runs = rows.chunk_by(|a, b| (b[0].0 - a[0].0 - usual).abs() <= UNEVENNESS * usual);
        let length = family.iter().map(|stroke| stroke.2).sum::<f64>() / family.len() as f64;
        for &(_, at) in runs.filter(|run| run.len() >= FEWEST_ROWS && usual < 2.0 * length).flatten().copied().flatten()
        {
            marks[at].role = Role::Skipped(Skip::Hatching);
        }
    }
}
