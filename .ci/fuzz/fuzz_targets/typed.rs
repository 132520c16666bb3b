//! Recognising a format, and the typed text formats, which only their layout tells apart.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| threeview_fuzz::exercise(bytes, None));
