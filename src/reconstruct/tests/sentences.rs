//! Each sentence of a trace is read as a user reads it, and held against the geometry and the steps before it.

use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;

use super::{options, solve, three_views};
use crate::drawing::{Drawing, LineKind};
use crate::geometry::{Bounds, DVec3, distance_in_space, distance_to_segment};
use crate::reconstruct::{Action, Element, Options, Step, Stretch, Trace};
use crate::testing::{for_each_seed, gallery, machined_part};

/// The trace, with what is known before one of its steps.
struct Scene<'a> {
    trace: &'a Trace,
    known: BTreeMap<Element, bool>,
    reach: f64,
    /// The sine below which faces meet smoothly. Facets of a curved face lean a little.
    flat: f64,
}

impl Scene<'_> {
    fn is(&self, element: Element, value: bool) -> bool {
        self.known.get(&element) == Some(&value)
    }

    fn left(&self, count: usize, kind: fn(u32) -> Element) -> impl Iterator<Item = Element> {
        (0..count as u32).map(kind).filter(|&element| !self.is(element, false))
    }

    fn pieces(&self, edge: Element) -> &[[DVec3; 2]] {
        let Element::Edge(edge) = edge else { panic!("{edge} is no edge") };
        &self.trace.edges[edge as usize]
    }

    fn triangles(&self, face: Element) -> &[[DVec3; 3]] {
        let Element::Face(face) = face else { panic!("{face} is no face") };
        &self.trace.faces[face as usize].triangles
    }

    fn line(&self, line: Element) -> &Stretch {
        let Element::Stretch(line) = line else { panic!("{line} is no line") };
        &self.trace.stretches[line as usize]
    }

    /// Points along an edge, at which no drawing is likely to have anything special.
    fn spots(&self, edge: Element) -> Vec<DVec3> {
        let along = |&[from, to]: &[DVec3; 2]| (0..32).map(move |at| from.lerp(to, (f64::from(at) + 0.4375) / 32.0));
        self.pieces(edge).iter().flat_map(along).collect()
    }

    /// The normal of a face at a point of its rim.
    fn normal_at(&self, face: Element, point: DVec3) -> Option<DVec3> {
        let Element::Face(at) = face else { return None };
        let is_near = |side: [DVec3; 2]| distance_in_space(point, side) <= self.reach;
        self.trace.faces[at as usize].outline.iter().find(|&&side| is_near(side))?;
        let beside =
            self.triangles(face).iter().filter(|&&[a, b, c]| [[a, b], [b, c], [c, a]].into_iter().any(is_near));
        beside.map(|&[a, b, c]| (b - a).cross(c - a)).max_by_key(|area| area.length().to_bits())?.try_normalize()
    }

    /// Whether, somewhere along an edge, the normals of the faces that are left there are so.
    fn somewhere(&self, edge: Element, holds: impl Fn(&BTreeMap<Element, DVec3>) -> bool) -> bool {
        self.spots(edge).into_iter().any(|spot| {
            let faces = self.left(self.trace.faces.len(), Element::Face);
            holds(&faces.filter_map(|face| Some((face, self.normal_at(face, spot)?))).collect())
        })
    }

    fn bounds(&self, edge: Element, face: Element) -> bool {
        self.spots(edge).into_iter().any(|spot| self.normal_at(face, spot).is_some())
    }

    fn is_flat(&self, one: DVec3, other: DVec3) -> bool {
        one.cross(other).length() < self.flat
    }

    /// Whether two faces meet at an edge, flat or else at an angle.
    fn meet(&self, faces: [Element; 2], edge: Element, is_flat: bool) -> bool {
        self.somewhere(edge, |at| match faces.map(|face| at.get(&face)) {
            [Some(&one), Some(&other)] => self.is_flat(one, other) == is_flat,
            _ => false,
        })
    }

    /// Whether a face ends at an edge, with none left to carry it on flat.
    fn ends_at(&self, face: Element, edge: Element) -> bool {
        let is_alone =
            |own: &DVec3, at: &BTreeMap<_, DVec3>| at.values().filter(|it| self.is_flat(*own, **it)).count() == 1;
        self.somewhere(edge, |at| at.get(&face).is_some_and(|own| is_alone(own, at)))
    }

    /// For some places along a straight line, each edge that is left to draw it there, with its point.
    fn witnesses(&self, line: Element) -> Vec<Vec<(Element, DVec3)>> {
        let (line, edges) = (self.line(line), self.left(self.trace.edges.len(), Element::Edge).collect_vec());
        let (frame, along) = (line.view.frame().unwrap(), (line.end - line.start).normalize());
        let at = |step: u8| {
            let spot = line.start.lerp(line.end, (f64::from(step) + 0.4375) / 32.0);
            let witness = |&edge: &Element| {
                let [from, to] = self.pieces(edge)[0];
                let [a, b] = [from, to].map(|end| frame.image(end));
                let is_along =
                    along.perp_dot(b - a).abs() <= self.reach && distance_to_segment(spot, [a, b]) <= self.reach;
                is_along.then(|| (edge, from.lerp(to, (spot - a).dot(along) / (b - a).dot(along))))
            };
            edges.iter().filter_map(witness).collect()
        };
        (0..32).map(at).collect()
    }

    fn hides(&self, face: Element, point: DVec3, line: Element) -> bool {
        let toward = self.line(line).view.frame().unwrap().toward;
        self.triangles(face)
            .iter()
            .any(|&corners| crossing([point, toward], corners).is_some_and(|way| way > self.reach))
    }

    /// The faces that are left to hide an edge, at each place where it draws a dashed line.
    fn screens(&self, edge: Element, line: Element) -> Vec<Vec<Element>> {
        assert_eq!(self.line(line).kind, LineKind::Hidden);
        let points = self.witnesses(line).into_iter().flatten().filter(|witness| witness.0 == edge);
        let faces =
            |point| self.left(self.trace.faces.len(), Element::Face).filter(move |&it| self.hides(it, point, line));
        points.map(|(_, point)| faces(point).collect()).collect()
    }

    /// Whether a face hides all that is left to draw a visible line somewhere, but for one edge.
    fn hides_all(&self, face: Element, line: Element, but: Option<Element>) -> bool {
        let seen = |at: Vec<(Element, DVec3)>| {
            at.into_iter().filter(|it| !self.hides(face, it.1, line)).map(|it| it.0).collect_vec()
        };
        self.line(line).kind == LineKind::Visible
            && self.witnesses(line).into_iter().any(|at| seen(at) == but.as_slice())
    }

    /// Whether each of two faces reaches to both sides of the other's plane, and they share a length of line.
    fn cross(&self, one: Element, other: Element) -> bool {
        let normal =
            |face| self.triangles(face).iter().map(|&[a, b, c]| (b - a).cross(c - a)).sum::<DVec3>().normalize();
        let along = normal(one).cross(normal(other)).normalize();
        let [own, its] = [(one, other), (other, one)].map(|(face, other)| {
            let height = |point: &DVec3| normal(other).dot(point - self.triangles(other)[0][0]);
            let heights = self.triangles(face).iter().flatten().map(height).collect_vec();
            let is_astride = heights.iter().any(|&it| it > self.reach) && heights.iter().any(|&it| it < -self.reach);
            let span = |corners: &[DVec3; 3]| {
                let sides =
                    corners.iter().circular_tuple_windows().map(|(a, b)| (a, b, height(a) / (height(a) - height(b))));
                let met = sides.filter(|side| (-1e-9..=1.0 + 1e-9).contains(&side.2));
                met.map(|(a, b, share)| along.dot(a.lerp(*b, share))).minmax().into_option()
            };
            self.triangles(face).iter().filter_map(span).filter(|_| is_astride).collect_vec()
        });
        own.iter().cartesian_product(&its).any(|(a, b)| a.1.min(b.1) - a.0.max(b.0) > self.reach)
    }

    /// The directions of the edges that are left at a vertex.
    fn arms(&self, vertex: Element) -> Vec<DVec3> {
        let Element::Vertex(vertex) = vertex else { panic!("{vertex} is no vertex") };
        let point = self.trace.vertices[vertex as usize];
        let ends = self.left(self.trace.edges.len(), Element::Edge).map(|edge| self.pieces(edge)[0]);
        ends.filter(|ends| ends.contains(&point)).map(|[from, to]| (to - from).normalize()).collect()
    }

    /// Whether a sentence is true, given its words without their numbers and what it names, in order.
    fn bears_out(&self, words: &str, named: &[Element]) -> bool {
        let (is, reason) = (|element, value| self.is(element, value), words.split_once(": ").unwrap().1);
        match (reason, named) {
            ("no edge reaches it.", &[vertex]) => self.arms(vertex).is_empty(),
            ("fewer than three edges meet there.", &[vertex]) => self.arms(vertex).len() < 3,
            ("its edges all lie in one plane.", &[vertex]) => {
                self.arms(vertex).iter().tuple_combinations().all(|(a, b, c)| a.cross(*b).dot(*c).abs() < 1e-6)
            }
            ("it ends at vertex, which is no corner.", &[edge, vertex @ Element::Vertex(at)]) => {
                is(vertex, false) && self.pieces(edge)[0].contains(&self.trace.vertices[at as usize])
            }
            ("face and face meet there at an angle.", &[edge, one, other]) => {
                is(one, true) && is(other, true) && self.meet([one, other], edge, false)
            }
            ("face and face already meet at edge, so it has no partner.", &[face, one, other, edge]) => {
                let all_meet = |at: &BTreeMap<_, _>| [face, one, other].iter().all(|face| at.contains_key(face));
                is(one, true) && is(other, true) && self.somewhere(edge, all_meet)
            }
            ("face already lies on both sides of edge, so it has no partner.", &[face, other, edge]) => {
                is(other, true) && self.meet([face, other], edge, false)
            }
            ("without it an odd number of faces would meet at edge.", &[face, edge]) => self.somewhere(edge, |at| {
                at.contains_key(&face) && at.keys().filter(|&&face| is(face, true)).count() % 2 == 1
            }),
            ("it passes through face, which is true.", &[face, other]) => is(other, true) && self.cross(face, other),
            ("line is dashed, but no face is left that could hide this edge.", &[edge, line]) => {
                self.screens(edge, line).iter().any(Vec::is_empty)
            }
            ("line is dashed, and only this face is left to hide edge.", &[face, line, edge]) => {
                is(edge, true) && self.screens(edge, line).contains(&vec![face])
            }
            (_, &[edge, ref lost @ ..]) if reason.starts_with("an edge needs two faces, and") => {
                lost.iter().all(|&face| is(face, false)) && self.somewhere(edge, |at| at.len() < 2)
            }
            ("no other face is left to meet it at edge.", &[face, edge]) => {
                self.somewhere(edge, |at| at.keys().eq([&face]))
            }
            ("the faces that it has left lie in one plane, so there is no crease.", &[edge]) => {
                self.somewhere(edge, |at| at.values().tuple_windows().all(|(&a, &b)| self.is_flat(a, b)))
            }
            ("edge is no crease, so face carries on flat across it.", &[face, edge, other]) => {
                is(edge, false) && is(other, true) && self.meet([face, other], edge, true)
            }
            ("edge is no crease, and no face is left to carry it on flat from there.", &[face, edge]) => {
                is(edge, false) && self.ends_at(face, edge)
            }
            ("it would meet face at an angle, but edge is no crease.", &[face, other, edge]) => {
                is(edge, false) && is(other, true) && self.meet([face, other], edge, false)
            }
            ("face ends there, so another face must meet it at an angle.", &[edge, face]) => {
                is(face, true) && self.ends_at(face, edge)
            }
            ("edge needs two faces, and no other choice is left.", &[face, edge]) => self.somewhere(edge, |at| {
                let others = at.iter().filter(|other| *other.0 != face).collect_vec();
                let is_needed = is(edge, true) || others.iter().any(|other| is(*other.0, true));
                at.contains_key(&face)
                    && is_needed
                    && others.iter().tuple_windows().all(|(a, b)| self.is_flat(*a.1, *b.1))
            }),
            ("it would carry on flat from face, but edge between them is a crease.", &[face, other, edge]) => {
                is(edge, true) && is(other, true) && self.meet([face, other], edge, true)
            }
            ("nothing else is left that could draw line.", &[edge, line]) => {
                self.witnesses(line).iter().any(|at| at.iter().map(|it| it.0).eq([edge]))
            }
            ("line is visible, and face hides every other edge that could draw it.", &[edge, line, face]) => {
                is(face, true) && self.hides_all(face, line, Some(edge))
            }
            ("line is visible, and it would hide every edge that is left to draw it.", &[face, line]) => {
                self.hides_all(face, line, None)
            }
            ("it is in line with edge, and no corner parts them.", &[edge, other]) => {
                let [from, to] = self.pieces(other)[0];
                let is_in_line = |end: &DVec3| (end - from).cross((to - from).normalize()).length() <= self.reach;
                is(other, words.contains("is true")) && self.pieces(edge)[0].iter().all(is_in_line)
            }
            ("it would be an edge of face, which is false.", &[edge, face]) => {
                is(face, false) && self.bounds(edge, face)
            }
            ("a view has no line for it.", &[edge]) => self.spots(edge).into_iter().any(|spot| self.is_undrawn(spot)),
            ("it would end at edge, where no line is drawn.", &[face, edge]) => {
                is(edge, false) && self.bounds(edge, face)
            }
            ("part of its rim would lie where no line is drawn.", &[Element::Face(face)]) => {
                self.trace.faces[face as usize].outline.iter().any(|[from, to]| self.is_undrawn(from.midpoint(*to)))
            }
            _ => panic!("no check for {words:?}"),
        }
    }

    fn is_undrawn(&self, point: DVec3) -> bool {
        let views = self.trace.stretches.iter().into_group_map_by(|line| line.view);
        views.values().any(|lines| lines.iter().all(|line| !line.shows(point, 100.0 * self.reach)))
    }
}

