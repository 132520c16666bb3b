//! The `threeview` program: the commands, or with none of them the editor.

fn main() -> std::process::ExitCode {
    threeview::run_program()
}
