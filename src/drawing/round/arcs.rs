//! Turns the chords of cylinders that are seen from the end into arcs.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::Cylinders;
use super::crossings::{Circle, TrueCurve};
use crate::drawing::hidden::{Pieces, Scene};
use crate::drawing::{Arc, Line, try_merge_arcs, try_merge_lines};
use crate::geometry::{Cancelled, DVec2, Progress};
use crate::solid::EdgeId;

/// For each edge, the places where it changes kind on a chord, each with the place on the true curves.
struct Corrections {
    by_edge: FxHashMap<EdgeId, Vec<[DVec2; 2]>>,
    reach: f64,
}

impl Cylinders {
    /// The finished lines and arcs of a view.
    pub(in crate::drawing) fn merged(
        &self,
        scene: &Scene,
        pieces: Pieces,
        progress: &Progress,
    ) -> Result<(Vec<Line>, Vec<Arc>), Cancelled> {
        let merge = |lines| try_merge_lines(lines, scene.tolerance, progress);
        let Pieces { mut lines, cuts } = pieces;
        let circles = self.circles(scene, progress)?;
        if circles.is_empty() {
            return Ok((merge(lines)?, Vec::new()));
        }
        let mut arcs = Vec::new();
        for chord in lines.extract_if(.., |line| circles.contains_key(&line.edges[0])) {
            progress.check()?;
            arcs.push(arc_over(&chord, circles[&chord.edges[0]]));
        }
        // Ends are corrected only once merged, since a true crossing may lie on the next chord.
        let (mut lines, mut arcs) = (merge(lines)?, try_merge_arcs(&arcs, self.reach, progress)?);

        let curve = |edge: EdgeId| match circles.get(&edge) {
            Some(&circle) => TrueCurve::Round(circle),
            None => TrueCurve::Straight(scene.solid.edge_ends(edge).map(|end| scene.points[end.index()].truncate())),
        };
        let mut corrections = Corrections { by_edge: FxHashMap::default(), reach: self.reach };
        for cut in cuts {
            progress.check()?;
            if let Some(crossing) = curve(cut.edge).crossing(curve(cut.under), cut.point, self.reach) {
                corrections.by_edge.entry(cut.edge).or_default().push([cut.point, crossing]);
            }
        }
        if corrections.by_edge.is_empty() {
            return Ok((lines, arcs));
        }
        lines.retain_mut(|line| corrections.correct_line(line));
        arcs.iter_mut().for_each(|arc| corrections.correct_arc(arc));
        Ok((merge(lines)?, try_merge_arcs(&arcs, self.reach, progress)?))
    }

    /// The circle of each edge that is a chord of one.
    fn circles(&self, scene: &Scene, progress: &Progress) -> Result<FxHashMap<EdgeId, Circle>, Cancelled> {
        let mut circles = FxHashMap::default();
        circles.extend(self.rims.iter().flat_map(|rim| rim.edges.iter().map(|&edge| (edge, rim.circle))));
        for seen in self.seen.iter().filter(|seen| seen.is_end_on) {
            progress.check()?;
            let circle = Circle { centre: seen.middle.truncate(), radius: seen.radius };
            let edges = seen.facets.iter().flat_map(|&facet| scene.solid.face_edges(facet).flatten());
            circles.extend(edges.map(|&edge| (edge, circle)));
        }
        Ok(circles)
    }
}

fn arc_over(chord: &Line, Circle { centre, radius }: Circle) -> Arc {
    let [start, end] = [chord.start - centre, chord.end - centre];
    let sweep = turn(start, end);
    let start_angle = if sweep < 0.0 { end } else { start }.to_angle();
    Arc { centre, radius, start_angle, sweep: sweep.abs(), kind: chord.kind, edges: chord.edges.to_vec() }
}

/// The anticlockwise angle between two arms, accurate also when it is small.
fn turn(from: DVec2, to: DVec2) -> f64 {
    from.perp_dot(to).atan2(from.dot(to))
}

impl Corrections {
    fn true_place(&self, edges: &[EdgeId], is_at: impl Fn(DVec2) -> bool) -> Option<DVec2> {
        let mut corrections = edges.iter().filter_map(|edge| self.by_edge.get(edge)).flatten();
        corrections.find(|&&[on_chord, _]| is_at(on_chord)).map(|&[_, place]| place)
    }

    /// Tells whether anything is left of the line.
    fn correct_line(&self, line: &mut Line) -> bool {
        let run = line.end - line.start;
        [line.start, line.end] = [line.start, line.end]
            .map(|end| self.true_place(&line.edges, |point| point.distance(end) <= self.reach).unwrap_or(end));
        run.dot(line.end - line.start) > 0.0
    }

    /// An arc of which nothing is left has no positive sweep.
    fn correct_arc(&self, arc: &mut Arc) {
        if arc.sweep < TAU {
            let [at_start, at_end] = [0.0, 1.0].map(|share| {
                let turn_to = |point: DVec2| turn(arc.point_at(share) - arc.centre, point - arc.centre);
                self.true_place(&arc.edges, |point| turn_to(point).abs() * arc.radius <= self.reach)
                    .map_or(0.0, turn_to)
            });
            arc.start_angle += at_start;
            arc.sweep += at_end - at_start;
        }
    }
}
