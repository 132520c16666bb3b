//! The record of what the solver did.

use super::Stretch;
use crate::geometry::DVec3;

/// The seven stages of a reconstruction, in order. It displays as a short title.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Lines are merged, and split into stretches where they meet.
    Clean,
    /// Junctions of the views that line up become candidate vertices.
    Vertices,
    /// Pairs of vertices joined by a line in every view become candidate edges.
    Edges,
    /// Vertices that are no corners are dropped, with the edges that end there.
    Prune,
    /// Flat loops of edges become candidate faces.
    Faces,
    /// Rules and assumptions make each edge and face true or false.
    Decide,
    /// The true faces become a solid, which is drawn again and compared.
    Assemble,
}

/// Why a step was taken. It displays as a short name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A true edge has exactly two true faces, or with edge contact an even number.
    TwoFaces,
    /// Two faces that pass through each other are not both true.
    Crossing,
    /// An edge under a hidden line needs a true face in front of it.
    NoOccluder,
    /// An edge with one candidate face is false, and so is the face.
    LoneFace,
    /// An edge whose only faces are coplanar is false, and they stand or fall as one.
    FlatEdge,
    /// A true edge with only two candidate faces makes both true.
    ForcedPair,
    /// Two coplanar faces are not both true if a line needs the edge between them.
    VisibleSeam,
    /// A drawn stretch with one candidate edge left makes that edge true.
    LastWitness,
    /// A face that would hide every candidate of a visible stretch is false.
    ClearSight,
    /// A vertex with fewer than three edges, or only coplanar ones, is no corner.
    NoCorner,
    /// Where no line is drawn, there is no crease.
    NoLine,
    /// An earlier dead end showed that some choices cannot all hold.
    Lesson,
    /// A face whose rim is partly on no line, and goes on smoothly into no other face, is false.
    OpenRim,
    /// Of the faces that are left, those are true that make the solid which explains most of the lines.
    BestFit,
    /// Edges that run straight on into each other, with no corner between, stand or fall as one.
    RunsOn,
}

/// Something that a step acts on, by its position among those of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Element {
    /// A stretch of drawn line between two junctions.
    Stretch(u32),
    /// A candidate vertex.
    Vertex(u32),
    /// A candidate edge.
    Edge(u32),
    /// A candidate face.
    Face(u32),
}

/// What a step does to its element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// It appears as a candidate.
    Spawn,
    /// It is dropped for good, before faces are sought.
    Prune,
    /// A rule makes it true or false.
    Decide(bool),
    /// It is tried as true or false.
    Assume(bool),
    /// A rule about it cannot be kept; its state stays.
    Contradict,
    /// It is a candidate again.
    Undo,
    /// The true edges and faces are now the solution at this position in the list. The step has no element.
    Solution(usize),
    /// The true faces are now a solution that is counted but not kept. The step has no element.
    Count,
    /// The true faces close, but do not redraw to the drawing. The step has no element.
    Reject,
}

/// One thing that the solver did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The stage that it belongs to.
    pub stage: Stage,
    /// What was done.
    pub action: Action,
    /// What it was done to.
    pub element: Option<Element>,
    /// The rule that acted, if one did.
    pub rule: Option<Rule>,
    /// The elements and stretches that led to it.
    pub causes: Vec<Element>,
    /// How many assumptions are in force after it.
    pub depth: u32,
    /// A bit for each of the causes, set if that was true then.
    pub(crate) truths: u16,
}

/// A candidate face as it is shown.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FaceShape {
    pub(crate) triangles: Vec<[DVec3; 3]>,
    pub(crate) outline: Vec<[DVec3; 2]>,
    /// The kind of its surface, if that was proposed first.
    pub(crate) kind: Option<&'static str>,
}

/// Everything that the solver considered, and what it did with it.
///
/// The steps, and the words for them, may change between releases as the solver gets better.
///
/// ```
/// # use threeview::drawing::{ViewName, draw};
/// # use threeview::geometry::Progress;
/// # use threeview::reconstruct::{Options, Rule, reconstruct};
/// # use threeview::solid::Solid;
/// # let (pyramid, progress) = (Solid::pyramid(4, 10.0, 10.0)?, Progress::new());
/// # let drawing = draw(&pyramid, &ViewName::THREE.map(|name| name.frame().unwrap()), &progress)?;
/// let mut options = Options::default();
/// options.trace = true;
/// let trace = reconstruct(&drawing, &options, &progress)?.trace.unwrap();
/// let step = trace.steps().iter().find(|step| step.rule == Some(Rule::LastWitness)).unwrap();
/// assert!(trace.sentence(step).contains("nothing else is left that could draw line"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    pub(crate) stretches: Vec<Stretch>,
    pub(crate) vertices: Vec<DVec3>,
    /// One straight piece for a straight edge, the chords for a round one.
    pub(crate) edges: Vec<Vec<[DVec3; 2]>>,
    pub(crate) faces: Vec<FaceShape>,
    pub(crate) steps: Vec<Step>,
    pub(crate) truncated: bool,
}

impl Trace {
    /// The steps, in the order in which they were taken.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Whether recording stopped at its limit, before the solver did.
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }
}
