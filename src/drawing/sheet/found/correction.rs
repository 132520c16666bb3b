//! What a user may say about a sheet that was misread.

use super::{Arrangement, Mark, Role, Sheet, SheetError, Taken};
use crate::drawing::ViewName;
use crate::drawing::sheet::Extent;
use crate::drawing::sheet::page::Shape;
use crate::geometry::Progress;

/// One change to how a sheet is read. Marks and views are given by their positions in the sheet's lists.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Correction {
    /// These marks are visible edges, hidden edges, or to be skipped.
    Role(Vec<usize>, Role),
    /// The edges among these marks span this view.
    Take(Vec<usize>, ViewName),
    /// The view is another. If that one is taken already, the two change names.
    Rename(usize, ViewName),
    /// The view is drawn one more quarter turn from upright.
    Turn(usize),
    /// It is no view.
    Release(usize),
}

impl Sheet {
    pub(crate) fn correct(&mut self, correction: &Correction, progress: &Progress) -> Result<(), SheetError> {
        let mut views = self.taken().to_vec();
        match *correction {
            Correction::Role(ref marks, role) => {
                for &mark in marks {
                    if let Some(mark) = self.marks.get_mut(mark).filter(|mark| mark.is_line()) {
                        mark.role = role;
                    }
                }
                // The views may line up now that a line is out of the way.
                return if self.arrangements.is_empty() { self.find_views(progress) } else { Ok(()) };
            }
            Correction::Take(ref marks, name) => {
                let marks = marks.iter().filter_map(|&mark| self.marks.get(mark));
                let area = Extent::round(
                    marks.filter(|mark| matches!(mark.role, Role::Edge(_))).map(|mark| mark.shape.extent()),
                );
                if !area.is_empty() {
                    views.retain(|view| view.name != name && !view.area.meets(area));
                    views.push(Taken { area, name, turns: 0 });
                }
            }
            Correction::Rename(index, name) if index < views.len() => {
                let former = views[index].name;
                views.iter_mut().filter(|view| view.name == name).for_each(|view| view.name = former);
                views[index].name = name;
            }
            Correction::Turn(index) if index < views.len() => views[index].turns = (views[index].turns + 1) % 4,
            Correction::Release(index) if index < views.len() => _ = views.remove(index),
            Correction::Rename(..) | Correction::Turn(_) | Correction::Release(_) => {}
        }
        if views != self.taken() {
            self.arrangements = vec![Arrangement { name: "you marked it".to_owned(), views }];
        }
        Ok(())
    }

    /// Puts first the arrangement that gave the drawing of this name.
    pub(crate) fn prefer(&mut self, drawing: &str) {
        let givers =
            self.arrangements.iter().enumerate().filter(|(_, arrangement)| drawing.starts_with(&arrangement.name));
        if let Some((index, _)) = givers.max_by_key(|(_, arrangement)| arrangement.name.len()) {
            self.arrangements[..=index].rotate_right(1);
        }
    }
}

impl Mark {
    /// Whether it could be an edge, as lettering cannot.
    pub(crate) fn is_line(&self) -> bool {
        !matches!(self.shape, Shape::Text(_))
    }
}
