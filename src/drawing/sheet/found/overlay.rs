//! A picture of a sheet as it was understood, with a solid's views and the unexplained lines over it.

use super::{Role, Sheet};
use crate::drawing::sheet::Page;
use crate::drawing::sheet::page::{Layer, Shape, Text};
use crate::drawing::{LineKind, View};
use crate::geometry::DVec2;

/// The longer side of the picture, its margin, and the room for the legend, in millimetres.
const LONGER_SIDE: f64 = 280.0;
const MARGIN: f64 = 8.0;
const LEGEND: f64 = 14.0;
const LETTERING: f64 = 2.8;

impl Sheet {
    /// `fitted` are the views of a solid, and `faults` the lines in which they differ from the sheet's.
    pub(crate) fn overlay(&self, fitted: &[View], faults: &[View]) -> Page {
        let extent = self.extent();
        let size = extent.size().max(DVec2::splat(f64::MIN_POSITIVE.sqrt()));
        let zoom = LONGER_SIDE / size.max_element();
        let shift =
            DVec2::new(MARGIN, MARGIN + LEGEND) - if extent.is_empty() { DVec2::ZERO } else { extent.min * zoom };
        let mut page = Page::new(
            "The sheet as it was read",
            (size * zoom).max(DVec2::X * 190.0) + 2.0 * MARGIN + DVec2::Y * LEGEND,
        );
        let mut add = |layer, shape: &Shape| page.add(layer, shape.placed(DVec2::X * zoom, shift));
        for mark in &self.marks {
            let layer = match if self.taken().is_empty() { mark.role } else { self.fate(mark) } {
                Role::Edge(LineKind::Visible) => Layer::Visible,
                Role::Edge(LineKind::Hidden) => Layer::Hidden,
                Role::Skipped(_) => Layer::Skipped,
            };
            add(layer, &mark.shape);
        }
        for taken in self.taken() {
            let area = taken.area.grown(2.0 / zoom);
            area.sides().into_iter().for_each(|side| add(Layer::Taken, &Shape::Line(side)));
            let corner = area.corners()[3] + DVec2::Y / zoom;
            add(Layer::Taken, &Shape::Text(Text::starting_at(&taken.name.to_string(), corner, LETTERING / zoom)));
        }
        for (layer, views) in [(Layer::Fitted, fitted), (Layer::Fault, faults)] {
            views.iter().flat_map(|view| self.on_sheet(view)).for_each(|shape| add(layer, &shape));
        }
        let sizes = self.taken().iter().map(|view| {
            let [width, height] =
                (view.area.size() * self.scale.factor()).to_array().map(|side| super::Rounded(side, 2));
            format!("{} {width} × {height}", view.name)
        });
        let legend = [
            (Layer::Taken, format!("Views, in mm: {}; {}", itertools::join(sizes, ", "), self.scale_in_words())),
            (Layer::Notes, "Black: edges. Grey: skipped. Green: the solid. Red: where they differ.".to_owned()),
        ];
        for ((layer, words), level) in legend.into_iter().zip([MARGIN + 2.0 * LETTERING, MARGIN]) {
            page.add(layer, Shape::Text(Text::starting_at(&words, DVec2::new(MARGIN, level), 0.8 * LETTERING)));
        }
        page
    }
}
