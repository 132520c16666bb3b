//! The order of the faces round an edge where more than two meet.

use std::f64::consts::TAU;

use super::faces::Faces;
use super::links::Links;
use super::{EdgeId, FaceId};
use crate::geometry::lists::sides;
use crate::geometry::{DVec3, Tolerance};

/// One face's place round an edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blade {
    pub half_edge: u32,
    /// Whether the face walks the edge forward. If it is wound outward, its material then lies at lesser angles.
    pub is_forward: bool,
    /// The direction in which the face leaves the edge, by the right-hand rule about the edge.
    pub angle: f64,
}

/// The faces round an edge, in order of angle.
pub(super) struct Wheel {
    pub blades: Vec<Blade>,
    /// Faces less than this angle apart lie on each other.
    slack: f64,
}

impl Wheel {
    /// The slack of an edge so short that the tolerance says nothing about directions from it.
    const WIDEST_SLACK: f64 = 1e-3;

    pub(super) fn new(
        edge: EdgeId,
        (points, faces, links): (&[DVec3], &Faces, &Links),
        tolerance: Tolerance,
        normal_of: impl Fn(FaceId) -> DVec3,
    ) -> Self {
        let [from, to] = links.ends[edge.index()].map(|end| points[end.index()]);
        let axis = (to - from).normalize_or(DVec3::Z);
        let across = axis.any_orthonormal_vector();
        let blade = |&half_edge: &u32| {
            let is_forward = links.is_forward(faces, half_edge as usize);
            let inward = normal_of(links.face_of[half_edge as usize]).cross(if is_forward { axis } else { -axis });
            Blade { half_edge, is_forward, angle: inward.dot(axis.cross(across)).atan2(inward.dot(across)) }
        };
        let mut blades: Vec<Blade> = links.uses[edge.index()].iter().map(blade).collect();
        blades.sort_by(|a, b| a.angle.total_cmp(&b.angle));
        Self { blades, slack: (tolerance.distance() / from.distance(to)).min(Self::WIDEST_SLACK) }
    }

    /// The half-edges in order, and apart from them the pairs whose faces lie on each other and so have no order.
    pub(super) fn without_ties(mut self) -> (Vec<u32>, Vec<[u32; 2]>) {
        let is_tie = |a: &Blade, b: &Blade| (b.angle - a.angle).rem_euclid(TAU) <= self.slack;
        let first = sides(&self.blades).position(|[a, b]| !is_tie(&a, &b)).map_or(0, |last| last + 1);
        self.blades.rotate_left(first);
        let (mut lone, mut pairs) = (Vec::new(), Vec::new());
        for together in self.blades.chunk_by(is_tie).flat_map(|tied| tied.chunks(2)) {
            match together {
                [a, b] => pairs.push([a.half_edge, b.half_edge]),
                _ => lone.push(together[0].half_edge),
            }
        }
        (lone, pairs)
    }

    /// The faces of an outward-wound solid in pairs, each pair with a wedge of material between.
    pub(super) fn paired(mut self) -> Vec<Blade> {
        // Leaning each face towards its own material parts two pieces that lie face to face.
        let leaned =
            |blade: &Blade| (blade.angle + if blade.is_forward { -self.slack } else { self.slack }).rem_euclid(TAU);
        self.blades.sort_by(|a, b| leaned(a).total_cmp(&leaned(b)));
        let first = self.blades.iter().position(|blade| !blade.is_forward).unwrap_or(0);
        self.blades.rotate_left(first);
        self.blades
    }
}
