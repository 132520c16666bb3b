//! The panel of the Sheet mode: what is open, the selected dimension, the views and the title block.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, RichText, Ui};

use super::Board;
use crate::drawing::MetricThread;
use crate::drawing::sheet::{Paper, Projection, Section, SheetOptions, SheetUnits, ViewSet};
use crate::editor::document::{DocumentCommand, Edit, Session};
use crate::editor::toolkit::widgets::{
    Chip, choice, heading, hint, note, palette, row, share_of_row, small_font, text_field,
};
use crate::editor::toolkit::{capitalised, count, number};

/// More of what is open would push the controls out of sight.
const MOST_OPEN: usize = 4;

pub(super) fn show_caption(InMut(ui): InMut<Ui>) {
    let (corner, words) = (ui.max_rect().left_top() + egui::vec2(14.0, 8.0), "Point at a dimension to see its faces");
    ui.painter().text(corner, Align2::LEFT_TOP, words, small_font(), palette(ui).weak_text);
}

pub(super) fn show_hint(InMut(ui): InMut<Ui>, board: Res<Board>) {
    let words = match board.picked.as_deref() {
        Some([]) => "Click an edge or a circle to measure from. Escape cancels.",
        Some(_) => "Click an edge or a circle of the same view to measure to. Escape cancels.",
        None => "Drag a dimension or a view, or click a dimension. The wheel zooms, and the right button pans.",
    };
    hint(ui, words);
}

pub(super) fn show_proof(InMut(ui): InMut<Ui>, mut board: ResMut<Board>) {
    let (Some(drafted), mut pointed) = (board.drafted(), Vec::new()) else { return };
    let draft = &drafted.draft;
    heading(ui, "Dimensions");
    if draft.open.is_empty() {
        ui.label(RichText::new("Complete: they fix the whole part.").color(palette(ui).good));
    } else {
        ui.label(
            RichText::new(format!("{} open:", count(draft.open.len(), "thing is", "things are")))
                .color(palette(ui).warning),
        );
    }
    for open in draft.open.iter().take(MOST_OPEN) {
        if ui.add(egui::Label::new(RichText::new(capitalised(&open.sentence)).size(12.0)).wrap()).hovered() {
            pointed.clone_from(&open.facets);
        }
    }
    draft.warnings.iter().for_each(|warning| note(ui, capitalised(warning)));
    if board.pointed[1] != pointed {
        board.pointed[1] = pointed;
        ui.ctx().request_repaint();
    }
}

pub(super) fn show_dimension(
    InMut(ui): InMut<Ui>,
    mut board: ResMut<Board>,
    mut commands: MessageWriter<DocumentCommand>,
    session: Res<Session>,
) {
    let (Some(drafted), sheet) = (board.drafted(), session.document().sheet()) else { return };
    let (selected, mut edits, mut is_toggled) = (board.selected(), Vec::new(), false);
    ui.horizontal(|ui| {
        let width = share_of_row(ui, 3);
        let add = ui.add(Chip::new("Add").on(board.picked.is_some()).width(width));
        is_toggled = add.on_hover_text("Add a distance between two edges or circles  (D)").clicked();
        let delete = ui.add_enabled(selected.is_some(), Chip::new("Delete").width(width));
        edits.extend(selected.filter(|_| delete.clicked()).map(|(_, source)| Edit::delete_dimension(source)));
        let reset = ui
            .add_enabled(!(sheet.amendments.is_empty() && sheet.moves.is_empty()), Chip::new("Reset all").width(width));
        if reset.on_hover_text("Take back all that was done to the dimensions and the views").clicked() {
            edits.push(Edit::sheet("reset sheet", |sheet| (sheet.amendments, sheet.moves) = default()));
        }
    });
    if let Some((number, source)) = selected {
        let label = &drafted.draft.page.dimensions[number].label;
        let typed = text_field(ui, "Tolerance", &source.amendment.tolerance, "such as ±0.1 or H7");
        edits.extend(
            typed.map(|typed| Edit::amend("set tolerance", source, |it| it.tolerance = typed.replace("+-", "±"))),
        );
        if let Some(thread) = source.thread {
            let mut is_tapped = sheet.threads.contains(&thread);
            if row(ui, "Thread", |ui| ui.checkbox(&mut is_tapped, format!("Tapped {thread}"))).changed() {
                edits.push(tap(thread, is_tapped));
            }
        }
        note(ui, format!("Selected: {label}"));
    }
    commands.write_batch(edits.into_iter().map(DocumentCommand::Apply));
    if is_toggled {
        board.toggle_adding();
    }
}

