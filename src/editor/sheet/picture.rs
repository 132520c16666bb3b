//! The whole sheet on the screen, and selecting its lines with the pointer.

use bevy_egui::egui::epaint::TextShape;
use bevy_egui::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use bevy_egui::egui::{
    Align2, Color32, Context, FontData, FontFamily, FontId, Id, Painter, PointerButton, Rect, Response, Sense, Stroke,
    StrokeKind, Ui, Vec2, vec2,
};

use crate::drawing::sheet::page::{Shape, Text};
use crate::drawing::sheet::{Extent, Mark, Role, Sheet, Skip, Taken, font};
use crate::drawing::{Arc, Frame, LineKind, ViewName};
use crate::editor::foundation::Palette;
use crate::editor::toolkit::widgets::{landmark, palette, strong_font};
use crate::editor::toolkit::{Pane, SheetCamera};
use crate::geometry::{DVec2, DVec3};

/// Pixels kept free round the sheet, and between a view and its box.
const MARGIN: f32 = 30.0;
const BOX_MARGIN: f32 = 6.0;
/// How near, in pixels, the pointer must be to a line.
const REACH: f64 = 6.0;

/// Paints the sheet in a place of this size. A click selects a line, a drag all within a box, and Shift adds.
pub(super) fn show(
    ui: &mut Ui,
    size: Vec2,
    sheet: &Sheet,
    unexplained: &[Shape],
    camera: &mut SheetCamera,
    selection: &mut Vec<usize>,
) {
    let (response, painter) = ui.allocate_painter(size, Sense::click_and_drag());
    let (palette, pane) = (palette(ui), camera.aim(fitted(response.rect, sheet)));
    camera.steer(ui, &response, pane);
    painter.rect(response.rect, 6, palette.paper, (1.0, palette.border), StrokeKind::Inside);
    landmark(ui, "whole sheet", response.rect);

    for view in sheet.taken() {
        paint_view(ui, &painter, pane, view);
    }
    for mark in &sheet.marks {
        paint_mark(&painter, pane, mark, stroke_of(sheet.fate(mark), palette));
    }
    unexplained
        .iter()
        .for_each(|shape| paint(&painter, pane, shape, LineKind::Visible, Stroke::new(2.2, palette.error)));
    let dragged = dragged_box(ui, &response);
    let pointed = match (dragged, response.hover_pos()) {
        (Some(rect), _) => marks_within(sheet, Extent::of([rect.min, rect.max].map(|corner| pane.to_page(corner)))),
        (None, Some(pointer)) => entity_at(sheet, pane.to_page(pointer), REACH / pane.scale),
        (None, None) => Vec::new(),
    };
    for (marks, colour) in [(&*selection, palette.accent), (&pointed, palette.hover)] {
        marks.iter().for_each(|&mark| paint_mark(&painter, pane, &sheet.marks[mark], Stroke::new(2.2, colour)));
    }
    if let Some(rect) = dragged {
        painter.rect(rect, 0, palette.accent.gamma_multiply(0.08), (1.0, palette.accent), StrokeKind::Middle);
    } else if let Some(&mark) = pointed.first() {
        response.clone().on_hover_text_at_pointer(describe(&sheet.marks[mark], sheet));
    }
    if response.clicked() || response.drag_stopped_by(PointerButton::Primary) {
        if !ui.input(|input| input.modifiers.shift) {
            selection.clear();
        }
        selection.extend(pointed);
        selection.sort_unstable();
        selection.dedup();
    }
}

/// The pane that shows all of the sheet.
pub(super) fn fitted(rect: Rect, sheet: &Sheet) -> Pane {
    let frame = Frame { right: DVec3::X, up: DVec3::Y, toward: DVec3::Z };
    Pane::fitting(rect, frame, sheet.extent().corners().into_iter().filter(|corner| corner.is_finite()), MARGIN)
}

/// The box from where the button went down, also in the frame in which it comes up.
fn dragged_box(ui: &Ui, response: &Response) -> Option<Rect> {
    if let Some(origin) = ui.input(|input| input.pointer.press_origin()) {
        ui.data_mut(|data| data.insert_temp(response.id, origin));
    }
    let is_dragged = response.dragged_by(PointerButton::Primary) || response.drag_stopped_by(PointerButton::Primary);
    let origin = ui.data(|data| data.get_temp(response.id)).filter(|_| is_dragged)?;
    Some(Rect::from_two_pos(origin, response.interact_pointer_pos()?))
}

fn lines(sheet: &Sheet) -> impl Iterator<Item = (usize, &Mark)> {
    sheet.marks.iter().enumerate().filter(|(_, mark)| mark.is_line())
}

fn marks_within(sheet: &Sheet, area: Extent) -> Vec<usize> {
    lines(sheet).filter(|(_, mark)| area.holds(mark.shape.extent())).map(|(index, _)| index).collect()
}

/// The marks of whatever is nearest, such as all the lines of one dimension.
fn entity_at(sheet: &Sheet, point: DVec2, reach: f64) -> Vec<usize> {
    let near = lines(sheet)
        .map(|(_, mark)| (mark.shape.distance(point), mark.entity))
        .filter(|&(distance, _)| distance <= reach);
    let entity = near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, entity)| entity);
    lines(sheet).filter(|(_, mark)| Some(mark.entity) == entity).map(|(index, _)| index).collect()
}

