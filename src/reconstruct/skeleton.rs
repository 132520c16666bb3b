//! Candidate vertices and edges, as stages 2 to 4 make and thin them.

use std::ops::Range;

use itertools::Itertools;
use smallvec::SmallVec;

use super::clean::Net;
use super::recorder::Recorder;
use super::{Element, Stage};
use crate::geometry::{DVec3, Partition, distance_in_space};

#[derive(Default)]
pub(super) struct Skeleton {
    pub(super) vertices: Vec<Vertex>,
    pub(super) edges: Vec<Edge>,
}

pub(super) struct Vertex {
    pub(super) point: DVec3,
    /// Its junction in each view.
    pub(super) junctions: [u32; 3],
    /// False once it is pruned. Edges may still run straight through it.
    pub(super) is_corner: bool,
    pub(super) shown: Option<Element>,
}

pub(super) struct Edge {
    pub(super) ends: [u32; 2],
    /// Edges that continue each other in a straight line share this number.
    pub(super) line: u32,
    /// The pieces of drawn line that it falls on in each view.
    pub(super) pieces: [Range<u32>; 3],
    /// The round of pruning in which it was dropped.
    pub(super) lost: Option<u32>,
    pub(super) shown: Option<Element>,
}

impl Vertex {
    pub(super) fn new(point: DVec3, junctions: [u32; 3]) -> Self {
        Self { point, junctions, is_corner: true, shown: None }
    }
}

impl Edge {
    pub(super) fn new(ends: [u32; 2], line: u32, pieces: [Range<u32>; 3]) -> Self {
        Self { ends, line, pieces, lost: None, shown: None }
    }

    pub(super) fn far_end(&self, vertex: usize) -> usize {
        self.ends[usize::from(self.ends[0] as usize == vertex)] as usize
    }
}

pub(super) type Star = SmallVec<[u32; 6]>;

impl Skeleton {
    pub(super) fn ends(&self, edge: &Edge) -> [DVec3; 2] {
        edge.ends.map(|end| self.vertices[end as usize].point)
    }

    /// The edges that have not been dropped, with their numbers.
    pub(super) fn live_edges(&self) -> impl Iterator<Item = (usize, &Edge)> + Clone {
        self.edges.iter().enumerate().filter(|(_, edge)| edge.lost.is_none())
    }

    /// The live edges at each vertex.
    pub(super) fn stars(&self) -> Vec<Star> {
        let mut stars = vec![Star::new(); self.vertices.len()];
        for (number, edge) in self.live_edges() {
            edge.ends.iter().for_each(|&end| stars[end as usize].push(number as u32));
        }
        stars
    }

    /// Gives the edges from `first` on their line numbers, by looking where they continue each other.
    pub(super) fn find_lines(&mut self, first: usize, gap: f64) {
        let mut lines = Partition::new(self.edges.len() - first);
        let uses = self.edges[first..].iter().enumerate().flat_map(|(number, edge)| edge.ends.map(|end| (end, number)));
        for star in uses.sorted_unstable().collect_vec().chunk_by(|a, b| a.0 == b.0) {
            let vertex = star[0].0 as usize;
            let far = |edge: usize| self.vertices[self.edges[first + edge].far_end(vertex)].point;
            for (&(_, a), &(_, b)) in star.iter().tuple_combinations() {
                if distance_in_space(self.vertices[vertex].point, [far(a), far(b)]) <= gap {
                    lines.join(a, b);
                }
            }
        }
        for (number, edge) in self.edges[first..].iter_mut().enumerate() {
            edge.line = (first + lines.find(number)) as u32;
        }
    }

    /// Joins the edges that can only stand or fall together: those that go on through a vertex that is no corner.
    pub(super) fn join_runs(&self, runs: &mut Partition) {
        for (_, star) in self.vertices.iter().zip(self.stars()).filter(|(vertex, _)| !vertex.is_corner) {
            for (&a, &b) in star.iter().tuple_combinations() {
                if self.edges[a as usize].line == self.edges[b as usize].line {
                    runs.join(a as usize, b as usize);
                }
            }
        }
    }

    /// Records the candidates.
    pub(super) fn show(&mut self, net: Option<&Net>, recorder: &mut Recorder) {
        if !recorder.is_on() {
            return;
        }
        recorder.begin(Stage::Vertices);
        for vertex in &mut self.vertices {
            let junctions = net.iter().flat_map(|net| &net.views).zip(vertex.junctions);
            let passes = junctions.flat_map(|(view, junction)| &view.junctions[junction as usize].passes);
            vertex.shown = recorder.spawn_vertex(vertex.point, passes.map(|pass| Element::Stretch(pass.stretch)));
        }

        recorder.begin(Stage::Edges);
        for edge in &mut self.edges {
            let (ends, pieces) =
                (edge.ends.map(|end| &self.vertices[end as usize]), edge.pieces.clone().into_iter().flatten());
            let lines = pieces.filter_map(|piece| Some(Element::Stretch(net?.pieces[piece as usize].stretch)));
            edge.shown = recorder
                .spawn_edge(|| vec![ends.map(|end| end.point)], ends.iter().filter_map(|end| end.shown).chain(lines));
        }
    }
}
