//! A finished sheet, in no file format: shapes by layer, in millimetres from the bottom left of the paper.

use super::Extent;
pub(crate) use super::pen::{CHAIN, DASHED, Layer, Pen};
use super::shape::one_line;
pub(crate) use super::shape::{Shape, Text, turning_points};
use crate::drawing::Frame;
pub(crate) use crate::drawing::dimensions::Rounded;
use crate::drawing::dimensions::{Label, SheetUnits};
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
    pub(crate) units: SheetUnits,
    pub(crate) views: Vec<PlacedView>,
    pub(crate) items: Vec<(Layer, Shape)>,
    pub(crate) dimensions: Vec<Dimension>,
}

impl Page {
    /// Blank white paper of this size, in millimetres.
    pub(crate) fn new(title: &str, size: DVec2) -> Self {
        let (units, views, items, dimensions) = Default::default();
        Self { title: one_line(title), size, scale: 1.0, precision: 0.0, units, views, items, dimensions }
    }

    /// The items of pages that have one size and scale, one below another on a single page.
    pub(crate) fn stacked(pages: &[Self]) -> Self {
        let mut whole = pages.first().map_or_else(|| Self::new("", DVec2::ZERO), Clone::clone);
        for page in pages.iter().skip(1) {
            whole.items.iter_mut().for_each(|(_, shape)| shape.shift(DVec2::Y * page.size.y));
            whole.items.extend_from_slice(&page.items);
            whole.size.y += page.size.y;
        }
        whole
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

    /// All the lettering.
    pub(crate) fn texts(&self) -> impl Iterator<Item = &Text> {
        let shapes = self.items.iter().map(|item| &item.1).chain(self.dimensions.iter().flat_map(|it| &it.shapes));
        shapes.filter_map(|shape| if let Shape::Text(text) = shape { Some(text) } else { None })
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

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PlacedView {
    /// Such as "front", "section" or "detail B".
    pub(crate) name: String,
    pub(crate) projector: Projector,
    /// The extent of the object alone.
    pub(crate) outline: Extent,
}

/// From the plane of a view to the paper, and back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Projector {
    pub(crate) frame: Frame,
    pub(crate) scale: f64,
    pub(crate) origin: DVec2,
    /// Of a broken view, on paper: its direction, the place from the origin where it breaks, and what it is shorter by.
    pub(crate) gap: Option<(DVec2, f64, f64)>,
}

impl Projector {
    pub(crate) fn to_paper(self, point: DVec2) -> DVec2 {
        let whole = point * self.scale;
        let back = self.gap.map(|(along, from, length)| along * (whole.dot(along) - from).clamp(0.0, length));
        self.origin + whole - back.unwrap_or_default()
    }

    pub(crate) fn to_view(self, point: DVec2) -> DVec2 {
        let own = point - self.origin;
        let on = self.gap.filter(|&(along, from, _)| own.dot(along) > from).map(|(along, _, length)| along * length);
        (own + on.unwrap_or_default()) / self.scale
    }
}

/// A dimension: how it looks, and what it measures, for formats that can keep that.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dimension {
    pub(crate) measure: Measure,
    pub(crate) label: Label,
    pub(crate) shapes: Vec<Shape>,
    /// Its view's place among the page's.
    pub(crate) view: usize,
    /// Its number among the part's dimensions. A balloon has none, nor has the zero of ordinates.
    pub(crate) source: Option<usize>,
    /// The point by which it is moved.
    pub(crate) handle: DVec2,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Measure {
    /// Between two points along a direction, with the dimension line through a third.
    Distance {
        feet: [DVec2; 2],
        along: DVec2,
        through: DVec2,
    },
    Ordinate {
        origin: DVec2,
        foot: DVec2,
        end: DVec2,
        is_x: bool,
    },
    /// The centre, and the point that the leader touches.
    Diameter([DVec2; 2]),
    Radius([DVec2; 2]),
    Angle {
        vertex: DVec2,
        tips: [DVec2; 2],
    },
    Note,
}

impl Measure {
    pub(super) fn shifted(self, by: DVec2) -> Self {
        let both = |points: [DVec2; 2]| points.map(|point| point + by);
        match self {
            Self::Distance { feet, along, through } => {
                Self::Distance { feet: both(feet), along, through: through + by }
            }
            Self::Ordinate { origin, foot, end, is_x } => {
                Self::Ordinate { origin: origin + by, foot: foot + by, end: end + by, is_x }
            }
            Self::Diameter(points) => Self::Diameter(both(points)),
            Self::Radius(points) => Self::Radius(both(points)),
            Self::Angle { vertex, tips } => Self::Angle { vertex: vertex + by, tips: both(tips) },
            Self::Note => self,
        }
    }

    /// The length on paper that it spans.
    pub(crate) fn length(self) -> Option<f64> {
        match self {
            Self::Distance { feet: [from, to], along, .. } => Some((to - from).dot(along).abs()),
            Self::Ordinate { origin, foot, is_x, .. } => Some((foot - origin)[usize::from(!is_x)].abs()),
            Self::Diameter([centre, tip]) => Some(2.0 * centre.distance(tip)),
            Self::Radius([centre, tip]) => Some(centre.distance(tip)),
            Self::Angle { .. } | Self::Note => None,
        }
    }
}
