//! Changes to one line that give a drawing a solution, found by trying them.

use itertools::Itertools;
use rayon::prelude::*;

use super::assemble::Proof;
use super::candidates::Candidates;
use super::diagnosis::joined;
use super::limits::{Limits, Stop};
use super::recorder::Recorder;
use super::rules::{Demands, Terms};
use super::solutions::{Quota, Solutions};
use super::views::Given;
use super::{Options, Repair, RepairAction, Stretch};
use crate::drawing::curve::Curve;
use crate::drawing::{Arc, Difference, Drawing, Line, View, merge_lines};
use crate::geometry::{Cancelled, distance_to_segment};

/// Each trial is a whole reconstruction. Trials times candidates are kept under this, which is about a second's work.
const BUDGET: usize = 600_000;
/// However large the drawing, the likeliest lines are tried.
const FEWEST_TRIALS: usize = 8;

/// The repairs, those that need no edge contact first. `suspects` are the unexplained stretches, likeliest first.
pub(super) fn find(
    drawing: &Drawing,
    given: &Given,
    candidates: &Candidates,
    suspects: &[Stretch],
    options: &Options,
    limits: &Limits,
) -> Result<Vec<Repair>, Cancelled> {
    // A change of type moves no line, so it can only help if the places of the lines have a solution.
    let places_fit =
        given.line_types && is_solvable(candidates, Proof { line_types: false, ..given.proof() }, true, limits)?;
    let actions = [RepairAction::ChangeType, RepairAction::Delete].into_iter().skip(usize::from(!places_fit));
    let size = candidates.skeleton.vertices.len() + candidates.skeleton.edges.len() + candidates.faces.list.len();
    let size = size + candidates.demand_count();
    let lines = lines_to_try(given, suspects, (BUDGET / (size + 1)).max(FEWEST_TRIALS));
    let gap = given.tolerance.distance();
    let trials = lines.into_iter().cartesian_product(actions).collect_vec();
    let tried = trials.into_par_iter().map(|(line, action)| {
        let drawing = changed(drawing, &line, action, gap);
        let needs_contact = needs_edge_contact(&drawing, given, options, limits)?;
        Ok(needs_contact.map(|needs_contact| (needs_contact, Repair { action, line, drawing })))
    });
    let repairs: Vec<_> = tried.collect::<Result<_, Cancelled>>()?;
    let repairs = repairs.into_iter().flatten().sorted_by_key(|&(needs_contact, _)| needs_contact);
    Ok(repairs.map(|(_, repair)| repair).collect())
}

/// The lines as they were drawn, and the unexplained parts of lines: first those over suspects.
fn lines_to_try(given: &Given, suspects: &[Stretch], count: usize) -> Vec<Stretch> {
    let gap = given.tolerance.distance();
    let mut lines = Vec::new();
    for view in &given.views {
        let of_arc = |arc: &Arc| {
            let (start, end) = (arc.point_at(0.0), arc.point_at(1.0));
            Stretch { view: view.name, start, end, kind: arc.kind, arc: Some(arc.clone()) }
        };
        let whole = merge_lines(view.lines.clone(), gap);
        lines.extend(view.lines.iter().chain(&whole).map(|line| Stretch::of_line(view.name, line)));
        lines.extend(view.arcs.iter().map(of_arc));
    }
    lines.extend(joined(suspects.to_vec(), gap).into_iter().filter(|part| part.arc.is_none()));
    let likeliest = &suspects[..suspects.len().min(256)];
    lines.sort_by_cached_key(|line| {
        likeliest.iter().position(|suspect| lies_on(suspect, line, gap)).unwrap_or(usize::MAX)
    });
    let mut distinct: Vec<Stretch> = Vec::new();
    for line in lines {
        let is_same =
            |other: &Stretch| other.kind == line.kind && lies_on(other, &line, gap) && lies_on(&line, other, gap);
        if distinct.len() < count && !distinct.iter().any(is_same) {
            distinct.push(line);
        }
    }
    distinct
}

/// Whether a stretch is part of a line or an arc.
pub(super) fn lies_on(part: &Stretch, whole: &Stretch, gap: f64) -> bool {
    let gap = 2.0 * gap;
    part.view == whole.view
        && match (&part.arc, &whole.arc) {
            (None, None) => {
                [part.start, part.end].iter().all(|&end| distance_to_segment(end, [whole.start, whole.end]) <= gap)
            }
            (Some(part), Some(whole)) => {
                [0.0, 0.3, 0.7, 1.0].iter().all(|&share| Curve::Arc(whole).distance(part.point_at(share)) <= gap)
            }
            _ => false,
        }
}

/// The drawing with a stretch erased or of the other type. Lines that hold more than the stretch keep the rest.
fn changed(drawing: &Drawing, line: &Stretch, action: RepairAction, gap: f64) -> Drawing {
    let mut drawing = drawing.clone();
    for view in drawing.views.iter_mut().filter(|view| view.name == line.view) {
        let mut stretch = View::new(view.frame);
        match &line.arc {
            Some(arc) => stretch.arcs.push(arc.clone()),
            None => stretch.lines.push(Line::new(line.start, line.end, line.kind)),
        }
        let is_it = |drawn: &Line| (drawn.start, drawn.end, drawn.kind) == (line.start, line.end, line.kind);
        let count = view.lines.len() + view.arcs.len();
        view.lines.retain(|drawn| line.arc.is_some() || !is_it(drawn));
        view.arcs.retain(|drawn| line.arc.as_ref() != Some(drawn));
        if count == view.lines.len() + view.arcs.len() {
            view.lines = Difference::between(view, &stretch, false, gap).only_first.lines;
        }
        if action == RepairAction::ChangeType {
            view.lines.extend(stretch.lines.into_iter().map(|drawn| Line { kind: line.kind.other(), ..drawn }));
            view.arcs.extend(stretch.arcs.into_iter().map(|drawn| Arc { kind: line.kind.other(), ..drawn }));
        }
    }
    drawing
}

/// Whether a drawing has solutions only with edge contact; `None` if it has none.
fn needs_edge_contact(
    drawing: &Drawing,
    original: &Given,
    options: &Options,
    limits: &Limits,
) -> Result<Option<bool>, Cancelled> {
    let given = Given::new(drawing, options, limits.progress).ok();
    let Some(given) = given.filter(|given| given.views.len() == original.views.len()) else {
        return limits.progress.check().map(|()| None);
    };
    let candidates = match given.candidates(limits, &mut Recorder::new(false)) {
        Ok(candidates) => candidates,
        Err(Stop::Cancelled) => return Err(Cancelled),
        Err(_) => return Ok(None),
    };
    if !is_solvable(&candidates, given.proof(), true, limits)? {
        return Ok(None);
    }
    Ok(Some(!options.edge_contact && !is_solvable(&candidates, given.proof(), false, limits)?))
}

fn is_solvable(candidates: &Candidates, proof: Proof, edge_contact: bool, limits: &Limits) -> Result<bool, Cancelled> {
    let terms = Terms { edge_contact, line_types: proof.line_types };
    let found =
        Solutions::find(candidates, (terms, Demands::All, proof), Quota::ANY, limits, &mut Recorder::new(false));
    if found.stop == Some(Stop::Cancelled) { Err(Cancelled) } else { Ok(found.has_more) }
}