/// How far along a ray, given as its start and its step, it goes through a triangle.
fn crossing([start, step]: [DVec3; 2], [a, b, c]: [DVec3; 3]) -> Option<f64> {
    let normal = (b - a).cross(c - a).try_normalize().filter(|normal| normal.dot(step.normalize()).abs() > 1e-6)?;
    let way = (a - start).dot(normal) / step.dot(normal);
    let is_inside = |[from, to]: [DVec3; 2]| (to - from).cross(start + step * way - from).dot(normal) >= -1e-9;
    [[a, b], [b, c], [c, a]].into_iter().all(is_inside).then_some(way)
}

/// A sentence without its numbers, and the elements that it names.
fn read(sentence: &str) -> (String, Vec<Element>) {
    let sentence = sentence.to_lowercase();
    let named = sentence.split([' ', ':', ',', '.']).tuple_windows().filter_map(|(kind, number)| {
        let kinds = [Element::Stretch, Element::Vertex, Element::Edge, Element::Face];
        let kind = ["line", "vertex", "edge", "face"].iter().position(|&word| word == kind)?;
        Some(kinds[kind](number.parse::<u32>().ok()? - 1))
    });
    let words = sentence.split(' ').map(|word| match word.starts_with(|first: char| first.is_ascii_digit()) {
        true => word.trim_start_matches(|digit: char| digit.is_ascii_digit()).to_owned(),
        false => format!(" {word}"),
    });
    (words.collect(), named.collect())
}

