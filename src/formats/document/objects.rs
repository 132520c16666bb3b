//! Objects, to and from their saved form.

use glam::DMat3;

use super::schema::{ObjectFile, PlacementFile};
use super::{Object, check_indices, check_precision, exact};
use crate::formats::error::{FileError, Result, quoted};
use crate::formats::limits::check_coordinate;
use crate::geometry::{DAffine3, DVec3, Precision, Progress, Tolerance, rotation};
use crate::solid::{Polygons, Solid};

pub(super) fn load(file: ObjectFile, progress: &Progress) -> Result<Object> {
    let loaded = polygons(&file).and_then(|polygons| {
        let object = Object::new(&file.name, Solid::from_polygons(polygons, progress)?);
        Ok(Object { placement: load_placement(&file.placement)?, visible: !file.hidden, ..object })
    });
    loaded.map_err(|mut error| {
        error.cause = format!("in the object {}, {}", quoted(&file.name), error.cause);
        error
    })
}

fn polygons(file: &ObjectFile) -> Result<Polygons> {
    let loops = file.faces.iter().chain(file.holes.values().flatten());
    let corners = loops.flatten().chain(file.edges.as_flattened());
    check_indices(corners.map(|&index| index as usize), file.points.len(), "points")?;
    check_indices(file.holes.keys().copied(), file.faces.len(), "faces")?;

    let mut polygons = Polygons::new();
    polygons.set_precision(check_precision(file.precision)?);
    for &[x, y, z] in &file.points {
        polygons.add_point(DVec3::new(check_coordinate(x)?, check_coordinate(y)?, check_coordinate(z)?));
    }
    let surfaces = exact::load(file, &mut polygons)?;
    for (face, corners) in file.faces.iter().enumerate() {
        polygons.add_face(corners);
        file.holes.get(&face).into_iter().flatten().for_each(|hole| polygons.add_hole(hole));
        surfaces[face].into_iter().for_each(|surface| polygons.set_surface(surface));
    }
    file.edges.iter().for_each(|&ends| polygons.add_edge(ends));
    Ok(polygons)
}

fn load_placement(file: &PlacementFile) -> Result<DAffine3> {
    let [x, y, z] = file.rotate.unwrap_or_default();
    let matrix = file.matrix.map_or(DMat3::IDENTITY, |rows| DMat3::from_cols_array_2d(&rows).transpose())
        * (rotation(DVec3::Z, z) * rotation(DVec3::Y, y) * rotation(DVec3::X, x))
        * DMat3::from_diagonal(file.scale.map_or(DVec3::ONE, DVec3::from));
    let placement = DAffine3::from_mat3_translation(matrix, file.translate.into());
    if !placement.is_finite() || matrix.determinant() == 0.0 {
        return Err(
            FileError::new("the placement flattens the solid").with_cure("use finite numbers and no zero scale")
        );
    }
    Ok(placement)
}

pub(super) fn save(object: &Object) -> ObjectFile {
    let solid = &object.solid;
    let is_exact = solid.tolerance() <= Tolerance::new(solid.bounds(), Precision::Exact);
    let mut file = ObjectFile {
        name: object.name.clone(),
        hidden: !object.visible,
        placement: save_placement(object.placement),
        precision: if is_exact { Precision::Exact } else { solid.tolerance().as_precision() },
        points: solid.points().iter().map(|&point| point.into()).collect(),
        edges: solid.wires().collect(),
        ..ObjectFile::default()
    };
    for face in solid.faces() {
        let mut loops = solid.face_loops(face).map(|corners| corners.iter().map(|corner| corner.0).collect());
        file.faces.extend(loops.next());
        loops.for_each(|hole| file.holes.entry(face.index()).or_default().push(hole));
    }
    exact::save(solid, &mut file);
    file
}

/// A turned object is saved by its matrix, since angles would not give the same numbers back.
fn save_placement(placement: DAffine3) -> PlacementFile {
    let matrix = placement.matrix3;
    let scale = DVec3::new(matrix.x_axis.x, matrix.y_axis.y, matrix.z_axis.z);
    let is_diagonal = matrix == DMat3::from_diagonal(scale);
    PlacementFile {
        scale: (is_diagonal && scale != DVec3::ONE).then(|| scale.into()),
        rotate: None,
        matrix: (!is_diagonal).then(|| matrix.transpose().to_cols_array_2d()),
        translate: placement.translation.into(),
    }
}
