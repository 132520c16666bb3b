//! Where a viewer stands, and how the page lies.

use crate::geometry::{DVec2, DVec3, Plane};

/// The sine of a lean that is mere rounding, as after a quarter turn. It must not decide how the page lies.
const VERTICAL: f64 = 16.0 * f64::EPSILON;

/// Which view of a drawing this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ViewName {
    /// From +z.
    Top,
    /// From -y.
    Front,
    /// From the right, +x.
    Side,
    /// From -z.
    Bottom,
    /// From +y.
    Back,
    /// From -x.
    Left,
    /// From (1, -1, 1).
    Iso,
    /// From any other direction.
    Custom,
}

impl ViewName {
    /// The views of an ordinary drawing.
    pub const THREE: [Self; 3] = [Self::Top, Self::Front, Self::Side];
    pub(crate) const STANDARD: [Self; 7] =
        [Self::Top, Self::Front, Self::Side, Self::Bottom, Self::Back, Self::Left, Self::Iso];

    /// The frame of a standard view; `None` for [`ViewName::Custom`].
    pub fn frame(self) -> Option<Frame> {
        Frame::toward(match self {
            Self::Top => DVec3::Z,
            Self::Front => DVec3::NEG_Y,
            Self::Side => DVec3::X,
            Self::Bottom => DVec3::NEG_Z,
            Self::Back => DVec3::Y,
            Self::Left => DVec3::NEG_X,
            Self::Iso => DVec3::new(1.0, -1.0, 1.0),
            Self::Custom => return None,
        })
    }
}

impl std::fmt::Display for ViewName {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Three perpendicular unit directions: page right, page up, and toward the viewer.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// Right on the page.
    pub right: DVec3,
    /// Up on the page.
    pub up: DVec3,
    /// From the model toward the viewer.
    pub toward: DVec3,
}

impl Frame {
    /// The frame of a viewer far along `direction`, with z upright on the page, or x to the right for a viewer
    /// straight above or below. `None` if the direction is zero or not finite.
    pub fn toward(direction: DVec3) -> Option<Self> {
        Plane::new(DVec3::ZERO, direction).map(Self::facing)
    }

    /// The frame of a viewer who looks straight at a plane from above it.
    pub fn facing(plane: Plane) -> Self {
        let toward = plane.normal();
        let right = if toward.truncate().length() <= VERTICAL { DVec3::X } else { DVec3::Z.cross(toward).normalize() };
        Self { right, up: toward.cross(right), toward }
    }

    /// A point or a direction in the viewer's coordinates: x and y on the page, z toward the viewer.
    #[inline]
    pub(crate) fn viewed(&self, point: DVec3) -> DVec3 {
        self.image(point).extend(self.toward.dot(point))
    }

    /// Where a point falls on the page.
    #[inline]
    pub fn image(&self, point: DVec3) -> DVec2 {
        DVec2::new(self.right.dot(point), self.up.dot(point))
    }

    /// The point that falls at `image` and lies `depth` toward the viewer from the origin.
    #[inline]
    pub fn point_at(&self, image: DVec2, depth: f64) -> DVec3 {
        self.right * image.x + self.up * image.y + self.toward * depth
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::DAffine3;

    #[test]
    fn a_direction_that_was_turned_upright_has_x_to_the_right() {
        let turned = DAffine3::from_rotation_y(-std::f64::consts::FRAC_PI_2).transform_vector3(DVec3::X);
        assert_ne!(turned, DVec3::Z);
        assert_eq!(Frame::toward(turned).unwrap().right, DVec3::X);
    }
}
