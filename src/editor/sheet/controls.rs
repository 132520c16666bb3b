//! The dialog round the picture of the sheet.

use bevy::prelude::{InMut, MessageWriter, Res, ResMut};
use bevy_egui::egui::{Align, ComboBox, Key, Label, Layout, Modifiers, RichText, ScrollArea, Sense, Ui, vec2};

use super::picture::{self, colour_of, title_of};
use super::{Review, SheetCommand, Verdict, conventions};
use crate::drawing::ViewName::{self, Back, Bottom, Front, Left, Side, Top};
use crate::drawing::sheet::page::Shape;
use crate::drawing::sheet::{Correction, Role, Sheet, Skip};
use crate::editor::foundation::Tasks;
use crate::editor::toolkit::widgets::{Chip, dialog, dialog_buttons, heading, note, palette, share_of_row};
use crate::editor::toolkit::{count, icons};

const COLUMN_WIDTH: f32 = 270.0;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut review: ResMut<Review>,
    mut commands: MessageWriter<SheetCommand>,
    tasks: Res<Tasks>,
) {
    let Some(sheet) = review.sheet.clone().filter(|_| review.is_open) else { return };
    let review = &mut *review;
    // What is left of the window by the dialog's margins, title and buttons.
    let room = (ui.ctx().viewport_rect().size() - vec2(120.0, 190.0)).max(vec2(2.0 * COLUMN_WIDTH, 200.0));
    // In a field, Enter only ends the typing.
    let is_typing = ui.memory(|memory| memory.focused().is_some());
    let unexplained = review.unexplained().to_vec();
    let (mut correction, mut command) = (None, None);
    let is_dismissed = dialog(ui, "Views on the sheet", room.x, |ui| {
        ui.horizontal_top(|ui| {
            let size = room - vec2(COLUMN_WIDTH + 16.0, 0.0);
            picture::show(ui, size, &sheet, &unexplained, &mut review.camera, &mut review.selection);
            ui.add_space(16.0 - ui.spacing().item_spacing.x);
            ui.allocate_ui_with_layout(vec2(COLUMN_WIDTH, room.y), Layout::top_down(Align::Min), |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    correction = show_views(ui, &sheet).or(show_selection(ui, &review.selection));
                    correction = correction.take().or(show_unexplained(ui, &sheet, &unexplained));
                    correction =
                        correction.take().or(conventions::show(ui, &sheet, review.verdict.as_ref(), &review.selection));
                    correction = correction.take().or(show_scale(ui, &sheet, &review.selection));
                    show_skipped(ui, &sheet);
                });
            });
        });
        dialog_buttons(ui, |ui| command = show_foot(ui, review, is_typing));
    });
    if let Some(correction) = correction {
        review.correct(&correction, &tasks);
    }
    commands.write_batch(command.or(is_dismissed.then_some(SheetCommand::Close)));
}

fn show_views(ui: &mut Ui, sheet: &Sheet) -> Option<Correction> {
    let mut correction = None;
    heading(ui, "Taken as views");
    if sheet.taken().is_empty() {
        note(ui, "None yet.");
    }
    for (index, view) in sheet.taken().iter().enumerate() {
        ui.horizontal(|ui| {
            let (swatch, _) = ui.allocate_exact_size(vec2(10.0, 10.0), Sense::hover());
            ui.painter().rect_filled(swatch, 2, colour_of(view.name, palette(ui)));
            let names = ComboBox::from_id_salt(("view", index)).selected_text(title_of(view.name));
            names.width(COLUMN_WIDTH - 84.0).show_ui(ui, |ui| {
                for name in [Top, Front, Side, Left, Bottom, Back] {
                    if ui.selectable_label(name == view.name, title_of(name)).clicked() {
                        correction = Some(Correction::Rename(index, name));
                    }
                }
            });
            let buttons = [
                (
                    icons::ARROW_COUNTER_CLOCKWISE,
                    format!("The {} view is drawn turned", view.name),
                    Correction::Turn(index),
                ),
                (icons::TRASH, format!("Leave out the {} view", view.name), Correction::Release(index)),
            ];
            for (icon, label, asked) in buttons {
                if ui.add(Chip::icon(icon, &label)).on_hover_text(&label).clicked() {
                    correction = Some(asked);
                }
            }
        });
    }
    correction
}

