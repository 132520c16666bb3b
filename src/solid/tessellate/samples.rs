//! The points along the edges.

use itertools::Itertools;

use super::turns::Turns;
use super::{Fineness, MOST_POINTS, TOO_MANY, TURN};
use crate::geometry::lists::Lists;
use crate::geometry::numeric::steps;
use crate::geometry::{Curve, DVec3, Progress, Surface, onto_planes, unwrapped};
use crate::solid::SolidError;
use crate::solid::boundary::{Boundary, BoundaryFace, EdgeUse};

/// An edge, and a position among its chords.
pub(super) type Chord = (usize, usize);

/// A chord, and into how many a face wants it divided.
pub(super) type Wish = (Chord, usize);

pub(super) struct Samples<'a> {
    pub boundary: &'a Boundary,
    pub fineness: Fineness,
    faces_of: &'a Lists<u32>,
    /// The boundary's own points, and then those along its edges.
    pub points: Vec<DVec3>,
    /// For each edge, the parameter and the number of each point along it.
    stops: Vec<Vec<(f64, u32)>>,
}

impl<'a> Samples<'a> {
    pub(super) fn new(
        boundary: &'a Boundary,
        faces_of: &'a Lists<u32>,
        turns: &Turns,
        fineness: Fineness,
        progress: &Progress,
    ) -> Result<Self, SolidError> {
        let mut samples = Self { boundary, fineness, faces_of, points: boundary.points.clone(), stops: Vec::new() };
        for (number, edge) in boundary.edges.iter().enumerate() {
            progress.check()?;
            let mut stops = match (&edge.curve, turns.of_edge(number)) {
                (Curve::Conic(conic), Some(turn)) => turn.within(edge.span, conic.arms[0], conic.normal(), 0.0),
                (curve, _) => curve.divided(edge.span, fineness.sag, TURN),
            };
            // Two edges between the same vertices must not get the same chord.
            let is_shared = |face: &BoundaryFace| face.loops.iter().any(|ring| ring.len() <= 2);
            if stops.len() == 2
                && !edge.is_straight()
                && (turns.of_edge(number).is_none() || samples.faces(number).any(is_shared))
            {
                stops = steps(edge.span, 2).collect();
            }
            samples.add_poles(number, &mut stops);
            let inner = stops[1..stops.len() - 1].iter().map(|&at| (at, samples.add_point(number, at))).collect_vec();
            let [first, last] = [0, 1].map(|end| (edge.span[end], edge.ends[end] as u32));
            samples.stops.push([first].into_iter().chain(inner).chain([last]).collect());
            if samples.points.len() > MOST_POINTS {
                return Err(TOO_MANY);
            }
        }
        Ok(samples)
    }

    /// Puts a stop wherever an edge passes through a pole of one of its faces.
    fn add_poles(&self, edge: usize, stops: &mut Vec<f64>) {
        let (curve, span) = (&self.boundary.edges[edge].curve, self.boundary.edges[edge].span);
        for pole in self.faces(edge).filter_map(BoundaryFace::curved).flat_map(Surface::poles) {
            let is_at_pole = |at: &f64| curve.point(*at).distance(pole.point) <= self.fineness.pole_reach;
            let at = unwrapped(curve.parameter(pole.point, None), span[0].midpoint(span[1]), curve.period());
            if is_at_pole(&at)
                && !stops.iter().any(is_at_pole)
                && let Some(before) = stops.array_windows().position(|[from, to]| (at - from) * (at - to) < 0.0)
            {
                stops.insert(before + 1, at);
            }
        }
    }

    /// Adds a point of an edge, exactly in the flat faces beside it.
    fn add_point(&mut self, edge: usize, at: f64) -> u32 {
        let point = self.boundary.edges[edge].curve.point(at);
        let planes = self
            .faces(edge)
            .filter_map(|face| if let Some(Surface::Plane(plane)) = face.surface { Some(plane) } else { None });
        let is_off = planes.clone().any(|plane| plane.height_of(point).abs() > 1e-3 * self.fineness.tolerance);
        self.points.push(if is_off { onto_planes(point, planes, 0.02) } else { point });
        (self.points.len() - 1) as u32
    }

    pub(super) fn faces(&self, edge: usize) -> impl Iterator<Item = &'a BoundaryFace> + Clone + use<'a> {
        let faces = &self.boundary.faces;
        self.faces_of[edge].iter().map(move |&face| &faces[face as usize])
    }

    /// The points along an edge, both ends included.
    pub(super) fn along(&self, edge: usize) -> impl Iterator<Item = u32> + Clone {
        self.stops[edge].iter().map(|stop| stop.1)
    }

    /// The points round a loop, each with the chord that leaves it. A gap between two edges has no chord.
    pub(super) fn ring(&self, uses: &[EdgeUse]) -> Vec<(u32, Option<Chord>)> {
        let mut ring: Vec<(u32, Option<Chord>)> = Vec::new();
        for &(edge, is_forward) in uses {
            let (stops, last) = (&self.stops[edge], self.stops[edge].len() - 1);
            for step in 0..=last {
                let (at, chord) = if is_forward { (step, step) } else { (last - step, (last - step).wrapping_sub(1)) };
                ring.pop_if(|previous| previous.0 == stops[at].1);
                ring.push((stops[at].1, (step < last).then_some((edge, chord))));
            }
        }
        if ring.len() > 1 && ring[0].0 == ring[ring.len() - 1].0 {
            ring.pop();
        }
        ring
    }

    pub(super) fn length(&self, (edge, position): Chord) -> f64 {
        let [from, to] = [position, position + 1].map(|at| self.points[self.stops[edge][at].1 as usize]);
        from.distance(to)
    }

    /// Whether dividing a chord would give points that can be told apart.
    pub(super) fn is_divisible(&self, chord: Chord) -> bool {
        self.length(chord) > 4.0 * self.fineness.pole_reach
    }

    /// Grants the wishes, and gives the faces whose edges have changed.
    pub(super) fn divide(&mut self, mut wishes: Vec<Wish>) -> Vec<usize> {
        wishes.sort_unstable_by(|a, b| b.cmp(a));
        wishes.dedup_by_key(|wish| wish.0);
        for &((edge, position), count) in &wishes {
            let span = [position, position + 1].map(|at| self.stops[edge][at].0);
            let inner = steps(span, count).take(count).skip(1).map(|at| (at, self.add_point(edge, at))).collect_vec();
            self.stops[edge].splice(position + 1..position + 1, inner);
        }
        let faces = wishes.iter().map(|wish| wish.0.0).dedup().flat_map(|edge| &self.faces_of[edge]);
        faces.map(|&face| face as usize).sorted().dedup().collect()
    }
}
