//! Turning the camera to what a beat is about, if that is out of sight, and back at the result.

use bevy::prelude::*;
use itertools::{Itertools, iproduct};

use super::spotlight::anchor;
use super::{Fate, Playback, Solver, is_new};
use crate::editor::camera::{CameraCommand, HOME};
use crate::editor::figure::Face;
use crate::editor::foundation::{Lens, Pointer};
use crate::editor::projection::GlassBox;
use crate::geometry::{DVec3, Ray};
use crate::reconstruct::Element;

/// An edge is seen end-on if its sine to the line of sight is less.
const END_ON: f64 = 0.2;

pub(super) fn follow_beat(
    mut camera: MessageWriter<CameraCommand>,
    mut last: Local<Option<Option<usize>>>,
    mut has_turned: Local<bool>,
    faces: Query<(&Face, &Fate)>,
    (solver, playback): (Res<Solver>, Res<Playback>),
    (lens, pointer, panes): (Res<Lens>, Res<Pointer>, Res<GlassBox>),
) {
    if playback.position().is_none() && std::mem::take(&mut *has_turned) {
        camera.write(CameraCommand::Home);
    }
    let story = solver.story();
    let opener = playback.beat(story).filter(|beat| !beat.brings_candidates).map(|beat| beat.opener());
    if !is_new(&mut last, opener) || pointer.held.is_some() || panes.is_unfolded {
        return;
    }
    let Some(subject) = opener.and_then(|position| story.step(position)?.element) else { return };
    let Some(point) = anchor(&story.trace, subject) else { return };
    let along = match subject {
        Element::Edge(at) => story.trace.edges[at as usize].iter().exactly_one().ok().map(|[from, to]| to - from),
        _ => None,
    };
    let walls = faces.iter().filter(|(_, fate)| fate.truth() == Some(true)).flat_map(|(face, _)| face.triangles());
    let (walls, clearance) = (walls.collect_vec(), 2.0 * lens.pixel_at(point));
    let is_seen_from = |toward: &DVec3| {
        let ray = Ray { origin: point + toward * clearance, direction: *toward };
        along.is_none_or(|along| along.normalize().cross(*toward).length() > END_ON)
            && walls.iter().all(|&&corners| ray.distance_to_triangle(corners).is_none())
    };
    let now = lens.frame().toward;
    if !is_seen_from(&now) {
        let corners =
            iproduct!([1.0, -1.0], [1.0, -1.0], [1.0, -1.0]).map(|signs| DVec3::from(signs) * HOME.normalize());
        let nearest = corners.filter(is_seen_from).max_by(|a, b| a.dot(now).total_cmp(&b.dot(now)));
        camera.write_batch(nearest.map(CameraCommand::LookFrom));
        *has_turned |= nearest.is_some();
    }
    if lens.screen(point).is_none_or(|place| !lens.rect().contains(place)) {
        camera.write(CameraCommand::Fit);
    }
}
