//! Laying a drawing out on a page: paper, scale, the places of the views, dimensions and title block.

mod distance;
mod figure;
mod grid;
mod leader;
mod paper;
#[cfg(test)]
mod tests;
mod title_block;

use std::collections::BTreeSet;

use figure::{Figure, LETTERING};
use grid::Cell;
pub use paper::Paper;

use super::page::{Layer, Rounded};
use super::{Extent, Page};
use crate::drawing::{Drawing, View, ViewName};
use crate::geometry::{Cancelled, DVec2, DVec3, Plane, Precision, Progress, Tolerance};

/// A pictorial shrinks by these steps before the views do.
const PICTORIAL_SHARES: [f64; 4] = [1.0, 0.8, 0.65, 0.5];
/// A drawing with more lines than this is too fine for the smallest paper.
const MOST_LINES_ON_A4: usize = 600;
/// The sine of a tilt that does not show on paper.
const UNSEEN_TILT: f64 = 1e-4;

/// On which side of the front view the others stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Projection {
    /// Each view stands on the side that it is seen from: the top view above.
    #[default]
    ThirdAngle,
    /// Each view stands on the far side: the top view below.
    FirstAngle,
}

impl std::fmt::Display for Projection {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(if *self == Self::ThirdAngle { "third angle" } else { "first angle" })
    }
}

/// How to lay out a sheet. By default it is in third angle, on the paper and at the standard scale that suit the views.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SheetOptions {
    /// The name in the title block.
    pub title: Option<String>,
    /// Third or first angle.
    pub projection: Projection,
    /// The paper, if it is not to be chosen.
    pub paper: Option<Paper>,
    /// Millimetres of paper to one of the model, if a standard scale is not to be chosen. Writing fails if the views
    /// do not fit.
    pub scale: Option<f64>,
    /// The plane of the drawing's section view, to be marked in a view that sees it edge-on.
    pub cutting_plane: Option<Plane>,
}

/// Why a drawing gives no page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LayoutError {
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// At the scale that was asked for, the views do not fit on this paper, the largest that was tried.
    #[error("the views do not fit on {0} paper")]
    DoesNotFit(Paper),
}

impl Page {
    /// Lays out every view of a drawing. An isometric among other views is a pictorial, and a view with
    /// [`View::cut_loops`] is a section.
    ///
    /// Left to choose, it takes A4 unless A3 spares a reduction, and the greatest standard scale that fits.
    pub(crate) fn lay_out(drawing: &Drawing, options: &SheetOptions, progress: &Progress) -> Result<Self, LayoutError> {
        let measure = |view| progress.check().map(|()| Extent::of_view(view));
        let extents = drawing.views.iter().map(measure).collect::<Result<_, _>>()?;
        let layout = Layout { drawing, extents, options, progress };
        let is_fine = drawing.views.iter().map(|view| view.lines.len()).sum::<usize>() > MOST_LINES_ON_A4;
        let page = match (options.paper, options.scale) {
            (Some(paper), _) => layout.on(paper)?,
            (None, Some(_)) => layout.on_first_of(Paper::ALL)?,
            (None, None) => match if is_fine { None } else { layout.on(Paper::A4)? } {
                Some(small) if small.scale >= 1.0 => Some(small),
                Some(small) => layout.on(Paper::A3)?.filter(|large| large.scale > small.scale).or(Some(small)),
                None => layout.on_first_of(&Paper::ALL[1..])?,
            },
        };
        page.ok_or(LayoutError::DoesNotFit(options.paper.unwrap_or(Paper::A0)))
    }
}

/// A drawing that is being laid out. Its methods give `None` where the views do not fit.
struct Layout<'a> {
    drawing: &'a Drawing,
    /// The extent of each view, at full size.
    extents: Vec<Extent>,
    options: &'a SheetOptions,
    progress: &'a Progress,
}

