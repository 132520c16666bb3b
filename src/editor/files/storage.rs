//! What is kept from one run to the next.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::editor::foundation::{InterfaceScale, Theme};
use crate::exercise::{Kind, Level};
use crate::formats::write_file;

const MOST_RECENT: usize = 8;
const PREFERENCES: &str = "preferences.ron";

pub(super) fn build(app: &mut App) {
    let Preferences { theme, scale, .. } = app.world_mut().get_resource_or_init::<Storage>().preferences;
    if let Some(theme) = theme {
        app.insert_resource(theme);
    }
    app.insert_resource(scale).add_systems(Last, keep_looks);
}

/// The editor's own folder. By default there is none, and nothing is kept.
#[derive(Resource, Default)]
pub(crate) struct Storage {
    folder: Option<PathBuf>,
    preferences: Preferences,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Preferences {
    theme: Option<Theme>,
    scale: InterfaceScale,
    recent: Vec<PathBuf>,
    /// By the name of the kind, and the level.
    practice: BTreeMap<(String, u8), Tally>,
    last_practised: Option<(String, u8)>,
}

/// How many exercises of one kind and level the user has been set, and has solved.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub set: u32,
    pub solved: u32,
}

impl Storage {
    pub(crate) fn of_user() -> Self {
        dirs::data_local_dir().map_or_else(Self::default, |data| Self::in_folder(data.join("threeview")))
    }

    pub(crate) fn in_folder(folder: PathBuf) -> Self {
        let text = std::fs::read_to_string(folder.join(PREFERENCES)).unwrap_or_default();
        Self { folder: Some(folder), preferences: ron::from_str(&text).unwrap_or_default() }
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// The latest first.
    pub(crate) fn recent(&self) -> &[PathBuf] {
        &self.preferences.recent
    }

    pub(super) fn remember(&mut self, path: &Path) {
        // Only a path that is text can be written down.
        if path.to_str().is_some() {
            let recent = &mut self.preferences.recent;
            recent.retain(|old| old != path);
            recent.insert(0, path.to_owned());
            recent.truncate(MOST_RECENT);
            self.save();
        }
    }

    pub(crate) fn practice(&self, kind: Kind, level: Level) -> Tally {
        self.preferences.practice.get(&(kind.name().into(), level.number())).copied().unwrap_or_default()
    }

    /// Changes a tally, and gives it.
    pub(crate) fn practise(&mut self, kind: Kind, level: Level, change: impl FnOnce(&mut Tally)) -> Tally {
        let key = self.preferences.last_practised.insert((kind.name().into(), level.number()));
        change(self.preferences.practice.entry(key.clone()).or_default());
        self.save();
        self.practice(kind, level)
    }

    pub(crate) fn last_practised(&self) -> Option<(Kind, Level)> {
        let (name, level) = self.preferences.last_practised.as_ref()?;
        Kind::ALL.into_iter().find(|kind| kind.name() == name).zip(Level::new(*level))
    }

    /// Preferences that cannot be kept are not worth interrupting the user for.
    fn save(&self) {
        if let (Some(folder), Ok(text)) = (&self.folder, ron::ser::to_string_pretty(&self.preferences, default())) {
            std::fs::create_dir_all(folder).ok();
            write_file(&folder.join(PREFERENCES), text.as_bytes()).ok();
        }
    }
}

fn keep_looks(theme: Res<Theme>, scale: Res<InterfaceScale>, mut storage: ResMut<Storage>) {
    if (storage.preferences.theme.unwrap_or_default(), storage.preferences.scale) != (*theme, *scale) {
        (storage.preferences.theme, storage.preferences.scale) = (Some(*theme), *scale);
        storage.save();
    }
}
