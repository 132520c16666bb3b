//! Moves rulings from where the facets have them to where the cylinder does.
//!
//! A mesh need have no vertex on a silhouette, and a flat face that cuts a facet meets it inside the circle. Left so,
//! a hole would be narrower from the side than from the end, and lines would stop short of their arcs.

use itertools::Itertools;

use super::{Cylinders, Seen};
use crate::drawing::hidden::Scene;
use crate::geometry::{Cancelled, DVec3, Progress};
use crate::solid::{EdgeId, EdgeKind, FaceId};

/// No corner moves further than this share of the radius, which is the width of the coarsest facet.
const FURTHEST: f64 = 0.55;

impl Cylinders {
    pub(in crate::drawing) fn true_rulings(&self, scene: &mut Scene, progress: &Progress) -> Result<(), Cancelled> {
        let mut moved = Vec::new();
        for (seen, &facet) in self.seen.iter().flat_map(|seen| seen.facets.iter().map(move |facet| (seen, facet))) {
            progress.check()?;
            for (corners, edges) in scene.solid.face_loops(facet).zip(scene.solid.face_edges(facet)) {
                for ((_, &before), (corner, &after)) in corners.iter().zip(edges).circular_tuple_windows() {
                    let point = scene.points[corner.index()];
                    let step = [(before, after), (after, before)].into_iter().find_map(|(ruling, rim)| {
                        let step = self.step_of_ruling(scene, seen, facet, ruling)?;
                        Some(seen.kept_in_plane(step, normal_beyond(scene, facet, rim)))
                    });
                    moved.extend(step.map(|step| (corner.index(), point + step)));
                }
            }
        }
        moved.into_iter().for_each(|(corner, point)| scene.points[corner] = point);
        Ok(())
    }

    /// The way from an edge of a facet to its true place, if it is a ruling and is out of place.
    fn step_of_ruling(&self, scene: &Scene, seen: &Seen, facet: FaceId, edge: EdgeId) -> Option<DVec3> {
        let solid = scene.solid;
        let other = solid.edge_faces(edge).find(|&face| face != facet)?;
        let is_smooth = solid.edge_kind(edge) == EdgeKind::Smooth;
        if is_smooth && (seen.is_end_on || scene.facings[facet.index()] == scene.facings[other.index()]) {
            return None;
        }
        let [arm, far_arm] = solid.edge_ends(edge).map(|end| seen.arm_to(scene.points[end.index()]));
        if arm.distance(far_arm) > self.reach {
            return None;
        }
        let step = match (is_smooth, solid.face_cylinder(other)) {
            (true, cylinder) if cylinder == solid.face_cylinder(facet) => {
                let sideways = seen.axis.cross(DVec3::Z).normalize();
                let step = sideways * seen.radius.copysign(sideways.dot(arm)) - arm;
                Some(step).filter(|step| step.dot(sideways).abs() > scene.tolerance)?
            }
            (false, None) if seen.radius - arm.length() > self.reach => {
                let along_face = seen.axis.cross(normal_beyond(scene, facet, edge)?).try_normalize()?;
                let past_middle = along_face.dot(arm);
                let half_chord = (seen.radius.powi(2) - arm.length_squared() + past_middle.powi(2)).sqrt();
                along_face * (half_chord.copysign(past_middle) - past_middle)
            }
            _ => return None,
        };
        (step.length() <= FURTHEST * seen.radius).then_some(step)
    }
}

impl Seen {
    /// A step across the axis, with the slide along it that keeps a corner in the face that ends the cylinder.
    fn kept_in_plane(&self, step: DVec3, normal: Option<DVec3>) -> DVec3 {
        let slide = normal.map(|normal| normal.dot(step) / normal.dot(self.axis));
        step - self.axis * slide.filter(|slide| slide.abs() <= FURTHEST * self.radius).unwrap_or(0.0)
    }
}

/// The normal of the flat face on the other side of an edge of a facet.
fn normal_beyond(scene: &Scene, facet: FaceId, edge: EdgeId) -> Option<DVec3> {
    let solid = scene.solid;
    let face = solid.edge_faces(edge).find(|&face| face != facet && solid.face_cylinder(face).is_none())?;
    Some(scene.frame.viewed(solid.face_plane(face).normal()))
}
