mod beats;
mod panels;

use std::collections::BTreeMap;

use bevy::prelude::*;
use itertools::Itertools;

use super::ReconstructCommand::*;
use super::candidates::Flash;
use super::spotlight::{Part, Spotlight};
use super::*;
use crate::drawing::sheet::Projection;
use crate::editor::testing::{Rig, example};
use crate::editor::{DocumentCommand, Edge, Edit, Face, Figure, GlassBox, Mode, PanelsPlugin, Vertex};
use crate::formats::Document;
use crate::geometry::{DVec3, distance_in_space};
use crate::reconstruct::{Action, Element, Stage};
use crate::solid::{EdgeKind, Solid};

fn opened(mut rig: Rig, name: &str) -> Rig {
    rig.load(example(&format!("drawings/{name}.ron")));
    rig
}

fn alone(name: &str) -> Rig {
    opened(Rig::new(ReconstructPlugin), name)
}

impl Rig {
    /// Every candidate entity: its fate, and its geometry.
    fn cast(&mut self) -> BTreeMap<Element, (Fate, Vec<DVec3>)> {
        let world = self.world();
        let mut query = world.query::<(&Candidate, &Fate, AnyOf<(&Vertex, &Edge, &Face)>)>();
        let all = query.iter(world).map(|(candidate, &fate, (vertex, edge, face))| {
            let ends = edge.into_iter().flat_map(|edge| edge.segments().as_flattened());
            let corners = face.into_iter().flat_map(|face| face.triangles().as_flattened());
            (candidate.element(), (fate, ends.chain(corners).copied().chain(vertex.map(Vertex::point)).collect()))
        });
        let all = all.collect_vec();
        assert!(all.iter().map(|(element, _)| element).all_unique());
        all.into_iter().collect()
    }

    /// Sends a command, and runs just one frame.
    fn steer(&mut self, command: ReconstructCommand) -> &mut Self {
        self.world().write_message(command);
        self.frame();
        self
    }

    fn story(&self) -> &story::Story {
        self.get::<Solver>().story()
    }

    fn position(&self) -> Option<usize> {
        self.get::<Playback>().position()
    }

    fn solid_on_show(&mut self) -> Option<std::sync::Arc<Solid>> {
        self.all::<Figure, With<solids::OnShow>>().pop().map(|figure| figure.solid)
    }

    fn counts(&mut self, layer: fn(&Layers) -> Entity) -> [usize; 3] {
        let entity = layer(self.get());
        self.world().get::<Shown>(entity).unwrap().counts()
    }

    /// The position of the first step that does something.
    fn first(&self, is_wanted: impl Fn(&crate::reconstruct::Step) -> bool) -> usize {
        self.story().trace.steps().iter().position(is_wanted).unwrap() + 1
    }
}

/// The true edge entities cover the solid's edges and nothing else, and the true face entities its faces.
fn assert_entities_are(rig: &mut Rig, solid: &Solid) {
    let cast = rig.cast();
    assert!(cast.iter().all(|(element, (fate, _))| matches!(element, Element::Vertex(_)) || fate.truth().is_some()));
    let true_ones = |is_kind: fn(&Element) -> bool| {
        let found = cast.iter().filter(|(element, (fate, _))| is_kind(element) && fate.truth() == Some(true));
        found.flat_map(|(_, (_, points))| points.clone()).collect_vec()
    };
    let segments = true_ones(|element| matches!(element, Element::Edge(_)))
        .into_iter()
        .tuples()
        .map(|(from, to)| [from, to])
        .collect_vec();
    let edges =
        solid.edges().filter(|&edge| solid.edge_kind(edge) != EdgeKind::Smooth).map(|edge| solid.edge_points(edge));
    let (edges, length) =
        (edges.collect_vec(), |all: &[[DVec3; 2]]| all.iter().map(|[a, b]| a.distance(*b)).sum::<f64>());
    assert!((length(&segments) - length(&edges)).abs() < 1e-6);
    assert!(segments.iter().all(|[a, b]| edges.iter().any(|&edge| distance_in_space(a.midpoint(*b), edge) < 1e-6)));

    let triangles = true_ones(|element| matches!(element, Element::Face(_))).into_iter().tuples().collect_vec();
    let area: f64 = triangles.iter().map(|&(a, b, c)| (b - a).cross(c - a).length() / 2.0).sum();
    assert!((area - solid.area()).abs() < 1e-6);
    let of_solid =
        solid.faces().flat_map(|face| solid.face_triangles(face)).map(|it| it.map(|at| solid.point(at))).collect_vec();
    for (a, b, c) in triangles {
        let middle = (a + b + c) / 3.0;
        let double_area = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).length();
        let holds = |&[a, b, c]: &[DVec3; 3]| {
            [[a, b, middle], [b, c, middle], [c, a, middle]].map(double_area).iter().sum::<f64>()
                < double_area([a, b, c]) + 1e-6
        };
        assert!(of_solid.iter().any(holds));
    }
}

