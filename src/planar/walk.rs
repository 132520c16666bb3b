//! Cutting a closed walk into simple loops.

use std::hash::Hash;

use rustc_hash::{FxBuildHasher, FxHashMap};

/// Up to this length, comparing all pairs of steps is quicker than hashing.
const SHORT: usize = 16;

/// Splits a closed walk, wherever it comes back to a vertex, into loops that pass no vertex twice. `vertex_of` gives
/// the vertex that a step leaves.
#[inline]
pub(crate) fn split_walk<Step: Copy, Vertex: Eq + Hash>(
    walk: &[Step],
    vertex_of: impl Fn(Step) -> Vertex,
    mut add_loop: impl FnMut(&[Step]),
) {
    let is_new = |at: usize| walk[..at].iter().all(|&earlier| vertex_of(earlier) != vertex_of(walk[at]));
    if walk.len() <= SHORT && (1..walk.len()).all(is_new) {
        return add_loop(walk);
    }
    let mut path: Vec<Step> = Vec::with_capacity(walk.len());
    let mut places = FxHashMap::with_capacity_and_hasher(walk.len(), FxBuildHasher);
    for &step in walk {
        let place = *places.entry(vertex_of(step)).or_insert(path.len());
        if place < path.len() {
            add_loop(&path[place..]);
            path.drain(place..).skip(1).for_each(|passed| _ = places.remove(&vertex_of(passed)));
        }
        path.push(step);
    }
    add_loop(&path);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_walk_is_cut_wherever_it_comes_back() {
        let mut loops = Vec::new();
        split_walk(&[0, 1, 2, 3, 4, 2, 1, 5, 3], |vertex| vertex, |ring| loops.push(ring.to_vec()));
        assert_eq!(loops, [vec![2, 3, 4], vec![1, 2], vec![0, 1, 5, 3]]);
    }
}
