//! Slice mode: a plane that is dragged through the visible objects, with the halves, caps and section following.

mod cut;
mod halves;
mod panel;
mod plane;
mod snap;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

pub use self::cut::Cut;
use self::plane::Knife;
use super::base::{EditorSet, Notice};
use super::camera::CameraCommand;
use super::document::{DocumentCommand, Edit, unused_name};
use super::selection::SelectionPlugin;
use crate::formats::{Object, rotation};
use crate::geometry::{DVec3, Plane};

plugin!(
    /// While the [`Mode`](super::Mode) is `Slice`, shows a plane that the pointer drags through the document's visible
    /// objects, and keeps the [`Cut`] that it makes. It needs a camera with a [`SceneCamera`](super::SceneCamera).
    pub SlicingPlugin,
    build
);

fn build(app: &mut App) {
    app.add_plugins(SelectionPlugin)
        .init_resource::<Cut>()
        .init_resource::<Knife>()
        .init_resource::<SliceSettings>()
        .init_resource::<snap::Snap>()
        .add_message::<SliceCommand>()
        .add_message::<CameraCommand>()
        .add_systems(Update, (plane::drag_plane, obey_commands).in_set(EditorSet::Tools))
        .add_systems(Update, snap::pick_plane.after(EditorSet::Navigate).before(EditorSet::Apply))
        .add_systems(
            Update,
            (plane::follow_document, cut::cut_objects, halves::split_objects).chain().in_set(EditorSet::Derive),
        )
        .add_systems(Update, (halves::show_halves, plane::show_plane, snap::show_picked).in_set(EditorSet::Gather));
    plane::spawn(app.world_mut());
    snap::spawn(app.world_mut());
    panel::build(app);
}

/// One side of the slicing plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Where its arrow points.
    Above,
    /// The other.
    Below,
}

impl Side {
    /// The direction in which the cap of a half on this side faces.
    fn outward(self, plane: Plane) -> DVec3 {
        if self == Self::Below { plane.normal() } else { -plane.normal() }
    }
}

/// How the halves are shown.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SliceSettings {
    /// How far the upper halves are pulled away, as a share of the objects' diagonal.
    pub gap: f64,
    /// The one side that is shown, with the other as a ghost; `None` for both.
    pub only: Option<Side>,
}

impl Default for SliceSettings {
    fn default() -> Self {
        Self { gap: 0.45, only: None }
    }
}

/// Something to do with the slicing plane. Each is one undo step. To put the plane anywhere, use
/// [`Edit::slicing_plane`].
#[derive(Message, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum SliceCommand {
    /// Moves it along its normal by so many small steps.
    Nudge(f64),
    /// Tilts it by so many degrees about each of its two rings.
    Tilt([f64; 2]),
    /// Puts it through the middle of the objects, with this normal.
    Centre(DVec3),
    /// Exchanges above and below.
    Flip,
    /// Puts in place of each object that is cut its half on one side, or with `None` both halves.
    Keep(Option<Side>),
}

fn obey_commands(
    mut commands: MessageReader<SliceCommand>,
    mut edits: MessageWriter<DocumentCommand>,
    mut notices: MessageWriter<Notice>,
    mut camera: MessageWriter<CameraCommand>,
    mut knife: ResMut<Knife>,
    mut cut: ResMut<Cut>,
) {
    for &command in commands.read() {
        let Some(plane) = knife.plane else { continue };
        let (pivot, normal) = (knife.pivot(plane), plane.normal());
        let moved = match command {
            SliceCommand::Nudge(steps) => Plane::new(pivot + normal * steps * knife.step(), normal),
            SliceCommand::Tilt(degrees) => {
                let [one, other] = knife.axes(plane);
                knife.tilted(plane, rotation(one, degrees[0]) * rotation(other, degrees[1]))
            }
            SliceCommand::Centre(normal) => {
                camera.write(CameraCommand::Fit);
                knife.centred(normal)
            }
            SliceCommand::Flip => Some(plane.flipped()),
            SliceCommand::Keep(side) => {
                match keeping(&cut, side) {
                    _ if cut.plane() != Some(plane) => {
                        _ = notices.write(Notice::Warning("The cut is not ready yet.".into()))
                    }
                    Some(edit) => {
                        edits.write(DocumentCommand::Apply(edit));
                        *cut = Cut::default();
                    }
                    None => _ = notices.write(Notice::Warning("The plane cuts nothing in two here.".into())),
                }
                continue;
            }
        };
        // The next command of this frame starts from here.
        knife.plane = moved.or(knife.plane);
        edits.write_batch(moved.map(|plane| DocumentCommand::Apply(Edit::slicing_plane(plane))));
    }
}

/// `None` if no object is cut in two. Objects that the plane misses stay as they are.
fn keeping(cut: &Cut, side: Option<Side>) -> Option<Edit> {
    let kept = |part: &cut::Part| {
        let [above, below] = part.halves.clone();
        let halves = [(Side::Above, "above", above?), (Side::Below, "below", below?)];
        let wanted = halves.into_iter().filter(|half| side.is_none_or(|side| side == half.0));
        Some((part.object, wanted.map(|(_, name, solid)| (name, solid)).collect::<Vec<_>>()))
    };
    let replacements: Vec<_> = cut.parts().iter().filter_map(kept).collect();
    let label = if side.is_some() { "keep half" } else { "keep both halves" };
    (!replacements.is_empty()).then(|| {
        Edit::new(label, move |document| {
            let count = document.objects.len();
            for (index, halves) in replacements.iter().rev().filter(|(index, _)| *index < count) {
                let whole = document.objects.remove(*index).name;
                for (offset, (which, solid)) in halves.iter().enumerate() {
                    let name = if halves.len() > 1 { format!("{}, {which}", stem(&whole)) } else { whole.clone() };
                    let half = Object::new(unused_name(&name, &document.objects), solid.clone());
                    document.objects.insert(index + offset, half);
                }
            }
        })
    })
}

/// A half of a half is not called "Part, above, below".
fn stem(name: &str) -> &str {
    [", above", ", below"].into_iter().find_map(|side| name.split_once(side)).map_or(name, |(stem, _)| stem)
}
