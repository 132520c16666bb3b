//! Diameters and radii, each on a leader that points at the centre and ends clear of the view.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::{PI, TAU};

use super::distance::{FINEST, GAP, figures};
use super::figure::{Figure, LETTERING, arrowhead};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::{Dimension, Measure, Shape, Text};
use crate::geometry::{Cancelled, DVec2, Progress, distance_to_segment};

/// More sizes than this would bury a view.
const MOST_SIZES: usize = 12;
/// How many arcs of one size are tried for the best leader.
const MOST_TRIED: usize = 24;
/// Slopes in degrees that no one mistakes for an edge or an extension line.
const SLOPES: [f64; 5] = [45.0, 60.0, 30.0, 70.0, 20.0];
/// How far outside the view a leader may turn into its shoulder.
const CLEARANCES: [f64; 3] = [5.0, 12.0, 19.0];
/// Leaves a shaft behind the arrowhead.
const SHORTEST: f64 = 9.0;
/// What a fault costs, in millimetres of leader.
const CROSSING_AN_EDGE: f64 = 8.0;
const TOUCHING_A_HIDDEN_ARC: f64 = 100.0;
const CROSSING_A_DIMENSION: f64 = 200.0;
const COVERING_INK: f64 = 1000.0;

#[derive(Clone, Copy)]
struct Round {
    centre: DVec2,
    radius: f64,
    start_angle: f64,
    sweep: f64,
    hidden: bool,
}

/// One way to point at an arc.
struct Leader {
    cost: f64,
    /// The arc's centre, and the tip of the arrow.
    points: [DVec2; 2],
    shapes: Vec<Shape>,
}

impl Figure {
    /// Gives each size of circle and arc once, with the number of times that it occurs.
    ///
    /// A rounded edge shows its radius in two views, so the radii that others have `given` are left out.
    pub(super) fn add_leaders(&mut self, given: &mut BTreeSet<i64>, progress: &Progress) -> Result<(), Cancelled> {
        progress.check()?;
        for ((radius, is_diameter), circles) in self.sizes().into_iter().rev().take(MOST_SIZES).rev() {
            if !is_diameter && !given.insert(radius) {
                continue;
            }
            let prefix = if circles.len() > 1 { format!("{}× ", circles.len()) } else { String::new() };
            let size = circles[0][0].radius / self.scale;
            let (measure, words) = match is_diameter {
                true => (Measure::Diameter, format!("{prefix}Ø{}", figures(2.0 * size))),
                false => (Measure::Radius, format!("{prefix}R{}", figures(size))),
            };
            let rounds = circles.iter().flatten().take(MOST_TRIED);
            let leaders = rounds.map(|&round| self.leaders(round, is_diameter, &words, progress));
            let leaders = leaders.collect::<Result<Vec<_>, _>>()?.into_iter().flatten();
            if let Some(Leader { points, shapes, .. }) = leaders.min_by(|a, b| a.cost.total_cmp(&b.cost)) {
                self.add_dimension(Dimension { measure, points, prefix, shapes });
            }
        }
        Ok(())
    }

    /// The arcs of each circle, by radius and by whether they make up more than half of it.
    fn sizes(&self) -> BTreeMap<(i64, bool), Vec<Vec<Round>>> {
        let mut circles: BTreeMap<[i64; 3], Vec<Round>> = BTreeMap::new();
        for (shape, hidden) in self.edges() {
            if let Shape::Arc { centre, radius, start_angle, sweep } = *shape {
                // The odd offset keeps round sizes away from the steps of the rounding.
                let key = [radius, centre.x, centre.y].map(|value| (value / FINEST + 0.37).floor() as i64);
                circles.entry(key).or_default().push(Round { centre, radius, start_angle, sweep, hidden });
            }
        }
        let mut sizes: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for ([radius, ..], rounds) in circles {
            let is_diameter = rounds.iter().map(|round| round.sweep).sum::<f64>() > 1.1 * PI;
            sizes.entry((radius, is_diameter)).or_default().push(rounds);
        }
        sizes
    }

