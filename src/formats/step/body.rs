//! The faces and edges of one body, in millimetres, taken from its entities.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::syntax::Node;
use crate::formats::error::{FileError, Result};
use crate::formats::limits;
use crate::geometry::{Cylinder, DAffine3, DVec3, Plane, Progress};
use crate::solid::axis_frame;

const SIMPLIFY: &str = "only planes and cylinders are read, so remove that feature or export the part as STL";

#[derive(Clone, Copy)]
pub(super) enum Surface {
    /// A faceted model need not state its planes.
    Plane(Option<Plane>),
    Cylinder(Cylinder),
}

pub(super) struct Face<'a> {
    pub(super) node: Node<'a>,
    pub(super) surface: Surface,
    /// Each side is an edge, and whether it is walked from its first end.
    pub(super) loops: Vec<Vec<(usize, bool)>>,
}

pub(super) enum Curve {
    Straight,
    /// A circle or an ellipse, which runs anticlockwise about the normal of its plane. A circle has its radius.
    Conic {
        centre: DVec3,
        plane: Plane,
        radius: Option<f64>,
    },
    /// The control points, in the edge's direction. It is read only if it is straight or a flat cut of a cylinder.
    Spline(Vec<DVec3>),
}

pub(super) struct Edge<'a> {
    pub(super) node: Node<'a>,
    pub(super) ends: [DVec3; 2],
    pub(super) curve: Curve,
}

#[derive(Default)]
pub(super) struct Body<'a> {
    pub(super) faces: Vec<Face<'a>>,
    pub(super) edges: Vec<Edge<'a>>,
    edge_numbers: FxHashMap<usize, usize>,
    /// Millimetres in the file's unit.
    unit: f64,
    /// Entities may be shared, so a small file can have very many sides.
    sides: usize,
}

impl<'a> Body<'a> {
    pub(super) fn is_one(node: Node<'_>) -> bool {
        let kinds = ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP", "SHELL_BASED_SURFACE_MODEL"];
        kinds.iter().any(|kind| node.record(kind).is_some())
    }

