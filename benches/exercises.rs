//! Sets a missing-line exercise for each of 1,000 seeds at each level, checks it, and times the setting.
//!
//! `SEEDS=100` in the environment takes fewer.

use std::error::Error;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use threeview::formats::{ReadOptions, read};
use threeview::geometry::Progress;
use threeview::reconstruct::{Options, reconstruct};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn run(folder: &Path, arguments: &str) -> Result<Value> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_threeview"));
    let output = command.current_dir(folder).args(arguments.split(' ')).arg("--json").output()?;
    if !output.status.success() {
        return Err(format!("{arguments}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// How many solids fit a file of views; `None` if the search did not end.
fn solutions(path: &Path) -> Result<Option<usize>> {
    let (mut options, progress) = (Options::default(), Progress::new());
    options.diagnose = false;
    let loaded = read(path, &ReadOptions::default(), &progress)?;
    let found = reconstruct(loaded.content.drawing().ok_or("there is no drawing")?, &options, &progress)?;
    Ok(found.complete.then_some(found.count))
}

/// The milliseconds that setting took, and whether the question has no solid, and its key one and full marks.
fn trial(folder: &Path, level: u8, seed: usize) -> Result<(f64, bool)> {
    let set = run(folder, &format!("exercise --level {level} --seed {seed} -o set.ron --key key.txt"))?;
    let counts = [solutions(&folder.join("set.ron"))?, solutions(&folder.join("key.txt"))?];
    let score = run(folder, "mark set.ron key.txt")?["answers"][0]["score"].take();
    Ok((
        1e3 * set["seconds"]["compute"].as_f64().ok_or("there is no time")?,
        counts == [Some(0), Some(1)] && score == 100,
    ))
}

fn main() -> Result<()> {
    let (folder, seeds) = (tempfile::tempdir()?, std::env::var("SEEDS").map_or(Ok(1000), |count| count.parse())?);
    let mut failures = Vec::new();
    println!("| Level | Sound | Median | 99 in 100 | Slowest |\n|---|---|---|---|---|");
    for level in 1..=5 {
        let mut trials: Vec<_> = (0..seeds).map(|seed| trial(folder.path(), level, seed)).collect::<Result<_>>()?;
        failures.extend((0..seeds).filter(|&seed| !trials[seed].1).map(|seed| (level, seed)));
        trials.sort_by(|a, b| a.0.total_cmp(&b.0));
        let [median, most, all] = [50, 99, 100].map(|share| trials[(seeds * share).div_ceil(100) - 1].0);
        let sound = trials.iter().filter(|trial| trial.1).count();
        println!("| {level} | {sound} of {seeds} | {median:.1} ms | {most:.1} ms | {all:.1} ms |");
    }
    if failures.is_empty() { Ok(()) } else { Err(format!("these levels and seeds fail: {failures:?}").into()) }
}
