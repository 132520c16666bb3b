//! Drawing frames only while something happens.

use std::time::Duration;

use bevy::prelude::*;
use bevy::window::{RequestRedraw, WindowEvent};
use bevy::winit::{UpdateMode, WinitSettings};

use super::Tasks;

/// A click reaches the panels in one frame, the document in the next, and the lens in a third.
const FRAMES_TO_SETTLE: u32 = 4;
const WHILE_WORKING: Duration = Duration::from_millis(50);
const WHILE_IDLE: Duration = Duration::from_secs(60);

plugin!(pub(crate) SleepPlugin, build);

fn build(app: &mut App) {
    app.init_resource::<Awake>().add_systems(Last, pace_frames);
}

/// How many more frames will be drawn if nothing else happens.
#[derive(Resource, Default)]
pub(crate) struct Awake(pub u32);

/// A system that animates asks for its next frame with `RequestRedraw`.
pub(crate) fn pace_frames(
    mut events: MessageReader<WindowEvent>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut settings: ResMut<WinitSettings>,
    mut awake: ResMut<Awake>,
    mut ended_before: Local<Option<usize>>,
    tasks: Res<Tasks>,
) {
    // Asked in this order, a task that ends between the two questions still gets its frames.
    let wait = if tasks.is_idle() { WHILE_IDLE } else { WHILE_WORKING };
    let ended = Some(tasks.ended());
    let has_input = events.read().filter(|event| !is_background(event)).count() > 0;
    if has_input | (std::mem::replace(&mut *ended_before, ended) != ended) {
        awake.0 = FRAMES_TO_SETTLE;
    }
    if awake.0 > 0 {
        awake.0 -= 1;
        redraw.write(RequestRedraw);
    }
    let mode = UpdateMode::reactive_low_power(wait);
    if settings.focused_mode != mode {
        (settings.focused_mode, settings.unfocused_mode) = (mode, mode);
    }
}

/// The mouse moves, and reports it, also while it is over other windows.
fn is_background(event: &WindowEvent) -> bool {
    matches!(event, WindowEvent::MouseMotion(_) | WindowEvent::RequestRedraw(_))
}
