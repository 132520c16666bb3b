//! One view while its junctions are being found.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Role, place_key};
use crate::drawing::curve::{Curve, ends_and_quadrants};
use crate::drawing::{Arc, Frame, Line, LineKind, View, ViewName, try_merge_arcs, try_merge_lines};
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec2, Progress, UntilCancelled};
use crate::reconstruct::stations::Stations;
use crate::solid::EdgeId;

/// Most curves have few junctions, and freeing millions of lists would delay a cancel.
pub(super) type Stops = SmallVec<[u32; 4]>;

pub(super) struct Draft {
    pub(super) name: ViewName,
    pub(super) frame: Frame,
    /// The carriers. The edges of each are the positions of its parts in `typed`.
    pub(super) lines: Vec<Line>,
    typed: Vec<Line>,
    pub(super) arcs: Vec<Arc>,
    /// The lines, then the arcs.
    pub(super) curves: BoxTree,
    pub(super) points: Vec<DVec2>,
    pub(super) places: FxHashMap<[u64; 2], u32>,
    /// The junctions on each line, in no order and perhaps more than once.
    pub(super) on_lines: Vec<Stops>,
    /// The junctions on each arc; in order once it has been faceted.
    pub(super) on_arcs: Vec<Stops>,
    /// The junctions that are level with a point of an arc in another view.
    pub(super) levels: Vec<u32>,
}

/// The points whose coordinates a view states outright.
pub(super) fn landmarks(view: &View) -> impl Iterator<Item = DVec2> + '_ {
    let of_arcs = view.arcs.iter().flat_map(|arc| ends_and_quadrants(arc).chain([arc.centre]));
    view.lines.iter().flat_map(|line| [line.start, line.end]).chain(of_arcs)
}

impl Draft {
    /// Merges the lines and arcs of a view, and makes a junction at each end.
    pub(super) fn new(view: &View, stations: &Stations, gap: f64, progress: &Progress) -> Result<Self, Cancelled> {
        let snap = |point| stations.snap(view.frame, point);
        let snapped = view.lines.iter().map(|line| Line::new(snap(line.start), snap(line.end), line.kind));
        let typed = try_merge_lines(snapped.until_cancelled(progress).collect(), gap, progress)?;
        let untyped = typed.iter().enumerate().map(|(position, line)| Line {
            edges: [EdgeId::new(position)].into_iter().collect(),
            ..Line::new(line.start, line.end, LineKind::Visible)
        });
        let lines = try_merge_lines(untyped.until_cancelled(progress).collect(), gap, progress)?;
        let arcs = view.arcs.iter().map(|arc| Arc { centre: snap(arc.centre), ..arc.clone() }).collect_vec();
        let arcs = try_merge_arcs(&arcs, gap, progress)?;
        let curves = lines.iter().map(Curve::Line).chain(arcs.iter().map(Curve::Arc));
        let boxes = curves.until_cancelled(progress).map(Curve::bounds).collect_vec();

        // Each end belongs to its own curve, however far snapping has moved it.
        let mut ends = Vec::new();
        for (curve, line) in lines.iter().enumerate() {
            progress.pace(curve)?;
            let parts = line.edges.iter().map(|part| &typed[part.index()]).chain([line]);
            ends.extend(parts.flat_map(|part| [(curve, part.start), (curve, part.end)]));
        }
        for (number, arc) in arcs.iter().enumerate() {
            ends.extend(ends_and_quadrants(arc).map(|point| (lines.len() + number, snap(point))));
        }
        let mut draft = Self {
            name: view.name,
            frame: view.frame,
            curves: BoxTree::try_new(&boxes, progress)?,
            on_lines: vec![Stops::new(); lines.len()],
            on_arcs: vec![Stops::new(); arcs.len()],
            lines,
            typed,
            arcs,
            points: Vec::new(),
            places: FxHashMap::default(),
            levels: Vec::new(),
        };
        for (step, (curve, point)) in ends.into_iter().enumerate() {
            progress.pace(step)?;
            draft.attach(curve, point);
        }
        draft.attach_to_passing_curves(gap, progress)?;
        Ok(draft)
    }

    fn attach_to_passing_curves(&mut self, gap: f64, progress: &Progress) -> Result<(), Cancelled> {
        let mut passing = Vec::new();
        for (step, &point) in self.points.iter().enumerate() {
            progress.pace(step)?;
            self.curves.for_each_meeting(Bounds::of([point.extend(0.0)]), gap, |curve| {
                if self.curve(curve).distance(point) <= gap {
                    passing.push((curve, point));
                }
            });
        }
        for (step, (curve, point)) in passing.into_iter().enumerate() {
            progress.pace(step)?;
            self.attach(curve, point);
        }
        for stops in self.on_lines.iter_mut().chain(&mut self.on_arcs) {
            stops.sort_unstable();
            stops.dedup();
        }
        Ok(())
    }

    pub(super) fn curve(&self, curve: usize) -> Curve<'_> {
        self.lines.get(curve).map_or_else(|| Curve::Arc(&self.arcs[curve - self.lines.len()]), Curve::Line)
    }

    pub(super) fn stops(&self, curve: usize) -> &[u32] {
        self.on_lines.get(curve).unwrap_or_else(|| &self.on_arcs[curve - self.lines.len()])
    }

    /// The junction at a point that has been snapped to stations, made if it is new.
    pub(super) fn junction(&mut self, point: DVec2) -> u32 {
        *self.places.entry(place_key(point)).or_insert_with(|| {
            self.points.push(point);
            self.points.len() as u32 - 1
        })
    }

    pub(super) fn attach(&mut self, curve: usize, point: DVec2) -> u32 {
        let junction = self.junction(point);
        match curve.checked_sub(self.lines.len()) {
            None => self.on_lines[curve].push(junction),
            Some(arc) => self.on_arcs[arc].push(junction),
        }
        junction
    }

    /// How the points of a carrier are drawn.
    pub(super) fn kinds_along(&self, line: &Line) -> impl Fn(DVec2) -> LineKind + use<> {
        let direction = line.end - line.start;
        let parts = line.edges.iter().map(|part| &self.typed[part.index()]);
        let starts = parts.map(|part| (part.start.dot(direction).min(part.end.dot(direction)), part.kind));
        let starts = starts.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
        move |point| {
            let after = starts.partition_point(|&(start, _)| start <= point.dot(direction));
            starts.get(after.saturating_sub(1)).map_or(LineKind::Visible, |&(_, kind)| kind)
        }
    }

    pub(super) fn roles(&self) -> Vec<Role> {
        #[derive(Clone, Copy, PartialEq)]
        enum Owner {
            Line(usize),
            Circle(DVec2, f64),
        }
        let mut roles = vec![Role::Loose; self.points.len()];
        self.levels.iter().for_each(|&junction| roles[junction as usize] = Role::Level);
        let mut owners = vec![None; self.points.len()];
        let circles = self.arcs.iter().map(|arc| Owner::Circle(arc.centre, arc.radius));
        let curves = (0..self.lines.len()).map(Owner::Line).chain(circles);
        for (owner, stops) in curves.zip(self.on_lines.iter().chain(&self.on_arcs)) {
            for stop in stops.iter().map(|&stop| stop as usize) {
                if *owners[stop].get_or_insert(owner) != owner {
                    roles[stop] = Role::Meeting;
                } else if matches!(owner, Owner::Circle(..)) {
                    roles[stop] = roles[stop].min(Role::Facet);
                }
            }
        }
        roles
    }
}