fn describe(mark: &Mark, sheet: &Sheet) -> String {
    match sheet.fate(mark) {
        Role::Skipped(skip) => format!("Skipped: {}", skip.counted(1).trim_start_matches("1 ")),
        Role::Edge(LineKind::Visible) => "Visible edge".to_owned(),
        Role::Edge(LineKind::Hidden) => "Hidden edge".to_owned(),
    }
}

/// Edges are bold and what is skipped is fine and pale, so that they differ by more than colour.
fn stroke_of(fate: Role, palette: &Palette) -> Stroke {
    match fate {
        Role::Skipped(Skip::ByUser) => Stroke::new(1.0, palette.warning.gamma_multiply(0.7)),
        Role::Skipped(_) => Stroke::new(1.0, palette.faint_ink.gamma_multiply(0.65)),
        Role::Edge(LineKind::Visible) => Stroke::new(1.7, palette.ink),
        Role::Edge(LineKind::Hidden) => Stroke::new(1.2, palette.ink),
    }
}

fn paint_mark(painter: &Painter, pane: Pane, mark: &Mark, stroke: Stroke) {
    paint(
        painter,
        pane,
        &mark.shape,
        if mark.role == Role::HIDDEN { LineKind::Hidden } else { LineKind::Visible },
        stroke,
    );
}

fn paint(painter: &Painter, pane: Pane, shape: &Shape, kind: LineKind, stroke: Stroke) {
    let extent = shape.extent();
    if !pane.rect.intersects(Rect::from_two_pos(pane.to_screen(extent.min), pane.to_screen(extent.max))) {
        return;
    }
    match *shape {
        Shape::Line(ends) => pane.stroke(painter, &ends, kind, stroke),
        Shape::Arc { centre, radius, start_angle, sweep } => {
            pane.stroke_arc(painter, &Arc::new(centre, radius, start_angle, sweep, kind), stroke);
        }
        Shape::Text(ref text) => paint_text(painter, pane, text, stroke.color),
        Shape::Curve(ref curve) => pane.stroke(painter, curve.corners(), kind, stroke),
        Shape::Fill(_) => {}
    }
}

fn paint_text(painter: &Painter, pane: Pane, text: &Text, colour: Color32) {
    /// Smaller lettering cannot be read, and larger would fill the font's atlas.
    const PIXELS: std::ops::Range<f32> = 4.0..120.0;
    // The window's typeface is wider than the sheet's.
    let size = (0.9 * text.height / font::CAPITAL_HEIGHT * pane.scale).round() as f32;
    if PIXELS.contains(&size) {
        borrow_font_for(painter.ctx(), &text.words);
        let galley = painter.layout_no_wrap(text.words.clone(), FontId::proportional(size), colour);
        let angle = -text.direction.to_angle() as f32;
        let size = bevy_egui::egui::emath::Rot2::from_angle(angle) * galley.size();
        let corner = pane.to_screen(text.extent().centre()) - size / 2.0;
        painter.add(TextShape::new(corner, galley, colour).with_angle(angle));
    }
}

/// Looks on the system, once for each block of Unicode, for the letters that the window's fonts lack.
fn borrow_font_for(context: &Context, words: &str) {
    let is_lacking = |&letter: &char| {
        letter.is_alphabetic() && !context.fonts_mut(|fonts| fonts.has_glyph(&FontId::proportional(12.0), letter))
    };
    let Some(letter) = words.chars().filter(|letter| !letter.is_ascii()).find(is_lacking) else { return };
    let was_sought = |id| context.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, false), true));
    // A font that is added is there from the next pass on.
    let pass = context.cumulative_pass_nr();
    let last = context.data(|data| data.get_temp(Id::new("font borrowed in")));
    if last != Some(pass) && !was_sought(Id::new(("font for", u32::from(letter) >> 7))) {
        context.data_mut(|data| data.insert_temp(Id::new("font borrowed in"), pass));
        if let Some((bytes, index)) = font::system_font_with(letter) {
            let family = InsertFontFamily { family: FontFamily::Proportional, priority: FontPriority::Lowest };
            let font = FontData { index, ..FontData::from_owned(bytes) };
            context.add_font(FontInsert::new(&format!("for {letter}"), font, vec![family]));
        }
    }
}

fn paint_view(ui: &Ui, painter: &Painter, pane: Pane, view: &Taken) {
    let colour = colour_of(view.name, palette(ui));
    let rect = Rect::from_two_pos(pane.to_screen(view.area.min), pane.to_screen(view.area.max)).expand(BOX_MARGIN);
    painter.rect(rect, 4, palette(ui).paper.lerp_to_gamma(colour, 0.08), (1.0, colour), StrokeKind::Middle);
    let turned = if view.turns == 0 { String::new() } else { format!(", turned by {}°", 90 * u16::from(view.turns)) };
    let caption = format!("{}{turned}", title_of(view.name));
    painter.text(rect.left_top() + vec2(1.0, -2.0), Align2::LEFT_BOTTOM, caption, strong_font(12.0), colour);
    landmark(ui, &format!("taken as {}", view.name), rect);
}

/// A view has the colour of the axis that it looks along.
pub(super) fn colour_of(name: ViewName, palette: &Palette) -> Color32 {
    name.frame().map_or(palette.accent, |frame| palette.axes[frame.toward.abs().max_position()])
}

pub(super) fn title_of(name: ViewName) -> &'static str {
    match name {
        ViewName::Top => "Top",
        ViewName::Front => "Front",
        ViewName::Side => "Right side",
        ViewName::Left => "Left side",
        ViewName::Bottom => "Bottom",
        ViewName::Back => "Back",
        ViewName::Iso | ViewName::Custom => "Other",
    }
}
