//! Cutting a solid in two with a plane.
//!
//! Each vertex is classified once, and every other decision follows from those classes, so no two can disagree. Faces
//! that the plane does not touch are copied; each half is then capped with whatever closes its rim.

mod contacts;
mod half;
mod remnants;
mod rim;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cell::LazyCell;

use half::Half;

use super::fit::warp;
use super::{FaceId, Solid, SolidError, SolidKind};
use crate::geometry::{Cancelled, DVec3, Plane, Progress, Tolerance, flattener};
use crate::planar::Outline;

/// What a plane cuts a solid into.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Halves {
    /// The material on the side that the plane's normal points to.
    pub above: Option<Solid>,
    /// The material on the other side.
    pub below: Option<Solid>,
    /// The area of the material that was cut through.
    pub section_area: f64,
    /// The faces of the upper half that the cut made. Where the plane also lies in a face of the solid, that face
    /// and the cap beside it are one.
    pub above_caps: Vec<FaceId>,
    /// The faces of the lower half that the cut made.
    pub below_caps: Vec<FaceId>,
    /// The sides of the region that was cut through, with the material on their left as seen from above.
    pub section_outline: Vec<[DVec3; 2]>,
    /// How many of those sides belong to each body that was cut.
    pub(crate) outline_lengths: Vec<usize>,
}

/// Where a vertex is, or the places that a face reaches, as bits.
type Place = u8;
const ABOVE: Place = 1;
const BELOW: Place = 2;
const ON: Place = 4;

/// A face within this many tolerances of the plane lies in it. Rounding, and not its shape, would decide where a
/// plane so close to it passes through.
pub(crate) const NEARLY_FLUSH: f64 = 8.0;
/// A face that is steeper to the plane than this is near it only by being small.
const FLUSH_COSINE: f64 = 0.99;

/// A solid, classified against a plane.
struct Cut<'a> {
    solid: &'a Solid,
    plane: Plane,
    /// How near to the plane a vertex counts as in it. The halves have this tolerance.
    tolerance: Tolerance,
    vertex_places: Vec<Place>,
    face_places: Vec<Place>,
    progress: &'a Progress,
}

impl Solid {
    /// Cuts the solid in two. Both halves are closed, and their volumes add up to the whole, also where the plane
    /// passes through vertices, along edges or in a face. A plane that misses gives the whole and nothing.
    ///
    /// ```
    /// use threeview::geometry::{DVec3, Plane, Progress};
    /// use threeview::solid::Solid;
    ///
    /// let plane = Plane::new(DVec3::Z, DVec3::Z).unwrap();
    /// let halves = Solid::cuboid(DVec3::splat(4.0))?.slice(plane, &Progress::new())?;
    /// assert_eq!(halves.below.and_then(|half| half.volume()), Some(16.0));
    /// assert_eq!(halves.section_area, 16.0);
    /// # Ok::<(), threeview::solid::SolidError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If this is an open surface or a wireframe, or the work is cancelled.
    pub fn slice(&self, plane: Plane, progress: &Progress) -> Result<Halves, SolidError> {
        if self.kind != SolidKind::Closed {
            return Err(SolidError::NotClosed);
        }
        if !self.bodies.is_empty() {
            return self.slice_bodies(plane, progress);
        }
        let solid = self.with_corners_on(plane, progress)?.map_or(Cow::Borrowed(self), Cow::Owned);
        let cut = Cut::new(&solid, plane, progress);
        match cut.face_places.iter().fold(0, |all, places| all | places) & (ABOVE | BELOW) {
            ABOVE => return Ok(Halves { above: Some(self.clone()), ..Halves::default() }),
            BELOW | 0 => return Ok(Halves { below: Some(self.clone()), ..Halves::default() }),
            _ => {}
        }
        let (above, above_caps) = Half::new(&cut, ABOVE, false)?.capped()?;
        let lower = Half::new(&cut, BELOW, false)?;
        let section_outline = match cut.face_places.contains(&ON) {
            true => Half::new(&cut, BELOW, true)?.outline(),
            false => lower.outline(),
        };
        let (below, below_caps) = lower.capped()?;
        let (above_caps, above_area) = cut.truly_cut(&above, above_caps)?;
        let (below_caps, below_area) = cut.truly_cut(&below, below_caps)?;
        // Where a face grazes the plane, the part of it that is within the tolerance joins the cap of one half only.
        let section_area = above_area.min(below_area);
        Ok(Halves {
            above: Some(above),
            below: Some(below),
            section_area,
            above_caps,
            below_caps,
            outline_lengths: vec![section_outline.len()],
            section_outline,
        })
    }
}

