//! Stage 1: each view becomes a net of junctions, joined by lines that meet nowhere else.

mod crossings;
mod draft;
mod facets;

use std::f64::consts::TAU;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Stretch;
use super::limits::{Limits, Stop};
use super::stations::Stations;
use crate::drawing::{Arc, Frame, LineKind, View};
use crate::geometry::{Cylinder, DVec2, DVec3, Tolerance};
use draft::Draft;

/// The two or three views that candidates are made from.
pub(super) struct Net {
    pub(super) views: Vec<NetView>,
    /// The pieces of each carrier follow each other.
    pub(super) pieces: Vec<Piece>,
    pub(super) stretches: Vec<Stretch>,
    /// The cylinder that each drawn circle would be.
    pub(super) cylinders: Vec<Cylinder>,
    pub(super) tolerance: Tolerance,
}

pub(super) struct NetView {
    pub(super) frame: Frame,
    pub(super) junctions: Vec<Junction>,
    pub(super) carriers: Vec<Carrier>,
    places: FxHashMap<[u64; 2], u32>,
}

/// A straight run of drawn line, of either kind and as long as it goes; or one chord of an arc.
#[derive(Clone, Copy)]
pub(super) struct Carrier {
    /// One bit for each axis along which it moves.
    pub(super) moves: u8,
    pub(super) cylinder: Option<u32>,
}

/// The part of a carrier between two neighbouring junctions.
pub(super) struct Piece {
    pub(super) view: usize,
    pub(super) ends: [DVec2; 2],
    /// The stretch that it is, or is part of where facets have divided that.
    pub(super) stretch: u32,
}

pub(super) struct Junction {
    pub(super) point: DVec2,
    pub(super) role: Role,
    pub(super) passes: SmallVec<[Pass; 2]>,
    /// If it lies on an arc: one bit for each axis along which the circle is at its extreme here.
    pub(super) extremes: Option<u8>,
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
    /// A point on a straight line, level with a point of an arc in another view.
    Level,
    /// A point within an arc, where two chords meet and nothing else.
    Facet,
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

fn axis_of(direction: DVec3) -> usize {
    direction.abs().max_position()
}

/// Two views along different axes both show the third. This is the coordinate along which it runs on the page of `view`.
pub(super) fn shared_coordinate(view: Frame, other: Frame) -> usize {
    usize::from(view.up.dot(other.toward) == 0.0)
}

fn place_key(point: DVec2) -> [u64; 2] {
    (point + 0.0).to_array().map(f64::to_bits)
}

/// The first view along each axis. Any others only check the solutions.
pub(super) fn main_views<'a>(views: &[&'a View]) -> Vec<&'a View> {
    let is_axis = |direction: DVec3| direction.abs() == DVec3::AXES[axis_of(direction)];
    let square = views.iter().copied().filter(|view| is_axis(view.frame.toward) && is_axis(view.frame.right));
    square.unique_by(|view| axis_of(view.frame.toward)).collect()
}

pub(super) fn clean(views: &[&View], tolerance: Tolerance, limits: &Limits) -> Result<Net, Stop> {
    let gap = tolerance.distance();
    let mut stations = Stations::default();
    let landmarks = views.iter().flat_map(|view| draft::landmarks(view).map(|point| (view.frame, point)));
    stations.add(landmarks, gap, limits.progress)?;
    let mut drafts = Vec::new();
    for view in views {
        limits.check()?;
        drafts.push(Draft::new(view, &stations, gap, limits.progress)?);
    }
    crossings::add(&mut drafts, &mut stations, gap, limits)?;
    facets::add(&mut drafts, &mut stations, gap, limits)?;

    let mut net = Net { views: vec![], pieces: vec![], stretches: vec![], cylinders: vec![], tolerance };
    for draft in drafts {
        net.add_view(draft, limits)?;
    }
    Ok(net)
}

