//! Moving the plane by command, and keeping what it cuts.

use std::sync::Arc;

use bevy::prelude::*;

use super::cut::Part;
use super::{Cut, HALF_NAMES, Knife, Side};
use crate::editor::camera::CameraCommand;
use crate::editor::document::{DocumentCommand, Edit, Session, unused_name};
use crate::editor::foundation::Notice;
use crate::formats::Object;
use crate::geometry::{DVec3, Plane, rotation};

/// Something to do with the slicing plane. Each is one undo step.
///
/// What is kept is the [`Cut`] as it stands. If that is not yet the cut of the plane, or cuts nothing in two, the
/// document stays as it is and a [`Notice`] says why. An object that is changed earlier in the same frame stays whole.
#[derive(Message, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum SliceCommand {
    /// Puts the plane here, in the document's coordinates.
    Place(Plane),
    /// Puts in place of each object that is cut its half on this side.
    Keep(Side),
    /// Puts in place of each object that is cut its two halves.
    KeepBoth,
}

/// What the keys and the buttons do to the plane on show. Each is one undo step.
#[derive(Message, Clone, Copy, Debug)]
pub(super) enum PlaneMove {
    /// Along its normal, by so many small steps.
    Nudge(f64),
    /// By so many degrees about each of its two rings.
    Tilt([f64; 2]),
    /// Through the middle of the objects, with this normal.
    Centre(DVec3),
    /// Exchanges above and below.
    Flip,
}

pub(super) fn move_plane(
    mut moves: MessageReader<PlaneMove>,
    mut edits: MessageWriter<DocumentCommand>,
    mut camera: MessageWriter<CameraCommand>,
    mut knife: ResMut<Knife>,
) {
    for &asked in moves.read() {
        let Some(plane) = knife.plane else { continue };
        let (pivot, normal) = (knife.pivot(plane), plane.normal());
        let moved = match asked {
            PlaneMove::Nudge(steps) => Plane::new(pivot + normal * steps * knife.step(), normal),
            PlaneMove::Tilt(degrees) => {
                let [one, other] = knife.axes(plane);
                knife.tilted(plane, rotation(one, degrees[0]) * rotation(other, degrees[1]))
            }
            PlaneMove::Centre(normal) => {
                camera.write(CameraCommand::Fit);
                knife.centred(normal)
            }
            PlaneMove::Flip => Some(plane.flipped()),
        };
        // The next command of this frame starts from here.
        knife.plane = moved.or(knife.plane);
        edits.write_batch(moved.map(|plane| DocumentCommand::Apply(Edit::slicing_plane(plane))));
    }
}

pub(super) fn obey_commands(
    mut commands: MessageReader<SliceCommand>,
    mut edits: MessageWriter<DocumentCommand>,
    mut notices: MessageWriter<Notice>,
    mut knife: ResMut<Knife>,
    mut cut: ResMut<Cut>,
    session: Res<Session>,
) {
    for command in commands.read() {
        let side = match *command {
            SliceCommand::Place(plane) => {
                knife.let_go();
                knife.plane = knife.plane.and(Some(plane));
                edits.write(DocumentCommand::Apply(Edit::slicing_plane(plane)));
                continue;
            }
            SliceCommand::Keep(side) => Some(side),
            SliceCommand::KeepBoth => None,
        };
        match keeping(&cut, side, &session.document().objects) {
            _ if cut.plane() != knife.plane => _ = notices.write(Notice::Warning("The cut is not ready yet.".into())),
            Some(edit) => {
                edits.write(DocumentCommand::Apply(edit));
                *cut = Cut::default();
            }
            None => _ = notices.write(Notice::Warning("The plane cuts nothing in two here.".into())),
        }
    }
}

/// `None` if no object is cut in two. Objects that the plane misses stay as they are.
fn keeping(cut: &Cut, side: Option<Side>, objects: &[Object]) -> Option<Edit> {
    let plane = cut.plane()?;
    let kept = |part: &Part| {
        let [above, below] = part.halves.clone();
        let halves = [(Side::Above, above?), (Side::Below, below?)];
        let wanted = halves.into_iter().filter(|half| side.is_none_or(|side| side == half.0));
        let wanted: Vec<_> = wanted.map(|(side, solid)| (side.name(plane), solid)).collect();
        Some((part.object, objects.get(part.object)?.clone(), wanted))
    };
    let replacements: Vec<_> = cut.parts().iter().filter_map(kept).collect();
    let label = if side.is_some() { "keep half" } else { "keep both halves" };
    (!replacements.is_empty()).then(|| {
        Edit::new(label, move |document| {
            for (index, source, halves) in replacements.iter().rev() {
                let is_source = |it: &Object| Arc::ptr_eq(&it.solid, &source.solid) && it.placement == source.placement;
                if !document.objects.get(*index).is_some_and(is_source) {
                    continue;
                }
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

/// A half of a half is not called "Part, left, upper".
fn stem(name: &str) -> &str {
    let cuts = HALF_NAMES.as_flattened().iter().filter_map(|side| name.find(&format!(", {side}")));
    &name[..cuts.min().unwrap_or(name.len())]
}
