//! Drafting a sheet: turning the part, choosing its views, and giving each dimension to the view that shows it best.

mod amend;
mod assembly;
mod drawn;
#[cfg(feature = "editor")]
mod picking;
mod pose;
mod sight;
#[cfg(test)]
mod tests;
mod views;

use std::borrow::Cow;

use itertools::Itertools;

pub(crate) use self::amend::Source;
pub(crate) use self::drawn::Drawn;
#[cfg(feature = "editor")]
pub(crate) use self::picking::Element;
use self::sight::Sight;
use super::layout::{Callout, Contents, LayoutError, Panel};
use super::options::{Section, ViewSet};
use super::page::{Layer, Shape};
use super::{Dimensions, Extent, Page, SheetOptions};
use crate::drawing::dimensions::{self, Dimension, Dimensioning, Open};
use crate::drawing::{Drawing, MetricThread, View, ViewName};
use crate::geometry::{Bounds, Cancelled, DAffine3, DVec3, Precision, Progress, Tolerance};
use crate::solid::{Solid, SolidError};

/// Why a solid gives no sheet.
#[derive(Debug, thiserror::Error)]
pub(crate) enum DraftError {
    #[error(transparent)]
    Layout(#[from] LayoutError),
    #[error(transparent)]
    Solid(#[from] SolidError),
    #[error("the section plane misses the solid")]
    SectionMisses,
    #[error("a half section needs a part that is the same on both sides of its middle")]
    NotSymmetric,
}

impl From<Cancelled> for DraftError {
    fn from(cancelled: Cancelled) -> Self {
        Self::Layout(cancelled.into())
    }
}

/// The sheet of a solid.
#[derive(Debug)]
#[cfg_attr(not(feature = "editor"), expect(dead_code))]
pub(crate) struct Draft {
    pub(crate) page: Page,
    /// The views, of the solid in its `pose`.
    pub(crate) drawing: Drawing,
    pose: DAffine3,
    dimensioning: Option<Dimensioning>,
    /// By [`Dimension::source`](super::page::Dimension::source).
    pub(crate) sources: Vec<Source>,
    /// Empty if the dimensions fix the part.
    pub(crate) open: Vec<Open>,
    /// What was guessed, or asked for in vain.
    pub(crate) warnings: Vec<String>,
    /// Whether it was meant to be complete.
    is_full: bool,
}

impl Draft {
    /// A sheet that has no room for all its dimensions gets the overall sizes, and says so.
    pub(crate) fn of(solid: &Solid, options: &SheetOptions, progress: &Progress) -> Result<Self, DraftError> {
        let is_free = options.views.set == ViewSet::Needed && !matches!(options.views.section, Some(Section::At(_)));
        let pose = if is_free { pose::pose(solid, progress)? } else { DAffine3::IDENTITY };
        let solid =
            if pose == DAffine3::IDENTITY { Cow::Borrowed(solid) } else { Cow::Owned(solid.transformed(pose)?) };
        let is_cut = options.views.section.is_some();
        let dimensioning = Dimensioning::of(&solid, options.units, &options.threads, is_cut, progress)?;
        let drawn = Drawn::of(&solid, &options.views, dimensioning.as_ref().ok(), progress)?;
        let drafting = Drafting { solid: &solid, pose, drawn: &drawn, options, progress };
        let open = |sentence: &str| Open { sentence: sentence.into(), facets: Vec::new() };
        let mut draft = match (options.dimensions, &dimensioning) {
            (Dimensions::Full, Ok(dimensioning)) => match drafting.draft(Ok(dimensioning)) {
                Err(LayoutError::DoesNotFit(_)) => {
                    drafting.draft(Err(open("all but the overall sizes, as the paper has no room")))
                }
                draft => draft,
            },
            (Dimensions::Full, Err(open)) => drafting.draft(Err(open.clone())),
            (Dimensions::Overall, _) => drafting.draft(Err(open("all but the overall sizes"))),
            (Dimensions::None, _) => drafting.draft(Err(open("everything"))),
        }?;
        draft.warnings.extend(drawn.warnings);
        Ok(Self { drawing: drawn.drawing, dimensioning: dimensioning.ok(), ..draft })
    }

    /// The warnings, and one for what is open unless that was asked for.
    pub(crate) fn all_warnings(&self) -> impl Iterator<Item = String> {
        const MOST: usize = 3;
        let more = (self.open.len() > MOST).then(|| format!("and {} more", self.open.len() - MOST));
        let open = self.open.iter().take(MOST).map(|open| open.sentence.clone()).chain(more).join("; ");
        (self.is_full && !open.is_empty())
            .then(|| format!("not dimensioned: {open}"))
            .into_iter()
            .chain(self.warnings.clone())
    }
}

impl Page {
    /// The sheet of a drawing that has no solid.
    pub(crate) fn of_drawing(
        drawing: &Drawing,
        options: &SheetOptions,
        progress: &Progress,
    ) -> Result<Self, LayoutError> {
        let measure = |view| progress.check().map(|()| Extent::of_view(view));
        let extents: Vec<Extent> = drawing.views.iter().map(measure).try_collect()?;
        let precision = rounding(Extent::round(extents.iter().copied()).bounds(), drawing.precision);
        let size = DVec3::splat(extents.iter().map(|extent| extent.size().max_element()).fold(0.0, f64::max));
        let dimensions = match options.dimensions {
            Dimensions::None => Vec::new(),
            wanted => dimensions::of_drawing(drawing, wanted == Dimensions::Full, options.units),
        };
        let mut contents = Contents {
            panels: panels(&drawing.views),
            cutting_plane: options.cutting_plane,
            precision,
            ..Contents::default()
        };
        assign(&mut contents, &dimensions, &[], size, progress)?;
        Self::lay_out(&contents, options, progress)
    }
}

/// How far a coordinate of a drawing may be off.
fn rounding(bounds: Bounds, precision: Precision) -> f64 {
    match Tolerance::new(bounds, precision).as_precision() {
        Precision::Within(distance) => distance,
        _ => 0.0,
    }
}

fn panels(views: &[View]) -> Vec<Panel<'_>> {
    views.iter().map(|view| Panel { view, callouts: Vec::new(), guides: Vec::new(), outside: None }).collect()
}

/// Gives each dimension to the view that shows it best, and tells which have found one.
fn assign(
    contents: &mut Contents,
    dimensions: &[Dimension],
    sources: &[Source],
    size: DVec3,
    progress: &Progress,
) -> Result<Vec<bool>, Cancelled> {
    /// What each dimension that a view has already adds to the cost of another.
    const LOAD: f64 = 0.02;
    let reach = drawn::reach(size, contents.precision);
    let mut sights = Vec::new();
    for (number, panel) in
        contents.panels.iter().enumerate().filter(|it| !dimensions.is_empty() && it.1.view.name != ViewName::Iso)
    {
        let mut sight = Sight::new(panel.view, size, reach, progress)?;
        sight.half = panel.outside.map(|outside| outside.1);
        sights.push((number, sight));
    }
    let mut show = |(source, dimension): (usize, &Dimension)| {
        progress.check()?;
        let amendment = sources.get(source).map(|source| &source.amendment);
        let showings = sights.iter().filter_map(|(number, sight)| {
            let (showing, panel) = (sight.show(dimension)?, &contents.panels[*number]);
            // What the outside shows as well is not given on half a section.
            let liking = match panel.view.name {
                _ if amendment.is_some_and(|it| it.view == panel.name()) => f64::MIN,
                _ if panel.outside.is_some() => 2.5,
                ViewName::Front => 0.0,
                _ => 0.2,
            };
            Some((showing.cost + liking + (LOAD * panel.callouts.len() as f64).min(0.6), *number, showing))
        });
        let Some((_, number, showing)) = showings.min_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(false) };
        let panel = &mut contents.panels[number];
        panel.callouts.push(Callout {
            label: dimension.label.clone(),
            target: showing.target,
            source: Some(source),
            place: amendment.and_then(|it| Some((it.view.clone(), it.handle?))),
        });
        panel.guides.extend(showing.guides);
        Ok(true)
    };
    dimensions.iter().enumerate().map(&mut show).collect()
}

