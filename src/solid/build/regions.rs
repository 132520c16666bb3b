//! Finding the faces that lie in one plane.
//!
//! A region grows from its largest face, and all its vertices stay within the tolerance of one fitted plane. Comparing
//! only neighbours would let a gently curved mesh drift into a single face.

use crate::geometry::lists::Lists;
use crate::geometry::{Cancelled, DVec3, Plane, Progress, Tolerance};
use crate::solid::faces::Faces;
use crate::solid::fit::{fitted_plane, polygon_plane, unit, warp};
use crate::solid::links::Links;
use crate::solid::{FaceId, Polygons};

/// How often a region may try a new plane to take in a neighbour. Each try reads the whole region, and a flat face
/// needs only a few.
const REFITS: usize = 24;

/// Connected sets of coplanar faces, in order of their first faces.
pub(super) struct Regions {
    pub members: Lists<u32>,
    pub region_of: Vec<u32>,
    pub planes: Vec<Plane>,
}

/// What is known of the direction of one face.
#[derive(Clone, Copy)]
struct Facing {
    normal: DVec3,
    area: f64,
    /// How far the normal could tilt with the corners moving no more than the tolerance, as a sine.
    slack: f64,
}

struct Grower<'a> {
    points: &'a [DVec3],
    faces: &'a Faces,
    links: &'a Links,
    reach: f64,
    facings: Vec<Facing>,
    /// Whether the faces of each edge could be coplanar.
    may_be_flat: Vec<bool>,
    /// The face from which each face's region grew.
    seed_of: Vec<Option<FaceId>>,
    members: Vec<FaceId>,
    /// Neighbours of the growing region that are off its present plane.
    doubtful: Vec<FaceId>,
}

