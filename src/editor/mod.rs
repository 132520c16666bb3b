//! The editor, as Bevy plugins.
