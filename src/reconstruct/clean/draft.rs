//! One view while its junctions are being found.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Role, place_key};
use crate::drawing::curve::Curve;
use crate::drawing::{Frame, Line, LineKind, View, ViewName, try_merge_lines};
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
    pub(super) curves: BoxTree,
    pub(super) points: Vec<DVec2>,
    pub(super) places: FxHashMap<[u64; 2], u32>,
    /// The junctions on each line, in no order and perhaps more than once.
    pub(super) on_lines: Vec<Stops>,
}

impl Draft {
    /// Merges the lines of a view, and makes a junction at each end.
    pub(super) fn new(view: &View, stations: &Stations, gap: f64, progress: &Progress) -> Result<Self, Cancelled> {
        let snap = |point| stations.snap(view.frame, point);
        let snapped = view.lines.iter().map(|line| Line::new(snap(line.start), snap(line.end), line.kind));
        let typed = try_merge_lines(snapped.until_cancelled(progress).collect(), gap, progress)?;
        let untyped = typed.iter().enumerate().map(|(position, line)| Line {
            edges: [EdgeId::new(position)].into_iter().collect(),
            ..Line::new(line.start, line.end, LineKind::Visible)
        });
        let lines = try_merge_lines(untyped.until_cancelled(progress).collect(), gap, progress)?;
        let curves = lines.iter().map(Curve::Line);
        let boxes = curves.until_cancelled(progress).map(Curve::bounds).collect_vec();

        // Each end belongs to its own curve, however far snapping has moved it.
        let mut ends = Vec::new();
        for (curve, line) in lines.iter().enumerate() {
            progress.pace(curve)?;
            let parts = line.edges.iter().map(|part| &typed[part.index()]).chain([line]);
            ends.extend(parts.flat_map(|part| [(curve, part.start), (curve, part.end)]));
        }
        let mut draft = Self {
            name: view.name,
            frame: view.frame,
            curves: BoxTree::try_new(&boxes, progress)?,
            on_lines: vec![Stops::new(); lines.len()],
            lines,
            typed,
            points: Vec::new(),
            places: FxHashMap::default(),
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
                if Curve::Line(&self.lines[curve]).distance(point) <= gap {
                    passing.push((curve, point));
                }
            });
        }
        for (step, (curve, point)) in passing.into_iter().enumerate() {
            progress.pace(step)?;
            self.attach(curve, point);
        }
        for stops in &mut self.on_lines {
            stops.sort_unstable();
            stops.dedup();
        }
        Ok(())
    }

    /// The junction at a point that has been snapped to stations, made if it is new.
    pub(super) fn junction(&mut self, point: DVec2) -> u32 {
        *self.places.entry(place_key(point)).or_insert_with(|| {
            self.points.push(point);
            self.points.len() as u32 - 1
        })
    }

    pub(super) fn attach(&mut self, line: usize, point: DVec2) {
        let junction = self.junction(point);
        self.on_lines[line].push(junction);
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
        let (mut owners, mut roles) = (vec![None; self.points.len()], vec![Role::Loose; self.points.len()]);
        for (line, stops) in self.on_lines.iter().enumerate() {
            for stop in
                stops.iter().map(|&stop| stop as usize).filter(|&stop| *owners[stop].get_or_insert(line) != line)
            {
                roles[stop] = Role::Meeting;
            }
        }
        roles
    }
}