pub(super) fn grow(
    polygons: &Polygons,
    links: &Links,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Regions, Cancelled> {
    let faces = &polygons.faces;
    let mut grower = Grower::new(polygons, links, tolerance, progress)?;
    progress.check()?;
    let has_flat_edge =
        |&face: &FaceId| links.edge_of[faces.half_edges(face)].iter().any(|edge| grower.may_be_flat[edge.index()]);
    let mut seeds: Vec<(f32, FaceId)> =
        faces.ids().filter(has_flat_edge).map(|face| (-grower.facings[face.index()].area as f32, face)).collect();
    progress.check()?;
    seeds.sort_unstable_by_key(|&(size, face)| (!size.to_bits(), face));
    let mut grown = vec![None; faces.len()];
    for (step, &(_, seed)) in seeds.iter().enumerate() {
        progress.pace(step)?;
        if grower.seed_of[seed.index()].is_none() {
            grown[seed.index()] = Some(grower.grow_from(seed, progress)?);
        }
    }

    let (mut numbers, mut planes) = (vec![None; faces.len()], Vec::new());
    let mut region_of = Vec::with_capacity(faces.len());
    for face in faces.ids() {
        progress.pace(face.index())?;
        let seed = grower.seed_of[face.index()].unwrap_or(face);
        region_of.push(*numbers[seed.index()].get_or_insert_with(|| {
            planes.push(grown[seed.index()].unwrap_or_else(|| grower.plane_of(seed)));
            planes.len() as u32 - 1
        }));
    }
    Ok(Regions {
        members: Lists::grouped(planes.len(), region_of.iter().map(|&region| region as usize)),
        region_of,
        planes,
    })
}

impl<'a> Grower<'a> {
    fn new(
        polygons: &'a Polygons,
        links: &'a Links,
        tolerance: Tolerance,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let (points, faces, reach) = (&polygons.points[..], &polygons.faces, tolerance.distance());
        // Of curved surfaces, only a cylinder comes in facets that lie in one plane by more than chance.
        let is_round = |face: usize| {
            faces.surfaces[face].map(|id| polygons.exact.surfaces[id.index()].surface.cylinder().is_some())
        };
        let facing = |face| {
            let vector = faces.area_vector(face, points);
            let area = vector.length();
            Facing { normal: unit(vector), area, slack: reach * faces.perimeter(face, points) / (2.0 * area) }
        };
        let facings: Vec<Facing> = faces.ids().map(facing).collect();
        progress.check()?;
        let may_be_flat = |uses: &[u32]| {
            let &[a, b] = uses else { return false };
            let [first, second] = [a, b].map(|half_edge| links.face_of[half_edge as usize].index());
            let (one, other) = (facings[first], facings[second]);
            one.normal.cross(other.normal).length_squared() <= (one.slack + other.slack).powi(2)
                && one.normal.dot(other.normal) > 0.0
                && faces.corners()[a as usize] != faces.corners()[b as usize]
                && match [first, second].map(is_round) {
                    [Some(true), Some(true)] => {
                        !polygons.chords.contains_key(&links.ends[links.edge_of[a as usize].index()])
                    }
                    kinds => kinds == [None; 2],
                }
        };
        let may_be_flat = links.uses.iter().map(may_be_flat).collect();
        let seed_of = vec![None; faces.len()];
        Ok(Self {
            points,
            faces,
            links,
            reach,
            facings,
            may_be_flat,
            seed_of,
            members: Vec::new(),
            doubtful: Vec::new(),
        })
    }

    fn plane_of(&self, face: FaceId) -> Plane {
        polygon_plane(self.faces.points_of(face, self.points), self.facings[face.index()].normal)
    }

    /// Grows one region as far as it goes, and gives its plane.
    fn grow_from(&mut self, seed: FaceId, progress: &Progress) -> Result<Plane, Cancelled> {
        let mut plane = self.plane_of(seed);
        self.members.clear();
        self.doubtful.clear();
        self.take(seed, seed);
        let (mut spread, mut doubted, mut refits) = (0, 0, 0);
        loop {
            while let Some(&member) = self.members.get(spread) {
                progress.pace(spread)?;
                self.spread_from(member, plane, seed);
                spread += 1;
            }
            let Some(&face) = self.doubtful.get(doubted) else { break };
            doubted += 1;
            if self.seed_of[face.index()].is_some() {
                continue;
            }
            if self.lies_in(face, plane) {
                self.take(face, seed);
            } else if refits < REFITS {
                progress.check()?;
                refits += 1;
                if let Some(refitted) = self.refitted(plane, Some(face)) {
                    plane = refitted;
                    self.take(face, seed);
                }
            }
        }
        Ok(self.refitted(plane, None).unwrap_or(plane))
    }

    fn take(&mut self, face: FaceId, seed: FaceId) {
        self.seed_of[face.index()] = Some(seed);
        self.members.push(face);
    }

    fn spread_from(&mut self, member: FaceId, plane: Plane, seed: FaceId) {
        for half_edge in self.faces.half_edges(member) {
            let twin =
                self.may_be_flat[self.links.edge_of[half_edge].index()].then(|| self.links.twin(half_edge)).flatten();
            match twin.map(|twin| self.links.face_of[twin]).filter(|face| self.seed_of[face.index()].is_none()) {
                Some(face) if self.lies_in(face, plane) => self.take(face, seed),
                Some(face) => self.doubtful.push(face),
                None => {}
            }
        }
    }

    fn lies_in(&self, face: FaceId, plane: Plane) -> bool {
        self.facings[face.index()].normal.dot(plane.normal()) > 0.0
            && warp(self.faces.points_of(face, self.points), plane) <= self.reach
    }

    /// The best plane for the region and perhaps one face more, if all of them lie in it.
    fn refitted(&self, plane: Plane, extra: Option<FaceId>) -> Option<Plane> {
        let mut faces = self.members.iter().copied().chain(extra);
        let fitted =
            fitted_plane(faces.clone().flat_map(|face| self.faces.points_of(face, self.points)), plane.normal());
        faces.all(|face| self.lies_in(face, fitted)).then_some(fitted)
    }
}
