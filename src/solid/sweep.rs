//! Solids made by moving or turning an outline of lines and arcs.

use itertools::Itertools;

use super::{Boundary, BoundaryEdge, BoundaryFace, EdgeUse, Solid, SolidError, SolidKind};
use crate::geometry::lists::sides;
use crate::geometry::{Axes, Conic, Curve, DVec2, DVec3, Plane, Precision, Profile, Progress, Surface};

/// A corner of a closed outline, and how the side that leaves it bends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Corner {
    pub point: DVec2,
    /// The angle through which the side turns, anticlockwise; zero for a straight one.
    pub sweep: f64,
}

impl From<[f64; 2]> for Corner {
    fn from(point: [f64; 2]) -> Self {
        Self { point: point.into(), sweep: 0.0 }
    }
}

/// One side of an outline that runs anticlockwise.
#[derive(Clone, Copy)]
struct Side {
    ends: [DVec2; 2],
    sweep: f64,
}

impl Side {
    /// The centre and the radius, if it is an arc.
    fn circle(self) -> Option<(DVec2, f64)> {
        let [from, to] = self.ends;
        let centre = from.midpoint(to) + (to - from).perp() / (2.0 * (self.sweep / 2.0).tan());
        (self.sweep != 0.0).then(|| (centre, centre.distance(from)))
    }

    /// Twice the area between the side and the origin.
    fn area(self) -> f64 {
        self.ends[0].perp_dot(self.ends[1])
            + self.circle().map_or(0.0, |(_, radius)| radius * radius * (self.sweep - self.sweep.sin()))
    }
}

fn anticlockwise(outline: &[Corner]) -> Vec<Side> {
    let all = sides(outline).map(|[from, to]| Side { ends: [from.point, to.point], sweep: from.sweep });
    let all = all.filter(|side| side.ends[0] != side.ends[1]).collect_vec();
    let turned = |side: &Side| Side { ends: [side.ends[1], side.ends[0]], sweep: -side.sweep };
    if all.iter().map(|side| side.area()).sum::<f64>() < 0.0 { all.iter().rev().map(turned).collect() } else { all }
}

impl Boundary {
    fn add_point(&mut self, point: DVec3) -> usize {
        self.points.push(point);
        self.points.len() - 1
    }

    fn add_edge(&mut self, ends: [usize; 2], circle: Option<Conic>) -> usize {
        let straight = || BoundaryEdge::straight(ends, &self.points);
        self.edges.push(
            circle.map_or_else(straight, |circle| BoundaryEdge::along(Curve::Conic(circle), ends, &self.points, true)),
        );
        self.edges.len() - 1
    }

    fn add_flat(&mut self, point: DVec3, normal: DVec3, loops: Vec<Vec<EdgeUse>>) {
        self.faces.push(BoundaryFace::new(Plane::new(point, normal).map(Surface::Plane), false, loops));
    }

    fn finished(self) -> Result<Solid, SolidError> {
        const UNSOUND: SolidError =
            SolidError::OutOfRange("the outline must enclose an area, and not cross itself or the axis");
        let progress = &Progress::new();
        if self.faces.is_empty() || !self.points.iter().all(|&point| super::is_in_range(point)) {
            return Err(UNSOUND);
        }
        let (solid, flaws) = self.tessellated(None, Some(Precision::Exact), progress).map_err(|_| UNSOUND)?;
        let is_sound = flaws.is_empty() && solid.kind == SolidKind::Closed && solid.defects(progress)?.is_empty();
        if is_sound { Ok(solid) } else { Err(UNSOUND) }
    }
}

