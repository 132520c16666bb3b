//! The glass box: the three views on panes round the solid, which unfold into a sheet. They stand before it in third
//! angle, and behind it in first.

use std::f64::consts::FRAC_PI_2;

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::egui::{Align2, Key, Modifiers, Ui};
use glam::DMat3;
use itertools::Itertools;

use super::LiveDrawing;
use crate::drawing::sheet::Projection;
use crate::drawing::{Frame, LineKind, View, ViewName};
use crate::editor::batch::{Batch, FROM_LOOK, Look, Pattern, Pen, Shown};
use crate::editor::camera::CameraCommand;
use crate::editor::figure::{Figure, Framed, Prepared};
use crate::editor::foundation::{EditorSet, Lens, Mode, Palette, Theme};
use crate::editor::selection::Highlights;
use crate::editor::toolkit::widgets::{palette, small_font};
use crate::editor::toolkit::{Action, AppUi, Menu, SheetCamera, Slot, icons, to_egui};
use crate::geometry::{Bounds, DAffine3, DVec2, DVec3};

/// The room between the solid and the glass, as a share of its diagonal: about enough that the views clear it.
const MARGIN: f64 = 0.42;
/// Panes that stand behind the solid cannot cover it, and may come closer.
const MARGIN_BEHIND: f64 = 0.36;
const SECONDS_TO_UNFOLD: f64 = 1.2;
/// With more corners than this, projectors from them all would hide the solid.
const MOST_PROJECTED_CORNERS: usize = 64;

pub(super) fn build(app: &mut App) {
    app.init_resource::<GlassBox>()
        .add_message::<CameraCommand>()
        .add_systems(Update, (unfold, glaze, cast_projectors).chain().in_set(EditorSet::Gather))
        .add_panel(Slot::Overlay, None, name_panes);
    app.world_mut().spawn_batch(ViewName::THREE.map(|name| (GlassPane(name), Shown::default(), Framed::default())));
    app.world_mut().spawn((Projectors, Shown::default()));
    let has_drawing = |world: &World| suits(*world.resource::<Mode>());
    let toggle = Action::new("Glass box", |world| world.resource_mut::<GlassBox>().is_shown ^= true)
        .keys(Modifiers::NONE, Key::B)
        .checked(|world| world.resource::<GlassBox>().bounds.is_some())
        .in_view_bar(icons::CUBE_FOCUS);
    let unfold = Action::new("Unfold the glass box", |world| {
        let mut glass = world.resource_mut::<GlassBox>();
        (glass.is_shown, glass.is_unfolded) = (true, !(glass.is_shown && glass.is_unfolded));
    });
    let unfold = unfold.keys(Modifiers::NONE, Key::U).checked(|world| world.resource::<GlassBox>().is_unfolded);
    app.add_actions(
        Menu::View,
        [toggle, unfold.in_view_bar(icons::BOOK_OPEN)].map(|action| action.enabled(has_drawing).in_context()),
    );
}

fn suits(mode: Mode) -> bool {
    matches!(mode, Mode::Model | Mode::Reconstruct)
}

/// The panes that carry the [`LiveDrawing`] in the 3D view, as a box round the objects. They are not shown in
/// [`Mode::Slice`] or [`Mode::PlanarMesh`].
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub struct GlassBox {
    /// Whether the panes are shown.
    pub is_shown: bool,
    /// Whether they are to lie flat, as a sheet. They swing there over a second. Hiding them folds them.
    pub is_unfolded: bool,
    /// How far they have swung, from 0 to 1.
    swing: f64,
    /// Whether the folded panes are the far walls.
    is_behind: bool,
    /// The box itself, while it is on show.
    bounds: Option<Bounds>,
}

impl GlassBox {
    /// From a view's page, with z = 0, to where its pane is now. `None` if that pane is not on show.
    pub(crate) fn placement(&self, name: ViewName) -> Option<DAffine3> {
        self.placement_at(name, self.swing * self.swing * (3.0 - 2.0 * self.swing))
    }

    fn placement_at(&self, name: ViewName, swing: f64) -> Option<DAffine3> {
        let (bounds, frame) = (self.bounds?, name.frame()?);
        let corner = if self.is_behind { bounds.min.with_y(bounds.max.y) } else { bounds.max.with_y(bounds.min.y) };
        let angle = swing * FRAC_PI_2;
        let hinge = match name {
            ViewName::Top => DAffine3::from_rotation_x(angle),
            ViewName::Front => DAffine3::IDENTITY,
            ViewName::Side => DAffine3::from_rotation_z(-angle),
            _ => return None,
        };
        let axes = DMat3::from_cols(frame.right, frame.up, frame.toward);
        let closed = DAffine3::from_mat3_translation(axes, frame.toward * frame.toward.dot(corner) - corner);
        Some(DAffine3::from_translation(corner) * hinge * closed)
    }

