//! Lets a script drive the real window: with `THREEVIEW_PROBE` set to a path, each frame writes there, as JSON, what
//! a screen reader would be told, where the origin and the unit points show, how much input has arrived,
//! and whether the editor has come to rest.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::window::WindowEvent;
use bevy_egui::{EguiContext, EguiFullOutput, EguiPostUpdateSet};
use serde_json::{Value, json};

use crate::editor::foundation::{Awake, Lens, Pointer, Tasks, pace_frames};
use crate::geometry::DVec3;

#[derive(Resource, Default)]
struct Probe {
    path: PathBuf,
    widgets: Vec<Value>,
    /// Presses and releases of buttons and keys, and turns of the wheel.
    inputs: usize,
}

pub(super) fn build(app: &mut App) {
    if let Some(path) = std::env::var_os("THREEVIEW_PROBE") {
        app.insert_resource(Probe { path: path.into(), ..default() })
            .add_systems(
                PostUpdate,
                list_widgets.after(EguiPostUpdateSet::EndPass).before(EguiPostUpdateSet::ProcessOutput),
            )
            .add_systems(Last, report.after(pace_frames).run_if(resource_exists::<Awake>));
    }
}

fn list_widgets(egui: Single<(&mut EguiContext, &EguiFullOutput)>, mut probe: ResMut<Probe>) {
    let (mut context, output) = egui.into_inner();
    context.get_mut().enable_accesskit();
    let tree = output.0.as_ref().and_then(|output| output.platform_output.accesskit_update.as_ref());
    let widgets = tree.iter().flat_map(|tree| &tree.nodes).filter_map(|(_, node)| {
        let (label, rect) = (node.label().or(node.value())?, node.bounds()?);
        Some(json!({ "label": label, "rect": [rect.x0, rect.y0, rect.x1, rect.y1] }))
    });
    probe.widgets = widgets.collect();
}

fn report(
    mut probe: ResMut<Probe>,
    mut events: MessageReader<WindowEvent>,
    (tasks, awake, lens, pointer): (Res<Tasks>, Res<Awake>, Res<Lens>, Res<Pointer>),
) {
    use WindowEvent::{KeyboardInput, MouseButtonInput, MouseWheel};
    probe.inputs +=
        events.read().filter(|it| matches!(it, KeyboardInput(_) | MouseButtonInput(_) | MouseWheel(_))).count();
    let corners =
        [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z].map(|corner| lens.screen(corner).unwrap_or_default().to_array());
    let report = json!({
        "at_rest": tasks.is_idle() && awake.0 == 0 && !lens.is_changed(),
        "inputs": probe.inputs,
        "pointer": pointer.position.to_array(),
        "corners": corners,
        "widgets": probe.widgets,
    });
    let draft = probe.path.with_extension("draft");
    if let Err(cause) = std::fs::write(&draft, report.to_string()).and_then(|()| std::fs::rename(&draft, &probe.path)) {
        error_once!("{} cannot be written: {cause}", probe.path.display());
    }
}
