//! Beside the sheet: the task with its marks and hints, and the choice of the next exercise.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};

use super::marks::colour;
use super::session::open_exercise;
use super::{Ask, Desk};
use crate::editor::document::Session;
use crate::editor::files::Storage;
use crate::editor::toolkit::widgets::{
    Chip, choice, heading, icon_font, note, palette, row, share_of_row, strong_font,
};
use crate::editor::toolkit::{capitalised, count, icons};
use crate::exercise::{Kind, Level, Marking, Verdict};
use crate::solid::SolidKind;

pub(super) fn show_task(InMut(ui): InMut<Ui>, mut asks: MessageWriter<Ask>, desk: Res<Desk>, session: Res<Session>) {
    let Some((number, exercise)) = open_exercise(session.document()) else { return };
    let all = session.document().exercises.len();
    let mut button = |ui: &mut Ui, is_enabled: bool, chip: Chip, ask: Ask| {
        asks.write_batch(ui.add_enabled(is_enabled, chip).clicked().then_some(ask));
    };
    ui.horizontal(|ui| {
        ui.weak(format!("Exercise {} of {all}", number + 1));
        if all > 1 {
            button(
                ui,
                number > 0,
                Chip::icon(icons::CARET_LEFT, "Previous exercise"),
                Ask::Open(number.saturating_sub(1)),
            );
            button(ui, number + 1 < all, Chip::icon(icons::CARET_RIGHT, "Next exercise"), Ask::Open(number + 1));
        }
    });
    ui.label(RichText::new(exercise.task()).font(strong_font(15.0)));
    if let Some((_, proof)) = desk.proof.as_ref().filter(|(solid, _)| std::sync::Arc::ptr_eq(solid, &exercise.solid)) {
        note(ui, format!("{}.", capitalised(proof)));
    }
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        let (width, hints) = (share_of_row(ui, 2), desk.hints().len());
        button(ui, true, Chip::new("Check").with_icon(icons::CHECK).primary().width(width), Ask::Check);
        let label = if hints == 0 { "Hint" } else { "Another hint" };
        button(ui, hints < 4, Chip::new(label).with_icon(icons::LIGHTBULB).width(width), Ask::Hint);
    });
    desk.marking().into_iter().for_each(|marking| show_marks(ui, marking));
    if !desk.hints().is_empty() {
        heading(ui, "Hints");
        desk.hints().iter().for_each(|hint| _ = ui.add(egui::Label::new(hint.to_string()).wrap()));
    }
    if desk.hints().len() == 4 {
        let story = Chip::new("Show the key, and watch its story").with_icon(icons::PLAY).width(ui.available_width());
        button(ui, true, story, Ask::Story);
    }
}

fn show_marks(ui: &mut Ui, marking: &Marking) {
    let is_right = marking.mistakes().next().is_none();
    let (icon, tint, words) = match is_right {
        true => (icons::CHECK_CIRCLE, palette(ui).good, "Right: full marks".to_owned()),
        false => {
            (icons::WARNING_CIRCLE, palette(ui).warning, format!("Not yet: {:.0}%", (100.0 * marking.score()).floor()))
        }
    };
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        ui.label(RichText::new(icon).font(icon_font(18.0)).color(tint));
        ui.label(RichText::new(words).font(strong_font(13.5)));
    });
    for verdict in Verdict::ALL.into_iter().filter(|&verdict| marking.count(verdict) > 0) {
        let lines = count(marking.count(verdict), "line", "lines");
        let words = match verdict {
            Verdict::WrongType => format!("{lines} of the wrong type"),
            _ => format!("{lines} {}", verdict.name()),
        };
        ui.horizontal(|ui| {
            let (sample, _) = ui.allocate_exact_size(egui::vec2(22.0, 14.0), egui::Sense::hover());
            ui.painter().hline(sample.x_range(), sample.center().y, (3.0, colour(verdict, palette(ui))));
            ui.label(words);
        });
    }
    marking.notes.iter().for_each(|remark| note(ui, format!("{}.", capitalised(remark))));
    match (is_right, &marking.solid) {
        (true, _) => {}
        (false, Some(_)) => note(ui, "Your views show a solid, but not one that fits the question."),
        (false, None) => note(ui, "No solid has these views."),
    }
}

pub(super) fn show_choices(
    InMut(ui): InMut<Ui>,
    mut asks: MessageWriter<Ask>,
    mut chosen: Local<Option<(Kind, Level)>>,
    (session, storage): (Res<Session>, Res<Storage>),
) {
    let levels: Vec<Level> = (1..).map_while(Level::new).collect();
    let (kind, level) =
        chosen.get_or_insert_with(|| storage.last_practised().unwrap_or((Kind::MissingLine, levels[0])));
    let is_first = session.document().exercises.is_empty();
    if !is_first {
        ui.add_space(6.0);
        ui.separator();
    }
    heading(ui, "A new exercise");
    let kinds =
        [(Kind::MissingLine, "Missing lines"), (Kind::MissingView, "Missing view"), (Kind::Isometric, "Isometric")];
    ui.horizontal(|ui| choice(ui, kind, &kinds));
    let names: Vec<String> = levels.iter().map(|level| level.number().to_string()).collect();
    let levels: Vec<_> = levels.into_iter().zip(names.iter().map(String::as_str)).collect();
    row(ui, "Level", |ui| choice(ui, level, &levels));
    let tally = storage.practice(*kind, *level);
    note(
        ui,
        format!(
            "From blocks at 1 to slants and holes at 5. Of these you have solved {} of {}.",
            tally.solved, tally.set
        ),
    );
    let has_model = session.document().objects.iter().any(|it| it.visible && it.solid.kind() == SolidKind::Closed);
    ui.horizontal(|ui| {
        let width = share_of_row(ui, 2);
        for (label, is_of_model) in [("On a new part", false), ("On the model", true)] {
            let chip = Chip { is_primary: is_first && !is_of_model, ..Chip::new(label).width(width) };
            let is_clicked = ui.add_enabled(has_model || !is_of_model, chip).clicked();
            asks.write_batch(is_clicked.then_some(Ask::New { kind: *kind, level: *level, is_of_model }));
        }
    });
}
