//! The solutions: the one on show, pictures of it and its neighbours, and how it differs from another.

use std::sync::Arc;

use bevy::prelude::*;
use rustc_hash::FxHashMap;

use super::problem::standard_frame;
use super::{Fate, Layers, Playback, Solver, is_new};
use crate::drawing::{Frame, View, project};
use crate::editor::batch::{Batch, Look, Pattern, Pen, Shown};
use crate::editor::figure::{Concealed, Figure, Prepared};
use crate::editor::foundation::{Mode, Task, Tasks, Theme};
use crate::editor::shading::Shading;
use crate::geometry::{DVec3, Progress};
use crate::reconstruct::Element;
use crate::solid::{Solid, SolidKind};

/// How many solutions have their pictures on one page of the list.
pub(super) const PAGE: usize = 10;

/// Marks the figure of the solution on show. It is concealed, because it is the candidates that the pointer picks.
#[derive(Component)]
pub(super) struct OnShow;

/// A solid that another mode wants on show in place of a solution.
#[derive(Resource, Default)]
pub(crate) struct Exhibit(pub Option<Arc<Solid>>);

/// Off the isometric, in which the edges of blocks fall on each other.
pub(super) fn pictorial_frame() -> Frame {
    Frame::toward(DVec3::new(0.56, -0.70, 0.48)).expect("the direction is not zero")
}

pub(super) fn show_solution(
    mut commands: Commands,
    mut figure: Option<Single<(Entity, &mut Figure), With<OnShow>>>,
    solver: Res<Solver>,
    playback: Res<Playback>,
    exhibit: Res<Exhibit>,
    mode: Res<Mode>,
) {
    let nearest = solver.answer.nearest.as_ref().map(|nearest| &nearest.solid);
    let second_best = solver.answer.wireframe.as_ref().or(nearest).filter(|_| playback.position().is_none());
    let solid = playback.finished(&solver).map(|solution| &solver.solutions()[solution]).or(second_best);
    let solid = if *mode == Mode::Reconstruct { solid } else { exhibit.0.as_ref() };
    match (figure.as_deref_mut(), solid.cloned().map(Figure::new)) {
        (Some((_, figure)), Some(wanted)) => drop(figure.set_if_neq(wanted)),
        (Some((entity, _)), None) => commands.entity(*entity).despawn(),
        (None, Some(wanted)) => drop(commands.spawn((wanted, OnShow, Concealed))),
        (None, None) => {}
    }
}

pub(super) fn gather_solid(
    mut shown: Query<&mut Shown>,
    figure: Option<Single<(&Figure, &Prepared), With<OnShow>>>,
    layers: Res<Layers>,
    shading: Res<Shading>,
    theme: Res<Theme>,
) {
    let wanted = figure.map(Single::into_inner).map(|(figure, prepared)| {
        let shading = if figure.solid.kind() == SolidKind::Wireframe { Shading::Wireframe } else { *shading };
        let batch = prepared.shape.as_ref().map(|shape| shape.batch.clone());
        Shown { batch, look: shading.look(theme.palette(), 0), ..default() }
    });
    if let Ok(mut shown) = shown.get_mut(layers.solid) {
        shown.set_if_neq(wanted.unwrap_or_default());
    }
}

/// Views of the solutions.
#[derive(Resource, Default)]
pub(super) struct Pictures {
    /// The chosen solution's top, front and side, while the result is on show.
    pub views: Vec<View>,
    /// Pictorial views of those on its page of the list.
    pub pictorials: FxHashMap<usize, View>,
}

fn pictures_of(chosen: &Solid, page: Vec<(usize, Arc<Solid>)>, progress: &Progress) -> Option<Pictures> {
    let views = (0..3).map(|at| project(chosen, standard_frame(at), progress).ok()).collect::<Option<_>>()?;
    let pictorial = |(at, solid): (usize, Arc<Solid>)| Some((at, project(&solid, pictorial_frame(), progress).ok()?));
    Some(Pictures { views, pictorials: page.into_iter().map(pictorial).collect::<Option<_>>()? })
}

