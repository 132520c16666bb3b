//! How a solid's views differ from the drawn ones.

use itertools::Itertools;

use super::ink::{CURVE_SLACK, Ink, Sample, Stroke, place_on, samples};
use super::tidy::Tidy;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::drawing::{Arc, Cut, LineKind, Manner, Tangents, View, draw_section, draw_with};
use crate::geometry::{Cancelled, DVec2, Plane, Progress};
use crate::reconstruct::Stretch;
use crate::reconstruct::stretch::joined;
use crate::solid::Solid;

/// Strokes are compared at steps of this share of the part's size. A difference that is no longer is passed over.
const STEP: f64 = 1.5e-3;

#[derive(Clone, Debug, Default)]
pub(super) struct Likeness {
    /// The share of the drawn length that the solid's views have too.
    pub explained: f64,
    pub unexplained: Vec<Stretch>,
    pub missing: Vec<Stretch>,
}

impl Likeness {
    /// Its faces may stray so far from those that they stand for.
    pub(super) fn of(solid: &Solid, stray: f64, tidy: &Tidy, progress: &Progress) -> Result<Self, Cancelled> {
        let inks = tidy.inks.iter().chain(&tidy.checks).collect_vec();
        let (frames, quiet) = (inks.iter().map(|ink| ink.frame).collect_vec(), progress.silent());
        let redrawn =
            |tangents| Ok(draw_with(solid, &frames, tangents, &quiet)?.views.iter().map(Ink::of).collect_vec());
        let section = |(ink, cut): (&&Ink, &Cut)| {
            let plane = Plane::with_unit_normal(ink.frame.toward * cut.depth, ink.frame.toward);
            let view = draw_section(solid, plane, &quiet).unwrap_or_else(|_| View::new(ink.frame));
            (cut.depth, Ink::of(&view))
        };
        let sections = inks.iter().map(|ink| ink.conventions.cuts.iter().map(|cut| section((ink, cut))).collect_vec());
        let (plain, sections): (Vec<Ink>, _) = (redrawn(Tangents::LeftOut)?, sections.collect_vec());
        let mut missing = Vec::new();
        for ((drawn, plain), sections) in inks.iter().zip(&plain).zip(&sections) {
            for (depth, own) in sections.iter().map(|(depth, own)| (Some(*depth), own)).chain([(None, plain)]) {
                let is_due = |stroke: &Stroke, point: DVec2| {
                    let conventions = &drawn.conventions;
                    let is_seen = stroke.kind == LineKind::Visible && conventions.manner != Manner::Outline;
                    conventions.has_every_edge() || is_seen && conventions.depth_at(point) == depth
                };
                missing.extend(lacking(own, &[drawn], is_due, |point| tidy.is_typed(drawn, point), stray, tidy));
            }
        }
        let unexplained_by = |versions: &[&[Ink]]| {
            let of_view = |(at, drawn): (usize, &&Ink)| {
                let own = versions.iter().map(|views| &views[at]).chain(sections[at].iter().map(|section| &section.1));
                lacking(drawn, &own.collect_vec(), |_, _| true, |point| tidy.is_typed(drawn, point), stray, tidy)
            };
            inks.iter().enumerate().flat_map(of_view).collect_vec()
        };
        let mut unexplained = unexplained_by(&[&plain]);
        // A drafter is free to draw tangent edges.
        if !unexplained.is_empty() && !solid.exact().surfaces.is_empty() {
            unexplained = unexplained_by(&[&plain, &redrawn(Tangents::Drawn)?]);
        }
        let drawn: f64 = inks.iter().flat_map(|ink| &ink.strokes).map(|stroke| stroke.shape.length()).sum();
        let [unexplained, missing] = [unexplained, missing].map(|stretches| joined(stretches, tidy.grain));
        Ok(Self { explained: 1.0 - unexplained.iter().map(Stretch::length).sum::<f64>() / drawn, unexplained, missing })
    }

