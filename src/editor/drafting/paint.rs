//! Painting a page as it will print: black on white, in the sheet's own pens and typeface.

use bevy_egui::egui::epaint::TextShape;
use bevy_egui::egui::{self, Color32, ColorImage, FontFamily, FontId, Id, Painter, Rect, Stroke, TextureHandle, pos2};

use crate::drawing::sheet::font::{self, CAPITAL_HEIGHT};
use crate::drawing::sheet::page::{Layer, Shape, Text};
use crate::drawing::sheet::{Extent, Page};
use crate::editor::toolkit::Pane;
use crate::editor::toolkit::widgets::SHEET_FAMILY;
use crate::formats::lettering_picture;
use crate::geometry::DVec2;

/// A finer line would fade away.
const FINEST: f32 = 0.7;
/// Smaller lettering cannot be made out, and larger would fill the font's atlas.
const FONT_SIZES: std::ops::Range<f32> = 2.0..250.0;

pub(super) fn on_screen(pane: Pane, extent: Extent) -> Rect {
    Rect::from_two_pos(pane.to_screen(extent.min), pane.to_screen(extent.max))
}

/// `ink` gives the colour of each dimension.
pub(super) fn page(painter: &Painter, pane: Pane, page: &Page, ink: impl Fn(usize) -> Color32) {
    let paper = on_screen(pane, Extent { min: DVec2::ZERO, max: page.size });
    painter.add(
        egui::Shadow { offset: [0, 2], blur: 10, spread: 0, color: Color32::from_black_alpha(70) }.as_shape(paper, 0),
    );
    painter.rect_filled(paper, 0, Color32::WHITE);
    page.items.iter().for_each(|(layer, own)| shape(painter, pane, own, *layer, Color32::BLACK));
    for (number, dimension) in page.dimensions.iter().enumerate() {
        dimension.shapes.iter().for_each(|own| shape(painter, pane, own, Layer::Dimensions, ink(number)));
    }
}

pub(super) fn shape(painter: &Painter, pane: Pane, shape: &Shape, layer: Layer, colour: Color32) {
    if !pane.rect.intersects(on_screen(pane, shape.extent())) {
        return;
    }
    match shape {
        Shape::Text(text) if font::is_plain(&text.words) => letter(painter, pane, text, colour),
        Shape::Text(text) => _ = letter_by_picture(painter, pane, text, colour),
        Shape::Fill(corners) => {
            let corners = corners.iter().map(|&corner| pane.to_screen(corner)).collect();
            painter.add(egui::Shape::convex_polygon(corners, colour, Stroke::NONE));
        }
        _ => {
            let (pen, chords) = (layer.pen(), shape.chords());
            let points = chords.iter().map(|ends| ends[0]).chain(chords.last().map(|ends| ends[1]));
            let dashes: Vec<f32> = pen.dashes.iter().map(|length| (length * pane.scale) as f32).collect();
            let stroke = Stroke::new(((pen.width * pane.scale) as f32).max(FINEST), colour);
            pane.stroke_with(painter, &points.collect::<Vec<_>>(), &dashes, stroke);
        }
    }
}

fn letter(painter: &Painter, pane: Pane, text: &Text, colour: Color32) {
    // Each size takes room in the atlas, so they go by halves.
    let size = (2.0 * text.height / CAPITAL_HEIGHT * pane.scale).round() as f32 / 2.0;
    if FONT_SIZES.contains(&size) {
        let galley = painter.layout_no_wrap(
            text.words.clone(),
            FontId::new(size, FontFamily::Name(SHEET_FAMILY.into())),
            colour,
        );
        let angle = -text.direction.to_angle() as f32;
        let corner =
            pane.to_screen(text.extent().centre()) - egui::emath::Rot2::from_angle(angle) * galley.size() / 2.0;
        painter.add(TextShape::new(corner, galley, colour).with_angle(angle));
    }
}

/// For words that must be shaped or put in order, which egui cannot do.
fn letter_by_picture(painter: &Painter, pane: Pane, text: &Text, colour: Color32) -> Option<()> {
    let (context, id) = (painter.ctx(), Id::new(("lettering", &text.words)));
    let texture = context.data(|data| data.get_temp::<TextureHandle>(id)).or_else(|| {
        let (size, cover) = lettering_picture(&text.words)?;
        let image = ColorImage::new(size, cover.into_iter().map(Color32::from_white_alpha).collect());
        let texture = context.load_texture("lettering", image, egui::TextureOptions::LINEAR);
        context.data_mut(|data| data.insert_temp(id, texture.clone()));
        Some(texture)
    })?;
    // The picture is two font sizes high, with the middle of the baseline at its centre.
    let size = texture.size_vec2() / texture.size_vec2().y * (2.0 * text.height / CAPITAL_HEIGHT * pane.scale) as f32;
    let (mut mesh, middle) = (egui::Mesh::with_texture(texture.id()), pane.to_screen(text.at));
    mesh.add_rect_with_uv(
        Rect::from_center_size(middle, size),
        Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
        colour,
    );
    mesh.rotate(egui::emath::Rot2::from_angle(-text.direction.to_angle() as f32), middle);
    painter.add(mesh);
    Some(())
}
