//! The options of a sheet, for every command that can write one.

use clap::Args;

use super::values;
use crate::drawing::MetricThread;
use crate::drawing::sheet::{Dimensions, Paper, Projection, SheetOptions, SheetUnits};

#[derive(Args, Clone)]
#[command(next_help_heading = "Sheets (DXF, SVG, PDF, PNG)")]
pub(super) struct Sheet {
    /// Place the views in first angle, not third
    #[arg(long)]
    first_angle: bool,
    /// The name in the title block [default: from the name of the file]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// The paper [default: the smallest on which the dimensions are legible]
    #[arg(long, ignore_case = true, value_parser = values::one_of(Paper::ALL, Paper::name))]
    paper: Option<Paper>,
    /// The scale on paper, such as 1:2 [default: the greatest standard one that fits]
    #[arg(long, value_name = "RATIO", value_parser = ratio)]
    sheet_scale: Option<f64>,
    /// How much to dimension [default: full]
    #[arg(long, ignore_case = true)]
    #[arg(value_parser = values::one_of(&[Dimensions::Full, Dimensions::Overall, Dimensions::None], word))]
    dimensions: Option<Dimensions>,
    /// The unit of the dimensions [default: mm]
    #[arg(long, value_name = "UNIT", ignore_case = true, value_parser = values::one_of(&SheetUnits::ALL, SheetUnits::symbol))]
    sheet_units: Option<SheetUnits>,
    /// Note as tapped the holes that have the drill size of these threads, such as M5,M8
    #[arg(long, value_name = "THREADS", value_delimiter = ',', value_parser = thread)]
    thread: Vec<MetricThread>,
    /// The material in the title block
    #[arg(long, value_name = "TEXT")]
    material: Option<String>,
    /// Its density in g/cm³, for the mass in the title block
    #[arg(long, value_name = "NUMBER", value_parser = values::positive)]
    density: Option<f64>,
    /// The number of the drawing
    #[arg(long, value_name = "TEXT")]
    number: Option<String>,
    /// Its revision
    #[arg(long, value_name = "TEXT")]
    revision: Option<String>,
    /// Who drew it
    #[arg(long, value_name = "TEXT")]
    author: Option<String>,
    /// Its date
    #[arg(long, value_name = "TEXT")]
    date: Option<String>,
    /// The tolerance of sizes that have none of their own [default: ISO 2768-m]
    #[arg(long, value_name = "TEXT")]
    general_tolerance: Option<String>,
}

pub(super) fn ratio(text: &str) -> Result<f64, String> {
    let (paper, model) = text.split_once(':').unwrap_or((text, "1"));
    let ratio = values::positive(paper)? / values::positive(model)?;
    if ratio.is_normal() { Ok(ratio) } else { Err("the ratio is out of range".to_owned()) }
}

fn thread(name: &str) -> Result<MetricThread, String> {
    MetricThread::named(name).ok_or_else(|| "give a coarse metric thread from M1.6 to M42".to_owned())
}

fn word(dimensions: Dimensions) -> &'static str {
    ["full", "overall", "none"][dimensions as usize]
}

impl Sheet {
    /// What the flags say, and for all else what was said `before`.
    pub(super) fn over(&self, before: SheetOptions) -> SheetOptions {
        let flags = self.clone();
        SheetOptions {
            title: flags.title.or(before.title),
            projection: if flags.first_angle { Projection::FirstAngle } else { before.projection },
            paper: flags.paper.or(before.paper),
            scale: flags.sheet_scale.or(before.scale),
            dimensions: flags.dimensions.unwrap_or(before.dimensions),
            units: flags.sheet_units.unwrap_or(before.units),
            material: flags.material.or(before.material),
            density: flags.density.or(before.density),
            number: flags.number.or(before.number),
            revision: flags.revision.or(before.revision),
            author: flags.author.or(before.author),
            date: flags.date.or(before.date),
            tolerance: flags.general_tolerance.or(before.tolerance),
            threads: [before.threads, flags.thread].concat(),
            ..before
        }
    }
}
