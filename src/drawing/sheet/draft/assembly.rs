//! The parts list of an assembly, and a balloon for each part.

use std::sync::Arc;

use itertools::Itertools;

use crate::drawing::dimensions::Label;
use crate::drawing::sheet::layout::{Callout, Target};
use crate::drawing::{LineKind, View, ViewName};
use crate::geometry::DVec2;
use crate::solid::{Body, EdgeId, Solid};

/// A balloon may point at any of so many of its part's longest lines.
const MOST_LINES: usize = 6;

/// The name without the number that tells copies apart.
fn stem(name: &str) -> &str {
    name.rsplit_once(' ').filter(|(_, last)| last.parse::<u32>().is_ok()).map_or(name, |(stem, _)| stem)
}

fn is_copy(one: &Body, other: &Body) -> bool {
    let is_as_large = || one.volume().zip(other.volume()).is_some_and(|(a, b)| (a - b).abs() <= 1e-6 * a);
    let is_alike = stem(&one.name) == stem(&other.name) && one.solid.faces().len() == other.solid.faces().len();
    (Arc::ptr_eq(&one.solid, &other.solid) || is_alike) && is_as_large()
}

/// The name and the quantity of each part, and its balloon with the number of the view that shows the part best.
pub(super) fn parts(solid: &Solid, views: &[View]) -> (Vec<(String, usize)>, Vec<(usize, Callout)>) {
    let (mut parts, mut item_of): (Vec<(&Body, usize)>, _) = Default::default();
    for body in solid.bodies() {
        let item = parts.iter().position(|part| is_copy(part.0, body)).unwrap_or(parts.len());
        parts.extend((item == parts.len()).then_some((body, 0)));
        parts[item].1 += 1;
        Vec::push(&mut item_of, item);
    }
    let body_of = solid.body_finder();
    let mut lines = vec![Vec::new(); parts.len()];
    let is_shown = |view: &View| view.cut_loops.is_empty() && (view.name != ViewName::Iso || views.len() == 1);
    for (number, view) in views.iter().enumerate().filter(|(_, view)| !parts.is_empty() && is_shown(view)) {
        let straight =
            view.lines.iter().map(|it| (it.edges(), it.kind, it.start.distance(it.end), it.start.lerp(it.end, 0.4)));
        let round = view.arcs.iter().map(|it| (it.edges(), it.kind, it.radius * it.sweep, it.point_at(0.15)));
        for (edges, kind, length, point) in straight.chain(round) {
            let faces = edges.iter().flat_map(|&edge: &EdgeId| solid.edge_faces(edge));
            let items = faces.map(|face| item_of[body_of(face)]).unique().collect_vec();
            // A line that parts share does not tell which is meant.
            let rank = (kind == LineKind::Hidden, items.len() > 1, !length.to_bits());
            items.into_iter().for_each(|item: usize| lines[item].push((rank, number, point)));
        }
    }
    let balloon = |(mut lines, item): (Vec<((bool, bool, u64), usize, DVec2)>, usize)| {
        lines.sort_by_key(|line| line.0);
        let &(best, view, _) = lines.first()?;
        let alike = lines.iter().filter(|(rank, own, _)| *own == view && (rank.0, rank.1) == (best.0, best.1));
        let spots = alike.take(MOST_LINES).map(|line| [line.2, DVec2::ZERO]).collect();
        Some((
            view,
            Callout {
                label: Label::number(item),
                target: Target::Spots { spots, is_balloon: true },
                source: None,
                place: None,
            },
        ))
    };
    let name = |body: &Body, count| if count > 1 { stem(&body.name).to_owned() } else { body.name.clone() };
    (
        parts.into_iter().map(|(body, count)| (name(body, count), count)).collect(),
        lines.into_iter().zip(1..).filter_map(balloon).collect(),
    )
}
