//! How candidates look in the 3D view. Each fate has a line and a shape of its own as well as a colour.

use bevy::prelude::*;
use bevy_egui::egui::Color32;

use super::candidates::{Cast, Flash};
use super::{Candidate, Fate, Layers, Playback, Solver, is_new};
use crate::editor::batch::{Batch, Look, Pattern, Pen, Shown};
use crate::editor::figure::{Edge, Face, Vertex};
use crate::editor::foundation::{Palette, Theme};
use crate::geometry::DVec3;
use crate::reconstruct::{Element, Stage};

/// Neither theme has a colour to spare for it, and this one reads in both.
pub(super) const ASSUMED: Color32 = Color32::from_rgb(0xa8, 0x6b, 0xf5);

type Geometry<'a> = AnyOf<(&'a Vertex, &'a Edge, &'a Face)>;

/// The colour in which a change to this fate is announced.
pub(super) fn tone(fate: Fate, palette: &Palette) -> Color32 {
    match fate {
        Fate::Open => palette.accent,
        Fate::Assumed(_) => ASSUMED,
        Fate::Decided(true) => palette.good,
        Fate::Decided(false) | Fate::Pruned => palette.error,
    }
}

/// The line of an edge at rest.
pub(super) fn edge_pen(fate: Fate, palette: &Palette) -> Pen {
    match fate {
        Fate::Open => Pen::new(palette.accent, 1.4),
        Fate::Decided(true) | Fate::Assumed(true) => Pen::new(tone(fate, palette), 3.0),
        Fate::Assumed(false) => Pen::new(ASSUMED, 2.2).with(Pattern::Dotted),
        Fate::Decided(false) | Fate::Pruned => Pen::new(ghost(palette), 1.3).with(Pattern::Dotted),
    }
}

pub(super) fn ghost(palette: &Palette) -> Color32 {
    palette.faint_ink.lerp_to_gamma(palette.error, 0.3)
}

/// A point well inside a face.
pub(super) fn middle(triangles: &[[DVec3; 3]]) -> Option<DVec3> {
    let area = |&[a, b, c]: &[DVec3; 3]| (b - a).cross(c - a).length();
    let centre = |&[a, b, c]: &[DVec3; 3]| (a + b + c) / 3.0;
    let largest = triangles.iter().max_by(|a, b| area(a).total_cmp(&area(b)))?;
    match triangles {
        // The common quadrilateral looks best marked on its diagonal.
        [first, second] if area(first).min(area(second)) > area(largest) / 2.0 => {
            Some(first.iter().filter(|corner| second.contains(corner)).sum::<DVec3>() / 2.0)
        }
        _ => Some(centre(largest)),
    }
}

/// Which candidates are to be seen, and so can be picked.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sight {
    shows_ghosts: bool,
    /// Whether a finished solid stands in for the true edges and faces.
    pub is_finished: bool,
}

impl Sight {
    pub(super) fn new(playback: &Playback, solver: &Solver) -> Self {
        Self { shows_ghosts: playback.shows_ghosts(solver), is_finished: playback.shows_solid(solver) }
    }

    pub(super) fn has(self, fate: Fate) -> bool {
        fate.truth() != Some(false) || self.shows_ghosts
    }
}

