//! The tools that add to an object or take from it: holes, sketches, chamfers and roundings, booleans and copies.
//!
//! Each makes a [`Plan`] of its settings and the selection. The plan's solids are shown as ghosts, and carrying it out is
//! one undo step.

mod blend;
mod combine;
mod copies;
mod hole;
mod seat;
mod sketch;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{Key, Ui};

use self::seat::Seat;
use super::{Subject, Tool};
use crate::editor::batch::{Batch, Look, Pen, Shown};
use crate::editor::document::{DocumentCommand, Edit, Session};
use crate::editor::foundation::{EditorSet, Mode, Notice, Task, Tasks, Theme};
use crate::editor::selection::Pick;
use crate::editor::toolkit::widgets::{Chip, field, heading, note, palette, row, share_of_row};
use crate::editor::toolkit::{AppUi, Slot};
use crate::formats::Object;
use crate::geometry::Progress;
use crate::solid::{Body, EdgeKind, Operation, Solid};

pub(super) fn build(app: &mut App) {
    app.init_resource::<Settings>()
        .init_resource::<Work>()
        .add_systems(Update, (seat::follow_pointer, finish).in_set(EditorSet::Tools))
        .add_systems(Update, (make_plan, seat::show_marks).in_set(EditorSet::Gather))
        .add_panel(Slot::Controls, Mode::Model, show_controls);
    app.world_mut().spawn((Ghosts, Shown::default()));
    app.world_mut().spawn((seat::Marks, Shown::default()));
}

/// What the controls last said.
#[derive(Resource, Clone, Default, PartialEq)]
struct Settings {
    seat: Option<Seat>,
    hole: hole::Hole,
    sketch: sketch::Sketch,
    blend: blend::Blending,
    combining: combine::Combining,
    copies: copies::Copies,
}

/// What a tool would do.
#[derive(Clone)]
struct Plan {
    /// It completes "Undo ...".
    label: &'static str,
    /// The solids that are added, or combined with the object.
    tools: Vec<Object>,
    /// The position of that object, and how. `None` adds the solids as objects.
    combined: Option<(usize, Operation)>,
    /// The positions of the objects that are used up.
    spent: Vec<usize>,
}

/// Why there is no plan.
enum Lack {
    /// What the user is to do next.
    Step(&'static str),
    Fault(String),
}

impl<E: std::error::Error> From<E> for Lack {
    fn from(error: E) -> Self {
        Self::Fault(error.to_string())
    }
}

impl Plan {
    fn combining(label: &'static str, tool: Solid, object: usize, operation: Operation) -> Self {
        Self { label, tools: vec![Object::new("Part", tool)], combined: Some((object, operation)), spent: Vec::new() }
    }

