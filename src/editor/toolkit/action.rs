//! Something that the user can do, declared once for the menus, the bars, the keys and the shortcut sheet.

use std::sync::Arc;

use bevy::ecs::component::Mutable;
use bevy::prelude::*;
use bevy_egui::egui::{Key, KeyboardShortcut, Modifiers, Ui};

use crate::editor::foundation::Mode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Menu {
    File,
    Edit,
    View,
    Help,
    /// In no menu: only a key, or a button in a bar.
    None,
}

/// A row of icons over the 3D view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bar {
    /// At the top left.
    Tools,
    /// At the top right.
    View,
}

type Question = Arc<dyn Fn(&World) -> bool + Send + Sync>;

#[derive(Clone)]
pub(crate) struct Action {
    pub label: &'static str,
    pub keys: Vec<KeyboardShortcut>,
    pub mode: Option<Mode>,
    pub button: Option<(Bar, &'static str)>,
    /// Whether a right click offers it, while it is enabled.
    pub is_in_context: bool,
    pub submenu: Option<fn(&mut World, &mut Ui)>,
    pub run: Arc<dyn Fn(&mut World) + Send + Sync>,
    enabled: Option<Question>,
    checked: Option<Question>,
}

/// Every action, in groups.
#[derive(Resource, Default)]
pub(crate) struct Actions(pub Vec<(Menu, Arc<[Action]>)>);

impl Action {
    pub(crate) fn new(label: &'static str, run: impl Fn(&mut World) + Send + Sync + 'static) -> Self {
        let run = Arc::new(run);
        Self {
            label,
            keys: Vec::new(),
            mode: None,
            button: None,
            is_in_context: false,
            submenu: None,
            run,
            enabled: None,
            checked: None,
        }
    }

    pub(crate) fn sending(label: &'static str, message: impl Message + Clone) -> Self {
        Self::new(label, move |world| _ = world.write_message(message.clone()))
    }

    /// Gives a resource this value, and is ticked while it has it.
    pub(crate) fn choosing<R: Resource<Mutability = Mutable> + Copy + PartialEq>(
        label: &'static str,
        value: R,
    ) -> Self {
        Self::new(label, move |world| _ = world.resource_mut::<R>().set_if_neq(value))
            .checked(move |world| *world.resource::<R>() == value)
    }

    pub(crate) fn submenu(label: &'static str, show: fn(&mut World, &mut Ui)) -> Self {
        Self { submenu: Some(show), ..Self::new(label, |_| {}) }
    }

    /// Adds a shortcut. Menus show the first.
    pub(crate) fn keys(mut self, modifiers: Modifiers, key: Key) -> Self {
        self.keys.push(KeyboardShortcut::new(modifiers, key));
        self
    }

    pub(crate) fn in_mode(self, mode: Mode) -> Self {
        Self { mode: Some(mode), ..self }
    }

    pub(crate) fn in_tool_bar(self, icon: &'static str) -> Self {
        Self { button: Some((Bar::Tools, icon)), ..self }
    }

    pub(crate) fn in_view_bar(self, icon: &'static str) -> Self {
        Self { button: Some((Bar::View, icon)), ..self }
    }

    pub(crate) fn in_context(self) -> Self {
        Self { is_in_context: true, ..self }
    }

    pub(crate) fn enabled(self, when: impl Fn(&World) -> bool + Send + Sync + 'static) -> Self {
        Self { enabled: Some(Arc::new(when)), ..self }
    }

    pub(crate) fn checked(self, when: impl Fn(&World) -> bool + Send + Sync + 'static) -> Self {
        Self { checked: Some(Arc::new(when)), ..self }
    }

    pub(crate) fn fits_mode(&self, world: &World) -> bool {
        self.mode.is_none_or(|mode| mode == *world.resource::<Mode>())
    }

    pub(crate) fn is_enabled(&self, world: &World) -> bool {
        self.fits_mode(world) && self.enabled.as_ref().is_none_or(|when| when(world))
    }

    pub(crate) fn is_checked(&self, world: &World) -> bool {
        self.checked.as_ref().is_some_and(|when| when(world))
    }
}
