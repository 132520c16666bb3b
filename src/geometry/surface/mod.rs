//! Surfaces: each gives the point and the normal at two parameters, and the parameters of a point.

mod free;
mod meeting;
mod plain;
mod spline;
mod transform;
mod turned;

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DMat2, DVec2, DVec3};

pub(crate) use self::free::{Form, FreeForm};
pub(crate) use self::meeting::{ASIDE, meet, meeting, onto_planes, spaced};
pub(crate) use self::spline::SplineSurface;
pub(crate) use self::turned::{Axes, Profile};
use super::curve::{breaks_within, coarsest};
use super::numeric::steps;
use super::{Cylinder, Plane, axis_frame, distance_in_space, unwrapped};

/// A whole surface, of which a face is a part. Its normal is the cross product of its two slopes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Surface {
    Plane(Plane),
    /// A cylinder, cone, sphere or torus. The first parameter is the angle round the axis.
    Turned(Axes, Profile),
    Free(Arc<FreeForm>),
}

/// The values that one parameter of a surface takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    pub range: [f64; 2],
    /// Whether the surface closes on itself over the range.
    pub is_closed: bool,
    /// The point to which the surface shrinks at each end of the range, if it does.
    pub poles: [Option<DVec3>; 2],
    /// Whether the surface is made of straight lines along this parameter, with one normal along each.
    pub is_straight: bool,
}

impl Extent {
    const ENDLESS: Self =
        Self { range: [f64::NEG_INFINITY, f64::INFINITY], is_closed: false, poles: [None; 2], is_straight: true };
    const TURN: Self = Self { range: [0.0, TAU], is_closed: true, poles: [None; 2], is_straight: false };

    #[inline]
    pub(crate) fn period(&self) -> Option<f64> {
        self.is_closed.then_some(self.range[1] - self.range[0])
    }
}

/// A place where one parameter no longer moves the point: an apex, or a pole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pole {
    /// Which parameter is at an end of its range there.
    pub axis: usize,
    pub is_high: bool,
    pub value: f64,
    pub point: DVec3,
}

impl From<Cylinder> for Surface {
    fn from(Cylinder { origin, axis, radius }: Cylinder) -> Self {
        Self::Turned(Axes::new(origin, axis), Profile::Cylinder { radius })
    }
}

