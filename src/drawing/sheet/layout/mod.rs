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

use super::page::{Layer, Rounded, Shape};
use super::{Extent, Page};
use crate::drawing::{Drawing, View, ViewName};
use crate::geometry::{DVec2, DVec3, Plane, Precision, Tolerance};

/// A pictorial shrinks by these steps before the views do.
const PICTORIAL_SHARES: [f64; 4] = [1.0, 0.8, 0.65, 0.5];
/// A drawing with more lines than this is too fine for the smallest paper.
const MOST_LINES_ON_A4: usize = 600;
/// The sine of a tilt that does not show on paper.
const UNSEEN_TILT: f64 = 1e-4;

/// On which side of the front view the others stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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

/// How to lay out a sheet.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SheetOptions {
    /// The name in the title block.
    pub title: Option<String>,
    /// Third or first angle.
    pub projection: Projection,
    /// The paper, if it is not to be chosen.
    pub paper: Option<Paper>,
    /// Millimetres of paper to one of the model, if a standard scale is not to be chosen.
    pub scale: Option<f64>,
    /// The plane of the drawing's section view, to be marked in a view that sees it edge-on.
    pub cutting_plane: Option<Plane>,
}

/// The views do not fit on the paper at the scale that was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the views do not fit on {paper} paper")]
#[non_exhaustive]
pub struct DoesNotFit {
    /// The largest paper that was tried.
    pub paper: Paper,
}

impl Page {
    /// Lays out every view of a drawing. An isometric among other views is a pictorial, and a view with
    /// [`View::cut_loops`] is a section.
    ///
    /// Left to choose, it takes A4 unless A3 spares a reduction, and the greatest standard scale that fits.
    pub fn lay_out(drawing: &Drawing, options: &SheetOptions) -> Result<Self, DoesNotFit> {
        let on = |paper| Self::on_paper(drawing, options, paper);
        let is_fine = drawing.views.iter().map(|view| view.lines.len()).sum::<usize>() > MOST_LINES_ON_A4;
        let page = match (options.paper, options.scale) {
            (Some(paper), _) => return on(paper).ok_or(DoesNotFit { paper }),
            (None, Some(_)) => Paper::ALL.iter().copied().find_map(on),
            (None, None) => match (!is_fine).then(|| on(Paper::A4)).flatten() {
                Some(small) if small.scale >= 1.0 => Some(small),
                Some(small) => on(Paper::A3).filter(|large| large.scale > small.scale).or(Some(small)),
                None => Paper::ALL[1..].iter().copied().find_map(on),
            },
        };
        page.ok_or(DoesNotFit { paper: Paper::A0 })
    }

    fn on_paper(drawing: &Drawing, options: &SheetOptions, paper: Paper) -> Option<Self> {
        let area = title_block::drawing_area(paper);
        let sizes = drawing.views.iter().filter(|view| !is_pictorial(view, drawing));
        let sizes = sizes.map(|view| Extent::round(Shape::all_of(view, 1.0).map(|(_, shape)| shape.extent())).size());
        let limit = sizes.map(|size| (area.size() / size).min_element()).fold(f64::INFINITY, f64::min);
        let scales: Vec<f64> = match options.scale {
            Some(scale) => (scale > 0.0 && scale.is_finite()).then_some(scale).into_iter().collect(),
            None => paper::standard_scales(if limit.is_finite() { limit } else { 1.0 }).collect(),
        };
        let (scale, cells, shifts) = scales.into_iter().find_map(|scale| {
            let mut cells = cells(drawing, options, scale);
            let shifts = fit_with_pictorial(&mut cells, drawing, scale, area)?;
            Some((scale, cells, shifts))
        })?;
        let title = options.title.as_deref().unwrap_or_default();
        let mut page = Self { scale, precision: rounding(drawing), ..Self::new(title, paper.size()) };
        cells.into_iter().zip(shifts).for_each(|(cell, shift)| cell.figure.put_on(&mut page, shift));
        title_block::add(&mut page, paper, options);
        Some(page)
    }
}

/// How far a coordinate of the drawing may be off.
fn rounding(drawing: &Drawing) -> f64 {
    let shapes = drawing.views.iter().flat_map(|view| Shape::all_of(view, 1.0));
    match Tolerance::new(Extent::round(shapes.map(|(_, shape)| shape.extent())).bounds(), drawing.precision)
        .as_precision()
    {
        Precision::Within(distance) => distance,
        _ => 0.0,
    }
}

