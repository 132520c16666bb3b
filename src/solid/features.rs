//! The solids that make a hole, a chamfer or a rounding when they are combined with a part.

use std::f64::consts::PI;

use super::{Corner, EdgeId, EdgeKind, Operation, ROUNDNESS, Solid, SolidError};
use crate::geometry::{Axes, Curve, DAffine3, DVec2, DVec3, Profile, Surface};

/// What widens the mouth of a hole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Head {
    None,
    Counterbore {
        diameter: f64,
        depth: f64,
    },
    /// Of 90°.
    Countersink {
        diameter: f64,
    },
}

/// What takes the place of a sharp edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Blend {
    /// Its size is measured along each face.
    Chamfer,
    /// Its size is its radius.
    Round,
}

impl Solid {
    /// What a hole with a flat bottom takes away, from a mouth whose axis points out of the material.
    pub(crate) fn hole(mouth: Axes, diameter: f64, depth: f64, head: Head) -> Result<Self, SolidError> {
        let (radius, bottom) = (diameter / 2.0, [[diameter / 2.0, -depth], [0.0, -depth], [0.0, 0.0]]);
        let top = match head {
            Head::None => vec![[radius, 0.0]],
            Head::Counterbore { diameter, depth } => {
                vec![[diameter / 2.0, 0.0], [diameter / 2.0, -depth], [radius, -depth]]
            }
            Head::Countersink { diameter } => vec![[diameter / 2.0, 0.0], [radius, radius - diameter / 2.0]],
        };
        let is_head_sound = head == Head::None || top[0][0] > radius && (-depth..0.0).contains(&top[top.len() - 1][1]);
        match (radius > 0.0 && depth > 0.0, is_head_sound) {
            (false, _) => Err(SolidError::OutOfRange("the diameter and the depth must be greater than zero")),
            (_, false) => Err(SolidError::OutOfRange("the head must be wider than the hole, and less deep")),
            _ => Self::revolved(&top.into_iter().chain(bottom).map(Corner::from).collect::<Vec<_>>(), mouth),
        }
    }

    /// What a blend of the edge with these chords takes away or adds, and which of the two.
    pub(crate) fn blend(&self, chords: &[EdgeId], blend: Blend, size: f64) -> Result<(Self, Operation), SolidError> {
        const UNFIT: SolidError = SolidError::OutOfRange(
            "the edge must be straight between flat faces, or a whole circle between flat, cylindrical or conical ones",
        );
        let chord = *chords.first().filter(|&&chord| self.edge_kind(chord) == EdgeKind::Crease).ok_or(UNFIT)?;
        let faces = self.links.two_faces(chord).ok_or(UNFIT)?;
        let start = self.faces.corners()[self.links.uses[chord.index()][0] as usize];
        let [from, to] = [start, self.links.far_end(chord, start)].map(|end| self.true_edges().point(self, end));
        let surfaces = faces.map(|face| self.true_surface(face));
        let normals = [0, 1].map(|side| {
            let normal = surfaces[side].normal(surfaces[side].parameters(from, None));
            normal * normal.dot(self.face_plane(faces[side]).normal()).signum()
        });
        // The edge runs as the first face walks it.
        let is_convex = normals[0].cross(normals[1]).dot(to - from) > 0.0;
        let section = |corner: DVec2, [x, y]: [DVec3; 2]| {
            let outline =
                section(corner, normals.map(|normal| DVec2::new(normal.dot(x), normal.dot(y))), is_convex, blend, size);
            Some(outline).filter(|_| size > 0.0).ok_or(SolidError::OutOfRange("the size must be greater than zero"))
        };
        let is_ruled = |surface: &Surface| {
            matches!(surface, Surface::Plane(_) | Surface::Turned(_, Profile::Cylinder { .. } | Profile::Cone { .. }))
        };
        let tool = match self.true_edges().span(chord, start).map(|(edge, _)| &edge.curve) {
            None if surfaces.iter().all(|surface| matches!(surface, Surface::Plane(_))) => {
                let (along, length) = (to - from).normalize_and_length();
                let arms = [normals[0], along.cross(normals[0])];
                Self::extruded(
                    &section(DVec2::ZERO, arms)?,
                    [0.0, length],
                    DAffine3::from_cols(arms[0], arms[1], along, from),
                )?
            }
            Some(&Curve::Conic(conic)) if surfaces.iter().all(is_ruled) && self.is_ring(chords) => {
                let radius = conic.radius(ROUNDNESS * self.tolerance.distance()).ok_or(UNFIT)?;
                let axes = Axes::new(conic.centre, conic.normal());
                Self::revolved(&section(DVec2::X * radius, [(from - conic.centre).normalize(), axes.axis])?, axes)?
            }
            _ => return Err(UNFIT),
        };
        Ok((tool, if is_convex { Operation::Subtract } else { Operation::Union }))
    }

