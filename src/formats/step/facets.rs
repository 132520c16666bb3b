//! Turning a body's faces into polygons. A cylinder becomes strips between rulings, each marked with its cylinder.
//!
//! Faces of one cylinder that share an arc share their rulings, and there is a ruling through each of their vertices.
//! So every arc is a run of chords from one ruling to the next, and between two rulings a face's chords pair off, by
//! height, into its strips.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use itertools::Itertools;

use super::body::{Body, Curve, Edge, Face, Surface, refusal};
use crate::formats::error::Result;
use crate::formats::limits;
use crate::formats::mesh::Mesh;
use crate::geometry::{Bounds, Cylinder, DVec3, Partition, Plane, Precision, Progress, Tolerance};
use crate::solid::{FACETS_PER_TURN, angle_of, arc_angles, point_on_circle};

/// How far a spline's control points may stray from a line or a plane, as a share of its length. Programs fit splines
/// to true curves far more loosely than they place vertices.
const SPLINE_FIT: f64 = 1e-4;

/// The angles at which a cylinder is cut, rising through less than a turn.
struct Rulings {
    cylinder: Cylinder,
    angles: Vec<f64>,
}

impl Rulings {
    fn through(cylinder: Cylinder, vertices: impl Iterator<Item = DVec3>, tolerance: Tolerance) -> Self {
        let slack = tolerance.distance() / cylinder.radius;
        let mut fixed = vertices.map(|vertex| angle_of(cylinder, vertex)).sorted_by(f64::total_cmp).collect_vec();
        fixed.dedup_by(|later, earlier| *later - *earlier <= slack);
        let again = fixed.first().map_or(0.0, |first| first + TAU);
        fixed.truncate(fixed.partition_point(|&angle| again - angle > slack).max(1));
        let gaps = fixed.into_iter().chain([again]).tuple_windows();
        let angles = gaps.flat_map(|(from, to)| [vec![from], arc_angles(from, to - from, FACETS_PER_TURN, slack)]);
        Self { cylinder, angles: angles.flatten().collect() }
    }

    fn nearest(&self, point: DVec3) -> usize {
        let angle = angle_of(self.cylinder, point);
        let after = self.angles.partition_point(|&ruling| ruling < angle);
        let distance = |ruling: &usize| ((self.angles[*ruling] - angle) / 2.0).sin().abs();
        let candidates = [0, after + self.angles.len() - 1, after].map(|ruling| ruling % self.angles.len());
        candidates.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }
}

/// The points along an edge, both ends included. On an arc, each has the number of its ruling.
struct Path {
    points: Vec<u32>,
    rulings: Vec<usize>,
    is_rising: bool,
}

pub(super) fn facet(body: &Body<'_>, progress: &Progress) -> Result<Mesh> {
    let (precision, tolerance) = precision(body);
    let cuts: Vec<Option<Plane>> = body.edges.iter().map(|edge| plane_of_curve(edge, tolerance)).try_collect()?;
    let (rulings_of_edge, rulings_of_face, rulings) = share_rulings(body, &cuts, tolerance)?;
    let mut mesh = Mesh { precision, ..Mesh::default() };
    let mut paths = Vec::new();
    for ((edge, cut), shared) in body.edges.iter().zip(cuts).zip(rulings_of_edge) {
        progress.check()?;
        paths.push(match (cut, shared, &edge.curve) {
            (None, ..) => path(edge.ends, Vec::new(), false, &mut mesh),
            (Some(cut), Some(shared), _) => arc(edge, cut, &rulings[&shared], &mut mesh)?,
            (Some(cut), None, &Curve::Conic { centre, radius: Some(radius), .. }) => {
                let cylinder = Cylinder { origin: centre, axis: cut.normal(), radius };
                arc(edge, cut, &Rulings::through(cylinder, edge.ends.into_iter(), tolerance), &mut mesh)?
            }
            _ => return Err(refusal(edge.node, "is a curved edge that lies on no cylinder")),
        });
        limits::check_count(mesh.points.len(), "vertices")?;
    }
    let mut corners = 0;
    for (face, shared) in body.faces.iter().zip(rulings_of_face) {
        progress.check()?;
        let own: usize = face.loops.iter().flatten().map(|&(edge, _)| paths[edge].points.len()).sum();
        corners = limits::check_count(corners + own, "corners of faces")?;
        match rulings.get(&shared) {
            Some(rulings) => add_strips(face, &paths, rulings.cylinder, &mut mesh)?,
            None => mesh.add_loops(face.loops.iter().map(|sides| corners_of(sides, &paths)).collect()),
        }
    }
    Ok(mesh)
}

