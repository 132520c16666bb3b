//! Checksums would stop nearly every changed archive, so an input that is no archive is packed as a model.
#![no_main]

use std::io::{Cursor, Write};

use threeview::formats::Format;
use zip::write::SimpleFileOptions;

fn packed(model: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    archive.start_file("3D/3dmodel.model", stored).unwrap();
    archive.write_all(model).unwrap();
    archive.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let archive = if bytes.starts_with(b"PK") { bytes.to_vec() } else { packed(bytes) };
    threeview_fuzz::exercise(&archive, Some(Format::ThreeMf));
});
