//! What a picture of a planar mesh needs to know, faulty or not. All of it is rounded.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::{FaceId, PlanarMesh, VertexId, bounds_a_region, triangulate};
use crate::geometry::lists::sides;
use crate::geometry::{Bounds, DVec2, Precision, Progress, Tolerance};

/// The shape of one face.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FaceShape {
    pub(crate) outline: Vec<DVec2>,
    /// Whether it runs the way that most faces do, and so is no outer face.
    pub(crate) is_inner: bool,
}

impl PlanarMesh {
    pub(crate) fn place(&self, vertex: VertexId) -> DVec2 {
        DVec2::from_array(self.points[vertex.index()].map(|coordinate| coordinate as f64))
    }

    pub(crate) fn places(&self) -> impl Iterator<Item = DVec2> + Clone + '_ {
        (0..self.points.len()).map(|vertex| self.place(VertexId::new(vertex)))
    }

    /// Gives the shape of any face.
    pub(crate) fn face_shapes(&self) -> impl Fn(FaceId) -> FaceShape + '_ {
        let winding = |corners: &[u32]| {
            let arm = |corner| self.place(VertexId(corner)) - self.place(VertexId(corners[0]));
            sides(corners).map(|[a, b]| arm(a).perp_dot(arm(b))).sum::<f64>().signum()
        };
        let usual = self.faces().map(winding).sum::<f64>().signum();
        move |face| {
            let corners = &self.faces[face.index()];
            let outline = corners.iter().map(|&corner| self.place(VertexId(corner))).collect();
            FaceShape { outline, is_inner: winding(corners) == usual }
        }
    }

    /// For each vertex, the middle of the widest angle between its edges, in radians: the place for its number.
    pub(crate) fn openings(&self) -> Vec<f64> {
        let mut angles = vec![Vec::new(); self.points.len()];
        for [from, to] in self.faces().flat_map(sides).flat_map(|[a, b]| [[a, b], [b, a]]) {
            angles[from as usize].push((self.place(VertexId(to)) - self.place(VertexId(from))).to_angle());
        }
        let widest = |mut angles: Vec<f64>| {
            angles.sort_unstable_by(f64::total_cmp);
            angles.push(angles[0] + TAU);
            let widest = angles.into_iter().tuple_windows().max_by(|(a, b), (c, d)| (b - a).total_cmp(&(d - c)));
            widest.map_or(0.0, |(from, to)| from.midpoint(to))
        };
        angles.into_iter().map(widest).collect()
    }
}

impl FaceShape {
    /// The mean of the corners, and how far it is inside the nearest side; not positive unless it sees them all.
    pub(crate) fn middle(&self) -> (DVec2, f64) {
        let middle = self.outline.iter().sum::<DVec2>() / self.outline.len() as f64;
        let offsets = sides(&self.outline).map(|[a, b]| (b - a).normalize_or_zero().perp_dot(middle - a));
        let (least, greatest) = offsets.minmax().into_option().unwrap_or_default();
        (middle, least.max(-greatest))
    }

    /// Triangles that fill it; none for an outer face, or one that crosses itself.
    #[cfg_attr(not(feature = "editor"), expect(dead_code, reason = "only the editor fills faces"))]
    pub(crate) fn triangles(&self) -> Vec<[DVec2; 3]> {
        let mut outline = self.outline.clone();
        if sides(&outline).map(|[a, b]| (a - outline[0]).perp_dot(b - outline[0])).sum::<f64>() < 0.0 {
            outline.reverse();
        }
        let tolerance = Tolerance::new(Bounds::of(outline.iter().map(|corner| corner.extend(0.0))), Precision::Exact);
        if !self.is_inner
            || !Progress::to_the_end(|progress| bounds_a_region(&outline, &[outline.len()], tolerance, progress))
        {
            return Vec::new();
        }
        let triangles = Progress::to_the_end(|progress| triangulate(&outline, &[outline.len()], tolerance, progress));
        triangles.into_iter().map(|at| at.map(|at| outline[at])).collect()
    }
}
