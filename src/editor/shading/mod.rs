//! The four ways to show a solid.

use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers};

use super::batch::{BatchPlugin, Fill, Look, Shown};
use super::figure::{Concealed, Figure, FigurePlugin, Prepared};
use super::foundation::{EditorSet, Palette, Theme};
use super::toolkit::{Action, AppUi, Menu, icons};
use crate::solid::SolidKind;

plugin!(
    /// Makes a [`Figure`] of each object, and draws it as the [`Shading`] says.
    ///
    /// ```
    /// use bevy::prelude::*;
    /// use threeview::editor::{DocumentCommand, Edit, Face, Shading, ShadingPlugin};
    /// use threeview::formats::Object;
    /// use threeview::solid::Solid;
    ///
    /// let mut app = App::new();
    /// app.add_plugins((MinimalPlugins, ShadingPlugin)).insert_resource(Shading::HiddenDashed);
    /// let pyramid = Object::new("Pyramid", Solid::pyramid(4, 10.0, 10.0)?);
    /// app.world_mut().write_message(DocumentCommand::Apply(Edit::add([pyramid])));
    /// app.update();
    /// assert_eq!(app.world_mut().query::<&Face>().iter(app.world()).count(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub ShadingPlugin,
    build
);

fn build(app: &mut App) {
    app.add_plugins((FigurePlugin, BatchPlugin))
        .init_resource::<Shading>()
        .register_required_components::<Figure, Shown>()
        .add_systems(Update, shade_figures.in_set(EditorSet::Gather));
    let choices = [
        ("Shaded with edges", Shading::Shaded, Key::Num6, icons::CIRCLE_HALF),
        ("Wireframe", Shading::Wireframe, Key::Num7, icons::CUBE_TRANSPARENT),
        ("Hidden lines removed", Shading::HiddenRemoved, Key::Num8, icons::CUBE),
        ("Hidden lines dashed", Shading::HiddenDashed, Key::Num9, icons::CIRCLE_DASHED),
    ];
    let choose =
        |(label, shading, key, icon)| Action::choosing(label, shading).keys(Modifiers::NONE, key).in_view_bar(icon);
    app.add_actions(Menu::View, choices.map(choose));
}

/// How solids are shown in the 3D view.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shading {
    /// Lit faces, and the edges that are seen.
    #[default]
    Shaded,
    /// Every edge, and no faces.
    Wireframe,
    /// Only the edges that are seen.
    HiddenRemoved,
    /// The edges that are seen, and the others dashed.
    HiddenDashed,
}

impl Shading {
    pub(crate) fn look(self, palette: &Palette, colour: usize) -> Look {
        let unlit = Look { faces: palette.paper, lines: palette.ink, fill: Fill::Flat, ..default() };
        match self {
            Self::Shaded => Look { faces: palette.solid(colour), lines: palette.edge, ..default() },
            Self::Wireframe => Look { fill: Fill::None, ..unlit },
            Self::HiddenRemoved => unlit,
            Self::HiddenDashed => Look { hidden: Some(palette.faint_ink), ..unlit },
        }
    }

    /// Whether edges behind faces are shown, and so can be picked.
    pub(crate) fn shows_hidden(self) -> bool {
        matches!(self, Self::Wireframe | Self::HiddenDashed)
    }
}

pub(super) fn shade_figures(
    mut figures: Query<(&Figure, &Prepared, Has<Concealed>, &mut Shown)>,
    shading: Res<Shading>,
    theme: Res<Theme>,
) {
    for (figure, prepared, is_concealed, mut shown) in &mut figures {
        let shading = if figure.solid.kind() == SolidKind::Wireframe { Shading::Wireframe } else { *shading };
        let shape = prepared.shape.as_ref().filter(|_| figure.visible && !is_concealed);
        shown.set_if_neq(Shown {
            batch: shape.map(|shape| shape.batch.clone()),
            placement: figure.placement,
            look: shading.look(theme.palette(), figure.colour),
        });
    }
}

#[cfg(test)]
mod tests;
