//! What the search has to keep to: the rules, written out for each candidate.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::candidates::{Candidates, Demands, Terms};
use super::limits::{Limits, Stop};
use super::prune::is_corner;
use super::recorder::Recorder;
use super::search::{Ground, Hinge, Search};
use super::{Element, Rule, Stage, sight};
use crate::geometry::lists::Lists;
use crate::geometry::{Bounds, BoxTree};

impl Candidates {
    /// A search with all its rules. They are added from the cheap to the dear, and applied in between, so that the
    /// dear ones are only worked out for what is still open.
    pub(super) fn search<'a>(
        &self,
        terms: Terms,
        demands: Demands,
        limits: &Limits,
        recorder: &'a mut Recorder,
    ) -> Result<Search<'a>, Stop> {
        limits.progress.report("Applying the rules", 0.4);
        recorder.begin(Stage::Decide);
        let wishes = if matches!(demands, Demands::Wished) { self.demand_count() } else { 0 };
        let shown = if recorder.is_on() { self.shown() } else { Vec::new() };
        let mut search = Search::new(self.variable_count + wishes, shown, terms.edge_contact, recorder);
        let witnesses = self.witnesses(limits)?;
        if self.net.is_none() {
            self.require_wires(&mut search, demands);
        }
        self.add_hinges(&mut search, limits)?;
        search.settle();
        self.require_witnesses(&mut search, &witnesses, demands, limits)?;
        search.settle();

        let bounds = (0..).zip(&self.faces.list).map(|(number, face)| match search.holds(self.face(number)) {
            Some(false) => Bounds::EMPTY,
            _ => face.bounds,
        });
        let bounds = bounds.collect_vec();
        let tree = BoxTree::new(&bounds);
        self.forbid_crossings(&mut search, &bounds, &tree, limits)?;
        search.settle();
        if terms.line_types {
            sight::require_line_types(self, &mut search, &witnesses, demands, &tree, limits)?;
        }
        Ok(search)
    }

    /// The live edges that fall on each piece of drawn line.
    fn witnesses(&self, limits: &Limits) -> Result<Lists<u32>, Stop> {
        let (mut pieces, mut edges) = (Vec::new(), Vec::new());
        for (number, edge) in self.skeleton.live_edges() {
            limits.check_turn(number, pieces.len() / 16)?;
            edge.pieces.iter().for_each(|range| pieces.extend(range.clone()));
            edges.resize(pieces.len(), number as u32);
        }
        let count = self.net.as_ref().map_or(0, |net| net.pieces.len());
        let mut witnesses = Lists::grouped(count, pieces.iter().map(|&piece| piece as usize));
        witnesses.items.iter_mut().for_each(|item| *item = edges[*item as usize]);
        Ok(witnesses)
    }

    fn require_witnesses(
        &self,
        search: &mut Search,
        witnesses: &Lists<u32>,
        demands: Demands,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let mut known = FxHashSet::default();
        for (turn, (piece, edges)) in self.net.iter().flat_map(|net| &net.pieces).zip(witnesses.iter()).enumerate() {
            limits.check_turn(turn, search.size() / 16)?;
            if edges.iter().any(|&edge| search.holds(self.edge(edge)) == Some(true)) {
                continue;
            }
            let Some(mut clause) = self.unless_waived(demands, piece.stretch as usize) else { continue };
            clause.extend(edges.iter().map(|&edge| self.edge(edge)));
            if known.insert(clause.clone()) {
                search.require(clause, Ground::new(Rule::LastWitness, Some(Element::Stretch(piece.stretch))));
            }
        }
        Ok(())
    }

    /// The edges of a wireframe are true, and whichever are waived, each of its corners has one.
    fn require_wires(&self, search: &mut Search, demands: Demands) {
        let given = Ground { rule: None, subject: None };
        for edge in 0..self.skeleton.edges.len() {
            if let Some(mut clause) = self.unless_waived(demands, edge) {
                clause.push(self.edge(edge as u32));
                search.require(clause, given);
            }
        }
        for (vertex, star) in self.skeleton.stars().iter().enumerate() {
            let edges = star.iter().map(|&edge| &self.skeleton.edges[edge as usize]).collect_vec();
            if is_corner(&self.skeleton, vertex, &edges, self.faces.tolerance.distance()) {
                search.require(star.iter().map(|&edge| self.edge(edge)).collect(), given);
            }
        }
    }

    fn add_hinges(&self, search: &mut Search, limits: &Limits) -> Result<(), Stop> {
        for ((number, segment), sides) in self.faces.segments.list.iter().enumerate().zip(&self.faces.sides) {
            limits.check_turn(number, 0)?;
            let edge = &self.skeleton.edges[segment.edge as usize];
            let faces = sides.iter().map(|&face| (self.face(face), self.faces.list[face as usize].plane)).collect();
            search.add_hinge(Hinge { edge: self.edge(segment.edge), faces, shown: edge.shown });
        }
        Ok(())
    }

    fn forbid_crossings(
        &self,
        search: &mut Search,
        bounds: &[Bounds],
        tree: &BoxTree,
        limits: &Limits,
    ) -> Result<(), Stop> {
        for (face, &bounds) in (0..).zip(bounds).filter(|(_, bounds)| !bounds.is_empty()) {
            limits.check_turn(face as usize, search.size() / 4)?;
            if search.is_finished() {
                break;
            }
            tree.for_each_meeting(bounds, 0.0, |other| {
                let not_both = [face, other as u32].map(|face| !self.face(face));
                if other > face as usize
                    && not_both.iter().all(|&claim| search.holds(claim) != Some(true))
                    && self.faces.cross(face, other as u32)
                {
                    search.require(not_both.into_iter().collect(), Ground::new(Rule::Crossing, None));
                }
            });
        }
        Ok(())
    }
}
