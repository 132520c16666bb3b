//! The sweep of Shamos and Hoey: finds two edges that meet away from a shared vertex, if any do.
//!
//! The line leans a little, so that it passes points in order of x and then y, and no edge is parallel to it. Until
//! it reaches the first bad meeting the edges on it keep their order, and two that meet there become neighbours.

use std::cmp::Ordering::{Equal, Greater};

use super::exact::{Point, area, precedes, side};
use super::stars::Stars;
use super::status::{END, Slot, Status};
use super::{Fault, FaultKind, Stop};
use crate::geometry::Progress;
use crate::planar::{HalfEdgeId, PlanarMesh, VertexId};

/// Vertices swept between looks at the progress handle: a few milliseconds of work.
const STRIDE: usize = 1 << 15;

/// A vertex whose edges all lead to later points.
pub(super) struct Start {
    pub(super) vertex: VertexId,
    /// The highest half-edge that leaves it.
    pub(super) highest: HalfEdgeId,
    /// The nearest edge under it, running toward later points.
    pub(super) below: Option<HalfEdgeId>,
}

/// An edge on the sweep line, from its earlier end.
#[derive(Clone, Copy, Default)]
struct Edge {
    points: [Point; 2],
    ends: [u32; 2],
    half_edge: u32,
}

/// The vertices in the order of the sweep. Fails if two are at one point.
pub(super) fn order(mesh: &PlanarMesh, progress: &Progress) -> Result<Vec<VertexId>, Stop> {
    let mut order: Vec<(i64, VertexId)> = mesh.points.iter().zip(0..).map(|(&[x, _], n)| (x, VertexId(n))).collect();
    order.sort_unstable_by_key(|&(x, _)| x);
    progress.check()?;
    for column in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|column| column.len() > 1) {
        column.iter_mut().for_each(|(key, vertex)| *key = mesh.points[vertex.index()][1]);
        column.sort_unstable();
        if let Some(pair) = column.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let vertices = vec![pair[0].1, pair[1].1];
            return Err(Fault { vertices, ..Fault::at(FaultKind::RepeatedPoint, mesh, pair[0].1) }.into());
        }
    }
    Ok(order.iter().map(|&(_, vertex)| vertex).collect())
}

/// Sweeps the mesh, and gives its starts in order. There is one at least.
pub(super) fn sweep(
    mesh: &PlanarMesh,
    stars: &Stars,
    order: &[VertexId],
    progress: &Progress,
) -> Result<Vec<Start>, Stop> {
    let slots = vec![END; mesh.faces.items.len() / 2];
    let mut sweep = Sweep { mesh, stars, status: Status::new(), slots, starts: Vec::new() };
    for (done, vertices) in order.chunks(STRIDE).enumerate() {
        progress.check()?;
        progress.report("Checking the mesh", (done * STRIDE) as f32 / order.len() as f32);
        for &vertex in vertices {
            if let Some([lower, upper]) = sweep.pass(vertex) {
                return Err(lower.fault_with(&upper, mesh).into());
            }
        }
    }
    Ok(sweep.starts)
}

struct Sweep<'a> {
    mesh: &'a PlanarMesh,
    stars: &'a Stars,
    /// The edges on the line, from the lowest up.
    status: Status<Edge>,
    /// Where each edge is in the status.
    slots: Vec<Slot>,
    starts: Vec<Start>,
}

impl Sweep<'_> {
    /// Moves the line past a vertex, and gives two new neighbours that meet, if any do.
    fn pass(&mut self, vertex: VertexId) -> Option<[Edge; 2]> {
        let (points, star) = (&self.mesh.points, self.stars.at(vertex));
        let point = points[vertex.index()];
        let (starting, ending) = star.split_at(star.partition_point(|ray| precedes(point, points[ray.to.index()])));
        let below = match ending.last() {
            Some(lowest) => self.status.before(self.slots[lowest.half_edge.index() / 2]),
            None => {
                let slot = self.status.last_where(|edge| side(edge.points[0], edge.points[1], point) == Greater);
                let below = self.status.get(slot).map(|edge| HalfEdgeId(edge.half_edge));
                self.starts.push(Start { vertex, highest: star[star.len() - 1].half_edge, below });
                slot
            }
        };

        // The edges that end here lie together. Those that start take over their slots, which needs no search.
        let mut last = below;
        for (number, ray) in starting.iter().enumerate() {
            let ends = [vertex.0, ray.to.0];
            let edge = Edge { points: [point, points[ray.to.index()]], ends, half_edge: ray.half_edge.0 };
            if number < ending.len() {
                last = self.status.after(last);
                self.status.set(last, edge);
            } else {
                last = self.status.insert_after(last, edge);
            }
            self.slots[ray.half_edge.index() / 2] = last;
        }
        for _ in starting.len()..ending.len() {
            self.status.remove(self.status.after(last));
        }
        self.meeting_above(below).or_else(|| self.meeting_above(last))
    }

    #[inline]
    fn meeting_above(&self, slot: Slot) -> Option<[Edge; 2]> {
        let (lower, upper) = (self.status.get(slot)?, self.status.get(self.status.after(slot))?);
        lower.meets(upper).then_some([*lower, *upper])
    }
}

impl Edge {
    /// Whether two edges on the line meet. Edges with a shared vertex do not: the stars saw that they part there.
    #[inline]
    fn meets(&self, upper: &Self) -> bool {
        let ([a, b], [c, d]) = (self.points, upper.points);
        a[1].max(b[1]) >= c[1].min(d[1])
            && !self.ends.iter().any(|end| upper.ends.contains(end))
            && self.straddles(upper)
            && upper.straddles(self)
    }

    /// Whether this edge reaches the line through another. Two edges in one line that are both on the sweep line
    /// overlap.
    fn straddles(&self, other: &Self) -> bool {
        let [start, end] = self.points.map(|point| side(other.points[0], other.points[1], point));
        start != end || start == Equal
    }

    #[cold]
    fn fault_with(&self, other: &Self, mesh: &PlanarMesh) -> Fault {
        let edges = [self, other].map(|edge| edge.ends.map(VertexId));
        let areas = |edge: &Self, base: &Self| edge.points.map(|point| area(base.points[0], base.points[1], point));
        let areas = [areas(self, other), areas(other, self)];
        if areas[0] == [0, 0] {
            let later = usize::from(precedes(self.points[0], other.points[0]));
            return Fault::along(FaultKind::OverlappingEdges, &edges, mesh.place(edges[later][0]));
        }
        if let Some(end) = areas.as_flattened().iter().position(|&area| area == 0) {
            let fault = Fault::at(FaultKind::VertexOnEdge, mesh, edges.as_flattened()[end]);
            return Fault { edges: vec![edges[1 - end / 2]], ..fault };
        }
        let [from, to] = areas[0].map(|area| area as f64);
        let crossing = mesh.place(edges[0][0]).lerp(mesh.place(edges[0][1]), from / (from - to));
        Fault::along(FaultKind::CrossingEdges, &edges, crossing)
    }
}
