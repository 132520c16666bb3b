//! The rules that line types bring: what a visible line forbids, and what a hidden one needs.
//!
//! Every candidate face is bounded by edges that fall on drawn lines, so the same faces stand before all of a piece of
//! line, and one ray tells which.

use rustc_hash::FxHashSet;

use super::candidates::Candidates;
use super::clean::Piece;
use super::limits::{Limits, Stop};
use super::rules::Demands;
use super::search::{Ground, Literal, Literals, Search};
use super::skeleton::Shape;
use super::{Element, Rule};
use crate::drawing::{Frame, LineKind};
use crate::geometry::{BoxTree, DVec2};

/// How far along a piece the ray is sent. The middle of a piece is where symmetric drawings put things.
const SAMPLE: f64 = 0.4375;

pub(super) fn require_line_types(
    candidates: &Candidates,
    search: &mut Search,
    witnesses: &[Vec<u32>],
    demands: Demands,
    faces: &BoxTree,
    limits: &Limits,
) -> Result<(), Stop> {
    let Some(net) = &candidates.net else { return Ok(()) };
    let gap = 2.0 * net.tolerance.distance();
    let mut known = FxHashSet::default();
    for (turn, (piece, edges)) in net.pieces.iter().zip(witnesses).enumerate() {
        limits.check_turn(turn, search.size() / 16)?;
        let Some(start) = candidates.unless_waived(demands, piece.stretch as usize) else { continue };
        if search.is_finished() {
            break;
        }
        let ray =
            Ray { candidates, frame: net.views[piece.view].frame, spot: piece.ends[0].lerp(piece.ends[1], SAMPLE) };
        let open = edges.iter().filter(|&&edge| search.holds(candidates.edge(edge)) != Some(false));
        let edges: Vec<(u32, f64)> = open.map(|&edge| (edge, ray.depth_of_edge(edge, piece))).collect();
        let kind = net.stretches[piece.stretch as usize].kind;
        // Faces behind a true edge cannot hide the line, and those behind every edge cannot hide any of them.
        let is_true = |edge: u32| search.holds(candidates.edge(edge)) == Some(true);
        let nearest_true = edges.iter().filter(|edge| is_true(edge.0)).map(|edge| edge.1).reduce(f64::max);
        let Some(from) =
            nearest_true.filter(|_| kind == LineKind::Visible).or(edges.iter().map(|edge| edge.1).reduce(f64::min))
        else {
            continue;
        };
        let mut faces = ray.faces_before(from + gap, faces);
        faces.retain(|&(face, _)| search.holds(face) != Some(false));

        let subject = Some(Element::Stretch(piece.stretch));
        let mut require = |rule, claims: &mut dyn Iterator<Item = Literal>| {
            let clause: Literals = start.iter().copied().chain(claims).collect();
            if clause.iter().all(|&claim| search.holds(claim) != Some(true)) && known.insert(clause.clone()) {
                search.require(clause, Ground::new(rule, subject));
            }
        };
        match kind {
            LineKind::Visible => {
                for &(face, depth) in &faces {
                    let clear = edges.iter().filter(|edge| edge.1 >= depth - gap).map(|edge| candidates.edge(edge.0));
                    require(Rule::ClearSight, &mut [!face].into_iter().chain(clear));
                }
            }
            LineKind::Hidden => {
                for &(edge, depth) in edges.iter().filter(|edge| ray.is_drawn_if_true(edge.0, piece)) {
                    let occluders = faces.iter().filter(|face| face.1 > depth + gap).map(|face| face.0);
                    require(Rule::NoOccluder, &mut [!candidates.edge(edge)].into_iter().chain(occluders));
                }
            }
        }
    }
    Ok(())
}

/// The line of sight through a spot on the page.
struct Ray<'a> {
    candidates: &'a Candidates,
    frame: Frame,
    spot: DVec2,
}

impl Ray<'_> {
    fn depth_of_edge(&self, edge: u32, piece: &Piece) -> f64 {
        let skeleton = &self.candidates.skeleton;
        let [from, to] = skeleton.ends(&skeleton.edges[edge as usize]).map(|end| self.frame.viewed(end));
        let along = piece.ends[1] - piece.ends[0];
        from.z + (to.z - from.z) * (self.spot - from.truncate()).dot(along) / (to - from).truncate().dot(along)
    }

    /// An edge along a cylinder may be smooth, and is then drawn only as a silhouette.
    fn is_drawn_if_true(&self, edge: u32, piece: &Piece) -> bool {
        match self.candidates.skeleton.edges[edge as usize].shape {
            Shape::Ruling { silhouettes, .. } => silhouettes >> piece.view & 1 == 1,
            _ => true,
        }
    }

    /// The faces that the ray meets nearer to the viewer than `depth`, with their depths.
    fn faces_before(&self, depth: f64, tree: &BoxTree) -> Vec<(Literal, f64)> {
        let faces = &self.candidates.faces;
        let (origin, gap) = (self.frame.point_at(self.spot, depth), faces.tolerance.distance());
        let mut met = Vec::new();
        tree.for_each_on_ray(origin, self.frame.toward, gap, |face| {
            let plane = faces.plane(face as u32);
            let slope = plane.normal().dot(self.frame.toward);
            if slope == 0.0 || slope.abs() * faces.list[face].bounds.size().length() <= 2.0 * gap {
                return;
            }
            let distance = -plane.height_of(origin) / slope;
            if distance > 0.0 && faces.covers(face as u32, origin + self.frame.toward * distance) {
                met.push((self.candidates.face(face as u32), depth + distance));
            }
        });
        met
    }
}