#[test]
fn an_opened_drawing_stands_on_the_glass_round_its_best_solid() {
    let mut rig = alone("02-l-block");
    assert_eq!(*rig.get::<Mode>(), Mode::Reconstruct);
    assert!(rig.get::<GlassBox>().is_shown);
    assert_eq!(rig.solid_on_show().unwrap().volume(), Some(64_000.0));
    assert_eq!(rig.counts(|layers| layers.solid), [20, 0, 18]);

    rig.set(Mode::Model);
    assert!(rig.cast().is_empty() && rig.solid_on_show().is_none() && !rig.get::<GlassBox>().is_shown);
    assert_eq!(rig.counts(|layers| layers.solid), [0; 3]);
}

#[test]
fn the_glass_box_and_the_sheet_have_one_projection() {
    for (projection, side) in [(Projection::ThirdAngle, 1.0), (Projection::FirstAngle, -1.0)] {
        let mut rig = opened(Rig::new((ReconstructPlugin, PanelsPlugin)), "02-l-block");
        rig.send(DocumentCommand::Apply(Edit::projection(projection)));
        let images = |rig: &Rig| {
            let glass = glass::Glass::new(rig.get(), rig.get()).unwrap();
            [0, 1, 2].map(|pane| glass.image(pane, DVec3::splat(10.0)))
        };
        assert_eq!((images(&rig)[0].z - 10.0).signum(), side, "the top view hangs above the solid only in third angle");

        rig.world().resource_mut::<GlassBox>().is_unfolded = true;
        (0..15).for_each(|_| rig.frame());
        let [top, front, right] = images(&rig);
        assert!((top - front).normalize().distance(DVec3::Z * side) < 1e-9);
        assert!((right - front).normalize().distance(DVec3::X * side) < 1e-9);
        let [top, front, right] = ["top view", "front view", "side view"].map(|pane| rig.place(pane).as_dvec2());
        assert_eq!([(front.y - top.y).signum(), (right.x - front.x).signum()], [side; 2]);
    }
}

#[test]
fn replaying_the_trace_gives_exactly_the_entities_of_each_solution() {
    for name in ["03-two-ribs", "06-winding-steps", "09-two-ys", "12-missing-view", "13-cube-in-a-cube"] {
        let mut rig = alone(name);
        let solids = rig.get::<Solver>().solutions().to_vec();
        let mut arrivals =
            (0..solids.len()).map(|solution| (rig.story().arrival(solution).unwrap(), solution)).collect_vec();
        arrivals.sort_unstable();
        rig.steer(Seek(0));
        for (position, solution) in arrivals {
            while rig.position().unwrap() < position {
                rig.steer(Seek(position.min(rig.position().unwrap() + 7)));
            }
            assert_eq!(rig.position(), Some(position));
            assert_entities_are(&mut rig, &solids[solution]);
            assert!(std::sync::Arc::ptr_eq(&rig.solid_on_show().unwrap(), &solids[solution]));
        }
        for (solution, solid) in solids.iter().enumerate().rev() {
            assert_entities_are(rig.steer(ShowSolution(solution)), solid);
        }
    }
}

