//! What true cylinders add to the measures of their facets.
//!
//! Between a facet and its cylinder lies a sliver of constant section, a circular segment, that the neighbouring faces
//! cut off at its ends. Each edge of the facet that is a chord gives the part of the sliver between a plane square to
//! the axis and the face beyond that edge; with their signs, these parts add up to the sliver.

use crate::geometry::DVec3;
use crate::solid::{FaceId, Solid};

/// The differences between the true solid and the faceted one.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::solid) struct Bulges {
    pub area: f64,
    pub volume: f64,
    /// About the middle of the solid's bounds.
    pub moment: DVec3,
}

/// A circular segment whose chord is parallel to x, beyond which y grows from the centre of the circle.
struct Segment {
    area: f64,
    /// The integrals of y, x² and y² over it.
    y: f64,
    xx: f64,
    yy: f64,
    radius: f64,
    half_angle: f64,
}

impl Segment {
    fn new(radius: f64, chord: f64) -> Self {
        let sine = (chord / (2.0 * radius)).min(1.0);
        let (half_angle, cosine) = (sine.asin(), (1.0 - sine * sine).sqrt());
        let (lens, corner) = (half_angle - sine * cosine, sine.powi(3) * cosine);
        Self {
            area: radius.powi(2) * lens,
            y: radius.powi(3) * sine.powi(3) * 2.0 / 3.0,
            xx: radius.powi(4) * (lens / 4.0 - corner / 6.0),
            yy: radius.powi(4) * (lens / 4.0 + corner / 2.0),
            radius,
            half_angle,
        }
    }
}

impl Solid {
    pub(in crate::solid) fn bulges(&self) -> Bulges {
        let mut bulges = Bulges::default();
        if self.rounds.iter().any(|round| round.is_stated) {
            for face in self.faces().filter(|&face| self.is_cylinder_stated(face)) {
                for (half_edge, side) in self.faces.half_edges(face).zip(self.faces.sides_of(face)) {
                    self.add_bulge(face, half_edge, side.map(|end| self.point(end)), &mut bulges);
                }
            }
        }
        bulges
    }

    /// The area that the arcs round a flat face add to it.
    pub(in crate::solid) fn area_beyond_chords(&self, face: FaceId) -> f64 {
        let mut bulges = Bulges::default();
        let mut area = 0.0;
        for (half_edge, [from, to]) in self.faces.half_edges(face).zip(self.faces.sides_of(face)) {
            if let Some(twin) = self.links.twin(half_edge) {
                area += self.add_bulge(self.links.face_of[twin], twin, [self.point(to), self.point(from)], &mut bulges);
            }
        }
        area
    }

    /// The area of the true surface that a flat face or a facet stands for.
    #[cfg(feature = "editor")]
    pub(crate) fn true_face_area(&self, face: FaceId) -> f64 {
        let (mut bulges, mut on_lids) = (Bulges::default(), 0.0);
        for (half_edge, side) in self.faces.half_edges(face).zip(self.faces.sides_of(face)) {
            on_lids += self.add_bulge(face, half_edge, side.map(|end| self.point(end)), &mut bulges);
        }
        let beyond = if self.round_of(face).is_none() { self.area_beyond_chords(face) } else { bulges.area - on_lids };
        self.face_area(face) + beyond
    }

    /// The face beyond a half-edge of a facet, if it is flat and crosses the facet's axis.
    pub(super) fn lid(&self, half_edge: usize, axis: DVec3) -> Option<FaceId> {
        let beyond = self.links.face_of[self.links.twin(half_edge)?];
        let rise = self.face_plane(beyond).normal().dot(axis).abs() * self.bounds.size().length();
        (self.round_of(beyond).is_none() && rise > self.tolerance.distance()).then_some(beyond)
    }

    /// Adds what one half-edge of a facet stands for, and gives the area that its arc adds to the face beyond.
    fn add_bulge(&self, facet: FaceId, half_edge: usize, [from, to]: [DVec3; 2], bulges: &mut Bulges) -> f64 {
        let Some(round) = self.round_of(facet).filter(|round| round.is_stated) else { return 0.0 };
        let (axis, normal) = (round.cylinder.axis, self.face_plane(facet).normal());
        let chord = (to - from).reject_from_normalized(axis);
        if chord.length() <= self.tolerance.distance() {
            return 0.0;
        }
        let middle = from.midpoint(to);
        let (across, arm) = (chord.normalize(), round.arm_to(middle));
        let outward = axis.cross(across) * axis.cross(across).dot(arm).signum();
        // Material is gained outside a boss and lost in a hole; the edge is the upper or the lower end of the sliver.
        let (gain, end) = (outward.dot(normal).signum(), -normal.cross(across).dot(axis).signum());

        // The face beyond is z = level + slope_x x + slope_y y, with z along the axis from the middle of the solid.
        let lid = self.lid(half_edge, axis).map(|lid| self.face_plane(lid).normal());
        let slope_x = (to - from).dot(axis) / chord.length();
        let slope_y = lid.map_or(0.0, |lid| -lid.dot(outward) / lid.dot(axis));
        let (centre, depth) = (middle - arm - self.bounds.centre(), arm.dot(outward));
        let level = centre.dot(axis) - slope_y * depth;

        let Segment { area, y, xx, yy, radius, half_angle } = Segment::new(round.cylinder.radius, chord.length());
        let volume = level * area + slope_y * y;
        let height_moment =
            (level * level * area + 2.0 * level * slope_y * y + slope_x * slope_x * xx + slope_y * slope_y * yy) / 2.0;
        let own_moment = across * slope_x * xx + outward * (level * y + slope_y * yy) + axis * height_moment;
        bulges.volume += gain * end * volume;
        bulges.moment += (centre.reject_from_normalized(axis) * volume + own_moment) * gain * end;

        let under_arc = radius * (2.0 * half_angle * level + slope_y * chord.length());
        let on_lid = lid.map_or(0.0, |lid| gain * end * area / lid.dot(axis));
        bulges.area += end * (under_arc - chord.length() * centre.dot(axis)) + on_lid;
        on_lid
    }
}
