//! Points, directions and placements, in millimetres.

use super::syntax::Node;
use super::units::Units;
use crate::formats::error::Result;
use crate::formats::limits;
use crate::geometry::{DAffine3, DVec3, axis_frame};

/// A list of three numbers, or of two in a plane.
fn triple(list: Node<'_>) -> Result<DVec3> {
    Ok(DVec3::new(list.number(0)?, list.number(1)?, if list.len() == 2 { 0.0 } else { list.number(2)? }))
}

pub(super) fn direction(node: Node<'_>) -> Result<DVec3> {
    triple(node.list(1)?)?.try_normalize().ok_or_else(|| node.malformed("an axis"))
}

impl Units {
    pub(super) fn coordinates(self, list: Node<'_>) -> Result<DVec3> {
        let point =
            Some(triple(list)? * self.millimetres).filter(|point| point.abs().max_element() <= limits::COORDINATE);
        point.ok_or_else(|| list.malformed("a number within range"))
    }

    pub(super) fn point(self, node: Node<'_>) -> Result<DVec3> {
        self.coordinates(node.list(1)?)
    }

    pub(super) fn length(self, node: Node<'_>, at: usize) -> Result<f64> {
        let length = Some(node.number(at)? * self.millimetres).filter(|length| length.abs() <= limits::COORDINATE);
        length.ok_or_else(|| node.malformed("a number within range"))
    }

    pub(super) fn radius(self, node: Node<'_>, at: usize) -> Result<f64> {
        self.length(node, at).ok().filter(|&radius| radius > 0.0).ok_or_else(|| node.malformed("a radius"))
    }

    /// From the coordinates of a placement to those that it is given in.
    pub(super) fn placement(self, node: Node<'_>) -> Result<DAffine3> {
        let stated = |at, default| if node.has_child(at) { direction(node.child(at)?) } else { Ok(default) };
        let (z, x) = match node.name {
            "AXIS2_PLACEMENT_3D" | "AXIS1_PLACEMENT" => (stated(2, DVec3::Z)?, stated(3, DVec3::X).unwrap_or_default()),
            "AXIS2_PLACEMENT_2D" => (DVec3::Z, stated(2, DVec3::X)?),
            _ => {
                return Err(node
                    .error(format!("is a {}, not a placement", node.name))
                    .with_cure("export the part alone"));
            }
        };
        let x = x.reject_from_normalized(z).try_normalize().unwrap_or_else(|| axis_frame(z)[0]);
        Ok(DAffine3::from_cols(x, z.cross(x), z, self.point(node.child(1)?)?))
    }
}
