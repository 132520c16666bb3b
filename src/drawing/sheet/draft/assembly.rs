//! The parts list of an assembly, and a balloon for each part.

use std::sync::Arc;

use itertools::Itertools;

use crate::drawing::dimensions::Label;
use crate::drawing::sheet::layout::{Callout, Target};
use crate::drawing::{LineKind, View, ViewName};
use crate::geometry::DVec2;
use crate::solid::{Body, Solid};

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

/// The kinds of part of an assembly. A solid of one body has none.
pub(super) struct Parts {
    /// The name and the quantity of each.
    pub(super) list: Vec<(String, usize)>,
    /// For each body, its place in the list.
    items: Vec<usize>,
}

/// A point of a line that a balloon could point at.
#[derive(Clone, Copy)]
struct Touch {
    /// Whether the line is hidden, and whether parts share it, so that it does not tell which is meant.
    faults: [bool; 2],
    length: f64,
    view: usize,
    point: DVec2,
}

impl Parts {
    pub(super) fn of(solid: &Solid) -> Self {
        let (mut kinds, mut items) = (Vec::<(&Body, usize)>::new(), Vec::new());
        for body in solid.bodies() {
            let item = kinds.iter().position(|kind| is_copy(kind.0, body)).unwrap_or(kinds.len());
            kinds.extend((item == kinds.len()).then_some((body, 0)));
            kinds[item].1 += 1;
            items.push(item);
        }
        let name = |body: &Body, count| if count > 1 { stem(&body.name).to_owned() } else { body.name.clone() };
        Self { list: kinds.into_iter().map(|(body, count)| (name(body, count), count)).collect(), items }
    }

    /// A balloon for each kind, with the number of the view that shows it best.
    pub(super) fn balloons(&self, solid: &Solid, views: &[View]) -> Vec<(usize, Callout)> {
        let (body_of, mut touches) = (solid.body_finder(), vec![Vec::new(); self.list.len()]);
        let is_shown = |view: &View| view.cut_loops.is_empty() && (view.name != ViewName::Iso || views.len() == 1);
        for (number, view) in views.iter().enumerate().filter(|(_, view)| !self.list.is_empty() && is_shown(view)) {
            let lines = view
                .lines
                .iter()
                .map(|it| (it.edges(), it.kind, it.start.distance(it.end), it.start.lerp(it.end, 0.4)));
            let arcs = view.arcs.iter().map(|it| (it.edges(), it.kind, it.radius * it.sweep, it.point_at(0.15)));
            for (edges, kind, length, point) in lines.chain(arcs) {
                let faces = edges.iter().flat_map(|&edge| solid.edge_faces(edge));
                let items = faces.map(|face| self.items[body_of(face)]).unique().collect_vec();
                let touch = Touch { faults: [kind == LineKind::Hidden, items.len() > 1], length, view: number, point };
                items.into_iter().for_each(|item| touches[item].push(touch));
            }
        }
        let balloon = |(mut touches, item): (Vec<Touch>, usize)| {
            touches.sort_by(|a, b| a.faults.cmp(&b.faults).then(b.length.total_cmp(&a.length)));
            let best = *touches.first()?;
            let alike = touches.iter().filter(|touch| (touch.view, touch.faults) == (best.view, best.faults));
            let spots = alike.take(MOST_LINES).map(|touch| [touch.point, DVec2::ZERO]).collect();
            let target = Target::Spots { spots, is_balloon: true };
            Some((best.view, Callout { label: Label::number(item), target, source: None, place: None }))
        };
        touches.into_iter().zip(1..).filter_map(balloon).collect()
    }
}
