//! Views whose points have labels. The labels pair the points, so vertices are given, not guessed; and so are edges,
//! if they are listed by their labels.

use itertools::Itertools;

use super::assemble::Proof;
use super::given::Given;
use super::limits::Limits;
use super::{Note, Options, ReconstructError, Reconstruction, wireframe};
use crate::geometry::{Cancelled, DVec3, Progress, Tolerance};
use crate::solid::{Polygons, Solid, SolidError};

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

    let with_flags = Proof { spare_lines: true, ..Proof::of(given) };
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
