//! The trace of a round: its candidate edges and faces, and why each is true or false.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::likeness::stretch;
use super::outline::SAG;
use super::round::Round;
use super::tidy::Tidy;
use crate::drawing::sheet::Extent;
use crate::geometry::lists::sides;
use crate::geometry::{DVec3, Surface};
use crate::reconstruct::recorder::Recorder;
use crate::reconstruct::trace::FaceShape;
use crate::reconstruct::{Action, Element, Rule, Stage};

/// Where two candidate faces meet at an angle.
#[derive(Default)]
struct Meeting {
    pieces: Vec<[DVec3; 2]>,
    /// The length that every view has, less the length that some view lacks.
    drawn: f64,
    is_true: bool,
}

pub(super) fn record(round: &Round, tidy: &Tidy, recorder: &mut Recorder) {
    let (blocks, reach) = (&round.blocks, (2.0 * SAG * tidy.size).max(tidy.slack));
    let mut lines = FxHashMap::default();
    for (view, ink) in tidy.inks.iter().enumerate() {
        for (shape, stroke) in ink.pieces() {
            let line = recorder.spawn_stretch(|| stretch(ink, &ink.strokes[stroke], shape, [0.0, 1.0]));
            lines.entry((view, stroke)).or_insert(line);
        }
    }
    let line_at = |view: usize, point: DVec3| {
        let (image, mut line) = (tidy.inks[view].frame.image(point), None);
        tidy.inks[view].for_each_in(Extent::of([image]), reach, |shape, stroke| {
            line = line.or(lines[&(view, stroke)].filter(|_| shape.distance(image) <= reach));
        });
        line
    };
    let sheets = &round.model.sheets;
    let of_panes = sheets
        .iter()
        .enumerate()
        .flat_map(|(at, sheet)| sheet.panes.iter().map(move |&(patch, [a, b])| ((patch, a.min(b), a.max(b)), at)));
    let of_panes: FxHashMap<_, _> = of_panes.collect();
    let sheet_of = |face: u32| {
        let [a, b] = blocks.beside(face);
        of_panes.get(&(blocks.covers[face as usize]?, a.min(b), a.max(b))).copied()
    };
    let is_skin = |face: u32| blocks.beside(face).map(|block| round.filled[block as usize]).iter().all_unique();
    let (mut shapes, mut areas) = (vec![FaceShape::default(); sheets.len()], vec![0.0; sheets.len()]);
    for (face, sheet) in (0..blocks.covers.len() as u32).filter_map(|face| Some((face, sheet_of(face)?))) {
        let polygon = blocks.complex.polygon(face);
        shapes[sheet].triangles.extend(sides(&polygon[1..]).take(polygon.len() - 2).map(|[a, b]| [polygon[0], a, b]));
        areas[sheet] += super::patch::area_vector(&polygon).length() * if is_skin(face) { 1.0 } else { -1.0 };
    }
    let mut meetings: FxHashMap<[usize; 2], Meeting> = FxHashMap::default();
    for edge in &blocks.complex.edges {
        let ends = edge.ends.map(|end| blocks.complex.points[end as usize]);
        let walls = edge.faces.iter().filter_map(|&face| Some((face, sheet_of(face)?))).collect_vec();
        let rims = walls.iter().map(|wall| wall.1).counts().into_iter().filter(|&(_, count)| count == 1);
        rims.for_each(|(sheet, _)| shapes[sheet].outline.push(ends));
        let is_crease = |[one, other]: [u32; 2]| {
            let normal = |face| blocks.surface(face).map(|surface| surface.normal(surface.parameters(ends[0], None)));
            normal(one).zip(normal(other)).is_some_and(|(one, other)| one.cross(other).length() > 0.05)
        };
        let pairs =
            walls.iter().tuple_combinations().filter(|(one, other)| one.1 != other.1 && is_crease([one.0, other.0]));
        // Of all that meet at one edge, the true ones stand for it.
        if let Some((one, other)) =
            pairs.min_by_key(|(one, other)| (!(is_skin(one.0) && is_skin(other.0)), one.1 + other.1))
        {
            let meeting = meetings.entry([one.1.min(other.1), one.1.max(other.1)]).or_default();
            let is_drawn = tidy.shows(ends[0].midpoint(ends[1]), reach);
            meeting.drawn += ends[0].distance(ends[1]) * if is_drawn { 1.0 } else { -1.0 };
            meeting.is_true |= is_skin(one.0) && is_skin(other.0);
            meeting.pieces.push(ends);
        }
    }

    let meetings = meetings.into_iter().sorted_by_key(|(sheets, _)| *sheets).collect_vec();
    recorder.begin(Stage::Edges);
    let edges = meetings.iter().map(|(_, meeting)| recorder.spawn_edge(|| meeting.pieces.clone(), [])).collect_vec();
    recorder.begin(Stage::Prune);
    let is_pruned = |meeting: &Meeting| !meeting.is_true && meeting.drawn < 0.0;
    let (mut lost_edges, mut true_edges) = (FxHashMap::default(), FxHashMap::default());
    for ((own, meeting), &edge) in meetings.iter().zip(&edges) {
        if is_pruned(meeting) {
            recorder.record(Action::Prune, edge, Some(Rule::NoLine), []);
            lost_edges.extend(own.map(|sheet| (sheet, edge)));
        }
        true_edges.extend(own.map(|sheet| (sheet, edge)).into_iter().filter(|_| meeting.is_true));
    }
    recorder.begin(Stage::Faces);
    let spawned = shapes.into_iter().zip(sheets).map(|(shape, sheet)| {
        let patch = &blocks.patches[sheet.panes[0].0 as usize];
        let kind = if let Surface::Free(_) = patch.surface { "swept curve" } else { patch.surface.kind() };
        recorder.spawn_face(|| FaceShape { kind: Some(kind), ..shape }, line_at(patch.source.0, patch.source.1))
    });
    let faces = spawned.collect_vec();
    recorder.begin(Stage::Decide);
    let is_open = |sheet: usize| areas[sheet] <= 0.0 && sheets[sheet].doubt > 0.05;
    for sheet in (0..sheets.len()).sorted_by_key(|&sheet| (!is_open(sheet), areas[sheet] <= 0.0)) {
        let rule = if is_open(sheet) { Rule::OpenRim } else { Rule::BestFit };
        let cause = if is_open(sheet) { lost_edges.get(&sheet) } else { true_edges.get(&sheet) };
        recorder.record(Action::Decide(areas[sheet] > 0.0), faces[sheet], Some(rule), cause.copied().flatten());
    }
    for ((own, meeting), edge) in meetings.iter().zip(edges).filter(|((_, meeting), _)| !is_pruned(meeting)) {
        let causes: Vec<Element> = own.iter().filter_map(|&sheet| faces[sheet]).collect();
        let rule = match meeting.is_true {
            true if own.iter().all(|&sheet| areas[sheet] > 0.0) => Rule::TwoFaces,
            false if own.iter().any(|&sheet| is_open(sheet)) => Rule::OpenRim,
            _ => Rule::BestFit,
        };
        recorder.record(Action::Decide(meeting.is_true), edge, Some(rule), causes);
    }
    recorder.begin(Stage::Assemble);
}
