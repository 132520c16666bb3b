//! Dropping the vertices that only lie on a straight edge.

use rustc_hash::FxHashSet;

use crate::geometry::{Cancelled, DVec3, Progress, Tolerance, distance_in_space};
use crate::solid::faces::Faces;
use crate::solid::links::{Links, ordered};
use crate::solid::{Polygons, VertexId};

/// The faces without their needless corners; `None` if there are none.
pub(super) fn straightened(
    polygons: &Polygons,
    links: &Links,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Option<Faces>, Cancelled> {
    let Polygons { points, faces, .. } = polygons;
    let Some(mut is_passing) = passing_vertices(polygons, links) else { return Ok(None) };
    let stars = links.stars(points.len());
    let neighbours = |vertex: VertexId| stars.edges_at(vertex).map(move |edge| links.far_end(edge, vertex));
    let mut straightener = Straightener {
        points,
        links,
        tolerance,
        is_dropped: vec![false; points.len()],
        shortcuts: FxHashSet::default(),
    };
    // Chains that begin at a true corner go first. What then remains are rings with no such corner.
    let is_corner: Vec<bool> = is_passing.iter().map(|is_passing| !is_passing).collect();
    let vertices = (0..points.len()).map(VertexId::new);
    let mut chain = Vec::new();
    for start in vertices
        .clone()
        .filter(|vertex| is_corner[vertex.index()])
        .chain(vertices.filter(|vertex| !is_corner[vertex.index()]))
    {
        if !is_corner[start.index()] && !std::mem::take(&mut is_passing[start.index()]) {
            continue;
        }
        for first in neighbours(start) {
            chain.clear();
            chain.extend([start, first]);
            while let [.., previous, last] = chain[..]
                && std::mem::take(&mut is_passing[last.index()])
            {
                chain.extend(neighbours(last).find(|&next| next != previous));
            }
            if !is_corner[start.index()] && chain.len() > 2 {
                begin_at_a_corner(&mut chain, points);
            }
            straightener.straighten(&chain, progress)?;
        }
    }
    let is_dropped = straightener.is_dropped;
    Ok(is_dropped.contains(&true).then(|| {
        faces.rewritten(|half_edge, ring| {
            ring.extend(Some(faces.corners()[half_edge]).filter(|corner| !is_dropped[corner.index()]))
        })
    }))
}

/// The vertices with just two edges, where each face passes from one to the other; `None` if there are none.
fn passing_vertices(polygons: &Polygons, links: &Links) -> Option<Vec<bool>> {
    let mut degrees = vec![0_u8; polygons.points.len()];
    links.ends.as_flattened().iter().for_each(|end| degrees[end.index()] = degrees[end.index()].saturating_add(1));
    let slit_ends = polygons.faces.loops.iter().filter(|ring| ring.len() < 3).flatten();
    let chords = links.ends.iter().filter(|&ends| !polygons.chords.is_empty() && polygons.chords.contains_key(ends));
    slit_ends.chain(polygons.wires.iter().chain(chords).flatten()).for_each(|end| degrees[end.index()] = u8::MAX);
    degrees.contains(&2).then(|| degrees.iter().map(|&degree| degree == 2).collect())
}

/// Turns a chain that ends where it begins, so that it does so at a vertex that is sure to be a corner.
fn begin_at_a_corner(ring: &mut Vec<VertexId>, points: &[DVec3]) {
    ring.pop();
    let distance = |at: usize| points[ring[at].index()].distance_squared(points[ring[0].index()]);
    let furthest = (0..ring.len()).max_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    ring.rotate_left(furthest);
    ring.push(ring[0]);
}

struct Straightener<'a> {
    points: &'a [DVec3],
    links: &'a Links,
    tolerance: Tolerance,
    is_dropped: Vec<bool>,
    shortcuts: FxHashSet<[VertexId; 2]>,
}

impl Straightener<'_> {
    /// Replaces a chain by one edge if it is straight, and else splits it at its furthest vertex and tries the parts.
    fn straighten(&mut self, chain: &[VertexId], progress: &Progress) -> Result<(), Cancelled> {
        let mut pending = smallvec::SmallVec::<[&[VertexId]; 8]>::from_elem(chain, 1);
        while let Some(chain) = pending.pop() {
            progress.check()?;
            let &[first, _, .., last] = chain else { continue };
            let segment = [first, last].map(|end| self.points[end.index()]);
            let strays =
                (1..chain.len() - 1).map(|at| (distance_in_space(self.points[chain[at].index()], segment), at));
            let (stray, furthest) = strays.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
            // A second edge between the same vertices would leave a face with no area.
            let is_free = first != last && !self.links.joins([first, last]);
            if stray <= self.tolerance.distance() && is_free && self.shortcuts.insert(ordered([first, last])) {
                chain[1..chain.len() - 1].iter().for_each(|vertex| self.is_dropped[vertex.index()] = true);
            } else {
                pending.extend([&chain[..=furthest], &chain[furthest..]]);
            }
        }
        Ok(())
    }
}
