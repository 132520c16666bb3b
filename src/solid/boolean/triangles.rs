//! A solid from triangles that close but may have slivers, with Manifold.

use itertools::Itertools;
use manifold_rust::manifold::Manifold;
use manifold_rust::types::MeshGL64;
use rustc_hash::{FxHashMap, FxHashSet};

use super::facets::checked;
use crate::geometry::lists::sides;
use crate::geometry::{DVec3, Partition, Progress};
use crate::solid::faces::area_vector;
use crate::solid::{FaceId, Polygons, Solid, SolidError};

/// How often the corners of unsound faces are nudged, and by what share of the tolerance.
const NUDGES: usize = 5;
const NUDGE: f64 = 0.1;

/// Three corners, and the number of the face that they are part of.
pub(crate) type Triangle = ([usize; 3], u64);

impl Solid {
    /// The solid of triangles that close and are wound outward, without what is within a tolerance of nothing. Edges within
    /// one face are smooth.
    pub(crate) fn from_triangles(
        points: &[DVec3],
        triangles: &[Triangle],
        tolerance: f64,
        progress: &Progress,
    ) -> Result<Self, SolidError> {
        let (mut points, triangles) = simplified(points, triangles, tolerance)?;
        let mut solid = built(&points, &triangles, progress)?;
        // What is left of the slivers gets an area, and what touches is parted, by moving their corners a very little.
        for pass in 1..=NUDGES {
            let mut sore = FxHashSet::default();
            for face in solid.faces() {
                if solid.is_sliver(face, NUDGE * tolerance / 8.0) || solid.face_defect(face, progress)?.is_some() {
                    sore.extend(
                        solid.faces.points_of(face, &solid.points).map(|point| point.to_array().map(f64::to_bits)),
                    );
                }
            }
            if sore.is_empty() {
                break;
            }
            for (number, point) in points.iter_mut().enumerate() {
                if sore.contains(&point.to_array().map(f64::to_bits)) {
                    let angles = DVec3::new(12.9, 78.2, 37.7) * (number * NUDGES + pass) as f64;
                    *point += angles.map(f64::sin).normalize() * NUDGE * tolerance;
                }
            }
            solid = built(&points, &triangles, progress)?;
        }
        Ok(solid)
    }

    /// Whether a face touches itself, or it or one of its loops or sides is narrower than a width.
    fn is_sliver(&self, face: FaceId, width: f64) -> bool {
        let length = |[from, to]: [_; 2]| self.point(from).distance(self.point(to));
        let is_narrow =
            |ring: &[_]| area_vector(ring, &self.points).length() <= width * sides(ring).map(length).sum::<f64>();
        !self.faces.corners_of(face).iter().all_unique()
            || self.faces.sides_of(face).any(|side| length(side) <= width)
            || self.face_loops(face).any(is_narrow)
    }
}

/// The mesh without short edges, needless corners, and shells that hold nothing.
fn simplified(
    points: &[DVec3],
    triangles: &[Triangle],
    tolerance: f64,
) -> Result<(Vec<DVec3>, Vec<Triangle>), SolidError> {
    let mut mesh = MeshGL64 { num_prop: 3, ..MeshGL64::default() };
    mesh.vert_properties.extend(points.iter().flat_map(DVec3::to_array));
    mesh.tri_verts.extend(triangles.iter().flat_map(|(corners, _)| corners.map(|corner| corner as u64)));
    mesh.face_id.extend(triangles.iter().map(|&(_, face)| face));
    let mesh = checked(checked(Manifold::from_mesh_gl64(&mesh))?.simplify(tolerance))?.get_mesh_gl64(-1);
    let points = mesh.vert_properties.chunks(mesh.num_prop as usize).map(DVec3::from_slice).collect_vec();
    let corners = mesh.tri_verts.as_chunks::<3>().0.iter().map(|corners| corners.map(|corner| corner as usize));
    let (mut triangles, mut shells) = (corners.zip(mesh.face_id).collect_vec(), Partition::new(points.len()));
    triangles.iter().flat_map(|(corners, _)| sides(corners)).for_each(|[from, to]| _ = shells.join(from, to));
    let mut measures = vec![(0.0, 0.0); points.len()];
    for (corners, _) in &triangles {
        let shell = shells.find(corners[0]);
        let [a, b, c] = corners.map(|corner| points[corner] - points[shell]);
        measures[shell].0 += a.dot(b.cross(c)) / 6.0;
        measures[shell].1 += (b - a).cross(c - a).length() / 2.0;
    }
    triangles
        .retain(|(corners, _)| Some(measures[shells.find(corners[0])]).is_some_and(|it| it.0.abs() > tolerance * it.1));
    Ok((points, triangles))
}

fn built(points: &[DVec3], triangles: &[Triangle], progress: &Progress) -> Result<Solid, SolidError> {
    let (mut polygons, mut beside, mut smooth) = (Polygons::new(), FxHashMap::default(), Vec::new());
    points.iter().for_each(|&point| _ = polygons.add_point(point));
    for &(corners, face) in triangles {
        let corners = corners.map(|corner| corner as u32);
        polygons.add_face(&corners);
        for [from, to] in sides(&corners) {
            smooth.extend((beside.insert([from.min(to), from.max(to)], face) == Some(face)).then_some([from, to]));
        }
    }
    polygons.set_smooth_edges(smooth);
    polygons.set_trusted();
    Solid::from_polygons(polygons, progress)
}
