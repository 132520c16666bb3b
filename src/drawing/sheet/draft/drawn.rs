//! Drawing the views that a sheet of a solid is to have.

use itertools::Itertools;

use super::DraftError;
use super::sight::Sight;
use super::views::{self, Costs};
use crate::drawing::dimensions::{Dimension, Dimensioning};
use crate::drawing::sheet::options::{Section, ViewSet, Views};
use crate::drawing::{Drawing, Frame, Tangents, View, ViewName, draw_section, draw_with};
use crate::geometry::{Cancelled, DVec3, Plane, Progress};
use crate::solid::Solid;

/// The distance within which a feature lies on a line of a view.
pub(super) fn reach(size: DVec3, precision: f64) -> f64 {
    (1e-4 * size.length()).max(16.0 * precision)
}

/// The views of a solid, of which a section is the last.
pub(crate) struct Drawn {
    pub(crate) drawing: Drawing,
    pub(super) cutting_plane: Option<Plane>,
    /// Of a half section: the view that fills the other half, and the plane above which it does.
    pub(super) outside: Option<(View, Plane)>,
    pub(crate) warnings: Vec<String>,
}

struct Drafter<'a> {
    solid: &'a Solid,
    options: &'a Views,
    dimensioning: Option<&'a Dimensioning>,
    progress: &'a Progress,
}

impl Drawn {
    /// Views that are to have no dimensions.
    pub(crate) fn alone(solid: &Solid, options: &Views, progress: &Progress) -> Result<Self, DraftError> {
        let is_sought = options.section == Some(Section::Auto);
        let dimensioning =
            is_sought.then(|| Dimensioning::of(solid, Default::default(), &[], true, progress)).transpose()?;
        Self::of(solid, options, dimensioning.and_then(Result::ok).as_ref(), progress)
    }

    /// Without a dimensioning, the views that are needed are the usual ones and a section goes through the middle.
    pub(super) fn of(
        solid: &Solid,
        options: &Views,
        dimensioning: Option<&Dimensioning>,
        progress: &Progress,
    ) -> Result<Self, DraftError> {
        let drafter = Drafter { solid, options, dimensioning, progress };
        let names = match &options.set {
            ViewSet::Named(names) => names.iter().copied().unique().collect_vec(),
            _ => ViewName::THREE.into_iter().chain((!options.lacks_pictorial).then_some(ViewName::Iso)).collect(),
        };
        let mut drawing =
            drafter.draw(&names.into_iter().filter_map(ViewName::frame).chain(options.custom).collect_vec())?;
        if let Some(view) = drawing.views.last_mut().filter(|_| options.custom.is_some()) {
            view.name = ViewName::Custom;
        }
        let mut warnings = Vec::new();
        let cutting_plane = match options.section {
            Some(Section::Auto) => drafter.best_cut(&drawing.views)?,
            Some(Section::At(plane)) => Some(plane),
            None => None,
        };
        if let Some(plane) = cutting_plane {
            let section = View { name: ViewName::Custom, ..draw_section(solid, plane, progress)? };
            if section.cut_loops.is_empty() && options.section != Some(Section::Auto) {
                return Err(DraftError::SectionMisses);
            }
            drawing.views.extend((!section.cut_loops.is_empty()).then_some(section));
        }
        let cutting_plane = cutting_plane.filter(|_| drawing.views.iter().any(|view| !view.cut_loops.is_empty()));
        if options.section.is_some() && cutting_plane.is_none() {
            warnings.push("nothing inside the part needs a section, so there is none".into());
        }
        let outside =
            cutting_plane.filter(|_| options.is_half_section).map(|plane| drafter.other_half(plane)).transpose()?;
        if options.set == ViewSet::Needed {
            drafter.choose(&mut drawing.views)?;
        }
        if options.lacks_hidden_lines {
            drawing.views.iter_mut().for_each(View::remove_hidden);
        }
        Ok(Self { drawing, cutting_plane, outside, warnings })
    }
}

impl Drafter<'_> {
    fn draw(&self, frames: &[Frame]) -> Result<Drawing, Cancelled> {
        let tangents = if self.options.has_tangent_edges { Tangents::Drawn } else { Tangents::LeftOut };
        draw_with(self.solid, frames, tangents, self.progress)
    }

    fn reach(&self) -> f64 {
        reach(self.solid.bounds().size(), self.solid.tolerance().distance() / 4.0)
    }

    fn costs(&self, views: &[View], dimensions: &[Dimension]) -> Result<Vec<(ViewName, Costs)>, Cancelled> {
        let sight = |view| Sight::new(view, self.solid.bounds().size(), self.reach(), self.progress);
        let views = views.iter().filter(|view| view.name != ViewName::Iso);
        views.map(|view| Ok((view.name, Costs::of(&sight(view)?, dimensions)))).collect()
    }

    fn best_cut(&self, views: &[View]) -> Result<Option<Plane>, Cancelled> {
        let bounds = self.solid.bounds();
        let Some(dimensioning) = self.dimensioning else { return Ok(Plane::new(bounds.centre(), DVec3::NEG_Y)) };
        let (dimensions, costs) = (&dimensioning.dimensions, self.costs(views, &dimensioning.dimensions)?);
        let is_hidden = Costs::hidden(costs.iter().map(|it| &it.1), dimensions.len());
        let hidden =
            dimensions.iter().zip(is_hidden).filter_map(|(it, is_hidden)| is_hidden.then_some(it)).collect_vec();
        Ok(views::cutting_plane(dimensioning, &hidden, self.options.is_half_section, bounds, self.reach()))
    }

    /// By custom the outside is above a level middle line, and left of an upright one.
    fn other_half(&self, plane: Plane) -> Result<(View, Plane), DraftError> {
        let (frame, mirrors) =
            (Frame::facing(plane), self.dimensioning.iter().flat_map(|it| it.mirrors()).collect_vec());
        let bores = self.dimensioning.map(Dimensioning::bores).unwrap_or_default();
        let widest = bores.iter().max_by(|a, b| a.2.total_cmp(&b.2)).map_or(DVec3::ZERO, |bore| bore.1);
        let sides = [-frame.right, frame.up].into_iter().filter(|side| mirrors.contains(&side.abs()));
        let side = sides.min_by_key(|side| side.dot(widest).abs().to_bits());
        let middle =
            side.and_then(|side| Plane::new(self.solid.bounds().centre(), side)).ok_or(DraftError::NotSymmetric)?;
        Ok((self.draw(&[frame])?.views.remove(0), middle))
    }

    /// Leaves out the views that say nothing new, and adds those that show what these hide.
    fn choose(&self, views: &mut Vec<View>) -> Result<(), Cancelled> {
        let Some(dimensioning) = self.dimensioning else { return Ok(()) };
        let (dimensions, mut costs) = (&dimensioning.dimensions, self.costs(views, &dimensioning.dimensions)?);
        if Costs::hidden(costs.iter().map(|it| &it.1), dimensions.len()).contains(&true) {
            let others = self.draw(
                &[ViewName::Left, ViewName::Bottom, ViewName::Back]
                    .map(ViewName::frame)
                    .into_iter()
                    .flatten()
                    .collect_vec(),
            )?;
            costs.extend(self.costs(&others.views, dimensions)?);
            views.splice(3..3, others.views);
        }
        let needed = views::needed(&costs, views, dimensioning);
        views.retain(|view| matches!(view.name, ViewName::Iso | ViewName::Custom) || needed.contains(&view.name));
        Ok(())
    }
}
