//! What each tool makes of a press, a move and a release.

use std::f64::consts::{PI, TAU};

use bevy::prelude::default;
use bevy_egui::egui::Pos2;

use super::Tool;
use super::change::Change;
use super::grip::Grip;
use super::snap::{LINE_REACH, Magnets, Snap};
use crate::drawing::Drawn;
use crate::drawing::{Arc, Line, LineKind, View, ViewName};
use crate::editor::document::DocumentCommand;
use crate::editor::reconstruct::Problem;
use crate::editor::ui::Pane;
use crate::geometry::DVec2;

/// Something that has been begun in one pane.
#[derive(Clone, Debug)]
pub(super) struct Gesture {
    pub pane: usize,
    pub doing: Doing,
}

#[derive(Clone, Debug)]
pub(super) enum Doing {
    /// Placing the points of a shape, by clicks or by one drag.
    Placing {
        points: Vec<DVec2>,
        /// Whether the press that began it is still down.
        is_first_press: bool,
        /// For an arc, how far the pointer has gone round, anticlockwise.
        turned: f64,
    },
    Dragging {
        grip: Grip,
        from: DVec2,
        before: View,
    },
    /// Gathering the stretches that the pointer passes, to erase them or change their type.
    Sweeping {
        stretches: Vec<Drawn>,
        last: DVec2,
        before: View,
    },
}

/// What the pointer is about to do, for painting.
#[derive(Default)]
pub(super) struct Prospect {
    pub snap: Option<Snap>,
    /// What would be drawn.
    pub drawn: Vec<Drawn>,
    /// What would be taken hold of.
    pub touched: Vec<Drawn>,
    pub point: Option<DVec2>,
}

/// One pane, as a tool sees it.
pub(super) struct Hand<'a> {
    pub problem: &'a Problem,
    pub at: usize,
    pub pane: Pane,
    pub name: ViewName,
    pub tool: Tool,
    pub kind: LineKind,
    pub step: f64,
    pub gap: f64,
    /// Whether a line is taken whole, and not only between its junctions.
    pub takes_whole: bool,
}

/// Ends a gesture, and takes back what it has previewed.
pub(super) fn abandon(gesture: &mut Option<Gesture>) -> Option<DocumentCommand> {
    gesture.take().filter(|it| !matches!(it.doing, Doing::Placing { .. })).map(|_| DocumentCommand::Cancel)
}

