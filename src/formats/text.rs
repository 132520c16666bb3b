//! The one place where bytes become text, and text becomes numbered rows of fields.
//!
//! People type these files by hand and pass them through spreadsheets, so any encoding, line ending and separator
//! is taken.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::{FileError, Result, quoted};
use super::{limits, number};

/// Decodes UTF-8, UTF-16 with or without a byte-order mark, or else Windows-1252. Keywords and numbers are the
/// same in all legacy code pages, so a wrong guess touches only names and comments.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let bytes = &bytes[mark..];
    if encoding != UTF_8 {
        return encoding.decode_without_bom_handling(bytes).0;
    }
    std::str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// In UTF-16, every other byte of ordinary text is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(1024)];
    let zeros = |first| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd * 4 > sample.len() && even * 8 < odd => UTF_16LE,
        (even, odd) if even * 4 > sample.len() && odd * 8 < even => UTF_16BE,
        _ => UTF_8,
    }
}

/// Splits off the first line, which may end in LF, CR LF, CR, or the CR CR LF of a double conversion.
#[inline]
pub(crate) fn split_line(text: &str) -> (&str, &str) {
    let Some(end) = memchr::memchr2(b'\n', b'\r', text.as_bytes()) else { return (text, "") };
    let ending = match text.as_bytes()[end..] {
        [b'\r', b'\n', ..] => 2,
        [b'\r', b'\r', b'\n', ..] => 3,
        _ => 1,
    };
    (&text[..end], &text[end + ending..])
}

/// Every line as it stands, blank ones too, with its number from one.
pub(crate) fn lines(mut text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).map_while(move |number| {
        let line;
        (line, text) = (!text.is_empty()).then(|| split_line(text))?;
        Some((number, line))
    })
}

/// The number of the line that holds this byte of the text.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    let before = &text[..text.floor_char_boundary(offset)];
    (lines(before).count() + usize::from(before.ends_with(['\n', '\r']))).max(1)
}

/// The lines that hold something once `#` comments are taken off.
#[derive(Clone, Debug)]
pub(crate) struct Rows<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { rest: text, line: 0 }
    }

    pub(crate) fn peek(&self) -> Option<Row<'a>> {
        self.clone().next()
    }

    pub(crate) fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    /// The next row, or an error that says that the file ends where `what` should be.
    pub(crate) fn expect(&mut self, what: &str) -> Result<Row<'a>> {
        self.next().ok_or_else(|| {
            FileError::new(format!("the file ends where {what} should be"))
                .at_line(self.line.max(1))
                .with_cure("add what is missing, or correct the count")
        })
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    #[inline]
    fn next(&mut self) -> Option<Row<'a>> {
        while !self.rest.is_empty() {
            let line;
            (line, self.rest) = split_line(self.rest);
            self.line += 1;
            let row = Row::new(self.line, line);
            if !row.text.is_empty() {
                return Some(row);
            }
        }
        None
    }
}

/// What stands between the fields of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Separators {
    /// ASCII spaces and tabs, in a row that has nothing unusual.
    Plain,
    /// Any space, semicolons and quotes. A comma is a decimal comma.
    Spaces,
    /// Those, and commas.
    Commas,
}

impl Separators {
    fn holds(self, character: char) -> bool {
        // A byte-order mark turns up inside joined files, and Ctrl-Z at the end of DOS ones.
        character <= ' '
            || character.is_whitespace()
            || matches!(character, ';' | '"' | '\u{feff}' | '\u{200b}')
            || (character == ',' && self == Self::Commas)
    }

    /// A comma separates where nothing else does, or where it cannot be a decimal comma.
    fn of(text: &str) -> Self {
        let words = || text.split(|character| Self::Spaces.holds(character)).filter(|word| !word.is_empty());
        let is_list = |word: &str| word.starts_with(',') || word.ends_with(',') || word.matches(',').count() > 1;
        if words().count() == 1 || words().any(is_list) { Self::Commas } else { Self::Spaces }
    }
}

/// One line, trimmed and without its comment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row<'a> {
    pub(crate) line: usize,
    pub(crate) text: &'a str,
    separators: Separators,
}

impl<'a> Row<'a> {
    #[inline]
    pub(crate) fn new(line: usize, text: &'a str) -> Self {
        // A fold has no early exit, so the compiler tests many bytes at once.
        let is_unusual = |byte: u8| matches!(byte, b'#' | b',' | b';' | b'"' | 0..=8 | 14..=31 | 128..);
        if !text.bytes().fold(false, |found, byte| found | is_unusual(byte)) {
            return Self { line, text: text.trim_ascii(), separators: Separators::Plain };
        }
        let text = text.split('#').next().unwrap_or_default();
        let separators = Separators::of(text);
        Self { line, text: text.trim_matches(|character| separators.holds(character)), separators }
    }

