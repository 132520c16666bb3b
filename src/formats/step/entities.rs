//! The text of a file in the making, and the entities of points, curves and surfaces.

use std::fmt::{self, Display, Write};

use glam::DVec4;
use itertools::Itertools;

use crate::geometry::{Axes, Curve, DVec3, Form, Knots, Profile, Spline, Surface, axis_frame, unweighted};

#[derive(Clone, Copy)]
pub(super) struct Id(usize);

impl Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{}", self.0)
    }
}

/// A list, broken into lines that old readers can hold.
pub(super) fn list(items: impl IntoIterator<Item: Display>) -> String {
    format!("({})", items.into_iter().chunks(12).into_iter().map(|mut line| line.join(",")).join(",\n"))
}

/// A number with the decimal point that STEP demands.
pub(super) fn real(value: f64) -> String {
    let text = format!("{:?}", value + 0.0);
    text.replace('e', if text.contains('.') { "E" } else { ".E" })
}

pub(super) fn flag(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// The lists of how often each knot stands, and of the knots.
fn knot_lists(knots: &Knots) -> [String; 2] {
    let runs = knots.values().iter().dedup_with_count();
    [list(runs.clone().map(|(count, _)| count)), list(runs.map(|(_, &knot)| real(knot)))]
}

fn weights(points: &[DVec4]) -> String {
    list(points.iter().map(|point| real(point.w)))
}

fn is_rational(points: &[DVec4]) -> bool {
    points.iter().any(|point| point.w != 1.0)
}

pub(super) struct Entities {
    pub(super) text: String,
    pub(super) count: usize,
    /// An ellipse within this distance of a circle is written as one.
    pub(super) reach: f64,
}

impl Entities {
    pub(super) fn add(&mut self, entity: fmt::Arguments<'_>) -> Id {
        self.count += 1;
        writeln!(self.text, "#{}={entity};", self.count).expect("a string takes any write");
        Id(self.count)
    }

    fn triple(&mut self, kind: &str, values: DVec3) -> Id {
        let [x, y, z] = values.to_array().map(real);
        self.add(format_args!("{kind}('',({x},{y},{z}))"))
    }

    pub(super) fn point(&mut self, point: DVec3) -> Id {
        self.triple("CARTESIAN_POINT", point)
    }

    fn vector(&mut self, direction: DVec3) -> Id {
        let direction = self.triple("DIRECTION", direction);
        self.add(format_args!("VECTOR('',{direction},1.)"))
    }

    pub(super) fn placement(&mut self, origin: DVec3, axis: DVec3, start: DVec3) -> Id {
        let origin = self.point(origin);
        let [axis, start] = [axis, start].map(|direction| self.triple("DIRECTION", direction));
        self.add(format_args!("AXIS2_PLACEMENT_3D('',{origin},{axis},{start})"))
    }

    fn control_points(&mut self, points: &[DVec4]) -> String {
        list(points.iter().map(|&point| self.point(unweighted(point))))
    }

    /// The curve, running the same way.
    pub(super) fn curve(&mut self, curve: &Curve) -> Id {
        match *curve {
            Curve::Line { origin, direction } => {
                let (point, vector) = (self.point(origin), self.vector(direction));
                self.add(format_args!("LINE('',{point},{vector})"))
            }
            Curve::Conic(conic) => match conic.radius(self.reach) {
                Some(radius) => {
                    let placement = self.placement(conic.centre, conic.normal(), conic.arms[0].normalize());
                    self.add(format_args!("CIRCLE('',{placement},{})", real(radius)))
                }
                None => {
                    let [major, minor] = conic.principal().0.arms;
                    let placement = self.placement(conic.centre, conic.normal(), major.normalize());
                    self.add(format_args!("ELLIPSE('',{placement},{},{})", real(major.length()), real(minor.length())))
                }
            },
            Curve::Spline(ref spline) => self.spline(spline, curve.period().is_some()),
        }
    }

    fn spline(&mut self, spline: &Spline, is_closed: bool) -> Id {
        let points = self.control_points(spline.points());
        let shape = format!("{},{points},.UNSPECIFIED.,{},.F.", spline.knots().degree(), flag(is_closed));
        let knots = format!("{},.UNSPECIFIED.", knot_lists(spline.knots()).join(",\n"));
        if !is_rational(spline.points()) {
            return self.add(format_args!("B_SPLINE_CURVE_WITH_KNOTS('',{shape},\n{knots})"));
        }
        self.add(format_args!(
            "(BOUNDED_CURVE()B_SPLINE_CURVE({shape})\nB_SPLINE_CURVE_WITH_KNOTS({knots})\nCURVE()\
             GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE({})REPRESENTATION_ITEM(''))",
            weights(spline.points())
        ))
    }

    /// The surface, with its normal on the same side. A plane is placed by a point near it.
    pub(super) fn surface(&mut self, surface: &Surface, near: DVec3) -> Id {
        match *surface {
            Surface::Plane(plane) => {
                let normal = plane.normal();
                let placement = self.placement(near - normal * plane.height_of(near), normal, axis_frame(normal)[0]);
                self.add(format_args!("PLANE('',{placement})"))
            }
            Surface::Turned(axes, profile) => self.turned(surface, axes, profile, near),
            Surface::Free(ref free) => self.form(surface, free.form(), near),
        }
    }

    fn turned(&mut self, surface: &Surface, axes: Axes, profile: Profile, near: DVec3) -> Id {
        let (origin, kind, sizes) = match profile {
            Profile::Cylinder { radius } => (axes.origin, "CYLINDRICAL", vec![radius]),
            Profile::Cone { radius, half_angle } if radius >= 0.0 => (axes.origin, "CONICAL", vec![radius, half_angle]),
            Profile::Cone { half_angle, .. } => {
                let on_cone = surface.point(surface.parameters(near, None));
                (axes.foot(on_cone), "CONICAL", vec![axes.polar(on_cone).1.x, half_angle])
            }
            Profile::Sphere { radius } => (axes.origin, "SPHERICAL", vec![radius]),
            Profile::Torus { major, minor } if major > 0.0 => (axes.origin, "TOROIDAL", vec![major, minor]),
            // Programs disagree on how the inner part of a torus is stated, and agree on a revolved arc.
            Profile::Torus { .. } => {
                let arc = profile.curve(&axes).to_spline(surface.extents()[1].range);
                return self.revolved(axes, &arc.map_or(profile.curve(&axes), Curve::from));
            }
        };
        let placement = self.placement(origin, axes.axis, axes.arms[0]);
        self.add(format_args!("{kind}_SURFACE('',{placement},{})", sizes.into_iter().map(real).join(",")))
    }

    fn revolved(&mut self, axes: Axes, curve: &Curve) -> Id {
        let (curve, origin, axis) = (self.curve(curve), self.point(axes.origin), self.triple("DIRECTION", axes.axis));
        let placement = self.add(format_args!("AXIS1_PLACEMENT('',{origin},{axis})"));
        self.add(format_args!("SURFACE_OF_REVOLUTION('',{curve},{placement})"))
    }

    fn form(&mut self, surface: &Surface, form: &Form, near: DVec3) -> Id {
        let spline = match form {
            Form::Revolved { axes, curve } => return self.revolved(*axes, curve),
            Form::Extruded { curve, direction } => {
                let (curve, vector) = (self.curve(curve), self.vector(*direction));
                return self.add(format_args!("SURFACE_OF_LINEAR_EXTRUSION('',{curve},{vector})"));
            }
            Form::Offset { base, distance } => {
                let base = self.surface(&Surface::Free(base.clone()), near);
                return self.add(format_args!("OFFSET_SURFACE('',{base},{},.F.)", real(*distance)));
            }
            Form::Spline(spline) => spline,
        };
        let net = spline.rows().map(|row| self.control_points(row)).join(",\n");
        let degrees = spline.knots().iter().map(Knots::degree).join(",");
        let closed = surface.extents().iter().map(|extent| flag(extent.is_closed)).join(",");
        let shape = format!("{degrees},({net}),.UNSPECIFIED.,{closed},.F.");
        let [[first_counts, first], [second_counts, second]] = spline.knots().each_ref().map(knot_lists);
        let knots = format!("{first_counts},{second_counts},\n{first},\n{second},.UNSPECIFIED.");
        if !spline.rows().any(is_rational) {
            return self.add(format_args!("B_SPLINE_SURFACE_WITH_KNOTS('',{shape},\n{knots})"));
        }
        self.add(format_args!(
            "(BOUNDED_SURFACE()B_SPLINE_SURFACE({shape})\nB_SPLINE_SURFACE_WITH_KNOTS({knots})\n\
             GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE(({}))REPRESENTATION_ITEM('')SURFACE())",
            spline.rows().map(weights).join(",\n")
        ))
    }
}
