//! The planes in which segments could bound a face.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::segments::Segments;
use crate::geometry::{Bounds, DVec3, Partition, Plane, distance_in_space};
use crate::reconstruct::limits::{Limits, Stop};
use crate::reconstruct::skeleton::Star;

/// A plane, and the segments in it.
pub(super) struct Layer {
    pub(super) plane: Plane,
    pub(super) segments: Vec<u32>,
}

/// Three points that span a plane. The wider they stand, the better the plane is known away from them.
#[derive(Clone, Copy)]
struct Base {
    corners: [DVec3; 3],
    normal: DVec3,
}

#[derive(PartialEq)]
enum Verdict {
    On,
    /// Further off than the tolerance, but rounding of the base could account for it.
    Doubtful,
    Off,
}

impl Base {
    fn new(corners @ [a, b, c]: [DVec3; 3]) -> Self {
        Self { corners, normal: (b - a).cross(c - a) }
    }

    fn weights(&self, point: DVec3) -> DVec3 {
        let [a, b, c] = self.corners.map(|corner| corner - point);
        let areas = DVec3::new(b.cross(c).dot(self.normal), c.cross(a).dot(self.normal), a.cross(b).dot(self.normal));
        areas.abs() / self.normal.length_squared()
    }

    /// Each point may be off by half the tolerance, and the base's errors grow with its weights at the point.
    fn judge(&self, point: DVec3, gap: f64) -> Verdict {
        let height = (point - self.corners[0]).dot(self.normal).abs() / self.normal.length();
        match height <= gap {
            true => Verdict::On,
            false if height <= gap / 2.0 * (1.0 + self.weights(point).element_sum()) => Verdict::Doubtful,
            false => Verdict::Off,
        }
    }

    /// Takes a point of the plane for a corner if that makes the base much wider.
    fn widen(&mut self, point: DVec3) {
        let weights = self.weights(point);
        if weights.max_element() > 1.5 {
            self.corners[weights.max_position()] = point;
            *self = Self::new(self.corners);
        }
    }
}

pub(super) fn layers(segments: &Segments, gap: f64, limits: &Limits) -> Result<Vec<Layer>, Stop> {
    let mut layers = square_layers(segments);
    let patches = slanted_patches(segments, gap, limits)?;
    layers.extend(slanted_layers(segments, patches, gap, limits)?);
    Ok(layers)
}

/// The planes square to an axis need no tolerance, as coordinates are snapped.
fn square_layers(segments: &Segments) -> Vec<Layer> {
    let mut layers = Vec::new();
    for (axis, normal) in DVec3::AXES.into_iter().enumerate() {
        let heights = (0..segments.list.len() as u32).filter_map(|segment| {
            let [from, to] = segments.ends(segment);
            (from[axis] == to[axis]).then_some((from[axis], segment))
        });
        let heights = heights.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
        layers.extend(heights.chunk_by(|a, b| a.0 == b.0).filter(|level| level.len() >= 3).map(|level| Layer {
            plane: Plane::with_unit_normal(normal * level[0].0, normal),
            segments: level.iter().map(|&(_, segment)| segment).collect(),
        }));
    }
    layers
}

/// Connected coplanar segments with a loop among them.
struct Patch {
    base: Base,
    segments: Vec<u32>,
}

/// Grows a patch from each pair of segments that meet, the widest pairs first, unless an earlier patch holds both.
fn slanted_patches(segments: &Segments, gap: f64, limits: &Limits) -> Result<Vec<Patch>, Stop> {
    let stars = segments.stars();
    let base_of = |point: usize, pair: [u32; 2]| {
        let [a, b] = pair.map(|segment| segments.points[far_end(segments, segment, point as u32) as usize]);
        Base::new([segments.points[point], a, b])
    };
    let mut seeds = Vec::new();
    for (point, star) in stars.iter().enumerate() {
        limits.check_turn(point, seeds.len() / 2)?;
        for pair in star.iter().copied().tuple_combinations().map(|(a, b)| [a, b]) {
            let Base { corners: [here, a, b], normal } = base_of(point, pair);
            let is_square = (here.cmpeq(a) & here.cmpeq(b)).any();
            if !is_square && distance_in_space(here, [a, b]) > gap && normal != DVec3::ZERO {
                seeds.push((normal.length_squared() as f32, point as u32, pair));
            }
        }
    }
    seeds.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut flood = Flood { segments, stars: &stars, gap, marks: vec![0; segments.points.len()], number: 0 };
    let mut floods_at = vec![SmallVec::<[u32; 4]>::new(); segments.list.len()];
    let (mut patches, mut held) = (Vec::new(), 0);
    for (turn, (_, point, pair)) in seeds.into_iter().enumerate() {
        limits.check_turn(turn, held / 8)?;
        let [a, b] = pair.map(|segment| &floods_at[segment as usize]);
        if a.iter().all(|flood| b.binary_search(flood).is_err()) {
            let (patch, has_loop) = flood.grow(base_of(point as usize, pair), point);
            patch.segments.iter().for_each(|&segment| floods_at[segment as usize].push(flood.number));
            held += patch.segments.len();
            patches.extend(has_loop.then_some(patch));
        }
    }
    Ok(patches)
}