    fn is_ring(&self, chords: &[EdgeId]) -> bool {
        itertools::Itertools::unique(chords.iter().flat_map(|&chord| self.edge_ends(chord))).count() == chords.len()
    }
}

/// The outline between a corner and its blend, where two faces have these outward normals.
fn section(corner: DVec2, normals: [DVec2; 2], is_convex: bool, blend: Blend, size: f64) -> [Corner; 3] {
    let toward = if is_convex { -1.0 } else { 1.0 };
    let [first, second] =
        [0, 1].map(|side| (normals[1 - side].reject_from_normalized(normals[side]) * toward).normalize());
    let opening = first.angle_to(second);
    let (length, sweep) = match blend {
        Blend::Chamfer => (size, 0.0),
        Blend::Round => (size / (opening.abs() / 2.0).tan(), (opening.abs() - PI) * opening.signum()),
    };
    [(corner, 0.0), (corner + first * length, sweep), (corner + second * length, 0.0)]
        .map(|(point, sweep)| Corner { point, sweep })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Progress;
    use crate::testing::{assert_close, assert_sound, grid_solid};

    fn volume_with(solid: &Solid, (tool, operation): (Solid, Operation)) -> f64 {
        let result = solid.combined(&tool, operation, &Progress::new()).unwrap().unwrap();
        assert_sound(&result);
        result.volume().unwrap()
    }

    fn chords(solid: &Solid, is_on: impl Fn(DVec3) -> bool) -> Vec<EdgeId> {
        solid.edges().filter(|&edge| solid.edge_points(edge).into_iter().all(&is_on)).collect()
    }

    #[test]
    fn each_kind_of_hole_takes_away_its_volume() {
        let (block, mouth) =
            (Solid::cuboid(DVec3::splat(10.0)).unwrap(), Axes::new(DVec3::new(5.0, 5.0, 10.0), DVec3::Z));
        let heads = [
            (Head::None, 0.0),
            (Head::Counterbore { diameter: 6.0, depth: 2.0 }, 16.0),
            (Head::Countersink { diameter: 8.0 }, 18.0),
        ];
        for ((head, more), depth) in itertools::iproduct!(heads, [6.0, 20.0]) {
            let hole = Solid::hole(mouth, 2.0, depth, head).unwrap();
            assert_close(
                volume_with(&block, (hole, Operation::Subtract)),
                1000.0 - PI * (depth.min(10.0) + more),
                1e-9,
            );
        }
        assert!(Solid::hole(mouth, 2.0, 1.0, heads[2].0).is_err());
    }

    #[test]
    fn a_straight_edge_loses_material_if_it_is_convex_and_gains_some_if_not() {
        let angle = grid_solid(&[[0, 0, 0], [1, 0, 0], [0, 0, 1]]);
        for ((x, sign), (blend, share)) in
            itertools::iproduct!([(2.0, -1.0), (1.0, 1.0)], [(Blend::Chamfer, 0.5), (Blend::Round, 1.0 - PI / 4.0)])
        {
            let tool = angle.blend(&chords(&angle, |end| end.x == x && end.z == 1.0), blend, 0.5).unwrap();
            assert_close(volume_with(&angle, tool), 3.0 + sign * share / 4.0, 1e-9);
        }
    }

    #[test]
    fn the_rim_of_a_rod_becomes_a_cone_or_a_torus() {
        let rod = Solid::cylinder(4.0, 10.0).unwrap();
        let rim = chords(&rod, |end| end.z == 10.0);
        // By Pappus: the area of the section, and the distance of its centroid from the corner.
        for (blend, area, inset) in
            [(Blend::Chamfer, 0.5, 1.0 / 3.0), (Blend::Round, 1.0 - PI / 4.0, (10.0 - 3.0 * PI) / (12.0 - 3.0 * PI))]
        {
            assert_close(
                volume_with(&rod, rod.blend(&rim, blend, 1.0).unwrap()),
                160.0 * PI - 2.0 * PI * (4.0 - inset) * area,
                1e-9,
            );
        }
        assert!(rod.blend(&rim[1..], Blend::Round, 1.0).is_err());
    }
}
