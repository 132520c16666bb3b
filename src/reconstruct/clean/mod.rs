//! Stage 1: each view becomes a net of junctions, joined by lines that meet nowhere else.

mod crossings;
mod draft;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Stretch;
use super::limits::{Limits, Stop};
use super::stations::Stations;
use crate::drawing::{Frame, LineKind, View};
use crate::geometry::{DVec2, DVec3, Tolerance};
use draft::Draft;

/// The two or three views that candidates are made from.
pub(super) struct Net {
    pub(super) views: Vec<NetView>,
    /// The pieces of each carrier follow each other.
    pub(super) pieces: Vec<Piece>,
    pub(super) stretches: Vec<Stretch>,
    pub(super) tolerance: Tolerance,
}

pub(super) struct NetView {
    pub(super) frame: Frame,
    pub(super) junctions: Vec<Junction>,
    pub(super) carriers: Vec<Carrier>,
    places: FxHashMap<[u64; 2], u32>,
}

/// A straight run of drawn line, of either kind and as long as it goes.
#[derive(Clone, Copy)]
pub(super) struct Carrier {
    /// One bit for each axis along which it moves.
    pub(super) moves: u8,
}

/// The part of a carrier between two neighbouring junctions.
pub(super) struct Piece {
    pub(super) view: usize,
    pub(super) ends: [DVec2; 2],
    /// The stretch that it is.
    pub(super) stretch: u32,
}

pub(super) struct Junction {
    pub(super) point: DVec2,
    pub(super) role: Role,
    pub(super) passes: SmallVec<[Pass; 2]>,
}

/// A carrier at a junction.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    pub(super) carrier: u32,
    /// The piece that starts here, or would if the carrier went on.
    pub(super) piece: u32,
    pub(super) stretch: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// Lines meet, so a corner can be here.
    Meeting,
    /// A line ends or changes its kind, and meets no other.
    Loose,
}

impl NetView {
    /// The axis along which the viewer looks.
    pub(super) fn axis(&self) -> usize {
        axis_of(self.frame.toward)
    }

    /// One bit for each of the two axes on the page.
    pub(super) fn shows(&self) -> u8 {
        0b111 ^ 1 << self.axis()
    }

    pub(super) fn junction_at(&self, point: DVec3) -> Option<u32> {
        self.places.get(&place_key(self.frame.image(point))).copied()
    }
}

pub(super) fn axis_of(direction: DVec3) -> usize {
    direction.abs().max_position()
}

fn place_key(point: DVec2) -> [u64; 2] {
    (point + 0.0).to_array().map(f64::to_bits)
}

pub(super) fn clean(views: &[&View], tolerance: Tolerance, limits: &Limits) -> Result<Net, Stop> {
    let gap = tolerance.distance();
    let mut stations = Stations::default();
    let landmarks = views
        .iter()
        .flat_map(|view| view.lines.iter().flat_map(|line| [(view.frame, line.start), (view.frame, line.end)]));
    stations.add(landmarks, gap, limits.progress)?;
    let mut drafts = Vec::new();
    for view in views {
        limits.check()?;
        drafts.push(Draft::new(view, &stations, gap, limits.progress)?);
    }
    crossings::add(&mut drafts, &mut stations, gap, limits)?;

    let mut net = Net { views: vec![], pieces: vec![], stretches: vec![], tolerance };
    for draft in drafts {
        net.add_view(draft, limits)?;
    }
    Ok(net)
}

impl Net {
    fn add_view(&mut self, mut draft: Draft, limits: &Limits) -> Result<(), Stop> {
        let junction = |(point, role)| Junction { point, role, passes: SmallVec::new() };
        let junctions = draft.points.iter().copied().zip(draft.roles()).map(junction).collect();
        let places = std::mem::take(&mut draft.places);
        self.views.push(NetView { frame: draft.frame, junctions, carriers: Vec::new(), places });
        for (turn, (line, stops)) in draft.lines.iter().zip(&draft.on_lines).enumerate() {
            limits.check_turn(turn, 0)?;
            let along = |junction: &u32| draft.points[*junction as usize].dot(line.end - line.start);
            let stops = stops.iter().copied().sorted_by(|a, b| along(a).total_cmp(&along(b)).then(a.cmp(b))).dedup();
            self.add_carrier(&draft, &stops.collect_vec(), draft.kinds_along(line));
        }
        limits.check()
    }

    /// Adds a carrier through junctions in order, with its pieces and stretches.
    fn add_carrier(&mut self, draft: &Draft, stops: &[u32], kind_at: impl Fn(DVec2) -> LineKind) {
        let number = self.views.len() - 1;
        let view = &mut self.views[number];
        let carrier = view.carriers.len() as u32;
        let [first, last] = [stops[0], stops[stops.len() - 1]].map(|stop| draft.points[stop as usize]);
        let moves = view.frame.point_at(last - first, 0.0).cmpne(DVec3::ZERO).bitmask() as u8;
        view.carriers.push(Carrier { moves });
        for (position, &stop) in stops.iter().enumerate() {
            let junction = &mut view.junctions[stop as usize];
            let piece = self.pieces.len() as u32;
            if let Some(&next) = stops.get(position + 1) {
                let [start, end] = [junction.point, draft.points[next as usize]];
                let kind = kind_at(start.midpoint(end));
                self.stretches.push(Stretch { view: draft.name, start, end, kind, arc: None });
                self.pieces.push(Piece { view: number, ends: [start, end], stretch: self.stretches.len() as u32 - 1 });
            }
            junction.passes.push(Pass { carrier, piece, stretch: self.stretches.len().saturating_sub(1) as u32 });
        }
    }
}
