//! Stages 1 to 5 in order: all that the search has to choose from.

use smallvec::SmallVec;

use super::clean::{Net, Role, clean};
use super::edges::add_candidate_edges;
use super::faces::Faces;
use super::labelled::keep_labelled;
use super::limits::{Limits, Stop};
use super::prune::prune;
use super::recorder::Recorder;
use super::search::Literal;
use super::skeleton::Skeleton;
use super::vertices::candidate_vertices;
use super::views::Given;
use super::{Element, Stage};
use crate::geometry::{Partition, Tolerance};

pub(super) struct Candidates {
    /// The drawing; a wireframe has none.
    pub(super) net: Option<Net>,
    pub(super) skeleton: Skeleton,
    pub(super) faces: Faces,
    /// The variable of each edge, then of each face. Those that stand or fall together share one.
    variables: Vec<u32>,
    pub(super) variable_count: usize,
}

impl Candidates {
    pub(super) fn of_views(given: &Given, limits: &Limits, recorder: &mut Recorder) -> Result<Self, Stop> {
        limits.progress.report("Finding candidate edges", 0.0);
        let tolerance = given.tolerance;
        let net = clean(&given.main, tolerance, limits)?;
        for stretch in &net.stretches {
            recorder.spawn_stretch(|| stretch.clone());
        }
        let mut skeleton = Skeleton { vertices: candidate_vertices(&net, limits)?, edges: Vec::new() };
        if let Some(places) = &given.places {
            keep_labelled(&mut skeleton.vertices, places, tolerance);
        }
        add_candidate_edges(&mut skeleton, &net, limits)?;
        given.rough_view.iter().for_each(|view| view.thin(&mut skeleton));
        let gap = tolerance.distance();
        if !net.cylinders.is_empty() {
            // Most of the vertices that faceting brings are no corners, and nobody wants to watch them go.
            prune(&mut skeleton, |vertex| vertex.role != Role::Meeting, gap, limits, &mut Recorder::new(false))?;
        }
        skeleton.show(Some(&net), recorder);
        recorder.begin(Stage::Prune);
        prune(&mut skeleton, |_| true, gap, limits, recorder)?;
        Self::new(Some(net), skeleton, tolerance, limits, recorder)
    }

    pub(super) fn new(
        net: Option<Net>,
        skeleton: Skeleton,
        tolerance: Tolerance,
        limits: &Limits,
        recorder: &mut Recorder,
    ) -> Result<Self, Stop> {
        limits.progress.report("Finding candidate faces", 0.2);
        let mut faces = Faces::find(&skeleton, net.as_ref().map(|net| &net.cylinders[..]), tolerance, limits)?;
        faces.show(&skeleton, net.as_ref(), recorder);

        let edges = skeleton.edges.len();
        let mut together = Partition::new(edges + faces.list.len());
        skeleton.join_runs(&mut together, |_| true);
        for &[a, b] in &faces.segments.overlaps {
            together.join(a as usize, b as usize);
        }
        for (segment, sides) in faces.segments.list.iter().zip(&faces.sides) {
            for side in sides.iter().filter(|_| skeleton.edges[segment.edge as usize].is_seam()) {
                together.join(segment.edge as usize, edges + side.face as usize);
            }
        }
        let (mut variables, mut variable_count) = (vec![u32::MAX; edges + faces.list.len()], 0);
        for member in skeleton.live_edges().map(|(edge, _)| edge).chain(edges..variables.len()) {
            let first = together.find(member);
            variables[member] = if first == member { variable_count } else { variables[first] };
            variable_count += u32::from(first == member);
        }
        Ok(Self { net, skeleton, faces, variables, variable_count: variable_count as usize })
    }

    /// The claim that a live edge is true.
    pub(super) fn edge(&self, edge: u32) -> Literal {
        Literal::new(self.variables[edge as usize] as usize, true)
    }

    /// The claim that a face is true.
    pub(super) fn face(&self, face: u32) -> Literal {
        Literal::new(self.variables[self.skeleton.edges.len() + face as usize] as usize, true)
    }

    /// What the trace calls each variable.
    pub(super) fn shown(&self) -> Vec<SmallVec<[Element; 1]>> {
        let mut shown = vec![SmallVec::new(); self.variable_count];
        let edges = self.skeleton.edges.iter().map(|edge| edge.shown.filter(|_| edge.lost.is_none()));
        for (element, &variable) in edges.chain(self.faces.list.iter().map(|face| face.shown)).zip(&self.variables) {
            if let Some(element) = element.filter(|element| !shown[variable as usize].contains(element)) {
                shown[variable as usize].push(element);
            }
        }
        shown
    }
}
