//! The live edges, cut wherever they cross or touch, so that in any plane they meet only at their ends.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::geometry::{Bounds, BoxTree, DVec3, distance_in_space};
use crate::reconstruct::limits::{Limits, Stop};
use crate::reconstruct::skeleton::{Skeleton, Star};
use crate::reconstruct::stations::Stations;

/// A part of a candidate edge.
#[derive(Clone, Copy)]
pub(in crate::reconstruct) struct Segment {
    pub(in crate::reconstruct) ends: [u32; 2],
    pub(in crate::reconstruct) edge: u32,
}

#[derive(Default)]
pub(in crate::reconstruct) struct Segments {
    /// The vertices, then the crossings.
    pub(in crate::reconstruct) points: Vec<DVec3>,
    pub(in crate::reconstruct) list: Vec<Segment>,
    /// Pairs of edges that share a segment.
    pub(in crate::reconstruct) overlaps: Vec<[u32; 2]>,
}

impl Segments {
    /// Edges along the axes that come from a drawing can only meet at vertices, so unless `is_raw` says that they
    /// came another way, they are not compared with each other.
    pub(super) fn new(skeleton: &Skeleton, is_raw: bool, gap: f64, limits: &Limits) -> Result<Self, Stop> {
        let points = skeleton.vertices.iter().map(|vertex| vertex.point).collect();
        let list = skeleton.live_edges().map(|(number, edge)| Segment { ends: edge.ends, edge: number as u32 });
        let mut segments = Self { points, list: list.collect(), overlaps: Vec::new() };
        let cuts = segments.cuts(is_raw, gap, limits)?;
        if !cuts.is_empty() {
            segments.cut(cuts, gap, limits)?;
        }
        Ok(segments)
    }

    pub(in crate::reconstruct) fn ends(&self, segment: u32) -> [DVec3; 2] {
        self.list[segment as usize].ends.map(|end| self.points[end as usize])
    }

    pub(super) fn stars(&self) -> Vec<Star> {
        let mut stars = vec![Star::new(); self.points.len()];
        for (number, segment) in (0..).zip(&self.list) {
            segment.ends.iter().for_each(|&end| stars[end as usize].push(number));
        }
        stars
    }

    pub(super) fn tree(&self) -> BoxTree {
        BoxTree::new(&(0..self.list.len() as u32).map(|segment| Bounds::of(self.ends(segment))).collect_vec())
    }

    /// Each segment that has to be cut, and where.
    fn cuts(&self, is_raw: bool, gap: f64, limits: &Limits) -> Result<Vec<(u32, DVec3)>, Stop> {
        let is_tested = |segment: u32| {
            let [from, to] = self.ends(segment);
            is_raw || !from.cmpne(to).bitmask().is_power_of_two()
        };
        let tested = (0..self.list.len() as u32).filter(|&segment| is_tested(segment)).collect_vec();
        let mut cuts = Vec::new();
        let Some(tree) = (!tested.is_empty()).then(|| self.tree()) else { return Ok(cuts) };
        for (turn, &first) in tested.iter().enumerate() {
            limits.check_turn(turn, cuts.len())?;
            tree.for_each_meeting(Bounds::of(self.ends(first)), gap, |second| {
                let second = second as u32;
                if second > first || !is_tested(second) {
                    self.add_cuts([first, second], gap, &mut cuts);
                }
            });
        }
        Ok(cuts)
    }

    fn add_cuts(&self, pair: [u32; 2], gap: f64, cuts: &mut Vec<(u32, DVec3)>) {
        let [a, b] = pair.map(|segment| self.ends(segment));
        let (along, other) = (a[1] - a[0], b[1] - b[0]);
        let normal = along.cross(other);
        if normal.dot(b[0] - a[0]).powi(2) > gap * gap * normal.length_squared() && distance_in_space(b[0], a) > gap {
            let is_near = |point, ends| distance_in_space(point, ends) <= gap;
            if !(is_near(b[1], a) || is_near(a[0], b) || is_near(a[1], b)) {
                return;
            }
        }
        let mut touch = false;
        for (segment, ends, others) in [(pair[0], a, b), (pair[1], b, a)] {
            for point in others.into_iter().filter(|&point| distance_in_space(point, ends) <= gap) {
                touch = true;
                if !ends.contains(&point) {
                    cuts.push((segment, point));
                }
            }
        }
        let point = a[0] + along * ((b[0] - a[0]).cross(other).dot(normal) / normal.length_squared());
        if !touch && distance_in_space(point, a) <= gap && distance_in_space(point, b) <= gap {
            // A coordinate that either segment keeps must be kept exactly.
            let point = DVec3::select(other.cmpeq(DVec3::ZERO), b[0], point);
            cuts.extend(pair.map(|segment| (segment, point)));
        }
    }

    fn cut(&mut self, mut cuts: Vec<(u32, DVec3)>, gap: f64, limits: &Limits) -> Result<(), Stop> {
        let key = |point: DVec3| (point + 0.0).to_array().map(f64::to_bits);
        let mut numbers: FxHashMap<_, u32> = self.points.iter().copied().map(key).zip(0..).collect();
        let mut stations = Stations::default();
        stations.add_points(&self.points, 0.0, limits.progress)?;
        stations.add_points(&cuts.iter().map(|&(_, point)| point).collect_vec(), gap, limits.progress)?;
        cuts.sort_by_key(|&(segment, _)| segment);
        let mut cuts = cuts.into_iter().peekable();
        let mut owners = FxHashMap::default();
        for (number, Segment { ends, edge }) in (0..).zip(std::mem::take(&mut self.list)) {
            limits.check_turn(number as usize, self.list.len())?;
            let [from, to] = ends.map(|end| self.points[end as usize]);
            let along = |point: &DVec3| (*point - from).dot(to - from);
            let points = cuts.peeking_take_while(|cut| cut.0 == number).map(|(_, point)| stations.snap_point(point));
            let inner = points.filter(|point| 0.0 < along(point) && along(point) < along(&to));
            let inner = inner.sorted_by(|a, b| along(a).total_cmp(&along(b))).map(|point| {
                *numbers.entry(key(point)).or_insert_with(|| {
                    self.points.push(point);
                    self.points.len() as u32 - 1
                })
            });
            for (a, b) in [ends[0]].into_iter().chain(inner).chain([ends[1]]).dedup().tuple_windows() {
                match *owners.entry([a.min(b), a.max(b)]).or_insert(edge) {
                    owner if owner == edge => self.list.push(Segment { ends: [a, b], edge }),
                    owner => self.overlaps.push([owner, edge]),
                }
            }
        }
        Ok(())
    }
}
