//! Adding a dimension between two elements of a page.

use super::Draft;
use crate::drawing::sheet::Amendment;
use crate::drawing::sheet::page::{Layer, Shape};
use crate::geometry::DVec2;

/// A line or an arc of a view.
#[derive(Clone, Debug)]
pub(crate) struct Element {
    pub(crate) shape: Shape,
    view: usize,
    /// What is measured to: its centre, or its nearer end.
    point: DVec2,
}

impl Element {
    /// The page axis along which a level or an upright line is placed.
    fn axis(&self) -> Option<usize> {
        let Shape::Line([from, to]) = self.shape else { return None };
        (0..2).find(|&axis| (to - from)[axis].abs() < 1e-4 * from.distance(to))
    }
}

impl Draft {
    /// The nearest within reach of a point of the paper.
    pub(crate) fn element_at(&self, point: DVec2, reach: f64) -> Option<Element> {
        let view = self.page.views.iter().position(|view| view.outline.grown(reach).holds_point(point))?;
        let is_edge = |layer| matches!(layer, Layer::Visible | Layer::Hidden | Layer::Section | Layer::Detail);
        let edges =
            self.page.items.iter().filter(|item| is_edge(item.0)).map(|(_, shape)| (shape.distance(point), shape));
        let (_, shape) = edges.filter(|edge| edge.0 <= reach).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let point = match *shape {
            Shape::Arc { centre, .. } => centre,
            _ => shape.ends()?.into_iter().min_by_key(|end| end.distance(point).to_bits())?,
        };
        Some(Element { shape: shape.clone(), view, point })
    }

    /// The amendment that adds their distance, across the page or up it; or else a sentence that says why there is none.
    pub(crate) fn distance_between(&self, [first, second]: [&Element; 2]) -> Result<Amendment, &'static str> {
        let dimensioning = self.dimensioning.as_ref().ok_or("This sheet can have only its overall sizes.")?;
        let axis = match (first.axis(), second.axis()) {
            _ if first.view != second.view => return Err("Pick both in the same view."),
            (Some(a), Some(b)) if a != b => return Err("Those two edges are not parallel, so they have no distance."),
            (a, b) => a.or(b).unwrap_or_else(|| (second.point - first.point).abs().max_position()),
        };
        let view = &self.page.views[first.view];
        let (projector, along) = (view.projector, view.projector.frame.point_at(DVec2::AXES[axis], 0.0));
        let name = [first, second].map(|element| along * projector.to_view(element.point)[axis]);
        let distance = dimensioning.distance(name, &[]).filter(|_| along.abs().max_element() == 1.0);
        let distance = distance
            .ok_or("Pick two faces, holes or corners that lie apart. What a note gives cannot be measured to.")?;
        let name = distance.name().map(|point| self.pose.inverse().transform_point3(point));
        Ok(Amendment { name, is_added: true, view: view.name.clone(), ..Amendment::default() })
    }
}
