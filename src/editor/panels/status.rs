//! The status bar, and the notices, which appear under the bar at the top of the view.

use std::time::Duration;

use bevy::ecs::message::MessageCursor;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Align2, Layout, RichText, Ui, vec2};
use itertools::Itertools;

use crate::editor::document::DocumentLoaded;
use crate::editor::figure::Prepared;
use crate::editor::foundation::{Notice, Tasks};
use crate::editor::selection::{Selection, describe};
use crate::editor::toolkit::widgets::{Chip, floating, hint, icon_font, palette};
use crate::editor::toolkit::{Panels, Slot, capitalised, icons};

/// Shorter work is not announced, so that the bar does not flicker.
const WORTH_SHOWING: Duration = Duration::from_millis(200);
const SECONDS_OF_GOOD_NEWS: f64 = 3.0;
const MOST_NOTICES: usize = 4;

pub(super) fn build(app: &mut App) {
    app.init_resource::<Notices>();
}

/// The notices on show, each with the time at which it came.
#[derive(Resource, Default)]
struct Notices {
    shown: Vec<(Notice, f64)>,
    read: MessageCursor<Notice>,
    loads: MessageCursor<DocumentLoaded>,
}

pub(super) fn show(world: &mut World, ui: &mut Ui) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if let Some(task) = world.resource::<Tasks>().oldest().filter(|task| task.since.elapsed() > WORTH_SHOWING) {
            if ui.add(Chip { is_flat: true, ..Chip::new("Cancel") }).clicked() {
                task.progress.cancel();
            }
            let (doing, done) = task.progress.status();
            ui.add(egui::ProgressBar::new(done).desired_width(120.0).desired_height(5.0));
            hint(ui, [task.label.as_str(), doing].into_iter().filter(|part| !part.is_empty()).dedup().join(": "));
            ui.add_space(16.0);
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let hovered = world.resource::<Selection>().hovered;
            match hovered.and_then(|pick| describe(world.get::<Prepared>(pick.figure)?, pick.element)) {
                Some(found) => {
                    ui.label(RichText::new(found.title).size(12.0));
                    ui.add_space(8.0);
                    hint(ui, found.measures.iter().map(|(name, value)| format!("{name}  {value}")).join("     "));
                }
                None => Panels::show(world, Slot::Hint, ui),
            }
        });
    });
}

pub(super) fn show_notices(world: &mut World, ui: &Ui, centre: egui::Rect) {
    let now = ui.input(|input| input.time);
    world.resource_scope(|world, notices: Mut<Notices>| {
        let Notices { shown, read, loads } = notices.into_inner();
        if loads.read(world.resource()).count() > 0 {
            shown.clear();
        }
        for notice in read.read(world.resource()) {
            shown.retain(|(old, _)| old != notice);
            shown.push((notice.clone(), now));
        }
        shown.retain(|(notice, since)| !matches!(notice, Notice::Done(_)) || now - since < SECONDS_OF_GOOD_NEWS);
        if shown.is_empty() {
            return;
        }
        let area = egui::Area::new("notices".into()).order(egui::Order::Foreground).pivot(Align2::CENTER_TOP);
        area.fixed_pos(centre.center_top() + vec2(0.0, 56.0)).show(ui.ctx(), |ui| {
            ui.set_width((centre.width() - 110.0).min(480.0));
            // The rest wait until these are dismissed.
            let first = shown.len().saturating_sub(MOST_NOTICES);
            if let Some(dismissed) = (first..shown.len()).filter(|&at| show_notice(ui, &shown[at].0)).last() {
                shown.remove(dismissed);
            }
        });
    });
}

/// Tells whether it was dismissed.
fn show_notice(ui: &mut Ui, notice: &Notice) -> bool {
    let (icon, colour, text) = match notice {
        Notice::Done(text) => (icons::CHECK_CIRCLE, palette(ui).good, text.clone()),
        Notice::Warning(text) => (icons::WARNING, palette(ui).warning, as_sentence(text)),
        Notice::Error(text) => (icons::WARNING_CIRCLE, palette(ui).error, text.clone()),
    };
    if matches!(notice, Notice::Done(_)) {
        ui.ctx().request_repaint_after_secs(SECONDS_OF_GOOD_NEWS as f32);
    }
    let frame = floating(ui).inner_margin(egui::Margin::symmetric(10, 6)).shadow(ui.visuals().popup_shadow);
    let inside = |ui: &mut Ui| {
        let message = |ui: &mut Ui| {
            ui.label(RichText::new(icon).font(icon_font(18.0)).color(colour));
            ui.add_space(4.0);
            ui.add(egui::Label::new(text).wrap());
        };
        let sides = egui::Sides::new().shrink_left().wrap();
        sides.show(ui, message, |ui| ui.add(Chip::icon(icons::X, "Dismiss")).clicked()).1
    };
    frame.show(ui, inside).inner
}

/// A warning that starts with the name of a file keeps its case.
fn as_sentence(text: &str) -> String {
    if text.chars().take_while(|&letter| letter != ' ').all(char::is_alphabetic) {
        capitalised(text)
    } else {
        text.into()
    }
}
