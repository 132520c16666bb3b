//! The groups that steps fall into, and what a student needs to know of each.

use crate::reconstruct::{Action, Element, Rule, Stage, Step};

/// What a step is an instance of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Topic {
    Spawn(Stage),
    /// An edge of a wireframe is true from the start.
    Given,
    Rule(Rule),
    Assumption,
    DeadEnd,
    GoingBack,
    Solid,
}

impl Topic {
    pub(super) fn of(step: &Step) -> Self {
        match step.action {
            Action::Spawn => Self::Spawn(step.stage),
            Action::Prune | Action::Decide(_) => step.rule.map_or(Self::Given, Self::Rule),
            Action::Assume(_) => Self::Assumption,
            Action::Contradict | Action::Reject => Self::DeadEnd,
            Action::Undo => Self::GoingBack,
            Action::Solution(_) | Action::Count => Self::Solid,
        }
    }

    pub(super) fn name(self) -> String {
        match self {
            Self::Spawn(stage) => stage.to_string(),
            Self::Rule(rule) => rule.to_string(),
            Self::Given => "Given".into(),
            Self::Assumption => "Assumption".into(),
            Self::DeadEnd => "Dead end".into(),
            Self::GoingBack => "Going back".into(),
            Self::Solid => "Solid found".into(),
        }
    }

    /// What holds for every step of the topic.
    pub(super) fn lesson(self) -> &'static str {
        match self {
            Self::Spawn(stage) => purpose(stage),
            Self::Rule(rule) => statement(rule),
            Self::Given => "Every edge of a wireframe is real. Only its faces are in question.",
            Self::Assumption => "When no rule decides more, try one answer and see where it leads.",
            Self::DeadEnd => "A rule cannot be kept, so what led here was wrong.",
            Self::GoingBack => "All that followed from an assumption is taken back with it.",
            Self::Solid => "The true faces close, and the solid's own views are those drawn.",
        }
    }
}

/// 0 for a vertex, 1 for an edge or a stretch, 2 for a face.
pub(super) fn dimension(element: Element) -> usize {
    match element {
        Element::Vertex(_) => 0,
        Element::Edge(_) | Element::Stretch(_) => 1,
        Element::Face(_) => 2,
    }
}

/// A stage's name in the timeline.
pub(super) fn short_name(stage: Stage) -> &'static str {
    match stage {
        Stage::Clean => "Lines",
        Stage::Vertices => "Vertices",
        Stage::Edges => "Edges",
        Stage::Prune => "Prune",
        Stage::Faces => "Faces",
        Stage::Decide => "Decide",
        Stage::Assemble => "Result",
    }
}

pub(super) fn purpose(stage: Stage) -> &'static str {
    match stage {
        Stage::Clean => "Each view is split wherever its lines meet. A solid must account for every piece.",
        Stage::Vertices => "A corner shows in every view. Wherever the views' junctions line up, there may be one.",
        Stage::Edges => "An edge may join two vertices, or lie where two surfaces that the lines suggest meet.",
        Stage::Prune => "Some candidates are accidents of lines that line up. Those that cannot be real go first.",
        Stage::Faces => "Each part of a surface that edges enclose may be a face.",
        Stage::Decide => "Rules make each edge and face true or false. What they leave open is tried both ways.",
        Stage::Assemble => "The true faces are joined into a solid, which is drawn again and compared.",
    }
}

fn statement(rule: Rule) -> &'static str {
    match rule {
        Rule::TwoFaces => "A true edge has exactly two true faces.",
        Rule::Crossing => "Two faces that pass through each other are not both true.",
        Rule::NoOccluder => "An edge that is drawn dashed needs a face in front of it.",
        Rule::LoneFace => "An edge with only one candidate face is false, and so is that face.",
        Rule::FlatEdge => "An edge between two faces in one plane is no edge; the faces stand or fall as one.",
        Rule::ForcedPair => "A true edge with only two candidate faces makes both true.",
        Rule::VisibleSeam => "Two faces in one plane are not both true if a line needs the edge between them.",
        Rule::LastWitness => "Every line comes from an edge. If only one is left that could draw it, that one is true.",
        Rule::ClearSight => "A face that would hide a line that is drawn visible is false.",
        Rule::NoCorner => "A corner needs at least three edges, and not all in one plane.",
        Rule::NoLine => "Where a view has no line, the solid has no edge.",
        Rule::OpenRim => {
            "A face ends at drawn edges, or goes on smoothly into another. One that does neither is false."
        }
        Rule::BestFit => "Of the faces that are left, those are true that make the solid which explains most lines.",
        Rule::RunsOn => "Edges in one line, with no corner between them, stand or fall as one.",
        Rule::Lesson => "Choices that led to a dead end are not made together again.",
    }
}
