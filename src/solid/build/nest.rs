//! Telling cavities from pieces: a shell inside an odd number of others is a cavity.

use std::cell::LazyCell;

use glam::DMat3;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::geometry::lists::Lists;
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec3, Progress, Tolerance};
use crate::planar::encloses;
use crate::solid::FaceId;
use crate::solid::faces::Faces;
use crate::solid::fit::{polygon_plane, unit};
use crate::solid::links::Links;
use crate::solid::triangles::triangles;

/// The direction of the rays, chosen so that no likely face is edge-on to it.
pub(in crate::solid) const RAY: DVec3 = DVec3::new(0.213_417, 0.371_093, 0.903_737);
/// How many faces of a shell are probed. One would do, but for shells that touch.
const PROBED_FACES: usize = 4;

/// What the ray from one probe has met of one other shell.
#[derive(Clone, Copy, Default)]
struct Meeting {
    is_inside: bool,
    is_touching: bool,
}

/// Whether each shell is a cavity. A shell that is open, or that only overlaps another, does not enclose it.
pub(super) fn cavities(
    points: &[DVec3],
    faces: &Faces,
    links: &Links,
    shells: &Lists<u32>,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Vec<bool>, Cancelled> {
    let members = |shell: usize| shells[shell].iter().map(|&face| FaceId(face));
    let bounds = (0..shells.len())
        .map(|shell| Bounds::of(members(shell).flat_map(|face| faces.points_of(face, points))))
        .collect_vec();
    let is_open =
        |face| links.edge_of[faces.half_edges(face)].iter().any(|edge| links.uses[edge.index()].len() % 2 == 1);
    let shell_tree = BoxTree::try_new(&bounds, progress)?;
    let mut is_cavity = vec![false; shells.len()];
    for outer in 0..shells.len() {
        progress.check()?;
        let (around, gap) = (bounds[outer], tolerance.distance());
        let mut inners = Vec::new();
        shell_tree.for_each_meeting(around, gap, |inner| {
            let fits =
                bounds[inner].min.cmpge(around.min - gap).all() && bounds[inner].max.cmple(around.max + gap).all();
            inners.extend((fits && inner != outer).then_some(inner));
        });
        if inners.is_empty() || members(outer).any(is_open) {
            continue;
        }
        let mut probes = Lists::default();
        for &inner in &inners {
            probes.push(probes_of(points, faces, &shells[inner], tolerance, progress)?);
        }
        let meetings = cast(&probes.items, points, faces, &shells[outer], tolerance, progress)?;
        for (list, &inner) in inners.iter().enumerate() {
            let met = probes.range(list).map(|probe| meetings.get(&probe).copied().unwrap_or_default());
            is_cavity[inner] ^=
                met.filter(|met| !met.is_touching).map(|met| met.is_inside).all_equal_value() == Ok(true);
        }
    }
    Ok(is_cavity)
}

/// Points on a shell: inside a few faces, and just short of its furthest corners, which show if it sticks out.
fn probes_of(
    points: &[DVec3],
    faces: &Faces,
    shell: &[u32],
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Vec<DVec3>, Cancelled> {
    /// How far a probe keeps from its corner, as a share of the way to the middle of its triangle.
    const INSET: f64 = 0.01;
    let triangles_of = |face: FaceId| {
        let cut = triangles(points, faces, face, unit(faces.area_vector(face, points)), tolerance, progress)?;
        Ok(cut.into_iter().map(|corners| corners.map(|corner| points[corner.index()])))
    };
    let middle = |[a, b, c]: [DVec3; 3]| (a + b + c) / 3.0;
    let mut probes = Vec::new();
    for &face in shell.iter().step_by(shell.len().div_ceil(PROBED_FACES)) {
        probes.extend(triangles_of(FaceId(face))?.next().map(middle));
    }
    for direction in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        let corners = shell
            .iter()
            .flat_map(|&face| faces.points_of(FaceId(face), points).map(move |point| (FaceId(face), point)));
        if let Some((face, furthest)) = corners.max_by(|a, b| a.1.dot(direction).total_cmp(&b.1.dot(direction))) {
            let triangle = triangles_of(face)?.find(|triangle| triangle.contains(&furthest));
            probes.extend(triangle.map(|triangle| furthest.lerp(middle(triangle), INSET)));
        }
    }
    Ok(probes)
}

/// Casts a ray from each probe through the faces of a shell.
fn cast(
    probes: &[DVec3],
    points: &[DVec3],
    faces: &Faces,
    shell: &[u32],
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<FxHashMap<usize, Meeting>, Cancelled> {
    // A shell whose faces only run to and fro has no triangle to put a probe in.
    let Some(&origin) = probes.first() else { return Ok(FxHashMap::default()) };
    let ray = RAY.normalize();
    let (right, up) = ray.any_orthonormal_pair();
    let along_ray = DMat3::from_cols(right, up, DVec3::ZERO).transpose();
    let seen = |point: DVec3| along_ray * (point - origin);
    let tree = BoxTree::try_new(&probes.iter().map(|&probe| Bounds::of([seen(probe)])).collect_vec(), progress)?;
    let mut meetings: FxHashMap<usize, Meeting> = FxHashMap::default();
    for face in shell.iter().map(|&face| FaceId(face)) {
        let plane = LazyCell::new(|| polygon_plane(faces.points_of(face, points), faces.area_vector(face, points)));
        let shadow = Bounds::of(faces.points_of(face, points).map(seen));
        tree.for_each_meeting(shadow, 0.0, |probe| {
            let outline = faces.sides_of(face).map(|side| side.map(|end| seen(points[end.index()]).truncate()));
            if progress.check().is_ok() && encloses(outline, seen(probes[probe]).truncate()) {
                let (height, meeting) = (plane.height_of(probes[probe]), meetings.entry(probe).or_default());
                meeting.is_touching |= height.abs() <= tolerance.distance();
                meeting.is_inside ^= height * plane.normal().dot(ray) < 0.0;
            }
        });
        progress.check()?;
    }
    Ok(meetings)
}
