//! Painting the planar mesh.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Painter, Pos2, Shape, Stroke, vec2};
use itertools::{Itertools, iproduct};

use super::elements::{AtFault, MeshFace, MeshHalfEdge, MeshVertex};
use crate::editor::foundation::Palette;
use crate::editor::selection::{Hovered, Selected};
use crate::editor::toolkit::Pane;
use crate::editor::toolkit::widgets::{small_font, strong_font};
use crate::geometry::DVec2;
use crate::geometry::lists::sides;
use crate::planar::{Fault, PlanarMesh, VertexId};

/// With more sides than this in sight, only those of the longest face are drawn, which is nearly always the outer one.
const MOST_SIDES_IN_SIGHT: usize = 120_000;
/// With more vertices than this in sight, dots and numbers would hide the mesh.
const MOST_VERTICES_IN_SIGHT: usize = 400;
/// In pixels: how far an arrow stands from its edge, the least edge that has arrows, the least room round the name of a
/// face, and the least step of the grid.
const ARROW_OFFSET: f32 = 6.0;
const LEAST_EDGE: f32 = 30.0;
const LEAST_ROOM: f64 = 24.0;
const LEAST_STEP: f64 = 14.0;

/// What the pointer and the verdict make of an element.
#[derive(bevy::ecs::query::QueryData)]
pub(super) struct Marks {
    pub entity: Entity,
    pub is_hovered: Has<Hovered>,
    pub is_selected: Has<Selected>,
    pub is_at_fault: Has<AtFault>,
}

impl MarksItem<'_, '_> {
    fn colour(&self, palette: &Palette) -> Option<Color32> {
        let marks =
            [(self.is_selected, palette.accent), (self.is_hovered, palette.hover), (self.is_at_fault, palette.error)];
        marks.into_iter().find_map(|(is_marked, colour)| is_marked.then_some(colour))
    }
}

