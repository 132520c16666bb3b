//! The vertices, half-edges and faces of the planar mesh, as entities.
//!
//! A half-edge is a side of a face, so a faulty mesh has them too, and can be walked up to its fault.

use bevy::prelude::*;
use rustc_hash::FxHashMap;

use super::MeshCheck;
use crate::geometry::lists::sides;
use crate::geometry::{DVec2, Progress};
use crate::planar::{FaceId, FaceShape, Fault, PlanarMesh, VertexId};

/// A mesh with more half-edges than this gets no entities: making them would hold up the window.
pub(super) const MOST_HALF_EDGES: usize = 100_000;
/// A face with more corners than this is not filled, for the same reason.
const MOST_CORNERS_FILLED: usize = 256;

pub(super) type IsPickable = Or<(With<MeshVertex>, With<MeshHalfEdge>)>;

/// A vertex of the planar mesh.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub(super) struct MeshVertex {
    /// Its position in [`PlanarMesh::points`].
    pub index: usize,
    /// Where it is.
    pub point: DVec2,
    /// The direction in which there is most room for its number.
    pub opening: f64,
}

/// A side of a face of the planar mesh.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub(super) struct MeshHalfEdge {
    /// Its position in the doubly connected edge list, if each edge is walked once in each direction.
    pub index: Option<usize>,
    /// The positions of its origin and its destination in [`PlanarMesh::points`].
    pub ends: [usize; 2],
    /// Where those are.
    pub points: [DVec2; 2],
    /// The [`MeshFace`] that it is a side of.
    pub face: Entity,
    /// The half-edge that follows round the face.
    pub next: Entity,
    /// The one that comes before.
    pub previous: Entity,
    /// A half-edge that runs the other way, if there is one.
    pub twin: Option<Entity>,
}

/// A face of the planar mesh.
#[derive(Component, Clone, Debug, PartialEq)]
pub(super) struct MeshFace {
    /// Its position in [`PlanarMesh::faces`].
    pub index: usize,
    pub shape: FaceShape,
    /// None for a face that is not filled.
    pub triangles: Vec<[DVec2; 3]>,
}

/// Marks an element of the planar mesh that the verdict blames.
#[derive(Component, Clone, Copy, Debug, Default)]
pub(super) struct AtFault;

/// The entities on show. They last while the counts do, and so keep their state through a drag.
#[derive(Default)]
pub(super) struct Spawned {
    vertices: Vec<Entity>,
    half_edges: Vec<Entity>,
    faces: Vec<Entity>,
    root: Option<Entity>,
}

pub(super) fn show_mesh(world: &mut World, mut spawned: Local<Spawned>) {
    world.resource_scope(|world, check: Mut<MeshCheck>| {
        let counts = |mesh: &PlanarMesh| [mesh.points().len(), mesh.faces().map(<[_]>::len).sum(), mesh.faces().len()];
        let shown = check.0.as_ref().filter(|(mesh, _)| counts(mesh)[1] <= MOST_HALF_EDGES);
        spawned.resize(world, shown.map_or([0; 3], |(mesh, _)| counts(mesh)));
        if let Some((mesh, verdict)) = shown {
            spawned.set_vertices(world, mesh, verdict.fault());
            spawned.set_half_edges(world, mesh, verdict.fault());
            spawned.set_faces(world, mesh, verdict.fault());
        }
    });
}

impl Spawned {
    fn resize(&mut self, world: &mut World, counts: [usize; 3]) {
        if counts == [&self.vertices, &self.half_edges, &self.faces].map(Vec::len) {
            return;
        }
        if let Some(root) = std::mem::take(self).root {
            world.despawn(root);
        }
        if counts != [0; 3] {
            let root = world.spawn(Name::new("Planar mesh")).id();
            let [vertices, half_edges, faces] =
                counts.map(|count| world.spawn_batch((0..count).map(|_| ChildOf(root))).collect());
            *self = Self { vertices, half_edges, faces, root: Some(root) };
        }
    }

    fn set_vertices(&self, world: &mut World, mesh: &PlanarMesh, fault: Option<&Fault>) {
        for (index, (point, opening)) in mesh.places().zip(mesh.openings()).enumerate() {
            let is_at_fault = fault.is_some_and(|fault| fault.vertices.contains(&VertexId::new(index)));
            set(world, self.vertices[index], MeshVertex { index, point, opening }, is_at_fault);
        }
    }

    fn set_half_edges(&self, world: &mut World, mesh: &PlanarMesh, fault: Option<&Fault>) {
        let by_ends: FxHashMap<[u32; 2], Entity> =
            mesh.faces().flat_map(sides).zip(self.half_edges.iter().copied()).collect();
        let dcel = mesh.linked(&Progress::new()).ok();
        let mut numbers = dcel.iter().flat_map(|dcel| dcel.faces().flat_map(|face| dcel.round_face(face)));
        let mut rest = self.half_edges.as_slice();
        for (corners, &face) in mesh.faces().zip(&self.faces) {
            let ring;
            (ring, rest) = rest.split_at(corners.len());
            for (position, [from, to]) in sides(corners).enumerate() {
                let ends = [from, to].map(VertexId);
                let half_edge = MeshHalfEdge {
                    index: numbers.next().map(|half_edge| half_edge.index()),
                    ends: ends.map(VertexId::index),
                    points: ends.map(|end| mesh.place(end)),
                    face,
                    next: ring[(position + 1) % ring.len()],
                    previous: ring[(position + ring.len() - 1) % ring.len()],
                    twin: by_ends.get(&[to, from]).copied(),
                };
                let mut blamed = fault.iter().flat_map(|fault| &fault.edges);
                set(world, ring[position], half_edge, blamed.any(|edge| ends.iter().all(|end| edge.contains(end))));
            }
        }
    }

    fn set_faces(&self, world: &mut World, mesh: &PlanarMesh, fault: Option<&Fault>) {
        let shape_of = mesh.face_shapes();
        for (index, &entity) in self.faces.iter().enumerate() {
            let shape = shape_of(FaceId::new(index));
            let unmoved = world.get::<MeshFace>(entity).filter(|face| face.shape == shape);
            let triangles = match unmoved {
                Some(face) => face.triangles.clone(),
                None if shape.outline.len() <= MOST_CORNERS_FILLED => shape.triangles(),
                None => Vec::new(),
            };
            let is_at_fault = fault.is_some_and(|fault| fault.faces.contains(&FaceId::new(index)));
            set(world, entity, MeshFace { index, shape, triangles }, is_at_fault);
        }
    }
}

fn set<C: Component + PartialEq>(world: &mut World, entity: Entity, component: C, is_at_fault: bool) {
    let mut entity = world.entity_mut(entity);
    if entity.get::<C>() != Some(&component) {
        entity.insert(component);
    }
    if is_at_fault {
        entity.insert_if_new(AtFault);
    } else if entity.contains::<AtFault>() {
        entity.remove::<AtFault>();
    }
}
