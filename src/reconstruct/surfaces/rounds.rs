//! Proposes more surfaces round by round, until the views are explained or nothing is left to try.

use std::sync::Arc;

use itertools::Itertools;

use super::outline::{Outline, SAG};
use super::patch::Patch;
use super::round::Round;
use super::swept::{self, Support};
use super::tidy::Tidy;
use super::{blends, rails, slants, tilted, traced, unseen};
use crate::drawing::sheet::page::Shape;
use crate::geometry::Bounds;
use crate::reconstruct::limits::{Limits, Stop};

/// Facets alone leave faults of up to this share of the part's size.
pub(super) const NO_FAULT: f64 = 0.012;
/// With more faults than this, whole parts of the solid are wrong.
const MUCH: f64 = 2.0;
/// How many changes of one block a search may try.
const EFFORT: usize = 120_000;

/// What a round adds to the surfaces before it.
#[derive(Clone, Copy, PartialEq)]
enum More {
    LinesAndArcs,
    Profiles,
    Blends,
    Curves,
    LoneLines,
}

const PLAN: [&[More]; 6] =
    [&[More::LinesAndArcs], &[More::Profiles], &[More::Blends], &[More::Curves], &[More::LoneLines], &[More::Profiles]];
/// If whole parts are wrong after three rounds, a face is lacking that would close them. So every stroke is swept next.
const RESCUE: [&[More]; 6] = [PLAN[0], PLAN[1], PLAN[2], &[More::LoneLines, More::Curves], PLAN[1], PLAN[2]];
/// While whole parts are wrong most curves are unexplained, and more blends than this are mostly false.
const FEW_BLENDS: usize = 24;

/// The rounds of one drawing so far.
#[derive(Default)]
pub(super) struct Rounds {
    /// Those that each did better than all before.
    pub improving: Vec<Round>,
    /// The surfaces that every later round has.
    base: Vec<Arc<Patch>>,
    /// What each round added, and how many improving rounds and surfaces of the base there were after it.
    done: Vec<(&'static [More], [usize; 2])>,
    needs_rescue: bool,
}

impl Rounds {
    /// Goes on until so many rounds have been tried, or the views are explained. They are given up early if they are far from
    /// losing less than a rival. A cancel, or the end of the time, is an error only if there is no round yet.
    pub(super) fn advance(&mut self, count: usize, tidy: &Tidy, rival: f64, limits: &Limits) -> Result<(), Stop> {
        let outlines: Result<Vec<_>, _> =
            tidy.inks.iter().map(|ink| Outline::new(ink, tidy, limits.progress)).collect();
        let Ok(outlines) = outlines else {
            return if self.improving.is_empty() { Err(Stop::Cancelled) } else { Ok(()) };
        };
        loop {
            let (plan, best) = (if self.needs_rescue { &RESCUE[..] } else { &PLAN }, self.improving.last());
            let is_over = |best: &Round| {
                best.faults <= NO_FAULT || self.done.len() > 1 && best.loss > 1.5 * rival || limits.check().is_err()
            };
            let Some(&more) =
                plan.get(self.done.len()).filter(|_| self.done.len() < count && !best.is_some_and(is_over))
            else {
                return Ok(());
            };
            limits.progress.report("Trying surfaces", self.done.len() as f32 / plan.len() as f32);
            match self.add(more, &outlines, tidy, limits) {
                Err(stop) if stop != Stop::TooLarge && self.improving.is_empty() => return Err(stop),
                _ => self.done.push((more, self.state())),
            }
            self.needs_rescue |= self.done.len() == 3 && self.improving.last().is_none_or(|best| best.faults > MUCH);
        }
    }

    fn state(&self) -> [usize; 2] {
        [self.improving.len(), self.base.len()]
    }

