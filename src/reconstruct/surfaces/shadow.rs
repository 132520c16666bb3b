//! What lies within the outline of a view.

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
    /// A place is outside if it can be reached from the edge, and from it the edge is in sight along two of the four
    /// ways. So one gap in the outline does not empty the view.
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
