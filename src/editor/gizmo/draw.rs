//! How handles look.

use std::f64::consts::TAU;

use bevy_egui::egui::{Color32, Rect, Ui, vec2};

use super::{Gizmo, Grip, Handle, HandleKind};
use crate::editor::batch::{Batch, Look, Pattern, Pen, Shown};
use crate::editor::foundation::{Lens, Palette};
use crate::editor::toolkit::to_egui;
use crate::editor::toolkit::widgets::landmark;
use crate::geometry::DVec3;
use crate::geometry::axis_frame;

/// Of an arrowhead, in pixels.
const HEAD_LENGTH: f64 = 20.0;
const HEAD_RADIUS: f64 = 6.5;

impl Gizmo {
    /// The handles, over everything else. While one is held, the others step aside.
    pub(crate) fn shown(&self, lens: &Lens, palette: &Palette) -> Shown {
        let (mut batch, active) = (Batch::default(), self.active());
        if let Some(grip) = self.grip {
            add_progress(&mut batch, grip, lens, palette);
        }
        let mut handles: Vec<_> = self.handles.iter().enumerate().map(|(at, &it)| (Some(at) == active, it)).collect();
        handles.retain(|&(is_active, _)| is_active || self.grip.is_none());
        handles.sort_by_key(|&(is_active, handle)| (is_active, !handle.kind.turns()));
        for (is_active, handle) in handles {
            let pen = if is_active { Pen::new(palette.hover, 3.5) } else { Pen::new(handle.colour, 2.5) };
            // A dark rim keeps a handle clear against any face.
            let rim = Pen::new(palette.edge.lerp_to_gamma(pen.colour, 0.4), pen.width + 1.25);
            [rim, pen].into_iter().for_each(|pen| add_handle(&mut batch, handle, pen, lens));
        }
        if let Some(first) = self.handles.first() {
            batch.point(first.origin, Pen::new(palette.edge, 9.5));
            batch.point(first.origin, Pen::new(Color32::WHITE, 7.0));
        }
        Shown::new(batch, Look { on_top: true, layer: 8, ..Look::default() })
    }
}

fn add_handle(batch: &mut Batch, handle: Handle, pen: Pen, lens: &Lens) {
    let (pixel, tip) = (lens.pixel_at(handle.origin), handle.origin + handle.axis * handle.length(lens));
    match handle.kind {
        HandleKind::Ring | HandleKind::Wheel => {
            handle.path(lens).windows(2).for_each(|ends| batch.line([ends[0], ends[1]], pen))
        }
        HandleKind::Knob => {
            batch.line([handle.origin, tip], pen);
            batch.point(tip, Pen { width: pen.width + 10.0, ..pen });
        }
        // The head is a fan of lines, which have smooth sides where triangles would not.
        HandleKind::Arrow => {
            let ([right, up], neck) = (axis_frame(handle.axis), tip - handle.axis * HEAD_LENGTH * pixel);
            batch.line([handle.origin, neck], pen);
            for angle in (0..32).map(|step| f64::from(step) * TAU / 32.0) {
                let corner = neck + (right * angle.cos() + up * angle.sin()) * HEAD_RADIUS * pixel;
                [tip, neck]
                    .into_iter()
                    .for_each(|end| batch.line([corner, end], Pen { width: pen.width - 0.5, ..pen }));
            }
        }
    }
}

/// The sector that a ring has swept, or the track that an arrow slides on.
fn add_progress(batch: &mut Batch, Grip { handle, point, amount, .. }: Grip, lens: &Lens, palette: &Palette) {
    if !handle.kind.turns() {
        let reach = handle.axis * handle.length(lens) * 12.0;
        let track = Pen::new(palette.hover.gamma_multiply(0.7), 1.25).with(Pattern::Dashed);
        batch.line([handle.origin - reach, handle.origin + reach], track);
        return batch.point(handle.origin, Pen::new(palette.hover, 6.0));
    }
    let (start, sweep) = (handle.angle_to(point), amount % TAU);
    let rim: Vec<DVec3> = (0..=48).map(|step| handle.on_ring(start + sweep * f64::from(step) / 48.0, lens)).collect();
    rim.windows(2).for_each(|ends| batch.veil(&[handle.origin, ends[0], ends[1]], palette.hover.gamma_multiply(0.3)));
    [rim[0], rim[48]].into_iter().for_each(|end| batch.line([handle.origin, end], Pen::new(palette.hover, 1.25)));
}

/// Names each handle at a place where it, and no other, would be taken.
pub(crate) fn mark_handles(ui: &Ui, gizmo: &Gizmo, lens: &Lens) {
    for handle in &gizmo.handles {
        let others = || gizmo.handles.iter().filter(|other| other.name != handle.name);
        let mut places = handle.path(lens).into_iter().rev().filter_map(|point| lens.screen(point));
        if let Some(place) = places.find(|&place| others().all(|other| other.nearest(place, lens).is_none())) {
            landmark(ui, handle.name, Rect::from_center_size(to_egui(place), vec2(8.0, 8.0)));
        }
    }
}
