//! What a file holds, once it is in memory.

use std::sync::Arc;

use super::{Document, Format};
use crate::drawing::Drawing;
use crate::geometry::Progress;
use crate::reconstruct::{Options, ReconstructError, Reconstruction, reconstruct};
use crate::solid::Solid;

/// What is read from a file, or written to one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content {
    /// A closed solid, an open surface or a wireframe.
    Solid(Arc<Solid>),
    /// Views that share an origin.
    Drawing(Drawing),
    /// The editor's document.
    Document(Box<Document>),
}

impl Content {
    /// The drawing, if this is one or is a document that has one.
    pub fn drawing(&self) -> Option<&Drawing> {
        match self {
            Self::Drawing(drawing) => Some(drawing),
            Self::Document(document) => document.drawing.as_ref(),
            Self::Solid(_) => None,
        }
    }
}

impl From<Solid> for Content {
    fn from(solid: Solid) -> Self {
        Self::Solid(Arc::new(solid))
    }
}

impl From<Drawing> for Content {
    fn from(drawing: Drawing) -> Self {
        Self::Drawing(drawing)
    }
}

impl From<Document> for Content {
    fn from(document: Document) -> Self {
        Self::Document(Box::new(document))
    }
}

/// A file that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// What it holds.
    pub content: Content,
    /// The format that it was recognised as.
    pub format: Format,
    /// What was mended, assumed or skipped, one sentence each.
    pub warnings: Vec<String>,
    /// The ways to read a drawing whose layout had to be worked out, likeliest first. Empty for any other file.
    pub readings: Vec<Reading>,
}

impl Loaded {
    pub(crate) fn new(content: impl Into<Content>, format: Format) -> Self {
        Self { content: content.into(), format, warnings: Vec::new(), readings: Vec::new() }
    }
}

/// One way to take the lines of a file as views.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// Completes "read as ...", such as "third angle" or "y-up axes". Empty for a format's ordinary reading.
    pub name: String,
    /// The views, so read.
    pub drawing: Drawing,
}

impl Reading {
    /// Reconstructs each reading in turn, and answers for the first that has a solution, or else for the first of
    /// all. The readings share the time limit.
    pub fn reconstruct_first<'a>(
        readings: &'a [Self],
        options: &Options,
        progress: &Progress,
    ) -> Result<(&'a Self, Reconstruction), ReconstructError> {
        let likeliest = readings.first().ok_or(ReconstructError::TooFewViews)?;
        let started = std::time::Instant::now();
        let mut options = options.clone();
        let (diagnose, time_limit) = (options.diagnose, options.time_limit);
        let time_left = || time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
        if readings.len() > 1 {
            options.diagnose = false;
            for reading in readings {
                options.time_limit = time_left();
                match reconstruct(&reading.drawing, &options, progress) {
                    Ok(found) if found.count > 0 => return Ok((reading, found)),
                    Err(ReconstructError::Cancelled(cancelled)) => return Err(cancelled.into()),
                    _ => {}
                }
            }
        }
        (options.diagnose, options.time_limit) = (diagnose, time_left());
        Ok((likeliest, reconstruct(&likeliest.drawing, &options, progress)?))
    }
}
