//! The rules that line types bring: what a visible line forbids, and what a hidden one needs.
//!
//! Every candidate face is bounded by edges that fall on drawn lines, so the same faces stand before all of a piece of
//! line, and one ray tells which.

use rustc_hash::FxHashSet;

use super::candidates::{Candidates, Demands};
use super::clean::Piece;
use super::limits::{Limits, Stop};
use super::search::{Ground, Literal, Literals, Search};
use super::{Element, Rule};
use crate::drawing::{Frame, LineKind};
use crate::geometry::lists::Lists;
use crate::geometry::{BoxTree, DVec2};

/// How far along a piece the ray is sent. The middle of a piece is where symmetric drawings put things.
const SAMPLE: f64 = 0.4375;
/// With more edges or faces than this on one ray, it pays to try to prove the nearest one true.
const CROWD: usize = 8;
/// A try that fails may have gone through the whole drawing, so only this many are made.
const MOST_PROBES: usize = 12;

pub(super) fn require_line_types(
    candidates: &Candidates,
    search: &mut Search,
    witnesses: &Lists<u32>,
    demands: Demands,
    faces: &BoxTree,
    limits: &Limits,
) -> Result<(), Stop> {
    let Some(net) = &candidates.net else { return Ok(()) };
    let gap = 2.0 * net.tolerance.distance();
    let mut sight = Sight { faces, gap, known: FxHashSet::default(), screen: None, probed: Vec::new() };
    let mut edges = Vec::new();
    // Visible lines come first: they settle the outer faces, and one true face in front is all that a hidden line needs.
    for kind in [LineKind::Visible, LineKind::Hidden] {
        let pieces = net.pieces.iter().zip(witnesses.iter());
        let pieces = pieces.filter(|(piece, _)| net.stretches[piece.stretch as usize].kind == kind);
        for (turn, (piece, witnesses)) in pieces.enumerate() {
            limits.check_turn(turn, search.size() / 16)?;
            search.settle();
            if search.is_finished() {
                return Ok(());
            }
            let Some(start) = candidates.unless_waived(demands, piece.stretch as usize) else { continue };
            let ray = Ray::through(piece, net.views[piece.view].frame, candidates);
            let open = witnesses.iter().filter(|&&edge| search.holds(candidates.edge(edge)) != Some(false));
            edges.clear();
            edges.extend(open.map(|&edge| Hit { number: edge, depth: ray.depth_of_edge(edge) }));
            match kind {
                LineKind::Visible => sight.require_clear(&ray, &edges, &start, search),
                LineKind::Hidden => sight.require_occluders(&ray, &edges, &start, search),
            }
        }
    }
    Ok(())
}

/// An edge or a face on a ray. Greater depths are nearer to the viewer.
#[derive(Clone, Copy)]
struct Hit {
    number: u32,
    depth: f64,
}

/// Writes the rules for one piece of line after another.
struct Sight<'a> {
    faces: &'a BoxTree,
    gap: f64,
    /// The clauses so far. Neighbouring pieces mostly give the same ones.
    known: FxHashSet<Literals>,
    /// The true face that hid the last piece, and probably hides the next.
    screen: Option<u32>,
    probed: Vec<Literal>,
}

