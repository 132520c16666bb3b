//! A drawing from several files, with a view in each.

use std::path::Path;

use super::detect::detect;
use super::error::{FileError, Result, warning_in};
use super::read::of_views;
use super::text::decode;
use super::typed::{Lists, axes, views};
use super::{Content, Format, Loaded, ReadOptions, read, read_bytes, read_file, sheet};
use crate::drawing::{Drawing, View, ViewName};
use crate::geometry::{Bounds, DVec2, DVec3, Precision, Progress, Tolerance};

/// Reads one drawing from one file, or from a file for each view.
///
/// A file that does not name its view is known by its own name, such as `bracket-top.txt`. Each file may have an
/// origin of its own. One path alone is read as by [`read`], whatever it holds.
///
/// ```
/// use threeview::drawing::ViewName;
/// use threeview::formats::{ReadOptions, read_views};
/// use threeview::geometry::Progress;
///
/// let folder = tempfile::tempdir()?;
/// let paths = ["part-top.txt", "part-front.txt"].map(|name| folder.path().join(name));
/// for path in &paths {
///     std::fs::write(path, "3\n0 0\n4 0\n0 3\n3\n0 1 solid\n1 2 solid\n2 0 solid\n")?;
/// }
///
/// let loaded = read_views(&paths, &ReadOptions::default(), &Progress::new())?;
/// assert_eq!(loaded.content.drawing().expect("these are views").views[1].name, ViewName::Front);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_views(paths: &[impl AsRef<Path>], options: &ReadOptions, progress: &Progress) -> Result<Loaded, FileError> {
    match paths {
        [] => return Err(FileError::new("no file was named").with_cure("give one, or one for each view")),
        [path] => return read(path, options, progress),
        _ => {}
    }
    let (mut sheets, mut others) = (Vec::new(), Vec::new());
    for path in paths.iter().map(AsRef::as_ref) {
        let bytes = read_file(path, progress)?;
        match options.format.or_else(|| detect(&bytes)) {
            Some(format @ (Format::Dxf | Format::Dwg | Format::Svg | Format::Pdf)) => {
                sheets.push(sheet::ViewFile { path, bytes, format, name: view_in_name(path) });
            }
            _ => others.push((path, bytes)),
        }
    }
    if let Some(first) = sheets.first() {
        let mixed = FileError::new("views on sheets cannot be mixed with other formats").with_cure("convert them");
        return if others.is_empty() {
            sheet::read_views(&sheets, options, progress)
        } else {
            Err(mixed.in_file(first.path))
        };
    }
    let (mut whole, mut warnings) = (Drawing::new(Vec::new()), Vec::new());
    let mut format = Format::Views;
    for (path, bytes) in others {
        let loaded = read_part(path, &bytes, &ReadOptions { units: None, ..options.clone() }, progress)
            .map_err(|error| error.in_file(path))?;
        warnings.extend(loaded.warnings.iter().map(|warning| warning_in(path, warning)));
        format = loaded.format;
        join(&mut whole, &loaded.content).map_err(|error| error.in_file(path))?;
    }
    if options.axes.is_none() && !axes::readings(&whole, None).iter().any(|reading| axes::lines_up(&reading.drawing)) {
        share_origin(&mut whole.views);
    }
    Ok(Loaded { warnings, ..of_views(&whole, format, options) })
}

fn read_part(path: &Path, bytes: &[u8], options: &ReadOptions, progress: &Progress) -> Result<Loaded> {
    match options.format.or_else(|| detect(bytes)) {
        Some(Format::Views | Format::EdgeList | Format::MatchedViews) => {
            let mut warnings = Vec::new();
            let drawing = views::read(Lists::new(&decode(bytes), &mut warnings, progress), view_in_name(path))?;
            Ok(Loaded { warnings, ..Loaded::new(drawing, Format::Views) })
        }
        _ => read_bytes(bytes, options, progress),
    }
}

/// The view that the last telling word of a file's name names.
fn view_in_name(path: &Path) -> Option<ViewName> {
    let stem = path.file_stem()?.to_string_lossy();
    let words: Vec<&str> = stem.split(|character: char| !character.is_alphabetic()).collect();
    // Longer phrases come first, or "left side view" would be the side view.
    (1..=3).rev().flat_map(|length| words.windows(length).rev()).find_map(|phrase| views::name_of(&phrase.concat()))
}

fn join(whole: &mut Drawing, part: &Content) -> Result<()> {
    let part = part
        .drawing()
        .ok_or_else(|| FileError::new("it holds no view").with_cure("give a solid or a wireframe on its own"))?;
    if let Some(view) = part.views.iter().find(|view| whole.view(view.name).is_some()) {
        return Err(FileError::new(format!("an earlier file gave the {} view already", view.name))
            .with_cure("give each view once"));
    }
    whole.views.extend_from_slice(&part.views);
    whole.has_line_types &= part.has_line_types;
    let bounds = Bounds::of(
        whole
            .views
            .iter()
            .map(axes::extent)
            .filter(|extent| !extent.is_empty())
            .flat_map(|extent| [extent.min, extent.max]),
    );
    let tolerance = |precision: Precision| Tolerance::new(bounds, precision);
    if tolerance(part.precision) > tolerance(whole.precision) {
        whole.precision = part.precision;
    }
    Ok(())
}

/// Moves each view so that the model starts, along every axis, where the first view to show that axis has it start.
fn share_origin(views: &mut [View]) {
    let mut starts = [None; 3];
    for view in views.iter_mut().filter(|view| view.frame.toward.abs().max_element() == 1.0) {
        let (extent, mut shift) = (axes::extent(view), DVec3::ZERO);
        for axis in (0..3).filter(|&axis| view.frame.toward[axis] == 0.0 && !extent.is_empty()) {
            shift[axis] = *starts[axis].get_or_insert(extent.min[axis]) - extent.min[axis];
        }
        let shift: DVec2 = view.frame.image(shift);
        let ends = view.lines.iter_mut().flat_map(|line| [&mut line.start, &mut line.end]);
        let centres = view.arcs.iter_mut().map(|arc| &mut arc.centre);
        let others = view.centre_lines.iter_mut().flatten().chain(view.labels.iter_mut().map(|(_, place)| place));
        ends.chain(centres).chain(others).for_each(|point| *point += shift);
    }
}