    fn edit(self, objects: &[Object], progress: &Progress) -> Result<Edit, Lack> {
        let Some((index, operation)) = self.combined else { return Ok(Edit::add(self.tools).named(self.label)) };
        let mut solid = Body::from(&objects[index]).placed()?.into_owned();
        for tool in &self.tools {
            let result = solid.combined(&*Body::from(tool).placed()?, operation, progress)?;
            solid = result.ok_or_else(|| Lack::Fault("no material would be left".into()))?;
        }
        let object = Object::new(&objects[index].name, solid);
        Ok(Edit::new(self.label, move |document| {
            document.objects[index] = object.clone();
            let mut positions = 0..;
            document.objects.retain(|_| positions.next().is_some_and(|position| !self.spent.contains(&position)));
        }))
    }
}

/// All that a plan follows from.
type Inputs = (Tool, Settings, Vec<Pick>, Vec<usize>, Option<(usize, bool)>, u64);

#[derive(Resource, Default)]
struct Work {
    inputs: Option<Inputs>,
    plan: Option<Result<Plan, Lack>>,
    /// With the state of the document that it began from.
    task: Task<(u64, Result<Edit, Lack>)>,
}

#[derive(Component)]
struct Ghosts;

fn make_plan(
    mut work: ResMut<Work>,
    mut ghosts: Single<&mut Shown, With<Ghosts>>,
    settings: Res<Settings>,
    subject: Subject,
    tool: Res<Tool>,
    theme: Res<Theme>,
) {
    let (tool, target) = (if *subject.mode == Mode::Model { *tool } else { Tool::Select }, subject.get());
    let state = target
        .as_ref()
        .map(|target| (target.index, target.prepared.placed.is_some() && target.prepared.shape.is_some()));
    let edges = subject.chosen_edges();
    let inputs =
        Some((tool, settings.clone(), subject.selection.all().collect(), edges.clone(), state, subject.session.work()));
    if work.inputs == inputs {
        return;
    }
    let plan = match tool {
        Tool::Hole => Some(settings.hole.plan(settings.seat, target.as_ref())),
        Tool::Sketch => Some(settings.sketch.plan(settings.seat, target.as_ref())),
        Tool::Blend => Some(settings.blend.plan(target.as_ref(), &edges)),
        Tool::Combine => Some(settings.combining.plan(&subject)),
        Tool::Copies => Some(settings.copies.plan(target.as_ref())),
        _ => None,
    };
    let mut batch = Batch::default();
    for plan in plan.iter().flatten() {
        let is_cut = matches!(plan.combined, Some((_, Operation::Subtract)));
        let colour = if is_cut { theme.palette().error } else { theme.palette().good };
        for Object { solid, placement, .. } in &plan.tools {
            let place = |vertex| placement.transform_point3(solid.point(vertex));
            solid
                .faces()
                .flat_map(|face| solid.face_triangles(face))
                .for_each(|corners| batch.veil(&corners.map(place), colour.gamma_multiply(0.2)));
            let creases = solid.edges().filter(|&edge| solid.edge_kind(edge) != EdgeKind::Smooth);
            creases.for_each(|edge| batch.line(solid.edge_ends(edge).map(place), Pen::new(colour, 2.0)));
        }
    }
    **ghosts = Shown::new(batch, Look { on_top: true, layer: 3, ..default() });
    (work.inputs, work.plan) = (inputs, plan);
}

fn show_controls(
    InMut(ui): InMut<Ui>,
    mut settings: ResMut<Settings>,
    mut work: ResMut<Work>,
    session: Res<Session>,
    tasks: Res<Tasks>,
    tool: Res<Tool>,
) {
    let (Work { plan: Some(plan), task, .. }, Settings { seat, hole, sketch, blend, combining, copies }) =
        (&mut *work, &mut *settings)
    else {
        return;
    };
    // In a field, Enter only ends the typing.
    let has_entered = ui.input(|input| input.key_pressed(Key::Enter)) && ui.memory(|memory| memory.focused().is_none());
    ui.scope(|ui| {
        heading(ui, tool.name());
        match *tool {
            Tool::Hole => hole.show(ui, *seat),
            Tool::Sketch => sketch.show(ui, seat),
            Tool::Blend => blend.show(ui),
            Tool::Combine => combining.show(ui),
            _ => copies.show(ui),
        }
        match &*plan {
            Err(Lack::Step(step)) => note(ui, *step),
            Err(Lack::Fault(reason)) => {
                _ = ui.colored_label(palette(ui).error, format!("It cannot be made: {reason}."))
            }
            Ok(plan) => {
                if (row(ui, "", |ui| ui.add(Chip::new("Apply").primary().width(share_of_row(ui, 2))).clicked())
                    || has_entered)
                    && !task.is_pending()
                {
                    let (plan, objects, state) =
                        (plan.clone(), Arc::<[Object]>::from(session.document().objects.clone()), session.work());
                    task.start(&tasks, "Combining", move |progress| (state, plan.edit(&objects, progress)));
                }
            }
        }
    });
}

/// A result is dropped if the document has changed meanwhile.
fn finish(
    work: Res<Work>,
    mut settings: ResMut<Settings>,
    session: Res<Session>,
    mut commands: MessageWriter<DocumentCommand>,
    mut notices: MessageWriter<Notice>,
) {
    match work.task.finished().filter(|(state, _)| *state == session.work()).map(|(_, outcome)| outcome) {
        Some(Ok(edit)) => {
            commands.write(DocumentCommand::Apply(edit));
            (settings.seat, settings.sketch.points) = (None, Vec::new());
        }
        Some(Err(Lack::Fault(reason))) => _ = notices.write(Notice::Error(format!("Nothing was changed: {reason}"))),
        _ => {}
    }
}

/// A row of one number.
fn number_row(ui: &mut Ui, label: &str, value: &mut f64) {
    row(ui, label, |ui| field(ui, label, value, 0.1, share_of_row(ui, 2)));
}
