//! The objects of a document, or the parts of an assembly, as one solid.

use super::curved::EdgeMark;
use super::{CurveId, Polygons, Solid, SolidError, SurfaceId, VertexId};
use crate::geometry::{Precision, Progress, Tolerance};

/// Several solids as one, each where it stands. They are not united: pieces that overlap stay so.
pub(crate) fn combined(solids: &[Solid], progress: &Progress) -> Result<Solid, SolidError> {
    let mut polygons = Polygons::new();
    for solid in solids {
        progress.check()?;
        let first = polygons.points.len() as u32;
        let (surfaces, curves) = (polygons.exact.surfaces.len(), polygons.exact.curves.len());
        let moved = |vertex: VertexId| VertexId(first + vertex.0);
        polygons.points.extend(solid.points());
        polygons.exact.surfaces.extend_from_slice(&solid.exact.surfaces);
        polygons.exact.curves.extend_from_slice(&solid.exact.curves);
        for face in solid.faces() {
            solid.face_loops(face).for_each(|ring| polygons.faces.loops.push(ring.iter().copied().map(moved)));
            polygons.faces.close(solid.surface_id(face).map(|surface| SurfaceId::new(surfaces + surface.index())));
        }
        for edge in solid.edges() {
            let curve = solid.curve_id(edge).map(|curve| CurveId::new(curves + curve.index()));
            polygons.mark_edge(solid.edge_ends(edge).map(moved), EdgeMark { curve, ..solid.edge_mark(edge) });
        }
        solid.wires().for_each(|ends| polygons.add_edge(ends.map(|end| first + end)));
    }
    let widest = solids.iter().map(Solid::tolerance).max_by(|a, b| a.distance().total_cmp(&b.distance()));
    polygons.set_precision(widest.map_or(Precision::Exact, Tolerance::as_precision));
    Solid::from_polygons(polygons, progress)
}
