//! Stage 7: the true faces become a solid, which is drawn again. Only what matches is a solution.

use super::candidates::Candidates;
use super::ellipses::RoughView;
use super::search::Search;
use crate::drawing::{Difference, Line, Tangents, View, project, project_faceted};
use crate::geometry::{Cancelled, Progress};
use crate::solid::{Polygons, Solid, SolidError, SolidKind};

/// The faces that the search holds true.
pub(super) fn true_faces(candidates: &Candidates, search: &Search) -> Polygons {
    let faces = &candidates.faces;
    let mut polygons = Polygons::new();
    polygons.set_precision(faces.tolerance.as_precision());
    polygons.set_closed();
    let (mut numbers, mut corners) = (vec![u32::MAX; faces.segments.points.len()], Vec::new());
    for (_, face) in (0..).zip(&faces.list).filter(|&(face, _)| search.holds(candidates.face(face)) == Some(true)) {
        // Where another piece touches the face along an edge, that edge is a hole of two corners.
        let slits = face.slits.iter().map(|&slit| &faces.segments.list[slit as usize]);
        let touched = slits.filter(|slit| search.holds(candidates.edge(slit.edge)) == Some(true));
        for (position, ring) in
            face.loops.iter().map(Vec::as_slice).chain(touched.map(|slit| &slit.ends[..])).enumerate()
        {
            corners.clear();
            for point in ring.iter().map(|&point| point as usize) {
                if numbers[point] == u32::MAX {
                    numbers[point] = polygons.add_point(faces.segments.points[point]);
                }
                corners.push(numbers[point]);
            }
            if position == 0 { polygons.add_face(&corners) } else { polygons.add_hole(&corners) }
        }
        face.cylinder.into_iter().for_each(|cylinder| polygons.set_cylinder(cylinder));
    }
    polygons
}

/// What a solid's views are held against.
#[derive(Clone, Copy)]
pub(super) struct Proof<'a> {
    pub(super) views: &'a [&'a View],
    pub(super) rough_view: Option<&'a RoughView<'a>>,
    pub(super) line_types: bool,
    /// Whether lines may be drawn that the solid does not have.
    pub(super) spare_lines: bool,
    pub(super) gap: f64,
}

impl Proof<'_> {
    /// The solid of these faces, if it is closed and its views are the drawn ones.
    pub(super) fn solid(&self, polygons: Polygons, progress: &Progress) -> Result<Option<Solid>, Cancelled> {
        let solid = match Solid::from_polygons(polygons, progress) {
            Ok(solid) if solid.kind() == SolidKind::Closed => solid,
            Err(SolidError::Cancelled(cancelled)) => return Err(cancelled),
            _ => return Ok(None),
        };
        for view in self.views {
            if !self.is_view_of(view, &solid, progress)? {
                return Ok(None);
            }
        }
        let fits = self.rough_view.map_or(Ok(true), |view| view.shows(&solid, self.line_types, self.gap, progress))?;
        Ok(fits.then_some(solid))
    }

    fn is_view_of(&self, view: &View, solid: &Solid, progress: &Progress) -> Result<bool, Cancelled> {
        let redrawn = project(solid, view.frame, progress)?;
        let difference = Difference::between(view, &redrawn, self.line_types, self.gap);
        let lacks = |difference: &Difference| !difference.only_second.lines.is_empty();
        if difference.is_empty() || self.spare_lines && !lacks(&difference) {
            return Ok(true);
        }
        let is_round = solid.faces().any(|face| solid.face_cylinder(face).is_some());
        let arcs_differ = !(difference.only_first.arcs.is_empty() && difference.only_second.arcs.is_empty());
        if !is_round || arcs_differ || lacks(&Difference::between(view, &redrawn, false, self.gap)) {
            return Ok(false);
        }
        // What is left over may be tangent edges, which a drafter is free to draw.
        let with_lines = |lines: Vec<Line>| View { lines, ..View::new(view.frame) };
        let with_tangents = project_faceted(solid, view.frame, Tangents::Drawn, progress)?;
        let left_over = with_lines(difference.only_first.lines);
        Ok(!lacks(&Difference::between(&with_tangents, &left_over, self.line_types, self.gap)))
    }
}
