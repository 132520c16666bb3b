//! Formats that list points and polygons. They are written as watertight outward triangles.

pub(super) mod obj;
pub(super) mod off;
pub(super) mod ply;
pub(super) mod stl;

use super::error::{FileError, Result};
use super::{limits, precision};
use crate::geometry::{DVec3, Precision, Progress};
use crate::solid::{EdgeKind, Polygons, Solid};

/// Points, polygons and loose edges as a file lists them.
#[derive(Debug, Default)]
pub(super) struct Mesh {
    pub(super) points: Vec<DVec3>,
    pub(super) precision: Precision,
    /// The faces and edges; the points join them once their precision is known.
    pub(super) polygons: Polygons,
}

impl Mesh {
    /// Takes the precision from the text that the points were read from.
    pub(super) fn printed_in(mut self, text: &str) -> Self {
        self.precision = precision::of_text(text, &self.points);
        self
    }

    pub(super) fn build(self, progress: &Progress) -> Result<Solid> {
        let Self { points, precision, mut polygons } = self;
        limits::check_count(points.len(), "vertices")?;
        if points.is_empty() {
            return Err(FileError::new("the file lists no vertices").with_cure("export the model again"));
        }
        polygons.set_precision(precision);
        points.into_iter().for_each(|point| _ = polygons.add_point(point));
        Ok(Solid::from_polygons(polygons, progress)?)
    }
}

/// A solid cut into triangles, ready to be written.
pub(super) struct Triangles<'a> {
    pub(super) points: &'a [DVec3],
    pub(super) corners: Vec<[u32; 3]>,
    pub(super) wires: Vec<[u32; 2]>,
    /// The comment that keeps the solid's tolerance, if one is needed.
    pub(super) precision: Option<String>,
}

impl<'a> Triangles<'a> {
    pub(super) fn of(solid: &'a Solid) -> Self {
        let triangles = solid.faces().flat_map(|face| solid.face_triangles(face));
        let wires = solid.edges().filter(|&edge| solid.edge_kind(edge) == EdgeKind::Wire);
        Self {
            points: solid.points(),
            corners: triangles.map(|corners| corners.map(|corner| corner.0)).collect(),
            wires: wires.map(|edge| solid.edge_ends(edge).map(|end| end.0)).collect(),
            precision: precision::comment(solid.points(), solid.tolerance().as_precision()),
        }
    }
}

/// Looks for a cancel, and reports how far reading is, now and then in a loop that counts its steps.
#[inline]
pub(super) fn pace(step: usize, done: impl FnOnce() -> f32, progress: &Progress) -> Result<()> {
    if step.is_multiple_of(4096) {
        progress.report("Reading", done());
        progress.check()?;
    }
    Ok(())
}
