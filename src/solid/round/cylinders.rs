//! Recognising cylinders in the facets of a mesh.
//!
//! A cylinder begins as three facets of like width that meet in parallel shallow creases, with their four rulings on
//! one circle. It grows across such creases for as long as the rulings stay on the circle that fits them all.

use itertools::Itertools;

use super::ROUNDNESS;
use super::curves::Bends;
use crate::geometry::axis_frame;
use crate::geometry::{Cancelled, Circle, Cylinder, DVec2, DVec3, Progress};
use crate::solid::{EdgeId, FaceId, Solid};

/// A short stretch of any curve fits a circle. An arc that other facets continue must span this angle.
const LEAST_SWEEP: f64 = 0.7;
/// The greatest ratio between the widths of two whole facets of one cylinder.
const WIDTH_RATIO: f64 = 1.6;
/// The same for a cylinder of only three facets. Any symmetric three fit a circle, so only evenness tells.
const WIDTH_RATIO_OF_THREE: f64 = 1.02;
/// A facet that is not this many times larger than the one that smoothly continues it along the axis belongs to a
/// surface that is curved both ways.
const QUILT_RATIO: f64 = 3.0;

/// A cylinder while it grows.
struct Run<'a> {
    solid: &'a Solid,
    bends: &'a Bends,
    origin: DVec3,
    axis: DVec3,
    frame: [DVec3; 2],
    reach: f64,
    /// The width of the first facet, and the bend at its side.
    width: f64,
    bend: f64,
    /// The rulings that are on the circle, seen along the axis.
    rulings: Vec<DVec2>,
    circle: Circle,
    facets: Vec<FaceId>,
    /// Whether a facet like these, but off the circle, follows at either side, or the surface goes on smoothly
    /// along the axis.
    is_continued: bool,
}

impl Solid {
    /// Marks the facets of each cylinder that is found among the faces that have none.
    pub(super) fn recognise_cylinders(&mut self, bends: &Bends, progress: &Progress) -> Result<(), Cancelled> {
        let mut is_tried: Vec<bool> = self.faces.surfaces.iter().map(Option::is_some).collect();
        for face in self.faces() {
            progress.pace(face.index())?;
            let Some(mut run) = Run::seeded(self, bends, face, &is_tried) else { continue };
            run.grow(&mut is_tried, progress)?;
            if let Some((cylinder, facets)) = run.finished() {
                self.add_recognised(cylinder.into(), &facets);
            }
        }
        Ok(())
    }
}

impl<'a> Run<'a> {
    /// The run of a face and its two neighbours, if they could be facets of a cylinder.
    fn seeded(solid: &'a Solid, bends: &'a Bends, face: FaceId, is_tried: &[bool]) -> Option<Self> {
        if is_tried[face.index()] || solid.faces.corners_of(face).len() < 4 {
            return None;
        }
        let shallow = bends.round(solid, face);
        let like_size = |&(_, other): &(EdgeId, FaceId)| bends.area(other) * QUILT_RATIO > bends.area(face);
        let vector = |edge| solid.edge_points(edge)[1] - solid.edge_points(edge)[0];
        let (first, before) = shallow
            .clone()
            .filter(like_size)
            .max_by(|a, b| vector(a.0).length_squared().total_cmp(&vector(b.0).length_squared()))?;
        let (origin, reach) = (solid.edge_points(first)[0], ROUNDNESS * solid.tolerance.distance());
        let axis = snapped(vector(first), reach);
        let (rulings, facets) = (Vec::new(), Vec::new());
        let (frame, bend, circle) = (axis_frame(axis), bends.angle(first), Circle::default());
        let mut run = Self {
            solid,
            bends,
            origin,
            axis,
            frame,
            reach,
            width: 0.0,
            bend,
            rulings,
            circle,
            facets,
            is_continued: false,
        };
        if shallow.clone().filter(like_size).any(|(edge, _)| !run.is_ruling(edge)) {
            return None;
        }
        let far = run.far_ruling(face, first);
        let (second, after) = shallow
            .filter(|&(edge, _)| run.is_ruling(edge))
            .find(|&(edge, _)| run.seen_edge(edge).distance(far) <= reach)?;
        run.width = far.length();
        run.rulings = vec![run.far_ruling(before, first), DVec2::ZERO, far, run.far_ruling(after, second)];
        run.facets = vec![before, face, after];
        let is_even = run.rulings.windows(2).all(|side| run.is_like(side[0].distance(side[1]), WIDTH_RATIO));
        let is_free = before != after && !is_tried[before.index()] && !is_tried[after.index()];
        run.circle = (is_even && is_free && bend * bends.angle(second) > 0.0).then(|| run.fitted_circle())??;
        Some(run)
    }

