//! The page in the middle of the window, and what the pointer does there.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, CursorIcon, Key, PointerButton, Response, Sense, StrokeKind, Ui};

use super::paint::{self, on_screen};
use super::{Board, Drafted};
use crate::drawing::Frame;
use crate::drawing::sheet::page::{Layer, Shape};
use crate::drawing::sheet::{Draft, Element, Source};
use crate::editor::document::{DocumentCommand, Edit, Session};
use crate::editor::foundation::{Notice, Theme};
use crate::editor::toolkit::widgets::{Chip, landmark, palette};
use crate::editor::toolkit::{Pane, SheetCamera, capitalised};
use crate::geometry::{DVec2, DVec3};

/// In pixels: the room round the page, and how near the pointer must come to a line.
const MARGIN: f32 = 14.0;
const REACH: f64 = 6.0;

/// What is under the pointer: a dimension or a view, by its place among the page's.
#[derive(Clone, Copy, PartialEq)]
enum Pointed {
    Dimension(usize),
    View(usize),
}

/// What is being dragged: where it was taken, and the edit for a move by some way on the paper.
pub(super) struct Held {
    from: DVec2,
    last: DVec2,
    edit: Box<dyn Fn(DVec2) -> Edit + Send + Sync>,
}

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut held: Local<Option<Held>>,
    mut board: ResMut<Board>,
    mut camera: ResMut<SheetCamera>,
    mut commands: Commands,
    session: Res<Session>,
) {
    let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
    painter.rect_filled(response.rect, 0, palette(ui).backdrop);
    let selected = board.selected().map(|(number, _)| number);
    let Board { outcome: Some(Ok(Drafted { draft, .. })), picked, selection, pointed: [lit, _], .. } = &mut *board
    else {
        return show_absence(ui, response.rect, &mut board);
    };
    let frame = Frame { right: DVec3::X, up: DVec3::Y, toward: DVec3::Z };
    let pane = camera.aim(Pane::fitting(response.rect, frame, [DVec2::ZERO, draft.page.size], MARGIN));
    camera.steer(ui, &response, pane);
    let (pointer, reach) =
        (response.hover_pos().filter(|_| !response.dragged()).map(|at| pane.to_page(at)), REACH / pane.scale);
    let pointed = pointer.filter(|_| picked.is_none()).and_then(|at| pick(draft, at, reach));

    // The paper is white in either theme.
    let colours = Theme::Light.palette();
    paint::page(&painter, pane, &draft.page, |number| match () {
        () if selected == Some(number) => colours.accent,
        () if pointed == Some(Pointed::Dimension(number)) => colours.hover,
        () => Color32::BLACK,
    });
    name_things(ui, pane, draft);
    let source = |pointed: Option<Pointed>| {
        if let Pointed::Dimension(number) = pointed? { source_of(draft, number) } else { None }
    };
    let facets = source(pointed).map(|source| source.facets.clone()).unwrap_or_default();
    if std::mem::replace(lit, facets) != *lit || response.clicked() || response.dragged() || response.drag_stopped() {
        ui.ctx().request_repaint();
    }
    if let Some(Pointed::View(view)) = pointed {
        let rect = on_screen(pane, draft.page.views[view].outline).expand(4.0);
        painter.rect_stroke(rect, 3, (1.0, colours.hover), StrokeKind::Outside);
    }
    if held.is_some() || pointed.is_some() {
        ui.ctx().set_cursor_icon(if held.is_some() { CursorIcon::Grabbing } else { CursorIcon::Grab });
    }

    if let Some(elements) = picked {
        let element = pointer.and_then(|at| draft.element_at(at, reach));
        let lit = elements.iter().map(|it| (it, colours.accent)).chain(element.iter().map(|it| (it, colours.hover)));
        lit.for_each(|(element, colour)| paint::shape(&painter, pane, &element.shape, Layer::Fault, colour));
        elements.extend(element.filter(|_| response.clicked()));
        if let [first, second] = &elements[..] {
            *selection = add_dimension(draft, [first, second], &mut commands);
        }
        picked.take_if(|elements| elements.len() == 2 || ui.input(|input| input.key_pressed(Key::Escape)));
    } else if response.clicked() {
        *selection = source(pointed).map(|source| source.amendment.name);
    } else if response.drag_started_by(PointerButton::Primary) {
        let from = ui.input(|input| input.pointer.press_origin()).map(|at| pane.to_page(at));
        let pressed = from.and_then(|at| pick(draft, at, reach));
        *selection = source(pressed).map(|source| source.amendment.name);
        *held = from.zip(pressed).and_then(|(from, pressed)| Held::new(draft, pressed, from, &session));
    }
    if let Some(command) = drag(&mut held, &response, pane, draft.page.size) {
        commands.write_message(command);
    }
}

