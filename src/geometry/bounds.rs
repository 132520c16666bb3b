//! Boxes with sides along the axes.

use glam::DVec3;

/// The smallest box with sides along the axes that holds some points.
///
/// ```
/// use threeview::geometry::DVec3;
/// use threeview::solid::Solid;
///
/// let bounds = Solid::cuboid(DVec3::new(4.0, 2.0, 6.0))?.bounds();
/// assert_eq!((bounds.min, bounds.centre()), (DVec3::ZERO, DVec3::new(2.0, 1.0, 3.0)));
/// # Ok::<(), threeview::solid::SolidError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least of each coordinate.
    pub min: DVec3,
    /// The greatest of each coordinate.
    pub max: DVec3,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    pub(crate) fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::with)
    }

    #[inline]
    pub(crate) fn with(self, point: DVec3) -> Self {
        Self { min: self.min.min(point), max: self.max.max(point) }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.min.x > self.max.x
    }

    /// The extent along each axis; zero for a box round no points.
    pub fn size(self) -> DVec3 {
        (self.max - self.min).max(DVec3::ZERO)
    }

    /// The middle of the box; the origin for a box round no points.
    pub fn centre(self) -> DVec3 {
        if self.is_empty() { DVec3::ZERO } else { self.min.midpoint(self.max) }
    }

    /// Its eight corners; the origin for a box round no points.
    pub(crate) fn corners(self) -> [DVec3; 8] {
        let signs = |at: usize| DVec3::from([1, 2, 4].map(|bit| if at & bit == 0 { -0.5 } else { 0.5 }));
        std::array::from_fn(|at| self.centre() + self.size() * signs(at))
    }

    /// Whether the boxes overlap, or come within `gap` of each other along every axis.
    #[inline]
    pub(crate) fn meets(self, other: Self, gap: f64) -> bool {
        self.min.cmple(other.max + gap).all() && other.min.cmple(self.max + gap).all()
    }
}