fn is_pictorial(view: &View, drawing: &Drawing) -> bool {
    view.name == ViewName::Iso && view.cut_loops.is_empty() && drawing.views.len() > 1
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

/// Every view but a pictorial, annotated and in its place.
fn cells(drawing: &Drawing, options: &SheetOptions, scale: f64) -> Vec<Cell> {
    let (mut cells, mut placed, mut others) = (Vec::<Cell>::new(), Vec::new(), Vec::new());
    for view in drawing.views.iter().filter(|view| !is_pictorial(view, drawing)) {
        let is_free = |place: &[i32; 2]| view.cut_loops.is_empty() && cells.iter().all(|cell| cell.place != *place);
        match standard_place(view.name, options.projection).filter(is_free) {
            Some(place) => {
                cells.push(Cell { place, figure: Figure::new(view, scale, Layer::Visible), aligned: true });
                placed.push(view);
            }
            None => others.push(view),
        }
    }
    let plane = options.cutting_plane.filter(|_| others.iter().any(|view| !view.cut_loops.is_empty()));
    let sees = |plane: Plane| placed.iter().position(|view| view.frame.toward.dot(plane.normal()).abs() < UNSEEN_TILT);
    let marked = plane.and_then(sees).zip(plane);
    if let Some((index, plane)) = marked {
        cells[index].figure.add_cutting_plane(placed[index], plane);
    }
    add_dimensions(&mut cells, &placed);
    if placed.iter().all(|view| view.name != ViewName::Front) {
        for (cell, view) in cells.iter_mut().zip(&placed) {
            cell.figure.add_caption(&format!("{} view", view.name).to_uppercase(), LETTERING);
        }
    }
    for view in others {
        let is_section = !view.cut_loops.is_empty();
        let mut figure = Figure::new(view, scale, if is_section { Layer::Section } else { Layer::Visible });
        let from = view.frame.toward / view.frame.toward.abs().max_element();
        let from = itertools::join(from.to_array().map(|part| Rounded(part, 3)), ", ");
        let caption = match view.name {
            _ if is_section && marked.is_some() => "SECTION A-A".to_owned(),
            _ if is_section => format!("SECTION SEEN FROM ({from})"),
            ViewName::Iso => "ISOMETRIC VIEW".to_owned(),
            _ => format!("VIEW FROM ({from})"),
        };
        figure.add_caption(&caption, LETTERING);
        cells.push(Cell { place: free_place(&cells), figure, aligned: false });
    }
    cells
}

/// Gives each overall size once, in the front view if that shows it, and then the round sizes.
fn add_dimensions(cells: &mut [Cell], views: &[&View]) {
    for direction in DVec3::AXES {
        let page_axis = |view: &View| view.frame.image(direction).to_array().iter().position(|&part| part != 0.0);
        let showing: Vec<_> = (0..views.len()).filter_map(|index| Some((index, page_axis(views[index])?))).collect();
        let is_diameter = showing.iter().any(|&(index, axis)| cells[index].figure.is_spanned_by_circle(axis));
        let best = showing.into_iter().min_by_key(|&(index, axis)| (views[index].name != ViewName::Front, axis));
        if let Some((index, axis)) = best.filter(|_| !is_diameter) {
            cells[index].figure.add_overall(axis);
        }
    }
    let mut radii = BTreeSet::new();
    cells.iter_mut().for_each(|cell| cell.figure.add_leaders(&mut radii));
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

/// Adds the pictorial, as large as fits, and returns how far to shift each cell.
fn fit_with_pictorial(cells: &mut Vec<Cell>, drawing: &Drawing, scale: f64, area: Extent) -> Option<Vec<DVec2>> {
    let without = grid::arrange(cells, area)?;
    let Some(view) = drawing.views.iter().find(|view| is_pictorial(view, drawing)) else { return Some(without) };
    let (count, place) = (cells.len(), free_place(cells));
    PICTORIAL_SHARES.into_iter().find_map(|share| {
        let mut figure = Figure::new(view, scale * share, Layer::Pictorial);
        figure.add_caption("ISOMETRIC VIEW", LETTERING);
        if share < 1.0 {
            figure.add_caption("NOT TO SCALE", 2.5);
        }
        cells.truncate(count);
        cells.push(Cell { place, figure, aligned: false });
        grid::arrange(cells, area)
    })
}
