//! Two corrections to what `bevy_egui` does between Bevy and egui.

use bevy::prelude::*;
use bevy::window::WindowEvent;
use bevy_egui::egui::{Event, Modifiers};
use bevy_egui::helpers::bevy_to_egui_physical_key;
use bevy_egui::render::EGUI_SHADER_HANDLE;
use bevy_egui::{EguiInput, EguiPreUpdateSet, PrimaryEguiContext};

use crate::editor::foundation::Theme;

pub(super) fn build(app: &mut App) {
    let restore = restore_modifiers.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, restore).add_systems(Update, blend_in_gamma.run_if(resource_changed::<Theme>));
}

/// Keys arrive with the modifiers that are down at the end of the frame, so a Ctrl+Z that begins and ends within one
/// slow frame would be a plain Z. This gives each key the modifiers of its own moment.
fn restore_modifiers(
    mut input: Single<&mut EguiInput, With<PrimaryEguiContext>>,
    mut events: MessageReader<WindowEvent>,
    mut held: Local<Modifiers>,
) {
    let mut next = 0;
    for event in events.read() {
        let key = match event {
            WindowEvent::KeyboardInput(key) => key,
            WindowEvent::WindowFocused(focus) if !focus.focused => {
                *held = Modifiers::NONE;
                continue;
            }
            _ => continue,
        };
        let is_down = key.state.is_pressed();
        match key.key_code {
            KeyCode::ShiftLeft | KeyCode::ShiftRight => held.shift = is_down,
            KeyCode::AltLeft => held.alt = is_down,
            KeyCode::ControlLeft | KeyCode::ControlRight => held.ctrl = is_down,
            KeyCode::SuperLeft | KeyCode::SuperRight => held.mac_cmd = is_down && cfg!(target_os = "macos"),
            _ => {}
        }
        held.command = if cfg!(target_os = "macos") { held.mac_cmd } else { held.ctrl };
        let own = bevy_to_egui_physical_key(&key.key_code);
        let is_own =
            |event: &Event| matches!(event, Event::Key { physical_key, .. } if own.is_some() && *physical_key == own);
        let Some(at) = input.events.iter().skip(next).position(is_own).map(|offset| next + offset) else { continue };
        if let Event::Key { modifiers, .. } = &mut input.events[at] {
            *modifiers = *held;
        }
        if let Some(Event::Text(text)) = at.checked_sub(1).map(|before| &mut input.events[before])
            && held.command
            && text.chars().all(|typed| typed.is_ascii_alphanumeric())
        {
            text.clear();
        }
        next = at + 1;
    }
}

/// egui's colours are made to be blended in gamma space, and Bevy blends in linear space. On a light panel that turns
/// text thin and tints grey. With this ending, the shader's blend is egui's own wherever the panel is behind.
fn blend_in_gamma(mut shaders: If<ResMut<Assets<Shader>>>, mut original: Local<Option<Shader>>, theme: Res<Theme>) {
    const ENDING: &str = "return vec4<f32>(linear_from_gamma_rgb(color_gamma.rgb), color_gamma.a);";
    let Some(mut shader) = shaders.get_mut(&EGUI_SHADER_HANDLE) else { return };
    let original = original.get_or_insert_with(|| shader.clone());
    let [red, green, blue, _] = theme.palette().panel.to_normalized_gamma_f32();
    let ending = format!(
        "let behind = vec3<f32>({red:?}, {green:?}, {blue:?});
        let clear = saturate(1.0 - color_gamma.a);
        let kept = clear * clear;
        let wanted = linear_from_gamma_rgb(color_gamma.rgb + clear * behind);
        return vec4<f32>(max(wanted - kept * linear_from_gamma_rgb(behind), vec3(0.0)), 1.0 - kept);"
    );
    *shader = Shader::from_wgsl(original.source.as_str().replace(ENDING, &ending), original.path.clone());
}
