//! What the formats of sheets share: from a sheet that was read to its drawings, and from a drawing to a page.

mod canvas;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

pub(super) use canvas::{CURVE_STEPS, Canvas, Pencil};

use super::Unit;
use super::error::{FileError, Result, warning_in};
use super::pace::{abandonable, parse_abandonably};
use super::text::decode;
use super::{Content, Document, Format, Loaded, ReadOptions, dxf, pdf, png, svg};
use crate::drawing::sheet::{LayoutError, Page, Sheet, SheetError, SheetOptions};
use crate::drawing::{Drawing, ViewName};
use crate::geometry::Progress;
use crate::reconstruct::Reading;

fn parse(
    bytes: &[u8],
    format: Format,
    unit: Option<Unit>,
    warnings: &mut Vec<String>,
    progress: &Progress,
) -> Result<Sheet> {
    if format == Format::Dxf {
        dxf::read(bytes, unit, warnings, progress)
    } else {
        parse_abandonably(&decode(bytes), warnings, progress, move |text, warnings, progress| {
            svg::read(text, unit, warnings, progress)
        })
    }
}

/// Reads a DXF or SVG file, and finds its views.
pub(super) fn read(
    bytes: &[u8],
    format: Format,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
    progress: &Progress,
) -> Result<Loaded> {
    let mut sheet = parse(bytes, format, options.units, warnings, progress)?;
    sheet.find_views(progress)?;
    loaded(sheet, format, options, progress)
}

/// A DXF or SVG file that holds one view.
pub(super) struct ViewFile<'a> {
    pub(super) path: &'a Path,
    pub(super) bytes: Vec<u8>,
    pub(super) format: Format,
    /// The view that the file's name tells.
    pub(super) name: Option<ViewName>,
}

/// Reads one drawing from a file for each view.
pub(super) fn read_views(files: &[ViewFile], options: &ReadOptions, progress: &Progress) -> Result<Loaded> {
    let (mut whole, mut warnings) = (Sheet::default(), Vec::new());
    for file in files {
        let mut own = Vec::new();
        add_view(&mut whole, file, options.units, &mut own, progress).map_err(|error| error.in_file(file.path))?;
        warnings.extend(own.iter().map(|warning| warning_in(file.path, warning)));
    }
    let mut loaded = loaded(whole, files.first().map_or(Format::Dxf, |file| file.format), options, progress)?;
    loaded.warnings.splice(..0, warnings);
    Ok(loaded)
}

fn add_view(
    whole: &mut Sheet,
    file: &ViewFile,
    unit: Option<Unit>,
    warnings: &mut Vec<String>,
    progress: &Progress,
) -> Result<()> {
    let name = file.name.filter(|name| !matches!(name, ViewName::Iso | ViewName::Custom)).ok_or_else(|| {
        FileError::new("the file's name does not tell which view it holds")
            .with_cure("put top, front, side, left, bottom or back in the name, as in bracket-top.dxf")
    })?;
    if whole.taken().iter().any(|view| view.name == name) {
        return Err(
            FileError::new(format!("an earlier file gave the {name} view already")).with_cure("give each view once")
        );
    }
    whole.add_view(name, parse(&file.bytes, file.format, unit, warnings, progress)?, progress).map_err(|error| {
        match error {
            SheetError::NoViews => {
                FileError::new("the file has no lines that could be edges").with_cure("check its layers")
            }
            error => error.into(),
        }
    })
}

fn loaded(sheet: Sheet, format: Format, options: &ReadOptions, progress: &Progress) -> Result<Loaded> {
    let (sheet, mut readings, mut warnings) = (Arc::new(sheet), Vec::new(), Vec::new());
    let drawings = sheet.drawings(progress);
    progress.check()?;
    if let Ok(drawings) = drawings {
        readings.extend(drawings.into_iter().map(|(name, drawing)| Reading { name, drawing }));
        let skipped = sheet.skipped();
        warnings.extend((!skipped.is_empty()).then(|| format!("skipped {}", skipped.join(", "))));
    } else if !options.takes_any_sheet {
        return Err(refusal(&sheet));
    }
    let content =
        readings.first().map_or_else(|| Content::from(Document::default()), |first| first.drawing.clone().into());
    Ok(Loaded { readings, warnings, sheet: Some(sheet), ..Loaded::new(content, format) })
}

/// Why a sheet gives no drawing, with what it does hold.
pub(crate) fn refusal(sheet: &Sheet) -> FileError {
    match sheet.drawings(&Progress::new()).err().unwrap_or(SheetError::NoViews) {
        SheetError::NoViews => {
            let mut error = FileError::from(SheetError::NoViews);
            let skipped = sheet.skipped();
            let holds = if skipped.is_empty() { "nothing".to_owned() } else { skipped.join(", ") };
            error.cause += &format!(" (the sheet holds {})", holds.replace(" outside the views", ""));
            error
        }
        error => error.into(),
    }
}

impl From<SheetError> for FileError {
    fn from(error: SheetError) -> Self {
        let cure = match error {
            SheetError::Cancelled(cancelled) => return cancelled.into(),
            SheetError::NoViews => {
                "put two or three views above and beside each other, give a file for each view, or mark them in the editor"
            }
            SheetError::TooDense => "save only the views",
            SheetError::Curve { .. } => "redraw it with lines and arcs, or leave it out in the editor",
        };
        Self::new(error.to_string()).with_cure(cure)
    }
}

/// Lays a drawing out, and writes it in one of the formats of sheets.
pub(super) fn write(drawing: &Drawing, format: Format, options: &SheetOptions, progress: &Progress) -> Result<Vec<u8>> {
    let page = Page::lay_out(drawing, options, progress).map_err(|error| match error {
        LayoutError::Cancelled(cancelled) => cancelled.into(),
        LayoutError::DoesNotFit(_) => {
            FileError::new(error.to_string()).with_cure("choose a smaller scale or larger paper")
        }
    })?;
    write_page(&page, format, progress)
}

/// The bytes of a page as DXF, SVG, PDF or else PNG.
pub(super) fn write_page(page: &Page, format: Format, progress: &Progress) -> Result<Vec<u8>> {
    let undrawn = |error| FileError::new(format!("the sheet could not be drawn: {error}"));
    match format {
        Format::Dxf => Ok(dxf::write(page, progress).into_bytes()),
        Format::Svg => Ok(svg::write(page, progress).into_bytes()),
        Format::Pdf => pdf::write(page, progress).map_err(undrawn),
        _ => {
            let (picture, size) = (svg::write(page, progress), page.size);
            abandonable(progress, move || png::write(&picture, size).map_err(undrawn))
        }
    }
}

/// The comment that tells a reader how exact the page's views are, since its numbers no longer show that.
pub(super) fn precision_comment(page: &Page) -> String {
    format!("# precision {:.3e}", page.precision)
}
