//! Sorting the edges on a sheet into pieces that hang together, and pieces into groups that overlap.

use super::{Mark, Role, SheetError};
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::geometry::{BoxTree, Cancelled, DVec2, Partition, Progress};

/// Marks touch if they come within this share of the longer one's size. It needs no scale, and no stray mark far
/// away can spoil it.
const TOUCHING: f64 = 5e-3;
/// The most pairs of marks that may lie close together. It bounds time and memory.
pub(super) const MOST_PAIRS: usize = 20_000_000;
/// A piece belongs with a larger one if this share of it lies in that one's box. The box of a pictorial may well reach
/// into a view.
pub(super) const BELONGING: f64 = 0.2;
/// Loose ends are trimmed so many times over. A dimension drawn as bare lines takes two.
const TRIMMINGS: usize = 4;

/// Marks that touch each other.
pub(super) struct Piece {
    pub(super) marks: Vec<usize>,
    pub(super) extent: Extent,
    /// The extent without lines that end in the open, which no outline does. It may be empty.
    pub(super) core: Extent,
}

/// Two marks that touch, and where.
struct Contact {
    marks: [u32; 2],
    at: DVec2,
}

/// The pieces of the edges that count.
pub(super) fn pieces(
    marks: &[Mark],
    counts: impl Fn(&Mark) -> bool,
    progress: &Progress,
) -> Result<Vec<Piece>, SheetError> {
    let edges: Vec<usize> =
        (0..marks.len()).filter(|&index| matches!(marks[index].role, Role::Edge(_)) && counts(&marks[index])).collect();
    let shapes: Vec<&Shape> = edges.iter().map(|&index| &marks[index].shape).collect();
    let contacts = contacts(&shapes, progress)?;
    let mut partition = Partition::new(edges.len());
    for contact in &contacts {
        partition.join(contact.marks[0] as usize, contact.marks[1] as usize);
    }
    let (numbers, count) = partition.numbered();
    let empty = |_| Piece { marks: Vec::new(), extent: Extent::EMPTY, core: Extent::EMPTY };
    let mut pieces: Vec<Piece> = (0..count).map(empty).collect();
    for (index, core) in cores(&shapes, &contacts, progress)?.into_iter().enumerate() {
        let piece = &mut pieces[numbers[index] as usize];
        piece.marks.push(edges[index]);
        (piece.extent, piece.core) = (piece.extent.union(shapes[index].extent()), piece.core.union(core));
    }
    Ok(pieces)
}

fn reach(extent: Extent) -> f64 {
    TOUCHING * extent.diagonal()
}

fn contacts(shapes: &[&Shape], progress: &Progress) -> Result<Vec<Contact>, SheetError> {
    let extents: Vec<Extent> = shapes.iter().map(|shape| shape.extent()).collect();
    let boxes: Vec<_> = extents.iter().map(|&extent| extent.grown(reach(extent)).bounds()).collect();
    let (tree, mut contacts, mut pairs) = (BoxTree::try_new(&boxes, progress)?, Vec::new(), 0);
    for (first, &bounds) in boxes.iter().enumerate() {
        progress.check()?;
        tree.for_each_meeting(bounds, 0.0, |second| {
            if second > first {
                pairs += 1;
                let reach = reach(extents[first]).max(reach(extents[second]));
                let marks = [first as u32, second as u32];
                contacts.extend(meetings(shapes[first], shapes[second], reach).map(|at| Contact { marks, at }));
            }
        });
        if pairs.max(contacts.len()) > MOST_PAIRS {
            return Err(SheetError::TooDense);
        }
    }
    Ok(contacts)
}

/// Where an end of one shape lies on the other, or else where two lines cross.
fn meetings<'a>(first: &'a Shape, second: &'a Shape, reach: f64) -> impl Iterator<Item = DVec2> + 'a {
    let ends_on = move |shape: &Shape, other: &'a Shape| {
        shape.ends().into_iter().flatten().filter(move |&end| other.distance(end) <= reach)
    };
    let mut ends = ends_on(first, second).chain(ends_on(second, first)).peekable();
    let crossing = match (first, second) {
        (&Shape::Line([a, b]), &Shape::Line([c, d])) if ends.peek().is_none() => {
            let shares = [(c - a).perp_dot(d - c), (c - a).perp_dot(b - a)].map(|area| area / (b - a).perp_dot(d - c));
            shares.iter().all(|share| (0.0..=1.0).contains(share)).then(|| a.lerp(b, shares[0]))
        }
        _ => None,
    };
    ends.chain(crossing)
}

/// The extent of each shape between the places where others hold it. An arc counts whole.
fn cores(shapes: &[&Shape], contacts: &[Contact], progress: &Progress) -> Result<Vec<Extent>, Cancelled> {
    let mut cores: Vec<Extent> = shapes.iter().map(|shape| shape.extent()).collect();
    for _ in 0..TRIMMINGS {
        let mut held = vec![Extent::EMPTY; shapes.len()];
        for contact in
            contacts.iter().filter(|contact| contact.marks.iter().all(|&mark| !cores[mark as usize].is_empty()))
        {
            progress.check()?;
            for mark in contact.marks.map(|mark| mark as usize) {
                held[mark] = held[mark].union(Extent::of([shapes[mark].nearest(contact.at)]));
            }
        }
        for ((core, held), shape) in cores.iter_mut().zip(held).zip(shapes) {
            if matches!(shape, Shape::Line(_)) {
                *core = if held.diagonal() > 2.0 * reach(shape.extent()) { held } else { Extent::EMPTY };
            }
        }
    }
    Ok(cores)
}

/// The share of an extent that lies within another.
pub(super) fn share_within(own: Extent, other: Extent) -> f64 {
    let common = own.max.min(other.max) - own.min.max(other.min);
    let shares = DVec2::select(own.size().cmpgt(DVec2::ZERO), common / own.size(), DVec2::ONE);
    if own.meets(other) { shares.element_product() } else { 0.0 }
}

/// Unites extents that lie largely within others, until none does. Largest first.
pub(super) fn groups(extents: impl Iterator<Item = Extent>) -> Vec<Extent> {
    let mut extents: Vec<Extent> = extents.filter(|extent| !extent.is_empty()).collect();
    loop {
        extents.sort_by(|a, b| b.diagonal().total_cmp(&a.diagonal()));
        let tree = BoxTree::new(&extents.iter().map(|extent| extent.bounds()).collect::<Vec<_>>());
        let (mut taken, mut united) = (vec![false; extents.len()], Vec::new());
        for (index, &extent) in extents.iter().enumerate() {
            if !std::mem::replace(&mut taken[index], true) {
                let (grown, mut group) = (extent.grown(reach(extent)), extent);
                tree.for_each_meeting(grown.bounds(), 0.0, |other| {
                    if share_within(extents[other], grown) >= BELONGING && !std::mem::replace(&mut taken[other], true) {
                        group = group.union(extents[other]);
                    }
                });
                united.push(group);
            }
        }
        if united.len() == extents.len() {
            return extents;
        }
        extents = united;
    }
}
