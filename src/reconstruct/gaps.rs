//! Where a line could be missing from a drawing of straight lines.

use itertools::Itertools;

use super::Stretch;
use super::clean::{Net, NetView, Role};
use crate::drawing::{LineKind, View};
use crate::geometry::{DVec2, distance_to_segment};

/// Of a view's junctions and of the levels of the suspects, only so many are joined to each other.
const MOST_POINTS: usize = 60;

/// Visible lines that are not drawn, likeliest first: from loose end to loose end, from a loose end to a junction, on from
/// a line, level with the end of a suspect in another view, and from junction to junction.
pub(super) fn missing_lines(net: &Net, views: &[&View], suspects: &[Stretch]) -> Vec<Stretch> {
    let (gap, mut ranked) = (2.0 * net.tolerance.distance(), Vec::new());
    for (own, view) in net.views.iter().zip(views) {
        let junctions =
            own.junctions.iter().sorted_by_key(|junction| (junction.role != Role::Loose, junction.passes.len()));
        let pairs = junctions.take(MOST_POINTS).collect_vec().into_iter().tuple_combinations().map(|(one, other)| {
            let loose = [one, other].iter().filter(|junction| junction.role == Role::Loose).count();
            let is_slanted = (one.point - other.point).abs().min_element() > gap;
            ([[5, 6], [1, 2], [0, 0]][loose][usize::from(is_slanted)], [one.point, other.point])
        });
        let levels = levels(net, own, suspects)
            .into_iter()
            .map(|(rank, at, level)| (rank, crossings(view, at, level, gap)))
            .collect_vec();
        let across = levels
            .iter()
            .flat_map(|(rank, points)| points.iter().tuple_combinations().map(|(&from, &to)| (*rank, [from, to])));
        // A slanted line may end where no other does, and then only the other views tell where.
        let hinted = levels.iter().filter(|level| level.0 == 2).flat_map(|level| level.1.iter().copied());
        let loose = own.junctions.iter().filter(|junction| junction.role == Role::Loose).map(|junction| junction.point);
        let ends =
            loose.chain(hinted).unique_by(|point| point.to_array().map(f64::to_bits)).take(MOST_POINTS).collect_vec();
        let across = across.chain(ends.into_iter().tuple_combinations().map(|(from, to)| (3, [from, to])));
        let is_drawn = |[from, to]: [DVec2; 2]| {
            let is_on = |share: f64| {
                view.lines.iter().any(|line| distance_to_segment(from.lerp(to, share), [line.start, line.end]) <= gap)
            };
            [0.03, 0.37, 0.61, 0.97].into_iter().all(is_on)
        };
        // A short line that is drawn on misses its mark by more than its own ends do.
        let settled = |end: DVec2| {
            let known =
                levels.iter().flat_map(|level| &level.1).chain(own.junctions.iter().map(|junction| &junction.point));
            known.copied().find(|point| point.distance(end) <= 100.0 * gap).unwrap_or(end)
        };
        let onward = continuations(view, gap).into_iter().map(|ends| (2, ends.map(settled)));
        let new = pairs
            .chain(onward)
            .chain(across)
            .sorted_by_key(|line| line.0)
            .take(MOST_POINTS.pow(2))
            .filter(|(_, ends)| !is_drawn(*ends));
        ranked.extend(new.map(|(rank, [start, end])| {
            (rank, Stretch { view: view.name, start, end, kind: LineKind::Visible, arc: None })
        }));
    }
    let key = |line: &Stretch| {
        (
            line.view,
            [line.start.min(line.end), line.start.max(line.end)].map(|point| point.to_array().map(f64::to_bits)),
            (line.end - line.start).element_product() > 0.0,
        )
    };
    ranked.into_iter().sorted_by_key(|line| line.0).map(|line| line.1).unique_by(key).collect()
}

/// Each line, drawn on from either end to the next few that it meets.
fn continuations(view: &View, gap: f64) -> Vec<[DVec2; 2]> {
    let lines = || view.lines.iter().take(4 * MOST_POINTS);
    let onward = |[from, to]: [DVec2; 2]| {
        let along = (to - from).normalize_or_zero();
        let met = lines().filter_map(|other| {
            let step = (other.start - to).perp_dot(other.end - other.start) / along.perp_dot(other.end - other.start);
            (step > gap && distance_to_segment(to + along * step, [other.start, other.end]) <= gap).then_some(step)
        });
        met.sorted_by(f64::total_cmp).dedup_by(|a, b| b - a <= gap).take(4).map(move |step| [to, to + along * step])
    };
    lines().flat_map(|line| [[line.start, line.end], [line.end, line.start]]).flat_map(onward).collect()
}

/// The values of each coordinate of a view at which a suspect ends, or else any view has a junction, each with its rank.
fn levels(net: &Net, view: &NetView, suspects: &[Stretch]) -> Vec<(u8, usize, f64)> {
    let of_suspects = suspects.iter().take(24).filter_map(|line| Some((line.view.frame()?, [line.start, line.end])));
    let of_suspects = of_suspects.flat_map(|(frame, ends)| ends.map(|end| (2, frame, end)));
    let others =
        net.views.iter().flat_map(|other| other.junctions.iter().map(|junction| (4, other.frame, junction.point)));
    let levels = of_suspects.chain(others).cartesian_product([0, 1]).filter_map(|((rank, frame, point), at)| {
        let is_shared = [view.frame.right, view.frame.up][at].dot(frame.toward) == 0.0;
        is_shared.then(|| (rank, at, view.frame.image(frame.point_at(point, 0.0))[at] + 0.0))
    });
    levels.unique_by(|&(_, at, level)| (at, level.to_bits())).take(MOST_POINTS).collect()
}

/// The points at which the lines of a view have a value of one coordinate.
fn crossings(view: &View, at: usize, level: f64, gap: f64) -> Vec<DVec2> {
    let points = view.lines.iter().filter_map(|line| {
        let (run, share) = (line.end - line.start, (level - line.start[at]) / (line.end - line.start)[at]);
        let mut point = line.start + run * share.clamp(0.0, 1.0);
        let is_met = run[at].abs() > gap && (std::mem::replace(&mut point[at], level) - level).abs() <= gap;
        is_met.then_some(point)
    });
    let points = points.sorted_by(|a, b| a[1 - at].total_cmp(&b[1 - at])).dedup_by(|a, b| a.distance(*b) <= gap);
    points.take(MOST_POINTS / 4).collect()
}
