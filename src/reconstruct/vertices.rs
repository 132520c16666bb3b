//! Stage 2: junctions of the views that agree on their shared coordinates are candidate vertices.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::clean::{Junction, Net, NetView, Role};
use super::given::Places;
use super::limits::{Limits, Stop};
use super::skeleton::Vertex;
use crate::geometry::{Bounds, BoxTree, DVec3, Tolerance};

pub(super) fn candidate_vertices(net: &Net, limits: &Limits) -> Result<Vec<Vertex>, Stop> {
    let (first, second, third) = (&net.views[0], &net.views[1], net.views.get(2));
    let shared = 3 - first.axis() - second.axis();
    let mut columns: FxHashMap<u64, Vec<(u32, DVec3)>> = FxHashMap::default();
    for junction in possible_corners(second) {
        columns.entry(junction.1[shared].to_bits()).or_default().push(junction);
    }

    let mut vertices = Vec::new();
    for (turn, (a, mut point)) in possible_corners(first).enumerate() {
        limits.check_turn(turn, vertices.len())?;
        for &(b, other) in columns.get(&point[shared].to_bits()).into_iter().flatten() {
            point[first.axis()] = other[first.axis()];
            let in_third =
                |view: &NetView| view.junction_at(point).filter(|&c| view.junctions[c as usize].role != Role::Loose);
            vertices.extend(third.map_or(Some(0), in_third).map(|c| Vertex::new(point, [a, b, c])));
        }
    }
    Ok(vertices)
}

/// The junctions at which a corner could be seen, as points of no depth.
fn possible_corners(view: &NetView) -> impl Iterator<Item = (u32, DVec3)> + '_ {
    let place = |junction: &Junction| view.frame.point_at(junction.point, 0.0) + 0.0;
    let junctions = (0..).zip(&view.junctions).filter(|(_, junction)| junction.role != Role::Loose);
    junctions.map(move |(number, junction)| (number, place(junction)))
}

/// Drops the candidates that have no label.
pub(super) fn keep_labelled(vertices: &mut Vec<Vertex>, places: &Places, tolerance: Tolerance) {
    let places = places.values().map(|&place| Bounds::of([place])).collect_vec();
    let (tree, gap) = (BoxTree::new(&places), 2.0 * tolerance.distance());
    vertices.retain(|vertex| {
        let (spot, mut is_labelled) = (Bounds::of([vertex.point]), false);
        tree.for_each_meeting(spot, gap, |place| is_labelled |= places[place].meets(spot, gap));
        is_labelled
    });
}