/// The entities of the mesh.
#[derive(bevy::ecs::system::SystemParam)]
pub(super) struct Elements<'w, 's> {
    pub vertices: Query<'w, 's, (&'static MeshVertex, Marks)>,
    pub half_edges: Query<'w, 's, (&'static MeshHalfEdge, Marks)>,
    pub faces: Query<'w, 's, (&'static MeshFace, Marks)>,
}

/// Paints the mesh from the back to the front. Tells whether every edge in sight was drawn.
pub(super) fn paint(
    pane: Pane,
    painter: &Painter,
    elements: &Elements,
    (mesh, fault): (&PlanarMesh, Option<&Fault>),
    is_crowded: bool,
    palette: &Palette,
) -> bool {
    elements.paint_faces(pane, painter, palette);
    paint_grid(pane, painter, palette);
    elements.name_faces(pane, painter, palette);
    let is_whole = paint_edges(pane, painter, mesh, palette);
    if let Some(fault) = fault {
        paint_fault(pane, painter, mesh, fault, palette);
    }
    elements.paint_half_edges(pane, painter, palette);
    if !is_crowded {
        elements.paint_vertices(pane, painter, palette);
    }
    is_whole
}

/// A dot at each place where a vertex can be put, if they are far enough apart to aim at.
fn paint_grid(pane: Pane, painter: &Painter, palette: &Palette) {
    if pane.scale >= LEAST_STEP {
        let [low, high] =
            [pane.rect.left_bottom(), pane.rect.right_top()].map(|corner| pane.to_page(corner).as_i64vec2());
        for (x, y) in iproduct!(low.x..=high.x, low.y..=high.y) {
            painter.circle_filled(pane.to_screen(DVec2::new(x as f64, y as f64)), 1.0, palette.grid);
        }
    }
}

/// Tells whether all that is in sight was drawn.
fn paint_edges(pane: Pane, painter: &Painter, mesh: &PlanarMesh, palette: &Palette) -> bool {
    let screen = |ends: [u32; 2]| ends.map(|end| pane.to_screen(mesh.place(VertexId(end))));
    let in_sight = mesh.faces().flat_map(sides).filter(|&ends| is_in_sight(pane, screen(ends)));
    let mut edges = in_sight.take(MOST_SIDES_IN_SIGHT + 1).collect_vec();
    let is_whole = edges.len() <= MOST_SIDES_IN_SIGHT;
    if !is_whole {
        edges = mesh.faces().max_by_key(|corners| corners.len()).into_iter().flat_map(sides).collect();
    }
    let stroke = Stroke::new(if edges.len() > 4 * MOST_VERTICES_IN_SIGHT { 0.7 } else { 1.4 }, palette.ink);
    for ends in edges.into_iter().map(|[a, b]| [a.min(b), a.max(b)]).sorted_unstable().dedup() {
        painter.line_segment(screen(ends), stroke);
    }
    is_whole
}

fn is_in_sight(pane: Pane, [from, to]: [Pos2; 2]) -> bool {
    pane.rect.intersects(egui::Rect::from_two_pos(from, to))
}

/// The ring marks the place by more than colour.
fn paint_fault(pane: Pane, painter: &Painter, mesh: &PlanarMesh, fault: &Fault, palette: &Palette) {
    for ends in &fault.edges {
        painter.line_segment(ends.map(|end| pane.to_screen(mesh.place(end))), Stroke::new(2.5, palette.error));
    }
    painter.circle_stroke(pane.to_screen(fault.point), 12.0, Stroke::new(2.0, palette.error));
}

/// The tail and the tip of a half-edge's arrow, on its left; `None` if there is no room for one.
pub(super) fn arrow(pane: Pane, half_edge: &MeshHalfEdge) -> Option<[Pos2; 2]> {
    let [from, to] = half_edge.points.map(|end| pane.to_screen(end));
    let left = (to - from).normalized().rot90() * ARROW_OFFSET;
    let has_room = from.distance(to) >= LEAST_EDGE && is_in_sight(pane, [from, to]);
    has_room.then(|| [0.27, 0.73].map(|share| from.lerp(to, share) + left))
}

impl Elements<'_, '_> {
    pub(super) fn selected_half_edge(&self) -> Option<&MeshHalfEdge> {
        self.half_edges.iter().find(|(_, marks)| marks.is_selected).map(|(half_edge, _)| half_edge)
    }

    pub(super) fn is_crowded(&self, pane: Pane) -> bool {
        let in_sight = self.vertices.iter().filter(|(vertex, _)| pane.rect.contains(pane.to_screen(vertex.point)));
        in_sight.count() > MOST_VERTICES_IN_SIGHT
    }

    fn paint_faces(&self, pane: Pane, painter: &Painter, palette: &Palette) {
        let tint = |colour, share| palette.paper.lerp_to_gamma(colour, share);
        pane.fill(
            painter,
            self.faces.iter().flat_map(|(face, _)| face.triangles.iter().copied()),
            tint(palette.accent, 0.08),
        );
        let walked = self.selected_half_edge().map(|half_edge| half_edge.face);
        for (face, marks) in &self.faces {
            if let Some(colour) = marks.colour(palette).or((walked == Some(marks.entity)).then_some(palette.accent)) {
                pane.fill(painter, face.triangles.iter().copied(), tint(colour, 0.19));
            }
        }
    }

    /// Faces that lie on each other are named together.
    fn name_faces(&self, pane: Pane, painter: &Painter, palette: &Palette) {
        let places = self.faces.iter().filter(|(face, _)| face.shape.is_inner).filter_map(|(face, _)| {
            let (middle, room) = face.shape.middle();
            let at = pane.to_screen(middle);
            (room * pane.scale > LEAST_ROOM && pane.rect.contains(at))
                .then_some(([at.x as i32, at.y as i32], face.index))
        });
        for ([x, y], faces) in &places.sorted_unstable().chunk_by(|&(at, _)| at) {
            let names = faces.map(|(_, index)| format!("F{}", index + 1)).join(", ");
            painter.text(Pos2::new(x as f32, y as f32), Align2::CENTER_CENTER, names, small_font(), palette.weak_text);
        }
    }

    /// The face that is being walked has its arrows in colour, and the selected one's neighbours are named.
    fn paint_half_edges(&self, pane: Pane, painter: &Painter, palette: &Palette) {
        let walked = self.selected_half_edge();
        for (half_edge, marks) in &self.half_edges {
            let Some([tail, tip]) = arrow(pane, half_edge) else { continue };
            let is_walked = walked.is_some_and(|walked| walked.face == half_edge.face);
            let is_blamed =
                self.faces.get(half_edge.face).is_ok_and(|(face, marks)| marks.is_at_fault && !face.shape.is_inner);
            let plain = [(is_walked, palette.accent), (is_blamed, palette.error)].into_iter().find(|mark| mark.0);
            let stroke = match marks.colour(palette) {
                Some(colour) => Stroke::new(if marks.is_selected { 3.0 } else { 2.0 }, colour),
                None => Stroke::new(1.2, plain.map_or(palette.faint_ink, |(_, colour)| colour)),
            };
            let (along, size) = ((tip - tail).normalized(), 6.0 + 2.0 * stroke.width);
            let (neck, left) = (tip - along * size, along.rot90());
            painter.line_segment([tail, neck], stroke);
            let head = vec![tip, neck - left * size * 0.36, neck + left * size * 0.36];
            painter.add(Shape::convex_polygon(head, stroke.color, Stroke::NONE));

            let roles = walked.map(|walked| {
                [("next", Some(walked.next)), ("previous", Some(walked.previous)), ("twin", walked.twin)]
            });
            if let Some((role, _)) = roles.into_iter().flatten().find(|&(_, entity)| entity == Some(marks.entity)) {
                let text = painter.layout_no_wrap(role.into(), strong_font(11.5), palette.accent);
                let middle = tail.lerp(tip, 0.5) + left * (5.0 + left.abs().dot(text.size()) / 2.0);
                painter.galley(middle - text.size() / 2.0, text, palette.accent);
            }
        }
    }

    fn paint_vertices(&self, pane: Pane, painter: &Painter, palette: &Palette) {
        for (vertex, marks) in &self.vertices {
            let (at, colour) = (pane.to_screen(vertex.point), marks.colour(palette));
            if pane.rect.contains(at) {
                let radius = if colour.is_some() { 5.5 } else { 4.0 };
                painter.circle(at, radius, colour.unwrap_or(palette.paper), (1.5, colour.unwrap_or(palette.ink)));
                let away = DVec2::from_angle(vertex.opening).as_vec2() * if marks.is_at_fault { 23.0 } else { 18.0 };
                let (at, ink) = (at + vec2(away.x, -away.y), colour.unwrap_or(palette.text));
                painter.text(at, Align2::CENTER_CENTER, vertex.index + 1, strong_font(12.0), ink);
            }
        }
    }
}
