//! Every choice of blocks that explains the views as well as the best one does.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::choice::Choice;
use super::demands::Want;
use super::model::Model;
use super::outline::SAG;
use super::round::{HOLLOW, Round};
use super::seams::{CONTACT, SURELY};
use super::tidy::Tidy;
use crate::drawing::LineKind;
use crate::reconstruct::Rule;
use crate::reconstruct::limits::{Limits, Stop};
use crate::reconstruct::recorder::Recorder;
use crate::reconstruct::search::{Ground, Literal, Literals, Search};

/// An edge may be undrawn over this share of the part's size, where it ends among the facets of others.
const UNSEEN: f32 = 2e-4;

/// A choice's loss, and which blocks it fills.
type Other = (f64, Vec<bool>);

/// Up to so many choices beside the round's own, and whether there are no more.
pub(super) fn others(
    round: &Round,
    tidy: &Tidy,
    edge_contact: bool,
    most: usize,
    limits: &Limits,
) -> Result<(Vec<Other>, bool), Stop> {
    let (best, mut recorder) = (Choice::new(&round.model, round.filled.clone(), HOLLOW), Recorder::new(false));
    let (clauses, variables) = clauses(&round.model, &best, edge_contact);
    let mut search = Search::new(variables, Vec::new(), edge_contact, &mut recorder);
    let ground = Ground::new(Rule::LastWitness, None);
    clauses.into_iter().for_each(|clause| search.require(clause, ground));
    // Anything could be carved out of sight. The choices that matter are how deep the hollows go that are seen.
    let is_open = tidy.leaves_depths_open();
    for block in round.filled.iter().positions(|&is_filled| is_filled && is_open) {
        search.require(smallvec![Literal::new(block, true)], ground);
    }
    // Choices are one if they differ only in blocks as thin as facets stray.
    let large = round.blocks.thicknesses().into_iter().positions(|thickness| thickness > SAG * tidy.size).collect_vec();
    let slivers = round.slivers(&round.filled, tidy).len();
    let (mut found, mut last) = (Vec::new(), round.filled.clone());
    for _ in 0..most.saturating_mul(2).saturating_add(16) {
        search.start_again();
        search.require(large.iter().map(|&block| Literal::new(block, !last[block])).collect(), ground);
        search
            .wish(round.filled.iter().enumerate().map(|(block, &is_filled)| Literal::new(block, is_filled)).collect());
        match search.advance(limits) {
            Ok(true) if found.len() < most => {}
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            outcome => return Ok((found, outcome == Ok(false))),
        }
        last = (0..last.len()).map(|block| search.holds(Literal::new(block, true)) == Some(true)).collect();
        let choice = Choice::new(&round.model, last.clone(), HOLLOW);
        let has_cavity = || is_open && round.blocks.without_specks(&last, 0.5) != last;
        if choice.faults() <= best.faults() + 1e-3 && !has_cavity() && round.slivers(&last, tidy).len() <= slivers {
            found.push((choice.loss, choice.filled));
        }
    }
    Ok((found, false))
}

/// All that the best choice keeps to, as clauses whose first variables are the blocks, and how many variables they have.
fn clauses(model: &Model, best: &Choice, edge_contact: bool) -> (Vec<Literals>, usize) {
    let (mut clauses, mut count): (Vec<Literals>, _) = (vec![smallvec![Literal::new(0, false)]], best.filled.len());
    let mut fresh = || {
        count += 1;
        Literal::new(count - 1, true)
    };
    let unless = |seam: usize, state: usize| -> Literals {
        model.seams[seam]
            .blocks
            .iter()
            .enumerate()
            .map(|(at, &block)| Literal::new(block as usize, state >> at & 1 == 0))
            .collect()
    };
    let is_allowed = |number: usize, state: usize| {
        let (seam, own) = (&model.seams[number], usize::from(best.states[number]));
        seam.undrawn[state] <= seam.undrawn[own] + UNSEEN
            && (edge_contact || seam.shown[state] & !seam.shown[own] & CONTACT == 0)
    };
    for (number, seam) in model.seams.iter().enumerate() {
        clauses.extend(
            (0..seam.costs.len()).filter(|&state| !is_allowed(number, state)).map(|state| unless(number, state)),
        );
    }
    let mut edges = FxHashMap::default();
    let met = model.demands.iter().zip(&best.losses).filter(|(_, loss)| **loss == 0.0).map(|(demand, _)| &demand.0);
    for demand in met.unique() {
        let mut witnesses = Literals::new();
        for &(seam, before) in &demand.witnesses {
            let [edge, sure] = [demand.view, demand.view + SURELY].map(|bit| {
                *edges.entry((seam, bit)).or_insert_with(|| {
                    let (edge, shown) = (fresh(), &model.seams[seam as usize].shown);
                    for state in (0..shown.len()).filter(|&state| is_allowed(seam as usize, state)) {
                        let then = if shown[state] >> bit & 1 == 1 { edge } else { !edge };
                        clauses.push(unless(seam as usize, state).into_iter().chain([then]).collect());
                    }
                    edge
                })
            });
            let fronts = [0, 1].map(|side| {
                demand.rays[side][..usize::from(before[side])].iter().map(|&block| Literal::new(block as usize, true))
            });
            match demand.want {
                Want::Blank => clauses.extend(fronts.map(|front| front.chain([!sure]).collect())),
                Want::Edge(Some(LineKind::Hidden)) => {
                    let hidden = fresh();
                    clauses.extend(
                        fronts
                            .into_iter()
                            .cartesian_product([sure, hidden])
                            .map(|(front, claim)| front.chain([!claim]).collect()),
                    );
                    clauses.push(smallvec![!hidden, edge]);
                    witnesses.push(hidden);
                }
                Want::Edge(Some(LineKind::Visible)) => {
                    for front in fronts {
                        let seen = fresh();
                        clauses.extend(front.map(|block| !block).chain([edge]).map(|needed| smallvec![!seen, needed]));
                        witnesses.push(seen);
                    }
                }
                Want::Edge(None) => witnesses.push(edge),
            }
        }
        clauses.extend((demand.want != Want::Blank).then_some(witnesses));
    }
    (clauses, count)
}
