//! Angles between a slanted edge and a square direction. The handle of each is on its arc, by the figure.

use itertools::iproduct;

use super::sketch::{ARROW, GAP, LETTERING, OVERSHOOT, Sketch, Stroke, Words};
use crate::drawing::sheet::page::{Measure, Shape};
use crate::geometry::DVec2;

const RADII: [f64; 14] = [10.0, 13.0, 17.0, 21.0, 26.0, 32.0, 39.0, 47.0, 56.0, 70.0, 90.0, 120.0, 170.0, 250.0];

/// The angle at one end of an edge, toward the other end or away from it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wedge {
    vertex: DVec2,
    /// Along the edge, and along the reference.
    arms: [DVec2; 2],
    /// How far the edge itself runs along the first.
    drawn: f64,
}

impl Wedge {
    pub(super) fn all([a, b]: [DVec2; 2], reference: DVec2) -> impl Iterator<Item = Self> + Clone {
        iproduct!([[a, b], [b, a]], [1.0, -1.0]).map(move |([vertex, other], sense): (_, f64)| {
            let (along, length) = (other - vertex).normalize_and_length();
            let arms = [along * sense, reference * reference.dot(along * sense).signum()];
            Self { vertex, arms, drawn: length * sense.max(0.0) }
        })
    }

    fn middle(&self) -> DVec2 {
        (self.arms[0] + self.arms[1]).normalize_or(DVec2::X)
    }

    /// How far a handle is from the middle of this wedge's arc.
    pub(super) fn miss(&self, handle: DVec2) -> f64 {
        (self.vertex + self.middle() * handle.distance(self.vertex)).distance(handle)
    }

    /// The figure stands at the middle of the arc, or else beyond one of its ends.
    pub(super) fn options(self) -> impl Iterator<Item = (f64, (Self, DVec2))> {
        let sweep = self.arms[0].angle_to(self.arms[1]).abs();
        iproduct!(RADII, [0.0, 1.0, -1.0]).map(move |(radius, side): (f64, f64)| {
            let cramped = if radius * sweep < 2.0 * ARROW + GAP { 4.0 } else { 0.0 };
            let spoke = DVec2::from_angle(side * (sweep / 2.0 + 2.5 * ARROW / radius)).rotate(self.middle());
            let cost = 0.5 * radius + 0.5 * (radius - self.drawn).max(0.0) + cramped + 10.0 * side.abs();
            (cost, (self, self.vertex + spoke * radius))
        })
    }

    pub(super) fn sketch(&self, words: &Words, handle: DVec2) -> Sketch {
        let (Self { vertex, arms, drawn }, middle) = (*self, self.middle());
        let (radius, turn) = (handle.distance(vertex).max(ARROW), arms[0].angle_to(arms[1]));
        let (arrows_fit, spoke) = (radius * turn.abs() >= 2.0 * ARROW + GAP, (handle - vertex).normalize_or(middle));
        let clearance = spoke.abs().dot(DVec2::new(words.width, LETTERING) / 2.0) + if arrows_fit { 1.5 } else { 3.0 };
        let baseline = vertex + spoke * (radius + clearance) - DVec2::Y * LETTERING / 2.0;
        let measure = Measure::Angle { vertex, tips: arms.map(|arm| vertex + arm * radius) };
        let mut sketch = Sketch::new(handle, [baseline, DVec2::X], measure);
        for (arm, start, sense) in [(arms[0], drawn + GAP, -turn.signum()), (arms[1], GAP, turn.signum())] {
            if start < radius + OVERSHOOT {
                sketch.lines.push(([start, radius + OVERSHOOT].map(|length| vertex + arm * length), Stroke::Extension));
            }
            // The head is a chord of the arc.
            let sense = if arrows_fit { sense } else { -sense };
            let pointing = DVec2::from_angle(-sense * ARROW / radius / 2.0).rotate(arm.perp() * sense);
            sketch.arrows.push([vertex + arm * radius, pointing]);
        }
        let half = turn.abs() / 2.0 + if arrows_fit { 0.0 } else { (ARROW + 2.0 * GAP) / radius };
        let (from, to) = (middle.angle_to(spoke).min(-half), middle.angle_to(spoke).max(half));
        sketch.curves.push(Shape::Arc {
            centre: vertex,
            radius,
            start_angle: middle.to_angle() + from,
            sweep: to - from,
        });
        sketch
    }
}
