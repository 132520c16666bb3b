//! Counting freedoms. Each statement about a part is linear in small changes of its faces, so a part is fixed when the
//! statements have full rank, and a statement is needless when it follows from the others.

use std::collections::BTreeMap;
use std::iter::Sum;
use std::ops::{Add, Mul, Sub};

use smallvec::{SmallVec, smallvec};

use crate::geometry::DVec3;

/// Rates are near one, so less than this is the rounding of a mesh.
const NEGLIGIBLE: f64 = 1e-3;

/// How a length changes with the freedoms of a part: the number of each freedom, and the rate.
#[derive(Clone, Debug, Default)]
pub(super) struct Change(SmallVec<[(usize, f64); 4]>);

impl Change {
    pub(super) fn of(freedom: usize) -> Self {
        Self(smallvec![(freedom, 1.0)])
    }
}

impl Add for Change {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }
}

impl Mul<f64> for Change {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        self.0.iter_mut().for_each(|term| term.1 *= factor);
        self.0.retain(|term| term.1.abs() > 1e-12);
        self
    }
}

impl Sub for Change {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Sum for Change {
    fn sum<I: Iterator<Item = Self>>(changes: I) -> Self {
        changes.fold(Self::default(), Add::add)
    }
}

/// What has been stated so far, by Gaussian elimination.
#[derive(Clone, Debug, Default)]
pub(super) struct Proof {
    /// For each freedom that is gone: how many went before it, and what it equals in those that were left then.
    gone: BTreeMap<usize, (usize, Change)>,
}

impl Proof {
    /// States that a length does not change, and tells whether that is news.
    pub(super) fn fix(&mut self, change: &Change) -> bool {
        let left = self.reduced(change);
        let greatest = |change: &Change| change.0.iter().map(|term| term.1.abs()).fold(0.0, f64::max);
        let least = (greatest(&left) / 2.0).max(NEGLIGIBLE * greatest(change).max(1.0));
        let Some(&(pivot, rate)) = left.0.iter().rfind(|term| term.1.abs() >= least) else { return false };
        let others = Change(left.0.into_iter().filter(|term| term.0 != pivot).collect());
        self.gone.insert(pivot, (self.gone.len(), others * -rate.recip()));
        true
    }

    /// The same change in the freedoms that are left.
    fn reduced(&self, change: &Change) -> Change {
        let mut terms = BTreeMap::new();
        let add = |terms: &mut BTreeMap<_, f64>, change: &Change, factor: f64| {
            for &(freedom, rate) in &change.0 {
                let turn = self.gone.get(&freedom).map_or(usize::MAX, |gone| gone.0);
                *terms.entry((turn, freedom)).or_default() += rate * factor;
            }
        };
        add(&mut terms, change, 1.0);
        let mut left = SmallVec::new();
        while let Some(((_, freedom), rate)) = terms.pop_first() {
            match self.gone.get(&freedom) {
                _ if rate.abs() < 1e-9 => {}
                Some((_, equal)) => add(&mut terms, equal, rate),
                None => left.push((freedom, rate)),
            }
        }
        Change(left)
    }
}

/// How a point moves that stays on several surfaces.
pub(super) struct Meeting {
    /// Directions that are square to each other, and how the point moves along each.
    known: Vec<(DVec3, Change)>,
    /// What must not change if the surfaces are to go on meeting: where they are tangent, or more than three.
    pub(super) conditions: Vec<Change>,
}

impl Meeting {
    /// Each surface is given by its normal at the point, and by how it moves along that.
    pub(super) fn of(surfaces: impl IntoIterator<Item = (DVec3, Change)>) -> Self {
        let mut meeting = Self { known: Vec::new(), conditions: Vec::new() };
        for (normal, change) in surfaces {
            let (rest, known) = meeting.split(normal);
            match rest.length() {
                sine if sine < NEGLIGIBLE / 4.0 => meeting.conditions.push(change - known),
                sine if sine > 10.0 * NEGLIGIBLE => meeting.known.push((rest / sine, (change - known) * sine.recip())),
                _ => {}
            }
        }
        meeting
    }

    /// `None` if the point is free to slide that way.
    pub(super) fn along(&self, direction: DVec3) -> Option<Change> {
        let (rest, known) = self.split(direction);
        (rest.length() < NEGLIGIBLE).then_some(known)
    }

    fn split(&self, direction: DVec3) -> (DVec3, Change) {
        let rest = self.known.iter().fold(direction, |rest, (own, _)| rest.reject_from_normalized(*own));
        (rest, self.known.iter().map(|(own, change)| change.clone() * own.dot(direction)).sum())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_dimension_that_closes_a_chain_is_no_news() {
        let (mut proof, between) = (Proof::default(), |a, b| Change::of(a) - Change::of(b));
        let news = [(0, 1), (2, 3), (1, 2), (3, 0), (4, 0)].map(|(a, b)| proof.fix(&between(a, b)));
        assert_eq!(news, [true, true, true, false, true]);
    }

    #[test]
    fn a_fourth_face_at_a_corner_is_a_condition() {
        let normals = [DVec3::X, DVec3::Y, DVec3::Z, DVec3::ONE.normalize()];
        let meeting = |count| Meeting::of((0..count).map(|face| (normals[face], Change::of(face))));
        assert!(meeting(2).along(DVec3::Y).is_some() && meeting(2).along(DVec3::Z).is_none());
        assert_eq!([3, 4].map(|count| meeting(count).conditions.len()), [0, 1]);
    }
}
