//! A planar mesh as it is given: points with whole coordinates, and faces that may be faulty.

use super::{FaceId, VertexId};
use crate::geometry::lists::{Lists, sides};

/// Points with whole coordinates, and faces that each walk round some of them.
///
/// Inner faces run anticlockwise. The outer face is listed too, and runs the other way.
///
/// ```
/// use threeview::geometry::Progress;
/// use threeview::planar::{PlanarMesh, Verdict};
///
/// let points = vec![[0, 0], [4, 0], [4, 3], [0, 3]];
/// let mesh = PlanarMesh::new(points, [vec![0, 1, 2], vec![0, 2, 3], vec![3, 2, 1, 0]])?;
/// let Verdict::Valid(subdivision) = mesh.check(&Progress::new())? else { panic!("two triangles tile a rectangle") };
/// let dcel = subdivision.dcel;
/// let degrees: Vec<usize> = dcel.vertices().map(|vertex| dcel.round_vertex(vertex).count()).collect();
/// assert_eq!(degrees, [3, 2, 3, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlanarMesh {
    pub(super) points: Vec<[i64; 2]>,
    pub(super) faces: Lists<u32>,
}

/// Why points and faces are no mesh at all. Messages count from one, as files do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    /// There is no face.
    #[error("the mesh has no faces")]
    Empty,
    /// There are more corners than can be numbered.
    #[error("the mesh has too many corners")]
    TooLarge,
    /// A coordinate is beyond [`PlanarMesh::GREATEST_COORDINATE`].
    #[error("vertex {} has a coordinate beyond 10^18", .0.index() + 1)]
    TooFar(VertexId),
    /// A face has fewer than three corners.
    #[error("face {} has fewer than three vertices", .0.index() + 1)]
    TooFewCorners(FaceId),
    /// A face names a vertex that does not exist.
    #[error("face {} names vertex {}, which does not exist", .0.index() + 1, .1.index() + 1)]
    NoSuchVertex(FaceId, VertexId),
    /// A face has an edge from a vertex to itself.
    #[error("face {} goes from vertex {} to itself", .0.index() + 1, .1.index() + 1)]
    RepeatedCorner(FaceId, VertexId),
    /// A vertex is a corner of no face.
    #[error("vertex {} is in no face", .0.index() + 1)]
    UnusedVertex(VertexId),
}

impl PlanarMesh {
    /// The greatest size of a coordinate. Up to it, every product of differences fits in 128 bits.
    pub const GREATEST_COORDINATE: i64 = 10_i64.pow(18);

    /// A mesh whose faces list positions in `points`, from zero.
    ///
    /// # Errors
    ///
    /// If they are no mesh at all, as [`MeshError`] lists. A mesh that is only faulty is for [`PlanarMesh::check`].
    pub fn new(points: Vec<[i64; 2]>, faces: impl IntoIterator<Item: AsRef<[u32]>>) -> Result<Self, MeshError> {
        let mut lists = Lists::default();
        faces.into_iter().for_each(|corners| lists.push(corners.as_ref().iter().copied()));
        Self::from_lists(points, lists)
    }

    pub(crate) fn from_lists(points: Vec<[i64; 2]>, faces: Lists<u32>) -> Result<Self, MeshError> {
        if faces.len() == 0 {
            return Err(MeshError::Empty);
        }
        if i32::try_from(faces.items.len()).is_err() {
            return Err(MeshError::TooLarge);
        }
        let is_far = |coordinate: &i64| coordinate.unsigned_abs() > Self::GREATEST_COORDINATE.unsigned_abs();
        if let Some(vertex) = points.iter().position(|point| point.iter().any(is_far)) {
            return Err(MeshError::TooFar(VertexId::new(vertex)));
        }
        let mut is_used = vec![false; points.len()];
        for (face, corners) in (0..).map(FaceId).zip(faces.iter()) {
            if corners.len() < 3 {
                return Err(MeshError::TooFewCorners(face));
            }
            for [from, to] in sides(corners) {
                *is_used.get_mut(from as usize).ok_or(MeshError::NoSuchVertex(face, VertexId(from)))? = true;
                if from == to {
                    return Err(MeshError::RepeatedCorner(face, VertexId(from)));
                }
            }
        }
        match is_used.iter().position(|&is_used| !is_used) {
            Some(vertex) => Err(MeshError::UnusedVertex(VertexId::new(vertex))),
            None => Ok(Self { points, faces }),
        }
    }

    /// The places of the vertices, indexed by [`VertexId::index`].
    pub fn points(&self) -> &[[i64; 2]] {
        &self.points
    }

    /// The corners of each face, as positions in [`PlanarMesh::points`].
    pub fn faces(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        self.faces.iter()
    }

    /// Moves the vertex at this position in [`PlanarMesh::points`], as far as [`PlanarMesh::GREATEST_COORDINATE`].
    #[cfg(any(test, feature = "editor"))]
    pub(crate) fn move_point(&mut self, vertex: usize, to: [i64; 2]) {
        self.points[vertex] = to.map(|value| value.clamp(-Self::GREATEST_COORDINATE, Self::GREATEST_COORDINATE));
    }

    /// The same mesh with each face listed backwards.
    pub(crate) fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        (0..self.faces.len()).for_each(|face| reversed.faces[face].reverse());
        reversed
    }
}
