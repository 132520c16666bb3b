//! From a path or bytes to [`Content`](super::Content).

use std::path::Path;

use super::detect::detect;
use super::error::{FileError, Result};
use super::text::decode;
use super::{Format, Loaded, document, read_file};
use crate::geometry::Progress;

/// Which model axes run right and up in each view of a `views` file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axes {
    /// Top x, y; front x, z; side y, z.
    ZUp,
    /// Top x, z; front x, y; side y, z.
    YUp,
    /// Top x, z; front x, y; side z, y.
    YUpUpright,
    /// Top x, y; front -z, y; side x, -z.
    Folded,
}

/// How to read a file. The default suits nearly all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Read it as this format, and do not recognise one.
    pub format: Option<Format>,
    /// The axes of a `views` file, if they are not to be worked out.
    pub axes: Option<Axes>,
}

/// Reads a file of any format; `-` is standard input.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions, progress: &Progress) -> Result<Loaded, FileError> {
    let path = path.as_ref();
    read_bytes(&read_file(path)?, options, progress).map_err(|error| error.in_file(path))
}

/// Reads the bytes of a file of any format.
pub fn read_bytes(bytes: &[u8], options: &ReadOptions, progress: &Progress) -> Result<Loaded, FileError> {
    progress.report("Reading", 0.0);
    let format = options.format.or_else(|| detect(bytes)).ok_or_else(|| FileError::new("the format is not known"))?;
    match format {
        Format::Ron => Ok(Loaded::new(document::read(&decode(bytes), progress)?, format)),
        _ => Err(FileError::new(format!("{format} files cannot be read"))),
    }
}