pub(super) fn draw_pictures(
    mut pictures: ResMut<Pictures>,
    mut task: Local<Task<Option<Pictures>>>,
    mut last: Local<Option<(u64, Option<usize>)>>,
    solver: Res<Solver>,
    playback: Res<Playback>,
    tasks: Res<Tasks>,
) {
    let chosen = playback.finished(&solver).filter(|_| playback.position().is_none());
    let is_same_answer = last.is_some_and(|(answer, _)| answer == solver.answer_number);
    if is_new(&mut last, (solver.answer_number, chosen)) {
        *task = Task::default();
        if !is_same_answer {
            pictures.pictorials.clear();
        }
        let Some(chosen) = chosen else { return pictures.views.clear() };
        let page = solver.solutions().iter().cloned().enumerate().skip(chosen / PAGE * PAGE).take(PAGE);
        let page = page.filter(|(at, _)| !pictures.pictorials.contains_key(at)).collect();
        let solid = solver.solutions()[chosen].clone();
        let is_quick = solid.edges().len() <= 100;
        task.run(&tasks, "Drawing the solutions", is_quick, move |progress| pictures_of(&solid, page, progress));
    }
    if let Some(Pictures { views, pictorials }) = task.finished().flatten() {
        pictures.views = views;
        pictures.pictorials.extend(pictorials);
    }
}

/// The candidate faces that tell the chosen solution from another.
#[derive(Resource, Debug, Default, PartialEq)]
pub(super) struct Differences {
    /// `None` if no other has been seen, or the trace does not reach both.
    pub other: Option<usize>,
    pub only_here: Vec<u32>,
    pub only_there: Vec<u32>,
}

impl Differences {
    fn between(solver: &Solver, chosen: usize, other: usize) -> Option<Self> {
        let story = solver.story();
        let (here, there) = (story.arrival(chosen)?, story.arrival(other)?);
        let has = |face, position| story.fate(Element::Face(face), position).and_then(Fate::truth) == Some(true);
        let faces = 0..story.trace.faces.len() as u32;
        let only = |one, not| faces.clone().filter(|&face| has(face, one) && !has(face, not)).collect();
        Some(Self { other: Some(other), only_here: only(here, there), only_there: only(there, here) })
    }
}

pub(super) fn compare(
    mut differences: ResMut<Differences>,
    mut last: Local<Option<(u64, usize, Option<usize>)>>,
    solver: Res<Solver>,
    playback: Res<Playback>,
) {
    let (chosen, rival) = (playback.solution(), playback.rival);
    if is_new(&mut last, (solver.answer_number, chosen, rival)) {
        *differences = rival.and_then(|rival| Differences::between(&solver, chosen, rival)).unwrap_or_default();
    }
}

/// What only this solution has is filled; what only the other has is outlined in dashes. The outlines show
/// through the solid, since they are often at its back.
pub(super) fn gather_differences(
    mut commands: Commands,
    mut last: Local<Option<(bool, Theme, u64)>>,
    differences: Res<Differences>,
    solver: Res<Solver>,
    playback: Res<Playback>,
    layers: Res<Layers>,
    mode: Res<Mode>,
    theme: Res<Theme>,
) {
    let is_on = *mode == Mode::Reconstruct && playback.marks_differences && playback.position().is_none();
    if !(is_new(&mut last, (is_on, *theme, solver.answer_number)) | differences.is_changed()) {
        return;
    }
    let (palette, mut seen, mut through) = (theme.palette(), Batch::default(), Batch::default());
    for (faces, veil, pen) in [
        (&differences.only_there, 0.04, Pen::new(palette.hover, 1.8).with(Pattern::Dashed)),
        (&differences.only_here, 0.4, Pen::new(palette.good, 2.2)),
    ] {
        for face in faces.iter().filter_map(|&face| solver.story().trace.faces.get(face as usize).filter(|_| is_on)) {
            face.triangles.iter().for_each(|corners| seen.veil(corners, pen.colour.gamma_multiply(veil)));
            for &ends in &face.outline {
                seen.line(ends, pen);
                through.line(ends, Pen { width: 1.4, ..pen });
            }
        }
    }
    for &ends in solver.answer.nearest.iter().filter(|_| is_on).flat_map(|nearest| &nearest.undrawn) {
        seen.line(ends, Pen::new(palette.error, 3.0));
        through.line(ends, Pen::new(palette.error, 1.6).with(Pattern::Dashed));
    }
    commands.entity(layers.differences).insert(Shown::new(seen, Look { layer: 2, ..default() }));
    let faintly = Look { on_top: true, opacity: 0.7, layer: 1, ..default() };
    commands.entity(layers.hidden_differences).insert(Shown::new(through, faintly));
}
