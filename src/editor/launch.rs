//! Opening the window, or saying why there can be none.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;

use bevy::light::cluster::GlobalClusterSettings;
use bevy::log::{Level, LogPlugin};
use bevy::pbr::PbrPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::window::WindowResizeConstraints;

use super::files::{Storage, SystemDialog};
use super::foundation::{SleepPlugin, panic_message};
use super::{EditorPlugin, FileCommand, gallery};

const COMMANDS: &str = "the commands need none: run `threeview --help` to see them";

/// How [`run`] starts the editor.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LaunchOptions {
    /// The file to open, of any format that can be read. With none, the editor shows an example.
    pub file: Option<PathBuf>,
}

/// Why the editor could not open its window.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LaunchError {
    /// There is no screen to open a window on.
    #[error("the editor needs a display, and none was found; {COMMANDS}")]
    NoDisplay,
    /// Nothing can draw into the window.
    #[error("the editor needs a graphics adapter (Vulkan, Metal or DirectX 12), and none was found; {COMMANDS}")]
    NoAdapter,
    /// The window system or the graphics driver failed in another way.
    #[error("the editor could not open a window ({0}); {COMMANDS}")]
    Other(String),
}

/// Runs the editor until its window is closed. Call it from the main thread, and only once.
///
/// ```no_run
/// use threeview::editor::{LaunchOptions, run};
///
/// let mut options = LaunchOptions::default();
/// options.file = Some("bracket.stl".into());
/// run(&options)?;
/// # Ok::<(), threeview::editor::LaunchError>(())
/// ```
///
/// # Errors
///
/// If there is no display or no graphics adapter. A file that cannot be read is reported in the window.
pub fn run(options: &LaunchOptions) -> Result<(), LaunchError> {
    let mut app = windowed_app()?;
    app.insert_resource(Storage::of_user()).add_plugins((EditorPlugin, SleepPlugin));
    // On Linux the dialog is reached over the desktop's bus.
    if !cfg!(target_os = "linux") || std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some() {
        app.insert_resource(SystemDialog);
    }
    // There are no lights to sort.
    app.add_systems(Startup, |mut clusters: ResMut<GlobalClusterSettings>| clusters.gpu_clustering = None);
    let first = options.file.clone().map_or_else(gallery::first_example, FileCommand::Open);
    app.world_mut().write_message(first);
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(LaunchError::Other("the graphics device was lost".into())),
    }
}

/// Bevy has no way to report a missing display or adapter but to panic, so that panic is caught and kept quiet.
fn windowed_app() -> Result<App, LaunchError> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let mut app = App::new();
    let built = panic::catch_unwind(AssertUnwindSafe(|| _ = app.add_plugins(engine())));
    panic::set_hook(hook);
    match built.map_err(|payload| panic_message(&*payload)) {
        Ok(()) => Ok(app),
        Err(cause) if cause.contains("Failed to build event loop") => Err(LaunchError::NoDisplay),
        Err(cause) if cause.contains("Unable to find a GPU") => Err(LaunchError::NoAdapter),
        Err(cause) => Err(LaunchError::Other(cause)),
    }
}

fn engine() -> impl PluginGroup {
    let window = Window {
        title: "threeview".into(),
        name: Some("threeview".into()),
        resolution: (1280, 720).into(),
        resize_constraints: WindowResizeConstraints { min_width: 1024.0, min_height: 600.0, ..default() },
        ..default()
    };
    // One long search must not hold up the reading of a file, however few the cores.
    let mut task_pool_options = TaskPoolOptions::default();
    (task_pool_options.async_compute.min_threads, task_pool_options.async_compute.max_threads) = (4, 4);
    DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        .set(TaskPoolPlugin { task_pool_options })
        .set(LogPlugin { level: Level::ERROR, filter: "wgpu_hal=off".into(), ..default() })
        // The editor draws only when something happens, so each frame must be whole and on screen when it ends.
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        // A few dozen meshes are quicker to list on the processor than by compute shaders.
        .set(PbrPlugin { use_gpu_instance_buffer_builder: false, ..default() })
        .disable::<PipelinedRenderingPlugin>()
}
