//! Between the document's coordinates and the window's.

use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use glam::{DMat3, DMat4};

use crate::drawing::Frame;
use crate::geometry::{DAffine3, DVec2, DVec3, Ray};

/// Marks the 3D camera through which the pointer picks and drags. An app that brings its own camera, in
/// place of the [`CameraPlugin`](crate::editor::CameraPlugin), adds this to it. There must be no more than one.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct SceneCamera;

/// Where the document stands in Bevy's space. A part of any size and place is brought to about one unit at the
/// origin, where `f32` serves.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stage {
    /// The point of the document that is at Bevy's origin.
    pub centre: DVec3,
    /// The length in the document of one of Bevy's units.
    pub unit: f64,
}

impl Default for Stage {
    fn default() -> Self {
        Self { centre: DVec3::ZERO, unit: 1.0 }
    }
}

impl Stage {
    pub(crate) fn scene_from_document(self) -> DAffine3 {
        let upright = DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y);
        DAffine3::from_mat3(upright / self.unit) * DAffine3::from_translation(-self.centre)
    }
}

/// The part of the window that the panels leave to the 3D view, in logical pixels.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub(crate) struct Viewport {
    /// `None` for the whole window.
    pub rect: Option<Rect>,
    /// Menus, bars and dialogs that lie over it.
    pub covers: Vec<Rect>,
}

/// How the [`SceneCamera`] sees the document, as of the end of the last frame. With no window, it takes one of 1280 by
/// 720.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    rect: Rect,
    frame: Frame,
    eye: DVec3,
    /// Pixels to a unit of length; in perspective, at a unit of distance from the eye.
    scale: f64,
    is_perspective: bool,
}

impl Default for Lens {
    fn default() -> Self {
        let frame = Frame { right: DVec3::X, up: DVec3::Y, toward: DVec3::Z };
        Self::parallel(Self::WITHOUT_WINDOW, frame, DVec3::Z, 1.0)
    }
}

impl Lens {
    const WITHOUT_WINDOW: Rect = Rect { min: Vec2::ZERO, max: Vec2::new(1280.0, 720.0) };

    /// An orthographic lens with `eye` in the middle of `rect`. It sees nothing behind the eye.
    pub(crate) fn parallel(rect: Rect, frame: Frame, eye: DVec3, scale: f64) -> Self {
        Self { rect, frame, eye, scale, is_perspective: false }
    }

    /// Where a point of the document appears in the window, in logical pixels; `None` if it is behind the eye.
    #[inline]
    pub fn screen(&self, point: DVec3) -> Option<Vec2> {
        let offset = self.frame.image(point - self.eye) / self.pixel_at(point);
        (self.depth(point) > 0.0).then(|| self.rect.center() + Vec2::new(offset.x as f32, -offset.y as f32))
    }

    /// How far a point is in front of the eye.
    #[inline]
    pub(crate) fn depth(&self, point: DVec3) -> f64 {
        self.frame.toward.dot(self.eye - point)
    }

    /// The length that one pixel covers at a point.
    #[inline]
    pub(crate) fn pixel_at(&self, point: DVec3) -> f64 {
        if self.is_perspective { self.depth(point).abs() / self.scale } else { self.scale.recip() }
    }

    /// The line of sight through a place in the window, with a direction of unit length.
    pub(crate) fn ray(&self, position: Vec2) -> Ray {
        let offset = (position - self.rect.center()).as_dvec2() * DVec2::new(1.0, -1.0) / self.scale;
        match self.is_perspective {
            true => Ray { origin: self.eye, direction: self.frame.point_at(offset, -1.0).normalize() },
            false => Ray { origin: self.eye + self.frame.point_at(offset, 0.0), direction: -self.frame.toward },
        }
    }

    pub(crate) fn frame(&self) -> Frame {
        self.frame
    }

    pub(crate) fn rect(&self) -> Rect {
        self.rect
    }
}

pub(crate) fn update_lens(
    cameras: Query<(&Transform, &Projection), With<SceneCamera>>,
    windows: Query<&Window, With<PrimaryWindow>>,
    viewport: Res<Viewport>,
    stage: Res<Stage>,
    mut lens: ResMut<Lens>,
) {
    let Ok((transform, projection)) = cameras.single() else { return };
    let whole = windows.single().map_or(Lens::WITHOUT_WINDOW, |window| Rect::from_corners(Vec2::ZERO, window.size()));
    let rect = viewport.rect.unwrap_or(whole);
    if rect.is_empty() {
        return;
    }
    let mut projection = projection.clone();
    projection.update(rect.width(), rect.height());
    let clip_from_view: DMat4 = projection.get_clip_from_view().as_dmat4();
    let is_perspective = clip_from_view.w_axis.w == 0.0;
    let scale = clip_from_view.y_axis.y * f64::from(rect.height()) / 2.0;

    let document_from_scene = stage.scene_from_document().inverse();
    let [right, up, toward] = [transform.right(), transform.up(), transform.back()]
        .map(|direction| document_from_scene.transform_vector3(direction.as_dvec3()).normalize());
    lens.set_if_neq(Lens {
        rect,
        frame: Frame { right, up, toward },
        eye: document_from_scene.transform_point3(transform.translation.as_dvec3()),
        scale: if is_perspective { scale } else { scale / stage.unit },
        is_perspective,
    });
}
