//! Laying views and their dimensions out on a page: paper, scale, and the place of everything.

mod angle;
mod callout;
mod detail;
mod distance;
mod figure;
mod grid;
mod ink;
mod leader;
mod placing;
mod sketch;
#[cfg(test)]
mod tests;
mod title_block;

use std::collections::BTreeMap;

use itertools::Itertools;

pub(super) use self::callout::{Callout, Contents, Distance, Gap, Panel, Target};
use self::figure::{BREAK, Figure};
use self::grid::Cell;
use self::sketch::LETTERING;
use super::options::ViewSet;
use super::page::{Layer, Rounded};
use super::paper::{self, Paper};
use super::{Extent, Page, Projection, SheetOptions};
use crate::drawing::{View, ViewName};
use crate::geometry::{Cancelled, DVec2, Plane, Progress};

/// A pictorial shrinks by these steps before the views do.
const PICTORIAL_SHARES: [f64; 5] = [1.0, 0.8, 0.65, 0.5, 0.35];
/// A drawing with more lines than this is too fine for the smallest paper.
const MOST_LINES_ON_A4: usize = 600;
/// So many dimensions fill A4, A3 and A2.
const MOST_CALLOUTS: [usize; 3] = [24, 70, 150];
/// On paper, the middling distance should be this long, and a view should have this much width or height for each of
/// its dimensions.
const LEGIBLE: f64 = 7.0;
const LENIENCE: [f64; 2] = [1.0, 0.6];
/// The letters of detail views; A is the section's.
const DETAILS: [char; 3] = ['B', 'C', 'D'];
/// The sine of a tilt that does not show on paper.
const UNSEEN_TILT: f64 = 1e-4;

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
    /// Lays out every panel. An isometric among other views is a pictorial, and a view with [`View::cut_loops`] is a
    /// section.
    ///
    /// Left to choose, it takes the smallest paper that suits the number of dimensions, and the greatest standard scale
    /// that fits. It goes on to larger paper where that spares a reduction or makes the dimensions legible.
    pub(super) fn lay_out(
        contents: &Contents,
        options: &SheetOptions,
        progress: &Progress,
    ) -> Result<Self, LayoutError> {
        let measure = |panel: &Panel| progress.check().map(|()| Extent::of_view(panel.view));
        let extents = contents.panels.iter().map(measure).try_collect()?;
        let mut layout = Layout { contents, extents, options, progress, drawn: BTreeMap::new() };
        let lines: usize = contents.panels.iter().map(|panel| panel.view.strokes().count()).sum();
        let callouts = || contents.panels.iter().flat_map(|panel| &panel.callouts);
        let smallest =
            MOST_CALLOUTS.partition_point(|&most| most < callouts().count()).max(usize::from(lines > MOST_LINES_ON_A4));
        let papers = match (&options.paper, options.scale) {
            (Some(paper), _) => std::slice::from_ref(paper),
            (None, Some(_)) => Paper::ALL,
            (None, None) => &Paper::ALL[smallest..],
        };
        let lengths =
            callouts().filter_map(|it| if let Target::Distance(it) = &it.target { Some(it.length()) } else { None });
        let lengths = lengths.sorted_by(f64::total_cmp).collect_vec();
        let density = |(panel, extent): (&Panel, &Extent)| panel.callouts.len() as f64 / extent.size().element_sum();
        let density =
            contents.panels.iter().zip(&layout.extents).map(density).filter(|it| it.is_finite()).fold(0.0, f64::max);
        let legible = lengths.get(lengths.len() / 2).map_or(0.0, |middling| LEGIBLE / middling).max(LEGIBLE * density);

        let (mut best, mut tries): (Option<Self>, usize) = (None, 0);
        for &paper in papers {
            let least = best.as_ref().map_or(0.0, |page| page.scale);
            best = layout.on(paper, least)?.or(best);
            let Some(page) = &best else { continue };
            // The further the paper has grown, the less will do.
            let is_legible = page.scale >= legible * LENIENCE.get(tries).copied().unwrap_or_default();
            tries += 1;
            if options.scale.is_some() || is_legible && (page.scale >= 1.0 || paper != Paper::A4) {
                break;
            }
        }
        best.ok_or(LayoutError::DoesNotFit(options.paper.unwrap_or(Paper::A0)))
    }
}

