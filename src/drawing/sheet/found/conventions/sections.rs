//! Hatched views as sections: which part of each is cut, and at what depth.

use itertools::Itertools;

use super::stations::{Stations, crossings, levels, reach_of, shared};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::found::pieces::groups;
use crate::drawing::sheet::found::views::Marked;
use crate::drawing::sheet::page::Rounded;
use crate::drawing::{Cut, Line, View};
use crate::geometry::{DVec2, DVec3, distance_to_segment};

const FEWEST_STROKES: usize = 4;
/// Hatching that covers less than this share of a view, and does not span it, is broken out.
const BROKEN_OUT: f64 = 0.2;
const SPANNING: f64 = 0.85;
/// What counts for a cutting plane, beside each line of the section that it explains: that it is drawn in another view, that
/// it lies in the middle, and each stroke that it crosses where the section has nothing.
const MARKED: f64 = 0.6;
const MIDDLE: f64 = 0.3;
const UNSEEN: f64 = -0.4;
/// A rib is thinner than this share of its slanted side.
const THINNESS: f64 = 0.3;
const RIB_STROKES: u8 = 12;
/// Only so many depths are tried.
const MOST_DEPTHS: usize = 200;

/// A view that sees the cutting plane edge-on.
struct Neighbour<'a> {
    view: &'a View,
    axes: &'a [[DVec2; 2]],
    /// The direction in which it lines up with the section.
    along: DVec3,
}

/// Makes each hatched view a section, and says how.
pub(super) fn cut(views: &mut [View], marked: &[Marked]) -> Vec<String> {
    let (reach, mut clauses) = (reach_of(views), Vec::new());
    for (at, own) in marked.iter().enumerate().filter(|(_, own)| own.hatching.len() >= FEWEST_STROKES) {
        let view = &views[at];
        let neighbours = views.iter().enumerate().filter_map(|(number, other)| {
            Some(Neighbour {
                view: other,
                axes: marked.get(number).map_or(&[], |its| &its.axes),
                along: shared(view, other)?,
            })
        });
        let neighbours = neighbours.collect_vec();
        let (kind, cuts) = match neighbours.iter().find_map(|neighbour| offset(view, neighbour, reach)) {
            Some(cuts) => ("an offset section", cuts),
            None => {
                let (kind, areas) = areas(view, own, reach);
                let cut =
                    |area: Extent| Cut { area: [area.min, area.max], depth: depth(view, area, &neighbours, reach) };
                (kind, areas.into_iter().map(cut).collect())
            }
        };
        let (axis, sense) = (['x', 'y', 'z'][view.frame.toward.abs().max_position()], view.frame.toward.element_sum());
        let places = cuts.iter().map(|cut| Rounded(cut.depth * sense + 0.0, 2).to_string()).unique().join(" and ");
        clauses.push(format!("the hatched {} view is {kind} at {axis} = {places}", view.name));
        let ribs = cuts.iter().flat_map(|cut| ribs(view, own, cut, &neighbours, reach)).collect_vec();
        clauses.extend(
            (!ribs.is_empty()).then(|| format!("the thin web in the {} view is a rib, left unhatched", view.name)),
        );
        (views[at].conventions.cuts, views[at].conventions.hatching) = (cuts, [&own.hatching[..], &ribs].concat());
    }
    clauses
}

/// Hatching for the ribs that are cut along their length. The sign of one is a slanted line with no hatching beside it, which
/// a neighbour shows as two lines close to the plane. The same lines would also fit a slot between two wedges.
fn ribs(view: &View, own: &Marked, cut: &Cut, neighbours: &[Neighbour], reach: f64) -> Vec<[DVec2; 2]> {
    let is_rib = |line: &&Line| {
        let (middle, length) = (line.start.midpoint(line.end), line.start.distance(line.end));
        let has_walls = |Neighbour { view: other, along, .. }: &Neighbour| {
            let place = view.frame.image(*along).dot(middle);
            let offsets =
                crossings(other, (*along, place), view.frame.toward, reach).into_iter().map(|at| at - cut.depth);
            let (near, far): (Vec<f64>, Vec<f64>) = offsets.partition(|offset| offset.abs() < THINNESS * length / 2.0);
            !far.is_empty()
                && near.iter().minmax().into_option().is_some_and(|(a, b)| (a + b).abs() <= reach && b - a > reach)
        };
        line.curve.is_none()
            && (line.end - line.start).abs().min_element() > length / 5.0
            && Extent::of(cut.area).holds(Extent::of([middle]))
            && own.hatching.iter().all(|&stroke| distance_to_segment(middle, stroke) > length / 8.0)
            && neighbours.iter().any(has_walls)
    };
    let strokes = |&Line { start, end, .. }: &Line| {
        // It fills a square corner of what is hatched.
        let gap =
            |corner: &DVec2| own.hatching.iter().map(|&it| distance_to_segment(*corner, it)).fold(f64::MAX, f64::min);
        let corners = [start.with_x(end.x), end.with_x(start.x)];
        let corner = corners[usize::from(gap(&corners[1]) < gap(&corners[0]))];
        (1..RIB_STROKES)
            .map(move |step| [start, end].map(|tip| tip.lerp(corner, f64::from(step) / f64::from(RIB_STROKES))))
    };
    view.lines.iter().filter(is_rib).flat_map(strokes).collect()
}

