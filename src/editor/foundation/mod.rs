//! What every plugin stands on: the steps of a frame, the mode, notices, tasks, colours, the pointer and the lens.

mod lens;
mod pointer;
mod sleep;
mod tasks;
mod theme;

use bevy::prelude::*;
use bevy::window::{RequestRedraw, WindowEvent};

pub use lens::{Lens, SceneCamera};
pub(crate) use lens::{Stage, Viewport, update_lens};
pub(crate) use pointer::Pointer;
pub(crate) use sleep::{Awake, SleepPlugin, pace_frames};
pub use tasks::Tasks;
pub(crate) use tasks::{Task, panic_message};
pub(crate) use theme::{InterfaceScale, Palette, Theme};

use crate::formats::Document;

plugin!(pub(crate) BasePlugin, build);

fn build(app: &mut App) {
    use EditorSet::*;
    app.init_resource::<Mode>()
        .init_resource::<Theme>()
        .init_resource::<InterfaceScale>()
        .init_resource::<Tasks>()
        .init_resource::<Stage>()
        .init_resource::<Viewport>()
        .init_resource::<Lens>()
        .init_resource::<Pointer>()
        .add_message::<Notice>()
        .add_message::<WindowEvent>()
        .add_message::<RequestRedraw>()
        .configure_sets(
            Update,
            (Tools, Navigate, Apply, Spawn, Prepare, Derive, Gather, Render).chain().in_set(EditorSystems),
        )
        .add_systems(PreUpdate, (pointer::read_pointer, tasks::report_failures))
        .add_systems(PostUpdate, update_lens);
}

/// The work of the plugins in Bevy's `Update`. A system that runs before it has its commands obeyed in the same frame,
/// and one that runs after it sees that frame's results.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EditorSystems;

/// The phases of [`EditorSystems`], in order. The panels are drawn after them all.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum EditorSet {
    /// Gizmos and other tools read the pointer, and send commands.
    Tools,
    /// The camera and the selection get the pointer, if no tool took it.
    Navigate,
    /// Commands change the document.
    Apply,
    /// Figures are spawned and changed to match the document.
    Spawn,
    /// Figures get their measures, their triangles and their vertex, edge and face entities.
    Prepare,
    /// Views, cuts and highlights are worked out.
    Derive,
    /// What is to be seen is gathered into batches.
    Gather,
    /// Batches become meshes.
    Render,
}

/// What the user is doing. A mode's tools run only while it is the current one.
///
/// Set it as any resource. Loading a document that has nothing for the current mode changes it to one that suits.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Placing and shaping objects, and looking at their views.
    #[default]
    Model,
    /// Cutting them with a plane.
    Slice,
    /// Turning a drawing into solids.
    Reconstruct,
    /// Checking a planar mesh.
    PlanarMesh,
    /// Working on the sheet of the objects.
    Sheet,
    /// Answering exercises in drawing.
    Exercise,
}

impl Mode {
    pub(crate) const ALL: [Self; 6] =
        [Self::Model, Self::Slice, Self::Reconstruct, Self::PlanarMesh, Self::Sheet, Self::Exercise];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Model => "Model",
            Self::Slice => "Slice",
            Self::Reconstruct => "Reconstruct",
            Self::PlanarMesh => "Planar mesh",
            Self::Sheet => "Sheet",
            Self::Exercise => "Exercise",
        }
    }

    /// Whether a document has something to work on in this mode.
    pub(crate) fn suits(self, document: &Document) -> bool {
        let has_faces = document.objects.iter().any(|object| object.solid.faces().len() > 0);
        match self {
            Self::Model | Self::Slice | Self::Sheet => has_faces,
            Self::Exercise => !document.exercises.is_empty(),
            Self::Reconstruct if !document.exercises.is_empty() => false,
            Self::Reconstruct => document.drawing.is_some() || !(has_faces || document.objects.is_empty()),
            Self::PlanarMesh => document.planar_mesh.is_some(),
        }
    }

    /// Whether the document's drawing is on show, and can be sketched in.
    pub(crate) fn shows_drawing(self) -> bool {
        matches!(self, Self::Reconstruct | Self::Exercise)
    }

    /// Whether the document's objects are on show.
    pub(crate) fn shows_objects(self) -> bool {
        matches!(self, Self::Model | Self::Slice | Self::Sheet)
    }
}

/// A sentence for the user. The panels show it; an app without them reads these messages to learn what went wrong.
/// The wording may change.
#[derive(Message, Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// Something was done. It goes away by itself.
    Done(String),
    /// Something was mended, assumed or left out.
    Warning(String),
    /// Something could not be done.
    Error(String),
}
