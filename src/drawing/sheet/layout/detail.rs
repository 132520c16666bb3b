//! Detail views: features that are too small for their dimensions, drawn again at a greater scale.

use itertools::Itertools;

use super::callout::{Callout, Target};
use super::figure::Figure;
use super::sketch::LETTERING;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::{Layer, Projector, Shape, Text};
use crate::drawing::sheet::paper::{ratio, standard_scales};
use crate::geometry::{Cancelled, DVec2, Progress};

/// A size that is less than this on paper cannot be made out.
const TINY: f64 = 1.6;
/// The radius of what a detail shows, on the paper of its view.
const WINDOW: f64 = 6.0;
/// A detail is at most so many times as large as its view.
const ENLARGEMENT: f64 = 5.0;

/// The box round a callout's feature on paper, if that is tiny.
fn tiny(callout: &Callout, projector: &Projector) -> Option<Extent> {
    let (points, size) = match callout.target.placed(projector.scale, |point| projector.to_paper(point)) {
        Target::Distance(distance) => {
            // Only the stretch along which both ends lie matters.
            let nearest = |own: usize| distance.ends[own].map(|end| Shape::Line(distance.ends[1 - own]).nearest(end));
            ([nearest(0), nearest(1)].concat(), distance.length())
        }
        Target::Arcs { arcs, is_diameter: false } => (vec![arcs.first()?.point_at(0.5)], 2.0 * arcs[0].radius),
        Target::Angle { edge, .. } => (edge.to_vec(), edge[0].distance(edge[1])),
        _ => return None,
    };
    Some(Extent::of(points)).filter(|extent| size < TINY && extent.diagonal() < WINDOW)
}

impl Figure {
    /// Takes the callouts of a cluster of tiny features, if there is one, and circles it.
    pub(super) fn detail(
        &mut self,
        callouts: &mut Vec<&Callout>,
        letter: char,
        progress: &Progress,
    ) -> Result<Option<Self>, Cancelled> {
        let places = callouts.iter().map(|callout| tiny(callout, &self.projector)).collect_vec();
        let is_in = |centre: DVec2, place: &Extent| place.corners().iter().all(|it| it.distance(centre) < 0.8 * WINDOW);
        let count = |centre: &DVec2| places.iter().flatten().filter(|place| is_in(*centre, place)).count();
        let centre = places.iter().flatten().map(|place| place.centre()).max_by_key(count).filter(|it| count(it) > 1);
        let scale = standard_scales(self.projector.scale * ENLARGEMENT * 1.001).next();
        let Some((centre, scale)) = centre.zip(scale).filter(|_| self.projector.gap.is_none()) else { return Ok(None) };

        let (factor, mut places) = (scale / self.projector.scale, places.iter());
        let taken = callouts.extract_if(.., |_| places.next().copied().flatten().is_some_and(|it| is_in(centre, &it)));
        let (middle, reach) = (self.projector.to_view(centre), WINDOW / self.projector.scale);
        let taken = taken
            .map(|callout| Callout { target: near(&callout.target, middle, reach), ..callout.clone() })
            .collect_vec();
        let enlarged = |(layer, shape): (Layer, Shape)| match layer {
            Layer::Visible | Layer::Section => Some((Layer::Detail, shape.placed(DVec2::X * factor, DVec2::ZERO))),
            Layer::Hidden => Some((Layer::DetailHidden, shape.placed(DVec2::X * factor, DVec2::ZERO))),
            Layer::Centre | Layer::Hatch => Some((layer, shape.placed(DVec2::X * factor, DVec2::ZERO))),
            _ => None,
        };
        let items = self.within(|point| point.distance(centre) <= WINDOW).into_iter().filter_map(enlarged);
        let items = items.chain([(Layer::Notes, Shape::circle(centre * factor, WINDOW * factor))]).collect();
        let mut detail = Self::of_items(format!("detail {letter}"), Projector { scale, ..self.projector }, items);
        detail.add_callouts(&taken.iter().collect_vec(), progress)?;
        detail.add_caption(&format!("DETAIL {letter} ({})", ratio(scale)), LETTERING);
        self.add(Layer::Notes, Shape::circle(centre, WINDOW));
        self.name_circle(centre, letter);
        Ok(Some(detail))
    }

    /// Letters a circle from the nearest place outside the view that is free.
    fn name_circle(&mut self, centre: DVec2, letter: char) {
        let room = self.outline.union(Extent::of([centre]).grown(WINDOW - 2.0));
        let places = (1..8)
            .flat_map(|step| room.grown(6.0 * f64::from(step)).sides())
            .map(|side| Shape::Line(side).nearest(centre));
        let text = |place: DVec2| Text::centred(&letter.to_string(), place - DVec2::Y * 2.5, 5.0);
        let is_free = |place: &DVec2| self.items.iter().all(|(_, shape)| shape.distance(*place) > 3.9);
        let place = places
            .sorted_by_key(|place| place.distance(centre).to_bits())
            .find(is_free)
            .unwrap_or(self.extent.max + 4.0);
        let (way, length) = (place - centre).normalize_and_length();
        if length > WINDOW + 6.0 {
            self.add(Layer::Notes, Shape::Line([centre + way * WINDOW, place - way * 4.0]));
        }
        self.add(Layer::Notes, Shape::Text(text(place)));
    }
}

/// What of a target lies within reach of a point.
fn near(target: &Target, centre: DVec2, reach: f64) -> Target {
    let mut target = target.clone();
    match &mut target {
        Target::Distance(distance) => {
            let within =
                |ends: [DVec2; 2]| Shape::Line(ends).within(&|point| point.distance(centre) <= reach).first()?.ends();
            distance.ends = distance.ends.map(|ends| within(ends).unwrap_or(ends));
        }
        Target::Arcs { arcs, .. } => arcs.truncate(1),
        _ => {}
    }
    target
}