    /// The corners of a pane on its page, from the top left.
    fn corners(&self, frame: Frame) -> Option<[DVec3; 4]> {
        let [low, high] = [self.bounds?.min, self.bounds?.max].map(|corner| frame.image(corner));
        Some([low.with_y(high.y), high, low.with_x(high.x), low].map(|corner| corner.extend(0.0)))
    }
}

#[derive(Component)]
pub(super) struct GlassPane(ViewName);

#[derive(Component)]
pub(super) struct Projectors;

fn unfold(
    mut glass: ResMut<GlassBox>,
    mut before: Local<(bool, bool, bool)>,
    mut camera: MessageWriter<CameraCommand>,
    mut redraw: MessageWriter<RequestRedraw>,
    live: Res<LiveDrawing>,
    sheet: Res<SheetCamera>,
    mode: Res<Mode>,
    time: Res<Time>,
) {
    let mut next = *glass;
    next.is_behind = sheet.projection == Projection::FirstAngle;
    next.is_unfolded &= next.is_shown && suits(*mode);
    next.bounds = live.shown.as_ref().filter(|_| next.is_shown && suits(*mode)).map(|(_, bounds)| {
        let margin = if next.is_behind { MARGIN_BEHIND } else { MARGIN } * bounds.size().length();
        let near = if next.is_behind { margin / 4.0 } else { margin };
        Bounds { min: bounds.min - DVec3::new(margin, near, margin), max: bounds.max + DVec3::new(near, margin, near) }
    });
    // The first frame after a sleep is as long as the sleep.
    let step = time.delta_secs_f64().min(0.1) / SECONDS_TO_UNFOLD;
    next.swing = (next.swing + if next.is_unfolded { step } else { -step }).clamp(0.0, f64::from(next.is_shown));
    if glass.set_if_neq(next) {
        redraw.write(RequestRedraw);
    }
    let was = std::mem::replace(&mut *before, (next.bounds.is_some(), next.is_unfolded, next.is_behind));
    if was.1 != next.is_unfolded {
        camera.write(if next.is_unfolded { CameraCommand::LookFrom(DVec3::NEG_Y) } else { CameraCommand::Home });
    }
    if was != *before {
        camera.write(CameraCommand::Fit);
    }
}

/// The glass clouds into paper as it unfolds.
fn glaze(
    mut panes: Query<(&GlassPane, &mut Shown, &mut Framed)>,
    glass: Res<GlassBox>,
    live: Res<LiveDrawing>,
    (mode, theme): (Res<Mode>, Res<Theme>),
) {
    let palette = theme.palette();
    for (&GlassPane(name), mut shown, mut framed) in &mut panes {
        let corners = name.frame().and_then(|frame| glass.corners(frame));
        let at_rest = glass.placement_at(name, f64::from(glass.is_unfolded));
        let (Some(corners), Some(placement), Some(at_rest)) = (corners, glass.placement(name), at_rest) else {
            shown.set_if_neq(Shown::default());
            framed.set_if_neq(Framed::default());
            continue;
        };
        let batch = shown.batch.clone().filter(|_| !live.is_changed() && !theme.is_changed());
        let batch = batch.unwrap_or_else(|| pane(corners, live.drawing().and_then(|it| it.view(name)), palette).into());
        let faces = palette.accent.gamma_multiply(0.025).lerp_to_gamma(palette.paper, glass.swing.powi(3) as f32);
        let look = Look {
            faces,
            layer: if glass.is_behind && !glass.is_unfolded { -1 } else { 3 },
            on_top: glass.is_behind && glass.is_unfolded,
            opacity: if live.is_stale { 0.4 } else { 1.0 },
            ..default()
        };
        shown.set_if_neq(Shown { batch: Some(batch), placement, look });
        // Round a story the box is only a backdrop, and its rim may come close to that of the view.
        let (middle, share) =
            (glass.bounds.map_or(DVec3::ZERO, Bounds::centre), if *mode == Mode::Reconstruct { 0.84 } else { 1.0 });
        framed
            .set_if_neq(Framed(Bounds::of(corners.map(|corner| middle.lerp(at_rest.transform_point3(corner), share)))));
    }
}