    fn leaders(
        &self,
        round: Round,
        is_diameter: bool,
        words: &str,
        progress: &Progress,
    ) -> Result<Vec<Leader>, Cancelled> {
        let slopes = SLOPES.into_iter().flat_map(|slope| [slope, 180.0 - slope, -slope, 180.0 + slope]);
        let is_on_arc = |angle: &f64| (angle - round.start_angle).rem_euclid(TAU) <= round.sweep;
        let mut angles: Vec<f64> = slopes.map(f64::to_radians).filter(is_on_arc).collect();
        if angles.is_empty() {
            angles.push(round.start_angle + round.sweep / 2.0);
        }
        // The leader of a fillet may come from the side of its centre, where there is no material.
        let senses: &[f64] = if is_diameter { &[1.0] } else { &[1.0, -1.0] };
        let mut leaders = Vec::new();
        for ((rank, angle), sense, clearance) in
            itertools::iproduct!(angles.into_iter().enumerate(), senses, CLEARANCES)
        {
            progress.check()?;
            let spoke = DVec2::from_angle(angle);
            let (tip, outward) = (round.centre + spoke * round.radius, spoke * *sense);
            let knee = tip + outward * exit(self.outline.grown(clearance), tip, outward).max(SHORTEST);
            let mut text = Text::centred(words, knee, LETTERING);
            let shoulder = DVec2::X * (text.width() + 2.0 * GAP).copysign(outward.x);
            text.at += shoulder / 2.0 + DVec2::Y * GAP;
            let lines = [[tip, knee], [knee, knee + shoulder]];
            let cost = tip.distance(knee)
                + rank as f64 / 4.0
                + f64::from(round.hidden) * TOUCHING_A_HIDDEN_ARC
                + self.faults([[tip + outward * GAP, knee], lines[1]], text.extent().grown(GAP));
            let shapes =
                vec![Shape::Line(lines[0]), Shape::Line(lines[1]), arrowhead(tip, -outward), Shape::Text(text)];
            leaders.push(Leader { cost, points: [round.centre, tip], shapes });
        }
        Ok(leaders)
    }

    fn faults(&self, lines: [[DVec2; 2]; 2], lettering: Extent) -> f64 {
        let cost = |shape: &Shape, crossing: f64| {
            let crossings = lines.iter().filter(|&&line| crosses(shape, line)).count();
            let covers =
                lettering.holds(shape.extent()) || lettering.sides().into_iter().any(|side| crosses(shape, side));
            crossings as f64 * crossing + f64::from(covers) * COVERING_INK
        };
        let reach = Extent::of(lines.into_iter().flatten()).union(lettering);
        let edges = self.items.iter().map(|(_, shape)| (shape, CROSSING_AN_EDGE));
        let dimensions = self.dimensions.iter().flat_map(|dimension| &dimension.shapes);
        let shapes = edges.chain(dimensions.map(|shape| (shape, CROSSING_A_DIMENSION)));
        shapes.filter(|(shape, _)| shape.extent().meets(reach)).map(|(shape, crossing)| cost(shape, crossing)).sum()
    }
}

/// How far a ray from inside runs before it leaves the rectangle.
fn exit(extent: Extent, from: DVec2, direction: DVec2) -> f64 {
    let wall = DVec2::select(direction.cmpge(DVec2::ZERO), extent.max, extent.min);
    ((wall - from) / direction).abs().min_element()
}

/// An arc counts as its whole circle.
fn crosses(shape: &Shape, [a, b]: [DVec2; 2]) -> bool {
    let parts = |[p, q]: [DVec2; 2], [r, s]: [DVec2; 2]| (q - p).perp_dot(r - p) * (q - p).perp_dot(s - p) < 0.0;
    let cuts = |other| parts([a, b], other) && parts(other, [a, b]);
    match *shape {
        Shape::Line(ends) => cuts(ends),
        Shape::Arc { centre, radius, .. } => {
            distance_to_segment(centre, [a, b]) < radius && a.distance(centre).max(b.distance(centre)) > radius
        }
        Shape::Curve(ref curve) => curve.chords().any(cuts),
        Shape::Fill(_) | Shape::Text(_) => shape.extent().sides().into_iter().any(cuts),
    }
}