impl Layout<'_> {
    fn on_first_of(&self, papers: &[Paper]) -> Result<Option<Page>, Cancelled> {
        papers.iter().find_map(|&paper| self.on(paper).transpose()).transpose()
    }

    fn on(&self, paper: Paper) -> Result<Option<Page>, Cancelled> {
        let area = title_block::drawing_area(paper);
        for scale in self.scales(area) {
            let mut cells = self.cells(scale)?;
            let Some(shifts) = self.fit_with_pictorial(&mut cells, scale, area)? else { continue };
            let title = self.options.title.as_deref().unwrap_or_default();
            let mut page = Page { scale, precision: self.rounding(), ..Page::new(title, paper.size()) };
            for (cell, shift) in cells.into_iter().zip(shifts) {
                cell.figure.put_on(&mut page, shift, self.progress)?;
            }
            title_block::add(&mut page, paper, self.options);
            return Ok(Some(page));
        }
        Ok(None)
    }

    /// The scales to try, greatest first.
    fn scales(&self, area: Extent) -> Vec<f64> {
        if let Some(scale) = self.options.scale {
            return (scale > 0.0 && scale.is_finite()).then_some(scale).into_iter().collect();
        }
        let views = self.drawing.views.iter().zip(&self.extents).filter(|(view, _)| !self.is_pictorial(view));
        let limit = views.map(|(_, extent)| (area.size() / extent.size()).min_element()).fold(f64::INFINITY, f64::min);
        paper::standard_scales(if limit.is_finite() { limit } else { 1.0 }).collect()
    }

    /// How far a coordinate of the drawing may be off.
    fn rounding(&self) -> f64 {
        let bounds = Extent::round(self.extents.iter().copied()).bounds();
        match Tolerance::new(bounds, self.drawing.precision).as_precision() {
            Precision::Within(distance) => distance,
            _ => 0.0,
        }
    }

    fn is_pictorial(&self, view: &View) -> bool {
        view.name == ViewName::Iso && view.cut_loops.is_empty() && self.drawing.views.len() > 1
    }

    /// Every view but a pictorial, annotated and in its place.
    fn cells(&self, scale: f64) -> Result<Vec<Cell>, Cancelled> {
        let Self { drawing, options, progress, .. } = *self;
        let (mut cells, mut placed, mut others) = (Vec::<Cell>::new(), Vec::new(), Vec::new());
        for view in drawing.views.iter().filter(|view| !self.is_pictorial(view)) {
            let is_free = |place: &[i32; 2]| view.cut_loops.is_empty() && cells.iter().all(|cell| cell.place != *place);
            match standard_place(view.name, options.projection).filter(is_free) {
                Some(place) => {
                    let figure = Figure::new(view, scale, Layer::Visible, progress)?;
                    cells.push(Cell { place, figure, aligned: true });
                    placed.push(view);
                }
                None => others.push(view),
            }
        }
        let plane = options.cutting_plane.filter(|_| others.iter().any(|view| !view.cut_loops.is_empty()));
        let sees =
            |plane: Plane| placed.iter().position(|view| view.frame.toward.dot(plane.normal()).abs() < UNSEEN_TILT);
        let marked = plane.and_then(sees).zip(plane);
        if let Some((index, plane)) = marked {
            cells[index].figure.add_cutting_plane(placed[index], plane);
        }
        add_dimensions(&mut cells, &placed, progress)?;
        if placed.iter().all(|view| view.name != ViewName::Front) {
            for (cell, view) in cells.iter_mut().zip(&placed) {
                cell.figure.add_caption(&format!("{} view", view.name).to_uppercase(), LETTERING);
            }
        }
        for view in others {
            let layer = if view.cut_loops.is_empty() { Layer::Visible } else { Layer::Section };
            let mut figure = Figure::new(view, scale, layer, progress)?;
            figure.add_caption(&caption(view, marked.is_some()), LETTERING);
            cells.push(Cell { place: free_place(&cells), figure, aligned: false });
        }
        Ok(cells)
    }

    /// Adds the pictorial, as large as fits, and returns how far to shift each cell.
    fn fit_with_pictorial(
        &self,
        cells: &mut Vec<Cell>,
        scale: f64,
        area: Extent,
    ) -> Result<Option<Vec<DVec2>>, Cancelled> {
        let without = grid::arrange(cells, area);
        let pictorial = self.drawing.views.iter().find(|view| self.is_pictorial(view));
        let Some(view) = pictorial.filter(|_| without.is_some()) else { return Ok(without) };
        let (count, place) = (cells.len(), free_place(cells));
        for share in PICTORIAL_SHARES {
            let mut figure = Figure::new(view, scale * share, Layer::Pictorial, self.progress)?;
            figure.add_caption("ISOMETRIC VIEW", LETTERING);
            if share < 1.0 {
                figure.add_caption("NOT TO SCALE", 2.5);
            }
            cells.truncate(count);
            cells.push(Cell { place, figure, aligned: false });
            if let Some(shifts) = grid::arrange(cells, area) {
                return Ok(Some(shifts));
            }
        }
        Ok(None)
    }
}

