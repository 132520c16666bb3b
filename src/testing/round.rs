//! Random plates and brackets with round features on stated cylinders.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use super::built;
use crate::geometry::{Cylinder, DVec3, arc_angles, point_on_circle};
use crate::solid::{Polygons, Solid};

/// Few facets keep the tests quick, and make an inexact measure plain.
const FACETS: usize = 24;
/// Each feature has a square of this side to itself.
const CELL: f64 = 24.0;

/// A part, and what is known of it from the formulas for its features.
pub(crate) struct RoundPart {
    pub solid: Solid,
    pub volume: f64,
    /// The number of cylindrical faces.
    pub cylinders: usize,
}

/// A plate with square, filleted or rounded ends, or an angle bracket, with up to 12 features: through and blind holes,
/// counterbores, bosses, drilled bosses and slots. A bracket has them along two axes.
pub(crate) fn round_part(rng: &mut Rng, features: usize) -> RoundPart {
    let mut shop = Workshop::default();
    let thickness = f64::from(rng.u8(8..=14));
    let mut seats = if rng.bool() { shop.plate(rng, thickness) } else { shop.bracket(rng, thickness) };
    rng.shuffle(&mut seats);
    seats.into_iter().take(features).for_each(|seat| shop.feature(rng, seat, thickness));
    shop.finish()
}

/// A closed outline: each corner, and the cylinder of the side that leaves it.
type Outline = Vec<(DVec3, Option<Cylinder>)>;

/// Where a feature can go: the middle of its cell, on a face with this outward normal.
#[derive(Clone, Copy)]
struct Seat {
    centre: DVec3,
    normal: DVec3,
}

#[derive(Default)]
struct Workshop {
    faces: Vec<(Vec<Vec<DVec3>>, Option<Cylinder>)>,
    volume: f64,
    cylinders: usize,
}

/// An arc as part of an outline, or just its centre if it has no radius.
fn arc(origin: DVec3, axis: DVec3, radius: f64, start: f64, sweep: f64) -> Outline {
    if radius == 0.0 {
        return vec![(origin, None)];
    }
    let cylinder = Cylinder { origin, axis, radius };
    let angles = [start].into_iter().chain(arc_angles(start, sweep, FACETS, f64::from(f32::EPSILON)));
    let end = (sweep.abs() < TAU).then(|| (point_on_circle(cylinder, start + sweep), None));
    angles.map(|angle| (point_on_circle(cylinder, angle), Some(cylinder))).chain(end).collect()
}

fn cells(columns: u8, rows: u8) -> impl Iterator<Item = (f64, f64)> {
    iproduct!(0..columns, 0..rows)
        .map(|(column, row)| (CELL * (f64::from(column) + 0.5), CELL * (f64::from(row) + 0.5)))
}

impl Workshop {
    fn plate(&mut self, rng: &mut Rng, thickness: f64) -> Vec<Seat> {
        let (length, width) = (4.0 * CELL, 3.0 * CELL);
        let fillet = [0.0, 4.0, 6.0][rng.usize(..3)];
        let corner = |x, y, quarter: f64| arc(DVec3::new(x, y, 0.0), DVec3::Z, fillet, quarter * FRAC_PI_2, FRAC_PI_2);
        let mut outline = [corner(fillet, width - fillet, 1.0), corner(fillet, fillet, 2.0)].concat();
        let mut area = length * width - 2.0 * fillet * fillet * (1.0 - PI / 4.0);
        if rng.bool() {
            outline.extend(arc(DVec3::new(length, width / 2.0, 0.0), DVec3::Z, width / 2.0, -FRAC_PI_2, PI));
            area += PI * width * width / 8.0;
        } else {
            outline
                .extend([corner(length - fillet, fillet, 3.0), corner(length - fillet, width - fillet, 0.0)].concat());
            area -= 2.0 * fillet * fillet * (1.0 - PI / 4.0);
        }
        self.sweep(&outline, DVec3::ZERO, DVec3::Z * thickness);
        self.volume += area * thickness;
        cells(4, 3).map(|(x, y)| Seat { centre: DVec3::new(x, y, thickness), normal: DVec3::Z }).collect()
    }

