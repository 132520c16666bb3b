//! The picture of an example: a shaded solid with exact lines, three views, or a mesh.

use bevy_egui::egui::{Color32, ColorImage, Painter, Rect, Stroke, TextureId, pos2};

use crate::drawing::{Frame, Line, LineKind, View, ViewName, project};
use crate::editor::camera::HOME;
use crate::editor::foundation::Palette;
use crate::editor::toolkit::Pane;
use crate::formats::Document;
use crate::geometry::{Bounds, DVec2, DVec3, Progress, lists};
use crate::solid::Solid;

/// The side of the square in which faces are shaded, in pixels.
const SIDE: usize = 160;
const LIGHT: DVec3 = DVec3::new(-0.35, 0.65, 0.675);

pub(super) struct Picture {
    /// Each view, and how far it is moved on the page.
    views: Vec<(View, DVec2)>,
    /// The corners of what is to be seen.
    extent: [DVec2; 2],
    /// Grey, to be tinted. It covers the square round `extent`.
    pub shading: Option<ColorImage>,
}

impl Picture {
    pub(super) fn of(document: &Document, progress: &Progress) -> Option<Self> {
        if let Some(mesh) = &document.planar_mesh {
            let place = |corner: u32| DVec2::from(mesh.points()[corner as usize].map(|part| part as f64));
            let sides =
                mesh.faces().flat_map(lists::sides).map(|[a, b]| Line::new(place(a), place(b), LineKind::Visible));
            return Self::new(vec![(
                View { lines: sides.collect(), ..View::new(ViewName::Top.frame()?) },
                DVec2::ZERO,
            )]);
        }
        if let Some(drawing) = &document.drawing {
            return Self::new(laid_out(&drawing.views));
        }
        let (solid, frame) = (document.solid(progress).ok()??, Frame::toward(HOME)?);
        let mut view = project(&solid, frame, progress).ok()?;
        view.remove_hidden();
        let picture = Self::new(vec![(view, DVec2::ZERO)])?;
        Some(Self { shading: (solid.faces().len() > 0).then(|| shaded(&solid, frame, picture.square())), ..picture })
    }

    fn new(views: Vec<(View, DVec2)>) -> Option<Self> {
        let corners = views.iter().flat_map(|(view, shift)| extent(view).map(|corner| (corner + *shift).extend(0.0)));
        let bounds = Bounds::of(corners.filter(|corner| corner.is_finite()));
        (!bounds.is_empty()).then(|| Self {
            views,
            extent: [bounds.min.truncate(), bounds.max.truncate()],
            shading: None,
        })
    }

    fn square(&self) -> [DVec2; 2] {
        let [low, high] = self.extent;
        [-0.5, 0.5].map(|share| low.midpoint(high) + share * (high - low).max_element())
    }

    pub(super) fn paint(&self, painter: &Painter, rect: Rect, shading: Option<TextureId>, palette: &Palette) {
        let Some((first, _)) = self.views.first() else { return };
        let pane = Pane::fitting(rect, first.frame, self.extent, 6.0);
        if let Some(texture) = shading {
            let [low, high] = self.square().map(|corner| pane.to_screen(corner));
            let whole = Rect::from_min_max(pos2(0.0, 1.0), pos2(1.0, 0.0));
            painter.image(texture, Rect::from_two_pos(low, high), whole, palette.solid(0));
        }
        let ink = if shading.is_some() { palette.edge } else { palette.ink };
        for (view, shift) in &self.views {
            let pane = Pane { centre: pane.centre - *shift, ..pane };
            pane.paint_kind(painter, view, LineKind::Hidden, Stroke::new(0.7, palette.faint_ink));
            pane.paint_kind(painter, view, LineKind::Visible, Stroke::new(0.8, ink));
        }
    }
}

fn extent(view: &View) -> [DVec2; 2] {
    let bounds = Bounds::of(view.flattened().iter().flat_map(|line| [line.start.extend(0.0), line.end.extend(0.0)]));
    [bounds.min.truncate(), bounds.max.truncate()]
}

/// Puts the top view above the front one, and the side view to its right.
fn laid_out(views: &[View]) -> Vec<(View, DVec2)> {
    let drawn: Vec<_> = views.iter().map(|view| (view, extent(view))).filter(|(_, [low, _])| low.is_finite()).collect();
    let gap = drawn.iter().map(|(_, [low, high])| (*high - *low).max_element()).fold(0.0, f64::max) / 4.0;
    let placed = drawn.into_iter().filter_map(|(view, [low, high])| {
        let shift = match view.name {
            ViewName::Top | ViewName::Bottom => DVec2::new(-high.x, gap - low.y),
            ViewName::Front | ViewName::Back => -high,
            ViewName::Side | ViewName::Left => DVec2::new(gap - low.x, -high.y),
            _ => return None,
        };
        Some((view.clone(), shift))
    });
    placed.collect()
}

/// Fills the nearest face at each pixel, lit as in the 3D view. Rows run upward.
fn shaded(solid: &Solid, frame: Frame, [low, high]: [DVec2; 2]) -> ColorImage {
    let mut image = ColorImage::filled([SIDE; 2], Color32::TRANSPARENT);
    let mut nearest = vec![f64::NEG_INFINITY; SIDE * SIDE];
    for face in solid.faces() {
        let normal = frame.viewed(solid.face_plane(face).normal());
        let grey = Color32::from_gray((255.0 * (0.71 + 0.29 * LIGHT.dot(normal * normal.z.signum()))) as u8);
        for corners in solid.face_triangles(face) {
            let viewed = corners.map(|corner| frame.viewed(solid.point(corner)));
            let [a, b, c] = viewed.map(|corner| (corner.truncate() - low) / (high - low) * SIDE as f64 - 0.5);
            let [from, to] =
                [a.min(b).min(c).ceil(), a.max(b).max(c)].map(|it| it.to_array().map(|part| part as usize));
            for (x, y) in itertools::iproduct!(from[0]..=to[0].min(SIDE - 1), from[1]..=to[1].min(SIDE - 1)) {
                let at = DVec2::new(x as f64, y as f64);
                let shares = DVec3::from([[b, c], [c, a], [a, b]].map(|[p, q]| (p - at).perp_dot(q - at)));
                let shares = shares / shares.element_sum();
                let depth = shares.dot(viewed.map(|corner| corner.z).into());
                if shares.min_element() >= 0.0 && depth > nearest[y * SIDE + x] {
                    (nearest[y * SIDE + x], image.pixels[y * SIDE + x]) = (depth, grey);
                }
            }
        }
    }
    image
}
