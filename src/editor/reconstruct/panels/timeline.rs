//! The whole story as a strip to scrub in: a block for each stage, and within the search its depth, its dead ends
//! and its solids.

use bevy_egui::egui::{self, Align2, FontId, Painter, Rect, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};
use itertools::Itertools;

use crate::editor::reconstruct::scene::ASSUMED;
use crate::editor::reconstruct::story::{Chapter, Story};
use crate::editor::reconstruct::topic::Topic;
use crate::editor::toolkit::widgets::{landmark, palette, strong_font};
use crate::reconstruct::Stage;

/// In pixels: the width that a stage's name needs, and the space between stages.
const LEAST_WIDTH: f32 = 64.0;
const GAP: f32 = 3.0;

/// A chapter and its place on the screen.
#[derive(Clone, Copy)]
struct Block<'a> {
    chapter: &'a Chapter,
    rect: Rect,
}

impl Block<'_> {
    fn x_of(self, position: usize) -> f32 {
        let steps = &self.chapter.steps;
        let share = (position.clamp(steps.start, steps.end) - steps.start) as f32 / steps.len() as f32;
        self.rect.left() + share * self.rect.width()
    }

    fn position_at(self, x: f32) -> usize {
        let (steps, share) = (&self.chapter.steps, ((x - self.rect.left()) / self.rect.width()).clamp(0.0, 1.0));
        steps.start + (share * steps.len() as f32).round() as usize
    }
}

/// A stage grows with the root of its steps, so that none crowds out the rest. The search has most to show.
/// The proof stands after the result.
fn lay_out(story: &Story, rect: Rect) -> Vec<Block<'_>> {
    let weight = |chapter: &Chapter| match chapter.stage {
        Stage::Assemble => 0.01,
        _ if chapter.stage == Stage::Clean || chapter.is_proof => (chapter.steps.len() as f32).sqrt() / 3.0,
        Stage::Decide => (chapter.steps.len() as f32).sqrt() * 2.5,
        _ => (chapter.steps.len() as f32).sqrt(),
    };
    let count = story.chapters.len() as f32;
    let least = LEAST_WIDTH.min(rect.width() / count - GAP).max(1.0);
    let spare = (rect.width() + GAP - count * (least + GAP)).max(0.0) / story.chapters.iter().map(weight).sum::<f32>();
    let mut left = rect.left();
    let blocks = story.chapters.iter().sorted_by_key(|chapter| chapter.is_proof).map(|chapter| {
        let (from, to) = (left, left + least + spare * weight(chapter));
        left = to + GAP;
        Block { chapter, rect: Rect::from_x_y_ranges(from.round()..=to.round(), rect.y_range()) }
    });
    blocks.collect()
}

/// Gives the position that the user has moved to.
pub(super) fn show(ui: &mut Ui, size: Vec2, story: &Story, position: usize) -> Option<usize> {
    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::slider(ui.is_enabled(), position as f64, "Timeline"));
    if story.end() == 1 {
        ui.painter().rect_filled(rect.shrink2(vec2(0.0, 2.0)), 5.0, palette(ui).control);
        return None;
    }
    let blocks = lay_out(story, rect.shrink2(vec2(0.0, 2.0)));
    let block_at = |x: f32| blocks[blocks.partition_point(|block| block.rect.right() + GAP < x).min(blocks.len() - 1)];
    let hovered = response.hover_pos().map(|at| block_at(at.x).chapter);
    for &block in &blocks {
        paint_block(ui, block, story, position, hovered == Some(block.chapter));
    }
    let current = blocks.iter().find(|block| block.chapter == story.chapter(position));
    if let Some(x) = current.filter(|_| position < story.end()).map(|block| block.x_of(position).round()) {
        let head = Rect::from_x_y_ranges(x - 1.5..=x + 1.5, rect.y_range());
        ui.painter().rect(head, 1.5, palette(ui).text, (1.0, palette(ui).panel), egui::StrokeKind::Outside);
    }
    let wanted = response.interact_pointer_pos().map(|at| match block_at(at.x) {
        block if block.chapter.stage == Stage::Assemble => story.end(),
        block => block.position_at(at.x),
    });
    if let Some(chapter) = hovered.filter(|&chapter| wanted.is_none() && chapter != story.chapter(position)) {
        response.on_hover_text_at_pointer(chapter.purpose());
    }
    wanted
}

