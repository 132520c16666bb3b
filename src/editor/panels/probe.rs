//! Lets a script drive the real window: with `THREEVIEW_PROBE` set to a path, each frame writes there, as JSON, what
//! a screen reader would be told, and whether the editor has come to rest.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiFullOutput, EguiPostUpdateSet};
use serde_json::json;

use crate::editor::base::{Awake, Lens, Pointer, Tasks};

#[derive(Resource)]
struct Probe(PathBuf);

pub(super) fn build(app: &mut App) {
    if let Some(path) = std::env::var_os("THREEVIEW_PROBE") {
        let report = report.after(EguiPostUpdateSet::EndPass).before(EguiPostUpdateSet::ProcessOutput);
        app.insert_resource(Probe(path.into())).add_systems(PostUpdate, report);
    }
}

fn report(
    egui: Single<(&mut EguiContext, &EguiFullOutput)>,
    mut frame: Local<u64>,
    probe: Res<Probe>,
    tasks: Res<Tasks>,
    awake: Res<Awake>,
    lens: Res<Lens>,
    pointer: Res<Pointer>,
) {
    let (mut context, output) = egui.into_inner();
    context.get_mut().enable_accesskit();
    let tree = output.0.as_ref().and_then(|output| output.platform_output.accesskit_update.as_ref());
    let widgets = tree.iter().flat_map(|tree| &tree.nodes).filter_map(|(_, node)| {
        let (label, rect) = (node.label().or(node.value())?, node.bounds()?);
        Some(json!({ "label": label, "rect": [rect.x0, rect.y0, rect.x1, rect.y1] }))
    });
    *frame += 1;
    let report = json!({
        "frame": *frame,
        "at_rest": tasks.is_idle() && awake.0 <= 1 && !lens.is_changed(),
        "pointer": pointer.position.to_array(),
        "widgets": widgets.collect::<Vec<_>>(),
    });
    let draft = probe.0.with_extension("draft");
    if let Err(cause) = std::fs::write(&draft, report.to_string()).and_then(|()| std::fs::rename(&draft, &probe.0)) {
        error_once!("{} cannot be written: {cause}", probe.0.display());
    }
}
