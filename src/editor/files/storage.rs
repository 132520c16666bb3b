//! What is kept from one run to the next.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::editor::foundation::Theme;
use crate::formats::write_file;

const MOST_RECENT: usize = 8;
const PREFERENCES: &str = "preferences.ron";

pub(super) fn build(app: &mut App) {
    let theme = app.world_mut().get_resource_or_init::<Storage>().preferences.theme;
    if let Some(theme) = theme {
        app.insert_resource(theme);
    }
    app.add_systems(Last, keep_theme.run_if(resource_changed::<Theme>));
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
    recent: Vec<PathBuf>,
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

    /// Preferences that cannot be kept are not worth interrupting the user for.
    fn save(&self) {
        if let (Some(folder), Ok(text)) = (&self.folder, ron::ser::to_string_pretty(&self.preferences, default())) {
            std::fs::create_dir_all(folder).ok();
            write_file(&folder.join(PREFERENCES), text.as_bytes()).ok();
        }
    }
}

fn keep_theme(theme: Res<Theme>, mut storage: ResMut<Storage>) {
    if storage.preferences.theme.unwrap_or_default() != *theme {
        storage.preferences.theme = Some(*theme);
        storage.save();
    }
}
