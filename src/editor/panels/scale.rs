//! The size of the whole interface, as a factor on the screen's own scale.

use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_egui::egui::{Key, Modifiers};

use crate::editor::foundation::{InterfaceScale, Notice};
use crate::editor::toolkit::{Action, AppUi, Menu};

/// The least room in which all panels fit, in logical pixels.
const LEAST_ROOM: Vec2 = Vec2::new(1024.0, 600.0);

pub(super) fn build(app: &mut App) {
    let step = |label, steps: i32| {
        Action::new(label, move |world| {
            let old = *world.resource::<InterfaceScale>();
            let new = InterfaceScale::of_percent(if steps == 0 { 100 } else { old.percent() + 10 * steps });
            let mut windows = world.query_filtered::<&Window, With<PrimaryWindow>>();
            if steps > 0 && windows.single(world).is_ok_and(|window| factor(window, new) <= factor(window, old)) {
                world.write_message(Notice::Done("Make the window larger first, so that all panels still fit.".into()));
            } else {
                world.insert_resource(new);
            }
        })
    };
    let actions = [
        step("Larger interface", 1)
            .keys(Modifiers::COMMAND, Key::Plus)
            .keys(Modifiers::COMMAND, Key::Equals)
            .keys(Modifiers::COMMAND | Modifiers::SHIFT, Key::Plus),
        step("Smaller interface", -1).keys(Modifiers::COMMAND, Key::Minus),
        step("Usual interface size", 0).keys(Modifiers::COMMAND, Key::Num0),
    ];
    app.add_actions(Menu::View, actions).add_systems(Update, scale_window);
}

/// What a scale comes to in a window, which may be too small for it.
fn factor(window: &Window, scale: InterfaceScale) -> f32 {
    let own = window.resolution.base_scale_factor();
    let most = (window.physical_size().as_vec2() / LEAST_ROOM).min_element().max(own);
    (own * scale.percent() as f32 / 100.0).min(most)
}

/// The 3D view, the pointer and the panels all go by the window's scale, so they stay in step. An app that never uses
/// this keeps whatever it has set.
fn scale_window(
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    mut last: Local<Option<f32>>,
    scale: Res<InterfaceScale>,
) {
    let wanted = (*scale != InterfaceScale::default()).then(|| factor(&window, *scale));
    if std::mem::replace(&mut *last, wanted) != wanted {
        window.resolution.set_scale_factor_override(wanted);
    }
}
