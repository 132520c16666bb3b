//! What is to go on a sheet: views, each with its dimensions, before any has a place.

use crate::drawing::dimensions::{Label, Span};
use crate::drawing::sheet::page::{Layer, Shape};
use crate::drawing::{Arc, View};
use crate::geometry::{DVec2, DVec3, Plane};

/// Lengths are the model's.
#[derive(Debug, Default)]
pub(crate) struct Contents<'a> {
    pub(crate) panels: Vec<Panel<'a>>,
    pub(crate) cutting_plane: Option<Plane>,
    pub(crate) gap: Option<Gap>,
    /// What the dimensions leave open.
    pub(crate) open: Vec<String>,
    /// The name and the quantity of each part of an assembly.
    pub(crate) parts: Vec<(String, usize)>,
    /// In grams.
    pub(crate) mass: Option<f64>,
    /// How far a coordinate may be off.
    pub(crate) precision: f64,
}

#[derive(Debug)]
pub(crate) struct Panel<'a> {
    pub(crate) view: &'a View,
    pub(crate) callouts: Vec<Callout>,
    /// Lines that the dimensions rest on: lines of symmetry, pitch circles, threads.
    pub(crate) guides: Vec<(Layer, Shape)>,
    /// Of a half section: the view that fills the other half, and the plane above which it does.
    pub(crate) outside: Option<(&'a View, Plane)>,
}

impl Panel<'_> {
    pub(crate) fn name(&self) -> String {
        if self.view.cut_loops.is_empty() { self.view.name.to_string() } else { "section".into() }
    }
}

/// The stretch of a long part that a broken view leaves out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Gap {
    pub(crate) along: DVec3,
    pub(crate) span: [f64; 2],
}

/// A dimension in the plane of its view.
#[derive(Clone, Debug)]
pub(crate) struct Callout {
    pub(crate) label: Label,
    pub(crate) target: Target,
    /// Its number among the part's dimensions; a balloon has none.
    pub(crate) source: Option<usize>,
    /// The view in which the user has placed it, and its handle there.
    pub(crate) place: Option<(String, DVec2)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Target {
    Distance(Distance),
    /// Any one of them.
    Arcs {
        arcs: Vec<Arc>,
        is_diameter: bool,
    },
    /// Any one of some points, each with the direction out of the part; zero on a face that is seen from above.
    Spots {
        spots: Vec<[DVec2; 2]>,
        is_balloon: bool,
    },
    Angle {
        edge: [DVec2; 2],
        reference: DVec2,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Distance {
    pub(crate) along: DVec2,
    /// For each end, the two points between which its extension line may start.
    pub(crate) ends: [[DVec2; 2]; 2],
    pub(crate) kind: Span,
    /// The end that a half section does not show.
    pub(crate) unseen: Option<usize>,
}

impl Target {
    /// On paper, where each point is moved by `place` and sizes grow by `scale`.
    pub(super) fn placed(&self, scale: f64, place: impl Fn(DVec2) -> DVec2) -> Self {
        let mut target = self.clone();
        match &mut target {
            Self::Distance(distance) => distance.ends.as_flattened_mut().iter_mut().for_each(|end| *end = place(*end)),
            Self::Arcs { arcs, .. } => {
                arcs.iter_mut().for_each(|arc| (arc.centre, arc.radius) = (place(arc.centre), arc.radius * scale));
            }
            Self::Spots { spots, .. } => spots.iter_mut().for_each(|spot| spot[0] = place(spot[0])),
            Self::Angle { edge, .. } => *edge = edge.map(place),
        }
        target
    }
}

impl Distance {
    pub(super) fn length(&self) -> f64 {
        (self.ends[1][0] - self.ends[0][0]).dot(self.along).abs()
    }
}
