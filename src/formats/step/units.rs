//! The units of a representation's context.

use super::syntax::Node;
use crate::formats::error::Result;
use crate::formats::limits;

/// What the numbers of one representation mean.
#[derive(Clone, Copy)]
pub(super) struct Units {
    pub(super) millimetres: f64,
    pub(super) radians: f64,
    /// Whether the unit of length is stated, and not assumed.
    pub(super) is_stated: bool,
}

impl Units {
    /// For numbers that are neither lengths nor angles.
    pub(super) const NONE: Self = Self { millimetres: 1.0, radians: 1.0, is_stated: false };

    /// The millimetres in the unit of length may be chosen, whatever the context says.
    pub(super) fn of(context: Node<'_>, chosen: Option<f64>) -> Result<Self> {
        let assigned = context.record("GLOBAL_UNIT_ASSIGNED_CONTEXT");
        let units = assigned.map_or(Ok(Vec::new()), |assigned| assigned.children(assigned.len().saturating_sub(1)))?;
        let find = |kind| units.iter().find(|unit| unit.record(kind).is_some()).map(|&unit| size(unit)).transpose();
        let (length, angle) = (
            if chosen.is_some() { chosen } else { find("LENGTH_UNIT")? },
            find("PLANE_ANGLE_UNIT").unwrap_or_default(),
        );
        Ok(Self { millimetres: length.unwrap_or(1.0), radians: angle.unwrap_or(1.0), is_stated: length.is_some() })
    }
}

/// The millimetres in a unit of length, or the radians in one of angle.
fn size(mut unit: Node<'_>) -> Result<f64> {
    let mut factor = 1.0_f64;
    for _ in 0..limits::NESTING {
        if let Some(base) = unit.record("SI_UNIT") {
            factor *= match base.word(base.len().saturating_sub(2)) {
                None if base.word(base.len().saturating_sub(1)) == Some("RADIAN") => 1.0,
                None => 1e3,
                Some("KILO") => 1e6,
                Some("DECI") => 1e2,
                Some("CENTI") => 10.0,
                Some("MILLI") => 1.0,
                Some("MICRO") => 1e-3,
                Some("NANO") => 1e-6,
                Some(_) => break,
            };
            return Some(factor)
                .filter(|&factor| factor > 0.0 && factor.is_finite())
                .ok_or_else(|| unit.malformed("a size"));
        }
        let Some(based) = unit.record("CONVERSION_BASED_UNIT") else { break };
        let measure = based.child(1)?;
        let measure = measure.record("MEASURE_WITH_UNIT").unwrap_or(measure);
        factor *= measure.number(0)?;
        unit = measure.child(1)?;
    }
    Err(unit.error("is a unit of length that is not known").with_cure("export in millimetres or inches"))
}
