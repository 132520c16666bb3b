//! Stage 2: junctions of the views that agree on their shared coordinates are candidate vertices.

use rustc_hash::FxHashMap;

use super::clean::{Junction, Net, NetView, Role};
use super::limits::{Limits, Stop};
use super::skeleton::Vertex;
use crate::geometry::DVec3;

pub(super) fn candidate_vertices(net: &Net, limits: &Limits) -> Result<Vec<Vertex>, Stop> {
    let (first, second, third) = (&net.views[0], &net.views[1], net.views.get(2));
    let shared = 3 - first.axis() - second.axis();
    let mut columns: FxHashMap<u64, Vec<(u32, DVec3, Role)>> = FxHashMap::default();
    for junction in possible_corners(second) {
        columns.entry(junction.1[shared].to_bits()).or_default().push(junction);
    }

    let mut vertices = Vec::new();
    for (turn, (a, mut point, role)) in possible_corners(first).enumerate() {
        limits.check_turn(turn, vertices.len())?;
        for &(b, other, other_role) in columns.get(&point[shared].to_bits()).into_iter().flatten() {
            point[first.axis()] = other[first.axis()];
            let checked = match third {
                Some(view) => view.junction_at(point).map(|c| (c, view.junctions[c as usize].role)),
                None => Some((0, Role::Meeting)),
            };
            if let Some((c, third_role)) = checked.filter(|&(_, role)| role != Role::Loose) {
                vertices.push(Vertex::new(point, [a, b, c], role.max(other_role).max(third_role)));
            }
        }
    }
    Ok(vertices)
}

/// The junctions at which a corner could be seen, as points of no depth.
fn possible_corners(view: &NetView) -> impl Iterator<Item = (u32, DVec3, Role)> + '_ {
    let place = |junction: &Junction| view.frame.point_at(junction.point, 0.0) + 0.0;
    let junctions = (0..).zip(&view.junctions).filter(|(_, junction)| junction.role != Role::Loose);
    junctions.map(move |(number, junction)| (number, place(junction), junction.role))
}
