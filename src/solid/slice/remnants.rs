//! Faces that a cut has made coplanar.
//!
//! Two faces that meet in a very shallow crease part by more than the tolerance only at some distance from it. If a cut
//! leaves nothing of them that far out, their remnants lie in one plane, and must be one face.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::geometry::{Cancelled, Plane, Progress};
use crate::solid::faces::Faces;
use crate::solid::links::Links;
use crate::solid::sides::{Side, faces_within};
use crate::solid::{EdgeId, FaceId, Solid, VertexId};

/// Pairs of faces, each under both of its members.
type Partners = FxHashMap<FaceId, FaceId>;

impl Solid {
    /// Merges each of these faces with its coplanar neighbours, and gives the new numbers of the caps.
    ///
    /// Merging only in pairs, again and again, keeps a gently curved surface from drifting into a single face.
    pub(super) fn with_remnants_merged(
        mut self,
        mut remnants: Vec<FaceId>,
        mut caps: Vec<FaceId>,
        progress: &Progress,
    ) -> Result<(Self, Vec<FaceId>), Cancelled> {
        loop {
            let partners = self.coplanar_partners(&remnants, progress)?;
            if partners.is_empty() {
                return Ok((self, caps));
            }
            let numbers;
            (self, numbers) = self.with_partners_merged(&partners, progress)?;
            [remnants, caps] =
                [remnants, caps].map(|faces| faces.iter().map(|face| numbers[face.index()]).sorted().dedup().collect());
        }
    }

    fn coplanar_partners(&self, faces: &[FaceId], progress: &Progress) -> Result<Partners, Cancelled> {
        let mut partners = Partners::default();
        for &face in faces {
            progress.check()?;
            for [a, b] in self.face_edges(face).flatten().filter_map(|&edge| self.coplanar_faces(edge)) {
                let is_free = a != b && !partners.contains_key(&a) && !partners.contains_key(&b);
                if is_free && self.sides_apart_from(a, b).next().is_some() {
                    partners.extend([(a, b), (b, a)]);
                }
            }
        }
        Ok(partners)
    }

    /// The solid with one face for each pair, and the new number of every face.
    fn with_partners_merged(&self, partners: &Partners, progress: &Progress) -> Result<(Self, Vec<FaceId>), Cancelled> {
        let (mut faces, mut planes, mut edge_of) = (self.faces.emptied(), Vec::new(), Vec::new());
        let mut numbers = Vec::with_capacity(self.faces.len());
        for face in self.faces() {
            progress.pace(face.index())?;
            let partner = partners.get(&face).copied();
            numbers.push(
                partner.and_then(|partner| numbers.get(partner.index()).copied()).unwrap_or(FaceId::new(faces.len())),
            );
            match partner {
                None => {
                    faces.push_copy(&self.faces, face);
                    edge_of.extend(self.face_edges(face).flatten());
                }
                Some(partner) if partner < face => {}
                Some(partner) => {
                    let sides = self.sides_apart_from(face, partner).chain(self.sides_apart_from(partner, face));
                    for loops in faces_within(sides.collect(), &self.points, self.face_plane(face).normal(), progress)?
                    {
                        loops.iter().for_each(|ring| faces.loops.push(ring.iter().map(|side| side.ends[0])));
                        faces.close(self.faces.surfaces[face.index()]);
                        edge_of.extend(loops.items.iter().map(|side| side.edge));
                    }
                }
            }
            planes.resize(faces.len(), self.face_plane(face));
        }
        Ok((self.with_faces(faces, planes, edge_of), numbers))
    }

    /// The sides of a face, but for those that it shares with another.
    fn sides_apart_from(&self, face: FaceId, other: FaceId) -> impl Iterator<Item = Side> {
        let sides = self.faces.half_edges(face).zip(self.faces.sides_of(face));
        sides
            .filter(move |&(half_edge, _)| {
                self.links.twin(half_edge).is_none_or(|twin| self.links.face_of[twin] != other)
            })
            .map(|(half_edge, ends)| Side { ends, edge: self.links.edge_of[half_edge] })
    }

    /// The solid with other faces over its vertices and edges, and without those that they do not use.
    fn with_faces(&self, mut faces: Faces, planes: Vec<Plane>, mut edge_of: Vec<EdgeId>) -> Self {
        let (vertices, vertex_numbers) = used(self.points.len(), faces.corners().iter().map(|corner| corner.index()));
        let (edges, edge_numbers) = used(self.edge_kinds.len(), edge_of.iter().map(|edge| edge.index()));
        let renumbered = |vertex: VertexId| VertexId::new(vertex_numbers[vertex.index()]);
        faces.loops.items.iter_mut().for_each(|corner| *corner = renumbered(*corner));
        edge_of.iter_mut().for_each(|edge| *edge = EdgeId::new(edge_numbers[edge.index()]));
        let points = vertices.iter().map(|&vertex| self.points[vertex]).collect();
        let ends = edges.iter().map(|&edge| self.links.ends[edge].map(renumbered)).collect();
        let links = Links::with_edges(&faces, ends, edge_of);
        let mut solid = Self::assembled((points, faces, links), planes, self.exact.clone(), self.tolerance);
        edges
            .iter()
            .zip(solid.edges())
            .for_each(|(&old, new)| solid.set_edge_mark(new, self.edge_mark(EdgeId::new(old))));
        solid
    }
}

/// Which numbers below `count` are in use, in order, and the position among them of each.
fn used(count: usize, uses: impl Iterator<Item = usize>) -> (Vec<usize>, Vec<usize>) {
    let mut is_used = vec![false; count];
    uses.for_each(|number| is_used[number] = true);
    let (numbers, mut positions) = (is_used.into_iter().positions(|is_used| is_used).collect_vec(), vec![0; count]);
    numbers.iter().enumerate().for_each(|(position, &number)| positions[number] = position);
    (numbers, positions)
}
