//! The vertex, edge and face entities of a figure.

use std::sync::Arc;

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use smallvec::SmallVec;

use super::{Prepared, Shape};
use crate::geometry::DVec3;

/// Spawning or despawning this many takes a few milliseconds. A large mesh gets its entities over several frames.
const PER_FRAME: usize = 12_000;

/// A corner of a [`Figure`](super::Figure), which is the entity's parent. Geometry is in the figure's own coordinates.
#[derive(Component, Clone, Debug)]
pub struct Vertex(pub(crate) DVec3);

/// An edge of a [`Figure`](super::Figure). An arc or a circle is one edge.
#[derive(Component, Clone, Debug)]
pub struct Edge(pub(crate) SmallVec<[[DVec3; 2]; 1]>);

/// A face of a [`Figure`](super::Figure). A curved face is one.
#[derive(Component, Clone, Debug)]
pub struct Face(pub(crate) SmallVec<[[DVec3; 3]; 1]>);

impl Vertex {
    /// Where it is.
    pub fn point(&self) -> DVec3 {
        self.0
    }
}

impl Edge {
    /// One segment, or the chords of an arc.
    pub fn segments(&self) -> &[[DVec3; 2]] {
        &self.0
    }
}

impl Face {
    /// Triangles that cover it.
    pub fn triangles(&self) -> &[[DVec3; 3]] {
        &self.0
    }
}

/// An element by its position in the lists of a [`Shape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Element {
    Vertex(usize),
    Edge(usize),
    Face(usize),
}

/// A figure's children: its vertices, then its edges, then its faces.
#[derive(Component, Default)]
pub(crate) struct Elements {
    of: Option<Arc<Shape>>,
    entities: Vec<Entity>,
    /// Those of an earlier shape.
    stale: Vec<Entity>,
}

impl Elements {
    /// `None` until it has been spawned.
    pub(crate) fn entity(&self, element: Element) -> Option<Entity> {
        let shape = self.of.as_ref()?;
        let position = match element {
            Element::Vertex(at) => at,
            Element::Edge(at) => shape.vertices.len() + at,
            Element::Face(at) => shape.vertices.len() + shape.edges.len() + at,
        };
        self.entities.get(position).copied()
    }
}

pub(super) fn spawn_elements(
    mut commands: Commands,
    mut figures: Query<(Entity, &Prepared, &mut Elements)>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let mut allowance = PER_FRAME;
    for (figure, prepared, mut elements) in &mut figures {
        if elements.of.as_ref().map(Arc::as_ptr) != prepared.shape.as_ref().map(Arc::as_ptr) {
            let Elements { of, entities, stale } = &mut *elements;
            of.clone_from(&prepared.shape);
            stale.append(entities);
        }
        // From the last, since a parent looks for a departing child from the end of its list.
        while allowance > 0
            && let Some(&entity) = elements.stale.last()
        {
            commands.entity(entity).despawn();
            elements.stale.pop();
            allowance -= 1;
        }
        let Some(shape) = &prepared.shape else { continue };
        let count = shape.vertices.len() + shape.edges.len() + shape.faces.len();
        for position in (elements.entities.len()..count).take(allowance) {
            elements.entities.push(spawn_element(&mut commands, figure, shape, position));
            allowance -= 1;
        }
    }
    if allowance == 0 {
        redraw.write(RequestRedraw);
    }
}

fn spawn_element(commands: &mut Commands, figure: Entity, shape: &Shape, position: usize) -> Entity {
    let (parent, solid) = (ChildOf(figure), &shape.solid);
    if let Some(&vertex) = shape.vertices.get(position) {
        return commands.spawn((parent, Vertex(solid.point(vertex)))).id();
    }
    let position = position - shape.vertices.len();
    if let Some(chords) = shape.edges.get(position) {
        return commands.spawn((parent, Edge(chords.iter().map(|&chord| solid.edge_points(chord)).collect()))).id();
    }
    let facets = &shape.faces[position - shape.edges.len()];
    commands.spawn((parent, Face(facets.iter().flat_map(|&facet| shape.triangles(facet)).collect()))).id()
}