impl Surface {
    /// The word that a designer has for the surface.
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::Plane(_) => "plane",
            Self::Turned(_, Profile::Cylinder { .. }) => "cylinder",
            Self::Turned(_, Profile::Cone { .. }) => "cone",
            Self::Turned(_, Profile::Sphere { .. }) => "sphere",
            Self::Turned(_, Profile::Torus { .. }) => "torus",
            Self::Free(free) => match free.form() {
                Form::Revolved { .. } => "revolved",
                Form::Extruded { .. } => "extruded",
                Form::Spline(_) => "nurbs",
                Form::Offset { .. } => "offset",
            },
        }
    }

    #[inline]
    pub(crate) fn cylinder(&self) -> Option<Cylinder> {
        let &Self::Turned(axes, Profile::Cylinder { radius }) = self else { return None };
        Some(Cylinder { origin: axes.origin, axis: axes.axis, radius })
    }

    /// The axis about which the first parameter turns, if it is an angle.
    pub(crate) fn axes(&self) -> Option<Axes> {
        match self {
            Self::Plane(_) => None,
            Self::Turned(axes, _) => Some(*axes),
            Self::Free(free) => free.axes(),
        }
    }

    /// The point at two parameters, and its slope along each.
    #[inline]
    pub(crate) fn at(&self, parameters: DVec2) -> [DVec3; 3] {
        match self {
            Self::Plane(plane) => {
                let [right, up] = axis_frame(plane.normal());
                [plane.normal() * plane.offset() + right * parameters.x + up * parameters.y, right, up]
            }
            Self::Turned(axes, profile) => profile.at(axes, parameters),
            Self::Free(free) => free.form().at(parameters),
        }
    }

    #[inline]
    pub(crate) fn point(&self, parameters: DVec2) -> DVec3 {
        self.at(parameters)[0]
    }

    /// The unit normal. At an apex it is that of the line which the parameters name.
    pub(crate) fn normal(&self, parameters: DVec2) -> DVec3 {
        match self {
            Self::Plane(plane) => plane.normal(),
            Self::Turned(axes, profile) => profile.normal(axes, parameters),
            Self::Free(free) => free.normal(parameters),
        }
    }

    /// The parameters of the place nearest to a point that lies close by; of several, those nearest to the hint.
    pub(crate) fn parameters(&self, point: DVec3, hint: Option<DVec2>) -> DVec2 {
        let found = match self {
            Self::Plane(plane) => DVec2::from_array(axis_frame(plane.normal()).map(|arm| arm.dot(point))),
            Self::Turned(axes, profile) => profile.parameters(axes, point),
            Self::Free(free) => free.parameters(point, hint),
        };
        hint.map_or(found, |hint| self.unwrapped(found, hint))
    }

    /// The parameters of the same place that are nearest to others.
    #[inline]
    pub(crate) fn unwrapped(&self, parameters: DVec2, near: DVec2) -> DVec2 {
        let periods = match self {
            Self::Plane(_) => [None; 2],
            Self::Turned(_, profile) => [Some(TAU), profile.is_closed().then_some(TAU)],
            Self::Free(free) => free.extents().map(|extent| extent.period()),
        };
        DVec2::from_array([0, 1].map(|axis| unwrapped(parameters[axis], near[axis], periods[axis])))
    }

    /// How far a point that lies close by is from the surface.
    pub(crate) fn distance(&self, point: DVec3) -> f64 {
        self.point(self.parameters(point, None)).distance(point)
    }

    pub(crate) fn extents(&self) -> [Extent; 2] {
        match self {
            Self::Plane(_) => [Extent::ENDLESS; 2],
            Self::Turned(axes, profile) => [Extent::TURN, profile.extent(axes)],
            Self::Free(free) => free.extents(),
        }
    }

    pub(crate) fn poles(&self) -> impl Iterator<Item = Pole> + use<> {
        let extents = self.extents();
        [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().filter_map(move |[axis, end]| {
            let Extent { range, poles, .. } = extents[axis];
            Some(Pole { axis, is_high: end == 1, value: range[end], point: poles[end]? })
        })
    }

    /// The ends of a span of one parameter, and the values between them at which the surface changes its formula.
    pub(crate) fn breaks(&self, axis: usize, span: [f64; 2]) -> Vec<f64> {
        let extent = self.extents()[axis];
        let breaks = match self {
            _ if extent.is_straight => Vec::new(),
            Self::Free(free) => free.form().breaks(axis),
            _ => steps([0.0, TAU], 4).collect(),
        };
        breaks_within(&breaks, span, if let Self::Turned(..) = self { Some(TAU) } else { extent.period() })
    }

    /// Values of one parameter over its span, such that within both spans the surface is nowhere much further than
    /// `sag` from its chords, and its normal turns by no more than `turn` radians along one.
    pub(crate) fn divided(&self, axis: usize, spans: [[f64; 2]; 2], sag: f64, turn: f64) -> Vec<f64> {
        /// How many lines across the other span are tried.
        const LINES: usize = 4;
        let is_fine = |span: [f64; 2]| {
            steps(spans[1 - axis], LINES).all(|across| {
                let [start, middle, end] = [span[0], span[0].midpoint(span[1]), span[1]]
                    .map(|along| if axis == 0 { DVec2::new(along, across) } else { DVec2::new(across, along) });
                let ends = [start, end].map(|end| self.point(end));
                let (length, bend) = (ends[0].distance(ends[1]), self.normal(start).distance(self.normal(end)));
                distance_in_space(self.point(middle), ends) <= sag
                    && (length <= 2.0 * sag || bend <= turn && length * bend <= 16.0 * sag)
            })
        };
        coarsest(&self.breaks(axis, spans[axis]), is_fine)
    }

    /// Whether two cylinders, cones, spheres or tori go round one axis.
    pub(crate) fn shares_axis(&self, other: &Self, reach: f64) -> bool {
        let (Self::Turned(own, _), Self::Turned(other, _)) = (self, other) else { return false };
        own.axis.cross(other.axis).length() <= 1e-9 && own.foot(other.origin).distance(other.origin) <= reach
    }

    /// Whether two surfaces are one, as far as can be told at some points on them.
    pub(crate) fn is_same(&self, other: &Self, points: [DVec3; 2], reach: f64) -> bool {
        match (self, other) {
            (Self::Turned(axes, profile), Self::Turned(other_axes, other_profile)) => {
                let marks = |point| [profile.mark(axes, point), other_profile.mark(other_axes, point)];
                // Two tori may share a circle of their tubes, as along a fillet that bends twice.
                let is_centred = match profile {
                    Profile::Torus { minor, .. } => axes.origin.distance(other_axes.origin) <= reach.max(minor / 8.0),
                    _ => true,
                };
                self.kind() == other.kind()
                    && is_centred
                    && (matches!(profile, Profile::Sphere { .. }) || axes.is_parallel(other_axes))
                    && points.map(marks).iter().all(|[own, other]| own.distance(*other) <= reach)
            }
            _ => self == other,
        }
    }
}

/// The change of parameters that best makes a step in space, where a surface has these slopes.
#[inline]
pub(crate) fn parameter_step([along, across]: [DVec3; 2], step: DVec3) -> DVec2 {
    let (first, mixed, second) = (along.length_squared(), along.dot(across), across.length_squared());
    let (form, pull) =
        (DMat2::from_cols_array(&[first, mixed, mixed, second]), DVec2::new(along.dot(step), across.dot(step)));
    if form.determinant() > 1e-14 * first * second && first.min(second) > 1e-24 * first.max(second) {
        form.inverse() * pull
    } else if first > second {
        DVec2::X * pull.x / first
    } else {
        DVec2::Y * pull.y / second.max(f64::MIN_POSITIVE)
    }
}
