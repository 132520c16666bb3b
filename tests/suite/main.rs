//! The integration tests. They are one crate because each test binary links Bevy.

mod commands;
mod dcel;
#[cfg(unix)]
mod manual;
mod reconstruction;
#[cfg(unix)]
mod saving;
mod scratch;
