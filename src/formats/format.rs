//! The formats, and their names and extensions.

use std::path::Path;

/// A file format. It displays as the name that `--format` takes.
///
/// ```
/// use threeview::formats::Format;
///
/// assert_eq!(Format::from_path("bracket.STP"), Some(Format::Step));
/// assert_eq!((Format::EdgeList.name(), Format::EdgeList.extension()), ("edge-list", "txt"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Text: vertices, edges and faces.
    Solid,
    /// Text: vertices and edges.
    Wireframe,
    /// Text: named views of solid and dashed lines.
    Views,
    /// Text: vertices, edges and surfaces with labels.
    LabelledSolid,
    /// Text: views whose vertices and edges have labels.
    LabelledViews,
    /// Text: three views that list their vertices in the same order.
    MatchedViews,
    /// Text: the visible and the hidden lines of each view.
    EdgeList,
    /// Text: points with whole coordinates in the plane, and faces.
    PlanarMesh,
    /// The editor's document.
    Ron,
    /// Triangles, as text or binary.
    Stl,
    /// Wavefront polygons.
    Obj,
    /// Geomview polygons.
    Off,
    /// Stanford polygons, as text or binary.
    Ply,
    /// The 3D Manufacturing Format.
    ThreeMf,
    /// ISO 10303-21 boundary models.
    Step,
    /// A drawing sheet for CAD programs.
    Dxf,
    /// A drawing sheet as vector graphics.
    Svg,
    /// A picture of a drawing sheet. Written only.
    Png,
    /// A drawing sheet to print. Written only.
    Pdf,
    /// AutoCAD's own drawings. They are only read, and only with the feature `dwg`.
    Dwg,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Solid,
        Self::Wireframe,
        Self::Views,
        Self::LabelledSolid,
        Self::LabelledViews,
        Self::MatchedViews,
        Self::EdgeList,
        Self::PlanarMesh,
        Self::Ron,
        Self::Stl,
        Self::Obj,
        Self::Off,
        Self::Ply,
        Self::ThreeMf,
        Self::Step,
        Self::Dxf,
        Self::Svg,
        Self::Png,
        Self::Pdf,
        Self::Dwg,
    ];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solid => "solid",
            Self::Wireframe => "wireframe",
            Self::Views => "views",
            Self::LabelledSolid => "labelled-solid",
            Self::LabelledViews => "labelled-views",
            Self::MatchedViews => "matched-views",
            Self::EdgeList => "edge-list",
            Self::PlanarMesh => "planar-mesh",
            Self::Ron => "ron",
            Self::Stl => "stl",
            Self::Obj => "obj",
            Self::Off => "off",
            Self::Ply => "ply",
            Self::ThreeMf => "3mf",
            Self::Step => "step",
            Self::Dxf => "dxf",
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
            Self::Dwg => "dwg",
        }
    }

    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Solid | Self::Wireframe | Self::LabelledSolid | Self::PlanarMesh => "txt",
            Self::Views | Self::LabelledViews | Self::MatchedViews | Self::EdgeList => "txt",
            _ => self.name(),
        }
    }

    /// The format that a path's extension names. `None` for `.txt`, which several formats share.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_str()?.to_ascii_lowercase();
        match extension.as_str() {
            "txt" => None,
            "stp" | "p21" => Some(Self::Step),
            _ => Self::ALL.iter().copied().find(|format| format.extension() == extension),
        }
    }

    /// Whether the format holds a drawing.
    pub(crate) fn holds_drawing(self) -> bool {
        self.is_sheet()
            || matches!(self, Self::Views | Self::LabelledViews | Self::MatchedViews | Self::EdgeList | Self::Ron)
    }

    /// Whether files of this format can be read as well as written.
    pub(crate) fn is_read(self) -> bool {
        self != Self::Png
    }

    /// Whether the format says which points of the views are one vertex.
    pub(crate) fn has_labels(self) -> bool {
        matches!(self, Self::LabelledViews | Self::MatchedViews)
    }

    /// Whether the format holds faces and nothing else, so that a wireframe cannot be written in it.
    pub(crate) fn needs_faces(self) -> bool {
        matches!(self, Self::Stl | Self::Off | Self::Ply | Self::ThreeMf | Self::Step)
    }

    #[cfg(any(test, feature = "editor"))]
    pub(crate) fn is_mesh(self) -> bool {
        matches!(self, Self::Stl | Self::Obj | Self::Off | Self::Ply | Self::ThreeMf)
    }

    pub(crate) fn is_sheet(self) -> bool {
        matches!(self, Self::Dxf | Self::Svg | Self::Png | Self::Pdf)
    }
}

impl std::fmt::Display for Format {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.name())
    }
}
