//! Joining a solid's facets into true faces again, and its chords into true edges.
//!
//! Where pieces touch, each wedge of material gets an edge and vertices of its own, so no edge has more than two faces.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Boundary, BoundaryEdge, BoundaryFace, EdgeUse};
use crate::geometry::lists::Lists;
use crate::geometry::{Cancelled, Curve, DVec3, Partition, Progress, Surface, distance_in_space};
use crate::solid::{EdgeKind, FaceId, Solid, SolidError};

/// A solid's boundary, and how it stands to the facets.
pub(crate) struct Traced {
    pub boundary: Boundary,
    /// The facets of each face.
    pub facets: Vec<Vec<FaceId>>,
    /// How many recognised surfaces could not be given true edges, and stay facets.
    pub faceted: usize,
}

struct Tracer<'a> {
    solid: &'a Solid,
    successors: Vec<u32>,
    /// For each half-edge, the other one of its wedge.
    twins: Vec<Option<u32>>,
    /// For each half-edge, which of the wedges' vertices it leaves.
    corners: Vec<u32>,
    /// For the first facet of each true face, whether it stays in facets.
    is_faceted: Vec<bool>,
    boundary: Boundary,
    points: FxHashMap<u32, usize>,
    /// The edges that wait for their second use, by the half-edge with which that will begin.
    waiting: FxHashMap<usize, usize>,
}

impl Solid {
    pub(crate) fn traced(&self, progress: &Progress) -> Result<Traced, Cancelled> {
        self.traced_without(self.faceted_faces(), progress)
    }

    /// The same, but with every recognised surface left in facets unless the true faces hold what the mesh does.
    pub(crate) fn traced_with_care(&self, progress: &Progress) -> Result<Traced, Cancelled> {
        if self.keeps_its_shape(progress)? {
            return self.traced(progress);
        }
        let is_first = |face| self.chart().true_face(face) == face && self.face_surface(face).is_some();
        self.traced_without(self.faces().map(|face| is_first(face) && !self.is_stated(face)).collect(), progress)
    }

    fn keeps_its_shape(&self, progress: &Progress) -> Result<bool, Cancelled> {
        if self.exact.surfaces.iter().all(|curved| curved.is_stated) {
            return Ok(true);
        }
        if !self.bodies.is_empty() {
            return self.bodies.iter().try_fold(true, |all, body| Ok(all && body.solid.keeps_its_shape(progress)?));
        }
        match self.traced(progress)?.boundary.tessellated(None, Some(self.tolerance.as_precision()), progress) {
            Err(SolidError::Cancelled(cancelled)) => Err(cancelled),
            outcome => Ok(outcome.is_ok_and(|(solid, _)| self.is_like(&solid, self.looseness()))),
        }
    }

    /// Whether a solid with facets that stray by `sag` could have the same true faces.
    pub(in crate::solid) fn is_like(&self, other: &Self, sag: f64) -> bool {
        let slack = |face: FaceId| {
            let middle =
                self.faces.points_of(face, &self.points).sum::<DVec3>() / self.faces.corners_of(face).len() as f64;
            Some(self.face_area(face) * (self.face_surface(face)?.surface.distance(middle) + sag))
        };
        match self.volume().zip(other.volume()) {
            Some((own, its)) => (own - its).abs() <= self.faces().filter_map(slack).sum::<f64>() + 1e-9 * own,
            None => self.volume().is_none() && (self.area() - other.area()).abs() <= 0.05 * self.area(),
        }
    }

    fn traced_without(&self, is_faceted: Vec<bool>, progress: &Progress) -> Result<Traced, Cancelled> {
        let members = Lists::grouped(self.faces.len(), self.faces().map(|face| self.chart().true_face(face).index()));
        let mut tracer = Tracer::new(self, is_faceted, progress)?;
        let (mut facets, mut is_traced) = (Vec::new(), vec![false; tracer.twins.len()]);
        for (first, members) in members.iter().enumerate().filter(|(_, members)| !members.is_empty()) {
            for face in members.chunks(if tracer.is_faceted[first] { 1 } else { members.len() }) {
                progress.check()?;
                let own = face.iter().copied().map(FaceId).collect_vec();
                let face = tracer.face(&own, &mut is_traced);
                // A flat face that a cut has narrowed to a line has no loop left.
                if face.curved().is_some() || !face.loops.is_empty() {
                    tracer.boundary.faces.push(face);
                    facets.push(own);
                }
            }
        }
        Ok(Traced { faceted: tracer.is_faceted.iter().filter(|&&is| is).count(), boundary: tracer.boundary, facets })
    }