    #[inline]
    pub(crate) fn fields(&self) -> Fields<'a> {
        Fields { rest: self.text, separators: self.separators }
    }

    /// The first field.
    #[inline]
    pub(crate) fn keyword(&self) -> &'a str {
        self.fields().next().unwrap_or_default()
    }

    /// The fields of a row that must have just `N`. `what` describes the row, such as `a vertex "x y z"`.
    pub(crate) fn exactly<const N: usize>(&self, what: &str) -> Result<[&'a str; N]> {
        let mut fields = self.fields();
        fields.take_array().filter(|_| fields.next().is_none()).ok_or_else(|| self.unexpected(what))
    }

    /// A field as a whole number, zero or more.
    #[inline]
    pub(crate) fn whole(&self, field: &str) -> Result<usize> {
        number::parse_whole(field).ok_or_else(|| {
            self.error(format!("{} is not a whole number from 0 up", quoted(field))).with_cure("correct it")
        })
    }

    /// A field as one of `count` things that are numbered from zero.
    #[inline]
    pub(crate) fn index(&self, field: &str, count: usize) -> Result<u32> {
        match self.whole(field)? {
            index if index < count => Ok(index as u32),
            index => Err(self
                .error(format!("there is no vertex {index}, as only {count} are listed"))
                .with_cure("number the vertices from 0")),
        }
    }

    /// Fields as coordinates.
    #[inline]
    pub(crate) fn coordinates<const N: usize>(&self, fields: [&str; N]) -> Result<[f64; N]> {
        let mut values = [0.0; N];
        for (value, field) in values.iter_mut().zip(fields) {
            let number = number::parse(field)
                .ok_or_else(|| self.error(format!("{} is not a number", quoted(field))).with_cure("correct it"))?;
            *value = limits::check_coordinate(number).map_err(|error| error.at_line(self.line))?;
        }
        Ok(values)
    }

    /// A field as a count within the limit. `things` is a plural.
    pub(crate) fn count(&self, field: &str, things: &str) -> Result<usize> {
        limits::check_count(self.whole(field)?, things).map_err(|error| error.at_line(self.line))
    }

    /// The warning for a count on this row that disagrees with the rows that were found.
    pub(crate) fn miscount(&self, stated: usize, found: usize, things: &str) -> Option<String> {
        (stated != found)
            .then(|| format!("line {} counts {stated} {things}, but {found} follow; those were read", self.line))
    }

    pub(crate) fn is_all_numbers(&self) -> bool {
        self.fields().all(|field| number::parse(field).is_some())
    }

    pub(crate) fn error(&self, cause: impl Into<String>) -> FileError {
        FileError::new(cause).at_line(self.line)
    }

    pub(crate) fn unexpected(&self, what: &str) -> FileError {
        self.error(format!("expected {what}, but found {}", quoted(self.text)))
            .with_cure("correct this line, or the count above it")
    }
}

/// The fields of a row.
#[derive(Clone, Debug)]
pub(crate) struct Fields<'a> {
    rest: &'a str,
    separators: Separators,
}

impl<'a> Fields<'a> {
    /// The next `N` fields, if there are so many.
    #[inline]
    pub(crate) fn take_array<const N: usize>(&mut self) -> Option<[&'a str; N]> {
        let mut fields = [""; N];
        for field in &mut fields {
            *field = self.next()?;
        }
        Some(fields)
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let (text, end);
        if self.separators == Separators::Plain {
            text = &self.rest[self.rest.bytes().position(|byte| byte > b' ')?..];
            end = text.bytes().position(|byte| byte <= b' ');
        } else {
            text = &self.rest[self.rest.find(|character| !self.separators.holds(character))?..];
            end = text.find(|character| self.separators.holds(character));
        }
        let field;
        (field, self.rest) = text.split_at(end.unwrap_or(text.len()));
        Some(field)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(text: &str) -> Vec<(usize, Vec<&str>)> {
        Rows::new(text).map(|row| (row.line, row.fields().collect())).collect()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "# pièce\n1 2 3\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let marked = [[b"\xef\xbb\xbf", text.as_bytes()].concat(), [b"\xff\xfe", &little[..]].concat()];
        for bytes in [little, big, WINDOWS_1252.encode(text).0.into_owned()].iter().chain(&marked) {
            assert_eq!(decode(bytes), text);
        }
    }

    #[test]
    fn rows_keep_their_line_numbers_under_any_ending() {
        for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
            let text = ["1\t2 ", "", "# note", " 3 # four"].join(ending);
            assert_eq!(table(&text), [(1, vec!["1", "2"]), (4, vec!["3"])]);
            assert_eq!(line_at(&text, text.len()), 4);
        }
    }

    #[test]
    fn commas_separate_unless_they_are_decimal() {
        let fields = |text| table(text).remove(0).1;
        assert_eq!(fields("1,2,3"), ["1", "2", "3"]);
        assert_eq!(fields("1.5, 2"), ["1.5", "2"]);
        assert_eq!(fields("\"1\",\"2\",,"), ["1", "2"]);
        assert_eq!(fields("1,5 2,5"), ["1,5", "2,5"]);
        assert_eq!(fields("1,5;2;"), ["1,5", "2"]);
        assert!(table(",,\n;;\n").is_empty());
    }
}