fn show_selection(ui: &mut Ui, selection: &[usize]) -> Option<Correction> {
    const VIEWS: [(&str, ViewName); 3] = [("Top view", Top), ("Front view", Front), ("Side view", Side)];
    const ROLES: [(&str, Role); 3] =
        [("Visible", Role::VISIBLE), ("Hidden", Role::HIDDEN), ("Skipped", Role::Skipped(Skip::ByUser))];
    heading(ui, "Corrections");
    note(
        ui,
        match selection.len() {
            0 => "Click a line or drag a box, then say what it is.".to_owned(),
            lines => format!("Take the {} as:", count(lines, "selected line", "selected lines")),
        },
    );
    let view = one_of(ui, VIEWS, !selection.is_empty()).map(|name| Correction::Take(selection.to_vec(), name));
    view.or(one_of(ui, ROLES, !selection.is_empty()).map(|role| Correction::Role(selection.to_vec(), role)))
}

/// A row of buttons, and the value of the one that was clicked.
fn one_of<T>(ui: &mut Ui, options: [(&str, T); 3], is_enabled: bool) -> Option<T> {
    let width = share_of_row(ui, options.len());
    let clicks = ui.horizontal(|ui| {
        options
            .map(|(label, value)| ui.add_enabled(is_enabled, Chip::new(label).width(width)).clicked().then_some(value))
    });
    clicks.inner.into_iter().flatten().next()
}

fn show_unexplained(ui: &mut Ui, sheet: &Sheet, unexplained: &[Shape]) -> Option<Correction> {
    let words = format!("Skip the {} in red", count(unexplained.len(), "line", "lines"));
    let chip = Chip::new(&words).width(share_of_row(ui, 1));
    let is_asked = !unexplained.is_empty() && ui.add(chip).on_hover_text("No solid explains them").clicked();
    is_asked.then(|| Correction::Role(sheet.edges_along(unexplained), Role::Skipped(Skip::ByUser)))
}

/// The scale, which typing the true size of one selected line or circle sets.
fn show_scale(ui: &mut Ui, sheet: &Sheet, selection: &[usize]) -> Option<Correction> {
    heading(ui, "Scale");
    let words = sheet.scale_in_words();
    note(ui, format!("{}{}.", words[..1].to_uppercase(), &words[1..]));
    let &[mark] = selection else {
        note(ui, "To set it, click a line and type its length.");
        return None;
    };
    let (label, drawn) = match sheet.marks[mark].shape {
        Shape::Arc { radius, .. } => ("Diameter", 2.0 * radius),
        ref shape => ("Length", shape.length()),
    };
    let factor = conventions::length(ui, label, drawn * sheet.scale.factor())? / drawn;
    (1e-9..1e9).contains(&factor).then_some(Correction::Scale(factor))
}

fn show_skipped(ui: &mut Ui, sheet: &Sheet) {
    heading(ui, "Skipped, and shown pale");
    let skipped = sheet.skipped();
    note(ui, if skipped.is_empty() { "Nothing.".to_owned() } else { skipped.join("\n") });
}

/// The buttons, from the right, and the verdict in what is left of the row.
fn show_foot(ui: &mut Ui, review: &Review, is_typing: bool) -> Option<SheetCommand> {
    let is_readable = matches!(review.verdict, Some(Verdict::Read { .. }));
    let buttons = [
        (
            Chip { is_primary: is_readable, ..Chip::new("Use these views") },
            is_readable,
            (Modifiers::NONE, Key::Enter),
            SheetCommand::Use,
        ),
        // Before Undo, whose keys would take these too.
        (
            Chip::new("Redo"),
            !review.later.is_empty(),
            (Modifiers::COMMAND | Modifiers::SHIFT, Key::Z),
            SheetCommand::Redo,
        ),
        (Chip::new("Undo correction"), !review.earlier.is_empty(), (Modifiers::COMMAND, Key::Z), SheetCommand::Undo),
    ];
    let mut command = None;
    for (chip, is_enabled, (modifiers, key), asked) in buttons {
        if ui.add_enabled(is_enabled, chip).clicked()
            || !is_typing && ui.input_mut(|input| input.consume_key(modifiers, key))
        {
            command = Some(asked);
        }
    }
    let palette = palette(ui);
    let (colour, sentence) = match &review.verdict {
        None => (palette.weak_text, "Trying the ways to read it…".to_owned()),
        Some(Verdict::Read { reading, is_solved: true, .. }) => {
            (palette.good, format!("A solid fits when read as {}.", reading.name))
        }
        Some(Verdict::Read { reading, nearest: Some(share), .. }) => {
            let share = (100.0 * share).floor();
            (
                palette.warning,
                format!("The nearest solid explains {share}% of the lines when read as {}.", reading.name),
            )
        }
        Some(Verdict::Read { reading, .. }) => {
            (palette.warning, format!("No solid was found when read as {}.", reading.name))
        }
        Some(Verdict::Refused(cause)) => (palette.error, format!("It cannot be used yet: {cause}.")),
    };
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(Label::new(RichText::new(sentence).color(colour)).truncate())
    });
    command
}
