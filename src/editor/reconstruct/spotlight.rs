//! What the sentence on show is about, and its causes, lit in 3D and on the glass.

use bevy::prelude::*;
use bevy_egui::egui::Color32;

use super::beats::Beat;
use super::glass::{Glass, path_of};
use super::inspect::Inspection;
use super::scene::{middle, tone};
use super::story::Story;
use super::{Fate, Layers, Playback, Problem, Solver, is_new};
use crate::editor::batch::{Batch, Look, Pattern, Pen, Shown};
use crate::editor::foundation::{Mode, Palette, Theme};
use crate::editor::projection::GlassBox;
use crate::editor::selection::Highlight;
use crate::geometry::DVec3;
use crate::reconstruct::{Action, Element, Trace};

/// Of more steps in one beat than this, only the last are lit.
const MOST_FOLLOWERS: usize = 300;

/// The causes first, so that the subject is drawn over them.
#[derive(Resource, Debug, Default, PartialEq)]
pub(super) struct Spotlight(pub Vec<Lit>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lit {
    pub element: Element,
    pub colour: Color32,
    pub part: Part,
}

/// Why something is lit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// It was settled in the same beat as the subject.
    Follower,
    Cause,
    Subject,
    /// A subject that has just turned out false.
    Victim,
    Hovered,
}

impl Lit {
    /// Empty for a stretch, which is not in space.
    pub(super) fn highlight(self, trace: &Trace) -> Highlight {
        let mut highlight = Highlight { colour: self.colour, ..default() };
        match self.element {
            Element::Vertex(at) => highlight.points.extend(trace.vertices.get(at as usize)),
            Element::Edge(at) => highlight.segments.extend(trace.edges.get(at as usize).into_iter().flatten()),
            Element::Face(at) => {
                if let Some(face) = trace.faces.get(at as usize) {
                    (highlight.segments, highlight.triangles) = (face.outline.clone(), face.triangles.clone());
                }
            }
            Element::Stretch(_) => {}
        }
        highlight
    }
}

/// Where a label for a vertex, an edge or a face points.
pub(super) fn anchor(trace: &Trace, element: Element) -> Option<DVec3> {
    match element {
        Element::Vertex(at) => trace.vertices.get(at as usize).copied(),
        Element::Edge(at) => {
            trace.edges.get(at as usize).and_then(|all| all.get(all.len() / 2)).map(|[a, b]| a.midpoint(*b))
        }
        Element::Face(at) => middle(&trace.faces.get(at as usize)?.triangles),
        Element::Stretch(_) => None,
    }
}

/// The lights of the step that a position tells of.
pub(super) fn lights(story: &Story, position: usize, palette: &Palette) -> Vec<Lit> {
    let Some(step) = story.step(position).filter(|step| step.action != Action::Undo) else { return Vec::new() };
    let subject = step.element.map(|element| {
        let fate = story.fate(element, position).unwrap_or(Fate::Open);
        let is_dead_end = step.action == Action::Contradict;
        let part = if fate.truth() == Some(false) { Part::Victim } else { Part::Subject };
        Lit { element, colour: if is_dead_end { palette.error } else { tone(fate, palette) }, part }
    });
    let causes = step.causes.iter().map(|&element| Lit { element, colour: palette.hover, part: Part::Cause });
    causes.chain(subject).collect()
}

/// The lights of a beat that has got to a position. Its subject takes the colour of its fate once it has met that.
fn lights_in(story: &Story, beat: &Beat, position: usize, palette: &Palette) -> Vec<Lit> {
    let mut lit = if beat.brings_candidates { Vec::new() } else { lights(story, beat.opener(), palette) };
    for subject in lit.iter_mut().filter(|lit| lit.part != Part::Cause && position < beat.opener()) {
        (subject.colour, subject.part) = (palette.accent, Part::Subject);
    }
    let followers = (beat.steps.start + 1..=position).rev().take(MOST_FOLLOWERS).filter_map(|at| {
        let element = story.step(at)?.element?;
        let fate = story.fate(element, position).filter(|&fate| fate != Fate::Open);
        let fate = if matches!(element, Element::Stretch(_)) && beat.brings_candidates { Fate::Open } else { fate? };
        Some(Lit { element, colour: tone(fate, palette), part: Part::Follower })
    });
    followers.chain(lit).collect()
}

/// The lights of an element that the user asks about: those of its last change, or for a line its edges.
fn lights_of(story: &Story, element: Element, moment: usize, palette: &Palette) -> Vec<Lit> {
    if let Some(position) = story.last_change(element, moment) {
        return Some(lights(story, position, palette))
            .filter(|lights| !lights.is_empty())
            .unwrap_or_else(|| vec![Lit { element, colour: palette.accent, part: Part::Subject }]);
    }
    let is_alive = |edge: &Element| story.fate(*edge, moment).is_some_and(|fate| fate.truth() != Some(false));
    let edges = story.witnesses(element).into_iter().filter(is_alive);
    let causes = edges.map(|element| Lit { element, colour: palette.hover, part: Part::Cause });
    causes.chain([Lit { element, colour: palette.accent, part: Part::Subject }]).collect()
}

