//! Where true lines and circles cross.

use crate::geometry::DVec2;

/// The endless curve that an edge stands for on the page.
#[derive(Clone, Copy, Debug)]
pub(super) enum TrueCurve {
    Straight([DVec2; 2]),
    Round(Circle),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Circle {
    pub(super) centre: DVec2,
    pub(super) radius: f64,
}

impl TrueCurve {
    /// The crossing nearest to `near`, or the place of closest approach if the curves miss each other. `None` unless
    /// one is a circle, and for circles whose centres are within `reach` of each other.
    pub(super) fn crossing(self, other: Self, near: DVec2, reach: f64) -> Option<DVec2> {
        match (self, other) {
            (Self::Straight(_), Self::Straight(_)) => None,
            (Self::Straight([start, end]), Self::Round(circle))
            | (Self::Round(circle), Self::Straight([start, end])) => {
                Some(circle.crossing(start, (end - start).try_normalize()?, near))
            }
            (Self::Round(first), Self::Round(second)) => {
                let distance = Some(first.centre.distance(second.centre)).filter(|&distance| distance > reach)?;
                let toward = (second.centre - first.centre) / distance;
                let to_chord = (distance + (first.radius.powi(2) - second.radius.powi(2)) / distance) / 2.0;
                let on_chord = first.centre + toward * to_chord.clamp(-first.radius, first.radius);
                Some(first.crossing(on_chord, toward.perp(), near))
            }
        }
    }
}

impl Circle {
    fn crossing(self, origin: DVec2, direction: DVec2, near: DVec2) -> DVec2 {
        let foot = origin + direction * direction.dot(self.centre - origin);
        let half_chord = (self.radius.powi(2) - foot.distance_squared(self.centre)).max(0.0).sqrt();
        foot + direction * half_chord.copysign(direction.dot(near - foot))
    }
}
