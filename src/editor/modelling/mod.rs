//! Model mode: adding solids, placing them by gizmo or by number, and pushing their faces.

mod panel;
mod place;
mod primitives;
mod push;
#[cfg(test)]
mod tests;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers, Ui};

use super::batch::Shown;
use super::camera::CameraCommand;
use super::document::{DocumentCommand, DocumentLoaded, Edit, Session};
use super::figure::{Figure, Framed, ObjectIndex, Prepared};
use super::foundation::{EditorSet, Lens, Mode, Theme};
use super::gizmo::{Gizmo, mark_handles};
use super::projection::{ProjectionPlugin, show_view_controls};
use super::selection::{Selection, Wanted};
use super::toolkit::{Action, AppUi, Menu, Slot, icons};
use crate::formats::Object;
use crate::geometry::Bounds;

plugin!(
    /// The tools of [`Mode::Model`]: move, turn, scale, push and pull, and the simple solids.
    pub(crate) ModellingPlugin,
    build
);

fn build(app: &mut App) {
    let tools = (narrow_picking, place::drag_object, push::drag_face, push::finish);
    app.add_plugins(ProjectionPlugin)
        .init_resource::<Tool>()
        .init_resource::<ToolGizmo>()
        .init_resource::<push::Pushing>()
        .add_systems(Update, tools.chain().in_set(EditorSet::Tools))
        .add_systems(Update, select_what_is_added.in_set(EditorSet::Prepare))
        .add_systems(Update, show_handles.in_set(EditorSet::Gather))
        .add_panel(Slot::Overlay, Mode::Model, panel::show_selection)
        .add_panel(Slot::Controls, Mode::Model, panel::show_object)
        .add_panel(Slot::Controls, Mode::Model, show_view_controls)
        .add_panel(Slot::Hint, Mode::Model, panel::show_hint)
        .add_panel(Slot::Overlay, Mode::Model, panel::show_welcome)
        .add_panel(Slot::Overlay, Mode::Model, name_handles);
    app.world_mut().spawn((Handles, Shown::default()));
    add_actions(app);
    primitives::build(app);
}

fn add_actions(app: &mut App) {
    let on_object = |label, run: fn(&mut World, usize)| {
        let action = Action::new(label, move |world| selected_object(world).into_iter().for_each(|at| run(world, at)));
        action.enabled(|world| selected_object(world).is_some()).in_mode(Mode::Model)
    };
    let delete =
        on_object("Delete", |world, index| _ = world.write_message(DocumentCommand::Apply(Edit::remove(index))));
    let duplicate = on_object("Duplicate", |world, index| {
        let original = world.resource::<Session>().document().objects.get(index).cloned();
        original.into_iter().for_each(|object| primitives::add_beside_others(world, object));
    });
    let delete = delete.keys(Modifiers::NONE, Key::Delete).keys(Modifiers::NONE, Key::Backspace);
    app.add_actions(Menu::Edit, [duplicate.keys(Modifiers::COMMAND, Key::D), delete]);
    let tools = [
        ("Select", Tool::Select, Key::V, icons::CURSOR),
        ("Move", Tool::Move, Key::M, icons::ARROWS_OUT_CARDINAL),
        ("Turn", Tool::Turn, Key::R, icons::ARROWS_CLOCKWISE),
        ("Scale", Tool::Scale, Key::S, icons::RESIZE),
        ("Push or pull a face", Tool::Push, Key::P, icons::ARROW_LINE_UP),
    ];
    let choose = |(label, tool, key, icon)| {
        Action::choosing(label, tool).keys(Modifiers::NONE, key).in_mode(Mode::Model).in_tool_bar(icon)
    };
    app.add_actions(Menu::Edit, tools.map(choose));
}

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tool {
    #[default]
    Select,
    Move,
    Turn,
    Scale,
    Push,
}

#[derive(Resource, Default)]
struct ToolGizmo(Gizmo);

#[derive(Component)]
struct Handles;

/// The object that the tools act on: the selected one, or else the only one.
#[derive(SystemParam)]
struct Subject<'w, 's> {
    figures: Query<'w, 's, (&'static Figure, &'static Prepared, &'static Framed, &'static ObjectIndex)>,
    selection: Res<'w, Selection>,
    session: Res<'w, Session>,
    mode: Res<'w, Mode>,
}

/// An object, and what is known of it.
struct Target<'a> {
    index: usize,
    object: &'a Object,
    figure: &'a Figure,
    prepared: &'a Prepared,
    bounds: Bounds,
}

impl Subject<'_, '_> {
    fn get(&self) -> Option<Target<'_>> {
        let selected = self.selection.figure.and_then(|figure| self.figures.get(figure).ok());
        let (figure, prepared, &Framed(bounds), &ObjectIndex(index)) = selected.or(self.figures.single().ok())?;
        let object = self.session.document().objects.get(index)?;
        (figure.visible && *self.mode == Mode::Model).then_some(Target { index, object, figure, prepared, bounds })
    }
}

fn selected_object(world: &World) -> Option<usize> {
    Some(world.get::<ObjectIndex>(world.resource::<Selection>().figure?)?.0)
}

fn narrow_picking(mut selection: ResMut<Selection>, tool: Res<Tool>, mode: Res<Mode>) {
    if *mode == Mode::Model {
        selection.wanted = if *tool == Tool::Push { Wanted::Face } else { Wanted::Anything };
    }
}

fn select_what_is_added(
    added: Query<Entity, Added<ObjectIndex>>,
    mut loaded: MessageReader<DocumentLoaded>,
    mut selection: ResMut<Selection>,
    mut camera: MessageWriter<CameraCommand>,
    mode: Res<Mode>,
) {
    if let (0, Mode::Model, Some(figure)) = (loaded.read().count(), *mode, added.iter().last()) {
        (selection.figure, selection.selected) = (Some(figure), None);
        camera.write(CameraCommand::Fit);
    }
}

fn show_handles(
    mut shown: Single<&mut Shown, With<Handles>>,
    mut gizmo: ResMut<ToolGizmo>,
    subject: Subject,
    tool: Res<Tool>,
    lens: Res<Lens>,
    theme: Res<Theme>,
) {
    let handles = subject.get().map(|target| match *tool {
        Tool::Push => push::handle(&target, &subject.selection, theme.palette()).into_iter().collect(),
        _ => place::handles(*tool, &target, &lens, theme.palette()),
    });
    gizmo.0.handles = handles.unwrap_or_default();
    shown.set_if_neq(if gizmo.0.handles.is_empty() { Shown::default() } else { gizmo.0.shown(&lens, theme.palette()) });
}

fn name_handles(InMut(ui): InMut<Ui>, gizmo: Res<ToolGizmo>, lens: Res<Lens>) {
    mark_handles(ui, &gizmo.0, &lens);
}
