//! A finished sheet, in no file format: shapes by layer, in millimetres from the bottom left of the paper.

pub(crate) use super::pen::{CHAIN, DASHED, Layer, Pen};
use super::shape::one_line;
pub(crate) use super::shape::{Shape, Text, turning_points};
use crate::geometry::DVec2;

/// A sheet that is ready to be written as DXF, SVG, PDF or PNG.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Page {
    pub(crate) title: String,
    /// The width and height of the paper.
    pub(crate) size: DVec2,
    /// Millimetres of paper to one of the model.
    pub(crate) scale: f64,
    /// How far a coordinate of the model may be off.
    pub(crate) precision: f64,
    pub(crate) items: Vec<(Layer, Shape)>,
    pub(crate) dimensions: Vec<Dimension>,
}

impl Page {
    /// Blank white paper of this size, in millimetres.
    pub(crate) fn new(title: &str, size: DVec2) -> Self {
        Self { title: one_line(title), size, scale: 1.0, precision: 0.0, items: Vec::new(), dimensions: Vec::new() }
    }

    pub(crate) fn add(&mut self, layer: Layer, shape: Shape) {
        self.items.push((layer, shape));
    }

    /// The layers that are in use, from the bottom up, each with its shapes.
    pub(crate) fn layers(&self) -> impl Iterator<Item = (Layer, Vec<&Shape>)> {
        let dimensions = self.dimensions.iter().flat_map(|dimension| &dimension.shapes);
        by_layer(self.own_shapes().chain(dimensions.map(|shape| (Layer::Dimensions, shape))))
    }

    /// As [`Page::layers`], for a format that keeps dimensions apart.
    pub(crate) fn layers_without_dimensions(&self) -> impl Iterator<Item = (Layer, Vec<&Shape>)> {
        by_layer(self.own_shapes())
    }

    fn own_shapes(&self) -> impl Iterator<Item = (Layer, &Shape)> {
        self.items.iter().map(|(layer, shape)| (*layer, shape))
    }
}

/// Sorts shapes in one pass, since a pass for each layer would delay a cancel.
fn by_layer<'a>(shapes: impl Iterator<Item = (Layer, &'a Shape)>) -> impl Iterator<Item = (Layer, Vec<&'a Shape>)> {
    let mut layers = Layer::ALL.map(|layer| (layer, Vec::new()));
    for (layer, shape) in shapes {
        if let Some((_, shapes)) = layers.iter_mut().find(|(known, _)| *known == layer) {
            shapes.push(shape);
        }
    }
    layers.into_iter().filter(|(_, shapes)| !shapes.is_empty())
}

/// A dimension: how it looks, and what it measures, for formats that can keep that.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dimension {
    pub(crate) measure: Measure,
    /// The two points of a distance, or the centre of a circle and the point on it that the leader touches.
    pub(crate) points: [DVec2; 2],
    /// What stands before the figure, such as the number of equal holes.
    pub(crate) prefix: String,
    pub(crate) shapes: Vec<Shape>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Measure {
    /// Along page axis 0 or 1, with the dimension line at `level` on the other.
    Distance {
        axis: usize,
        level: f64,
    },
    Diameter,
    Radius,
}

impl Dimension {
    pub(crate) fn shift(&mut self, by: DVec2) {
        self.points.iter_mut().for_each(|point| *point += by);
        self.shapes.iter_mut().for_each(|shape| shape.shift(by));
        if let Measure::Distance { axis, level } = &mut self.measure {
            *level += by[1 - *axis];
        }
    }
}

/// Prints a number to so many decimals, without trailing zeros.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounded(pub(crate) f64, pub(crate) usize);

impl std::fmt::Display for Rounded {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let digits = format!("{:.*}", self.1, self.0);
        let digits = if self.1 > 0 { digits.trim_end_matches('0').trim_end_matches('.') } else { &digits };
        formatter.write_str(if digits == "-0" { "0" } else { digits })
    }
}
