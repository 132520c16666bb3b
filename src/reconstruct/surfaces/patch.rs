//! A proposed surface, as far as it might reach.

use crate::geometry::{Bounds, DVec3, Plane, Surface, area_of};

pub(super) struct Patch {
    pub surface: Surface,
    /// Flat and convex.
    pub facets: Vec<Vec<DVec3>>,
    /// The view that suggests it, and a point of the stroke there.
    pub source: (usize, DVec3),
}

impl Patch {
    pub(super) fn flat(corners: Vec<DVec3>, source: (usize, DVec3)) -> Option<Self> {
        Some(Self { surface: Surface::Plane(plane_of(&corners)?), facets: vec![corners], source })
    }

    pub(super) fn bounds(&self) -> Bounds {
        Bounds::of(self.facets.iter().flatten().copied())
    }

    /// Whether all of another patch lies on this one, within a distance.
    pub(super) fn holds(&self, other: &Self, reach: f64) -> bool {
        let (own, its) = (self.bounds(), other.bounds());
        self.surface.kind() == other.surface.kind()
            && (its.min - own.min).min(own.max - its.max).min_element() >= -reach
            && other.facets.iter().flatten().all(|&corner| self.surface.distance(corner) <= reach)
    }

    /// The facets between each two neighbours of some rows of points.
    pub(super) fn between(surface: Surface, rows: &[Vec<DVec3>], source: (usize, DVec3)) -> Self {
        let strips = rows.array_windows().flat_map(|[one, other]| one.array_windows().zip(other.array_windows()));
        Self { surface, facets: strips.map(|(&[a, b], &[d, c])| vec![a, b, c, d]).collect(), source }
    }
}

pub(super) fn area_vector(corners: &[DVec3]) -> DVec3 {
    area_of(corners.iter().copied())
}

pub(super) fn plane_of(corners: &[DVec3]) -> Option<Plane> {
    Plane::new(corners.iter().sum::<DVec3>() / corners.len() as f64, area_vector(corners))
}
