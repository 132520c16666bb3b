//! The tessellated bodies of AP242, which are meshes.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::syntax::Node;
use super::units::Units;
use crate::formats::error::Result;
use crate::formats::limits;
use crate::formats::mesh::Mesh;
use crate::geometry::{Precision, Progress};

pub(super) fn read(bodies: &[(Node<'_>, Units)], progress: &Progress) -> Result<Mesh> {
    // Programs keep such meshes for display, in single precision.
    let mut mesh = Mesh { precision: Precision::Single, ..Mesh::default() };
    let (mut firsts, mut count) = (FxHashMap::default(), 0);
    for &(body, units) in bodies {
        let items = if body.name.starts_with("TESSELLATED_") { body.children(1)? } else { vec![body] };
        for item in items.into_iter().filter(|item| item.name.contains("TRIANGULATED_")) {
            progress.check()?;
            let coordinates = item.child(1)?;
            let points = coordinates.list(2)?;
            let first = *firsts.entry(coordinates.position).or_insert(mesh.points.len());
            if first == mesh.points.len() {
                (0..points.len()).try_for_each(|at| {
                    points.list(at).and_then(|list| units.coordinates(list)).map(|point| mesh.points.push(point))
                })?;
            }
            for corners in triangles(item, points.len())? {
                count = limits::check_count(count + 1, "triangles")?;
                mesh.polygons.add_face(&corners.map(|corner| (first + corner) as u32));
            }
        }
    }
    Ok(mesh)
}

/// The triangles of a face or a set, by the positions of their corners among so many points.
fn triangles(item: Node<'_>, count: usize) -> Result<Vec<[usize; 3]>> {
    let is_complex = item.name.starts_with("COMPLEX_");
    let last = item.len().saturating_sub(1);
    let chosen = item.list(last.saturating_sub(1 + usize::from(is_complex)))?;
    let position = |number: f64, count: usize| {
        (number as usize)
            .checked_sub(1)
            .filter(|&position| position < count)
            .ok_or_else(|| item.malformed("a point that it uses"))
    };
    let corner = |number: f64| match chosen.len() {
        0 => position(number, count),
        length => position(chosen.number(position(number, length)?)?, count),
    };
    let runs = |at: usize| -> Result<Vec<Vec<usize>>> {
        let runs = item.list(at)?;
        let run = |run: Node<'_>| (0..run.len()).map(|at| corner(run.number(at)?)).try_collect();
        (0..runs.len()).map(|at| run(runs.list(at)?)).collect()
    };
    let (strips, fans) = (if is_complex { runs(last - 1)? } else { Vec::new() }, runs(last)?);
    let of_strips = strips.iter().flat_map(|strip| strip.array_windows().enumerate());
    let of_strips = of_strips.map(|(at, &[a, b, c])| if at % 2 == 0 { [a, b, c] } else { [b, a, c] });
    let of_fans = fans.iter().flat_map(|fan| fan.array_windows().skip(1).map(|&[b, c]| [fan[0], b, c]));
    Ok(of_strips.chain(of_fans).collect())
}
