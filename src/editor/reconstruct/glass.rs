//! The drawing on the glass box, and what is marked on it there.

use std::f64::consts::TAU;
use std::sync::Arc as Shared;

use bevy::prelude::*;
use itertools::Itertools;

use super::problem::standard_frame;
use super::solids::Pictures;
use super::{Layers, Problem, Solver, is_new};
use crate::drawing::{Arc, Drawing, Line, LineKind, View, ViewName};
use crate::editor::batch::{Batch, Look, Pattern, Pen, Shown};
use crate::editor::camera::CameraCommand;
use crate::editor::document::{DocumentLoaded, Session};
use crate::editor::figure::Framed;
use crate::editor::foundation::{Lens, Mode, Theme};
use crate::editor::projection::{GlassBox, LiveDrawing};
use crate::geometry::{Bounds, DAffine3, DVec2, DVec3};
use crate::reconstruct::Stretch;

/// The panes for the top, the front and the side, where they are now.
#[derive(Clone, Copy)]
pub(super) struct Glass<'a> {
    pub views: [Option<&'a View>; 3],
    placements: [DAffine3; 3],
}

impl<'a> Glass<'a> {
    /// `None` while the panes are not on show.
    pub(super) fn new(panes: &GlassBox, problem: &'a Problem) -> Option<Self> {
        let [top, front, side] = ViewName::THREE.map(|name| panes.placement(name));
        Some(Self { views: problem.views(), placements: [top?, front?, side?] })
    }

    /// Where a point falls on a pane.
    pub(super) fn image(self, pane: usize, point: DVec3) -> DVec3 {
        self.placements[pane].transform_point3(standard_frame(pane).image(point).extend(0.0))
    }

    /// Where a point of a view's page is, if that view has a pane.
    pub(super) fn place(self, name: ViewName, point: DVec2) -> Option<DVec3> {
        let pane = self.views.iter().position(|view| view.is_some_and(|view| view.name == name))?;
        Some(self.image(pane, self.views[pane]?.frame.point_at(point, 0.0)))
    }

    /// Draws a path of a view's page.
    pub(super) fn trace(self, batch: &mut Batch, name: ViewName, path: &[DVec2], pen: Pen) {
        let places = path.iter().filter_map(|&point| self.place(name, point));
        places.tuple_windows().for_each(|(from, to)| batch.line([from, to], pen));
    }
}

/// Points along a stretch.
pub(crate) fn path_of(stretch: &Stretch) -> Vec<DVec2> {
    match &stretch.arc {
        Some(arc) => arc.chords().map(|chord| chord.start).chain([arc.point_at(1.0)]).collect(),
        None => vec![stretch.start, stretch.end],
    }
}

/// The lines that no solid explains, and those that the nearest would add.
pub(super) fn faults(solver: &Solver) -> Vec<(ViewName, Vec<DVec2>, LineKind)> {
    let (unexplained, missing) = (&solver.diagnosis().unexplained, &solver.diagnosis().missing);
    unexplained.iter().chain(missing).map(|stretch| (stretch.view, path_of(stretch), stretch.kind)).collect()
}

/// A view from the left, the back or below shares the pane of its opposite, and is seen there through the glass.
fn on_pane(pane: usize, view: &View) -> View {
    let frame = standard_frame(pane);
    if view.frame == frame {
        return view.clone();
    }
    let mirror = |point| frame.image(view.frame.point_at(point, 0.0));
    let mirror_arc = |arc: &Arc| {
        let start_angle = mirror(DVec2::from_angle(arc.start_angle + arc.sweep)).to_angle().rem_euclid(TAU);
        Arc::new(mirror(arc.centre), arc.radius, start_angle, arc.sweep, arc.kind)
    };
    let lines = view.lines.iter().map(|line| Line::new(mirror(line.start), mirror(line.end), line.kind)).collect();
    View { lines, arcs: view.arcs.iter().map(mirror_arc).collect(), ..View::new(frame) }
}

/// The box comes with the mode, and is afterwards as it was before.
pub(super) fn hang_drawing(
    mut loaded: MessageReader<DocumentLoaded>,
    mut live: ResMut<LiveDrawing>,
    mut panes: ResMut<GlassBox>,
    mut was_shown: Local<Option<bool>>,
    mut camera: MessageWriter<CameraCommand>,
    mut fitted: Local<Option<(Option<Bounds>, Rect)>>,
    lens: Res<Lens>,
    problem: Res<Problem>,
    session: Res<Session>,
    mode: Res<Mode>,
) {
    if *mode != Mode::Reconstruct {
        if let Some(was_shown) = was_shown.take() {
            (*live, panes.is_shown) = (LiveDrawing::default(), was_shown);
        }
        return;
    }
    if loaded.read().count() > 0 {
        panes.is_unfolded = false;
    }
    let is_entering = was_shown.is_none();
    if is_entering {
        *was_shown = Some(std::mem::replace(&mut panes.is_shown, true));
    }
    if is_entering || problem.is_changed() {
        let views = problem.views().into_iter().enumerate().filter_map(|(pane, view)| Some(on_pane(pane, view?)));
        let bounds = problem.bounds.filter(|_| problem.drawing.is_some());
        *live = bounds
            .map(|bounds| LiveDrawing::new(Shared::new(Drawing::new(views.collect())), bounds))
            .unwrap_or_default();
    }
    // The 3D view shrinks when the sheet is enlarged for sketching.
    if !session.is_previewing() && is_new(&mut fitted, (problem.bounds, lens.rect())) {
        camera.write(CameraCommand::Fit);
    }
}

/// Marks the faults, and fills an empty pane with that view of the chosen solution.
pub(super) fn gather(
    mut commands: Commands,
    (problem, solver, pictures): (Res<Problem>, Res<Solver>, Res<Pictures>),
    panes: Res<GlassBox>,
    layers: Res<Layers>,
    mode: Res<Mode>,
    theme: Res<Theme>,
) {
    let has_news = problem.is_changed() || solver.is_changed() || pictures.is_changed();
    if !(has_news || panes.is_changed() || mode.is_changed() || theme.is_changed()) {
        return;
    }
    let (palette, is_on, mut batch) = (theme.palette(), *mode == Mode::Reconstruct, Batch::default());
    let pattern = |kind| if kind == LineKind::Hidden { Pattern::Dashed } else { Pattern::Solid };
    if let Some(glass) = Glass::new(&panes, &problem).filter(|_| is_on) {
        for (pane, view) in pictures.views.iter().enumerate().filter(|&(pane, _)| problem.drawn(pane).is_none()) {
            for line in view.flattened().iter() {
                let ends = [line.start, line.end].map(|end| glass.image(pane, view.frame.point_at(end, 0.0)));
                batch.line(ends, Pen::new(palette.accent, 1.2).with(pattern(line.kind)));
            }
        }
        for (view, path, kind) in faults(&solver) {
            glass.trace(&mut batch, view, &path, Pen::new(palette.error, 3.5).with(pattern(kind)));
        }
    }
    let framed = problem.bounds.filter(|_| is_on).map(Framed).unwrap_or_default();
    commands
        .entity(layers.glass)
        .insert((Shown::new(batch, Look { layer: 4, on_top: panes.is_unfolded, ..default() }), framed));
}
