//! Building a solid from polygons: weld, heal, wind outward, merge coplanar neighbours, straighten edges.

mod heal;
mod merge;
mod nest;
mod orient;
mod regions;
mod straighten;
#[cfg(test)]
mod tests;
mod unite;
mod walls;
mod weld;

use rustc_hash::FxHashSet;

pub(super) use self::nest::RAY;
use self::unite::Uniter;
use super::faces::Faces;
use super::links::{Links, ordered};
use super::polygons::Trust;
use super::{Polygons, Solid, SolidError, VertexId};
use crate::geometry::{Bounds, Cancelled, DVec3, Plane, Progress, Tolerance};

impl Solid {
    /// Builds a solid from polygons as real files have them.
    ///
    /// Points within the tolerance are welded, faces without area dropped, T-junctions mended, warped polygons
    /// triangulated, faces wound outward (cavities inward) and coplanar neighbours merged. Pieces that lie face to
    /// face are united, and runs of facets are recognised as curved surfaces.
    ///
    /// What does not close becomes a [surface](super::SolidKind::Surface), and edges without any face a
    /// [wireframe](super::SolidKind::Wireframe).
    ///
    /// ```
    /// use threeview::geometry::{DVec3, Progress};
    /// use threeview::solid::{Polygons, Solid};
    ///
    /// let mut polygons = Polygons::new();
    /// let [o, x, y, z] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z].map(|point| polygons.add_point(point * 6.0));
    /// for corners in [[o, x, y], [o, x, z], [o, y, z], [x, y, z]] {
    ///     polygons.add_face(&corners);
    /// }
    /// let tetrahedron = Solid::from_polygons(polygons, &Progress::new())?;
    /// assert_eq!(tetrahedron.volume(), Some(36.0));
    /// # Ok::<(), threeview::solid::SolidError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a corner names no point, a coordinate is not finite, a hole has no face, or nothing has any extent; or if the
    /// work is cancelled.
    pub fn from_polygons(mut polygons: Polygons, progress: &Progress) -> Result<Self, SolidError> {
        polygons.validate()?;
        let is_wireframe = polygons.faces.len() == 0;
        let bounds = match is_wireframe {
            true => Bounds::of(polygons.points.iter().copied()),
            false => Bounds::of(polygons.references().map(|vertex| polygons.points[vertex.index()])),
        };
        let tolerance = Tolerance::new(bounds, polygons.precision);
        let mut links = match polygons.trust {
            Trust::None => repair(&mut polygons, bounds, tolerance, progress)?,
            Trust::Closed | Trust::Outward => Links::new(&polygons.faces, polygons.points.len(), progress)?,
        };
        if polygons.trust != Trust::Outward
            && orient::wind_outward(&polygons.points, &mut polygons.faces, &links, tolerance, progress)?
        {
            links = Links::new(&polygons.faces, polygons.points.len(), progress)?;
        }
        if polygons.faces.len() == 0 && polygons.wires.is_empty() {
            return Err(SolidError::Empty);
        }
        let mut planes = simplify(&mut polygons, &mut links, tolerance, progress)?;
        if polygons.trust == Trust::None && links.open_edges().next().is_none() {
            let (points, faces) = (&mut polygons.points, &polygons.faces);
            if let Some(faces) =
                (Uniter { points, faces, links: &links, planes: &planes, tolerance }).united(progress)?
            {
                links = Links::new(&faces, polygons.points.len(), progress)?;
                polygons.faces = faces;
                planes = simplify(&mut polygons, &mut links, tolerance, progress)?;
            }
        }
        for ends in std::mem::take(&mut polygons.wires) {
            links.ends.push(ends);
            links.uses.close();
        }
        if !is_wireframe {
            drop_unused_points(&mut polygons, &mut links);
        }
        progress.check()?;

        let Polygons { points, faces, exact, chords, smooth_edges, trust, .. } = polygons;
        let mut solid = Self::assembled((points, faces, links), planes, exact, tolerance);
        for edge in solid.edges().filter(|_| !chords.is_empty()) {
            chords.get(&solid.edge_ends(edge)).into_iter().for_each(|&curve| solid.set_curve(edge, curve));
        }
        progress.check()?;
        match smooth_edges {
            Some(edges) => {
                solid.smooth_only(&edges.into_iter().map(ordered).collect::<FxHashSet<_>>());
                solid.smooth_where(|solid, edge| solid.facets_of_one_surface(edge).is_some());
            }
            None if trust != Trust::None => solid.smooth_surfaces(),
            None => solid.recognise_curves(progress)?,
        }
        Ok(solid)
    }
}

/// Merges coplanar neighbours and drops the vertices along straight edges, and gives the planes of the faces.
fn simplify(
    polygons: &mut Polygons,
    links: &mut Links,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Vec<Plane>, Cancelled> {
    let regions = regions::grow(polygons, links, tolerance, progress)?;
    if let Some(faces) = merge::merged(&polygons.points, &polygons.faces, links, &regions, progress)? {
        *links = Links::new(&faces, polygons.points.len(), progress)?;
        polygons.faces = faces;
    }
    if let Some(faces) = straighten::straightened(polygons, links, tolerance, progress)? {
        *links = Links::new(&faces, polygons.points.len(), progress)?;
        polygons.faces = faces;
    }
    Ok(regions.planes)
}

/// Welds and closes polygons from a file, as far as that can be done, and links their faces.
fn repair(
    polygons: &mut Polygons,
    bounds: Bounds,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Links, Cancelled> {
    let stage = |fraction| {
        progress.report("Building the solid", fraction);
        progress.check()
    };
    stage(0.0)?;
    let (points, numbers) = weld::weld(&polygons.points, bounds, tolerance, progress)?;
    polygons.points = points;
    polygons.renumber(&numbers);
    drop_wires_along(&mut polygons.wires, &polygons.faces, &polygons.points, progress)?;
    stage(0.25)?;
    let (faces, links) = heal::heal(&polygons.points, &polygons.faces, bounds, tolerance, progress)?;
    polygons.wires.retain(|&ends| !links.joins(ends));
    polygons.faces = faces;
    stage(0.5)?;
    Ok(links)
}

/// Keeps, once each, the wires that have a length and are no side of a face.
fn drop_wires_along(
    wires: &mut Vec<[VertexId; 2]>,
    faces: &Faces,
    points: &[DVec3],
    progress: &Progress,
) -> Result<(), Cancelled> {
    if !wires.is_empty() {
        let links = Links::new(faces, points.len(), progress)?;
        let mut seen = FxHashSet::default();
        wires.retain(|&ends| ends[0] != ends[1] && !links.joins(ends) && seen.insert(ordered(ends)));
    }
    Ok(())
}

fn drop_unused_points(polygons: &mut Polygons, links: &mut Links) {
    const UNUSED: VertexId = VertexId(u32::MAX);
    let mut numbers = vec![UNUSED; polygons.points.len()];
    links.ends.as_flattened().iter().for_each(|&end| numbers[end.index()] = end);
    let mut count = 0;
    for (old, number) in numbers.iter_mut().enumerate().filter(|(_, number)| **number != UNUSED) {
        polygons.points[count] = polygons.points[old];
        *number = VertexId::new(count);
        count += 1;
    }
    if count < polygons.points.len() {
        polygons.points.truncate(count);
        polygons.renumber(&numbers);
        links.ends.as_flattened_mut().iter_mut().for_each(|end| *end = numbers[end.index()]);
    }
}
