//! Drawing in 3D. Any number of points, lines and faces are gathered into a [`Batch`], which is at most three meshes.
//!
//! An entity with a [`Shown`] is drawn. Lines keep their width in pixels, and need no multisampling to be smooth.

mod material;
mod render;

use std::sync::Arc;

use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy_egui::egui::Color32;

use super::foundation::BasePlugin;
use crate::geometry::{DAffine3, DVec3, Plane};

plugin!(pub(crate) BatchPlugin, build);

fn build(app: &mut App) {
    app.add_plugins(BasePlugin);
    if app.get_sub_app(RenderApp).is_some() {
        material::build(app);
        render::build(app);
    }
}

/// As the colour of anything in a batch: take the colour from the [`Look`], so that it can change at no cost.
pub(crate) const FROM_LOOK: Color32 = Color32::PLACEHOLDER;

/// How a line is broken, or what shape a point has. The shader knows these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    /// An unbroken line, or a dot.
    Solid = 0,
    /// A dashed line, or a ring.
    Dashed = 1,
    /// A dotted line, or a cross.
    Dotted = 2,
}

/// How a line or a point is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub colour: Color32,
    /// In logical pixels, up to 31.
    pub width: f32,
    pub pattern: Pattern,
}

impl Pen {
    pub(super) fn new(colour: Color32, width: f32) -> Self {
        Self { colour, width, pattern: Pattern::Solid }
    }

    pub(super) fn with(self, pattern: Pattern) -> Self {
        Self { pattern, ..self }
    }
}

/// Points, lines and faces that are drawn together.
#[derive(Debug, Default)]
pub(crate) struct Batch {
    /// The first point. All are stored from here, so that `f32` serves far from the origin.
    origin: Option<DVec3>,
    faces: Vec<Corner>,
    veils: Vec<Corner>,
    strokes: Vec<Stroke>,
}

#[derive(Debug)]
struct Corner {
    point: Vec3,
    /// Zero where there is no lighting.
    normal: Vec3,
    colour: Color32,
}

#[derive(Debug)]
struct Stroke {
    ends: [Vec3; 2],
    pen: Pen,
    is_point: bool,
    /// The normals of the two facets, for a line that shows only where they make a silhouette.
    between: Option<[Vec3; 2]>,
}

impl Batch {
    pub(super) fn point(&mut self, point: DVec3, pen: Pen) {
        let ends = [self.local(point); 2];
        self.strokes.push(Stroke { ends, pen, is_point: true, between: None });
    }

    pub(super) fn line(&mut self, ends: [DVec3; 2], pen: Pen) {
        let ends = ends.map(|end| self.local(end));
        self.strokes.push(Stroke { ends, pen, is_point: false, between: None });
    }

    /// A line that shows only while one of two facets faces the viewer and the other does not.
    pub(super) fn silhouette(&mut self, ends: [DVec3; 2], normals: [DVec3; 2], pen: Pen) {
        let ends = ends.map(|end| self.local(end));
        self.strokes.push(Stroke { ends, pen, is_point: false, between: Some(normals.map(DVec3::as_vec3)) });
    }

    /// A line that shows only while the face that it is drawn on, with this normal, faces the viewer.
    pub(super) fn marking(&mut self, ends: [DVec3; 2], normal: DVec3, pen: Pen) {
        self.silhouette(ends, [normal, DVec3::ZERO], pen);
    }

    /// An opaque triangle with a normal at each corner. With normals of zero it is not lit.
    pub(super) fn face(&mut self, corners: [DVec3; 3], normals: [DVec3; 3], colour: Color32) {
        for (corner, normal) in corners.into_iter().zip(normals) {
            let point = self.local(corner);
            self.faces.push(Corner { point, normal: normal.as_vec3(), colour });
        }
    }

    /// A convex polygon that is not lit, and is as translucent as its colour.
    pub(super) fn veil(&mut self, corners: &[DVec3], colour: Color32) {
        for pair in corners.windows(2).skip(1) {
            for corner in [corners[0], pair[0], pair[1]] {
                let point = self.local(corner);
                self.veils.push(Corner { point, normal: Vec3::ZERO, colour });
            }
        }
    }

    fn local(&mut self, point: DVec3) -> Vec3 {
        (point - *self.origin.get_or_insert(point)).as_vec3()
    }
}

/// How opaque faces are filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fill {
    Lit,
    /// In one colour, only to hide what is behind.
    Flat,
    None,
}

/// What can change about a batch without gathering it again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Look {
    /// For faces and veils whose colour is [`FROM_LOOK`].
    pub faces: Color32,
    /// For lines and points whose colour is [`FROM_LOOK`].
    pub lines: Color32,
    pub fill: Fill,
    /// The colour of lines and points where a face hides them; they are dashed there. `None` leaves them out.
    pub hidden: Option<Color32>,
    /// Whether veils, lines and points show through everything.
    pub on_top: bool,
    /// Of veils, lines and points.
    pub opacity: f32,
    /// Veils, lines and points of a higher layer are drawn over those of a lower one. Solids are in layer 0.
    pub layer: i8,
    /// Only what is below this plane, in the document's coordinates, is drawn.
    pub clip: Option<Plane>,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            faces: Color32::GRAY,
            lines: Color32::BLACK,
            fill: Fill::Lit,
            hidden: None,
            on_top: false,
            opacity: 1.0,
            layer: 0,
            clip: None,
        }
    }
}

/// A batch on show. The default shows nothing. Entities may share a batch, and then share its meshes.
#[derive(Component, Clone, Debug, Default)]
pub(crate) struct Shown {
    pub batch: Option<Arc<Batch>>,
    /// From the batch's coordinates to the document's.
    pub placement: DAffine3,
    pub look: Look,
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        self.batch.as_ref().map(Arc::as_ptr) == other.batch.as_ref().map(Arc::as_ptr)
            && (self.placement, self.look) == (other.placement, other.look)
    }
}

impl Shown {
    /// A batch in the document's coordinates.
    pub(super) fn new(batch: Batch, look: Look) -> Self {
        Self { batch: Some(Arc::new(batch)), placement: DAffine3::IDENTITY, look }
    }
}

#[cfg(test)]
impl Shown {
    /// How many opaque triangles, translucent triangles, and lines or points there are.
    pub(super) fn counts(&self) -> [usize; 3] {
        self.batch.as_ref().map_or([0; 3], |batch| [batch.faces.len() / 3, batch.veils.len() / 3, batch.strokes.len()])
    }
}
