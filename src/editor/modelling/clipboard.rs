//! What is done to all the selected objects at once: copying, pasting, hiding and deleting.

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};
use itertools::Itertools;

use super::primitives::add_beside_others;
use super::selected_objects;
use crate::editor::document::{DocumentCommand, Edit, Session};
use crate::editor::figure::ObjectIndex;
use crate::editor::foundation::Mode;
use crate::editor::selection::Selection;
use crate::editor::toolkit::{Action, AppUi, Menu};
use crate::formats::Object;

/// It outlasts the document, so that objects can be taken from one to another.
#[derive(Resource, Default)]
struct Clipboard(Vec<Object>);

pub(super) fn build(app: &mut App) {
    let on_selected =
        |label, run: fn(&mut World)| Action::new(label, run).enabled(|it| !selected_objects(it).is_empty());
    let cut = |world: &mut World| [copy, delete].into_iter().for_each(|step| step(world));
    let paste = Action::new("Paste", |world| add_beside_others(world, world.resource::<Clipboard>().0.clone()));
    let actions = [
        on_selected("Cut", cut).keys(Modifiers::COMMAND, Key::X),
        on_selected("Copy", copy).keys(Modifiers::COMMAND, Key::C),
        paste.keys(Modifiers::COMMAND, Key::V).enabled(|world| !world.resource::<Clipboard>().0.is_empty()),
        on_selected("Duplicate", |world| add_beside_others(world, copies(world))).keys(Modifiers::COMMAND, Key::D),
        on_selected("Hide", hide).keys(Modifiers::COMMAND, Key::H),
        on_selected("Delete", delete).keys(Modifiers::NONE, Key::Delete).keys(Modifiers::NONE, Key::Backspace),
        Action::new("Select all", select_all).keys(Modifiers::COMMAND, Key::A),
    ];
    app.init_resource::<Clipboard>().add_actions(Menu::Edit, actions.map(|it| it.in_mode(Mode::Model).in_context()));
}

fn copies(world: &World) -> Vec<Object> {
    let objects = &world.resource::<Session>().document().objects;
    selected_objects(world).into_iter().filter_map(|index| objects.get(index)).cloned().collect()
}

fn copy(world: &mut World) {
    world.insert_resource(Clipboard(copies(world)));
}

fn delete(world: &mut World) {
    world.write_message(DocumentCommand::Apply(Edit::remove(selected_objects(world))));
    world.resource_mut::<Selection>().select_figures([]);
}

fn hide(world: &mut World) {
    let edit = Edit::objects("hide object", selected_objects(world), |object| object.visible = false);
    world.write_message(DocumentCommand::Apply(edit));
}

fn select_all(world: &mut World) {
    let mut figures = world.query::<(Entity, &ObjectIndex)>();
    let figures = figures.iter(world).sorted_by_key(|(_, index)| index.0).map(|(figure, _)| figure).collect_vec();
    world.resource_mut::<Selection>().select_figures(figures);
}
