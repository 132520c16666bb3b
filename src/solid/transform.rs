//! Moving, turning, scaling and mirroring.

use glam::DMat3;

use super::fit::unit;
use super::links::Links;
use super::polygons::is_in_range;
use super::{Body, Solid, SolidError, TrueSurface};
use crate::geometry::{Bounds, DAffine3, Plane};

/// The least volume of the unit cube's image, once each of its edges is scaled back to unit length. Below this, the
/// transform is singular but for rounding.
const LEAST_DETERMINANT: f64 = 1e-12;

impl Solid {
    /// The solid under an affine transform. A mirrored solid is still wound outward, the tolerance scales with the
    /// solid, and curved faces keep their true surfaces. A cylinder stays one if it stays circular.
    ///
    /// ```
    /// use threeview::geometry::{DAffine3, DVec3};
    /// use threeview::solid::Solid;
    ///
    /// let mirrored = Solid::wedge(DVec3::ONE)?.transformed(DAffine3::from_scale(DVec3::new(-4.0, 1.0, 1.0)))?;
    /// assert_eq!(mirrored.volume(), Some(2.0));
    /// # Ok::<(), threeview::solid::SolidError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the transform is singular or not finite.
    pub fn transformed(&self, transform: DAffine3) -> Result<Self, SolidError> {
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = transform.matrix3;
        let handedness = x.normalize().cross(y.normalize()).dot(z.normalize());
        let points: Vec<_> = self.points.iter().map(|&point| transform.transform_point3(point)).collect();
        if !(handedness.abs() > LEAST_DETERMINANT && points.iter().all(|&point| is_in_range(point))) {
            return Err(SolidError::BadTransform);
        }
        let bounds = Bounds::of(points.iter().copied());
        let stretch = greatest_stretch(transform.matrix3);
        let tolerance = self.tolerance.stretched(stretch, bounds);
        let least_stretch = greatest_stretch((transform.matrix3 / stretch).inverse()).recip() * stretch;
        if least_stretch.is_nan() || least_stretch * self.bounds.size().length() <= tolerance.distance() {
            return Err(SolidError::BadTransform);
        }

        let [x, y, z] = [x, y, z].map(|axis| axis / stretch);
        let for_normals = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * handedness.signum();
        let plane_of = |face| {
            let (plane, corner) = (self.face_plane(face), self.point(self.faces.corners_of(face)[0]));
            let foot = corner - plane.normal() * plane.height_of(corner);
            Plane::with_unit_normal(transform.transform_point3(foot), unit(for_normals * plane.normal()))
        };
        let planes = self.faces().map(plane_of).collect();
        let (mut faces, mut links) = (self.faces.clone(), self.links.clone());
        if handedness < 0.0 {
            self.faces().for_each(|face| faces.reverse(face));
            (0..faces.loops.len()).for_each(|ring| links.edge_of[faces.loops.range(ring)].reverse());
            links = Links::with_edges(&faces, links.ends, links.edge_of);
        }
        let (mut exact, mut is_lost) = (self.exact.clone(), Vec::new());
        for TrueSurface { surface, is_stated, .. } in &mut exact.surfaces {
            let moved = surface.transformed(transform, self.bounds, tolerance.distance());
            let moved = moved.filter(|moved| *is_stated || moved.kind() == surface.kind());
            is_lost.push(moved.map(|moved| *surface = moved).is_none());
        }
        for curve in &mut exact.curves {
            *curve = curve.transformed(transform).ok_or(SolidError::BadTransform)?;
        }

        let mut solid = Self::assembled((points, faces, links), planes, exact, tolerance);
        self.edges().for_each(|edge| solid.set_edge_mark(edge, self.edge_mark(edge)));
        solid.forget_surfaces(&is_lost);
        solid.bodies =
            self.bodies.iter().map(|body| Body { placement: transform * body.placement, ..body.clone() }).collect();
        Ok(solid)
    }
}

/// A bound on how much a matrix lengthens any vector, exact for turns and for scaling along the axes.
fn greatest_stretch(matrix: DMat3) -> f64 {
    let bound = |square: DMat3| {
        [square.x_axis, square.y_axis, square.z_axis]
            .map(|column| column.abs().element_sum())
            .into_iter()
            .fold(0.0, f64::max)
    };
    bound(matrix.transpose() * matrix).min(bound(matrix * matrix.transpose())).sqrt()
}
