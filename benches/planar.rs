//! Reads, checks and writes planar meshes of a hundred thousand and a million faces: `cargo bench --bench planar`.
//!
//! It fails unless the million takes under 3 s and 600 MiB, and at most 13 times as long as the hundred thousand.

mod common;

use std::error::Error;
use std::time::Instant;

use common::{peak_mebibytes, quilt};
use itertools::Itertools;
use threeview::formats::{Content, ReadOptions, read_bytes, verdict_text};
use threeview::geometry::Progress;
use threeview::planar::Verdict;

const MOST_SECONDS: f64 = 3.0;
const MOST_MEBIBYTES: f64 = 600.0;
const MOST_GROWTH: f64 = 13.0;
const RUNS: usize = 5;

fn main() -> Result<(), Box<dyn Error>> {
    println!("    faces   read  check  write  total (s, best of {RUNS})");
    let (small, large) = (best_total(400, 250)?, best_total(1250, 800)?);
    let (growth, peak) = (large / small, peak_mebibytes());
    println!("ten times the faces take {growth:.1} times as long");
    println!("peak memory: {}", peak.map_or("not known on this system".into(), |peak| format!("{peak:.0} MiB")));
    if large >= MOST_SECONDS || growth > MOST_GROWTH || peak.is_some_and(|peak| peak >= MOST_MEBIBYTES) {
        return Err(format!("the limits are {MOST_SECONDS} s, {MOST_GROWTH} times and {MOST_MEBIBYTES} MiB").into());
    }
    Ok(())
}

fn best_total(columns: usize, rows: usize) -> Result<f64, Box<dyn Error>> {
    let text = quilt(columns, rows)?;
    let runs: Vec<[f64; 4]> = (0..RUNS).map(|_| run(&text)).try_collect()?;
    let [read, check, write, total] = runs.into_iter().min_by(|a, b| a[3].total_cmp(&b[3])).ok_or("no runs")?;
    println!("{:9} {read:6.3} {check:6.3} {write:6.3} {total:6.3}", columns * rows);
    Ok(total)
}

/// The seconds for reading, checking, writing, and all three.
fn run(text: &str) -> Result<[f64; 4], Box<dyn Error>> {
    let (progress, start) = (Progress::new(), Instant::now());
    let content = read_bytes(text.as_bytes(), &ReadOptions::default(), &progress)?.content;
    let Content::Document(document) = content else { return Err("no document was read".into()) };
    let mesh = document.planar_mesh.ok_or("no mesh was read")?;
    let read = start.elapsed();
    let verdict = mesh.check(&progress)?;
    let checked = start.elapsed();
    std::hint::black_box(verdict_text(&mesh, &verdict));
    let written = start.elapsed();
    if !matches!(verdict, Verdict::Valid(_)) {
        return Err(verdict.to_string().into());
    }
    Ok([read, checked - read, written - checked, written].map(|time| time.as_secs_f64()))
}
