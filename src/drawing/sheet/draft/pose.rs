//! Turning a part the way that a drafter would draw it.

use glam::DMat3;

use crate::drawing::dimensions::spindle;
use crate::geometry::{Cancelled, DAffine3, DVec3, Progress};
use crate::solid::Solid;

/// Quarter turns that lay a turned part along x with its thick end on the left. A tall part lies down too. Any other
/// stays upright, with its long side and its steps to the front; only a flat one is turned over to show its pockets.
pub(super) fn pose(solid: &Solid, progress: &Progress) -> Result<DAffine3, Cancelled> {
    let (bounds, size) = (solid.bounds(), solid.bounds().size());
    // The area of the floors and shoulders that look one way.
    let steps = |way: DVec3| {
        let end = bounds.min.dot(way).max(bounds.max.dot(way)) - 1e-4 * size.length();
        let is_step =
            |&face: &_| solid.face_plane(face).normal().dot(way) > 0.9999 && solid.face_plane(face).offset() < end;
        solid.faces().filter(is_step).map(|face| solid.face_area(face)).sum::<f64>()
    };
    let showing = |way: DVec3| if steps(-way) > 1.2 * steps(way) { -way } else { way };
    let (right, up) = match spindle(solid, progress)? {
        Some(axis) => (showing(axis), if axis == DVec3::Z { DVec3::X } else { DVec3::Z }),
        None if size.z > 2.5 * size.x.max(size.y) => {
            (showing(DVec3::Z), if size.x < size.y { DVec3::Y } else { DVec3::X })
        }
        None => {
            let front = showing(if size.y > 1.1 * size.x { DVec3::X } else { DVec3::NEG_Y });
            let up = if size.z < 0.5 * size.x.min(size.y) { showing(DVec3::Z) } else { DVec3::Z };
            (up.cross(front), up)
        }
    };
    Ok(DAffine3::from_mat3(DMat3::from_cols(right, up.cross(right), up).transpose()))
}