fn paint_block(ui: &Ui, block: Block, story: &Story, position: usize, is_hovered: bool) {
    let (palette, painter, Block { chapter, rect }) = (palette(ui), ui.painter(), block);
    let is_current = chapter == story.chapter(position);
    let ground = if is_hovered { palette.control_hovered } else { palette.control };
    painter.rect_filled(rect, 5.0, ground);
    let done = ground.lerp_to_gamma(palette.accent, if is_current { 0.36 } else { 0.16 });
    let reached = if chapter.is_proof && !is_current { rect.left() } else { block.x_of(position) };
    painter.with_clip_rect(rect.with_max_x(reached)).rect_filled(rect, 5.0, done);

    let name = chapter.short_name();
    let (font, ink) =
        if is_current { (strong_font(12.0), palette.text) } else { (FontId::proportional(12.0), palette.weak_text) };
    let has_search = chapter.stage == Stage::Decide && !story.steps_of(Topic::Assumption).is_empty();
    if chapter.stage == Stage::Decide {
        paint_search(ui, &painter.with_clip_rect(rect), block, story);
    }
    let at = rect.left_center() + vec2(9.0, if has_search { -6.0 } else { 0.0 });
    painter.with_clip_rect(rect).text(at, Align2::LEFT_CENTER, name, font, ink);
    landmark(ui, &format!("{name} stage"), rect);
}

/// How many assumptions are in force, as a skyline; over it a cross for a dead end and a diamond for a solid.
fn paint_search(ui: &Ui, painter: &Painter, block: Block, story: &Story) {
    const MARK_SPACING: f32 = 9.0;
    let (rect, palette) = (block.rect, palette(ui));
    let depth_at = |x: f32| story.step(block.position_at(x)).map_or(0, |step| step.depth) as f32;
    let columns = (0..rect.width() as u32).map(|column| rect.left() + column as f32);
    let level = (rect.height() * 0.45 / columns.clone().map(depth_at).fold(1.0, f32::max)).min(5.0);
    let mut skyline = egui::Mesh::default();
    for x in columns {
        let top = (rect.bottom() - depth_at(x + 0.5) * level).round();
        skyline.add_colored_rect(Rect::from_x_y_ranges(x..=x + 1.0, top..=rect.bottom()), ASSUMED.gamma_multiply(0.6));
    }
    painter.add(skyline);

    for topic in [Topic::DeadEnd, Topic::Solid] {
        let mut rest = story.steps_of(topic);
        rest = &rest[rest.partition_point(|&step| step < block.chapter.steps.start)..];
        while let Some(&step) = rest.first().filter(|step| block.chapter.steps.contains(step)) {
            let x = block.x_of(step + 1);
            let at = pos2(x.clamp(rect.left() + 5.0, rect.right().max(rect.left() + 12.0) - 7.0), rect.bottom() - 7.0);
            if topic == Topic::Solid {
                let corners = [vec2(0.0, -4.5), vec2(4.5, 0.0), vec2(0.0, 4.5), vec2(-4.5, 0.0)].map(|arm| at + arm);
                painter.add(Shape::convex_polygon(corners.to_vec(), palette.good, (1.0, palette.panel)));
            } else {
                for arm in [vec2(3.0, 3.0), vec2(3.0, -3.0)] {
                    painter.line_segment([at - arm, at + arm], Stroke::new(1.8, palette.error));
                }
            }
            rest = &rest[rest.partition_point(|&later| block.x_of(later + 1) < x + MARK_SPACING)..];
        }
    }
}
