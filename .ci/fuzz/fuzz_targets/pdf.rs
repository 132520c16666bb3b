#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| threeview_fuzz::exercise(bytes, Some(threeview::formats::Format::Pdf)));
