//! A figure for each object of the document, and the objects as the views and the cut take them.

use std::sync::Arc;

use bevy::prelude::*;

use super::{Figure, Prepared};
use crate::editor::document::Session;
use crate::editor::foundation::Mode;
use crate::formats::FileError;
use crate::geometry::Progress;
use crate::solid::{Body, Solid};

/// Which of the document's objects a figure shows.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ObjectIndex(pub usize);

/// A figure stays with its solid when objects are added or removed before it, so that its entities are kept.
pub(super) fn show_objects(
    mut commands: Commands,
    mut figures: Query<(Entity, &mut Figure, &mut ObjectIndex)>,
    session: Res<Session>,
    mode: Res<Mode>,
) {
    if !session.is_changed() && !mode.is_changed() {
        return;
    }
    let objects = &session.document().objects;
    let mut spare: Vec<_> = figures.iter_mut().collect();
    spare.sort_by_key(|(_, _, index)| index.0);
    let mut take = |fits: &dyn Fn(&Figure, usize) -> bool| {
        spare.iter().position(|(_, figure, index)| fits(figure, index.0)).map(|position| spare.remove(position))
    };
    let with_same_solid: Vec<_> =
        objects.iter().map(|object| take(&|figure, _| Arc::ptr_eq(&figure.solid, &object.solid))).collect();
    for (index, (object, kept)) in objects.iter().zip(with_same_solid).enumerate() {
        let visible = object.visible && mode.shows_objects();
        let wanted = Figure { solid: object.solid.clone(), placement: object.placement, visible, colour: index };
        match kept.or_else(|| take(&|_, old_index| old_index == index)) {
            Some((_, mut figure, mut old_index)) => {
                figure.set_if_neq(wanted);
                old_index.set_if_neq(ObjectIndex(index));
            }
            None => _ = commands.spawn((wanted, ObjectIndex(index))),
        }
    }
    spare.iter().for_each(|&(entity, ..)| commands.entity(entity).despawn());
}

/// Several solids as one, so that each hides the others.
pub(crate) fn together(solids: &[Arc<Solid>], progress: &Progress) -> Result<Arc<Solid>, FileError> {
    match solids {
        [only] => Ok(only.clone()),
        _ => {
            Ok(Arc::new(Solid::of_bodies(solids.iter().map(|solid| Body::new("", solid.clone())).collect(), progress)?))
        }
    }
}

/// The visible objects in the document's coordinates, in its order. `None` while any is still being placed.
pub(crate) fn placed_objects<'a>(
    figures: impl IntoIterator<Item = (&'a Figure, &'a Prepared, &'a ObjectIndex)>,
) -> Option<Vec<(usize, Arc<Solid>)>> {
    let visible = figures.into_iter().filter(|(figure, ..)| figure.visible);
    let placed = visible.map(|(_, prepared, index)| Some((index.0, prepared.placed.as_ref()?.solid.clone())));
    let mut placed: Vec<_> = placed.collect::<Option<_>>()?;
    placed.sort_by_key(|&(index, _)| index);
    Some(placed)
}

/// Whether two lists hold the very same solids.
pub(crate) fn are_same(one: &[(usize, Arc<Solid>)], other: &[(usize, Arc<Solid>)]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(a, b)| a.0 == b.0 && Arc::ptr_eq(&a.1, &b.1))
}
