//! Taking hold of a part of a view, and what becomes of the view when that part moves.

use std::f64::consts::TAU;

use super::Tool;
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

    pub(super) fn drawn(&self) -> Option<Drawn> {
        match self {
            Self::Point(_) => None,
            Self::Line(line) => Some(Drawn::Line(line.clone())),
            Self::Rim(arc) => Some(Drawn::Arc(arc.clone())),
        }
    }

    /// The tool that draws it.
    pub(super) fn tool(&self) -> Option<Tool> {
        Some(match self.drawn()? {
            Drawn::Line(_) => Tool::Line,
            Drawn::Arc(arc) if arc.sweep >= TAU => Tool::Circle,
            Drawn::Arc(_) => Tool::Arc,
        })
    }

    /// A line's length, a circle's diameter or an arc's radius.
    pub(super) fn size(&self) -> f64 {
        match self {
            Self::Point(_) => 0.0,
            Self::Line(line) => line.start.distance(line.end),
            Self::Rim(arc) => arc.radius * if arc.sweep >= TAU { 2.0 } else { 1.0 },
        }
    }

    /// All that the view has, when it has another size. A line grows at the end that is nearer to a point. If it is level or
    /// upright, all that lies beyond that end goes along, so that corners stay square.
    pub(super) fn resized(&self, view: &View, near: DVec2, size: f64, gap: f64) -> Vec<Drawn> {
        let line = match self {
            Self::Point(point) => return self.moved(view, *point, gap),
            Self::Rim(arc) => return self.moved(view, arc.centre + DVec2::X * arc.radius * size / self.size(), gap),
            Self::Line(line) => line,
        };
        let is_at_start = near.distance(line.start) < near.distance(line.end);
        let [fixed, end] = if is_at_start { [line.end, line.start] } else { [line.start, line.end] };
        let (along, is_square) = ((end - fixed) / self.size(), freedom(line) != DVec2::ONE);
        let goes_along =
            |point: DVec2| if is_square { (point - end).dot(along) >= -gap } else { point.distance(end) <= gap };
        let place = |point: DVec2| if goes_along(point) { point + along * (size - self.size()) } else { point };
        let moved = Drawn::all(view).map(|drawn| match drawn {
            Drawn::Line(line) => Drawn::Line(Line::new(place(line.start), place(line.end), line.kind)),
            Drawn::Arc(arc) => Drawn::Arc(Arc { centre: place(arc.centre), ..arc }),
        });
        moved.collect()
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
