//! Taking pictures of the 3D view. The editor's clock goes on by one picture in each frame, however slow the frames are.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::time::TimeUpdateStrategy;
use bevy::window::{PrimaryWindow, RequestRedraw};
use resvg::tiny_skia::{IntRect, IntSize, Pixmap};

use super::animation::{DELAY, Gif};
use super::file_name;
use super::film::{Cue, Film, Script};
use crate::editor::foundation::{EditorSet, Lens, Notice, Task};
use crate::editor::toolkit::Panels;
use crate::formats::write_file;
use crate::geometry::Progress;

/// So many frames pass before the first picture, in which the bars go and the camera arrives.
const RUN_UP: u32 = 6;
/// No more pictures than this wait to be encoded.
const MOST_WAITING: usize = 8;

pub(super) fn build(app: &mut App) {
    app.init_resource::<Studio>().init_resource::<Panels>().add_systems(Update, shoot.in_set(EditorSet::Tools));
}

#[derive(Resource, Default)]
pub(super) struct Studio {
    pub wanted: Option<(Film, PathBuf)>,
    take: Option<Take>,
    writing: Task<Option<Notice>>,
}

struct Take {
    script: Script,
    frames: u32,
    pictures: Sender<Picture>,
    /// Each picture holds a copy of it until that is encoded.
    ticket: Arc<()>,
}

/// A picture of the window, the part of it that is wanted, and the share of the film that is done with it.
struct Picture {
    image: Image,
    area: URect,
    done: f32,
    _ticket: Arc<()>,
}

fn shoot(world: &mut World) {
    world.resource_scope(|world, mut studio: Mut<Studio>| {
        world.write_message_batch(studio.writing.finished().flatten());
        if let Some((film, path)) = studio.wanted.take().filter(|_| studio.take.is_none()) {
            let (pictures, received) = channel();
            let label = format!("Exporting {}", file_name(&path));
            studio.writing.start(world.resource(), &label, move |progress| write(film, &path, &received, progress));
            studio.take =
                Some(Take { script: Script::begin(film, world), frames: 0, pictures, ticket: Arc::default() });
        }
        let Some(mut take) = studio.take.take() else { return };
        let goes_on = studio.writing.is_pending() && take.script.film.is_possible(world) && take.advance(world);
        if goes_on {
            studio.take = Some(take);
        } else {
            take.script.end(world);
            world.insert_resource(TimeUpdateStrategy::Automatic);
        }
        world.resource_mut::<Panels>().is_filming = goes_on;
        world.write_message(RequestRedraw);
    });
}

impl Take {
    /// Tells whether the film goes on.
    fn advance(&mut self, world: &mut World) -> bool {
        let tick = Duration::from_millis(10 * u64::from(DELAY));
        let Ok(window) = world.query_filtered::<&Window, With<PrimaryWindow>>().single(world) else { return false };
        let (view, scale) = (world.resource::<Lens>().rect(), window.scale_factor());
        let area = URect::from_corners((view.min * scale).ceil().as_uvec2(), (view.max * scale).as_uvec2());
        let cue = match self.frames.checked_sub(RUN_UP) {
            _ if Arc::strong_count(&self.ticket) > MOST_WAITING => Cue::Wait,
            Some(taken) => self.script.cue(world, (tick * taken).as_secs_f32()),
            None => {
                self.frames += 1;
                Cue::Wait
            }
        };
        let step = if matches!(cue, Cue::Wait) { Duration::ZERO } else { tick };
        world.insert_resource(TimeUpdateStrategy::ManualDuration(step));
        if let Cue::Shoot(done) = cue {
            let (pictures, ticket) = (self.pictures.clone(), self.ticket.clone());
            world.spawn(Screenshot::primary_window()).observe(move |shot: On<ScreenshotCaptured>| {
                pictures.send(Picture { image: shot.image.clone(), area, done, _ticket: ticket.clone() }).ok();
            });
            self.frames += 1;
        }
        !matches!(cue, Cue::End)
    }
}

/// Encodes pictures until no more can come. `None` if it was cancelled.
fn write(film: Film, path: &Path, received: &Receiver<Picture>, progress: &Progress) -> Option<Notice> {
    let mut first_area = None;
    let pictures = std::iter::from_fn(|| {
        loop {
            progress.check().ok()?;
            match received.recv_timeout(Duration::from_millis(50)) {
                Err(RecvTimeoutError::Timeout) => {}
                picture => return picture.ok(),
            }
        }
    });
    let pictures = pictures.map(|Picture { image, area, done, .. }| {
        progress.report("", done);
        cropped(image, *first_area.get_or_insert(area)).ok_or("the window has become too small")
    });
    let bytes = encode(film, pictures);
    progress.check().ok()?;
    Some(match bytes.and_then(|bytes| Ok(write_file(path, &bytes)?)) {
        Ok(()) => Notice::Done(format!("Exported {}", file_name(path))),
        Err(error) => Notice::Error(format!("{} was not written: {error}", file_name(path))),
    })
}

fn encode(
    film: Film,
    mut pictures: impl Iterator<Item = Result<Pixmap, &'static str>>,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let first = pictures.next().ok_or("there is no 3D view to take a picture of")??;
    if film == Film::Still {
        return Ok(first.encode_png()?);
    }
    let mut gif = Gif::new(first)?;
    for picture in pictures {
        gif.add(picture?)?;
    }
    Ok(gif.finish()?)
}

fn cropped(image: Image, area: URect) -> Option<Pixmap> {
    let size = IntSize::from_wh(image.width(), image.height()).filter(|_| area.max.cmple(image.size()).all())?;
    let mut pixels = image.try_into_dynamic().ok()?.into_rgba8().into_raw();
    pixels.as_chunks_mut::<4>().0.iter_mut().for_each(|pixel| pixel[3] = u8::MAX);
    let area = IntRect::from_xywh(area.min.x as i32, area.min.y as i32, area.width(), area.height())?;
    Pixmap::from_vec(pixels, size)?.clone_rect(area)
}