fn vertices<'a>(face: &'a Face<'_>, body: &'a Body<'_>) -> impl Iterator<Item = DVec3> + 'a {
    face.loops.iter().flatten().flat_map(|&(edge, _)| body.edges[edge].ends)
}

/// The precision is measured, as how far vertices lie off their faces. What files state is often far coarser.
fn precision(body: &Body<'_>) -> (Precision, Tolerance) {
    let stray = |surface: Surface, point: DVec3| match surface {
        Surface::Plane(plane) => plane.map_or(0.0, |plane| plane.height_of(point).abs()),
        Surface::Cylinder(Cylinder { origin, axis, radius }) => ((point - origin).cross(axis).length() - radius).abs(),
    };
    let strays = body.faces.iter().flat_map(|face| vertices(face, body).map(|point| stray(face.surface, point)));
    let precision = Precision::Within(strays.fold(0.0, f64::max));
    // A circle may have one vertex only, so its centre helps to give the size.
    let centres = body.edges.iter().filter_map(|edge| match edge.curve {
        Curve::Conic { centre, .. } if edge.ends[0] == edge.ends[1] => Some(centre),
        _ => None,
    });
    (precision, Tolerance::new(Bounds::of(body.edges.iter().flat_map(|edge| edge.ends).chain(centres)), precision))
}

/// The plane about whose normal an edge runs anticlockwise; `None` for a straight one.
fn plane_of_curve(edge: &Edge<'_>, tolerance: Tolerance) -> Result<Option<Plane>> {
    let points = match &edge.curve {
        Curve::Straight => return Ok(None),
        Curve::Conic { plane, .. } => return Ok(Some(*plane)),
        Curve::Spline(points) => points,
    };
    let [from, to] = edge.ends;
    let fit = tolerance.distance().max(SPLINE_FIT * Bounds::of(points.iter().copied()).size().length());
    let is_on_line = |along: DVec3| points.iter().all(|point| (point - from).cross(along).length() <= fit);
    if (to - from).try_normalize().is_some_and(is_on_line) {
        return Ok(None);
    }
    let normal = points.iter().circular_tuple_windows().map(|(a, b)| (a - from).cross(b - from)).sum();
    let plane =
        Plane::new(from, normal).filter(|plane| points.iter().all(|&point| plane.height_of(point).abs() <= fit));
    plane.map(Some).ok_or_else(|| refusal(edge.node, "is a spline edge, as where two cylinders cut each other"))
}

/// The set of rulings of each curved edge on a cylinder, that of each face, and the sets of the round faces.
type Sharing = (Vec<Option<usize>>, Vec<usize>, BTreeMap<usize, Rulings>);

