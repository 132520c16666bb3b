//! Plain parts with the features that a shop knows.

use crate::geometry::{Axes, DAffine3, DVec3, Progress};
use crate::solid::{Corner, Operation, Solid};

/// A box between two corners.
pub(crate) fn block(min: [f64; 3], max: [f64; 3]) -> Solid {
    let size = DVec3::from(max) - DVec3::from(min);
    Solid::cuboid(size).unwrap().transformed(DAffine3::from_translation(min.into())).unwrap()
}

/// An outline of radii and heights, turned about an upright axis through a point.
pub(crate) fn turned([x, y]: [f64; 2], outline: &[[f64; 2]]) -> Solid {
    let corners: Vec<Corner> = outline.iter().map(|&corner| corner.into()).collect();
    Solid::revolved(&corners, Axes::new(DVec3::new(x, y, 0.0), DVec3::Z)).unwrap()
}

/// An upright cylinder that is longer than any of these parts.
pub(crate) fn drill(centre: [f64; 2], diameter: f64) -> Solid {
    turned(centre, &[[0.0, -100.0], [diameter / 2.0, -100.0], [diameter / 2.0, 100.0], [0.0, 100.0]])
}

pub(crate) fn less(stock: Solid, tools: impl IntoIterator<Item = Solid>) -> Solid {
    tools
        .into_iter()
        .fold(stock, |part, tool| part.combined(&tool, Operation::Subtract, &Progress::new()).unwrap().unwrap())
}
