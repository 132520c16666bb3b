//! Handles that light under the pointer and follow it: the parts of the slicing and the transform gizmos.

mod draw;
mod rounding;

use std::f64::consts::{PI, TAU};

use bevy::prelude::{MouseButton, Vec2};
use bevy_egui::egui::Color32;
use itertools::Itertools;

pub(crate) use self::draw::mark_handles;
pub(crate) use self::rounding::{round_step, rounded, rounded_degrees, rounded_length};
use super::foundation::{Lens, Pointer};
use super::selection::distance_to_segment;
use crate::geometry::axis_frame;
use crate::geometry::{DVec3, Plane};

/// Sizes in pixels.
const ARM: f64 = 92.0;
const REACH: f32 = 9.0;
/// An axis within about 10 degrees of the line of sight, or a ring as near to edge-on, has no point that could stay
/// under the pointer. It follows the pointer's travel instead.
const LEAST_SINE: f64 = 0.17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HandleKind {
    /// Slides along its axis.
    Arrow,
    /// Slides along its axis, to scale.
    Knob,
    /// Turns about its axis.
    Ring,
    /// The same, but small.
    Wheel,
}

impl HandleKind {
    pub(crate) fn turns(self) -> bool {
        matches!(self, Self::Ring | Self::Wheel)
    }

