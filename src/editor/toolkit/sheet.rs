//! The sheet in its panel: three views at one scale and in line, and a fourth in the free corner.

use bevy::prelude::Resource;
use bevy_egui::egui::{Align2, Painter, PointerButton, Pos2, Rect, Response, Sense, Stroke, Ui, vec2};

use super::Pane;
use super::widgets::{landmark, palette, small_font};
use crate::drawing::sheet::Projection;
use crate::drawing::{Frame, ViewName};
use crate::geometry::{Bounds, DVec2, DVec3};

/// Pixels kept free round each view.
const MARGIN: f32 = 22.0;

/// How the sheet is zoomed and panned. The views move together, so they stay in line.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub(crate) struct SheetCamera {
    zoom: f64,
    /// Of the point in the middle of each view, from the middle of the bounds.
    offset: DVec3,
    /// Whether the sheet takes half of the window.
    pub is_large: bool,
    /// That of the document.
    pub projection: Projection,
}

impl Default for SheetCamera {
    fn default() -> Self {
        Self { zoom: 1.0, offset: DVec3::ZERO, is_large: false, projection: Projection::default() }
    }
}

impl SheetCamera {
    pub(crate) fn reset(&mut self) {
        (self.zoom, self.offset) = (1.0, DVec3::ZERO);
    }

    /// Applies the camera to a pane that was fitted.
    pub(crate) fn aim(self, pane: Pane) -> Pane {
        Pane { centre: pane.centre + pane.frame.image(self.offset), scale: pane.scale * self.zoom, ..pane }
    }

    /// The wheel zooms about the pointer, and the right or the middle button pans.
    pub(crate) fn steer(&mut self, ui: &Ui, response: &Response, pane: Pane) {
        if response.dragged_by(PointerButton::Secondary) || response.dragged_by(PointerButton::Middle) {
            let drag = response.drag_delta();
            self.offset += pane.frame.point_at(DVec2::new((-drag.x).into(), drag.y.into()) / pane.scale, 0.0);
        }
        let factor = ui.input(|input| (input.smooth_scroll_delta.y / 200.0).exp() * input.zoom_delta());
        if let Some(pointer) = response.hover_pos().filter(|_| factor != 1.0) {
            let zoom = (self.zoom * f64::from(factor)).clamp(1.0, 60.0);
            self.offset += pane.frame.point_at((pane.to_page(pointer) - pane.centre) * (1.0 - self.zoom / zoom), 0.0);
            self.zoom = zoom;
            if zoom == 1.0 {
                self.reset();
            }
        }
    }
}

/// The laid-out sheet, to paint in and to read the pointer from.
pub(crate) struct Sheet {
    /// Top, front, side, and the fourth.
    pub panes: [Pane; 4],
    pub response: Response,
    pub painter: Painter,
}

impl Sheet {
    /// Fills the `Ui` with panes that fit `bounds`, and captions them. Tests find a pane as, say, "top view".
    pub(crate) fn show(ui: &mut Ui, camera: &mut SheetCamera, bounds: Bounds, fourth: (Frame, &str)) -> Self {
        let standard = |name: ViewName, caption| (name.frame().unwrap_or(fourth.0), caption);
        let views =
            [standard(ViewName::Top, "Top"), standard(ViewName::Front, "Front"), standard(ViewName::Side, "Side")];
        Self::of_views(ui, camera, bounds, [views[0], views[1], views[2], fourth])
    }

    /// The same with any four frames and captions, as for a drawing that has a left view in place of the side.
    pub(crate) fn of_views(ui: &mut Ui, camera: &mut SheetCamera, bounds: Bounds, views: [(Frame, &str); 4]) -> Self {
        let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        let panes = lay_out(response.rect, bounds, views.map(|view| view.0), camera.projection);
        let panes = panes.map(|pane| camera.aim(pane));
        let sheet = Self { panes, response, painter };
        let held_at = ui.input(|input| input.pointer.press_origin());
        if let Some((_, pane)) = held_at.or(sheet.response.hover_pos()).and_then(|at| sheet.pane_at(at)) {
            camera.steer(ui, &sheet.response, pane);
        }
        let (rect, corner) = (sheet.response.rect, panes[0].rect.intersect(panes[2].rect).min);
        let rule = Stroke::new(1.0, palette(ui).border.gamma_multiply(0.6));
        sheet.painter.hline(rect.x_range(), corner.y, rule);
        sheet.painter.vline(corner.x, rect.y_range(), rule);
        for (pane, (_, name)) in panes.iter().zip(views) {
            let at = pane.rect.min + vec2(8.0, 5.0);
            sheet.painter.text(at, Align2::LEFT_TOP, name, small_font(), palette(ui).weak_text);
            landmark(ui, &format!("{} view", name.to_lowercase()), pane.rect);
        }
        sheet
    }

    /// The pane at a place on the screen, and its position in `panes`.
    pub(crate) fn pane_at(&self, position: Pos2) -> Option<(usize, Pane)> {
        self.panes.into_iter().enumerate().find(|(_, pane)| pane.rect.contains(position))
    }
}

fn lay_out(rect: Rect, bounds: Bounds, frames: [Frame; 4], projection: Projection) -> [Pane; 4] {
    let size = bounds.size();
    let share = |first: f64, second: f64| if first > 0.0 { (first / (first + second)).clamp(0.4, 0.6) } else { 0.5 };
    // The places of first angle are those of third, turned by a half.
    let place = |x: f32, y: f32| {
        rect.lerp_inside(if projection == Projection::FirstAngle { [1.0 - x, 1.0 - y] } else { [x, y] })
    };
    let cross = place(share(size.x, size.y) as f32, share(size.y, size.z) as f32).round();
    let corners = [place(0.0, 0.0), place(0.0, 1.0), place(1.0, 1.0), place(1.0, 0.0)];
    let mut panes = [0, 1, 2, 3].map(|at| {
        let points = bounds.corners().map(|corner| frames[at].image(corner));
        let rect = Rect::from_two_pos(corners[at], cross);
        // The fourth view is in line with no other, so it may come nearer to all but its caption.
        let (room, margin) =
            if at == 3 { (rect.with_min_y(rect.min.y + MARGIN / 2.0), MARGIN / 2.0) } else { (rect, MARGIN) };
        Pane { rect, ..Pane::fitting(room, frames[at], points, margin) }
    });
    let common = panes[..3].iter().map(|pane| pane.scale).fold(f64::INFINITY, f64::min);
    panes.iter_mut().for_each(|pane| pane.scale = pane.scale.min(common));
    panes[3].centre.y += f64::from(MARGIN / 4.0) / panes[3].scale;
    panes
}
