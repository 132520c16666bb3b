//! The measures of one element, in words.

use crate::editor::figure::{Element, Prepared};
use crate::editor::toolkit::{number, triple};
use crate::solid::{CurveShape, EdgeId, FaceId, Solid};

/// What an element is, and its measures by name.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Description {
    pub title: String,
    pub measures: Vec<(&'static str, String)>,
}

/// `None` while the figure is being prepared.
pub(crate) fn describe(prepared: &Prepared, element: Element) -> Option<Description> {
    let (shape, solid) = (prepared.shape.as_ref()?, &*prepared.placed.as_ref()?.solid);
    let (kind, at, (shape, measures)) = match element {
        Element::Vertex(at) => {
            let place = triple(solid.point(*shape.vertices.get(at)?), solid.bounds().size().length());
            ("Vertex", at, ("", vec![("Position", place)]))
        }
        Element::Edge(at) => ("Edge", at, edge(solid, shape.edges.get(at)?)),
        Element::Face(at) => ("Face", at, face(solid, shape.faces.get(at)?)),
    };
    Some(Description { title: format!("{kind} {}{shape}", at + 1), measures })
}

fn millimetres(length: f64) -> String {
    format!("{} mm", number(length))
}

/// What follows the number in the title, and the measures.
fn edge(solid: &Solid, chords: &[EdgeId]) -> (&'static str, Vec<(&'static str, String)>) {
    let (shape, length) = solid.measure_curve(chords);
    let length = ("Length", millimetres(length));
    match (shape, chords) {
        (CurveShape::Circle { radius }, _) => (", a circle", vec![("Diameter", millimetres(2.0 * radius)), length]),
        (CurveShape::Arc { radius }, _) => (", an arc", vec![("Radius", millimetres(radius)), length]),
        (CurveShape::Straight, &[chord]) => {
            let [from, to] = solid.edge_points(chord).map(|end| triple(end, solid.bounds().size().length()));
            ("", vec![length, ("From", from), ("To", to)])
        }
        (CurveShape::Straight, _) => ("", vec![length]),
    }
}

fn face(solid: &Solid, facets: &[FaceId]) -> (&'static str, Vec<(&'static str, String)>) {
    let area = ("Area", format!("{} mm²", number(facets.iter().map(|&facet| solid.true_face_area(facet)).sum())));
    match solid.face_cylinder(facets[0]) {
        Some(cylinder) => (", a cylinder", vec![("Diameter", millimetres(2.0 * cylinder.radius)), area]),
        None if facets.len() > 1 => ("", vec![area]),
        None => ("", vec![area, ("Normal", triple(solid.face_plane(facets[0]).normal(), 1.0))]),
    }
}