    /// Takes bodies, each with the millimetres in its unit, as one, so that where they touch they share their edges.
    pub(super) fn read(bodies: &[(Node<'a>, f64)], progress: &Progress) -> Result<Self> {
        let mut whole = Self::default();
        for &(node, unit) in bodies {
            whole.unit = unit;
            whole.add_shells(node, progress)?;
        }
        Ok(whole)
    }

    fn add_shells(&mut self, node: Node<'a>, progress: &Progress) -> Result<()> {
        let mut shells = Vec::new();
        // Whichever record holds them, a body's only references are to its shells.
        for (record, at) in node.records().flat_map(|record| (0..record.len()).map(move |at| (record, at))) {
            if record.has_list(at) {
                shells.extend(record.children(at)?);
            } else if record.has_child(at) {
                shells.push(record.child(at)?);
            }
        }
        for shell in shells {
            let shell = if shell.name.starts_with("ORIENTED_") { shell.child(2)? } else { shell };
            for face in shell.children(1)? {
                progress.check()?;
                self.add_face(if face.name == "ORIENTED_FACE" { face.child(2)? } else { face })?;
            }
        }
        Ok(())
    }

    fn add_face(&mut self, node: Node<'a>) -> Result<()> {
        let surface = if node.has_child(2) { surface(node.child(2)?, self.unit)? } else { Surface::Plane(None) };
        let mut loops = Vec::new();
        for bound in node.children(1)? {
            let ring = bound.child(1)?;
            let sides: Vec<_> = match ring.name {
                "EDGE_LOOP" => ring.children(1)?.into_iter().map(|side| self.side(side)).try_collect()?,
                "POLY_LOOP" => self.polygon(ring)?,
                "VERTEX_LOOP" => Vec::new(),
                _ => return Err(bound.malformed("a loop")),
            };
            self.sides = limits::check_count(self.sides + sides.len() + 1, "sides of faces")?;
            loops.push(sides);
        }
        self.sides = limits::check_count(self.sides + 1, "faces")?;
        self.faces.push(Face { node, surface, loops });
        Ok(())
    }

    fn polygon(&mut self, node: Node<'a>) -> Result<Vec<(usize, bool)>> {
        let corners: Vec<DVec3> = node.children(1)?.into_iter().map(|corner| point(corner, self.unit)).try_collect()?;
        let first = self.edges.len();
        let sides = corners.iter().circular_tuple_windows();
        self.edges.extend(sides.map(|(&from, &to)| Edge { node, ends: [from, to], curve: Curve::Straight }));
        Ok((first..self.edges.len()).map(|edge| (edge, true)).collect())
    }

    fn side(&mut self, oriented: Node<'a>) -> Result<(usize, bool)> {
        let node = oriented.child(3)?;
        let number = *self.edge_numbers.entry(node.position).or_insert(self.edges.len());
        if number == self.edges.len() {
            let end = |at| point(node.child(at)?.child(1)?, self.unit);
            let curve = curve(node.child(3)?, node.is_false(4), self.unit)?;
            self.edges.push(Edge { node, ends: [end(1)?, end(2)?], curve });
        }
        Ok((number, !oriented.is_false(4)))
    }
}

fn triple(node: Node<'_>) -> Result<DVec3> {
    let list = node.list(1)?;
    Ok(DVec3::new(list.number(0)?, list.number(1)?, list.number(2)?))
}

fn point(node: Node<'_>, unit: f64) -> Result<DVec3> {
    let point = triple(node)? * unit;
    if point.abs().max_element() <= limits::COORDINATE {
        Ok(point)
    } else {
        Err(node.malformed("a number within range"))
    }
}

/// From the coordinates of an `AXIS2_PLACEMENT_3D` to those that it is given in.
pub(super) fn placement(node: Node<'_>, unit: f64) -> Result<DAffine3> {
    if node.name != "AXIS2_PLACEMENT_3D" {
        return Err(node.error(format!("is a {}, not a placement", node.name)).with_cure("export the part alone"));
    }
    let direction = |at, default| if node.has_child(at) { triple(node.child(at)?) } else { Ok(default) };
    let z = direction(2, DVec3::Z)?.try_normalize().ok_or_else(|| node.malformed("an axis"))?;
    let x = direction(3, DVec3::X)?.reject_from_normalized(z).try_normalize().unwrap_or_else(|| axis_frame(z)[0]);
    Ok(DAffine3::from_cols(x, z.cross(x), z, point(node.child(1)?, unit)?))
}

/// The origin of a surface's or a conic's placement, and the plane through it.
fn located(node: Node<'_>, unit: f64) -> Result<(DVec3, Plane)> {
    let frame = placement(node.child(1)?, unit)?;
    Ok((frame.translation, Plane::with_unit_normal(frame.translation, frame.matrix3.z_axis)))
}

fn radius(node: Node<'_>, unit: f64) -> Result<f64> {
    Some(node.number(2)? * unit)
        .filter(|radius| *radius > 0.0 && *radius <= limits::COORDINATE)
        .ok_or_else(|| node.malformed("a radius"))
}

fn surface(node: Node<'_>, unit: f64) -> Result<Surface> {
    match node.name {
        "PLANE" => Ok(Surface::Plane(Some(located(node, unit)?.1))),
        "CYLINDRICAL_SURFACE" => {
            let (origin, plane) = located(node, unit)?;
            let axis = plane.normal() * plane.normal()[plane.normal().abs().max_position()].signum();
            Ok(Surface::Cylinder(Cylinder { origin, axis, radius: radius(node, unit)? }))
        }
        _ => Err(unsupported(node)),
    }
}

fn curve(mut node: Node<'_>, mut is_reversed: bool, unit: f64) -> Result<Curve> {
    for _ in 0..limits::NESTING {
        if !matches!(node.name, "SURFACE_CURVE" | "SEAM_CURVE" | "INTERSECTION_CURVE" | "TRIMMED_CURVE") {
            break;
        }
        is_reversed ^= node.name == "TRIMMED_CURVE" && node.is_false(4);
        node = node.child(1)?;
    }
    let spline = node.record("B_SPLINE_CURVE").filter(|record| record.has_list(1));
    let control = match (node.name, spline) {
        ("LINE", _) => return Ok(Curve::Straight),
        ("CIRCLE" | "ELLIPSE", _) => {
            let (centre, plane) = located(node, unit)?;
            let radius = (node.name == "CIRCLE").then(|| radius(node, unit)).transpose()?;
            return Ok(Curve::Conic { centre, plane: if is_reversed { plane.flipped() } else { plane }, radius });
        }
        (_, Some(spline)) => spline.children(1)?,
        ("POLYLINE", _) => node.children(1)?,
        ("B_SPLINE_CURVE_WITH_KNOTS" | "BEZIER_CURVE" | "QUASI_UNIFORM_CURVE", _) => node.children(2)?,
        _ => return Err(unsupported(node)),
    };
    let mut points: Vec<DVec3> = control.into_iter().map(|node| point(node, unit)).try_collect()?;
    if is_reversed {
        points.reverse();
    }
    Ok(Curve::Spline(points))
}

/// Refuses a surface or a curve by its name, and by the word that a designer has for it.
fn unsupported(node: Node<'_>) -> FileError {
    let name = node.records().map(|record| record.name).find(|name| name.starts_with("B_SPLINE")).unwrap_or(node.name);
    let words = [("CONICAL", "a cone"), ("SPHERICAL", "a sphere"), ("TOROIDAL", "a torus"), ("SPLINE", "a spline")];
    let word = words.iter().find(|(part, _)| name.contains(part)).map_or("a free form", |(_, word)| word);
    refusal(node, &format!("is {word} ({name})"))
}

pub(super) fn refusal(node: Node<'_>, cause: &str) -> FileError {
    node.error(cause).with_cure(SIMPLIFY)
}
