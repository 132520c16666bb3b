//! The strokes of one view, for asking what is drawn where.

use itertools::Itertools;

use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::drawing::{Conventions, Frame, LineKind, View, ViewName};
use crate::geometry::numeric::steps;
use crate::geometry::{Bounds, BoxTree, DVec2, DVec3};

/// Programs draw an ellipse or a spline within this share of the part's size.
pub(super) const CURVE_SLACK: f64 = 1.2e-3;

#[derive(Clone, Debug)]
pub(super) struct Stroke {
    pub shape: Shape,
    pub kind: LineKind,
}

pub(super) struct Ink {
    pub name: ViewName,
    pub frame: Frame,
    pub conventions: Conventions,
    pub strokes: Vec<Stroke>,
    /// The lines, the arcs and the chords of other curves, each with the position of its stroke.
    pieces: Vec<(Shape, usize)>,
    tree: BoxTree,
    has_curves: bool,
}

/// A short part of a stroke.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub point: DVec2,
    pub along: DVec2,
    pub length: f64,
    /// Where it begins and ends, as shares of its line, arc or chord.
    pub span: [f64; 2],
}

impl Stroke {
    pub(super) fn is_curve(&self) -> bool {
        matches!(self.shape, Shape::Curve(_))
    }
}

impl Ink {
    pub(super) fn of(view: &View) -> Self {
        let strokes = Shape::all_of(view, 1.0).map(|(kind, shape)| Stroke { shape, kind });
        Self::new(
            view.name,
            view.frame,
            &view.conventions,
            strokes.filter(|stroke| stroke.shape.length() > 0.0).collect(),
        )
    }

    /// The same view with other strokes.
    pub(super) fn with_strokes(&self, strokes: Vec<Stroke>) -> Self {
        Self::new(self.name, self.frame, &self.conventions, strokes)
    }

    fn new(name: ViewName, frame: Frame, conventions: &Conventions, strokes: Vec<Stroke>) -> Self {
        let pieces = strokes
            .iter()
            .zip(0..)
            .flat_map(|(stroke, at)| pieces_of(&stroke.shape).into_iter().map(move |piece| (piece, at)));
        let pieces = pieces.collect_vec();
        let tree = BoxTree::new(&pieces.iter().map(|(shape, _)| shape.extent().bounds()).collect_vec());
        Self {
            name,
            frame,
            conventions: conventions.clone(),
            has_curves: strokes.iter().any(Stroke::is_curve),
            strokes,
            pieces,
            tree,
        }
    }

    pub(super) fn pieces(&self) -> impl Iterator<Item = (&Shape, usize)> {
        self.pieces.iter().map(|(shape, stroke)| (shape, *stroke))
    }

    pub(super) fn extent(&self) -> Extent {
        Extent::round(self.strokes.iter().map(|stroke| stroke.shape.extent()))
    }

    /// Visits each piece whose box meets an area, with the position of its stroke.
    pub(super) fn for_each_in(&self, area: Extent, reach: f64, mut visit: impl FnMut(&Shape, usize)) {
        self.tree.for_each_meeting(area.bounds(), reach, |at| visit(&self.pieces[at].0, self.pieces[at].1));
    }

    /// Whether a stroke of which this holds passes within reach of a point.
    pub(super) fn has(&self, point: DVec2, reach: f64, counts: impl Fn(&Stroke) -> bool) -> bool {
        let mut has = false;
        self.tree.for_each_meeting(Bounds::of([point.extend(0.0)]), reach, |at| {
            let (shape, stroke) = &self.pieces[at];
            has = has || counts(&self.strokes[*stroke]) && shape.distance(point) <= reach;
        });
        has
    }

    /// Whether any stroke is within reach of a point, or a curve as near as programs draw one on a part of this size.
    pub(super) fn draws(&self, point: DVec2, reach: f64, size: f64) -> bool {
        self.has(point, reach, |_| true)
            || self.has_curves && self.has(point, reach + CURVE_SLACK * size, Stroke::is_curve)
    }

    /// How a point of a stroke is drawn; `None` if it is dashed under a visible stroke, as some programs leave it.
    pub(super) fn kind_at(&self, stroke: &Stroke, point: DVec2, [near, far]: [f64; 2]) -> Option<LineKind> {
        let is_visible = |other: &Stroke| other.kind == LineKind::Visible;
        let is_covered = || {
            self.has(point, near, is_visible)
                || self.has_curves
                    && self.has(point, far, |other| is_visible(other) && (other.is_curve() || stroke.is_curve()))
        };
        (is_visible(stroke) || !is_covered()).then_some(stroke.kind)
    }

    /// Whether a point of space falls on any stroke.
    pub(super) fn shows(&self, point: DVec3, reach: f64) -> bool {
        self.has(self.frame.image(point), reach, |_| true)
    }

    /// The direction in space of each of the page's two coordinates.
    pub(super) fn arms(&self) -> [DVec3; 2] {
        [self.frame.right, self.frame.up]
    }

    /// Which of the page's coordinates runs along a direction, if either does.
    pub(super) fn coordinate_along(&self, direction: DVec3) -> Option<usize> {
        self.arms().iter().position(|arm| arm.dot(direction).abs() > 0.5)
    }
}

fn pieces_of(shape: &Shape) -> Vec<Shape> {
    match shape {
        Shape::Curve(curve) => curve.chords().filter(|[from, to]| from != to).map(Shape::Line).collect(),
        shape => vec![shape.clone()],
    }
}

/// The point a share of the way along a line or an arc, and the direction there.
pub(super) fn place_on(shape: &Shape, share: f64) -> [DVec2; 2] {
    match *shape {
        Shape::Arc { centre, radius, start_angle, sweep } => {
            let arm = DVec2::from_angle(start_angle + share * sweep);
            [centre + arm * radius, arm.perp()]
        }
        _ => {
            let [from, to] = shape.ends().unwrap_or_default();
            [from.lerp(to, share), (to - from).normalize_or_zero()]
        }
    }
}

/// A line or an arc in equal parts, none longer than a step.
pub(super) fn samples(shape: &Shape, step: f64) -> impl Iterator<Item = Sample> {
    let bend = if let Shape::Arc { sweep, .. } = shape { 2.0 * sweep } else { 0.0 };
    let count = (shape.length() / step).max(bend).ceil().clamp(1.0, 1000.0);
    steps([0.0, 1.0], count as usize).tuple_windows().map(move |(from, to)| {
        // Not in the very middle, where other lines tend to end.
        let [point, along] = place_on(shape, from + 0.4873 * (to - from));
        Sample { point, along, length: shape.length() / count, span: [from, to] }
    })
}