pub(super) fn gather_candidates(
    mut commands: Commands,
    mut last: Local<Option<((u64, usize), Sight, Theme)>>,
    candidates: Query<(&Fate, Geometry), With<Candidate>>,
    cast: Res<Cast>,
    playback: Res<Playback>,
    solver: Res<Solver>,
    layers: Res<Layers>,
    theme: Res<Theme>,
) {
    let sight = Sight::new(&playback, &solver);
    if !is_new(&mut last, (cast.moment, sight, *theme)) {
        return;
    }
    let (palette, trace, mut batch) = (theme.palette(), &solver.story().trace, Batch::default());
    // In a crowd the marks shrink and the veils thin out, so that the whole stays legible.
    let crowd = (trace.vertices.len() as f32 / 60.0).max(1.0).powf(-0.25).max(0.4);
    let is_about_vertices = solver.story().chapter(cast.moment.1).stage <= Stage::Prune;
    // A tint shows less on a light ground.
    let veil = if *theme == Theme::Light { 0.16 } else { 0.075 } * crowd * crowd;
    for (&fate, (vertex, edge, face)) in &candidates {
        let is_ghost = fate.truth() == Some(false);
        if !sight.has(fate) || sight.is_finished && !is_ghost {
            continue;
        }
        if let Some(vertex) = vertex {
            let pen = match (is_ghost, is_about_vertices) {
                (true, _) => Pen::new(ghost(palette), 11.0 * crowd).with(Pattern::Dotted),
                (false, true) => Pen::new(palette.accent, 9.0 * crowd),
                (false, false) => Pen::new(palette.accent, 5.0 * crowd),
            };
            batch.point(vertex.point(), pen);
        }
        edge.into_iter().flat_map(Edge::segments).for_each(|&ends| {
            let pen = edge_pen(fate, palette);
            batch.line(ends, Pen { width: (pen.width * crowd).max(1.0), ..pen });
        });
        for &[a, b, c] in face.into_iter().flat_map(Face::triangles) {
            let normals = [(b - a).cross(c - a).normalize_or_zero(); 3];
            match fate {
                Fate::Decided(true) => batch.face([a, b, c], normals, palette.solid(0)),
                Fate::Assumed(true) => batch.face([a, b, c], normals, palette.solid(0).lerp_to_gamma(ASSUMED, 0.55)),
                Fate::Open => batch.veil(&[a, b, c], palette.accent.gamma_multiply(veil)),
                _ => batch.veil(&[a, b, c], ghost(palette).gamma_multiply(veil / 2.0)),
            }
        }
    }
    commands.entity(layers.candidates).insert(Shown::new(batch, Look::default()));
}

/// How bright a flash is, and what is left of its element's size. A pseudo element withers towards its middle.
fn glow(fate: Fate, passed: f32) -> (f32, f64) {
    const FLARE: f32 = 0.2;
    let left = ((1.0 - passed) / (1.0 - FLARE)).clamp(0.0, 1.0);
    if fate.truth() == Some(false) { (left.sqrt(), left.into()) } else { ((1.0 - passed).max(0.0).powi(2), 1.0) }
}

pub(super) fn gather_flashes(
    mut commands: Commands,
    mut was_lit: Local<bool>,
    flashes: Query<(&Candidate, &Fate, &Flash, Geometry)>,
    solver: Res<Solver>,
    layers: Res<Layers>,
    theme: Res<Theme>,
) {
    if !std::mem::replace(&mut *was_lit, !flashes.is_empty()) && flashes.is_empty() {
        return;
    }
    let mut batch = Batch::default();
    let veil = 0.3 / (flashes.iter().count() as f32 / 6.0).max(1.0).sqrt();
    for (candidate, &fate, flash, (vertex, edge, face)) in &flashes {
        let (strength, size) = glow(fate, flash.0);
        let colour = tone(fate, theme.palette()).gamma_multiply(strength);
        if let Some(vertex) = vertex {
            batch.point(vertex.point(), Pen::new(colour, 10.0 + 16.0 * flash.0).with(Pattern::Dashed));
        }
        let outline = match candidate.element() {
            Element::Face(at) => &solver.story().trace.faces[at as usize].outline,
            _ => edge.map_or(&[][..], Edge::segments),
        };
        let width = if face.is_some() { 1.5 } else { 1.5 + 4.0 * strength };
        let heart = outline.as_flattened().iter().sum::<DVec3>() / (2 * outline.len()) as f64;
        let withered = |point: DVec3| heart.lerp(point, size);
        outline.iter().for_each(|ends| batch.line(ends.map(withered), Pen::new(colour, width)));
        for corners in face.into_iter().flat_map(Face::triangles) {
            batch.veil(&corners.map(withered), colour.gamma_multiply(veil));
        }
    }
    commands.entity(layers.flashes).insert(Shown::new(batch, Look { on_top: true, layer: 6, ..default() }));
}
