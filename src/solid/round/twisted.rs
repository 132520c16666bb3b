//! Recognising cylinders whose facets are twisted.
//!
//! CAD programs divide each edge of a face on its own. Where the two ends of a cylinder differ, as under a slanted
//! face or a step, the vertices at one end do not line up with those at the other, and the triangles between them
//! lean. Only the corners tell the cylinder then. Such cylinders are sought along x, y and z.

use itertools::Itertools;

use super::circle::{Circle, LEAST_SWEEP, ROUNDNESS, SHARPEST_BEND};
use super::curves::Bends;
use crate::geometry::axis_frame;
use crate::geometry::{Cancelled, Cylinder, DVec2, DVec3, Progress};
use crate::solid::{FaceId, Solid};
use crate::solid::{SurfaceId, TrueSurface};

/// The sine of the most that a facet leans along the axis.
const GREATEST_LEAN: f64 = 0.25;
/// A face this many times wider than any facet so far is a flat whose corners happen to lie on the cylinder.
const WIDTH_RATIO: f64 = 2.5;
/// Fewer triangles than this have too few corners to prove a circle.
const FEWEST_FACETS: usize = 8;

/// A cylinder while it grows.
struct Sleeve<'a> {
    solid: &'a Solid,
    bends: &'a Bends,
    axis: usize,
    reach: f64,
    /// The corners of the facets, seen along the axis.
    corners: Vec<DVec2>,
    circle: Option<Circle>,
    facets: Vec<FaceId>,
    widest: f64,
}

impl Solid {
    /// Marks the facets of each cylinder that has a leaning triangle among them.
    pub(super) fn recognise_twisted_cylinders(&mut self, bends: &Bends, progress: &Progress) -> Result<(), Cancelled> {
        let mut is_taken: Vec<bool> = self.faces.surfaces.iter().map(Option::is_some).collect();
        for face in self.faces() {
            progress.pace(face.index())?;
            if is_taken[face.index()] {
                continue;
            }
            let Some(mut sleeve) = Sleeve::seeded(self, bends, face) else { continue };
            sleeve.grow(&mut is_taken, progress)?;
            if sleeve.facets.len() < FEWEST_FACETS {
                sleeve.facets.iter().for_each(|facet| is_taken[facet.index()] = false);
            } else if let Some(cylinder) = sleeve.cylinder() {
                let facets = sleeve.facets;
                self.add_recognised(cylinder, &facets);
            }
        }
        Ok(())
    }

    pub(super) fn add_recognised(&mut self, cylinder: Cylinder, facets: &[FaceId]) {
        facets
            .iter()
            .for_each(|facet| self.faces.surfaces[facet.index()] = Some(SurfaceId::new(self.exact.surfaces.len())));
        self.exact.surfaces.push(TrueSurface { surface: cylinder.into(), is_stated: false });
    }
}

impl<'a> Sleeve<'a> {
    /// The start of a sleeve, if the face is a leaning triangle with two neighbours on the circle through its corners.
    fn seeded(solid: &'a Solid, bends: &'a Bends, face: FaceId) -> Option<Self> {
        let &[a, b, c] = solid.faces.corners_of(face) else { return None };
        let normal = solid.face_plane(face).normal().abs();
        let (reach, triangle) = (ROUNDNESS * solid.tolerance.distance(), [a, b, c].map(|corner| solid.point(corner)));
        let axis = (0..3).filter(|&axis| normal[axis] <= GREATEST_LEAN).find(|&axis| {
            let [a, b, c] = triangle.map(|corner| seen(corner, axis));
            let is_leaning = [a - b, b - c, c - a].iter().all(|side| side.length_squared() > reach * reach);
            let is_on_circle = |&(_, other): &(_, FaceId)| {
                let mut corners = solid.faces.points_of(other, &solid.points);
                corners.all(|corner| are_on_one_circle([a, b, c], seen(corner, axis), reach))
            };
            is_leaning && bends.round(solid, face).filter(is_on_circle).nth(1).is_some()
        })?;
        let corners = triangle.map(|corner| seen(corner, axis)).to_vec();
        Some(Self { solid, bends, axis, reach, widest: width(&corners), corners, circle: None, facets: vec![face] })
    }

