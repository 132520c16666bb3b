//! Formats that list points and polygons. They are written as watertight outward triangles.

pub(super) mod obj;
pub(super) mod off;
pub(super) mod ply;
pub(super) mod stl;
#[cfg(test)]
mod tests;
pub(super) mod three_mf;

use super::error::{FileError, Result};
use super::{limits, precision};
use crate::geometry::{DVec3, Precision, Progress, UntilCancelled};
use crate::solid::{Polygons, Solid, SolidError, SolidKind};

/// Points, polygons and loose edges as a file lists them.
#[derive(Debug, Default)]
pub(super) struct Mesh {
    pub(super) points: Vec<DVec3>,
    pub(super) precision: Precision,
    /// Edges that are listed by themselves. Those of the faces may be among them.
    pub(super) edges: Vec<[u32; 2]>,
    /// The faces; the points join them once their precision is known.
    pub(super) polygons: Polygons,
}

impl Mesh {
    /// Takes the precision from the text that the points were read from.
    pub(super) fn printed_in(mut self, text: &str) -> Self {
        self.precision = precision::of_text(text, &self.points);
        self
    }

    /// Edges that belong to no face are kept as wires, unless the faces close: then they are no part of the solid.
    pub(super) fn build(self, warnings: &mut Vec<String>, progress: &Progress) -> Result<Solid> {
        let Self { points, precision, edges, mut polygons } = self;
        limits::check_count(points.len(), "vertices")?;
        if points.is_empty() {
            return Err(FileError::new("the file lists no vertices").with_cure("export the model again"));
        }
        polygons.set_precision(precision);
        points.into_iter().for_each(|point| _ = polygons.add_point(point));
        let faces_alone = (!edges.is_empty()).then(|| polygons.clone());
        edges.into_iter().for_each(|ends| polygons.add_edge(ends));
        let solid = Solid::from_polygons(polygons, progress).map_err(|error| match error {
            SolidError::Empty => FileError::from(error).with_cure("export a mesh, since points alone give no solid"),
            _ => error.into(),
        })?;
        match (faces_alone, solid.kind(), solid.wires().count()) {
            (Some(faces_alone), SolidKind::Closed, strays @ 1..) => {
                warnings.push(format!("edges that bound no face were left out ({strays} here)"));
                Ok(Solid::from_polygons(faces_alone, progress)?)
            }
            _ => united(solid, warnings, progress),
        }
    }
}

/// Within one body, shells that pass through each other are one piece of material.
fn united(solid: Solid, warnings: &mut Vec<String>, progress: &Progress) -> Result<Solid> {
    let (united, words) = match solid.with_shells_united(progress) {
        Ok(None) => return Ok(solid),
        Ok(Some(united)) => (united, "were united"),
        Err(SolidError::Cancelled(cancelled)) => return Err(cancelled.into()),
        Err(_) => (solid, "could not be united, so what they share counts twice"),
    };
    warnings.push(format!("shells that pass through each other {words}"));
    Ok(united)
}

/// A solid cut into triangles, ready to be written.
pub(super) struct Triangles<'a> {
    pub(super) points: &'a [DVec3],
    pub(super) corners: Vec<[u32; 3]>,
    pub(super) wires: Vec<[u32; 2]>,
    /// The comment that keeps the solid's tolerance, if one is needed.
    pub(super) precision: Option<String>,
    progress: &'a Progress,
}

impl<'a> Triangles<'a> {
    pub(super) fn of(solid: &'a Solid, progress: &'a Progress) -> Self {
        let triangles = solid
            .faces()
            .until_cancelled(progress)
            .flat_map(|face| solid.try_face_triangles(face, progress).unwrap_or_default());
        Self {
            points: solid.points(),
            corners: triangles.map(|corners| corners.map(|corner| corner.0)).collect(),
            wires: solid.wires().collect(),
            precision: precision::comment(solid.points(), solid.tolerance().as_precision()),
            progress,
        }
    }

    fn each_point(&self) -> impl Iterator<Item = &DVec3> {
        self.points.iter().until_cancelled(self.progress)
    }

    fn each_triangle(&self) -> impl Iterator<Item = &[u32; 3]> {
        self.corners.iter().until_cancelled(self.progress)
    }
}
