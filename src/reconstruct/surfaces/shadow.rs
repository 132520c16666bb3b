//! What lies within the outline of a view.

use itertools::Itertools;

use super::ink::{Ink, samples};
use crate::drawing::sheet::Extent;
use crate::geometry::{Bounds, DVec2, DVec3};

/// The view is divided into so many squares each way.
const SQUARES: usize = 300;

pub(super) struct Shadow<'a> {
    ink: &'a Ink,
    area: Extent,
    is_outside: Vec<bool>,
}

impl<'a> Shadow<'a> {
    /// A place is outside if it can be reached from the edge. If that gets behind strokes the outline has a gap, and then
    /// only the places are from which the edge is in sight along two of the four ways.
    pub(super) fn of(ink: &'a Ink) -> Self {
        let extent = ink.extent();
        let area = Extent { min: extent.min - extent.size() / 100.0, max: extent.max + extent.size() / 100.0 };
        let mut shadow = Self { ink, area, is_outside: vec![false; SQUARES * SQUARES] };
        let mut is_inked = shadow.is_outside.clone();
        for (shape, _) in ink.pieces() {
            let step = (shape.length() / (shape.extent().size() / area.size()).element_sum() / (3 * SQUARES) as f64)
                .max(f64::MIN_POSITIVE);
            samples(shape, step)
                .filter_map(|sample| shadow.square(sample.point))
                .for_each(|square| is_inked[square] = true);
        }
        shadow.is_outside = reached(&is_inked);
        let is_awash = |square: &usize| {
            let is_outside = |at: usize| shadow.is_outside.get(at).is_none_or(|&is_outside| is_outside);
            [1, SQUARES].into_iter().any(|step| is_outside(square.wrapping_sub(step)) && is_outside(square + step))
        };
        let inked = || is_inked.iter().positions(|&is_inked| is_inked);
        if inked().filter(is_awash).count() <= inked().count() / 100 {
            return shadow;
        }
        let mut escapes = vec![0_u8; is_inked.len()];
        for (line, (across, along)) in itertools::iproduct!(0..SQUARES, [(1, SQUARES), (SQUARES, 1)]) {
            let squares = (0..SQUARES).map(|step| line * across + step * along);
            let is_free = |square: &usize| !is_inked[*square];
            squares
                .clone()
                .take_while(is_free)
                .chain(squares.rev().take_while(is_free))
                .for_each(|square| escapes[square] += 1);
        }
        shadow.is_outside = escapes.into_iter().map(|count| count > 1).collect();
        shadow
    }

    fn square(&self, point: DVec2) -> Option<usize> {
        let place = (point - self.area.min) / self.area.size() * SQUARES as f64;
        (place.min_element() >= 0.0 && place.max_element() < SQUARES as f64)
            .then(|| place.y as usize * SQUARES + place.x as usize)
    }

    /// About how much of a box lies within all shadows, and no less than a little.
    pub(super) fn volume(shadows: &[Self], bounds: Bounds) -> f64 {
        const COUNT: u32 = 4000;
        // Steps by these shares fill a cube evenly.
        let point = |step: u32| {
            bounds.min + bounds.size() * (DVec3::new(0.819_172_5, 0.671_043_6, 0.549_700_5) * f64::from(step)).fract()
        };
        let count = (1..=COUNT).filter(|&step| shadows.iter().all(|shadow| shadow.holds(point(step)))).count();
        bounds.size().element_product() * count.max(4) as f64 / f64::from(COUNT)
    }

    pub(super) fn holds(&self, point: DVec3) -> bool {
        self.square(self.ink.frame.image(point)).is_some_and(|square| !self.is_outside[square])
    }
}

/// The squares that can be reached from the first without crossing ink.
fn reached(is_inked: &[bool]) -> Vec<bool> {
    let (mut is_reached, mut open) = (vec![false; is_inked.len()], vec![0]);
    while let Some(square) = open.pop() {
        // Rows run into each other only in the margin, which is all outside.
        if is_inked.get(square) == Some(&false) && !std::mem::replace(&mut is_reached[square], true) {
            open.extend([square + 1, square + SQUARES, square.wrapping_sub(1), square.wrapping_sub(SQUARES)]);
        }
    }
    is_reached
}
