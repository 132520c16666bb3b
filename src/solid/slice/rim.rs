//! The edges of a half that lie in the cutting plane, and which of them the caps need.

use rustc_hash::FxHashMap;

use crate::solid::links::ordered;
use crate::solid::sides::Side;
use crate::solid::{EdgeId, VertexId};

/// The edges in the plane, in the order in which they were made.
#[derive(Default)]
pub(super) struct Rim {
    positions: FxHashMap<[VertexId; 2], usize>,
    edges: Vec<RimEdge>,
}

struct RimEdge {
    edge: EdgeId,
    ends: [VertexId; 2],
    /// How many more faces walk the edge forward than backward.
    surplus: i32,
    /// Of the faces that hang from the edge, the one furthest to its left as seen from the caps' side: how far it
    /// leans that way, and whether it walks the edge forward.
    leftmost: (f64, bool),
}

impl Rim {
    /// Notes a side of a face whose normal makes this cosine with the caps', and gives its edge, which is added to
    /// `all_ends` if it is new.
    pub(super) fn add_side(&mut self, side: [VertexId; 2], cosine: f64, all_ends: &mut Vec<[VertexId; 2]>) -> EdgeId {
        let ends = ordered(side);
        let position = *self.positions.entry(ends).or_insert_with(|| {
            self.edges.push(RimEdge {
                edge: EdgeId::new(all_ends.len()),
                ends,
                surplus: 0,
                leftmost: (f64::NEG_INFINITY, true),
            });
            all_ends.push(ends);
            self.edges.len() - 1
        });
        let (rim_edge, is_forward) = (&mut self.edges[position], side == ends);
        rim_edge.surplus += if is_forward { 1 } else { -1 };
        let lean = if is_forward { cosine } else { -cosine };
        if lean > rim_edge.leftmost.0 {
            rim_edge.leftmost = (lean, is_forward);
        }
        rim_edge.edge
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = EdgeId> {
        self.edges.iter().map(|rim_edge| rim_edge.edge)
    }

    /// The half-edges that close the rim. With `grooves`, an edge that has material on both sides, where a groove just
    /// reaches the plane, is given both ways: the caps touch the groove there.
    pub(super) fn closing_sides(&self, grooves: bool) -> Vec<Side> {
        let mut sides = Vec::with_capacity(self.edges.len());
        for &RimEdge { edge, ends: [from, to], surplus, leftmost: (_, is_ridge) } in &self.edges {
            let (forward, backward) = (Side { ends: [from, to], edge }, Side { ends: [to, from], edge });
            if surplus == 0 && grooves && !is_ridge {
                sides.extend([forward, backward]);
            }
            sides.extend(std::iter::repeat_n(
                if surplus > 0 { backward } else { forward },
                surplus.unsigned_abs() as usize,
            ));
        }
        sides
    }
}
