//! Parts that one view is enough for: a plate of a given thickness, and a turned part. Each is given the view that it lacks.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::stations::reach_of;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::found::scale::number_in;
use crate::drawing::sheet::found::views::Marked;
use crate::drawing::sheet::page::Rounded;
use crate::drawing::{Arc, Conventions, Frame, Line, LineKind, Manner, View};
use crate::geometry::{DVec2, DVec3};

/// The words for a thickness, which stand before its number or after it.
const THICK: [&str; 12] =
    ["thickness", "thick", "thk", "dicke", "stärke", "espesor", "grosor", "épaisseur", "spessore", "t=", "s=", "e="];

/// The thickness that a note gives, such as "3 mm THK" or "t = 3".
pub(in crate::drawing::sheet::found) fn thickness_in(note: &str) -> Option<f64> {
    let note = note.to_lowercase().replace(" =", "=");
    let (word, at) = THICK.into_iter().find_map(|word| Some((word, note.find(word)?)))?;
    let (before, after) = (&note[..at], &note[at + word.len()..]);
    let is_sign = word.ends_with('=');
    if is_sign && before.ends_with(char::is_alphabetic) {
        return None;
    }
    let led = || number_in(before.trim_end().trim_end_matches("mm").split_whitespace().last()?).filter(|_| !is_sign);
    number_in(after.trim_start_matches([' ', ':', '=', '.'])).or_else(led)
}

/// Adds a second view if there is only one, and says why.
pub(super) fn add_view(views: &mut Vec<View>, marked: &[Marked], thickness: Option<f64>) -> Option<String> {
    let ([only], [own]) = (&views[..], marked) else { return None };
    let (view, clause) = match thickness {
        Some(thickness) => {
            (edge_of_plate(only, thickness)?, format!("the part is a plate {} thick", Rounded(thickness, 3)))
        }
        None => (end_of_turned(only, own, reach_of(views))?, "the part is turned round its centre line".to_owned()),
    };
    views.push(view);
    Some(clause)
}

fn view_from(toward: DVec3, manner: Manner) -> Option<View> {
    // The standard views look from the top, the front and the right.
    let frame = Frame::toward(toward.abs() * DVec3::new(1.0, -1.0, 1.0))?;
    Some(View { conventions: Conventions { manner, ..Conventions::default() }, ..View::new(frame) })
}

fn edge_of_plate(only: &View, thickness: f64) -> Option<View> {
    let (mut view, extent) = (view_from(only.frame.up, Manner::Outline)?, Extent::of_view(only));
    let corners = [
        only.frame.point_at(extent.min, 0.0),
        only.frame.point_at(extent.max, 0.0) + only.frame.toward.abs() * thickness,
    ];
    let sides = Extent::of(corners.map(|corner| view.frame.image(corner))).sides();
    view.lines.extend(sides.map(|[from, to]| Line::new(from, to, LineKind::Visible)));
    Some(view)
}

/// A circle for each distance from the axis at which the view has a corner on both sides, or is widest.
fn end_of_turned(only: &View, own: &Marked, reach: f64) -> Option<View> {
    let extent = Extent::of_view(only);
    let is_axis = |across: usize| {
        own.axes.iter().any(|ends| {
            ends.iter().all(|end| (end - extent.centre())[across].abs() <= reach)
                && ends[0].distance(ends[1]) >= 0.8 * extent.size()[1 - across]
        })
    };
    // A view with a centre line each way is more likely that of an end.
    let across = DVec2::AXES[(0..2).filter(|&across| is_axis(across)).exactly_one().ok()?];
    let mut view = view_from(only.frame.point_at(across.perp(), 0.0), Manner::Untyped)?;
    let widest = extent.size().dot(across) / 2.0;
    let centre = view.frame.image(only.frame.point_at(extent.centre(), 0.0) + only.frame.toward.abs() * widest);
    let straight = only.lines.iter().filter(|line| line.curve.is_none());
    let corners = straight.flat_map(|line| [line.start, line.end]).map(|end| (end - extent.centre()).dot(across));
    let radii = corners.map(f64::abs).chain([widest]).filter(|&radius| radius > reach).sorted_by(f64::total_cmp);
    let radii = radii.dedup_by(|a, b| b - a <= reach / 8.0);
    view.arcs.extend(radii.map(|radius| Arc::new(centre, radius, 0.0, TAU, LineKind::Visible)));
    Some(view)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thickness_is_read_before_its_word_or_after_it() {
        for note in ["THICKNESS 2.5", "Steel, 2,5 mm thick", "2.5mm THK", "t = 2.5", "Dicke: 2,5 mm"] {
            assert_eq!(thickness_in(note), Some(2.5), "{note}");
        }
        for note in ["Thickness", "weight=2.5", "2.5", "scale=2"] {
            assert_eq!(thickness_in(note), None, "{note}");
        }
    }
}
