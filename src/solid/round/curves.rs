//! Telling the facets of a curved surface from flat faces that happen to meet at a shallow angle.

use std::cell::LazyCell;

use itertools::Itertools;

use super::SHARPEST_BEND;
use crate::geometry::{Cancelled, Partition, Progress};
use crate::solid::{EdgeId, EdgeKind, FaceId, Solid};

/// A strip of faces is a curve if this many of them bend the same way on both sides.
const FEWEST_IN_A_STRIP: usize = 4;
/// Faces that close round a point, like those of a low pyramid, need as many as a full turn has.
const FEWEST_IN_A_RING: usize = 12;
/// A face that is this many times larger than each facet beside it is a flat face, which they only run up to.
const BROAD: f64 = 4.0;

/// The shallow creases of a solid.
pub(super) struct Bends {
    /// For each edge: positive if convex, negative if concave, and zero if it is no shallow crease.
    angles: Vec<f32>,
    areas: Vec<f64>,
}

impl Bends {
    fn new(solid: &Solid, progress: &Progress) -> Result<Self, Cancelled> {
        let least_cosine = SHARPEST_BEND.cos();
        let angle = |edge: EdgeId| {
            let [a, b] = solid
                .links
                .two_faces(edge)
                .filter(|_| solid.edge_kind(edge) == EdgeKind::Crease)?
                .map(|face| solid.face_plane(face).normal());
            (a.dot(b) >= least_cosine).then(|| {
                let start = solid.faces.corners()[solid.links.uses[edge.index()][0] as usize];
                let along = solid.point(solid.links.far_end(edge, start)) - solid.point(start);
                (a.cross(b).length() as f32).asin().max(f32::MIN_POSITIVE).copysign(a.cross(b).dot(along) as f32)
            })
        };
        let angles = solid.edges().map(|edge| angle(edge).unwrap_or(0.0)).collect();
        progress.check()?;
        Ok(Self { angles, areas: solid.faces().map(|face| solid.face_area(face)).collect() })
    }

    pub(super) fn angle(&self, edge: EdgeId) -> f64 {
        f64::from(self.angles[edge.index()])
    }

    pub(super) fn area(&self, face: FaceId) -> f64 {
        self.areas[face.index()]
    }

    /// The one face beyond a shallow crease that a face does not dwarf, or itself if it dwarfs them all; `None` if there
    /// are several, and for a triangle, which is never taken for a flat face.
    fn only_rival(&self, solid: &Solid, face: FaceId) -> Option<FaceId> {
        if solid.faces.corners_of(face).len() <= 3 {
            return None;
        }
        let beyond = self.round(solid, face).map(|(_, other)| other);
        let rivals = beyond.filter(|&other| self.area(other) * BROAD >= self.area(face));
        rivals.dedup().at_most_one().ok().map(|rival| rival.unwrap_or(face))
    }

    /// The shallow creases round a face, each with the face beyond it.
    pub(super) fn round<'a>(
        &'a self,
        solid: &'a Solid,
        face: FaceId,
    ) -> impl Iterator<Item = (EdgeId, FaceId)> + Clone + use<'a> {
        solid.faces.half_edges(face).filter_map(move |half_edge| {
            let edge = Some(solid.links.edge_of[half_edge]).filter(|edge| self.angles[edge.index()] != 0.0)?;
            Some((edge, solid.links.face_of[solid.links.twin(half_edge)?]))
        })
    }
}

/// What is known of a set of faces, none of a cylinder, that shallow creases join.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// How many faces bend the same way on two sides.
    bending: usize,
    has_ring: bool,
    /// Whether it carries on from the end of a cylinder, as the corner between two fillets does.
    ends_a_cylinder: bool,
}

impl Solid {
    /// Finds the cylinders and the other curved surfaces in a mesh, and makes their edges smooth.
    pub(in crate::solid) fn recognise_curves(&mut self, progress: &Progress) -> Result<(), Cancelled> {
        let bends = Bends::new(self, progress)?;
        self.recognise_cylinders(&bends, progress)?;
        self.recognise_turned(&bends, progress)?;
        self.close_contacts(progress)?;
        self.smooth_surfaces();
        progress.check()?;
        let is_curved = self.curved_faces(&bends, progress)?;
        let rivals = self.faces().map(|face| bends.only_rival(self, face)).collect_vec();
        let dwarfs_others = |face: FaceId, except: FaceId| [Some(face), Some(except)].contains(&rivals[face.index()]);
        progress.check()?;
        self.smooth_where(|solid, edge| {
            solid.links.two_faces(edge).filter(|_| bends.angle(edge) != 0.0).is_some_and(|[a, b]| {
                let is_facet = |face: FaceId, other| is_curved[face.index()] && !dwarfs_others(face, other);
                is_facet(a, b) || is_facet(b, a)
            })
        });
        Ok(())
    }

    /// Whether each face belongs to a run of facets that is no cylinder.
    fn curved_faces(&self, bends: &Bends, progress: &Progress) -> Result<Vec<bool>, Cancelled> {
        let mut runs = Partition::new(self.faces.len());
        let mut ring_faces = Vec::new();
        for [a, b] in
            self.edges().filter(|&edge| bends.angle(edge) != 0.0).filter_map(|edge| self.links.two_faces(edge))
        {
            if self.face_surface(a).is_none() && self.face_surface(b).is_none() && !runs.join(a.index(), b.index()) {
                ring_faces.push(a);
            }
        }
        let (run_of, count) = runs.numbered();
        let mut tallies = vec![Tally::default(); count];
        ring_faces.iter().for_each(|face| tallies[run_of[face.index()] as usize].has_ring = true);
        for face in self.faces().filter(|&face| self.face_surface(face).is_none()) {
            progress.pace(face.index())?;
            let width = LazyCell::new(|| self.face_width(face));
            let tally = &mut tallies[run_of[face.index()] as usize];
            let (mut convex, mut concave) = (0, 0);
            for (edge, other) in bends.round(self, face) {
                match self.round_of(other) {
                    Some(round) => {
                        let [from, to] = self.edge_points(edge).map(|end| round.arm_to(end));
                        tally.ends_a_cylinder |= from.distance(to) > *width / BROAD;
                    }
                    None if self.face_surface(other).is_some() => {}
                    None if bends.angle(edge) > 0.0 => convex += 1,
                    None => concave += 1,
                }
            }
            tally.bending += usize::from(convex.max(concave) >= 2);
        }
        let is_curved = |tally: Tally| match tally.has_ring {
            true => tally.bending >= FEWEST_IN_A_RING || tally.ends_a_cylinder,
            false => tally.bending >= FEWEST_IN_A_STRIP || tally.ends_a_cylinder && tally.bending > 0,
        };
        Ok(run_of.iter().map(|&run| is_curved(tallies[run as usize])).collect())
    }

    fn face_width(&self, face: FaceId) -> f64 {
        2.0 * self.face_area(face) / self.faces.perimeter(face, &self.points)
    }
}
