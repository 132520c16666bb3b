//! The text formats that people type by hand: lists of rows, each under its count.
//!
//! A count stands alone on its row and no item does, so a list shows its own length even when its count is wrong.

pub(super) mod axes;
pub(super) mod labelled_solid;
pub(super) mod labelled_views;
mod labels;
pub(super) mod planar_mesh;
pub(super) mod solid;
#[cfg(test)]
mod tests;
pub(super) mod views;

use itertools::Itertools;

use super::error::{FileError, Result};
use super::pace::pace;
use super::text::{Row, Rows};
use super::{Format, limits, number};
use crate::geometry::Progress;

/// A file of counted lists, as far as it has been read.
pub(super) struct Lists<'a> {
    text: &'a str,
    rows: Rows<'a>,
    warnings: &'a mut Vec<String>,
    progress: &'a Progress,
}

impl<'a> Lists<'a> {
    pub(super) fn new(text: &'a str, warnings: &'a mut Vec<String>, progress: &'a Progress) -> Self {
        Self { text, rows: after_title(text), warnings, progress }
    }

    fn pace(&self, step: usize) -> Result<()> {
        pace(step, || 1.0 - self.rows.bytes_left() as f32 / self.text.len() as f32, self.progress)
    }

    fn has_count_next(&self) -> bool {
        self.rows.peek().is_some_and(|row| lone_number(&row).is_some())
    }

    /// Reads the number with which a labelled format opens.
    fn marker(&mut self, marker: usize) -> Result<()> {
        let what = format!("the opening \"{marker}\"");
        let row = self.rows.expect(&what)?;
        if lone_number(&row) == Some(marker) { Ok(()) } else { Err(row.unexpected(&what)) }
    }

    /// Reads a count and the rows under it. `things` is a plural.
    fn list<T>(&mut self, things: &str, parse: impl Fn(&Row<'a>) -> Result<T>) -> Result<Vec<T>> {
        self.grouped_list(things, 1, parse)
    }

    /// Reads a count, and `rows_each` rows for each thing that it counts.
    fn grouped_list<T>(
        &mut self,
        things: &str,
        rows_each: usize,
        parse: impl Fn(&Row<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let what = format!("the number of {things}");
        let header = self.rows.expect(&what)?;
        if width(&header) != 1 {
            return Err(header.unexpected(&what));
        }
        let stated = header.count(header.keyword(), things)?;
        let items = self.items(stated * rows_each, parse)?;
        if items.len() % rows_each != 0 {
            let cause = format!("{things} take {rows_each} rows each, but {} rows follow", items.len());
            return Err(header.error(cause).with_cure("add the missing row"));
        }
        self.warnings.extend(header.miscount(stated, items.len() / rows_each, things));
        Ok(items)
    }

    /// Reads rows up to the next count, the next view, or free text.
    fn items<T>(&mut self, expected: usize, parse: impl Fn(&Row<'a>) -> Result<T>) -> Result<Vec<T>> {
        let (mut items, mut item_width) = (Vec::new(), 0);
        while let Some(row) = self.rows.peek() {
            self.pace(items.len())?;
            let mut after = self.rows.clone();
            after.next();
            match parse(&row) {
                Ok(item) => items.push(item),
                Err(error) => {
                    let is_prose = !is_number(row.keyword()) && width(&row) != item_width;
                    let is_last = || after.peek().is_none_or(|next| parse(&next).is_err());
                    let is_over = is_heading(&row) || ((items.len() >= expected || is_prose) && is_last());
                    return if is_over { Ok(items) } else { Err(error) };
                }
            }
            limits::check_count(items.len(), "rows")?;
            (item_width, self.rows) = (width(&row), after);
        }
        Ok(items)
    }

    /// Whatever follows the data is free text. More rows of numbers are likelier a slip, which must not go unsaid.
    fn finish(mut self) {
        if let Some(row) = self.rows.find(|row| row.is_all_numbers() || views::name_in(row).is_some()) {
            self.warnings.push(format!("line {} and all after it come after the data, and were not read", row.line));
        }
    }
}

fn is_heading(row: &Row<'_>) -> bool {
    lone_number(row).is_some() || views::name_in(row).is_some() || row.keyword().eq_ignore_ascii_case("hidden")
}

fn is_number(field: &str) -> bool {
    number::parse(field).is_some()
}

/// The number of fields, leaving out the word after a count such as "8 vertices".
fn width(row: &Row<'_>) -> usize {
    let nouns = ["vertices", "points", "edges", "lines", "faces", "surfaces"];
    match row.fields().collect_array() {
        Some([_, word]) if nouns.iter().any(|noun| word.eq_ignore_ascii_case(noun)) => 1,
        _ => row.fields().count(),
    }
}

fn lone_number(row: &Row<'_>) -> Option<usize> {
    number::parse_whole(row.keyword()).filter(|_| width(row) == 1)
}

/// The rows from the first that is data. A title may itself be the name of a view, but then no count follows it.
fn after_title(text: &str) -> Rows<'_> {
    const TITLE_ROWS: usize = 12;
    let mut rows = Rows::new(text);
    for _ in 0..=TITLE_ROWS {
        let mut after = rows.clone();
        let Some(row) = after.next() else { break };
        let is_view = views::name_in(&row).is_some() && after.peek().is_some_and(|next| is_first_of_view(&next));
        if is_view || row.is_all_numbers() || lone_number(&row).is_some() {
            return rows;
        }
        rows = after;
    }
    Rows::new(text)
}

/// Adds to an error that the opening rows were skipped, if they were: a slip in the first row makes it a title, and
/// shows only further down.
pub(super) fn mention_title(mut error: FileError, text: &str) -> FileError {
    if let (Some(first), Some(data)) = (Rows::new(text).next(), after_title(text).next())
        && first.line < data.line
    {
        error.cause += &format!(" (all before line {} was taken as a title)", data.line);
    }
    error
}

fn is_first_of_view(row: &Row<'_>) -> bool {
    is_number(row.keyword()) || row.keyword().eq_ignore_ascii_case("visible")
}

fn ends_in_line_type(row: &Row<'_>) -> bool {
    row.exactly("").is_ok_and(|[from, _, kind]| is_number(from) && views::line_kind(row, kind).is_ok())
}

/// Tells these formats apart, and from a planar mesh and an OFF file with no keyword, by the widths of the first rows.
pub(super) fn detect(text: &str) -> Option<Format> {
    let mut rows = after_title(text);
    let (first, second) = (rows.next()?, rows.next()?);
    if views::name_in(&first).is_some() {
        let is_edge_list = second.keyword().eq_ignore_ascii_case("visible");
        return Some(if is_edge_list { Format::EdgeList } else { Format::Views });
    }
    first.fields().take(width(&first)).try_for_each(|field| number::parse_whole(field).map(drop))?;
    match (width(&first), width(&second), lone_number(&first)) {
        (1, 1, Some(2)) => Some(Format::LabelledViews),
        (1, 1, Some(3)) => Some(Format::LabelledSolid),
        // A misspelt name passes for a title, and the reader of `views` is the one to say so.
        (1, 2, _) if Rows::new(text).any(|row| ends_in_line_type(&row)) => Some(Format::Views),
        (1, 2, _) => Some(Format::MatchedViews),
        (1, _, _) => Some(Format::Solid),
        (2, 2, _) => Some(Format::PlanarMesh),
        (2 | 3, 3, _) => Some(Format::Off),
        _ => None,
    }
}