impl<'a> Cut<'a> {
    fn new(solid: &'a Solid, plane: Plane, progress: &'a Progress) -> Self {
        let places_within = |reach: f64| -> Vec<Place> {
            let place = |&point: &DVec3| {
                let height = plane.height_of(point);
                if height > reach {
                    ABOVE
                } else if height < -reach {
                    BELOW
                } else {
                    ON
                }
            };
            solid.points.iter().map(place).collect()
        };
        let mut vertex_places = places_within(solid.tolerance.stretched(NEARLY_FLUSH, solid.bounds).distance());
        let mut tolerance = solid.tolerance;
        if vertex_places.contains(&ON) {
            let is_flush = |&face: &FaceId| {
                solid.faces.corners_of(face).iter().all(|corner| vertex_places[corner.index()] == ON)
                    && solid.face_plane(face).normal().dot(plane.normal()).abs() > FLUSH_COSINE
            };
            let corners = solid.faces().filter(is_flush).flat_map(|face| solid.faces.points_of(face, &solid.points));
            let excess = warp(corners, plane) / tolerance.distance();
            if excess > 1.0 {
                tolerance = tolerance.stretched(excess.log2().ceil().exp2(), solid.bounds);
            }
            vertex_places = places_within(tolerance.distance());
        }
        let places =
            |face| solid.faces.corners_of(face).iter().fold(0, |all, corner| all | vertex_places[corner.index()]);
        let face_places = solid.faces().map(places).collect();
        Self { solid, plane, tolerance, vertex_places, face_places, progress }
    }

    /// The caps of a half that are more than faces which lay in the plane already, and the area by which they are.
    fn truly_cut(&self, half: &Solid, caps: Vec<FaceId>) -> Result<(Vec<FaceId>, f64), Cancelled> {
        let mut areas: Vec<f64> = caps.iter().map(|&cap| half.true_face_area(cap)).collect();
        let flatten = flattener(self.plane.normal());
        let outline = |&cap: &FaceId| {
            Outline::new(half.faces.sides_of(cap).map(|side| side.map(|end| flatten(half.point(end)))).collect())
        };
        let outlines = LazyCell::new(|| caps.iter().map(outline).collect::<Vec<_>>());
        let mut has_flush_part = vec![false; caps.len()];
        for flush in
            self.solid.faces().filter(|&face| self.face_places[face.index()] == ON && !self.solid.is_stated(face))
        {
            let Some(inner) = self.solid.point_inside(flush, self.progress)? else { continue };
            let holds = |(&cap, outline): (&FaceId, &Outline)| {
                half.face_plane(cap).normal().dot(self.solid.face_plane(flush).normal()) > 0.0
                    && outline.encloses(flatten(inner))
            };
            if let Some(position) = caps.iter().zip(&*outlines).position(holds) {
                areas[position] -= self.solid.true_face_area(flush);
                has_flush_part[position] = true;
            }
        }
        let is_cut = |&position: &usize| {
            !has_flush_part[position]
                || areas[position] > half.tolerance.distance() * half.faces.perimeter(caps[position], &half.points)
        };
        let cut = (0..caps.len()).filter(is_cut);
        Ok((cut.clone().map(|position| caps[position]).collect(), cut.fold(0.0, |sum, position| sum + areas[position])))
    }
}
