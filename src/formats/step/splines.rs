//! B-spline curves and surfaces. A rational one is a complex entity, with its values spread over several records.

use itertools::Itertools;

use super::syntax::Node;
use super::units::Units;
use crate::formats::error::Result;
use crate::geometry::{Knots, Spline, SplineSurface, weighted};

/// The record that holds the degrees and the control points, and where in it those begin.
fn base<'a>(node: Node<'a>, kind: &str) -> Option<(Node<'a>, usize)> {
    let is_simple = || {
        let forms = ["B_SPLINE_", "BEZIER_", "UNIFORM_", "QUASI_UNIFORM_"];
        forms.iter().any(|form| node.name.strip_prefix(form).is_some_and(|rest| rest.starts_with(kind)))
    };
    match node.records().find(|record| record.name.strip_prefix("B_SPLINE_") == Some(kind)) {
        Some(record) if node.records().nth(1).is_some() => Some((record, 0)),
        _ => is_simple().then_some((node, 1)),
    }
}

fn numbers(list: Node<'_>) -> Result<Vec<f64>> {
    (0..list.len()).map(|at| list.number(at)).collect()
}

/// The knots along one of so many parameters, for a degree and a count of control points.
fn knots(node: Node<'_>, [axis, axes]: [usize; 2], degree: f64, count: usize) -> Result<Knots> {
    let (degree, form) = (degree as usize, |name: &str| node.records().any(|record| record.name.starts_with(name)));
    let wanted = count + degree.min(count) + 1;
    let values = match node.records().find(|record| record.name.ends_with("WITH_KNOTS")) {
        Some(record) => {
            let first = record.len().saturating_sub(2 * axes + 1) + axis;
            let stated = numbers(record.list(first)?)?.into_iter().zip(numbers(record.list(first + axes)?)?);
            stated.flat_map(|(repeats, knot)| std::iter::repeat_n(knot, repeats as usize)).take(wanted + 1).collect()
        }
        None if form("UNIFORM_") => (0..wanted).map(|at| at as f64 - degree as f64).collect(),
        None if form("BEZIER_") => {
            (0..wanted).map(|at| (at.min(count).saturating_sub(1) / degree.max(1)) as f64).collect()
        }
        None => (0..wanted).map(|at| at.min(count).saturating_sub(degree) as f64).collect(),
    };
    Knots::new(degree, values)
        .filter(|knots| knots.count() == count)
        .ok_or_else(|| node.malformed("knots that suit its points"))
}

fn weights(node: Node<'_>) -> Option<Result<Node<'_>>> {
    node.records()
        .find(|record| record.name.starts_with("RATIONAL_"))
        .map(|record| record.list(record.len().saturating_sub(1)))
}

impl Units {
    fn control_points(self, points: Node<'_>, weights: Option<Node<'_>>) -> Result<Vec<glam::DVec4>> {
        let point = |at| Ok(weighted(self.point(points.child(at)?)?, weights.map_or(Ok(1.0), |list| list.number(at))?));
        (0..points.len()).map(point).collect()
    }

    /// `None` if the entity is no spline.
    pub(super) fn spline(self, node: Node<'_>) -> Option<Result<Spline>> {
        base(node, "CURVE").map(|(record, first)| {
            let points = self.control_points(record.list(first + 1)?, weights(node).transpose()?)?;
            let knots = knots(node, [0, 1], record.number(first)?, points.len())?;
            Spline::new(knots, points).ok_or_else(|| node.malformed("positive weights"))
        })
    }

    /// `None` if the entity is no spline.
    pub(super) fn spline_surface(self, node: Node<'_>) -> Option<Result<SplineSurface>> {
        base(node, "SURFACE").map(|(record, first)| {
            let (net, weights) = (record.list(first + 2)?, weights(node).transpose()?);
            let row = |at| self.control_points(net.list(at)?, weights.map(|rows| rows.list(at)).transpose()?);
            let rows: Vec<_> = (0..net.len()).map(row).try_collect()?;
            let columns =
                rows.iter().map(Vec::len).all_equal_value().map_err(|_| node.malformed("rows of one length"))?;
            let along = |axis, count| knots(node, [axis, 2], record.number(first + axis)?, count);
            let knots = [along(0, rows.len())?, along(1, columns)?];
            SplineSurface::new(knots, rows.concat()).ok_or_else(|| node.malformed("positive weights"))
        })
    }
}
