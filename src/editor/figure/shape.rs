//! A solid, made ready to be drawn and picked.

use std::sync::Arc;

use itertools::Itertools;
use smallvec::SmallVec;

use crate::editor::batch::{Batch, FROM_LOOK, Pen};
use crate::editor::foundation::Theme;
use crate::geometry::lists::Lists;
use crate::geometry::{Bounds, BoxTree, Cancelled, DVec3, Progress, Ray};
use crate::solid::{EdgeId, EdgeKind, FaceId, Solid, SolidKind, VertexId};

/// Facets that meet at a vertex share their normal there unless they are further apart than 50 degrees.
const LEAST_SHARED_COSINE: f64 = 0.64;

pub(crate) fn edge_pen() -> Pen {
    Pen::new(FROM_LOOK, 1.5)
}

/// A solid's vertices, edges and faces as users count them, its triangles, and its batch.
pub(crate) struct Shape {
    pub solid: Arc<Solid>,
    pub batch: Arc<Batch>,
    /// Without those that are only points along an arc.
    pub vertices: Vec<VertexId>,
    /// A straight edge, or the chords of an arc.
    pub edges: Vec<SmallVec<[EdgeId; 2]>>,
    /// A flat face, or the facets of a curved one.
    pub faces: Vec<SmallVec<[FaceId; 2]>>,
    /// The positions in `vertices` of those that are not within a curved surface.
    pub(super) sharp_vertices: Vec<usize>,
    /// What each element touches. They are numbered through the three lists.
    pub(super) neighbours: Lists<u32>,
    triangles: Vec<SmallVec<[[VertexId; 3]; 2]>>,
    /// For each of the solid's faces, its position in `faces`.
    face_numbers: Vec<usize>,
    tree: BoxTree,
}

impl Shape {
    pub(crate) fn new(solid: Arc<Solid>, progress: &Progress) -> Result<Self, Cancelled> {
        let triangulated = |face: FaceId| {
            progress.pace(face.index())?;
            solid.try_face_triangles(face, progress).map(SmallVec::from)
        };
        let triangles = solid.faces().map(triangulated).collect::<Result<Vec<_>, Cancelled>>()?;
        let (edges, _) = grouped(solid.edges().zip(solid.curves()).filter_map(|(edge, curve)| Some((edge, curve?))));
        let (faces, face_numbers) = grouped(solid.faces().zip(solid.patches()));
        let is_corner = solid.corners_of_curves();
        let vertices: Vec<_> = (0..is_corner.len()).filter(|&at| is_corner[at]).map(VertexId::new).collect();

        let is_sharp = |edge: EdgeId| solid.edge_kind(edge) != EdgeKind::Smooth;
        let mut ends_sharp_edge = vec![false; is_corner.len()];
        let sharp_ends = solid.edges().filter(|&edge| is_sharp(edge)).flat_map(|edge| solid.edge_ends(edge));
        sharp_ends.for_each(|end| ends_sharp_edge[end.index()] = true);
        let sharp_vertices = (0..vertices.len()).filter(|&at| ends_sharp_edge[vertices[at].index()]).collect();
        let neighbours = neighbours(&solid, &vertices, &edges, (&face_numbers, faces.len()));
        progress.check()?;
        let bounds = |face| Bounds::of(solid.face_loops(face).flatten().map(|&corner| solid.point(corner)));
        let tree = BoxTree::try_new(&solid.faces().map(bounds).collect::<Vec<_>>(), progress)?;
        let mut shape = Self {
            solid,
            batch: Arc::default(),
            vertices,
            edges,
            faces,
            sharp_vertices,
            neighbours,
            triangles,
            face_numbers,
            tree,
        };
        shape.batch = Arc::new(shape.gather());
        Ok(shape)
    }

