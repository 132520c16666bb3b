//! The measures of one element, and those between two, in words.

use crate::editor::figure::{Element, Prepared};
use crate::editor::toolkit::{number, triple};
use crate::geometry::{Form, Profile, Surface};
use crate::solid::{CurveShape, Datum, EdgeId, FaceId, Solid};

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

/// The distance and the angle between two elements. A round one is measured to its centre or its axis.
pub(crate) fn relate(earlier: (&Prepared, Element), later: (&Prepared, Element)) -> Option<Description> {
    let datum = |(prepared, element): (&Prepared, Element)| {
        let (shape, solid) = (prepared.shape.as_ref()?, &*prepared.placed.as_ref()?.solid);
        match element {
            Element::Vertex(at) => Some(Datum::Point(solid.point(*shape.vertices.get(at)?))),
            Element::Edge(at) => solid.edge_datum(shape.edges.get(at)?),
            Element::Face(at) => solid.face_datum(shape.faces.get(at)?[0]),
        }
    };
    let (from, to) = (datum(earlier)?, datum(later)?);
    let ways = from
        .way_to(to)
        .into_iter()
        .flat_map(|way| [("Distance", millimetres(way.length())), ("Along x, y, z", triple(way, way.length()))]);
    let angle = from.angle_to(to).map(|angle| ("Angle", format!("{}°", number(angle.to_degrees()))));
    let title = describe(earlier.0, earlier.1)?.title.to_lowercase();
    Some(Description { title: format!("From {title}"), measures: ways.chain(angle).collect() })
}

fn millimetres(length: f64) -> String {
    format!("{} mm", number(length))
}

/// What follows the number in the title, and the measures.
fn edge(solid: &Solid, chords: &[EdgeId]) -> (&'static str, Vec<(&'static str, String)>) {
    let (shape, length) = solid.measure_curve(chords);
    let length = ("Length", millimetres(length));
    let centre = match solid.edge_datum(chords) {
        Some(Datum::Point(centre)) => ("Centre", triple(centre, solid.bounds().size().length())),
        _ => Default::default(),
    };
    match (shape, chords) {
        (CurveShape::Circle { radius }, _) => {
            (", a circle", vec![("Diameter", millimetres(2.0 * radius)), length, centre])
        }
        (CurveShape::Arc { radius }, _) => (", an arc", vec![("Radius", millimetres(radius)), length, centre]),
        (CurveShape::Ellipse, _) => (", an ellipse", vec![length, centre]),
        (CurveShape::Spline, _) => (", a curve", vec![length]),
        (CurveShape::Straight, &[chord]) => {
            let [from, to] = solid.edge_points(chord).map(|end| triple(end, solid.bounds().size().length()));
            ("", vec![length, ("From", from), ("To", to)])
        }
        (CurveShape::Straight, _) => ("", vec![length]),
    }
}

fn face(solid: &Solid, facets: &[FaceId]) -> (&'static str, Vec<(&'static str, String)>) {
    let area = ("Area", format!("{} mm²", number(facets.iter().map(|&facet| solid.true_face_area(facet)).sum())));
    let diameter = |radius: f64| ("Diameter", millimetres(2.0 * radius));
    match solid.true_surface(facets[0]) {
        Surface::Plane(plane) => ("", vec![area, ("Normal", triple(plane.normal(), 1.0))]),
        Surface::Turned(_, Profile::Cylinder { radius }) => {
            match solid.face_surface(facets[0]).and_then(|curved| curved.thread.as_ref()) {
                Some(thread) => (", a thread", vec![("Thread", thread.to_string()), diameter(radius), area]),
                None => (", a cylinder", vec![diameter(radius), area]),
            }
        }
        Surface::Turned(_, Profile::Cone { half_angle, .. }) => {
            (", a cone", vec![("Angle", format!("{}°", number(2.0 * half_angle.to_degrees()))), area])
        }
        Surface::Turned(_, Profile::Sphere { radius }) => (", a sphere", vec![diameter(radius), area]),
        Surface::Turned(_, Profile::Torus { minor, .. }) => (", a torus", vec![("Radius", millimetres(minor)), area]),
        Surface::Free(free) => match free.form() {
            Form::Revolved { .. } => (", revolved", vec![area]),
            Form::Extruded { .. } => (", extruded", vec![area]),
            Form::Spline(_) | Form::Offset { .. } => (", free-form", vec![area]),
        },
    }
}
