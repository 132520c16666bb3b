//! Views whose points have labels. The labels pair the points, so vertices are given, not guessed; and so are edges,
//! if they are listed by their labels.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::assemble::Proof;
use super::limits::Limits;
use super::skeleton::Vertex;
use super::views::Given;
use super::{Note, Options, ReconstructError, Reconstruction, wireframe};
use crate::drawing::{View, ViewName};
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec3, Progress, Tolerance};
use crate::solid::{Polygons, Solid, SolidError};

/// The vertex that each label stands for.
pub(super) type Places<'a> = FxHashMap<&'a str, DVec3>;

/// Pairs the points by their labels. Each coordinate that two views give is checked.
pub(super) fn places<'a>(views: &[&'a View], tolerance: Tolerance) -> Result<Places<'a>, ReconstructError> {
    let mut known: FxHashMap<&str, [Option<(ViewName, f64)>; 3]> = FxHashMap::default();
    let labels = views.iter().flat_map(|&view| view.labels.iter().map(move |(label, point)| (view, label, *point)));
    for (view, label, point) in labels.clone() {
        let (place, coordinates) = (view.frame.point_at(point, 0.0), known.entry(label).or_default());
        for axis in (0..3).filter(|&axis| view.frame.toward[axis] == 0.0) {
            let first = *coordinates[axis].get_or_insert((view.name, place[axis]));
            if (first.1 - place[axis]).abs() > tolerance.distance() {
                let (label, axis, second) = (label.clone(), ['x', 'y', 'z'][axis], (view.name, place[axis]));
                return Err(ReconstructError::LabelMismatch { label, axis, first, second });
            }
        }
    }
    let place = |(view, label, _): (&View, &'a String, _)| match known[label.as_str()] {
        [Some((_, x)), Some((_, y)), Some((_, z))] => Ok((label.as_str(), DVec3::new(x, y, z))),
        _ => Err(ReconstructError::LoneLabel { label: label.clone(), view: view.name }),
    };
    labels.map(place).collect()
}

/// Drops the candidates that have no label.
pub(super) fn keep_labelled(vertices: &mut Vec<Vertex>, places: &Places, tolerance: Tolerance) {
    let places = places.values().map(|&place| Bounds::of([place])).collect_vec();
    let (tree, gap) = (BoxTree::new(&places), 2.0 * tolerance.distance());
    vertices.retain(|vertex| {
        let (spot, mut is_labelled) = (Bounds::of([vertex.point]), false);
        tree.for_each_meeting(spot, gap, |place| is_labelled |= places[place].meets(spot, gap));
        is_labelled
    });
}

/// The solids with the edges that the views list.
pub(super) fn reconstruct(
    given: &Given,
    options: &Options,
    limits: &Limits,
) -> Result<Reconstruction, ReconstructError> {
    let pairs = given.main.iter().flat_map(|view| {
        view.labelled_edges.iter().filter_map(|&([a, b], _)| Some([&*view.labels.get(a)?.0, &*view.labels.get(b)?.0]))
    });
    let place = |label| given.places.as_ref()?.get(label).copied();
    let pairs = pairs.map(|[a, b]| [a.min(b), a.max(b)]).unique();
    let edges = pairs.filter_map(|[a, b]| Some([place(a)?, place(b)?])).collect_vec();

    let with_flags = Proof { spare_lines: true, ..given.proof() };
    let mut proofs = vec![(with_flags, None)];
    if given.line_types {
        proofs.push((Proof { line_types: false, ..with_flags }, Some(Note::LineTypesIgnored)));
    }
    let mut reconstruction =
        wireframe::attempt(&edges, given.tolerance, &proofs, options, limits).finish(limits.progress)?;
    if reconstruction.count == 0 {
        reconstruction.wireframe = wireframe_of(edges, given.tolerance, limits.progress)?;
    }
    Ok(reconstruction)
}

/// The edges as a wireframe, unless none has a length.
pub(super) fn wireframe_of(
    edges: impl IntoIterator<Item = [DVec3; 2]>,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Option<Solid>, Cancelled> {
    let mut wires = Polygons::new();
    wires.set_precision(tolerance.as_precision());
    for ends in edges {
        let ends = ends.map(|end| wires.add_point(end));
        wires.add_edge(ends);
    }
    match Solid::from_polygons(wires, progress) {
        Err(SolidError::Cancelled(cancelled)) => Err(cancelled),
        built => Ok(built.ok()),
    }
}
