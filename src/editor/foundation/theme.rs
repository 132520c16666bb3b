//! The colours of the panels, the sheet and the 3D view.

use bevy::prelude::Resource;
use bevy_egui::egui::Color32;
use serde::{Deserialize, Serialize};

/// Light or dark.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Theme {
    /// Light lines on dark grey.
    #[default]
    Dark,
    /// Dark lines on white.
    Light,
}

impl Theme {
    pub(crate) fn palette(self) -> &'static Palette {
        match self {
            Self::Dark => &DARK,
            Self::Light => &LIGHT,
        }
    }
}

/// A colour for each purpose.
pub(crate) struct Palette {
    pub panel: Color32,
    /// Menus, dialogs and floating bars.
    pub raised: Color32,
    /// Buttons and fields at rest.
    pub control: Color32,
    pub control_hovered: Color32,
    pub border: Color32,
    pub text: Color32,
    pub weak_text: Color32,
    /// What is selected or switched on.
    pub accent: Color32,
    /// What is under the pointer.
    pub hover: Color32,
    pub good: Color32,
    pub warning: Color32,
    pub error: Color32,
    /// Behind the 3D view.
    pub backdrop: Color32,
    pub grid: Color32,
    /// Behind a drawing.
    pub paper: Color32,
    /// Visible lines on paper or on the backdrop.
    pub ink: Color32,
    /// Hidden lines.
    pub faint_ink: Color32,
    pub centre_line: Color32,
    /// The faces of the first object, the second, and so on in turn.
    solids: [Color32; 4],
    /// Edges on shaded faces.
    pub edge: Color32,
    /// Faces that a cut has made.
    pub cap: Color32,
    /// x, y and z.
    pub axes: [Color32; 3],
}

impl Palette {
    /// For hatching on paper.
    pub(crate) fn hatching(&self) -> Color32 {
        self.cap.lerp_to_gamma(self.ink, 0.3)
    }

    pub(crate) fn solid(&self, number: usize) -> Color32 {
        self.solids[number % self.solids.len()]
    }
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const DARK: Palette = Palette {
    panel: rgb(0x1d2025),
    raised: rgb(0x24282e),
    control: rgb(0x2d323a),
    control_hovered: rgb(0x3a404a),
    border: rgb(0x363b44),
    text: rgb(0xdfe3e9),
    weak_text: rgb(0x949ca9),
    accent: rgb(0x4c94ff),
    hover: rgb(0xffc043),
    good: rgb(0x4cc38a),
    warning: rgb(0xf0b042),
    error: rgb(0xff6b6b),
    backdrop: rgb(0x2b3038),
    grid: rgb(0x485160),
    paper: rgb(0x16181c),
    ink: rgb(0xe6eaf0),
    faint_ink: rgb(0x8b95a5),
    centre_line: rgb(0x4fb3b0),
    solids: [rgb(0xb4c3d8), rgb(0xb1d0bd), rgb(0xd6c7a6), rgb(0xc8b9d8)],
    edge: rgb(0x0d1014),
    cap: rgb(0xe9a061),
    axes: [rgb(0xf0605d), rgb(0x62c462), rgb(0x5b9dff)],
};

const LIGHT: Palette = Palette {
    panel: rgb(0xf6f7f9),
    raised: rgb(0xffffff),
    control: rgb(0xe7eaee),
    control_hovered: rgb(0xd9dde4),
    border: rgb(0xd3d8df),
    text: rgb(0x1f2530),
    weak_text: rgb(0x626c7b),
    accent: rgb(0x1f6fe5),
    hover: rgb(0xe88400),
    good: rgb(0x1a8a55),
    warning: rgb(0xb26a00),
    error: rgb(0xd13438),
    backdrop: rgb(0xe9ecf1),
    grid: rgb(0xaeb6c3),
    paper: rgb(0xffffff),
    ink: rgb(0x171c24),
    faint_ink: rgb(0x66707f),
    centre_line: rgb(0x12868a),
    solids: [rgb(0xc3d2e8), rgb(0xbfdfcb), rgb(0xe8d8b4), rgb(0xd8c8ea)],
    edge: rgb(0x171c24),
    cap: rgb(0xf7b577),
    axes: [rgb(0xd93f3c), rgb(0x2f9a3c), rgb(0x2a6fe0)],
};

/// How large the user wants the interface, as per cent more than is usual.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct InterfaceScale(i16);

impl InterfaceScale {
    pub(crate) fn of_percent(percent: i32) -> Self {
        Self(percent as i16 - 100)
    }

    pub(crate) fn percent(self) -> i32 {
        (100 + i32::from(self.0)).clamp(70, 250)
    }
}
