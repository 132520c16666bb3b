//! The faces that can hide an edge, and what each of them covers.
//!
//! Everything here is in the viewer's coordinates: x and y on the page, z toward the viewer.

use std::ops::{ControlFlow, Range};

use super::cover::{Cover, Stop};
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec2, DVec3, Progress};
use crate::solid::{EdgeId, FaceId, Solid};

/// A face with more sides than this has an index of its own; below it, trying them all is quicker.
const FEW_SIDES: usize = 24;

pub(in crate::drawing) struct Occluders<'a> {
    points: &'a [DVec3],
    tolerance: f64,
    faces: Vec<Occluder>,
    sides: Vec<Side>,
    tree: BoxTree,
}

struct Occluder {
    /// Points to the viewer's side of the face.
    normal: DVec3,
    /// Along the normal, the range in which a point counts as lying in the face's plane.
    slab: [f64; 2],
    sides: Range<u32>,
    /// The index of the sides, and the length of the face's diagonal on the page.
    index: Option<Box<(BoxTree, f64)>>,
}

struct Side {
    ends: [u32; 2],
    edge: EdgeId,
}

/// The edge that is being tested.
pub(super) struct Probe {
    ends: [DVec3; 2],
    direction: DVec2,
    pub(super) stops: [Stop; 2],
}

impl Probe {
    pub(super) fn new(ends: [DVec3; 2], tolerance: f64) -> Self {
        let run = (ends[1] - ends[0]).truncate();
        let direction = run.normalize_or(DVec2::X);
        Self { ends, direction, stops: [0.0, direction.dot(run)].map(|at| Stop { at, doubt: tolerance, under: None }) }
    }

    /// How far a point is along the edge's line, and how far to the left of it.
    #[inline]
    fn place(&self, point: DVec3) -> DVec2 {
        let offset = (point - self.ends[0]).truncate();
        DVec2::new(self.direction.dot(offset), self.direction.perp_dot(offset))
    }
}

/// Where the outline of a face crosses a line that runs just beside the edge.
#[derive(Default)]
pub(super) struct Crossings {
    starts_inside: bool,
    stops: Vec<Stop>,
}

impl<'a> Occluders<'a> {
    /// `faces` gives each face with the normal of the side that the viewer sees.
    pub(super) fn new(
        solid: &Solid,
        points: &'a [DVec3],
        faces: impl Iterator<Item = (FaceId, DVec3)>,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let tolerance = solid.tolerance().distance();
        let expected = solid.faces().len() / 2 + 1;
        let (mut occluders, mut boxes) = (Vec::with_capacity(expected), Vec::with_capacity(expected));
        let mut sides = Vec::with_capacity(solid.edges().len());
        for (face, normal) in faces {
            progress.check()?;
            let first = sides.len();
            let (mut bounds, mut low, mut high) = (Bounds::EMPTY, f64::INFINITY, f64::NEG_INFINITY);
            for (corners, edges) in solid.face_loops(face).zip(solid.face_edges(face)) {
                let nexts = corners.iter().skip(1).chain(corners.first());
                for ((corner, next), &edge) in corners.iter().zip(nexts).zip(edges) {
                    sides.push(Side { ends: [corner.0, next.0], edge });
                    let point = points[corner.index()];
                    (bounds, low, high) = (bounds.with(point), low.min(normal.dot(point)), high.max(normal.dot(point)));
                }
            }
            let index = (sides.len() - first > FEW_SIDES).then(|| {
                let flat = |side: &Side| Bounds::of(side.ends.map(|end| points[end as usize].with_z(0.0)));
                let boxes: Vec<Bounds> = sides[first..].iter().map(flat).collect();
                Box::new((BoxTree::new(&boxes), bounds.size().truncate().length()))
            });
            let slab = [low - tolerance, high + tolerance];
            occluders.push(Occluder { normal, slab, sides: first as u32..sides.len() as u32, index });
            boxes.push(bounds);
        }
        Ok(Self { points, tolerance, faces: occluders, sides, tree: BoxTree::try_new(&boxes, progress)? })
    }

    /// Finds what is covered of an edge. `crossings` is only room to work in.
    pub(super) fn cover(&self, probe: &Probe, cover: &mut Cover, crossings: &mut [Crossings; 2]) {
        cover.clear();
        self.tree.for_each_over(probe.ends, self.tolerance, |face| {
            let face = &self.faces[face];
            if let Some(behind) = face.stretch_behind(probe).filter(|_| !self.passes_by(face, probe)) {
                self.cover_by(face, probe, behind, cover, crossings);
                if cover.is_whole(probe.stops) {
                    return ControlFlow::Break(());
                }
            }
            ControlFlow::Continue(())
        });
    }

