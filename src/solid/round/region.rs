//! Finding the cylinder, cone, sphere or torus that a facet of a mesh belongs to.
//!
//! Each kind is fitted to a few neighbouring facets, and the region grows for as long as every corner stays on the
//! fitted surface. A small enough piece of any smooth shape fits too, but such a piece goes on growing as more error is
//! allowed, while a true face comes to an end.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::SHARPEST_BEND;
use super::curves::Bends;
use super::fit::{Model, guesses, thinned};
use crate::geometry::{Cancelled, DVec3, Profile, Progress};
use crate::solid::{FaceId, Solid, VertexId};

/// The numbers of corners to which a first fit is made.
const SEED_SIZES: [usize; 2] = [10, 20];
/// The fewest facets of a surface, and the least angle through which their normals turn.
const FEWEST_FACETS: usize = 6;
const LEAST_TURN: f64 = 0.1;
/// A facet sags by no more than this many times as much as the others of its surface.
const COARSEST: f64 = 5.0;
/// With this many times the error, a piece of a free form grows by more than half.
const WIDER: f64 = 32.0;

/// A surface and its facets.
pub(super) struct Region {
    pub model: Model,
    pub facets: Vec<FaceId>,
    pub points: Vec<DVec3>,
    sag: f64,
    /// The faces beyond shallow creases that did not join.
    refused: Vec<FaceId>,
}

/// For each seed that was tried, how near the best fit came to its corners.
pub(super) type Misses = FxHashMap<Vec<FaceId>, f64>;

#[derive(Clone, Copy)]
pub(super) struct Finder<'a> {
    pub solid: &'a Solid,
    pub bends: &'a Bends,
    /// How far a corner may be from its surface, and how far from rounding alone.
    pub reach: f64,
    pub rounding: f64,
    pub progress: &'a Progress,
}

