//! The objects of a document, or the parts of an assembly, as one solid.

use super::{Polygons, Solid, SolidError};
use crate::geometry::{Precision, Progress, Tolerance};

/// Several solids as one, each where it stands. They are not united: pieces that overlap stay so.
pub(crate) fn combined(solids: &[Solid], progress: &Progress) -> Result<Solid, SolidError> {
    let mut polygons = Polygons::new();
    let mut first = 0;
    for solid in solids {
        progress.check()?;
        solid.points().iter().for_each(|&point| _ = polygons.add_point(point));
        for face in solid.faces() {
            for (position, corners) in solid.face_loops(face).enumerate() {
                let corners: Vec<u32> = corners.iter().map(|corner| first + corner.0).collect();
                if position == 0 { polygons.add_face(&corners) } else { polygons.add_hole(&corners) }
            }
            match solid.face_cylinder(face) {
                Some(cylinder) if solid.is_cylinder_stated(face) => polygons.set_cylinder(cylinder),
                Some(cylinder) => polygons.set_recognised_cylinder(cylinder),
                None => {}
            }
        }
        solid.wires().for_each(|ends| polygons.add_edge(ends.map(|end| first + end)));
        first += solid.points().len() as u32;
    }
    let widest = solids.iter().map(Solid::tolerance).max_by(|a, b| a.distance().total_cmp(&b.distance()));
    polygons.set_precision(widest.map_or(Precision::Exact, Tolerance::as_precision));
    Solid::from_polygons(polygons, progress)
}