    /// Whether a small face plainly shares no more than a point with an edge on the page, as most of its neighbours do.
    #[inline]
    fn passes_by(&self, face: &Occluder, probe: &Probe) -> bool {
        if face.index.is_some() {
            return false;
        }
        let (mut from, mut to, mut not_left, mut not_right) = (f64::INFINITY, f64::NEG_INFINITY, 0, 0);
        for side in &self.sides[face.sides.start as usize..face.sides.end as usize] {
            let place = probe.place(self.points[side.ends[0] as usize]);
            (from, to) = (if place.x < from { place.x } else { from }, if place.x > to { place.x } else { to });
            not_left += u32::from(place.y <= self.tolerance);
            not_right += u32::from(place.y >= -self.tolerance);
        }
        let touches_at_most = |near: u32, far: u32| near <= 1 && far as usize == face.sides.len();
        (to <= self.tolerance / 2.0)
            | (from >= probe.stops[1].at - self.tolerance / 2.0)
            | touches_at_most(not_left, not_right)
            | touches_at_most(not_right, not_left)
    }

    /// Adds the parts of the stretch `behind` that fall in the face or on its outline.
    ///
    /// Those are the parts where the face is just left of the edge or just right of it, and each of the two is a
    /// plain even-odd count. Corners within the tolerance of the edge's line count as on it.
    fn cover_by(
        &self,
        face: &Occluder,
        probe: &Probe,
        behind: [Stop; 2],
        cover: &mut Cover,
        beside: &mut [Crossings; 2],
    ) {
        for crossings in beside.iter_mut() {
            crossings.starts_inside = false;
            crossings.stops.clear();
        }
        let sides = &self.sides[face.sides.start as usize..face.sides.end as usize];
        if let Some((tree, diagonal)) = face.index.as_deref() {
            let outside = probe.ends[0].truncate() - probe.direction * *diagonal;
            tree.for_each_over([outside.extend(0.0), probe.ends[1].with_z(0.0)], self.tolerance, |side| {
                self.cross(&sides[side], probe, behind, beside);
                ControlFlow::Continue(())
            });
        } else {
            sides.iter().for_each(|side| self.cross(side, probe, behind, beside));
        }

        for Crossings { starts_inside, stops } in beside {
            stops.sort_unstable_by(|a, b| a.at.total_cmp(&b.at));
            let mut entered = starts_inside.then_some(behind[0]);
            for &stop in stops.iter() {
                match entered.take() {
                    Some(from) => cover.add([from, stop]),
                    None => entered = Some(stop),
                }
            }
            if let Some(from) = entered {
                cover.add([from, behind[1]]);
            }
        }
    }

    #[inline]
    fn cross(&self, side: &Side, probe: &Probe, behind: [Stop; 2], beside: &mut [Crossings; 2]) {
        let [a, b] = side.ends.map(|end| probe.place(self.points[end as usize]));
        // Ordered so that the two faces of this side find the very same place.
        let (right, left) = if a.y < b.y { (a, b) } else { (b, a) };
        let crosses = [self.tolerance, -self.tolerance].map(|offset| right.y <= offset && left.y > offset);
        let (at, slant) = match crosses {
            [false, false] => return,
            [true, false] => (right.x, 0.0),
            [false, true] => (left.x, 0.0),
            [true, true] => {
                let slant = (left.x - right.x) / (left.y - right.y);
                (right.x - right.y * slant, slant.abs())
            }
        };
        for (crossings, _) in beside.iter_mut().zip(crosses).filter(|&(_, crosses)| crosses) {
            if at <= behind[0].at {
                crossings.starts_inside ^= true;
            } else if at < behind[1].at {
                crossings.stops.push(Stop { at, doubt: self.tolerance * slant.max(1.0), under: Some(side.edge) });
            }
        }
    }
}

impl Occluder {
    /// The stretch of an edge that lies behind the face's plane. An end in the plane goes with the rest of the edge,
    /// or every corner would leave a crumb.
    #[inline]
    fn stretch_behind(&self, probe: &Probe) -> Option<[Stop; 2]> {
        let [low, high] = self.slab;
        let [a, b] = probe.ends.map(|end| self.normal.dot(end));
        if a >= low && b >= low {
            return None;
        }
        let [start, end] = probe.stops;
        if a <= high && b <= high {
            return Some([start, end]);
        }
        let pierces = Stop { at: end.at * (low.midpoint(high) - a) / (b - a), ..start };
        Some(if a < b { [start, pierces] } else { [pierces, end] })
    }
}
