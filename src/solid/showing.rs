//! The measures of single edges and faces, for pointing at them.

use std::f64::consts::TAU;

use super::{EdgeId, ROUNDNESS, Solid, TrueEdge};
use crate::geometry::Curve;
use crate::geometry::numeric::{FINEST_RULE, gauss};

/// The true shape of a run of edges.
pub(crate) enum CurveShape {
    /// Or any run of a mesh that follows no known curve.
    Straight,
    Arc {
        radius: f64,
    },
    Circle {
        radius: f64,
    },
    Ellipse,
    Spline,
}

impl Solid {
    /// The shape and the true length of the curve that these edges, at least one, are the chords of.
    pub(crate) fn measure_curve(&self, chords: &[EdgeId]) -> (CurveShape, f64) {
        let spans = chords.iter().map(|&chord| (chord, self.true_edges().span(chord, self.edge_ends(chord)[0])));
        let length_of = |(chord, span): (EdgeId, Option<(&TrueEdge, [f64; 2])>)| match span {
            Some((edge, span)) => {
                gauss(FINEST_RULE, span).map(|(at, weight)| edge.curve.at(at)[1].length() * weight.abs()).sum()
            }
            None => self.edge_points(chord)[0].distance(self.edge_points(chord)[1]),
        };
        let (length, reach): (f64, _) = (spans.clone().map(length_of).sum(), ROUNDNESS * self.tolerance().distance());
        let shape = match spans.filter_map(|(_, span)| span).next().map(|(edge, _)| &edge.curve) {
            None | Some(Curve::Line { .. }) => CurveShape::Straight,
            Some(Curve::Conic(conic)) => match conic.radius(reach) {
                Some(radius) if length >= TAU * (radius - reach) => CurveShape::Circle { radius },
                Some(radius) => CurveShape::Arc { radius },
                None => CurveShape::Ellipse,
            },
            Some(Curve::Spline(_)) => CurveShape::Spline,
        };
        (shape, length)
    }
}