    /// An angle along x. Its base lies on z = 0 and its upright on y = 0, and a strip beside the bend is left free.
    fn bracket(&mut self, rng: &mut Rng, thickness: f64) -> Vec<Seat> {
        let (length, free, fillet) = (3.0 * CELL, thickness + 12.0, [0.0, 5.0][rng.usize(..2)]);
        let leg = free + 2.0 * CELL;
        let corners = |points: &[[f64; 2]]| points.iter().map(|&[y, z]| (DVec3::new(0.0, y, z), None)).collect_vec();
        let bend =
            arc(DVec3::new(0.0, thickness + fillet, thickness + fillet), DVec3::X, fillet, -FRAC_PI_2, -FRAC_PI_2);
        let outline =
            [corners(&[[0.0, 0.0], [leg, 0.0], [leg, thickness]]), bend, corners(&[[thickness, leg], [0.0, leg]])];
        self.sweep(&outline.concat(), DVec3::ZERO, DVec3::X * length);
        self.volume += length * (thickness * (2.0 * leg - thickness) + fillet * fillet * (1.0 - PI / 4.0));
        let seats = |(x, along): (f64, f64)| {
            let on_base = Seat { centre: DVec3::new(x, free + along, thickness), normal: DVec3::Z };
            [on_base, Seat { centre: DVec3::new(x, thickness, free + along), normal: DVec3::Y }]
        };
        cells(3, 2).flat_map(seats).collect()
    }

    fn feature(&mut self, rng: &mut Rng, Seat { centre, normal }: Seat, thickness: f64) {
        let (small, large, depth) = (f64::from(rng.u8(2..=4)), f64::from(rng.u8(5..=8)), f64::from(rng.u8(2..=6)));
        let centre = centre + (DVec3::ONE - normal) * DVec3::from_array([(); 3].map(|()| f64::from(rng.i8(-2..=2))));
        // Each stage is an outline, its area, and the heights above the seat that it runs from and to.
        let circle =
            |radius: f64, from: f64, to: f64| (arc(centre, normal, radius, 0.0, TAU), PI * radius * radius, from, to);
        let stages = match rng.u8(..6) {
            0 => vec![circle(small, 0.0, -thickness)],
            1 => vec![circle(large, 0.0, -depth)],
            2 => vec![circle(large, 0.0, -depth), circle(small, -depth, -thickness)],
            3 => vec![circle(large, 0.0, depth)],
            4 => vec![circle(large, 0.0, depth), circle(small, depth, -thickness)],
            _ => {
                let half = crate::geometry::axis_frame(normal)[0] * 4.0;
                let ends = [
                    arc(centre + half, normal, small, -FRAC_PI_2, PI),
                    arc(centre - half, normal, small, FRAC_PI_2, PI),
                ];
                vec![(ends.concat(), PI * small * small + 16.0 * small, 0.0, -thickness)]
            }
        };
        for (outline, area, from, to) in stages {
            self.sweep(&outline, normal * from, normal * to);
            self.volume += area * (to - from);
        }
    }

    /// Adds the walls of an outline between two shifts. Each end is a hole in the face that it lies in, if there is one.
    fn sweep(&mut self, outline: &Outline, from: DVec3, to: DVec3) {
        let axis = (to - from).normalize();
        for shift in [from, to] {
            let ring = outline.iter().map(|&(corner, _)| corner + shift).collect_vec();
            let is_around = |outer: &[DVec3]| {
                let bounds = crate::geometry::Bounds::of(outer.iter().copied());
                bounds.size().dot(axis) == 0.0
                    && ring.iter().all(|&corner| corner.clamp(bounds.min, bounds.max) == corner)
            };
            match self.faces.iter_mut().rev().find(|(loops, _)| is_around(&loops[0])) {
                Some((loops, _)) => loops.push(ring),
                None => self.faces.push((vec![ring], None)),
            }
        }
        for (&(start, cylinder), &(end, _)) in outline.iter().circular_tuple_windows() {
            self.faces.push((vec![vec![start + from, end + from, end + to, start + to]], cylinder));
        }
        self.cylinders += outline.iter().filter_map(|&(_, cylinder)| cylinder).dedup().count();
    }

    fn finish(self) -> RoundPart {
        let mut polygons = Polygons::new();
        for (loops, cylinder) in self.faces {
            for (position, ring) in loops.iter().enumerate() {
                let corners = ring.iter().map(|&corner| polygons.add_point(corner)).collect_vec();
                if position == 0 { polygons.add_face(&corners) } else { polygons.add_hole(&corners) }
            }
            cylinder.into_iter().for_each(|cylinder| polygons.state_surface(&cylinder.into()));
        }
        RoundPart { solid: built(polygons), volume: self.volume, cylinders: self.cylinders }
    }
}
