//! All that a user can say about a sheet.

use std::collections::BTreeMap;

use super::paper::Paper;
use crate::drawing::MetricThread;
use crate::drawing::dimensions::SheetUnits;
use crate::drawing::{Frame, ViewName};
use crate::geometry::{DVec2, DVec3, Plane};

/// On which side of the front view the others stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Projection {
    /// Each view stands on the side that it is seen from: the top view above.
    #[default]
    ThirdAngle,
    /// Each view stands on the far side: the top view below.
    FirstAngle,
}

impl std::fmt::Display for Projection {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(if *self == Self::ThirdAngle { "third angle" } else { "first angle" })
    }
}

/// How much a sheet is dimensioned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dimensions {
    /// Enough to fix a solid. A drawing that comes without one gets its overall sizes, diameters and radii.
    #[default]
    Full,
    /// The three overall sizes.
    Overall,
    /// No dimensions.
    None,
}

/// How to lay out a sheet. By default it is in third angle, on the paper and at the standard scale that suit the views.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SheetOptions {
    /// The name in the title block.
    pub title: Option<String>,
    /// Third or first angle.
    pub projection: Projection,
    /// The paper, if it is not to be chosen.
    pub paper: Option<Paper>,
    /// Millimetres of paper to one of the model, if a standard scale is not to be chosen. Writing fails if the views
    /// do not fit.
    pub scale: Option<f64>,
    /// The plane of the drawing's section view, to be marked in a view that sees it edge-on.
    pub cutting_plane: Option<Plane>,
    /// How much is dimensioned.
    pub dimensions: Dimensions,
    /// The unit of the dimensions.
    pub units: SheetUnits,
    /// What the part is made of.
    pub material: Option<String>,
    /// In grams to the cubic centimetre. With it, the title block gives the mass of a solid.
    pub density: Option<f64>,
    /// The number of the drawing.
    pub number: Option<String>,
    /// Its revision.
    pub revision: Option<String>,
    /// Who drew it.
    pub author: Option<String>,
    /// Its date, as it is to be printed.
    pub date: Option<String>,
    /// The general tolerance, if it is not ISO 2768-m.
    pub tolerance: Option<String>,
    pub(crate) views: Views,
    /// Holes that suit one of these are tapped.
    pub(crate) threads: Vec<MetricThread>,
    pub(crate) amendments: Vec<Amendment>,
    /// How far views have been moved on the paper, by their names.
    pub(crate) moves: BTreeMap<String, DVec2>,
}

/// Which views of a solid are drawn, and how.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Views {
    pub(crate) set: ViewSet,
    pub(crate) custom: Option<Frame>,
    pub(crate) section: Option<Section>,
    /// Whether the section shows the outside on one side of the part's middle.
    pub(crate) is_half_section: bool,
    /// Whether a long, plain stretch is left out.
    pub(crate) is_broken: bool,
    pub(crate) has_tangent_edges: bool,
    pub(crate) lacks_hidden_lines: bool,
    pub(crate) lacks_pictorial: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum ViewSet {
    /// Top, front, side and isometric, of the solid as it stands.
    #[default]
    Usual,
    /// Those that the dimensions need, of the solid turned as a drafter would draw it.
    Needed,
    Named(Vec<ViewName>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Section {
    /// Where the inside needs it.
    Auto,
    At(Plane),
}

/// What a user has done to one dimension.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Amendment {
    /// The two points that name the dimension, in the model's axes.
    pub(crate) name: [DVec3; 2],
    /// Its number, and how many dimensions there were. These find it again when one of its points has moved.
    pub(crate) rank: [usize; 2],
    pub(crate) is_added: bool,
    pub(crate) is_deleted: bool,
    pub(crate) tolerance: String,
    /// The view in which it was added or moved.
    pub(crate) view: String,
    /// Where it was moved to, in the plane of that view.
    pub(crate) handle: Option<DVec2>,
}
