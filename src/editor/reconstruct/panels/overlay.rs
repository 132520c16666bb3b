//! Words over the 3D view: the names of what the sentence mentions, and the key to the lines.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Pos2, Shape, Stroke, Ui, vec2};

use super::words::{caption, legible, mention};
use crate::editor::batch::{Pattern, Pen};
use crate::editor::foundation::{Lens, Palette};
use crate::editor::projection::GlassBox;
use crate::editor::reconstruct::glass::Glass;
use crate::editor::reconstruct::inspect::Inspection;
use crate::editor::reconstruct::scene::{ASSUMED, edge_pen};
use crate::editor::reconstruct::solids::Differences;
use crate::editor::reconstruct::spotlight::{Lit, Part, Spotlight, anchor};
use crate::editor::reconstruct::topic::Topic;
use crate::editor::reconstruct::{Fate, Playback, Problem, Solver};
use crate::editor::toolkit::widgets::{palette, small_font, strong_font};
use crate::editor::toolkit::{Panels, to_egui};
use crate::reconstruct::Element;

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    (solver, playback): (Res<Solver>, Res<Playback>),
    (spotlight, inspection, differences): (Res<Spotlight>, Res<Inspection>, Res<Differences>),
    (problem, panes, lens): (Res<Problem>, Res<GlassBox>, Res<Lens>),
    panels: Res<Panels>,
) {
    if problem.bounds.is_none() {
        let (at, font) = (ui.max_rect().center(), egui::FontId::proportional(13.0));
        ui.painter().text(
            at,
            Align2::CENTER_CENTER,
            "The solids of a drawing appear here.",
            font,
            palette(ui).weak_text,
        );
        return;
    }
    let (story, palette) = (solver.story(), palette(ui));
    let on_glass = |element| {
        let Element::Stretch(at) = element else { return None };
        let line = story.trace.stretches.get(at as usize)?;
        let middle = line.arc.as_ref().map_or(line.start.midpoint(line.end), |arc| arc.point_at(0.5));
        Glass::new(&panes, &problem)?.place(line.view, middle)
    };
    let screen = |element| lens.screen(anchor(&story.trace, element).or_else(|| on_glass(element))?).map(to_egui);
    let assumptions = playback.position().map(|position| story.assumptions(position)).unwrap_or_default();
    for at in assumptions.into_iter().filter_map(|position| screen(story.step(position)?.element?)) {
        ui.painter().circle(at, 8.5, ASSUMED, (1.5, palette.backdrop));
        ui.painter().text(at, Align2::CENTER_CENTER, "?", strong_font(12.0), Color32::WHITE);
    }

    let told = inspection
        .selected
        .map_or(playback.told(story), |element| story.last_change(element, playback.moment(&solver)));
    let sentence = told.and_then(|position| story.sentence(position)).unwrap_or_default();
    let mut taken = Vec::new();
    let is_named = |lit: &&Lit| match lit.part {
        Part::Follower => false,
        Part::Cause => mention(&sentence, lit.element).is_some(),
        _ => true,
    };
    for lit in spotlight.0.iter().rev().filter(is_named) {
        taken.extend(screen(lit.element).map(|at| tag(ui, at, &lit.element.to_string(), lit.colour, &taken)));
    }

    match panels.is_filming {
        true => caption(ui, story, &playback).into_iter().for_each(|words| subtitle(ui, words)),
        false => key(ui, &key_entries(&solver, &playback, &differences, palette)),
    }
}

/// A picture of the 3D view has no bar, so the words stand at its foot.
fn subtitle(ui: &Ui, mut words: egui::text::LayoutJob) {
    words.wrap.max_width = ui.max_rect().width() - 48.0;
    let words = ui.painter().layout_job(words);
    let rect = Align2::CENTER_BOTTOM.anchor_size(ui.max_rect().center_bottom() - vec2(0.0, 18.0), words.size());
    ui.painter().rect_filled(rect.expand2(vec2(12.0, 7.0)), 8.0, palette(ui).raised);
    ui.painter().galley(rect.min.round(), words, palette(ui).text);
}

