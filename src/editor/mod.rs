//! The editor, as Bevy plugins.
//!
//! [`run`] opens the whole editor. Each plugin also works alone in another `App`, with or without a window, and brings
//! the plugins that it needs. They meet in three places:
//!
//! - the [`Session`] holds the document, which only a [`DocumentCommand`] changes;
//! - whatever is shown is a [`Figure`], whose children are its [`Vertex`], [`Edge`] and [`Face`] entities;
//! - each frame runs through the steps of [`EditorSet`].
//!
//! The document has z up. In Bevy's space it stands with y up.

// A system's parameters are its list of what it reads and writes.
#![allow(clippy::too_many_arguments, clippy::type_complexity)]

/// Declares a plugin that is built once however often it is added, so that each can add those that it needs.
macro_rules! plugin {
    ($(#[$doc:meta])* $visibility:vis $name:ident, $build:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default)]
        $visibility struct $name;

        impl bevy::app::Plugin for $name {
            fn build(&self, app: &mut bevy::app::App) {
                if !app.is_plugin_added::<Self>() {
                    $build(app);
                }
            }

            fn is_unique(&self) -> bool {
                false
            }
        }
    };
}

mod base;
mod batch;
mod camera;
mod document;
mod figure;
mod files;
mod gallery;
mod gizmo;
mod launch;
mod modelling;
mod panels;
mod planar;
mod projection;
mod reconstruct;
mod selection;
mod shading;
mod sheet;
mod sketch;
mod slicing;
#[cfg(test)]
mod testing;
mod ui;

use bevy::app::{App, First, Last, PostUpdate, PreUpdate, Update};
use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};

pub use base::{EditorSet, Lens, Mode, Notice, SceneCamera, Tasks, Theme};
pub use camera::{CameraCommand, CameraPlugin};
pub use document::{DocumentCommand, DocumentPlugin, Edit, Session};
pub use figure::{Edge, Face, Figure, Vertex};
pub use files::{FileCommand, FilesPlugin};
pub use gallery::GalleryPlugin;
pub use launch::{LaunchError, run};
pub use modelling::ModellingPlugin;
pub use panels::{PanelsPlugin, show_panels};
pub use planar::{AtFault, MeshCheck, MeshCommand, MeshFace, MeshHalfEdge, MeshVertex, PlanarMeshPlugin};
pub use projection::{GlassBox, LiveDrawing, ProjectionPlugin};
pub use reconstruct::{Candidate, Fate, Playback, ReconstructCommand, ReconstructPlugin, Solver};
pub use selection::{Hovered, Selected, SelectionPlugin};
pub use shading::{Shading, ShadingPlugin};
pub use sheet::{SheetCommand, SheetPlugin};
pub use sketch::{SketchCommand, SketchPlugin};
pub use slicing::{Cut, Side, SliceCommand, SliceSettings, SlicingPlugin};

plugin!(
    /// Every plugin of the editor. To be seen it needs Bevy's `DefaultPlugins` and `EguiPlugin`, added before it.
    /// It takes the app as its own, and runs the main schedules on one thread.
    pub EditorPlugin,
    build
);

/// Menus list their entries in the order of these plugins.
fn build(app: &mut App) {
    // The systems are small, and run one after another: handing them between threads costs more than they do.
    for schedule in [First.intern(), PreUpdate.intern(), Update.intern(), PostUpdate.intern(), Last.intern()] {
        app.edit_schedule(schedule, |schedule| _ = schedule.set_executor(SingleThreadedExecutor::new()));
    }
    app.add_plugins((FilesPlugin, DocumentPlugin, CameraPlugin, SelectionPlugin, ShadingPlugin, ProjectionPlugin));
    app.add_plugins(ModellingPlugin);
    app.add_plugins(SlicingPlugin);
    app.add_plugins(SheetPlugin);
    app.add_plugins(PlanarMeshPlugin);
    app.add_plugins((ReconstructPlugin, SketchPlugin));
    app.add_plugins((GalleryPlugin, PanelsPlugin));
}
