//! Making recognised cylinders touch exactly where they nearly do.
//!
//! Each is fitted on its own, so two that a designer made tangent cross or miss by a rounding error. Their arcs would
//! then cross a little way from their common corner, which CAD programs refuse.

use itertools::Itertools;

use crate::geometry::{Axes, Cancelled, DVec3, Profile, Progress, Surface};
use crate::solid::curved::ROUNDNESS;
use crate::solid::{FaceId, Solid};

/// A cylinder is changed by no more than this many tolerances for one contact.
const MOST_MOVED: f64 = 4.0 * ROUNDNESS;
/// Each contact is mended in turn, which upsets the others less and less.
const PASSES: usize = 60;

impl Solid {
    pub(super) fn close_contacts(&mut self, progress: &Progress) -> Result<(), Cancelled> {
        let is_movable = |&face: &FaceId| self.face_cylinder(face).is_some() && !self.is_stated(face);
        let stars = self.links.stars(self.points.len());
        let mut contacts = Vec::new();
        for vertex in self.vertices() {
            progress.pace(vertex.index())?;
            let faces = stars.edges_at(vertex).flat_map(|edge| self.edge_faces(edge));
            let surface = |&face: &FaceId| self.surface_id(face).ok_or(face);
            let cylinders = faces.clone().filter(is_movable).unique_by(surface);
            let pairs = cylinders.flat_map(|own| faces.clone().map(move |other| [own, other]));
            contacts
                .extend(pairs.filter(|[a, b]| surface(a) != surface(b)).filter(|&faces| self.contact(faces).is_some()));
        }
        let contacts =
            contacts.into_iter().unique_by(|faces| faces.map(|face| self.surface_id(face).ok_or(face))).collect_vec();
        for _ in 0..PASSES {
            progress.check()?;
            for &faces in &contacts {
                let (Some((shift, growth)), Some(id)) = (self.contact(faces), self.surface_id(faces[0])) else {
                    continue;
                };
                if let Surface::Turned(Axes { origin, .. }, Profile::Cylinder { radius }) =
                    &mut self.exact.surfaces[id.index()].surface
                {
                    (*origin, *radius) = (*origin + shift, *radius + growth);
                }
            }
        }
        Ok(())
    }

    /// How the cylinder of the first face must move and grow to touch the plane or the parallel cylinder of the second;
    /// `None` unless it nearly does.
    fn contact(&self, [own, other]: [FaceId; 2]) -> Option<(DVec3, f64)> {
        let (own, reach) = (self.face_cylinder(own)?, MOST_MOVED * self.tolerance.distance());
        let is_slight = |sine: f64| sine.abs() * self.bounds.size().length() <= self.tolerance.distance();
        let (away, distance, wanted) = match self.true_surface(other) {
            Surface::Plane(plane) if is_slight(plane.normal().dot(own.axis)) => {
                let height = plane.height_of(own.origin);
                (plane.normal() * height.signum(), height.abs(), [(own.radius, 1.0); 2])
            }
            surface => {
                let other = surface.cylinder().filter(|other| is_slight(other.axis.cross(own.axis).length()))?;
                let (away, distance) =
                    (own.origin - other.origin).reject_from_normalized(own.axis).normalize_and_length();
                let within = own.radius - other.radius;
                (away, distance, [(own.radius + other.radius, 1.0), (within.abs(), within.signum())])
            }
        };
        let (wanted, sense) =
            wanted.into_iter().find(|(wanted, _)| (distance - wanted).abs() <= reach && distance > reach)?;
        let half = (wanted - distance) / 2.0;
        Some((away * half, -half * sense))
    }
}
