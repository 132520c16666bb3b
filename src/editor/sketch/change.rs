//! One change to one view, as an edit of the document.

use crate::drawing::{Drawing, Drawn, LineKind, View, ViewName};
use crate::editor::document::Edit;
use crate::formats::Document;
use crate::geometry::{Bounds, Precision, Tolerance};

#[derive(Clone, Debug)]
pub(super) enum Change {
    Draw(Vec<Drawn>),
    Erase(Vec<Drawn>),
    /// Gives stretches the other line type.
    Retype(Vec<Drawn>),
    /// Puts these in place of all that the view has.
    Rearrange(Vec<Drawn>),
}

/// The distance below which places are the same, among some lines.
pub(super) fn gap_among(lines: impl Iterator<Item = Drawn>, precision: Precision) -> f64 {
    let points = lines.flat_map(|drawn| drawn.landmarks()).map(|point| point.extend(0.0));
    Tolerance::new(Bounds::of(points), precision).distance()
}

impl Change {
    /// A view that the drawing lacks is added to it.
    pub(super) fn edit(self, name: ViewName) -> Edit {
        let label = match &self {
            Self::Draw(drawn) => match drawn[..] {
                [Drawn::Arc(_)] => "draw arc",
                [_] => "draw line",
                _ => "draw lines",
            },
            Self::Erase(_) => "erase",
            Self::Retype(_) => "change line type",
            Self::Rearrange(_) => "drag",
        };
        Edit::new(label, move |document| self.apply(document, name))
    }

    fn apply(&self, document: &mut Document, name: ViewName) {
        let (Self::Draw(lines) | Self::Erase(lines) | Self::Retype(lines) | Self::Rearrange(lines)) = self;
        let is_sound = |drawn: &Drawn| drawn.landmarks().iter().all(|point| point.is_finite());
        let Some(frame) = name.frame().filter(|_| lines.iter().all(is_sound)) else { return };
        let drawing = document.drawing.get_or_insert_with(|| Drawing::new(Vec::new()));
        let at = drawing.views.iter().position(|view| view.name == name && view.cut_loops.is_empty());
        let at = at.unwrap_or_else(|| {
            drawing.views.push(View::new(frame));
            drawing.views.len() - 1
        });
        let view = &mut drawing.views[at];
        let (gap, old_arcs) = (gap_among(Drawn::all(view).chain(lines.clone()), drawing.precision), view.arcs.clone());
        if matches!(self, Self::Rearrange(_)) {
            (view.lines, view.arcs) = Default::default();
        }
        for drawn in lines.iter().cloned() {
            match self {
                Self::Draw(_) => drawn.draw_in(view, gap),
                Self::Erase(_) => drawn.erase_from(view, gap),
                Self::Retype(_) => drawn.clone().with_kind(drawn.kind().other()).draw_in(view, gap),
                Self::Rearrange(_) => drawn.add_to(view),
            }
        }
        view.lines.retain(|line| line.start.distance(line.end) > gap);
        drawing.has_line_types |= Drawn::all(view).any(|drawn| drawn.kind() == LineKind::Hidden);

        // Labels would overrule the lines, and centre lines would stay behind their circles.
        let has_other_arcs = view.arcs != old_arcs;
        for view in &mut drawing.views {
            (view.labels, view.labelled_edges) = Default::default();
            view.centre_lines.retain(|_| !has_other_arcs);
        }
    }
}
