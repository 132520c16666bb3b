//! Pushing and pulling a flat face, while its neighbours keep their planes.

use itertools::Itertools;

use super::error::Place;
use super::fit::polygon_plane;
use super::polygons::is_in_range;
use super::{EdgeId, FaceId, Solid, SolidKind, VertexId};
use crate::geometry::{Bounds, Cancelled, DVec3, Plane, Progress, distance_in_space, flattener};
use crate::planar::encloses;

/// A move is tried this many tolerances further than asked, so that a face which would just touch another is seen to
/// run into it.
const OVERSHOOT: f64 = 4.0;

/// The corners of the moved face, each with how it moves when the face moves by one unit.
type Tracks = rustc_hash::FxHashMap<VertexId, DVec3>;

/// Why a face cannot be moved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum PushError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error("this is an open surface or a wireframe; only a face of a closed solid can be moved")]
    NotClosed,
    #[error("a push needs a face of this solid and a finite distance")]
    OutOfRange,
    #[error("only a flat face can be moved, and the round faces beside it must be able to follow")]
    RoundFace,
    #[error("more than three faces meet at {}, and they would no longer meet in one corner", Place(*at))]
    CornerCannotFollow { at: DVec3 },
    #[error("the edge at {} would shrink to nothing", Place(*at))]
    EdgeVanishes { at: DVec3 },
    #[error("the face would run into another at {}", Place(*at))]
    FacesCollide { at: DVec3 },
}

impl Solid {
    /// Moves a flat face along its normal: outward by a positive distance, into the material by a negative one. Its
    /// neighbours keep their planes, and every vertex, edge and face keeps its number.
    ///
    /// # Errors
    ///
    /// If the move would break the solid: an edge would vanish, the face would run into another, or the faces at a
    /// corner could no longer meet in a point.
    pub(crate) fn with_face_pushed(&self, face: FaceId, distance: f64, progress: &Progress) -> Result<Self, PushError> {
        if self.kind != SolidKind::Closed {
            return Err(PushError::NotClosed);
        }
        if face.index() >= self.faces.len() || !is_in_range(DVec3::splat(distance)) {
            return Err(PushError::OutOfRange);
        }
        if self.face_surface(face).is_some() {
            return Err(PushError::RoundFace);
        }
        if distance == 0.0 {
            return Ok(self.clone());
        }
        let stars = self.links.stars(self.points.len());
        let corners = self.faces.corners_of(face);
        let faces_at = |corner: VertexId| stars.edges_at(corner).flat_map(|edge| self.edge_faces(edge)).unique();
        let track =
            |&corner: &VertexId| Ok((corner, self.track(corner, face, &faces_at(corner).collect_vec(), distance)?));
        let tracks: Tracks = corners.iter().map(track).collect::<Result<_, PushError>>()?;
        let edges = corners.iter().flat_map(|&corner| stars.edges_at(corner)).unique().collect_vec();
        let faces = corners.iter().flat_map(|&corner| faces_at(corner)).unique().collect_vec();

        let moved = self.with_corners_moved(face, &tracks, distance);
        let further = distance + (OVERSHOOT * moved.tolerance.distance()).copysign(distance);
        let trial = self.with_corners_moved(face, &tracks, further);
        self.refuse_vanished_edges(&trial, &edges)?;
        if let Some(at) = self.point_swept_over(face, &tracks, further) {
            return Err(PushError::FacesCollide { at });
        }
        for &changed in &faces {
            if let Some(defect) = trial.face_defect(changed, progress)?
                && self.face_defect(changed, progress)?.is_none()
            {
                return Err(PushError::FacesCollide { at: defect.place() });
            }
        }
        let mut defects = trial.piercings(edges.into_iter(), &trial.faces().collect_vec(), progress)?;
        defects.extend(trial.piercings(trial.edges(), &faces, progress)?);
        defects.first().map_or(Ok(moved), |defect| Err(PushError::FacesCollide { at: defect.place() }))
    }

