//! Pictures of one size as an animated GIF. Each frame holds only what has changed.

use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use itertools::Itertools;
use resvg::tiny_skia::Pixmap;

/// How long each picture stays, in hundredths of a second.
pub(super) const DELAY: u16 = 8;
/// Colours are chosen from one pixel in so many.
const SAMPLING: i32 = 12;

pub(super) struct Gif {
    encoder: Encoder<Vec<u8>>,
    last: Pixmap,
    /// The frame of the last picture. It is written once it is known how long that stays.
    open: Frame<'static>,
}

impl Gif {
    pub(super) fn new(first: Pixmap) -> Result<Self, EncodingError> {
        let [width, height] = [first.width(), first.height()].map(|side| side as u16);
        let mut encoder = Encoder::new(Vec::new(), width, height, &[])?;
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self { encoder, open: frame([0, 0, width, height], first.data().to_vec()), last: first })
    }

    pub(super) fn add(&mut self, picture: Pixmap) -> Result<(), EncodingError> {
        let (width, [old, new]) =
            (picture.width() as usize, [&self.last, &picture].map(|it| it.data().as_chunks::<4>().0));
        let changed = old.iter().zip(new).positions(|(old, new)| old != new);
        let spans = [changed.clone().map(|at| at % width).minmax(), changed.map(|at| at / width).minmax()];
        let [Some((left, right)), Some((top, bottom))] = spans.map(|span| span.into_option()) else {
            self.open.delay = self.open.delay.saturating_add(DELAY);
            return Ok(());
        };
        let within = (top..=bottom).flat_map(|row| row * width + left..=row * width + right);
        let pixels = within.flat_map(|at| if old[at] == new[at] { [0; 4] } else { new[at] }).collect();
        let next = frame([left, top, right + 1 - left, bottom + 1 - top].map(|it| it as u16), pixels);
        self.last = picture;
        self.encoder.write_frame(&std::mem::replace(&mut self.open, next))
    }

    pub(super) fn finish(mut self) -> Result<Vec<u8>, EncodingError> {
        self.encoder.write_frame(&self.open)?;
        self.encoder.into_inner()
    }
}

fn frame([left, top, width, height]: [u16; 4], mut pixels: Vec<u8>) -> Frame<'static> {
    let frame = Frame::from_rgba_speed(width, height, &mut pixels, SAMPLING);
    Frame { left, top, delay: DELAY, dispose: DisposalMethod::Keep, ..frame }
}

#[cfg(test)]
mod tests {
    use resvg::tiny_skia::{Color, ColorU8};

    use super::*;

    #[test]
    fn a_frame_holds_only_what_has_changed_and_stays_until_the_next() {
        let mut blank = Pixmap::new(20, 10).unwrap();
        blank.fill(Color::WHITE);
        let mut dotted = blank.clone();
        [43, 65].into_iter().for_each(|at| dotted.pixels_mut()[at] = ColorU8::from_rgba(200, 0, 0, 255).premultiply());
        let mut gif = Gif::new(blank.clone()).unwrap();
        [blank.clone(), blank, dotted].into_iter().for_each(|picture| gif.add(picture).unwrap());

        let mut options = gif::DecodeOptions::new();
        options.set_color_output(gif::ColorOutput::RGBA);
        let bytes = gif.finish().unwrap();
        let frames: Vec<Frame> = options.read_info(&bytes[..]).unwrap().into_iter().try_collect().unwrap();
        let places = frames.iter().map(|it| [it.left, it.top, it.width, it.height, it.delay]).collect_vec();
        assert_eq!(places, [[0, 0, 20, 10, 3 * DELAY], [3, 2, 3, 2, DELAY]]);
        assert_eq!((&frames[1].buffer[..4], frames[1].buffer[7]), (&[200, 0, 0, 255][..], 0));
    }
}
