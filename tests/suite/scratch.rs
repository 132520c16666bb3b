//! A folder to run the program in, and the small files that tests start from.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_threeview");

/// An L of 40 by 30 with legs 10 thick, 20 deep: 8 faces and a volume of 12,000.
pub(crate) const L_BLOCK: &str = "OFF\n12 8 0\n\
    0 0 0\n40 0 0\n40 0 10\n10 0 10\n10 0 30\n0 0 30\n0 20 0\n40 20 0\n40 20 10\n10 20 10\n10 20 30\n0 20 30\n\
    6 0 1 2 3 4 5\n6 11 10 9 8 7 6\n4 0 6 7 1\n4 1 7 8 2\n4 2 8 9 3\n4 3 9 10 4\n4 4 10 11 5\n4 5 11 6 0\n";
pub(crate) const L_VOLUME: f64 = 12_000.0;

/// A folder that is removed when the test ends. It starts with the L-block in `part.off`.
pub(crate) struct Scratch(tempfile::TempDir);

impl Scratch {
    pub(crate) fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        scratch.write("part.off", L_BLOCK);
        scratch
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in the folder, in order.
    pub(crate) fn names(&self) -> Vec<OsString> {
        let mut names: Vec<_> = self.0.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name()).collect();
        names.sort();
        names
    }

    /// The program with these arguments, which are split at spaces. It finds no display.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = self.prepared(PROGRAM);
        command.args(arguments.split_whitespace());
        command
    }

    /// A shell that knows `threeview`, and has this folder for its home.
    pub(crate) fn shell(&self, line: &str) -> Command {
        let others = std::env::var_os("PATH").unwrap_or_default();
        let folders = Path::new(PROGRAM).parent().map(Path::to_owned).into_iter().chain(std::env::split_paths(&others));
        let mut command = self.prepared("sh");
        command.args(["-c", line]).env("PATH", std::env::join_paths(folders).unwrap()).env("HOME", self.0.path());
        command
    }

    fn prepared(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    /// Runs the program, expects this exit status, and gives its standard output and its standard error.
    #[track_caller]
    pub(crate) fn exits(&self, status: i32, arguments: &str) -> (String, String) {
        texts(&self.command(arguments).output().unwrap(), status)
    }

    /// Runs a command that must succeed, and gives its standard output.
    #[track_caller]
    pub(crate) fn run(&self, arguments: &str) -> String {
        self.exits(0, arguments).0
    }

    /// Runs a command that must succeed, with `--json`.
    #[track_caller]
    pub(crate) fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    /// Runs a command that must be refused with these words, and must write nothing.
    #[track_caller]
    pub(crate) fn assert_refuses(&self, arguments: &str, words: &str) {
        let before = self.names();
        let (output, message) = self.exits(2, arguments);
        assert!(output.is_empty() && message.contains(words), "{output}{message}");
        assert_eq!(self.names(), before);
    }

    #[track_caller]
    pub(crate) fn assert_volume(&self, file: &str, volume: f64) {
        let found = self.json(&format!("info {file}"))["volume"].as_f64().unwrap();
        assert!((found - volume).abs() < 1e-6 * volume, "{file} has a volume of {found}, not {volume}");
    }
}

/// The standard output and the standard error of a process that must have ended with this status.
#[track_caller]
pub(crate) fn texts(output: &Output, status: i32) -> (String, String) {
    let [out, error] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    assert_eq!(output.status.code(), Some(status), "{out}{error}");
    (out, error)
}
