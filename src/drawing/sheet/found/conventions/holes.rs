//! Notes of diameters, such as "Ø25" or "4× Ø6 THRU ⌴ Ø10 ↧ 5". What a note says is drawn, as hidden lines, in the views that leave it out.

use std::f64::consts::TAU;

use itertools::Itertools;

use super::stations::{Stations, crossings, levels, reach_of, shared};
use crate::drawing::sheet::found::scale::number_in;
use crate::drawing::sheet::found::views::Marked;
use crate::drawing::sheet::page::Rounded;
use crate::drawing::{Arc, Line, LineKind, Manner, View};

const DIAMETER: [char; 7] = ['Ø', 'ø', 'Φ', 'φ', '⌀', '∅', '\u{fffd}'];
const THROUGH: [&str; 6] = ["thru", "through", "durch", "pasante", "débouchant", "passante"];
const DEEP: [&str; 8] = ["↧", "⤓", "▽", "deep", "depth", "dp", "tief", "prof"];
/// A circle is that of a note if their diameters differ by less than this share.
const ALIKE: f64 = 0.01;

/// How far a hole goes.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Bottom {
    Through,
    /// It is flat, at this depth.
    Flat(f64),
    /// It is a cone of this angle, in degrees, down to the next hole within.
    Sunk(f64),
}

/// Draws the holes that notes or the user have given a depth, and says which. The notes' numbers are in a unit of this size.
pub(super) fn draw(views: &mut [View], marked: &[Marked], notes: &[&str], unit: f64) -> Vec<String> {
    let noted = notes.iter().flat_map(|note| noted_in(note, unit)).collect_vec();
    let (reach, mut clauses) = (reach_of(views), Vec::new());
    let mut lines = Vec::new();
    for (view, own) in views.iter().zip(marked) {
        for circle in view.arcs.iter().filter(|arc| arc.sweep >= TAU && arc.kind == LineKind::Visible) {
            let is_it = |diameter: f64| (diameter - 2.0 * circle.radius).abs() <= ALIKE * diameter;
            let typed =
                own.depths.iter().find(|(it, _)| it.centre.distance(circle.centre) <= reach && is_it(2.0 * it.radius));
            let bottom = typed.map(|it| Bottom::Flat(it.1)).or_else(|| Some(noted.iter().find(|it| is_it(it.0))?.1));
            let Some(bottom) = bottom else { continue };
            let (before, size) = (lines.len(), Rounded(2.0 * circle.radius, 3));
            lines.extend(lines_of(circle, bottom, view, views, reach).unwrap_or_default());
            clauses.extend((lines.len() > before).then(|| match bottom {
                Bottom::Through => format!("the Ø{size} circle is a hole that goes through"),
                Bottom::Flat(depth) => {
                    format!("the Ø{size} circle is a hole {} deep, with a flat bottom", Rounded(depth, 3))
                }
                Bottom::Sunk(angle) => format!("the Ø{size} circle is a countersink of {angle}°"),
            }));
        }
    }
    lines.into_iter().for_each(|(at, line)| views[at].lines.push(line));
    clauses
}

/// Draws the circles of the diameters that are given only where a view sees them from the side, and says which. The sign of a
/// diameter is often drawn and not written, so any dimension may be one.
pub(super) fn draw_circles(views: &mut [View], notes: &[&str], unit: f64) -> Vec<String> {
    let radii = notes
        .iter()
        .filter(|note| !note.starts_with('R'))
        .filter_map(|note| number_in(note))
        .map(|size| size * unit / 2.0);
    let (radii, reach) = (radii.unique_by(|radius| radius.to_bits()).collect_vec(), reach_of(views));
    let is_drawn =
        |radius: f64| views.iter().flat_map(|view| &view.arcs).any(|arc| (arc.radius - radius).abs() <= ALIKE * radius);
    let mut circles = Vec::new();
    for (at, view) in views.iter().enumerate().filter(|(_, view)| is_bare(view)) {
        let Some(outer) = view.arcs.iter().filter(|arc| arc.sweep >= TAU).max_by(|a, b| a.radius.total_cmp(&b.radius))
        else {
            continue;
        };
        let is_seen = |radius: f64| {
            views.iter().filter_map(|other| Some((other, shared(view, other)?))).any(|(other, across)| {
                let (middle, lines) = (
                    view.frame.image(across).dot(outer.centre),
                    Stations::among(levels(other, across, reach).map(|it| it.0)),
                );
                let own = Stations::of(view, across);
                [middle - radius, middle + radius].iter().all(|&side| lines.has(side, reach) && !own.has(side, reach))
            })
        };
        let hidden = radii.iter().filter(|&&radius| radius < outer.radius && !is_drawn(radius) && is_seen(radius));
        circles.extend(hidden.map(|&radius| (at, Arc::new(outer.centre, radius, 0.0, TAU, LineKind::Hidden))));
    }
    let clauses = circles
        .iter()
        .map(|(_, circle)| format!("the part is round where it is Ø{}", Rounded(2.0 * circle.radius, 3)))
        .collect();
    circles.into_iter().for_each(|(at, circle)| views[at].arcs.push(circle));
    clauses
}

