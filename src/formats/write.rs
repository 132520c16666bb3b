//! From [`Content`] to bytes or a path.

use std::path::Path;

use super::error::{FileError, Result};
use super::{Content, Document, Format, document, write_file};
use crate::drawing::Drawing;
use crate::solid::Solid;

/// How to write a file. The default suits nearly all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Write this format, whatever the extension says.
    pub format: Option<Format>,
    /// Write STL and PLY as binary, which is smaller, and in STL keeps only seven digits.
    pub binary: bool,
    /// How far the facets of a mesh may stray from a true cylinder.
    pub chord_tolerance: Option<f64>,
}

/// Writes a file whole or not at all, and returns a sentence for each thing that its format cannot hold.
///
/// The path `-` is standard output.
pub fn write(path: impl AsRef<Path>, content: &Content, options: &WriteOptions) -> Result<Vec<String>, FileError> {
    let path = path.as_ref();
    let format = options.format.or_else(|| Format::from_path(path)).ok_or_else(|| FileError::new("no format"))?;
    write_file(path, &to_bytes(content, format, options).map_err(|error| error.in_file(path))?)?;
    Ok(Vec::new())
}

/// The bytes of a file of this format.
pub fn to_bytes(content: &Content, format: Format, options: &WriteOptions) -> Result<Vec<u8>, FileError> {
    match content {
        _ if format == Format::Ron => document::write(&Document::from(content.clone())),
        Content::Solid(solid) => write_solid(solid, format, options),
        Content::Drawing(drawing) => write_drawing(drawing, format, options),
        Content::Document(_) => Err(FileError::new(format!("a document cannot be written as {format}"))),
    }
}

fn write_solid(_solid: &Solid, format: Format, _options: &WriteOptions) -> Result<Vec<u8>> {
    Err(FileError::new(format!("a solid cannot be written as {format}")))
}

fn write_drawing(_drawing: &Drawing, format: Format, _options: &WriteOptions) -> Result<Vec<u8>> {
    Err(FileError::new(format!("a drawing cannot be written as {format}")))
}
