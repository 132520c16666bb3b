//! Adding a simple solid.

use bevy::prelude::*;
use bevy_egui::egui::{Key, Ui};

use crate::editor::document::{DocumentCommand, Edit};
use crate::editor::figure::{Figure, Framed};
use crate::editor::foundation::Mode;
use crate::editor::gizmo::{round_step, rounded};
use crate::editor::toolkit::widgets::{Chip, dialog, dialog_buttons, field, palette, row, share_of_row, vector_row};
use crate::editor::toolkit::{Action, AppUi, Menu, Slot, icons};
use crate::formats::Object;
use crate::geometry::{Bounds, DVec3};
use crate::solid::{Solid, SolidError};

pub(super) fn build(app: &mut App) {
    let kinds = [
        ("Add a box…", Kind::Box, icons::SQUARE),
        ("Add a wedge…", Kind::Wedge, icons::ANGLE),
        ("Add a prism…", Kind::Prism, icons::HEXAGON),
        ("Add a pyramid…", Kind::Pyramid, icons::TRIANGLE),
        ("Add a cylinder…", Kind::Cylinder, icons::CYLINDER),
        ("Add a cone…", Kind::Cone, icons::TRAFFIC_CONE),
        ("Add a sphere…", Kind::Sphere, icons::SPHERE),
    ];
    let ask = |(label, kind, icon)| {
        let action = Action::new(label, move |world| world.resource_mut::<Primitive>().kind = Some(kind));
        action.in_mode(Mode::Model).in_tool_bar(icon)
    };
    app.insert_resource(Primitive {
        kind: None,
        size: DVec3::new(40.0, 30.0, 20.0),
        sides: 6.0,
        radius: 20.0,
        top_radius: 0.0,
    })
    .add_actions(Menu::Edit, kinds.map(ask))
    .add_panel(Slot::Dialog, Mode::Model, ask_for_sizes);
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Box,
    Wedge,
    Prism,
    Pyramid,
    Cylinder,
    Cone,
    Sphere,
}

/// What the dialog is asking about, and the sizes last given.
#[derive(Resource, Clone, Copy)]
struct Primitive {
    kind: Option<Kind>,
    size: DVec3,
    sides: f64,
    radius: f64,
    top_radius: f64,
}

impl Primitive {
    fn solid(self, kind: Kind) -> Result<Solid, SolidError> {
        match kind {
            Kind::Box => Solid::cuboid(self.size),
            Kind::Wedge => Solid::wedge(self.size),
            Kind::Prism => Solid::prism(self.sides as usize, self.radius, self.size.z),
            Kind::Pyramid => Solid::pyramid(self.sides as usize, self.radius, self.size.z),
            Kind::Cylinder => Solid::cylinder(self.radius, self.size.z),
            Kind::Cone => Solid::cone(self.radius, self.top_radius, self.size.z),
            Kind::Sphere => Solid::sphere(self.radius),
        }
    }

    fn show_fields(&mut self, ui: &mut Ui, kind: Kind) {
        if matches!(kind, Kind::Box | Kind::Wedge) {
            vector_row(ui, "Size, mm", &mut self.size, 0.5);
            return;
        }
        let fields = [
            ("Sides", &mut self.sides, 0.1, matches!(kind, Kind::Prism | Kind::Pyramid)),
            ("Radius, mm", &mut self.radius, 0.5, true),
            ("At the top", &mut self.top_radius, 0.5, kind == Kind::Cone),
            ("Height, mm", &mut self.size.z, 0.5, kind != Kind::Sphere),
        ];
        for (label, value, speed, _) in fields.into_iter().filter(|field| field.3) {
            row(ui, label, |ui| field(ui, label, value, speed, share_of_row(ui, 3)));
        }
        self.sides = self.sides.round();
    }
}

fn ask_for_sizes(InMut(ui): InMut<Ui>, world: &mut World, mut refusal: Local<Option<SolidError>>) {
    let mut primitive = *world.resource::<Primitive>();
    let Some(kind) = primitive.kind else { return };
    let name = format!("{kind:?}");
    // In a field, Enter only ends the typing.
    let has_entered = ui.input(|input| input.key_pressed(Key::Enter)) && ui.memory(|memory| memory.focused().is_none());
    let is_dismissed = dialog(ui, &format!("Add a {}", name.to_lowercase()), 320.0, |ui| {
        primitive.show_fields(ui, kind);
        refusal
            .iter()
            .for_each(|reason| _ = ui.colored_label(palette(ui).error, format!("It cannot be made: {reason}.")));
        dialog_buttons(ui, |ui| {
            if ui.add(Chip::new("Add").primary().width(72.0)).clicked() || has_entered {
                *refusal =
                    primitive.solid(kind).map(|solid| add_beside_others(world, vec![Object::new(&name, solid)])).err();
                primitive.kind = refusal.is_some().then_some(kind);
            }
        });
    });
    if is_dismissed {
        (primitive.kind, *refusal) = (None, None);
    }
    *world.resource_mut::<Primitive>() = primitive;
}

/// Adds an object to the right of those on show, where it hides none of them.
pub(super) fn add_beside_others(world: &mut World, mut objects: Vec<Object>) {
    let others = Framed::union(world.query_filtered::<&Framed, With<Figure>>().iter(world));
    let bounds = |object: &Object| Figure { placement: object.placement, ..Figure::new(object.solid.clone()) }.bounds();
    let own = Bounds::of(objects.iter().map(bounds).flat_map(|bounds| [bounds.min, bounds.max]));
    let gap = round_step(own.size().length() / 4.0);
    for object in &mut objects {
        object.visible = true;
        if !others.is_empty() {
            object.placement.translation.x += rounded(others.max.x - own.min.x + 1.5 * gap, gap);
            object.placement.translation.y += rounded(others.centre().y - own.centre().y, gap);
        }
    }
    world.write_message(DocumentCommand::Apply(Edit::add(objects)));
}