    /// For the first facet of each true face, whether that is a recognised surface that cannot be given true edges.
    fn faceted_faces(&self) -> Vec<bool> {
        let (chart, edges, is_loose) = (self.chart(), self.true_edges(), self.loose_facets());
        let (mut is_faceted, mut bound) = (vec![false; self.faces.len()], Vec::new());
        let reach = 2.0 * self.looseness();
        for facet in self.faces() {
            let Some(curved) = self.face_surface(facet).filter(|curved| !curved.is_stated) else { continue };
            for &chord in self.face_edges(facet).flatten().filter(|&&edge| !self.is_within_true_face(edge)) {
                let ends = self.edge_ends(chord).map(|end| edges.point(self, end));
                let is_followed = edges.span(chord, self.edge_ends(chord)[0]).is_some_and(|(edge, [from, to])| {
                    let [start, middle, end] = [from, from.midpoint(to), to].map(|at| edge.curve.point(at));
                    let is_near = start.distance(ends[0]).max(end.distance(ends[1])) <= reach
                        && distance_in_space(middle, ends) <= reach + ends[0].distance(ends[1]) / 4.0;
                    is_near && [ends[0], middle, ends[1]].iter().all(|&point| curved.surface.distance(point) <= reach)
                });
                let edge = edges.place(chord).filter(|_| is_followed);
                let is_curved = edge.is_some_and(|[edge, _]| !matches!(edges.all[edge].curve, Curve::Line { .. }));
                let beyond = self.edge_faces(chord).filter(|&face| is_curved && face != facet);
                is_faceted[chart.true_face(facet).index()] |=
                    edge.is_none() || beyond.clone().any(|face| is_loose[face.index()]);
                bound.extend(beyond.map(|face| [face, facet].map(|face| chart.true_face(face).index())));
            }
        }
        // A face that stays in facets has chords for edges, and so must each that meets it in a curve.
        bound = bound.into_iter().unique().collect();
        while let Some(&[_, face]) = bound.iter().find(|&&[beyond, face]| is_faceted[beyond] && !is_faceted[face]) {
            is_faceted[face] = true;
        }
        is_faceted
    }
}

impl<'a> Tracer<'a> {
    fn new(solid: &'a Solid, is_faceted: Vec<bool>, progress: &Progress) -> Result<Self, Cancelled> {
        let (successors, corners) = (solid.faces.successors(), solid.faces.corners());
        let (mut twins, mut wedges) = (vec![None; corners.len()], Partition::new(corners.len()));
        for (edge, uses) in solid.links.uses.iter().enumerate() {
            progress.pace(edge)?;
            let sides = uses.iter().copied().filter(|&half_edge| !is_slit(&successors, half_edge as usize));
            for (a, b) in sides.tuples().filter(|&(a, b)| corners[a as usize] != corners[b as usize]) {
                for [one, other] in [[a, b], [b, a]] {
                    twins[one as usize] = Some(other);
                    wedges.join(one as usize, successors[other as usize] as usize);
                }
            }
        }
        let (boundary, points, waiting) = Default::default();
        Ok(Self { solid, successors, twins, corners: wedges.numbered().0, is_faceted, boundary, points, waiting })
    }

    fn is_whole(&self, face: FaceId) -> bool {
        !self.is_faceted[self.solid.chart().true_face(face).index()]
    }

    fn is_inner(&self, half_edge: usize) -> bool {
        let links = &self.solid.links;
        self.solid.is_within_true_face(links.edge_of[half_edge]) && self.is_whole(links.face_of[half_edge])
    }

    /// The number of the true edge that a half-edge is written as a part of.
    fn true_edge(&self, half_edge: usize) -> Option<usize> {
        let chord = self.solid.links.edge_of[half_edge];
        let [edge, _] = self.solid.true_edges().place(chord)?;
        self.solid.edge_faces(chord).all(|face| self.is_whole(face)).then_some(edge)
    }

