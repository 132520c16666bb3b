//! Model mode: adding solids, placing them by gizmo or by number, pushing their faces, and giving them features.

mod clipboard;
mod features;
mod panel;
mod place;
mod primitives;
mod push;
#[cfg(test)]
mod tests;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers, Ui};
use itertools::Itertools;

use super::batch::Shown;
use super::camera::CameraCommand;
use super::document::{DocumentCommand, DocumentLoaded, Edit, Session};
use super::figure::{Element, Face, Figure, Framed, Neighbours, ObjectIndex, Prepared, Sharp};
use super::foundation::{EditorSet, Lens, Mode, Theme};
use super::gizmo::{Gizmo, mark_handles};
use super::projection::{ProjectionPlugin, show_view_controls};
use super::selection::{Selected, Selection, Wanted};
use super::toolkit::{Action, AppUi, Menu, Slot, icons};
use crate::formats::{Object, Unit};
use crate::geometry::{Bounds, DAffine3, DVec3};

plugin!(
    /// The tools of [`Mode::Model`]: move, turn, scale, push and pull, features, and the simple solids.
    pub(crate) ModellingPlugin,
    build
);

fn build(app: &mut App) {
    app.add_plugins(ProjectionPlugin);
    features::build(app);
    let tools = (narrow_picking, place::drag_object, push::drag_face, push::finish);
    app.init_resource::<Tool>()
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
    clipboard::build(app);
    app.add_actions(Menu::Edit, [Action::submenu("Made in", choose_unit).in_mode(Mode::Model)]);
    let tools = [
        (Tool::Select, Key::V, icons::CURSOR),
        (Tool::Move, Key::M, icons::ARROWS_OUT_CARDINAL),
        (Tool::Turn, Key::R, icons::ARROWS_CLOCKWISE),
        (Tool::Scale, Key::S, icons::RESIZE),
        (Tool::Push, Key::P, icons::ARROW_LINE_UP),
        (Tool::Sketch, Key::K, icons::PENCIL_SIMPLE),
        (Tool::Hole, Key::O, icons::CROSSHAIR),
        (Tool::Blend, Key::E, icons::BEZIER_CURVE),
        (Tool::Combine, Key::C, icons::UNITE),
        (Tool::Copies, Key::N, icons::COPY),
    ];
    let choose = |(tool, key, icon): (Tool, _, _)| {
        Action::choosing(tool.name(), tool).keys(Modifiers::NONE, key).in_mode(Mode::Model).in_tool_bar(icon)
    };
    app.add_actions(Menu::Edit, tools.map(choose));
}

/// Says which unit the numbers of the selected objects are in, or those of all objects if none is selected.
fn choose_unit(world: &mut World, ui: &mut Ui) {
    let chosen = selected_objects(world);
    for (unit, name) in Unit::ALL.into_iter().zip(["Millimetres", "Centimetres", "Metres", "Inches", "Feet"]) {
        if ui.button(name).clicked() {
            let chosen = chosen.clone();
            world.write_message(DocumentCommand::Apply(Edit::new("set unit", move |document| {
                let objects =
                    document.objects.iter_mut().enumerate().filter(|(at, _)| chosen.is_empty() || chosen.contains(at));
                for (_, Object { placement, .. }) in objects {
                    *placement =
                        DAffine3::from_scale(DVec3::splat(unit.millimetres() / placement.x_axis.length())) * *placement;
                }
            })));
            world.write_message(CameraCommand::Fit);
        }
    }
}

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Tool {
    #[default]
    Select,
    Move,
    Turn,
    Scale,
    Push,
    Sketch,
    Hole,
    Blend,
    Combine,
    Copies,
}

impl Tool {
    fn name(self) -> &'static str {
        match self {
            Self::Select => "Select",
            Self::Move => "Move",
            Self::Turn => "Turn",
            Self::Scale => "Scale",
            Self::Push => "Push or pull a face",
            Self::Sketch => "Sketch and sweep",
            Self::Hole => "Drill a hole",
            Self::Blend => "Round or chamfer an edge",
            Self::Combine => "Combine objects",
            Self::Copies => "Pattern or mirror",
        }
    }

    /// Whether it has controls of its own.
    fn is_feature(self) -> bool {
        matches!(self, Self::Sketch | Self::Hole | Self::Blend | Self::Combine | Self::Copies)
    }
}

#[derive(Resource, Default)]
struct ToolGizmo(Gizmo);

#[derive(Component)]
struct Handles;

/// The object that the tools act on: the selected one, or else the only one.
#[derive(SystemParam)]
struct Subject<'w, 's> {
    figures: Query<'w, 's, (&'static Figure, &'static Prepared, &'static Framed, &'static ObjectIndex)>,
    sharp: Query<'w, 's, (&'static Sharp, &'static Element, &'static ChildOf)>,
    selected: Query<'w, 's, (Entity, &'static Neighbours, Has<Face>), With<Selected>>,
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

    /// The positions of the selected objects, in the order in which they were selected.
    fn indices(&self) -> Vec<usize> {
        self.selection.figures().filter_map(|figure| Some(self.figures.get(figure).ok()?.3.0)).collect()
    }

    /// The object's sharp edges that are selected, or that bound a selected face.
    fn chosen_edges(&self) -> Vec<usize> {
        let chosen = self
            .selected
            .iter()
            .flat_map(|(own, neighbours, is_face)| neighbours.iter().filter(move |_| is_face).chain([own]));
        let edge = |entity| match self.sharp.get(entity).ok()? {
            (_, &Element::Edge(edge), &ChildOf(figure)) if Some(figure) == self.selection.figure => Some(edge),
            _ => None,
        };
        chosen.filter_map(edge).sorted().dedup().collect()
    }

    /// The corners, middles and centres of all visible objects.
    fn snaps(&self) -> impl Iterator<Item = DVec3> {
        self.sharp.iter().filter_map(|(snap, _, &ChildOf(figure))| {
            let (figure, ..) = self.figures.get(figure).ok()?;
            snap.0.filter(|_| figure.visible).map(|place| figure.placement.transform_point3(place))
        })
    }
}

fn selected_objects(world: &World) -> Vec<usize> {
    world.resource::<Selection>().figures().filter_map(|figure| Some(world.get::<ObjectIndex>(figure)?.0)).collect()
}

fn narrow_picking(mut selection: ResMut<Selection>, tool: Res<Tool>, mode: Res<Mode>) {
    if *mode == Mode::Model {
        selection.wanted = match *tool {
            Tool::Push | Tool::Sketch | Tool::Hole | Tool::Combine => Wanted::Face,
            Tool::Blend => Wanted::EdgeOrFace,
            _ => Wanted::Anything,
        };
    }
}

fn select_what_is_added(
    added: Query<Entity, Added<ObjectIndex>>,
    mut loaded: MessageReader<DocumentLoaded>,
    mut selection: ResMut<Selection>,
    mut camera: MessageWriter<CameraCommand>,
    mode: Res<Mode>,
) {
    if loaded.read().count() == 0 && *mode == Mode::Model && !added.is_empty() {
        selection.select_figures(added);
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
