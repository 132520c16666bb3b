//! The solver's trace as a file: a story to read, or JSON to replay.

use std::path::Path;

use itertools::Itertools;
use serde_json::{Value, json};

use crate::drawing::LineKind;
use crate::reconstruct::{Action, Element, Rule, Stage, Step, Stretch, Trace};

/// The text is indented by the assumptions in force, up to this many.
const DEEPEST_INDENT: usize = 12;

/// JSON for a `.json` file, and text for any other.
pub(super) fn encode(trace: &Trace, path: &Path) -> Vec<u8> {
    let is_json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
    if is_json { as_json(trace) } else { as_text(trace) }.into_bytes()
}

fn as_text(trace: &Trace) -> String {
    let mut text = String::new();
    for steps in trace.steps().chunk_by(|one, next| one.stage == next.stage) {
        text += &format!("{}== {} ==\n", if text.is_empty() { "" } else { "\n" }, steps[0].stage);
        for step in steps {
            let indent = "  ".repeat((step.depth as usize).min(DEEPEST_INDENT));
            let rule = step.rule.map(|rule| format!("[{rule}] ")).unwrap_or_default();
            text += &format!("{indent}{rule}{}\n", trace.sentence(step));
        }
    }
    if trace.is_truncated() {
        text += "\nThe trace stops here, at its limit; the solver went on.\n";
    }
    text
}

pub(super) fn stretch_json(stretch: &Stretch) -> Value {
    let kind = match stretch.kind {
        LineKind::Visible => "visible",
        LineKind::Hidden => "hidden",
    };
    let mut json =
        json!({ "view": stretch.view.to_string(), "start": stretch.start, "end": stretch.end, "kind": kind });
    if let Some(arc) = &stretch.arc {
        json["arc"] = json!({ "centre": arc.centre, "radius": arc.radius });
    }
    json
}

/// One item to a line, since a tree of all the steps would take many times the memory of its text.
fn as_json(trace: &Trace) -> String {
    fn list(name: &str, mut items: impl Iterator<Item = Value>) -> String {
        format!("\"{name}\": [\n{}\n]", items.join(",\n"))
    }
    let members = [
        format!("\"truncated\": {}", trace.is_truncated()),
        list("stretches", trace.stretches.iter().map(stretch_json)),
        list("vertices", trace.vertices.iter().map(|vertex| json!(vertex))),
        list("edges", trace.edges.iter().map(|edge| json!(edge))),
        list("faces", trace.faces.iter().map(|face| json!(face.outline))),
        list("steps", trace.steps().iter().map(|step| step_json(step, trace))),
    ];
    format!("{{\n{}\n}}\n", members.join(",\n"))
}

/// The names here are promised to programs, so they are spelt out and not derived.
fn step_json(step: &Step, trace: &Trace) -> Value {
    let stage = match step.stage {
        Stage::Clean => "clean",
        Stage::Vertices => "vertices",
        Stage::Edges => "edges",
        Stage::Prune => "prune",
        Stage::Faces => "faces",
        Stage::Decide => "decide",
        Stage::Assemble => "assemble",
    };
    let (action, value) = match step.action {
        Action::Spawn => ("spawn", Value::Null),
        Action::Prune => ("prune", Value::Null),
        Action::Decide(is_true) => ("decide", is_true.into()),
        Action::Assume(is_true) => ("assume", is_true.into()),
        Action::Contradict => ("contradict", Value::Null),
        Action::Undo => ("undo", Value::Null),
        Action::Solution(index) => ("solution", index.into()),
        Action::Count => ("count", Value::Null),
        Action::Reject => ("reject", Value::Null),
    };
    json!({
        "stage": stage,
        "action": action,
        "value": value,
        "element": step.element.map(element_json),
        "rule": step.rule.map(rule_name),
        "causes": step.causes.iter().copied().map(element_json).collect::<Value>(),
        "depth": step.depth,
        "sentence": trace.sentence(step),
    })
}

fn element_json(element: Element) -> Value {
    let (kind, index) = match element {
        Element::Stretch(index) => ("stretch", index),
        Element::Vertex(index) => ("vertex", index),
        Element::Edge(index) => ("edge", index),
        Element::Face(index) => ("face", index),
    };
    json!({ "kind": kind, "index": index })
}

fn rule_name(rule: Rule) -> &'static str {
    match rule {
        Rule::TwoFaces => "two-faces",
        Rule::Crossing => "crossing",
        Rule::NoOccluder => "no-occluder",
        Rule::LoneFace => "lone-face",
        Rule::FlatEdge => "flat-edge",
        Rule::ForcedPair => "forced-pair",
        Rule::VisibleSeam => "visible-seam",
        Rule::LastWitness => "last-witness",
        Rule::ClearSight => "clear-sight",
        Rule::NoCorner => "no-corner",
        Rule::NoLine => "no-line",
        Rule::Lesson => "lesson",
        Rule::OpenRim => "open-rim",
        Rule::BestFit => "best-fit",
        Rule::RunsOn => "runs-on",
    }
}
