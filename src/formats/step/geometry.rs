//! The curves and surfaces of a file. They refer to each other: a curve may be swept, or be drawn on a surface.

use std::cell::Cell;
use std::f64::consts::{FRAC_PI_2, TAU};

use itertools::Itertools;

use super::points::direction;
use super::syntax::Node;
use super::units::Units;
use crate::formats::error::{FileError, Result};
use crate::geometry::numeric::steps;
use crate::geometry::{
    Axes, Bounds, Conic, Curve, DVec2, DVec3, Form, Knots, Plane, Profile, Spline, Surface, weighted,
};

/// A curve that no other kind can hold exactly is followed through this many points to a piece.
const FOLLOWED: usize = 64;
/// How deep the entities of one curve or surface may lie inside each other, and how many they may be.
const DEEPEST: usize = 12;
const MOST_VISITS: usize = 1024;

/// Reads the geometry of one edge or face.
pub(super) struct Reader<'a> {
    units: Units,
    /// Points of the edge or face, which say what part of an endless curve or surface is meant.
    near: &'a [DVec3],
    /// How deep the reading is, and how many entities it has visited. They can refer to each other in a circle.
    spent: Cell<(usize, usize)>,
}

/// A curve with its limits, and whether it runs against its parameter.
pub(super) struct Trimmed {
    pub(super) curve: Curve,
    span: Option<[f64; 2]>,
    pub(super) is_reversed: bool,
}

impl From<Curve> for Trimmed {
    fn from(curve: Curve) -> Self {
        Self { curve, span: None, is_reversed: false }
    }
}

impl Trimmed {
    /// The parameters at its start and its end. An endless line is given from zero to one.
    fn ends(&self) -> [f64; 2] {
        let [low, high] =
            self.span.or(Some(self.curve.range()).filter(|range| range[1].is_finite())).unwrap_or([0.0, 1.0]);
        if self.is_reversed { [high, low] } else { [low, high] }
    }
}

impl<'a> Reader<'a> {
    pub(super) fn new(units: Units, near: &'a [DVec3]) -> Self {
        Self { units, near, spent: Cell::default() }
    }

    /// Reads an entity that may refer to others.
    fn within<T>(&self, node: Node<'_>, read: impl FnOnce() -> Result<T>) -> Result<T> {
        let (depth, visits) = self.spent.get();
        if depth >= DEEPEST || visits >= MOST_VISITS {
            return Err(node.error("is made from itself, or from too many others"));
        }
        self.spent.set((depth + 1, visits + 1));
        let outcome = read();
        self.spent.update(|(_, visits)| (depth, visits));
        outcome
    }

    pub(super) fn curve(&self, node: Node<'_>) -> Result<Trimmed> {
        self.within(node, || self.any_curve(node))
    }

