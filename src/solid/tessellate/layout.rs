//! A curved face's boundary in the parameters of its surface, with the face on the left.
//!
//! A pole is a line there. A loop that goes round a closed surface ends a period from where it began; the face is then
//! laid on one period, and joined across a seam.

use itertools::Itertools;

use super::Corner;
use super::samples::{Chord, Samples};
use crate::geometry::{DVec2, DVec3, Extent, Pole, Surface};
use crate::planar::encloses;
use crate::solid::boundary::BoundaryFace;

/// A straight piece of the boundary.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub corners: [Corner; 2],
    pub ends: [DVec2; 2],
    pub chord: Option<Chord>,
}

impl Side {
    pub(super) fn is_along_pole(&self) -> bool {
        self.corners[0] == self.corners[1]
    }
}

/// How much of what a file says about a face's sides is believed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    AsStated,
    Reversed,
    /// Each loop is turned as its place asks.
    Mended,
}

pub(super) struct Layout {
    pub rings: Vec<Vec<Side>>,
    /// Whether the face is joined across a seam in each parameter.
    pub is_wrapped: [bool; 2],
    /// The poles that lie within the face.
    pub own: Vec<DVec3>,
}

impl Layout {
    /// `None` if the loops, so read, bound no limited part of the surface.
    pub(super) fn new(samples: &Samples, face: &BoundaryFace, surface: &Surface, reading: Reading) -> Option<Self> {
        let (extents, poles) = (surface.extents(), surface.poles().collect_vec());
        let is_forward = face.is_reversed == (reading == Reading::Reversed);
        let ring = |uses: &Vec<_>| {
            let mut uses: Vec<(usize, bool)> = uses.iter().map(|&(edge, sense)| (edge, sense == is_forward)).collect();
            if !is_forward {
                uses.reverse();
            }
            laid(samples, samples.ring(&uses), surface, &poles)
        };
        let mut rings = face.loops.iter().filter_map(ring).collect_vec();
        if reading == Reading::Mended {
            mend(&mut rings, extents);
        }
        let mut layout = Self { rings, is_wrapped: [false; 2], own: Vec::new() };
        let windings = layout.rings.iter().map(|ring| winding(ring, extents)).collect_vec();
        let is_winding = windings.iter().any(|&turns| turns != [0; 2]);
        let outer = layout.rings.iter().position_max_by(|a, b| area(a).abs().total_cmp(&area(b).abs()));
        match outer.filter(|&outer| !is_winding && area(&layout.rings[outer]) > 0.0) {
            Some(outer) => layout.gather_in(outer, extents),
            None => layout.wrap(&windings, extents, &poles)?,
        }
        Some(layout)
    }

    /// Puts the outer loop first, and each hole on the turn of the surface where it lies within that.
    fn gather_in(&mut self, outer: usize, extents: [Extent; 2]) {
        self.rings.swap(0, outer);
        let Some((outer, holes)) = self.rings.split_first_mut() else { return };
        let middle = outer.iter().map(|side| side.ends[0]).sum::<DVec2>() / outer.len() as f64;
        let periods = DVec2::from_array(extents.map(|extent| extent.period().unwrap_or(0.0)));
        for hole in holes.iter_mut().filter(|_| periods != DVec2::ZERO) {
            let probe = hole[0].ends[0].midpoint(hole[0].ends[1]);
            let nearest = ((middle - probe) / periods.max(DVec2::splat(f64::MIN_POSITIVE)))
                .round()
                .clamp(DVec2::splat(-1e6), DVec2::splat(1e6));
            let turns = [0.0, 1.0, -1.0].into_iter().cartesian_product([0.0, 1.0, -1.0]);
            let mut shifts = turns.map(|more| (nearest + DVec2::from(more)) * periods);
            let shift = shifts.find(|&shift| encloses(outer.iter().map(|side| side.ends), probe + shift));
            hole.iter_mut().for_each(|side| side.ends = side.ends.map(|end| end + shift.unwrap_or(nearest * periods)));
        }
    }

    /// Closes a face that has no outer loop, with seams and with the poles that it holds.
    fn wrap(&mut self, windings: &[[i32; 2]], extents: [Extent; 2], poles: &[Pole]) -> Option<()> {
        self.is_wrapped = extents.map(|extent| extent.is_closed);
        let round = self.is_wrapped.iter().position(|&is_wrapped| is_wrapped)?;
        if self.is_wrapped == [true; 2] {
            return Some(());
        }
        let needs = match windings.iter().map(|turns| turns[round]).sum::<i32>() * if round == 0 { 1 } else { -1 } {
            0 if windings.iter().any(|turns| turns[round] != 0) => [false, false],
            0 => [true, true],
            1 => [false, true],
            -1 => [true, false],
            _ => return None,
        };
        for is_high in [false, true].into_iter().filter(|&is_high| needs[usize::from(is_high)]) {
            let pole = poles.iter().find(|pole| pole.is_high == is_high)?;
            let mut ends = extents[round].range.map(|at| on_pole(pole, DVec2::splat(at)));
            if direction_along(pole) < 0.0 {
                ends.reverse();
            }
            self.rings.push(vec![Side { corners: [Corner::Own(self.own.len() as u32); 2], ends, chord: None }]);
            self.own.push(pole.point);
        }
        Some(())
    }

