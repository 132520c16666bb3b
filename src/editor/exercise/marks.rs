//! What is painted for an exercise: the marks and the hints over the views, and the picture that is given.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, FontId, Stroke, StrokeKind, Ui};
use itertools::iproduct;

use super::Desk;
use super::session::open_exercise;
use crate::drawing::{LineKind, View, ViewName};
use crate::editor::document::Session;
use crate::editor::foundation::{Palette, Theme};
use crate::editor::reconstruct::{Board, Exhibit, Problem, path_of};
use crate::editor::selection::{Highlight, Indicated};
use crate::editor::toolkit::widgets::{landmark, palette, small_font};
use crate::editor::toolkit::{Pane, number};
use crate::exercise::{Behind, Hint, Verdict};
use crate::geometry::{Bounds, DVec3};
use crate::reconstruct::Stretch;

pub(super) fn colour(verdict: Verdict, palette: &Palette) -> Color32 {
    match verdict {
        Verdict::Right => palette.good,
        Verdict::Missing => palette.accent,
        Verdict::Extra => palette.error,
        Verdict::WrongType => palette.hover,
    }
}

/// A missing line is only counted: where it goes is for the hints to give away.
pub(super) fn paint(InMut(ui): InMut<Ui>, desk: Res<Desk>, board: Res<Board>, problem: Res<Problem>) {
    let (Some(laid), palette) = (&board.laid, palette(ui)) else { return };
    let pane_of = |name: ViewName| Some(laid.sheet.panes[problem.frames().iter().position(|view| view.0 == name)?]);
    let stroke = |verdict: Verdict, line: &Stretch| {
        let Some(pane) = pane_of(line.view) else { return };
        let (painter, tint) = (laid.sheet.painter.with_clip_rect(pane.rect), colour(verdict, palette));
        pane.stroke(&painter, &path_of(line), LineKind::Visible, Stroke::new(7.0, tint.gamma_multiply(0.25)));
        pane.stroke(&painter, &path_of(line), line.kind, Stroke::new(2.4, tint));
    };
    for (marking, verdict) in iproduct!(desk.marking(), [Verdict::Right, Verdict::Extra, Verdict::WrongType]) {
        marking.lines(verdict).for_each(|line| stroke(verdict, &line));
    }
    let [Hint::View(view), later @ ..] = desk.hints() else { return };
    let (Some(pane), Some((solid, _))) = (pane_of(*view), &desk.about) else { return };
    ui.painter().rect_stroke(pane.rect.shrink(2.0), 4.0, (1.5, palette.accent), StrokeKind::Inside);
    for hint in later {
        match hint {
            Hint::Place(shares) => {
                let [low, high] = [solid.bounds().min, solid.bounds().max].map(|corner| pane.frame.image(corner));
                let middle = pane.to_screen(low.min(high) + (high - low).abs() * shares);
                ui.painter().circle(middle, 26.0, palette.accent.gamma_multiply(0.12), (1.0, palette.accent));
            }
            Hint::Story(verdict, line) => stroke(*verdict, line),
            Hint::View(_) | Hint::Solid(_) => {}
        }
    }
}

pub(super) fn light_edge(
    mut indicated: ResMut<Indicated>,
    mut was_lit: Local<bool>,
    desk: Res<Desk>,
    theme: Res<Theme>,
) {
    let edges = desk.hints().iter().filter_map(|hint| match hint {
        Hint::Solid(Behind::Edge(ends)) => {
            Some(Highlight { colour: theme.palette().hover, segments: vec![*ends], ..default() })
        }
        _ => None,
    });
    let edges: Vec<_> = edges.collect();
    if std::mem::replace(&mut *was_lit, !edges.is_empty()) || !edges.is_empty() {
        indicated.0 = edges;
    }
}

/// While there is no solid, the 3D view has the picture that is given, or says what it is for.
pub(super) fn show_picture(
    InMut(ui): InMut<Ui>,
    desk: Res<Desk>,
    exhibit: Res<Exhibit>,
    board: Res<Board>,
    session: Res<Session>,
) {
    let (rect, palette, exercise) = (ui.max_rect(), palette(ui), open_exercise(session.document()).map(|it| it.1));
    let caption = |words: &str| {
        let at = rect.center_bottom() - bevy_egui::egui::vec2(0.0, 112.0);
        ui.painter().text(at, Align2::CENTER_BOTTOM, words, small_font(), palette.weak_text);
        landmark(ui, words, rect);
    };
    match (exercise.and_then(|it| Some((it, it.question.view(ViewName::Iso)?))).zip(board.squares), &exhibit.0) {
        (_, Some(_)) => {
            caption(if desk.shows_key_solid() { "The solid of the question" } else { "The solid of your views" })
        }
        (Some(((exercise, picture), (_, square))), None) => {
            paint_picture(ui, picture, exercise.solid.bounds(), square);
            caption(&format!("One step of the grid is {} mm", number(square)));
        }
        (None, None) => {
            let words = if exercise.is_some() {
                "Check, and the solid of your\nviews appears here."
            } else {
                "Choose an exercise on the right."
            };
            ui.painter().text(
                rect.center(),
                Align2::CENTER_CENTER,
                words,
                FontId::proportional(13.0),
                palette.weak_text,
            );
        }
    }
}

/// The picture, over the grid of the three near sides of its box.
fn paint_picture(ui: &Ui, picture: &View, bounds: Bounds, square: f64) {
    let (rect, palette) = (ui.max_rect(), palette(ui));
    let pane = Pane::fitting(rect, picture.frame, bounds.corners().map(|corner| picture.frame.image(corner)), 24.0);
    let near = DVec3::select(picture.frame.toward.cmpgt(DVec3::ZERO), bounds.max, bounds.min);
    for (side, across) in iproduct!(0..3, 0..3).filter(|(side, across)| side != across) {
        for step in 0..=(bounds.size()[across] / square + 1e-6) as u32 {
            let mut ends = [bounds.min, bounds.max];
            for end in &mut ends {
                (end[side], end[across]) = (near[side], bounds.min[across] + f64::from(step) * square);
            }
            ui.painter().line_segment(ends.map(|end| pane.image(end)), (1.0, palette.grid.gamma_multiply(0.6)));
        }
    }
    pane.paint_kind(ui.painter(), picture, LineKind::Visible, Stroke::new(2.0, palette.ink));
}