/// The column and row of a view along an axis.
fn standard_place(name: ViewName, projection: Projection) -> Option<[i32; 2]> {
    let near = if projection == Projection::ThirdAngle { 1 } else { -1 };
    match name {
        ViewName::Front => Some([0, 0]),
        ViewName::Top => Some([0, near]),
        ViewName::Bottom => Some([0, -near]),
        ViewName::Side => Some([near, 0]),
        ViewName::Left => Some([-near, 0]),
        ViewName::Back => Some([2, 0]),
        ViewName::Iso | ViewName::Custom => None,
    }
}

/// What is written under a view whose place does not tell what it is.
fn caption(view: &View, is_plane_marked: bool) -> String {
    let from = view.frame.toward / view.frame.toward.abs().max_element();
    let from = itertools::join(from.to_array().map(|part| Rounded(part, 3)), ", ");
    match (view.cut_loops.is_empty(), view.name) {
        (false, _) if is_plane_marked => "SECTION A-A".to_owned(),
        (false, _) => format!("SECTION SEEN FROM ({from})"),
        (true, ViewName::Iso) => "ISOMETRIC VIEW".to_owned(),
        (true, _) => format!("VIEW FROM ({from})"),
    }
}

/// Gives each overall size once, in the front view if that shows it, and then the round sizes.
fn add_dimensions(cells: &mut [Cell], views: &[&View], progress: &Progress) -> Result<(), Cancelled> {
    for direction in DVec3::AXES {
        progress.check()?;
        let page_axis = |view: &View| view.frame.image(direction).to_array().iter().position(|&part| part != 0.0);
        let showing: Vec<_> = (0..views.len()).filter_map(|index| Some((index, page_axis(views[index])?))).collect();
        let is_diameter = showing.iter().any(|&(index, axis)| cells[index].figure.is_spanned_by_circle(axis));
        let best = showing.into_iter().min_by_key(|&(index, axis)| (views[index].name != ViewName::Front, axis));
        if let Some((index, axis)) = best.filter(|_| !is_diameter) {
            cells[index].figure.add_overall(axis);
        }
    }
    let mut radii = BTreeSet::new();
    cells.iter_mut().try_for_each(|cell| cell.figure.add_leaders(&mut radii, progress))
}

/// The corner between two views, or else a free place that adds no row.
fn free_place(cells: &[Cell]) -> [i32; 2] {
    let span = |axis: usize| {
        let places = || cells.iter().map(move |cell| cell.place[axis]);
        (places().min().unwrap_or(0), places().max().unwrap_or(0))
    };
    let ((left, right), (bottom, top)) = (span(0), span(1));
    let mut places = itertools::iproduct!((left..=right).rev(), (bottom..=top).rev()).map(<[i32; 2]>::from);
    places.find(|place| cells.iter().all(|cell| cell.place != *place)).unwrap_or([right + 1, top])
}