    pub(super) fn sides(&self) -> impl Iterator<Item = &Side> + Clone {
        self.rings.iter().flatten()
    }
}

/// Which way the boundary runs along a pole, with the surface on its left.
fn direction_along(pole: &Pole) -> f64 {
    if pole.is_high == (pole.axis == 0) { 1.0 } else { -1.0 }
}

fn on_pole(pole: &Pole, mut beside: DVec2) -> DVec2 {
    beside[pole.axis] = pole.value;
    beside
}

/// The sides of one loop; `None` if it is no more than a point.
fn laid(
    samples: &Samples,
    mut ring: Vec<(u32, Option<Chord>)>,
    surface: &Surface,
    poles: &[Pole],
) -> Option<Vec<Side>> {
    let point = |number: u32| samples.points[number as usize];
    let pole_at = |number| poles.iter().find(|pole| pole.point.distance(point(number)) <= samples.fineness.pole_reach);
    // A point of a seam has two places, so the walk begins in the middle of another edge.
    let is_seam = |edge: usize| samples.faces(edge).tuple_windows().any(|(a, b)| std::ptr::eq(a, b));
    let is_clear =
        |&(_, chord): &(u32, Option<Chord>)| chord.is_some_and(|(edge, position)| position > 1 && !is_seam(edge));
    let free = || ring.iter().positions(|stop| pole_at(stop.0).is_none());
    let start = free().find(|&at| is_clear(&ring[at])).or_else(|| free().next()).filter(|_| ring.len() > 1)?;
    ring.rotate_left(start);

    let first = surface.parameters(point(ring[0].0), None);
    let (mut sides, mut at, mut before) = (Vec::<Side>::with_capacity(ring.len()), first, ring[0].0);
    for (position, (&(from, chord), &(to, _))) in ring.iter().circular_tuple_windows().enumerate() {
        let mut end = match pole_at(to) {
            Some(pole) => on_pole(pole, at),
            None if position + 1 == ring.len() => surface.unwrapped(first, at),
            None if pole_at(from).is_some() => surface.unwrapped(surface.parameters(point(to), None), at),
            None => surface.parameters(point(to), Some(at)),
        };
        if let Some(pole) = pole_at(from).filter(|_| pole_at(to).is_none()) {
            let (free, direction) = (1 - pole.axis, direction_along(pole));
            if let Some(period) = surface.extents()[free].period() {
                let run = if to == before { period } else { (direction * (end[free] - at[free])).rem_euclid(period) };
                end[free] = at[free] + direction * run;
            }
            sides.push(Side { corners: [Corner::Shared(from); 2], ends: [at, on_pole(pole, end)], chord: None });
            at = on_pole(pole, end);
        }
        sides.push(Side { corners: [from, to].map(Corner::Shared), ends: [at, end], chord });
        (at, before) = (end, from);
    }
    Some(sides)
}

/// How often a loop goes round in each parameter.
fn winding(ring: &[Side], extents: [Extent; 2]) -> [i32; 2] {
    let run = ring[ring.len() - 1].ends[1] - ring[0].ends[0];
    [0, 1].map(|axis| extents[axis].period().map_or(0, |period| (run[axis] / period).round() as i32))
}

fn area(ring: &[Side]) -> f64 {
    ring.iter().map(|side| (side.ends[0] - ring[0].ends[0]).perp_dot(side.ends[1] - ring[0].ends[0])).sum()
}

/// Turns the loops that go round the surface so that each pair has the face between it, and the others so that the
/// largest has the face within it and the rest are holes.
fn mend(rings: &mut [Vec<Side>], extents: [Extent; 2]) {
    let turn = |ring: &mut Vec<Side>| {
        ring.reverse();
        for side in ring {
            side.corners.reverse();
            side.ends.reverse();
        }
    };
    let (mut round, mut plain): (Vec<_>, Vec<_>) = rings.iter_mut().partition(|ring| winding(ring, extents) != [0; 2]);
    plain.sort_by(|a, b| area(b).abs().total_cmp(&area(a).abs()));
    for (position, ring) in plain.into_iter().enumerate() {
        if (area(ring) > 0.0) != (position == 0 && round.is_empty()) {
            turn(ring);
        }
    }
    let axis = round.first().map_or(0, |ring| usize::from(winding(ring, extents)[0] == 0));
    round.sort_by(|a, b| a[0].ends[0][1 - axis].total_cmp(&b[0].ends[0][1 - axis]));
    for (position, ring) in round.into_iter().enumerate() {
        if (winding(ring, extents)[axis] > 0) != (position % 2 == axis) {
            turn(ring);
        }
    }
}
