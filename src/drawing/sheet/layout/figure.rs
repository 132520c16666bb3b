//! One view at the scale of the paper, with whatever is written round it.

use super::distance::FINEST;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::{Dimension, Layer, Page, Shape, Text};
use crate::drawing::{LineKind, View, hatch_view};
use crate::geometry::lists::sides;
use crate::geometry::{Cancelled, DVec2, Plane, Progress};
use crate::planar::Outline;

/// The height of figures and captions.
pub(super) const LETTERING: f64 = 3.5;
pub(super) const ARROW: f64 = 3.0;
const HATCH_SPACING: f64 = 2.5;

/// A view in millimetres of paper, about the model's origin.
#[derive(Clone, Debug)]
pub(super) struct Figure {
    pub(super) scale: f64,
    pub(super) items: Vec<(Layer, Shape)>,
    pub(super) dimensions: Vec<Dimension>,
    /// The extent of the object alone.
    pub(super) outline: Extent,
    /// The extent of all the ink.
    pub(super) extent: Extent,
}

impl Figure {
    /// Draws the visible lines on `layer`. By custom, only an ordinary view shows its hidden lines.
    pub(super) fn new(view: &View, scale: f64, layer: Layer, progress: &Progress) -> Result<Self, Cancelled> {
        let layer_of = |kind| match kind {
            LineKind::Visible => Some(layer),
            LineKind::Hidden => (layer == Layer::Visible).then_some(Layer::Hidden),
        };
        let mut items = Vec::new();
        for (step, (kind, shape)) in Shape::all_of(view, scale).enumerate() {
            progress.pace(step)?;
            items.extend(layer_of(kind).map(|layer| (layer, shape)));
        }
        let thin = view.tangent_edges.iter().flat_map(|thin| Shape::all_of(thin, scale));
        items.extend(thin.map(|(_, shape)| (Layer::Tangent, shape)));
        let mut outline = Extent::round(items.iter().map(|(_, shape)| shape.extent()));
        if outline.is_empty() {
            outline = Extent::of([DVec2::ZERO]);
        }
        let mut figure = Self { scale, items, dimensions: Vec::new(), outline, extent: outline };
        // An axis behind what is cut belongs to a hole that the section does not show.
        let cut = Outline::new(view.cut_loops.iter().flat_map(|corners| sides(corners)).collect());
        let is_solid = |[start, end]: [DVec2; 2]| cut.encloses(start.midpoint(end));
        for ends in view.centre_lines.iter().filter(|&&ends| layer != Layer::Pictorial && !is_solid(ends)) {
            figure.add(Layer::Centre, Shape::Line(ends.map(|end| end * scale)));
        }
        for ends in hatch_view(view, HATCH_SPACING / scale) {
            figure.add(Layer::Hatch, Shape::Line(ends.map(|end| end * scale)));
        }
        Ok(figure)
    }

    fn add(&mut self, layer: Layer, shape: Shape) {
        self.extent = self.extent.union(shape.extent());
        self.items.push((layer, shape));
    }

    pub(super) fn add_dimension(&mut self, dimension: Dimension) {
        self.extent = dimension.shapes.iter().map(Shape::extent).fold(self.extent, Extent::union);
        self.dimensions.push(dimension);
    }

    /// The edges of the object, and whether each is hidden.
    pub(super) fn edges(&self) -> impl Iterator<Item = (&Shape, bool)> {
        let edges = self.items.iter().filter(|(layer, _)| matches!(layer, Layer::Visible | Layer::Hidden));
        edges.map(|(layer, shape)| (shape, *layer == Layer::Hidden))
    }

    /// Letters a line under everything else.
    pub(super) fn add_caption(&mut self, words: &str, height: f64) {
        let at = DVec2::new(self.outline.centre().x, self.extent.min.y - 2.0 * height);
        self.add(Layer::Notes, Shape::Text(Text::centred(words, at, height)));
    }

    /// Marks a plane that this view sees edge-on, with arrows that look the way the section does.
    pub(super) fn add_cutting_plane(&mut self, view: &View, plane: Plane) {
        const END: f64 = 5.0;
        const SHAFT: f64 = 8.0;
        let normal = view.frame.image(plane.normal()).normalize();
        let (along, centre) = (normal.perp(), self.outline.centre());
        let height = plane.height_of(view.frame.point_at(centre / self.scale, 0.0));
        let middle = centre - normal * height * self.scale;
        let reach = self.extent.corners().map(|corner| (corner - middle).dot(along).abs());
        let reach = reach.into_iter().fold(0.0, f64::max) + 2.0;
        // Two chain lines on top of each other would print as a continuous one.
        let is_covered = |shape: &Shape| {
            shape.ends().is_some_and(|ends| ends.iter().all(|&end| (end - middle).dot(normal).abs() < FINEST))
        };
        self.items.retain(|(layer, shape)| *layer != Layer::Centre || !is_covered(shape));
        self.add(Layer::CuttingPlane, Shape::Line([middle - along * reach, middle + along * reach]));
        for outward in [along, -along] {
            let start = middle + outward * reach;
            let tip = start + outward * END / 2.0;
            self.add(Layer::CuttingPlaneEnds, Shape::Line([start, start + outward * END]));
            self.add(Layer::Notes, Shape::Line([tip + normal * ARROW, tip + normal * SHAFT]));
            self.add(Layer::Notes, arrowhead(tip, -normal * 1.4));
            let letter = tip + normal * SHAFT * 0.7 + outward * 4.5 - DVec2::Y * 2.5;
            self.add(Layer::Notes, Shape::Text(Text::centred("A", letter, 5.0)));
        }
    }

    pub(super) fn put_on(self, page: &mut Page, shift: DVec2, progress: &Progress) -> Result<(), Cancelled> {
        for (layer, mut shape) in self.items {
            progress.pace(page.items.len())?;
            shape.shift(shift);
            page.add(layer, shape);
        }
        for mut dimension in self.dimensions {
            dimension.shift(shift);
            page.dimensions.push(dimension);
        }
        Ok(())
    }
}

/// A filled head, of the usual size if `pointing` is a unit vector.
pub(super) fn arrowhead(tip: DVec2, pointing: DVec2) -> Shape {
    let (base, half_width) = (tip - pointing * ARROW, pointing.perp() * ARROW / 6.0);
    Shape::Fill(vec![tip, base + half_width, base - half_width])
}
