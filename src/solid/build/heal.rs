//! Healing welded polygons: slivers go, warped polygons become triangles, and T-junctions are mended.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::walls;
use crate::geometry::{Bounds, Cancelled, DVec3, Precision, Progress, Tolerance};
use crate::solid::faces::{Faces, area_vector};
use crate::solid::fit::{polygon_plane, warp};
use crate::solid::junctions::VertexIndex;
use crate::solid::links::Links;
use crate::solid::triangles::triangles;
use crate::solid::{FaceId, VertexId};

/// Mending an edge can uncover another T-junction, on the parts. Real files need two rounds at most.
const MENDING_ROUNDS: usize = 3;

/// Flat faces with an area, which meet edge to edge wherever they can.
pub(super) fn heal(
    points: &[DVec3],
    faces: &Faces,
    bounds: Bounds,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<(Faces, Links), Cancelled> {
    let attempt = |least_width: Tolerance| {
        let mut tidier = Tidier { points, tolerance, least_width, faces: faces.emptied(), has_dropped: false };
        for face in faces.ids() {
            progress.pace(face.index())?;
            tidier.add(faces, face, progress)?;
        }
        let (faces, links) = mend(points, tidier.faces, tolerance, progress)?;
        Ok((walls::without_doubles(points, faces, links, tolerance, progress)?, tidier.has_dropped))
    };
    let (healed, has_dropped) = attempt(tolerance)?;
    let open_count = healed.1.open_edges().count();
    if open_count == 0 || !has_dropped {
        return Ok(healed);
    }
    // Slivers side by side can leave a gap too wide to mend. Then they are better kept.
    let (cautious, _) = attempt(Tolerance::new(bounds, Precision::Exact))?;
    Ok(if cautious.1.open_edges().count() < open_count { cautious } else { healed })
}

struct Tidier<'a> {
    points: &'a [DVec3],
    tolerance: Tolerance,
    least_width: Tolerance,
    faces: Faces,
    has_dropped: bool,
}

impl Tidier<'_> {
    fn add(&mut self, source: &Faces, face: FaceId, progress: &Progress) -> Result<(), Cancelled> {
        if let (1, &[a, b, c]) = (source.loop_range(face).len(), source.corners_of(face)) {
            self.add_triangle([a, b, c], source, face);
            return Ok(());
        }
        let Some(polygon) = self.tidied(source, face) else { return Ok(()) };
        let only = FaceId(0);
        let corners = polygon.points_of(only, self.points);
        let plane = polygon_plane(corners.clone(), polygon.area_vector(only, self.points));
        if warp(corners, plane) <= self.tolerance.distance() {
            self.faces.push_copy(&polygon, only);
            return Ok(());
        }
        for triangle in triangles(self.points, &polygon, only, plane.normal(), self.tolerance, progress)? {
            self.add_triangle(triangle, source, face);
        }
        Ok(())
    }

    fn add_triangle(&mut self, corners: [VertexId; 3], source: &Faces, face: FaceId) {
        let [a, b, c] = corners.map(|corner| self.points[corner.index()]);
        let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
        if (b - a).cross(c - a).length_squared() > longest * self.least_width.distance().powi(2) {
            self.faces.loops.push(corners);
            self.faces.close(source.surfaces[face.index()]);
        } else {
            self.has_dropped |= corners.iter().all_unique();
        }
    }

    /// The face alone, with no corner twice in a row and its holes wound against its outline; `None` for a sliver.
    fn tidied(&mut self, source: &Faces, face: FaceId) -> Option<Faces> {
        let mut loops = source.loops_of(face).map(|ring| {
            let mut ring: Vec<VertexId> = ring.iter().copied().dedup().collect();
            ring.pop_if({
                let first = ring.first().copied();
                move |last| Some(*last) == first
            });
            ring
        });
        let outline = loops.next().filter(|ring| ring.len() >= 3)?;
        let normal = area_vector(&outline, self.points);
        let mut polygon = Faces::default();
        polygon.loops.push(outline);
        for mut hole in loops.filter(|ring| ring.len() >= 2) {
            if area_vector(&hole, self.points).dot(normal) > 0.0 {
                hole.reverse();
            }
            polygon.loops.push(hole);
        }
        polygon.close(source.surfaces[face.index()]);
        // A thin triangle is twice as wide as its area over half its perimeter, and any other polygon less.
        let width =
            4.0 * polygon.area_vector(FaceId(0), self.points).length() / polygon.perimeter(FaceId(0), self.points);
        self.has_dropped |= width <= self.least_width.distance();
        (width > self.least_width.distance()).then_some(polygon)
    }
}

/// Splits each open edge at the ends of other open edges that lie on it.
fn mend(
    points: &[DVec3],
    mut faces: Faces,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<(Faces, Links), Cancelled> {
    let mut links = Links::new(&faces, points.len(), progress)?;
    for _ in 0..MENDING_ROUNDS {
        let open_ends = links.open_edges().flat_map(|edge| links.ends[edge.index()]);
        let loose = VertexIndex::new(points, open_ends, tolerance, progress)?;
        let mut junctions = FxHashMap::default();
        for edge in links.open_edges() {
            progress.check()?;
            let found = loose.between(links.ends[edge.index()]);
            if !found.is_empty() {
                junctions.insert(edge, found);
            }
        }
        if junctions.is_empty() {
            break;
        }
        faces = faces.rewritten(|half_edge, ring| {
            ring.push(faces.corners()[half_edge]);
            match junctions.get(&links.edge_of[half_edge]) {
                Some(found) if links.is_forward(&faces, half_edge) => ring.extend(found),
                Some(found) => ring.extend(found.iter().rev()),
                None => {}
            }
        });
        links = Links::new(&faces, points.len(), progress)?;
    }
    Ok((faces, links))
}
