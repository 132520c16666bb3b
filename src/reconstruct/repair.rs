//! Changes to one line that give a drawing a solution, found by trying them.

use itertools::Itertools;
use rayon::prelude::*;

use super::assemble::Proof;
use super::candidates::{Candidates, Demands, Terms};
use super::gaps::missing_lines;
use super::given::Given;
use super::limits::{Limits, Stop};
use super::recorder::Recorder;
use super::solutions::{Quota, Solutions};
use super::stretch::{joined, lies_on};
use super::{Diagnosis, Options, Repair, RepairAction, Stretch};
use crate::drawing::{Arc, Difference, Drawing, Line, LineKind, View, merge_lines};
use crate::geometry::Cancelled;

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
        given.line_types && is_solvable(candidates, Proof { line_types: false, ..Proof::of(given) }, true, limits)?;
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
    let mut repairs = repairs.map(|(_, repair)| repair).collect_vec();
    let missing = candidates.net.iter().flat_map(|net| missing_lines(net, &given.main, suspects));
    let count = (12 * BUDGET / (size + 1) / if repairs.is_empty() { 1 } else { 96 }).max(FEWEST_TRIALS);
    repairs.extend(additions(drawing, given, missing.take(count).collect(), options, limits)?);
    Ok(repairs)
}

/// Those of some lines that give a solution, each of the type that does. The first few that do end the search.
fn additions(
    drawing: &Drawing,
    given: &Given,
    lines: Vec<Stretch>,
    options: &Options,
    limits: &Limits,
) -> Result<Vec<Repair>, Cancelled> {
    const AT_ONCE: usize = 128;
    let (gap, untyped) =
        (given.tolerance.distance(), Options { ignore_line_types: true, edge_contact: true, ..options.clone() });
    let added = |line: &Stretch, options: &Options| {
        let drawing = changed(drawing, line, RepairAction::Add, gap);
        let needs_contact = needs_edge_contact(&drawing, given, options, limits)?;
        Ok(needs_contact
            .map(|needs_contact| (needs_contact, Repair { action: RepairAction::Add, line: line.clone(), drawing })))
    };
    for lines in lines.chunks(AT_ONCE).take_while(|_| limits.check().is_ok()) {
        let placed: Vec<_> = lines.par_iter().map(|line| added(line, &untyped)).collect::<Result<_, Cancelled>>()?;
        let kinds = [LineKind::Visible, LineKind::Hidden].into_iter().take(1 + usize::from(given.line_types));
        let typed = placed
            .into_iter()
            .flatten()
            .cartesian_product(kinds)
            .map(|((_, repair), kind)| Stretch { kind, ..repair.line });
        let found: Vec<_> = typed.map(|line| added(&line, options)).flatten_ok().try_collect()?;
        // A line that lies partly under others is given by its shortest form.
        let mut distinct: Vec<Repair> = Vec::new();
        for (_, repair) in
            found.into_iter().sorted_by_key(|(needs_contact, repair)| (*needs_contact, repair.line.length().to_bits()))
        {
            let is_new = !distinct
                .iter()
                .any(|known| known.line.kind == repair.line.kind && lies_on(&known.line, &repair.line, gap));
            distinct.extend(is_new.then_some(repair));
        }
        if !distinct.is_empty() {
            return Ok(distinct);
        }
    }
    limits.progress.check().map(|()| Vec::new())
}

/// The repair that makes a drawing that of its nearest solid, if they differ in one line.
pub(super) fn of_difference(drawing: &Drawing, given: &Given, differences: &Diagnosis) -> Option<Repair> {
    let gap = given.tolerance.distance();
    let is_same = |one: &Stretch, other: &Stretch| {
        one.view == other.view
            && (one.length() - other.length()).abs() <= 0.05 * one.length()
            && (one.start + one.end).distance(other.start + other.end) <= 0.1 * one.length()
    };
    let (action, line) = match (&differences.unexplained[..], &differences.missing[..]) {
        ([line], []) => (RepairAction::Delete, line),
        ([], [line]) => (RepairAction::Add, line),
        ([line], [other]) if line.kind != other.kind && is_same(line, other) => (RepairAction::ChangeType, line),
        _ => return None,
    };
    // The nearest solid was found from tidied lines, so what is to be changed is sought among those as they were drawn.
    let view = drawing.views.iter().find(|view| view.name == line.view)?;
    let drawn = view
        .lines
        .iter()
        .map(|own| Stretch::of_line(view.name, own))
        .chain(view.arcs.iter().map(|own| Stretch::of_arc(view.name, own)));
    let mut alike = drawn
        .filter(|own| action != RepairAction::Add && own.kind == line.kind && own.arc.is_some() == line.arc.is_some());
    let line = alike
        .find(|own| is_same(own, line))
        .or_else(|| Some(line.clone()).filter(|line| action == RepairAction::Add || line.arc.is_none()))?;
    Some(Repair { action, drawing: changed(drawing, &line, action, gap), line })
}

/// The lines as they were drawn, and the unexplained parts of lines: first those over suspects.
fn lines_to_try(given: &Given, suspects: &[Stretch], count: usize) -> Vec<Stretch> {
    let gap = given.tolerance.distance();
    let mut lines = Vec::new();
    for view in &given.views {
        let whole = merge_lines(view.lines.clone(), gap);
        lines.extend(view.lines.iter().chain(&whole).map(|line| Stretch::of_line(view.name, line)));
    }
    lines.extend(joined(suspects.to_vec(), gap));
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

/// The drawing with a stretch added, erased or of the other type. Lines that hold more than the stretch keep the rest.
fn changed(drawing: &Drawing, line: &Stretch, action: RepairAction, gap: f64) -> Drawing {
    let mut drawing = drawing.clone();
    for view in drawing.views.iter_mut().filter(|view| view.name == line.view) {
        let mut stretch = View::new(view.frame);
        match &line.arc {
            Some(arc) => stretch.arcs.push(arc.clone()),
            None => stretch.lines.push(Line::new(line.start, line.end, line.kind)),
        }
        if action == RepairAction::Add {
            view.lines.extend(stretch.lines);
            view.arcs.extend(stretch.arcs);
            continue;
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
    let candidates = match Candidates::of_views(&given, limits, &mut Recorder::new(false)) {
        Ok(candidates) => candidates,
        Err(Stop::Cancelled) => return Err(Cancelled),
        Err(_) => return Ok(None),
    };
    if !is_solvable(&candidates, Proof::of(&given), true, limits)? {
        return Ok(None);
    }
    Ok(Some(!options.edge_contact && !is_solvable(&candidates, Proof::of(&given), false, limits)?))
}

fn is_solvable(candidates: &Candidates, proof: Proof, edge_contact: bool, limits: &Limits) -> Result<bool, Cancelled> {
    let terms = Terms { edge_contact, line_types: proof.line_types };
    let found =
        Solutions::find(candidates, (terms, Demands::All, proof), Quota::ANY, limits, &mut Recorder::new(false));
    if found.stop == Some(Stop::Cancelled) { Err(Cancelled) } else { Ok(found.has_more) }
}
