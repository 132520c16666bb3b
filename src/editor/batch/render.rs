//! Keeping Bevy's meshes and materials in step with what is shown.

use std::sync::{Arc, Weak};

use bevy::camera::visibility::NoFrustumCulling;
use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use glam::{DMat3, DMat4};
use rustc_hash::FxHashMap;

use super::material::{Ink, InkKey, Pass, stroke_mesh, triangle_mesh};
use super::{Batch, Fill, Shown};
use crate::editor::foundation::{EditorSet, Stage};
use crate::geometry::{DAffine3, DVec3};

pub(super) fn build(app: &mut App) {
    app.add_systems(Update, render_batches.in_set(EditorSet::Render));
}

/// The meshes of each living batch, by its address. The weak pointer keeps that address from being used again.
#[derive(Default)]
struct Uploads(FxHashMap<usize, (Weak<Batch>, [Option<Handle<Mesh>>; 4])>);

impl Uploads {
    fn mesh(&mut self, batch: &Arc<Batch>, pass: Pass, meshes: &mut Assets<Mesh>) -> Option<Handle<Mesh>> {
        let (_, handles) = self.0.entry(Arc::as_ptr(batch).addr()).or_insert_with(|| {
            let [faces, veils] = [&batch.faces, &batch.veils]
                .map(|corners| (!corners.is_empty()).then(|| meshes.add(triangle_mesh(corners))));
            let strokes = (!batch.strokes.is_empty()).then(|| meshes.add(stroke_mesh(&batch.strokes)));
            (Arc::downgrade(batch), [faces, veils, strokes.clone(), strokes])
        });
        handles[pass as usize].clone()
    }
}

/// The entity that draws one pass of something shown.
struct Drawn {
    entity: Entity,
    mesh: Handle<Mesh>,
    material: Handle<Ink>,
}

fn render_batches(
    mut commands: Commands,
    shown: Query<(Entity, &Shown)>,
    windows: Query<&Window, With<PrimaryWindow>>,
    stage: Res<Stage>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<Ink>>,
    mut uploads: Local<Uploads>,
    mut drawn: Local<EntityHashMap<[Option<Drawn>; 4]>>,
) {
    uploads.0.retain(|_, (batch, _)| batch.strong_count() > 0);
    drawn.retain(|&owner, passes| {
        if !shown.contains(owner) {
            passes.iter().flatten().for_each(|pass| commands.entity(pass.entity).despawn());
        }
        shown.contains(owner)
    });
    let pixel_ratio = windows.single().map_or(1.0, Window::scale_factor);
    for (owner, shown) in &shown {
        for (slot, pass) in drawn.entry(owner).or_default().iter_mut().zip(Pass::ALL) {
            let wanted = shown.batch.as_ref().and_then(|batch| {
                Some((ink(shown, batch.origin?, pass, *stage, pixel_ratio)?, uploads.mesh(batch, pass, &mut meshes)?))
            });
            *slot = match (slot.take(), wanted) {
                (None, None) => None,
                (Some(old), None) => {
                    commands.entity(old.entity).despawn();
                    None
                }
                (None, Some((ink, mesh))) => {
                    let material = materials.add(ink);
                    let parts = (Mesh3d(mesh.clone()), MeshMaterial3d(material.clone()), NoFrustumCulling);
                    Some(Drawn { entity: commands.spawn(parts).id(), mesh, material })
                }
                (Some(old), Some((ink, mesh))) => {
                    if old.mesh != mesh {
                        commands.entity(old.entity).insert(Mesh3d(mesh.clone()));
                    }
                    if materials.get(&old.material) != Some(&ink)
                        && let Some(mut material) = materials.get_mut(&old.material)
                    {
                        *material = ink;
                    }
                    Some(Drawn { mesh, ..old })
                }
            };
        }
    }
}

/// `None` for a pass that the look leaves out.
fn ink(shown: &Shown, origin: DVec3, pass: Pass, stage: Stage, pixel_ratio: f32) -> Option<Ink> {
    let look = shown.look;
    let colour = match pass {
        Pass::Faces if look.fill == Fill::None => return None,
        Pass::Faces | Pass::Veils => look.faces,
        Pass::HiddenStrokes => look.hidden?,
        Pass::Strokes => look.lines,
    };
    let scene_from_document = stage.scene_from_document();
    let scene_from_local = scene_from_document * (shown.placement * DAffine3::from_translation(origin));
    let matrix: DMat3 = scene_from_local.matrix3;
    let for_normals = (matrix / matrix.determinant().abs().cbrt()).inverse().transpose();
    let clip = look.clip.map_or(Vec4::ZERO, |plane| {
        let normal = scene_from_document.transform_vector3(plane.normal()).normalize();
        normal.extend(plane.height_of(stage.centre) / stage.unit).as_vec4()
    });
    Some(Ink {
        scene_from_local: DMat4::from(scene_from_local).as_mat4(),
        for_normals: DMat4::from_mat3(for_normals).as_mat4(),
        clip,
        colour: colour.to_normalized_gamma_f32().into(),
        opacity: look.opacity,
        lighting: f32::from(look.fill == Fill::Lit),
        pixel_ratio,
        key: InkKey { pass, on_top: look.on_top },
        layer: look.layer,
    })
}