fn far_end(segments: &Segments, segment: u32, point: u32) -> u32 {
    let [a, b] = segments.list[segment as usize].ends;
    a ^ b ^ point
}

struct Flood<'a> {
    segments: &'a Segments,
    stars: &'a [Star],
    gap: f64,
    /// The number of the last flood that reached each point.
    marks: Vec<u32>,
    number: u32,
}

impl Flood<'_> {
    /// Walks from a point along all segments in a plane. Doubtful points wait until the base is as wide as it gets.
    fn grow(&mut self, mut base: Base, start: u32) -> (Patch, bool) {
        self.number += 1;
        let (mut reached, mut sure, mut doubtful) = (Vec::new(), vec![start], Vec::new());
        while let Some(point) = sure.pop().or_else(|| doubtful.pop()) {
            let place = self.segments.points[point as usize];
            if self.marks[point as usize] == self.number || base.judge(place, self.gap) == Verdict::Off {
                continue;
            }
            self.marks[point as usize] = self.number;
            reached.push(point);
            base.widen(place);
            for &segment in &self.stars[point as usize] {
                let far = far_end(self.segments, segment, point);
                if self.marks[far as usize] != self.number {
                    match base.judge(self.segments.points[far as usize], self.gap) {
                        Verdict::On => sure.push(far),
                        Verdict::Doubtful => doubtful.push(far),
                        Verdict::Off => {}
                    }
                }
            }
        }
        let mut segments = Vec::new();
        for &point in &reached {
            segments.extend(self.stars[point as usize].iter().filter(|&&segment| {
                let far = far_end(self.segments, segment, point);
                far > point && self.marks[far as usize] == self.number
            }));
        }
        let has_loop = segments.len() >= reached.len();
        (Patch { base, segments }, has_loop)
    }
}

/// Gives each patch what lies within it without touching it: the loops of holes, and lone segments.
fn slanted_layers(segments: &Segments, mut patches: Vec<Patch>, gap: f64, limits: &Limits) -> Result<Vec<Layer>, Stop> {
    let Some(tree) = (!patches.is_empty()).then(|| segments.tree()) else { return Ok(Vec::new()) };
    let mut patches_at = vec![SmallVec::<[u32; 4]>::new(); segments.list.len()];
    for (number, patch) in (0..).zip(&patches) {
        patch.segments.iter().for_each(|&segment| patches_at[segment as usize].push(number));
    }
    let mut families = Partition::new(patches.len());
    for number in 0..patches.len() {
        limits.check_turn(number, 0)?;
        let base = patches[number].base;
        let bounds = Bounds::of(patches[number].segments.iter().flat_map(|&segment| segments.ends(segment)));
        let is_on = |point: &DVec3| base.judge(*point, gap) != Verdict::Off;
        let (mut inner, mut relatives) = (Vec::new(), FxHashSet::default());
        tree.for_each_meeting(bounds, 0.0, |segment| {
            let (ends, owners) = (segments.ends(segment as u32), &patches_at[segment]);
            let is_inside = ends.iter().all(|&end| bounds.meets(Bounds::of([end]), gap));
            if is_inside && ends.iter().all(is_on) && owners.binary_search(&(number as u32)).is_err() {
                inner.push(segment as u32);
                relatives
                    .extend(owners.iter().filter(|&&other| patches[other as usize].base.corners.iter().all(is_on)));
            }
        });
        for relative in relatives.into_iter().map(|relative: u32| relative as usize) {
            families.join(number, relative);
        }
        patches[number].segments.extend(inner);
    }

    let members = (0..patches.len()).map(|number| (families.find(number), number)).sorted_unstable().collect_vec();
    let layer = |family: &[(usize, usize)]| {
        let family = family.iter().map(|&(_, number)| &patches[number]);
        let width = |patch: &&Patch| patch.base.normal.length_squared();
        let Base { corners, normal } = family.clone().max_by(|a, b| width(a).total_cmp(&width(b)))?.base;
        let segments = family.flat_map(|patch| &patch.segments).copied().sorted_unstable().dedup().collect();
        Some(Layer { plane: Plane::new(corners[0], normal * normal[normal.abs().max_position()].signum())?, segments })
    };
    Ok(members.chunk_by(|a, b| a.0 == b.0).filter_map(layer).collect())
}
