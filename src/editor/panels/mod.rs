//! The window round the 3D view: menus, mode tabs, side panels and the status bar, with the slots that plugins fill.

mod bridge;
mod context;
mod cube;
mod help;
mod menus;
mod objects;
mod probe;
mod scale;
mod status;
mod style;
#[cfg(test)]
mod tests;
mod viewport;

use bevy::asset::AssetEventSystems;
use bevy::camera::visibility::RenderLayers;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy_egui::egui::{self, Frame, Margin, Panel, Ui, vec2};
use bevy_egui::{
    EguiContext, EguiGlobalSettings, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass, PrimaryEguiContext,
};

use super::camera::CameraPlugin;
use super::foundation::{Mode, Theme, update_lens};
use super::selection::SelectionPlugin;
use super::toolkit::widgets::{Chip, palette};
use super::toolkit::{Actions, Panels, SheetCamera, Slot, icons};

plugin!(
    /// Fills the window round the 3D view with the menus, keys and panels of whichever other plugins the app has.
    ///
    /// It brings the [`CameraPlugin`], and `bevy_egui`'s `EguiPlugin` unless that was added before. It spawns the
    /// primary egui context itself.
    pub PanelsPlugin,
    build
);

fn build(app: &mut App) {
    app.add_plugins((CameraPlugin, SelectionPlugin))
        .init_resource::<Panels>()
        .init_resource::<Actions>()
        .init_resource::<context::ContextMenu>()
        .init_resource::<SheetCamera>();
    menus::build(app);
    scale::build(app);
    help::build(app);
    status::build(app);
    if app.get_sub_app(RenderApp).is_some() && !app.is_plugin_added::<EguiPlugin>() {
        app.add_plugins(EguiPlugin::default());
    }
    if let Some(mut settings) = app.world_mut().get_resource_mut::<EguiGlobalSettings>() {
        settings.auto_create_primary_context = false;
        app.add_systems(Startup, spawn_camera)
            .configure_sets(PostUpdate, EguiPostUpdateSet::EndPass.after(update_lens))
            // Otherwise a letter that is new to the font's texture is missing for a frame.
            .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems))
            .add_systems(EguiPrimaryContextPass, show_in_window);
        bridge::build(app);
        probe::build(app);
    }
}

/// The panels have a camera of their own, since the scene's covers only the space between them.
fn spawn_camera(mut commands: Commands) {
    let camera = Camera { order: 1, clear_color: ClearColorConfig::None, ..default() };
    let plain = (Tonemapping::None, DebandDither::Disabled, Msaa::Off, RenderLayers::none());
    commands.spawn((PrimaryEguiContext, Camera2d, camera, plain));
}

fn show_in_window(world: &mut World, contexts: &mut QueryState<&mut EguiContext, With<PrimaryEguiContext>>) {
    if let Ok(context) = contexts.single_mut(world).map(|mut context| context.get_mut().clone()) {
        let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
        show_panels(world, &mut Ui::new(context, "editor".into(), whole));
    }
}

/// Draws the panels in a `Ui` that covers the window.
pub(super) fn show_panels(world: &mut World, ui: &mut Ui) {
    if !style::apply(ui, *world.resource::<Theme>()) {
        return;
    }
    // A mode that is chosen in this frame has run none of its systems yet, so its panels wait for the next.
    world.resource_mut::<Panels>().mode = *world.resource::<Mode>();
    menus::obey_keys(world, ui);
    show_bars(world, ui);
    let inset = show_sides(world, ui);
    show_centre(world, ui, inset);
}

fn has(world: &World, slot: Slot) -> bool {
    !Panels::in_slot(world, slot).is_empty()
}

fn padded(ui: &Ui, x: i8, y: i8) -> Frame {
    Frame::new().fill(palette(ui).panel).inner_margin(Margin::symmetric(x, y))
}