    /// How a corner must move to stay on its other faces, when `face` moves by one unit.
    fn track(&self, corner: VertexId, face: FaceId, faces: &[FaceId], distance: f64) -> Result<DVec3, PushError> {
        let normal = self.face_plane(face).normal();
        let others = faces.iter().copied().filter(|&other| other != face);
        if others.clone().any(|other| self.face_surface(other).is_some() && self.face_cylinder(other).is_none()) {
            return Err(PushError::RoundFace);
        }
        let normals = others.clone().map(|other| self.face_plane(other).normal());
        // The facets' planes say only roughly where a ruling runs, and the axis says it exactly.
        let axis = others.clone().find_map(|other| self.face_cylinder(other)).map(|cylinder| cylinder.axis);
        let lines = normals.clone().tuple_combinations().map(|(a, b)| a.cross(b));
        let line = axis
            .or_else(|| lines.max_by(|a, b| a.dot(normal).abs().total_cmp(&b.dot(normal).abs())))
            .or_else(|| normals.clone().next().map(|only| normal.reject_from_normalized(only)))
            .unwrap_or(normal);
        let (track, at, reach) = (line / line.dot(normal), self.point(corner), self.tolerance.distance());
        let to = at + track * distance;
        let stays_on = |other| match self.round_of(other) {
            Some(round) => round.arm_to(to).distance(round.arm_to(at)) <= reach,
            None => self.face_plane(other).height_of(to).abs() <= reach,
        };
        match axis {
            _ if is_in_range(to) && others.clone().all(stays_on) => Ok(track),
            Some(_) => Err(PushError::RoundFace),
            None => Err(PushError::CornerCannotFollow { at }),
        }
    }

    fn with_corners_moved(&self, face: FaceId, tracks: &Tracks, distance: f64) -> Self {
        let mut moved = Self { bodies: Vec::new(), ..self.clone() };
        tracks.iter().for_each(|(corner, &track)| moved.points[corner.index()] += track * distance);
        let normal = self.face_plane(face).normal();
        moved.planes[face.index()] =
            Plane::with_unit_normal(normal * (self.face_plane(face).offset() + distance), normal);
        // The facets of a mesh may lean along their cylinder, and then turn a little as they are stretched.
        let is_stretched =
            |&facet: &FaceId| self.faces.corners_of(facet).iter().any(|corner| tracks.contains_key(corner));
        for facet in self.faces().filter(|&facet| self.round_of(facet).is_some()).filter(is_stretched) {
            let corners = self.faces.points_of(facet, &moved.points);
            moved.planes[facet.index()] = polygon_plane(corners, self.faces.area_vector(facet, &moved.points));
        }
        let is_moved = |solid: &Self, edge| solid.edge_ends(edge).iter().all(|end| tracks.contains_key(end));
        moved.forget_curves(is_moved);
        moved.bounds = Bounds::of(moved.points.iter().copied());
        moved.tolerance = self.tolerance.stretched(1.0, moved.bounds);
        moved
    }

    fn refuse_vanished_edges(&self, moved: &Self, edges: &[EdgeId]) -> Result<(), PushError> {
        for &edge in edges {
            let ([from, to], [new_from, new_to]) = (self.edge_points(edge), moved.edge_points(edge));
            // An edge between facets of a cylinder may run far round it, and has vanished once it has no height.
            let along = self.facets_of_one_surface(edge).and_then(|[facet, _]| self.face_cylinder(facet));
            let direction = along.map_or(to - from, |cylinder| (to - from).project_onto(cylinder.axis));
            if (new_to - new_from).dot(direction) <= 0.0 {
                return Err(PushError::EdgeVanishes { at: from.midpoint(to) });
            }
        }
        Ok(())
    }

