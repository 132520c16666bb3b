//! Places where the rim touches itself without a shared vertex.
//!
//! Two parts of a solid may touch where neither has a vertex, as when the corner of a cavity just reaches an outer
//! face. A plane through that place brings both into one cap, whose loops may meet only at vertices that they share.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::half::Half;
use crate::geometry::lists::sides;
use crate::geometry::{Cancelled, DVec3, Partition, Progress, Tolerance};
use crate::solid::junctions::VertexIndex;
use crate::solid::{EdgeId, VertexId};

/// Vertices that edges of no more than this many tolerances join are a small feature, and not in contact.
const SMALL_FEATURE: f64 = 4.0;

struct Contacts {
    /// Vertices that are to be one.
    welds: Vec<[VertexId; 2]>,
    /// The vertices that lie on each edge, in order from its first end.
    junctions: FxHashMap<EdgeId, Vec<VertexId>>,
}

impl Contacts {
    fn find(
        rim: &[(EdgeId, [VertexId; 2])],
        points: &[DVec3],
        tolerance: Tolerance,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let index = VertexIndex::new(points, rim.iter().flat_map(|&(_, ends)| ends), tolerance, progress)?;
        let span = |[a, b]: [VertexId; 2]| points[a.index()].distance(points[b.index()]) / tolerance.distance();
        let (mut welds, mut junctions) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for &(edge, ends) in rim {
            progress.check()?;
            for (_, vertex) in index.along(ends) {
                match ends.into_iter().find(|&end| span([end, vertex]) <= 1.0) {
                    Some(end) => welds.push([end, vertex]),
                    None => junctions.entry(edge).or_default().push(vertex),
                }
            }
        }
        if !welds.is_empty() {
            let mut features = Partition::new(points.len());
            for (_, [from, to]) in rim.iter().filter(|&&(_, ends)| span(ends) <= SMALL_FEATURE) {
                features.join(from.index(), to.index());
            }
            welds.retain(|[a, b]| features.join(a.index(), b.index()));
        }
        Ok(Self { welds, junctions })
    }
}

impl Half<'_> {
    /// Gives the rim a shared vertex wherever it touches itself.
    pub(super) fn join_contacts(&mut self, tolerance: Tolerance, progress: &Progress) -> Result<(), Cancelled> {
        let rim = self.rim.edges().map(|edge| (edge, self.ends[edge.index()])).collect_vec();
        let Contacts { welds, junctions } = Contacts::find(&rim, &self.points, tolerance, progress)?;
        if welds.is_empty() && junctions.is_empty() {
            return Ok(());
        }
        let numbers = self.weld(&welds);
        let renumbered = |vertex: VertexId| numbers[vertex.index()];
        // The edges of the rim were made last, and are all made again.
        let old_ends = self.ends.split_off(rim[0].0.index());
        let kept = self.ends.len();
        self.ends.as_flattened_mut().iter_mut().for_each(|end| *end = renumbered(*end));
        self.rim = Default::default();
        let (old_faces, old_edges) = (std::mem::take(&mut self.faces), std::mem::take(&mut self.edge_of));
        let (owners, successors) = (old_faces.owners(), old_faces.successors());
        self.faces = old_faces.rewritten(|half_edge, ring| {
            let (edge, face) = (old_edges[half_edge], owners[half_edge]);
            let [from, to] = [half_edge, successors[half_edge] as usize].map(|at| old_faces.corners()[at]);
            if edge.index() < kept {
                ring.push(renumbered(from));
                return self.edge_of.push(edge);
            }
            let mut between = junctions.get(&edge).cloned().unwrap_or_default();
            between.retain(|vertex| !old_faces.corners_of(face).contains(vertex));
            if from != old_ends[edge.index() - kept][0] {
                between.reverse();
            }
            let path = [from].into_iter().chain(between).chain([to]).map(renumbered).dedup().collect_vec();
            for side in sides(&path).take(path.len() - 1) {
                ring.push(side[0]);
                let edge = self.add_rim_side(side, self.planes[face.index()]);
                self.edge_of.push(edge);
            }
        });
        Ok(())
    }

    /// Makes one point of each pair, and gives the new number of every vertex.
    fn weld(&mut self, pairs: &[[VertexId; 2]]) -> Vec<VertexId> {
        let mut partition = Partition::new(self.points.len());
        pairs.iter().for_each(|[a, b]| _ = partition.join(a.index(), b.index()));
        let (numbers, _) = partition.numbered();
        let firsts = self.points.iter().zip(&numbers).unique_by(|&(_, number)| number);
        self.points = firsts.map(|(&point, _)| point).collect();
        numbers.into_iter().map(VertexId).collect()
    }
}
