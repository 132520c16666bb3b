//! A real `App` with no window, and a pointer, keys and panels to drive it by.

use std::time::Duration;

use bevy::app::Plugins;
use bevy::input::ButtonState;
use bevy::input::keyboard::KeyboardInput;
use bevy::input::mouse::{MouseButtonInput, MouseScrollUnit, MouseWheel};
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy::window::WindowEvent;
use bevy_egui::egui::{self, Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::panels::show_panels;
use super::toolkit::{to_bevy, to_egui};
use super::{CameraPlugin, DocumentCommand, EditorPlugin, Lens, Notice, PanelsPlugin, Session, Tasks};
use crate::formats::{Document, Object};
use crate::geometry::DVec3;
use crate::solid::Solid;

const WINDOW: Entity = Entity::PLACEHOLDER;

/// A document with one box, 40 by 30 by 20.
pub(crate) fn block() -> Document {
    let block = Solid::cuboid(DVec3::new(40.0, 30.0, 20.0)).unwrap();
    Document { objects: vec![Object::new("Block", block)], ..Document::default() }
}

/// An example of `assets/`, by its path there.
pub(crate) fn example(path: &str) -> Document {
    let path = format!("{}/assets/{path}", env!("CARGO_MANIFEST_DIR"));
    crate::formats::read(path, &default(), &default()).unwrap().content.into()
}

/// Every notice so far.
#[derive(Resource, Default)]
struct Heard(Vec<Notice>);

/// The app in a window of 1280 by 720. Each frame takes a tenth of a second of the app's time.
pub(crate) struct Rig(pub Harness<'static, App>);

impl Rig {
    /// Some plugins and the camera. Panels are drawn only if `PanelsPlugin` is among them.
    pub(super) fn new<M>(plugins: impl Plugins<M>) -> Self {
        Self::with(|app| _ = app.add_plugins(plugins))
    }

    /// The whole editor, with its panels.
    pub(super) fn editor() -> Self {
        Self::new(EditorPlugin)
    }

    pub(super) fn with(build: impl FnOnce(&mut App)) -> Self {
        let mut app = App::new();
        app.add_plugins(MinimalPlugins).insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(100)));
        build(&mut app);
        let listen =
            |mut notices: MessageReader<Notice>, mut heard: ResMut<Heard>| heard.0.extend(notices.read().cloned());
        app.add_plugins(CameraPlugin).init_resource::<Heard>().add_systems(Last, listen);
        let frame = |ui: &mut egui::Ui, app: &mut App| {
            app.update();
            if app.is_plugin_added::<PanelsPlugin>() {
                show_panels(
                    app.world_mut(),
                    &mut ui.new_child(egui::UiBuilder::new().max_rect(ui.ctx().viewport_rect())),
                );
            }
        };
        let mut rig = Self(Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.1).build_ui_state(frame, app));
        rig.settle();
        rig
    }

    pub(super) fn world(&mut self) -> &mut World {
        self.0.state_mut().world_mut()
    }

    pub(super) fn get<R: Resource>(&self) -> &R {
        self.0.state().world().resource()
    }

    pub(super) fn document(&self) -> &Document {
        self.get::<Session>().document()
    }

    pub(super) fn notices(&self) -> &[Notice] {
        &self.get::<Heard>().0
    }

    /// Copies of a component, from every entity that has it and passes the filter.
    pub(super) fn all<C: Component + Clone, F: bevy::ecs::query::QueryFilter>(&mut self) -> Vec<C> {
        let world = self.world();
        world.query_filtered::<&C, F>().iter(world).cloned().collect()
    }

    pub(super) fn frame(&mut self) {
        self.0.step();
    }

    /// Runs frames until no task is under way and the camera has arrived.
    pub(super) fn settle(&mut self) {
        let (started, mut calm_frames) = (std::time::Instant::now(), 0);
        while calm_frames < 4 {
            let (lens, ended) = (*self.get::<Lens>(), self.get::<Tasks>().ended());
            self.frame();
            let tasks = self.get::<Tasks>();
            let is_calm = tasks.is_idle() && tasks.ended() == ended && lens == *self.get::<Lens>();
            calm_frames = if is_calm { calm_frames + 1 } else { 0 };
            if !tasks.is_idle() {
                std::thread::sleep(Duration::from_millis(5));
            }
            assert!(started.elapsed() < Duration::from_secs(300), "the editor does not come to rest");
        }
    }

    pub(super) fn set(&mut self, resource: impl Resource) -> &mut Self {
        self.world().insert_resource(resource);
        self.settle();
        self
    }

    pub(super) fn send(&mut self, message: impl Message) -> &mut Self {
        self.world().write_message(message);
        self.settle();
        self
    }

    pub(super) fn load(&mut self, document: Document) -> &mut Self {
        self.send(DocumentCommand::Load(Box::new(document)))
    }

    /// Where a point of the document is in the 3D view.
    pub(super) fn screen(&self, point: impl Into<DVec3>) -> Vec2 {
        self.get::<Lens>().screen(point.into()).unwrap()
    }

    /// The box of the last widget or landmark with this label, or else with one that contains it.
    pub(super) fn rect(&self, label: &str) -> egui::Rect {
        let found =
            self.0.query_all_by_label(label).last().or_else(|| self.0.query_all_by_label_contains(label).last());
        found.unwrap_or_else(|| panic!("nothing is labelled {label:?}")).rect()
    }

    pub(super) fn place(&self, label: &str) -> Vec2 {
        to_bevy(self.rect(label).center())
    }

    /// Whether any label contains this text.
    pub(super) fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    /// Moves the pointer, for the 3D view and the panels alike, and runs one frame.
    pub(super) fn point_at(&mut self, position: Vec2) -> &mut Self {
        let event = WindowEvent::CursorMoved(CursorMoved { window: WINDOW, position, delta: None });
        self.input(event, egui::Event::PointerMoved(to_egui(position)))
    }

    /// Presses or releases a button where the pointer is, and runs one frame.
    pub(super) fn button(&mut self, button: MouseButton, pressed: bool) -> &mut Self {
        let state = if pressed { ButtonState::Pressed } else { ButtonState::Released };
        let pos = to_egui(self.get::<super::foundation::Pointer>().position);
        let own =
            if button == MouseButton::Left { egui::PointerButton::Primary } else { egui::PointerButton::Secondary };
        let event = WindowEvent::MouseButtonInput(MouseButtonInput { button, state, window: WINDOW });
        self.input(event, egui::Event::PointerButton { pos, button: own, pressed, modifiers: Modifiers::NONE })
    }

    pub(super) fn scroll(&mut self, notches: f32) -> &mut Self {
        let phase = bevy::input::touch::TouchPhase::Moved;
        self.send(WindowEvent::MouseWheel(MouseWheel {
            unit: MouseScrollUnit::Line,
            x: 0.0,
            y: notches,
            window: WINDOW,
            phase,
        }))
    }

    /// Presses at one place and moves to another, without letting go.
    pub(super) fn hold(&mut self, from: Vec2, to: Vec2) -> &mut Self {
        self.point_at(from).button(MouseButton::Left, true).point_at(from.midpoint(to)).point_at(to)
    }

    pub(super) fn release(&mut self) -> &mut Self {
        self.button(MouseButton::Left, false).settle();
        self
    }

    pub(super) fn drag(&mut self, from: Vec2, to: Vec2) -> &mut Self {
        self.hold(from, to).release()
    }

    pub(super) fn click_at(&mut self, position: Vec2) -> &mut Self {
        self.point_at(position).button(MouseButton::Left, true).release()
    }

    pub(super) fn click(&mut self, label: &str) -> &mut Self {
        self.click_at(self.place(label))
    }

    /// Presses a shortcut, which needs the panels.
    pub(super) fn press(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
        self
    }

    /// Presses or releases Escape, Ctrl or Shift for the tools of the 3D view.
    pub(super) fn key(&mut self, key_code: KeyCode, pressed: bool) -> &mut Self {
        let state = if pressed { ButtonState::Pressed } else { ButtonState::Released };
        let logical_key = bevy::input::keyboard::Key::Dead(None);
        let input = KeyboardInput { key_code, logical_key, state, text: None, repeat: false, window: WINDOW };
        self.send(WindowEvent::KeyboardInput(input))
    }

    /// Types over the number or the text in a field, and presses Enter.
    pub(super) fn type_in(&mut self, label: &str, text: &str) -> &mut Self {
        self.click(label).press(Modifiers::COMMAND, Key::A);
        self.0.event(egui::Event::Text(text.into()));
        self.press(Modifiers::NONE, Key::Enter)
    }

    fn input(&mut self, for_bevy: WindowEvent, for_egui: egui::Event) -> &mut Self {
        self.world().write_message(for_bevy);
        self.0.event(for_egui);
        self.frame();
        self
    }
}
