//! Engraved and raised lettering, which gets a note in place of its dimensions.

use itertools::Itertools;

use super::dimension::{Dimension, Spot, Way};
use super::faces::{Face, square};
use super::label::SheetUnits;
use crate::geometry::Bounds;

const FEWEST_LETTERS: usize = 3;
/// Letters have at least so many faces on average; a plain pocket has five, and a rounded one nine.
const FEWEST_FACES: usize = 10;
/// Of different radii, or free-form.
const FEWEST_BENDS: usize = 6;
const MOST_FACES: usize = 200;
/// The greatest depth of a letter, as a share of its size.
const DEEPEST: f64 = 0.35;

/// A pocket or a boss that touches only one flat face.
struct Letter {
    faces: Vec<usize>,
    bounds: Bounds,
    /// Negative if it is engraved.
    height: f64,
}

/// A note for each run of shallow shapes of one depth that differ from each other and stand close together.
pub(super) fn notes(faces: &[Face], reach: f64, units: SheetUnits) -> Vec<Dimension> {
    let mut notes = Vec::new();
    for (host, face) in faces.iter().enumerate().filter(|(_, face)| face.borders.len() > FEWEST_LETTERS * 4) {
        let Some(normal) = face.flat().filter(|&normal| square(normal).is_some()) else { continue };
        let letters = letters_on(faces, host, reach).sorted_by(|a, b| a.height.total_cmp(&b.height)).collect_vec();
        for run in letters.chunk_by(|a, b| b.height - a.height <= reach) {
            let is_beside = |one: &&Letter| {
                let gap = one.bounds.size().max_element() * 0.8;
                run.len() == 1 || run.iter().filter(|other| one.bounds.meets(other.bounds, gap)).count() > 1
            };
            let word = run.iter().filter(is_beside).collect_vec();
            let members = word.iter().flat_map(|letter| letter.faces.iter().copied()).collect_vec();
            let shapes = word.iter().map(|letter| letter.faces.len()).unique().count();
            // The letters of a logo may run together, but then it has many different curves.
            let radii = members
                .iter()
                .filter_map(|&face| faces[face].radius())
                .unique_by(|radius| (radius / reach / 10.0) as u64);
            let bends = radii.count() + members.iter().filter(|&&face| faces[face].surface.is_none()).count();
            let is_logo =
                bends >= FEWEST_BENDS && word.iter().all(|it| it.height.abs() < it.bounds.size().length() / 10.0);
            if (shapes >= FEWEST_LETTERS || is_logo) && members.len() >= FEWEST_FACES * word.len().max(FEWEST_LETTERS) {
                let height = run[0].height;
                let spots = word.iter().map(|letter| Spot { point: faces[letter.faces[0]].corners[0], normal });
                let label = units.label("LETTERING AS MODELLED, ", height.abs());
                let label = label.followed_by(if height < 0.0 { " DEEP" } else { " HIGH" });
                notes.push(Dimension::new(label, vec![Way::Spots(spots.collect())], members, Vec::new()));
            }
        }
    }
    notes
}

fn letters_on(faces: &[Face], host: usize, reach: f64) -> impl Iterator<Item = Letter> {
    let mut is_seen = vec![false; faces.len()];
    is_seen[host] = true;
    faces[host].borders.iter().filter_map(move |border| {
        let (mut members, mut waiting) = (Vec::new(), vec![border.other]);
        while let Some(face) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[face], true) {
                members.push(face);
                waiting.extend(faces[face].borders.iter().map(|border| border.other));
            }
        }
        let (normal, outline) = (faces[host].flat()?, faces[host].bounds);
        let bounds = Bounds::of(members.iter().flat_map(|&face| [faces[face].bounds.min, faces[face].bounds.max]));
        let height = (bounds.min + bounds.max - 2.0 * faces[host].centre).dot(normal);
        let is_small = bounds.size().length() < outline.size().length() / 2.0;
        let is_shallow = (reach..DEEPEST * bounds.size().max_element()).contains(&height.abs());
        ((1..MOST_FACES).contains(&members.len()) && is_small && is_shallow).then_some(Letter {
            faces: members,
            bounds,
            height,
        })
    })
}