impl Finder<'_> {
    /// The faces beyond shallow creases that have no surface yet.
    pub(super) fn free_beside(&self, face: FaceId) -> impl Iterator<Item = FaceId> + Clone {
        let beyond = self.bends.round(self.solid, face).map(|(_, other)| other);
        beyond.filter(|&other| self.solid.face_surface(other).is_none())
    }

    pub(super) fn corners(&self, face: FaceId) -> impl Iterator<Item = DVec3> + Clone {
        self.solid.faces.points_of(face, &self.solid.points)
    }

    pub(super) fn middle(&self, face: FaceId) -> DVec3 {
        self.corners(face).sum::<DVec3>() / self.solid.faces.corners_of(face).len() as f64
    }

    /// The distance of a face's furthest corner from a surface.
    pub(super) fn stray(&self, model: &Model, face: FaceId) -> f64 {
        model.stray(self.corners(face))
    }

    /// How far a surface bulges from a face.
    pub(super) fn sag(&self, model: &Model, face: FaceId) -> f64 {
        model.measure(self.middle(face)).0.abs()
    }

    /// Whether a face is no coarser than facets with this sag. A flat on a shaft has all its corners on the shaft.
    pub(super) fn is_fine(&self, model: &Model, face: FaceId, sag: f64) -> bool {
        self.sag(model, face) <= COARSEST * sag + self.reach
    }

    /// Whether a face could be a facet of a surface, and is no flat face that cuts it along a circle.
    pub(super) fn fits(&self, model: &Model, face: FaceId) -> bool {
        let is_alike =
            |place| model.measure(place).1.dot(self.solid.face_plane(face).normal()).abs() >= SHARPEST_BEND.cos();
        let is_cap =
            || self.solid.faces.corners_of(face).len() > 8 && !matches!(model.profile, Profile::Cylinder { .. });
        self.stray(model, face) <= self.reach
            && is_alike(self.middle(face))
            && !is_cap()
            && self.corners(face).all(|corner| is_alike(corner.lerp(self.middle(face), 0.3)))
    }

    /// Of the surfaces that fit round a face, the one that explains most. The simpler kind wins unless it is far behind.
    pub(super) fn best_region(&self, face: FaceId, misses: &mut Misses) -> Result<Option<Region>, Cancelled> {
        let mut best: Option<Region> = None;
        for size in SEED_SIZES {
            let (facets, points) = self.neighbourhood(face, size);
            if points.len() < 8 || best.as_ref().is_some_and(|best| best.points.len() > 3 * size) {
                break;
            }
            let key = facets.iter().copied().sorted().collect_vec();
            if misses.get(&key).is_some_and(|&least| least > self.reach) {
                continue;
            }
            let least = misses.entry(key).insert_entry(f64::INFINITY).into_mut();
            let beside = facets.iter().flat_map(|&facet| self.bends.round(self.solid, facet));
            let known = beside.filter_map(|(_, other)| self.solid.surface_id(other)).unique().take(2);
            let known =
                known.filter_map(|id| Some(self.solid.exact.surfaces[id.index()].surface.axes()?.axis)).collect_vec();
            let placed =
                facets.iter().map(|&facet| [self.middle(facet), self.solid.face_plane(facet).normal()]).collect_vec();
            for guesses in guesses(&points, &placed, &known) {
                let fitted = guesses.into_iter().map(|guess| guess.refined(&points, false));
                let mut fitted = fitted.inspect(|model| *least = least.min(model.stray(points.iter().copied())));
                let Some(model) = fitted.find(|model| facets.iter().all(|&facet| self.fits(model, facet))) else {
                    continue;
                };
                let sags = facets.iter().map(|&facet| self.sag(&model, facet)).sorted_by(f64::total_cmp).collect_vec();
                let region = self.grown(model, sags[sags.len() * 3 / 4], face, usize::MAX)?;
                let is_better = |best: &Region| match model.rank().cmp(&best.model.rank()) {
                    std::cmp::Ordering::Less => 5 * region.facets.len() >= 4 * best.facets.len(),
                    std::cmp::Ordering::Equal => region.facets.len() > best.facets.len(),
                    std::cmp::Ordering::Greater => 4 * region.facets.len() > 5 * best.facets.len(),
                };
                if best.as_ref().is_none_or(is_better) {
                    best = Some(region);
                }
            }
        }
        Ok(best)
    }

    /// The free facets nearest to a face that have so many corners, and those corners.
    fn neighbourhood(&self, face: FaceId, size: usize) -> (Vec<FaceId>, Vec<DVec3>) {
        let (mut facets, mut corners, mut next) = (vec![face], self.solid.faces.corners_of(face).to_vec(), 0);
        while let Some(&facet) = facets.get(next).filter(|_| corners.len() < size) {
            next += 1;
            // A much larger face is a flat one, or of another surface.
            let is_like = |&other: &FaceId| {
                self.solid.faces.corners_of(other).len() <= 4 && self.bends.area(other) <= 6.0 * self.bends.area(face)
            };
            for other in self.free_beside(facet).filter(is_like) {
                if !facets.contains(&other) {
                    facets.push(other);
                    let new = self.solid.faces.corners_of(other).iter().filter(|corner| !corners.contains(corner));
                    corners.extend(new.collect_vec());
                }
            }
        }
        (facets, corners.into_iter().map(|corner| self.solid.point(corner)).collect())
    }

    /// The free facets round a seed that fit one surface, until there are enough.
    fn grown(&self, model: Model, sag: f64, seed: FaceId, enough: usize) -> Result<Region, Cancelled> {
        let mut region = Region { model, facets: Vec::new(), points: Vec::new(), sag, refused: vec![seed] };
        let (mut met, mut corners) = (FxHashSet::from_iter([seed]), FxHashSet::<VertexId>::default());
        // A fit to a few facets strays further off, so it is made again for as long as that lets more join.
        loop {
            let (before, mut pending) = (region.facets.len(), std::mem::take(&mut region.refused));
            while let Some(face) = pending.pop().filter(|_| region.facets.len() < enough) {
                self.progress.pace(region.facets.len())?;
                if !self.fits(&region.model, face) || !self.is_fine(&region.model, face, region.sag) {
                    region.refused.push(face);
                    continue;
                }
                region.facets.push(face);
                region.sag = region.sag.max(self.sag(&region.model, face));
                let new = self.solid.faces.corners_of(face).iter().filter(|&&corner| corners.insert(corner));
                region.points.extend(new.map(|&corner| self.solid.point(corner)));
                pending.extend(self.free_beside(face).filter(|&other| met.insert(other)));
            }
            let refined = region.model.refined(&thinned(&region.points), false);
            if region.facets.len() == before || refined.stray(region.points.iter().copied()) > self.reach {
                return Ok(region);
            }
            region.model = refined;
        }
    }

    pub(super) fn is_believed(&self, region: &Region) -> Result<bool, Cancelled> {
        let Region { model, facets, points, sag, refused } = region;
        let normal = |face: &FaceId| self.solid.face_plane(*face).normal();
        if facets.len() < FEWEST_FACETS || facets.iter().all(|it| normal(it).distance(normal(&facets[0])) < LEAST_TURN)
        {
            return Ok(false);
        }
        let members: FxHashSet<FaceId> = facets.iter().copied().collect();
        let edges = facets.iter().flat_map(|&facet| self.solid.face_edges(facet).flatten().copied());
        let outline = edges.filter(|&edge| !self.solid.edge_faces(edge).all(|face| members.contains(&face)));
        let inner = points.len() - outline.flat_map(|edge| self.solid.edge_ends(edge)).unique().count();
        let levels = points.iter().map(|&point| model.measure(point).2).sorted_by(f64::total_cmp);
        let levels = levels.dedup_by(|a, b| b - a <= 8.0 * self.reach).count();
        // Two circles on one axis lie on a cone and on a sphere, and three on a torus.
        let is_plain = facets.len() >= 2 * FEWEST_FACETS
            && match model.profile {
                Profile::Cylinder { .. } => true,
                Profile::Cone { .. } => levels > 2 && facets.len() >= 3 * FEWEST_FACETS,
                Profile::Sphere { .. } => inner > 3,
                Profile::Torus { .. } => inner > 3 && levels > 4,
            };
        let is_facet = |&&face: &&FaceId| {
            self.solid.faces.corners_of(face).len() <= 4 && self.free_beside(face).any(|it| !members.contains(&it))
        };
        // Only the corners on a face's edges are ever off by more than rounding.
        let is_rough = self.reach > self.rounding && 2 * inner > points.len();
        let enough = 3 * facets.len() / 2;
        Ok(!is_rough
            && (is_plain || refused.iter().filter(is_facet).count() <= 2)
            && Self { reach: WIDER * self.reach, ..*self }.grown(*model, *sag, facets[0], enough)?.facets.len()
                < enough)
    }
}
