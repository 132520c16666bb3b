//! Seeded mistakes in the drawings of machined parts, and how often the diagnosis finds them.
//!
//! `TRIALS=20 cargo test --test suite mistakes -- --nocapture` makes twenty of each kind in each drawing and prints
//! the rates.

use fastrand::Rng;
use threeview::drawing::{Drawing, Line, LineKind};
use threeview::formats::{ReadOptions, read};
use threeview::geometry::{DVec2, Progress};
use threeview::reconstruct::{Diagnosis, Options, Reconstruction, reconstruct};

const GAP: f64 = 1e-6;

fn solve(drawing: &Drawing) -> Reconstruction {
    let mut options = Options::default();
    options.time_limit = None;
    reconstruct(drawing, &options, &Progress::new()).unwrap()
}

/// Spoils each drawing until it has no solution, and gives the share of those trials whose diagnosis passes.
fn rate<Mistake>(
    what: &str,
    spoil: impl Fn(&mut Drawing, &mut Rng) -> Mistake,
    passes: impl Fn(&Drawing, Mistake, &Diagnosis) -> bool,
) -> f64 {
    let trials = std::env::var("TRIALS").map_or(1, |count| count.parse().unwrap());
    let (mut passed, mut made, mut named) = (0, 0, 0);
    for case in 0..24 {
        let path = format!("{}/tests/fixtures/machined/{case:02}.txt", env!("CARGO_MANIFEST_DIR"));
        let loaded = read(path, &ReadOptions::default(), &Progress::new()).unwrap();
        let (right, mut rng) = (loaded.content.drawing().unwrap(), Rng::with_seed(case));
        let spoilt = (0..20 * trials).map(|_| {
            let mut drawing = right.clone();
            (spoil(&mut drawing, &mut rng), solve(&drawing))
        });
        for (mistake, found) in spoilt.filter(|(_, found)| found.count == 0).take(trials) {
            passed += u32::from(passes(right, mistake, &found.diagnosis));
            named += found.diagnosis.unexplained.len() as u32;
            made += 1;
        }
    }
    println!("{what}: {passed} of {made}, naming {:.1} stretches on average", f64::from(named) / f64::from(made));
    f64::from(passed) / f64::from(made)
}

/// Whether some repair gives back all that the right drawing means, and so the drawn part.
fn is_repaired(right: &Drawing, (): (), diagnosis: &Diagnosis) -> bool {
    let measures = |drawing: &Drawing| {
        solve(drawing)
            .solutions
            .iter()
            .map(|solid| DVec2::new(solid.volume().unwrap(), solid.area()))
            .collect::<Vec<_>>()
    };
    let wanted = measures(right);
    diagnosis.repairs.iter().any(|repair| {
        let got = measures(&repair.drawing);
        wanted.iter().all(|wanted| got.iter().any(|got| got.distance(*wanted) <= GAP * wanted.length()))
    })
}

fn pick(drawing: &Drawing, rng: &mut Rng) -> (usize, usize) {
    let view = rng.usize(..drawing.views.len());
    (view, rng.usize(..drawing.views[view].lines.len()))
}

#[test]
fn a_stray_line_is_repaired() {
    let spoil = |drawing: &mut Drawing, rng: &mut Rng| {
        let lines = &mut drawing.views[rng.usize(..3)].lines;
        let [start, mut end] = [(); 2].map(|()| {
            let line = &lines[rng.usize(..lines.len())];
            if rng.bool() { line.start } else { line.end }
        });
        if let Some(axis) = rng.choice([Some(0), Some(1), None]).flatten() {
            end[axis] = start[axis];
        }
        lines.push(Line::new(start, end, if rng.bool() { LineKind::Visible } else { LineKind::Hidden }));
    };
    assert!(rate("stray line", spoil, is_repaired) >= 0.95);
}

#[test]
fn a_line_of_the_wrong_type_is_repaired() {
    let spoil = |drawing: &mut Drawing, rng: &mut Rng| {
        let (view, line) = pick(drawing, rng);
        let kind = &mut drawing.views[view].lines[line].kind;
        *kind = if *kind == LineKind::Hidden { LineKind::Visible } else { LineKind::Hidden };
    };
    assert!(rate("wrong type", spoil, is_repaired) >= 0.95);
}

#[test]
fn a_missing_line_is_repaired() {
    let spoil = |drawing: &mut Drawing, rng: &mut Rng| {
        let (view, line) = pick(drawing, rng);
        drawing.views[view].lines.remove(line);
    };
    assert!(rate("missing line", spoil, is_repaired) >= 0.95);
}
