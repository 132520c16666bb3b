//! Stage 3: vertices whose images are joined by a line, or coincide, in every view are joined by candidate edges.
//!
//! A line in space falls in each view on one carrier or one junction. Each vertex lists the ways in which a line could
//! pass through it; sorting the lists brings together, in order, the vertices of each line.

use std::ops::Range;

use itertools::{Itertools, iproduct};
use smallvec::{SmallVec, smallvec};

use super::clean::{Junction, Net, Role};
use super::limits::{Limits, Stop};
use super::skeleton::{Edge, Shape, Skeleton, Vertex};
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
    is_chord: bool,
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
        let shape = carriers.iter().find_map(|carrier| carrier.cylinder).map_or(Shape::Straight, Shape::Chord);
        let number = skeleton.edges.len() as u32;
        skeleton.edges.extend(line.iter().tuple_windows().filter_map(|(from, to)| joining(from, to, number, shape)));
    }
    add_rulings(skeleton, net, limits)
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
    let end_on = |junction| Choice { image: Image::Junction(junction), place: 0, moves: 0, is_chord: false };
    let choices = [0, 1, 2].map(|view| -> SmallVec<[Choice; 5]> {
        let Some(net_view) = net.views.get(view) else { return smallvec![end_on(0)] };
        let junction = &net_view.junctions[vertex.junctions[view] as usize];
        let along = junction.passes.iter().map(|pass| {
            let carrier = net_view.carriers[pass.carrier as usize];
            let is_chord = carrier.cylinder.is_some();
            Choice { image: Image::Carrier(pass.carrier), place: pass.piece, moves: carrier.moves, is_chord }
        });
        // An edge seen end-on at a point of an arc is a ruling, and those are added apart.
        along.chain(junction.extremes.is_none().then(|| end_on(vertex.junctions[view]))).collect()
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
            // A rim is straight in the other views only if it is flat and seen edge-on in them.
            let chords = [a, b, c].iter().filter(|choice| choice.is_chord).count();
            if chords == 0 || chords == 1 && (moves != 0b111 || net.views.len() == 2) {
                let (images, places) = ([a.image, b.image, c.image], [a.place, b.place, c.place]);
                passages.push(Passage { images, places, vertex: number });
            }
        }
    }
    Ok(())
}

fn between(a: u32, b: u32) -> Range<u32> {
    a.min(b)..a.max(b)
}

/// The edge between two vertices of a line, unless they coincide in a view in which the line has a length.
fn joining(from: &Passage, to: &Passage, line: u32, shape: Shape) -> Option<Edge> {
    let pieces = [0, 1, 2].map(|view| between(from.places[view], to.places[view]));
    let is_apart = (0..3).all(|view| matches!(from.images[view], Image::Junction(_)) || !pieces[view].is_empty());
    is_apart.then(|| Edge::new([from.vertex, to.vertex], line, pieces, shape))
}

/// Two views do not tell the slope of an edge that is square to their shared axis: any two of these vertices may be
/// joined, unless a third lies between them.
fn add_slants(skeleton: &mut Skeleton, plane: &[Passage], net: &Net, limits: &Limits) -> Result<(), Stop> {
    let (first, gap) = (skeleton.edges.len(), net.tolerance.distance());
    let point = |passage: &Passage| skeleton.vertices[passage.vertex as usize].point;
    for (turn, (from, to)) in (0..plane.len()).tuple_combinations().enumerate() {
        limits.check_turn(turn, skeleton.edges.len())?;
        let ends = [point(&plane[from]), point(&plane[to])];
        if let Some(edge) = joining(&plane[from], &plane[to], 0, Shape::Straight)
            && plane[from + 1..to].iter().all(|other| distance_in_space(point(other), ends) > gap)
        {
            skeleton.edges.push(edge);
        }
    }
    skeleton.find_lines(first, gap);
    Ok(())
}

/// Adds the edges that are seen end-on at the points of arcs. They need a line only where they are silhouettes.
fn add_rulings(skeleton: &mut Skeleton, net: &Net, limits: &Limits) -> Result<(), Stop> {
    let junction =
        |vertex: &Vertex, view: usize| -> &Junction { &net.views[view].junctions[vertex.junctions[view] as usize] };
    for (round, view) in net.views.iter().enumerate().filter(|_| !net.cylinders.is_empty()) {
        limits.check()?;
        let on_arcs = (0..).zip(&skeleton.vertices).filter(|(_, vertex)| junction(vertex, round).extremes.is_some());
        let depth = |vertex: &Vertex| vertex.point[view.axis()];
        let in_order = on_arcs.sorted_by(|(_, a), (_, b)| {
            a.junctions[round].cmp(&b.junctions[round]).then(depth(a).total_cmp(&depth(b)))
        });
        for ruling in in_order.collect_vec().chunk_by(|(_, a), (_, b)| a.junctions[round] == b.junctions[round]) {
            let (line, foot) = (skeleton.edges.len() as u32, junction(ruling[0].1, round));
            let is_seam = foot.role == Role::Facet;
            for (&(a, from), &(b, to)) in ruling.iter().tuple_windows() {
                let (mut pieces, mut is_drawn, mut silhouettes) = ([0..0, 0..0, 0..0], true, 0);
                for other in (0..net.views.len()).filter(|&other| other != round) {
                    let is_silhouette = foot.extremes.unwrap_or(0) & net.views[other].shows() != 0;
                    silhouettes |= u8::from(is_silhouette) << other;
                    let passes = iproduct!(&junction(from, other).passes, &junction(to, other).passes);
                    match passes.into_iter().find(|(a, b)| a.carrier == b.carrier) {
                        Some((a, b)) if is_silhouette || !is_seam => pieces[other] = between(a.piece, b.piece),
                        _ => is_drawn = false,
                    }
                }
                if (0..3).all(|view| silhouettes >> view & 1 == 0 || !pieces[view].is_empty()) {
                    skeleton.edges.push(Edge::new(
                        [a, b],
                        line,
                        pieces,
                        Shape::Ruling { is_seam, is_drawn, silhouettes },
                    ));
                }
            }
        }
    }
    Ok(())
}
