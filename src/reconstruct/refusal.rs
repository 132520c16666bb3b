//! Names the surfaces that are beyond the solver, where a drawing with no solution shows their signs.

use itertools::Itertools;

use super::clean::shared_coordinate;
use super::views::Given;
use super::{ReconstructError, Stretch};
use crate::drawing::{Arc, View};
use crate::geometry::DVec2;

/// Fails if an unexplained arc looks like part of a sphere, a cone, or a cylinder that another one cuts.
pub(super) fn check_curves(given: &Given, unexplained: &[Stretch]) -> Result<(), ReconstructError> {
    let gap = given.proof().gap;
    let is_unexplained = |view: &View, arc: &Arc| {
        let parts =
            unexplained.iter().filter(|stretch| stretch.view == view.name).filter_map(|stretch| stretch.arc.as_ref());
        parts.into_iter().any(|part| part.centre.distance(arc.centre) + (part.radius - arc.radius).abs() <= gap)
    };
    for (view, other) in given.main.iter().cartesian_product(&given.main).filter(|(a, b)| a.name != b.name) {
        let shared = shared_coordinate(other.frame, view.frame);
        for arc in view.arcs.iter().filter(|arc| is_unexplained(view, arc)) {
            let middle = other.frame.image(view.frame.point_at(arc.centre, 0.0))[shared];
            let offset = |point: DVec2| (point[shared] - middle).abs();
            let mut rivals = other.arcs.iter().filter(|rival| is_unexplained(other, rival));
            // The flank of a cone slants from this circle to another round the same centre, or to the axis.
            let concentric = view.arcs.iter().filter(|ring| ring.centre.distance(arc.centre) <= gap);
            let radii = concentric.map(|ring| ring.radius).chain([0.0]).collect_vec();
            let is_at = |end: DVec2, radius: f64| (offset(end) - radius).abs() <= gap;
            let joins = |from, to| is_at(from, arc.radius) && radii.iter().any(|&radius| is_at(to, radius));
            let is_flank = |[a, b]: [DVec2; 2]| (a - b).abs().min_element() > gap && (joins(a, b) || joins(b, a));
            let flanks = other.lines.iter().filter(|line| is_flank([line.start, line.end]));
            let surface = if flanks.map(|line| line.start.midpoint(line.end)[shared] > middle).unique().count() == 2 {
                "a cone, such as a chamfer, a countersink or a drill point"
            } else if rivals.clone().any(|rival| offset(rival.centre) + (rival.radius - arc.radius).abs() <= gap) {
                "a sphere, or two equal cylinders that cut each other"
            } else if rivals.any(|rival| offset(rival.centre) < rival.radius + arc.radius) {
                "a torus, or cylinders that cut each other"
            } else {
                continue;
            };
            let (centre, radius, name) = (super::sentences::coordinates(&arc.centre.to_array()), arc.radius, view.name);
            return Err(ReconstructError::UnsupportedCurve {
                view: name,
                points: arc.chords().map(|chord| chord.start).chain([arc.point_at(1.0)]).collect(),
                cause: format!(
                    "the arc of radius {radius} round {centre} in the {name} view seems to belong to {surface}; only flat \
                     faces, and cylinders along x, y or z that do not cut each other, can be rebuilt"
                ),
            });
        }
    }
    Ok(())
}
