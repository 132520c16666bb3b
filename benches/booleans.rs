//! Times the three booleans of two parts of 10,000 triangles each.

use std::error::Error;
use std::f64::consts::TAU;
use std::time::Instant;

use itertools::iproduct;
use threeview::geometry::{DAffine3, DVec3, Progress};
use threeview::solid::{Operation, Polygons, Solid, SolidError};

/// A ring whose tube swells and narrows, so that it is no torus.
fn ring() -> Result<Solid, SolidError> {
    let (mut polygons, [round, across]) = (Polygons::new(), [100, 50]);
    for (step, side) in iproduct!(0..round, 0..across) {
        let (turn, roll) = (TAU * f64::from(step) / f64::from(round), TAU * f64::from(side) / f64::from(across));
        let tube = 8.0 + 2.0 * (5.0 * turn).sin();
        polygons.add_point(
            DVec3::new(turn.cos(), turn.sin(), 0.0) * (30.0 + tube * roll.cos()) + DVec3::Z * tube * roll.sin(),
        );
    }
    for (step, side) in iproduct!(0..round, 0..across) {
        let [a, b, c, d] =
            [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(u, v)| (step + u) % round * across + (side + v) % across);
        polygons.add_face(&[a, b, c]);
        polygons.add_face(&[a, c, d]);
    }
    Solid::from_polygons(polygons, &Progress::new())
}

fn main() -> Result<(), Box<dyn Error>> {
    let first = ring()?;
    let second = first.transformed(DAffine3::from_translation(DVec3::X * 9.0) * DAffine3::from_rotation_x(0.7))?;
    for operation in [Operation::Union, Operation::Subtract, Operation::Intersect] {
        let mut best = f64::INFINITY;
        for _ in 0..5 {
            let start = Instant::now();
            first.combined(&second, operation, &Progress::new())?.ok_or("nothing is left")?;
            best = best.min(start.elapsed().as_secs_f64());
        }
        println!("{operation:?}: {:.0} ms", best * 1e3);
    }
    Ok(())
}
