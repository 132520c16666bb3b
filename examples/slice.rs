//! Cuts a cube square to its diagonal, where the section is a regular hexagon: `cargo run --example slice`.

use threeview::geometry::{DVec3, Plane, Progress};
use threeview::solid::Solid;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let cube = Solid::cuboid(DVec3::splat(40.0))?;
    let plane = Plane::new(cube.bounds().centre(), DVec3::ONE).ok_or("the normal has no direction")?;
    let halves = cube.slice(plane, &Progress::new())?;
    println!("section: {} sides, {:.1} mm²", halves.section_outline.len(), halves.section_area);
    for (side, half) in [("above", halves.above), ("below", halves.below)] {
        let half = half.ok_or("the plane misses the cube")?;
        println!("{side}: {} faces, {:.1} mm³", half.faces().len(), half.volume().unwrap_or_default());
    }
    Ok(())
}
