//! The Sheet mode: the page of the objects as it will print, drafted again at each change.

mod canvas;
mod controls;
mod paint;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};

use super::document::{DocumentCommand, DocumentLoaded, Edit, Session};
use super::foundation::{EditorSet, Mode, Task, Tasks, Theme};
use super::selection::{Highlight, Indicated, SelectionPlugin};
use super::toolkit::{Action, AppUi, Menu, SheetCamera, Slot};
use crate::drawing::sheet::{Amendment, Draft, Element, Source};
use crate::formats::FileError;
use crate::geometry::DVec3;
use crate::solid::{FaceId, Solid};

plugin!(
    /// Shows the sheet of the objects in [`Mode::Sheet`], and lets the user work on it.
    pub(crate) DraftingPlugin,
    build
);

fn build(app: &mut App) {
    app.add_plugins(SelectionPlugin)
        .init_resource::<Board>()
        .init_resource::<SheetCamera>()
        .add_systems(Update, (draft, light_faces).chain().in_set(EditorSet::Prepare))
        .add_panel(Slot::Centre, Mode::Sheet, canvas::show)
        .add_panel(Slot::Inset, Mode::Sheet, controls::show_caption)
        .add_panel(Slot::Controls, Mode::Sheet, controls::show_proof)
        .add_panel(Slot::Controls, Mode::Sheet, controls::show_dimension)
        .add_panel(Slot::Controls, Mode::Sheet, controls::show_options)
        .add_panel(Slot::Hint, Mode::Sheet, controls::show_hint);
    let delete = Action::new("Delete the dimension", |world| {
        let edit = world.resource::<Board>().selected().map(|(_, source)| Edit::delete_dimension(source));
        world.write_message_batch(edit.map(DocumentCommand::Apply));
    });
    let actions = [
        Action::new("Add a dimension", |world| world.resource_mut::<Board>().toggle_adding())
            .keys(Modifiers::NONE, Key::D),
        delete.keys(Modifiers::NONE, Key::Delete).keys(Modifiers::NONE, Key::Backspace),
    ];
    app.add_actions(Menu::None, actions.map(|action| action.in_mode(Mode::Sheet)));
}

/// The sheet on show, and what the user is doing on it.
#[derive(Resource, Default)]
struct Board {
    /// `None` while there is nothing to draw. The last stays on show until the next is ready.
    outcome: Option<Result<Drafted, FileError>>,
    /// The state of the document that was last drafted, or is being.
    asked: Option<(u64, String)>,
    task: Task<Result<Option<Drafted>, FileError>>,
    /// The name of the selected dimension.
    selection: Option<[DVec3; 2]>,
    /// While a dimension is being added, the elements that have been picked.
    picked: Option<Vec<Element>>,
    /// The faces of whatever is pointed at, on the page and in the list of what is open.
    pointed: [Vec<FaceId>; 2],
}

struct Drafted {
    draft: Draft,
    solid: Arc<Solid>,
}

impl Board {
    fn drafted(&self) -> Option<&Drafted> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    /// The selected dimension's place among the page's, and its source.
    fn selected(&self) -> Option<(usize, &Source)> {
        let draft = &self.drafted()?.draft;
        let sources =
            draft.page.dimensions.iter().enumerate().filter_map(|(at, it)| Some((at, &draft.sources[it.source?])));
        sources.into_iter().find(|(_, source)| Some(source.amendment.name) == self.selection)
    }

    fn toggle_adding(&mut self) {
        (self.picked, self.selection) = (self.picked.is_none().then(Vec::new), None);
    }
}

impl Edit {
    fn amend(label: &'static str, source: &Source, change: impl FnOnce(&mut Amendment)) -> Self {
        let (mut amendment, slot) = (source.amendment.clone(), source.slot);
        change(&mut amendment);
        Self::sheet(label, move |sheet| {
            match slot.and_then(|slot| sheet.amendments.get_mut(slot)) {
                Some(old) => old.clone_from(&amendment),
                None => sheet.amendments.push(amendment.clone()),
            }
            sheet.amendments.retain(|amendment| !(amendment.is_added && amendment.is_deleted));
        })
    }

    fn delete_dimension(source: &Source) -> Self {
        Self::amend("delete dimension", source, |amendment| amendment.is_deleted = true)
    }
}

fn draft(
    mut board: ResMut<Board>,
    mut loaded: MessageReader<DocumentLoaded>,
    session: Res<Session>,
    mode: Res<Mode>,
    tasks: Res<Tasks>,
) {
    if loaded.read().count() > 0 || mode.is_changed() {
        *board = Board::default();
    }
    if let Some(outcome) = board.task.finished() {
        board.outcome = outcome.transpose();
    }
    let wanted = Some((session.work(), session.name()));
    // A drag would cancel each draft before it was seen.
    let must_wait = session.is_previewing() && board.task.is_pending();
    if *mode == Mode::Sheet && board.asked != wanted && !must_wait {
        let (document, name) = (session.document().clone(), session.name());
        board.asked = wanted;
        board.task.start(&tasks, "Drafting the sheet", move |progress| {
            let Some(solid) = document.solid(progress)? else { return Ok(None) };
            let mut options = document.sheet();
            options.title.get_or_insert(name);
            Ok(Some(Drafted { draft: Draft::of(&solid, &options, progress)?, solid: solid.into() }))
        });
    }
}

fn light_faces(
    board: Res<Board>,
    theme: Res<Theme>,
    mut lit: Local<[Vec<FaceId>; 2]>,
    mut indicated: ResMut<Indicated>,
) {
    let wanted =
        [board.selected().map(|(_, source)| source.facets.clone()).unwrap_or_default(), board.pointed.concat()];
    if *lit == wanted && !theme.is_changed() {
        return;
    }
    let light = |(facets, colour): (&Vec<FaceId>, _)| {
        let solid = &board.drafted().filter(|_| !facets.is_empty())?.solid;
        let triangles =
            facets.iter().filter(|facet| facet.index() < solid.faces().len()).flat_map(|&it| solid.face_triangles(it));
        Some(Highlight::of_triangles(colour, triangles.map(|corners| corners.map(|it| solid.point(it))).collect()))
    };
    indicated.0 = wanted.iter().zip([theme.palette().accent, theme.palette().hover]).filter_map(light).collect();
    *lit = wanted;
}