    fn next_on_boundary(&self, half_edge: usize) -> usize {
        let mut next = self.successors[half_edge] as usize;
        while let Some(twin) = self.twins[next].filter(|_| self.is_inner(next)) {
            next = self.successors[twin as usize] as usize;
        }
        next
    }

    fn face(&mut self, facets: &[FaceId], is_traced: &mut [bool]) -> BoundaryFace {
        let solid = self.solid;
        let mut loops = Vec::new();
        for first in facets.iter().flat_map(|&facet| solid.faces.half_edges(facet)) {
            if is_traced[first] || self.is_inner(first) || is_slit(&self.successors, first) {
                continue;
            }
            let onward = std::iter::successors(Some(first), |&half_edge| Some(self.next_on_boundary(half_edge)));
            let mut ring =
                onward.take_while(|&half_edge| !std::mem::replace(&mut is_traced[half_edge], true)).collect_vec();
            let is_passed = |half_edge: usize| {
                self.true_edge(half_edge).is_some_and(|edge| {
                    let (vertices, corner) = (&solid.true_edges().all[edge].vertices, solid.faces.corners()[half_edge]);
                    corner != vertices[0] && corner != vertices[vertices.len() - 1]
                })
            };
            let start = ring.iter().position(|&half_edge| !is_passed(half_edge)).unwrap_or(0);
            ring.rotate_left(start);
            let runs = ring.chunk_by(|_, &half_edge| is_passed(half_edge)).collect_vec();
            loops.push(runs.iter().map(|run| self.edge_use(run, runs.len() == 1)).collect());
        }
        let curved = solid.face_surface(facets[0]);
        let face = match curved.filter(|_| self.is_whole(facets[0])) {
            Some(curved) => {
                BoundaryFace::new(Some(curved.surface.clone()), solid.chart().sense(facets[0]) < 0.0, loops)
            }
            None => BoundaryFace::new(Some(Surface::Plane(solid.face_plane(facets[0]))), false, loops),
        };
        let thread = curved.and_then(|curved| curved.thread.clone());
        BoundaryFace { recognised: curved.filter(|curved| !curved.is_stated).cloned(), thread, ..face }
    }

    fn edge_use(&mut self, run: &[usize], is_alone: bool) -> EdgeUse {
        let (solid, first, last) = (self.solid, run[0], run[run.len() - 1]);
        if let Some(edge) = self.waiting.remove(&first) {
            return (edge, false);
        }
        let ends = [first, self.successors[last] as usize].map(|half_edge| self.point(half_edge));
        let span = |half_edge: usize| {
            solid.true_edges().span(solid.links.edge_of[half_edge], solid.faces.corners()[half_edge])
        };
        let mut edge = match self.true_edge(first).and(span(first)).zip(span(last)) {
            Some(((edge, [from, _]), (_, [_, to]))) => {
                BoundaryEdge { ends, curve: edge.curve.clone(), span: [from, to], is_smooth: false }
            }
            None => BoundaryEdge::straight(ends, &self.boundary.points),
        };
        edge.is_smooth = solid.edge_kind(solid.links.edge_of[first]) == EdgeKind::Smooth;
        // A whole circle that meets nothing begins where its surfaces do.
        let is_free = |twin: u32| self.next_on_boundary(twin as usize) as u32 == self.twins[last].unwrap_or(u32::MAX);
        if let (Curve::Conic(_), true) = (&edge.curve, is_alone && self.twins[first].is_some_and(is_free)) {
            edge.span = [0.0, std::f64::consts::TAU.copysign(edge.span[1] - edge.span[0])];
            self.boundary.points[ends[0]] = edge.curve.point(0.0);
        }
        self.waiting.extend(self.twins[last].map(|twin| (twin as usize, self.boundary.edges.len())));
        self.boundary.edges.push(edge);
        (self.boundary.edges.len() - 1, true)
    }

    /// The number of the point that a half-edge leaves.
    fn point(&mut self, half_edge: usize) -> usize {
        *self.points.entry(self.corners[half_edge]).or_insert_with(|| {
            self.boundary.points.push(self.solid.true_edges().point(self.solid, self.solid.faces.corners()[half_edge]));
            self.boundary.points.len() - 1
        })
    }
}

/// Whether a half-edge is in a loop of two corners, which is only where another piece touches the face.
fn is_slit(successors: &[u32], half_edge: usize) -> bool {
    successors[successors[half_edge] as usize] as usize == half_edge
}
