//! The overall dimensions of a view, after ISO 129.

use super::figure::{ARROW, Figure, LETTERING, arrowhead};
use crate::drawing::sheet::page::{Dimension, Measure, Rounded, Shape, Text, turning_points};
use crate::geometry::DVec2;

/// From the object to its dimension line.
const OFFSET: f64 = 10.0;
/// Between the object and an extension line, and between a dimension line and its figure.
pub(super) const GAP: f64 = 1.0;
/// How far an extension line passes the dimension line.
const OVERSHOOT: f64 = 2.0;
/// Places on paper that are closer than this print as one.
pub(super) const FINEST: f64 = 0.01;

/// A size with two decimals, or with three digits if it is small.
pub(super) fn figures(size: f64) -> String {
    Rounded(size, (2.0 - size.log10().floor()).clamp(2.0, 12.0) as usize).to_string()
}

impl Figure {
    /// Dimensions the width (axis 0) below the view, or the height (axis 1) on its left, clear of all other ink.
    pub(super) fn add_overall(&mut self, axis: usize) {
        let size = self.outline.size()[axis];
        if size < FINEST {
            return;
        }
        let across = 1 - axis;
        let (along, outward) = (DVec2::AXES[axis], -DVec2::AXES[across]);
        let others = self.items.iter().map(|(_, shape)| shape.extent().min[across]).fold(f64::INFINITY, f64::min);
        let level = (self.outline.min[across] - OFFSET).min(others - LETTERING - 3.0 * GAP);
        let points = [self.outline.min, self.outline.max].map(|corner| self.outermost(axis, corner[axis]));
        let [first, last] = points.map(|point| along * point[axis] - outward * level);

        let mut text = Text::centred(&figures(size / self.scale), first.midpoint(last), LETTERING);
        text.turned = axis == 1;
        text.at += along.perp() * GAP;
        let arrows_fit = size > 2.0 * ARROW + 2.0 * GAP;
        let (pointing, tail) = if arrows_fit { (along, DVec2::ZERO) } else { (-along, along * 2.0 * ARROW) };
        let mut line = [first - tail, last + tail];
        if text.width() + 2.0 * GAP > size {
            text.at += along * ((size + text.width()) / 2.0 + ARROW + GAP);
            line[1] = last + along * (ARROW + 2.0 * GAP + text.width());
        }
        let shapes = vec![
            Shape::Line([points[0] + outward * GAP, first + outward * OVERSHOOT]),
            Shape::Line([points[1] + outward * GAP, last + outward * OVERSHOOT]),
            Shape::Line(line),
            arrowhead(first, -pointing),
            arrowhead(last, pointing),
            Shape::Text(text),
        ];
        let measure = Measure::Distance { axis, level };
        self.add_dimension(Dimension { measure, points, prefix: String::new(), shapes });
    }

    /// Of the object's points with this coordinate, the nearest to the dimension line.
    fn outermost(&self, axis: usize, coordinate: f64) -> DVec2 {
        let mut points = Vec::new();
        let mut consider = |point: DVec2| points.extend(((point[axis] - coordinate).abs() < FINEST).then_some(point));
        for (shape, _) in self.edges() {
            match *shape {
                Shape::Line(ends) => ends.into_iter().for_each(&mut consider),
                Shape::Arc { centre, radius, start_angle, sweep } => {
                    turning_points(start_angle, sweep).for_each(|direction| consider(centre + direction * radius));
                }
                Shape::Curve(ref curve) => curve.corners().iter().copied().for_each(&mut consider),
                Shape::Fill(_) | Shape::Text(_) => {}
            }
        }
        let mut point = points.into_iter().min_by(|a, b| a[1 - axis].total_cmp(&b[1 - axis])).unwrap_or_default();
        point[axis] = coordinate;
        point
    }

    /// Whether a circle is as wide as the view along a page axis, so that its diameter gives that overall size.
    pub(super) fn is_spanned_by_circle(&self, axis: usize) -> bool {
        let spans = |shape: &Shape| shape.extent().size()[axis] > self.outline.size()[axis] - FINEST;
        self.edges().any(|(shape, _)| shape.is_circle() && spans(shape))
    }
}
