//! Beside the story: what the stage is for, what is being supposed, and the steps grouped by rule.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, FontId, Sense, Ui, WidgetInfo, WidgetType, vec2};

use super::Sender;
use super::words::{legible, topic_colour};
use crate::editor::reconstruct::inspect::Inspection;
use crate::editor::reconstruct::scene::ASSUMED;
use crate::editor::reconstruct::story::Story;
use crate::editor::reconstruct::topic::{Topic, dimension, short_name};
use crate::editor::reconstruct::{Candidate, Fate, Playback, ReconstructCommand, Solver};
use crate::editor::toolkit::numeral;
use crate::editor::toolkit::widgets::{Chip, heading, note, palette, share_of_row, small_font, strong_font};
use crate::reconstruct::{Action, Element, Stage};

/// Of more assumptions than this, the latest are listed.
const MOST_ASSUMPTIONS: usize = 6;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut commands: Sender,
    mut inspection: ResMut<Inspection>,
    candidates: Query<(&Candidate, &Fate)>,
    playback: Res<Playback>,
    solver: Res<Solver>,
) {
    let story = solver.story();
    let Some((position, told)) = playback.position().zip(playback.told(story)) else { return };
    let (chapter, topic) = (story.chapter(told), story.step(told).map(Topic::of));
    let stage = chapter.stage;
    heading(ui, &chapter.title());
    // Two lines are kept for it, so that what follows holds still.
    ui.allocate_ui(vec2(ui.available_width(), 32.0), |ui| {
        ui.set_min_height(32.0);
        match topic.filter(|_| stage == Stage::Decide) {
            Some(topic) => note(ui, topic.lesson()),
            None => note(ui, chapter.purpose()),
        }
    });
    if stage == Stage::Decide {
        topics(ui, &mut commands, story, position, topic);
        assumptions(ui, &mut commands, &mut inspection, story, position);
    }
    tally(ui, candidates.iter().map(|(candidate, &fate)| (candidate.element(), fate)));
}

/// A tile for each rule that acts in this story, which fills as its steps go by.
fn topics(ui: &mut Ui, commands: &mut Sender, story: &Story, position: usize, current: Option<Topic>) {
    let first = story.before_deciding();
    let listed = story.topics.iter().filter(|(topic, steps)| steps[0] >= first && **topic != Topic::GoingBack);
    let listed: Vec<_> = listed.collect();
    let width = share_of_row(ui, 2);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.spacing_mut().interact_size.y = 20.0;
        for pair in listed.chunks(2) {
            ui.horizontal(|ui| {
                for &(&topic, steps) in pair {
                    let done = steps.partition_point(|&step| step < position);
                    if tile(ui, width, topic, [done, steps.len()], current == Some(topic)) {
                        commands.write(ReconstructCommand::Seek(steps[done % steps.len()] + 1));
                    }
                }
            });
        }
    });
}

fn tile(ui: &mut Ui, width: f32, topic: Topic, [done, all]: [usize; 2], is_current: bool) -> bool {
    let (rect, response) = ui.allocate_exact_size(vec2(width, 20.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_current, topic.name()));
    let (palette, painter, colour) = (palette(ui), ui.painter(), topic_colour(ui, topic));
    let ground = if response.hovered() { palette.control_hovered } else { palette.control };
    painter.rect_filled(rect, 4.0, ground);
    let filled = rect.with_max_x(rect.left() + rect.width() * done as f32 / all as f32);
    painter.with_clip_rect(filled).rect_filled(rect, 4.0, ground.lerp_to_gamma(colour, 0.22));
    if is_current {
        painter.rect_stroke(rect, 4.0, (1.0, colour), egui::StrokeKind::Inside);
    }
    let font = if is_current { strong_font(12.0) } else { FontId::proportional(12.0) };
    painter.text(rect.left_center() + vec2(7.0, 0.0), Align2::LEFT_CENTER, topic.name(), font, palette.text);
    let count = if all < 1000 { format!("{done}/{all}") } else { numeral(done) };
    painter.text(rect.right_center() - vec2(7.0, 0.0), Align2::RIGHT_CENTER, count, small_font(), palette.weak_text);
    response.on_hover_text(format!("{}\nClick to go to the next such step.", topic.lesson())).clicked()
}

fn assumptions(ui: &mut Ui, commands: &mut Sender, inspection: &mut Inspection, story: &Story, position: usize) {
    if story.steps_of(Topic::Assumption).is_empty() {
        return;
    }
    let in_force = story.assumptions(position);
    ui.horizontal_wrapped(|ui| {
        ui.label(egui::RichText::new("Supposing").font(strong_font(12.5)).color(legible(ui, ASSUMED)));
        let unlisted = in_force.len().saturating_sub(MOST_ASSUMPTIONS);
        match (in_force.len(), unlisted) {
            (0, _) => drop(ui.weak("nothing now")),
            (_, 0) => {}
            _ => drop(ui.weak(format!("{unlisted} earlier, and"))),
        }
        for &made_at in &in_force[unlisted..] {
            let Some((step, element)) = story.step(made_at).and_then(|step| Some((step, step.element?))) else {
                continue;
            };
            let label = format!("{element} {}", step.action == Action::Assume(true));
            let response = ui.add(Chip::new(&label)).on_hover_text("Go to where this was assumed");
            inspection.hovered_in_panel = inspection.hovered_in_panel.or(response.hovered().then_some(element));
            commands.write_batch(response.clicked().then_some(ReconstructCommand::Seek(made_at)));
        }
    });
}

/// How many vertices, edges and faces are open, true and false.
fn tally(ui: &mut Ui, candidates: impl Iterator<Item = (Element, Fate)>) {
    let mut counts = [[0; 3]; 3];
    for (element, fate) in candidates {
        let row = dimension(element);
        counts[row][fate.truth().map_or(0, |is_true| if is_true { 1 } else { 2 })] += 1;
    }
    const ROW: f32 = 18.0;
    ui.add_space(4.0);
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 4.0 * ROW), Sense::hover());
    let (palette, painter) = (palette(ui), ui.painter());
    let cell = |row: usize, column: usize| {
        egui::pos2(
            rect.left() + rect.width() * (column as f32 + 2.0) / 4.0 - 7.0,
            rect.top() + ROW * (row as f32 + 0.5),
        )
    };
    let columns = [("Candidates", palette.accent), ("True", palette.good), ("False", palette.error)];
    for (column, (name, colour)) in columns.into_iter().enumerate() {
        painter.text(cell(0, column), Align2::RIGHT_CENTER, name, small_font(), legible(ui, colour));
    }
    painter.hline(rect.x_range(), rect.top() + ROW, (1.0, palette.border));
    for (row, (stage, counts)) in [Stage::Vertices, Stage::Edges, Stage::Faces].into_iter().zip(counts).enumerate() {
        let (font, at) = (FontId::proportional(12.0), egui::pos2(rect.left(), cell(row + 1, 0).y + 2.0));
        painter.text(at, Align2::LEFT_CENTER, short_name(stage), font.clone(), palette.weak_text);
        for (column, count) in counts.into_iter().enumerate() {
            let (text, ink) =
                if count == 0 { ("–".into(), palette.weak_text) } else { (numeral(count), palette.text) };
            painter.text(cell(row + 1, column) + vec2(0.0, 2.0), Align2::RIGHT_CENTER, text, font.clone(), ink);
        }
    }
}
