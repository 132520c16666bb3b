//! A picture of a planar mesh, with its fault marked.

use itertools::Itertools;

use super::page::{Layer, Shape, Text};
use super::{Extent, Page};
use crate::geometry::DVec2;
use crate::geometry::lists::sides;
use crate::planar::{FaceId, Fault, PlanarMesh, Verdict, VertexId};

/// A4, lying.
const PAPER: DVec2 = DVec2::new(297.0, 210.0);
/// The part of the paper that the mesh may fill, above the caption.
const ROOM: Extent = Extent { min: DVec2::new(20.0, 38.0), max: DVec2::new(277.0, 192.0) };
const LETTERING: f64 = 3.0;
/// With more vertices than this, numbers and thick lines would run into each other.
const FEW_VERTICES: usize = 150;

struct Picture<'a> {
    mesh: &'a PlanarMesh,
    /// The point of the mesh that is in the middle of the room.
    centre: DVec2,
    scale: f64,
    labels: Vec<Extent>,
    page: Page,
}

impl Page {
    /// A planar mesh, numbered if it is small, with its fault in red and the verdict as its caption.
    pub(crate) fn of_planar_mesh(mesh: &PlanarMesh, verdict: &Verdict) -> Self {
        let extent = Extent::of(mesh.places());
        let scale = (ROOM.size() / extent.size().max(DVec2::ONE)).min_element();
        let page = Self::new("Planar mesh", PAPER);
        let mut picture = Picture { mesh, centre: extent.centre(), scale, labels: Vec::new(), page };

        let is_small = mesh.points().len() <= FEW_VERTICES;
        let edges = mesh.faces().flat_map(sides).map(|[a, b]| [a.min(b), a.max(b)]).sorted_unstable().dedup();
        for ends in edges {
            let line = Shape::Line(ends.map(|end| picture.place(VertexId(end))));
            picture.page.add(if is_small { Layer::Visible } else { Layer::Notes }, line);
        }
        if is_small {
            picture.number_vertices();
            picture.number_faces();
        }
        if let Some(fault) = verdict.fault() {
            picture.mark(fault);
        }
        picture.caption(verdict);
        picture.page
    }
}

impl Picture<'_> {
    fn on_paper(&self, point: DVec2) -> DVec2 {
        ROOM.centre() + (point - self.centre) * self.scale
    }

    fn place(&self, vertex: VertexId) -> DVec2 {
        self.on_paper(self.mesh.place(vertex))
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
        for (vertex, opening) in self.mesh.openings().into_iter().enumerate() {
            let place = self.place(VertexId::new(vertex));
            let turned = |turn: f64| place + DVec2::from_angle(opening + turn) * 2.2 * LETTERING;
            self.label(&(vertex + 1).to_string(), [0.0, -1.0, 1.0, -2.0, 2.0, 3.0].map(turned));
        }
    }

    /// Numbers the inner faces that have room for it in their middle.
    fn number_faces(&mut self) {
        let shapes = (0..self.mesh.faces().len()).map(FaceId::new).map(self.mesh.face_shapes());
        for (face, shape) in shapes.enumerate().filter(|(_, shape)| shape.is_inner) {
            let (middle, room) = shape.middle();
            if room * self.scale > 2.0 * LETTERING {
                self.label(&format!("F{}", face + 1), [self.on_paper(middle)]);
            }
        }
    }

    /// An outer face cannot be filled, so it is outlined unless edges are to stand out.
    fn mark(&mut self, fault: &Fault) {
        for shape in fault.faces.iter().copied().dedup().map(self.mesh.face_shapes()) {
            let outline = shape.outline.iter().map(|&corner| self.on_paper(corner)).collect_vec();
            if shape.is_inner {
                self.page.add(Layer::FaultArea, Shape::Fill(outline));
            } else if fault.edges.is_empty() {
                sides(&outline).for_each(|side| self.page.add(Layer::Fault, Shape::Line(side)));
            }
        }
        for ends in &fault.edges {
            self.page.add(Layer::Fault, Shape::Line(ends.map(|end| self.place(end))));
        }
        self.page.add(Layer::Fault, Shape::circle(self.on_paper(fault.point), LETTERING));
    }

    fn caption(&mut self, verdict: &Verdict) {
        let sentence = verdict.to_string();
        let sentence = sentence[..1].to_uppercase() + &sentence[1..];
        let mut text = Text::centred(&sentence, DVec2::new(PAPER.x / 2.0, 16.0), 3.5);
        text.height *= (ROOM.size().x / text.width()).min(1.0);
        self.page.add(Layer::Notes, Shape::Text(text));
    }
}
