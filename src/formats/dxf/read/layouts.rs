//! Paper space: the layouts of a file, and the viewports through which they show the model.

use super::records::Record;
use super::{File, entities};
use crate::drawing::sheet::Extent;
use crate::formats::error::Result;
use crate::geometry::{DAffine3, DVec2, DVec3};

pub(super) type Entities<'a> = Vec<&'a [Record<'a>]>;

/// A window on the model.
pub(super) struct Viewport {
    /// From the model to the paper.
    pub transform: DAffine3,
    pub window: Extent,
    /// The handles of the layers that it does not show.
    pub frozen: Vec<String>,
}

impl<'a> File<'a> {
    /// The entities of model space, and then those of each layout that has any.
    pub(super) fn spaces(&self) -> Result<Vec<Entities<'a>>> {
        let mut spaces = vec![Vec::new(), Vec::new()];
        for entity in entities(self.entities) {
            spaces[usize::from(entity[0].has_flag(67, 1)?)].push(entity);
        }
        let mut others: Vec<_> = self.blocks.iter().filter(|(name, _)| name.starts_with("*PAPER_SPACE")).collect();
        others.sort_by_key(|(name, _)| (name.len(), *name));
        spaces.extend(others.into_iter().map(|(_, (_, body))| entities(body).collect()));
        Ok(spaces
            .into_iter()
            .enumerate()
            .filter(|(at, space)| *at == 0 || !space.is_empty())
            .map(|(_, space)| space)
            .collect())
    }
}

impl Viewport {
    /// Those of a layout that are switched on and look straight down, largest first. Its first is the paper itself.
    pub(super) fn all_of(layout: &Entities) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        for viewport in layout.iter().map(|entity| entity[0]).filter(|entity| entity.kind() == "VIEWPORT") {
            let size = DVec2::new(viewport.number_or(40, 0.0)?, viewport.number_or(41, 0.0)?);
            let (zoom, centre) = (size.y / viewport.number_or(45, size.y)?, viewport.point(10)?);
            let is_on = viewport.number_or(68, 1.0)? != 0.0 && viewport.number_or(69, 2.0)? != 1.0;
            if is_on && zoom.is_normal() && viewport.point_or(16, DVec3::Z)?.truncate() == DVec2::ZERO {
                let transform = DAffine3::from_translation(centre - viewport.point(12)? * zoom)
                    * DAffine3::from_scale(DVec3::splat(zoom))
                    * DAffine3::from_rotation_z(viewport.number_or(51, 0.0)?.to_radians())
                    * DAffine3::from_translation(-viewport.point(17)?);
                let window = Extent::of([centre.truncate() - size / 2.0, centre.truncate() + size / 2.0]);
                all.push(Self {
                    transform,
                    window,
                    frozen: viewport.each(331).map(|pair| pair.text().to_uppercase()).collect(),
                });
            }
        }
        all.sort_by(|a, b| b.window.diagonal().total_cmp(&a.window.diagonal()));
        Ok(all)
    }
}
