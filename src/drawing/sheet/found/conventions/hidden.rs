//! Telling that hidden lines are left out: a view has nothing in line with what another shows.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::stations::{Stations, levels, reach_of, shared};
use crate::drawing::{LineKind, Manner, View};

/// A view that has hidden lines must lack so many places, and this share of all, or else a whole circle.
const FEWEST_LACKING: usize = 4;
const SHARE_LACKING: f64 = 0.25;

/// How sure it is, and for each view whether it leaves them out.
pub(super) enum Evidence {
    None,
    /// The sheet has no hidden line, but may need none.
    Weak(Vec<bool>),
    /// No solid has these views otherwise.
    Strong(Vec<bool>),
}

pub(super) fn evidence(views: &[View]) -> Evidence {
    let is_bare = |view: &View| {
        let mut kinds = view.lines.iter().map(|line| line.kind).chain(view.arcs.iter().map(|arc| arc.kind));
        kinds.all(|kind| kind == LineKind::Visible)
    };
    if views.iter().any(|view| view.conventions.manner != Manner::Whole) {
        return Evidence::None;
    }
    let reach = reach_of(views);
    let omits = |view: &View| {
        let Lack { places, of, circles } = lack(view, views, reach);
        !view.conventions.cuts.is_empty()
            || circles > 0
            || is_bare(view) && places > 1
            || places >= FEWEST_LACKING && places as f64 > SHARE_LACKING * of as f64
    };
    let omitting = views.iter().map(omits).collect_vec();
    let with_bare = views.iter().zip(&omitting).map(|(view, &omits)| omits || is_bare(view)).collect();
    match () {
        () if omitting.contains(&true) => Evidence::Strong(with_bare),
        () if views.iter().all(is_bare) => Evidence::Weak(with_bare),
        () => Evidence::None,
    }
}

/// Of the places at which other views have a line or the side of a circle, those at which a view has nothing.
#[derive(Default)]
struct Lack {
    places: usize,
    of: usize,
    /// How many circles it has neither side of.
    circles: usize,
}

fn lack(view: &View, views: &[View], reach: f64) -> Lack {
    let mut lack = Lack::default();
    for (other, axis) in views.iter().filter_map(|other| Some((other, shared(view, other)?))) {
        let stations = Stations::of(view, axis);
        // Ends that were drawn by eye miss by more than a program's.
        let is_lacking = |place: &f64| !stations.has(*place, 3.0 * reach);
        let circles = other.arcs.iter().filter(|arc| arc.sweep >= TAU);
        let sides =
            circles.map(|arc| [-arc.radius, arc.radius].map(|aside| other.frame.image(axis).dot(arc.centre) + aside));
        let places = levels(other, axis, reach).map(|level| level.0).chain(sides.clone().flatten());
        let places = places.sorted_by(f64::total_cmp).dedup_by(|a, b| b - a <= reach).collect_vec();
        lack.circles += sides.filter(|sides| sides.iter().all(is_lacking)).count();
        lack.places += places.iter().copied().filter(is_lacking).count();
        lack.of += places.len();
    }
    lack
}

/// Marks some views as leaving hidden lines out, and says so.
pub(super) fn leave_out(views: &mut [View], which: &[bool]) -> Option<String> {
    let chosen =
        views.iter_mut().zip(which).filter(|(view, is_chosen)| **is_chosen && view.conventions.manner == Manner::Whole);
    let names =
        chosen.map(|(view, _)| (view.conventions.manner = Manner::WithoutHidden, view.name).1).unique().collect_vec();
    match &names[..] {
        [] => None,
        [only] => Some(format!("hidden lines are left out of the {only} view")),
        [others @ .., last] => {
            Some(format!("hidden lines are left out of the {} and {last} views", others.iter().join(", ")))
        }
    }
}
