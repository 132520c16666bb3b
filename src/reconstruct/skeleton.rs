//! Candidate vertices and edges, as stages 2 to 4 make and thin them.

use std::ops::Range;

use itertools::Itertools;
use smallvec::SmallVec;

use super::bending::pieces_of;
use super::clean::{Net, Role};
use super::recorder::Recorder;
use super::{Element, Stage};
use crate::geometry::{Cylinder, DVec3, Partition, distance_in_space};

#[derive(Default)]
pub(super) struct Skeleton {
    pub(super) vertices: Vec<Vertex>,
    pub(super) edges: Vec<Edge>,
}

pub(super) struct Vertex {
    pub(super) point: DVec3,
    /// Its junction in each view.
    pub(super) junctions: [u32; 3],
    /// The least telling of its junctions' roles.
    pub(super) role: Role,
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
    pub(super) shape: Shape,
    /// The round of pruning in which it was dropped.
    pub(super) lost: Option<u32>,
    pub(super) shown: Option<Element>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Straight,
    /// Part of a rim of this cylinder.
    Chord(u32),
    /// Along a cylinder, where it may be smooth, and so be drawn only as a silhouette.
    Ruling {
        /// Nothing but two facets of one cylinder can meet at it.
        is_seam: bool,
        /// All the lines that a crease would need are there.
        is_drawn: bool,
        /// One bit for each view in which it is a silhouette.
        silhouettes: u8,
    },
}

impl Vertex {
    pub(super) fn new(point: DVec3, junctions: [u32; 3], role: Role) -> Self {
        Self { point, junctions, role, is_corner: true, shown: None }
    }
}

impl Edge {
    pub(super) fn new(ends: [u32; 2], line: u32, pieces: [Range<u32>; 3], shape: Shape) -> Self {
        Self { ends, line, pieces, shape, lost: None, shown: None }
    }

    pub(super) fn far_end(&self, vertex: usize) -> usize {
        self.ends[usize::from(self.ends[0] as usize == vertex)] as usize
    }

    /// The cylinder that it is a chord of.
    pub(super) fn rim_of(&self, net: Option<&Net>) -> Option<Cylinder> {
        let Shape::Chord(cylinder) = self.shape else { return None };
        Some(net?.cylinders[cylinder as usize])
    }

    pub(super) fn is_seam(&self) -> bool {
        matches!(self.shape, Shape::Ruling { is_seam: true, .. })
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

    /// Joins the edges that can only stand or fall together: those that go on through a vertex that is no corner, and
    /// the chords of an arc. Only the vertices that pass `is_joint` are looked at.
    pub(super) fn join_runs(&self, runs: &mut Partition, is_joint: impl Fn(&Vertex) -> bool) {
        for (vertex, star) in self.vertices.iter().zip(self.stars()).filter(|(vertex, _)| is_joint(vertex)) {
            for (&a, &b) in star.iter().tuple_combinations() {
                let [first, second] = [a, b].map(|edge| &self.edges[edge as usize]);
                let is_arc = vertex.role == Role::Facet && matches!(first.shape, Shape::Chord(_));
                if !vertex.is_corner && first.line == second.line || is_arc && first.shape == second.shape {
                    runs.join(a as usize, b as usize);
                }
            }
        }
    }

    /// Records the candidates. What only serves the faceting of arcs is left out, and an arc is one edge.
    pub(super) fn show(&mut self, net: Option<&Net>, recorder: &mut Recorder) {
        if !recorder.is_on() {
            return;
        }
        let is_hidden = |vertex: &Vertex| vertex.role == Role::Facet || !vertex.is_corner;
        recorder.begin(Stage::Vertices);
        for vertex in self.vertices.iter_mut().filter(|vertex| !is_hidden(vertex)) {
            let junctions = net.iter().flat_map(|net| &net.views).zip(vertex.junctions);
            let passes = junctions.flat_map(|(view, junction)| &view.junctions[junction as usize].passes);
            vertex.shown = recorder.spawn_vertex(vertex.point, passes.map(|pass| Element::Stretch(pass.stretch)));
        }

        recorder.begin(Stage::Edges);
        let mut runs = Partition::new(self.edges.len());
        self.join_runs(&mut runs, is_hidden);
        let members = self.live_edges().filter(|(_, edge)| !edge.is_seam()).map(|(edge, _)| (runs.find(edge), edge));
        for run in members.sorted_unstable().collect_vec().chunk_by(|a, b| a.0 == b.0) {
            let edges = run.iter().map(|&(_, edge)| &self.edges[edge]);
            let ends = edges.clone().flat_map(|edge| edge.ends).filter_map(|end| self.vertices[end as usize].shown);
            let pieces = edges.clone().flat_map(|edge| edge.pieces.clone()).flatten();
            let lines = pieces.filter_map(|piece| Some(Element::Stretch(net?.pieces[piece as usize].stretch)));
            let course = edges.flat_map(|edge| pieces_of(self.ends(edge), edge.rim_of(net)));
            let shown = recorder.spawn_edge(|| course.collect(), ends.chain(lines));
            run.iter().for_each(|&(_, edge)| self.edges[edge].shown = shown);
        }
    }
}
