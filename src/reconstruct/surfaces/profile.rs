//! The cross-section of a surface that runs along a line or round an axis.

use super::ink::place_on;
use super::outline::{Outline, corners_of_curve, shape_of};
use super::patch::Patch;
use super::tidy::Tidy;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::geometry::{Axes, Curve, DVec2, DVec3, Form, Profile as Turning, Surface, distance_to_segment};

/// Strokes go on from each other without a corner if the sine between them is below this.
pub(super) const TANGENT: f64 = 0.03;
/// The radius of a fillet is at most this share of the part's size.
const WIDEST_FILLET: f64 = 0.1;

/// A slanted line, an arc or a curve, by offsets to the left of a rail and depths.
#[derive(Clone)]
pub(super) struct Profile {
    pub corners: Vec<DVec2>,
    /// A point of the true stroke between its ends.
    pub middle: DVec2,
    pub circle: Option<(DVec2, f64)>,
    /// Whether another line or arc, neither level nor upright, goes on smoothly from each end.
    pub is_blended: [bool; 2],
    pub source: (usize, DVec3),
}

impl Profile {
    pub(super) fn mapped(&self, map: impl Fn(DVec2) -> DVec2) -> Self {
        let circle = self.circle.map(|(centre, radius)| (map(centre), radius));
        Self { corners: self.corners.iter().copied().map(&map).collect(), middle: map(self.middle), circle, ..*self }
    }

    pub(super) fn ends(&self) -> [DVec2; 2] {
        [self.corners[0], self.corners[self.corners.len() - 1]]
    }

    pub(super) fn extent(&self) -> Extent {
        Extent::of(self.corners.iter().copied())
    }

    /// Whether it is neither a line nor an arc. It is then the spline through its corners.
    pub(super) fn is_free(&self) -> bool {
        self.circle.is_none() && self.corners.len() > 2
    }

    /// Whether it is a small quarter circle between a level and an upright.
    pub(super) fn is_fillet(&self, tidy: &Tidy) -> bool {
        self.circle.is_some_and(|(_, radius)| {
            radius <= WIDEST_FILLET * tidy.size && (self.extent().size() - radius).abs().max_element() <= 0.05 * radius
        })
    }

    pub(super) fn is_part_of(&self, other: &Self, reach: f64) -> bool {
        let distance = |point: DVec2| match other.circle {
            Some((centre, radius)) => (point.distance(centre) - radius).abs(),
            None => {
                other.corners.array_windows().map(|&ends| distance_to_segment(point, ends)).fold(f64::MAX, f64::min)
            }
        };
        let reach = if self.is_free() { 3.0 * reach } else { reach };
        // The ends of an arc that was drawn by eye may be off its own circle.
        if self.corners == other.corners {
            return true;
        }
        (self.is_free() || self.circle.is_some() == other.circle.is_some() && !other.is_free())
            && other.extent().grown(2.0 * reach).holds(self.extent())
            && self.ends().into_iter().chain([self.middle]).all(|point| distance(point) <= reach)
    }

    /// The arcs of a view and some of its lines, by their places on the page.
    pub(super) fn all_of(
        view: usize,
        outline: &Outline,
        lines: impl Iterator<Item = [DVec2; 2]>,
        tidy: &Tidy,
    ) -> Vec<Self> {
        let lines = lines.map(|ends| (Shape::Line(ends), ends.to_vec(), None));
        let arcs = outline.arcs.iter().map(|arc| (shape_of(arc), outline.corners(arc), Some((arc.centre, arc.radius))));
        let profile = |(shape, corners, circle): (Shape, Vec<DVec2>, _)| {
            let is_blended = [(0.0, -1.0), (1.0, 1.0)].map(|(share, sense)| {
                let [end, along] = place_on(&shape, share);
                let step = 20.0 * tidy.grain;
                along.abs().min_element() > TANGENT && outline.ink.has(end + along * sense * step, step / 8.0, |_| true)
            });
            let middle = place_on(&shape, 0.43)[0];
            Profile { corners, middle, circle, is_blended, source: (view, outline.ink.frame.point_at(middle, 0.0)) }
        };
        lines.chain(arcs).filter(|(_, corners, _)| corners.len() > 1).map(profile).collect()
    }

