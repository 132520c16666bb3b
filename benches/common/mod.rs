//! What more than one benchmark needs.

use std::fmt::Write;

use itertools::{Itertools, iproduct};

/// Quadrilaterals whose corners are shaken off a grid, and the outer face.
pub(crate) fn quilt(columns: usize, rows: usize) -> Result<String, std::fmt::Error> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = format!("{} {}\n", (columns + 1) * (rows + 1), columns * rows + 1);
    for (row, column) in iproduct!(0..=rows, 0..=columns) {
        writeln!(text, "{} {}", 1000 * column + rng.usize(..400), 1000 * row + rng.usize(..400))?;
    }
    let number = |(column, row): (usize, usize)| 1 + column + row * (columns + 1);
    for (y, x) in iproduct!(0..rows, 0..columns) {
        writeln!(text, "{}", [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)].map(number).iter().format(" "))?;
    }
    let up_and_across = (0..rows).map(|y| (0, y)).chain((0..columns).map(|x| (x, rows)));
    let down_and_back = up_and_across.clone().map(|(x, y)| (columns - x, rows - y));
    writeln!(text, "{}", up_and_across.chain(down_and_back).map(number).format(" "))?;
    Ok(text)
}

/// The most memory that this process has held, where Linux tells it.
pub(crate) fn peak_mebibytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes / 1024.0)
}