    /// The vertices that are not within a curved surface, each with its position in `vertices`.
    pub(crate) fn sharp_points(&self) -> impl Iterator<Item = (usize, DVec3)> + '_ {
        self.sharp_vertices.iter().map(|&at| (at, self.solid.point(self.vertices[at])))
    }

    pub(crate) fn triangles(&self, face: FaceId) -> impl Iterator<Item = [DVec3; 3]> + '_ {
        self.triangles[face.index()].iter().map(|corners| corners.map(|corner| self.solid.point(corner)))
    }

    /// How far along a ray, in lengths of its direction, the first face is, and its position in `faces`.
    pub(crate) fn first_hit(&self, ray: Ray) -> Option<(f64, usize)> {
        let mut first: Option<(f64, usize)> = None;
        self.tree.for_each_on_ray(ray.origin, ray.direction, self.solid.tolerance().distance(), |index| {
            let hit = self.triangles(FaceId::new(index)).find_map(|corners| ray.distance_to_triangle(corners));
            if let Some(distance) = hit.filter(|&distance| first.is_none_or(|(nearest, _)| distance < nearest)) {
                first = Some((distance, self.face_numbers[index]));
            }
        });
        first
    }

    fn gather(&self) -> Batch {
        let (solid, mut batch) = (&*self.solid, Batch::default());
        let normal = |face| solid.face_plane(face).normal();
        let mut is_curved = vec![false; solid.faces().len()];
        let mut blended = vec![DVec3::ZERO; solid.points().len()];
        for edge in solid.edges() {
            let mut faces = solid.edge_faces(edge);
            match (solid.edge_kind(edge), faces.next().zip(faces.next())) {
                (EdgeKind::Smooth, Some((a, b))) => {
                    batch.silhouette(solid.edge_points(edge), [normal(a), normal(b)], edge_pen());
                    (is_curved[a.index()], is_curved[b.index()]) = (true, true);
                    solid.edge_ends(edge).iter().for_each(|end| blended[end.index()] += normal(a) + normal(b));
                }
                (EdgeKind::Border, _) => {
                    batch.line(solid.edge_points(edge), Pen::new(Theme::Dark.palette().error, 2.5))
                }
                _ => batch.line(solid.edge_points(edge), edge_pen()),
            }
        }
        for face in solid.faces() {
            let corners =
                solid.face_surface(face).map(|_| solid.face_loops(face).flatten().zip(solid.facet_normals(face)));
            let normal_at = |corner: VertexId| {
                if let Some(mut corners) = corners.clone() {
                    let own = corners.find(|&(&own, normal)| own == corner && *normal != DVec3::ZERO);
                    return own.map_or(normal(face), |(_, &normal)| normal);
                }
                let shared = blended[corner.index()].normalize_or_zero();
                let is_shared = is_curved[face.index()] && shared.dot(normal(face)) > LEAST_SHARED_COSINE;
                if is_shared { shared } else { normal(face) }
            };
            for corners in &self.triangles[face.index()] {
                batch.face(corners.map(|corner| solid.point(corner)), corners.map(normal_at), FROM_LOOK);
            }
        }
        if solid.kind() == SolidKind::Wireframe {
            solid.points().iter().for_each(|&point| batch.point(point, Pen::new(FROM_LOOK, 5.0)));
        }
        batch
    }
}

fn neighbours(
    solid: &Solid,
    vertices: &[VertexId],
    edges: &[SmallVec<[EdgeId; 2]>],
    (face_numbers, faces): (&[usize], usize),
) -> Lists<u32> {
    let (first_face, mut pairs) = (vertices.len() + edges.len(), Vec::new());
    for (edge, chords) in (vertices.len()..).zip(edges) {
        let ends =
            chords.iter().flat_map(|&chord| solid.edge_ends(chord)).filter_map(|end| vertices.binary_search(&end).ok());
        let beside = solid.edge_faces(chords[0]).map(|face| first_face + face_numbers[face.index()]);
        pairs.extend(ends.chain(beside).dedup().flat_map(|other| [[edge, other], [other, edge]]));
    }
    let mut lists = Lists::grouped(first_face + faces, pairs.iter().map(|pair| pair[0]));
    lists.items.iter_mut().for_each(|item| *item = pairs[*item as usize][1] as u32);
    lists
}

/// Gathers the members that have the same leader, and gives each member's group.
fn grouped<T: Copy + Eq + std::hash::Hash>(
    members: impl Iterator<Item = (T, T)>,
) -> (Vec<SmallVec<[T; 2]>>, Vec<usize>) {
    let mut numbers = rustc_hash::FxHashMap::default();
    let mut groups: Vec<SmallVec<[T; 2]>> = Vec::new();
    let group_of = members.map(|(member, leader)| {
        let number = *numbers.entry(leader).or_insert(groups.len());
        groups.resize_with(groups.len().max(number + 1), SmallVec::new);
        groups[number].push(member);
        number
    });
    let group_of = group_of.collect();
    (groups, group_of)
}
