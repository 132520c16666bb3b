//! Pushing and pulling a face.

use std::sync::Arc;

use bevy::prelude::*;

use super::{Subject, Target, Tool, ToolGizmo};
use crate::editor::document::{DocumentCommand, Edit, Session};
use crate::editor::figure::{Element, QUICK_EDGES};
use crate::editor::foundation::{Lens, Notice, Palette, Pointer, Task, Tasks};
use crate::editor::gizmo::{Drag, Handle, HandleKind, rounded_length};
use crate::editor::selection::Selection;
use crate::editor::toolkit::number;
use crate::geometry::{DVec3, Progress};
use crate::solid::{FaceId, PushError, Solid};

/// A face that can be pushed, in its solid as it was before.
#[derive(Clone)]
pub(super) struct Push {
    object: usize,
    solid: Arc<Solid>,
    face: FaceId,
    /// The middle of the face, and its normal, in the document's coordinates.
    middle: DVec3,
    normal: DVec3,
    /// How far the face goes in the document when it goes one unit in its solid.
    stretch: f64,
}

impl Push {
    /// Of the selected face.
    pub(super) fn new(target: &Target, selection: &Selection) -> Option<Self> {
        let (Element::Face(face), shape) = (selection.selected?.element, target.prepared.shape.as_ref()?) else {
            return None;
        };
        let (face, placement) = (shape.faces.get(face)?[0], target.figure.placement);
        let own_normal = shape.solid.face_plane(face).normal();
        let normal = (placement.matrix3.inverse().transpose() * own_normal).normalize();
        Some(Self {
            object: target.index,
            solid: shape.solid.clone(),
            face,
            middle: placement.transform_point3(shape.solid.face_centroid(face)),
            normal,
            stretch: placement.transform_vector3(own_normal).dot(normal),
        })
    }

    fn edit(&self, distance: f64, progress: &Progress) -> Result<Edit, PushError> {
        let solid = Arc::new(self.solid.with_face_pushed(self.face, distance / self.stretch, progress)?);
        let label = if distance > 0.0 { "pull face" } else { "push face" };
        Ok(Edit::object(label, self.object, move |object| object.solid = solid.clone()))
    }

    fn is_quick(&self) -> bool {
        self.solid.edges().len() <= QUICK_EDGES
    }
}

/// A push that has been asked for.
#[derive(Resource, Default)]
pub(super) struct Pushing(Task<(Push, Result<Edit, PushError>)>);

impl Pushing {
    pub(super) fn start(&mut self, tasks: &Tasks, push: Push, distance: f64) {
        self.0.run(tasks, "Moving the face", push.is_quick(), move |progress| {
            let edit = push.edit(distance, progress);
            (push, edit)
        });
    }
}

pub(super) fn handle(target: &Target, selection: &Selection, palette: &Palette) -> Option<Handle> {
    let Push { middle: origin, normal: axis, .. } = Push::new(target, selection)?;
    Some(Handle { name: "Push arrow", kind: HandleKind::Arrow, origin, axis, colour: palette.accent })
}

/// A small solid follows the drag, and stops where it would break. A large one changes on release.
pub(super) fn drag_face(
    mut gizmo: ResMut<ToolGizmo>,
    mut pointer: ResMut<Pointer>,
    mut pushing: ResMut<Pushing>,
    mut held: Local<Option<(Push, Option<PushError>)>>,
    mut commands: MessageWriter<DocumentCommand>,
    subject: Subject,
    tool: Res<Tool>,
    tasks: Res<Tasks>,
    lens: Res<Lens>,
) {
    if *tool != Tool::Push {
        return;
    }
    let Some((_, handle, drag)) = gizmo.0.track(&mut pointer, &lens, |_| None) else { return };
    match (drag, &mut *held) {
        (Drag::Began, _) => *held = subject.get().and_then(|it| Some((Push::new(&it, &subject.selection)?, None))),
        (Drag::Held { amount, has_moved }, Some((push, refusal))) => {
            let distance = rounded_length(amount, handle.origin, &pointer, &lens);
            if has_moved && push.is_quick() {
                *refusal = push
                    .edit(distance, &Progress::new())
                    .map(|edit| commands.write(DocumentCommand::Preview(edit)))
                    .err();
            }
            pointer.caption = Some(refusal.as_ref().map_or_else(|| format!("{} mm", number(distance)), refused));
        }
        _ => {
            commands.write(DocumentCommand::Cancel);
            if let (Drag::Released { amount }, Some((push, _))) = (drag, held.take()) {
                pushing.start(&tasks, push, rounded_length(amount, handle.origin, &pointer, &lens));
            }
        }
    }
}

fn refused(reason: &PushError) -> String {
    format!("The face cannot go there: {reason}")
}

/// A slow push is dropped if its object has changed meanwhile.
pub(super) fn finish(
    pushing: Res<Pushing>,
    session: Res<Session>,
    mut commands: MessageWriter<DocumentCommand>,
    mut notices: MessageWriter<Notice>,
) {
    let Some((push, edit)) = pushing.0.finished() else { return };
    let object = session.document().objects.get(push.object);
    match edit {
        _ if !push.is_quick() && object.is_none_or(|object| !Arc::ptr_eq(&object.solid, &push.solid)) => {}
        Ok(edit) => _ = commands.write(DocumentCommand::Apply(edit)),
        Err(PushError::Cancelled(_)) => {}
        Err(reason) => _ = notices.write(Notice::Error(refused(&reason))),
    }
}
