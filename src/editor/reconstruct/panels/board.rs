//! The drawing in the sheet, with the story's lights and the faults on it.

use bevy::prelude::*;
use bevy_egui::egui::layers::ShapeIdx;
use bevy_egui::egui::{self, Align2, Painter, Pos2, Shape, Stroke, Ui, UiBuilder, vec2};

use crate::drawing::{LineKind, View, ViewName};
use crate::editor::figure::{Edge, Vertex};
use crate::editor::foundation::Palette;
use crate::editor::reconstruct::glass::{faults, path_of};
use crate::editor::reconstruct::inspect::Inspection;
use crate::editor::reconstruct::scene::edge_pen;
use crate::editor::reconstruct::solids::{Pictures, pictorial_frame};
use crate::editor::reconstruct::spotlight::{Lit, Part, Spotlight};
use crate::editor::reconstruct::{Fate, Playback, Problem, Solver};
use crate::editor::selection::distance_to_segment;
use crate::editor::toolkit::widgets::{palette, small_font};
use crate::editor::toolkit::{Pane, Sheet, SheetCamera, capitalised, to_bevy};
use crate::geometry::{Bounds, DVec3};
use crate::reconstruct::{Element, Stretch, Trace};

const TOOL_STRIP: f32 = 38.0;
/// How many pixels away a line can be picked.
const REACH: f32 = 5.0;
/// More candidates than this would only blacken a pane.
const MOST_CANDIDATES: usize = 10_000;

type Candidates<'w, 's> = Query<'w, 's, (AnyOf<(&'static Vertex, &'static Edge)>, &'static Fate)>;

/// The sheet of this mode, which a tool may borrow.
#[derive(Resource, Default)]
pub(crate) struct Board {
    /// Set by a tool that wants the pointer and a strip for its buttons: the box that the panes then show.
    pub area: Option<Bounds>,
    /// Set by an exercise: the box that its answer needs, and the side of the squares on which that lies.
    pub squares: Option<(Bounds, f64)>,
    /// The sheet as it was laid out in this frame.
    pub laid: Option<Laid>,
    /// A line that a panel speaks of. It must say so again in each frame.
    pub(super) pointed_at: Option<Stretch>,
}

pub(crate) struct Laid {
    pub sheet: Sheet,
    pub strip: egui::Rect,
    /// A place among the shapes that lies under the drawing.
    pub underlay: ShapeIdx,
    /// The step of the grid that an exercise was set on.
    pub square: Option<f64>,
}

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    (mut board, mut camera, mut inspection): (ResMut<Board>, ResMut<SheetCamera>, ResMut<Inspection>),
    candidates: Candidates,
    (problem, solver, playback): (Res<Problem>, Res<Solver>, Res<Playback>),
    (pictures, spotlight): (Res<Pictures>, Res<Spotlight>),
) {
    let whole = ui.max_rect();
    let (strip, rest) = whole.split_top_bottom_at_y(whole.top() + if board.area.is_some() { TOOL_STRIP } else { 0.0 });
    let bounds = board.area.or(problem.bounds).unwrap_or(Bounds { min: DVec3::ZERO, max: DVec3::ONE });
    let named = problem.frames().map(|(name, frame)| (frame, capitalised(name)));
    let [top, front, side] = named.each_ref().map(|(frame, name)| (*frame, name.as_str()));
    let views = [top, front, side, (pictorial_frame(), if problem.is_unsolved { "" } else { "Solid" })];
    let sheet = Sheet::of_views(&mut ui.new_child(UiBuilder::new().max_rect(rest)), &mut camera, bounds, views);
    let (palette, underlay) = (palette(ui), sheet.painter.add(Shape::Noop));

    let (trace, faults, pointed_at) = (&solver.story().trace, faults(&solver), board.pointed_at.take());
    for (at, &pane) in sheet.panes.iter().enumerate() {
        let painter = &sheet.painter.with_clip_rect(pane.rect);
        let given = problem.drawn(at);
        let solved = if at == 3 { pictures.pictorials.get(&playback.solution()) } else { pictures.views.get(at) };
        match (given, solved.filter(|_| !pictures.views.is_empty())) {
            (Some(view), _) => pane.paint(painter, view, palette),
            (None, Some(view)) if at == 3 => paint_solved(painter, pane, view, palette.accent),
            (None, Some(view)) => {
                paint_solved(
                    painter,
                    pane,
                    view,
                    palette.accent.gamma_multiply(if board.area.is_some() { 0.55 } else { 1.0 }),
                );
                let beside_caption = pane.rect.left_top() + vec2(46.0, 5.0);
                painter.text(beside_caption, Align2::LEFT_TOP, "of this solid", small_font(), palette.accent);
            }
            (None, None) if at == 3 || problem.drawing.is_none() => {
                paint_candidates(painter, pane, &candidates, palette)
            }
            (None, None) => {}
        }
        let name = given.map(|view| view.name);
        if let Some(line) = pointed_at.as_ref().filter(|line| Some(line.view) == name) {
            let halo = Stroke::new(9.0, palette.hover.gamma_multiply(0.55));
            pane.stroke(painter, &path_of(line), LineKind::Visible, halo);
        }
        for (_, path, kind) in faults.iter().filter(|fault| Some(fault.0) == name) {
            pane.stroke(painter, path, LineKind::Visible, Stroke::new(6.0, palette.error.gamma_multiply(0.25)));
            pane.stroke(painter, path, *kind, Stroke::new(2.2, palette.error));
        }
        paint_lights(painter, pane, name, &spotlight, trace);
    }

    if let Some(position) = sheet.response.hover_pos().filter(|_| board.area.is_none()) {
        let pane = sheet.pane_at(position).filter(|&(at, _)| at < 3);
        let line = pane.and_then(|(at, pane)| line_at(trace, pane, problem.frames()[at].0, position));
        inspection.hovered_in_panel = inspection.hovered_in_panel.or(line);
        if sheet.response.clicked() {
            inspection.selected = line;
        }
    }
    board.laid = Some(Laid { sheet, strip, underlay, square: board.squares.map(|it| it.1) });
}

