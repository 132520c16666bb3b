//! The square views beyond the two or three that line up first, and the sections that stand beside them.

use itertools::Itertools;

use super::taken::Taken;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::Projection::{self, ThirdAngle};
use crate::drawing::{Frame, ViewName};
use crate::geometry::DVec3;

/// Sizes and places agree within this share of the size.
const SLACK: f64 = 0.01;
/// No sheet has more views than this that the solver could use.
const MOST_VIEWS: usize = 7;

/// Something on the sheet that is in none of the views so far.
#[derive(Clone, Copy)]
pub(super) struct Other {
    pub(super) area: Extent,
    pub(super) is_hatched: bool,
}

/// Adds the others that are views of the same part. `methods` are those by which views are placed beside each other, and
/// over each other.
pub(super) fn add(views: &mut Vec<Taken>, others: &[Other], methods: [Projection; 2]) {
    let size = views
        .iter()
        .filter_map(|view| Some(on_page(view)?.point_at(view.area.size(), 0.0).abs()))
        .fold(DVec3::ZERO, DVec3::max);
    let mut others = others.to_vec();
    while views.len() < MOST_VIEWS
        && let Some((at, view)) =
            others.iter().enumerate().find_map(|(at, other)| Some((at, named(other, views, size, methods)?)))
    {
        others.remove(at);
        views.push(view);
    }
}

/// A view's frame as it lies on the sheet.
fn on_page(view: &Taken) -> Option<Frame> {
    let turned = |frame: Frame, _| Frame { right: -frame.up, up: frame.right, ..frame };
    Some((0..view.turns).fold(view.name.frame()?, turned))
}

fn named(&Other { area, is_hatched }: &Other, views: &[Taken], size: DVec3, methods: [Projection; 2]) -> Option<Taken> {
    let fits = |view: &Taken| {
        on_page(view).is_some_and(|frame| frame.image(size).abs().abs_diff_eq(area.size(), SLACK * area.diagonal()))
    };
    let nearest_first = views
        .iter()
        .sorted_by(|a, b| a.area.centre().distance(area.centre()).total_cmp(&b.area.centre().distance(area.centre())));
    let projected = nearest_first.clone().cartesian_product(0..2).find_map(|(view, axis)| {
        let (frame, way) = (on_page(view)?, area.centre() - view.area.centre());
        let sense = way[axis].signum() * if methods[axis] == ThirdAngle { 1.0 } else { -1.0 };
        let own = match axis {
            0 => Frame { toward: frame.right * sense, right: -frame.toward * sense, ..frame },
            _ => Frame { toward: frame.up * sense, up: -frame.toward * sense, ..frame },
        };
        let mut all =
            ViewName::STANDARD.into_iter().cartesian_product(0..4).map(|(name, turns)| Taken { area, name, turns });
        all.find(|taken| way[1 - axis].abs() <= SLACK * area.size()[1 - axis] && on_page(taken) == Some(own))
    });
    // A section that stands beyond the side view is seldom meant to be seen from behind.
    let is_new = |new: &Taken| match is_hatched {
        true => new.name != ViewName::Back,
        false => views.iter().all(|view| view.name != new.name),
    };
    // A section may stand anywhere, and is then seen as the view of its size is.
    let removed = || nearest_first.clone().map(|view| Taken { area, ..*view }).find(|view| is_hatched && fits(view));
    projected.filter(|view| fits(view) && is_new(view)).or_else(removed)
}
