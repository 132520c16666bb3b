//! The answer in a few words, and the solutions to browse.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, RichText, Sense, Stroke, Ui, WidgetInfo, WidgetType, vec2};
use itertools::Itertools;

use super::{Asker, Board, Sender, diagnosis};
use crate::drawing::{LineKind, View};
use crate::editor::reconstruct::command::neighbour;
use crate::editor::reconstruct::request::Request;
use crate::editor::reconstruct::solids::{Differences, PAGE, Pictures, pictorial_frame};
use crate::editor::reconstruct::{Playback, Problem, ReconstructCommand, Solver};
use crate::editor::toolkit::widgets::{Chip, icon_font, note, palette, share_of_row, strong_font};
use crate::editor::toolkit::{Pane, capitalised, count, icons, number, numeral};
use crate::geometry::Bounds;
use crate::reconstruct::{Note, ReconstructError};

const PER_ROW: usize = 5;

/// The answer in a few words.
pub(super) fn headline(solver: &Solver, problem: &Problem) -> String {
    let (answer, given) = (&solver.answer, if problem.drawing.is_some() { "drawing" } else { "wireframe" });
    match (&answer.error, answer.count, answer.is_complete) {
        _ if problem.is_missing() => "There is no drawing yet".into(),
        (Some(ReconstructError::TooFewViews), ..) => "A solid needs two views".into(),
        (Some(ReconstructError::Cancelled(_)), ..) => "The search was stopped".into(),
        (Some(_), ..) => format!("This {given} cannot be solved"),
        (None, 0, false) if solver.is_busy() => "Reconstructing".into(),
        (None, 0, false) if answer.nearest.is_some() => "No exact solid was found before the search stopped".into(),
        (None, 0, false) => "No solid was found before the search stopped".into(),
        (None, 0, true) => format!("No solid fits this {given}"),
        (None, 1, true) => format!("Exactly one solid fits this {given}"),
        (None, _, true) => format!("{} solids fit this {given}", numeral(answer.count)),
        (None, _, false) => format!("At least {} this {given}", count(answer.count, "solid fits", "solids fit")),
    }
}

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    (mut commands, mut requests): (Sender, Asker),
    mut playback: ResMut<Playback>,
    mut board: ResMut<Board>,
    (solver, problem): (Res<Solver>, Res<Problem>),
    (pictures, differences): (Res<Pictures>, Res<Differences>),
) {
    if problem.is_missing() || playback.position().is_some() {
        return;
    }
    title(ui, &solver, &problem);
    let assumptions = problem.drawing.iter().flat_map(|drawing| &drawing.assumptions).collect_vec();
    if !assumptions.is_empty() {
        let header =
            egui::CollapsingHeader::new(format!("Read with {}", count(assumptions.len(), "assumption", "assumptions")));
        header.id_salt("assumptions").show_unindented(ui, |ui| {
            assumptions.into_iter().for_each(|clause| note(ui, format!("{}.", capitalised(clause))));
        });
    }
    for remark in
        solver.answer.notes.iter().filter(|&remark| *remark != Note::Faceted || solver.answer.nearest.is_some())
    {
        note(ui, format!("{}.", capitalised(remark)));
    }
    match solver.error() {
        Some(ReconstructError::Cancelled(_)) => {
            requests.write_batch(ui.add(Chip::new("Solve again").primary()).clicked().then_some(Request::Solve));
        }
        Some(ReconstructError::TooFewViews) => note(ui, "Draw its outline in two of the views, such as front and top."),
        Some(error) => note(ui, format!("{}.", capitalised(error))),
        None if solver.solutions().is_empty() => {
            diagnosis::show(ui, &mut requests, &mut board, &solver);
            if let Some(nearest) = &solver.answer.nearest {
                let share = (100.0 * nearest.explained).floor();
                let words = format!("Shown: the nearest solid, not exact. It explains {share}% of the lines.");
                ui.add(egui::Label::new(RichText::new(words).color(palette(ui).warning)).wrap());
                chosen(ui, &mut commands, &mut requests, &solver, 0);
            }
        }
        None => {
            if solver.solutions().len() > 1 {
                browser(ui, &mut commands, &solver, &playback, &pictures);
                legend(ui, &mut playback, &differences, &problem);
            }
            chosen(ui, &mut commands, &mut requests, &solver, playback.solution());
        }
    }
}

fn title(ui: &mut Ui, solver: &Solver, problem: &Problem) {
    let (icon, colour) = match solver.error() {
        _ if solver.is_busy() => (icons::HOURGLASS_MEDIUM, palette(ui).weak_text),
        _ if !solver.solutions().is_empty() => (icons::CHECK_CIRCLE, palette(ui).good),
        Some(ReconstructError::TooFewViews | ReconstructError::Cancelled(_)) => (icons::INFO, palette(ui).accent),
        _ => (icons::WARNING_CIRCLE, palette(ui).error),
    };
    ui.horizontal(|ui| {
        ui.label(RichText::new(icon).font(icon_font(18.0)).color(colour));
        ui.add(egui::Label::new(RichText::new(headline(solver, problem)).font(strong_font(13.5))).wrap());
    });
}

