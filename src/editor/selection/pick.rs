//! Finding the element at a place on the screen.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::editor::figure::{Concealed, Edge, Element, Figure, Prepared, Shape, Sharp, Vertex};
use crate::editor::foundation::Lens;
use crate::geometry::{DAffine3, DVec3, Ray, foot_on_segment};

/// How many pixels away a vertex and an edge can be picked.
const VERTEX_REACH: f32 = 8.0;
const EDGE_REACH: f32 = 5.0;
/// Of a crowd of elements under the pointer, only the nearest few are asked whether they are hidden.
const MOST_CANDIDATES: usize = 48;

/// An element of a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pick {
    pub figure: Entity,
    pub element: Element,
}

/// What can be picked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Wanted {
    #[default]
    Anything,
    Vertex,
    EdgeOrFace,
    Face,
}

/// Picks among the figures that are on show.
#[derive(SystemParam)]
pub(crate) struct Picker<'w, 's> {
    figures: Query<'w, 's, (Entity, &'static Figure, &'static Prepared), Without<Concealed>>,
    vertices: Query<'w, 's, (&'static Vertex, &'static Element, &'static ChildOf), With<Sharp>>,
    edges: Query<'w, 's, (&'static Edge, &'static Element, &'static ChildOf), With<Sharp>>,
}

/// A vertex or an edge near the pointer.
struct Candidate {
    pick: Pick,
    point: DVec3,
    /// Whole pixels, so that of those which fall together the one in front wins.
    distance: f32,
}

impl Picker<'_, '_> {
    /// A vertex comes before an edge, and an edge before a face. `through` lets hidden vertices and edges count.
    pub(crate) fn pick(&self, lens: &Lens, position: Vec2, wanted: Wanted, through: bool) -> Option<Pick> {
        let best = |mut candidates: Vec<Candidate>| {
            let rank = |candidate: &Candidate| (candidate.distance, lens.depth(candidate.point));
            candidates.sort_by(|a, b| rank(a).0.total_cmp(&rank(b).0).then(rank(a).1.total_cmp(&rank(b).1)));
            let mut nearest = candidates.into_iter().take(MOST_CANDIDATES);
            nearest.find(|candidate| through || self.is_seen(lens, candidate.point)).map(|candidate| candidate.pick)
        };
        let vertex = || best(self.vertices_near(lens, position));
        let edge = || best(self.edges_near(lens, position));
        let face = || self.first_hit(lens.ray(position)).map(|(_, pick)| pick);
        match wanted {
            Wanted::Anything => vertex().or_else(edge).or_else(face),
            Wanted::Vertex => vertex(),
            Wanted::EdgeOrFace => edge().or_else(face),
            Wanted::Face => face(),
        }
    }

    /// The first face that a ray meets, and how far along the ray it is.
    fn first_hit(&self, ray: Ray) -> Option<(f64, Pick)> {
        let hits = self.shapes().filter_map(|(entity, figure, shape)| {
            let (distance, face) = shape.first_hit(ray.transformed(figure.placement.inverse()))?;
            Some((distance, Pick { figure: entity, element: Element::Face(face) }))
        });
        hits.min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn shapes(&self) -> impl Iterator<Item = (Entity, &Figure, &Shape)> {
        let visible = self.figures.iter().filter(|(_, figure, _)| figure.visible);
        visible.filter_map(|(entity, figure, prepared)| Some((entity, figure, prepared.shape.as_deref()?)))
    }

    fn is_seen(&self, lens: &Lens, point: DVec3) -> bool {
        lens.screen(point).is_some_and(|position| {
            let origin = lens.ray(position).origin;
            let ray = Ray { origin, direction: (point - origin).normalize() };
            let clear = origin.distance(point) - 2.0 * lens.pixel_at(point);
            self.first_hit(ray).is_none_or(|(distance, _)| distance >= clear)
        })
    }

    /// Where a figure stands, if it is on show.
    fn placement(&self, figure: Entity) -> Option<DAffine3> {
        self.figures.get(figure).ok().filter(|(_, figure, _)| figure.visible).map(|(_, figure, _)| figure.placement)
    }

    fn vertices_near(&self, lens: &Lens, position: Vec2) -> Vec<Candidate> {
        let near = self.vertices.iter().filter_map(|(vertex, &element, &ChildOf(figure))| {
            let point = self.placement(figure)?.transform_point3(vertex.point());
            let distance = lens.screen(point)?.distance(position).round();
            (distance <= VERTEX_REACH).then_some(Candidate { pick: Pick { figure, element }, point, distance })
        });
        near.collect()
    }

    fn edges_near(&self, lens: &Lens, position: Vec2) -> Vec<Candidate> {
        let near = self.edges.iter().flat_map(|(edge, &element, &ChildOf(figure))| {
            let placement = self.placement(figure);
            edge.segments().iter().filter_map(move |chord| {
                let [from, to] = placement.map(|placement| chord.map(|end| placement.transform_point3(end)))?;
                let (distance, share) = distance_to_segment(position, [lens.screen(from)?, lens.screen(to)?]);
                let (pick, point) = (Pick { figure, element }, || from.lerp(to, f64::from(share)));
                (distance <= EDGE_REACH).then(|| Candidate { pick, point: point(), distance: distance.round() })
            })
        });
        near.collect()
    }
}

/// The distance on the screen, and what share of the way along the segment its nearest point is.
#[inline]
pub(crate) fn distance_to_segment(position: Vec2, ends: [Vec2; 2]) -> (f32, f32) {
    let lifted = |point: Vec2| point.extend(0.0).as_dvec3();
    let (share, distance) = foot_on_segment(lifted(position), ends.map(lifted));
    (distance as f32, share as f32)
}
