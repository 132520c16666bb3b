//! The integration tests. They are one crate because each test binary links Bevy.

mod commands;
mod dcel;
mod drawings;
mod exercises;
mod layering;
#[cfg(unix)]
mod manual;
mod mistakes;
mod reconstruction;
#[cfg(unix)]
mod saving;
mod scratch;
#[cfg(all(target_os = "linux", feature = "editor"))]
mod window;
