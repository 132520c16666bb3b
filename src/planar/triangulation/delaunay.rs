//! The constrained Delaunay triangulation, which avoids thin triangles wherever they can be avoided.

use rustc_hash::FxHashMap;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation, mitigate_underflow};

use crate::geometry::DVec2;

/// The triangles to the left of the sides; `None` if the sides cross, or a corner lies on another side.
pub(super) fn triangulate(points: &[DVec2], successors: &[usize]) -> Option<Vec<[usize; 3]>> {
    // Where loops touch, two corners are one vertex.
    let mut numbers = FxHashMap::default();
    let (mut corner_of, mut places) = (Vec::new(), Vec::new());
    let number = |(corner, point): (usize, &DVec2)| {
        let place = mitigate_underflow(Point2::new(point.x + 0.0, point.y + 0.0));
        *numbers.entry([place.x.to_bits(), place.y.to_bits()]).or_insert_with(|| {
            corner_of.push(corner);
            places.push(place);
            places.len() - 1
        })
    };
    let vertex_of: Vec<usize> = points.iter().enumerate().map(number).collect();
    let sides: Vec<[usize; 2]> =
        successors.iter().enumerate().map(|(from, &to)| [vertex_of[from], vertex_of[to]]).collect();
    if sides.iter().any(|[from, to]| from == to) {
        return None;
    }
    let mut has_crossing = false;
    let mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::try_bulk_load_cdt(places, sides.clone(), |_| {
        has_crossing = true
    })
    .ok()?;
    if has_crossing || mesh.num_vertices() != corner_of.len() {
        return None;
    }

    let mut is_side = vec![false; mesh.num_directed_edges()];
    let mut pending = Vec::new();
    for side in sides {
        let [from, to] = side.map(FixedVertexHandle::from_index);
        let edge = mesh.get_edge_from_neighbors(from, to)?;
        if std::mem::replace(&mut is_side[edge.index()], true) {
            return None;
        }
        pending.push(edge.face());
    }
    let mut is_inside = vec![false; mesh.num_all_faces()];
    let mut triangles = Vec::with_capacity(points.len());
    while let Some(face) = pending.pop() {
        let face = face.as_inner()?;
        if std::mem::replace(&mut is_inside[face.index()], true) {
            continue;
        }
        triangles.push(face.vertices().map(|vertex| corner_of[vertex.index()]));
        for edge in face.adjacent_edges().into_iter().filter(|edge| !is_side[edge.index()]) {
            if is_side[edge.rev().index()] {
                return None;
            }
            pending.push(edge.rev().face());
        }
    }
    Some(triangles)
}
