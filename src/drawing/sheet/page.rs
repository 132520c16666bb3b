//! A finished sheet, in no file format: shapes by layer, in millimetres from the bottom left of the paper.

use smallvec::SmallVec;

use super::shape::one_line;
pub(crate) use super::shape::{Shape, Text, turning_points};
use crate::geometry::DVec2;

/// A sheet that is ready to be written as DXF, SVG, PDF or PNG.
#[derive(Clone, Debug, PartialEq)]
pub struct Page {
    pub(crate) title: String,
    pub(crate) size: DVec2,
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

    /// The width and height of the paper, in millimetres.
    pub fn size(&self) -> DVec2 {
        self.size
    }

    /// Millimetres of paper to one of the model.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    pub(crate) fn add(&mut self, layer: Layer, shape: Shape) {
        self.items.push((layer, shape));
    }

    /// The layers that are in use, from the bottom up, each with its shapes.
    pub(crate) fn layers(&self) -> impl Iterator<Item = (Layer, Vec<&Shape>)> {
        let shapes_on = |layer: Layer| {
            let own = self.items.iter().filter(move |item| item.0 == layer).map(|item| &item.1);
            let dimensions = if layer == Layer::Dimensions { &self.dimensions[..] } else { &[] };
            (layer, own.chain(dimensions.iter().flat_map(|dimension| &dimension.shapes)).collect::<Vec<_>>())
        };
        Layer::ALL.into_iter().map(shapes_on).filter(|(_, shapes)| !shapes.is_empty())
    }
}

/// What a shape is for. It decides the pen, and which shapes cover which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layer {
    /// Pale red, under everything: an area at fault.
    FaultArea,
    Hatch,
    Centre,
    Hidden,
    Visible,
    Section,
    Pictorial,
    CuttingPlane,
    /// The thick ends of a cutting-plane line.
    CuttingPlaneEnds,
    Dimensions,
    Notes,
    TitleBlock,
    Frame,
    /// Thick and red, over everything.
    Fault,
}

/// How a layer is inked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pen {
    /// The name of the layer in a file.
    pub(crate) name: &'static str,
    pub(crate) width: f64,
    /// Lengths of ink and gap by turns; none for a continuous line.
    pub(crate) dashes: &'static [f64],
    pub(crate) colour: [u8; 3],
}

/// ISO 128 line group 0.5.
const THICK: f64 = 0.5;
const THIN: f64 = 0.25;
/// ISO 128 line type 02.
pub(crate) const DASHED: &[f64] = &[12.0 * THIN, 3.0 * THIN];
/// ISO 128 line type 04. The dot has the length that a round nib would give it.
pub(crate) const CHAIN: &[f64] = &[24.0 * THIN, 3.0 * THIN, 1.5 * THIN, 3.0 * THIN];

impl Layer {
    pub(crate) const ALL: [Self; 14] = [
        Self::FaultArea,
        Self::Hatch,
        Self::Centre,
        Self::Hidden,
        Self::Visible,
        Self::Section,
        Self::Pictorial,
        Self::CuttingPlane,
        Self::CuttingPlaneEnds,
        Self::Dimensions,
        Self::Notes,
        Self::TitleBlock,
        Self::Frame,
        Self::Fault,
    ];

    pub(crate) fn pen(self) -> Pen {
        let black = |name, width, dashes| Pen { name, width, dashes, colour: [0; 3] };
        match self {
            Self::FaultArea => Pen { colour: [250, 205, 200], ..black("Fault-area", THIN, &[]) },
            Self::Hatch => black("Hatch", THIN, &[]),
            Self::Centre => black("Centre", THIN, CHAIN),
            Self::Hidden => black("Hidden", THIN, DASHED),
            Self::Visible => black("Visible", THICK, &[]),
            Self::Section => black("Section", THICK, &[]),
            Self::Pictorial => black("Pictorial", THICK, &[]),
            Self::CuttingPlane => black("Cutting-plane", THIN, CHAIN),
            Self::CuttingPlaneEnds => black("Cutting-plane-ends", 0.7, &[]),
            Self::Dimensions => black("Dimensions", THIN, &[]),
            Self::Notes => black("Notes", THIN, &[]),
            Self::TitleBlock => black("Title-block", 0.35, &[]),
            Self::Frame => black("Frame", 0.7, &[]),
            Self::Fault => Pen { colour: [215, 30, 30], ..black("Fault", 1.0, &[]) },
        }
    }
}

impl Pen {
    /// The factor on the dashes that makes this shape begin and end with a whole one.
    pub(crate) fn stretch(&self, shape: &Shape) -> f64 {
        let Some(first) = self.dashes.first() else { return 1.0 };
        let period: f64 = self.dashes.iter().sum();
        let length = shape.length();
        if shape.is_circle() {
            return length / (length / period).round().max(4.0) / period;
        }
        let periods = (length - first) / period;
        // A chain line has a dash in its middle, so that two cross on ink; a hidden line has a gap, however short.
        let periods = if self.dashes == CHAIN { (periods / 2.0).round() * 2.0 } else { periods.round().max(1.0) };
        length / (periods * period + first)
    }

    pub(crate) fn dashes_along(&self, shape: &Shape) -> SmallVec<[f64; 4]> {
        let stretch = self.stretch(shape);
        self.dashes.iter().map(|length| length * stretch).collect()
    }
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
