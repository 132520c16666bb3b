//! The layers of a sheet, and the weight and dashes that each is inked with.

use smallvec::SmallVec;

use super::shape::Shape;

/// What a shape is for. It decides the pen, and which shapes cover which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layer {
    /// Pale red, under everything: an area at fault.
    FaultArea,
    /// What a sheet that was read has beside its edges.
    Skipped,
    /// The squares of a worksheet, and the line round them.
    Grid,
    GridFrame,
    Hatch,
    Centre,
    Hidden,
    /// The edges of a pictorial along which faces are tangent.
    Tangent,
    Visible,
    /// In the key to an exercise, the lines that were to be drawn.
    AddedHidden,
    Added,
    Section,
    Pictorial,
    Detail,
    DetailHidden,
    CuttingPlane,
    /// The thick ends of a cutting-plane line.
    CuttingPlaneEnds,
    Dimensions,
    Notes,
    TitleBlock,
    Frame,
    /// Thick and red, over everything.
    Fault,
    /// The boxes round the views of a sheet that was read.
    Taken,
    /// The views of the solid that fits it.
    Fitted,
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
    pub(crate) const ALL: [Self; 24] = [
        Self::FaultArea,
        Self::Skipped,
        Self::Grid,
        Self::GridFrame,
        Self::Hatch,
        Self::Centre,
        Self::Hidden,
        Self::Tangent,
        Self::Visible,
        Self::AddedHidden,
        Self::Added,
        Self::Section,
        Self::Pictorial,
        Self::Detail,
        Self::DetailHidden,
        Self::CuttingPlane,
        Self::CuttingPlaneEnds,
        Self::Dimensions,
        Self::Notes,
        Self::TitleBlock,
        Self::Frame,
        Self::Fault,
        Self::Taken,
        Self::Fitted,
    ];

    pub(crate) fn pen(self) -> Pen {
        let black = |name, width, dashes| Pen { name, width, dashes, colour: [0; 3] };
        match self {
            Self::FaultArea => Pen { colour: [250, 205, 200], ..black("Fault-area", THIN, &[]) },
            Self::Skipped => Pen { colour: [175; 3], ..black("Skipped", 0.13, &[]) },
            Self::Taken => Pen { colour: [20, 90, 210], ..black("Views", THIN, &[]) },
            Self::Fitted => Pen { colour: [20, 190, 80], ..black("Solid", 0.18, &[]) },
            Self::Grid => Pen { colour: [200; 3], ..black("Guide-grid", 0.09, &[]) },
            Self::GridFrame => Pen { colour: [130; 3], ..black("Guide-frame", 0.18, &[]) },
            Self::Added => Pen { colour: [215, 30, 30], ..black("Added", 0.7, &[]) },
            Self::AddedHidden => Pen { colour: [215, 30, 30], ..black("Added-hidden", THICK, DASHED) },
            Self::Hatch => black("Hatch", THIN, &[]),
            Self::Centre => black("Centre", THIN, CHAIN),
            Self::Hidden => black("Hidden", THIN, DASHED),
            Self::Tangent => black("Pictorial-tangent", THIN, &[]),
            Self::Visible => black("Visible", THICK, &[]),
            Self::Section => black("Section", THICK, &[]),
            Self::Pictorial => black("Pictorial", THICK, &[]),
            Self::Detail => black("Notes-detail", THICK, &[]),
            Self::DetailHidden => black("Notes-detail-dashed", THIN, DASHED),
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