fn tap(thread: MetricThread, is_tapped: bool) -> Edit {
    Edit::sheet("set thread", move |sheet| {
        sheet.threads.retain(|&other| other != thread);
        sheet.threads.extend(is_tapped.then_some(thread));
    })
}

pub(super) fn show_options(InMut(ui): InMut<Ui>, mut commands: MessageWriter<DocumentCommand>, session: Res<Session>) {
    let mut sheet = session.document().sheet();
    let mut send = |label, sheet: &SheetOptions| {
        if *sheet != session.document().sheet() {
            let sheet = sheet.clone();
            commands.write(DocumentCommand::Apply(Edit::sheet(label, move |old| old.clone_from(&sheet))));
        }
    };
    show_views(ui, &mut sheet);
    send("change views", &sheet);
    let mut sheet = session.document().sheet();
    show_title_block(ui, &mut sheet, &session.name());
    send("fill in title block", &sheet);
}

fn show_views(ui: &mut Ui, sheet: &mut SheetOptions) {
    heading(ui, "Views");
    let projections = [(Projection::ThirdAngle, "Third angle"), (Projection::FirstAngle, "First angle")];
    row(ui, "Projection", |ui| choice(ui, &mut sheet.projection, &projections));
    let papers: Vec<_> =
        [(None, "Auto")].into_iter().chain(Paper::ALL.iter().map(|&it| (Some(it), it.name()))).collect();
    row(ui, "Paper", |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        choice(ui, &mut sheet.paper, &papers)
    });
    row(ui, "Units", |ui| {
        choice(ui, &mut sheet.units, &[(SheetUnits::Millimetres, "Millimetres"), (SheetUnits::Inches, "Inches")])
    });
    let views = &mut sheet.views;
    let mut is_chosen = views.set == ViewSet::Needed;
    if row(ui, "Choice", |ui| choice(ui, &mut is_chosen, &[(true, "As needed"), (false, "As modelled")])) {
        views.set = if is_chosen { ViewSet::Needed } else { ViewSet::Usual };
    }
    let mut cut = (views.section, views.is_half_section);
    let cuts =
        [((None, false), "None"), ((Some(Section::Auto), false), "Whole"), ((Some(Section::Auto), true), "Half")];
    row(ui, "Section", |ui| choice(ui, &mut cut, &cuts));
    (views.section, views.is_half_section) = cut;
    row(ui, "Show", |ui| {
        let width = share_of_row(ui, 3);
        let switches = [
            ("Hidden", "Draw the hidden lines", &mut views.lacks_hidden_lines, false),
            ("Isometric", "Add a pictorial view where there is room", &mut views.lacks_pictorial, false),
            ("Broken", "Leave out the plain middle of a long part", &mut views.is_broken, true),
        ];
        for (label, tip, flag, on) in switches {
            *flag ^= ui.add(Chip::new(label).on(*flag == on).width(width)).on_hover_text(tip).clicked();
        }
    });
}

fn show_title_block(ui: &mut Ui, sheet: &mut SheetOptions, name: &str) {
    heading(ui, "Title block");
    let fields = [
        ("Title", &mut sheet.title, name),
        ("Number", &mut sheet.number, ""),
        ("Revision", &mut sheet.revision, ""),
        ("Drawn by", &mut sheet.author, ""),
        ("Date", &mut sheet.date, ""),
        ("Tolerances", &mut sheet.tolerance, "ISO 2768-m"),
        ("Material", &mut sheet.material, ""),
    ];
    for (label, value, unset) in fields {
        if let Some(typed) = text_field(ui, label, value.as_deref().unwrap_or_default(), unset) {
            *value = Some(typed).filter(|typed| !typed.is_empty());
        }
    }
    if let Some(typed) =
        text_field(ui, "Density", &sheet.density.map(number).unwrap_or_default(), "in g/cm³, for the mass")
    {
        let density =
            typed.replace(',', ".").parse().ok().filter(|density: &f64| density.is_normal() && *density > 0.0);
        sheet.density = if typed.is_empty() { None } else { density.or(sheet.density) };
    }
}
