//! Section views: the half that is kept, and the outline of what was cut.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Frame, Line, LineKind, View, project, try_merge_lines};
use crate::geometry::{DVec2, DVec3, Plane, Progress};
use crate::solid::{Solid, SolidError};

/// A section view: the half below the plane, seen from above it, with what was cut in [`View::cut_loops`].
///
/// A face that lay in the plane already was not cut. The view is empty if nothing lies below the plane.
///
/// # Errors
///
/// If the solid is not closed, or the work is cancelled.
///
/// ```
/// use threeview::drawing::draw_section;
/// use threeview::geometry::{DVec3, Plane, Progress};
/// use threeview::solid::Solid;
///
/// let block = Solid::cuboid(DVec3::new(40.0, 30.0, 20.0))?;
/// let halfway = Plane::new(block.bounds().centre(), DVec3::Z).unwrap();
/// assert_eq!(draw_section(&block, halfway, &Progress::new())?.cut_loops.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn draw_section(solid: &Solid, plane: Plane, progress: &Progress) -> Result<View, SolidError> {
    let (halves, frame) = (solid.slice(plane, progress)?, Frame::facing(plane));
    let Some(half) = &halves.below else { return Ok(View::new(frame)) };
    let mut rest = &halves.section_outline[..];
    let outlines = halves.outline_lengths.iter().filter_map(|&length| rest.split_off(..length));
    let mut view = cut_view(outlines, project(half, frame, progress)?);

    // A cap is one face with any that lay in the plane beside it, so no edge runs where the hatching ends there.
    let edges = halves.below_caps.iter().flat_map(|&cap| half.face_edges(cap).flatten());
    let edges: FxHashSet<_> = edges.map(|&edge| half.edge_points(edge).map(key)).collect();
    let is_edge = |[from, to]: [DVec3; 2]| [[from, to], [to, from]].iter().any(|side| edges.contains(&side.map(key)));
    let mut borders = halves.section_outline.iter().filter(|&&side| !is_edge(side)).peekable();
    if borders.peek().is_some() {
        view.lines.extend(borders.map(|&[from, to]| Line::new(frame.image(from), frame.image(to), LineKind::Visible)));
        view.lines = try_merge_lines(view.lines, half.tolerance().distance(), progress)?;
    }
    Ok(view)
}

/// A view, with the loops round what is cut of each body.
pub(crate) fn cut_view<'a>(outlines: impl Iterator<Item = &'a [[DVec3; 2]]>, view: View) -> View {
    let mut bodies: Vec<_> = outlines.map(|sides| loops(sides, view.frame)).collect();
    let cut_loops = bodies.concat();
    bodies.pop();
    View { cut_loops, cut_counts: bodies.iter().map(Vec::len).collect(), ..view }
}

fn key(point: DVec3) -> [u64; 3] {
    point.to_array().map(f64::to_bits)
}

/// Joins sides end to start. Where loops touch any way on will do, since they are filled by the even-odd rule.
pub(crate) fn loops(sides: &[[DVec3; 2]], frame: Frame) -> Vec<Vec<DVec2>> {
    let mut onward: FxHashMap<[u64; 3], SmallVec<[DVec3; 1]>> = FxHashMap::default();
    sides.iter().for_each(|&[from, to]| onward.entry(key(from)).or_default().push(to));
    let mut loops = Vec::new();
    for &[mut corner, _] in sides {
        let mut corners = Vec::new();
        while let Some(next) = onward.get_mut(&key(corner)).and_then(SmallVec::pop) {
            corners.push(frame.image(corner));
            corner = next;
        }
        if !corners.is_empty() {
            loops.push(corners);
        }
    }
    loops
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::drawing::ViewName;
    use crate::drawing::hatch::hatch;
    use crate::geometry::lists::sides;
    use crate::testing::{assert_close, grid_solid, round_part, wild_part};

    fn section(solid: &Solid, point: DVec3, normal: DVec3) -> View {
        draw_section(solid, Plane::new(point, normal).unwrap(), &Progress::new()).unwrap()
    }

    #[test]
    fn the_loops_enclose_the_area_of_the_section() {
        for mut rng in (0..30).map(Rng::with_seed) {
            let solid = wild_part(&mut rng);
            let normal = DVec3::new(rng.i8(-1..2).into(), -1.0, rng.i8(-1..2).into());
            let plane = Plane::new(*rng.choice(solid.points()).unwrap(), normal).unwrap();
            let loops = draw_section(&solid, plane, &Progress::new()).unwrap().cut_loops;
            let area: f64 = loops.iter().flat_map(|corners| sides(corners)).map(|[a, b]| a.perp_dot(b) / 2.0).sum();
            assert_close(area, solid.slice(plane, &Progress::new()).unwrap().section_area, 1e-9);
        }
    }

    #[test]
    fn a_face_that_lies_in_the_plane_is_not_hatched_and_a_line_parts_it_from_the_cut() {
        let view = section(&grid_solid(&[[0, 0, 0], [1, 0, 0], [0, 0, 1]]), DVec3::Z, DVec3::Z);
        let hatching = hatch(&view.cut_loops, 0.1);
        assert_eq!(view.name, ViewName::Top);
        assert!(!hatching.is_empty() && hatching.as_flattened().iter().all(|end| end.x <= 1.0));
        assert_eq!(view.lines.iter().map(|line| line.kind).collect::<Vec<_>>(), [LineKind::Visible; 5]);
    }

    #[test]
    fn a_section_across_holes_draws_them_by_arcs_alone() {
        for mut rng in (0..5).map(Rng::with_seed) {
            let solid = round_part(&mut rng, 6).solid;
            let plane = Plane::new(DVec3::Z * (solid.bounds().min.z + 7.3), DVec3::Z).unwrap();
            let half = solid.slice(plane, &Progress::new()).unwrap().below.unwrap();
            let plain = project(&half, Frame::facing(plane), &Progress::new()).unwrap();
            assert_eq!(draw_section(&solid, plane, &Progress::new()).unwrap().lines, plain.lines);
        }
    }

    #[test]
    fn a_plane_that_misses_shows_the_whole_or_nothing() {
        let cube = grid_solid(&[[0, 0, 0]]);
        let [whole, nothing] = [2.0, -2.0].map(|height| section(&cube, DVec3::Z * height, DVec3::Z));
        assert_eq!((whole.lines.len(), whole.cut_loops.len(), nothing.lines.len()), (4, 0, 0));
    }
}
