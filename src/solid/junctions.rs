//! Finding the vertices that lie on an edge which does not name them.

use super::VertexId;
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec3, Progress, Tolerance, foot_on_segment};

/// Some of the vertices of a solid, indexed by place.
pub(super) struct VertexIndex<'a> {
    points: &'a [DVec3],
    vertices: Vec<VertexId>,
    tree: BoxTree,
    reach: f64,
}

impl<'a> VertexIndex<'a> {
    pub(super) fn new(
        points: &'a [DVec3],
        vertices: impl Iterator<Item = VertexId>,
        tolerance: Tolerance,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let mut is_listed = vec![false; points.len()];
        let vertices: Vec<VertexId> =
            vertices.filter(|vertex| !std::mem::replace(&mut is_listed[vertex.index()], true)).collect();
        let boxes: Vec<Bounds> = vertices.iter().map(|vertex| Bounds::of([points[vertex.index()]])).collect();
        Ok(Self { points, vertices, tree: BoxTree::try_new(&boxes, progress)?, reach: tolerance.distance() })
    }

    /// The vertices that lie on an edge between its ends, in order along it.
    pub(super) fn between(&self, ends: [VertexId; 2]) -> Vec<VertexId> {
        let inner = self.along(ends).into_iter().filter(|&(share, _)| 0.0 < share && share < 1.0);
        inner.map(|(_, vertex)| vertex).collect()
    }

    /// The vertices within the tolerance of an edge, its own ends aside, in order along it. Each comes with how far
    /// along it lies, from 0 to 1.
    pub(super) fn along(&self, ends: [VertexId; 2]) -> Vec<(f64, VertexId)> {
        let segment = ends.map(|end| self.points[end.index()]);
        let mut found = Vec::new();
        self.tree.for_each_on_segment(segment, self.reach, |item| {
            let vertex = self.vertices[item];
            if !ends.contains(&vertex) {
                let (share, distance) = foot_on_segment(self.points[vertex.index()], segment);
                found.extend((distance <= self.reach).then_some((share, vertex)));
            }
        });
        found.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        found
    }
}
