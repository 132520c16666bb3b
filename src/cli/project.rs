//! `threeview project`: from a solid to its drawing.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use itertools::Itertools;
use serde_json::json;

use super::files::{Input, Output, Target};
use super::info::views_json;
use super::session::{Report, Session};
use super::{Result, values};
use crate::drawing::{Drawing, Frame, Tangents, View, ViewName, draw_section, draw_with};
use crate::formats::{FileError, Format, add_labels};
use crate::geometry::Plane;
use crate::solid::Solid;

/// Draw the views of a solid, with exact hidden lines
#[derive(Args)]
#[command(after_help = "Examples:
  threeview project part.stl -o sheet.pdf
  threeview project part.stl --views top,front --section 1,0,0,-10 -o sheet.dxf
  threeview project part.stl --from 1,-2,1 --no-hidden -o picture.svg")]
pub(super) struct Project {
    /// The solid, surface or wireframe to draw; - is standard input
    solid: PathBuf,
    /// The file to write: .dxf, .svg, .pdf, .png, .ron or .txt [default: standard output, unless --json is given]
    #[arg(short, long = "output", value_name = "OUT")]
    out: Option<PathBuf>,
    /// The views to draw [default: top,front,side, and on a sheet iso]
    #[arg(long, value_delimiter = ',', ignore_case = true, value_parser = values::one_of(&ViewName::STANDARD, word))]
    views: Vec<ViewName>,
    /// Draw a view named custom, seen from this direction
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = values::direction)]
    from: Option<Plane>,
    /// Draw a view named custom, on the plane Ax + By + Cz + D = 0
    #[arg(long, value_name = "A,B,C,D", allow_hyphen_values = true, value_parser = values::plane)]
    #[arg(conflicts_with = "from")]
    plane: Option<Plane>,
    /// Add a section view of what lies below the plane Ax + By + Cz + D = 0
    #[arg(long, value_name = "A,B,C,D", allow_hyphen_values = true, value_parser = values::plane)]
    section: Option<Plane>,
    /// Leave out creases up to this angle; 0 draws them all [default: recognise the facets of curves]
    #[arg(long, value_name = "DEG", value_parser = angle)]
    smooth_angle: Option<f64>,
    /// Leave out the hidden lines
    #[arg(long)]
    no_hidden: bool,
    /// Draw the edges where a curved face runs smoothly into another [default: only in the isometric, and thin]
    #[arg(long)]
    tangent_edges: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

fn word(name: ViewName) -> &'static str {
    match name {
        ViewName::Top => "top",
        ViewName::Front => "front",
        ViewName::Side => "side",
        ViewName::Bottom => "bottom",
        ViewName::Back => "back",
        ViewName::Left => "left",
        ViewName::Iso => "iso",
        ViewName::Custom => "custom",
    }
}

fn angle(text: &str) -> std::result::Result<f64, String> {
    Some(values::finite(text)?)
        .filter(|degrees| (0.0..180.0).contains(degrees))
        .ok_or_else(|| "give 0 or more degrees, and less than 180".to_owned())
}

impl Project {
    pub(super) fn run(self, session: &mut Session) -> Result<Report> {
        let target = session.named_or_printed(self.out.as_deref()).map(|path| self.target(&path)).transpose()?;
        let mut solid = self.input.read_solid(&self.solid, session)?;
        if let Some(degrees) = self.smooth_angle {
            solid = Arc::new(Arc::unwrap_or_clone(solid).with_smooth_angle(degrees));
        }
        let format = target.as_ref().and_then(|target| target.format);
        let drawing = self.draw(&solid, format, session).map_err(|error| error.in_file(&self.solid))?;
        // Writing a large drawing needs the solid's memory.
        drop(solid);
        let json = json!({ "views": views_json(&drawing), "files": [] });
        match target {
            Some(target) => target.write(&drawing.into(), json, session),
            None => Ok(Report::new("", json)),
        }
    }

    fn target(&self, path: &Path) -> Result<Target> {
        let mut target = Target::new(path, self.output.options().titled_after(&self.solid))?;
        target.options.sheet.cutting_plane = self.section;
        match target.format {
            Some(format) if !format.holds_drawing() => Err(FileError::new(format!("{format} cannot hold a drawing"))
                .with_cure("write .dxf, .svg, .pdf, .png or .txt")
                .in_output(path)),
            _ => Ok(target),
        }
    }

    fn draw(&self, solid: &Solid, format: Option<Format>, session: &Session) -> Result<Drawing> {
        let custom = self.from.or(self.plane).map(Frame::facing);
        let pictorial = format.filter(|format| format.is_sheet()).map(|_| ViewName::Iso);
        let usual = ViewName::THREE.into_iter().chain(pictorial).collect_vec();
        let names = if self.views.is_empty() && custom.is_none() { &usual } else { &self.views };
        let frames = names.iter().unique().filter_map(|name| name.frame()).chain(custom).collect_vec();
        let tangents = if self.tangent_edges { Tangents::Drawn } else { Tangents::LeftOut };
        let mut drawing = draw_with(solid, &frames, tangents, &session.progress)?;
        if let Some(view) = drawing.views.last_mut().filter(|_| custom.is_some()) {
            view.name = ViewName::Custom;
        }
        if format.is_some_and(Format::has_labels) {
            add_labels(&mut drawing, solid);
        }
        if let Some(plane) = self.section {
            let mut section = draw_section(solid, plane, &session.progress)?;
            if section.cut_loops.is_empty() {
                return Err(
                    FileError::new("the section plane misses the solid").with_cure("`threeview info` gives its bounds")
                );
            }
            section.name = ViewName::Custom;
            drawing.views.push(section);
        }
        if self.no_hidden {
            drawing.views.iter_mut().for_each(View::remove_hidden);
        }
        Ok(drawing)
    }
}
