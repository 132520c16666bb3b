//! Files that are compressed whole, as `.stpZ` and `.svgz` are.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::error::{FileError, Result};
use super::limits;
use crate::geometry::Progress;

/// So much is unpacked between two looks at the cancel.
const STRIDE: u64 = 1 << 22;

/// What the bytes unpack to, or the bytes themselves if they are not gzipped.
pub(super) fn unzipped<'a>(bytes: &'a [u8], progress: &Progress) -> Result<Cow<'a, [u8]>> {
    if !bytes.starts_with(&[0x1f, 0x8b, 0x08]) {
        return Ok(Cow::Borrowed(bytes));
    }
    let (mut decoder, mut unpacked) = (MultiGzDecoder::new(bytes), Vec::new());
    let broken = |error| {
        FileError::new(format!("the file is gzipped, and cannot be unpacked: {error}")).with_cure("copy it again")
    };
    while (&mut decoder).take(STRIDE).read_to_end(&mut unpacked).map_err(broken)? > 0 {
        progress.check()?;
        if unpacked.len() as u64 > limits::UNPACKED_BYTES {
            let cause = format!("the file unpacks to more than the limit of {} bytes", limits::UNPACKED_BYTES);
            return Err(FileError::new(cause).with_cure("simplify the model"));
        }
    }
    Ok(Cow::Owned(unpacked))
}
