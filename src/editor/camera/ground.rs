//! The grid under the model, and the axes in it.

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};
use itertools::iproduct;

use crate::editor::batch::{Batch, Look, Pen, Shown};
use crate::editor::document::Session;
use crate::editor::figure::{Figure, Framed};
use crate::editor::foundation::{EditorSet, Mode, Palette, Theme};
use crate::editor::gizmo::round_step;
use crate::editor::toolkit::{Action, AppUi, Menu, icons};
use crate::geometry::{Bounds, DVec2};

/// The grid fades away over this many diagonals of what stands on it.
const REACH: f64 = 1.25;

pub(super) fn build(app: &mut App) {
    app.insert_resource(Ground { is_shown: true }).add_systems(Update, lay_grid.in_set(EditorSet::Gather));
    app.world_mut().spawn((Grid, Shown::default()));
    let toggle = Action::new("Grid", |world| world.resource_mut::<Ground>().is_shown ^= true)
        .keys(Modifiers::NONE, Key::G)
        .checked(|world| world.resource::<Ground>().is_shown && suits(*world.resource::<Mode>()))
        .enabled(|world| suits(*world.resource::<Mode>()))
        .in_view_bar(icons::GRID_FOUR);
    app.add_actions(Menu::View, [toggle]);
}

/// A drawing has its glass box, or its own grid.
fn suits(mode: Mode) -> bool {
    !mode.shows_drawing()
}

#[derive(Resource)]
struct Ground {
    is_shown: bool,
}

#[derive(Component)]
struct Grid;

/// The grid lies under the figures, or under whatever else is shown, and holds still during a drag.
fn lay_grid(
    mut grid: Single<&mut Shown, With<Grid>>,
    mut laid: Local<Option<(Bounds, Theme, bool)>>,
    figures: Query<&Framed, With<Figure>>,
    framed: Query<&Framed>,
    ground: Res<Ground>,
    session: Res<Session>,
    theme: Res<Theme>,
    mode: Res<Mode>,
) {
    let bounds = [Framed::union(figures), Framed::union(framed)].into_iter().find(|bounds| !bounds.is_empty());
    let Some(bounds) = bounds.or(laid.map(|(bounds, ..)| bounds)) else { return };
    let is_shown = ground.is_shown && suits(*mode);
    let wanted = Some((bounds, *theme, is_shown));
    if *laid != wanted && !session.is_previewing() {
        *laid = wanted;
        let batch = if is_shown { grid_under(bounds, theme.palette()) } else { Batch::default() };
        **grid = Shown::new(batch, Look { layer: -1, ..default() });
    }
}

fn grid_under(bounds: Bounds, palette: &Palette) -> Batch {
    let step = round_step(bounds.size().length() / 10.0);
    let reach = (REACH * bounds.size().length() / step) as i32;
    let middle = (bounds.centre().truncate() / step).round();
    // A part that stands near z = 0 is seen against that plane, so that lifting it shows.
    let height = if (0.0..bounds.size().length()).contains(&bounds.min.z) { 0.0 } else { bounds.min.z };
    let mut batch = Batch::default();
    for (axis, line, cell) in iproduct!(0..2, -reach..=reach, -reach..reach) {
        let (along, across) = (DVec2::AXES[axis], DVec2::AXES[1 - axis]);
        let offset = along * f64::from(cell) + across * f64::from(line);
        let strength = (1.5 - 1.5 * (offset + along / 2.0).length() / f64::from(reach)).clamp(0.0, 1.0).powi(2) as f32;
        let pen = match (middle + offset).dot(across) {
            0.0 => Pen::new(palette.axes[axis].gamma_multiply(0.5 * strength), 1.2),
            number if number % 5.0 == 0.0 => Pen::new(palette.grid.gamma_multiply(0.9 * strength), 1.0),
            _ => Pen::new(palette.grid.gamma_multiply(0.42 * strength), 1.0),
        };
        if strength > 0.02 {
            batch.line([offset, offset + along].map(|end| ((middle + end) * step).extend(height)), pen);
        }
    }
    batch
}
