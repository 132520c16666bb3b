//! The editor in a real window: `cargo test --test suite window -- --ignored`.

mod driver;
mod exercise;
mod modelling;
mod pictures;
mod sheet;
mod slicing;
mod story;

use crate::scratch::Scratch;

#[test]
fn with_no_display_the_editor_says_so_and_points_to_the_commands() {
    let output = Scratch::new().command("part.off").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2));
    assert!(message.contains("needs a display") && message.contains("threeview --help"), "{message}");
}
