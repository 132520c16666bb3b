//! The integration tests. They are one crate because each test binary links Bevy.