    fn add(&mut self, more: &[More], outlines: &[Outline], tidy: &Tidy, limits: &Limits) -> Result<(), Stop> {
        if self.done.iter().any(|&(earlier, state)| earlier == more && state == self.state()) {
            return Ok(());
        }
        let best = self.improving.last();
        let new = more.iter().map(|&more| proposals(more, outlines, tidy, best, limits));
        let new: Vec<_> = new.flatten_ok().map_ok(Arc::new).try_collect()?;
        if new.is_empty() {
            return Ok(());
        }
        let kept = best.iter().flat_map(|best| best.proposals_used());
        let patches = self.base.iter().cloned().chain(kept).chain(new.iter().cloned()).unique_by(Arc::as_ptr).collect();
        // While much is unexplained, a surface that is not used may only lack its neighbours.
        if best.is_none_or(|best| best.faults > MUCH) && !matches!(more, [More::Profiles | More::Blends]) {
            self.base.extend(new);
        }
        let round = Round::new(patches, tidy, best, EFFORT, limits)?;
        if best.is_none_or(|best| round.loss < best.loss - 1e-3 - 0.03 * best.faults) {
            self.improving.push(round);
        }
        Ok(())
    }
}

fn proposals(
    more: More,
    outlines: &[Outline],
    tidy: &Tidy,
    best: Option<&Round>,
    limits: &Limits,
) -> Result<Vec<Patch>, Stop> {
    let (mut patches, curves) = match (more, best) {
        (More::Profiles, _) => {
            let is_curve = |view: usize, stroke: usize| tidy.inks[view].strokes[stroke].is_curve();
            (slants::planes(outlines, tidy, limits)?, traced::curves(outlines, is_curve, tidy, limits)?)
        }
        (More::LinesAndArcs, _) if tidy.leaves_depths_open() => {
            (unseen::floors(tidy).into_iter().chain(unseen::shafts(outlines, tidy)).collect(), Vec::new())
        }
        (More::Blends, Some(best)) => {
            let blends = blends::blends(outlines, best, tidy, limits)?;
            return Ok(if best.faults > MUCH && blends.len() > FEW_BLENDS { Vec::new() } else { blends });
        }
        _ => Default::default(),
    };
    for (view, outline) in outlines.iter().enumerate() {
        let is_open = |stroke: &usize| best.is_none_or(|best| best.is_open(view, *stroke));
        match more {
            More::LinesAndArcs => patches.extend(swept::of_lines_and_arcs(view, outlines, tidy, Support::Agreed)),
            More::Profiles => patches.extend(
                rails::along(view, outlines, tidy, limits)?
                    .into_iter()
                    .chain(tilted::turned(view, outline, &curves, tidy, limits)?),
            ),
            More::Blends => {}
            More::Curves => patches.extend((0..outline.ink.strokes.len()).filter(is_open).filter_map(|stroke| {
                match &outline.ink.strokes[stroke].shape {
                    Shape::Curve(curve) => swept::of_curve(view, curve, tidy),
                    _ => None,
                }
            })),
            More::LoneLines => {
                let is_wanted = |patch: &Patch| {
                    let place = outline.ink.frame.image(patch.source.1);
                    best.is_none_or(|best| best.faults > MUCH / 2.0 || best.is_open_at(view, place, tidy))
                };
                patches.extend(
                    swept::of_lines_and_arcs(view, outlines, tidy, Support::Lone).into_iter().filter(is_wanted),
                );
                patches.extend(swept::of_gaps(view, tidy));
            }
        }
    }
    Ok(without_twin_spheres(patches, outlines, tidy))
}

/// Each view may propose one sphere with facets of its own. Those are kept that go round the axis with most circles.
fn without_twin_spheres(patches: Vec<Patch>, outlines: &[Outline], tidy: &Tidy) -> Vec<Patch> {
    let (spheres, mut all): (Vec<_>, Vec<_>) = patches.into_iter().partition(|patch| patch.surface.kind() == "sphere");
    let circles = |patch: &Patch| {
        let axes = patch.surface.axes()?;
        let outline = outlines.iter().find(|outline| outline.ink.frame.toward.dot(axes.axis).abs() > 0.5)?;
        outline
            .hubs
            .iter()
            .find(|hub| hub.centre.distance(outline.ink.frame.image(axes.origin)) <= tidy.slack)
            .map(|hub| hub.radii.len())
    };
    let mut kept: Vec<Patch> = Vec::new();
    for sphere in spheres.into_iter().sorted_by_cached_key(|patch| std::cmp::Reverse(circles(patch))) {
        let (own, reach) = (Bounds::of(sphere.facets.iter().flatten().copied()), 4.0 * SAG * tidy.size);
        let holds = |other: &Patch| {
            let its = Bounds::of(other.facets.iter().flatten().copied());
            other.surface.is_same(&sphere.surface, [own.min; 2], 4.0 * tidy.slack)
                && other.surface.distance(sphere.facets[0][0]) <= 4.0 * tidy.slack
                && (circles(other) > circles(&sphere) && own.meets(its, -reach)
                    || (own.min - its.min).min(its.max - own.max).min_element() >= -reach)
        };
        if !sphere.facets.is_empty() && !kept.iter().any(holds) {
            kept.push(sphere);
        }
    }
    all.extend(kept);
    all
}