    /// The ellipses and splines of a view, by their places on the page.
    pub(super) fn of_curves(view: usize, tidy: &Tidy) -> impl Iterator<Item = Self> {
        let ink = &tidy.inks[view];
        ink.strokes.iter().filter_map(move |stroke| {
            let Shape::Curve(curve) = &stroke.shape else { return None };
            let (corners, middle) = (corners_of_curve(curve, ink, tidy), curve.points(7)[3]);
            let source = (view, ink.frame.point_at(middle, 0.0));
            Some(Self { corners, middle, circle: None, is_blended: [false; 2], source }).filter(Self::is_free)
        })
    }

    /// The surface that it makes round an axis, with corners at some angles. It is given by distances from the axis and
    /// heights along it.
    pub(super) fn turned(&self, axes: Axes, angles: &[f64], reach: f64) -> Option<Patch> {
        let row = |angle: f64| -> Vec<DVec3> {
            let radius = |corner: &DVec2| if corner.x <= reach { 0.0 } else { corner.x };
            self.corners
                .iter()
                .map(|corner| axes.origin + axes.axis * corner.y + axes.arm(angle) * radius(corner))
                .collect()
        };
        let surface = match self.is_free() {
            true => Form::Revolved { axes, curve: lengthened(row(0.0), self.ends().map(|end| end.x > reach))? }.into(),
            false => self.plainly_turned(axes, reach)?,
        };
        Some(Patch::between(surface, &angles.iter().copied().map(row).collect::<Vec<_>>(), self.source))
    }

    /// The cone, sphere or torus of a line or an arc.
    fn plainly_turned(&self, axes: Axes, reach: f64) -> Option<Surface> {
        let [from, to] = self.ends();
        let (height, sense, turning) = match self.circle {
            Some((centre, radius)) if centre.x.abs() <= reach => (centre.y, 1.0, Turning::Sphere { radius }),
            Some((centre, minor)) => {
                let is_horn = (centre.x - minor).abs() <= reach;
                (centre.y, 1.0, Turning::Torus { major: if is_horn { minor } else { centre.x }, minor })
            }
            None => {
                let (run, wide) = (to - from, if to.x > from.x { to } else { from });
                let half_angle = (run.x / run.y).abs().atan();
                (wide.y, run.element_product().signum(), Turning::Cone { radius: wide.x, half_angle })
            }
        };
        turning
            .is_sound()
            .then(|| Surface::Turned(Axes::new(axes.origin + axes.axis * height, axes.axis * sense), turning))
    }
}

/// The curve through some points, and a little beyond each end that may go on, so that it reaches the next face.
fn lengthened(mut points: Vec<DVec3>, go_on: [bool; 2]) -> Option<Curve> {
    let (curve, stops) = Curve::smooth_through(&points, |_| None)?;
    let beyond =
        |end: f64, next: f64| Some(curve.at(end)).map(|[point, velocity]| point + velocity * (end - next) / 4.0);
    points.splice(..0, beyond(stops[0], stops[1]).filter(|_| go_on[0]));
    points.extend(beyond(stops[stops.len() - 1], stops[stops.len() - 2]).filter(|_| go_on[1]));
    Some(Curve::smooth_through(&points, |_| None)?.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Otherwise it would be carried round a closed rail for ever.
    #[test]
    fn a_profile_is_part_of_itself_even_if_its_ends_miss_its_circle() {
        let (corners, circle) = (vec![DVec2::X * 1.2, DVec2::Y], Some((DVec2::ZERO, 1.0)));
        let middle = DVec2::ONE.normalize();
        let profile = Profile { corners, middle, circle, is_blended: [false; 2], source: (0, DVec3::ZERO) };
        assert!(profile.is_part_of(&profile, 0.01) && !profile.mapped(|point| -point).is_part_of(&profile, 0.01));
    }
}