fn show_bars(world: &mut World, ui: &mut Ui) {
    Panel::top("menus").exact_size(40.0).frame(padded(ui, 8, 0)).show_inside(ui, |ui| menus::show(world, ui));
    Panel::bottom("status").exact_size(28.0).frame(padded(ui, 12, 0)).show_inside(ui, |ui| status::show(world, ui));
    if has(world, Slot::Bar) {
        Panel::bottom("bar")
            .resizable(false)
            .frame(padded(ui, 12, 8))
            .show_inside(ui, |ui| Panels::show(world, Slot::Bar, ui));
    }
}

/// The large sheet takes the room of the library, and most of the 3D view's. So does a centre with an inset, whose
/// place is given.
fn show_sides(world: &mut World, ui: &mut Ui) -> Option<egui::Rect> {
    let width = ui.available_width();
    let is_large = world.resource::<SheetCamera>().is_large && has(world, Slot::Sheet);
    let mut inset = None;
    if !is_large && !has(world, Slot::Inset) {
        let library = Panel::left("library").resizable(false).exact_size((width * 0.18).clamp(224.0, 330.0).round());
        library.frame(padded(ui, 12, 10)).show_inside(ui, |ui| {
            objects::show(world, ui);
            Panels::show(world, Slot::Library, ui);
        });
    }
    let side_width = if is_large { 320.0 } else { (width * 0.29).clamp(330.0, 560.0).round() };
    Panel::right("side").resizable(false).exact_size(side_width).frame(Frame::new()).show_inside(ui, |ui| {
        if has(world, Slot::Inset) {
            let panel = Panel::top("inset").resizable(false).exact_size((ui.available_height() * 0.3).round());
            inset = Some(panel.frame(Frame::new()).show_inside(ui, |ui| viewport::show_inset(world, ui)).inner);
        }
        ui.painter().rect_filled(ui.available_rect_before_wrap(), 0, palette(ui).panel);
        if has(world, Slot::Sheet) && !is_large {
            let height = (ui.available_height() * 0.47).round();
            show_sheet(world, ui, Panel::top("sheet").resizable(false).exact_size(height));
        }
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            padded(ui, 14, 10).show(ui, |ui| Panels::show(world, Slot::Controls, ui));
        });
    });
    if is_large {
        let width = (ui.available_width() * 0.62).round();
        show_sheet(world, ui, Panel::right("large sheet").resizable(false).exact_size(width));
    }
    inset
}

/// The 3D view or what stands in for it, and all that lies over it.
fn show_centre(world: &mut World, ui: &mut Ui, inset: Option<egui::Rect>) {
    let centre = ui.available_rect_before_wrap();
    let is_3d = !has(world, Slot::Centre);
    if is_3d {
        viewport::show(world, &mut ui.new_child(egui::UiBuilder::new().max_rect(centre)));
    } else {
        let paper = egui::CentralPanel::no_frame().frame(Frame::new().fill(palette(ui).paper));
        paper.show_inside(ui, |ui| Panels::show(world, Slot::Centre, ui));
    }
    if !world.resource::<Panels>().is_filming {
        status::show_notices(world, ui, centre);
        context::show(world, ui);
    }
    Panels::show(world, Slot::Dialog, ui);
    viewport::publish(world, ui, inset.unwrap_or(centre), is_3d || inset.is_some());
}

fn show_sheet(world: &mut World, ui: &mut Ui, panel: Panel) {
    panel.frame(Frame::new().fill(palette(ui).paper)).show_inside(ui, |ui| {
        let corner = egui::Rect::from_min_size(ui.max_rect().right_top() + vec2(-28.0, 3.0), vec2(24.0, 24.0));
        ui.set_min_size(ui.available_size());
        Panels::show(world, Slot::Sheet, &mut ui.new_child(egui::UiBuilder::new().max_rect(ui.max_rect())));
        let mut camera = world.resource_mut::<SheetCamera>();
        let (icon, label) = match camera.is_large {
            true => (icons::ARROWS_IN_SIMPLE, "Shrink the sheet"),
            false => (icons::ARROWS_OUT_SIMPLE, "Enlarge the sheet"),
        };
        camera.is_large ^= ui.place(corner, Chip::icon(icon, label)).on_hover_text(label).clicked();
    });
}