fn pane(corners: [DVec3; 4], view: Option<&View>, palette: &Palette) -> Batch {
    let mut batch = Batch::default();
    batch.veil(&corners, FROM_LOOK);
    let rim = Pen::new(palette.backdrop.lerp_to_gamma(palette.accent, 0.6), 1.25);
    corners.into_iter().circular_tuple_windows().for_each(|(from, to)| batch.line([from, to], rim));
    let Some(view) = view else { return batch };
    let mut add = |ends: [DVec2; 2], pen| batch.line(ends.map(|end| end.extend(0.0)), pen);
    view.centre_lines.iter().for_each(|&ends| add(ends, Pen::new(palette.centre_line, 1.0).with(Pattern::Dotted)));
    let pens = [
        (LineKind::Hidden, Pen::new(palette.faint_ink, 1.1).with(Pattern::Dashed)),
        (LineKind::Visible, Pen::new(palette.ink, 1.5)),
    ];
    let lines = view.flattened();
    for (kind, pen) in pens {
        lines.iter().filter(|line| line.kind == kind).for_each(|line| add([line.start, line.end], pen));
    }
    batch
}

/// Faint projectors run from each corner of a simple solid, and strong ones from what is lit to its images.
fn cast_projectors(
    mut projectors: Single<&mut Shown, With<Projectors>>,
    figures: Query<(&Figure, &Prepared)>,
    changed: Query<(), Changed<Prepared>>,
    glass: Res<GlassBox>,
    highlights: Res<Highlights>,
    mode: Res<Mode>,
    theme: Res<Theme>,
) {
    if !(glass.is_changed() || highlights.is_changed() || theme.is_changed()) && changed.is_empty() {
        return;
    }
    let corners = figures.iter().filter(|(figure, _)| figure.visible).flat_map(|(figure, prepared)| {
        let points = prepared.shape.iter().flat_map(|shape| shape.sharp_points());
        points.map(|(_, point)| figure.placement.transform_point3(point))
    });
    let corners = corners.take(MOST_PROJECTED_CORNERS + 1).collect_vec();
    let strength = (1.0 - 6.0 * glass.swing).max(0.0) as f32;
    let mut batch = Batch::default();
    for (frame, placement) in ViewName::THREE.into_iter().filter_map(|name| name.frame().zip(glass.placement(name))) {
        let image = |point| placement.transform_point3(frame.image(point).extend(0.0));
        let mut cast = |points: &[DVec3], pen: Pen| {
            let nearest_first = points.iter().sorted_by(|a, b| frame.toward.dot(**b).total_cmp(&frame.toward.dot(**a)));
            let pen = Pen { colour: pen.colour.gamma_multiply(strength), ..pen.with(Pattern::Dotted) };
            for &point in nearest_first.unique_by(|&&point| frame.image(point).to_array().map(f64::to_bits)) {
                if points.len() <= MOST_PROJECTED_CORNERS && strength > 0.0 {
                    batch.line([point, image(point)], pen);
                }
            }
        };
        if highlights.0.is_empty() && *mode == Mode::Model {
            cast(&corners, Pen::new(theme.palette().faint_ink.gamma_multiply(0.55), 1.0));
        }
        for lit in &highlights.0 {
            cast(&[lit.segments.as_flattened(), &lit.points].concat(), Pen::new(lit.colour, 1.25));
        }
        highlights.0.iter().for_each(|lit| lit.add_to(&mut batch, image));
    }
    **projectors = Shown::new(batch, Look { layer: 4, ..default() });
}

fn name_panes(InMut(ui): InMut<Ui>, glass: Res<GlassBox>, lens: Res<Lens>) {
    for (name, label) in ViewName::THREE.into_iter().zip(["Top", "Front", "Side"]) {
        let place = || {
            let (corners, placement) = (glass.corners(name.frame()?)?, glass.placement(name)?);
            let is_open_to_view = placement.matrix3.z_axis.dot(lens.frame().toward).abs() > 0.2;
            let corner = match name {
                ViewName::Top if glass.is_behind && !glass.is_unfolded => 3,
                _ => usize::from(name == ViewName::Side),
            };
            let inside = corners[corner].lerp(corners[(corner + 2) % 4], 0.11);
            lens.screen(placement.transform_point3(inside)).filter(|_| is_open_to_view)
        };
        if let Some(place) = place() {
            ui.painter().text(to_egui(place), Align2::CENTER_CENTER, label, small_font(), palette(ui).weak_text);
        }
    }
}