impl Solid {
    /// An outline in the xy plane of a rigid placement, swept along its z from one height to a greater one.
    #[cfg(any(test, feature = "editor"))]
    pub(crate) fn extruded(
        outline: &[Corner],
        heights: [f64; 2],
        placement: glam::DAffine3,
    ) -> Result<Self, SolidError> {
        let (sides, mut shape, up) = (anticlockwise(outline), Boundary::default(), placement.z_axis);
        let place = |point: DVec2, height: f64| placement.transform_point3(point.extend(height));
        let corners =
            heights.map(|height| sides.iter().map(|side| shape.add_point(place(side.ends[0], height))).collect_vec());
        let posts =
            corners[0].iter().zip(&corners[1]).map(|(&low, &high)| shape.add_edge([low, high], None)).collect_vec();
        let mut rims = [Vec::new(), Vec::new()];
        for ((at, next), side) in (0..sides.len()).circular_tuple_windows().zip(&sides) {
            let [low, high] = [0, 1].map(|end| {
                let circle =
                    |(centre, radius)| Conic::circle(place(centre, heights[end]), up * side.sweep.signum(), radius);
                shape.add_edge([corners[end][at], corners[end][next]], side.circle().map(circle))
            });
            let wall = vec![vec![(low, true), (posts[next], true), (high, false), (posts[at], false)]];
            let [from, to] = side.ends.map(|end| place(end, heights[0]));
            match side.circle() {
                Some((centre, radius)) => {
                    let surface =
                        Surface::Turned(Axes::new(place(centre, heights[0]), up), Profile::Cylinder { radius });
                    shape.faces.push(BoundaryFace::new(Some(surface), side.sweep < 0.0, wall));
                }
                None => shape.add_flat(from, (to - from).cross(up), wall),
            }
            rims[0].insert(0, (low, false));
            rims[1].push((high, true));
        }
        for ((rim, height), normal) in rims.into_iter().zip(heights).zip([-up, up]) {
            shape.add_flat(place(DVec2::ZERO, height), normal, vec![rim]);
        }
        shape.finished()
    }

    /// An outline of distances from an axis and heights along it, turned all the way round.
    pub(crate) fn revolved(outline: &[Corner], axes: Axes) -> Result<Self, SolidError> {
        let (sides, mut shape) = (anticlockwise(outline), Boundary::default());
        if sides.iter().any(|side| side.ends[0].x < 0.0) {
            return Err(SolidError::OutOfRange("the outline must lie on one side of the axis"));
        }
        let on_axis = |height: f64| axes.origin + axes.axis * height;
        let least = 1e-9 * sides.iter().map(|side| side.ends[0].distance(side.ends[1])).fold(0.0, f64::max);
        let mut rim = |side: &Side| {
            let circle =
                Some(side.ends[0]).filter(|at| at.x > least).map(|at| Conic::circle(on_axis(at.y), axes.axis, at.x))?;
            let start = shape.add_point(circle.centre + circle.arms[0]);
            Some(shape.add_edge([start; 2], Some(circle)))
        };
        let rims = sides.iter().map(&mut rim).collect_vec();
        for ((first, second), side) in rims.iter().circular_tuple_windows().zip(&sides) {
            let ([from, to], run) = (side.ends, side.ends[1] - side.ends[0]);
            let loops = [(first, true), (second, false)]
                .into_iter()
                .filter_map(|(rim, is_forward)| Some(vec![((*rim)?, is_forward)]))
                .collect_vec();
            let (height, sense, profile, is_reversed) = match side.circle() {
                Some((centre, radius)) if centre.x.abs() <= least => {
                    (centre.y, 1.0, Profile::Sphere { radius }, side.sweep < 0.0)
                }
                Some((centre, minor)) => (centre.y, 1.0, Profile::Torus { major: centre.x, minor }, side.sweep < 0.0),
                None if loops.is_empty() => continue,
                None if run.y.abs() <= least => {
                    shape.add_flat(on_axis(from.y), axes.axis * -run.x, loops);
                    continue;
                }
                None if run.x.abs() <= least => (from.y, 1.0, Profile::Cylinder { radius: from.x }, run.y < 0.0),
                None => (
                    to.y,
                    (run.x * run.y).signum(),
                    Profile::Cone { radius: to.x, half_angle: (run.x / run.y).abs().atan() },
                    run.y < 0.0,
                ),
            };
            let surface = Surface::Turned(Axes::new(on_axis(height), axes.axis * sense), profile);
            shape.faces.push(BoundaryFace::new(Some(surface), is_reversed, loops));
        }
        shape.finished()
    }
}
