//! What each tool makes of a press, a move and a release.

use bevy::prelude::default;
use bevy_egui::egui::Pos2;

use super::Tool;
use super::change::Change;
use super::grip::Grip;
use super::placing::Placing;
use super::snap::{LINE_REACH, Magnets, Snap, Target};
use crate::drawing::{Drawn, LineKind, View, ViewName};
use crate::editor::document::DocumentCommand;
use crate::editor::reconstruct::Problem;
use crate::editor::toolkit::{Pane, number};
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
    Placing(Placing),
    Dragging {
        grip: Grip,
        from: DVec2,
        before: View,
    },
    /// Waiting for the new size of a line or a circle that has been clicked.
    Sizing {
        grip: Grip,
        clicked: DVec2,
        size: Placing,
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
    /// The size that is being typed, in words.
    pub typed: Option<String>,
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

impl Gesture {
    /// Whether a press in its pane belongs to it, and begins nothing new.
    pub(super) fn takes_presses(&self) -> bool {
        !matches!(self.doing, Doing::Sizing { .. })
    }

    /// The shape that a size can be typed for, which is one that was begun by a click.
    pub(super) fn awaiting_size(&mut self) -> Option<&mut Placing> {
        match &mut self.doing {
            Doing::Placing(placing) if !placing.is_first_press => Some(placing),
            Doing::Sizing { size, .. } => Some(size),
            _ => None,
        }
    }
}

/// Ends a gesture, and takes back what it has previewed.
pub(super) fn abandon(gesture: &mut Option<Gesture>) -> Option<DocumentCommand> {
    gesture.take().filter(|it| !matches!(it.doing, Doing::Placing(_))).map(|_| DocumentCommand::Cancel)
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

    pub(super) fn press(&self, position: Pos2) -> Option<Doing> {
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
            _ => Doing::Placing(Placing::new(self.tool, self.snap(aim, None, None).point)),
        })
    }

    pub(super) fn slide(&self, doing: &mut Doing, position: Pos2) -> Option<DocumentCommand> {
        let aim = self.aim(position);
        let change = match doing {
            Doing::Placing(placing) => {
                placing.follow(aim);
                return None;
            }
            Doing::Sizing { .. } => return None,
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

    pub(super) fn release(&self, gesture: &mut Option<Gesture>, position: Pos2) -> Option<DocumentCommand> {
        let placing = match gesture.take()?.doing {
            Doing::Placing(placing) => placing,
            Doing::Dragging { grip, from, .. } if from.distance(self.aim(position)) < self.reach() => {
                let size = grip.tool().map(|tool| Placing::new(tool, from));
                *gesture =
                    size.map(|size| Gesture { pane: self.at, doing: Doing::Sizing { grip, clicked: from, size } });
                return Some(DocumentCommand::Cancel);
            }
            _ => return Some(DocumentCommand::Commit),
        };
        // A click on a button elsewhere places nothing; a drag that leaves the pane stops at its rim.
        if !placing.is_first_press && !self.pane.rect.contains(position) {
            return None;
        }
        self.place(gesture, placing, position)
    }

    /// Puts down the point that a typed size gives, wherever the pointer is.
    pub(super) fn enter(&self, gesture: &mut Option<Gesture>, position: Pos2) -> Option<DocumentCommand> {
        let placing = gesture.as_mut()?.awaiting_size().filter(|placing| !placing.typed.is_empty())?.clone();
        let Doing::Sizing { grip, clicked, .. } = gesture.take()?.doing else {
            return self.place(gesture, placing, position);
        };
        let size = placing.sizes().filter(|&(size, second)| size > self.gap && second.is_none())?.0;
        let resized = grip.resized(self.view()?, clicked, size, self.gap);
        Some(DocumentCommand::Apply(Change::Rearrange(resized).edit(self.name).named("change size")))
    }

    fn place(&self, gesture: &mut Option<Gesture>, placing: Placing, position: Pos2) -> Option<DocumentCommand> {
        let point = self.next_point(&placing, self.aim(position)).point;
        let (drawn, rest) = placing.place(point, self.kind, self.gap);
        *gesture = rest.map(|placing| Gesture { pane: self.at, doing: Doing::Placing(placing) });
        (!drawn.is_empty()).then(|| DocumentCommand::Apply(Change::Draw(drawn).edit(self.name)))
    }

    fn next_point(&self, placing: &Placing, aim: DVec2) -> Snap {
        let pointed = self.snap(aim, Some(placing.last()), None);
        let typed = placing.typed_point(pointed.point);
        typed.map_or(pointed, |point| Snap { point, target: Target::Paper, guides: [None; 2] })
    }

    pub(super) fn prospect(&self, doing: Option<&Doing>, position: Pos2) -> Prospect {
        let aim = self.aim(position);
        match (doing, self.tool) {
            (Some(Doing::Placing(placing)), _) => {
                let snap = self.next_point(placing, aim);
                Prospect {
                    drawn: placing.shape(snap.point, self.kind, self.gap),
                    snap: Some(snap),
                    point: matches!(self.tool, Tool::Circle | Tool::Arc).then(|| placing.points[0]),
                    typed: placing.caption(),
                    ..default()
                }
            }
            (Some(Doing::Dragging { grip, from, before }), _) => {
                Prospect { snap: Some(self.snap(grip.handle(*from, aim), None, Some(before))), ..default() }
            }
            (Some(Doing::Sizing { grip, clicked, size }), _) => {
                let typed = size.caption().or_else(|| size.caption_of(&number(grip.size())));
                let snap = Some(Snap { point: *clicked, target: Target::Paper, guides: [None; 2] });
                Prospect { snap, touched: Vec::from_iter(grip.drawn()), typed, ..default() }
            }
            (Some(Doing::Sweeping { .. }), _) => Prospect::default(),
            (None, Tool::Drag) => match self.view().and_then(|view| Grip::at(view, aim, self.reach())) {
                Some(Grip::Point(point)) => Prospect { point: Some(point), ..default() },
                grip => Prospect { touched: Vec::from_iter(grip.as_ref().and_then(Grip::drawn)), ..default() },
            },
            (None, Tool::Erase | Tool::Retype) => Prospect {
                touched: self.view().and_then(|view| self.stretch_at(view, aim)).into_iter().collect(),
                ..default()
            },
            (None, _) => Prospect { snap: Some(self.snap(aim, None, None)), ..default() },
        }
    }
}
