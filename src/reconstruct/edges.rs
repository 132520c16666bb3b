//! Stage 3: vertices whose images are joined by a line, or coincide, in every view are joined by candidate edges.
//!
//! A line in space falls in each view on one carrier or one junction. Each vertex lists the ways in which a line could
//! pass through it; sorting the lists brings together, in order, the vertices of each line.

use std::ops::Range;

use itertools::{Itertools, iproduct};
use smallvec::{SmallVec, smallvec};

use super::clean::Net;
use super::limits::{Limits, Stop};
use super::skeleton::{Edge, Skeleton, Vertex};
use crate::geometry::distance_in_space;

/// What a line in space falls on in one view.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Image {
    Junction(u32),
    Carrier(u32),
}

/// A line in space at one of its vertices.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Passage {
    images: [Image; 3],
    /// How far along its carrier the vertex is in each view, as the number of a piece.
    places: [u32; 3],
    vertex: u32,
}

#[derive(Clone, Copy)]
struct Choice {
    image: Image,
    place: u32,
    moves: u8,
}

pub(super) fn add_candidate_edges(skeleton: &mut Skeleton, net: &Net, limits: &Limits) -> Result<(), Stop> {
    let mut passages = Vec::new();
    for (number, vertex) in skeleton.vertices.iter().enumerate() {
        limits.check_turn(number, passages.len() / 2)?;
        add_passages(&mut passages, net, vertex, number as u32, limits)?;
    }
    sort(&mut passages, limits)?;
    for (turn, line) in passages.chunk_by(|a, b| a.images == b.images).filter(|line| line.len() > 1).enumerate() {
        limits.check_turn(turn, skeleton.edges.len())?;
        let carriers = net.views.iter().zip(line[0].images).filter_map(|(view, image)| match image {
            Image::Carrier(carrier) => Some(view.carriers[carrier as usize]),
            Image::Junction(_) => None,
        });
        let carriers: SmallVec<[_; 3]> = carriers.collect();
        if net.views.len() == 2 && carriers.len() == 2 && carriers[0].moves & carriers[1].moves == 0 {
            add_slants(skeleton, line, net, limits)?;
            continue;
        }
        let number = skeleton.edges.len() as u32;
        skeleton.edges.extend(line.iter().tuple_windows().filter_map(|(from, to)| joining(from, to, number)));
    }
    Ok(())
}

/// Sorts in parts, so that a cancel need not wait for all of a long list.
fn sort(passages: &mut [Passage], limits: &Limits) -> Result<(), Stop> {
    const AT_ONCE: usize = 1 << 17;
    limits.check()?;
    if passages.len() <= AT_ONCE {
        passages.sort_unstable();
        return Ok(());
    }
    let (low, _, high) = passages.select_nth_unstable(passages.len() / 2);
    sort(low, limits).and_then(|()| sort(high, limits))
}

fn add_passages(
    passages: &mut Vec<Passage>,
    net: &Net,
    vertex: &Vertex,
    number: u32,
    limits: &Limits,
) -> Result<(), Stop> {
    let end_on = |junction| Choice { image: Image::Junction(junction), place: 0, moves: 0 };
    let choices = [0, 1, 2].map(|view| -> SmallVec<[Choice; 5]> {
        let Some(net_view) = net.views.get(view) else { return smallvec![end_on(0)] };
        let junction = &net_view.junctions[vertex.junctions[view] as usize];
        let along = junction.passes.iter().map(|pass| {
            let carrier = net_view.carriers[pass.carrier as usize];
            Choice { image: Image::Carrier(pass.carrier), place: pass.piece, moves: carrier.moves }
        });
        along.chain([end_on(vertex.junctions[view])]).collect()
    });
    let shows = [0, 1, 2].map(|view| net.views.get(view).map_or(0, |view| view.shows()));
    for (turn, (a, b)) in iproduct!(&choices[0], &choices[1]).enumerate() {
        if (a.moves ^ b.moves) & shows[0] & shows[1] != 0 {
            continue;
        }
        if turn > 64 {
            limits.check_turn(turn, passages.len() / 2)?;
        }
        let moves = a.moves | b.moves;
        for c in choices[2].iter().filter(|c| moves != 0 && c.moves == moves & shows[2]) {
            let (images, places) = ([a.image, b.image, c.image], [a.place, b.place, c.place]);
            passages.push(Passage { images, places, vertex: number });
        }
    }
    Ok(())
}

fn between(a: u32, b: u32) -> Range<u32> {
    a.min(b)..a.max(b)
}

/// The edge between two vertices of a line, unless they coincide in a view in which the line has a length.
fn joining(from: &Passage, to: &Passage, line: u32) -> Option<Edge> {
    let pieces = [0, 1, 2].map(|view| between(from.places[view], to.places[view]));
    let is_apart = (0..3).all(|view| matches!(from.images[view], Image::Junction(_)) || !pieces[view].is_empty());
    is_apart.then(|| Edge::new([from.vertex, to.vertex], line, pieces))
}

/// Two views do not tell the slope of an edge that is square to their shared axis: any two of these vertices may be
/// joined, unless a third lies between them.
fn add_slants(skeleton: &mut Skeleton, plane: &[Passage], net: &Net, limits: &Limits) -> Result<(), Stop> {
    let (first, gap) = (skeleton.edges.len(), net.tolerance.distance());
    let point = |passage: &Passage| skeleton.vertices[passage.vertex as usize].point;
    for (turn, (from, to)) in (0..plane.len()).tuple_combinations().enumerate() {
        limits.check_turn(turn, skeleton.edges.len())?;
        let ends = [point(&plane[from]), point(&plane[to])];
        if let Some(edge) = joining(&plane[from], &plane[to], 0)
            && plane[from + 1..to].iter().all(|other| distance_in_space(point(other), ends) > gap)
        {
            skeleton.edges.push(edge);
        }
    }
    skeleton.find_lines(first, gap);
    Ok(())
}
