//! Taking hold of a part of a view, and what becomes of the view when that part moves.

use crate::drawing::{Arc, Drawn, Line, View};
use crate::geometry::DVec2;

/// What a drag moves.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Grip {
    /// Every line that ends there, and every arc round it.
    Point(DVec2),
    /// A line, and the ends of those that meet it.
    Line(Line),
    /// The size of a circle or an arc.
    Rim(Arc),
}

impl Grip {
    /// A point comes before a line, and pulls from further away.
    pub(super) fn at(view: &View, aim: DVec2, reach: f64) -> Option<Self> {
        let ends = view.lines.iter().flat_map(|line| [line.start, line.end]);
        let points =
            ends.chain(view.arcs.iter().map(|arc| arc.centre)).filter(|point| point.distance(aim) <= 1.6 * reach);
        let point = points.min_by(|a, b| a.distance(aim).total_cmp(&b.distance(aim)));
        point.map(Self::Point).or_else(|| match Drawn::near(view, aim, reach).into_iter().next()? {
            Drawn::Line(line) => Some(Self::Line(line)),
            Drawn::Arc(arc) => Some(Self::Rim(arc)),
        })
    }

    /// The point of it that snaps, when the pointer has gone from one place to another.
    pub(super) fn handle(&self, from: DVec2, to: DVec2) -> DVec2 {
        match self {
            Self::Point(point) => *point + (to - from),
            Self::Line(line) => line.start + (to - from) * freedom(line),
            Self::Rim(_) => to,
        }
    }

    /// All that the view has, with the handle at another place.
    pub(super) fn moved(&self, view: &View, handle: DVec2, gap: f64) -> Vec<Drawn> {
        let place = |point: DVec2, is_centre: bool| match self {
            Self::Point(held) if held.distance(point) <= gap => handle,
            Self::Line(line) if !is_centre && Drawn::Line(line.clone()).distance(point) <= gap => {
                DVec2::select(freedom(line).cmpeq(DVec2::ZERO), point, handle + (point - line.start))
            }
            _ => point,
        };
        let moved = Drawn::all(view).map(|drawn| match (drawn, self) {
            (Drawn::Line(line), _) => {
                Drawn::Line(Line::new(place(line.start, false), place(line.end, false), line.kind))
            }
            (Drawn::Arc(arc), Self::Rim(held)) if arc == *held && handle.distance(arc.centre) > gap => {
                Drawn::Arc(Arc { radius: handle.distance(arc.centre), ..arc })
            }
            (Drawn::Arc(arc), _) => Drawn::Arc(Arc { centre: place(arc.centre, true), ..arc }),
        });
        moved.collect()
    }
}

/// One for each coordinate in which a line may move: a level or an upright line moves only across itself.
fn freedom(line: &Line) -> DVec2 {
    let run = (line.end - line.start).abs();
    // Drafting that is a little off is still meant as level.
    let is_along = run.cmpgt(DVec2::new(run.y, run.x) * 1000.0);
    DVec2::select(is_along, DVec2::ZERO, DVec2::ONE)
}