fn is_bare(view: &View) -> bool {
    view.conventions.manner == Manner::WithoutHidden && view.conventions.cuts.is_empty()
}

/// Each diameter in a note that says how far it goes.
fn noted_in(note: &str, unit: f64) -> impl Iterator<Item = (f64, Bottom)> {
    note.split(DIAMETER).skip(1).filter_map(move |part| {
        let is_digit = |letter: char| letter.is_ascii_digit() || ".,".contains(letter);
        let part = part.trim_start().to_lowercase();
        let (diameter, rest) = part.split_at(part.find(|letter| !is_digit(letter))?);
        // A fit, such as H7, is no depth.
        let words = rest.split_inclusive(|letter| !is_digit(letter) && !letter.is_alphabetic() || letter == 'x');
        let (number, is_angle) = words
            .filter(|word| word.starts_with(is_digit))
            .find_map(|word| Some((number_in(word.trim_end_matches('°'))?, word.ends_with('°'))))
            .unzip();
        let says = |known: &[&str]| known.iter().any(|word| rest.contains(word));
        let bottom = match number {
            _ if says(&THROUGH) => Bottom::Through,
            Some(angle) if is_angle == Some(true) && (30.0..=150.0).contains(&angle) => Bottom::Sunk(angle),
            Some(depth) if says(&DEEP) || rest.split_whitespace().any(|word| word.starts_with(['x', '×'])) => {
                Bottom::Flat(depth * unit)
            }
            _ => return None,
        };
        Some((number_in(diameter)? * unit, bottom))
    })
}

/// The hidden lines of a hole, each after the position of its view; `None` if a view shows it already.
fn lines_of(circle: &Arc, bottom: Bottom, view: &View, views: &[View], reach: f64) -> Option<Vec<(usize, Line)>> {
    let (toward, radius) = (view.frame.toward, circle.radius);
    let others = views.iter().enumerate().filter_map(|(at, other)| Some((at, other, shared(view, other)?)));
    let others = others.map(|(at, other, across)| (at, other, across, view.frame.image(across).dot(circle.centre)));
    let mut span = [f64::MIN, f64::MAX];
    for (_, other, across, middle) in others.clone() {
        let stations = Stations::of(other, across);
        let is_drawn = [-radius, radius].iter().all(|aside| stations.has(middle + aside, reach));
        let depths = crossings(other, (across, middle), toward, reach).into_iter();
        let (far, near) = depths.minmax().into_option().filter(|_| !is_drawn)?;
        span = [span[0].max(far), span[1].min(near)];
    }
    let [far, near] = span;
    let sides = |one: [f64; 2], other: [f64; 2]| {
        [-1.0, 1.0].map(|side| [one, other].map(|[aside, depth]| [side * aside, depth]))
    };
    let floor = |radius: f64, depth: f64| [[-radius, depth], [radius, depth]];
    let strokes = match bottom {
        Bottom::Flat(depth) if near - depth > far + reach => vec![floor(radius, near - depth)],
        Bottom::Through | Bottom::Flat(_) => sides([radius, far], [radius, far + (near - far) / 20.0]).to_vec(),
        Bottom::Sunk(angle) => {
            let within = view
                .arcs
                .iter()
                .filter(|arc| arc.centre.distance(circle.centre) <= reach && arc.radius < radius - reach);
            let inner = within.map(|arc| arc.radius).reduce(f64::max)?;
            let depth = near - (radius - inner) / (angle / 2.0).to_radians().tan();
            [&sides([radius, near], [inner, depth])[..], &[floor(inner, depth)]].concat()
        }
    };
    let bare = others.filter(|(_, other, ..)| is_bare(other));
    let line = |((at, other, across, middle), ends): ((usize, &View, _, f64), &[[f64; 2]; 2])| {
        let [from, to] = ends.map(|[aside, depth]| other.frame.image(across * (middle + aside) + toward * depth));
        (at, Line::new(from, to, LineKind::Hidden))
    };
    Some(bare.cartesian_product(&strokes).map(line).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_note_gives_each_of_its_diameters_a_bottom() {
        let noted = |note| noted_in(note, 1.0).collect_vec();
        assert_eq!(noted("4× Ø6 THRU ⌴ Ø10 ↧ 5"), [(6.0, Bottom::Through), (10.0, Bottom::Flat(5.0))]);
        assert_eq!(noted("Ø6,00 -30,00 DEEP"), [(6.0, Bottom::Flat(30.0))]);
        assert_eq!(noted("DIN 974 - Ø10,50 X 6,50"), [(10.5, Bottom::Flat(6.5))]);
        assert_eq!(noted("Ø8 H7 x12 CSK Ø12 × 90°"), [(8.0, Bottom::Flat(12.0)), (12.0, Bottom::Sunk(90.0))]);
        assert!(noted("Ø20 h6").is_empty() && noted("Ø20 ±0.1").is_empty() && noted("Ø20").is_empty());
    }
}
