//! The bar under the window: the buttons of the player, the timeline, and the sentence of the step.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Align2, FontId, Layout, RichText, Sense, Ui, vec2};

use super::result::headline;
use super::words::{legible, told, topic_colour};
use super::{Sender, timeline};
use crate::editor::document::Session;
use crate::editor::reconstruct::story::Story;
use crate::editor::reconstruct::topic::{Topic, short_name};
use crate::editor::reconstruct::{Playback, Problem, ReconstructCommand, Solver};
use crate::editor::toolkit::widgets::{Chip, landmark, palette, strong_font};
use crate::editor::toolkit::{icons, numeral};

const HEIGHT: f32 = 34.0;
const BUTTON: f32 = 28.0;
const PLAY: f32 = 80.0;
const SPEED: f32 = 52.0;
/// Of the player's buttons together. The sentence starts under the timeline, so that it holds still.
const PLAYER: f32 = 6.0 * (BUTTON + 2.0) + PLAY + 12.0;
const SPEEDS: [f32; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 10.0];

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut commands: Sender,
    playback: Res<Playback>,
    solver: Res<Solver>,
    problem: Res<Problem>,
    session: Res<Session>,
) {
    let story = solver.story();
    let row = Layout::left_to_right(Align::Center);
    ui.allocate_ui_with_layout(vec2(ui.available_width(), HEIGHT), row, |ui| {
        if story.end() == 1 {
            ui.disable();
        }
        ui.spacing_mut().item_spacing.x = 2.0;
        player(ui, &mut commands, &playback, story);
        ui.add_space(10.0);
        let size = vec2(ui.available_width() - SPEED - 10.0, HEIGHT);
        commands.write_batch(timeline::show(ui, size, story, playback.place(story)).map(ReconstructCommand::Seek));
        ui.add_space(6.0);
        speed(ui, &mut commands, playback.speed);
    });
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 24.0), row, |ui| {
        let (left, _) = ui.allocate_exact_size(vec2(PLAYER - ui.spacing().item_spacing.x, 24.0), Sense::hover());
        let plain = |text: String| RichText::new(text).size(14.0);
        let sentence: egui::WidgetText = match playback.told() {
            None => plain(conclusion(&solver, &problem, &session)).into(),
            Some(0) => plain("This is all that the solver is given.".into()).into(),
            Some(position) => told(ui, story, position, 14.0).unwrap_or_default().into(),
        };
        if let Some(position) = playback.told() {
            counter(ui, left, story, position);
        }
        ui.add(egui::Label::new(sentence).truncate());
    });
}

/// An example says what it teaches, for as long as it is unchanged.
fn conclusion(solver: &Solver, problem: &Problem, session: &Session) -> String {
    let is_unchanged = session.undo_label().is_none() && solver.story().end() > 1;
    if let Some(lesson) = session.document().description.as_ref().filter(|_| is_unchanged) {
        return format!("{lesson} Press Play to watch.");
    }
    let (story, headline) = (solver.story(), headline(solver, problem));
    match (story.end(), story.trace.is_truncated(), solver.solutions().is_empty()) {
        (1, ..) => format!("{headline}."),
        (steps, true, _) => format!("{headline}. Press Play to watch the first {} steps.", numeral(steps - 1)),
        (_, _, true) => format!("{headline}. Press Play to see where the search fails."),
        _ => format!("{headline}. Press Play to see why."),
    }
}

fn player(ui: &mut Ui, commands: &mut Sender, playback: &Playback, story: &Story) {
    use ReconstructCommand::*;
    let mut button = |ui: &mut Ui, is_enabled: bool, chip: Chip, keys: &str, command| {
        let tip = format!("{}  ({keys})", chip.label);
        let chip = Chip { min_size: vec2(chip.min_size.x.max(BUTTON), BUTTON), ..chip };
        if ui.add_enabled(is_enabled, chip).on_hover_text(tip).clicked() {
            commands.write(command);
        }
    };
    let here = playback.place(story);
    let (can_go_back, can_go_on) = (here > 0, playback.position().is_some());
    button(ui, can_go_back, Chip::icon(icons::SKIP_BACK, "Go to the start"), "Home", Seek(0));
    button(
        ui,
        can_go_back,
        Chip::icon(icons::CARET_DOUBLE_LEFT, "Previous stage"),
        "Page Up",
        Seek(story.previous_stage(here)),
    );
    button(ui, can_go_back, Chip::icon(icons::CARET_LEFT, "Step back"), "Left", Back);
    let (label, icon, command) =
        if playback.is_playing() { ("Pause", icons::PAUSE, Pause) } else { ("Play", icons::PLAY, Play) };
    button(ui, true, Chip::new(label).with_icon(icon).primary().width(PLAY), "Space", command);
    button(ui, can_go_on, Chip::icon(icons::CARET_RIGHT, "Step forward"), "Right", Forward);
    button(
        ui,
        can_go_on,
        Chip::icon(icons::CARET_DOUBLE_RIGHT, "Next stage"),
        "Page Down",
        Seek(story.next_stage(here)),
    );
    button(ui, can_go_on, Chip::icon(icons::SKIP_FORWARD, "Go to the result"), "End", Seek(usize::MAX));
}

fn speed(ui: &mut Ui, commands: &mut Sender, current: f32) {
    let response = ui.add(Chip { min_size: vec2(SPEED, BUTTON), ..Chip::new(&format!("{current}×")) });
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Speed"));
    egui::Popup::menu(&response.on_hover_text("Speed of play")).align(egui::RectAlign::TOP_END).show(|ui| {
        for speed in SPEEDS.into_iter().rev() {
            let label = format!("{speed}×");
            if ui.add(Chip { is_flat: true, ..Chip::new(&label).on(speed == current).width(SPEED) }).clicked() {
                commands.write(ReconstructCommand::Speed(speed));
            }
        }
    });
}

/// The place within the stage at the left, and the rule at the right.
fn counter(ui: &Ui, rect: egui::Rect, story: &Story, position: usize) {
    let chapter = story.chapter(position);
    let (done, all) = (numeral(position - chapter.steps.start), numeral(chapter.steps.len()));
    let text = format!("{} {done}/{all}", short_name(chapter.stage));
    landmark(ui, &text, rect);
    let at = rect.left_center() + vec2(6.0, 0.0);
    ui.painter().text(at, Align2::LEFT_CENTER, text, FontId::proportional(12.0), palette(ui).weak_text);

    let Some(topic) = story.step(position).map(Topic::of).filter(|topic| !matches!(topic, Topic::Spawn(_))) else {
        return;
    };
    let colour = topic_colour(ui, topic);
    let name = ui.painter().layout_no_wrap(topic.name(), strong_font(12.0), legible(ui, colour));
    let pill = Align2::RIGHT_CENTER.anchor_size(rect.right_center() - vec2(8.0, 0.0), vec2(name.size().x + 16.0, 20.0));
    ui.painter().rect_filled(pill, 10.0, colour.gamma_multiply(0.18));
    ui.painter().galley((pill.center() - name.size() / 2.0).round(), name, colour);
    ui.interact(pill, ui.id().with("topic"), Sense::hover()).on_hover_text(topic.lesson());
}
