//! The habits of laying the model's axes on the views of a `views` file.
//!
//! A file in another habit is turned into standard views of the same model, so its solid keeps the file's x, y and z.

use itertools::Itertools;

use super::views::empty_view;
use crate::drawing::{Drawing, Frame, Line, View, ViewName};
use crate::geometry::{Bounds, DVec2, DVec3, Tolerance};
use crate::reconstruct::Reading;

/// Which model axes run right and up in each view of a `views` file. It displays as the name that `--axes` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axes {
    /// Top x, y; front x, z; side y, z.
    ZUp,
    /// Top x, z; front x, y; side y, z.
    YUp,
    /// Top x, z; front x, y; side z, y.
    YUpUpright,
    /// Top x, y; front -z, y; side x, -z.
    Folded,
}

impl Axes {
    pub(crate) const ALL: [Self; 4] = [Self::ZUp, Self::YUp, Self::YUpUpright, Self::Folded];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::ZUp => "z-up",
            Self::YUp => "y-up",
            Self::YUpUpright => "y-up-upright",
            Self::Folded => "folded",
        }
    }

    /// Page right and page up, for the top, front and side views.
    fn pages(self) -> [[DVec3; 2]; 3] {
        let [x, y, z] = DVec3::AXES;
        match self {
            Self::ZUp => [[x, y], [x, z], [y, z]],
            Self::YUp => [[x, z], [x, y], [y, z]],
            Self::YUpUpright => [[x, z], [x, y], [z, y]],
            Self::Folded => [[x, y], [-z, y], [x, -z]],
        }
    }

    /// Where the three viewers may stand, likeliest first. With y up, some page is mirrored wherever they stand, and
    /// programs differ in which.
    fn viewers(self) -> &'static [[ViewName; 3]] {
        use ViewName::{Back, Bottom, Front, Left, Side, Top};
        match self {
            Self::ZUp => &[[Top, Front, Side]],
            Self::YUp => &[[Back, Top, Side], [Front, Top, Side], [Back, Bottom, Side]],
            Self::YUpUpright => &[[Back, Top, Side], [Front, Top, Left], [Back, Bottom, Side]],
            Self::Folded => &[[Top, Side, Back]],
        }
    }

    fn readings(self, drawing: &Drawing) -> impl Iterator<Item = Reading> {
        self.viewers().iter().map(move |viewers| {
            let turn = |view: &View| match ViewName::THREE.iter().position(|&name| name == view.name) {
                Some(at) if self != Self::ZUp => turned(view, self.pages()[at], viewers[at]),
                _ => view.clone(),
            };
            let name = if self == Self::ZUp { String::new() } else { format!("{self} axes") };
            Reading {
                name,
                drawing: Drawing {
                    views: drawing.views.iter().map(turn).collect(),
                    assumptions: Vec::new(),
                    ..*drawing
                },
            }
        })
    }
}

impl std::fmt::Display for Axes {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.name())
    }
}

fn turned(view: &View, [right, up]: [DVec3; 2], viewer: ViewName) -> View {
    let mut turned = empty_view(viewer);
    let frame: Frame = turned.frame;
    let place = |point: DVec2| frame.image(right * point.x + up * point.y);
    turned.lines =
        view.flattened().iter().map(|line| Line::new(place(line.start), place(line.end), line.kind)).collect();
    turned
}

/// The box round a view's lines in the model, flat along the direction of view.
pub(in crate::formats) fn extent(view: &View) -> Bounds {
    let lines = view.flattened();
    Bounds::of(lines.iter().flat_map(|line| [line.start, line.end]).map(|end| view.frame.point_at(end, 0.0)))
}

/// Whether the views that show an axis agree on how far the model reaches along it.
pub(in crate::formats) fn lines_up(drawing: &Drawing) -> bool {
    let extents = drawing.views.iter().map(|view| (view.frame.toward.abs(), extent(view)));
    let extents = extents.filter(|(toward, bounds)| toward.max_element() == 1.0 && !bounds.is_empty()).collect_vec();
    let whole = Bounds::of(extents.iter().flat_map(|(_, bounds)| [bounds.min, bounds.max]));
    let tolerance = Tolerance::new(whole, drawing.precision).distance();
    (0..3).all(|axis| {
        let spans = extents
            .iter()
            .filter(|(toward, _)| toward[axis] == 0.0)
            .map(|(_, bounds)| DVec2::new(bounds.min[axis], bounds.max[axis]));
        spans.tuple_windows().all(|(one, other)| one.abs_diff_eq(other, tolerance))
    })
}

/// The ways to read a file's views, likeliest first; never none.
pub(in crate::formats) fn readings(drawing: &Drawing, chosen: Option<Axes>) -> Vec<Reading> {
    if let Some(axes) = chosen {
        return axes.readings(drawing).collect();
    }
    // Arcs and further views come only from our own files, which keep to the standard.
    let has_habits = drawing.views.iter().all(|view| view.arcs.is_empty() && ViewName::THREE.contains(&view.name));
    let viewers_each = if lines_up(drawing) { 1 } else { usize::MAX };
    let all = Axes::ALL.into_iter().filter(|_| has_habits).flat_map(|axes| axes.readings(drawing).take(viewers_each));
    let mut fitting: Vec<Reading> = Vec::new();
    for reading in all.filter(|reading| lines_up(&reading.drawing)) {
        if fitting.iter().all(|other| other.drawing != reading.drawing) {
            fitting.push(reading);
        }
    }
    if fitting.is_empty() { Axes::ZUp.readings(drawing).collect() } else { fitting }
}
