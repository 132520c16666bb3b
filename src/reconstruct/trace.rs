//! The record of what the solver did.
#![allow(unused_variables)]

use super::Stretch;
use crate::geometry::DVec3;

/// The seven stages, in order. Displays as a short title.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[non_exhaustive]
pub enum Stage {
    Clean,
    Vertices,
    Edges,
    Prune,
    Faces,
    Decide,
    Assemble,
}

/// Why a step was taken. Displays as a short name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[non_exhaustive]
pub enum Rule {
    TwoFaces,
    Crossing,
    NoOccluder,
    LoneFace,
    FlatEdge,
    ForcedPair,
    VisibleSeam,
    LastWitness,
    ClearSight,
    NoCorner,
}

/// Something that a step acts on, by its position in the trace's list of that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[non_exhaustive]
pub enum Element {
    Stretch(u32),
    Vertex(u32),
    Edge(u32),
    Face(u32),
}

/// What a step does to its element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[non_exhaustive]
pub enum Action {
    /// It appears as a candidate.
    Spawn,
    /// It is dropped for good, before faces are decided.
    Prune,
    /// A rule makes it true or false.
    Decide(bool),
    /// It is tried as true or false.
    Assume(bool),
    /// It would have to be both true and false; its state stays.
    Contradict,
    /// It is a candidate again.
    Undo,
    /// The true elements now are the solution at this position in the list of solutions. No element.
    Solution(usize),
}

/// One thing that the solver did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    pub stage: Stage,
    pub action: Action,
    pub element: Option<Element>,
    pub rule: Option<Rule>,
    pub causes: Vec<Element>,
    /// How many assumptions are in force after the step.
    pub depth: u32,
}

/// A candidate face as it is shown. A cylinder is one face.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FaceShape {
    pub(crate) triangles: Vec<[DVec3; 3]>,
    pub(crate) outline: Vec<[DVec3; 2]>,
}

/// Everything that the solver considered, and what it did with it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    pub(crate) stretches: Vec<Stretch>,
    pub(crate) vertices: Vec<DVec3>,
    pub(crate) edges: Vec<[DVec3; 2]>,
    pub(crate) faces: Vec<FaceShape>,
    pub(crate) steps: Vec<Step>,
    pub(crate) truncated: bool,
}

impl Trace {
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
    /// Whether recording stopped at its limit, before the solver did.
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }
    /// The step as a plain sentence. Elements are numbered from one.
    pub fn sentence(&self, step: &Step) -> String {
        todo!()
    }
}

impl std::fmt::Display for Stage {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        todo!()
    }
}

impl std::fmt::Display for Rule {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        todo!()
    }
}