/// Checks the reasons in a drawing's story, and adds their kinds to those that have been seen.
fn check(drawing: &Drawing, edge_contact: bool, seen: &mut BTreeSet<String>) {
    let found = solve(drawing, &Options { trace: true, ..options(edge_contact, false) });
    let trace = found.trace.as_ref().unwrap();
    let size = Bounds::of(trace.edges.iter().flatten().flatten().copied()).size().length();
    let flat = if trace.faces.iter().any(|face| face.kind.is_some()) { 0.15 } else { 1e-6 };
    let mut scene = Scene { trace, known: BTreeMap::new(), reach: 1e-6 * size, flat };
    let (mut has_failed, mut untrue) = (false, Vec::new());
    for step @ &Step { action, element, .. } in trace.steps().iter().take(1500) {
        let (sentence, Some(element)) = (trace.sentence(step), element) else { continue };
        let (words, named) = read(&sentence);
        match action {
            Action::Decide(_) if words.contains("an earlier dead end") => assert!(has_failed, "{sentence}"),
            Action::Decide(_) if words.contains("the solid that explains most") => {}
            Action::Decide(_) | Action::Prune => {
                untrue.extend((!scene.bears_out(&words, &named)).then_some(sentence));
                seen.extend(words.split_once(": ").map(|words| words.1.to_owned()));
            }
            _ => has_failed |= action == Action::Contradict,
        }
        match action {
            Action::Decide(value) | Action::Assume(value) => _ = scene.known.insert(element, value),
            Action::Prune => _ = scene.known.insert(element, false),
            Action::Undo => _ = scene.known.remove(&element),
            _ => {}
        }
    }
    assert!(untrue.is_empty(), "{untrue:#?}");
}

#[test]
fn every_reason_in_the_gallerys_stories_is_true() {
    let mut seen = BTreeSet::new();
    for example in gallery("drawings") {
        example.drawing.iter().for_each(|drawing| check(drawing, example.edge_contact, &mut seen));
    }
    assert!(seen.len() >= 24, "{seen:#?}");
}

#[test]
fn every_reason_in_the_stories_of_seeded_parts_is_true() {
    for_each_seed(8, |rng| check(&three_views(&machined_part(rng)), false, &mut BTreeSet::new()));
}