    /// Of one that turns, in pixels.
    fn radius(self) -> f64 {
        if self == Self::Wheel { 24.0 } else { 62.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Handle {
    /// What screen readers and tests call it.
    pub name: &'static str,
    pub kind: HandleKind,
    pub origin: DVec3,
    /// Of unit length.
    pub axis: DVec3,
    pub colour: Color32,
}

impl Handle {
    /// The length of an arrow or a knob, in the document.
    pub(super) fn length(self, lens: &Lens) -> f64 {
        ARM * lens.pixel_at(self.origin)
    }

    /// The line along which it can be taken.
    fn path(self, lens: &Lens) -> Vec<DVec3> {
        const STEPS: u32 = 72;
        if !self.kind.turns() {
            return [0.15, 1.0].map(|share| self.origin + self.axis * self.length(lens) * share).into();
        }
        (0..=STEPS).map(|step| self.on_ring(f64::from(step) * TAU / f64::from(STEPS), lens)).collect()
    }

    fn on_ring(self, angle: f64, lens: &Lens) -> DVec3 {
        let [right, up] = axis_frame(self.axis);
        self.origin + (right * angle.cos() + up * angle.sin()) * self.kind.radius() * lens.pixel_at(self.origin)
    }

    fn angle_to(self, point: DVec3) -> f64 {
        let [right, up] = axis_frame(self.axis);
        (point - self.origin).dot(up).atan2((point - self.origin).dot(right))
    }

    /// Its point that is nearest to a place on the screen, and how many pixels away that is.
    fn nearest(self, position: Vec2, lens: &Lens) -> Option<(f32, DVec3)> {
        let near = self.path(lens).into_iter().tuple_windows().filter_map(|(from, to)| {
            let (distance, share) = distance_to_segment(position, [lens.screen(from)?, lens.screen(to)?]);
            let point = from.lerp(to, share.into());
            // An arrow wins where it crosses a ring, and the near side of a ring wins over the far side.
            let is_behind = lens.depth(point) > lens.depth(self.origin);
            let handicap = if self.kind.turns() { 3.0 + f32::from(is_behind) } else { 0.0 };
            (distance <= REACH).then_some((distance + handicap, point))
        });
        near.min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// What happened to a gizmo in this frame. An amount is a length along the handle's axis, or radians about it, since
/// the drag began.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Drag {
    Began,
    /// In each frame in which it is held.
    Held {
        amount: f64,
        has_moved: bool,
    },
    Released {
        amount: f64,
    },
    /// By Escape, or by a release before any movement.
    Cancelled,
}

/// A handle as it was when it was taken.
#[derive(Clone, Copy, Debug)]
struct Grip {
    index: usize,
    handle: Handle,
    point: DVec3,
    pressed_at: Vec2,
    amount: f64,
}

impl Grip {
    /// The amount that brings the point that was taken as near as it can come to the pointer.
    fn follow(&self, position: Vec2, lens: &Lens) -> Option<f64> {
        let (axis, travel) = (self.handle.axis, position - self.pressed_at);
        let taken_at = lens.screen(self.point)?;
        let (ray, cosine) = (lens.ray(taken_at + travel), lens.ray(taken_at).direction.dot(axis));
        if !self.handle.kind.turns() {
            if 1.0 - cosine * cosine < LEAST_SINE * LEAST_SINE {
                return Some(f64::from(-travel.y) * lens.pixel_at(self.point));
            }
            let across = axis.reject_from_normalized(ray.direction);
            return Some((ray.origin - self.point).dot(across) / across.length_squared()).filter(|it| it.is_finite());
        }
        if cosine.abs() < LEAST_SINE {
            let tangent = lens.frame().image(axis.cross(lens.frame().toward)).normalize_or_zero().as_vec2();
            return Some(f64::from(tangent.x * travel.x - tangent.y * travel.y) / self.handle.kind.radius());
        }
        let point = ray.meet(Plane::new(self.handle.origin, axis)?)?;
        let turn = self.handle.angle_to(point) - self.handle.angle_to(self.point);
        Some(turn + ((self.amount - turn + PI) / TAU).floor() * TAU)
    }
}

/// A set of handles, and the one that is under the pointer or held.
#[derive(Debug, Default)]
pub(crate) struct Gizmo {
    pub handles: Vec<Handle>,
    hovered: Option<usize>,
    grip: Option<Grip>,
}

impl Gizmo {
    /// Lets the pointer light, take, drag and drop the handles, and gives the one concerned as it was when taken.
    /// `body` gives a point of something larger under the pointer, by which the first handle can also be taken.
    pub(super) fn track(
        &mut self,
        pointer: &mut Pointer,
        lens: &Lens,
        body: impl FnOnce(Vec2) -> Option<DVec3>,
    ) -> Option<(usize, Handle, Drag)> {
        if let Some(mut grip) = self.grip.take() {
            let before = grip.amount;
            grip.amount = grip.follow(pointer.position, lens).filter(|_| pointer.is_dragging).unwrap_or(before);
            let drag = match grip.amount {
                _ if pointer.escaped || pointer.held.is_none() || self.handles.is_empty() => Drag::Cancelled,
                _ if pointer.was_released && !pointer.is_dragging => Drag::Cancelled,
                amount if pointer.was_released => Drag::Released { amount },
                amount => Drag::Held { amount, has_moved: amount != before },
            };
            self.grip = matches!(drag, Drag::Held { .. }).then_some(grip);
            return Some((grip.index, grip.handle, drag));
        }

        self.hovered = None;
        if !pointer.is_over_view || self.handles.is_empty() || (pointer.held.is_some() && !pointer.was_pressed) {
            return None;
        }
        let near =
            self.handles.iter().enumerate().filter_map(|(at, it)| Some((at, it.nearest(pointer.position, lens)?)));
        let nearest = near.min_by(|a, b| a.1.0.total_cmp(&b.1.0)).map(|(index, (_, point))| (index, point));
        let (index, point) = nearest.or_else(|| Some((0, body(pointer.position)?)))?;
        (self.hovered, pointer.is_over_handle) = (Some(index), true);
        (pointer.held == Some(MouseButton::Left) && !pointer.shift).then(|| {
            let handle = self.handles[index];
            self.grip = Some(Grip { index, handle, point, pressed_at: pointer.position, amount: 0.0 });
            pointer.is_captured = true;
            (index, handle, Drag::Began)
        })
    }

    /// The handle that is held, or else under the pointer.
    pub(super) fn active(&self) -> Option<usize> {
        self.grip.map(|grip| grip.index).or(self.hovered)
    }
}
