//! The camera: orbit, pan, zoom, fit and the standard views; and the ground that it looks at.

mod ground;
#[cfg(test)]
mod tests;

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use bevy::camera::{CameraUpdateSystems, ScalingMode};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::input::InputPlugin;
use bevy::light::cluster::ClusterConfig;
use bevy::prelude::*;
use bevy::render::view::NoIndirectDrawing;
use bevy::window::{PrimaryWindow, RequestRedraw};
use bevy_egui::egui::{Key, Modifiers};
use bevy_panorbit_camera::{PanOrbitCamera, PanOrbitCameraPlugin, PanOrbitCameraSystemSet};

use super::batch::BatchPlugin;
use super::document::{DocumentLoaded, DocumentPlugin};
use super::figure::Framed;
use super::foundation::{EditorSet, Lens, Mode, Pointer, SceneCamera, Stage, Theme, Viewport, update_lens};
use super::toolkit::{Action, AppUi, Menu, icons};
use crate::drawing::ViewName;
use crate::geometry::{Bounds, DVec3};

const FIELD_OF_VIEW: f32 = PI / 6.0;
/// A little off the isometric, in which the far corner of a cube hides behind the near one.
pub(crate) const HOME: DVec3 = DVec3::new(0.56, -0.70, 0.48);
const RADIANS_PER_PIXEL: f32 = 0.007;
const ZOOM_PER_NOTCH: f32 = 0.85;
/// The room round what is fitted.
const FIT_MARGIN: f32 = 1.3;

plugin!(
    /// Spawns a camera that the pointer orbits, pans and zooms, and that obeys each [`CameraCommand`]; and a grid.
    ///
    /// To keep `f32` precise, it moves and scales what is shown to about one unit at Bevy's origin. The [`Lens`] tells
    /// where a point of the document then appears. Without this plugin, one of Bevy's units is one of the document's.
    pub CameraPlugin,
    build
);

fn build(app: &mut App) {
    if !app.is_plugin_added::<InputPlugin>() {
        app.add_plugins(InputPlugin);
    }
    if !app.is_plugin_added::<PanOrbitCameraPlugin>() {
        app.add_plugins(PanOrbitCameraPlugin);
    }
    app.add_plugins((DocumentPlugin, BatchPlugin))
        .add_message::<CameraCommand>()
        .add_systems(Startup, spawn_camera)
        .add_systems(Update, follow_pointer.in_set(EditorSet::Navigate))
        .add_systems(
            Update,
            (look_at_what_is_new, obey_commands).chain().after(EditorSet::Gather).before(EditorSet::Render),
        )
        .configure_sets(PostUpdate, PanOrbitCameraSystemSet.before(update_lens))
        .add_systems(PostUpdate, fill_viewport.before(CameraUpdateSystems));
    add_actions(app);
    ground::build(app);
}

fn add_actions(app: &mut App) {
    let fit = Action::sending("Fit", CameraCommand::Fit).keys(Modifiers::NONE, Key::F).in_view_bar(icons::CORNERS_OUT);
    let perspective =
        Action::new("Perspective", |world| _ = world.write_message(CameraCommand::Perspective(!is_perspective(world))))
            .keys(Modifiers::NONE, Key::Num5)
            .checked(is_perspective)
            .in_view_bar(icons::PERSPECTIVE);
    app.add_actions(Menu::View, [fit, perspective].map(Action::in_context));
    let views = [
        ("Front", ViewName::Front, Modifiers::NONE, Key::Num1),
        ("Top", ViewName::Top, Modifiers::NONE, Key::Num2),
        ("Side", ViewName::Side, Modifiers::NONE, Key::Num3),
        ("Isometric", ViewName::Iso, Modifiers::NONE, Key::Num4),
        ("Back", ViewName::Back, Modifiers::ALT, Key::Num1),
        ("Bottom", ViewName::Bottom, Modifiers::ALT, Key::Num2),
        ("Left", ViewName::Left, Modifiers::ALT, Key::Num3),
    ];
    let look = |(label, name, modifiers, key): (_, ViewName, _, _)| {
        Some(Action::sending(label, CameraCommand::LookFrom(name.frame()?.toward)).keys(modifiers, key))
    };
    app.add_actions(Menu::View, views.into_iter().filter_map(look));
}

fn is_perspective(world: &World) -> bool {
    let Some(mut cameras) = world.try_query_filtered::<&Projection, With<SceneCamera>>() else { return false };
    matches!(cameras.single(world), Ok(Projection::Perspective(_)))
}