    pub(super) fn of_nothing(tidy: &Tidy) -> Self {
        let unexplained = tidy.inks.iter().flat_map(|ink| lacking(ink, &[], |_, _| true, |_| false, 0.0, tidy));
        Self { unexplained: unexplained.collect(), ..Self::default() }
    }

    pub(super) fn is_exact(&self) -> bool {
        self.unexplained.is_empty() && self.missing.is_empty()
    }
}

/// The parts of the strokes of one view that are due, and that none of some others has.
fn lacking(
    ink: &Ink,
    others: &[&Ink],
    is_due: impl Fn(&Stroke, DVec2) -> bool,
    is_typed: impl Fn(DVec2) -> bool,
    stray: f64,
    tidy: &Tidy,
) -> Vec<Stretch> {
    let (near, far): (f64, f64) =
        [3.0 * tidy.grain, CURVE_SLACK * tidy.size].map(|reach| reach.max(tidy.slack) + stray).into();
    let step = STEP * tidy.size;
    let mut all = Vec::new();
    for (stroke, pieces) in &ink.pieces().chunk_by(|piece| piece.1) {
        let own = &ink.strokes[stroke];
        let is_lacking = |sample: &Sample| {
            let kind = ink.kind_at(own, sample.point, [near, far]).filter(|_| is_typed(sample.point));
            let is_alike = |other: &Stroke| kind.is_none_or(|kind| other.kind == kind);
            let has = |other: &&Ink| {
                other.has(sample.point, near, is_alike)
                    || other.has(sample.point, far, |it| is_alike(it) && (it.is_curve() || own.is_curve()))
            };
            is_due(own, sample.point) && !others.iter().any(has)
        };
        let parts = pieces.flat_map(|(shape, _)| samples(shape, step).map(move |sample| (shape, sample))).collect_vec();
        for (_, run) in parts.iter().chunk_by(|(_, sample)| is_lacking(sample)).into_iter().filter(|run| run.0) {
            let run = run.collect_vec();
            if run.iter().map(|(_, sample)| sample.length).sum::<f64>() > step {
                let of_pieces = run.chunk_by(|a, b| std::ptr::eq(a.0, b.0));
                all.extend(of_pieces.map(|run| {
                    let span = [run[0].1.span[0], run[run.len() - 1].1.span[1]];
                    stretch(
                        ink,
                        own,
                        run[0].0,
                        span.map(|share| at_junction(ink, others, run[0].0, share, step + near)),
                    )
                }));
            }
        }
    }
    all
}

/// The share of a line at which it ends or meets the end of a stroke, if that is within reach of this share.
fn at_junction(ink: &Ink, others: &[&Ink], shape: &Shape, share: f64, reach: f64) -> f64 {
    let Shape::Line([from, to]) = *shape else { return share };
    let (point, mut shares) = (from.lerp(to, share), vec![0.0, 1.0]);
    for ink in others.iter().chain([&ink]) {
        ink.for_each_in(Extent::of([point]), reach, |other, _| {
            let on_line = other.ends().into_iter().flatten().filter(|&end| shape.distance(end) <= 1e-3 * reach);
            shares.extend(on_line.map(|end| end.distance(from) / to.distance(from)));
        });
    }
    let near = shares.into_iter().filter(|own| (own - share).abs() * shape.length() <= reach);
    near.min_by(|a, b| (a - share).abs().total_cmp(&(b - share).abs())).unwrap_or(share)
}

pub(super) fn stretch(ink: &Ink, stroke: &Stroke, shape: &Shape, [from, to]: [f64; 2]) -> Stretch {
    let arc = match *shape {
        Shape::Arc { centre, radius, start_angle, sweep } => {
            Some(Arc::new(centre, radius, start_angle + from * sweep, (to - from) * sweep, stroke.kind))
        }
        _ => None,
    };
    Stretch { view: ink.name, start: place_on(shape, from)[0], end: place_on(shape, to)[0], kind: stroke.kind, arc }
}
