//! What is under the pointer and what is selected, in the 3D view and in the sheet alike.

mod describe;
mod highlight;
mod pick;
#[cfg(test)]
mod tests;

use bevy::prelude::*;
use itertools::Itertools;

pub(crate) use self::describe::{describe, relate};
pub(crate) use self::highlight::{Highlight, Highlights, Indicated};
pub(crate) use self::pick::{Pick, Picker, Wanted, distance_to_segment};
use super::document::DocumentLoaded;
use super::figure::{Element, Elements, Figure, Prepared};
use super::foundation::{EditorSet, Lens, Mode, Pointer};
use super::shading::{Shading, ShadingPlugin};

plugin!(
    /// Marks the vertex, edge or face under the pointer [`Hovered`], and those clicked [`Selected`], and
    /// lights every element that has either mark. It picks through the [`SceneCamera`](super::SceneCamera).
    pub SelectionPlugin,
    build
);

fn build(app: &mut App) {
    app.add_plugins(ShadingPlugin)
        .init_resource::<Selection>()
        .add_systems(Update, pick_under_pointer.in_set(EditorSet::Navigate))
        .add_systems(Update, widen_picking.run_if(resource_changed::<Mode>).in_set(EditorSet::Spawn))
        .add_systems(Update, (forget_what_is_gone, mark_elements).chain().in_set(EditorSet::Derive));
    highlight::build(app);
}

/// On the [`Vertex`](super::Vertex), [`Edge`](super::Edge) or [`Face`](super::Face) that is under the pointer.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(storage = "SparseSet")]
pub struct Hovered;

/// On the [`Vertex`](super::Vertex), [`Edge`](super::Edge) or [`Face`](super::Face) that is selected.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(storage = "SparseSet")]
pub struct Selected;

#[derive(Resource, Debug, Default, PartialEq)]
pub(crate) struct Selection {
    /// The figure that tools act on.
    pub figure: Option<Entity>,
    /// The figures that were selected before it and have been kept.
    earlier_figures: Vec<Entity>,
    pub selected: Option<Pick>,
    /// What was selected before it and has been kept, with Shift.
    pub earlier: Vec<Pick>,
    pub hovered: Option<Pick>,
    /// What a view of the sheet found under the pointer. It must say so again in each frame.
    pub hovered_in_sheet: Option<Pick>,
    /// What the pointer can pick; a tool narrows it while it asks for a face or a vertex.
    pub wanted: Wanted,
}

impl Selection {
    pub(super) fn select(&mut self, pick: Option<Pick>) {
        self.select_figures(pick.map(|pick| pick.figure));
        self.selected = pick;
    }

    /// Selects whole figures, and none of their elements.
    pub(crate) fn select_figures(&mut self, figures: impl IntoIterator<Item = Entity>) {
        self.earlier_figures = figures.into_iter().collect();
        (self.figure, self.selected, self.earlier) = (self.earlier_figures.pop(), None, Vec::new());
    }

    /// Selects one more figure, or lets it go if it is selected.
    pub(crate) fn toggle_figure(&mut self, figure: Entity) {
        let others = self.figures().filter(|&other| other != figure).collect_vec();
        self.select_figures(others.into_iter().chain((!self.has_figure(figure)).then_some(figure)));
    }

    /// In the order in which they were selected.
    pub(crate) fn figures(&self) -> impl Iterator<Item = Entity> {
        self.earlier_figures.iter().copied().chain(self.figure)
    }

    pub(crate) fn has_figure(&self, figure: Entity) -> bool {
        self.figures().contains(&figure)
    }

    /// Selects one more.
    fn add(&mut self, pick: Pick) {
        let earlier = self.all().filter(|&other| other != pick).collect();
        let figures = self.figures().filter(|&other| other != pick.figure).collect();
        self.select(Some(pick));
        (self.earlier, self.earlier_figures) = (earlier, figures);
    }

