//! The `threeview` program: the commands, or with none of them the editor.

use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    threeview::cli::run(open_editor)
}

#[cfg(feature = "editor")]
fn open_editor(file: Option<&Path>) -> Result<(), String> {
    threeview::editor::run(file).map_err(|error| error.to_string())
}

#[cfg(not(feature = "editor"))]
fn open_editor(_file: Option<&Path>) -> Result<(), String> {
    Err("this build has no editor; build it with the default features, or see `threeview --help` for the commands"
        .into())
}