impl Hand<'_> {
    fn view(&self) -> Option<&View> {
        self.problem.views()[self.at]
    }

    fn reach(&self) -> f64 {
        LINE_REACH / self.pane.scale
    }

    fn aim(&self, position: Pos2) -> DVec2 {
        self.pane.to_page(self.pane.rect.clamp(position))
    }

    /// `own` stands in for this pane's view while a drag changes it.
    fn snap(&self, aim: DVec2, anchor: Option<DVec2>, own: Option<&View>) -> Snap {
        let mut views = self.problem.views();
        views[self.at] = own.or(views[self.at]);
        let (frames, pixel) = (self.problem.frames().map(|(_, frame)| frame), self.pane.scale.recip());
        Magnets { views, frames, pane: self.at, anchor, pixel, step: self.step, gap: self.gap }.snap(aim)
    }

    fn stretch_at(&self, view: &View, aim: DVec2) -> Option<Drawn> {
        let drawn = Drawn::near(view, aim, self.reach()).into_iter().next()?;
        Some(if self.takes_whole { drawn } else { drawn.stretch_at(view, aim, self.gap) })
    }

    pub fn press(&self, position: Pos2) -> Option<Doing> {
        let aim = self.aim(position);
        Some(match self.tool {
            Tool::Drag => Doing::Dragging {
                grip: Grip::at(self.view()?, aim, self.reach())?,
                from: aim,
                before: self.view()?.clone(),
            },
            Tool::Erase | Tool::Retype => {
                Doing::Sweeping { stretches: Vec::new(), last: aim, before: self.view()?.clone() }
            }
            _ => Doing::Placing { points: vec![self.snap(aim, None, None).point], is_first_press: true, turned: 0.0 },
        })
    }

    pub fn slide(&self, doing: &mut Doing, position: Pos2) -> Option<DocumentCommand> {
        let aim = self.aim(position);
        let change = match doing {
            Doing::Placing { points, turned, .. } => {
                if let ([centre, start], Tool::Arc) = (&points[..], self.tool) {
                    *turned = nearest_turn(*start - *centre, aim - *centre, *turned);
                }
                return None;
            }
            Doing::Dragging { grip, from, before } => {
                let moved = grip.moved(before, self.snap(grip.handle(*from, aim), None, Some(before)).point, self.gap);
                if from.distance(aim) < self.reach() || Drawn::all(before).eq(moved.iter().cloned()) {
                    return Some(DocumentCommand::Cancel);
                }
                Change::Rearrange(moved)
            }
            Doing::Sweeping { stretches, last, before } => {
                let (from, known) = (std::mem::replace(last, aim), stretches.len());
                let samples = (from.distance(aim) / self.reach()).ceil().max(1.0);
                for sample in 1..=samples as u32 {
                    let found = self.stretch_at(before, from.lerp(aim, f64::from(sample) / samples));
                    stretches.extend(found.filter(|found| !stretches.contains(found)));
                }
                let swept = (stretches.len() > known).then(|| stretches.clone())?;
                if self.tool == Tool::Erase { Change::Erase(swept) } else { Change::Retype(swept) }
            }
        };
        Some(DocumentCommand::Preview(change.edit(self.name)))
    }

    pub fn release(&self, gesture: &mut Option<Gesture>, position: Pos2) -> Option<DocumentCommand> {
        let Doing::Placing { mut points, is_first_press, turned } = gesture.take()?.doing else {
            return Some(DocumentCommand::Commit);
        };
        // A click on a button elsewhere places nothing; a drag that leaves the pane stops at its rim.
        if !is_first_press && !self.pane.rect.contains(position) {
            return None;
        }
        let (last, point) = (*points.last()?, self.snap(self.aim(position), points.last().copied(), None).point);
        let drawn = self.shape(&points, point, turned);
        let goes_on = match self.tool {
            _ if last.distance(point) <= self.gap => is_first_press,
            Tool::Line => !is_first_press && points[0].distance(point) > self.gap,
            _ => drawn.is_empty() || self.tool == Tool::Arc && points.len() == 1,
        };
        let is_radius = self.tool == Tool::Arc && points.len() == 1;
        if last.distance(point) > self.gap && (self.tool == Tool::Line || is_radius) {
            points.push(point);
        }
        let doing = Doing::Placing { points, is_first_press: false, turned };
        *gesture = goes_on.then_some(Gesture { pane: self.at, doing });
        (!drawn.is_empty() && !is_radius).then(|| DocumentCommand::Apply(Change::Draw(drawn).edit(self.name)))
    }

    /// What the tool makes of the points so far and one more; nothing if that has no extent.
    fn shape(&self, points: &[DVec2], point: DVec2, turned: f64) -> Vec<Drawn> {
        let line = |start, end| Drawn::Line(Line::new(start, end, self.kind));
        let Some(&last) = points.last().filter(|last| last.distance(point) > self.gap) else { return Vec::new() };
        match (self.tool, points) {
            (Tool::Rectangle, _) if (point - last).abs().min_element() <= self.gap => Vec::new(),
            (Tool::Rectangle, _) => {
                let corners = [last, last.with_x(point.x), point, last.with_y(point.y)];
                (0..4).map(|at| line(corners[at], corners[(at + 1) % 4])).collect()
            }
            (Tool::Circle, _) => vec![Drawn::Arc(Arc::new(last, last.distance(point), 0.0, TAU, self.kind))],
            (Tool::Arc, &[centre, start]) => {
                let (radius, sweep) = (centre.distance(start), nearest_turn(start - centre, point - centre, turned));
                let from = ((start - centre).to_angle() + sweep.min(0.0)).rem_euclid(TAU);
                let arc = Arc::new(centre, radius, from, sweep.abs(), self.kind);
                (radius * sweep.abs() > self.gap).then_some(Drawn::Arc(arc)).into_iter().collect()
            }
            _ => vec![line(last, point)],
        }
    }

    pub fn prospect(&self, doing: Option<&Doing>, position: Pos2) -> Prospect {
        let aim = self.aim(position);
        match (doing, self.tool) {
            (Some(Doing::Placing { points, turned, .. }), _) => {
                let snap = self.snap(aim, points.last().copied(), None);
                let point = points.first().copied().filter(|_| matches!(self.tool, Tool::Circle | Tool::Arc));
                Prospect { drawn: self.shape(points, snap.point, *turned), snap: Some(snap), point, ..default() }
            }
            (Some(Doing::Dragging { grip, from, before }), _) => {
                Prospect { snap: Some(self.snap(grip.handle(*from, aim), None, Some(before))), ..default() }
            }
            (Some(Doing::Sweeping { .. }), _) => Prospect::default(),
            (None, Tool::Drag) => match self.view().and_then(|view| Grip::at(view, aim, self.reach())) {
                Some(Grip::Point(point)) => Prospect { point: Some(point), ..default() },
                Some(Grip::Line(line)) => Prospect { touched: vec![Drawn::Line(line)], ..default() },
                Some(Grip::Rim(arc)) => Prospect { touched: vec![Drawn::Arc(arc)], ..default() },
                None => Prospect::default(),
            },
            (None, Tool::Erase | Tool::Retype) => Prospect {
                touched: self.view().and_then(|view| self.stretch_at(view, aim)).into_iter().collect(),
                ..default()
            },
            (None, _) => Prospect { snap: Some(self.snap(aim, None, None)), ..default() },
        }
    }
}

/// The angle from one arm to another, whichever way round is nearer to the angle so far, and at most a full turn.
fn nearest_turn(from: DVec2, to: DVec2, so_far: f64) -> f64 {
    let angle = to.to_angle() - from.to_angle();
    (so_far + (angle - so_far + PI).rem_euclid(TAU) - PI).clamp(-TAU, TAU)
}
