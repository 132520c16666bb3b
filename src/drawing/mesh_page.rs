//! A picture of a planar mesh, with its fault marked.

use itertools::Itertools;

use super::sheet::page::{Layer, Shape, Text};
use super::sheet::{Extent, Page};
use crate::geometry::DVec2;
use crate::geometry::lists::sides;
use crate::planar::{Fault, PlanarMesh, Verdict, VertexId};

/// A4, lying.
const PAPER: DVec2 = DVec2::new(297.0, 210.0);
/// The part of the paper that the mesh may fill, above the caption.
const ROOM: Extent = Extent { min: DVec2::new(20.0, 38.0), max: DVec2::new(277.0, 192.0) };
const LETTERING: f64 = 3.0;
/// With more vertices than this, numbers and thick lines would run into each other.
const FEW_VERTICES: usize = 150;

struct Picture<'a> {
    mesh: &'a PlanarMesh,
    /// Each vertex, on the paper.
    places: Vec<DVec2>,
    labels: Vec<Extent>,
    page: Page,
}

impl Page {
    /// A planar mesh, numbered if it is small, with its fault in red and the verdict as its caption.
    pub(crate) fn of_planar_mesh(mesh: &PlanarMesh, verdict: &Verdict) -> Self {
        let places = (0..mesh.points().len()).map(|vertex| mesh.place(VertexId::new(vertex))).collect_vec();
        let extent = Extent::of(places.iter().copied());
        let scale = (ROOM.size() / extent.size().max(DVec2::ONE)).min_element();
        let on_paper = |point: DVec2| ROOM.centre() + (point - extent.centre()) * scale;
        let places = places.into_iter().map(on_paper).collect();
        let mut picture = Picture { mesh, places, labels: Vec::new(), page: Self::new("Planar mesh", PAPER) };

        let is_small = mesh.points().len() <= FEW_VERTICES;
        let edges = mesh.faces().flat_map(sides).map(|[a, b]| [a.min(b), a.max(b)]).sorted_unstable().dedup();
        for ends in edges {
            let line = Shape::Line(ends.map(|end| picture.places[end as usize]));
            picture.page.add(if is_small { Layer::Visible } else { Layer::Notes }, line);
        }
        if is_small {
            picture.number_vertices();
            picture.number_faces();
        }
        if let Some(fault) = verdict.fault() {
            picture.mark(fault, on_paper(fault.point));
        }
        picture.caption(verdict);
        picture.page
    }
}

impl Picture<'_> {
    fn outline(&self, corners: &[u32]) -> Vec<DVec2> {
        corners.iter().map(|&corner| self.places[corner as usize]).collect()
    }

    /// Whether a face runs the way that most do, and so is no outer face.
    fn inner_test(&self) -> impl Fn(&[DVec2]) -> bool + use<> {
        let area = |outline: &[DVec2]| sides(outline).map(|[a, b]| a.perp_dot(b)).sum::<f64>();
        let majority: f64 = self.mesh.faces().map(|corners| area(&self.outline(corners)).signum()).sum();
        move |outline| area(outline) * majority.signum() > 0.0
    }

    /// Letters the words round the first of these places that is free of other labels, if one is.
    fn label(&mut self, words: &str, middles: impl IntoIterator<Item = DVec2>) {
        let text = |middle: DVec2| Text::centred(words, middle - DVec2::Y * LETTERING / 2.0, LETTERING);
        let is_free = |text: &Text| !self.labels.iter().any(|label| label.meets(text.extent()));
        if let Some(text) = middles.into_iter().map(text).find(is_free) {
            self.labels.push(text.extent().grown(LETTERING / 2.0));
            self.page.add(Layer::Notes, Shape::Text(text));
        }
    }

    /// Puts each number in the widest angle between the edges at its vertex, or else further round.
    fn number_vertices(&mut self) {
        let mut angles = vec![Vec::new(); self.places.len()];
        for [from, to] in self.mesh.faces().flat_map(sides).flat_map(|[a, b]| [[a, b], [b, a]]) {
            angles[from as usize].push((self.places[to as usize] - self.places[from as usize]).to_angle());
        }
        for (vertex, mut angles) in angles.into_iter().enumerate() {
            angles.sort_unstable_by(f64::total_cmp);
            angles.push(angles[0] + std::f64::consts::TAU);
            let widest = angles.into_iter().tuple_windows().max_by(|(a, b), (c, d)| (b - a).total_cmp(&(d - c)));
            let (place, away) = (self.places[vertex], widest.map_or(0.0, |(from, to)| from.midpoint(to)));
            let turned = |turn: f64| place + DVec2::from_angle(away + turn) * 2.2 * LETTERING;
            self.label(&(vertex + 1).to_string(), [0.0, -1.0, 1.0, -2.0, 2.0, 3.0].map(turned));
        }
    }

    /// Numbers the inner faces that have room for it in their middle.
    fn number_faces(&mut self) {
        let is_inner = self.inner_test();
        for (face, corners) in self.mesh.faces().enumerate() {
            let outline = self.outline(corners);
            let middle = outline.iter().sum::<DVec2>() / outline.len() as f64;
            let offsets = sides(&outline).map(|[a, b]| (b - a).normalize_or_zero().perp_dot(middle - a)).collect_vec();
            let has_room = offsets.iter().all(|offset| offset * offsets[0].signum() > 2.0 * LETTERING);
            if has_room && is_inner(&outline) {
                self.label(&format!("F{}", face + 1), [middle]);
            }
        }
    }

    /// An outer face cannot be filled, so it is outlined unless edges are to stand out.
    fn mark(&mut self, fault: &Fault, point: DVec2) {
        let is_inner = self.inner_test();
        for &face in &fault.faces {
            let outline = self.outline(self.mesh.corners(face));
            if is_inner(&outline) {
                self.page.add(Layer::FaultArea, Shape::Fill(outline));
            } else if fault.edges.is_empty() {
                sides(&outline).for_each(|side| self.page.add(Layer::Fault, Shape::Line(side)));
            }
        }
        for ends in &fault.edges {
            self.page.add(Layer::Fault, Shape::Line(ends.map(|end| self.places[end.index()])));
        }
        self.page.add(Layer::Fault, Shape::circle(point, LETTERING));
    }

    fn caption(&mut self, verdict: &Verdict) {
        let sentence = verdict.to_string();
        let sentence = sentence[..1].to_uppercase() + &sentence[1..];
        let mut text = Text::centred(&sentence, DVec2::new(PAPER.x / 2.0, 16.0), 3.5);
        text.height *= (ROOM.size().x / text.width()).min(1.0);
        self.page.add(Layer::Notes, Shape::Text(text));
    }
}