/// A drawing that is being laid out. Its methods give `None` where the views do not fit.
struct Layout<'a> {
    contents: &'a Contents<'a>,
    /// The extent of each view, at full size.
    extents: Vec<Extent>,
    options: &'a SheetOptions,
    progress: &'a Progress,
    /// For each scale that has been tried, the views that stand in line and those that may go anywhere.
    drawn: BTreeMap<u64, (Vec<Cell>, Vec<Figure>)>,
}

impl Layout<'_> {
    /// The page at the greatest scale that fits, if that is over `least`.
    fn on(&mut self, paper: Paper, least: f64) -> Result<Option<Page>, Cancelled> {
        let room = title_block::room(paper, self.contents);
        for scale in self.scales(room[0]).into_iter().filter(|&scale| scale > least) {
            if !self.drawn.contains_key(&scale.to_bits()) {
                self.drawn.insert(scale.to_bits(), self.figures(scale)?);
            }
            let (mut cells, others) = self.drawn[&scale.to_bits()].clone();
            let are_added = others.into_iter().all(|figure| grid::add(&mut cells, figure, room));
            if !are_added || grid::arrange(&cells, room).is_none() || !self.add_pictorial(&mut cells, scale, room)? {
                continue;
            }
            let title = self.options.title.as_deref().unwrap_or_default();
            let (precision, units) = (self.contents.precision, self.options.units);
            let mut page = Page { scale, precision, units, ..Page::new(title, paper.size()) };
            let shifts = grid::arrange(&cells, room).unwrap_or_default();
            for (cell, shift) in cells.into_iter().zip(shifts) {
                // A move that was made on larger paper must not take a view off this one.
                let Extent { min, max } = cell.figure.extent;
                let shift = (shift + cell.moved(&self.options.moves)).max(-min).min(page.size - max);
                cell.figure.put_on(&mut page, shift, self.progress)?;
            }
            title_block::add(&mut page, paper, self.contents, self.options);
            return Ok(Some(page));
        }
        Ok(None)
    }

    /// The scales at which the bare views would fit, greatest first.
    fn scales(&self, area: Extent) -> Vec<f64> {
        let views = self.contents.panels.iter().zip(&self.extents).filter(|(panel, _)| !self.is_pictorial(panel.view));
        let size = |(panel, extent): (&Panel, &Extent)| {
            let gap =
                self.contents.gap.map(|gap| panel.view.frame.image(gap.along).abs() * (gap.span[1] - gap.span[0]));
            let place =
                standard_place(panel.view.name, self.options.projection).filter(|_| panel.view.cut_loops.is_empty());
            (place, extent.size() - gap.filter(|_| panel.view.name != ViewName::Custom).unwrap_or_default())
        };
        let sizes = views.map(size).collect_vec();
        let needed = [0, 1].map(|axis| {
            let in_line = sizes.iter().filter(|it| it.0.is_some_and(|place| place[1 - axis] == 0)).unique_by(|it| it.0);
            sizes.iter().map(|it| it.1[axis]).fold(in_line.map(|it| it.1[axis]).sum(), f64::max)
        });
        let limit = ((area.size() - BREAK) / DVec2::from(needed)).min_element();
        match self.options.scale {
            Some(scale) => (scale > 0.0 && scale.is_finite() && scale <= limit).then_some(scale).into_iter().collect(),
            None => paper::standard_scales(if limit.is_finite() { limit } else { 1.0 }).collect(),
        }
    }

    fn is_pictorial(&self, view: &View) -> bool {
        view.name == ViewName::Iso && view.cut_loops.is_empty() && self.contents.panels.len() > 1
    }

    /// Every view but a pictorial, with its dimensions.
    fn figures(&self, scale: f64) -> Result<(Vec<Cell>, Vec<Figure>), Cancelled> {
        let Self { contents, options, progress, .. } = *self;
        let panels = contents.panels.iter().filter(|panel| !self.is_pictorial(panel.view));
        let panels = panels.sorted_by_key(|panel| !panel.view.cut_loops.is_empty()).collect_vec();
        let is_plain =
            |view: &View| view.cut_loops.is_empty() && standard_place(view.name, options.projection).is_some();
        let is_cut = panels.iter().any(|panel| !panel.view.cut_loops.is_empty() && panel.outside.is_none());
        let sees = |plane: Plane| {
            let is_edge_on = |view: &View| is_plain(view) && view.frame.toward.dot(plane.normal()).abs() < UNSEEN_TILT;
            // A view with circles shows best what the plane passes through.
            (0..panels.len()).filter(|&it| is_edge_on(panels[it].view)).min_by_key(|&it| !panels[it].view.arcs.len())
        };
        let marked = contents.cutting_plane.filter(|_| is_cut).and_then(|plane| Some((sees(plane)?, plane)));
        let has_front = panels.iter().any(|panel| is_plain(panel.view) && panel.view.name == ViewName::Front);

        let (mut cells, mut others, mut letters) = (Vec::<Cell>::new(), Vec::new(), DETAILS.into_iter().peekable());
        for (number, panel) in panels.iter().enumerate() {
            let gap = contents.gap.filter(|_| panel.view.name != ViewName::Custom || !panel.view.cut_loops.is_empty());
            let (view, mut figure) = (panel.view, Figure::of_panel(panel, gap, scale, progress)?);
            marked.iter().filter(|marked| marked.0 == number).for_each(|marked| figure.add_cutting_plane(marked.1));
            let mut callouts = panel.callouts.iter().collect_vec();
            while let Some(&letter) = letters.peek() {
                let Some(detail) = figure.detail(&mut callouts, letter, progress)? else { break };
                others.push(detail);
                letters.next();
            }
            figure.add_callouts(&callouts, progress)?;
            let is_free = |place: &[i32; 2]| cells.iter().all(|cell| cell.place != *place);
            let own = standard_place(view.name, options.projection).filter(|place| is_plain(view) && is_free(place));
            match own {
                Some(_) if has_front => {}
                Some(_) => figure.add_caption(&format!("{} view", view.name).to_uppercase(), LETTERING),
                None if panel.outside.is_some() => figure.add_caption("HALF SECTION", LETTERING),
                None => figure.add_caption(&caption(view, marked.is_some()), LETTERING),
            }
            match own.or_else(|| section_places(view, options.projection).find(is_free).filter(|_| has_front)) {
                Some(place) => cells.push(Cell { place, figure, aligned: true }),
                None => others.push(figure),
            }
        }
        Ok((cells, others))
    }

    /// Adds the pictorial, as large as fits. If the views were left to be chosen, they are not shrunk for it.
    fn add_pictorial(&self, cells: &mut Vec<Cell>, scale: f64, room: [Extent; 2]) -> Result<bool, Cancelled> {
        let Some(panel) = self.contents.panels.iter().find(|panel| self.is_pictorial(panel.view)) else {
            return Ok(true);
        };
        for share in PICTORIAL_SHARES {
            let mut figure = Figure::new(panel.view, scale * share, Layer::Pictorial, self.progress)?;
            figure.add_caption("ISOMETRIC VIEW", LETTERING);
            if share < 1.0 {
                figure.add_caption("NOT TO SCALE", 2.5);
            }
            if grid::add(cells, figure, room) {
                return Ok(true);
            }
        }
        Ok(self.options.views.set == ViewSet::Needed || self.contents.gap.is_some())
    }
}

/// Where a section that looks along an axis stands in line with the view that looks the same way.
fn section_places(view: &View, projection: Projection) -> impl Iterator<Item = [i32; 2]> {
    let like = standard_place(View::new(view.frame).name, projection).filter(|_| !view.cut_loops.is_empty());
    let step = standard_place(ViewName::Side, projection).map_or(1, |place| place[0]);
    like.into_iter().flat_map(move |[column, row]| {
        (0..4).map(move |count| [column + count * if column == -step { -step } else { step }, row])
    })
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