impl Net {
    fn add_view(&mut self, mut draft: Draft, limits: &Limits) -> Result<(), Stop> {
        let junction = |(point, role)| Junction { point, role, passes: SmallVec::new(), extremes: None };
        let junctions = draft.points.iter().copied().zip(draft.roles()).map(junction).collect();
        let places = std::mem::take(&mut draft.places);
        self.views.push(NetView { frame: draft.frame, junctions, carriers: Vec::new(), places });
        let mut circles = FxHashMap::default();
        for (turn, (line, stops)) in draft.lines.iter().zip(&draft.on_lines).enumerate() {
            limits.check_turn(turn, 0)?;
            let along = |junction: &u32| draft.points[*junction as usize].dot(line.end - line.start);
            let stops = stops.iter().copied().sorted_by(|a, b| along(a).total_cmp(&along(b)).then(a.cmp(b))).dedup();
            self.add_carrier(&draft, &stops.collect_vec(), None, draft.kinds_along(line));
        }
        for (arc, stops) in draft.arcs.iter().zip(&draft.on_arcs) {
            let cylinder = *circles.entry((place_key(arc.centre), arc.radius.to_bits())).or_insert_with(|| {
                let (origin, axis) = (draft.frame.point_at(arc.centre, 0.0), draft.frame.toward.abs());
                self.cylinders.push(Cylinder { origin, axis, radius: arc.radius });
                self.cylinders.len() as u32 - 1
            });
            self.add_arc(&draft, arc, stops, cylinder);
        }
        limits.check()
    }

    /// Adds a carrier through junctions in order, with its pieces and stretches.
    fn add_carrier(
        &mut self,
        draft: &Draft,
        stops: &[u32],
        cylinder: Option<u32>,
        kind_at: impl Fn(DVec2) -> LineKind,
    ) {
        let number = self.views.len() - 1;
        let view = &mut self.views[number];
        let carrier = view.carriers.len() as u32;
        let [first, last] = [stops[0], stops[stops.len() - 1]].map(|stop| draft.points[stop as usize]);
        let moves = view.frame.point_at(last - first, 0.0).cmpne(DVec3::ZERO).bitmask() as u8;
        view.carriers.push(Carrier { moves, cylinder });
        for (position, &stop) in stops.iter().enumerate() {
            let junction = &mut view.junctions[stop as usize];
            let piece = self.pieces.len() as u32;
            if let Some(&next) = stops.get(position + 1) {
                let [start, end] = [junction.point, draft.points[next as usize]];
                let kind = kind_at(start.midpoint(end));
                let goes_on = cylinder.is_some() || position > 0 && junction.role == Role::Level;
                match self.stretches.last_mut().filter(|stretch| goes_on && stretch.kind == kind) {
                    Some(stretch) => stretch.end = end,
                    None => self.stretches.push(Stretch { view: draft.name, start, end, kind, arc: None }),
                }
                self.pieces.push(Piece { view: number, ends: [start, end], stretch: self.stretches.len() as u32 - 1 });
            }
            junction.passes.push(Pass { carrier, piece, stretch: self.stretches.len().saturating_sub(1) as u32 });
        }
    }

    /// Adds the chords of an arc, and a stretch for each run of them between meetings.
    fn add_arc(&mut self, draft: &Draft, arc: &Arc, stops: &[u32], cylinder: u32) {
        let number = self.views.len() - 1;
        for (position, (&from, &to)) in stops.iter().tuple_windows().enumerate() {
            let [start, end] = [from, to].map(|stop| draft.points[stop as usize]);
            if position == 0 || self.views[number].junctions[from as usize].role != Role::Facet {
                let begun = Arc::new(arc.centre, arc.radius, (start - arc.centre).to_angle(), 0.0, arc.kind);
                self.stretches.push(Stretch { view: draft.name, start, end, kind: arc.kind, arc: Some(begun) });
            }
            self.add_carrier(draft, &[from, to], Some(cylinder), |_| arc.kind);
            if let Some(Stretch { start: first, arc: Some(run), .. }) = self.stretches.last_mut() {
                run.sweep =
                    if *first == end { TAU } else { run.sweep + (start - arc.centre).angle_to(end - arc.centre) };
            }
        }
        for &stop in stops {
            let junction = &mut self.views[number].junctions[stop as usize];
            let arm = draft.frame.point_at(junction.point - arc.centre, 0.0).cmpne(DVec3::ZERO).bitmask() as u8;
            let extremes = if arm.is_power_of_two() { arm } else { 0 };
            junction.extremes = Some(junction.extremes.unwrap_or(extremes) & extremes);
        }
    }
}