/// Tells the camera where to go. It glides there over a few frames.
#[derive(Message, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum CameraCommand {
    /// Brings all that is shown into view.
    Fit,
    /// Turns to look from this direction, in the document's coordinates. A zero vector is ignored.
    LookFrom(DVec3),
    /// Turns to the direction from which a document is first seen.
    Home,
    /// Changes to perspective, or with `false` to orthographic.
    Perspective(bool),
}

/// Both projections show the same height at the focus.
fn projection(is_perspective: bool) -> Projection {
    if is_perspective {
        return PerspectiveProjection { fov: FIELD_OF_VIEW, near: 0.001, ..default() }.into();
    }
    let scaling_mode = ScalingMode::FixedVertical { viewport_height: 2.0 * (FIELD_OF_VIEW / 2.0).tan() };
    OrthographicProjection { scaling_mode, far: 100.0, ..OrthographicProjection::default_3d() }.into()
}

fn yaw_and_pitch(toward: DVec3) -> (f32, f32) {
    let level = toward.truncate().length();
    (if level == 0.0 { 0.0 } else { toward.x.atan2(-toward.y) as f32 }, toward.z.atan2(level) as f32)
}

fn spawn_camera(mut commands: Commands) {
    let (yaw, pitch) = yaw_and_pitch(HOME);
    // Its own input knows nothing of gizmos or of the point under the pointer, so `follow_pointer` steers it.
    let orbit = PanOrbitCamera {
        enabled: false,
        yaw: Some(yaw),
        pitch: Some(pitch),
        radius: Some(4.0),
        zoom_lower_limit: 0.004,
        zoom_upper_limit: Some(200.0),
        orbit_smoothness: 0.15,
        pan_smoothness: 0.15,
        zoom_smoothness: 0.15,
        ..default()
    };
    let plain = (Tonemapping::None, DebandDither::Disabled, Msaa::Off, ClusterConfig::Single, NoIndirectDrawing);
    commands.spawn((SceneCamera, orbit, projection(false), plain));
}

/// The camera follows the pointer at once; only commands glide.
fn follow_pointer(
    pointer: Res<Pointer>,
    lens: Res<Lens>,
    camera: Single<(&mut PanOrbitCamera, &Transform), With<SceneCamera>>,
) {
    let (mut orbit, transform) = camera.into_inner();
    let drag = if pointer.is_dragging { pointer.moved_by } else { Vec2::ZERO };
    if pointer.is_captured || (drag == Vec2::ZERO && pointer.scrolled_by == 0.0) {
        return;
    }
    let pixel = 2.0 * (FIELD_OF_VIEW / 2.0).tan() * orbit.target_radius / lens.rect().height();
    let across = |offset: Vec2| (transform.right() * offset.x - transform.up() * offset.y) * pixel;
    if pointer.held == Some(MouseButton::Left) && !pointer.shift {
        orbit.target_yaw -= drag.x * RADIANS_PER_PIXEL;
        orbit.target_pitch = (orbit.target_pitch + drag.y * RADIANS_PER_PIXEL).clamp(-FRAC_PI_2, FRAC_PI_2);
    } else {
        orbit.target_focus -= across(drag);
    }
    let radius = (orbit.target_radius * ZOOM_PER_NOTCH.powf(pointer.scrolled_by))
        .clamp(orbit.zoom_lower_limit, orbit.zoom_upper_limit.unwrap_or(f32::MAX));
    let shrink = 1.0 - radius / orbit.target_radius;
    orbit.target_focus += across(pointer.position - lens.rect().center()) * shrink;
    orbit.target_radius = radius;
    arrive(&mut orbit);
}

fn arrive(orbit: &mut PanOrbitCamera) {
    (orbit.yaw, orbit.pitch) = (Some(orbit.target_yaw), Some(orbit.target_pitch));
    (orbit.radius, orbit.focus, orbit.force_update) = (Some(orbit.target_radius), orbit.target_focus, true);
}

fn look_at_what_is_new(
    mut loaded: MessageReader<DocumentLoaded>,
    mode: Res<Mode>,
    mut commands: MessageWriter<CameraCommand>,
) {
    if loaded.read().count() > 0 {
        commands.write_batch([CameraCommand::Home, CameraCommand::Fit]);
    } else if mode.is_changed() {
        commands.write(CameraCommand::Fit);
    }
}

