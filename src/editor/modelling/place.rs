//! Moving, turning and scaling an object.

use bevy::prelude::*;
use glam::{DMat3, EulerRot};

use super::{Subject, Target, Tool, ToolGizmo};
use crate::editor::document::{DocumentCommand, Edit};
use crate::editor::foundation::{Lens, Palette, Pointer};
use crate::editor::gizmo::{Drag, Handle, HandleKind, rounded, rounded_degrees, rounded_length};
use crate::editor::toolkit::number;
use crate::geometry::{DAffine3, DVec3, rotation};

/// Moving and turning go by the document's axes; scaling goes by the object's own, so that it shears nothing.
pub(super) fn handles(tool: Tool, target: &Target, lens: &Lens, palette: &Palette) -> Vec<Handle> {
    let own = target.figure.placement.matrix3;
    let (kind, names, axes) = match tool {
        Tool::Move => (HandleKind::Arrow, ["Move x", "Move y", "Move z"], DMat3::IDENTITY),
        Tool::Turn => (HandleKind::Ring, ["Turn x", "Turn y", "Turn z"], DMat3::IDENTITY),
        Tool::Scale => (HandleKind::Knob, ["Scale along x", "Scale along y", "Scale along z"], own),
        _ => return Vec::new(),
    };
    let origin = target.figure.placement.transform_point3(target.figure.solid.bounds().centre());
    let along =
        |at: usize| Handle { name: names[at], kind, origin, axis: axes.col(at).normalize(), colour: palette.axes[at] };
    let axis = (lens.frame().up - lens.frame().right).normalize();
    let uniform =
        (tool == Tool::Scale).then_some(Handle { name: "Scale evenly", kind, origin, axis, colour: palette.ink });
    (0..3).map(along).chain(uniform).collect()
}

pub(super) fn drag_object(
    mut gizmo: ResMut<ToolGizmo>,
    mut pointer: ResMut<Pointer>,
    mut start: Local<(Vec<usize>, DAffine3)>,
    mut commands: MessageWriter<DocumentCommand>,
    subject: Subject,
    tool: Res<Tool>,
    lens: Res<Lens>,
) {
    if *tool == Tool::Push {
        return;
    }
    let Some((index, handle, drag)) = gizmo.0.track(&mut pointer, &lens, |_| None) else { return };
    let (objects, before) = start.clone();
    let changed = |amount: f64, pointer: &Pointer| {
        let about = |point: DVec3, matrix: DMat3| DAffine3::from_mat3_translation(matrix, point - matrix * point);
        let (label, change, caption) = match handle.kind {
            HandleKind::Arrow => {
                let distance = rounded_length(amount, handle.origin, pointer, &lens);
                ("move object", DAffine3::from_translation(handle.axis * distance), format!("{} mm", number(distance)))
            }
            HandleKind::Ring | HandleKind::Wheel => {
                let degrees = rounded_degrees(amount, pointer);
                ("turn object", about(handle.origin, rotation(handle.axis, degrees)), format!("{}°", number(degrees)))
            }
            HandleKind::Knob => {
                let step = if pointer.control { 0.25 } else { 0.01 };
                let factor = rounded(1.0 + amount / handle.length(&lens), step).max(step);
                let scale = DVec3::from([0, 1, 2].map(|axis| if index == axis || index == 3 { factor } else { 1.0 }));
                let stretch = before.matrix3 * DMat3::from_diagonal(scale) * before.matrix3.inverse();
                ("scale object", about(handle.origin, stretch), format!("× {}", number(factor)))
            }
        };
        (Edit::objects(label, objects.clone(), move |object| object.placement = change * object.placement), caption)
    };
    match drag {
        Drag::Began => {
            let Some(target) = subject.get() else { return };
            // One object's axes would shear another, so only an even scale is shared.
            let is_shared = handle.kind != HandleKind::Knob || index == 3;
            let others = subject.indices().into_iter().filter(|&other| is_shared && other != target.index);
            *start = (others.chain([target.index]).collect(), target.figure.placement);
        }
        Drag::Held { amount, has_moved } => {
            let (edit, caption) = changed(amount, &pointer);
            commands.write_batch(has_moved.then_some(DocumentCommand::Preview(edit)));
            pointer.caption = Some(caption);
        }
        Drag::Released { amount } => _ = commands.write(DocumentCommand::Apply(changed(amount, &pointer).0)),
        Drag::Cancelled => _ = commands.write(DocumentCommand::Cancel),
    }
}

pub(super) fn placing(label: &'static str, index: usize, placement: DAffine3) -> Edit {
    Edit::object(label, index, move |object| object.placement = placement)
}

/// A placement as the user types it: scaled, then turned about x, y and z by degrees, then moved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pose {
    pub position: DVec3,
    pub degrees: DVec3,
    pub scale: DVec3,
}

impl Pose {
    pub(super) fn of(placement: DAffine3) -> Self {
        let (scale, turn, position) = placement.to_scale_rotation_translation();
        let (z, y, x) = turn.normalize().to_euler(EulerRot::ZYX);
        // Unrounded, a quarter turn would come back a hair short of one.
        Self { position, degrees: DVec3::new(x, y, z).map(|angle| rounded(angle.to_degrees(), 1e-9)), scale }
    }

    /// `None` if a scale is zero.
    pub(super) fn placement(self) -> Option<DAffine3> {
        let [x, y, z] = [0, 1, 2].map(|axis| rotation(DVec3::AXES[axis], self.degrees[axis]));
        let matrix = z * y * x * DMat3::from_diagonal(self.scale);
        matrix.determinant().is_normal().then(|| DAffine3::from_mat3_translation(matrix, self.position))
    }
}