    fn grow(&mut self, is_tried: &mut [bool], progress: &Progress) -> Result<(), Cancelled> {
        self.facets.iter().for_each(|facet| is_tried[facet.index()] = true);
        let (mut next, mut leftovers) = (0, Vec::new());
        while let Some(&facet) = self.facets.get(next) {
            progress.check()?;
            next += 1;
            for (edge, other) in self.bends.round(self.solid, facet) {
                self.is_continued |= !self.is_ruling(edge);
                if !is_tried[other.index()] && self.is_ruling(edge) && self.bends.angle(edge) * self.bend > 0.0 {
                    is_tried[other.index()] = self.take_whole(other, edge);
                    leftovers.extend((!is_tried[other.index()]).then_some((edge, other)));
                }
            }
        }
        // A facet that another face has cut short ends inside the circle.
        for (edge, other) in leftovers {
            let far = self.far_ruling(other, edge);
            let is_within = far.distance(self.circle.centre) <= self.circle.radius + self.reach;
            let width = far.distance(self.seen_edge(edge));
            let is_part = is_within && width < self.width && self.bends.angle(edge) / self.bend < WIDTH_RATIO;
            if is_part && !std::mem::replace(&mut is_tried[other.index()], true) {
                self.facets.push(other);
            }
            self.is_continued |= !is_part && self.is_like(width, WIDTH_RATIO);
        }
        Ok(())
    }

    /// Takes in the face across a ruling, if it reaches another ruling of the circle.
    fn take_whole(&mut self, face: FaceId, edge: EdgeId) -> bool {
        let far = self.far_ruling(face, edge);
        if far.distance(self.seen_edge(edge)) > WIDTH_RATIO * self.width {
            return false;
        }
        self.rulings.push(far);
        let is_on_circle = self.circle.distance(far) <= self.reach / 2.0;
        match if is_on_circle { Some(self.circle) } else { self.fitted_circle() } {
            Some(circle) => {
                self.circle = circle;
                self.facets.push(face);
                true
            }
            None => self.rulings.pop().is_none(),
        }
    }

    fn finished(self) -> Option<(Cylinder, Vec<FaceId>)> {
        let Circle { centre, radius } = self.fitted_circle().unwrap_or(self.circle);
        let is_even =
            || self.rulings.windows(2).all(|side| self.is_like(side[0].distance(side[1]), WIDTH_RATIO_OF_THREE));
        let sweep = (self.rulings.len() - 1) as f64 * self.width / radius;
        let origin = self.origin + self.frame[0] * centre.x + self.frame[1] * centre.y;
        let is_sure = (self.rulings.len() > 4 || is_even()) && (sweep >= LEAST_SWEEP || !self.is_continued);
        is_sure.then_some((Cylinder { origin, axis: self.axis, radius }, self.facets))
    }

    /// The least-squares circle of the rulings, if they all lie on it.
    fn fitted_circle(&self) -> Option<Circle> {
        Circle::fitted(&self.rulings, self.reach)
    }

    fn is_like(&self, width: f64, ratio: f64) -> bool {
        width <= self.width * ratio && self.width <= width * ratio
    }

    /// A point as seen along the axis.
    fn seen(&self, point: DVec3) -> DVec2 {
        DVec2::from_array(self.frame.map(|arm| arm.dot(point - self.origin)))
    }

    fn seen_edge(&self, edge: EdgeId) -> DVec2 {
        self.seen(self.solid.edge_points(edge)[0])
    }

    fn is_ruling(&self, edge: EdgeId) -> bool {
        self.solid
            .edge_points(edge)
            .map(|end| self.seen(end))
            .into_iter()
            .tuple_windows()
            .all(|(a, b)| a.distance(b) <= self.reach)
    }

    /// The corner of a face furthest from one of its rulings.
    fn far_ruling(&self, face: FaceId, ruling: EdgeId) -> DVec2 {
        let near = self.seen_edge(ruling);
        let corners = self.solid.faces.points_of(face, &self.solid.points).map(|corner| self.seen(corner));
        corners.max_by(|a, b| a.distance_squared(near).total_cmp(&b.distance_squared(near))).unwrap_or(near)
    }
}

/// The direction of an edge, with its greatest part positive; that of an axis if the ends are near enough to one.
fn snapped(vector: DVec3, reach: f64) -> DVec3 {
    let longest = vector.abs().max_position();
    match vector.reject_from_normalized(DVec3::AXES[longest]).length() <= reach {
        true => DVec3::AXES[longest],
        false => vector.normalize() * vector[longest].signum(),
    }
}
