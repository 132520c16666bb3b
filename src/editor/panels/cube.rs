//! The view cube. A click on a face, an edge or a corner of it looks from there.

use bevy::prelude::*;
use bevy_egui::egui::epaint::TextShape;
use bevy_egui::egui::{self, Align2, Pos2, Sense, Shape, Stroke, Ui, vec2};
use itertools::Itertools;

use crate::drawing::{Frame, ViewName};
use crate::editor::camera::CameraCommand;
use crate::editor::foundation::Lens;
use crate::editor::toolkit::capitalised;
use crate::editor::toolkit::widgets::{landmark, palette, strong_font};
use crate::geometry::{DVec2, DVec3};

/// In pixels: the room that it takes, and half of its edge.
pub(super) const SIDE: f32 = 104.0;
const HALF: f32 = 24.0;
/// Beyond this share of the way to its rim, a face stands for an edge or a corner.
const RIM: f64 = 0.6;
const FACES: [ViewName; 6] =
    [ViewName::Top, ViewName::Front, ViewName::Side, ViewName::Bottom, ViewName::Back, ViewName::Left];

pub(super) fn show(world: &mut World, ui: &mut Ui) {
    let (rect, response) = ui.allocate_exact_size(vec2(SIDE, SIDE), Sense::CLICK);
    let (sight, palette, painter) = (world.resource::<Lens>().frame(), palette(ui), ui.painter());
    let place = |point: DVec3| rect.center() + vec2(sight.image(point).x as f32, -sight.image(point).y as f32) * HALF;
    let faces = FACES.into_iter().filter_map(|name| Some((name, name.frame()?)));
    let faces = faces.filter(|(_, face)| face.toward.dot(sight.toward) > 0.02).collect_vec();
    let pointed = response.hover_pos().and_then(|at| {
        let offset = (at - rect.center()) / HALF;
        faces.iter().find_map(|&(_, face)| direction_at(face, sight, DVec2::new(offset.x.into(), (-offset.y).into())))
    });

    let patch = |face: Frame, [low, high]: [DVec2; 2]| {
        [low, low.with_y(high.y), high, low.with_x(high.x)].map(|corner| place(face.point_at(corner, 1.0))).to_vec()
    };
    for &(name, face) in &faces {
        let facing = face.toward.dot(sight.toward) as f32;
        let (fill, rim) = (palette.control.lerp_to_gamma(palette.raised, facing), Stroke::new(1.0, palette.faint_ink));
        painter.add(Shape::convex_polygon(patch(face, [DVec2::NEG_ONE, DVec2::ONE]), fill, rim));
        if let Some(zone) = pointed.filter(|toward| toward.dot(face.toward) > 0.5).map(|toward| face.image(toward)) {
            let bounds = [-1.0, 1.0].map(|end| zone.map(|at| ((2.0 * at + end) * RIM).clamp(-1.0, 1.0)));
            painter.add(Shape::convex_polygon(patch(face, bounds), palette.accent.gamma_multiply(0.55), Stroke::NONE));
        }
        let middle = place(face.toward);
        landmark(ui, &format!("Look from the {name}"), egui::Rect::from_center_size(middle, vec2(4.0, 4.0)));
        if facing > 0.25 {
            letter(
                ui,
                &capitalised(name),
                middle,
                [face.right, -face.up].map(|way| (place(way) - rect.center()) / HALF),
            );
        }
    }
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let along = |length: f64| place(DVec3::AXES[axis] * length - 1.0);
        let is_seen = faces.iter().any(|(_, face)| face.toward[axis] == 0.0 && face.toward.element_sum() < 0.0);
        if is_seen {
            painter.line_segment([along(0.0), along(2.25)], Stroke::new(1.8, palette.axes[axis]));
            painter.text(along(2.55), Align2::CENTER_CENTER, name, strong_font(10.5), palette.axes[axis]);
        }
    }
    world.write_message_batch(pointed.filter(|_| response.clicked()).map(CameraCommand::LookFrom));
}

/// The face, edge or corner that a place of the picture stands for, if it is on this face.
fn direction_at(face: Frame, sight: Frame, place: DVec2) -> Option<DVec3> {
    let start = sight.point_at(place, 0.0);
    let hit = start + sight.toward * (1.0 - start.dot(face.toward)) / sight.toward.dot(face.toward);
    (face.image(hit).abs().max_element() <= 1.0).then(|| hit.map(|at| if at.abs() > RIM { at.signum() } else { 0.0 }))
}

/// Writes a word as it lies on a face, whose right and down are given.
fn letter(ui: &Ui, word: &str, middle: Pos2, [right, down]: [egui::Vec2; 2]) {
    let word = ui.painter().layout_no_wrap(word.into(), strong_font(11.0), palette(ui).text);
    let (half, mut mesh) = (word.size() / 2.0, egui::Mesh::default());
    let font_image = ui.fonts(|fonts| fonts.font_image_size());
    let mut tessellator = egui::epaint::Tessellator::new(ui.pixels_per_point(), default(), font_image, Vec::new());
    tessellator.tessellate_text(&TextShape::new(Pos2::ZERO, word, palette(ui).text), &mut mesh);
    for vertex in &mut mesh.vertices {
        vertex.pos = middle + right * (vertex.pos.x - half.x) + down * (vertex.pos.y - half.y);
    }
    ui.painter().add(mesh);
}
