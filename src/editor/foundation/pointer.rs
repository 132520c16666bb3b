//! The pointer in the 3D view.

use std::collections::VecDeque;

use bevy::input::mouse::MouseScrollUnit;
use bevy::prelude::*;
use bevy::window::WindowEvent;

use super::{Lens, Viewport};

/// A press and a release within this many pixels are a click.
const CLICK_SLACK: f32 = 4.0;
const PIXELS_PER_NOTCH: f32 = 50.0;

/// What the pointer does in this frame. A press counts only in the 3D view; a drag may then leave it.
#[derive(Resource, Debug, Default)]
pub(crate) struct Pointer {
    /// In the window, in logical pixels.
    pub position: Vec2,
    pub moved_by: Vec2,
    /// Notches of the wheel, away from the user.
    pub scrolled_by: f32,
    /// Whether it is over the 3D view, with nothing in between.
    pub is_over_view: bool,
    /// The button that is down. It is still named in the frame of its release.
    pub held: Option<MouseButton>,
    pub was_pressed: bool,
    pub was_released: bool,
    /// Whether it has strayed since the press.
    pub is_dragging: bool,
    /// Whether Escape was pressed.
    pub escaped: bool,
    pub shift: bool,
    pub control: bool,
    /// Set by a tool that takes a press, to keep the camera and the selection out until the release.
    pub is_captured: bool,
    /// Set by a tool in each frame in which one of its handles is under the pointer.
    pub is_over_handle: bool,
    /// Set by a tool in each frame in which it has something to say beside the pointer.
    pub caption: Option<String>,
    pressed_at: Vec2,
    is_in_window: bool,
}

impl Pointer {
    /// Whether the main button was clicked, and no tool took the press.
    pub(crate) fn clicked(&self) -> bool {
        self.clicked_with(MouseButton::Left)
    }

    pub(crate) fn right_clicked(&self) -> bool {
        self.clicked_with(MouseButton::Right)
    }

    fn clicked_with(&self, button: MouseButton) -> bool {
        self.was_released && self.held == Some(button) && !self.is_dragging && !self.is_captured
    }

    fn begin_frame(&mut self) {
        if self.was_released {
            (self.held, self.is_dragging, self.is_captured) = (None, false, false);
        }
        (self.was_pressed, self.was_released, self.escaped, self.is_over_handle) = (false, false, false, false);
        (self.moved_by, self.scrolled_by, self.caption) = (Vec2::ZERO, 0.0, None);
    }

    fn take(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::CursorMoved(moved) => {
                if self.held.is_some() {
                    self.moved_by += moved.position - self.position;
                    self.is_dragging |= moved.position.distance(self.pressed_at) > CLICK_SLACK;
                }
                (self.position, self.is_in_window) = (moved.position, true);
            }
            WindowEvent::CursorLeft(_) => self.is_in_window = false,
            WindowEvent::MouseButtonInput(input) if !input.state.is_pressed() => {
                self.was_released = self.held == Some(input.button);
            }
            WindowEvent::MouseButtonInput(input) if self.is_over_view && self.held.is_none() => {
                (self.held, self.was_pressed, self.pressed_at) = (Some(input.button), true, self.position);
            }
            WindowEvent::MouseWheel(wheel) if self.is_over_view => {
                self.scrolled_by += wheel.y / if wheel.unit == MouseScrollUnit::Line { 1.0 } else { PIXELS_PER_NOTCH };
            }
            WindowEvent::PinchGesture(pinch) if self.is_over_view => self.scrolled_by += pinch.0 * 6.0,
            WindowEvent::KeyboardInput(key) => match key.key_code {
                KeyCode::Escape => self.escaped |= key.state.is_pressed(),
                KeyCode::ShiftLeft | KeyCode::ShiftRight => self.shift = key.state.is_pressed(),
                KeyCode::ControlLeft | KeyCode::ControlRight => self.control = key.state.is_pressed(),
                _ => {}
            },
            // Releases that happen in another window are never heard of.
            WindowEvent::WindowFocused(focus) if !focus.focused => {
                (self.shift, self.control, self.was_released) = (false, false, self.held.is_some());
            }
            _ => {}
        }
    }
}

/// A frame ends at a press or a release, and later events wait for the next. However slow the frames, a tool then
/// sees each press where it was made.
pub(super) fn read_pointer(
    mut events: MessageReader<WindowEvent>,
    mut waiting: Local<VecDeque<WindowEvent>>,
    mut pointer: ResMut<Pointer>,
    mut redraw: MessageWriter<bevy::window::RequestRedraw>,
    viewport: Res<Viewport>,
    lens: Res<Lens>,
) {
    let look = |pointer: &mut Pointer| {
        let is_under = |rect: &Rect| rect.contains(pointer.position);
        pointer.is_over_view = pointer.is_in_window && is_under(&lens.rect()) && !viewport.covers.iter().any(is_under);
    };
    waiting.extend(events.read().cloned());
    pointer.begin_frame();
    look(&mut pointer);
    while let Some(event) = waiting.pop_front() {
        pointer.take(&event);
        look(&mut pointer);
        if pointer.was_pressed || pointer.was_released {
            redraw.write(bevy::window::RequestRedraw);
            break;
        }
    }
}