fn browser(ui: &mut Ui, commands: &mut Sender, solver: &Solver, playback: &Playback, pictures: &Pictures) {
    let (all, current) = (solver.solutions().len(), playback.solution());
    let page: Vec<usize> = (0..all).skip(current / PAGE * PAGE).take(PAGE).collect();
    let width = share_of_row(ui, PER_ROW);
    // The pictures share one scale and place, so that the eye finds what differs.
    let points = page.iter().flat_map(|&solution| solver.solutions()[solution].points());
    let extent = Bounds::of(points.map(|&point| pictorial_frame().image(point).extend(0.0)));
    for row in page.chunks(PER_ROW) {
        ui.horizontal(|ui| {
            for &solution in row {
                let picture = pictures.pictorials.get(&solution);
                if thumbnail(ui, vec2(width, (width * 0.9).round()), solution, solution == current, picture, extent) {
                    commands.write(ReconstructCommand::ShowSolution(solution));
                }
            }
        });
    }
    ui.horizontal(|ui| {
        let mut button = |ui: &mut Ui, icon, label, command| {
            commands.write_batch(ui.add(Chip::icon(icon, label)).on_hover_text(label).clicked().then_some(command));
        };
        let (pages, page) = (all.div_ceil(PAGE), current / PAGE);
        let turned = |by: usize| ReconstructCommand::ShowSolution((page + by) % pages * PAGE);
        if pages > 1 {
            button(ui, icons::CARET_DOUBLE_LEFT, "Previous page", turned(pages - 1));
        }
        button(ui, icons::CARET_LEFT, "Previous solution", neighbour(playback, solver, true));
        let best = if all < solver.answer.count { "the best " } else { "" };
        ui.label(format!("Solution {} of {best}{}", numeral(current + 1), numeral(all)));
        button(ui, icons::CARET_RIGHT, "Next solution", neighbour(playback, solver, false));
        if pages > 1 {
            button(ui, icons::CARET_DOUBLE_RIGHT, "Next page", turned(1));
        }
    });
}

fn thumbnail(
    ui: &mut Ui,
    size: egui::Vec2,
    solution: usize,
    is_chosen: bool,
    picture: Option<&View>,
    extent: Bounds,
) -> bool {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    let label = format!("Solution {}", solution + 1);
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_chosen, &label));
    let (palette, painter) = (palette(ui), ui.painter());
    let rim = match (is_chosen, response.hovered()) {
        (true, _) => Stroke::new(2.0, palette.accent),
        (false, is_hovered) => Stroke::new(1.0, if is_hovered { palette.weak_text } else { palette.border }),
    };
    painter.rect(rect, 5.0, palette.paper, rim, egui::StrokeKind::Inside);
    if let Some(view) = picture {
        let pane = Pane::fitting(rect, view.frame, [extent.min.truncate(), extent.max.truncate()], 6.0);
        let hidden = view.lines.iter().filter(|line| line.kind == LineKind::Hidden);
        let faint = Stroke::new(0.8, palette.paper.lerp_to_gamma(palette.faint_ink, 0.5));
        hidden.for_each(|line| pane.stroke(painter, &[line.start, line.end], LineKind::Visible, faint));
        pane.paint_kind(painter, view, LineKind::Visible, Stroke::new(1.0, palette.ink));
    }
    let at = rect.left_top() + vec2(5.0, 3.0);
    painter.text(at, Align2::LEFT_TOP, solution + 1, egui::FontId::proportional(10.0), palette.weak_text);
    response.clicked()
}

fn legend(ui: &mut Ui, playback: &mut ResMut<Playback>, differences: &Differences, problem: &Problem) {
    let Some(other) = differences.other else {
        let why = match playback.rival {
            None if problem.drawing.is_some() && (0..3).any(|at| problem.drawn(at).is_none()) => {
                "Choose one, or draw the third view to settle it."
            }
            None => "Choose another to see how they differ.",
            Some(_) => "The record of the search ends too early to mark what differs.",
        };
        ui.horizontal(|ui| note(ui, why));
        return;
    };
    let mut is_on = playback.marks_differences;
    let (gained, lost) = (count(differences.only_here.len(), "face", "faces"), differences.only_there.len());
    let tip = format!("{gained} only here, filled green; {lost} only in solution {}, dashed orange", other + 1);
    if ui.checkbox(&mut is_on, format!("Mark the differences from solution {}", other + 1)).on_hover_text(tip).changed()
    {
        playback.marks_differences = is_on;
    }
}

fn chosen(ui: &mut Ui, commands: &mut Sender, requests: &mut Asker, solver: &Solver, solution: usize) {
    let Some(solid) = solver.solid(solution) else { return };
    let (pieces, faces) = (count(solid.pieces(), "piece", "pieces"), count(solid.counts()[2], "face", "faces"));
    note(ui, format!("{pieces}, {faces}, volume {} mm³", number(solid.volume().unwrap_or_default())));
    ui.add_space(2.0);
    ui.horizontal(|ui| {
        let width = share_of_row(ui, 2);
        if ui.add(Chip::new("Watch the steps").with_icon(icons::PLAY).width(width)).clicked() {
            commands.write(ReconstructCommand::Play);
        }
        if ui.add(Chip::new("Take into Model").with_icon(icons::CUBE).width(width)).clicked() {
            requests.write(Request::TakeIntoModel);
        }
    });
}