    /// In the order in which they were selected.
    pub(crate) fn all(&self) -> impl Iterator<Item = Pick> {
        self.earlier.iter().copied().chain(self.selected)
    }
}

fn pick_under_pointer(
    mut selection: ResMut<Selection>,
    pointer: Res<Pointer>,
    picker: Picker,
    lens: Res<Lens>,
    shading: Res<Shading>,
) {
    let is_free = pointer.is_over_view && !(pointer.is_dragging || pointer.is_captured || pointer.is_over_handle);
    let picked = is_free.then(|| picker.pick(&lens, pointer.position, selection.wanted, shading.shows_hidden()));
    selection.hovered = selection.hovered_in_sheet.take().or(picked.flatten());
    let is_on_selected = selection.hovered.is_some_and(|pick| selection.has_figure(pick.figure));
    if pointer.clicked() && pointer.shift {
        picked.flatten().into_iter().for_each(|pick| selection.add(pick));
    } else if pointer.clicked() || pointer.right_clicked() && !is_on_selected {
        selection.select(picked.flatten());
    } else if pointer.escaped && !pointer.is_captured {
        selection.select(None);
    }
}

/// The tool that narrowed it belongs to the mode that has ended.
fn widen_picking(mut selection: ResMut<Selection>) {
    selection.wanted = Wanted::Anything;
}

/// An element stays selected while its solid changes shape but keeps its numbers, as when a face is pushed.
fn forget_what_is_gone(
    mut selection: ResMut<Selection>,
    mut loaded: MessageReader<DocumentLoaded>,
    mut known: Local<Option<(Pick, [usize; 3])>>,
    figures: Query<(&Figure, &Prepared)>,
) {
    if loaded.read().count() > 0 || selection.figures().any(|figure| !figures.contains(figure)) {
        selection.select(None);
    }
    let counts = |pick: Pick| {
        let shape = figures.get(pick.figure).ok().filter(|(figure, _)| figure.visible)?.1.shape.as_ref()?;
        let counts = [shape.vertices.len(), shape.edges.len(), shape.faces.len()];
        let exists = match pick.element {
            Element::Vertex(at) => at < counts[0],
            Element::Edge(at) => at < counts[1],
            Element::Face(at) => at < counts[2],
        };
        exists.then_some((pick, counts))
    };
    let now = selection.selected.and_then(counts);
    *known = now.filter(|now| known.is_none_or(|known| known.0 != now.0 || known == *now));
    selection.selected = known.map(|(pick, _)| pick);
    let has_selected = selection.selected.is_some();
    selection.earlier.retain(|&pick| has_selected && counts(pick).is_some());
    selection.hovered = selection.hovered.filter(|&pick| counts(pick).is_some());
}

fn mark_elements(
    mut commands: Commands,
    mut marked: Local<(Option<Entity>, Vec<Option<Entity>>)>,
    selection: Res<Selection>,
    elements: Query<&Elements>,
) {
    let entity = |pick: Pick| elements.get(pick.figure).ok()?.entity(pick.element);
    shift::<Hovered>(&mut commands, &mut marked.0, selection.hovered.and_then(entity));
    let selected: Vec<_> = selection.all().map(entity).collect();
    if marked.1 != selected {
        marked.1.iter_mut().for_each(|old| shift::<Selected>(&mut commands, old, None));
        selected.iter().for_each(|&new| shift::<Selected>(&mut commands, &mut None, new));
        marked.1 = selected;
    }
}

/// Moves a mark from the entity that has it to another, or to none.
pub(crate) fn shift<Mark: Component + Default>(commands: &mut Commands, from: &mut Option<Entity>, to: Option<Entity>) {
    if *from != to {
        if let Some(mut old) = std::mem::replace(from, to).and_then(|old| commands.get_entity(old).ok()) {
            old.try_remove::<Mark>();
        }
        if let Some(new) = to {
            commands.entity(new).try_insert(Mark::default());
        }
    }
}
