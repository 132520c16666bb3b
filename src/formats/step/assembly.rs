//! Finding the bodies of a file, their units, and where an assembly places them.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::body::{Body, placement};
use super::facets::facet;
use super::syntax::{File, Node};
use crate::formats::error::{FileError, Result};
use crate::formats::limits;
use crate::geometry::{DAffine3, Partition, Progress, UntilCancelled};
use crate::solid::{Solid, combined};

const EXPORT_SOLID: &str = "export the part alone as a solid boundary model, or as STL";

/// The representations that share one coordinate system, and what is placed in it.
#[derive(Default)]
struct Part<'a> {
    /// Each with the millimetres in its unit.
    bodies: Vec<(Node<'a>, f64)>,
    /// The entity that places each other part, that part, and its placement.
    children: Vec<(Node<'a>, usize, DAffine3)>,
    is_child: bool,
}

pub(in crate::formats) fn read(text: &str, warnings: &mut Vec<String>, progress: &Progress) -> Result<Solid> {
    let text = text.to_ascii_uppercase();
    let file = File::parse(&text, progress)?;
    let parts = parts(&file, warnings, progress)?;
    let mut placer = Placer { parts: &parts, built: FxHashMap::default(), weights: FxHashMap::default(), progress };
    let roots = || (0..parts.len()).filter(|&part| !parts[part].is_child);
    roots().try_fold(0, |weight, root| limits::check_count(weight + placer.weigh(root, 0)?, "placed edges"))?;
    let mut placed = Vec::new();
    roots().try_for_each(|root| placer.place(root, DAffine3::IDENTITY, &mut placed))?;
    if let Some(other) = file.nodes().find(is_other_body) {
        let cause = format!("is a {}, which is not read", other.name);
        if placed.is_empty() {
            return Err(other.error(cause).with_cure(EXPORT_SOLID));
        }
        warnings.push(other.error(cause).to_string());
    }
    match placed.len() {
        0 => Err(no_body(&parts)),
        1 => Ok(placed.swap_remove(0)),
        _ => Ok(combined(&placed, progress)?),
    }
}

fn is_other_body(node: &Node<'_>) -> bool {
    matches!(
        node.name,
        "TESSELLATED_SOLID" | "TESSELLATED_SHELL" | "CSG_SOLID" | "GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION"
    )
}

fn no_body(parts: &[Part<'_>]) -> FileError {
    match parts.iter().filter(|part| part.is_child).flat_map(|part| &part.children).next() {
        Some((placing, ..)) => placing.error("is in an assembly that contains itself, or no solid"),
        None => FileError::new("the file holds no solid"),
    }
    .with_cure(EXPORT_SOLID)
}

/// The record that holds the name, items and context of a shape's representation.
fn representation(node: Node<'_>) -> Option<Node<'_>> {
    node.records().find(|record| record.name.contains("SHAPE_REPRESENTATION"))?;
    node.records().find(|record| record.has_child(2) && record.has_list(1))
}

fn relationship(node: Node<'_>) -> Option<Node<'_>> {
    node.records().find(|record| record.name.contains("REPRESENTATION_RELATIONSHIP") && record.len() >= 4)
}

/// The transformation of a relationship that has one.
fn transformation(node: Node<'_>) -> Option<Result<Node<'_>>> {
    let record = node.record("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION")?;
    Some(record.child(record.len().saturating_sub(1)))
}

fn parts<'a>(file: &'a File<'a>, warnings: &mut Vec<String>, progress: &Progress) -> Result<Vec<Part<'a>>> {
    let shapes: Vec<Node<'_>> = file.nodes().until_cancelled(progress).filter_map(representation).collect();
    progress.check()?;
    let numbers: FxHashMap<usize, usize> = shapes.iter().enumerate().map(|(at, shape)| (shape.position, at)).collect();
    let number = |node: Node<'_>| numbers.get(&node.position).copied();
    let units = shapes.iter().map(|&shape| context_unit(shape.child(2)?)).collect::<Result<Vec<_>>>()?;
    let unit = |shape: usize| units[shape].unwrap_or(1.0);

    let (mut systems, mut links) = (Partition::new(shapes.len()), Vec::new());
    for related in file.nodes().until_cancelled(progress).filter_map(relationship) {
        match (number(related.child(2)?), number(related.child(3)?), transformation(related)) {
            (Some(one), Some(other), None) => _ = systems.join(one, other),
            (Some(one), Some(other), Some(ends)) => links.push((related, [one, other], ends?)),
            _ => {}
        }
    }
    progress.check()?;
    let mut parts: Vec<Part<'_>> = shapes.iter().map(|_| Part::default()).collect();
    let components = component_shapes(file);
    let mut placings = Vec::new();
    for (related, [one, other], ends) in links {
        let mut ends = [(one, ends.child(2)?), (other, ends.child(3)?)];
        // The component should come first, but some programs put it second.
        let component = components.get(&related.position).and_then(|&shape| number(shape));
        if component.is_some_and(|shape| systems.find(shape) == systems.find(other)) {
            ends.reverse();
        }
        placings.push((related, ends));
    }
    // Notes and properties name a body again in shapes of their own, which do not make it a second body.
    let (mut seen, is_note) = (FxHashSet::default(), |shape: &Node<'_>| shape.name == "SHAPE_REPRESENTATION");
    for (shape, node) in shapes.iter().enumerate().sorted_by_key(|(_, shape)| is_note(shape)) {
        for item in node.children(1)? {
            if Body::is_one(item) && (seen.insert(item.position) || !is_note(node)) {
                parts[systems.find(shape)].bodies.push((item, unit(shape)));
                let warning = "the file states no unit, so millimetres were assumed".to_owned();
                warnings.extend((units[shape].is_none() && !warnings.contains(&warning)).then_some(warning));
            } else if item.name == "MAPPED_ITEM" {
                let map = item.child(1)?;
                let (source, origin, target) = (number(map.child(1)?), map.child(0)?, item.child(2)?);
                placings.extend(source.map(|source| (item, [(source, origin), (shape, target)])));
            }
        }
    }
    for (placing, [(child, origin), (parent, target)]) in placings {
        let transform = placement(target, unit(parent))? * placement(origin, unit(child))?.inverse();
        parts[systems.find(child)].is_child = true;
        parts[systems.find(parent)].children.push((placing, systems.find(child), transform));
    }
    Ok(parts)
}

/// For each relationship that places a component, the shape of that component.
fn component_shapes<'a>(file: &'a File<'a>) -> FxHashMap<usize, Node<'a>> {
    let named = |name| file.nodes().filter(move |node| node.name == name);
    let shape_of = |link: Node<'a>| Some((link.find_child(0)?.find_child(2)?.position, link.find_child(1)?));
    let shapes: FxHashMap<_, _> = named("SHAPE_DEFINITION_REPRESENTATION").filter_map(shape_of).collect();
    let component = |usage: Node<'a>| {
        let product = usage.find_child(1)?.find_child(2)?.find_child(4)?;
        Some((usage.find_child(0)?.position, *shapes.get(&product.position)?))
    };
    named("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION").filter_map(component).collect()
}

/// The millimetres in a context's unit of length, if it has one.
fn context_unit(context: Node<'_>) -> Result<Option<f64>> {
    let Some(assigned) = context.record("GLOBAL_UNIT_ASSIGNED_CONTEXT") else { return Ok(None) };
    let units = assigned.children(assigned.len().saturating_sub(1))?;
    units.into_iter().find(|unit| unit.record("LENGTH_UNIT").is_some()).map(millimetres).transpose()
}

fn millimetres(mut unit: Node<'_>) -> Result<f64> {
    let mut factor = 1.0_f64;
    for _ in 0..limits::NESTING {
        if let Some(metres) = unit.record("SI_UNIT") {
            factor *= match metres.word(metres.len().saturating_sub(2)) {
                None => 1e3,
                Some("KILO") => 1e6,
                Some("DECI") => 1e2,
                Some("CENTI") => 10.0,
                Some("MILLI") => 1.0,
                Some("MICRO") => 1e-3,
                Some("NANO") => 1e-6,
                Some(_) => break,
            };
            return Some(factor)
                .filter(|&factor| factor > 0.0 && factor.is_finite())
                .ok_or_else(|| unit.malformed("a size"));
        }
        let Some(based) = unit.record("CONVERSION_BASED_UNIT") else { break };
        let measure = based.child(1)?;
        let measure = measure.record("MEASURE_WITH_UNIT").unwrap_or(measure);
        factor *= measure.number(0)?;
        unit = measure.child(1)?;
    }
    Err(unit.error("is a unit of length that is not known").with_cure("export in millimetres or inches"))
}

struct Placer<'a> {
    parts: &'a [Part<'a>],
    /// The solid of each part that has bodies.
    built: FxHashMap<usize, Solid>,
    /// The weight of each part at each depth where it has been met.
    weights: FxHashMap<(usize, usize), usize>,
    progress: &'a Progress,
}

impl Placer<'_> {
    /// Builds each part once, and counts the edges and parts that placing adds, so that too many are never made.
    fn weigh(&mut self, part: usize, depth: usize) -> Result<usize> {
        if let Some(&weight) = self.weights.get(&(part, depth)) {
            return Ok(weight);
        }
        let bodies = &self.parts[part].bodies;
        if !bodies.is_empty() && !self.built.contains_key(&part) {
            let mesh = facet(&Body::read(bodies, self.progress)?, self.progress)?;
            self.built.insert(part, mesh.build(&mut Vec::new(), self.progress)?);
        }
        let mut weight = 1 + self.built.get(&part).map_or(0, |solid| solid.edges().len());
        for &(placing, child, _) in &self.parts[part].children {
            if depth >= limits::NESTING {
                let cause = format!("is in an assembly that contains itself, or is over {} deep", limits::NESTING);
                return Err(placing.error(cause).with_cure("export the part alone"));
            }
            weight = limits::check_count(weight + self.weigh(child, depth + 1)?, "placed edges")?;
        }
        self.weights.insert((part, depth), weight);
        Ok(weight)
    }

    fn place(&self, part: usize, transform: DAffine3, placed: &mut Vec<Solid>) -> Result<()> {
        self.progress.check()?;
        if let Some(solid) = self.built.get(&part) {
            placed.push(if transform == DAffine3::IDENTITY { solid.clone() } else { solid.transformed(transform)? });
        }
        self.parts[part].children.iter().try_for_each(|&(_, child, inner)| self.place(child, transform * inner, placed))
    }
}
