//! Holds the source to the layering that docs/architecture.md describes.

use std::path::{Path, PathBuf};

/// Each may use only those before it.
const LAYERS: [&str; 9] =
    ["geometry", "planar", "solid", "drawing", "reconstruct", "exercise", "formats", "cli", "editor"];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|path| path.extension() == Some("rs".as_ref())).collect()
}

/// What the code of a layer may not mention.
fn forbidden(layer: usize) -> Vec<String> {
    let is_before = |name: &str| layer < LAYERS.iter().position(|&other| other == name).unwrap();
    let mut words: Vec<String> = LAYERS[layer + 1..].iter().map(|later| format!("crate::{later}")).collect();
    // A group at the crate's root could hide a layer's name from this search.
    words.push("crate::{".into());
    words.extend(["std::fs", "std::path", "std::io"].into_iter().filter(|_| is_before("formats")).map(String::from));
    words.extend(["bevy", "egui"].into_iter().filter(|_| is_before("editor")).map(String::from));
    words
}

#[test]
fn each_folder_uses_only_those_before_it() {
    let mut faults = Vec::new();
    for (layer, name) in LAYERS.into_iter().enumerate() {
        let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(name));
        assert!(!files.is_empty(), "{name} has no source");
        for file in files {
            let text = std::fs::read_to_string(&file).unwrap();
            let code = (1..).zip(text.lines()).filter(|(_, line)| !line.trim_start().starts_with("//"));
            let words = forbidden(layer);
            let breaches = code.filter(|(_, line)| words.iter().any(|word| line.contains(word)));
            faults.extend(breaches.map(|(number, line)| format!("{}:{number}: {line}", file.display())));
        }
    }
    assert_eq!(faults.join("\n"), "");
}
