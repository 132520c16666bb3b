//! The Planar mesh mode: the document's mesh with its half-edges and its verdict, checked again at each change.

mod canvas;
mod controls;
mod elements;
mod paint;
#[cfg(test)]
mod tests;

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};

use self::elements::MeshHalfEdge;
use super::camera::CameraCommand;
use super::document::{DocumentLoaded, DocumentPlugin, Edit, Session};
use super::foundation::{EditorSet, Mode, Task, Tasks};
use super::selection::{Selected, shift};
use super::toolkit::{Action, AppUi, Menu, Slot};
use crate::geometry::Cancelled;
use crate::planar::{PlanarMesh, Verdict};

/// A mesh with up to this many vertices is checked within the frame, in about two milliseconds.
const QUICK_VERTICES: usize = 5000;

plugin!(
    /// Keeps the [`MeshCheck`] in step with the document's planar mesh. With the panels, [`Mode::PlanarMesh`] shows
    /// the mesh and its half-edges.
    ///
    /// ```
    /// use bevy::prelude::*;
    /// use threeview::editor::{DocumentCommand, Edit, MeshCheck, PlanarMeshPlugin};
    /// use threeview::planar::PlanarMesh;
    ///
    /// let mut app = App::new();
    /// app.add_plugins((MinimalPlugins, PlanarMeshPlugin));
    /// let triangle = PlanarMesh::new(vec![[0, 0], [4, 0], [0, 3]], [[0, 1, 2], [2, 1, 0]])?;
    /// let edit = Edit::new("add mesh", move |document| document.planar_mesh = Some(triangle.clone()));
    /// app.world_mut().write_message(DocumentCommand::Apply(edit));
    /// while app.world().resource::<MeshCheck>().verdict().is_none() {
    ///     app.update();
    /// }
    /// assert!(app.world().resource::<MeshCheck>().verdict().unwrap().fault().is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub PlanarMeshPlugin,
    build
);

fn build(app: &mut App) {
    let show = elements::show_mesh.run_if(resource_changed::<MeshCheck>);
    app.add_plugins(DocumentPlugin)
        .init_resource::<MeshCheck>()
        .init_resource::<canvas::Canvas>()
        .add_message::<MeshCommand>()
        .add_message::<CameraCommand>()
        .add_systems(Update, (check_mesh, show, obey_commands, canvas::fit_again).chain().in_set(EditorSet::Spawn))
        .add_panel(Slot::Centre, Mode::PlanarMesh, canvas::show)
        .add_panel(Slot::Controls, Mode::PlanarMesh, controls::show_verdict)
        .add_panel(Slot::Controls, Mode::PlanarMesh, controls::show_selection)
        .add_panel(Slot::Hint, Mode::PlanarMesh, controls::show_hint);
    let walks = [
        ("Next half-edge", MeshCommand::Next, Key::N),
        ("Previous half-edge", MeshCommand::Previous, Key::P),
        ("Twin half-edge", MeshCommand::Twin, Key::T),
    ];
    let action = |(label, command, key)| Action::sending(label, command).keys(Modifiers::NONE, key);
    app.add_actions(Menu::None, walks.map(action).map(|action| action.in_mode(Mode::PlanarMesh)));
}

/// The document's planar mesh as it was last checked. While a change to a large mesh is being checked, the earlier
/// verdict stays.
#[derive(Resource, Debug, Default)]
pub struct MeshCheck(Option<(PlanarMesh, Verdict)>);

impl MeshCheck {
    /// The verdict, if there is a mesh and its check has ended.
    pub fn verdict(&self) -> Option<&Verdict> {
        self.0.as_ref().map(|(_, verdict)| verdict)
    }
}

/// Changes which element of the planar mesh is [`Selected`].
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
enum MeshCommand {
    /// Selects this vertex or half-edge, or nothing.
    Select(Option<Entity>),
    /// Goes on round the face of the selected half-edge.
    Next,
    /// Goes back round that face.
    Previous,
    /// Goes across the edge, if a face walks it the other way.
    Twin,
}

impl Edit {
    /// Moves the vertex at this position in the planar mesh, if there is one.
    fn mesh_vertex(index: usize, to: [i64; 2]) -> Self {
        Self::new("move vertex", move |document| {
            if let Some(mesh) = document.planar_mesh.as_mut().filter(|mesh| index < mesh.points().len()) {
                mesh.move_point(index, to);
            }
        })
    }
}

/// The last verdict stays on show until the next is ready, unless it is of another document.
fn check_mesh(
    mut task: Local<Task<Result<(PlanarMesh, Verdict), Cancelled>>>,
    mut started_for: Local<Option<u64>>,
    mut loaded: MessageReader<DocumentLoaded>,
    mut check: ResMut<MeshCheck>,
    session: Res<Session>,
    tasks: Res<Tasks>,
) {
    let mesh = session.document().planar_mesh.as_ref();
    if (loaded.read().count() > 0 || mesh.is_none()) && check.0.is_some() {
        check.0 = None;
    }
    if started_for.replace(session.work()) != Some(session.work()) {
        *task = Task::default();
        if let Some(mesh) = mesh.cloned() {
            task.run(&tasks, "Checking the mesh", mesh.points().len() <= QUICK_VERTICES, move |progress| {
                Ok(match mesh.check(progress)? {
                    Verdict::Valid(found) if found.is_reversed => (mesh.reversed(), Verdict::Valid(found)),
                    verdict => (mesh, verdict),
                })
            });
        }
    }
    if let Some(outcome) = task.finished() {
        check.0 = outcome.ok();
    }
}

fn obey_commands(
    mut asked: MessageReader<MeshCommand>,
    mut commands: Commands,
    selected: Query<Entity, (With<Selected>, elements::IsPickable)>,
    pickable: Query<Option<&MeshHalfEdge>, elements::IsPickable>,
) {
    let before = selected.iter().next();
    let after = asked.read().fold(before, |current, command| {
        let half_edge = current.and_then(|entity| pickable.get(entity).ok()?);
        match (command, half_edge) {
            (MeshCommand::Select(entity), _) => entity.filter(|&entity| pickable.contains(entity)),
            (MeshCommand::Next, Some(half_edge)) => Some(half_edge.next),
            (MeshCommand::Previous, Some(half_edge)) => Some(half_edge.previous),
            (MeshCommand::Twin, Some(half_edge)) => half_edge.twin.or(current),
            (_, None) => current,
        }
    });
    shift::<Selected>(&mut commands, &mut { before }, after);
}