pub(super) fn aim(
    mut spotlight: ResMut<Spotlight>,
    inspection: Res<Inspection>,
    solver: Res<Solver>,
    playback: Res<Playback>,
    mode: Res<Mode>,
    theme: Res<Theme>,
) {
    let (story, palette) = (solver.story(), theme.palette());
    let mut lit = match (inspection.selected, playback.position(), playback.beat(story)) {
        (Some(element), ..) => lights_of(story, element, playback.moment(&solver), palette),
        (None, Some(position), Some(beat)) => lights_in(story, beat, position, palette),
        (None, Some(position), None) => lights(story, position, palette),
        (None, None, _) => Vec::new(),
    };
    let hovered = inspection.hovered.filter(|_| inspection.hovered != inspection.selected);
    lit.extend(hovered.map(|element| Lit { element, colour: palette.ink, part: Part::Hovered }));
    lit.retain(|lit| *mode == Mode::Reconstruct && story.has(lit.element));
    spotlight.set_if_neq(Spotlight(lit));
}

pub(super) fn gather(
    mut commands: Commands,
    mut last_run_in: Local<Option<f32>>,
    spotlight: Res<Spotlight>,
    (solver, playback): (Res<Solver>, Res<Playback>),
    problem: Res<Problem>,
    panes: Res<GlassBox>,
    layers: Res<Layers>,
) {
    let run_in = playback.run_in(solver.story());
    if !(is_new(&mut last_run_in, run_in) || spotlight.is_changed() || panes.is_changed()) {
        return;
    }
    let (trace, glass, mut batch) = (&solver.story().trace, Glass::new(&panes, &problem), Batch::default());
    for lit in &spotlight.0 {
        let highlight = lit.highlight(trace);
        if let (Some(glass), Element::Stretch(at)) = (glass, lit.element) {
            let stretch = &trace.stretches[at as usize];
            glass.trace(&mut batch, stretch.view, &path_of(stretch), Pen::new(lit.colour, 3.5));
        }
        if let Some(glass) = glass.filter(|_| matches!(lit.part, Part::Subject | Part::Victim)) {
            add_projectors(&mut batch, glass, &highlight, run_in.into());
        }
        add_light(&mut batch, &highlight, lit.part);
    }
    commands.entity(layers.spotlight).insert(Shown::new(batch, Look { on_top: true, layer: 5, ..default() }));
}

fn add_light(batch: &mut Batch, highlight: &Highlight, part: Part) {
    let (colour, is_face) = (highlight.colour, !highlight.triangles.is_empty());
    let (veil, width, dot) = match part {
        Part::Follower => (0.1, if is_face { 1.0 } else { 2.0 }, 7.0),
        Part::Cause => (0.14, if is_face { 1.2 } else { 2.8 }, 9.0),
        Part::Hovered => (0.2, if is_face { 2.0 } else { 3.5 }, 12.0),
        Part::Subject => (0.36, if is_face { 2.5 } else { 4.5 }, 14.0),
        Part::Victim => (0.3, if is_face { 2.5 } else { 3.2 }, 20.0),
    };
    let is_victim = part == Part::Victim;
    let line = Pen::new(colour, width).with(if is_victim { Pattern::Dashed } else { Pattern::Solid });
    let point = Pen::new(colour, dot).with(if is_victim { Pattern::Dotted } else { Pattern::Solid });
    highlight.triangles.iter().for_each(|corners| batch.veil(corners, colour.gamma_multiply(veil)));
    highlight.segments.iter().for_each(|&ends| batch.line(ends, line));
    highlight.points.iter().for_each(|&place| batch.point(place, point));
}

/// The lines along which a vertex or an edge falls on each view, for a share of the way from there.
fn add_projectors(batch: &mut Batch, glass: Glass, highlight: &Highlight, share: f64) {
    let colour = highlight.colour;
    let ray = Pen::new(colour.gamma_multiply(0.75), 1.1).with(Pattern::Dashed);
    let is_edge = highlight.triangles.is_empty();
    let straight_ends = highlight.segments.iter().filter(|_| is_edge && highlight.segments.len() == 1).flatten();
    for pane in (0..3).filter(|&pane| glass.views[pane].is_some()) {
        let front = |point: DVec3| glass.image(pane, point).lerp(point, share);
        for &point in highlight.points.iter().chain(straight_ends.clone()) {
            batch.line([glass.image(pane, point), front(point)], ray);
            batch.point(glass.image(pane, point), Pen::new(colour, 7.0));
        }
        for &[from, to] in &highlight.segments {
            let images = [from, to].map(|end| glass.image(pane, end));
            if share < 1.0 {
                batch.line([front(from), front(to)], Pen::new(colour, 2.0));
            }
            if is_edge {
                batch.veil(&[front(from), front(to), images[1], images[0]], colour.gamma_multiply(0.06));
            } else {
                batch.line(images, Pen::new(colour, 1.5));
            }
        }
        for corners in &highlight.triangles {
            batch.veil(&corners.map(|corner| glass.image(pane, corner)), colour.gamma_multiply(0.16));
        }
    }
}
