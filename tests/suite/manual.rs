//! Runs every command that the README, the docs and `--help` show.
//!
//! Each page starts in a folder with the gallery in `assets/` and the files of [`STOCK`], and its commands run in
//! order. A command that is to fail says so in a comment, as `# exits 1`.

use std::path::{Path, PathBuf};

use crate::scratch::Scratch;

const COMMANDS: [&str; 11] = [
    "info",
    "convert",
    "transform",
    "combine",
    "project",
    "reconstruct",
    "slice",
    "exercise",
    "mark",
    "dcel",
    "completions",
];

/// Makes the files that examples take for granted.
const STOCK: &str = "set -e
    for format in stl obj ply 3mf step ron txt; do threeview convert part.off -o part.$format; done
    for file in views.txt sheet.dxf sheet.svg; do threeview project part.off -o $file; done
    for view in top front side; do threeview project part.off --views $view -o $view.dxf; done
    threeview transform part.off --translate 5,5,5 -o tool.stl
    threeview convert part.off --format wireframe -o wireframe.txt
    printf '3 2\\n0 0\\n4 0\\n0 3\\n1 2 3\\n3 2 1\\n' > mesh.txt
    mkdir -p .local/share/bash-completion/completions";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The line as it would be typed with the program installed, if it runs a command of the program.
fn as_command(line: &str) -> Option<String> {
    let line = line.trim().trim_start_matches("$ ");
    let through_cargo =
        || Some(line.strip_prefix("cargo run ")?.split_once("-- ")?.1).filter(|_| !line.contains("--example"));
    let arguments = line.strip_prefix("threeview ").or_else(through_cargo)?;
    // A word in capitals or brackets makes it a synopsis.
    let is_placeholder =
        |word: &str| word.starts_with('[') || ["FILE", "IN", "OUT", "SOLID", "DRAWING..."].contains(&word);
    let is_command = COMMANDS.contains(&arguments.split(' ').next()?) && !arguments.split(' ').any(is_placeholder);
    is_command.then(|| format!("threeview {arguments}"))
}

/// Runs the commands, and describes those that end in another way than they say.
fn failures(page: &str, commands: &[String]) -> Vec<String> {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink(root().join("assets"), scratch.path("assets")).unwrap();
    crate::scratch::texts(&scratch.shell(STOCK).output().unwrap(), 0);
    let failure = |command: &String| {
        let wanted = command.split_once("# exits ").map_or("0", |(_, status)| &status[..1]).parse().ok();
        let output = scratch.shell(command).output().unwrap();
        (output.status.code() != wanted)
            .then(|| format!("{page}: {command}\n{}", String::from_utf8_lossy(&output.stderr)))
    };
    commands.iter().filter_map(failure).collect()
}

#[test]
fn the_commands_in_the_readme_and_the_docs_run() {
    let docs = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages: Vec<PathBuf> =
        docs.filter(|path| path.extension() == Some("md".as_ref())).chain([root().join("README.md")]).collect();
    let (mut count, mut failed) = (0, Vec::new());
    for page in pages {
        let text = std::fs::read_to_string(&page).unwrap().replace("\\\n", " ");
        let code = text.split("```").skip(1).step_by(2);
        let commands: Vec<String> = code.flat_map(str::lines).filter_map(as_command).collect();
        count += commands.len();
        failed.extend(failures(&page.file_name().unwrap().to_string_lossy(), &commands));
    }
    assert!(count >= COMMANDS.len() && failed.is_empty(), "{}", failed.join("\n"));
}

#[test]
fn the_examples_in_each_help_run() {
    for command in COMMANDS.into_iter().chain([""]) {
        let help = Scratch::new().run(&format!("{command} --help"));
        // Two spaces set a description apart from its example.
        let examples = help
            .split_once("Example")
            .unwrap()
            .1
            .lines()
            .filter_map(|line| as_command(line.trim().split("  ").next()?));
        let examples: Vec<String> = examples.collect();
        assert!(!examples.is_empty(), "{command}");
        assert_eq!(failures(command, &examples).join("\n"), "");
    }
}