/// A view that the drawing lacks, of the solid on show.
fn paint_solved(painter: &Painter, pane: Pane, view: &View, colour: egui::Color32) {
    pane.paint_kind(painter, view, LineKind::Hidden, Stroke::new(1.0, colour.gamma_multiply(0.5)));
    pane.paint_kind(painter, view, LineKind::Visible, Stroke::new(1.3, colour));
}

fn paint_candidates(painter: &Painter, pane: Pane, candidates: &Candidates, palette: &Palette) {
    for ((vertex, edge), &fate) in
        candidates.iter().filter(|(_, fate)| fate.truth() != Some(false)).take(MOST_CANDIDATES)
    {
        let pen = edge_pen(fate, palette);
        let (stroke, segments) =
            (Stroke::new((pen.width / 2.0).max(0.8), pen.colour), edge.into_iter().flat_map(Edge::segments));
        painter.extend(segments.map(|ends| Shape::line_segment(ends.map(|end| pane.image(end)), stroke)));
        painter.extend(vertex.map(|vertex| Shape::circle_filled(pane.image(vertex.point()), 1.4, pen.colour)));
    }
}

/// Lines are lit in their own view. Of the other causes, the pictures would hide the drawing, so only the subject's
/// is painted.
fn paint_lights(painter: &Painter, pane: Pane, view: Option<ViewName>, spotlight: &Spotlight, trace: &Trace) {
    let is_subject = |lit: &Lit| !matches!(lit.part, Part::Cause | Part::Follower);
    for lit in spotlight.0.iter().filter(|lit| is_subject(lit) || view.is_none()) {
        pane.paint_highlight(painter, &lit.highlight(trace));
    }
    for lit in &spotlight.0 {
        let Element::Stretch(at) = lit.element else { continue };
        if let Some(stretch) = trace.stretches.get(at as usize).filter(|stretch| Some(stretch.view) == view) {
            pane.stroke(painter, &path_of(stretch), stretch.kind, Stroke::new(2.4, lit.colour));
        }
    }
    for lit in spotlight.0.iter().filter(|lit| is_subject(lit) && matches!(lit.element, Element::Vertex(_))) {
        pane.paint_highlight(painter, &lit.highlight(trace));
    }
}

fn line_at(trace: &Trace, pane: Pane, view: ViewName, position: Pos2) -> Option<Element> {
    let distance = |stretch: &Stretch| {
        let path: Vec<_> = path_of(stretch).into_iter().map(|point| to_bevy(pane.to_screen(point))).collect();
        path.windows(2)
            .map(|pair| distance_to_segment(to_bevy(position), [pair[0], pair[1]]).0)
            .fold(f32::MAX, f32::min)
    };
    let near =
        (0..).zip(&trace.stretches).filter(|(_, stretch)| stretch.view == view).map(|(at, it)| (at, distance(it)));
    near.filter(|&(_, away)| away <= REACH).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, _)| Element::Stretch(at))
}
