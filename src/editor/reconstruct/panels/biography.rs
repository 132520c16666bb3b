//! Why the selected element lived or died.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};

use super::Sender;
use super::words::{legible, told};
use crate::editor::reconstruct::inspect::Inspection;
use crate::editor::reconstruct::scene::tone;
use crate::editor::reconstruct::story::Story;
use crate::editor::reconstruct::{Fate, Playback, ReconstructCommand, Solver};
use crate::editor::toolkit::widgets::{Chip, floating, note, palette, strong_font};
use crate::editor::toolkit::{capitalised, icons};
use crate::reconstruct::{Action, Element};

const MOST_LINKS: usize = 12;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut commands: Sender,
    mut inspection: ResMut<Inspection>,
    playback: Res<Playback>,
    solver: Res<Solver>,
) {
    let (story, moment) = (solver.story(), playback.moment(&solver));
    let Some(element) = inspection.selected.filter(|&element| story.has(element)) else { return };
    floating(ui).inner_margin(egui::Margin { left: 10, right: 6, top: 4, bottom: 8 }).show(ui, |ui| {
        let title = |ui: &mut Ui| {
            ui.label(RichText::new(capitalised(element)).font(strong_font(13.0)));
            if let Some(fate) = story.fate(element, moment) {
                ui.label(RichText::new(verdict(fate)).color(legible(ui, tone(fate, palette(ui)))));
            }
        };
        if egui::Sides::new().show(ui, title, |ui| ui.add(Chip::icon(icons::X, "Close the story"))).1.clicked() {
            inspection.selected = None;
        }
        let (caption, linked) = match element {
            Element::Stretch(at) => {
                ui.label(format!("The {}.", story.trace.stretches[at as usize]));
                ("Could be drawn by", story.witnesses(element))
            }
            _ => ("Because of", life(ui, &mut commands, story, element, moment)),
        };
        links(ui, &mut inspection, caption, &linked);
    });
}

fn verdict(fate: Fate) -> &'static str {
    match fate {
        Fate::Open => "is a candidate",
        Fate::Pruned => "was pruned",
        Fate::Decided(true) => "is true",
        Fate::Decided(false) => "is false",
        Fate::Assumed(true) => "is supposed true",
        Fate::Assumed(false) => "is supposed false",
    }
}

/// Tells how a candidate came about and what last happened to it, and gives the causes of that.
fn life(ui: &mut Ui, commands: &mut Sender, story: &Story, element: Element, moment: usize) -> Vec<Element> {
    let born = story.history(element).next();
    let is_news = |&position: &usize| story.step(position).is_some_and(|step| step.action != Action::Undo);
    let latest = story.last_change(element, moment).filter(is_news);
    let next = story.history(element).filter(is_news).find(|&position| position > moment);
    for position in born.into_iter().chain(latest.filter(|_| latest != born)) {
        let Some(sentence) = told(ui, story, position, 12.5) else { continue };
        let label = ui.add(egui::Label::new(sentence).wrap().sense(egui::Sense::click()));
        if label.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text("Go to this step").clicked() {
            commands.write(ReconstructCommand::Seek(position));
        }
    }
    match (next, story.fate(element, moment).and_then(Fate::truth)) {
        (Some(next), None) => {
            let button = Chip::new("Go to its next step").with_icon(icons::CARET_DOUBLE_RIGHT);
            commands.write_batch(ui.add(button).clicked().then_some(ReconstructCommand::Seek(next)));
        }
        (None, None) if matches!(element, Element::Vertex(_)) => {
            note(ui, "Pruning leaves it. It is a corner of every solid in which true edges meet there.");
        }
        (None, None) => note(ui, "The story ends before it is decided."),
        _ => {}
    }
    latest.or(born).and_then(|position| story.step(position)).map(|step| step.causes.clone()).unwrap_or_default()
}

fn links(ui: &mut Ui, inspection: &mut Inspection, caption: &str, elements: &[Element]) {
    if elements.is_empty() {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        note(ui, caption);
        for &element in elements.iter().take(MOST_LINKS) {
            let response = ui.add(Chip::new(&element.to_string()).width(1.0));
            inspection.hovered_in_panel = inspection.hovered_in_panel.or(response.hovered().then_some(element));
            if response.clicked() {
                inspection.selected = Some(element);
            }
        }
        if elements.len() > MOST_LINKS {
            note(ui, format!("and {} more", elements.len() - MOST_LINKS));
        }
    });
}