    /// A point of a standing edge that the face would touch on its way. This finds what is swallowed whole, and what
    /// is met exactly edge to edge.
    fn point_swept_over(&self, face: FaceId, tracks: &Tracks, distance: f64) -> Option<DVec3> {
        let (plane, reach) = (self.face_plane(face), self.tolerance.distance());
        let flatten = flattener(plane.normal());
        let is_touched = |&point: &DVec3| {
            let at_that_height = |corner: VertexId| self.point(corner) + tracks[&corner] * plane.height_of(point);
            let mut outline = self.faces.sides_of(face).map(|side| side.map(at_that_height));
            encloses(outline.clone().map(|side| side.map(flatten)), flatten(point))
                || outline.any(|side| distance_in_space(point, side) <= reach)
        };
        let swept = Bounds::of(
            tracks.iter().flat_map(|(&corner, &track)| [self.point(corner), self.point(corner) + track * distance]),
        );
        let is_on_the_way = |&point: &DVec3| {
            (OVERSHOOT * reach..=distance.abs()).contains(&(plane.height_of(point) * distance.signum()))
                && swept.meets(Bounds::of([point]), reach)
        };
        let standing = self.edges().filter(|&edge| !self.edge_ends(edge).iter().any(|end| tracks.contains_key(end)));
        standing
            .map(|edge| self.edge_points(edge))
            .flat_map(|[from, to]| [from, from.midpoint(to), to])
            .filter(is_on_the_way)
            .find(is_touched)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    /// Pushes the face with this normal that lies at this height along it.
    fn push(solid: &Solid, normal: DVec3, height: f64, distance: f64) -> Result<Solid, PushError> {
        let plane = Plane::with_unit_normal(normal * height, normal);
        let face = solid.faces().find(|&face| solid.face_plane(face) == plane).unwrap();
        solid.with_face_pushed(face, distance, &Progress::new())
    }

    #[test]
    fn the_neighbours_of_a_pushed_face_keep_their_planes() {
        let wedge = Solid::wedge(DVec3::splat(4.0)).unwrap();
        assert_eq!(push(&wedge, DVec3::NEG_Z, 0.0, 2.0).unwrap().volume(), Some(72.0));
        assert_eq!(push(&wedge, DVec3::NEG_Z, 0.0, -2.0).unwrap().volume(), Some(8.0));
    }

    #[test]
    fn a_push_that_leaves_nothing_of_an_edge_is_refused() {
        for distance in [-1.0, -3.0] {
            let outcome = push(&Solid::cuboid(DVec3::ONE).unwrap(), DVec3::Z, 1.0, distance);
            assert!(matches!(outcome, Err(PushError::EdgeVanishes { .. })));
        }
    }

    #[test]
    fn a_push_into_or_past_another_piece_is_refused() {
        let pair = grid_solid(&[[0, 0, 0], [2, 0, 0]]);
        assert_eq!(push(&pair, DVec3::X, 1.0, 0.5).unwrap().volume(), Some(2.5));
        for distance in [1.0, 1.5, 9.0] {
            assert!(matches!(push(&pair, DVec3::X, 1.0, distance), Err(PushError::FacesCollide { .. })));
        }
    }

    #[test]
    fn a_side_of_a_pyramid_cannot_leave_the_apex() {
        let pyramid = Solid::pyramid(5, 1.0, 1.0).unwrap();
        let side = pyramid.faces().find(|&face| pyramid.face_plane(face).normal().z > 0.0).unwrap();
        assert_eq!(
            pyramid.with_face_pushed(side, 0.1, &Progress::new()),
            Err(PushError::CornerCannotFollow { at: DVec3::Z })
        );
    }

    #[test]
    fn whatever_push_is_allowed_leaves_a_sound_solid_that_has_grown_or_shrunk() {
        for_each_seed(80, |rng| {
            let mut part = if rng.u8(..8) == 0 { round_part(rng, 2).solid } else { wild_part(rng) };
            for _ in 0..8 {
                let (face, distance) = (rng.choice(part.faces()).unwrap(), 2.5 * f64::from(rng.i8(-8..=8)));
                if let Ok(pushed) = part.with_face_pushed(face, distance, &Progress::new()) {
                    assert_sound(&pushed);
                    assert_eq!(pushed.volume().partial_cmp(&part.volume()), distance.partial_cmp(&0.0));
                    assert_eq!(built(triangle_soup(&pushed, rng, None)).counts(), pushed.counts());
                    part = pushed;
                }
            }
        });
    }
}