/// A fit waits until there is something to fit.
fn obey_commands(
    mut commands: MessageReader<CameraCommand>,
    mut must_fit: Local<bool>,
    mut fitted_aspect: Local<f32>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut stage: ResMut<Stage>,
    camera: Single<(&mut PanOrbitCamera, &mut Projection), With<SceneCamera>>,
    framed: Query<&Framed>,
    lens: Res<Lens>,
) {
    let (mut orbit, mut current) = camera.into_inner();
    if !orbit.initialized {
        redraw.write(RequestRedraw);
        *must_fit = true;
        return;
    }
    for &command in commands.read() {
        match command {
            CameraCommand::Fit => *must_fit = true,
            CameraCommand::LookFrom(toward) => turn(&mut orbit, toward),
            CameraCommand::Home => turn(&mut orbit, HOME),
            CameraCommand::Perspective(is_perspective) => {
                *current = projection(is_perspective);
                orbit.force_update = true;
            }
        }
    }
    let bounds = Framed::union(framed);
    let aspect = lens.rect().width() / lens.rect().height();
    // A view that is still centred on what was fitted is fitted again when it changes shape.
    *must_fit |= orbit.target_focus == Vec3::ZERO && !(0.85..1.18).contains(&(aspect / *fitted_aspect));
    if *must_fit && !bounds.is_empty() {
        (*must_fit, *fitted_aspect) = (false, aspect);
        fit(&mut orbit, &mut stage, bounds, aspect);
    }
    let target = (Some(orbit.target_yaw), Some(orbit.target_pitch), Some(orbit.target_radius), orbit.target_focus);
    if (orbit.yaw, orbit.pitch, orbit.radius, orbit.focus) != target || lens.is_changed() {
        redraw.write(RequestRedraw);
    }
}

fn turn(orbit: &mut PanOrbitCamera, toward: DVec3) {
    if let Some(toward) = toward.try_normalize() {
        let (yaw, pitch) = yaw_and_pitch(toward);
        (orbit.target_yaw, orbit.target_pitch) = (yaw + ((orbit.target_yaw - yaw) / TAU).round() * TAU, pitch);
    }
}

/// Centres the stage on the bounds. The camera glides there if it was near, and otherwise jumps.
fn fit(orbit: &mut PanOrbitCamera, stage: &mut Stage, bounds: Bounds, aspect: f32) {
    let radius = bounds.size().length() / 2.0;
    let new = Stage { centre: bounds.centre(), unit: if radius > 0.0 { radius } else { 1.0 } };
    let new_from_old = new.scene_from_document() * stage.scene_from_document().inverse();
    let growth = (stage.unit / new.unit) as f32;
    *stage = new;
    orbit.focus = new_from_old.transform_point3(orbit.focus.as_dvec3()).as_vec3();
    orbit.radius = orbit.radius.map(|radius| radius * growth);
    orbit.target_focus = Vec3::ZERO;
    let turn = Quat::from_rotation_y(orbit.target_yaw) * Quat::from_rotation_x(-orbit.target_pitch);
    let half = new.scene_from_document().transform_vector3(bounds.size() / 2.0).as_vec3().abs();
    let [width, height] = [Vec3::X, Vec3::Y].map(|axis| (turn * axis).abs().dot(half));
    // Seen end-on, a long part must still have some room to turn in.
    orbit.target_radius = FIT_MARGIN * (width / aspect).max(height).max(0.6) / (FIELD_OF_VIEW / 2.0).tan();
    orbit.force_update = true;
    if !((0.2..5.0).contains(&growth) && orbit.focus.length() < 5.0) {
        arrive(orbit);
    }
}

fn fill_viewport(
    viewport: Res<Viewport>,
    theme: Res<Theme>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut camera: Single<&mut Camera, With<SceneCamera>>,
) {
    let [red, green, blue, _] = theme.palette().backdrop.to_array();
    camera.clear_color = Color::srgb_u8(red, green, blue).into();
    camera.viewport = viewport.rect.and_then(|rect| {
        let [min, max] = [rect.min, rect.max]
            .map(|corner| (corner * window.scale_factor()).round().as_uvec2().min(window.physical_size()));
        let inside = bevy::camera::Viewport { physical_position: min, physical_size: max.max(min) - min, ..default() };
        min.cmplt(max).all().then_some(inside)
    });
}
