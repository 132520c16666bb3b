//! The simple solids that modelling starts from. Each stands on the plane z = 0.

use std::f64::consts::TAU;

use super::{Corner, Polygons, Solid, SolidError};
use crate::geometry::lists::sides;
use crate::geometry::{Axes, DVec2, DVec3, Progress, direction_at};

/// With more sides than this, neighbours would be coplanar within the tolerance.
const MOST_SIDES: usize = 10_000;
const TOO_SMALL: SolidError = SolidError::OutOfRange("one size is too small beside the others");

impl Solid {
    /// A box from the origin to `size`.
    ///
    /// # Errors
    ///
    /// Here and for the other primitives: if a size is not a positive number, or vanishes beside the others.
    pub fn cuboid(size: DVec3) -> Result<Self, SolidError> {
        require_positive(&size.to_array())?;
        let base = [[0.0, 0.0], [size.x, 0.0], [size.x, size.y], [0.0, size.y]];
        swept(&base.map(|[x, y]| DVec3::new(x, y, 0.0)), DVec3::Z * size.z)
    }

    /// Half of the box from the origin to `size`: full height at x = 0, sloping down to nothing along x.
    ///
    /// # Errors
    ///
    /// As for [`Solid::cuboid`].
    pub fn wedge(size: DVec3) -> Result<Self, SolidError> {
        require_positive(&size.to_array())?;
        swept(&[DVec3::ZERO, DVec3::Z * size.z, DVec3::X * size.x], DVec3::Y * size.y)
    }

    /// A regular prism about the z axis, with its corners at `radius` and a side facing the front. All its edges are
    /// creases, however many sides it has.
    ///
    /// # Errors
    ///
    /// As for [`Solid::cuboid`], and unless there are from 3 to 10,000 sides.
    pub fn prism(side_count: usize, radius: f64, height: f64) -> Result<Self, SolidError> {
        require_positive(&[radius, height])?;
        swept(&regular_polygon(side_count, radius)?, DVec3::Z * height)
    }

    /// A regular pyramid on the base of [`Solid::prism`].
    ///
    /// # Errors
    ///
    /// As for [`Solid::prism`].
    pub fn pyramid(side_count: usize, radius: f64, height: f64) -> Result<Self, SolidError> {
        require_positive(&[radius, height])?;
        let mut polygons = Polygons::new();
        let base: Vec<u32> =
            regular_polygon(side_count, radius)?.into_iter().map(|point| polygons.add_point(point)).collect();
        let apex = polygons.add_point(DVec3::Z * height);
        polygons.add_face(&base);
        sides(&base).for_each(|[from, to]| polygons.add_face(&[from, to, apex]));
        finished(polygons)
    }

    /// A true cylinder round the z axis.
    ///
    /// # Errors
    ///
    /// As for [`Solid::cuboid`].
    pub fn cylinder(radius: f64, height: f64) -> Result<Self, SolidError> {
        Self::cone(radius, radius, height)
    }

    /// A true cone round the z axis, which comes to a point if its top radius is zero.
    ///
    /// # Errors
    ///
    /// As for [`Solid::cuboid`].
    pub fn cone(base_radius: f64, top_radius: f64, height: f64) -> Result<Self, SolidError> {
        require_positive(&[base_radius, height, top_radius + f64::MIN_POSITIVE])?;
        upright(&[[0.0, 0.0], [base_radius, 0.0], [top_radius, height], [0.0, height]].map(Corner::from))
    }

    /// A true sphere that rests on the origin.
    ///
    /// # Errors
    ///
    /// As for [`Solid::cuboid`].
    pub fn sphere(radius: f64) -> Result<Self, SolidError> {
        require_positive(&[radius])?;
        upright(&[Corner { point: DVec2::ZERO, sweep: TAU / 2.0 }, [0.0, 2.0 * radius].into()])
    }
}

fn upright(outline: &[Corner]) -> Result<Solid, SolidError> {
    Solid::revolved(outline, Axes::new(DVec3::ZERO, DVec3::Z)).map_err(|_| TOO_SMALL)
}

fn require_positive(sizes: &[f64]) -> Result<(), SolidError> {
    match sizes.iter().all(|&size| size > 0.0 && size.is_finite()) {
        true => Ok(()),
        false => Err(SolidError::OutOfRange("each size must be a number greater than zero")),
    }
}

fn regular_polygon(side_count: usize, radius: f64) -> Result<Vec<DVec3>, SolidError> {
    if !(3..=MOST_SIDES).contains(&side_count) {
        return Err(SolidError::OutOfRange("the number of sides must be from 3 to 10,000"));
    }
    let corner = |at: usize| direction_at((at as f64 + 0.5) * TAU / side_count as f64).rotate(DVec2::NEG_Y);
    Ok((0..side_count).map(|at| (corner(at) * radius).extend(0.0)).collect())
}

fn swept(base: &[DVec3], sweep: DVec3) -> Result<Solid, SolidError> {
    let mut polygons = Polygons::new();
    let [near, far] = [DVec3::ZERO, sweep]
        .map(|shift| base.iter().map(|&point| polygons.add_point(point + shift)).collect::<Vec<_>>());
    polygons.add_face(&near);
    polygons.add_face(&far);
    for ([a, b], [d, c]) in sides(&near).zip(sides(&far)) {
        polygons.add_face(&[a, b, c, d]);
    }
    finished(polygons)
}

fn finished(mut polygons: Polygons) -> Result<Solid, SolidError> {
    polygons.set_smooth_edges([]);
    let solid = Solid::from_polygons(polygons, &Progress::new())?;
    match solid.volume() {
        Some(volume) if volume > 0.0 => Ok(solid),
        _ => Err(TOO_SMALL),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solid::EdgeKind;
    use crate::testing::{assert_close, assert_sound, count_edges};

    #[test]
    fn primitives_have_the_measures_of_the_textbook() {
        let size = DVec3::new(3.0, 6.0, 4.0);
        let cases = [
            (Solid::cuboid(size), [8, 12, 6], 72.0, 108.0, size / 2.0),
            (Solid::wedge(size), [6, 9, 5], 36.0, 84.0, DVec3::new(1.0, 3.0, 4.0 / 3.0)),
            (Solid::prism(4, 18_f64.sqrt(), 4.0), [8, 12, 6], 144.0, 168.0, DVec3::Z * 2.0),
            (Solid::pyramid(4, 18_f64.sqrt(), 4.0), [5, 8, 5], 48.0, 96.0, DVec3::Z),
        ];
        for (solid, counts, volume, area, centroid) in cases {
            let solid = solid.unwrap();
            assert_sound(&solid);
            assert_eq!(solid.counts(), counts);
            assert_close(solid.volume().unwrap(), volume, 1e-12);
            assert_close(solid.area(), area, 1e-12);
            assert!(solid.centroid().unwrap().distance(centroid) < 1e-12);
        }
    }

    #[test]
    fn a_prism_keeps_its_creases_however_many_sides_it_has() {
        let prism = Solid::prism(MOST_SIDES, 1.0, 1.0).unwrap();
        assert_eq!(count_edges(&prism, EdgeKind::Crease), 3 * MOST_SIDES);
    }

    #[test]
    fn sizes_out_of_range_are_refused() {
        for height in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-15] {
            assert!(Solid::cuboid(DVec3::new(1.0, 1.0, height)).is_err(), "{height}");
        }
        assert!(Solid::pyramid(2, 1.0, 1.0).is_err());
    }
}
