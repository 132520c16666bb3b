//! The centre lines of holes, bosses and rounded ends. A fillet has none.

use std::f64::consts::{PI, TAU};

use itertools::Itertools;

use super::axes::{Rounds, Seen, corners};
use crate::drawing::hidden::Scene;
use crate::drawing::{Line, LineKind, try_merge_lines};
use crate::geometry::axis_frame;
use crate::geometry::{Cancelled, DVec2, Progress};

/// A centre line runs past its feature by this share of the part's size, and by the radius at most.
const OVERSHOOT: f64 = 0.025;
/// The least angle that counts as half a turn. A mesh may lack a facet at either end.
const LEAST_SWEEP: f64 = 0.8 * PI;

impl Rounds {
    /// A cross on each round face that is seen from the end, and the axis of each that is seen from the side.
    pub(super) fn centre_lines(&self, scene: &Scene, progress: &Progress) -> Result<Vec<[DVec2; 2]>, Cancelled> {
        let greatest_overshoot = OVERSHOOT * scene.solid.bounds().size().length();
        let line = |middle: DVec2, arm: DVec2| Line::new(middle - arm, middle + arm, LineKind::Visible);
        let cross = |centre, radius: f64| {
            DVec2::AXES.map(|axis| line(centre, axis * (radius + radius.min(greatest_overshoot))))
        };
        let mut lines = self.rims.iter().flat_map(|rim| cross(rim.circle.centre, rim.circle.radius)).collect_vec();
        for seen in &self.seen {
            progress.check()?;
            if seen.sweep(scene) < LEAST_SWEEP {
                continue;
            }
            if seen.is_end_on {
                lines.extend(cross(seen.middle.truncate(), seen.radius));
            } else {
                let half_length = seen.length / 2.0 + seen.radius.min(greatest_overshoot);
                lines.push(line(seen.middle.truncate(), seen.axis.truncate() * half_length));
            }
        }
        if lines.is_empty() {
            return Ok(Vec::new());
        }
        Ok(try_merge_lines(lines, self.reach, progress)?.iter().map(|line| [line.start, line.end]).collect())
    }
}

impl Seen {
    /// A full turn, less the widest angle in which there is no corner.
    fn sweep(&self, scene: &Scene) -> f64 {
        let frame = axis_frame(self.axis);
        let angle = |corner| DVec2::from_array(frame.map(|arm| arm.dot(corner - self.middle))).to_angle();
        let mut angles: Vec<f64> = corners(scene, &self.facets).map(angle).collect();
        angles.sort_unstable_by(f64::total_cmp);
        let gaps = angles.iter().circular_tuple_windows().map(|(from, to)| (to - from).rem_euclid(TAU));
        TAU - gaps.fold(0.0, f64::max)
    }
}
