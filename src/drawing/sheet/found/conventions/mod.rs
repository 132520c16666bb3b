//! Reading what a drafter leaves unsaid. Each convention is used only on evidence, and says what it has assumed.
//!
//! They work on views that are upright and full size. None solves anything: each changes what the solver is asked.

mod hidden;
mod holes;
mod sections;
mod single;
mod stations;
mod threads;

use itertools::Itertools;

use self::hidden::Evidence;
pub(super) use self::single::thickness_in;
use super::interpretation::{Convention, Interpretation};
use super::views::Marked;
use super::{Arrangement, Role, Sheet};
use crate::drawing::View;

impl Sheet {
    /// The ways to take one drawing of an arrangement, each after its stage: those of a later stage are tried only after
    /// all arrangements of an earlier one.
    pub(super) fn interpretations(
        &self,
        arrangement: &Arrangement,
        drawn: Interpretation,
    ) -> Vec<(usize, Interpretation)> {
        let marked = arrangement.views.iter().map(|taken| self.marked(taken)).collect_vec();
        let mut all = self.with_conventions(&marked, drawn.clone());
        let needed = arrangement.needed();
        if needed < marked.len() {
            let mut fewer = drawn.named(&format!("from {needed} of its views"));
            fewer.drawing.views.truncate(needed);
            fewer.drawing.assumptions.push(format!("only {needed} of the sheet's {} views count", marked.len()));
            let fewer = self.with_conventions(&marked[..needed], fewer);
            all.retain(|_| self.allows(Convention::MoreViews));
            all.iter_mut().for_each(|(_, own)| own.used.push(Convention::MoreViews));
            all.extend(fewer.into_iter().map(|(stage, own)| (stage + 1, own)));
        }
        all
    }

    fn with_conventions(&self, marked: &[Marked], mut read: Interpretation) -> Vec<(usize, Interpretation)> {
        read.drawing.assumptions.extend(self.scale_is_a_guess().then(|| self.scale_in_words()));
        read.assume(Convention::Breaks, self.mended().map(|mend| mend.in_words(self.scale.factor())));
        let mut apply = |convention, change: &dyn Fn(&mut Vec<View>) -> Vec<String>| {
            let clauses = if self.allows(convention) { change(&mut read.drawing.views) } else { Vec::new() };
            read.assume(convention, clauses);
        };
        let notes = self.texts().map(|text| &text.words[..]).collect_vec();
        apply(Convention::Threads, &|views| threads::take_out(views, marked, &notes));
        apply(Convention::SingleView, &|views| Vec::from_iter(single::add_view(views, marked, self.thickness())));
        apply(Convention::Sections, &|views| sections::cut(views, marked));

        let has_dashes = self.marks.iter().any(|mark| self.fate(mark) == Role::HIDDEN);
        let evidence = match self.choices.get(&Convention::HiddenLeftOut) {
            Some(true) => Evidence::Strong(vec![true; read.drawing.views.len()]),
            Some(false) => Evidence::None,
            None => hidden::evidence(&read.drawing.views),
        };
        let mut all = Vec::new();
        if !matches!(evidence, Evidence::Strong(_)) {
            all.push((0, read.clone()));
            // Some programs export hidden lines as continuous ones.
            if !has_dashes && self.allows(Convention::HiddenContinuous) {
                let mut untyped = read.named("with hidden lines drawn continuous");
                untyped.drawing.has_line_types = false;
                let clause = "the sheet has no dashed line, so any line may be a hidden one";
                untyped.assume(Convention::HiddenContinuous, [clause.to_owned()]);
                all.push((2, untyped));
            }
        }
        if let Evidence::Strong(views) | Evidence::Weak(views) = evidence {
            let mut bare = read.named("with hidden lines left out");
            let clause = hidden::leave_out(&mut bare.drawing.views, &views);
            bare.assume(Convention::HiddenLeftOut, clause);
            if self.allows(Convention::HoleNotes) {
                let clauses = holes::draw(&mut bare.drawing.views, marked, &notes, self.unit());
                let more = holes::draw_circles(&mut bare.drawing.views, &notes, self.unit());
                bare.assume(Convention::HoleNotes, clauses.into_iter().chain(more));
            }
            all.push((if all.is_empty() { 0 } else { 3 }, bare));
        }
        all
    }
}