#[test]
fn stepping_back_and_scrubbing_restore_exactly_the_earlier_entities() {
    for name in ["03-two-ribs", "06-winding-steps", "15-pivot-bracket"] {
        let mut rig = alone(name);
        let mut seen = vec![(Some(0), rig.steer(Seek(0)).cast())];
        assert!(seen[0].1.is_empty());
        while rig.position().is_some() {
            seen.push((rig.steer(Forward).position(), rig.cast()));
        }
        for earlier in seen.iter().rev().skip(1) {
            assert_eq!(&(rig.steer(Back).position(), rig.cast()), earlier);
        }
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..30 {
            let (position, cast) = &seen[random.usize(..seen.len())];
            assert_eq!(&rig.steer(Seek(position.unwrap_or(usize::MAX))).cast(), cast);
        }
    }
}

#[test]
fn a_pseudo_edge_flashes_and_then_is_a_ghost_that_can_be_hidden() {
    let mut rig = alone("03-two-ribs");
    let position = rig.first(|step| step.action == Action::Prune && matches!(step.element, Some(Element::Edge(_))));
    let edge = rig.story().step(position).unwrap().element.unwrap();
    rig.steer(Seek(position - 1)).steer(Forward);
    assert_eq!(rig.all::<Candidate, With<Flash>>().iter().map(|it| it.element()).collect_vec(), [edge]);
    assert_eq!(rig.counts(|layers| layers.flashes), [0, 0, 1]);

    (0..20).for_each(|_| rig.frame());
    assert_eq!(rig.counts(|layers| layers.flashes), [0; 3]);
    assert_eq!(rig.cast()[&edge].0, Fate::Pruned);
    let ghosts = rig.cast().values().filter(|(fate, _)| *fate == Fate::Pruned).count();
    let with_ghosts = rig.counts(|layers| layers.candidates)[2];
    rig.world().resource_scope(|world, mut playback: Mut<Playback>| playback.toggle_ghosts(world.resource()));
    rig.frame();
    assert_eq!(rig.counts(|layers| layers.candidates)[2], with_ghosts - ghosts);
}

#[test]
fn a_step_lights_its_subject_and_its_causes_and_assumptions_are_listed_while_they_hold() {
    let mut rig = alone("06-winding-steps");
    let position = rig.first(|step| step.rule == Some(crate::reconstruct::Rule::ClearSight));
    let step = rig.story().step(position).unwrap().clone();
    let lit = rig.steer(Seek(position)).get::<Spotlight>().0.clone();
    assert_eq!(lit.iter().map(|lit| lit.element).collect_vec(), [&step.causes[..], step.element.as_slice()].concat());
    assert!(lit.iter().any(|lit| lit.part == Part::Cause && matches!(lit.element, Element::Stretch(_))));

    let story = rig.story();
    for position in 1..story.end() {
        let (assumed, step) = (story.assumptions(position), story.step(position).unwrap());
        assert_eq!(assumed.len(), step.depth as usize);
        let fate = |&at: &usize| story.fate(story.step(at).unwrap().element.unwrap(), position);
        assert!(assumed.iter().all(|at| matches!(fate(at), Some(Fate::Assumed(_)))));
    }
}

#[test]
fn round_candidates_follow_their_cylinders() {
    let mut rig = alone("15-pivot-bracket");
    let solid = rig.solid_on_show().unwrap();
    let faces = rig.cast().into_iter().filter(|(element, _)| matches!(element, Element::Face(_)));
    let corners = faces.filter(|(_, (fate, _))| fate.truth() == Some(true)).flat_map(|(_, (_, corners))| corners);
    let area: f64 = corners.tuples().map(|(a, b, c)| (b - a).cross(c - a).length() / 2.0).sum();
    assert!((area / solid.area() - 1.0).abs() < 0.002, "{area} for {}", solid.area());
}
