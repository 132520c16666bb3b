//! Draws a solid in three views, and writes the sheet: `cargo run --example draw`.

use threeview::drawing::{LineKind, ViewName, draw};
use threeview::formats::{Content, WriteOptions, write};
use threeview::geometry::Progress;
use threeview::solid::Solid;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pyramid = Solid::pyramid(5, 25.0, 40.0)?;
    let frames: Vec<_> = ViewName::THREE.into_iter().filter_map(ViewName::frame).collect();
    let drawing = draw(&pyramid, &frames, &Progress::new())?;
    for view in &drawing.views {
        let hidden = view.lines.iter().filter(|line| line.kind == LineKind::Hidden).count();
        println!("{:>5}: {} lines, {hidden} of them hidden", view.name, view.lines.len());
    }

    let sheet = std::env::temp_dir().join("pyramid.svg");
    write(&sheet, &Content::from(drawing), &WriteOptions::default(), &Progress::new())?;
    println!("wrote {}", sheet.display());
    Ok(())
}
