//! From the marks in the areas that were taken to drawings that the solver can use.

use std::f64::consts::FRAC_PI_2;

use super::{Arrangement, Mark, Role, Sheet, SheetError, Taken, gaps};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::{Rounded, Shape};
use crate::drawing::{Arc, Drawing, Line, View, ViewName, try_merge_arcs, try_merge_lines};
use crate::geometry::{Bounds, Cancelled, DVec2, Precision, Progress, Tolerance};

/// The widest gap that is closed, as a share of the object's size.
const WIDEST_GAP: f64 = 4e-3;
/// Ends that miss by a gap scatter over up to the first of these times as much, in all views together. The second is
/// for an object with sizes that differ by less than that.
const SCATTERS: [f64; 2] = [2.5, 1.2];

impl Sheet {
    /// The drawing of an arrangement with its name, as it is drawn and with its gaps closed, likelier first.
    pub(super) fn variants(
        &self,
        arrangement: &Arrangement,
        progress: &Progress,
    ) -> Result<Vec<(String, Drawing)>, SheetError> {
        let rim = self.rim_in(&arrangement.views)?;
        let mut name = arrangement.name.clone();
        if self.joined > 0 {
            name += &format!(", joining the dashes of {} line{}", self.joined, if self.joined == 1 { "" } else { "s" });
        }
        if let Some(view) = rim {
            name += &format!(", taking the {view} view's ellipse for the rim of a cut cylinder");
        }
        let views: Vec<View> = arrangement.views.iter().map(|taken| self.view(taken)).collect::<Result<_, _>>()?;
        let bounds = object_bounds(&views);
        let exact = Tolerance::new(bounds, self.precision).distance();
        let widest = WIDEST_GAP * bounds.size().length();
        let drawn = tidied(views, exact, self.precision, progress)?.0;

        let gaps = drawn.views.iter().map(|view| gaps::widest_gap(view, exact, widest, progress));
        let gap = gaps.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().reduce(f64::max);
        let closed = |reach: f64| -> Result<_, Cancelled> {
            let (mut drawing, moved) = tidied(drawn.views.clone(), reach, self.precision, progress)?;
            let moved = moved.max(gap.unwrap_or(0.0));
            drawing.precision = Precision::Within(moved / 2.0);
            let size = Rounded(moved, (1.0 - moved.log10().floor()).clamp(0.0, 15.0) as usize);
            Ok((moved > exact).then(|| (format!("{name}, closing gaps of up to {size} mm"), drawing)))
        };
        let [usual, tight] = SCATTERS.map(|scatter| gap.map_or(Ok(None), |gap| closed(widest.min(scatter * gap))));
        let loose = closed(widest)?;
        let mut variants: Vec<(String, Drawing)> = Vec::new();
        let mut order = [usual?, Some((name, drawn)), tight?, loose];
        if rim.is_some() {
            // Lines end on the true ellipse, and so miss its chords by what only looks like a gap.
            order.swap(0, 1);
        }
        for variant in order.into_iter().flatten() {
            if variants.iter().all(|earlier| earlier.1.views != variant.1.views) {
                variants.push(variant);
            }
        }
        Ok(variants)
    }

    /// The view that has ellipses, if one has and another has the circles that they could be images of. Any other
    /// curve in a view is an error.
    fn rim_in(&self, views: &[Taken]) -> Result<Option<ViewName>, SheetError> {
        let marks_in = |view: Taken| self.marks.iter().filter(move |mark| view.holds(mark));
        let is_round = |view: &Taken| marks_in(*view).any(|mark| matches!(mark.shape, Shape::Arc { .. }));
        let mut rim = None;
        for &view in views {
            let may_have_rim =
                views.len() == 3 && rim.is_none() && views.iter().any(|other| *other != view && is_round(other));
            for (mark, curve) in marks_in(view).filter_map(|mark| Some((mark, mark.pictures?))) {
                if curve != Mark::ELLIPSE || !may_have_rim {
                    return Err(SheetError::Curve { curve, view: view.name, near: mark.shape.extent().centre() });
                }
                rim = Some(view.name);
            }
        }
        Ok(rim)
    }

    /// The edges in an area, upright and placed so that the object's least corner is the origin.
    fn view(&self, taken: &Taken) -> Result<View, SheetError> {
        let frame = taken.name.frame().ok_or(SheetError::NoViews)?;
        let marks: Vec<_> = self.marks.iter().filter(|mark| taken.holds(mark)).collect();
        let turn = [DVec2::X, DVec2::NEG_Y, DVec2::NEG_X, DVec2::Y][usize::from(taken.turns % 4)];
        let ink = Extent::round(marks.iter().map(|mark| mark.shape.extent()));
        let area = Extent::of([ink.min.max(taken.area.min), ink.max.min(taken.area.max)].map(|at| turn.rotate(at)));
        let senses = DVec2::new(frame.right.element_sum(), frame.up.element_sum());
        let origin = DVec2::select(senses.cmpgt(DVec2::ZERO), area.min, area.max);
        let placed = |point: DVec2| turn.rotate(point) - origin;

        let mut view = View::new(frame);
        for mark in marks {
            match (&mark.shape, mark.role) {
                (&Shape::Line([start, end]), Role::Edge(kind)) => {
                    view.lines.push(Line::new(placed(start), placed(end), kind))
                }
                (&Shape::Arc { centre, radius, start_angle, sweep }, Role::Edge(kind)) => {
                    let start_angle = start_angle - f64::from(taken.turns) * FRAC_PI_2;
                    view.arcs.push(Arc::new(placed(centre), radius, start_angle, sweep, kind));
                }
                _ => {}
            }
        }
        Ok(view)
    }
}

/// The box round the object that these views show.
fn object_bounds(views: &[View]) -> Bounds {
    let drawn = views.iter().map(|view| (view.frame, Extent::of_view(view))).filter(|(_, extent)| !extent.is_empty());
    Bounds::of(drawn.flat_map(|(frame, extent)| [extent.min, extent.max].map(|corner| frame.point_at(corner, 0.0))))
}

/// Snaps coordinates together and merges doubled lines. Also returns the furthest that a coordinate moved.
fn tidied(
    mut views: Vec<View>,
    reach: f64,
    precision: Precision,
    progress: &Progress,
) -> Result<(Drawing, f64), Cancelled> {
    let moved = gaps::snap(&mut views, reach, progress)?;
    for view in &mut views {
        let tolerance = reach.min(2.0 * moved).max(reach / 4.0);
        view.lines = try_merge_lines(std::mem::take(&mut view.lines), tolerance, progress)?;
        view.arcs = try_merge_arcs(&view.arcs, tolerance, progress)?;
    }
    Ok((Drawing { precision, ..Drawing::new(views) }, moved))
}