/// A solid in its pose, whose views have been drawn.
struct Drafting<'a> {
    solid: &'a Solid,
    pose: DAffine3,
    drawn: &'a Drawn,
    options: &'a SheetOptions,
    progress: &'a Progress,
}

impl Drafting<'_> {
    /// The sheet but for its drawing: fully dimensioned, or else with no more than overall sizes and this left open.
    fn draft(&self, dimensioning: Result<&Dimensioning, Open>) -> Result<Draft, LayoutError> {
        let Self { solid, pose, options, progress, .. } = *self;
        let mut contents = self.contents(dimensioning.as_ref().ok().copied());
        let (size, mut warnings) = (solid.bounds().size(), Vec::new());
        let dimensions = match &dimensioning {
            Ok(dimensioning) => dimensioning.dimensions.clone(),
            Err(_) if options.dimensions == Dimensions::None => Vec::new(),
            Err(_) => dimensions::overall_sizes(solid, options.units),
        };
        let frame = (pose, drawn::reach(size, contents.precision));
        let (dimensions, sources, lost) =
            amend::amended(dimensions, dimensioning.as_ref().ok().copied(), &options.amendments, frame);
        let is_shown = assign(&mut contents, &dimensions, &sources, size, progress)?;

        let shown = dimensions.iter().zip(is_shown).filter_map(|(dimension, is_shown)| is_shown.then_some(dimension));
        let lettering = dimensioning.as_ref().map_or(0, |it| it.lettering());
        warnings
            .extend((lettering > 0).then(|| {
                format!("{lettering} faces were taken for lettering, and have a note in place of dimensions")
            }));
        let open = dimensioning.map_or_else(|open| vec![open], |it| it.open(shown, pose.inverse()));

        let is_full = options.dimensions == Dimensions::Full;
        if is_full {
            contents.open = open.iter().map(|open| open.sentence.clone()).collect();
            let is_unused = |thread: &&MetricThread| dimensions.iter().all(|it| it.thread() != Some((**thread, true)));
            warnings.extend(
                options
                    .threads
                    .iter()
                    .filter(is_unused)
                    .map(|thread| format!("no hole has the size for tapping {thread}")),
            );
            warnings.extend(
                (lost > 0).then(|| format!("{lost} of the changes to the sheet's dimensions no longer fit the model")),
            );
        }
        if options.views.is_broken && contents.gap.is_none() {
            warnings.push("the part has no long, plain stretch, so its views are not broken".into());
        }
        let page = Page::lay_out(&contents, options, progress)?;
        Ok(Draft {
            page,
            drawing: Drawing::new(Vec::new()),
            pose,
            dimensioning: None,
            sources,
            open,
            warnings,
            is_full,
        })
    }

    /// All but the dimensions.
    fn contents(&self, dimensioning: Option<&Dimensioning>) -> Contents<'_> {
        let Self { solid, drawn, options, .. } = *self;
        let (bounds, views) = (solid.bounds(), &drawn.drawing.views);
        let (mut panels, parts) = (panels(views), assembly::Parts::of(solid));
        parts.balloons(solid, views).into_iter().for_each(|(view, balloon)| panels[view].callouts.push(balloon));
        for panel in panels.iter_mut().filter(|panel| panel.view.name != ViewName::Iso) {
            let frame = panel.view.frame;
            panel.outside =
                drawn.outside.as_ref().filter(|_| !panel.view.cut_loops.is_empty()).map(|(view, plane)| (view, *plane));
            let mirrors =
                dimensioning.into_iter().flat_map(Dimensioning::mirrors).chain(panel.outside.map(|it| it.1.normal()));
            for along in
                mirrors.map(|normal| normal.cross(frame.toward)).filter(|along| along.abs().max_element() > 0.9999)
            {
                let ends = [-0.5, 0.5].map(|half| frame.image(bounds.centre() + along * bounds.size() * half));
                panel.guides.push((Layer::Centre, Shape::Line(ends)));
            }
        }
        let precision = rounding(bounds, drawn.drawing.precision);
        let gap = options.views.is_broken.then(|| views::gap(solid, drawn::reach(bounds.size(), precision))).flatten();
        let mass = options.density.and_then(|density| Some(density * solid.volume()? / 1000.0));
        Contents {
            panels,
            cutting_plane: drawn.cutting_plane,
            gap,
            open: Vec::new(),
            parts: parts.list,
            mass,
            precision,
        }
    }
}
