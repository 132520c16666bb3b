//! What counts as a solution, and when the search stops.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};

use crate::editor::document::{DocumentCommand, Edit, Session};
use crate::editor::reconstruct::{Playback, Problem, Solver};
use crate::editor::toolkit::widgets::{choice, row, strong_font};

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut edits: MessageWriter<DocumentCommand>,
    mut solver: ResMut<Solver>,
    playback: Res<Playback>,
    problem: Res<Problem>,
    session: Res<Session>,
) {
    if problem.is_missing() || playback.position().is_some() {
        return;
    }
    ui.add_space(4.0);
    let header = egui::CollapsingHeader::new(RichText::new("Options").font(strong_font(12.5)));
    header.show_unindented(ui, |ui| {
        let (mut contact, mut ignores) = (session.document().edge_contact, session.document().ignore_line_types);
        let tip = "Let an edge have four or more faces. Without this, that is tried only when nothing else fits.";
        if ui.checkbox(&mut contact, "Parts may touch along an edge").on_hover_text(tip).changed() {
            edits.write(DocumentCommand::Apply(Edit::new("change option", move |document| {
                document.edge_contact = contact
            })));
        }
        let tip = "Match only where the lines are, not whether they are visible or hidden.";
        if problem.drawing.as_ref().is_some_and(|drawing| drawing.has_line_types)
            && ui.checkbox(&mut ignores, "Ignore line types").on_hover_text(tip).changed()
        {
            let edit = Edit::new("change option", move |document| document.ignore_line_types = ignores);
            edits.write(DocumentCommand::Apply(edit));
        }
        let mut limits = solver.limits;
        row(ui, "Solid limit", |ui| {
            choice(ui, &mut limits.solutions, &[(10, "10"), (1000, "1,000"), (100_000, "100,000")])
        });
        row(ui, "Time limit", |ui| choice(ui, &mut limits.seconds, &[(10, "10 s"), (60, "1 min"), (600, "10 min")]));
        if limits != solver.limits {
            (solver.limits, solver.must_solve) = (limits, true);
        }
    });
}