fn share_rulings(body: &Body<'_>, cuts: &[Option<Plane>], tolerance: Tolerance) -> Result<Sharing> {
    let round_faces = body.faces.iter().enumerate().filter_map(|(number, face)| match face.surface {
        Surface::Cylinder(cylinder) => Some((number, face, cylinder)),
        Surface::Plane(_) => None,
    });
    let mut sets = Partition::new(body.faces.len());
    let mut owners: Vec<Option<(usize, Cylinder)>> = vec![None; body.edges.len()];
    for (number, face, cylinder) in round_faces.clone() {
        for &(edge, _) in face.loops.iter().flatten().filter(|&&(edge, _)| cuts[edge].is_some()) {
            let (other, its) = *owners[edge].get_or_insert((number, cylinder));
            let (vertex, turned) = (body.edges[edge].ends[0], cylinder.axis.cross(its.axis).length() * its.radius);
            let [arm, its_arm] = [cylinder, its].map(|one| (vertex - one.origin).reject_from_normalized(one.axis));
            if turned.max(arm.distance(its_arm)) > tolerance.distance() {
                return Err(refusal(body.edges[edge].node, "is an edge where two cylinders cut each other"));
            }
            sets.join(number, other);
        }
    }
    let members = round_faces.into_group_map_by(|&(number, ..)| sets.find(number));
    let rulings = members.into_iter().map(|(set, faces)| {
        (set, Rulings::through(faces[0].2, faces.iter().flat_map(|(_, face, _)| vertices(face, body)), tolerance))
    });
    let of_edges = owners.iter().map(|owner| owner.map(|(face, _)| sets.find(face))).collect();
    Ok((of_edges, (0..body.faces.len()).map(|face| sets.find(face)).collect(), rulings.collect()))
}

fn path(points: impl IntoIterator<Item = DVec3>, rulings: Vec<usize>, is_rising: bool, mesh: &mut Mesh) -> Path {
    let first = mesh.points.len() as u32;
    mesh.points.extend(points);
    Path { points: (first..mesh.points.len() as u32).collect(), rulings, is_rising }
}

fn arc(edge: &Edge<'_>, cut: Plane, rulings: &Rulings, mesh: &mut Mesh) -> Result<Path> {
    let (cylinder, count) = (rulings.cylinder, rulings.angles.len());
    let rise = cut.normal().dot(cylinder.axis);
    if rise == 0.0 || count == 0 {
        return Err(refusal(edge.node, "is a curved edge that does not go round its cylinder"));
    }
    let [first, last] = edge.ends.map(|end| rulings.nearest(end));
    let step = if rise > 0.0 { 1 } else { count - 1 };
    let onward = (1..=count).map(|steps| (first + steps * step) % count);
    let passed = onward.take_while(|&ruling| ruling != last).collect_vec();
    let inner = passed.iter().map(|&ruling| {
        let on_ruling = point_on_circle(cylinder, rulings.angles[ruling]);
        on_ruling - cylinder.axis * (cut.height_of(on_ruling) / rise)
    });
    let points = [edge.ends[0]].into_iter().chain(inner).chain([edge.ends[1]]).collect_vec();
    Ok(path(points, [vec![first], passed, vec![last]].concat(), rise > 0.0, mesh))
}

fn corners_of(sides: &[(usize, bool)], paths: &[Path]) -> Vec<u32> {
    let mut corners = Vec::new();
    for &(edge, is_forward) in sides {
        let points = paths[edge].points.iter().copied();
        if is_forward { corners.extend(points.dropping_back(1)) } else { corners.extend(points.skip(1).rev()) }
    }
    corners
}

fn add_strips(face: &Face<'_>, paths: &[Path], cylinder: Cylinder, mesh: &mut Mesh) -> Result<()> {
    // Each chord by the ruling at its lower angle, with its ends in rising order.
    let mut chords: BTreeMap<usize, Vec<[u32; 2]>> = BTreeMap::new();
    for path in face.loops.iter().flatten().map(|&(edge, _)| &paths[edge]) {
        for (rulings, ends) in path.rulings.windows(2).zip(path.points.windows(2)) {
            let (low, high) = if path.is_rising { (0, 1) } else { (1, 0) };
            chords.entry(rulings[low]).or_default().push([ends[low], ends[high]]);
        }
    }
    for mut stack in chords.into_values() {
        let height =
            |ends: &[u32; 2]| ends.iter().map(|&end| mesh.points[end as usize].dot(cylinder.axis)).sum::<f64>();
        stack.sort_by(|a, b| height(a).total_cmp(&height(b)));
        let (strips, []) = stack.as_chunks() else { return Err(face.node.malformed("a closed boundary")) };
        for &[[a, b], [d, c]] in strips {
            mesh.polygons.add_face(&[a, b, c, d]);
            mesh.polygons.set_cylinder(cylinder);
        }
    }
    Ok(())
}
