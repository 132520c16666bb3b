//! Finds every solid whose top and front views are both a plain square: `cargo run --example reconstruct`.

use threeview::drawing::{Drawing, Line, LineKind, View, ViewName};
use threeview::geometry::{DVec2, Progress};
use threeview::reconstruct::{Options, reconstruct};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let corners = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|corner| corner * 30.0);
    let square = |frame| {
        let mut view = View::new(frame);
        view.lines.extend((0..4).map(|at| Line::new(corners[at], corners[(at + 1) % 4], LineKind::Visible)));
        view
    };
    let views = [ViewName::Top, ViewName::Front].into_iter().filter_map(ViewName::frame).map(square);

    let found = reconstruct(&Drawing::new(views.collect()), &Options::default(), &Progress::new())?;
    println!("{} solids fit", found.count);
    for solid in &found.solutions {
        println!("{} faces, {:.0} mm³", solid.faces().len(), solid.volume().unwrap_or_default());
    }
    Ok(())
}