/// What kind of section a view is, and the parts of it that are cut.
fn areas(view: &View, own: &Marked, reach: f64) -> (&'static str, Vec<Extent>) {
    let (whole, hatched) = (Extent::of_view(view), Extent::of(own.hatching.iter().flatten().copied()));
    let (middle, mut half) = (whole.centre(), whole.grown(4.0 * reach));
    let is_halved = |axis: usize| {
        own.axes.iter().any(|ends| ends.iter().all(|end| (end - middle)[axis].abs() <= 2.0 * reach))
            && (hatched.min[axis] >= middle[axis] - reach || hatched.max[axis] <= middle[axis] + reach)
    };
    let spans = |axis: usize| hatched.size()[axis] >= SPANNING * whole.size()[axis];
    if let Some(axis) = (0..2).find(|&axis| is_halved(axis) && hatched.size()[1 - axis] >= whole.size()[1 - axis] / 2.0)
    {
        *if hatched.centre()[axis] > middle[axis] { &mut half.min[axis] } else { &mut half.max[axis] } = middle[axis];
        return ("a half section", vec![half]);
    }
    let margin = whole.diagonal() / 40.0;
    let patches = groups(own.hatching.iter().map(|&ends| Extent::of(ends).grown(margin)));
    let patches = patches.into_iter().map(|patch| patch.grown(reach - margin)).collect_vec();
    let covered: f64 = patches.iter().map(|patch| patch.size().element_product()).sum();
    match covered < BROKEN_OUT * whole.size().element_product() && !spans(0) && !spans(1) {
        true => ("a broken-out section", patches),
        false => ("a section", vec![half]),
    }
}

/// The cuts of a cutting plane that a neighbour shows with steps in it.
fn offset(view: &View, Neighbour { view: other, axes, along }: &Neighbour, reach: f64) -> Option<Vec<Cut>> {
    let [deep, wide] = [view.frame.toward, *along].map(|axis| other.frame.image(axis));
    let runs_along = |way: DVec2| axes.iter().filter(move |[from, to]| way.perp_dot(to - from).abs() <= reach);
    let meet = |one: &[DVec2; 2], other: &[DVec2; 2]| {
        one.iter().cartesian_product(other).any(|(a, b)| a.distance(*b) <= 2.0 * reach)
    };
    let steps =
        runs_along(deep).filter(|step| step.iter().all(|&end| runs_along(wide).any(|leg| meet(leg, &[end; 2]))));
    let steps = steps.collect_vec();
    let legs = runs_along(wide).filter(|leg| steps.iter().any(|step| meet(leg, step)));
    let way = view.frame.image(*along);
    let (axis, sense) = (way.abs().max_position(), way.element_sum());
    let cut = |leg: &[DVec2; 2]| {
        let (mut area, [a, b]) = (Extent::of_view(view).grown(4.0 * reach), leg.map(|end| wide.dot(end) * sense));
        (area.min[axis], area.max[axis]) = (a.min(b), a.max(b));
        Cut { area: [area.min, area.max], depth: deep.dot(leg[0]) }
    };
    let cuts = legs.map(cut).sorted_by(|a, b| a.area[0][axis].total_cmp(&b.area[0][axis])).collect_vec();
    let (whole, [first, .., last]) = (Extent::of_view(view), &cuts[..]) else { return None };
    let follow = cuts.array_windows().all(|[one, next]| (one.area[1][axis] - next.area[0][axis]).abs() <= 2.0 * reach);
    (follow && first.area[0][axis] < whole.min[axis] && last.area[1][axis] > whole.max[axis]).then_some(cuts)
}

/// The depth at which a plane crosses the strokes of the neighbours most as a part of the section has its lines.
fn depth(view: &View, area: Extent, neighbours: &[Neighbour], reach: f64) -> f64 {
    let (toward, mut tried) = (view.frame.toward, Vec::new());
    for Neighbour { view: other, axes, .. } in neighbours {
        let deep = other.frame.image(toward);
        tried.push((deep.dot(Extent::of_view(other).centre()), MIDDLE));
        let drawn = axes.iter().filter(|[from, to]| deep.dot(to - from).abs() <= reach);
        tried.extend(drawn.map(|ends| (deep.dot(ends[0]), MARKED)));
        tried.extend(other.arcs.iter().map(|arc| (deep.dot(arc.centre), 0.0)));
    }
    let fit = |depth: f64, Neighbour { view: other, along, .. }: &Neighbour| {
        let [a, b] = [area.min, area.max].map(|corner| view.frame.image(*along).dot(corner));
        let is_within = |place: &f64| (a.min(b)..=a.max(b)).contains(place);
        let crossed = crossings(other, (toward, depth), *along, reach).into_iter().filter(is_within).collect_vec();
        let (own, met) = (Stations::of(view, *along), Stations::among(crossed.iter().copied()));
        let lines =
            levels(view, *along, reach).map(|level| level.0).sorted_by(f64::total_cmp).dedup_by(|a, b| b - a <= reach);
        lines.filter(|&place| met.has(place, reach)).count() as f64
            + UNSEEN * crossed.iter().filter(|&&place| !own.has(place, reach)).count() as f64
    };
    let depths = tried.iter().sorted_by(|a, b| b.1.total_cmp(&a.1)).unique_by(|it| (it.0 / reach).round() as i64);
    let scored = depths.take(MOST_DEPTHS).map(|&(depth, _)| {
        let reasons =
            tried.iter().filter(|it| (it.0 - depth).abs() <= reach).map(|it| it.1).unique_by(|it| it.to_bits());
        (depth, reasons.sum::<f64>() + neighbours.iter().map(|neighbour| fit(depth, neighbour)).sum::<f64>())
    });
    scored.min_by(|a, b| b.1.total_cmp(&a.1)).map_or(0.0, |best| best.0)
}
