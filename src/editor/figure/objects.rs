//! A figure for each object of the document.

use bevy::prelude::*;

use super::Figure;
use crate::editor::base::Mode;
use crate::editor::document::Session;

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
        objects.iter().map(|object| take(&|figure, _| std::sync::Arc::ptr_eq(&figure.solid, &object.solid))).collect();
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
