//! Lines of sight, and what they meet.

use glam::{DAffine3, DVec3};

use super::Plane;

/// A half line. Distances along it are in lengths of its direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
}

impl Ray {
    pub(crate) fn at(self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }

    /// The same ray in other coordinates. Distances along it stay as they were.
    pub(crate) fn transformed(self, transform: DAffine3) -> Self {
        Self { origin: transform.transform_point3(self.origin), direction: transform.transform_vector3(self.direction) }
    }

    /// Where it meets a plane ahead of it.
    pub(crate) fn meet(self, plane: Plane) -> Option<DVec3> {
        self.distance_to_plane(plane).map(|distance| self.at(distance))
    }

    /// How far ahead it meets a triangle, from either side.
    pub(crate) fn distance_to_triangle(self, [a, b, c]: [DVec3; 3]) -> Option<f64> {
        let turns =
            [[a, b], [b, c], [c, a]].map(|[from, to]| (from - self.origin).cross(to - from).dot(self.direction));
        let is_inside = turns.iter().all(|&turn| turn >= 0.0) || turns.iter().all(|&turn| turn <= 0.0);
        is_inside.then(|| self.distance_to_plane(Plane::new(a, (b - a).cross(c - a))?)).flatten()
    }

    fn distance_to_plane(self, plane: Plane) -> Option<f64> {
        let distance = -plane.height_of(self.origin) / plane.normal().dot(self.direction);
        (distance.is_finite() && distance >= 0.0).then_some(distance)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ray_meets_a_triangle_from_either_side_but_not_beside_it_or_behind_itself() {
        let triangle = [DVec3::ZERO, DVec3::X * 4.0, DVec3::Y * 4.0];
        let distance = |x, z, rise| {
            Ray { origin: DVec3::new(x, 1.0, z), direction: DVec3::Z * rise }.distance_to_triangle(triangle)
        };
        assert_eq!([distance(1.0, 6.0, -2.0), distance(1.0, -5.0, 1.0)], [Some(3.0), Some(5.0)]);
        assert_eq!([distance(3.5, 6.0, -1.0), distance(1.0, 6.0, 1.0)], [None, None]);
    }
}