impl Sight<'_> {
    /// No face may hide all the edges. Those behind a true edge cannot, nor those behind every edge.
    fn require_clear(&mut self, ray: &Ray, edges: &[Hit], start: &Literals, search: &mut Search) {
        let candidates = ray.candidates;
        self.prove_nearest(edges, |edge| candidates.edge(edge), search);
        let true_edges = edges.iter().filter(|edge| search.holds(candidates.edge(edge.number)) == Some(true));
        let Some(from) = nearest(true_edges).or(farthest(edges)).map(|edge| edge.depth) else { return };
        for face in ray.faces_before(from + self.gap, self.faces, search) {
            let clear = edges.iter().filter(|edge| edge.depth >= face.depth - self.gap);
            let claims =
                [!candidates.face(face.number)].into_iter().chain(clear.map(|edge| candidates.edge(edge.number)));
            self.require(start.iter().copied().chain(claims).collect(), Rule::ClearSight, ray, search);
        }
    }

    /// Each edge needs a face in front of it.
    fn require_occluders(&mut self, ray: &Ray, edges: &[Hit], start: &Literals, search: &mut Search) {
        let candidates = ray.candidates;
        let Some((front, back)) = nearest(edges).zip(farthest(edges)) else { return };
        if self.screen.and_then(|face| ray.depth_of_face(face)).is_some_and(|depth| depth > front.depth + self.gap) {
            return;
        }
        let faces = ray.faces_before(back.depth + self.gap, self.faces, search);
        self.prove_nearest(&faces, |face| candidates.face(face), search);
        let true_faces = faces.iter().filter(|face| search.holds(candidates.face(face.number)) == Some(true));
        self.screen = nearest(true_faces).map(|face| face.number);
        for edge in edges {
            let occluders = faces.iter().filter(|face| face.depth > edge.depth + self.gap);
            let claims =
                [!candidates.edge(edge.number)].into_iter().chain(occluders.map(|face| candidates.face(face.number)));
            self.require(start.iter().copied().chain(claims).collect(), Rule::NoOccluder, ray, search);
        }
    }

    /// A crowd on one ray makes as many clauses, each as long, and the nearest being true spares them all.
    fn prove_nearest(&mut self, hits: &[Hit], claim: impl Fn(u32) -> Literal, search: &mut Search) {
        if hits.len() > CROWD
            && self.probed.len() < MOST_PROBES
            && let Some(claim) = nearest(hits).map(|hit| claim(hit.number))
            && search.holds(claim).is_none()
            && !self.probed.contains(&claim)
        {
            self.probed.push(claim);
            search.probe(claim);
        }
    }

    fn require(&mut self, clause: Literals, rule: Rule, ray: &Ray, search: &mut Search) {
        if clause.iter().all(|&claim| search.holds(claim) != Some(true)) && self.known.insert(clause.clone()) {
            search.require(clause, Ground::new(rule, Some(Element::Stretch(ray.piece.stretch))));
        }
    }
}

fn nearest<'a>(hits: impl IntoIterator<Item = &'a Hit>) -> Option<Hit> {
    hits.into_iter().copied().max_by(|a, b| a.depth.total_cmp(&b.depth))
}

fn farthest(hits: &[Hit]) -> Option<Hit> {
    hits.iter().copied().min_by(|a, b| a.depth.total_cmp(&b.depth))
}

/// The line of sight through a spot on a piece of line.
struct Ray<'a> {
    candidates: &'a Candidates,
    piece: &'a Piece,
    frame: Frame,
    spot: DVec2,
}

impl<'a> Ray<'a> {
    fn through(piece: &'a Piece, frame: Frame, candidates: &'a Candidates) -> Self {
        Self { candidates, piece, frame, spot: piece.ends[0].lerp(piece.ends[1], SAMPLE) }
    }

    fn depth_of_edge(&self, edge: u32) -> f64 {
        let skeleton = &self.candidates.skeleton;
        let [from, to] = skeleton.ends(&skeleton.edges[edge as usize]).map(|end| self.frame.viewed(end));
        let along = self.piece.ends[1] - self.piece.ends[0];
        from.z + (to.z - from.z) * (self.spot - from.truncate()).dot(along) / (to - from).truncate().dot(along)
    }

    /// `None` if the ray misses the face, or sees it edge-on.
    fn depth_of_face(&self, face: u32) -> Option<f64> {
        let faces = &self.candidates.faces;
        let (plane, size) = (faces.plane(face), faces.list[face as usize].bounds.size());
        let slope = plane.normal().dot(self.frame.toward);
        if slope == 0.0 || slope.abs() * size.length() <= 2.0 * faces.tolerance.distance() {
            return None;
        }
        let depth = -plane.height_of(self.frame.point_at(self.spot, 0.0)) / slope;
        faces.covers(face, self.frame.point_at(self.spot, depth)).then_some(depth)
    }

    /// The faces that are not false and that the ray meets nearer to the viewer than `from`.
    fn faces_before(&self, from: f64, tree: &BoxTree, search: &Search) -> Vec<Hit> {
        let (origin, gap) = (self.frame.point_at(self.spot, from), self.candidates.faces.tolerance.distance());
        let mut hits = Vec::new();
        tree.for_each_on_ray(origin, self.frame.toward, gap, |face| {
            let number = face as u32;
            if search.holds(self.candidates.face(number)) != Some(false) {
                hits.extend(
                    self.depth_of_face(number).filter(|&depth| depth > from).map(|depth| Hit { number, depth }),
                );
            }
        });
        hits
    }
}