/// The kinds of line that are on show, each with its name.
fn key_entries(
    solver: &Solver,
    playback: &Playback,
    differences: &Differences,
    palette: &Palette,
) -> Vec<(String, Pen)> {
    let story = solver.story();
    let entry = |name: &str, fate| (name.to_owned(), edge_pen(fate, palette));
    let mut entries = Vec::new();
    if !playback.shows_solid(solver) && story.end() > 1 {
        entries.push(entry("Candidate", Fate::Open));
    }
    if playback.finished(solver).is_none() && playback.position().is_some() {
        entries.push(entry("True", Fate::Decided(true)));
        entries.extend((!story.steps_of(Topic::Assumption).is_empty()).then(|| entry("Supposed", Fate::Assumed(true))));
    }
    entries.extend((story.end() > 1 && playback.shows_ghosts(solver)).then(|| entry("False (ghost)", Fate::Pruned)));
    if let Some(other) = differences.other.filter(|_| playback.position().is_none() && playback.marks_differences) {
        entries.push(("Only in this solid".into(), Pen::new(palette.good, 8.0)));
        entries.push((format!("Only in solution {}", other + 1), Pen::new(palette.hover, 1.6).with(Pattern::Dashed)));
    }
    entries
}

/// A name on a short leader, in the first direction in which it covers no other.
fn tag(ui: &Ui, at: Pos2, name: &str, colour: Color32, taken: &[egui::Rect]) -> egui::Rect {
    let text = ui.painter().layout_no_wrap(name.into(), strong_font(11.5), legible(ui, colour));
    let places = [(1.0, -1.0), (-1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|(right, down)| {
        let (foot, size) = (at + vec2(right * 16.0, down * 22.0), text.size() + vec2(12.0, 5.0));
        (foot, egui::Rect::from_center_size(foot + vec2(right * size.x / 2.0, 0.0), size))
    });
    let is_free = |(_, rect): &(Pos2, egui::Rect)| !taken.iter().any(|other| other.expand(2.0).intersects(*rect));
    let (foot, rect) = places.into_iter().find(is_free).unwrap_or(places[0]);
    ui.painter().line_segment([at, foot], (1.0, colour));
    ui.painter().rect(rect, 5.0, palette(ui).raised, (1.0, colour), egui::StrokeKind::Inside);
    ui.painter().galley((rect.center() - text.size() / 2.0).round(), text, colour);
    rect
}

fn key(ui: &Ui, entries: &[(String, Pen)]) {
    const ROW: f32 = 18.0;
    const SAMPLE: f32 = 22.0;
    let (palette, painter) = (palette(ui), ui.painter());
    let names: Vec<_> =
        entries.iter().map(|(name, _)| painter.layout_no_wrap(name.clone(), small_font(), palette.text)).collect();
    let Some(width) = names.iter().map(|name| name.size().x).reduce(f32::max) else { return };
    let size = vec2(width + SAMPLE + 28.0, ROW * entries.len() as f32 + 10.0);
    let rect = Align2::RIGHT_BOTTOM.anchor_size(ui.max_rect().max - vec2(10.0, 10.0), size);
    painter.rect(rect, 8.0, palette.raised, (1.0, palette.border), egui::StrokeKind::Inside);
    for (row, ((_, pen), name)) in entries.iter().zip(names).enumerate() {
        let from = (rect.min + vec2(10.0, 5.0 + ROW * (row as f32 + 0.5))).round();
        let (ends, stroke) = ([from, from + vec2(SAMPLE, 0.0)], Stroke::new(pen.width, pen.colour));
        match pen.pattern {
            Pattern::Solid => drop(painter.line_segment(ends, stroke)),
            Pattern::Dashed => painter.extend(Shape::dashed_line(&ends, stroke, 5.5, 3.0)),
            Pattern::Dotted => painter.extend(Shape::dashed_line(&ends, stroke, 2.0, 3.0)),
        }
        painter.galley((ends[1] + vec2(8.0, -name.size().y / 2.0)).round(), name, palette.text);
    }
}
