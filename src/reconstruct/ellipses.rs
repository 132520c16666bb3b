//! A cylinder that a slanted face cuts has a rim that is a circle in one view, a straight line in another, and an
//! ellipse in the third. An ellipse is given as short lines, and no two programs choose the same ones, so that view is
//! only *rough*: the other two make the candidates, and it thins them and checks the solutions.

use itertools::Itertools;

use super::clean::shared_coordinate;
use super::skeleton::{Shape, Skeleton};
use crate::drawing::{Difference, Line, LineKind, View, project};
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec2, Progress, distance_to_segment};
use crate::solid::Solid;

/// How far the lines of an ellipse may stray from it, as a share of the radius: as far as sixteen to a turn do.
const STRAY: f64 = 0.02;
/// Where along a line it is compared.
const SAMPLES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// The lines of a view, for asking what they pass near.
struct Ink {
    lines: Vec<Line>,
    tree: BoxTree,
}

impl Ink {
    fn new(view: &View) -> Self {
        let lines = view.flattened().into_owned();
        let boxes = lines.iter().map(|line| Bounds::of([line.start.extend(0.0), line.end.extend(0.0)])).collect_vec();
        Self { tree: BoxTree::new(&boxes), lines }
    }

    fn covers(&self, point: DVec2, kind: Option<LineKind>, gap: f64) -> bool {
        let mut covers = false;
        self.tree.for_each_meeting(Bounds::of([point.extend(0.0)]), gap, |line| {
            let line = &self.lines[line];
            covers |=
                kind.is_none_or(|kind| kind == line.kind) && distance_to_segment(point, [line.start, line.end]) <= gap;
        });
        covers
    }

    fn covers_line(&self, [start, end]: [DVec2; 2], kind: Option<LineKind>, gap: f64) -> bool {
        SAMPLES.iter().all(|&share| self.covers(start.lerp(end, share), kind, gap))
    }
}

/// A view with ellipses in it.
pub(super) struct RoughView<'a> {
    pub(super) view: &'a View,
    ink: Ink,
    gap: f64,
}

impl<'a> RoughView<'a> {
    /// The one of three views that shows where an arc of another meets a slanted line of the third, if any does.
    pub(super) fn among(views: &[&'a View], gap: f64) -> Option<Self> {
        views.iter().permutations(3).find_map(|order| {
            let [round, slanted, view] = [*order[0], *order[1], *order[2]];
            let ink = (!round.arcs.is_empty()).then(|| Ink::new(view))?;
            let shared = shared_coordinate(slanted.frame, round.frame);
            let slants = slanted.lines.iter().filter(|line| (line.end - line.start).abs().min_element() > gap);
            let rims = round.arcs.iter().cartesian_product(slants).filter(|(arc, line)| {
                let images = arc.chords().filter_map(|chord| {
                    let foot = round.frame.point_at(chord.start, 0.0);
                    let share = (slanted.frame.image(foot) - line.start)[shared] / (line.end - line.start)[shared];
                    let depth = slanted.frame.point_at(line.start.lerp(line.end, share), 0.0).dot(round.frame.toward);
                    (0.0..=1.0).contains(&share).then(|| view.frame.image(round.frame.point_at(chord.start, depth)))
                });
                let mut is_drawn = images.map(|image| ink.covers(image, None, gap + STRAY * arc.radius));
                is_drawn
                    .by_ref()
                    .chunk_by(|&is_drawn| is_drawn)
                    .into_iter()
                    .any(|(is_drawn, run)| is_drawn && run.count() > 4)
            });
            let radius = rims.map(|(arc, _)| arc.radius).reduce(f64::max)?;
            Some(Self { view, ink, gap: gap + STRAY * radius })
        })
    }

    /// Drops the edges that this view does not show. A chord may stray far from its rim, and a ruling need not be drawn.
    pub(super) fn thin(&self, skeleton: &mut Skeleton) {
        let Skeleton { vertices, edges } = skeleton;
        edges.retain(|edge| {
            let ends = edge.ends.map(|end| self.view.frame.image(vertices[end as usize].point));
            match edge.shape {
                Shape::Straight => self.ink.covers_line(ends, None, self.gap),
                _ => ends.iter().all(|&end| self.ink.covers(end, None, self.gap)),
            }
        });
    }

    /// Whether this is a view of the solid: what is not the same within `gap` must be so roughly.
    pub(super) fn shows(
        &self,
        solid: &Solid,
        line_types: bool,
        gap: f64,
        progress: &Progress,
    ) -> Result<bool, Cancelled> {
        let Ok(fine) = solid.with_chord_tolerance(self.gap / 16.0, progress) else {
            return progress.check().map(|()| false);
        };
        let redrawn = project(&fine, self.view.frame, progress)?;
        let Difference { only_first, only_second } = Difference::between(self.view, &redrawn, line_types, gap);
        Ok([(only_first, &Ink::new(&redrawn)), (only_second, &self.ink)].into_iter().all(|(rest, ink)| {
            let mut lines = rest.lines.into_iter().chain(rest.arcs.iter().flat_map(|arc| arc.chords()));
            lines.all(|line| ink.covers_line([line.start, line.end], line_types.then_some(line.kind), self.gap))
        }))
    }
}
