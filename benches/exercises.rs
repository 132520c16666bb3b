//! Sets a missing-line exercise for each of 1,000 seeds at each level, checks it, and times the setting.
//!
//! `SEEDS=100` in the environment takes fewer.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use serde_json::Value;
use threeview::formats::{ReadOptions, read};
use threeview::geometry::Progress;
use threeview::reconstruct::{Options, Reconstruction, reconstruct};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn run(folder: &Path, arguments: &str) -> Result<Value> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_threeview"));
    let output = command.current_dir(folder).args(arguments.split(' ')).arg("--json").output()?;
    if !output.status.success() {
        return Err(format!("{arguments}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(serde_json::from_slice(&output.stdout)?)
}

fn solved(path: &Path, time_limit: Duration) -> Result<Reconstruction> {
    let (mut options, progress) = (Options::default(), Progress::new());
    (options.diagnose, options.time_limit) = (false, Some(time_limit));
    let loaded = read(path, &ReadOptions::default(), &progress)?;
    Ok(reconstruct(loaded.content.drawing().ok_or("there is no drawing")?, &options, &progress)?)
}

struct Trial {
    milliseconds: f64,
    /// The question has no solid, and its key has one and gets full marks.
    is_sound: bool,
    /// The search for a solid of the question met its time limit.
    is_cut_short: bool,
}

fn trial(folder: &Path, level: u8, seed: usize) -> Result<Trial> {
    let set = run(folder, &format!("exercise --level {level} --seed {seed} -o set.ron --key key.txt"))?;
    // Among curved faces, a search that can find nothing may go on for a minute.
    let question = solved(&folder.join("set.ron"), Duration::from_secs(1))?;
    let key = solved(&folder.join("key.txt"), Duration::from_secs(60))?;
    let score = run(folder, "mark set.ron key.txt")?["answers"][0]["score"].take();
    Ok(Trial {
        milliseconds: 1e3 * set["seconds"]["compute"].as_f64().ok_or("there is no time")?,
        is_sound: question.count == 0 && key.count == 1 && key.complete && score == 100,
        is_cut_short: !question.complete,
    })
}

fn main() -> Result<()> {
    let (folder, seeds) = (tempfile::tempdir()?, std::env::var("SEEDS").map_or(Ok(1000), |count| count.parse())?);
    let mut failures = Vec::new();
    println!("| Level | Sound | Cut short | Median | 99 in 100 | Slowest |\n|---|---|---|---|---|---|");
    for level in 1..=5 {
        let mut trials: Vec<_> = (0..seeds).map(|seed| trial(folder.path(), level, seed)).collect::<Result<_>>()?;
        failures.extend((0..seeds).filter(|&seed| !trials[seed].is_sound).map(|seed| (level, seed)));
        trials.sort_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds));
        let [median, most, all] = [50, 99, 100].map(|share| trials[(seeds * share).div_ceil(100) - 1].milliseconds);
        let sound = trials.iter().filter(|trial| trial.is_sound).count();
        let cut_short = trials.iter().filter(|trial| trial.is_cut_short).count();
        println!("| {level} | {sound} of {seeds} | {cut_short} | {median:.1} ms | {most:.1} ms | {all:.1} ms |");
    }
    if failures.is_empty() { Ok(()) } else { Err(format!("these levels and seeds fail: {failures:?}").into()) }
}
