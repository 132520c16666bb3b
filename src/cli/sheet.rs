//! The options of a sheet, for every command that can write one.

use clap::Args;

use super::values;
use crate::drawing::sheet::{Paper, Projection, SheetOptions};

#[derive(Args)]
#[command(next_help_heading = "Sheets (DXF, SVG, PDF, PNG)")]
pub(super) struct Sheet {
    /// Place the views in first angle, not third
    #[arg(long)]
    first_angle: bool,
    /// The name in the title block [default: from the name of the file]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The paper [default: A4, or A3 where that spares a reduction]
    #[arg(long, ignore_case = true, value_parser = values::one_of(Paper::ALL, Paper::name))]
    paper: Option<Paper>,
    /// The scale on paper, such as 1:2 [default: the greatest standard one that fits]
    #[arg(long, value_name = "RATIO", value_parser = ratio)]
    sheet_scale: Option<f64>,
}

pub(super) fn ratio(text: &str) -> Result<f64, String> {
    let (paper, model) = text.split_once(':').unwrap_or((text, "1"));
    let ratio = values::positive(paper)? / values::positive(model)?;
    if ratio.is_normal() { Ok(ratio) } else { Err("the ratio is out of range".to_owned()) }
}

impl Sheet {
    pub(super) fn options(&self) -> SheetOptions {
        SheetOptions {
            title: self.title.clone(),
            projection: if self.first_angle { Projection::FirstAngle } else { Projection::ThirdAngle },
            paper: self.paper,
            scale: self.sheet_scale,
            ..SheetOptions::default()
        }
    }
}