    fn grow(&mut self, is_taken: &mut [bool], progress: &Progress) -> Result<(), Cancelled> {
        is_taken[self.facets[0].index()] = true;
        let mut next = 0;
        while let Some(&facet) = self.facets.get(next) {
            progress.check()?;
            next += 1;
            for (_, other) in self.bends.round(self.solid, facet) {
                is_taken[other.index()] = is_taken[other.index()] || self.take(other);
            }
        }
        Ok(())
    }

    /// Takes in a face if it is as narrow as a facet, and all the corners still fit one circle.
    fn take(&mut self, face: FaceId) -> bool {
        let known = self.corners.len();
        self.corners.extend(self.solid.faces.points_of(face, &self.solid.points).map(|corner| seen(corner, self.axis)));
        let (new, width) = (&self.corners[known..], width(&self.corners[known..]));
        let is_narrow = width <= WIDTH_RATIO * self.widest
            && self.solid.face_plane(face).normal()[self.axis].abs() <= GREATEST_LEAN;
        let is_on = |circle: &Circle| new.iter().all(|&corner| circle.distance(corner) <= self.reach / 2.0);
        let fitted = || self.circle.filter(is_on).or_else(|| Circle::fitted(&self.corners, self.reach));
        let Some(circle) = is_narrow.then(fitted).flatten() else {
            self.corners.truncate(known);
            return false;
        };
        (self.circle, self.widest) = (Some(circle), self.widest.max(width));
        self.facets.push(face);
        true
    }

    /// The cylinder, unless the facets are only a part of some other curved surface.
    fn cylinder(&self) -> Option<Cylinder> {
        let Circle { centre, radius } = Circle::fitted(&self.corners, self.reach).or(self.circle)?;
        let members = self.facets.iter().copied().sorted().collect_vec();
        let shallow = self.facets.iter().flat_map(|&facet| self.bends.round(self.solid, facet));
        let seams = shallow.filter(|(_, other)| members.binary_search(other).is_err()).map(|(edge, _)| edge);
        let seam_widths = seams.map(|edge| width(&self.solid.edge_points(edge).map(|end| seen(end, self.axis))));
        let is_sure = seam_widths
            .max_by(f64::total_cmp)
            .is_none_or(|widest_seam| widest_seam <= self.reach && width(&self.corners) >= LEAST_SWEEP * radius);
        let axis = DVec3::AXES[self.axis];
        let [right, up] = axis_frame(axis);
        let origin = right * centre.x + up * centre.y + axis * self.solid.bounds.min;
        (is_sure && self.widest <= SHARPEST_BEND * radius).then_some(Cylinder { origin, axis, radius })
    }
}

/// A point as seen along an axis, in the frame of [`axis_frame`].
#[inline]
fn seen(point: DVec3, axis: usize) -> DVec2 {
    let [x, y, z] = point.to_array();
    DVec2::from_array([[y, z], [z, x], [x, y]][axis])
}

/// The distance between the furthest two of some points along an arc.
fn width(points: &[DVec2]) -> f64 {
    let furthest = |from: DVec2| {
        let by_distance = |a: &DVec2, b: &DVec2| a.distance_squared(from).total_cmp(&b.distance_squared(from));
        points.iter().copied().max_by(by_distance).unwrap_or(from)
    };
    let end = furthest(points[0]);
    end.distance(furthest(end))
}

/// Whether moving the points by `reach` could put the fourth on the circle through the other three.
#[inline]
fn are_on_one_circle(triangle: [DVec2; 3], point: DVec2, reach: f64) -> bool {
    let [a, b, c] = triangle.map(|corner| corner - point);
    let [aa, bb, cc] = [a, b, c].map(DVec2::length_squared);
    let determinant = aa * b.perp_dot(c) + bb * c.perp_dot(a) + cc * a.perp_dot(b);
    // The determinant changes with each of the four points by the product of the distances between the other three.
    determinant.powi(2) <= (4.0 * reach).powi(2) * aa.max(bb).max(cc).powi(3)
}
