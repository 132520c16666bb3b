//! The faces between filled blocks and empty ones, as half-edges. Where pieces touch, each wedge of material has sides
//! and corners of its own.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::blocks::Blocks;
use super::patch::area_vector;
use crate::geometry::{Cancelled, DVec3, Partition, Progress, Surface};
use crate::solid::{Solid, SolidKind};

/// A patch, and whether its surface's normal points into the material.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Label {
    pub patch: u32,
    pub is_reversed: bool,
}

#[derive(Clone)]
pub(super) struct Skin<'a> {
    blocks: &'a Blocks,
    pub points: Vec<DVec3>,
    pub sides: Vec<Side>,
    pub facets: Vec<Facet>,
}

/// It has its facet on the left, as seen from outside.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub from: usize,
    pub next: usize,
    pub twin: usize,
    pub facet: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Facet {
    /// It points out of the material.
    pub normal: DVec3,
    pub area: f64,
    pub middle: DVec3,
    pub label: Label,
}

impl<'a> Skin<'a> {
    /// Shells that are thinner than a film are left out.
    pub(super) fn new(blocks: &'a Blocks, filled: &[bool], film: f64) -> Option<Self> {
        let faces = blocks.skin(filled).collect_vec();
        let whole = Self::of_faces(blocks, filled, &faces)?;
        let mut shells = Partition::new(faces.len());
        (0..whole.sides.len()).map(|side| whole.beside(side)).for_each(|[left, right]| _ = shells.join(left, right));
        let mut measures = vec![(0.0, 0.0); faces.len()];
        for (at, facet) in whole.facets.iter().enumerate() {
            let (volume, area) = &mut measures[shells.find(at)];
            *volume += facet.area * facet.normal.dot(facet.middle) / 3.0;
            *area += facet.area;
        }
        let is_kept = |at: &usize| {
            Some(measures[shells.find(*at)]).is_some_and(|(volume, area)| 2.0 * volume.abs() > film * area)
        };
        let kept = (0..faces.len()).filter(is_kept).map(|at| faces[at]).collect_vec();
        if kept.len() == faces.len() { Some(whole) } else { Self::of_faces(blocks, filled, &kept) }
    }

    fn of_faces(blocks: &'a Blocks, filled: &[bool], faces: &[(u32, bool)]) -> Option<Self> {
        let (complex, mut numbers, mut places) = (&blocks.complex, FxHashMap::default(), Vec::new());
        let mut skin = Self { blocks, points: Vec::new(), sides: Vec::new(), facets: Vec::new() };
        for &(face, is_below) in faces {
            let (polygon, first) = (complex.polygon(face), skin.sides.len());
            let mut edges = complex.edges_of(face).zip(complex.corners(face).collect_vec()).collect_vec();
            if !is_below {
                let ends = edges.iter().map(|edge| edge.1).cycle().skip(1);
                edges = edges.iter().map(|edge| edge.0).zip(ends).collect();
                edges.reverse();
            }
            for (at, &(edge, corner)) in edges.iter().enumerate() {
                numbers.insert((face, edge), first + at);
                places.push((face, edge, corner));
                let next = first + (at + 1) % edges.len();
                skin.sides.push(Side { from: 0, next, twin: 0, facet: skin.facets.len() });
            }
            let (patch, middle) = (blocks.covers[face as usize]?, polygon.iter().sum::<DVec3>() / polygon.len() as f64);
            let surface = &blocks.patches[patch as usize].surface;
            let normal = complex.plane(face)?.normal() * if is_below { 1.0 } else { -1.0 };
            let is_reversed = surface.normal(surface.parameters(middle, None)).dot(normal) < 0.0;
            let label = Label { patch, is_reversed };
            skin.facets.push(Facet { normal, area: area_vector(&polygon).length(), middle, label });
        }
        let mut wedges = Partition::new(places.len());
        for (side, &(face, edge, _)) in places.iter().enumerate() {
            let twin = *numbers.get(&(blocks.beyond(face, edge, filled)?, edge))?;
            skin.sides[side].twin = twin;
            wedges.join(side, skin.sides[twin].next);
        }
        let (corners, count) = wedges.numbered();
        skin.points = vec![DVec3::ZERO; count];
        for ((side, corner), place) in skin.sides.iter_mut().zip(corners).zip(places) {
            side.from = corner as usize;
            skin.points[side.from] = complex.points[place.2 as usize];
        }
        Some(skin)
    }

    /// The solid of the facets, without what is within a tolerance of nothing.
    pub(super) fn faceted(&self, tolerance: f64, progress: &Progress) -> Result<Option<Solid>, Cancelled> {
        // Fans from their middles have no triangle without area, though corners stand in a line.
        let points = self.points.iter().copied().chain(self.facets.iter().map(|facet| facet.middle)).collect_vec();
        let triangle = |side: &Side| {
            (
                [side.from, self.sides[side.next].from, self.points.len() + side.facet],
                self.facets[side.facet].label.patch.into(),
            )
        };
        let solid = Solid::from_triangles(&points, &self.sides.iter().map(triangle).collect_vec(), tolerance, progress);
        progress.check().map(|()| solid.ok().filter(|solid| solid.kind() == SolidKind::Closed))
    }

    pub(super) fn surface(&self, label: Label) -> &'a Surface {
        &self.blocks.patches[label.patch as usize].surface
    }

    /// The facets to the left and to the right of a side.
    pub(super) fn beside(&self, side: usize) -> [usize; 2] {
        [side, self.sides[side].twin].map(|side| self.sides[side].facet)
    }

    pub(super) fn labels(&self, side: usize) -> [Label; 2] {
        self.beside(side).map(|facet| self.facets[facet].label)
    }

    pub(super) fn ends(&self, side: usize) -> [DVec3; 2] {
        [side, self.sides[side].twin].map(|side| self.points[self.sides[side].from])
    }

    /// The sides of the facet to the left of one.
    pub(super) fn ring(&self, first: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(first), move |&side| Some(self.sides[side].next).filter(|&next| next != first))
    }

    pub(super) fn corners(&self, first: usize) -> impl Iterator<Item = DVec3> {
        self.ring(first).map(|side| self.points[self.sides[side].from])
    }

    /// Whether a side lies between two surfaces.
    pub(super) fn is_rim(&self, side: usize) -> bool {
        let [left, right] = self.labels(side);
        left != right
    }

    pub(super) fn rims(&self) -> impl Iterator<Item = usize> {
        (0..self.sides.len()).filter(|&side| self.is_rim(side))
    }

    /// The next side along the rim of a region.
    pub(super) fn onward(&self, side: usize) -> usize {
        let mut next = self.sides[side].next;
        while !self.is_rim(next) {
            next = self.sides[self.sides[next].twin].next;
        }
        next
    }

    /// For each facet its region, which is all that hangs together on one surface, and how many regions there are.
    pub(super) fn regions(&self) -> (Vec<u32>, usize) {
        let mut partition = Partition::new(self.facets.len());
        for [left, right] in (0..self.sides.len()).filter(|&side| !self.is_rim(side)).map(|side| self.beside(side)) {
            partition.join(left, right);
        }
        partition.numbered()
    }
}