fn show_absence(ui: &mut Ui, rect: egui::Rect, board: &mut Board) {
    let is_cancelled = matches!(&board.outcome, Some(Err(error)) if error.is_cancelled());
    let words = match &board.outcome {
        _ if board.task.is_pending() => "Drafting the sheet…".to_owned(),
        Some(Err(error)) => capitalised(error.to_string()),
        _ => "The sheet of your objects appears here. Add one in Model, or open a file.".to_owned(),
    };
    ui.place(rect.shrink(40.0), egui::Label::new(egui::RichText::new(words).color(palette(ui).weak_text)).wrap());
    let button = egui::Rect::from_center_size(rect.center() + egui::vec2(0.0, 36.0), egui::vec2(150.0, 24.0));
    if is_cancelled && ui.place(button, Chip::new("Draft the sheet").primary().width(button.width())).clicked() {
        board.asked = None;
    }
}

fn source_of(draft: &Draft, dimension: usize) -> Option<&Source> {
    draft.sources.get(draft.page.dimensions[dimension].source?)
}

fn name_things(ui: &Ui, pane: Pane, draft: &Draft) {
    for view in &draft.page.views {
        landmark(ui, &format!("{} view on the page", view.name), on_screen(pane, view.outline));
    }
    for dimension in &draft.page.dimensions {
        let figure = dimension.shapes.iter().find(|shape| matches!(shape, Shape::Text(_)));
        figure
            .iter()
            .for_each(|it| landmark(ui, &format!("Dimension {}", dimension.label), on_screen(pane, it.extent())));
    }
}

/// The nearest dimension within reach, or else the view that the point is in.
fn pick(draft: &Draft, point: DVec2, reach: f64) -> Option<Pointed> {
    let dimensions = draft.page.dimensions.iter().enumerate().filter(|(_, dimension)| dimension.source.is_some());
    let gaps =
        dimensions.flat_map(|(number, dimension)| dimension.shapes.iter().map(move |it| (it.distance(point), number)));
    let nearest = gaps.filter(|gap| gap.0 <= reach).min_by(|a, b| a.0.total_cmp(&b.0));
    let view = || draft.page.views.iter().position(|view| view.outline.grown(reach).holds_point(point));
    nearest.map(|(_, number)| Pointed::Dimension(number)).or_else(|| view().map(Pointed::View))
}

/// Gives the name of the new dimension.
fn add_dimension(draft: &Draft, elements: [&Element; 2], commands: &mut Commands) -> Option<[DVec3; 2]> {
    let refused = |why: &&str| _ = commands.write_message(Notice::Warning(why.to_string()));
    let amendment = draft.distance_between(elements).inspect_err(refused).ok()?;
    let name = amendment.name;
    commands.write_message(DocumentCommand::Apply(Edit::sheet("add dimension", move |sheet| {
        sheet.amendments.push(amendment.clone())
    })));
    Some(name)
}

impl Held {
    fn new(draft: &Draft, pressed: Pointed, from: DVec2, session: &Session) -> Option<Self> {
        let edit: Box<dyn Fn(DVec2) -> Edit + Send + Sync> = match pressed {
            Pointed::Dimension(number) => {
                let (dimension, source) = (&draft.page.dimensions[number], source_of(draft, number)?.clone());
                let (view, handle) = (draft.page.views[dimension.view].clone(), dimension.handle);
                Box::new(move |way| {
                    let place = (view.name.clone(), Some(view.projector.to_view(handle + way)));
                    Edit::amend("move dimension", &source, |amendment| (amendment.view, amendment.handle) = place)
                })
            }
            Pointed::View(view) => {
                let name = draft.page.views[view].name.clone();
                let before = session.document().sheet().moves.get(&name).copied().unwrap_or_default();
                Box::new(move |way| {
                    let name = name.clone();
                    Edit::sheet("move view", move |sheet| _ = sheet.moves.insert(name.clone(), before + way))
                })
            }
        };
        Some(Self { from, last: from, edit })
    }
}

/// A whole drag is one undo step, and Escape cancels it.
fn drag(held: &mut Option<Held>, response: &Response, pane: Pane, paper: DVec2) -> Option<DocumentCommand> {
    let is_escaped = response.ctx.input(|input| input.key_pressed(Key::Escape));
    if held.take_if(|_| is_escaped || !response.dragged()).is_some() {
        return Some(if is_escaped { DocumentCommand::Cancel } else { DocumentCommand::Commit });
    }
    let (held, point) = (held.as_mut()?, pane.to_page(response.interact_pointer_pos()?).clamp(DVec2::ZERO, paper));
    (std::mem::replace(&mut held.last, point) != point)
        .then(|| DocumentCommand::Preview((held.edit)(point - held.from)))
}
