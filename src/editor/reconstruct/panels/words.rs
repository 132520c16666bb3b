//! Sentences whose names have the colours in which those things are lit.

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{Color32, FontId, TextFormat, Ui};

use crate::editor::reconstruct::Playback;
use crate::editor::reconstruct::scene::ASSUMED;
use crate::editor::reconstruct::spotlight::{Lit, lights};
use crate::editor::reconstruct::story::Story;
use crate::editor::reconstruct::topic::Topic;
use crate::editor::toolkit::widgets::{palette, strong_font};
use crate::reconstruct::Element;

/// Where a sentence first names an element.
pub(super) fn mention(sentence: &str, element: Element) -> Option<std::ops::Range<usize>> {
    let (name, sentence) = (element.to_string(), sentence.to_ascii_lowercase());
    let places = sentence.match_indices(&name).map(|(at, _)| at..at + name.len());
    places.into_iter().find(|place| !sentence[place.end..].starts_with(|next: char| next.is_ascii_digit()))
}

/// The sentence of a position.
pub(super) fn told(ui: &Ui, story: &Story, position: usize, size: f32) -> Option<LayoutJob> {
    Some(coloured(ui, story, &story.sentence(position)?, position, size))
}

/// The words of the beat or the step that is on show; `None` at the result.
pub(super) fn caption(ui: &Ui, story: &Story, playback: &Playback) -> Option<LayoutJob> {
    const SIZE: f32 = 14.0;
    let Some(beat) = playback.beat(story).or(story.beats.first().filter(|_| playback.position() == Some(0))) else {
        return told(ui, story, playback.position()?, SIZE);
    };
    let mut words = coloured(ui, story, &beat.cause, beat.opener(), SIZE);
    let sequel =
        TextFormat::simple(FontId::proportional(SIZE), palette(ui).text.lerp_to_gamma(palette(ui).weak_text, 0.5));
    words.append(&beat.sequel, 5.0, sequel);
    Some(words)
}

fn coloured(ui: &Ui, story: &Story, sentence: &str, position: usize, size: f32) -> LayoutJob {
    let named = |lit: Lit| Some((mention(sentence, lit.element)?, lit.colour));
    let mut names: Vec<_> = lights(story, position, palette(ui)).into_iter().filter_map(named).collect();
    names.sort_by_key(|(place, _)| place.start);
    names.dedup_by_key(|(place, _)| place.start);

    let (mut job, mut done) = (LayoutJob::default(), 0);
    let plain = TextFormat::simple(FontId::proportional(size), palette(ui).text);
    for (place, colour) in names {
        job.append(&sentence[done..place.start], 0.0, plain.clone());
        job.append(&sentence[place.clone()], 0.0, TextFormat::simple(strong_font(size), legible(ui, colour)));
        done = place.end;
    }
    job.append(&sentence[done..], 0.0, plain);
    job
}

/// A colour that is made for thick lines, for text.
pub(super) fn legible(ui: &Ui, colour: Color32) -> Color32 {
    colour.lerp_to_gamma(palette(ui).text, 0.18)
}

pub(super) fn topic_colour(ui: &Ui, topic: Topic) -> Color32 {
    match topic {
        Topic::Assumption | Topic::GoingBack => ASSUMED,
        Topic::DeadEnd => palette(ui).error,
        Topic::Solid => palette(ui).good,
        _ => palette(ui).accent,
    }
}
