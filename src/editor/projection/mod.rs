//! The live drawing of the objects: its three views and a free one, in the sheet and on the glass box.

mod glass;
mod panel;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use bevy::prelude::*;

pub use self::glass::GlassBox;
pub(crate) use self::panel::show_view_controls;
use super::figure::{Figure, ObjectIndex, Prepared, QUICK_EDGES, are_same, placed_objects, together};
use super::foundation::{EditorSet, Mode, Notice, Task, Tasks};
use super::selection::SelectionPlugin;
use crate::drawing::{Drawing, Frame, ViewName, draw};
use crate::formats::FileError;
use crate::geometry::Bounds;
use crate::solid::Solid;

plugin!(
    /// Keeps the [`LiveDrawing`] in step with the objects, and shows it on the [`GlassBox`].
    ///
    /// ```
    /// use bevy::prelude::*;
    /// use threeview::drawing::ViewName;
    /// use threeview::editor::{DocumentCommand, Edit, LiveDrawing, ProjectionPlugin};
    /// use threeview::formats::Object;
    /// use threeview::solid::Solid;
    ///
    /// let mut app = App::new();
    /// app.add_plugins((MinimalPlugins, ProjectionPlugin));
    /// let prism = Object::new("Prism", Solid::prism(6, 10.0, 10.0)?);
    /// app.world_mut().write_message(DocumentCommand::Apply(Edit::add([prism])));
    /// while app.world().resource::<LiveDrawing>().drawing().is_none() {
    ///     app.update();
    /// }
    /// let drawing = app.world().resource::<LiveDrawing>().drawing().unwrap();
    /// assert_eq!(drawing.view(ViewName::Top).unwrap().lines.len(), 6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub ProjectionPlugin,
    build
);

fn build(app: &mut App) {
    app.add_plugins(SelectionPlugin)
        .init_resource::<LiveDrawing>()
        .init_resource::<FreeView>()
        .add_systems(Update, draw_objects.in_set(EditorSet::Derive));
    glass::build(app);
    panel::build(app);
}

/// The drawing that is on show. In [`Mode::Model`] it is that of the visible objects, and in [`Mode::Reconstruct`] the
/// one that is being solved. In the other modes it stays as it was.
#[derive(Resource, Clone, Debug, Default)]
pub struct LiveDrawing {
    shown: Option<(Arc<Drawing>, Bounds)>,
    is_stale: bool,
}

impl LiveDrawing {
    /// A drawing, and the box that its views fill.
    pub(crate) fn new(drawing: Arc<Drawing>, bounds: Bounds) -> Self {
        Self { shown: Some((drawing, bounds)), is_stale: false }
    }

    /// Of objects: the top, front and side views, and then a fourth, the isometric unless the user chose another.
    /// `None` if there is nothing to draw.
    pub fn drawing(&self) -> Option<&Drawing> {
        self.shown.as_ref().map(|(drawing, _)| &**drawing)
    }

    /// Whether the objects have changed since it was drawn. A large part is drawn in the background.
    pub fn is_stale(&self) -> bool {
        self.is_stale
    }
}

/// Where the fourth view is seen from; `None` for the isometric.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct FreeView(pub Option<Frame>);

impl FreeView {
    fn frames(self) -> Vec<Frame> {
        let standard = ViewName::THREE.map(ViewName::frame);
        standard.into_iter().chain([self.0.or(ViewName::Iso.frame())]).flatten().collect()
    }
}

fn draw_objects(
    mut live: ResMut<LiveDrawing>,
    mut asked: Local<Option<Vec<(usize, Arc<Solid>)>>>,
    mut drawing: Local<Task<Result<LiveDrawing, FileError>>>,
    mut notices: MessageWriter<Notice>,
    figures: Query<(&Figure, &Prepared, &ObjectIndex)>,
    free_view: Res<FreeView>,
    mode: Res<Mode>,
    tasks: Res<Tasks>,
) {
    let Some(objects) = placed_objects(figures).filter(|_| *mode == Mode::Model) else {
        if asked.take().is_some() {
            *drawing = Task::default();
            live.is_stale |= *mode == Mode::Model;
        }
        return;
    };
    if free_view.is_changed() || asked.as_ref().is_none_or(|old| !are_same(old, &objects)) {
        let solids: Vec<_> = objects.iter().map(|(_, solid)| solid.clone()).collect();
        let is_quick = solids.iter().map(|solid| solid.edges().len()).sum::<usize>() <= QUICK_EDGES;
        let frames = free_view.frames();
        (*asked, live.is_stale) = (Some(objects), true);
        drawing.run(&tasks, "Drawing the views", is_quick, move |progress| {
            if solids.is_empty() {
                return Ok(LiveDrawing::default());
            }
            let solid = together(&solids, progress)?;
            Ok(LiveDrawing::new(Arc::new(draw(&solid, &frames, progress)?), solid.bounds()))
        });
    }
    match drawing.finished() {
        Some(Ok(drawn)) => *live = drawn,
        Some(Err(error)) if !error.is_cancelled() => _ = notices.write(Notice::Error(error.to_string())),
        _ => {}
    }
}
