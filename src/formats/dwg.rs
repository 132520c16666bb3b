//! DWG, which is read by turning it into DXF.

use super::error::{FileError, Result};
use crate::geometry::Progress;

#[cfg(feature = "dwg")]
pub(super) fn to_dxf(bytes: &[u8], progress: &Progress) -> Result<Vec<u8>> {
    use acadrust::{DwgReadOptions, DwgReader, DxfWriter};

    let bytes = std::io::Cursor::new(bytes.to_vec());
    let options = DwgReadOptions::default().with_max_decompressed_bytes(super::limits::UNPACKED_BYTES as usize);
    super::pace::guarded("DWG", progress, move || {
        let document = DwgReader::from_stream_with_options(bytes, options).read();
        document.and_then(|document| DxfWriter::new(&document).write_to_vec()).map_err(|error| {
            FileError::new(format!("the DWG cannot be read ({error})")).with_cure("save it again, or as DXF")
        })
    })
}

#[cfg(not(feature = "dwg"))]
pub(super) fn to_dxf(_: &[u8], _: &Progress) -> Result<Vec<u8>> {
    Err(FileError::new("this is a DWG file, and this build has no `dwg` feature").with_cure("save it as DXF"))
}
