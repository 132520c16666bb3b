//! Proposes more surfaces round by round, until the views are explained or nothing is left to try.

use std::sync::Arc;

use itertools::Itertools;

use super::outline::{Outline, SAG};
use super::patch::Patch;
use super::round::Round;
use super::swept::{self, Support};
use super::tidy::Tidy;
use super::{rails, slants};
use crate::drawing::sheet::Extent;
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
#[derive(Clone, Copy)]
enum More {
    LinesAndArcs,
    Profiles,
    Curves,
    LoneLines,
}

/// The rounds that each did better than all before. When time is up, those so far. They are given up early if they are
/// far from losing less than a rival.
pub(super) fn improving(tidy: &Tidy, rival: f64, limits: &Limits) -> Result<Vec<Round>, Stop> {
    let outlines: Vec<_> = tidy.inks.iter().map(|ink| Outline::new(ink, tidy, limits.progress)).try_collect()?;
    let (mut rounds, mut base): (Vec<Round>, Vec<Arc<Patch>>) = (Vec::new(), Vec::new());
    let all = [More::LinesAndArcs, More::Profiles, More::Curves, More::LoneLines];
    for (number, more) in all.into_iter().enumerate() {
        limits.progress.report("Trying surfaces", number as f32 / all.len() as f32);
        let best = rounds.last();
        let mut round = || {
            let new = proposals(more, &outlines, tidy, best, limits)?.into_iter().map(Arc::new).collect_vec();
            let kept = best.iter().flat_map(|best| best.used(&best.filled)).map(|used| used.1);
            let patches = base.iter().cloned().chain(kept).chain(new.iter().cloned()).unique_by(Arc::as_ptr).collect();
            let round = (!new.is_empty()).then(|| Round::new(patches, tidy, best, EFFORT, limits)).transpose();
            // While much is unexplained, a surface that is not used may only lack its neighbours.
            if best.is_none_or(|best| best.faults > MUCH) {
                base.extend(new);
            }
            round
        };
        match round() {
            Ok(Some(round)) if best.is_none_or(|best| round.loss < best.loss - 1e-3 - 0.03 * best.faults) => {
                rounds.push(round)
            }
            Err(stop) if stop == Stop::Cancelled || stop == Stop::OutOfTime && rounds.is_empty() => return Err(stop),
            _ => {}
        }
        let is_over =
            |best: &Round| best.faults <= NO_FAULT || number > 0 && best.loss > 1.5 * rival || limits.check().is_err();
        if rounds.last().is_some_and(is_over) {
            break;
        }
    }
    Ok(rounds)
}

fn proposals(
    more: More,
    outlines: &[Outline],
    tidy: &Tidy,
    best: Option<&Round>,
    limits: &Limits,
) -> Result<Vec<Patch>, Stop> {
    let mut patches = if let More::Profiles = more { slants::planes(outlines, tidy, limits)? } else { Vec::new() };
    for (view, outline) in outlines.iter().enumerate() {
        let is_open = |stroke: &usize| best.is_none_or(|best| best.unexplained[view][*stroke] > 0.2);
        match more {
            More::LinesAndArcs => patches.extend(swept::of_lines_and_arcs(view, outlines, tidy, Support::Agreed)),
            More::Profiles => patches.extend(
                rails::along(view, outlines, tidy, limits)?
                    .into_iter()
                    .chain(slants::cylinders(view, outline, tidy, limits)?),
            ),
            More::Curves => patches.extend((0..outline.ink.strokes.len()).filter(is_open).filter_map(|stroke| {
                match &outline.ink.strokes[stroke].shape {
                    Shape::Curve(curve) => swept::of_curve(view, curve, tidy),
                    _ => None,
                }
            })),
            More::LoneLines => {
                let is_wanted = |patch: &Patch| {
                    let (place, mut is_wanted) =
                        (outline.ink.frame.image(patch.source.1), best.is_none_or(|best| best.faults > MUCH / 2.0));
                    outline.ink.for_each_in(Extent::of([place]), SAG * tidy.size, |shape, stroke| {
                        is_wanted |= is_open(&stroke) && shape.distance(place) <= SAG * tidy.size
                    });
                    is_wanted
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

/// The same choice, from only the surfaces that it needs.
///
/// A stroke that is really where two surfaces meet also proposes a third through there, and leaves slivers between the
/// facets of the three. Such a surface is dropped if the views are explained as well without it.
pub(super) fn refined(round: &Round, filled: &[bool], tidy: &Tidy, limits: &Limits) -> Result<Round, Stop> {
    const MOST_TRIALS: usize = 12;
    let without = |from: &Round, filled: &[bool], dropped: &[Arc<Patch>]| {
        let kept = from
            .used(filled)
            .into_iter()
            .map(|used| used.1)
            .filter(|patch| !dropped.iter().any(|other| Arc::ptr_eq(patch, other)));
        Round::like(kept.collect(), tidy, (from, filled), if dropped.is_empty() { 0 } else { EFFORT / 10 }, limits)
    };
    let mut best = without(round, filled, &[])?;
    if best.faults > 1.05 * round.faults + 0.05 {
        return Err(Stop::TooLarge);
    }
    let narrow = best.slivers(&best.filled, tidy);
    let mut open = std::collections::VecDeque::from([&narrow[..]]);
    for _ in 0..MOST_TRIALS {
        let Some(dropped) = open.pop_front().filter(|dropped| !dropped.is_empty()) else { break };
        match without(&best, &best.filled, dropped) {
            Ok(trial) if trial.faults <= best.faults + (2e-3 + 0.01 * best.faults) * dropped.len().min(8) as f64 => {
                best = trial
            }
            Ok(_) if dropped.len() > 1 => open.extend(dropped.chunks(dropped.len().div_ceil(2))),
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            _ => {}
        }
    }
    Ok(best)
}
