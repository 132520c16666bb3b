//! What can be filmed in the 3D view, and how each film goes.

use bevy::prelude::*;

use crate::editor::document::{DocumentCommand, Edit, Session};
use crate::editor::figure::{Framed, ObjectIndex};
use crate::editor::foundation::Mode;
use crate::editor::projection::{GlassBox, LiveDrawing};
use crate::editor::reconstruct::{Playback, ReconstructCommand, Solver};
use crate::editor::slicing::Cut;
use crate::geometry::Plane;

/// In seconds: how long a film rests on its last picture, and how long the others take.
const REST: f32 = 2.0;
const UNFOLDING: f32 = 7.0;
const SWEEP: f32 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Film {
    /// One picture.
    Still,
    Story,
    Unfolding,
    Cut,
}

/// What is to happen in a frame.
pub(super) enum Cue {
    /// It is filmed, and this share of the film is done.
    Shoot(f32),
    /// Time stands still until slow work has caught up.
    Wait,
    End,
}

impl Film {
    pub(super) fn extension(self) -> &'static str {
        if self == Self::Still { "png" } else { "gif" }
    }

    pub(super) fn is_possible(self, world: &World) -> bool {
        match (self, *world.resource::<Mode>()) {
            (Self::Still, mode) => mode != Mode::PlanarMesh && mode != Mode::Sheet,
            (Self::Story, Mode::Reconstruct) => world.get_resource::<Solver>().is_some_and(Solver::has_story),
            (Self::Unfolding, Mode::Model | Mode::Reconstruct) => {
                world.get_resource::<LiveDrawing>().is_some_and(|live| live.drawing().is_some())
            }
            (Self::Cut, Mode::Slice) => world.get_resource::<Cut>().is_some_and(|cut| cut.plane().is_some()),
            _ => false,
        }
    }
}

/// A film as it is being made.
pub(super) struct Script {
    pub film: Film,
    /// When the story came to its result.
    ended_at: Option<f32>,
}

impl Script {
    /// Sets the scene.
    pub(super) fn begin(film: Film, world: &mut World) -> Self {
        match film {
            Film::Story => _ = world.write_message_batch([ReconstructCommand::Seek(0), ReconstructCommand::Play]),
            Film::Unfolding => world.resource_mut::<GlassBox>().is_shown = true,
            Film::Still | Film::Cut => {}
        }
        Self { film, ended_at: None }
    }

    /// Steers the editor to where it is so many seconds into the film.
    pub(super) fn cue(&mut self, world: &mut World, seconds: f32) -> Cue {
        let until = |end: f32| if seconds < end { Cue::Shoot(seconds / end) } else { Cue::End };
        match self.film {
            Film::Still => until(f32::MIN_POSITIVE),
            Film::Story if world.resource::<Playback>().is_playing() => {
                Cue::Shoot(world.resource::<Playback>().share_played(world.resource()))
            }
            Film::Story => until(*self.ended_at.get_or_insert(seconds) + REST),
            Film::Unfolding => {
                world.resource_mut::<GlassBox>().is_unfolded = (0.15..0.65).contains(&(seconds / UNFOLDING));
                until(UNFOLDING)
            }
            Film::Cut if world.resource::<Cut>().plane() != world.resource::<Session>().document().slicing_plane => {
                Cue::Wait
            }
            Film::Cut => {
                sweep(world, seconds / SWEEP);
                until(SWEEP)
            }
        }
    }

    /// Leaves the document as it was.
    pub(super) fn end(&self, world: &mut World) {
        if self.film == Film::Cut {
            world.write_message(DocumentCommand::Cancel);
        }
    }
}

/// Moves the plane through the objects and back, slowly at the ends.
fn sweep(world: &mut World, share: f32) {
    let bounds = Framed::union(world.query_filtered::<&Framed, With<ObjectIndex>>().iter(world));
    let moved = world.resource::<Session>().document().slicing_plane.and_then(|plane| {
        let swing = 0.49 * f64::from((share * std::f32::consts::TAU).sin()) * plane.normal().abs().dot(bounds.size());
        Plane::new(bounds.centre() + plane.normal() * swing, plane.normal())
    });
    world.write_message_batch(moved.map(|plane| DocumentCommand::Preview(Edit::slicing_plane(plane))));
}