    fn any_curve(&self, node: Node<'_>) -> Result<Trimmed> {
        let units = self.units;
        if let Some(spline) = units.spline(node) {
            return Ok(Curve::from(spline?).into());
        }
        let wrapper = |record: &Node<'_>| {
            ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE"].contains(&record.name)
        };
        if let Some(record) = node.records().filter(wrapper).find(|record| record.len() >= 3) {
            return self.curve(record.child(record.len() - 3)?);
        }
        let curve = match node.name {
            "LINE" => Some(Curve::Line {
                origin: units.point(node.child(1)?)?,
                direction: direction(node.child(2)?.child(1)?)?,
            }),
            "CIRCLE" => {
                let frame = units.placement(node.child(1)?)?;
                Some(Curve::Conic(Conic::circle(frame.translation, frame.z_axis, units.radius(node, 2)?)))
            }
            "ELLIPSE" => {
                let frame = units.placement(node.child(1)?)?;
                let arms = [frame.x_axis * units.radius(node, 2)?, frame.y_axis * units.radius(node, 3)?];
                Some(Curve::Conic(Conic { centre: frame.translation, arms }))
            }
            "HYPERBOLA" | "PARABOLA" => self.open_conic(node)?.map(Curve::from),
            "POLYLINE" => {
                let points: Vec<_> = node
                    .children(1)?
                    .into_iter()
                    .map(|point| Ok::<_, FileError>(units.point(point)?.extend(1.0)))
                    .try_collect()?;
                let knots = Knots::joining(1, &(0..points.len()).map(|at| at as f64).collect_vec(), 1);
                knots.and_then(|knots| Spline::new(knots, points)).map(Curve::from)
            }
            "TRIMMED_CURVE" => return self.trimmed(node),
            "COMPOSITE_CURVE" | "COMPOSITE_CURVE_ON_SURFACE" => self.composite(node)?,
            "OFFSET_CURVE_3D" => {
                let (base, distance, normal) =
                    (self.curve(node.child(1)?)?, units.length(node, 2)?, direction(node.child(4)?)?);
                let sense = if base.is_reversed { -distance } else { distance };
                return followed(node, &base, |[point, velocity]| {
                    point + normal.cross(velocity).normalize_or_zero() * sense
                });
            }
            "PCURVE" => return self.on_surface(node),
            _ => return Err(node.error(format!("is a kind of curve that is not read ({})", node.name))),
        };
        curve.map(Trimmed::from).ok_or_else(|| node.malformed("a length"))
    }

    /// As much of a parabola or a hyperbola as passes the points near it.
    fn open_conic(&self, node: Node<'_>) -> Result<Option<Spline>> {
        let frame = self.units.placement(node.child(1)?)?;
        let heights = self.near.iter().map(|&point| frame.y_axis.dot(point - frame.translation));
        let Some((low, high)) = heights.minmax().into_option() else { return Ok(None) };
        let ends = [low - (high - low) / 8.0, high + (high - low) / 8.0];
        let first = self.units.length(node, 2)?;
        let control = if node.name == "PARABOLA" {
            let point = |a: f64, b: f64| (DVec2::new(a * b / (4.0 * first), a.midpoint(b)), 1.0);
            [point(ends[0], ends[0]), point(ends[0], ends[1]), point(ends[1], ends[1])]
        } else {
            let second = self.units.radius(node, 3)?;
            let [from, to] = ends.map(|height| (height / second).asinh());
            let point = |at: f64, weight: f64| (DVec2::new(first * at.cosh(), second * at.sinh()) / weight, weight);
            [point(from, 1.0), point(from.midpoint(to), ((to - from) / 2.0).cosh()), point(to, 1.0)]
        };
        let points = control.map(|(point, weight)| weighted(frame.transform_point3(point.extend(0.0)), weight));
        Ok(Knots::joining(2, &[0.0, 1.0], 2).and_then(|knots| Spline::new(knots, points.to_vec())))
    }

    fn trimmed(&self, node: Node<'_>) -> Result<Trimmed> {
        let basis = node.child(1)?;
        let Trimmed { curve, is_reversed, .. } = self.curve(basis)?;
        let limit = |at: usize| {
            let trims = node.list(at).ok()?;
            if let Some(point) = (0..trims.len()).find_map(|at| trims.find_child(at)) {
                return Some(curve.parameter(self.units.point(point).ok()?, None));
            }
            let value = trims.number(0).ok()?;
            match (basis.name, &curve) {
                ("LINE", _) => Some(value * self.units.length(basis.child(2).ok()?, 2).ok()?),
                ("CIRCLE" | "ELLIPSE", Curve::Conic(conic)) => {
                    let start = conic.centre + self.units.placement(basis.child(1).ok()?).ok()?.x_axis;
                    Some(curve.parameter(start, None) + value * self.units.radians)
                }
                ("HYPERBOLA" | "PARABOLA", _) => None,
                _ => Some(value),
            }
        };
        let is_reversed = is_reversed ^ node.is_false(4);
        let span = limit(2).zip(limit(3)).map(|(from, to)| if is_reversed { (to, from) } else { (from, to) });
        let span = span.map(|(low, high)| match curve.period() {
            Some(period) => [low, low + period - (low - high).rem_euclid(period)],
            None => [low.min(high), low.max(high)],
        });
        Ok(Trimmed { curve, span, is_reversed })
    }

    /// Cubics that follow the segments of a composite curve, and keep its corners.
    fn composite(&self, node: Node<'_>) -> Result<Option<Curve>> {
        let mut cubics = Vec::new();
        for segment in node.children(1)? {
            let mut part = self.curve(segment.child(2)?)?;
            part.is_reversed ^= segment.is_false(1);
            let stops = steps(part.ends(), if let Curve::Line { .. } = part.curve { 1 } else { FOLLOWED });
            cubics.extend(stops.tuple_windows().map(|(from, to)| part.curve.cubic([from, to])));
        }
        Ok(Spline::of_cubics(cubics.into_iter()).map(Curve::from))
    }

    /// A curve that is given only in the parameters of a surface.
    fn on_surface(&self, node: Node<'_>) -> Result<Trimmed> {
        let (basis, Units { millimetres, radians, .. }) = (node.child(1)?, self.units);
        let flat = Self { units: Units::NONE, near: &[], spent: self.spent.clone() }
            .curve(node.child(2)?.list(1)?.child(0)?)?;
        if let Some(spline) = self.units.spline_surface(basis) {
            let surface = Surface::from(Form::Spline(spline?));
            return followed(node, &flat, |[at, _]| surface.point(at.truncate()));
        }
        let frame = self.units.placement(basis.child(1)?)?;
        let size = |at| self.units.length(basis, at).unwrap_or_default();
        let profile = |v: f64| match basis.name {
            "SPHERICAL_SURFACE" => DVec2::from_angle(v * radians) * size(2),
            "TOROIDAL_SURFACE" => DVec2::from_angle(v * radians) * size(3) + DVec2::X * size(2),
            _ => DVec2::new(
                size(2) + v * millimetres * (basis.number(3).unwrap_or_default() * radians).tan(),
                v * millimetres,
            ),
        };
        followed(node, &flat, |[at, _]| match basis.name {
            "PLANE" => frame.transform_point3(at * millimetres),
            _ => frame.transform_point3((DVec2::from_angle(at.x * radians) * profile(at.y).x).extend(profile(at.y).y)),
        })
    }

    /// A surface, and whether its normal is the reverse of the file's.
    pub(super) fn surface(&self, node: Node<'_>) -> Result<(Surface, bool)> {
        self.within(node, || self.any_surface(node))
    }

    fn any_surface(&self, node: Node<'_>) -> Result<(Surface, bool)> {
        let units = self.units;
        let plainest = |form: Form, is_reversed: bool| {
            let surface = Surface::from(form);
            Ok(surface.plain().map_or((surface, is_reversed), |(plain, is_turned)| (plain, is_reversed ^ is_turned)))
        };
        if let Some(spline) = units.spline_surface(node) {
            return plainest(Form::Spline(spline?), false);
        }
        match node.name {
            "PLANE" => {
                let frame = units.placement(node.child(1)?)?;
                Ok((Surface::Plane(Plane::with_unit_normal(frame.translation, frame.z_axis)), false))
            }
            "CYLINDRICAL_SURFACE"
            | "CONICAL_SURFACE"
            | "SPHERICAL_SURFACE"
            | "TOROIDAL_SURFACE"
            | "DEGENERATE_TOROIDAL_SURFACE" => self.turned(node).map(|surface| (surface, false)),
            "SURFACE_OF_LINEAR_EXTRUSION" => {
                let (Trimmed { curve, is_reversed, .. }, along) =
                    (self.curve(node.child(1)?)?, direction(node.child(2)?.child(1)?)?);
                let Curve::Line { origin, direction } = curve else {
                    return plainest(Form::Extruded { curve, direction: along }, is_reversed);
                };
                let plane = Plane::new(origin, direction.cross(along)).ok_or_else(|| node.malformed("an area"))?;
                Ok((Surface::Plane(plane), is_reversed))
            }
            "SURFACE_OF_REVOLUTION" => {
                let (profile, frame) = (self.curve(node.child(1)?)?, units.placement(node.child(2)?)?);
                let axes = Axes::new(frame.translation, frame.z_axis);
                let curve = self.generatrix(&profile, axes).ok_or_else(|| node.malformed("an area"))?;
                plainest(Form::Revolved { axes, curve }, profile.is_reversed)
            }
            "OFFSET_SURFACE" => {
                let ((base, is_reversed), distance) = (self.surface(node.child(1)?)?, units.length(node, 2)?);
                let offset = base.offset(if is_reversed { -distance } else { distance });
                Ok((offset.ok_or_else(|| node.malformed("an area"))?, is_reversed))
            }
            "RECTANGULAR_TRIMMED_SURFACE" | "CURVE_BOUNDED_SURFACE" => {
                let (base, is_reversed) = self.surface(node.child(1)?)?;
                Ok((base, is_reversed ^ node.is_false(6) ^ node.is_false(7)))
            }
            _ => Err(node.error(format!("is a kind of surface that is not read ({})", node.name))),
        }
    }

    /// The part of a revolved curve that is needed, with a limited range.
    fn generatrix(&self, profile: &Trimmed, axes: Axes) -> Option<Curve> {
        let span = match (&profile.curve, profile.span) {
            (&Curve::Line { origin, direction }, _) => {
                let rise = direction.dot(axes.axis);
                let along = |&point: &DVec3| match rise.abs() > 1e-9 {
                    true => axes.axis.dot(point - origin) / rise,
                    false => {
                        let sense = direction.dot(origin - axes.foot(origin));
                        axes.polar(point).1.x.copysign(sense) - sense
                    }
                };
                let (low, high) = self.near.iter().map(along).minmax().into_option()?;
                let least = 1e-3 * Bounds::of(self.near.iter().copied()).size().length();
                [low, high.max(low + least)]
            }
            (Curve::Conic(_), Some(span)) if span[1] - span[0] < TAU => span,
            (curve, _) => return Some(curve.clone()),
        };
        profile.curve.to_spline(span).map(Curve::from)
    }

    fn turned(&self, node: Node<'_>) -> Result<Surface> {
        let frame = self.units.placement(node.child(1)?)?;
        let (origin, axis) = (frame.translation, frame.z_axis);
        let upright = Axes::new(origin, axis * axis[axis.abs().max_position()].signum());
        let choices = match node.name {
            "CYLINDRICAL_SURFACE" => vec![(upright, Profile::Cylinder { radius: self.units.radius(node, 2)? })],
            "SPHERICAL_SURFACE" => vec![(upright, Profile::Sphere { radius: self.units.radius(node, 2)? })],
            "CONICAL_SURFACE" => {
                let (radius, stated) = (self.units.length(node, 2)?, node.number(3)?);
                // Some programs write degrees under a unit of radians.
                let angle = Some(stated * self.units.radians)
                    .filter(|angle| angle.abs() < FRAC_PI_2)
                    .unwrap_or(stated.to_radians());
                let nappe = |side: f64| match angle.abs() {
                    ..1e-12 => (upright, Profile::Cylinder { radius }),
                    half_angle => (
                        Axes::new(origin, axis * side * angle.signum()),
                        Profile::Cone { radius: radius * side, half_angle },
                    ),
                };
                vec![nappe(1.0), nappe(-1.0)]
            }
            _ => {
                let (major, minor) = (self.units.length(node, 2)?, self.units.radius(node, 3)?);
                let major = if node.is_false(4) { -major } else { major };
                [major, -major].map(|major| (upright, Profile::Torus { major, minor })).to_vec()
            }
        };
        // A cone has two halves, and a torus that crosses its axis an outer and an inner part.
        let surfaces = choices
            .into_iter()
            .filter(|(_, profile)| profile.is_sound())
            .map(|(axes, profile)| Surface::Turned(axes, profile));
        let stray = |surface: &Surface| {
            let [low, high] =
                if surface.extents()[1].is_closed { [f64::MIN, f64::MAX] } else { surface.extents()[1].range };
            let gap = |&point: &DVec3| {
                let at = surface.parameters(point, None);
                surface.point(at.with_y(at.y.max(low).min(high))).distance(point)
            };
            self.near.iter().map(gap).sum::<f64>()
        };
        surfaces
            .reduce(|first, second| if stray(&second) < stray(&first) / 4.0 { second } else { first })
            .ok_or_else(|| node.malformed("a size"))
    }
}

/// The curve through the points that `place` makes of another's points and velocities.
fn followed(node: Node<'_>, base: &Trimmed, place: impl Fn([DVec3; 2]) -> DVec3) -> Result<Trimmed> {
    let points = steps(base.ends(), 4 * FOLLOWED).map(|at| place(base.curve.at(at))).dedup().collect_vec();
    let reach = 1e-9 * Bounds::of(points.iter().copied()).size().length();
    let curve = Curve::plain_through(&points, reach).or_else(|| Some(Curve::smooth_through(&points, |_| None)?.0));
    curve.map(Trimmed::from).ok_or_else(|| node.malformed("a length"))
}
